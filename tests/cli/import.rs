use serde_json::json;

use crate::support::{Repo, records_of, rows};

#[test]
fn every_format_gives_the_same_record() {
    let expected = records_of(
        "id,title,creator,creator.dynasty,abstract\n007,Book,Li,Ming,\"a, \"\"b\"\"\nc\"",
    );
    assert_eq!(
        expected,
        [json!({
            "id": "007", "profile": "tcm", "title": {"value": "Book"},
            "creator": [{"value": "Li", "dynasty": "Ming"}], "description": {"abstract": "a, \"b\"\nc"},
        })]
    );
    let object = r#"{"id": "007", "title": "Book", "creator": {"value": "Li", "dynasty": "Ming"}, "abstract": "a, \"b\"\nc"}"#;
    let xml = "<record xmlns='urn:tcm-oai:tcm:1' id='007'><identification><title><value>Book</value></title>\
        <description><abstract>a, &quot;b\"&#10;c</abstract></description>\
        <creator><value>Li</value><dynasty><![CDATA[Ming]]></dynasty></creator></identification></record>";
    for file in [
        "唯一编号\t题名\t主要责任者\t朝代\t提要\r\n007\tBook\tLi\tMing\t\"a, \"\"b\"\"\r\nc\"\r\n",
        object,
        &format!("[{object}]"),
        &format!("{object}\n{object}\n"),
        &format!("{{\"total\": 1, \"records\": [{object}]}}"),
        xml,
        &format!("<?xml version='1.0'?><any>{xml}</any>"),
    ] {
        assert_eq!(records_of(file), expected, "{file}");
    }
}

#[test]
fn bad_rows_are_refused_by_number_and_the_rest_go_in() {
    let repo = Repo::new();
    repo.write(
        "a.csv",
        "id,title,abstract\n1,A,\"two\nlines\"\n\n2,,x\n1,B,\n3,C,\n3,C,\n4,D,x,y\n",
    );
    repo.run("import a.csv")
        .exits(1)
        .tells("a.csv, row 4: refused: it has no title")
        .tells("a.csv, row 5: refused: its id 1 is that of row 2")
        .tells("a.csv, row 8: refused: it has 4 cells")
        .says("2 added")
        .says("3 refused")
        .says("1 row only repeated");
    assert_eq!(repo.ids(), ["1", "3"]);
}

#[test]
fn strict_takes_all_or_nothing() {
    let header = "id,title,creator,type,binding,abstract,subjectHeading,categorizingWord\n";
    let clean = format!("{header}1,A,佚名,古籍,線裝,x,y,z\n");
    let repo = Repo::new();
    repo.write("refused.csv", format!("{clean}2,,佚名,古籍,線裝,x,y,z"))
        .run("import refused.csv --strict")
        .exits(2);
    repo.write("finding.csv", format!("{clean}2,B,佚名,,線裝,x,y,z"))
        .run("import finding.csv --strict")
        .exits(2)
        .tells("clause 1.4");
    assert!(repo.ids().is_empty());
    repo.write("clean.csv", clean).run("import clean.csv --strict").exits(0);
    assert_eq!(repo.ids(), ["1"]);
}

#[test]
fn an_unreadable_file_changes_nothing() {
    let repo = Repo::new();
    repo.write("good.csv", rows(0..3));
    for (content, cause) in [
        (&b""[..], "the file is empty"),
        (b"id,title\n1,A\n2,\"B\n3,C\n", "row 3: a quotation mark opens a cell"),
        (b"id,title\n1,\"A\"B\n", "row 2: text follows the closing quotation mark"),
        (b"a,b\n1,2\n", "no column holds the title (the first row of cells has \"a\", \"b\")"),
        (b"[{\"title\": \"A\"}, {\"title\": ", "the JSON cannot be read"),
        (b"{\"title\": \"A\"}\n{\"title\": \"B", "line 2 breaks off"),
        (
            b"<a><record xmlns='urn:tcm-oai:tcm:1'><title>A</title></record>\n<b></a>",
            "line 2: the XML is not well-formed",
        ),
        (b"<a><record xmlns='urn:tcm-oai:tcm:1'><title>A</title></record>", "breaks off"),
        (b"<html><body/></html>", "holds no record"),
        (b"=LDR  00000nam a2200000 a 4500\n=245  10$aA", "compile it to a .mrc file"),
        (&["title\n本草綱目\n".as_bytes(), b"\xFF"].concat(), "line 3 is not valid UTF-8"),
        (&[0, 1, 2, 3].repeat(100), "not a catalogue file"),
    ] {
        repo.write("bad", content)
            .run("import good.csv bad")
            .exits(2)
            .tells("nothing was imported: bad: ")
            .tells(cause);
    }
    repo.run("import good.csv missing.csv")
        .exits(2)
        .tells("missing.csv: the file cannot be opened");
    assert!(repo.ids().is_empty());
}

