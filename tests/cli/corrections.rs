//! What people do to records, and how it fares through later imports.

use serde_json::{Value as Json, json};

use crate::support::Repo;

const SHELF: &str = "id,书名,著者,内容提要,索书号,集合\n1,温病条辩,（清）吴塘撰,论温病,普1,温病\n2,伤寒论,（汉）张机撰,论伤寒,普2,伤寒\n";

fn shelf() -> Repo {
    let repo = Repo::new();
    repo.import(SHELF);
    repo
}

fn first(repo: &Repo) -> String {
    repo.records()[0].to_string()
}

#[test]
fn a_correction_outlives_imports_until_the_source_changes_that_element() {
    let repo = shelf();
    repo.run("edit 1 title=温病条辨 description=").exits(0).says("title: 温病条辩 -> 温病条辨");
    repo.import(SHELF).says("2 unchanged");
    repo.import(SHELF.replace("普1", "善1")).says("1 updated");
    let record = first(&repo);
    assert!(
        record.contains("温病条辨") && record.contains("善1") && !record.contains("论温病"),
        "{record}"
    );
    assert!(record.contains("wen bing tiao bian"), "{record}");

    repo.import(SHELF.replace("温病条辩", "温病条辨六卷"))
        .tells("title of 1 had been corrected to \"温病条辨\"");
    assert!(first(&repo).contains("温病条辨六卷") && !first(&repo).contains("论温病"));
    repo.run("edit 1 --revert").exits(0).says("论温病");
    repo.run("undo").exits(0);
    repo.run("undo").exits(0);
    repo.import(SHELF).says("1 updated");
    assert!(first(&repo).contains("\"温病条辨\""), "an undo brings the correction back");
    repo.run("verify").exits(0);
}

#[test]
fn an_edit_that_cannot_be_made_changes_nothing() {
    let repo = shelf();
    let before = repo.records();
    repo.run("edit 1 title=").exits(2).tells("no title");
    repo.run("edit 1 description=x titel=y").exits(2).tells("titel");
    repo.run("edit 1 id=9").exits(2).tells("cannot be edited");
    repo.run("edit 1 title").exits(2).tells("PATH=VALUE");
    assert_eq!(repo.records(), before);
}

#[test]
fn a_title_or_a_call_number_is_answered_with_ids() {
    let repo = shelf();
    for command in ["delete 傷寒論", "hide 普2", "edit 伤寒 description=x"] {
        let output = repo.run(command).exits(2).tells("  2  伤寒论  普2");
        assert!(!output.stderr.contains("温病"), "{command}");
    }
    repo.import(SHELF).says("2 unchanged");
}

#[test]
fn an_update_changes_only_its_columns_and_lasts() {
    let repo = shelf();
    repo.write("fix.csv", "id,内容提要,册数\n1,,4册\n2,六经辨证,\n9,无,\n");
    repo.run("import fix.csv --update --set new")
        .exits(1)
        .says("2 updated")
        .tells("no record with the id \"9\"");
    repo.import(SHELF).says("2 unchanged");
    let records = repo.records();
    assert!(["论温病", "4册", "吴塘"].iter().all(|text| records[0].to_string().contains(text)));
    assert!(records[1].to_string().contains("六经辨证"));
    assert_eq!(records[1]["sets"], json!(["new", "伤寒"]));
    repo.write("fix.csv", "书名\n甲\n")
        .run("import fix.csv --update")
        .exits(2)
        .tells("no column holds the id");
}

#[test]
fn an_import_says_what_it_empties_and_brings_back() {
    let repo = shelf();
    repo.run("delete 2").exits(0);
    let output = repo.import("id,书名\n1,温病条辩\n2,伤寒论").says("--update").says("brought back");
    output.tells("creator of 1 is emptied").tells("the record 2 had been deleted");
}

