"""A librarian's work at the desk, in Chromium, with Sickle watching."""

import csv
import re
import threading
import zipfile

import openpyxl
from desk import bring, go, open_record, press, preview, publish, set_up
from harness import BINARY, CATALOGUES, run
from playwright.sync_api import expect


def workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def file(path, text):
    path.write_text(text)
    return path


def begin(librarian, path, text, **options):
    page = librarian(**options)
    set_up(page)
    bring(page, file(path, text))
    preview(page)
    publish(page)
    return page


def test_from_an_empty_folder_through_a_second_upload_to_undo(desk, librarian, tmp_path):
    with open(CATALOGUES / "yunnan-tcm-university.csv", encoding="utf-8-sig", newline="") as text:
        rows = list(csv.reader(text))
    page = librarian()
    set_up(page)
    assert desk.harvest() == {}

    bring(page, workbook(tmp_path / "云南.xlsx", rows))
    binding = page.locator(".column", has_text="线装")
    expect(binding.locator(".is-public")).to_be_visible()
    binding.get_by_role("combobox").select_option("local")
    expect(binding.locator(".is-private")).to_be_visible()
    counts = preview(page)
    # The library has given one of its numbers to two books.
    assert (counts["added"], counts["refused"]) == (len(rows) - 2, 1)
    assert desk.harvest() == {}

    publish(page)
    first = desk.harvest()
    assert len(first) == counts["added"]
    assert not any("binding" in record for record in desk.harvest("tcm").values())
    assert not any("古籍" in record.get("type", []) for record in first.values())

    page.get_by_role("link", name="Type: mandatory").click()
    page.locator("[name=value]").fill("古籍")
    page.keyboard.press("Enter")
    expect(page.locator(".news")).to_contain_text(f"Corrected {len(first)} records")
    typed = desk.harvest()
    assert all("古籍" in record["type"] for record in typed.values())

    open_record(page, "便民图纂")
    key = page.locator(".summary code").inner_text()
    page.locator("[name='value:creator']").fill("邝廷瑞")
    press(page, "Save")
    expect(page.locator(".layers .new", has_text="邝廷瑞")).to_be_visible()
    expect(page.locator("#oai-dc")).to_contain_text("邝廷瑞")
    corrected = desk.harvest()
    assert [other for other in typed if typed[other] != corrected[other]] == [key]
    assert "邝廷瑞" in corrected[key]["creator"][0]

    # Under another name, with a row more and a change in the corrected record.
    rows[2][rows[0].index("册数")] = "44册"
    rows.append(["新书", "（清）某某撰", "999"])
    bring(page, workbook(tmp_path / "云南 (2).xlsx", rows))
    expect(page.locator("[name=source]")).to_have_value("云南.xlsx")
    expect(binding.locator(".is-private")).to_be_visible()
    counts = preview(page)
    assert (counts["added"], counts["changed"], counts["withdrawn"]) == (1, 1, 0)
    expect(page.locator(".differences .new")).to_have_text("44册")
    publish(page)
    second = desk.harvest()
    assert len(second) == len(first) + 1 and "44册" in str(second[key])
    assert second[key]["creator"] == corrected[key]["creator"] and "古籍" in second[key]["type"]
    assert not any("binding" in record for record in desk.harvest("tcm").values())

    go(page, "History")
    for before in [corrected, typed, first, {}]:
        with page.expect_navigation(url=re.compile("history.done")):
            press(page, "Undo")
        assert desk.harvest() == before


DOUBTS = """id,书名,责任者,年代
1,甲,未詳其人而題為某某某某所述者,正德五年
2,乙,未詳其人而題為某某某某所述者,正德五年
3,丙,(明)李時珍撰,某某某年
4,丁,(明)李時珍撰,某某某年
"""


