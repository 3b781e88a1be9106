//! JSON as other programs write it: the books are found, and nothing else is taken for one.

use serde_json::{Value as Json, json};

use crate::support::{Repo, records_of};

/// The titles in order, with a mark on those that are hidden.
fn titles(records: &[Json]) -> Vec<String> {
    let shown = |it: &Json| {
        format!(
            "{}{}",
            it["title"]["value"].as_str().unwrap(),
            if it["hidden"] == true { "!" } else { "" }
        )
    };
    let mut titles: Vec<_> = records.iter().map(shown).collect();
    titles.sort();
    titles
}

fn book(title: &str) -> Json {
    json!({"title": title, "author": "X"})
}

#[test]
fn books_in_one_json_object_stay_apart() {
    let keyed = |count| {
        let books = (1..=count).map(|n| (format!("B{n}"), json!({"title": format!("T{n}")})));
        Json::Object(books.collect()).to_string()
    };
    for count in [2, 8, 11] {
        let records = records_of(keyed(count));
        assert_eq!(records.len(), count);
        assert!(
            records
                .iter()
                .any(|it| it["title"]["value"] == "T2" && it["local"]["json key"] == "B2")
        );
    }
    let (first, second) =
        (json!({"title": "A", "author": "X"}), json!({"title": "B", "author": "Y"}));
    for file in [
        json!({"title": {"0": "A", "1": "B"}, "author": {"0": "X", "1": "Y"}}),
        json!({"count": 2, "holdings of ours": [first, second]}),
        json!({"本草类": [first], "方书类": [second]}),
    ] {
        let pair = |it: &Json| {
            format!("{}{}", it["title"]["value"], it["creator"][0]["value"]).replace('"', "")
        };
        let mut pairs: Vec<_> = records_of(file.to_string()).iter().map(pair).collect();
        pairs.sort();
        assert_eq!(pairs, ["AX", "BY"], "{file}");
    }
    assert_eq!(
        titles(&records_of(json!({"title": ["A", "B", "C"], "no": [1, 2, 3]}).to_string())),
        ["A", "B", "C"]
    );
    for file in [json!({"zh": first, "en": second}), json!({"parts": [second], "title": "A"})] {
        assert_eq!(records_of(file.to_string()).len(), 1, "{file}");
    }
}

#[test]
fn a_iiif_manifest_gives_its_labels_in_any_language_and_not_its_own_type() {
    let pair = |label: &str, value: &str| json!({"label": {"de": ["?"], "en": [label]}, "value": {"none": [value]}});
    let old = json!({"label": [{"@language": "ja", "@value": "請求記号"}], "value": [{"@value": "ソ/1"}]});
    let file =
        json!([{"type": "Manifest", "metadata": [pair("Title", "T"), pair("Author", "X"), old]}]);
    let record = &records_of(file.to_string())[0];
    assert_eq!([&record["title"]["value"], &record["creator"][0]["value"]], ["T", "X"]);
    assert!(record["storageLocation"].to_string().contains("ソ/1"));
    assert_eq!(record["local"]["type"], "Manifest");
}

#[test]
fn a_container_is_no_book() {
    let (first, second) = (book("A"), book("B"));
    for file in [
        json!({"title": "Our catalogue", "items": [first, second]}),
        json!({"code": 0, "retObj": {"pageNo": 1, "bookVoList": [{"title": "A"}, {"title": "B"}]}}),
        json!({"data": {"books": {"edges": [{"node": first}, {"node": second}]}}}),
        json!([{"page": 1, "data": [first]}, {"page": 2, "data": [second]}]),
        json!([{"name": "Class", "children": [{"name": "Subclass", "children": [first, second]}]}]),
        json!({"b1": first, "b2": second, "meta": {"name": "Ours"}}),
        json!([
            {"type": "header", "version": "5.2.1"},
            {"type": "database", "name": "lib"},
            {"type": "table", "name": "books", "database": "lib", "data": [first, second]},
            {"type": "table", "name": "shelves", "database": "lib", "data": [{"name": "East"}]},
        ]),
    ] {
        assert_eq!(titles(&records_of(file.to_string())), ["A", "B"], "{file}");
    }
}

#[test]
fn a_book_with_parts_is_no_container() {
    let parts = json!([{"title": "One"}, {"title": "Two"}]);
    for file in [
        json!([{"title": "A", "items": [book("One"), book("Two")]}]),
        json!([{"name": "A", "chapters": parts}]),
        json!({"name": "A", "author": "X", "items": parts}),
        json!({"title": ["A", "Another"], "author": ["X", "Y"]}),
        json!([{"id": "1", "name": "A", "reviews": [book("Good")]}]),
        json!([{"id": "1", "name": "A", "items": parts}]),
        json!({"id": "1", "title": "A", "year": "1596", "items": parts}),
        json!([{"zh-CN": book("A"), "en-US": book("Another")}]),
        json!([{"name": "A", "isbn": "1", "email": "a@example.org"}]),
    ] {
        assert_eq!(titles(&records_of(file.to_string())), ["A"], "{file}");
    }
}