#[test]
fn a_hidden_record_is_withdrawn_from_its_sets_and_stays_hidden() {
    let repo = shelf();
    let server = repo.serve();
    let set = server.record("1", "oai_dc").texts("setSpec");
    repo.run("hide 1").exits(0).says("Hid 1 record");
    repo.import(SHELF.replace(",温病\n", ",机密\n")).says("1 record is hidden");
    for prefix in ["oai_dc", "tcm"] {
        let answer = server.record("1", prefix);
        assert_eq!(
            (answer.attributes("header", "status"), answer.texts("setSpec")),
            (vec!["deleted".into()], set.clone())
        );
    }
    assert_eq!(server.get("/records/1").status, 410);
    assert!(!server.oai("verb=ListSets").body.contains("机密"));
    assert_eq!(repo.records()[0]["hidden"], true);
    assert!(!repo.run("export --format marc").stdout.contains("温病"));
    assert_eq!(repo.run("status --json").json()["hidden"], 1);
    repo.run("verify").exits(0);

    repo.run("unhide 1").exits(0);
    assert!(server.record("1", "oai_dc").body.contains("温病条辩"));
    repo.run("undo").exits(0);
    assert_eq!(server.get("/records/1").status, 410);
    repo.run("verify").exits(0);
}

#[test]
fn a_record_that_was_never_public_leaves_no_trace() {
    let repo = Repo::new();
    repo.import("id,书名,集合,hidden\n1,甲,,\nsecret,秘方,秘本,yes\n");
    let server = repo.serve();
    let has_no_trace = || {
        assert_eq!(server.record("secret", "oai_dc").errors(), ["idDoesNotExist"]);
        assert_eq!(server.get("/records/secret").status, 404);
        for path in [
            "/oai?verb=ListIdentifiers&metadataPrefix=tcm",
            "/oai?verb=ListSets",
            "/search",
            "/sitemap.xml",
            "/",
            "/explore",
        ] {
            let body = server.get(path).body;
            assert!(!body.contains("secret") && !body.contains('秘'), "{path}");
        }
        repo.run("verify").exits(0);
    };
    has_no_trace();
    repo.import("id,书名\n1,甲\nsecret,秘方二\n");
    has_no_trace();
    repo.set("formats = [\"oai_dc\", \"tcm\", \"mods\"]").run("delete secret").exits(0);
    has_no_trace();
    repo.import("id,书名,hidden\nsecret,秘方,\n");
    assert_eq!(server.get("/records/secret").status, 200);
}

#[test]
fn every_export_carries_hiding_into_another_repository() {
    let repo = shelf();
    repo.run("hide 1").exits(0);
    for ending in ["jsonl", "xml", "csv", "xlsx"] {
        repo.run(&format!("export -o out.{ending}")).exits(0);
        let other = Repo::new();
        other
            .write("in", std::fs::read(repo.path(&format!("out.{ending}"))).unwrap())
            .run("import in")
            .exits(0);
        assert_eq!(other.records(), repo.records(), "{ending}");
        assert_eq!(other.serve().ids(""), ["2"]);
    }
}

#[test]
fn a_name_corrected_in_an_export_is_corrected_everywhere() {
    for (flags, cell) in
        ["", "--update"].into_iter().flat_map(|flags| [(flags, ",吴塘,"), (flags, "吴塘撰")])
    {
        let repo = shelf();
        let export = repo.run("export --format csv").stdout;
        // The person goes on working in the same file.
        for (name, outcome) in
            [("吴瑭", "1 updated"), ("吴瑭", "2 unchanged"), ("吴鞠通", "1 updated")]
        {
            repo.write("edited.csv", export.replacen(cell, &cell.replace("吴塘", name), 1));
            repo.run(&format!("import edited.csv {flags}")).exits(0).says(outcome);
            let served = repo.serve().record("1", "tcm").body;
            assert!(
                served.contains(&format!("（清）{name}撰")) && !served.contains("吴塘"),
                "{served}"
            );
        }
    }
}

#[test]
fn a_number_names_one_value_of_a_refinement() {
    let repo = Repo::new();
    repo.import("id,title,keyword\n1,A,甲;乙;丙");
    repo.run("edit 1 keyword[2]=己").says("-> 甲 | 己 | 丙");
    repo.run("edit 1 subject.keyword[1]= keyword[9]=丁").says("-> 己 | 丙 | 丁");
    repo.write("fix", "id,keyword[2]\n1,戊")
        .run("import fix --update --dry-run")
        .says("-> 己 | 戊 | 丁");
}