#[test]
fn a_mistyped_xml_element_refuses_its_record_with_the_nearest_name() {
    let repo = Repo::new();
    repo.write(
        "a.xml",
        "<record xmlns='urn:tcm-oai:tcm:1'>\n<title>A</title>\n<creater>B</creater></record>",
    );
    repo.run("import a.xml")
        .exits(2)
        .tells("line 3: there is no element \"creater\"; did you mean \"creator\"?");
}

#[test]
fn a_map_renames_splits_ignores_and_supplies() {
    let repo = Repo::new();
    repo.write("a.csv", "nr,t,k,junk,price,type\n01,A,x/y,z,5,\n02,B,,,,map");
    let map = "[columns]\nnr = 'id'\nt = 'title'\nk = { to = 'keyword', split = '/' }\njunk = 'ignore'\ngone = 'size'\n\
        [constants]\ntype = 'book'\ninstitution = 'L'\n";
    repo.write("map.toml", map)
        .run("import a.csv --map map.toml")
        .exits(0)
        .tells("not published: price")
        .tells("a column \"gone\"");
    let records = repo.records();
    assert_eq!(
        records[0],
        json!({
            "id": "01", "profile": "tcm", "title": {"value": "A"}, "type": {"value": "book"},
            "subject": [{"keyword": ["x", "y"]}], "storageLocation": [{"institution": "L"}], "local": {"price": "5"},
        })
    );
    assert_eq!(records[1]["type"], json!({"value": "map"}));
    repo.write("map.toml", "[columns]\nt = 'titel'")
        .run("import a.csv --map map.toml")
        .exits(2)
        .tells("map.toml, line 2")
        .tells("\"title\"?");
}

#[test]
fn derived_ids_are_the_same_at_every_import() {
    let repo = Repo::new();
    let csv = "title,creator,note\n本草,甲,x\n本草,乙,x\n本草,乙,y\n";
    repo.import(csv).says("3 records had no id").tells("are those of row 3");
    // Released ids may never change.
    assert_eq!(repo.ids(), ["9df711db52650a0a", "ac0a83622de85dfe", "ac0a83622de85dfe-2"]);
    repo.import(csv).says("3 unchanged");
    repo.import("note,creator,title\nedited,甲,本草").says("1 updated");
}

#[test]
fn a_dry_run_reports_and_changes_nothing() {
    let repo = Repo::new();
    repo.import(rows(0..2));
    let report = repo.write("in", rows(1..4)).run("import in --dry-run --json").exits(0).json();
    assert_eq!(
        [&report["added"], &report["unchanged"], &report["written"]],
        [&json!(2), &json!(1), &json!(false)]
    );
    assert_eq!(
        report["findings"][0]["message"],
        "type (类型) is mandatory but missing (ISO 17948 clause 1.4)"
    );
    assert_eq!(repo.ids(), ["0", "1"]);
}

#[test]
fn sync_deletes_only_what_its_source_lost_and_only_when_safe() {
    let repo = Repo::new();
    repo.write("other.csv", rows(100..101))
        .write("a.csv", rows(0..10))
        .run("import a.csv other.csv")
        .exits(0);
    repo.write("a.csv", rows(0..9) + "9,\n")
        .run("import a.csv --sync")
        .exits(1)
        .tells("--sync deleted nothing");
    repo.write("a.csv", rows(0..7) + "new,N")
        .run("import a.csv --sync")
        .exits(2)
        .tells("3 of the 10")
        .tells("--force");
    assert_eq!(repo.ids().len(), 11);
    repo.write("renamed.csv", rows(0..8))
        .run("import renamed.csv --source a.csv --sync")
        .exits(0)
        .says("2 deleted");
    repo.write("a.csv", rows(0..1)).run("import a.csv --sync --force").exits(0).says("7 deleted");
    assert_eq!(repo.ids(), ["0", "100"]);
}

#[test]
fn delete_names_what_it_cannot_find_and_import_brings_a_record_back() {
    let repo = Repo::new();
    repo.import(rows(0..3));
    repo.run("delete 0 oai:x.org:1 9")
        .exits(1)
        .says("Deleted 2 records")
        .tells("no record with the id \"9\"");
    repo.run("delete 9").exits(2);
    let status = repo.run("status --json").exits(0).json();
    assert_eq!(
        [&status["records"], &status["deleted"], &status["findings"][0]["records"]],
        [1, 2, 1]
    );
    let server = repo.serve();
    assert_eq!((server.get("/records/0").status, server.get("/records/9").status), (410, 404));
    repo.import(rows(0..1)).says("1 added");
    assert_eq!(server.record("0", "oai_dc").texts("dc:title"), ["Book 0"]);
}

#[test]
fn a_file_under_a_new_name_is_told_how_to_sync() {
    let repo = Repo::new();
    repo.write("old.csv", rows(0..10)).run("import old.csv").exits(0);
    repo.write("new.csv", rows(0..9))
        .run("import new.csv --sync")
        .exits(0)
        .says("9 records came from old.csv")
        .says("--source \"old.csv\"");
    repo.run("import new.csv --sync --source old.csv").exits(0).says("1 deleted");
}
