"""Every screen of the desk, in both languages and at both widths.

With PICTURES=FOLDER it also saves each screen there. The tutorial's pictures are among those.
"""

import os
import re
from pathlib import Path

import pytest
from desk import bring, open_record, preview, publish, set_up

CATALOGUE = """书名,责任者,年代,版本,索书号,购入价格
本草綱目五十二卷,(明)李時珍撰,明萬曆二十四年,刻本,R281/1,1200
醫方集解,(清)汪昂撰,清康熙二十一年,刻本,R289/4,300
明醫雜著,王綸著,正德五年,刻本,R24/7,450
瀕湖脈學,(明)李時珍撰,清光緒間,石印本,R241/2,80
驗方彙編,未詳其人而題為某某某某所述者,年代待考證,抄本,R289/9,60
,(清)吳瑭撰,清嘉慶十八年,刻本,R254/3,200
重訂本草綱目,(明)李時珍撰,清順治十二年,刻本,R281/1,900
醫方集解,(清)趙某輯,清光緒間,抄本,R289/5,50
"""


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("width", [1000, 375])
def test_each_screen_fits_and_names_its_controls(desk, librarian, tmp_path, language, width):
    page = librarian(locale=language, viewport={"width": width, "height": 760})

    def look(name):
        page.wait_for_load_state()
        assert page.evaluate("document.documentElement.scrollWidth") <= width, name
        assert page.locator("html").get_attribute("lang").startswith(language)
        nameless = page.locator("input:not([type=hidden]), select, textarea").evaluate_all(
            "all => all.filter(box => !box.labels.length && !box.ariaLabel).map(box => box.name)"
        )
        assert nameless == [], name
        assert not re.search(r"desk-[a-z]|\{|--[a-z]", page.locator("body").inner_text()), name
        if folder := os.environ.get("PICTURES"):
            page.screenshot(path=Path(folder) / f"{name}-{language}-{width}.png", full_page=True)

    def visit(route, name):
        page.goto(f"{desk.site}desk/{route}")
        look(name)

    look("setup")
    set_up(page, "Example Library" if language == "en" else "示例图书馆")
    look("empty")
    path = tmp_path / ("catalogue.csv" if language == "en" else "古籍目录.csv")
    path.write_text(CATALOGUE)
    bring(page, path)
    look("columns")
    preview(page)
    look("preview")
    publish(page)
    look("findings")
    for name, kind in [
        ("dates", "ambiguous-date"),
        ("unread", "unread-date"),
        ("names", "-name"),
        ("gap", "type%2Fmissing"),
    ]:
        page.goto(desk.site + "desk/findings")
        page.locator(f"main a[href*='{kind}']").first.click()
        look(name)
    page.locator("[name=value]").fill("古籍")
    page.keyboard.press("Enter")
    page.wait_for_selector(".news")

    open_record(page, "明醫雜著")
    page.locator("[name='value:creator.dynasty']").fill("明")
    page.keyboard.press("Enter")
    page.wait_for_selector(".news")
    look("record")
    path.write_text(CATALOGUE.replace("石印本", "鉛印本"))
    bring(page, path)
    preview(page)
    look("changes")
    works = ["works", "works/copies", "works/classes"]
    for route in ["", "records", "add", *works, "history", "nothing"]:
        visit(route, route.replace("/", "-") or "home")
    page.goto(desk.site + "desk/public")
    page.locator("[name=check] + button").click()
    page.wait_for_selector("#verdict", timeout=60_000)
    look("public")
    page.locator("footer button").click()
    page.wait_for_url(re.compile("sign-in"))
    look("sign-in")