#[test]
fn a_workbook_has_the_headers_of_the_template() {
    use calamine::Reader;
    let repo = shelf();
    repo.run("export -o out.xlsx").exits(0);
    let mut workbook = calamine::open_workbook_auto(repo.path("out.xlsx")).unwrap();
    let headers = workbook.worksheet_range_at(0).unwrap().unwrap().headers().unwrap();
    assert_eq!(headers[0], "唯一编号\nid");
    assert!(headers.iter().any(|header| header.ends_with("*\ntitle[1]")), "{headers:?}");
}

#[test]
fn an_export_that_comes_back_costs_no_correction() {
    let repo = shelf();
    repo.run("edit 1 title=温病条辨 creator=吴瑭").exits(0);
    repo.run("export -o out.xlsx").exits(0);
    repo.run("import out.xlsx").exits(0).says("2 unchanged");
    repo.import(SHELF).says("2 unchanged");
    assert!(first(&repo).contains("温病条辨") && !first(&repo).contains("吴塘"));
}

#[test]
fn only_the_datestamp_of_an_edited_record_moves_and_the_log_names_who() {
    let repo = shelf();
    let server = repo.serve();
    let before = server.datestamps("oai_dc");
    repo.next_second();
    repo.run("edit 2 description=六经").exits(0);
    assert_eq!(server.moved_since(&before, "oai_dc"), ["2"]);
    let latest = &repo.run("log --json").json()[0];
    assert_eq!(latest["action"], "edit");
    assert!(latest["actor"].as_str().is_some_and(|actor| !actor.is_empty()));
}

#[test]
fn a_dry_run_shows_each_change_and_waits_for_no_writer() {
    let repo = shelf();
    let lock = repo.database();
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    repo.write(
        "in",
        "id,书名,著者,内容提要,索书号,集合\n1,温病条辨,（清）吴塘撰,论温病,普1,温病\n3,脉经,,,,\n",
    );
    let output = repo.run("import in --sync --force --dry-run").exits(0);
    output.says("add 3: 脉经").says("title: 温病条辩 -> 温病条辨").says("withdraw 2: 伤寒论");
    let changes: Json = repo.run("import in --dry-run --json").json()["changes"].clone();
    assert_eq!(
        changes[0]["elements"],
        json!([{ "path": "title", "old": ["温病条辩"], "new": ["温病条辨"] }])
    );
    drop(lock);
    assert_eq!(repo.ids(), ["1", "2"]);
}

#[test]
fn a_column_that_was_local_stays_so_until_a_map_names_it() {
    let repo = Repo::new();
    repo.write("local.toml", "[columns]\n\"内容提要\" = \"local\"\n").write("in", SHELF);
    repo.run("import in --map local.toml").exits(0);
    repo.import(SHELF).tells("so they stay local: 内容提要").says("2 unchanged");
    repo.write("open.toml", "[columns]\n\"内容提要\" = \"description.abstract\"\n");
    repo.run("import in --map open.toml").exits(0).says("2 updated");
    repo.import(SHELF).says("2 unchanged");
    repo.run("undo").exits(0);
    repo.import(SHELF).tells("so they stay local");
}

#[test]
fn neither_a_finding_nor_a_dry_run_quotes_what_is_withheld() {
    let repo = Repo::new();
    repo.set("withhold = [\"identifier\"]");
    let output = repo.import("id,title,isbn\n1,甲,9787000000002").tells("the value is withheld");
    repo.write("in", "id,title,isbn\n1,甲,9787000000003");
    let outputs = [
        output,
        repo.run("import in --dry-run").says("***"),
        repo.run("import in --dry-run --json"),
    ];
    assert!(
        outputs
            .iter()
            .all(|output| !format!("{}{}", output.stdout, output.stderr).contains("97870"))
    );
}

#[test]
fn the_pinyin_that_a_source_gave_goes_with_the_text_that_it_spelled() {
    let repo = Repo::new();
    repo.import("id,title,phoneticTitle,creator,creator.phoneticName\n1,杏林甲编,Xing lin jia bian,吴塘,Wu Tang");
    repo.run("edit 1 creator=吴瑭 title=本草乙编").exits(0);
    let record = repo.records().remove(0);
    assert_eq!(record["title"]["phoneticTitle"]["value"], "ben cao yi bian");
    assert_eq!(record["creator"][0]["phoneticName"], "Wu Tang");
    repo.run("edit 1 creator=赵乙").exits(0);
    assert!(!repo.run("export").stdout.contains("Wu Tang"));
    repo.run("edit 1 --revert").exits(0);
    assert!(repo.run("export").stdout.contains("Xing lin jia bian"));
}

