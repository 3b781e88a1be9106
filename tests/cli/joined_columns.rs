//! One value that a table spreads over several columns.

use serde_json::{Value, json};

use crate::support::records_of;

fn date(record: &Value) -> [Value; 3] {
    let date = &record["date"][0];
    let date = date.get("publicationDate").unwrap_or(date);
    ["value", "start", "end"].map(|key| date[key].clone())
}

#[test]
fn a_dynasty_an_era_and_a_year_are_one_date_and_not_the_authors() {
    let records = records_of(
        "id,书名,著者,朝代,年号,年\n1,甲,張機,清,光緒,6\n2,乙,張機,明,萬曆,\n3,丙,張機,清,不详,\n4,丁,張機,清,乾隆,1742",
    );
    assert_eq!(records[0]["creator"], json!([{"value": "張機"}]));
    assert_eq!(date(&records[0]), ["清光緒6年", "1880", "1880"]);
    assert_eq!(date(&records[1]), ["明萬曆", "1573", "1620"]);
    assert_eq!(date(&records[2]), ["清", "1644", "1911"]);
    assert_eq!(date(&records[3]), ["清乾隆(1742)", "1742", "1742"]);
}

#[test]
fn a_first_and_a_last_year_are_one_span() {
    let records = records_of("id,书名,出版年(起),出版年(止)\n1,甲,1875,1880\n2,乙,1900,1900");
    assert_eq!(date(&records[0]), ["1875-1880", "1875", "1880"]);
    assert_eq!(date(&records[1]), ["1900", "1900", "1900"]);
}

#[test]
fn a_family_name_and_a_given_name_are_one_person() {
    for file in [
        "书名,著者,,著者,\n,姓,名,姓,名\n甲,李,時珍,Needham,Joseph",
        "title,author first name,author last name,author first name,author last name\n甲,時珍,李,Joseph,Needham",
        r#"[{"title":"甲","author":[{"family":"李","given":"時珍"},{"family":"Needham","given":"Joseph"}]}]"#,
    ] {
        let creators = &records_of(file)[0]["creator"];
        assert_eq!(*creators, json!([{"value": "李時珍"}, {"value": "Needham, Joseph"}]), "{file}");
    }
}

#[test]
fn a_dynasty_stays_the_authors_if_its_name_or_the_eras_beside_it_say_so() {
    for file in [
        "id,书名,著者,朝代,年号,年\n1,甲,李時珍,明,光緒,10\n2,乙,張機,漢,,",
        "id,书名,著者,著者朝代,年号,年\n1,甲,李時珍,明,,1884\n2,乙,張機,漢,,",
    ] {
        let records = records_of(file);
        assert_eq!(date(&records[0])[1], "1884", "{file}");
        assert_eq!(records[0]["creator"][0]["dynasty"], "明", "{file}");
        assert_eq!(records[1]["creator"][0]["dynasty"], "漢", "{file}");
        assert_eq!(records[1]["date"], Value::Null, "{file}");
    }
}

#[test]
fn only_a_small_number_is_a_year_of_its_era() {
    let records = records_of("id,书名,朝代,年号,年\n1,甲,唐,开元,713\n2,乙,清,光绪,间");
    assert_eq!(date(&records[0])[0], "唐开元(713)");
    assert_eq!(date(&records[1]), ["清光绪间", "1875", "1908"]);
}

#[test]
fn lists_of_family_names_and_given_names_are_joined_one_by_one() {
    let records = records_of("id,书名,著者.姓,著者.名\n1,甲,李、張,時珍、介賓\n2,乙,佚名,佚名");
    assert_eq!(
        records[0]["creator"],
        json!([{"value": "李時珍", "statement": "李時珍; 張介賓"}, {"value": "張介賓"}])
    );
    assert_eq!(records[1]["creator"], json!([{"value": "佚名"}]));
}