#[test]
fn what_stands_beside_the_records_is_named_or_heeded() {
    let repo = Repo::new();
    let file = json!({"total": 1, "books": [book("A")], "journals": [book("B")]});
    repo.import(file.to_string()).tells("the file has \"journals\", which is not read");
    repo.write("in.json", json!({"records": [book("C")], "public": false}).to_string());
    repo.run("import in.json").exits(2).tells("the key \"public\" says");
    assert_eq!(titles(&repo.records()), ["A"]);
    let file = json!([{"name": "Roe collection", "history": "Long", "books": [book("A")]}]);
    Repo::new().import(file.to_string()).tells("the file has \"history\"");
    let file = json!([{"name": "Class", "hidden": true, "books": [book("A")]}]);
    assert_eq!(titles(&records_of(file.to_string())), ["A!"]);
    let file = json!({"B1": book("A"), "B2": book("B"), "private": true});
    assert_eq!(titles(&records_of(file.to_string())), ["A!", "B!"]);
    let many =
        (0..9).map(|n| (format!("B{n}"), book("A"))).chain([("private".into(), json!(true))]);
    repo.write("in.json", Json::Object(many.collect()).to_string()).run("import in.json").exits(2);
    let file = json!({"deleted": 1, "records": [book("A")]});
    assert_eq!(titles(&records_of(file.to_string())), ["A"]);
    let file = json!({"古籍": [book("A")], "内部": [book("B")], "loans": [book("C")]});
    assert_eq!(titles(&records_of(file.to_string())), ["A", "B!"]);
}

#[test]
fn the_flags_of_databases_hide_a_record() {
    for (key, open, closed) in [
        ("deleted", json!(false), json!(true)),
        ("deletedAt", json!(null), json!("2024-01-02")),
        ("embargo_until", json!("2001-01-01"), json!("2999-01-01")),
        ("isDraft", json!(false), json!(true)),
        ("published", json!("1596"), json!(false)),
        ("discoverable", json!(true), json!(false)),
        ("status", json!("active"), json!("deleted")),
        ("hidden", json!(false), json!(true)),
    ] {
        let books = [json!({"title": "A", key: open}), json!({"title": "B", key: closed})];
        let hits = books.clone().map(|book| json!({"_source": book}));
        for file in [json!(books), json!({"hits": {"hits": hits}})] {
            assert_eq!(titles(&records_of(file.to_string())), ["A", "B!"], "{file}");
        }
    }
}

#[test]
fn a_draft_of_strapi_is_hidden_and_an_undated_book_is_not() {
    let file = json!([
        {"title": "A", "publishedAt": null},
        {"title": "B", "documentId": "x", "publishedAt": null},
        {"attributes": {"title": "C", "publishedAt": null}},
    ]);
    assert_eq!(titles(&records_of(file.to_string())), ["A", "B!", "C!"]);
}

#[test]
fn people_accounts_and_internal_notes_are_not_published() {
    let repo = Repo::new();
    let notes = json!([{"type": "internal", "text": "SECRET"}, {"text": "SECRET", "publish": false}, {"text": "Worn"}]);
    let account = json!({"name": "SECRET", "email": "a@example.org"});
    let file = json!([{"title": "A", "author": "X", "creator": account, "notes": notes}, account]);
    repo.write("in.json", file.to_string());
    repo.run("import in.json").exits(1).tells("it seems to be a person");
    let public = repo.serve().oai("verb=ListRecords&metadataPrefix=tcm").body;
    assert!(public.contains("Worn") && !public.contains("SECRET"), "{public}");
}

