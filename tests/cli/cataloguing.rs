//! From what cataloguers write to structured records.

use serde_json::json;

use crate::support::{Repo, records_of};

#[test]
fn columns_are_known_in_any_spelling() {
    let expected = [
        ("題 名", "title"),
        ("タイトル", "title"),
        ("dc.title[en]", "title"),
        ("书名/Title", "title"),
        ("AUTHOR", "creator"),
        ("作者2", "creator"),
        ("misc.責任者", "creator"),
        ("出版發行項", "date.publicationDate"),
        ("版本（带补配）", "format.edition"),
        ("开本（单位：cm)", "format.size"),
        ("Call_Number", "storageLocation.collectionNumber"),
        ("請求記号", "storageLocation.collectionNumber"),
        ("name", "local"),
        ("编号", "local"),
        ("唯一编号", "id"),
        ("价格", "local"),
    ];
    let repo = Repo::new();
    let report = repo
        .write("in", expected.map(|(name, _)| name).join(","))
        .run("import in --json")
        .exits(0)
        .json();
    let found: Vec<_> = report["files"][0]["columns"]
        .as_array()
        .unwrap()
        .iter()
        .map(|column| (column["column"].as_str().unwrap(), column["to"].as_str().unwrap()))
        .collect();
    assert_eq!(found, expected);
}

#[test]
fn a_row_becomes_a_structured_record() {
    let repo = Repo::new();
    let csv = "id,书名,作者,责任者,朝代,版本,语种,关键词,关键词,出版者,提要,ISBN\n\
        1,金匱要略,張機,(漢)張機撰 (晉)王叔和編,汉代,明萬曆二十四年金陵刻本,中文,金匱、雜病,雜病,不详,<p>a&lt;b</p>,978-0-306-40615-8";
    repo.import(csv).tells("HTML in \"提要\"").tells("check digit");
    assert_eq!(
        repo.records()[0],
        json!({
            "id": "1", "profile": "tcm",
            "title": {"value": "金匱要略", "phoneticTitle": {"value": "jin gui yao lüe", "derived": true}},
            "creator": [
                {"value": "張機", "responsibility": ["撰"], "dynasty": "漢", "statement": "(漢)張機撰 (晉)王叔和編"},
                {"value": "王叔和", "responsibility": ["編"], "dynasty": "晉"},
            ],
            "format": [{"edition": {"value": "明萬曆二十四年金陵刻本", "start": "1596", "end": "1596"}}],
            "identifier": {"value": "978-0-306-40615-8", "scheme": "ISBN"},
            "description": {"abstract": "a<b"},
            "date": [{"publicationDate": {"value": "明萬曆二十四年", "start": "1596", "end": "1596", "derived": true}}],
            "subject": [{"keyword": ["金匱", "雜病"]}],
            "language": [{"value": "中文"}, {"value": "zho", "derived": true}],
        })
    );
}

#[test]
fn a_column_gives_no_commentator_the_dynasty_or_the_reading_of_the_author() {
    let records = records_of(
        "title,朝代,作者,著者よみ\nA,汉,张某著，成某注,\nB,清,孙某、冯某辑,\nC,,黃某甲; 黃某乙,황모갑; 황모을",
    );
    let parts = |index: usize, part: &str| {
        json!([0, 1].map(|agent| &records[index]["creator"][agent][part]))
    };
    assert_eq!(parts(0, "dynasty"), json!(["汉", null]));
    assert_eq!(parts(1, "dynasty"), json!(["清", "清"]));
    assert_eq!(parts(2, "phoneticName"), json!(["황모갑", "황모을"]));
}

#[test]
fn a_name_beside_a_misspelt_reading_of_it_is_a_finding() {
    let findings = |names: &str| Repo::new().import(format!("title,author\nT,{names}")).stderr;
    assert!(findings("朱鎮|~|Zhu Zheng").contains("may be one person"));
    assert!(findings("\"Hŏ, Chun|~|許浚\"").contains("may be one person"));
    assert!(!findings("朱鎮|~|Li Ming").contains("may be one person"));
}

#[test]
fn the_lines_of_a_shelf_label_are_one_call_number() {
    let records = records_of("title,請求記号\nA,490.9||C53||2\nB,子1203||善0456");
    assert_eq!(records[0]["storageLocation"], json!([{"collectionNumber": "490.9||C53||2"}]));
    assert_eq!(records[1]["storageLocation"].to_string().matches("collectionNumber").count(), 2);
}

#[test]
fn an_unknown_place_or_publisher_is_none() {
    let repo = Repo::new();
    repo.import("title\t出版地\t出版者\t出版项\nA\t[刊地未詳]\to.V.\t\nA\t[書写地不明]\t\t\nB\t\t\t[S.l. : s.n.], 1917");
    let page = repo.serve().oai("verb=ListRecords&metadataPrefix=tcm");
    assert!(page.texts("publisher").is_empty() && page.texts("placeOfPublication").is_empty());
    assert_eq!(page.texts("publicationDate"), ["[S.l. : s.n.], 1917"]);
    assert_eq!(repo.records().len(), 3);
    assert!(repo.run("export").stdout.contains("[刊地未詳]"));
    assert!(!repo.run("convert in --to mods").exits(0).stdout.contains("[刊地未詳]"));
}

