use serde_json::json;

use crate::support::{ALL_FORMATS, Repo, rows};

const BRIEF: &str = r#"from = "tcm"
to = "brief"

[format]
root = "book"
schema = "brief.xsd"
attributes.xmlns = "urn:example:brief"

[[rule]]
from = "title"
to = "name"

[[rule]]
from = "creator"
xml = '''
<by era="{dynasty}">
  <who>{.}</who>
</by>
'''
"#;

#[test]
fn a_toml_file_adds_a_format() {
    let repo = Repo::with_page_size(1);
    repo.import("id,title,author\n1,A<B,(明)李某撰\n2,C,");
    let server = repo.serve();
    let before = server.datestamps("oai_dc");
    repo.next_second();
    repo.write("crosswalks/brief.toml", BRIEF).write("crosswalks/brief.xsd", "<schema/>");
    repo.run("status").says("The settings or a crosswalk changed");
    repo.import("id,title\n2,C");

    let pages = server.pages("ListRecords", "metadataPrefix=brief");
    assert_eq!(pages.iter().flat_map(|page| page.texts("name")).collect::<Vec<_>>(), ["A<B", "C"]);
    assert!(
        pages[0].body.contains("<by era=\"明\"><who>李某</who></by>")
            && !pages[1].body.contains("<by")
    );
    assert!(
        server
            .oai("verb=ListMetadataFormats")
            .texts("schema")
            .contains(&"https://library.example.org/schemas/brief.xsd".into())
    );
    assert_eq!(server.get("/schemas/brief.xsd").body, "<schema/>");
    assert!(server.moved_since(&before, "oai_dc").is_empty());
    repo.run("crosswalk list").says("crosswalks/brief.toml");
    repo.run("crosswalk loss brief").says("kept            2  title -> name");
}

#[test]
fn a_mistake_in_a_crosswalk_has_file_line_and_nearest_name_and_changes_nothing() {
    let repo = Repo::new();
    repo.write("crosswalks/brief.xsd", "<schema/>").write("in", rows(0..1));
    for (right, wrong, message) in [
        (
            "from = \"title\"",
            "from = \"titel\"",
            "line 10: there is no tcm element \"titel\"; did you mean \"title\"?",
        ),
        (
            "from = \"title\"",
            "form = \"title\"",
            "line 10: unknown key \"form\"; did you mean \"from\"?",
        ),
        (
            "from = \"tcm\"",
            "from = \"tmc\"",
            "line 1: there is no source \"tmc\"; did you mean \"tcm\"?",
        ),
        (
            "{dynasty}",
            "{dinasty}",
            "line 16: there is no tcm element \"creator.dinasty\"; did you mean \"creator.dynasty\"?",
        ),
        ("{.}", "{.|frist}", "line 17: there is no transform \"frist\"; did you mean \"first\"?"),
        ("{.}", "{.|join}", "line 17: the transform is written join(text)"),
        ("{.}", "{.", "line 17: expected \"}\""),
        ("</who>", "</whom>", "line 17: the XML is not well-formed"),
        ("to = \"name\"", "to = \"x:name\"", "line 11: the namespace prefix \"x\" is not declared"),
        ("to = \"name\"", "to = \"1st\"", "line 11: \"1st\" is not an XML name"),
        ("to = \"brief\"", "to = \"a b\"", "line 2: \"a b\" cannot be a metadataPrefix"),
        ("brief.xsd", "none.xsd", "line 6: the schema \"none.xsd\""),
        ("[format]", "[format", "line 4"),
    ] {
        repo.write("crosswalks/brief.toml", BRIEF.replace(right, wrong));
        repo.run("import in").exits(2).tells(&format!("crosswalks/brief.toml, {message}"));
    }
    std::fs::remove_file(repo.path("crosswalks/brief.toml")).unwrap();
    assert!(repo.ids().is_empty());
}

#[test]
fn a_shown_crosswalk_can_be_edited_to_override() {
    let repo = Repo::new();
    let shown = repo.run("crosswalk show columns-to-tcm").exits(0).stdout;
    repo.write("crosswalks/mine.toml", shown.replace("\"书名\",", "\"书名\", \"名目\","));
    repo.import("名目\n本草");
    repo.run("crosswalk show oai-dc").exits(2).tells("did you mean");
    repo.run("crosswalk show oai_dc").says("to = \"dc:title\"");
}