#[test]
fn a_romanised_title_may_become_the_reading_of_its_own_script() {
    let repo = Repo::new();
    repo.import("id,title\n1,Ishinpo");
    repo.run("edit 1 title=醫心方 phoneticTitle=Ishinpo").exits(0);
    assert_eq!(repo.records()[0]["title"]["phoneticTitle"], "Ishinpo");
}

#[test]
fn the_source_given_as_an_update_brings_no_hidden_record_out() {
    let repo = Repo::new();
    repo.write("a.csv", "id,title,是否公开\n1,甲,是\n2,乙,否").run("import a.csv").exits(0);
    repo.run("hide 1").exits(0);
    repo.write("fix.csv", "id,title,是否公开\n1,甲,是\n2,乙,是");
    repo.run("import fix.csv --update").exits(0).tells("until you unhide it");
    let hidden: Vec<_> = repo.records().iter().map(|record| record["hidden"] == true).collect();
    assert_eq!(hidden, [true, false]);
    repo.write("fix.csv", "id,是否公开\n1,是")
        .run("import fix.csv --update")
        .exits(0)
        .tells("makes it public");
    assert!(repo.records()[0]["hidden"] != true);
}

#[test]
fn an_update_tells_when_it_puts_another_book_in_the_place_of_a_record() {
    let repo = Repo::new();
    repo.import("id,title,作者\n1,本草綱目,(明)李時珍撰\n2,傷寒論,(漢)張機撰");
    repo.write("fix.csv", "id,title,作者\n1,溫病條辨,(清)吳瑭撰\n2,金匱要略,(漢)張機撰");
    let report = repo.run("import fix.csv --update --json").exits(0).json();
    let findings = report["findings"].as_array().unwrap().iter();
    let told = findings.filter(|finding| finding["kind"] == "replaced-title");
    assert_eq!(told.map(|finding| &finding["id"]).collect::<Vec<_>>(), ["1"]);
}

#[test]
fn an_update_keeps_the_second_value_of_an_element_that_holds_one() {
    let repo = Repo::new();
    let csv = "id,title,ISBN,URL,登录号,提要,提要,附注\n1,A,0306406152,https://example.org/D77,D77,一,二,三";
    repo.write("a.csv", csv).run("import a.csv").exits(0);
    let before = repo.records();
    repo.run("import a.csv --update").exits(0);
    assert_eq!(repo.records(), before);
    repo.write("a.csv", csv.replace("example.org", "example.com"))
        .run("import a.csv --update")
        .exits(0);
    let export = repo.run("export").stdout;
    assert!(export.contains("example.com/D77") && !export.contains("example.org/D77"));
}

#[test]
fn an_update_takes_a_cell_apart_as_an_import_does() {
    let repo = Repo::new();
    let csv = "id,书名,出版者\n1,某字0468某集十卷四册,\n2,醫方集解三卷 (清)汪昂撰,\n\
        3,醫方集解 / (清)汪昂撰. -- 刻本. -- 6冊,\n4,本草綱目 = Materia medica,北京：某某出版社，1982\n5,某書,";
    repo.write("a.csv", csv).run("import a.csv").exits(0);
    repo.run("edit 5 title=某書二卷(清)王某撰").exits(0);
    let before = repo.records();
    repo.write("a.csv", csv.replace("5,某書", "5,某書二卷(清)王某撰"));
    assert!(!repo.run("import a.csv --update --json").exits(0).stdout.contains("kept-as-local"));
    assert_eq!(repo.records(), before);

    repo.write(
        "fix.csv",
        "id,书名,出版者\n1,某集九卷 (清)李某撰,\n2,醫方集解四卷 (清)趙某撰,\n4,,上海：某某書局",
    );
    repo.run("import fix.csv --update").exits(0).tells("has another creator");
    let server = repo.serve();
    let texts = |id, name| server.record(id, "oai_dc").texts(name);
    assert!(
        texts("1", "dc:creator")[0].contains("李某")
            && texts("2", "dc:creator")[0].contains("汪昂")
    );
    assert_eq!(texts("2", "dc:title")[0], "醫方集解四卷");
    assert!(repo.records()[3]["placeOfPublication"].to_string().contains("上海"));
    assert!(repo.records()[1]["local"].to_string().contains("趙某"));
}

