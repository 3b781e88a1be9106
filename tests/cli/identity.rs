//! Which record a row is.

use crate::support::Repo;

const MINE: &str = "id,书名,著者,年代,索书号\n1,本草纲目,李时珍,,\n2,伤寒论,,1599,\n3,脉经,,,善3\n";

#[test]
fn another_file_that_numbers_other_books_alike_replaces_none() {
    let repo = Repo::new();
    repo.write("mine.csv", MINE).run("import mine.csv").exits(0);
    let before = repo.records();
    repo.write(
        "theirs.csv",
        "id,书名,著者,年代,索书号\n1,本草备要,汪昂,,\n2,医宗金鉴,,1742,\n3,难经,,,普9\n",
    );
    let refused = repo.run("import theirs.csv").exits(2).tells("--id-prefix");
    refused.tells("\"本草备要\" has the id 1 of \"本草纲目\"").tells("医宗金鉴").tells("难经");
    assert_eq!(repo.records(), before);

    repo.run("import theirs.csv --id-prefix b-").exits(0).says("3 added");
    assert_eq!(repo.ids(), ["1", "2", "3", "b-1", "b-2", "b-3"]);
    repo.run("import theirs.csv --force").exits(0).says("3 updated").tells("took the place of");
}

#[test]
fn on_less_evidence_a_row_updates_its_record_and_both_titles_are_named() {
    let repo = Repo::new();
    repo.import(MINE);
    let output = repo.import("id,书名,著者,年代\n1,濒湖脉学,李時珍,\n2,傷寒雜病論,,1912");
    let output = output.says("2 updated").tells("\"濒湖脉学\" took the place of \"本草纲目\"");
    assert!(output.stderr.contains("1 × \"濒湖"), "a title that is related needs no word");
}