#[test]
fn records_whose_labels_were_stored_in_pieces_keep_their_ids() {
    let repo = Repo::new();
    let csv =
        "書名,著者,請求記号\n素問識,多紀元簡著,490.9||C53||1\n素問識,多紀元簡著,490.9||C53||2";
    let ids = || repo.records().iter().map(|record| record["id"].clone()).collect::<Vec<_>>();
    repo.write("in", csv.replace("||", "@@@")).run("import in").exits(0);
    let before = ids();
    repo.write("in", csv).run("import in").exits(0);
    assert_eq!(ids(), before);
}

#[test]
fn markup_outside_a_note_stays_and_is_a_finding() {
    let repo = Repo::new();
    let csv =
        "id,title,author\n1,<em>本草</em>备要,\n2,T,{{Creator:Cheng Wuji}}\n3,<傷寒論> & a<b,";
    let report = repo.write("in", csv).run("import in --json").json();
    let findings = report["findings"].as_array().unwrap().iter();
    let ids: Vec<_> =
        findings.filter(|found| found["kind"] == "markup").map(|found| &found["id"]).collect();
    assert_eq!(ids, ["1", "2"]);
    assert_eq!(repo.records()[0]["title"]["value"], "<em>本草</em>备要");
}

#[test]
fn a_title_that_has_its_pinyin_does_not_get_it_twice() {
    let record = &records_of("title,language\nBen cao gang mu 本草綱目,chi")[0];
    assert_eq!(record["title"], json!({"value": "本草綱目", "phoneticTitle": "Ben cao gang mu"}));
    // The title of an export is not taken apart.
    let record = &records_of("profile,title,language\ntcm,Ben cao gang mu 本草綱目,chi")[0];
    assert_eq!(record["title"]["phoneticTitle"]["value"], "ben cao gang mu");
}

#[test]
fn repeated_columns_keep_their_pairs() {
    let record = &records_of(
        "title,作者,朝代,作者,朝代,馆藏单位,索书号,馆藏单位,索书号\nT,甲某,,乙某,清,,1,B,2",
    )[0];
    assert_eq!(record["creator"], json!([{"value": "甲某"}, {"value": "乙某", "dynasty": "清"}]));
    assert_eq!(
        record["storageLocation"],
        json!([{"collectionNumber": "1"}, {"institution": "B", "collectionNumber": "2"}])
    );
}

#[test]
fn doubtful_dates_are_findings_unless_the_record_settles_them() {
    let repo = Repo::new();
    repo.import("id,title,author,language,date\n1,T,,,正德三年\n2,T,(明)某甲撰,,正德三年\n3,T,,日本語,正德三年\n4,T,,,光緒二年（1867）\n5,T,,,文政14年")
        .tells("1508 (明正德) or 1713 (日本正徳)")
        .tells("says 1867, which is kept, but its reign date is 1876")
        .tells("would be 1831, but 文政 ended in 1830");
    let years: Vec<_> =
        repo.records().iter().map(|record| record["date"][0]["start"].clone()).collect();
    assert_eq!(json!(years), json!([null, "1508", "1713", "1867", "1831"]));
}

#[test]
fn a_date_that_the_edition_contradicts_is_a_finding() {
    for (header, cells, is_told) in [
        ("年代", "明,清光緒十年刻本", true),
        ("year", "1875,清乾隆十年刻本", true),
        ("年代", "清,清光緒十年刻本", false),
        ("成书年代", "明,清光緒十年刻本", false),
        ("出版年", "1982,據清光緒十年刻本影印", false),
        ("出版年", "2003,1985年第1版", false),
    ] {
        let told = Repo::new().import(format!("title,{header},版本\nT,{cells}")).stderr;
        assert_eq!(told.contains("but the edition says"), is_told, "{cells}: {told}");
    }
}

#[test]
fn only_chinese_titles_get_pinyin() {
    let rows = [
        "醫心方,,,",
        "醫心方,,,jpn",
        "醫心方,(日本)丹波康賴撰,,",
        "医学の話,,,",
        "薬徴,,,",
        "類聚方,,宝暦12,",
        "傷寒論,(漢)張機撰,宝暦12,",
    ];
    let records = records_of(format!(
        "id,title,author,date,language\n{}",
        rows.iter().enumerate().map(|(id, row)| format!("{id},{row}\n")).collect::<String>()
    ));
    let pinyin: Vec<_> =
        records.iter().map(|record| &record["title"]["phoneticTitle"]["value"]).collect();
    assert_eq!(
        json!(pinyin),
        json!(["yi xin fang", null, null, null, null, null, "shang han lun"])
    );
}

#[test]
fn the_names_of_one_dynasty_are_one_set() {
    let repo = Repo::new();
    repo.import("id,title,dynasty\n1,T,明\n2,T,明代\n3,T,明朝\n4,T,Ming\n5,T,晉\n6,T,金\n7,T,北宋");
    let server = repo.serve();
    assert_eq!(server.ids("set=dynasty:ming"), ["1", "2", "3", "4"]);
    assert_eq!(server.ids("set=dynasty:song"), ["7"]);
    assert_eq!(
        server.oai("verb=ListSets").texts("setName"),
        [
            "朝代 Dynasty",
            "金 Jin (1115-1234)",
            "晉 Jin (265-420)",
            "明 Ming",
            "宋 Song",
            "北宋 Northern Song"
        ]
    );
}