#[test]
fn a_removed_note_stays_removed_when_the_source_changes_another() {
    let repo = Repo::new();
    repo.import("id,title,附注,备注\n1,A,甲注,乙注");
    repo.run("edit 1 annotation=乙注").exits(0);
    for note in ["丙注", "丙注", "丁注"] {
        repo.import(format!("id,title,附注,备注\n1,A,甲注,{note}"));
        assert_eq!(repo.serve().record("1", "tcm").texts("annotation"), [note]);
    }
}

#[test]
fn the_parts_of_a_holding_that_has_moved_up_are_overruled_together() {
    let repo = Repo::new();
    let header = "id,title,storageLocation[1].institution,storageLocation[1].collectionNumber,\
        storageLocation[2].institution,storageLocation[2].collectionNumber";
    repo.import(format!("{header}\n1,A,甲馆,A1,乙馆,B1"));
    repo.run("edit 1 institution=乙馆 collectionNumber=B1").exits(0);
    repo.import(format!("{header}\n1,A,甲馆,A1,乙馆,B2"))
        .tells("institution of 1 had been corrected");
    let record = repo.serve().record("1", "tcm");
    assert_eq!(record.texts("institution"), ["甲馆", "乙馆"]);
    assert_eq!(record.texts("collectionNumber"), ["A1", "B2"]);
}

#[test]
fn the_unchanged_cells_of_an_update_change_nothing() {
    let repo = Repo::new();
    let csv = "id,title,subject,作者,责任者,出版年,出版年代\n1,A,NDC8:369.31,(宋)郭某輯,(宋)郭某輯,1876,1876";
    repo.write("a.csv", csv).run("import a.csv").exits(0);
    let before = repo.run("export").stdout;
    repo.run("import a.csv --update").exits(0);
    assert_eq!(repo.run("export").stdout, before);
    repo.write("a.csv", csv.replace("1876", "1877")).run("import a.csv --update").exits(0);
    assert_eq!(repo.run("export").stdout, before.replace("1876", "1877"));
}

#[test]
fn a_changed_part_of_a_cell_is_taken_and_an_unchanged_one_leaves_a_correction() {
    let repo = Repo::new();
    let csv = "id,书名,出版者\n1,某方 / (明)汪某撰. -- 刻本. -- 16冊,北平：某某出版社，1982";
    repo.write("a.csv", csv).run("import a.csv").exits(0);
    repo.run("edit 1 placeOfPublication=北京").exits(0);
    let changed = csv.replace("明", "清").replace("16冊", "6冊").replace("1982", "1935");
    repo.write("a.csv", changed).run("import a.csv --update").exits(0);
    let mut record = repo.records().remove(0);
    record["local"].take();
    let text = record.to_string();
    assert!(["北京", "清", "1935"].iter().all(|new| text.contains(new)), "{text}");
    assert!(["北平", "明", "16冊", "1982"].iter().all(|old| !text.contains(old)), "{text}");
}

#[test]
fn a_removed_note_stays_removed_when_its_column_is_absent_or_renamed() {
    let repo = Repo::new();
    repo.import("id,title,附注\n1,A,zqx");
    repo.run("edit 1 annotation=").exits(0);
    for (header, cell) in
        [("册数", "1"), ("附注", "zqx"), ("说明", "zqx"), ("说明", "zqx"), ("附注", "zqx")]
    {
        repo.import(format!("id,title,{header}\n1,A,{cell}"));
        assert!(!repo.run("export").stdout.contains("zqx"), "{header}");
    }
    repo.import("id,title,附注\n1,A,new");
    assert_eq!(repo.serve().record("1", "tcm").texts("annotation"), ["new"]);
    repo.import("id,title,附注\n1,A,zqx");
    repo.run("edit 1 --revert").exits(0);
    assert!(repo.run("export").stdout.contains("zqx"));
}

