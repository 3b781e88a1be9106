//! What people type between the books of a table.

use rust_xlsxwriter::{Format, Formula, Workbook};
use serde_json::{Value, json};

use crate::support::{Repo, records_of};

fn titles(records: &[Value]) -> Vec<&str> {
    records.iter().map(|record| record["title"]["value"].as_str().unwrap()).collect()
}

#[test]
fn a_second_table_is_read_by_its_own_header() {
    let repo = Repo::new();
    let csv = "id,书名,著者,出版者\n1,素問,王冰,文光堂\n\n民国图书,,,\n\
               id,出版者,书名,著者,可否借阅\n2,千頃堂,醫學衷中參西錄,張錫純,可";
    repo.import(csv).tells("another header");
    let records = repo.records();
    assert_eq!(titles(&records), ["素問", "醫學衷中參西錄"]);
    assert_eq!(records[1]["publisher"]["value"], "千頃堂");
    assert_eq!(records[1]["creator"], json!([{"value": "張錫純"}]));
}

#[test]
fn a_header_in_a_second_language_or_on_each_page_changes_nothing() {
    let csv = "id,书名,著者\nid,title,author\n1,甲,王冰\nid,书名,著者\nid,title,author\n2,乙,同上";
    let records = records_of(csv);
    assert_eq!(titles(&records), ["甲", "乙"]);
    assert_eq!(records[1]["creator"][0]["value"], "王冰");
}

#[test]
fn a_list_of_loans_under_the_catalogue_is_passed_over() {
    for header in ["\n借阅登记,,,\n书名,借阅人,电话,日期", "书名,借书人,电话,"]
    {
        let repo = Repo::new();
        let books = "书名,著者,版本,册数\n素問,王冰,明刻本,4";
        repo.import(format!("{books}\n{header}\n素問,SECRET,SECRET,2020-01-02"))
            .tells("list of loans");
        let records = repo.records();
        assert_eq!(titles(&records), ["素問"]);
        assert!(!json!(records).to_string().contains("SECRET"));
    }
}

#[test]
fn a_second_table_of_books_may_name_their_borrowers() {
    let csv = "id,书名,著者\n1,甲,王冰\n\nid,书名,著者,借阅人\n2,乙,汪昂,某某";
    let records = records_of(csv);
    assert_eq!(titles(&records), ["甲", "乙"]);
    assert_eq!(records[1]["local"], json!({"借阅人": "某某"}));
}

#[test]
fn a_book_after_an_empty_row_is_no_header() {
    let csv = "书名,著者,类别\n甲,王冰,本草\n\n伤寒论注,佚名,目录\n乙,汪昂,方书";
    assert_eq!(records_of(csv).len(), 3);
}

#[test]
fn a_column_that_a_later_header_leaves_unnamed_keeps_its_meaning() {
    let repo = Repo::new();
    repo.import("id,书名,著者,是否公开\n1,甲,王冰,是\nid,題名,著者,\n2,乙,汪昂,否");
    assert_eq!(repo.ids(), ["1", "2"]);
    assert_eq!(repo.serve().ids(""), ["1"]);
}

#[test]
fn totals_and_remarks_on_the_table_are_no_records() {
    let csv = "书名,著者,册数\n三、本草,,\n本草,,\n以上本草类共1种,,4\n【方书】(1种),,\n\
               医方合计,汪昂,2\n本页合计,,6\n注：带*者为善本,,\n以下空白,,\n共2条记录,,\n联系人：某某,,";
    let records = records_of(csv);
    let mut found = titles(&records);
    found.sort_unstable();
    assert_eq!(found, ["医方合计", "本草"]);
}

#[test]
fn a_row_with_much_less_than_the_others_is_a_record_with_a_finding() {
    let csv = "序号,书名,著者,版本\n1,甲,王冰,明刻本\n,卷二,,\n2,乙,汪昂,清刻本\n3,丙,,\n\
               4,丁,吳謙,清刻本\n5,戊,李杲,元刻本";
    let report = Repo::new().write("in", csv).run("import in --json").json();
    assert_eq!(report["added"], 6);
    let findings = report["findings"].as_array().unwrap().iter();
    let sparse: Vec<_> = findings.filter(|found| found["kind"] == "sparse-row").collect();
    assert_eq!(sparse.len(), 1, "{report}");
    assert!(sparse[0]["message"].as_str().unwrap().contains("卷二"));
}

#[test]
fn two_tables_side_by_side_are_reported() {
    Repo::new().import("书名,著者,书名,著者\n甲,王冰,乙,汪昂").tells("side by side");
}