#[test]
fn a_written_map_can_be_edited_and_used() {
    let repo = Repo::new();
    repo.write("in", "d.t,四部分类,\"a\"\"b\"\n本草,子部,x")
        .run("import in --write-map map.toml")
        .exits(2)
        .tells("no column holds the title");
    repo.run("import in --write-map map.toml").exits(2).tells("exists already");
    repo.write(
        "map.toml",
        repo.read("map.toml")
            .replace("\"d.t\" = \"local\"", "\"d.t\" = \"title\"")
            .replace("# type", "type"),
    );
    repo.run("import in --map map.toml").exits(0);
    let record = &repo.records()[0];
    assert_eq!(
        record["subject"],
        json!([{"categorizingWord": [{"value": "子部", "scheme": "siku"}]}])
    );
    assert_eq!((&record["type"]["value"], &record["local"]["a\"b"]), (&json!("古籍"), &json!("x")));
}

#[test]
fn findings_are_summarised() {
    let report = Repo::new()
        .import(crate::support::rows(0..500))
        .tells("500 × type (类型) is mandatory")
        .tells("row 2; row 3; row 4; ...");
    assert!(report.stderr.lines().count() < 20);
}

#[test]
fn other_forms_of_a_title_and_a_name_go_beside_them() {
    let record = &records_of(
        "Title (Pinyin),Title (English),Title (Chinese),Author (Pinyin),Author (Chinese)\nNan jing,Difficulties,難經,Qin Yueren,秦越人",
    )[0];
    assert_eq!(
        record["title"],
        json!({"value": "難經", "translatedTitle": ["Difficulties"], "phoneticTitle": "Nan jing"})
    );
    assert_eq!(record["creator"], json!([{"value": "秦越人", "phoneticName": "Qin Yueren"}]));
    let record = &records_of(
        r#"{"title": {"ja": "医の話", "en": "Talk"}, "holdings": [{"library": "L", "callNumber": "1"}]}"#,
    )[0];
    assert_eq!(
        record["title"],
        json!({"value": "医の話", "lang": "ja", "otherTitle": [{"value": "Talk", "lang": "en"}]})
    );
    assert_eq!(record["storageLocation"], json!([{"institution": "L", "collectionNumber": "1"}]));
}

#[test]
fn a_header_in_two_tiers_dittos_and_a_total() {
    let records = records_of(
        "id,书名,责任者,,出版,\n,,姓名,朝代,地点,年份\n1,A,王某,清,上海,1900\n2,B,同上,,同上,\n合计,2种",
    );
    assert_eq!(records.len(), 2);
    assert_eq!(records[0]["creator"], json!([{"value": "王某", "dynasty": "清"}]));
    assert_eq!(
        [&records[1]["creator"][0]["value"], &records[1]["placeOfPublication"]["value"]],
        ["王某", "上海"]
    );
}

#[test]
fn an_imprint_gives_place_publisher_and_date() {
    let record = &records_of("title\t出版发行项\nT\t上海 : 某某出版社, 1984.5")[0];
    let found = [
        &record["placeOfPublication"]["value"],
        &record["publisher"]["value"],
        &record["date"][0]["publicationDate"]["start"],
    ];
    assert_eq!(found, ["上海", "某某出版社", "1984-05"]);
}

#[test]
fn a_column_marked_as_internal_stays_local() {
    let csv = "id,正題名,標題,备注(内部),Notes (staff only),日期(入藏),donor.title,入藏方式\n1,T,a,b,c,2019,e,f";
    let record = &records_of(csv)[0];
    assert_eq!(record["local"].as_object().unwrap().len(), 5, "{record}");
    assert!(record["description"].is_null() && record["date"].is_null());
}

#[test]
fn a_dynasty_goes_to_its_own_agent() {
    let agents = |csv: &str| {
        let record = records_of(csv).remove(0);
        json!([record["creator"], record["contributor"]])
    };
    let (wang, lin) = (json!({"value": "王冰"}), json!({"value": "林亿", "dynasty": "宋"}));
    assert_eq!(agents("title,责任者,责任者2,朝代2\nT,王冰,林亿,宋"), json!([[wang, lin], null]));
    assert_eq!(agents("title,著者,朝代,其他责任者,朝代\nT,王冰,,林亿,宋"), json!([[wang], [lin]]));
    assert_eq!(agents("title,朝代,著者,朝代,其他责任者\nT,,王冰,宋,林亿"), json!([[wang], [lin]]));
    let both = agents("title,著者,朝代\nT,王冰、林亿,唐、宋");
    assert_eq!([&both[0][0]["dynasty"], &both[0][1]["dynasty"]], ["唐", "宋"]);
}

