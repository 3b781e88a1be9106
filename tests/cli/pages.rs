//! The pages for people, as HTML. tests/interop walks them in a browser.

use serde_json::Value as Json;

use crate::support::{Repo, Server, rows};

const CATALOGUE: &str = "id,title,creator,issued,institution,schoolOfThought,abstract,language\n\
    1,注解傷寒論,(金)成無己注,1144,甲館,傷寒派,,\n\
    2,傷寒論,(漢)張機撰,1599,甲館,伤寒派,,\n\
    3,醫方集解,(清)汪昂撰,康熙二十一年,乙館,,多引傷寒論之方,\n\
    4,本草綱目,(明)李時珍撰,1596,乙館,,,\n\
    5,ホンゾウの手引き,解縉,江戸時代,,,,jpn\n";

fn encoded(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

fn between<'a>(html: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    html.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// The ids of the records that a page links to.
#[track_caller]
fn listed(server: &Server, path: &str) -> String {
    let page = server.get(path);
    assert_eq!(page.status, 200, "{path}");
    between(&page.body, "href=\"/records/", "\"").join(" ")
}

fn served(content: &str) -> (Repo, Server) {
    let repo = Repo::new();
    repo.import(content);
    let server = repo.serve();
    (repo, server)
}

#[test]
fn search_crosses_scripts_and_puts_titles_first() {
    let (_repo, server) = served(CATALOGUE);
    for (query, ids) in [
        ("伤寒论", "2 1 3"),
        ("傷寒論", "2 1 3"),
        ("本草", "4"),
        ("纲", "4"),
        ("bencao", "4"),
        ("ben cao", "4"),
        ("Běncǎo gāngmù", "4"),
        ("li shizhen", "4"),
        ("李时珍 本草", "4"),
        ("本草，李时珍", "4"),
        ("ben3 cao3", "4"),
        ("1682", "3"),
        ("xiejin", "5"),
        ("ほんぞう", "5"),
        ("ﾎﾝｿﾞｳ", "5"),
        ("草本", ""),
    ] {
        assert_eq!(listed(&server, &format!("/search?q={}", encoded(query))), ids, "{query}");
    }
}

#[test]
fn any_text_is_just_a_query() {
    let (_repo, server) = served(CATALOGUE);
    for query in
        ["\"", "a OR", "NEAR(a b)", "title:x*", "' --", "a\0", "^-", "¦", &"an".repeat(3000)]
    {
        assert_eq!(listed(&server, &format!("/search?q={}&page=-1", encoded(query))), "");
    }
    assert_eq!(listed(&server, &format!("/search?q={}", encoded("\"本草\"*"))), "4");
    assert_eq!(listed(&server, "/search?q=%FF%FE&century=99999999999&from=x&set=%00"), "");
}

#[test]
fn filters_narrow_and_carry_their_counts() {
    let (_repo, server) = served(CATALOGUE);
    for (filters, ids) in [
        ("set=dynasty:ming", "4"),
        ("from=1590&to=1690", "2 3 4 5"),
        ("century=17", ""),
        ("century=15&q=shanghan", "2"),
        ("set=dynasty:ming&set=dynasty:qing", ""),
        ("set=nothing", ""),
    ] {
        assert_eq!(listed(&server, &format!("/search?{filters}")), ids, "{filters}");
    }
    let page = server.get("/search?q=shanghan").body;
    let filter =
        between(&page, "<li><a href=\"?", "</li>").into_iter().find(|item| item.contains("傷寒派"));
    let (link, rest) = filter.unwrap().split_once('"').unwrap();
    assert!(rest.ends_with("<span class=\"count\">2</span>"), "{rest}");
    assert_eq!(listed(&server, &format!("/search?{}", link.replace("&amp;", "&"))), "2 1");
}

#[test]
fn results_come_twenty_to_a_page_and_follow_a_write() {
    let (repo, server) = served(&rows(0..22));
    assert_eq!(listed(&server, "/search?q=book&page=2"), "20 21");
    assert!(server.get("/").body.contains("22 records"));
    repo.run("delete 20").exits(0);
    assert_eq!(listed(&server, "/search?q=book&page=9"), "21");
    assert!(server.get("/").body.contains("21 records"));
}

#[test]
fn a_record_page_has_years_marks_links_and_linked_data() {
    let (_repo, server) = served(
        "id,title,creator,issued,isPartOf\n1,醫方集解,(清)汪昂撰,康熙二十一年,医学丛书\n2,醫學叢書,,,",
    );
    let page = server.get("/records/1").body;
    for html in [
        "<span lang=\"zh-Hant\">康熙二十一年</span> <span class=\"years\">1682</span>",
        ">yi fang ji jie</span> <span class=\"tag derived\"",
        "<a href=\"/records/2\"><span lang=\"zh-Hant\">医学丛书",
        "metadataPrefix=tcm&amp;identifier=oai%3Ax.org%3A1",
    ] {
        assert!(page.contains(html), "no {html} in:\n{page}");
    }
    let data: Json = serde_json::from_str(between(&page, "ld+json\">", "</script>")[0]).unwrap();
    assert_eq!(
        [&data["name"], &data["author"][0]["name"], &data["datePublished"], &data["url"]],
        ["醫方集解", "汪昂", "1682", "https://library.example.org/records/1"]
    );
}

#[test]
fn record_text_stays_text_on_every_page() {
    let text = "\"'></script><script>x</script><!--";
    let record = serde_json::json!({
        "id": text, "title": text, "creator": text, "institution": text, "keyword": text,
        "identifier": ["javascript:x", "https://example.org/\"onclick=\"x"],
    });
    let (_repo, server) = served(&record.to_string());
    let record_page = format!("/records/{}", listed(&server, "/search?q=script"));
    let search = format!("/search?q={0}&set={0}&from={0}", encoded(text));
    let explore = format!("/explore?verb=ListRecords&metadataPrefix=tcm&set={}", encoded(text));
    let list = "/explore?verb=ListRecords&metadataPrefix=tcm";
    for path in ["/", "/search", "/quality", &record_page, &search, &explore, list] {
        let page = server.get(path);
        assert_eq!(page.status, 200, "{path}");
        assert!(page.header("content-security-policy").starts_with("default-src 'none';"));
        for markup in ["<script>", "<!--", "href=\"javascript", "\"onclick"] {
            assert!(!page.body.replace("\\\"", "").contains(markup), "{markup} in {path}");
        }
    }
    let page = server.get(&record_page).body;
    let data: Json = serde_json::from_str(between(&page, "ld+json\">", "</script>")[0]).unwrap();
    assert_eq!(data["name"], text);
}

#[test]
fn what_is_withheld_or_local_cannot_be_found() {
    let repo = Repo::new();
    repo.import("id,title,institution,obtainWay,issued,shelf mark of old\n1,A,Secretvault,Secretprice,康熙壬寅,Secretlocal");
    let server = repo.serve();
    assert_eq!(listed(&server, "/search?q=secretprice"), "1");
    assert!(server.get("/").body.contains("Secretvault"));
    let finding = between(&server.get("/quality").body, "href=\"", "\"")
        .into_iter()
        .find(|link| link.contains("date.publicationDate"))
        .unwrap()
        .to_owned();
    assert_eq!(listed(&server, &finding), "1");

    let server = repo.set("withhold = ['obtainWay', 'storageLocation', 'date']").serve();
    for word in ["secretprice", "secretvault", "secretlocal", &encoded("康熙")] {
        assert_eq!(listed(&server, &format!("/search?q={word}")), "");
    }
    assert_eq!(server.get(&finding).status, 404);
    let lists =
        ["ListSets", "ListRecords&metadataPrefix=tcm"].map(|verb| format!("/explore?verb={verb}"));
    for path in ["/", "/search", "/records/1", "/quality", &lists[0], &lists[1]] {
        let page = server.get(path).body.to_lowercase();
        assert!(
            ["secret", "康熙", "date.publicationDate"].iter().all(|text| !page.contains(text)),
            "{path}"
        );
    }
}

#[test]
fn the_language_follows_the_browser_until_it_is_switched() {
    let (_repo, server) = served(CATALOGUE);
    for (path, headers, language) in [
        ("/", &[][..], "en"),
        ("/", &[("accept-language", "fr, zh-TW;q=0.8, en;q=0.5")], "zh-Hans"),
        ("/?lang=en", &[("accept-language", "zh")], "en"),
        ("/missing", &[("accept-language", "en"), ("cookie", "a=b; lang=zh-Hans")], "zh-Hans"),
    ] {
        let page = server.request("GET", path, headers, "").body;
        assert_eq!(between(&page, "<html lang=\"", "\""), [language], "{headers:?}");
    }
    assert!(server.get("/?lang=zh").header("set-cookie").starts_with("lang=zh-Hans;"));
}

#[test]
fn crawlers_find_the_live_records() {
    let (repo, server) = served(&rows(0..3));
    repo.run("delete 1").exits(0);
    let site = "https://library.example.org/";
    assert!(server.get("/robots.txt").body.ends_with(&format!("Sitemap: {site}sitemap.xml\n")));
    let addresses = ["", "records/0", "records/2"].map(|path| format!("{site}{path}"));
    assert_eq!(server.get("/sitemap.xml").texts("loc"), addresses);
    let statuses =
        ["/records/1", "/records/7", "/sitemap.xml?part=1"].map(|path| server.get(path).status);
    assert_eq!(statuses, [410, 404, 404]);
}

#[test]
fn quality_leads_to_its_records_and_can_be_turned_off() {
    let (repo, server) = served(CATALOGUE);
    assert_eq!(listed(&server, "/quality?records=tcm%2Fdc%3Arights"), "1 2 3 4 5");
    assert_eq!(
        listed(&server, "/quality?records=tcm%2Fdescription%2Fmissing-mandatory"),
        "1 2 4 5"
    );
    assert!(server.get("/quality").body.contains("title=\"4 records\">80%"));
    let server = repo.set("quality = false").serve();
    assert_eq!(server.get("/quality").status, 404);
    assert!(!server.get("/").body.contains("/quality"));
}

#[test]
fn an_empty_repository_has_every_page() {
    let repo = Repo::new();
    let server = repo.serve();
    for path in ["/", "/search?q=a", "/quality", "/explore?verb=ListSets", "/sitemap.xml"] {
        assert_eq!(listed(&server, path), "");
    }
}

#[test]
fn a_search_lists_no_more_than_a_reader_can_use_and_misses_no_title_or_filter() {
    let repo = Repo::new();
    let rows: String = (0..10_020).map(|id| format!("{id},Book,herbs,\n")).collect();
    repo.set("formats = ['oai_dc']").set("works = false");
    repo.import(format!("id,title,keyword,set\n{rows}late,Herbs,,\nlast,Other,herbs,rare\n"));
    let server = repo.serve();
    let page = server.get("/search?q=herbs").body;
    assert!(page.contains("More than 10,000 records") && page.contains("set=rare"), "{page}");
    assert!(page.find("/records/late").unwrap() < page.find("/records/0").unwrap());
    let narrowed = server.get("/search?q=herbs&set=rare").body;
    assert!(
        narrowed.contains("<strong>1 record<") && narrowed.contains("/records/last"),
        "{narrowed}"
    );
    assert!(server.get("/search").body.contains("<strong>10,022 records<"));
}
