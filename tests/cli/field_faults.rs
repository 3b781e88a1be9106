//! Faults that other providers have shipped. Those that need a settable clock or a count of the work
//! done (the end of a day, a harvest during an import, the cost of the last page) are in `src/oai/tests`.

use std::time::{SystemTime, UNIX_EPOCH};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::support::{ALL_FORMATS, BASE_URL, Repo, Response, Server, project_file, rows};

fn served(page_size: usize, csv: &str) -> (Repo, Server) {
    let repo = Repo::with_page_size(page_size);
    repo.import(csv);
    let server = repo.serve();
    (repo, server)
}

fn encoded(text: &str) -> String {
    utf8_percent_encode(text, NON_ALPHANUMERIC).to_string()
}

#[test]
fn characters_that_xml_forbids_reach_no_response_and_are_reported() {
    let repo = Repo::new();
    repo.import("id,title,set\n1,本\u{3}草\u{FFFE}綱\u{FFFF}目,善\u{3}本\u{FFFF}")
        .tells("removed U+0003, U+FFFE, U+FFFF from \"title\"")
        .tells("removed U+0003, U+FFFF from \"set\"");
    let server = repo.serve();
    assert_eq!(server.record("1", "oai_dc").texts("dc:title")[0], "本草綱目");
    assert_eq!(
        server.oai("verb=ListSets").texts("setName"),
        ["善本", "中医古籍分类 Class", "本草 Materia medica", "综合本草"]
    );
    for bad in ["%03", "%EF%BF%BE", "%EF%BF%BF", "%FF", "%00"] {
        assert_eq!(server.record(bad, "oai_dc").errors(), ["badArgument"]);
        assert_eq!(
            server.oai(&format!("verb=ListSets&resumptionToken={bad}")).errors(),
            ["badArgument"]
        );
        assert_eq!(server.oai(&format!("verb=Identify&{bad}=1")).errors(), ["badArgument"]);
        assert_eq!(server.oai(&format!("verb={bad}")).errors(), ["badVerb"]);
    }
}

#[test]
fn long_text_with_supplementary_ideographs_is_unchanged_at_every_offset() {
    // Seven bytes a pair, after none to six others: each byte of each character meets each boundary.
    let texts: Vec<_> =
        (0..7).map(|offset| "x".repeat(offset) + &"\u{20000}草".repeat(20_000)).collect();
    let lines = texts.iter().enumerate().map(|(id, text)| format!("{id},T,{text}\n"));
    let (_repo, server) = served(500, &format!("id,title,abstract\n{}", lines.collect::<String>()));
    assert!(server.oai("verb=ListRecords&metadataPrefix=oai_dc").texts("dc:description") == texts);
    assert!(server.oai("verb=ListRecords&metadataPrefix=tcm").texts("abstract") == texts);
}

#[test]
fn a_token_works_raw_and_percent_encoded() {
    let (_repo, server) = served(1, "id,title,set\n1,A,a:b\n2,B,a:b");
    let token = server.oai("verb=ListRecords&metadataPrefix=oai_dc&set=a:b").token().unwrap();
    assert!(token.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)));
    let all_encoded: String = token.bytes().map(|byte| format!("%{byte:02X}")).collect();
    for sent in [token, all_encoded] {
        assert_eq!(server.oai(&format!("verb=ListRecords&resumptionToken={sent}")).ids(), ["2"]);
    }
}

#[test]
fn from_until_and_set_hold_on_every_page() {
    let (repo, server) = served(1, "id,title,set\nearly,A,a");
    repo.next_second();
    repo.import("id,title,set\n1,A,a\n2,A,b\n3,A,a\n4,A,b\n5,A,a");
    repo.next_second();
    repo.import("id,title,set\nlate,A,a");
    let second = &server.datestamps("oai_dc")["1"];
    assert_eq!(server.ids(&format!("set=a&from={second}&until={second}")), ["1", "3", "5"]);
}

#[test]
fn a_token_sent_twice_gives_the_same_page_and_the_last_page_an_empty_token() {
    let (_repo, server) = served(2, &rows(0..5));
    let pages = server.pages("ListRecords", "metadataPrefix=oai_dc");
    let again =
        server.oai(&format!("verb=ListRecords&resumptionToken={}", pages[0].token().unwrap()));
    assert_eq!(again.timeless(), pages[1].timeless());
    assert_eq!(pages[2].texts("resumptionToken"), [""]);
}