#[test]
fn a_correction_is_not_overruled_with_another_of_its_element() {
    let repo = Repo::new();
    repo.import("id,title,subject,keyword\n1,A,错词;本草,甲");
    repo.run("edit 1 subject=本草 keyword=乙").exits(0);
    repo.import("id,title,subject,keyword\n1,A,错词;本草,丙");
    assert!(!repo.run("export").stdout.contains("错词"));
}

#[test]
fn an_old_export_brings_no_removed_note_back_and_tells_which_correction_it_undoes() {
    for ending in ["xlsx", "jsonl"] {
        let repo = Repo::new();
        repo.import("id,title,附注\n1,杏林甲編,zqx");
        repo.run(&format!("export -o old.{ending}")).exits(0);
        repo.run("edit 1 annotation= title=杏林甲集").exits(0);
        repo.run(&format!("import old.{ending} --update"))
            .exits(0)
            .tells("stays removed")
            .tells("杏林甲集");
        assert!(!repo.run("export").stdout.contains("zqx"));
    }
}

#[test]
fn a_column_of_classes_leaves_another_classification_and_takes_no_scheme_from_it() {
    let repo = Repo::new();
    repo.import("id,title,四部分类\n1,A,子部醫家類");
    let classes = || repo.records()[0]["subject"][0]["categorizingWord"].clone();
    let siku = classes()[0].clone();
    for number in ["R289", "R932"] {
        repo.write("fix.csv", format!("id,分类号\n1,{number}"))
            .run("import fix.csv --update")
            .exits(0);
        assert_eq!(classes(), serde_json::json!([siku, number]));
    }
}

#[test]
fn a_value_that_moves_left_in_an_export_is_there_once() {
    let repo = Repo::new();
    repo.import("id,title,keyword\n1,A,本草;温病");
    repo.run("export -o out.csv").exits(0);
    repo.write("out.csv", repo.read("out.csv").replace("本草,温病", "温病,"));
    repo.run("import out.csv --update").exits(0);
    assert_eq!(repo.serve().record("1", "tcm").texts("keyword"), ["温病"]);
}

#[test]
fn an_unchanged_source_leaves_a_shortened_list_as_it_was_typed() {
    let repo = Repo::new();
    let csv = "id,title,keyword\n1,A,医书;三焦;温病";
    repo.import(csv);
    repo.run("edit 1 keyword=温病;三焦").exits(0);
    repo.import(csv);
    assert_eq!(repo.serve().record("1", "tcm").texts("keyword"), ["温病", "三焦"]);
}

#[test]
fn the_same_update_given_twice_brings_no_removed_note_back() {
    let repo = Repo::new();
    repo.import("id,title,附注,附注\n1,A,有虫蛀,zqx");
    repo.run("edit 1 annotation=有虫蛀").exits(0);
    for _ in 0..2 {
        repo.write("fix.csv", "id,附注,附注\n1,有虫蛀严重,zqx")
            .run("import fix.csv --update")
            .exits(0);
        assert_eq!(repo.serve().record("1", "tcm").texts("annotation"), ["有虫蛀严重"]);
    }
}

#[test]
fn a_note_that_a_person_and_then_the_source_have_moved_is_there() {
    let repo = Repo::new();
    repo.import("id,title,附注\n1,A,论三焦");
    repo.run("edit 1 annotation= abstract=论三焦。").exits(0);
    repo.import("id,title,提要\n1,A,论三焦");
    assert_eq!(repo.serve().record("1", "tcm").texts("abstract"), ["论三焦"]);
}

#[test]
fn an_update_may_put_back_a_replaced_note_and_not_one_that_is_like_a_kept_one() {
    let repo = Repo::new();
    repo.import("id,title,附注,附注\n1,A,有虫蛀,\n2,B,张三旧藏,李四旧藏");
    repo.run("edit 1 annotation=卷三缺页").exits(0);
    repo.run("edit 2 annotation=李四旧藏").exits(0);
    repo.write("fix.csv", "id,附注,附注\n1,有虫蛀,\n2,张三旧藏,李四旧藏");
    repo.run("import fix.csv --update").exits(0);
    let server = repo.serve();
    assert_eq!(
        ["1", "2"].map(|id| server.record(id, "tcm").texts("annotation")),
        [["有虫蛀"], ["李四旧藏"]]
    );
}
