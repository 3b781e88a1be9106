//! A repository that release 1acf413 made, with what that release answered. tests/releases/1/make
//! tells how it came about.

use std::{collections::BTreeMap, fs, io::Read};

use serde_json::Value as Json;

use crate::support::{Repo, Response, project_file};

fn fixture(name: &str) -> Vec<u8> {
    fs::read(project_file("tests/releases/1").join(name)).unwrap()
}

pub fn released() -> Repo {
    let (repo, mut database) = (Repo::empty(), Vec::new());
    let packed = fixture("tcm-oai.sqlite.gz");
    flate2::read::GzDecoder::new(packed.as_slice()).read_to_end(&mut database).unwrap();
    repo.write("tcm-oai.sqlite", database);
    for name in ["tcm-oai.toml", "shelf.csv"] {
        repo.write(name, fixture(name));
    }
    repo
}

fn answered(prefix: &str, page: usize) -> Response {
    Response::saved(fixture(&format!("{prefix}-{page}.xml")))
}

/// Whether all that the release had is still there. A later one may add to it.
fn keeps(now: &Json, then: &Json) -> bool {
    match (now, then) {
        (Json::Object(now), Json::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| keeps(now, then)))
        }
        (Json::Array(now), Json::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        (Json::Object(now), text) => now.get("value") == Some(text),
        _ => now == then,
    }
}

#[track_caller]
pub fn assert_is_as_released(repo: &Repo, undos: usize) {
    let lines = String::from_utf8(fixture(&format!("after-{undos}-undos.jsonl"))).unwrap();
    let then: Json = lines.lines().map(|line| line.parse::<Json>().unwrap()).collect();
    let now = Json::from(repo.records());
    assert!(keeps(&now, &then), "after {undos} undos:\n{now}\nwas\n{then}");
}

/// The XML of each record by its id, header and datestamp included.
fn records(pages: &[Response]) -> BTreeMap<String, String> {
    let of_page = |page: &Response| {
        let lines = page.body.lines().filter(|line| line.starts_with("<record>"));
        page.ids().into_iter().zip(lines.map(String::from)).collect::<Vec<_>>()
    };
    pages.iter().flat_map(of_page).collect()
}

#[test]
fn a_released_repository_opens_whole() {
    let repo = released();
    assert_is_as_released(&repo, 0);
    let log: Json = serde_json::from_slice(&fixture("log.json")).unwrap();
    assert!(keeps(&repo.run("log --json").exits(0).json(), &log));
    repo.run("verify").exits(0).says("15 records checked");
}

/// The datestamp, and all else that a record says, apart from what today's readers add or move.
fn datestamp_and_content(record: &str) -> (&str, Vec<String>) {
    let datestamp = record.split("<datestamp>").nth(1).unwrap().split('<').next().unwrap();
    let is_wrapping = |part: &str| ["content>", "/content>", "/value>"].contains(&part);
    let is_kept = |part: &&str| {
        !part.contains("language")
            && !part.starts_with("datestamp>")
            && !is_wrapping(part)
            && *part != "value derived=\"true\">zho"
    };
    let parts =
        record.split('<').filter(is_kept).map(|part| part.replace("contributor", "creator"));
    let mut parts: Vec<_> = parts.collect();
    parts.sort();
    (datestamp, parts)
}

#[test]
fn a_released_repository_serves_the_same_records_and_dates_anew_only_those_that_read_better() {
    let repo = released();
    let server = repo.set("classes = false").serve();
    for prefix in ["oai_dc", "tcm"] {
        let then = records(&[1, 2, 3, 4].map(|page| answered(prefix, page)));
        assert!(then.len() >= 13);
        let now = records(&server.pages("ListRecords", &format!("metadataPrefix={prefix}")));
        assert!(now.keys().eq(then.keys()));
        let changed: Vec<_> =
            now.values().zip(then.values()).filter(|(now, then)| now != then).collect();
        assert!(changed.len() < then.len());
        for (now, then) in changed {
            let [now, then] = [now, then].map(|record| datestamp_and_content(record));
            assert!(now.0 > then.0, "{now:?}");
            assert_eq!(now.1, then.1);
        }
    }
    repo.run("verify").exits(0);
}

#[test]
fn the_records_of_a_released_repository_gain_their_works_and_classes() {
    let repo = released();
    repo.run("works").exits(0).says("黄帝内经素问  [医经类--素问]");
    assert!(repo.serve().ids("&set=zongmu:1").contains(&"1".into()));
    repo.run("verify").exits(0);
}

#[test]
fn a_token_that_the_release_gave_out_leads_on() {
    let repo = released();
    let (server, token) = (repo.serve(), answered("oai_dc", 1).token().unwrap());
    let rest = server.pages("ListRecords", &format!("resumptionToken={token}"));
    // A record of the first page that now reads better comes again.
    let (rest, first) = (records(&rest), records(&[answered("oai_dc", 1)]));
    let expected = records(&[2, 3, 4].map(|page| answered("oai_dc", page)));
    assert!(
        rest.keys()
            .filter(|id| first.get(*id).is_none_or(|then| *then == rest[*id]))
            .eq(expected.keys())
    );
}

#[test]
fn every_write_of_the_release_can_be_undone() {
    let repo = released();
    for undos in 1..=5 {
        repo.run("undo").exits(0);
        assert_is_as_released(&repo, undos);
    }
    repo.run("undo").exits(0).says("6 deleted");
    repo.run("undo").exits(2);
    repo.run("verify").exits(0);
}

#[test]
fn the_file_with_no_ids_that_the_release_took_adds_nothing() {
    let repo = released();
    repo.run("import shelf.csv --sync").exits(0).says("0 added").says("0 deleted");
    assert_is_as_released(&repo, 0);
    let fresh = Repo::new();
    fresh.import(fixture("shelf.csv"));
    assert_eq!(fresh.ids(), repo.ids()[..6]);
}

#[test]
fn what_the_release_misread_is_read_again_with_no_import() {
    let repo = released();
    let misread = r#"{"id":"old","profile":"tcm","fields":[{"e":"title","v":{"t":"A"}},
        {"e":"creator","v":{"t":"漢趙曄"},"r":[["responsibility",{"t":"撰"}],["statement",{"t":"漢趙曄撰"}]]},
        {"e":"date","r":[["publicationDate",{"t":"[明治頃]","start":"1368","end":"1644"}],
        ["creationDate",{"t":"明初","start":"1370","end":"1372"}]]}]}"#;
    let sql = "UPDATE records SET id = 'old', body = ? WHERE key = 1";
    repo.database().execute(sql, [misread.as_bytes()]).unwrap();
    repo.database().execute_batch("DELETE FROM history WHERE record = 1").unwrap();
    assert_eq!(repo.records()[0]["creator"][0]["value"], "趙曄");
    let remarks: String = repo
        .database()
        .query_row("SELECT remarks FROM records WHERE key = 1", [], |row| row.get(0))
        .unwrap();
    assert!(remarks.contains("漢趙曄 / 撰"), "the old split is kept: {remarks}");
    let dates = repo.records()[0]["date"].to_string();
    assert!(dates.contains("1868") && !dates.contains("1368") && dates.contains("1370"), "{dates}");
}
