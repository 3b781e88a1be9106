//! Formats that need more of a record than a title.

use serde_json::json;

use crate::support::{ALL_FORMATS, Repo};

const FILE: &str = "id,title,语种,版权\n1,本草,中文,CC BY 4.0\n2,傷寒,中文,館內閱覽\n3,Pulse,,\n";

fn repo() -> Repo {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(FILE);
    repo
}

#[test]
fn a_record_that_lacks_what_a_format_needs_is_not_offered_in_it() {
    let repo = repo();
    let server = repo.serve();
    let list = || server.oai("verb=ListRecords&metadataPrefix=edm");
    assert_eq!(list().ids(), ["1"]);
    assert_eq!(
        list().attributes("rights", "resource"),
        ["http://creativecommons.org/licenses/by/4.0/"]
    );
    assert_eq!(server.record("2", "edm").errors(), ["cannotDisseminateFormat"]);
    assert!(!server.oai("verb=ListMetadataFormats&identifier=oai:x.org:2").body.contains(">edm<"));

    repo.run("edit 2 rights=公有领域").exits(0);
    repo.run("edit 1 rights=").exits(0);
    repo.run("delete 3").exits(0);
    assert_eq!(list().titles(), [("2".into(), Some("傷寒".into())), ("1".into(), None)]);
    assert_eq!(list().attributes("header", "status"), ["deleted"]);
    assert_eq!(server.record("1", "oai_dc").texts("dc:title")[0], "本草");
    repo.run("verify").exits(0);
}

#[test]
fn how_many_are_held_back_and_for_what_is_told() {
    let repo = repo();
    let held = repo.run("status --json").json()["held_back"].clone();
    assert_eq!((&held[0]["format"], &held[0]["records"]), (&json!("edm"), &json!(2)));
    let lacking = held[0]["lacking"]
        .as_array()
        .unwrap()
        .iter()
        .map(|need| json!([need["name"], need["records"]]));
    assert_eq!(lacking.collect::<Vec<_>>(), [json!(["rights", 2]), json!(["language", 1])]);
    repo.run("status").says("1  for want of a language");
    let server = repo.serve();
    assert!(server.get("/quality").body.contains("Held back from edm: 2 records"));
    let list = server.get("/quality?records=tcm/edm/language").body;
    assert!(list.contains("Pulse") && !list.contains("傷寒"), "{list}");
}

#[test]
fn convert_refuses_such_records_and_takes_what_a_repository_would_know() {
    let repo = repo();
    repo.run("convert in --to edm")
        .tells("for want of a holding institution, or the library's name");
    repo.run("convert in --to edm --name 某馆 --base-url https://example.org/oai")
        .exits(1)
        .says(r#"<edm:dataProvider>某馆</edm:dataProvider><edm:isShownAt rdf:resource="https://example.org/records/1">"#)
        .tells("for want of a rights statement");
}

#[test]
fn a_new_name_reaches_the_formats_that_have_it() {
    let repo = repo();
    assert_eq!(
        repo.set("name = 'Renamed'").serve().record("1", "edm").texts("provider"),
        ["Renamed"]
    );
}

#[test]
fn a_repositorys_own_edm_from_before_it_was_built_in_is_still_served() {
    let repo = Repo::new();
    let own = "from = 'tcm'\nto = 'edm'\n[format]\nroot = 'own'\nschema = 'https://example.org/own.xsd'\nattributes.xmlns = 'urn:own'\n\
        [[rule]]\nfrom = 'title'\nto = 'name'\n";
    repo.write("crosswalks/edm.toml", own).import(FILE);
    assert_eq!(repo.serve().record("3", "edm").texts("name"), ["Pulse"]);
}

#[test]
fn an_expression_that_uses_itself_is_a_mistake_with_a_line() {
    let repo = Repo::new();
    let file = "from = 'oai_dc'\nto = 'tcm'\n[expression]\nloop = '$loop, $loop'\n[[rule]]\nto = 'title'\nvalue = '{$loop}'\n";
    repo.write("crosswalks/own.toml", file)
        .run("crosswalk list")
        .exits(2)
        .tells("line 7")
        .tells("$loop uses itself");
}

#[test]
fn a_restriction_beside_a_licence_holds_a_record_back() {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import("id,title,语种,rights,rights\n1,甲,中文,CC0,Embargoed until 2030\n2,乙,中文,CC0,Open access\n");
    assert_eq!(repo.serve().oai("verb=ListIdentifiers&metadataPrefix=edm").ids(), ["2"]);
}

#[test]
fn a_new_name_reaches_a_format_that_has_it_by_a_shared_expression() {
    let repo = Repo::new();
    let own = "from = 'tcm'\nto = 'own'\n[format]\nroot = 'own'\nschema = 'https://example.org/own.xsd'\nattributes.xmlns = 'urn:own'\n\
        [[rule]]\nto = 'holder'\nvalue = '{$holder}'\n";
    repo.write("crosswalks/tables.toml", "[expression]\nholder = '$repository'\n");
    repo.set("formats = ['oai_dc', 'own']").write("crosswalks/own.toml", own).import(FILE);
    assert_eq!(
        repo.set("name = 'Renamed'").serve().record("3", "own").texts("holder"),
        ["Renamed"]
    );
}
