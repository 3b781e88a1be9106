//! Which column is which: by name, and by what it holds. The files were written for these tests.

use serde_json::{Value as Json, json};

use crate::support::{Repo, records_of};

/// Where each column goes, as `name=target`.
fn targets(content: impl AsRef<[u8]>) -> Vec<String> {
    let report = Repo::new().write("in", content).run("import in --json").exits(0).json();
    let columns = report["files"][0]["columns"].as_array().unwrap();
    columns.iter().map(|column| column["to"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_columns_of_other_libraries_are_known() {
    assert_eq!(
        targets(
            "primary_id,題名,館藏書號,holder,行款題跋,总册数,Date.creation,AltTitle.uniform,title_alt"
        ),
        [
            "id",
            "title",
            "storageLocation.collectionNumber",
            "storageLocation.institution",
            "format.paragraphStyle",
            "format.quantity",
            "date.creationDate",
            "title.otherTitle",
            "title.otherTitle"
        ]
    );
}

#[test]
fn location_is_coverage_only_among_the_names_of_the_standard() {
    assert_eq!(
        targets("Title,Location,Era,Data From"),
        ["title", "coverage.spatial", "coverage.temporal", "dataFrom"]
    );
    assert_eq!(targets("Title,Location,Era"), ["title", "storageLocation", "local"]);
}

#[test]
fn a_korean_catalogue_is_read_in_either_encoding_and_gets_no_pinyin() {
    let csv = "청구기호,서명,저자,판사항,간행년\n古1,醫林撮要,楊禮壽 撰,木板本,1635\n";
    let record: Json = records_of(csv).remove(0);
    assert_eq!(record["title"], json!({"value": "醫林撮要", "lang": "ko"}));
    assert_eq!(record["storageLocation"][0]["collectionNumber"], "古1");
    assert_eq!(record["format"][0]["edition"], "木板本");
    assert_eq!(records_of(encoding_rs::EUC_KR.encode(csv).0), [record]);
}

#[test]
fn korean_under_english_headers_is_detected() {
    let csv = "title,author,edition\n의림촬요,楊禮壽 撰,木板本\n의문보감,周命新 編,活字本\n醫方類聚,金禮蒙 等編,活字本\n";
    assert_eq!(records_of(encoding_rs::EUC_KR.encode(csv).0), records_of(csv));
}
