//! Which record a row is.

use crate::support::Repo;

const MINE: &str = "id,书名,著者,年代,索书号\n1,本草纲目,李时珍,,\n2,伤寒论,,1599,\n3,脉经,,,善3\n";

#[test]
fn another_file_that_numbers_other_books_alike_replaces_none() {
    let repo = Repo::new();
    repo.write("mine.csv", MINE).run("import mine.csv").exits(0);
    let before = repo.records();
    repo.write(
        "theirs.csv",
        "id,书名,著者,年代,索书号\n1,本草备要,汪昂,,\n2,医宗金鉴,,1742,\n3,难经,,,普9\n",
    );
    let refused = repo.run("import theirs.csv").exits(2).tells("--id-prefix");
    refused.tells("\"本草备要\" has the id 1 of \"本草纲目\"").tells("医宗金鉴").tells("难经");
    assert_eq!(repo.records(), before);

    repo.run("import theirs.csv --id-prefix b-").exits(0).says("3 added");
    assert_eq!(repo.ids(), ["1", "2", "3", "b-1", "b-2", "b-3"]);
    repo.run("import theirs.csv --force").exits(0).says("3 updated").tells("took the place of");
}

#[test]
fn on_less_evidence_a_row_updates_its_record_and_both_titles_are_named() {
    let repo = Repo::new();
    repo.import(MINE);
    let output = repo.import("id,书名,著者,年代\n1,濒湖脉学,李時珍,\n2,傷寒雜病論,,1912");
    let output = output.says("2 updated").tells("\"濒湖脉学\" took the place of \"本草纲目\"");
    assert!(output.stderr.contains("1 × \"濒湖"), "a title that is related needs no word");
}

const NO_IDS: &str = "书名,著者,年代\n温病条辩,吴瑭,1813\n伤寒论,张机,1599\n脉经,王叔和,1601\n";

#[test]
fn a_typo_a_new_order_and_a_new_column_keep_the_ids() {
    let repo = Repo::new();
    repo.import(NO_IDS);
    let ids = repo.ids();
    let changed =
        "册数,书名,著者,年代\n2册,脉经,王叔和,1601\n,伤寒论,张机,1599\n4册,温病条辨,吴瑭,1813\n";
    repo.import(changed).says("0 added, 2 updated, 1 unchanged");
    assert_eq!(repo.ids(), ids);
    assert!(repo.records()[0].to_string().contains("温病条辨"));
    repo.write("renamed.csv", changed.replace("王叔和", "王叔合"))
        .run("import renamed.csv")
        .exits(0)
        .says("0 added");
}

#[test]
fn a_different_book_takes_over_no_id() {
    let repo = Repo::new();
    repo.import(
        "书名,著者,年代,索书号\n傅青主男科,傅山,1827,\n伤寒论,张机,1599,善1\n脉经,王叔和,1601,\n",
    );
    let ids = repo.ids();
    repo.write("in", "书名,著者,年代,索书号\n傅青主女科,傅山,1827,\n本草纲目,李时珍,1596,善1\n脉经,王叔和,1601,\n");
    repo.run("import in --sync --force")
        .exits(0)
        .says("2 added")
        .says("2 deleted")
        .tells("though it is like");
    assert_eq!(repo.ids().iter().filter(|id| ids.contains(id)).collect::<Vec<_>>(), [&ids[2]]);
}

#[test]
fn copies_that_swap_rows_keep_their_ids() {
    let repo = Repo::new();
    repo.import("书名,内容提要\n伤寒论,虫蛀\n伤寒论,有批校\n");
    repo.import("书名,内容提要\n伤寒论,有批校\n伤寒论,虫蛀\n").says("2 unchanged");
}

