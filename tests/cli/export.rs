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
    for format in ["jsonl", "json", "xml"] {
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
