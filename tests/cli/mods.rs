//! Reading MODS.

use serde_json::{Value as Json, json};

use crate::support::{Repo, records_of};

fn record(content: &str) -> Json {
    records_of(format!(r#"<mods xmlns="http://www.loc.gov/mods/v3">{content}</mods>"#)).remove(0)
}

#[test]
fn a_romanised_field_is_the_reading_of_its_partner() {
    let record = record(
        r#"<titleInfo altRepGroup="1"><title>Ben cao gang mu</title></titleInfo>
        <name altRepGroup="2" usage="primary"><namePart>Li, Shizhen,</namePart><namePart type="date">1518-1593</namePart></name>
        <titleInfo altRepGroup="1"><title>本草綱目 :</title><subTitle>五十二卷</subTitle></titleInfo>
        <name altRepGroup="2"><namePart>李時珍</namePart></name>
        <name><namePart type="given">Paul</namePart><namePart type="family">Unschuld</namePart><role><roleTerm type="code">trl</roleTerm></role></name>
        <originInfo><dateIssued encoding="marc" point="start">1590</dateIssued><dateIssued encoding="marc" point="end">1596</dateIssued></originInfo>
        <recordInfo><recordIdentifier>m1</recordIdentifier></recordInfo>"#,
    );
    assert_eq!(record["id"], "m1");
    assert_eq!(record["title"], json!({"value": "本草綱目", "phoneticTitle": "Ben cao gang mu"}));
    assert_eq!(record["format"][0]["capacity"], "五十二卷");
    assert_eq!(
        record["creator"],
        json!([{"value": "李時珍", "description": ["1518-1593"], "phoneticName": "Li, Shizhen"}])
    );
    assert_eq!(
        record["contributor"],
        json!([{"value": "Unschuld, Paul", "responsibility": ["translator"]}])
    );
    assert_eq!(
        record["date"][0]["publicationDate"],
        json!({"value": "1590/1596", "start": "1590", "end": "1596"})
    );
}

#[test]
fn what_may_be_private_or_is_not_taken_stays_local() {
    let record = record(
        r#"<titleInfo><title>本草</title></titleInfo>
        <name><namePart>某甲</namePart><role><roleTerm type="text">donor</roleTerm></role></name>
        <note>有批注</note><note displayLabel="Internal note">待查</note><note type="acquisition">购于某店</note><abstract shareable="no">内部</abstract>
        <identifier type="isbn" invalid="yes">123</identifier>
        <originInfo><dateIssued>1596</dateIssued><dateIssued>1603 reprint</dateIssued></originInfo>"#,
    );
    assert_eq!(record["description"], json!({"annotation": ["有批注"]}));
    assert_eq!((record.get("creator"), record.get("identifier")), (None, None));
    let local = record["local"].to_string();
    assert!(
        ["某甲", "购于某店", "内部", "123", "1603 reprint"].iter().all(|text| local.contains(text)),
        "{local}"
    );
}

#[test]
fn a_value_that_is_part_of_another_is_not_lost() {
    let record = record(
        r#"<titleInfo><title>论文</title></titleInfo>
        <relatedItem type="host"><titleInfo><title>某杂志</title></titleInfo>
        <part><detail type="issue"><number>12</number></detail><detail type="issue"><number>1</number></detail></part></relatedItem>
        <originInfo><dateIssued>萬曆二十四年</dateIssued><dateIssued>萬曆</dateIssued></originInfo>"#,
    );
    let local = record["local"].to_string();
    assert!(local.contains(r#""1""#) && local.contains(r#""萬曆""#), "{local}");
    assert!(!local.contains("12") && !local.contains("二十四"), "{local}");
}

#[test]
fn a_scan_has_the_imprint_of_its_book_and_a_facsimile_its_own() {
    let with_date = |date: &str| {
        record(&format!(
            r#"<titleInfo><title>蔵志</title></titleInfo>
            <originInfo><publisher>Some Library</publisher><dateIssued>{date}</dateIssued></originInfo>
            <relatedItem type="original"><originInfo><publisher>養寿院</publisher><dateIssued>1759</dateIssued></originInfo>
            <location><shelfLocator>W 12</shelfLocator></location></relatedItem>"#
        ))
    };
    let scan = with_date("2016-04-12");
    assert_eq!(scan["publisher"]["value"], "養寿院");
    assert_eq!(scan["date"][0]["publicationDate"]["start"], "1759");
    assert_eq!(scan["storageLocation"][0]["collectionNumber"], "W 12");
    assert_eq!(scan["local"]["mods originInfo$publisher"], "Some Library");
    assert_eq!(with_date("1979")["publisher"]["value"], "Some Library");
}

#[test]
fn the_language_of_the_original_is_not_that_of_a_translation() {
    let record = record(
        r#"<titleInfo><title>Herbs</title></titleInfo><language><languageTerm>eng</languageTerm></language>
        <language objectPart="translation"><languageTerm>chi</languageTerm></language>"#,
    );
    assert_eq!(record["language"], json!([{"value": "eng"}]));
}

#[test]
fn a_name_in_two_scripts_with_the_same_years_is_one_person() {
    let record = record(
        r#"<titleInfo><title>醫心方</title></titleInfo>
        <name usage="primary"><namePart>Tanba, Yasuyori</namePart><namePart type="date">912-995</namePart></name>
        <name><namePart>丹波康頼</namePart><namePart type="date">912-995</namePart></name>"#,
    );
    assert_eq!(
        record["creator"],
        json!([{"value": "丹波康頼", "description": ["912-995"], "phoneticName": "Tanba, Yasuyori"}])
    );
    assert!(record["contributor"].is_null());
}

#[test]
fn of_mets_only_the_whole_is_a_book() {
    let section = |id: &str| {
        format!(
            "<dmdSec ID='{id}'><mdWrap><xmlData><mods xmlns='http://www.loc.gov/mods/v3'>\
             <titleInfo><title>{id}</title></titleInfo></mods></xmlData></mdWrap></dmdSec>"
        )
    };
    let repo = Repo::new();
    repo.import(format!(
        "<mets xmlns='http://www.loc.gov/METS/'>{}<structMap><div TYPE='collection' DMDID='All'>\
         <div DMDID='Book'><div DMDID='Part'/></div></div></structMap></mets>",
        ["Part", "Book", "All"].map(section).concat()
    ))
    .tells("only the description of the whole");
    let mut titles: Vec<_> = repo.records().iter().map(|it| it["title"]["value"].clone()).collect();
    titles.sort_by_key(Json::to_string);
    assert_eq!(titles, ["All", "Book"]);
}

#[test]
fn the_date_of_a_collection_is_not_that_of_its_book() {
    let records = records_of(
        "<mods><titleInfo><title>A</title></titleInfo><relatedItem type='host'><titleInfo><title>Scans</title></titleInfo>\
         <originInfo><dateIssued>2015</dateIssued></originInfo></relatedItem></mods>",
    );
    assert!(records[0].get("date").is_none() && records[0]["local"].to_string().contains("2015"));
}

fn titled(content: &str) -> Json {
    record(&format!(
        "<titleInfo><title>醫方</title></titleInfo>{content}<recordInfo><recordIdentifier>1</recordIdentifier></recordInfo>"
    ))
}

#[test]
fn the_imprint_of_a_scan_is_not_that_of_the_book() {
    let mut book = titled(
        "<originInfo><publisher>Some Library</publisher><dateIssued>2012</dateIssued><edition>[Electronic ed.]</edition></originInfo>
        <originInfo><dateIssued>1680</dateIssued><dateCreated>2016-05-04</dateCreated></originInfo>",
    );
    assert!(book["local"].take().to_string().contains("Some Library"));
    assert_eq!(
        book["date"],
        json!([{"publicationDate": {"value": "1680", "start": "1680", "end": "1680"}}])
    );
    assert!(book["publisher"].is_null() && book["format"].is_null());
    let e_book = titled(
        "<originInfo><dateIssued>2015</dateIssued><edition>2nd electronic edition</edition></originInfo>",
    );
    assert_eq!(e_book["date"][0]["publicationDate"]["start"], "2015");
}

#[test]
fn the_imprint_goes_before_a_coded_year_in_a_block_of_its_own() {
    let book = titled(
        "<originInfo><dateIssued encoding='marc'>1774</dateIssued></originInfo>
        <originInfo eventType='publication'><dateIssued>安永3 [1774]</dateIssued></originInfo>",
    );
    assert_eq!(book["date"][0]["publicationDate"]["value"], "安永3 [1774]");
}

#[test]
fn a_name_in_two_scripts_is_a_name_and_its_reading() {
    for parts in [
        "<namePart>李時珍</namePart><namePart>Li, Shizhen</namePart>",
        "<namePart type='family'>Li</namePart><namePart type='given'>Shizhen</namePart>
        <namePart type='family'>李</namePart><namePart type='given'>時珍</namePart>",
    ] {
        let book = titled(&format!("<name>{parts}</name>"));
        assert_eq!(book["creator"], json!([{"value": "李時珍", "phoneticName": "Li, Shizhen"}]));
    }
}

#[test]
fn a_volume_of_a_set_has_its_number_in_its_title() {
    let host =
        "<relatedItem type='host'><titleInfo><title>外科正宗</title></titleInfo></relatedItem>
        <part type='host'><detail type='volume'><number>3</number></detail></part>";
    assert_eq!(record(host)["title"]["value"], "外科正宗 3");
    assert_eq!(titled(host)["title"]["value"], "醫方 3");
    assert_eq!(titled(&host.replace("<part type='host'>", "<part>"))["title"]["value"], "醫方");
}

#[test]
fn a_call_number_among_the_identifiers_is_one_and_is_withheld_with_them() {
    let book = titled("<identifier type='call number'>WZ 290</identifier>");
    assert_eq!(
        book["storageLocation"][0]["collectionNumber"],
        json!({"value": "WZ 290", "for": "otherIdentifier"})
    );
}

#[test]
fn a_manuscript_is_dated_by_its_production_and_its_collection_is_no_agent() {
    let book = titled(
        "<typeOfResource manuscript='yes'>text</typeOfResource>
        <name type='corporate'><namePart>Rare Book Collection (Some Library)</namePart></name>
        <originInfo eventType='production'><dateCreated>1850</dateCreated></originInfo>",
    );
    assert_eq!(book["type"]["value"], "manuscript");
    assert_eq!(book["date"][0]["publicationDate"]["start"], "1850");
    assert!(book["date"][0]["creationDate"].is_null() && book["creator"].is_null());
}

#[test]
fn a_title_that_is_only_a_number_follows_that_of_its_set() {
    for (title, expected) in [("卷三", "本草綱目 卷三"), ("卷石山房集", "卷石山房集")]
    {
        let book = record(&format!(
            "<titleInfo><title>{title}</title></titleInfo>
            <relatedItem type='host'><titleInfo><title>本草綱目</title></titleInfo></relatedItem>
            <recordInfo><recordIdentifier>1</recordIdentifier></recordInfo>"
        ));
        assert_eq!(book["title"]["value"], expected);
    }
}