#[test]
fn a_source_that_gains_ids_has_its_records_renamed() {
    let repo = Repo::new();
    repo.import(NO_IDS);
    let (old, server) = (repo.ids(), repo.serve());
    repo.run(&format!("edit {} description=校正", old[0])).exits(0);
    repo.run(&format!("hide {}", old[2])).exits(0);
    let with_ids =
        "id,书名,著者,年代\nA,温病条辨,吴瑭,1813\nB,伤寒论,张机,1599\nC,脉经,王叔和,1601\n";
    for _ in 0..2 {
        repo.import(with_ids).says("3 records took the id");
        assert_eq!(repo.ids(), ["A", "B", "C"]);
        assert!(server.record("A", "oai_dc").body.contains("校正"));
        assert_eq!(server.record(&old[0], "oai_dc").attributes("header", "status"), ["deleted"]);
        let moved = server.get(&format!("/records/{}", old[0]));
        assert!(moved.status == 301 && moved.header("location").ends_with("/records/A"));
        assert_eq!(
            (server.get(&format!("/records/{}", old[2])).status, server.get("/records/C").status),
            (410, 404)
        );
        repo.import(NO_IDS).says("0 added");
        repo.run("undo").exits(0);
        repo.run("verify").exits(0);
        repo.run("undo").exits(0);
        assert_eq!(repo.ids(), old);
    }
}

#[test]
fn a_row_that_comes_to_agree_with_its_corrections_is_the_same_record() {
    let repo = Repo::new();
    repo.import(NO_IDS);
    let ids = repo.ids();
    repo.run(&format!("edit {} title=王氏脉诀 creator=高阳生", ids[2])).exits(0);
    repo.import(NO_IDS.replace("脉经,王叔和", "王氏脉诀,高阳生")).says("3 unchanged");
    assert_eq!(repo.ids(), ids);
}

#[test]
fn a_hidden_book_stays_hidden_when_it_comes_back_with_an_id_or_in_doubt() {
    let repo = Repo::new();
    repo.import(NO_IDS);
    let ids = repo.ids();
    repo.run(&format!("hide {} {}", ids[1], ids[2])).exits(0);
    repo.run(&format!("delete {}", ids[2])).exits(0);
    let with_ids =
        "id,书名,著者,年代\nA,温病条辩,吴瑭,1813\nB,伤寒论注,张机,1599\nC,脉经,王叔和,1601\n";
    repo.write("in", with_ids)
        .run("import in --sync --force")
        .says("brought back")
        .tells("so this one is too");
    assert_eq!(repo.run("status --json").json()["records"], 1);
}

#[test]
fn a_book_like_a_hidden_one_is_hidden_though_its_id_is_that_of_a_deleted_record() {
    let repo = Repo::new();
    repo.write("old", "id,书名\nB,伤寒论注\n").run("import old").exits(0);
    repo.run("delete B").exits(0);
    repo.import(NO_IDS);
    repo.run(&format!("hide {}", repo.ids()[1])).exits(0);
    let with_ids =
        "id,书名,著者,年代\nA,温病条辩,吴瑭,1813\nB,伤寒论注,张机,1599\nC,脉经,王叔和,1601\n";
    repo.write("in", with_ids).run("import in --sync --force").tells("so this one is too");
    assert_eq!(repo.run("status --json").json()["records"], 2);
}

#[test]
fn a_record_that_was_stored_with_more_in_its_title_keeps_its_id() {
    let repo = Repo::new();
    repo.write("in.csv", "title\n880-02 Mai jing\n周易十卷二册\n某字0468某某文集二卷");
    repo.write("map.toml", "[columns]\ntitle = { to = 'title', split = [] }");
    repo.run("import in.csv --map map.toml").exits(0);
    let ids = repo.ids();
    repo.run("import in.csv").exits(0).says("0 added, 3 updated");
    assert_eq!(repo.ids(), ids);
}

