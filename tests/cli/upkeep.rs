//! `log`, `undo`, `backup` and `verify`.

use std::{fs, process::Stdio};

use serde_json::json;

use crate::support::{Repo, rows};

#[test]
fn the_log_lists_each_write_with_its_source_and_counts() {
    let repo = Repo::new();
    repo.run("log").exits(0).says("Nothing has been written");
    repo.import(rows(0..3));
    repo.import(rows(0..3));
    repo.write("b.csv", rows(2..5).replace("Book", "Edited")).run("import b.csv").exits(0);
    repo.run("delete 0").exits(0);
    repo.run("log").exits(0).says("import b.csv: 2 added, 1 updated, 0 deleted");
    let log = repo.run("log --json").json();
    let line = |run: &serde_json::Value| {
        json!([run["action"], run["source"], run["added"], run["updated"], run["deleted"]])
    };
    assert_eq!(
        log.as_array().unwrap().iter().map(line).collect::<serde_json::Value>(),
        json!([["delete", "0", 0, 0, 1], ["import", "b.csv", 2, 1, 0], ["import", "in", 3, 0, 0]])
    );
}

#[test]
fn undo_cures_a_wrong_sync_as_a_change_that_harvesters_see() {
    let repo = Repo::new();
    repo.run("undo").exits(2).tells("no write to take back");
    repo.import(rows(0..4));
    let (before, server) = (repo.records(), repo.serve());
    repo.write("in", "id,title\n0,Book 0\n1,Wrong\n9,Stranger")
        .run("import in --sync --force")
        .exits(0);
    repo.next_second();
    let from = server.oai("verb=Identify").texts("responseDate").remove(0);
    repo.run("undo").exits(0).says("2 added, 1 updated, 1 deleted");
    assert_eq!(repo.records(), before);
    let seen = server.oai(&format!("verb=ListRecords&metadataPrefix=oai_dc&from={from}")).titles();
    let book = |id: &str| (id.to_owned(), Some(format!("Book {id}")));
    assert_eq!(seen, [book("1"), book("2"), book("3"), ("9".into(), None)]);

    repo.run("log").says("(undone)");
    repo.run("undo").exits(0).says("4 deleted");
    repo.run("undo").exits(2);
    repo.run("verify").exits(0);
}

#[test]
fn a_backup_taken_while_serving_and_importing_is_a_sound_repository() {
    let repo = Repo::new();
    repo.import(rows(0..10));
    let server = repo.serve();
    let datestamps = server.datestamps("oai_dc");
    repo.write("more", rows(10..2000));
    let mut import =
        repo.command("import more").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    loop {
        let has_ended = import.try_wait().unwrap().is_some();
        repo.run("backup copy").exits(0);
        let restored = Repo::empty();
        restored
            .write("tcm-oai.toml", repo.read("tcm-oai.toml"))
            .write("tcm-oai.sqlite", fs::read(repo.path("copy")).unwrap());
        restored.run("verify").exits(0);
        let now = restored.serve().datestamps("oai_dc");
        assert!(datestamps.iter().all(|(id, datestamp)| now[id] == *datestamp));
        assert!(now.len() == 2000 || (now.len() == 10 && !has_ended));
        if has_ended {
            break;
        }
    }
}

#[test]
fn a_backup_replaces_nothing_but_a_backup() {
    let repo = Repo::new();
    repo.import(rows(0..1));
    for name in ["in", "tcm-oai.sqlite", "tcm-oai.toml"] {
        repo.run(&format!("backup {name}")).exits(2).tells("is not an earlier backup");
    }
}

#[test]
fn verify_finds_tables_that_disagree() {
    let sound = Repo::new();
    sound.import("id,title,set\n1,A,a\n2,B,a");
    sound.run("verify").exits(0).says("2 records checked");
    for (damage, fault) in [
        ("UPDATE served_1 SET xml = CAST(xml || ' ' AS BLOB)", "what is served as oai_dc"),
        ("DELETE FROM served_2 WHERE record = 1", "what is served as tcm"),
        ("DELETE FROM members", "does not list it"),
        ("INSERT INTO members VALUES (99, 1)", "a set lists a record that is not in it"),
        ("UPDATE tallies SET records = 7", "the sizes of lists"),
        ("UPDATE sets SET records = 7", "the sizes of sets"),
        ("UPDATE shapes SET records = 7", "findings are miscounted"),
        ("DELETE FROM listing", "the search index"),
        ("DELETE FROM records WHERE key = 2", "a record that does not exist"),
        ("UPDATE records SET supplied = x'7b'", "the check could not go on"),
    ] {
        let repo = sound.copy();
        repo.database().execute_batch(damage).unwrap();
        repo.run("verify").exits(1).tells(fault);
    }
}

#[test]
fn undo_gives_each_record_back_to_its_source() {
    for second in [rows(0..10).replace("Book 3", "Book three"), rows(0..10)] {
        let repo = Repo::new();
        repo.write("a.csv", rows(0..10)).run("import a.csv").exits(0);
        repo.write("b.csv", second).run("import b.csv").exits(0);
        repo.run("undo").exits(0).says("import b.csv");
        repo.write("a.csv", rows(0..9)).run("import a.csv --sync").exits(0).says("1 deleted");
    }
}
