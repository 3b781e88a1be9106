//! Reading Dublin Core whose values hold several things.

use serde_json::{Value as Json, json};

use crate::support::{Repo, records_of};

fn record(values: &[(&str, &str)]) -> Json {
    let content: String =
        values.iter().map(|(name, text)| format!("<dc:{name}>{text}</dc:{name}>")).collect();
    records_of(format!(
        "<record xmlns='http://www.openarchives.org/OAI/2.0/'><header><identifier>1</identifier></header><metadata>\
         <oai_dc:dc xmlns:oai_dc='http://www.openarchives.org/OAI/2.0/oai_dc/' \
         xmlns:dc='http://purl.org/dc/elements/1.1/'>{content}</oai_dc:dc></metadata></record>"
    ))
    .remove(0)
}

#[test]
fn a_title_loses_its_statement_its_reading_and_its_label() {
    for whole in ["本草綱目 / 李時珍著.", "本草綱目 Ben cao gang mu", "題名:本草綱目"]
    {
        assert_eq!(record(&[("title", whole)])["title"]["value"], "本草綱目", "{whole}");
    }
    let volume = "本草綱目 / 李時珍著 ; 第2冊";
    assert_eq!(record(&[("title", volume)])["title"]["value"], volume);
    let book = record(&[("title", "本草綱目 / 李時珍著."), ("creator", "Li, Shizhen")]);
    assert_eq!(book["creator"], json!([{"value": "Li, Shizhen", "statement": "李時珍著."}]));
    assert_eq!(book["local"]["oai_dc title"], "本草綱目 / 李時珍著.");
}

#[test]
fn a_whole_imprint_is_no_publisher() {
    let book = record(&[("title", "T"), ("publisher", "Heian : Yōjuin, 1759")]);
    assert_eq!(
        [&book["placeOfPublication"]["value"], &book["publisher"]["value"]],
        ["Heian", "Yōjuin"]
    );
    assert_eq!(book["date"][0]["publicationDate"]["start"], "1759");
    assert_eq!(book["placeOfPublication"]["for"], "publisher");
    for whole in ["Universiteit Leiden : Faculteit Letteren", "Springer Nature : BMC"] {
        assert_eq!(record(&[("title", "T"), ("publisher", whole)])["publisher"]["value"], whole);
    }
}

#[test]
fn a_donor_and_a_scanner_are_kept_local() {
    let mut book = record(&[
        ("title", "T"),
        ("contributor", "Roe, Bob (Donor)"),
        ("publisher", "Digitized by Roe Ltd"),
    ]);
    assert_eq!(book["local"].take().to_string().matches("Roe").count(), 2);
    assert!(!book.to_string().contains("Roe"));
}

#[test]
fn a_recent_day_beside_an_old_date_is_that_of_the_scan() {
    let dates =
        record(&[("title", "T"), ("date", "1849"), ("date", "2009-03-12")])["date"].to_string();
    assert!(dates.contains(r#""availableDate":{"value":"2009-03-12""#), "{dates}");
}

#[test]
fn the_open_end_of_marc_is_no_year() {
    let repo = Repo::new();
    repo.import("id,title,Date 1,Date 2\n1,A,1830,9999");
    assert_eq!(repo.serve().record("1", "oai_dc").texts("dc:date"), ["1830"]);
}