#[test]
fn four_records_at_two_a_page_are_exactly_two_pages() {
    let (_repo, server) = served(2, &rows(0..4));
    let pages = server.pages("ListRecords", "metadataPrefix=oai_dc");
    assert_eq!(pages.iter().map(Response::ids).collect::<Vec<_>>(), [["0", "1"], ["2", "3"]]);
}

#[test]
fn records_of_one_second_come_exactly_once() {
    let (_repo, server) = served(2, &rows(0..5));
    let datestamps = server.datestamps("oai_dc");
    assert!(datestamps.values().all(|second| *second == datestamps["0"]));
    assert_eq!(server.ids(""), ["0", "1", "2", "3", "4"]);
}

#[test]
fn untouched_records_come_exactly_once_despite_writes_between_pages() {
    let (repo, server) = served(2, &rows(0..10));
    let mut page = server.oai("verb=ListIdentifiers&metadataPrefix=oai_dc");
    let mut seen = page.ids();
    let mut writes =
        [("id,title\n0,Edited\nnew,New", "1"), ("id,title\n7,Edited", "8")].into_iter();
    while let Some(token) = page.token() {
        if let Some((csv, id)) = writes.next() {
            repo.import(csv);
            repo.run(&format!("delete {id}")).exits(0);
        }
        page = server.oai(&format!("verb=ListIdentifiers&resumptionToken={token}"));
        seen.extend(page.ids());
    }
    assert_eq!(seen, ["0", "1", "2", "3", "4", "5", "6", "9", "0", "new", "1", "7", "8"]);
}

#[test]
fn times_are_utc_in_any_time_zone() {
    let now = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() as i64;
    let (repo, start) = (Repo::new(), now());
    // The POSIX spelling of Asia/Shanghai, which needs no time zone database.
    assert!(
        repo.write("in", rows(0..1))
            .command("import in")
            .env("TZ", "CST-8")
            .output()
            .unwrap()
            .status
            .success()
    );
    let response = Server::start(repo.command("serve").env("TZ", "CST-8")).record("0", "oai_dc");
    for time in [response.texts("responseDate"), response.texts("datestamp")].concat() {
        assert!(time.ends_with('Z'));
        assert!(
            (start..=now())
                .contains(&chrono::DateTime::parse_from_rfc3339(&time).unwrap().timestamp()),
            "{time}"
        );
    }
}

#[test]
fn from_and_until_of_different_granularity_are_a_bad_argument() {
    let (_repo, server) = served(2, &rows(0..1));
    let response = server
        .oai("verb=ListRecords&metadataPrefix=oai_dc&from=2000-01-01&until=2999-01-01T00:00:00Z");
    assert_eq!(response.errors(), ["badArgument"]);
}

#[test]
fn the_earliest_datestamp_stays_a_lower_bound() {
    let (repo, server) = served(2, &rows(0..1));
    let earliest = server.oai("verb=Identify").texts("earliestDatestamp").remove(0);
    repo.next_second();
    repo.import(rows(1..2));
    repo.run("delete 0").exits(0);
    assert_eq!(server.oai("verb=Identify").texts("earliestDatestamp"), [earliest.as_str()]);
    assert!(server.datestamps("oai_dc").values().all(|datestamp| *datestamp >= earliest));
    assert_eq!(
        server.oai("verb=ListRecords&metadataPrefix=oai_dc&until=1999-01-01").errors(),
        ["noRecordsMatch"]
    );
}

#[test]
fn a_changed_field_or_crosswalk_moves_only_the_datestamps_that_it_affects() {
    let csv = "id,title,placeOfPrinting\n1,A,\n2,B,金陵\n3,C,";
    let (repo, server) = served(2, csv);
    let (dc, tcm) = (server.datestamps("oai_dc"), server.datestamps("tcm"));
    repo.next_second();
    repo.import(csv).says("3 unchanged");
    repo.import(csv.replace("3,C,", "3,D,"));
    assert_eq!(server.moved_since(&dc, "oai_dc"), ["3"]);

    let built_in = std::fs::read_to_string(project_file("crosswalks/tcm-to-oai_dc.toml")).unwrap();
    repo.write(
        "crosswalks/mine.toml",
        built_in + "[[rule]]\nfrom = \"placeOfPrinting\"\nto = \"dc:coverage\"\n",
    );
    let server = repo.serve();
    assert_eq!(server.moved_since(&dc, "oai_dc"), ["2", "3"]);
    assert_eq!(server.moved_since(&tcm, "tcm"), ["3"]);
}

