use serde_json::json;

use crate::support::{ALL_FORMATS, Repo, records_of};

const SCANNED: &str = "id,title,版权,语种,全文链接,缩略图,IIIF Manifest
1,本草綱目,CC0,中文,上冊 https://example.org/1.pdf;下冊 https://example.org/2.pdf,https://img.example.org/t.jpg,https://example.org/m
";
const PREFIXES: [&str; 7] = ["oai_dc", "qdc", "tcm", "mods", "marc21", "edm", "jpcoar_2.0"];

fn scanned() -> Repo {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(SCANNED);
    repo
}

#[test]
fn each_address_has_its_own_place_in_each_format() {
    let repo = scanned();
    let server = repo.serve();
    for (prefix, expected) in [
        ("oai_dc", "<dc:identifier>https://example.org/2.pdf<"),
        ("oai_dc", "<dc:relation>https://img.example.org/t.jpg<"),
        ("qdc", r#"<dcterms:isReferencedBy xsi:type="dcterms:URI">https://example.org/m<"#),
        ("tcm", r#"<value scheme="digitalCopy.copyLabel">Label of the copy: 下冊<"#),
        ("mods", r#"<url access="raw object" displayLabel="下冊">https://example.org/2.pdf<"#),
        ("mods", r#"<url access="preview">https://img.example.org/t.jpg<"#),
        ("mods", r#"<url note="iiif-manifest">https://example.org/m<"#),
        (
            "marc21",
            r#"ind2="1"><subfield code="3">下冊</subfield><subfield code="u">https://example.org/2.pdf<"#,
        ),
        ("edm", r#"<edm:isShownBy rdf:resource="https://example.org/1.pdf">"#),
        ("edm", r#"<edm:hasView rdf:resource="https://example.org/2.pdf">"#),
        ("edm", r#"<edm:object rdf:resource="https://img.example.org/t.jpg">"#),
        (
            "edm",
            r#"上冊</dc:description><dcterms:isReferencedBy rdf:resource="https://example.org/m">"#,
        ),
        ("jpcoar_2.0", r#"<jpcoar:URI objectType="iiif">https://example.org/m<"#),
    ] {
        let body = server.record("1", prefix).body;
        assert!(body.contains(expected), "no {expected} in {body}");
    }
}

#[test]
fn scans_come_back_from_a_harvest_and_from_every_export() {
    let source = scanned();
    let (server, given) = (source.serve(), source.records().remove(0));
    let is_whole = |repo: &Repo, way: &str| {
        for element in ["digitalCopy", "thumbnail", "iiifManifest"] {
            assert_eq!(repo.records()[0][element], given[element], "{way}");
        }
    };
    for prefix in ["tcm", "mods", "marc21"] {
        let union = Repo::new();
        union.set("base_url = 'https://union.example.org/oai'");
        union.run(&format!("harvest {} --prefix {prefix}", server.url())).exits(0);
        is_whole(&union, prefix);
    }
    for format in ["xml", "csv", "jsonl"] {
        let copy = Repo::new();
        copy.import(source.run(&format!("export --format {format}")).exits(0).stdout);
        is_whole(&copy, format);
    }
}

#[test]
fn an_address_that_the_public_cannot_follow_is_a_finding_and_appears_nowhere() {
    let repo = Repo::new();
    let file = "id,title,版权,语种,全文链接,thumbnail,manifest,链接\n\
        1,本草,CC0,中文,秘冊 http://192.168.1.5/secret.pdf,javascript:secret(),https://u:secret@example.org/m,http://192.168.1.5/secret.pdf;https://example.org/?password=secret\n";
    repo.set(ALL_FORMATS)
        .import(file)
        .tells("is on a private network")
        .tells("it is not one address that begins with http");
    let server = repo.serve();
    let public = PREFIXES.map(|prefix| server.record("1", prefix).body).concat()
        + &["/records/1", "/records/1?cite=ris", "/search?q=%E6%9C%AC"]
            .map(|path| server.get(path).body)
            .concat()
        + &repo.run("convert in --to mods").exits(0).stdout
        + &repo.run("export --format marc").exits(0).stdout;
    assert!(!public.contains("secret") && !public.contains("秘冊"), "{public}");
    assert_eq!(repo.records()[0]["digitalCopy"][0]["value"], "http://192.168.1.5/secret.pdf");
}

#[test]
fn what_withheld_an_address_before_withholds_it_still() {
    for path in ["identifier", "digitalCopy"] {
        let repo = Repo::new();
        repo.set(ALL_FORMATS).set(&format!("withhold = ['{path}']"));
        repo.import("id,title,書影\n1,本草,https://example.org/secret.jpg\n");
        assert_eq!(repo.records()[0]["thumbnail"][0]["derived"], true);
        let server = repo.serve();
        let public = PREFIXES.map(|prefix| server.record("1", prefix).body).concat()
            + &server.get("/records/1").body;
        assert!(!public.contains("secret"), "{public}");
    }
}

#[test]
fn a_search_shows_a_work_by_a_copy_that_has_a_scan() {
    let repo = Repo::new();
    repo.import(
        "id,title,全文链接\nbare,本草綱目,\nscanned,本草綱目五十二卷,https://example.org/1.pdf\n",
    );
    let page = repo.serve().get("/search?q=bencao").body;
    assert!(page.contains("2 copies") && page.contains("https://example.org/1.pdf"), "{page}");
    assert!(page.contains("/records/scanned") && !page.contains("/records/bare"), "{page}");
}

#[test]
fn a_page_may_load_pictures_only_from_where_its_thumbnails_are() {
    let repo = scanned();
    repo.import("id,title,thumbnail\n2,傷寒論,https://example.org/iiif/2/abc\n3,難經,https://a;b.example.org/x.jpg\n");
    let server = repo.serve();
    for path in ["/records/1", "/search?q=bencao"] {
        let page = server.get(path);
        assert!(
            page.header("content-security-policy")
                .contains("; img-src data: https://img.example.org; ")
        );
        assert!(page.body.contains(
            r#"href="https://example.org/1.pdf"><img src="https://img.example.org/t.jpg""#
        ));
    }
    assert!(
        server
            .get("/records/2")
            .body
            .contains(r#"<img src="https://example.org/iiif/2/abc/full/!400,400/0/default.jpg""#)
    );
    let shows_none = |page: crate::support::Response| {
        !page.body.contains("<img")
            && page.header("content-security-policy").contains("; img-src data:; ")
    };
    assert!(shows_none(server.get("/records/3")));
    assert!(shows_none(repo.set("thumbnails = false").serve().get("/records/1")));
}

#[test]
fn a_link_in_marc_is_told_by_its_indicator_its_note_and_its_address() {
    let link = |ind2: char, note: &str, name: &str| {
        format!(
            r#"<datafield tag="856" ind1="4" ind2="{ind2}"><subfield code="3">{note}</subfield><subfield code="u">https://example.org/{name}</subfield></datafield>"#
        )
    };
    let links = [
        link('1', "v.1", "scan"),
        link('1', "Table of contents", "toc.pdf"),
        link('2', "Cover image", "c"),
        link(' ', "", "1/manifest"),
        link(' ', "", "page"),
        link('2', "", "review"),
    ];
    let title =
        r#"<datafield tag="245" ind1="0" ind2="0"><subfield code="a">本草</subfield></datafield>"#;
    let record = records_of(format!("<record>{title}{}</record>", links.concat())).remove(0);
    assert_eq!(
        record["digitalCopy"],
        json!([{"value": "https://example.org/scan", "copyLabel": "v.1"}])
    );
    assert_eq!(record["thumbnail"], json!([{"value": "https://example.org/c"}]));
    assert_eq!(record["iiifManifest"], json!([{"value": "https://example.org/1/manifest"}]));
    assert_eq!(record["identifier"]["value"], "https://example.org/page");
    assert_eq!(
        record["local"]["marc21 856$u"],
        json!(["https://example.org/toc.pdf", "https://example.org/review"])
    );
}

#[test]
fn the_other_keys_of_a_picture_or_a_journal_are_not_the_books() {
    let object = json!({"title": "考", "thumbnail": {"url": "https://example.org/t", "size": "3 KB"}, "journal": {"title": "某刊", "volume": 3, "publisher": "某社"}});
    let record = records_of(object.to_string()).remove(0);
    assert_eq!(record["thumbnail"][0]["value"], "https://example.org/t");
    assert_eq!(record["journal"], json!({"value": "某刊", "journalVolume": "3"}));
    assert_eq!(record["local"], json!({"journal.publisher": "某社", "thumbnail.size": "3 KB"}));
}
