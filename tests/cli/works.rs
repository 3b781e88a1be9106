//! Copies are brought together into works, and listed works give their class.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use crate::support::{Repo, code_blocks};

const HEADER: &str = "id,书名,责任者,又名,版本,馆藏单位,索书号,丛书\n";

fn library(rows: &str) -> Repo {
    let repo = Repo::new();
    repo.import(format!("{HEADER}{rows}"));
    repo
}

/// By their records, with spaces between those.
fn works(repo: &Repo) -> BTreeMap<String, Json> {
    let lines = repo.run("works --json").exits(0).stdout;
    let keyed = |work: Json| {
        let ids: Vec<_> =
            work["records"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).collect();
        (ids.join(" "), work)
    };
    lines.lines().map(|line| keyed(serde_json::from_str(line).unwrap())).collect()
}

fn groups(repo: &Repo) -> Vec<String> {
    works(repo).into_keys().collect()
}

fn id_of(repo: &Repo, records: &str) -> String {
    works(repo)[records]["id"].as_str().unwrap().into()
}

#[test]
fn copies_are_joined_and_other_works_are_not() {
    // Records whose ids begin alike are of one work.
    let rows = [
        "a1,新刊補註銅人腧穴鍼灸圖經五卷,(宋)王惟一撰",
        "a2,铜人针灸经,",
        "b1,傷寒論十卷,(漢)張機撰 (晉)王叔和編",
        "b2,伤寒论,张仲景",
        "c1,傷寒論集注,(漢)張機撰 (清)張志聰注",
        "c2,傷寒論,(漢)張仲景撰 (清)張隱庵集註",
        "d1,傷寒論集注,(漢)張機撰 (清)徐赤注",
        "e1,本草綱目五十二卷附圖二卷,(明)李時珍撰",
        "e2,重訂本草綱目,(清)張紹棠校",
        "f1,本草綱目拾遺,(清)趙學敏撰",
        "g1,本草綱目摘要,(明)李時珍撰",
        "h1,繪圖杏苑春曉四卷,(清)王甲撰",
        "h2,杏苑春晓,王甲著",
        "h3,杏苑春曉,",
        "i1,杏苑春曉續編,(清)王甲撰",
        "j1,橘井餘香,(清)李乙撰",
        "k1,橘井餘香,(清)趙丙撰",
        "l1,橘井餘香,",
        "m1,醫案,",
        "n1,醫案,",
        "o1,食物本草,",
        "p1,食物本草,(明)盧和撰",
        "q1,青囊拾遺一名壺天秘笈,(清)孫丁撰",
        "q2,壺天秘笈,(清)孫丁撰",
        "r1,徐靈胎先生醫學源流論,(清)徐靈胎撰",
        "r2,醫學源流論二卷,(清)徐大椿撰",
        "s1,傷寒論(節本),(漢)張機撰",
        "t1,傷寒論,(漢)張機撰 (清)某山人注",
        "u1,黃帝內經素問九卷,(清)張志聰集注",
        "u2,素問集注,張志聰",
        "v1,黃帝內經素問,(唐)王冰注",
        "w1,喉科秘書,王氏撰",
        "x1,喉科秘書,王氏撰",
        "y1,青囊拾遺,錢氏撰",
        "A1,張氏醫通十六卷,(清)張璐撰",
        "A2,醫通,張路玉",
        "B1,醫通,(明)韓懋撰",
        "C1,沈氏尊生書五種七十二卷,(清)沈金鰲撰",
        "C2,沈氏尊生书,沈金鳌",
        "D1,陳修園醫書十六種,(清)陳念祖撰",
        "E1,陳修園醫書四十八種,(清)陳念祖撰",
        "F1,王氏醫案,(清)王士雄撰",
        "G1,王氏醫案,(清)王大海撰",
        "H1,傷寒論聞書,",
        "I1,傷寒論聞書,",
        "J1,御纂醫宗金鑑,乾隆敕撰",
        "J2,醫宗金鑑,(清)吳謙等纂",
        "O1,橘井窗話,(清)喻己撰",
        "O2,橘井窓話,(清)喩己撰",
        "K1,杏苑のしおり,山田太郎著",
        "L1,増補杏苑のしおり,山田太郎著",
        "L2,新刻増補杏苑のしおり,山田太郎著",
        "M1,橘井方彙,(清)周戊撰,橘井方彙凾",
        "N1,橘井方續篇,(清)周戊撰,橘井方彙",
    ];
    let mut expected = BTreeMap::<_, Vec<_>>::new();
    rows.iter().for_each(|row| expected.entry(&row[..1]).or_default().push(&row[..2]));
    let expected: Vec<_> = expected.values().map(|ids| ids.join(" ")).collect();
    assert_eq!(groups(&library(&rows.join("\n"))), expected);
}