#[test]
fn a_deleted_record_keeps_its_header_and_its_sets() {
    let (repo, server) = served(2, "id,title,set\n1,A,a:b");
    repo.run("delete 1").exits(0);
    for response in
        [server.record("1", "tcm"), server.oai("verb=ListRecords&metadataPrefix=oai_dc&set=a")]
    {
        assert_eq!(response.attributes("header", "status"), ["deleted"]);
        assert_eq!(response.texts("setSpec"), ["a:b"]);
        assert!(response.texts("metadata").is_empty());
    }
}

#[test]
fn a_record_that_leaves_a_set_moves_and_lives() {
    let (repo, server) = served(2, "id,title,set\n1,A,a\n2,B,a");
    let before = server.datestamps("oai_dc");
    repo.next_second();
    repo.import("id,title,set\n1,A,");
    assert_eq!(server.moved_since(&before, "oai_dc"), ["1"]);
    assert_eq!(server.ids("set=a"), ["2"]);
    assert_eq!(server.record("1", "oai_dc").texts("dc:title"), ["A"]);
}

#[test]
fn a_chinese_set_has_an_ascii_spec_and_keeps_its_name() {
    let (_repo, server) = served(2, "id,title,set\n1,A,本草");
    let sets = server.oai("verb=ListSets");
    let spec = sets.texts("setSpec").remove(0);
    assert!(spec.is_ascii() && spec.starts_with("ben-cao_"), "{spec}");
    assert_eq!(sets.texts("setName"), ["本草"]);
    assert_eq!(server.ids(&format!("set={spec}")), ["1"]);
}

#[test]
fn a_set_holds_its_descendants_and_not_its_namesakes() {
    let (_repo, server) = served(2, "id,title,set\n1,A,a:b\n2,B,ab\n3,C,a-b");
    assert_eq!(server.ids("set=a"), ["1"]);
}

#[test]
fn awkward_ids_resolve_to_themselves() {
    let ids = ["A", "A+B", "A B", "50%", "a/b", "本草", "%41", "a?b#c&d", "/records/x", "<\"'>"];
    let records = ids
        .iter()
        .enumerate()
        .map(|(index, id)| serde_json::json!({"id": id, "title": format!("Book {index}.")}));
    let (_repo, server) = served(500, &records.collect::<serde_json::Value>().to_string());
    let listed = server.ids("");
    assert_eq!(listed.len(), ids.len());
    for (index, local) in listed.iter().enumerate() {
        let (record, title) = (server.record(&encoded(local), "oai_dc"), format!("Book {index}."));
        assert_eq!(record.texts("dc:title"), [title.as_str()]);
        let page = server.get(
            record.texts("dc:identifier")[0].strip_prefix("https://library.example.org").unwrap(),
        );
        assert!(page.status == 200 && page.body.contains(&title), "{local}");
    }
}

#[test]
fn an_identifier_that_is_no_uri_is_not_repeated_in_the_error() {
    let (_repo, server) = served(2, &rows(0..1));
    let response = server.oai("verb=GetRecord&metadataPrefix=oai_dc&identifier=invalid%22id");
    assert_eq!(response.errors(), ["idDoesNotExist"]);
    assert!(response.attributes("request", "identifier").is_empty());
}

#[test]
fn metadata_cut_out_of_a_response_parses_alone() {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(rows(0..1));
    let server = repo.serve();
    let formats = server.oai("verb=ListMetadataFormats&identifier=oai:x.org:0");
    for (prefix, namespace) in
        formats.texts("metadataPrefix").iter().zip(formats.texts("metadataNamespace"))
    {
        let body = server.record("0", prefix).body;
        let metadata =
            body.split_once("<metadata>").unwrap().1.split_once("</metadata>").unwrap().0;
        assert_eq!(
            roxmltree::Document::parse(metadata).unwrap().root_element().tag_name().namespace(),
            Some(&*namespace)
        );
    }
}

