use crate::support::{Repo, records_of};

/// What a careless writer or reader would change.
const AWKWARD: &str = r#"{"id": "=1+1", "title": {"value": "-A; B || <b>C</b>", "otherTitle": ["不详", "'@x", "'@x"]},
    "creator": [{"value": "(明)甲撰 乙"}, {"dynasty": "清"}], "type": [{"value": "007"}, {"value": "1E5"}],
    "date": {"publicationDate": {"value": "明初", "start": "1370", "end": "1380-02", "scheme": "a\"b\tc"}},
    "description": {"abstract": "one\n\ttwo ]]> &amp; _x000D_"}, "sets": ["善本:宋"], "local": {"z": ["1", "N/A"], "a.b[1]": "+2"}}"#;

#[test]
fn an_export_imports_as_the_same_records() {
    let repo = Repo::with_samples();
    repo.set("withhold = [\"obtainWay\"]").import(AWKWARD);
    let records = repo.records();
    for format in ["jsonl", "json", "xml", "csv", "tsv", "xlsx"] {
        repo.run(&format!("export -o out.{format}")).exits(0);
        assert_eq!(
            records_of(std::fs::read(repo.path(&format!("out.{format}"))).unwrap()),
            records,
            "{format}"
        );
        repo.run(&format!("import out.{format}")).exits(0).says("0 added, 0 updated");
    }
}

#[test]
fn an_export_cannot_overwrite_the_repository() {
    let repo = Repo::new();
    repo.run("export -o tcm-oai.sqlite").exits(2).tells("repository's own file");
    repo.run("status").exits(0);
}

#[test]
fn a_spreadsheet_export_runs_no_formula_and_holds_nothing_derived() {
    let repo = Repo::new();
    repo.import("id,title,date,annotation\n-1,本草,光緒二年,=HYPERLINK(1)");
    assert_eq!(
        repo.run("export --format csv").exits(0).stdout,
        "\u{FEFF}id,profile,title[1],description[1].annotation,date[1]\r\n'-1,tcm,本草,'=HYPERLINK(1),光緒二年\r\n"
    );
}

#[test]
fn the_template_imports_once_it_is_filled_in() {
    use calamine::Reader;
    let repo = Repo::new();
    repo.run("template -o t.xlsx").exits(0);
    repo.run("template -o t.xlsx").exits(2).tells("exists already");
    let report =
        repo.run("import t.xlsx --json").exits(0).tells("\"Help 说明\" was passed over").json();
    let columns = report["files"][0]["columns"].as_array().unwrap();
    assert!(columns.len() > 80);
    for column in columns {
        assert_eq!(column["column"].as_str().unwrap().lines().last(), column["to"].as_str());
    }
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(repo.path("t.xlsx")).unwrap();
    assert_eq!(book.worksheet_range_at(0).unwrap().unwrap()[(0, 1)], "题名 *\ntitle");
}

#[test]
fn the_librarys_own_file_is_not_overwritten_and_no_ending_lies() {
    let (repo, csv) = (Repo::new(), "id,title\n1,A");
    repo.write("mine.csv", csv).run("import mine.csv").exits(0);
    repo.run("export -o mine.csv").exits(2).tells("--force");
    repo.run("convert mine.csv --to mods -o ./mine.csv").exits(2).tells("the file to convert");
    assert_eq!(repo.read("mine.csv"), csv);
    repo.run("export -o mine.csv --force").exits(0);
    repo.run("export -o out.xls").exits(2).tells(".xlsx only");
    repo.run("template -o out.csv").exits(2).tells(".xlsx");
}