#[test]
fn the_works_after_any_writes_are_those_of_one_import() {
    let titles = ["杏苑春曉", "杏苑春曉集", "橘井春曉", "本草綱目", "醫案", ""];
    let authors = ["王甲撰", "李乙撰", "王甲撰 李乙撰", "李時珍撰", "", ""];
    let (mut random, repo, mut rows) =
        (fastrand::Rng::with_seed(17948), Repo::new(), BTreeMap::new());
    for _ in 0..12 {
        for _ in 0..4 {
            let (id, title) = (random.u8(..14), titles[random.usize(..5)]);
            rows.insert(
                id,
                format!(
                    "{id},{title},{},{}\n",
                    authors[random.usize(..6)],
                    titles[random.usize(..6)]
                ),
            );
        }
        rows.remove(&random.u8(..14));
        let all: String = rows.values().rev().map(String::as_str).collect();
        repo.write("in", format!("{HEADER}{all}")).run("import in --sync --force").exits(0);
        assert_eq!(
            groups(&repo),
            groups(&library(&rows.values().map(String::as_str).collect::<String>())),
            "{all}"
        );
    }
    repo.run("verify").exits(0);
}

#[test]
fn a_title_that_becomes_crowded_joins_less_and_then_as_before() {
    let repo = library("a,杏苑春曉,王甲撰\nb,杏苑春曉,李乙撰 王甲撰\nc,杏苑春曉四卷,王甲撰");
    let crowd: String = (0..140).map(|n| format!("n{n},杏苑春曉,Author{n}\n")).collect();
    repo.write("crowd", format!("{HEADER}{crowd}")).run("import crowd").exits(0);
    assert_eq!(groups(&repo)[..3], ["a c", "b", "n0"]);
    repo.run("undo").exits(0);
    assert_eq!(groups(&repo), ["a b c"]);
    repo.run("verify").exits(0);
}

#[test]
fn a_work_keeps_its_id_as_copies_come_and_go() {
    let repo = library("a,杏苑春曉,王甲撰");
    let id = id_of(&repo, "a");
    repo.write("more", format!("{HEADER}b,橘井春曉,王甲撰,杏苑春曉")).run("import more").exits(0);
    assert_eq!(id_of(&repo, "a b"), id);
    repo.run("delete a").exits(0);
    repo.run("edit b creator=王甲乙").exits(0);
    assert_eq!(id_of(&repo, "b"), id);
}

#[test]
fn a_persons_word_is_kept_logged_and_undone() {
    let rows = "a,本草綱目,李時珍撰\nb,本草綱目,李時珍撰\nc,綱目殘葉,\nd,綱目殘葉,\ne,杏苑春曉,\nf,杏苑春曉,";
    let repo = library(rows);
    let before = works(&repo);
    repo.run("works join c a").exits(0).says(&id_of(&repo, "a b c d"));
    repo.run("works split b").exits(0);
    repo.run("works split f").exits(0);
    repo.import(format!("{HEADER}{rows},,刻本\ng,綱目殘葉,"));
    assert_eq!(groups(&repo), ["a c d g", "b", "e", "f"]);
    let server = repo.serve();
    assert_eq!(server.ids("&set=zongmu:6").len(), 3);
    repo.run(&format!("works join {} f", id_of(&repo, "b"))).exits(0);
    assert_eq!(groups(&repo), ["a c d g", "b f", "e"]);
    repo.run("works split b").exits(0);
    assert_eq!(groups(&repo), ["a b c d g", "e", "f"]);
    repo.run("log").says("join 本草纲目").says("keep apart b");
    (0..6).for_each(|_| _ = repo.run("undo").exits(0));
    assert_eq!(works(&repo), before);
    repo.run("works split b").exits(0);
    repo.run("edit b --revert").exits(0);
    assert_eq!(works(&repo), before);
    repo.run("works join a nothing").exits(2).tells("\"nothing\"");
    repo.run("hide e").exits(0);
    repo.run("works split e").exits(2).tells("hidden");
    repo.run("verify").exits(0);
}

