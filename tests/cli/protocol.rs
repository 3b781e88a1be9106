use crate::support::{Repo, Server, rows};

#[test]
fn each_verb_has_its_answer() {
    let repo = Repo::with_page_size(2);
    repo.set("friends = [\"https://friend.example.org/oai?a&b\"]");
    repo.set("metadata_rights = \"https://creativecommons.org/publicdomain/zero/1.0/\"");
    repo.import("id,title,set\n1,A & <B>,a:b\n2,B,c\n3,C,");
    repo.run("delete 2").exits(0);
    let server = repo.serve();
    for (verb, arguments) in [
        ("Identify", ""),
        ("ListMetadataFormats", ""),
        ("ListSets", ""),
        ("GetRecord", "metadataPrefix=tcm&identifier=oai:x.org:1"),
        ("ListIdentifiers", "metadataPrefix=oai_dc"),
        ("ListRecords", "metadataPrefix=oai_dc"),
    ] {
        let pages = server.pages(verb, arguments);
        insta::assert_snapshot!(verb, pages.iter().map(|page| page.outline()).collect::<String>());
        let posted = server.request("POST", "/oai", &[], &format!("verb={verb}&{arguments}"));
        assert_eq!(posted.timeless(), pages[0].timeless());
    }
}

#[test]
fn each_mistake_has_its_error() {
    let repo = Repo::new();
    repo.import(rows(0..2));
    repo.run("delete 1").exits(0);
    let server = repo.serve();
    let list = "verb=ListRecords&metadataPrefix=oai_dc";
    for (query, expected) in [
        ("", "badVerb"),
        ("verb=", "badVerb"),
        ("verb=identify", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&extra=1", "badArgument"),
        ("verb=Identify&resumptionToken=x", "badArgument"),
        ("verb=ListMetadataFormats&identifier=", "badArgument"),
        ("verb=GetRecord", "badArgument badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=a%20b", "badArgument"),
        (&format!("{list}&metadataPrefix=oai_dc"), "badArgument"),
        (&format!("{list}&resumptionToken=x"), "badArgument"),
        (&format!("{list}&set="), "badArgument"),
        (&format!("{list}&set=a::b"), "badArgument"),
        (&format!("{list}&from=2020-02-30"), "badArgument"),
        (&format!("{list}&from=0000-01-01"), "badArgument"),
        (&format!("{list}&from=2020-01"), "badArgument"),
        (&format!("{list}&until=2020-01-01T00:00:00%2B08:00"), "badArgument"),
        (&format!("{list}&from=2020-01-02&until=2020-01-01"), "badArgument"),
        ("verb=ListRecords&resumptionToken=x", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=%22%3C", "badResumptionToken"),
        ("verb=ListIdentifiers&metadataPrefix=none", "cannotDisseminateFormat"),
        ("verb=GetRecord&metadataPrefix=none&identifier=oai:x.org:0", "cannotDisseminateFormat"),
        (
            "verb=GetRecord&metadataPrefix=none&identifier=oai:x.org:9",
            "idDoesNotExist cannotDisseminateFormat",
        ),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=0", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=oai:x.org:9", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=oai:x.org:1", "noMetadataFormats"),
        (&format!("{list}&from=2999-01-01"), "noRecordsMatch"),
        ("verb=ListSets", "noSetHierarchy"),
        (&format!("{list}&set=a"), "noSetHierarchy"),
    ] {
        let response = server.oai(query);
        assert_eq!(response.errors().join(" "), expected, "{query}");
        let is_bare = expected.starts_with("badVerb") || expected.starts_with("badArgument");
        assert_eq!(response.body.contains("<request>"), is_bare, "{query}");
    }
}

#[test]
fn a_token_outlives_a_restart_and_expires_in_no_less_than_a_day() {
    let repo = Repo::with_page_size(1);
    repo.import(rows(0..2));
    let page = repo.serve().oai("verb=ListRecords&metadataPrefix=tcm");
    let time = |text: &str| chrono::DateTime::parse_from_rfc3339(text).unwrap();
    let lifetime = time(&page.attributes("resumptionToken", "expirationDate")[0])
        - time(&page.texts("responseDate")[0]);
    assert!(lifetime.num_hours() >= 24);
    assert_eq!(
        repo.serve()
            .oai(&format!("verb=ListRecords&resumptionToken={}", page.token().unwrap()))
            .ids(),
        ["1"]
    );
}

#[test]
fn responses_are_compressed_as_asked() {
    let repo = Repo::new();
    repo.import(rows(0..20));
    let server = repo.serve();
    for (accepted, expected) in [
        ("gzip, deflate", "gzip"),
        ("deflate", "deflate"),
        ("gzip;q=0, br", ""),
        ("gzip;q=0.1, identity", ""),
    ] {
        let mut response = server.request(
            "GET",
            "/oai?verb=ListRecords&metadataPrefix=tcm",
            &[("Accept-Encoding", accepted)],
            "",
        );
        assert_eq!(
            (response.header("content-encoding"), response.header("vary")),
            (expected, "Accept-Encoding")
        );
        let (mut decompressor, mut plain) = (libdeflater::Decompressor::new(), vec![0; 1 << 20]);
        let length = match expected {
            "gzip" => decompressor.gzip_decompress(&response.bytes, &mut plain).unwrap(),
            "deflate" => decompressor.zlib_decompress(&response.bytes, &mut plain).unwrap(),
            _ => continue,
        };
        response.body = String::from_utf8(plain[..length].into()).unwrap();
        assert_eq!(response.ids().len(), 20);
    }
}

#[test]
fn a_site_under_a_path_prefix_answers_with_and_without_it() {
    let repo = Repo::new();
    repo.set("base_url = \"https://x.org/lib/tcm/oai\"").import(rows(0..1));
    let server = repo.serve();
    assert_eq!(
        server.record("0", "oai_dc").texts("dc:identifier"),
        ["https://x.org/lib/tcm/records/0"]
    );
    for path in ["/oai?verb=Identify", "/records/0", "/schemas/tcm-strict.xsd"] {
        assert_eq!(
            (server.get(path).status, server.get(&format!("/lib/tcm{path}")).status),
            (200, 200),
            "{path}"
        );
    }
}

#[test]
fn the_demo_names_its_own_address() {
    let scratch = Repo::empty();
    let server = Server::start(scratch.command("demo").env("TMPDIR", scratch.path("")));
    assert_eq!(
        server.oai("verb=Identify").texts("baseURL"),
        [format!("http://{}/oai", server.address)]
    );
    assert!(server.ids("").len() >= 60);
}

#[test]
fn a_path_prefix_may_be_chinese() {
    let repo = Repo::new();
    let server = repo.set("base_url = 'http://x.org/古籍/oai'").serve();
    assert_eq!(server.get("/%E5%8F%A4%E7%B1%8D/site.css").status, 200);
}