#[test]
fn a_record_that_was_stored_with_its_edition_among_its_authors_keeps_its_id() {
    let repo = Repo::new();
    repo.import("书名,作者\n醫說十卷,(宋)張杲撰 宋刻本(卷二配明抄本) 丁丙跋");
    let ids = repo.ids();
    repo.import("书名,作者\n醫說十卷 (宋)張杲撰 宋刻本(卷二配明抄本) 丁丙跋,")
        .says("0 added, 1 updated");
    assert_eq!(repo.ids(), ids);
}

#[test]
fn a_record_whose_title_cell_was_cut_in_another_place_keeps_its_id() {
    let cell = "Yi guan / Zhao Xianke zhu.; 醫貫 / 趙獻可著.";
    let repo = Repo::new();
    let stored = serde_json::json!({
        "title": "Yi guan", "creator": "Zhao Xianke zhu", "date": "1982", "local": {"Title": cell}
    });
    repo.import(stored.to_string());
    let ids = repo.ids();
    repo.import(format!("Title,Author,Date\n{cell},,1982")).says("0 added, 1 updated");
    assert_eq!(repo.ids(), ids);
}

#[test]
fn a_record_that_was_stored_with_the_end_of_its_call_number_apart_keeps_its_id() {
    let repo = Repo::new();
    repo.import("书名,索书号,local.卷\n醫貫,AC149 .S6,v.7");
    repo.import("书名,索书号\n醫貫,AC149 .S6 v.7").says("0 added, 1 updated");
    let copies = Repo::new();
    copies.import("书名,索书号,local.函\n醫貫,371/1,2");
    copies.import("书名,索书号,local.函\n醫貫,371/12,2").says("1 added, 0 updated");
}

#[test]
fn two_works_that_one_description_names_stay_two() {
    let repo = Repo::new();
    for title in ["宣明論方", "傷寒直格"] {
        repo.import(format!(
            "书名,作者,local.原文\n{title},(金)劉完素撰,宣明論方 傷寒直格 (金)劉完素撰"
        ));
    }
    assert_eq!(repo.ids().len(), 2);
}

#[test]
fn a_record_that_was_stored_with_more_in_its_publisher_keeps_its_id() {
    let repo = Repo::new();
    repo.write(
        "in.csv",
        "title,publisher\n甲,某某出版社 1985\n甲,北京 另一出版社 1990\n甲,某某出版社 2005",
    );
    repo.write("map.toml", "[columns]\npublisher = { to = 'publisher', split = [] }");
    repo.run("import in.csv --map map.toml").exits(0);
    let ids = repo.ids();
    repo.write("map.toml", "[columns]").run("import in.csv --map map.toml").exits(0);
    assert_eq!(repo.ids(), ids);
    assert_eq!(repo.records()[1]["publisher"]["value"], "另一出版社");
}

/// As a release left it that did not cut these cells.
fn with_uncut_publishers() -> Repo {
    let repo = Repo::new();
    repo.write(
        "in.csv",
        "title,publisher\n甲,Leaf (1985)\n乙,\"Stem; 1st edition (March 5, 1990)\"",
    );
    repo.write("map.toml", "[columns]\npublisher = { to = 'publisher', split = [] }");
    repo.run("import in.csv --map map.toml").exits(0);
    repo.write("map.toml", "[columns]");
    repo
}

#[test]
fn a_cell_that_is_cut_anew_overrules_no_correction() {
    let repo = with_uncut_publishers();
    let ids = repo.ids();
    repo.run(&format!("edit {} publisher=", ids[0])).exits(0);
    repo.run(&format!("edit {} publisher=Root", ids[1])).exits(0);
    let report = repo.run("import in.csv --map map.toml --json").exits(0).stdout;
    assert!(repo.ids() == ids && !report.contains("correction-overruled"), "{report}");
    let page = repo.serve().oai("verb=ListRecords&metadataPrefix=oai_dc");
    assert_eq!(page.texts("dc:publisher"), ["Root"]);
}

