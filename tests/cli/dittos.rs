//! Cells that refer to another row, and rows that are headings.

use serde_json::{Value, json};

use crate::support::{Repo, records_of};

fn ids_with(report: &Value, kind: &str) -> Vec<Value> {
    let findings = report["findings"].as_array().unwrap().iter();
    findings.filter(|found| found["kind"] == kind).map(|found| found["id"].clone()).collect()
}

#[test]
fn a_ditto_in_any_form_is_the_value_above() {
    let records = records_of(
        "id,书名,著者\n1,甲,王冰\n2,乙,同\nid,书名,著者\n3,丙,（同上）\n4,丁,do.\n5,戊,상동\n6,己,〃",
    );
    assert_eq!(records.len(), 6);
    assert!(records.iter().all(|record| record["creator"][0]["value"] == "王冰"), "{records:?}");
}

#[test]
fn a_ditto_in_json_is_the_whole_list_above() {
    let records = records_of(
        r#"[{"id":"1","title":"A","author":["王冰","林億"]},{"id":"2","title":"B","author":"同上"}]"#,
    );
    assert_eq!(records[1]["creator"], json!([{"value": "王冰"}, {"value": "林億"}]));
}

#[test]
fn a_ditto_that_cannot_be_followed_stays_and_is_a_finding() {
    let repo = Repo::new();
    let csv = "id,书名,出版者\n1,又一部,\n2,甲,同上\n3,同 續編,掃葉山房\n4,乙,同左\n\
               5,丙,文光堂\n6,丁,a,b\n7,戊,同上\n8,同仁堂藥目,同文書局";
    let report = repo.write("in", csv).run("import in --json").json();
    assert_eq!(ids_with(&report, "cross-reference"), ["1", "2", "3", "4", "7"]);
    assert_eq!(repo.records()[1]["publisher"]["value"], "同上");
}

#[test]
fn another_copy_has_the_title_and_the_author_above_and_its_own_edition() {
    let repo = Repo::new();
    let csv = "id,书名,著者,朝代,版本\n1,本草綱目,李時珍,明,明刻本\n2,又一部,,,又一部\n\
               3,又一部 存十卷,,,\n4,又,吳毓昌,,清刻本";
    let report = repo.write("in", csv).run("import in --json").json();
    assert_eq!(ids_with(&report, "kept-as-local"), ["2", "3", "4"]);
    let records = repo.records();
    assert!(records.iter().all(|record| record["title"]["value"] == "本草綱目"));
    assert_eq!(records[2]["creator"], json!([{"value": "李時珍", "dynasty": "明"}]));
    assert_eq!(records[3]["creator"], json!([{"value": "吳毓昌"}]));
    assert_eq!(records[1]["format"], records[0]["format"]);
    assert_eq!(records[2]["format"], Value::Null);
    assert_eq!(records[2]["local"], json!({"书名": "又一部 存十卷"}));
}

#[test]
fn an_export_is_taken_at_its_word() {
    let records = records_of("id,profile,title,publisher\n1,tcm,A,文光堂\n2,tcm,B,同上");
    assert_eq!(records[1]["publisher"]["value"], "同上");
}

#[test]
fn the_name_of_a_class_alone_in_the_title_column_is_no_record() {
    let repo = Repo::new();
    let csv = "书名,著者\n子部,\n一、醫經類,\n素問,王冰\n本草之屬,\n（二）方书类,\n傷寒類,\n\
               朱子語類,\n三、脈經,\n本草類,某某";
    let report = repo.write("in", csv).run("import in --json").json();
    assert_eq!(report.to_string().matches("passed over").count(), 5, "{report}");
    assert_eq!(repo.records().len(), 4);
}

#[test]
fn a_record_that_was_stored_as_another_copy_keeps_its_id_when_it_gets_its_title() {
    let rows = ["傷寒論,張機,明刻本", "又一部,,清刻本", "素問,王冰,元刻本", "又一部,,清抄本"];
    let repo = Repo::new();
    repo.import(format!("书名,著者,版本,profile\n{},tcm", rows.join(",tcm\n")));
    let before = repo.records();
    repo.import(format!("书名,著者,版本\n{}", rows.join("\n"))).says("0 added, 2 updated");
    let copies = before.iter().zip(repo.records()).filter(|(old, new)| *old != new);
    let titles: Vec<_> = copies.map(|(_, new)| new["title"]["value"].clone()).collect();
    assert_eq!(titles, ["傷寒論", "素問"]);
}

#[test]
fn a_ditto_repeats_all_the_roles_of_the_agent_above() {
    let json = r#"[{"书名": "甲", "著者": "林億", "责任方式": ["校", "編"]},
                   {"书名": "乙", "著者": "高保衡", "责任方式": "同上"}]"#;
    assert_eq!(records_of(json)[1]["creator"][0]["responsibility"], json!(["校", "編"]));
}