#[test]
fn rows_under_a_heading_that_withholds_them_are_hidden() {
    for heading in [",（以下不公开）,", "注：以下不公开,,", "9,以下不公开,"] {
        let repo = Repo::new();
        let below = "2,乙,汪昂\nid,著者,书名\n3,吳謙,丙";
        repo.import(format!("id,书名,著者\n1,甲,王冰\n{heading}\n{below}"));
        assert_eq!(repo.ids(), ["1", "2", "3"], "{heading}");
        assert_eq!(repo.serve().ids(""), ["1"], "{heading}");
    }
}

#[test]
fn rows_under_a_merged_title_are_further_authors_or_further_copies() {
    let (mut book, plain) = (Workbook::new(), Format::new());
    let sheet = book.add_worksheet();
    let rows = [
        ["书名", "朝代", "著者", "版本"],
        ["", "", "張機撰", ""],
        ["", "金", "成無己注", ""],
        ["", "唐", "王冰注", "明刻本"],
        ["", "唐", "王冰注", "清刻本"],
    ];
    sheet.write_row_matrix(0, 0, rows).unwrap();
    sheet.merge_range(1, 0, 2, 0, "註解傷寒論", &plain).unwrap();
    sheet.merge_range(1, 3, 2, 3, "元刻本", &plain).unwrap();
    sheet.merge_range(3, 0, 4, 0, "素問", &Format::new().set_font_strikethrough()).unwrap();
    let repo = Repo::new();
    repo.import(book.save_to_buffer().unwrap()).tells("another author").tells("2 × text under");
    let records = repo.records();
    assert_eq!(titles(&records), ["註解傷寒論", "素問", "素問"]);
    let agents = records[0]["creator"].as_array().unwrap().iter();
    let agents: Vec<_> = agents.map(|agent| json!([agent["value"], agent["dynasty"]])).collect();
    assert_eq!(agents, [json!(["張機", null]), json!(["成無己", "金"])]);
}

#[test]
fn dittos_and_second_roles_hold_within_and_after_a_merged_entry() {
    let (mut book, plain) = (Workbook::new(), Format::new());
    let sheet = book.add_worksheet();
    let rows = [
        ["书名", "朝代", "著者", "责任方式"],
        ["", "漢", "張機", "撰"],
        ["", "宋", "林億", "校"],
        ["", "同上", "", "編"],
        ["", "同上", "高保衡", "校"],
        ["乙", "同上", "錢乙", "撰"],
    ];
    sheet.write_row_matrix(0, 0, rows).unwrap();
    sheet.merge_range(1, 0, 4, 0, "甲", &plain).unwrap();
    sheet.merge_range(2, 2, 3, 2, "林億", &plain).unwrap();
    let records = records_of(book.save_to_buffer().unwrap());
    let agent = |name, dynasty, roles: &[&str]| json!({"value": name, "responsibility": roles, "dynasty": dynasty});
    assert_eq!(
        records[0]["creator"],
        json!([
            agent("張機", "漢", &["撰"]),
            agent("林億", "宋", &["校", "編"]),
            agent("高保衡", "宋", &["校"])
        ])
    );
    assert_eq!(records[1]["creator"], json!([agent("錢乙", "宋", &["撰"])]));
}

#[test]
fn a_failed_formula_in_a_further_row_of_a_merged_entry_is_reported() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet
        .write_row_matrix(0, 0, [["书名", "著者", "朝代"], ["", "張機", "漢"], ["", "成無己", ""]])
        .unwrap();
    sheet.write_formula(2, 2, Formula::new("=X9").set_result("#REF!")).unwrap();
    sheet.merge_range(1, 0, 2, 0, "甲", &Format::new()).unwrap();
    let file = book.save_to_buffer().unwrap();
    let report = Repo::new().write("in", file).run("import in --json").json();
    assert!(report["findings"].to_string().contains("retyped-cell"), "{report}");
}

#[test]
fn row_labels_that_the_header_has_no_cell_for_shift_nothing() {
    let records = records_of("书名,作者,备注\n1,脉经,王叔和,\n2,医贯,赵献可,残\n");
    assert_eq!(titles(&records), ["脉经", "医贯"]);
    assert_eq!(records[1]["creator"][0]["value"], "赵献可");
    let records = records_of("id,书名\n1,脉经,\n2,医贯,\n");
    assert_eq!(titles(&records), ["脉经", "医贯"]);
}