#[test]
fn a_hidden_book_stays_hidden_when_its_cell_is_cut_anew_in_a_file_of_another_name() {
    let repo = with_uncut_publishers();
    repo.run(&format!("hide {}", repo.ids().join(" "))).exits(0);
    repo.write("b.csv", repo.read("in.csv")).run("import b.csv").exits(0);
    assert!(hidden_flags(&repo).iter().all(|is_hidden| *is_hidden));
}

#[test]
fn a_hidden_book_stays_hidden_when_its_columns_are_read_anew_in_a_file_of_another_name() {
    for (csv, map) in [
        ("书名,索书号(旧),索书号\n脉经,子9,R2", "'索书号(旧)' = 'collectionNumber'"),
        ("书名(丛书),书名,索书号\n某丛书,脉经,R2", "'书名(丛书)' = 'title'"),
        ("书名\n醫貫 / 趙獻可著.; Yi guan", "'书名' = { to = 'title', split = [] }"),
    ] {
        let repo = Repo::new();
        repo.write("a.csv", csv).write("map.toml", format!("[columns]\n{map}"));
        repo.run("import a.csv --map map.toml").exits(0);
        repo.run(&format!("hide {}", repo.ids()[0])).exits(0);
        repo.write("b.csv", csv).run("import b.csv").exits(0);
        assert_eq!(hidden_flags(&repo), [true, true], "{csv}");
    }
}

#[test]
fn a_record_that_was_stored_with_an_imprint_for_its_date_keeps_its_id_and_loses_the_price() {
    let repo = Repo::new();
    repo.write(
        "in.csv",
        "title,出版信息\n甲,刘某 / 某某出版社 / 2006-6 / 39.80元\n乙,済世館\n\
        甲,刘某 / 某某出版社 / 2006-6 / 45.00元\n甲,王某 / 某某出版社 / 2006-6 / 39.80元",
    );
    repo.write("map.toml", "[columns]\n'出版信息' = { to = 'publicationDate', split = [] }");
    repo.run("import in.csv --map map.toml").exits(0);
    let ids = repo.ids();
    repo.write("map.toml", "[columns]").run("import in.csv --map map.toml").exits(0);
    assert_eq!(repo.ids(), ids);
    let page = repo.serve().oai("verb=ListRecords&metadataPrefix=oai_dc");
    assert_eq!(page.texts("dc:publisher"), ["某某出版社", "済世館", "某某出版社", "某某出版社"]);
    assert!(page.texts("dc:creator") == ["刘某", "刘某", "王某"] && !page.body.contains("39.80"));
}

#[test]
fn a_book_whose_id_has_lost_or_gained_zeros_is_reported_and_stays_hidden() {
    for (old, new) in [("00", ""), ("", "00")] {
        let repo = Repo::new();
        repo.import(format!("id,title\n{old}1,本草綱目\n{old}2,傷寒論\n{old}3,脈經"));
        repo.run(&format!("hide {old}1")).exits(0);
        repo.write("new.csv", format!("id,title\n{new}1,本草綱目\n{new}2,傷寒論\n{new}3,醫林改錯"));
        let report = repo.run("import new.csv --json").exits(0).stdout;
        assert_eq!(report.matches("was added as a new record").count(), 2);
        assert_eq!(repo.records().iter().filter(|record| record["hidden"] == true).count(), 2);
    }
}

#[test]
fn a_hidden_book_that_comes_under_another_id_is_hidden_and_another_copy_is_not() {
    for (file, is_hidden) in [
        ("id,title,索书号,年代\nB1,秘書,A1,1902", true),
        ("title,索书号,年代\n秘書,A1,1900", true),
        ("id,title,索书号,年代\nB1,秘書,A2,1900", false),
        ("id,title,年代\nB1,秘書,1900", false),
        ("id,title,索书号,藏馆\n01,秘書,A1,乙館", false),
    ] {
        for last in ["hide 1", "delete 1"] {
            let repo = Repo::new();
            repo.import("id,title,索书号,年代,藏馆\n1,秘書,A1,1900,甲館\n2,別書,A3,1900,甲館");
            repo.run("hide 1").exits(0);
            repo.run(last).exits(0);
            repo.write("new.csv", file).run("import new.csv").exits(0);
            let records = repo.records();
            let new = records.iter().find(|record| record["id"] != "1" && record["id"] != "2");
            assert_eq!(new.unwrap()["hidden"] == true, is_hidden, "{file}, {last}");
        }
    }
}