#[test]
fn each_record_has_the_formats_of_its_profile() {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import("id,title\nt,本草");
    repo.write("in", "id,タイトル,出版年,资源类型,时间范围\nc,満洲,康德4年,满铁资料（图书）,1900\nd,満洲,大同2年,图书,").run("import in --profile cadal")
        .exits(0)
        .tells("this type allows 1906-1945")
        .tells("is \"图书\", not one of");
    let server = repo.serve();
    let formats = |id: &str| {
        server
            .oai(&format!("verb=ListMetadataFormats&identifier=oai:x.org:{id}"))
            .texts("metadataPrefix")
            .join(" ")
    };
    assert_eq!(
        [formats("t"), formats("c")],
        ["oai_dc tcm qdc mods marc21 jpcoar_2.0", "oai_dc cadal qdc mods marc21 jpcoar_2.0"]
    );
    assert_eq!(
        [server.record("t", "cadal").errors(), server.record("c", "tcm").errors()],
        [["cannotDisseminateFormat"]; 2]
    );
    assert_eq!(server.oai("verb=ListRecords&metadataPrefix=cadal").ids(), ["c", "d"]);
    let dc = server.oai("verb=ListRecords&metadataPrefix=oai_dc");
    assert_eq!(
        [dc.texts("dc:date"), dc.texts("dc:language"), dc.texts("dc:format")],
        [["1937", "1933"], ["jpn"; 2], ["image/vnd.djvu"; 2]]
    );

    // A record that changes its profile is withdrawn from the format that it had.
    repo.import("id,title\nc,満洲");
    assert_eq!(server.record("c", "cadal").attributes("header", "status"), ["deleted"]);
    assert_eq!(formats("c"), formats("t"));
}

fn response(records: &str) -> String {
    format!(
        "<OAI-PMH xmlns='http://www.openarchives.org/OAI/2.0/'><ListRecords>{records}</ListRecords></OAI-PMH>"
    )
}

#[test]
fn dublin_core_is_lifted_and_keeps_every_value() {
    let values = [
        ("title", "本草"),
        ("title", "Herbal"),
        ("creator", "Carr, T."),
        ("subject", "a; b"),
        ("description", "<b>x</b>"),
        ("description", "y"),
        ("publisher", "P"),
        ("publisher", "Q"),
        ("contributor", "王某"),
        ("date", "2003-03-11T14:00:50Z"),
        ("type", "book"),
        ("format", "F"),
        ("identifier", "ISBN 0-306-40615-2"),
        ("identifier", "http://doi.org/10.1234/x"),
        ("source", "S"),
        ("language", "zho"),
        ("relation", "R"),
        ("coverage", "C"),
        ("rights", "unknown"),
    ];
    let elements: String = values
        .iter()
        .map(|(name, text)| format!("<dc:{name}><![CDATA[{text}]]></dc:{name}>"))
        .collect();
    let repo = Repo::new();
    repo.import(response(&format!(
        "<record><header><identifier>a:1</identifier><setSpec>s:t</setSpec><setSpec>dynasty:tang</setSpec></header><metadata>\
         <o:dc xmlns:o='http://www.openarchives.org/OAI/2.0/oai_dc/' xmlns:dc='http://purl.org/dc/elements/1.1/'>\
         <dc:creator>(明)李時珍撰</dc:creator><dc:date>萬曆二十四年</dc:date>{elements}\
         <dc:creator>Roe, T. (ed.)</dc:creator></o:dc></metadata></record>\
         <record><header status='deleted'><identifier>a:2</identifier></header></record>"
    )));
    assert_eq!(
        repo.records()[0]["creator"][0],
        json!({"value": "李時珍", "responsibility": ["撰"], "dynasty": "明", "statement": "(明)李時珍撰"})
    );
    let server = repo.serve();
    let served = server.record("a:1", "oai_dc");
    for (name, text) in values.into_iter().chain([
        ("date", "1596"),
        ("description", "萬曆二十四年"),
        ("description", "(明)李時珍撰"),
        ("creator", "Roe, T."),
        ("description", "Roe, T. (ed.)"),
    ]) {
        assert!(served.texts(&format!("dc:{name}")).contains(&text.into()), "{name}: {text}");
    }
    assert_eq!(served.texts("setSpec"), ["dynasty:ming", "s:t"]);
    assert_eq!(server.record("a:2", "oai_dc").attributes("header", "status"), ["deleted"]);

    repo.import(response(
        "<record><header status='deleted'><identifier>a:1</identifier></header></record>",
    ))
    .says("1 deleted");
    assert_eq!(server.record("a:1", "oai_dc").texts("setSpec"), ["dynasty:ming", "s:t"]);
}