#[test]
fn a_romanised_name_beside_its_characters_is_their_reading() {
    for csv in
        ["title,author\nT,Li Shizhen 李時珍", "title,Author,Author (Chinese)\nT,Li Shizhen,李時珍"]
    {
        let creators = records_of(csv).remove(0)["creator"].take();
        assert_eq!([&creators[0]["value"], &creators[0]["phoneticName"]], ["李時珍", "Li Shizhen"]);
        assert!(creators[1].is_null());
    }
}

#[test]
fn a_header_or_a_language_changes_what_a_year_means() {
    let start = |csv: &str| records_of(csv)[0]["date"][0]["publicationDate"]["start"].clone();
    assert_eq!(start("id,title,出版年(民國)\n一、醫經類\n1,一、二期梅毒,100"), "2011");
    assert_eq!(start("title,出版年(唐)\nT,652"), "0652");
    assert_eq!(start("title,出版年(西元)\nT,992"), "0992");
    assert_eq!(start("title,出版年,言語\nT,天和3,漢文"), json!(null));
    Repo::new().import("title,date,date@start,date@end\nT,x,1960,1950").tells("later than its end");
}

#[test]
fn a_withheld_publisher_is_cut_from_the_imprint() {
    let repo = Repo::new();
    repo.set("withhold = 'publisher'").import("id,title,出版发行项\n1,T,\"某社, 1982, 第2版\"");
    let record = repo.serve().record("1", "tcm");
    assert!(!record.body.contains("某社") && record.texts("publicationDate") == ["1982"]);
}

#[test]
fn an_open_span_stays_open_in_every_format() {
    let repo = Repo::new();
    repo.set("formats = ['oai_dc', 'tcm', 'mods', 'marc21']");
    repo.import("id,title,年代\n1,A,1913.2-\n2,B,公元1912-至今\n3,C,—1945\n4,D,民國6-?");
    let server = repo.serve();
    for (id, dublin_core, point, fixed) in [
        ("1", "1913-02/..", "start", "m19139999"),
        ("2", "1912/..", "start", "q1912uuuu"),
        ("3", "../1945", "end", "nuuuuuuuu"),
        ("4", "1917/..", "start", "q1917uuuu"),
    ] {
        assert!(
            server.record(id, "oai_dc").body.contains(&format!("<dc:date>{dublin_core}<")),
            "{id}"
        );
        assert_eq!(server.record(id, "mods").attributes("dateIssued", "point").concat(), point);
        assert!(server.record(id, "marc21").body.contains(fixed), "{id}");
    }
}

#[test]
fn a_name_in_doubt_has_a_finding_and_an_unknown_editor_is_nobody() {
    let repo = Repo::new();
    repo.import("id,title,作者\n1,A,宋洪邁編\n2,B,[編者未詳]")
        .tells("was read as \"洪邁\", which is not certain");
    assert!(repo.records()[1].get("creator").is_none());
}

#[test]
fn one_dynasty_and_role_reach_every_name_of_a_cell() {
    let records =
        crate::support::records_of("题名,作者,朝代,责任方式\n温病的辨证论治,孙星衍、孙冯翼,清,辑");
    assert_eq!(
        (&records[0]["creator"][1]["dynasty"], &records[0]["creator"][1]["responsibility"][0]),
        (&"清".into(), &"辑".into())
    );
    assert!(records[0].to_string().contains("wen bing de bian zheng lun zhi"));
}

#[test]
fn a_files_own_separator_is_no_value() {
    let records =
        crate::support::records_of("title,creator,type\nA,吳崑|~|Wu Kun|~|方廣,books|~|prints");
    let names: Vec<_> = records[0]["creator"]
        .as_array()
        .unwrap()
        .iter()
        .map(|agent| agent["value"].clone())
        .collect();
    assert_eq!(names, ["吳崑", "方廣"]);
    assert!(!records[0]["type"].to_string().contains('~'));
}

#[test]
fn rows_between_two_stray_quotes_are_reported() {
    let repo = Repo::new();
    repo.write("a.json", "id,title,note\n1,\"A,a\n2,B,b\n3,C 12\",c\n4,D,d");
    repo.run("import a.json").exits(0).tells("has 2 more lines");
}

#[test]
fn json_behind_a_comment_is_not_taken_for_a_table() {
    let repo = Repo::new();
    repo.write("a.json", "// books\n[{\n\"title\": {\n\"value\": \"A\"}}]");
    repo.run("import a.json").exits(2).tells("JSON");
}

#[test]
fn an_edition_gives_its_own_year_or_none() {
    let repo = Repo::new();
    let csv = "id,书名,版本\n1,A,一九三O年某书局影印本\n2,B,某书局影印宋刊配明弘治活字本\n3,C,北朝某某拓片選集\n4,D,某社七五年第一版\n";
    repo.import(csv).tells("\"某社七五年第一版\" names no year");
    let years: Vec<_> = repo
        .records()
        .iter()
        .map(|record| record["date"][0]["publicationDate"]["start"].clone())
        .collect();
    assert_eq!(json!(years), json!(["1930", null, null, null]));
}