#[test]
fn a_forgotten_profile_is_told_of_and_is_refused_where_something_is_withheld() {
    let repo = Repo::new();
    repo.write("a.csv", "id,题名\n1,満洲ノ漢薬").run("import a.csv --profile cadal").exits(0);
    repo.run("import a.csv --dry-run").exits(0).tells("become ISO 17948 records");
    repo.set("withhold = 'history'").run("import a.csv").exits(2).tells("--profile cadal");
    assert_eq!(repo.records()[0]["profile"], "cadal");
    repo.run("import a.csv --force").exits(0);
    assert_eq!(repo.records()[0]["profile"], "tcm");
}

#[test]
fn another_publishers_book_is_no_twin_and_a_source_may_release_the_twin_of_what_it_hid() {
    let repo = Repo::new();
    repo.import("id,title,出版者,是否公开\n1,伤寒论,甲出版社,否");
    let hidden =
        || repo.records().iter().map(|record| record["hidden"] == true).collect::<Vec<_>>();
    let csv = "id,title,出版者\n2,伤寒论,乙出版社\n3,伤寒论,甲出版社";
    for _ in 0..2 {
        repo.write("b.csv", csv).run("import b.csv").exits(0);
        assert_eq!(hidden(), [true, false, true]);
    }
    repo.write("b.csv", "id,title,出版者,是否公开\n3,伤寒论,甲出版社,是")
        .run("import b.csv")
        .exits(0);
    assert_eq!(hidden(), [true, false, false]);
}

fn hidden_flags(repo: &Repo) -> Vec<bool> {
    repo.records().iter().map(|record| record["hidden"] == true).collect()
}

#[test]
fn a_hidden_book_stays_hidden_when_it_gains_or_loses_its_call_number_with_its_id() {
    let (with, without) =
        ("id,title,著者,年代,索书号\n#,秘書,王某,1900,A1", "id,title,著者,年代\n#,秘書,王某,1900");
    for [first, second] in [[with, without], [without, with]] {
        let repo = Repo::new();
        repo.import(first.replace('#', "1"));
        repo.run("hide 1").exits(0);
        repo.write("b.csv", second.replace('#', "B")).run("import b.csv").tells("so this one is");
        assert_eq!(hidden_flags(&repo), [true, true], "{second}");
    }
}

#[test]
fn a_second_copy_is_no_twin_wherever_its_row_stands() {
    for rows in ["2,秘書,王某\n1,秘書,王某", "1,秘書,王某\n2,秘書,王某"] {
        let repo = Repo::new();
        repo.import("id,title,著者\n1,秘書,王某");
        repo.run("hide 1").exits(0);
        repo.import(format!("id,title,著者\n{rows}"));
        assert_eq!(hidden_flags(&repo), [true, false], "{rows}");
    }
}

#[test]
fn a_removed_note_stays_out_of_the_same_book_under_another_id() {
    let repo = Repo::new();
    repo.import("id,title,索书号,附注\n1,脉经,A1,王家寄存");
    repo.run("edit 1 annotation=").exits(0);
    repo.write("b.csv", "id,title,索书号,提要\nB,脉经,A1,王家寄存\nC,脉经,A2,王家寄存");
    repo.run("import b.csv").exits(0).tells("the same corrections");
    repo.run("import b.csv").exits(0).says("2 unchanged");
    let has_note = |id: &str| {
        let records = repo.records();
        records.iter().find(|own| own["id"] == id).unwrap().to_string().contains("王家")
    };
    assert_eq!(["1", "B", "C"].map(has_note), [false, false, true]);
}