def test_findings_are_mended_once_and_stay_mended(desk, librarian, tmp_path):
    page = begin(librarian, tmp_path / "a.csv", DOUBTS)
    page.get_by_role("link", name="date with more than one reading").click()
    press(page, "1510")
    expect(page.locator(".news")).to_contain_text("Corrected 1 record")
    assert ["1510" in record.get("date", []) for record in desk.harvest().values()].count(True) == 1

    go(page, "Findings")
    page.get_by_role("link", name="no year could be read").click()
    page.locator("[name=start]").fill("752")
    press(page, "Give it these years")
    expect(page.locator(".news")).to_contain_text("Corrected 2 records")

    go(page, "Findings")
    page.get_by_role("link", name=re.compile("kept whole|read with doubt")).click()
    for name, text in [("dynasty", "宋"), ("name", "某甲"), ("role", "述")]:
        page.locator(f"[name={name}]").first.fill(text)
    press(page, "Add a name")
    page.locator("[name=name]").last.fill("某乙")
    press(page, "Use this in every record")
    expect(page.get_by_text("No record has this finding now")).to_be_visible()

    open_record(page, "丙")
    page.get_by_text("Correct how").click()
    page.locator("[name=role]").first.fill("編")
    press(page, "Use this in every record")
    expect(page.locator(".news")).to_contain_text("Corrected 2 records")

    mended = desk.harvest("tcm")
    assert mended["1"]["dynasty"] == mended["2"]["dynasty"] == ["宋"]
    assert "某乙" in str(desk.harvest()["2"]["creator"])
    assert mended["4"]["responsibility"] == ["編"] and "0752" in desk.harvest()["4"]["date"]
    before = desk.harvest()
    bring(page, tmp_path / "a.csv")
    assert preview(page)["unchanged"] == 4
    publish(page)
    assert (desk.harvest("tcm"), desk.harvest()) == (mended, before)


def test_a_stale_form_shows_the_difference_and_keeps_what_was_typed(desk, librarian, tmp_path):
    page = begin(librarian, tmp_path / "a.csv", "id,title,publisher\n1,甲,舊堂")
    open_record(page, "甲")
    page.locator("[name='value:type']").fill("古籍")
    run(BINARY, "-C", desk.folder, "edit", "1", "publisher=新堂")
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("has changed since")
    expect(page.locator(".differences")).to_contain_text(re.compile("舊堂.*新堂"))
    assert "古籍" not in desk.harvest()["1"].get("type", [])
    press(page, "Save")
    expect(page.locator(".news")).to_have_text("Saved.")
    record = desk.harvest()["1"]
    assert record["publisher"] == ["新堂"] and "古籍" in record["type"]


def test_a_form_that_is_saved_untouched_changes_no_sample(desk, librarian):
    page = librarian()
    set_up(page, samples=True)
    for key in desk.harvest():
        page.goto(f"{desk.site}desk/records/{key}")
        page.locator(".editor button", has_text="Save").click()
        expect(page.locator(".news"), key).to_have_text("Nothing was changed.")


def test_a_record_is_added_hidden_withdrawn_and_brought_back_with_no_script(desk, librarian):
    page = librarian(java_script_enabled=False)
    set_up(page)
    go(page, "Records")
    page.get_by_role("link", name="Add a record").click()
    page.locator("[name='value:creator']").fill("(明)李時珍撰")
    page.locator("[name=id]").fill("371/5 甲?")
    press(page, "Add and publish")
    expect(page.get_by_role("alert")).to_contain_text("title")
    page.locator("[name='value:title']").fill("本草綱目")
    page.keyboard.press("Enter")
    expect(page.locator(".news")).to_be_visible()
    (record,) = desk.harvest("tcm").values()
    assert record["dynasty"] == ["明"]

    for button, count in [("Hide", 0), ("Make public", 1), ("Withdraw this", 0), ("Bring it", 1)]:
        if button.startswith("Withdraw"):
            page.get_by_text("Withdraw…").click()
        press(page, button)
        expect(page.locator(".news")).to_be_visible()
        assert len(desk.harvest()) == count, button