#[test]
fn a_language_is_supplied_only_where_the_record_leaves_no_doubt() {
    let cases = [
        ("醫貫,(明)趙獻可撰,", Some("zho")),
        ("銀海精微,,清光緒五年", Some("zho")),
        ("伤寒论讲义,李培生,1985", Some("zho")),
        ("薬の話,,", Some("jpn")),
        ("類聚方,,1764", None),
        ("傷寒論輯義,(日本)丹波元簡撰,清光緒十年", None),
        ("醫貫,(明)趙獻可撰,寛文5年", None),
        ("滿漢合璧脈訣,(清)佚名撰,", None),
        ("Ben cao,(明)李時珍撰,", None),
        ("本草綱目,(明)李時珍著 鈴木真海訳,1929", None),
    ];
    let rows = cases.iter().enumerate().map(|(id, (row, _))| format!("{id},{row}\n"));
    let records = records_of(format!("id,书名,著者,年代\n{}", rows.collect::<String>()));
    for (record, (row, code)) in records.iter().zip(cases) {
        let expected = code.map(|code| json!([{"value": code, "derived": true}]));
        assert_eq!(record["language"], json!(expected), "{row}");
    }
}

#[test]
fn a_column_of_bare_dynasties_settles_a_dynasty_that_is_also_a_surname() {
    let records = records_of("书名,作者\nA,陳沈炯撰\nB,明李時珍撰\nC,國朝汪昂撰\nD,漢張機撰\n");
    assert_eq!(records[0]["creator"][0]["value"], "沈炯");
    assert_eq!(records[0]["creator"][0]["dynasty"], "陳");
    let records = records_of("书名,作者\nA,陳沈炯撰\nB,李時珍撰\nC,汪昂撰\nD,張機撰\n");
    assert_eq!(records[0]["creator"][0]["value"], "陳沈炯");
}

#[test]
fn a_heading_and_the_statement_in_the_title_are_one_person() {
    let records = records_of(
        "title,author\n某新書 / 杉田玄白 訳,\"杉田, 玄白, 1733-1817\"\n醫貫 / 趙獻可撰,\"Zhao, Xianke, 1573-1664, author.\"\n",
    );
    for (record, name) in records.iter().zip(["杉田, 玄白", "趙獻可"]) {
        let creators = record["creator"].as_array().unwrap();
        assert_eq!((creators.len(), creators[0]["value"].as_str()), (1, Some(name)), "{record}");
    }
}

#[test]
fn a_japanese_author_settles_an_era_that_china_had_too() {
    let records = records_of("书名,作者,刊年\n養生訓,貝原益軒著,正徳3\n");
    assert_eq!(records[0]["date"][0]["publicationDate"]["start"], "1713");
    assert!(records[0]["title"].get("phoneticTitle").is_none());
}

#[test]
fn a_heading_and_a_stated_author_of_one_surname_may_be_one_person() {
    Repo::new()
        .import("title,author\n類聚方 / 吉益為則 著,\"吉益 東洞, 1702-1773\"\n")
        .tells("\"吉益 東洞\" and \"吉益為則\" are published as two");
}

#[test]
fn of_two_statements_of_one_person_the_fuller_is_published() {
    let records = records_of("题名,著者\n素問/(唐)王冰注;(宋)林億校正,王冰 (唐) 注\n");
    assert_eq!(records[0]["creator"][0]["statement"], "(唐)王冰注;(宋)林億校正");
}

#[test]
fn lists_of_dynasties_and_roles_pair_up_with_a_list_of_names() {
    let records = records_of(
        "书名,著者,朝代,著作方式\nA,张仲景、成无己,汉、金,撰、注\nB,张仲景/成无己,汉/金,撰/注\n",
    );
    for record in records {
        let second = &record["creator"][1];
        assert_eq!((&second["dynasty"], &second["responsibility"]), (&json!("金"), &json!(["注"])));
    }
}

#[test]
fn a_whole_imprint_in_the_publisher_column_is_taken_apart() {
    let records =
        records_of("书名,出版者\nA,北京：某某出版社，1982\nB,\"某書店, 1989.10\"\nC,アニメ2001\n");
    let text = |index: usize, pointer: &str| records[index].pointer(pointer).cloned();
    assert_eq!(text(0, "/publisher/value"), Some(json!("某某出版社")), "{}", records[0]);
    assert_eq!(text(0, "/placeOfPublication/value"), Some(json!("北京")));
    assert_eq!(text(1, "/publisher/value"), Some(json!("某書店")));
    assert_eq!(text(1, "/date/0/publicationDate/start"), Some(json!("1989-10")));
    assert_eq!(text(2, "/publisher/value"), Some(json!("アニメ2001")));
}

#[test]
fn two_headings_in_two_scripts_with_the_same_years_are_one_person() {
    let records =
        records_of("title,author,author\nA,\"Hŏ, Chun, 1546-1615\",\"許浚, 1546-1615\"\n");
    let creators = records[0]["creator"].as_array().unwrap();
    assert_eq!((creators.len(), &creators[0]["value"]), (1, &json!("許浚")));
    assert_eq!(creators[0]["phoneticName"], json!("Hŏ, Chun"));
}

#[test]
fn lists_pair_up_with_the_groups_that_semicolons_make() {
    let record = &records_of("书名,作者,朝代,著作方式\n本草,吴某；孙某、冯某,魏；清,述；辑")[0];
    let parts =
        |agent: usize| ["dynasty", "responsibility"].map(|part| &record["creator"][agent][part]);
    assert_eq!(
        json!([0, 1, 2].map(parts)),
        json!([["魏", ["述"]], ["清", ["辑"]], ["清", ["辑"]]])
    );
}

