"""Real catalogues, as they are and as other programs save them."""

import csv
import json

import openpyxl
import pytest
import xlwt
from harness import CATALOGUES, PROJECT
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

YUNNAN = CATALOGUES / "yunnan-tcm-university.csv"
MAPS = PROJECT / "tests/interop/maps"


@pytest.mark.parametrize(
    ("name", "options", "taken", "refused", "least"),
    [
        # The least share of records with a named creator, a year, an edition and a call number.
        ("yunnan-tcm-university.csv", [], 287, 1, (0.95, 0.9, 0.95, 0.95)),
        ("nlc-medical-classics.json", [], 221, 0, (0.8, 0.9, 0.95, 0.9)),
        ("tcm-ancient-books.tsv", [], 627, 72, (0.7, 0.6, 0, 0)),
        ("nijl-medical.tsv", ["--map", MAPS / "nijl.toml"], 4658, 0, (0.75, 0.4, 0.95, 0.85)),
    ],
)
def test_a_catalogue_imports(repository, tmp_path, name, options, taken, refused, least):
    library = repository()
    done = library.run("import", CATALOGUES / name, "--json", *options, status=int(refused > 0))
    report = json.loads(done.stdout)
    assert (report["added"], report["refused"]) == (taken, refused)

    records = library.records()
    has = [
        lambda record: "value" in record.get("creator", [{}])[0],
        lambda record: '"start"' in json.dumps(record.get("date")),
        lambda record: "edition" in record.get("format", [{}])[0],
        lambda record: "collectionNumber" in record.get("storageLocation", [{}])[0],
    ]
    shares = [sum(map(test, records)) / len(records) for test in has]
    assert all(share >= bound for share, bound in zip(shares, least, strict=True)), shares

    for ending in ["csv", "xlsx", "xml"]:
        library.run("export", "-o", tmp_path / f"out.{ending}")
        report = json.loads(library.run("import", tmp_path / f"out.{ending}", "--json").stdout)
        assert report["unchanged"] == taken, ending


def test_the_same_catalogue_in_other_forms(repository, tmp_path):
    with open(YUNNAN, newline="") as file:
        rows = list(csv.reader(file))
    typed = [
        [int(cell) if cell.isdigit() and cell[0] != "0" else cell for cell in row] for row in rows
    ]
    xlsx, xls = openpyxl.Workbook(), xlwt.Workbook()
    sheet = xls.add_sheet("目录")
    for number, row in enumerate(typed):
        xlsx.active.append(row)
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    xlsx.save(tmp_path / "a.xlsx")
    xls.save(tmp_path / "a.xls")
    for name, encoding, separator in [("a.csv", "gb18030", ","), ("a.txt", "utf-16", "\t")]:
        with open(tmp_path / name, "w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows(rows)

    def records(path):
        library = repository()
        library.run("import", path, status=1)
        return library.records()

    expected = records(YUNNAN)
    for name in ["a.xlsx", "a.xls", "a.csv", "a.txt"]:
        assert records(tmp_path / name) == expected, name


def test_struck_out_cells_of_an_xls_file_are_reported(repository, tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("目录")
    plain, bold = xlwt.easyxf(), xlwt.easyxf("font: bold on")
    struck = xlwt.easyxf("font: struck_out on")
    rows = [
        [("书名", bold), ("出版年", bold)],
        [("医贯", struck), (1959, plain)],
        [("脉经", plain), (1956, struck)],
        [("难经", bold), (1963, plain)],
    ]
    for number, row in enumerate(rows):
        for column, (value, style) in enumerate(row):
            sheet.write(number, column, value, style)
    book.save(tmp_path / "a.xls")
    report = json.loads(repository().run("import", tmp_path / "a.xls", "--json").stdout)
    found = [each["message"] for each in report["findings"] if each["kind"] == "struck-out"]
    assert [message.split('"')[1] for message in found] == ["书名", "出版年"]


def test_a_struck_out_part_of_a_cell_is_reported(repository, tmp_path):
    xls, xlsx = xlwt.Workbook(), openpyxl.Workbook()
    sheet = xls.add_sheet("目录")
    # Enough of them to spread the strings of the xls file over several records.
    rows = [["书名", "著者"], *([f"本草{number}" * 20, "王冰"] for number in range(200))]
    for number, row in enumerate(rows):
        xlsx.active.append(row)
        for column, text in enumerate(row):
            sheet.write(number, column, text)
    for number, (title, is_struck) in enumerate([("难经", False), ("脉经", True)], len(rows)):
        font = xlwt.easyfont("struck_out on" if is_struck else "bold on")
        sheet.write(number, 0, title)
        sheet.write_rich_text(number, 1, [f"{title}某撰 ", ("林亿校", font)])
        part = TextBlock(InlineFont(strike=is_struck, b=True), "林亿校")
        xlsx.active.append([title, CellRichText(f"{title}某撰 ", part)])
    xls.save(tmp_path / "a.xls")
    xlsx.save(tmp_path / "a.xlsx")
    for name in ["a.xls", "a.xlsx"]:
        library = repository()
        report = json.loads(library.run("import", tmp_path / name, "--json").stdout)
        titles = {record["id"]: record["title"]["value"] for record in library.records()}
        found = [titles[each["id"]] for each in report["findings"] if each["kind"] == "struck-out"]
        assert found == ["脉经"], name


def test_another_program_reads_an_exported_formula_as_text(repository, tmp_path):
    library = repository()
    (tmp_path / "in.json").write_text('{"id": "007", "title": "=1+1"}')
    library.run("import", tmp_path / "in.json")
    library.run("export", "-o", tmp_path / "out.xlsx")
    row = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in row] == [
        ("007", "s"),
        ("tcm", "s"),
        ("=1+1", "s"),
    ]