#[test]
fn the_day_of_a_deposit_or_a_scan_does_not_date_the_book() {
    let stamp = "2015-03-02T01:00:00Z";
    for (dates, expected) in [
        (&[stamp, stamp, "1881"][..], "s1881"),
        (&["2009-06-11", "1742"], "s1742"),
        (&[stamp, "2001-01-04"], "s2001"),
        (&[stamp, stamp], "nuuuu"),
        (&[stamp], "s2015"),
    ] {
        let elements: String = dates.iter().map(|date| format!("<date>{date}</date>")).collect();
        let folder = Repo::empty();
        folder.write("in", format!(
            "<o:dc xmlns:o='http://www.openarchives.org/OAI/2.0/oai_dc/' xmlns='http://purl.org/dc/elements/1.1/'><title>A</title>{elements}</o:dc>"
        ));
        let written = |format| folder.run(&format!("convert in --to {format}")).exits(0).stdout;
        assert!(written("marc21").contains(expected), "{dates:?}");
        let dublin_core = written("oai_dc");
        assert!(dates.iter().all(|date| dublin_core.contains(&format!("<dc:date>{date}<"))));
    }
}

#[test]
fn convert_needs_no_repository() {
    let folder = Repo::empty();
    let one = folder.write("in", rows(0..1)).run("convert in --to oai_dc").exits(0).stdout;
    assert_eq!(roxmltree::Document::parse(&one).unwrap().root_element().tag_name().name(), "dc");
    let several = folder
        .write("in", rows(0..3) + "9,")
        .run("convert in --to mods")
        .exits(1)
        .tells("row 5: refused")
        .stdout;
    let document = roxmltree::Document::parse(&several).unwrap();
    assert_eq!(
        document.root_element().children().filter(|node| node.has_tag_name("mods")).count(),
        3
    );
    folder.run("convert in --to cadal").exits(2).tells("no crosswalk from tcm to cadal");
    folder.run("convert in --to mod").exits(2).tells("did you mean \"mods\"?");
}

#[test]
fn loss_counts_the_records_of_this_collection() {
    let repo = Repo::new();
    repo.set("withhold = [\"rights\"]")
        .import("id,title,publisher,keyword,humidity,rights\n1,A,P,k,50,r\n2,B,,k,,");
    let loss = repo.run("crosswalk loss oai_dc --json").exits(0).json();
    let rows: Vec<_> = loss[0]["elements"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| json!([row["fate"], row["path"], row["records"]]))
        .collect();
    assert_eq!(
        json!(rows),
        json!([
            ["kept", "publisher", 1],
            ["merged", "title", 2],
            ["merged", "subject.keyword", 2],
            ["dropped", "preserveMethod.humidity", 1],
            ["withheld", "rights", 1]
        ])
    );
}

#[test]
fn and_gives_its_last_part_where_every_other_has_a_value() {
    let repo = Repo::new();
    let rule = BRIEF.replace("<who>{.}</who>", "<who>{dynasty|is(明) and /title and .}</who>");
    repo.write("crosswalks/brief.toml", rule).write("crosswalks/brief.xsd", "<schema/>");
    repo.import("id,title,author\n1,A,(明)李某撰 (清)王某撰");
    assert_eq!(repo.serve().record("1", "brief").texts("who"), ["李某"]);
}