#[test]
fn a_dynasty_that_may_be_that_of_the_edition_is_a_finding() {
    for (cells, words, is_told) in [
        ("張仲景,清", "the known author of that name is of the", true),
        ("王某,清同治九年", "but is a date", true),
        ("張仲景,東漢", "creator.dynasty \"", false),
        ("喻昌,明", "creator.dynasty \"", false),
    ] {
        let told = Repo::new().import(format!("书名,作者,朝代\n醫書,{cells}")).stderr;
        assert_eq!(told.contains(words), is_told, "{cells}: {told}");
    }
}

#[test]
fn a_bare_count_gets_the_unit_of_its_column() {
    for (header, cell, expected) in [
        ("冊數", "4", json!({"quantity": "4冊"})),
        ("卷数", "3", json!({"capacity": "3卷"})),
        ("函/册", "1/3", json!({"quantity": "1函3册"})),
        ("函册数", "3", json!({"quantity": "3"})),
        ("Pages", "142", json!({"capacity": "142 p."})),
        ("版次", "2", json!({"edition": "第2版"})),
        ("quantity", "4", json!({"quantity": "4"})),
    ] {
        assert_eq!(records_of(format!("title,{header}\nT,{cell}"))[0]["format"][0], expected);
    }
}

#[test]
fn a_class_number_among_the_subjects_is_a_class() {
    let record = &records_of("title,subject\n文典,NDC8:369.31|文法")[0];
    let text = record["subject"].to_string();
    assert!(text.contains(r#""categorizingWord":[{"value":"369.31","scheme":"NDC"}]"#), "{text}");
    assert!(text.contains("文法") && !text.contains("NDC8"), "{text}");
    assert!(record["title"]["phoneticTitle"].is_null());
}

#[test]
fn a_japanese_reprint_of_a_ming_author_is_not_dated_to_the_ming() {
    let year = |cells: &str| {
        let record =
            records_of(format!("title,撰者,刊年,出版者\n本草,明 李某 撰,{cells}")).remove(0);
        record["date"][0]["publicationDate"]["start"].clone()
    };
    assert_eq!(year("正德四年,江戸 某屋清兵衞"), "1714");
    assert_eq!(year("正徳4,"), json!(null));
    assert_eq!(year("正德四年,某堂"), "1509");
}

#[test]
fn a_translator_is_a_contributor_in_any_script() {
    for (statement, creators, contributors) in [
        ("허준 지음 ; 김철수 옮김", 1, 1),
        ("허준 지음 ; 김철수 편저", 2, 0),
        ("by Ann Roe ; translated by Jo Doe", 1, 1),
        ("edited by Ann Roe and Jo Doe", 2, 0),
    ] {
        let folder = Repo::empty();
        let written = folder
            .write("in", format!("title,author\nA,{statement}"))
            .run("convert in --to oai_dc")
            .stdout;
        let count = |name| written.matches(&format!("<dc:{name}")).count();
        assert_eq!((count("creator"), count("contributor")), (creators, contributors), "{written}");
    }
}

#[test]
fn a_japanese_heading_beside_its_readings_is_a_finding() {
    for others in
        ["\"ヤマダ, ハナコ\",\"YAMADA, Hanako\"", "\"ヤマダ, ハナコ\",", "\"Yamada, Hanako\","]
    {
        let repo = Repo::new();
        let report = repo
            .write("in", format!("title,author,author,author\nA,\"山田, 花子\",{others}"))
            .run("import in --json");
        assert!(report.stdout.contains("doubtful-name"), "{others}");
        assert!(!repo.records()[0].to_string().contains("\"ヤマダ\""));
    }
}

#[test]
fn an_imprint_gives_its_publisher_with_no_colon_or_with_no_year() {
    let records = records_of(
        "id,title,Imprint,Date\n1,A,\"New York, P. B. Hoeber, 1934.\",\n2,B,Shanghai : Jiao jing shan fang,1894\n3,C,\"Albany, N. Y., 1934\",",
    );
    let publishers: Vec<_> =
        records.iter().map(|record| record["publisher"]["value"].as_str()).collect();
    assert_eq!(publishers, [Some("P. B. Hoeber"), Some("Jiao jing shan fang"), None]);
    assert_eq!(records[1]["date"], json!([{"value": "1894", "start": "1894", "end": "1894"}]));
}

#[test]
fn a_copy_in_english_is_dated_by_its_dynasty() {
    let record = &records_of("title,edition\nA,Qing dynasty manuscript copy with red marks")[0];
    assert_eq!(record["date"][0]["publicationDate"]["start"], "1644");
}

#[test]
fn a_year_that_a_database_wrote_as_a_time_is_published_as_a_year() {
    let folder = Repo::empty();
    folder
        .write("in", "title,date\nA,1596-01-01T00:00:00Z")
        .run("convert in --to oai_dc")
        .says("<dc:date>1596<");
}

#[test]
fn the_report_of_a_library_system_loses_its_punctuation_and_its_codes() {
    let records = records_of(
        "title,author,place,publisher,type\n\
        Xin wu / Cheng Guopeng zhu.,\"Cheng, Guopeng.\",Beijing :,\"Some Press,\",2\n\
        Herbs :,\"Roe, Ann B.\",,\"[publisher not identified],\",book",
    );
    let record = records.iter().find(|record| record["title"]["value"] == "Xin wu").unwrap();
    assert_eq!(record["creator"].as_array().unwrap().len(), 1);
    assert_eq!(record["placeOfPublication"]["value"], "Beijing");
    assert_eq!(record["publisher"]["value"], "Some Press");
    assert_eq!((&record["type"], &record["local"]["type"]), (&json!(null), &json!("2")));
    let record = records.iter().find(|record| record["title"]["value"] == "Herbs").unwrap();
    assert_eq!(record["creator"][0]["value"], "Roe, Ann B.");
    assert!(record["publisher"].is_null());
}

#[test]
fn a_second_work_in_an_entry_has_its_title_published() {
    let record = &records_of("题名著者\n某方十卷 （清）王某撰 某某全書三卷 （清）李某輯")[0];
    assert_eq!(record["title"]["otherTitle"], json!(["某某全書三卷"]));
}

#[test]
fn a_date_before_its_way_of_printing_is_in_doubt() {
    let repo = Repo::new();
    repo.write(
        "in.csv",
        "id,书名,年代,版本\n1,A,宋,石印本\n2,B,清,石印本\n3,C,汉,刻本\n4,D,汉,帛书\n5,E,1904,某社1976年影印\n6,F,1990,1985年第1版",
    );
    let report = repo.run("import in.csv --json").json();
    let findings = report["findings"].as_array().unwrap().iter();
    let ids = findings.filter(|it| it["kind"] == "contradictory-date").map(|it| &it["id"]);
    assert_eq!(ids.collect::<Vec<_>>(), ["1", "3", "5"]);
}

#[test]
fn the_date_of_a_work_is_not_that_of_its_first_printing() {
    let record = &records_of("书名,成书年代\nA,1578年成书，1596年刊行")[0];
    assert_eq!(record["date"][0]["creationDate"]["start"], "1578");
}

#[test]
fn dates_before_printing_and_the_volumes_of_a_series_belie_their_headers() {
    let rows = ["東漢", "晉", "唐", "宋", "明"].iter().zip(733..);
    let rows = rows.map(|(age, volume)| format!("書{volume},{age},{volume}\n"));
    let repo = Repo::new();
    repo.import(format!("書名,年代,冊數\n{}", rows.collect::<String>())).tells("date.creationDate");
    assert!(
        repo.records()
            .iter()
            .all(|it| it.get("format").is_none() && it["local"]["冊數"].is_string())
    );
}

#[test]
fn a_japanese_book_in_a_chinese_translation_has_pinyin() {
    let records = records_of("id,书名,作者\n1,地球,松山某范著 王某译\n2,地球,松山某范著");
    assert_eq!(records[0]["title"]["phoneticTitle"]["value"], "di qiu");
    assert!(records[1]["title"].get("phoneticTitle").is_none());
    let record = &records_of("书名,作者,朝代\n杂病广要,日本·丹波元坚撰,清")[0];
    assert!(record["title"].get("phoneticTitle").is_none());
}

/// The ids of the rows that get a finding of this kind.
fn rows_with(kind: &str, csv: &str) -> Vec<String> {
    let report = Repo::new().write("in.csv", csv).run("import in.csv --json").json();
    let found = report["findings"].as_array().unwrap().iter().filter(|it| it["kind"] == kind);
    found.map(|it| it["id"].as_str().unwrap().into()).collect()
}

#[test]
fn a_title_that_may_hold_its_author_is_reported() {
    let csv = "id,书名,作者\n1,赫胥黎——天演论,严复译\n2,某某小说集——周某某译,\n3,倭某集/ 大淀某風編,\n\
        4,本草——从神农说起,王某著\n5,阴/阳,\n6,天演论,严复译\n7,梅因——古代法,\n\
        8,某某参西录 张锡纯著,\n9,傷寒論 太陽病編,";
    assert_eq!(rows_with("doubtful-title", csv), ["1", "2", "3", "7", "8"]);
    let csv = "id,书名,作者\n1,某書（明·龔居中輯）,\n2,某書.八卷.清陸懋修校.明刊本,\n3,李時珍：某書,\n\
        4,某書_清_王某,\n5,某書（清）王某,王某撰\n6,醫宗金鑑·方劑彙編,\n7,中國醫學史（明·清）,";
    assert_eq!(rows_with("doubtful-title", csv), ["1", "2", "3", "4"]);
}

#[test]
fn a_character_that_the_source_has_lost_is_reported() {
    let csv =
        "id,书名,作者\n1,A,M\u{FFFD}ller\n2,◆D7141◆暦考,\n3,甲,市村?次郎著\n4,何为中医?答问,王某著";
    assert_eq!(rows_with("lost-characters", csv), ["1", "2", "3"]);
}

#[test]
fn of_two_stages_that_of_writing_is_the_date_of_composition() {
    let repo = Repo::new();
    repo.import(
        "id,title,creationDate\n1,A,written 1578 published 1596\n2,B,published 1596 written 1578",
    );
    let years: Vec<_> =
        repo.records().iter().map(|it| it["date"][0]["creationDate"]["start"].clone()).collect();
    assert_eq!(years, ["1578", "1578"]);
}

#[test]
fn a_dynasty_or_an_era_takes_the_years_of_an_edition_within_it() {
    let rows = [
        ("清,清光緒十年刻本", "1884"),
        ("民國,民國三十一年鉛印本", "1942"),
        ("清代,清康熙刻本", "1662/1722"),
        ("光緒年間,清光緒十年刻本", "1884"),
        ("清光緒,清刻本", "1875/1908"),
        ("明,清光緒十年刻本", "1368/1644"),
        ("1884-1886,清光緒十年刻本", "1884/1886"),
        ("清,清康熙壬寅刻本", "1644/1911"),
    ];
    let repo = Repo::new();
    let lines = rows.iter().enumerate().map(|(id, (cells, _))| format!("\n{id},A,{cells}"));
    repo.import(format!("id,title,年代,版本{}", lines.collect::<String>()));
    let dates =
        |repo: &Repo| repo.serve().oai("verb=ListRecords&metadataPrefix=oai_dc").texts("dc:date");
    assert_eq!(dates(&repo), rows.map(|(_, years)| years));
    repo.run("export -o out.xlsx").exits(0);
    repo.run("import out.xlsx").exits(0);
    repo.run("edit 0 edition=清光緒二十年刻本").exits(0);
    assert_eq!(repo.serve().record("0", "oai_dc").texts("dc:date"), ["1894"]);
    let server = repo.set("withhold = 'edition'").serve();
    assert_eq!(server.record("0", "oai_dc").texts("dc:date"), ["1644/1911"]);
}

#[test]
fn an_imprint_with_no_date_gives_its_publisher_under_a_plain_date_too() {
    for header in ["date", "出版年"] {
        let record = records_of(format!("title,{header}\nA,北京：某某出版社")).remove(0);
        assert!(record["publisher"].to_string().contains("某某出版社"), "{header}");
    }
}

#[test]
fn a_dynasty_follows_its_one_dated_edition_also_after_an_export() {
    let (repo, copy) = (Repo::new(), Repo::new());
    repo.import("id,title,年代,版本,版本类型\n1,A,清,清光緒十年刻本,刻本");
    copy.import(repo.run("export").stdout);
    assert_eq!(copy.serve().record("1", "oai_dc").texts("dc:date"), ["1884"]);
    copy.run("edit 1 edition=清乾隆五年刻本").exits(0);
    assert_eq!(copy.serve().record("1", "oai_dc").texts("dc:date"), ["1740"]);
}

#[test]
fn a_pen_name_in_the_title_beside_a_heading_may_be_one_person() {
    for (title, author, is_told) in [
        ("某方 / 櫟窓先生 輯", "多紀 元簡, 1755-1810", true),
        ("某方 / 稲葉克文礼 著", "稲葉 文礼", true),
        ("某方 / 多紀元簡 著 ; 山田業広 校", "多紀 元簡, 1755-1810", false),
        ("某方 / 山田業広 校", "多紀 元簡, 1755-1810", false),
    ] {
        let report = Repo::new().import(format!("タイトル,著者\n{title},\"{author}\"")).stderr;
        assert_eq!(report.contains("one person"), is_told, "{title}: {report}");
    }
}

#[test]
fn one_dynasty_for_several_names_with_no_roles_is_in_doubt() {
    for (row, is_told) in [
        ("唐,王某甲;李某乙,", true),
        ("唐,王某甲;李某乙,撰", false),
        ("唐,王某甲、李某乙撰,", false),
        ("唐;宋,王某甲;李某乙,", false),
        ("民国,王某甲;李某乙,", false),
        ("唐,王某甲,", false),
    ] {
        let report = Repo::new().import(format!("书名,朝代,著者,著作方式\n某方,{row}")).stderr;
        assert_eq!(report.contains("may not be of one age"), is_told, "{row}");
    }
}

#[test]
fn a_title_gives_its_edition() {
    let records = records_of("title,版本\n中药学(第2版),\n中药学(第3版),铅印本");
    assert_eq!(records[0]["title"]["value"], "中药学(第2版)");
    assert_eq!(records[0]["format"][0]["edition"], json!({"value": "第2版", "derived": true}));
    assert_eq!(records[1]["format"][0]["edition"], "铅印本");
    assert!(records[1]["format"][1].is_null());
}

#[test]
fn a_book_that_may_be_of_korea_or_japan_gets_neither_pinyin_nor_a_language() {
    for (row, is_chinese) in [
        ("許浚,萬曆41年,漢城", false),
        ("金永勳,檀紀4281年,", false),
        (",天和2年,", false),
        ("王某,萬曆41年,金陵", true),
    ] {
        let record = records_of(format!("書名,著者,刊年,刊地\n某方,{row}")).remove(0);
        assert_eq!(!record["title"]["phoneticTitle"].is_null(), is_chinese, "{row}");
        assert_eq!(!record["language"].is_null(), is_chinese, "{row}");
    }
}