#[test]
fn removals_follow_a_book_that_is_renumbered_or_brought_back() {
    let file = |id: &str| format!("id,title,著者,索书号,提要\n{id},脉经,王某,A1,王家寄存");
    for earlier in ["", "id,title,著者,索书号\nB,脉经,王某,A1", "deleted"] {
        let repo = Repo::new();
        repo.import(file("1"));
        if earlier == "deleted" {
            repo.write("b.csv", file("B")).run("import b.csv").exits(0);
            repo.run("delete B").exits(0);
        }
        repo.run("edit 1 abstract= creator=").exits(0);
        if earlier.starts_with("id") {
            repo.write("b.csv", earlier).run("import b.csv").exits(0);
        }
        repo.write("b.csv", file("B")).run("import b.csv").exits(0);
        let twin = repo.records()[1].to_string();
        assert!(twin.contains("脉经") && !twin.contains('王'), "{earlier}: {twin}");
    }
}

#[test]
fn a_second_copy_is_told_of_the_corrections_that_it_does_not_get() {
    let repo = Repo::new();
    repo.import("id,title,著者\n1,脉经,王某");
    repo.run("edit 1 creator=王叔和 edition=明刻本").exits(0);
    repo.write("b.csv", "id,title,著者\nB,脉经,王某").run("import b.csv").tells("were not copied");
    let copy = repo.records().remove(1);
    assert!(copy["format"].is_null() && copy["creator"][0]["value"] == "王某", "{copy}");
}

#[test]
fn a_twin_is_found_among_many_editions_and_with_a_more_exact_one() {
    let rows = (1700..1800).map(|year| format!("\n{year},脉经,王某,{year}年刻本,R{year}"));
    let repo = Repo::new();
    repo.import(format!("id,title,著者,版本,索书号{}", rows.collect::<String>()));
    repo.run(&format!("hide {}", repo.ids().join(" "))).exits(0);
    let rows = "A,脉经,王某,1799年刻本,\nB,脉经,王某,1798年某堂刻本,R1798\nC,脉经,王某,1900年刻本,";
    repo.write("b.csv", format!("id,title,著者,版本,索书号\n{rows}")).run("import b.csv").exits(0);
    assert_eq!(hidden_flags(&repo)[100..].iter().filter(|is_hidden| **is_hidden).count(), 2);
}

#[test]
fn a_file_that_has_lost_its_ids_and_its_name_is_told_of_and_takes_no_record() {
    let repo = Repo::new();
    repo.write("a.csv", "id,title,索书号\n1,脉经,A1\n2,难经,A2\n3,素问,A3").run("import a.csv");
    repo.write("b.csv", "title,索书号\n难经,A2\n脉经,A1\n素问,A3\n灵枢,A4");
    repo.run("import b.csv").exits(0).says("4 added").tells("a second time");
    repo.run("undo").exits(0);
    repo.run("import b.csv --source a.csv").exits(0).says("3 unchanged");
    assert_eq!(repo.ids().len(), 4);
}

#[test]
fn a_row_that_takes_the_record_of_another_source_in_another_place_is_in_doubt() {
    let rows =
        |place| format!("title,著者,storageLocation\n脉经,王叔和,{place}\n难经,扁鹊,{place}");
    let repo = Repo::new();
    repo.write("a.csv", rows("甲馆")).run("import a.csv").exits(0);
    let doubts = |file: &str, place| {
        let run = repo.write(file, rows(place)).run(&format!("import {file} --dry-run --json"));
        run.exits(0).stdout.contains("doubtful-match")
    };
    assert!(doubts("b.csv", "乙馆"));
    assert!(!doubts("b.csv", "甲馆") && !doubts("a.csv", "乙馆"));
}