def test_settings_take_effect_at_once_and_a_backup_restores(desk, librarian, tmp_path):
    page = begin(librarian, tmp_path / "a.csv", "id,title,publisher\n1,甲,秘堂")
    go(page, "Go public")
    page.locator("[name=name]").fill("Renamed")
    page.locator("[name=base_url]").fill("https://library.example.org/tcm/oai")
    page.get_by_label("mods").check()
    page.get_by_label("Publisher", exact=True).first.check()
    press(page, "Save the settings")
    expect(page.locator("code.address")).to_have_text("https://library.example.org/tcm/oai")
    assert desk.title() == "Renamed"
    assert "甲" in str(desk.harvest("mods")) and "秘堂" not in str(desk.harvest("mods"))
    press(page, "Run the check")
    expect(page.locator("#verdict")).to_contain_text("passed", timeout=60_000)

    go(page, "History")
    for button, ending in [("Make an export", "xlsx"), ("Make a backup", "zip")]:
        press(page, button)
        with page.expect_download() as download:
            page.get_by_role("link", name=re.compile(f"Download .*{ending}")).click()
        download.value.save_as(tmp_path / f"copy.{ending}")
    assert "秘堂" in str(list(openpyxl.load_workbook(tmp_path / "copy.xlsx").active.values))
    zipfile.ZipFile(tmp_path / "copy.zip").extractall(tmp_path / "restored")
    run(BINARY, "-C", tmp_path / "restored", "verify")
    assert "Renamed" in run(BINARY, "-C", tmp_path / "restored", "status").stdout


def test_a_large_upload_goes_on_beside_a_harvest_and_without_its_tab(desk, librarian, tmp_path):
    page = librarian()
    set_up(page, samples=True)
    samples = len(desk.harvest())
    rows = (f"n{n},醫書第{n}種,(清)陳士鐸撰,清道光{n % 9 + 2}年,371/{n}\n" for n in range(100_000))
    path = file(tmp_path / "large.csv", "id,书名,责任者,年代,索书号\n" + "".join(rows))
    sizes, has_ended = [], threading.Event()

    def harvest():
        try:
            while not has_ended.is_set():
                sizes.append(len(desk.harvest()))
        except Exception as error:
            sizes.append(error)

    harvester = threading.Thread(target=harvest)
    harvester.start()
    try:
        bring(page, path)
        assert preview(page)["added"] == 100_000
        press(page, "Publish")
        press(page, "Cancel")
        expect(page.get_by_role("alert")).to_contain_text("Cancelled", timeout=60_000)
        assert len(desk.harvest()) == samples

        press(page, "Publish")
        page.wait_for_selector("progress[data-asks]")
        context = page.context
        page.close()
        page = context.new_page()
        page.goto(desk.site + "desk")
        page.get_by_role("link", name="large.csv").first.click()
        expect(page.locator(".news")).to_contain_text("100000 added", timeout=300_000)
    finally:
        has_ended.set()
        harvester.join()
    assert sizes and set(sizes) <= {samples, samples + 100_000}
    assert len(desk.harvest()) == samples + 100_000


def test_records_held_back_from_europeana_are_given_their_rights_at_once(desk, librarian, tmp_path):
    text = "id,title,语种,rights\n1,甲,中文,CC0\n2,乙,中文,\n3,丙,中文,"
    page = begin(librarian, tmp_path / "a.csv", text)
    go(page, "Go public")
    page.get_by_label("edm").check()
    press(page, "Save the settings")
    expect(page.locator(".news")).to_be_visible()
    assert list(desk.harvest("edm")) == ["1"]

    go(page, "Findings")
    expect(page.locator("main")).to_contain_text("Held back from edm: 2 records")
    page.get_by_role("link", name="for want of a rights statement").click()
    expect(page.locator(".results a")).to_have_text(["乙", "丙"])
    page.locator("main summary").click()
    page.locator("[name=path]").select_option("rights")
    page.locator("[name=value]").fill("公有领域")
    page.keyboard.press("Enter")
    expect(page.locator(".news")).to_be_visible()
    assert sorted(desk.harvest("edm")) == ["1", "2", "3"]