#[test]
fn a_key_that_stands_twice_keeps_both_values() {
    let record =
        &records_of(r#"[{"title": "A", "author": "X", "author": "Y", "price": -1.50}]"#)[0];
    assert_eq!(record["creator"], json!([{"value": "X"}, {"value": "Y"}]));
    assert_eq!(record["local"]["price"], "-1.50");
}

#[test]
fn the_local_fields_of_an_export_are_no_private_note() {
    let repo = Repo::new();
    repo.import("id,title,audience,body\n1,A,staff,30");
    let before = repo.records();
    assert_eq!(records_of(before[0].to_string()), before);
}

#[test]
fn a_page_of_opensearch_gives_its_books_and_not_itself() {
    let page = json!({"@graph": [{
        "title": "OpenSearch - 漢方", "dc:date": "2024-05-01T10:00:00+09:00", "opensearch:totalResults": "2",
        "items": [{"title": "藥徵", "dc:date": "1785"}, {"title": "類聚方", "dc:date": "1764"}],
    }]});
    let records = records_of(page.to_string());
    let mut titles: Vec<_> =
        records.iter().map(|record| record["title"]["value"].to_string()).collect();
    titles.sort();
    assert_eq!(titles, ["\"藥徵\"", "\"類聚方\""]);
}

#[test]
fn the_fields_of_a_platform_and_the_subfields_of_primo_are_read() {
    let fields = json!([{"metadataList": [
        {"fieldName": "正題名", "fieldValue": "難經本義"}, {"fieldName": "著者", "fieldValue": "滑壽.$$Q滑壽"},
    ]}]);
    let record = records_of(fields.to_string()).remove(0);
    assert_eq!(record["title"]["value"], "難經本義");
    assert_eq!(record["creator"].as_array().unwrap().len(), 1);
    assert_eq!(record["creator"][0]["value"], "滑壽");
}

#[test]
fn the_id_of_a_dynasty_or_a_shelf_is_not_that_of_the_book() {
    for (object, ids) in
        [(r#""dynasty":{"from":{"id":"?"}}"#, [7, 8, 9]), (r#""rack":{"id":"?"}"#, [7, 7, 8])]
    {
        let rows = ["本草綱目", "類經", "脈經"].iter().zip(ids).map(|(title, id)| {
            let object = object.replace('?', &id.to_string());
            format!(r#"{{"title":"{title}",{object}}}"#)
        });
        let records = records_of(rows.collect::<Vec<_>>().join("\n"));
        assert_eq!(records.len(), 3, "{object}");
        assert!(records.iter().all(|record| record["id"] != "7"), "{object}");
    }
    assert_eq!(records_of(r#"{"meta":{"id":"7"},"title":"類經"}"#)[0]["id"], "7");
}

#[test]
fn a_key_that_the_form_of_its_record_labels_as_a_call_number_gives_one() {
    let row = |id, label| json!({"data": {"id": id, "title": format!("Book {id}"), "x_code2": "Q7"}, "form": [{"Title": label, "Meta": {"Key": "x_code2"}}]});
    let has_numbers = |repo: &Repo| -> Vec<_> {
        repo.records()
            .iter()
            .map(|record| record["storageLocation"].to_string().contains("Q7"))
            .collect()
    };
    let (file, repo) = (format!("{}\n{}", row(1, "索書號"), row(2, "編號")), Repo::new());
    for _ in 0..2 {
        repo.import(&file);
        assert_eq!(has_numbers(&repo), [true, false]);
    }

    // The key was local in this source, or a map has its own word on it.
    let repo = Repo::new();
    repo.import(file.replace("索書號", "編號"));
    repo.import(&file).tells("stay local");
    assert_eq!(has_numbers(&repo), [false, false]);
    let repo = Repo::new();
    repo.write("a.jsonl", &file).write("map.toml", "[columns]\n'data.x_code2' = 'local'");
    repo.run("import a.jsonl --map map.toml").exits(0);
    assert_eq!(has_numbers(&repo), [false, false]);
}

#[test]
fn a_field_for_both_isbns_and_call_numbers_gives_only_a_plain_class_mark() {
    for (text, is_taken) in [("R222/12", true), ("7-220-04475-5", false), ("10072·712", false)] {
        let form = json!([{"Title": "ISBN", "Meta": {"Key": "x_code2", "Title": "索书号"}}]);
        let record =
            records_of(json!({"title": "A", "x_code2": text, "form": form}).to_string()).remove(0);
        assert_eq!(record["storageLocation"].to_string().contains(text), is_taken, "{text}");
    }
}

#[test]
fn a_labelled_call_number_outlasts_a_written_map_and_stays_local_if_its_form_says_so() {
    let row = |field: Json| {
        json!({"id": 1, "title": "A", "batch": {"x_no2": "D9/1"}, "x_no2": "R1/2", "form": [field]})
            .to_string()
    };
    let repo = Repo::new();
    repo.write("a.jsonl", row(json!({"Title": "索书号", "Key": "x_no2"})));
    repo.run("import a.jsonl --dry-run --write-map map.toml").exits(0);
    repo.run("import a.jsonl --map map.toml").exits(0);
    assert_eq!(repo.records()[0]["storageLocation"], json!([{"collectionNumber": "R1/2"}]));
    for field in [
        json!({"Title": "索书号(内部)", "Meta": {"Key": "x_no2", "Title": "索书号"}}),
        json!({"Title": "索书号", "Key": "x_no2", "ShowInView": false}),
        json!({"Title": "索书号", "Meta": {"Key": "x_no2", "hidden": true}}),
    ] {
        assert!(records_of(row(field.clone()))[0]["storageLocation"].is_null(), "{field}");
    }
}

#[test]
fn a_list_of_responsibilities_names_agents_and_a_list_of_items_their_shelves() {
    let records = records_of(
        r#"[{"title": "某方", "items": [{"shelfMark": "善1"}], "responsibility": [
            {"name": "張機", "dynasty": "漢", "role": "撰"}, {"name": "尤怡", "dynasty": "清", "role": "注"}]}]"#,
    );
    let part = |part: &str| json!([0, 1].map(|agent| &records[0]["creator"][agent][part]));
    assert_eq!([part("value"), part("dynasty")], [json!(["張機", "尤怡"]), json!(["漢", "清"])]);
    assert_eq!(records[0]["storageLocation"][0]["collectionNumber"], "善1");
}