#[test]
fn the_base_url_ignores_the_host_header() {
    let (_repo, server) = served(2, &rows(0..1));
    let response = server.request(
        "GET",
        "/oai?verb=Identify",
        &[("Host", "other.test"), ("X-Forwarded-Host", "other.test")],
        "",
    );
    assert_eq!(response.texts("baseURL"), [BASE_URL]);
    assert!(!response.body.contains("other.test"));
}

#[test]
fn post_answers_with_and_without_a_slash() {
    let (_repo, server) = served(2, &rows(0..1));
    for path in ["/oai", "/oai/"] {
        let form = [("Content-Type", "application/x-www-form-urlencoded")];
        let response = server.request(
            "POST",
            path,
            &form,
            "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai%3Ax.org%3A0",
        );
        assert_eq!((response.status, response.ids()), (200, vec!["0".into()]));
    }
}

#[test]
fn an_empty_window_is_no_records_match_under_200() {
    let (_repo, server) = served(2, &rows(0..1));
    assert_eq!(
        server
            .oai("verb=ListRecords&metadataPrefix=oai_dc&from=2001-01-01&until=2001-01-02")
            .errors(),
        ["noRecordsMatch"]
    );
}

#[test]
fn a_locale_becomes_a_valid_xml_lang() {
    let (_repo, server) = served(
        2,
        r#"{"id": "1", "title": {"value": "本草", "lang": "zh_CN"}, "language": "zh_CN"}"#,
    );
    let record = server.record("1", "oai_dc");
    assert_eq!(record.attributes("dc:title", "lang")[0], "zh-CN");
    assert_eq!(record.texts("dc:language"), ["zho"]);
}

#[test]
fn blank_cells_make_no_empty_elements() {
    let (_repo, server) =
        served(2, "id,title,creator,abstract,institution,date\n1,A, ,\u{3000},\"\n\",");
    for prefix in ["oai_dc", "tcm"] {
        let body = server.record("1", prefix).body;
        let document = roxmltree::Document::parse(&body).unwrap();
        let is_filled = |node: roxmltree::Node<'_, '_>| {
            node.descendants().any(|inner| inner.text().is_some_and(|text| !text.trim().is_empty()))
        };
        assert!(document.descendants().filter(|node| node.is_element()).all(is_filled), "{body}");
    }
}

#[test]
fn localhost_is_no_repository_id_and_a_change_of_id_is_warned_of() {
    let empty = Repo::empty();
    empty.run("init --name N --base-url http://x.org/oai --admin-email a@x.org --repository-id localhost").exits(2).tells("domain name");
    assert!(!empty.path("tcm-oai.toml").exists());

    let (repo, server) = served(2, &rows(0..1));
    repo.set("repository_id = \"y.org\"").import(rows(0..1)).tells("That renames every record");
    assert_eq!(
        server.oai("verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:y.org:0").ids(),
        ["0"]
    );
}

#[test]
fn our_schemas_are_served_where_we_say() {
    let (_repo, server) = served(2, &rows(0..1));
    let location = server.record("0", "tcm").attributes("record", "schemaLocation").remove(0);
    assert_eq!(location, "urn:tcm-oai:tcm:1 https://library.example.org/schemas/tcm.xsd");
    let formats = server.oai("verb=ListMetadataFormats");
    let schemas = formats.texts("schema").into_iter().zip(formats.texts("metadataNamespace"));
    let own: Vec<_> = schemas
        .filter_map(|(url, namespace)| {
            Some((url.strip_prefix("https://library.example.org")?.to_owned(), namespace))
        })
        .collect();
    assert!(!own.is_empty());
    for (path, namespace) in own {
        assert_eq!(server.get(&path).attributes("schema", "targetNamespace"), [namespace]);
    }
}

#[test]
fn pages_for_people_need_no_xslt() {
    let (_repo, server) = served(2, &rows(0..1));
    let page = server.get("/records/0");
    assert!(page.header("content-type").starts_with("text/html") && page.body.contains("Book 0"));
    assert!(!server.record("0", "oai_dc").body.contains("xml-stylesheet"));
}