#[test]
fn a_listed_work_gives_its_class_unless_the_settings_say_otherwise() {
    let repo = library("a,本草備要,汪昂撰\nb,杏苑本草,某杏林撰");
    let subjects = |id| repo.serve().record(id, "oai_dc").texts("dc:subject");
    assert_eq!((subjects("a"), subjects("b")), (vec!["本草--综合本草".to_owned()], vec![]));
    assert!(repo.serve().record("a", "tcm").body.contains(r#"scheme="zongmu" derived="true""#));
    assert!(!repo.run("export").stdout.contains("zongmu"));
    repo.set(r#"listed_works = [{ title = "杏苑本草", authors = ["王甲"], class = "本草" }]"#);
    repo.set(r#"physicians = [["王甲", "某杏林"]]"#);
    assert_eq!(repo.serve().ids("&set=zongmu:6").len(), 2);
    repo.set("classes = false");
    assert!(subjects("a").is_empty() && works(&repo)["a"]["class"].is_null());
    assert!(!repo.serve().oai("verb=ListSets").body.contains("zongmu"));
    repo.set(r#"listed_works = [{ title = "杏苑本草", class = "花草" }]"#)
        .run("works")
        .exits(2)
        .tells("花草");
}

#[test]
fn a_union_catalogue_has_a_harvested_class_once() {
    let server = library("a,本草備要,汪昂撰");
    let server = server.serve();
    for prefix in ["oai_dc", "tcm"] {
        let union = Repo::new();
        union.run(&format!("harvest {} --source a --prefix {prefix}", server.url())).exits(0);
        let page = union.serve().oai("verb=ListRecords&metadataPrefix=oai_dc&set=zongmu:6:2");
        assert_eq!(page.texts("dc:subject"), ["本草--综合本草"], "{prefix}");
    }
}

const HOLDINGS: &str = "a,醫學源流論二卷,(清)徐大椿撰,,清光緒十九年鉛印本,乙館,R2,徐氏醫書六種
b,医学源流论,徐大椿,,清乾隆二十二年刻本,甲館,R1,
c,醫學源流論,徐大椿,,抄本,密館,R3,密藏叢鈔
d,徐氏醫書六種,徐大椿
e,密藏叢鈔,
f,<b>杏苑</b>春曉,";

#[test]
fn the_pages_show_a_work_with_its_editions_and_find_it_by_any_name() {
    let repo = library(HOLDINGS);
    let (server, work, collection) = (repo.serve(), id_of(&repo, "a b c"), id_of(&repo, "d"));
    let page = server.get(&format!("/works/{work}")).body;
    let places = ["1757", "甲館", "R1", "1893", "乙館", "密館", &collection]
        .map(|text| page.find(text).unwrap());
    assert!(places.is_sorted(), "{page}");
    for path in [
        "/records/a",
        "/records/d",
        &format!("/works/{collection}"),
        "/works?class=10",
        "/works?class=10.2",
    ] {
        assert!(server.get(path).body.contains(&work), "{path}");
    }
    assert!(server.get("/works").body.contains("class=10.2"));
    assert!(server.get("/works?class=none").body.contains("&lt;b&gt;杏苑"));
    for query in ["源流論", "徐靈胎", "徐洄溪 源流"] {
        let query: String = url::form_urlencoded::byte_serialize(query.as_bytes()).collect();
        let found = server.get(&format!("/search?q={query}")).body;
        assert!(found.matches(&work).count() == 1 && found.contains("3 copies"), "{query}");
    }
    for path in ["/works/w0", "/works/w000000000000001", "/works?class=13"] {
        assert_eq!(server.get(path).status, 404, "{path}");
    }
}

#[test]
fn what_is_hidden_or_withheld_shows_on_no_page_of_a_work() {
    let repo = library(HOLDINGS);
    let work = id_of(&repo, "a b c");
    repo.run("hide c").exits(0);
    repo.set(r#"withhold = ["creator", "storageLocation", "subject", "series"]"#);
    let server = repo.serve();
    assert!(server.get(&format!("/works/{work}")).body.contains("2 copies"));
    repo.write("more", format!("{HEADER}g,橘井餘香,李乙撰\nh,橘井餘香,趙丙撰"))
        .run("import more")
        .exits(0);
    assert!(groups(&repo).contains(&"g".into()));
    let collection = format!("/works/{}", id_of(&repo, "d"));
    for path in [
        &format!("/works/{work}"),
        "/works",
        "/works?class=none",
        "/search",
        "/records/e",
        &collection,
    ] {
        let page = server.get(path).body;
        for secret in ["密館", "甲館", "R1", "徐大椿", "3 copies", "医话", "Contains"] {
            assert!(!page.contains(secret), "{path} has {secret}");
        }
    }
    assert!(!server.get("/search?q=%E5%BE%90%E5%A4%A7%E6%A4%BF").body.contains(&work));
    repo.set("works = false").run("works").exits(2).tells("works = false");
    assert_eq!(repo.serve().get("/works").status, 404);
}

#[test]
fn the_manuals_additions_to_the_list_work() {
    let repo = library("a,拾葉編,某杏林撰");
    repo.write(
        "tcm-oai.toml",
        repo.read("tcm-oai.toml") + &code_blocks("docs/works.md", "toml").concat(),
    );
    repo.run("works").exits(0).says("杏林拾葉  [医案医话医论--医案]");
}

#[test]
fn a_collection_that_lists_its_parts_links_to_them_and_back() {
    let repo = Repo::new();
    repo.import("id,书名,子目\na,杏苑叢書,橘井餘香二卷;青囊拾遺\nb,橘井餘香,\nc,青囊拾遺,");
    let (server, [collection, part, other]) =
        (repo.serve(), ["a", "b", "c"].map(|id| id_of(&repo, id)));
    let page = server.get(&format!("/works/{collection}")).body;
    assert!(page.contains(&part) && page.contains(&other));
    assert!(server.get("/records/b").body.contains(&collection));
}
