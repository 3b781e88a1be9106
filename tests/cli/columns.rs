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
fn the_date_of_a_record_or_of_the_writing_is_not_that_of_the_copy() {
    assert_eq!(
        targets("Title,Date Original,Date Digital,Date created"),
        ["title", "date.publicationDate", "local", "local"]
    );
    let posts = "post_title,post_date,post_status\n本草綱目,2018-01-10,a\n傷寒論,2019-02-11,a\n脈經,2020-03-12,a";
    assert_eq!(targets(posts), ["title", "local", "local"]);
    let rows = "甲譜,道光二十一年,民國十年抄本\n乙譜,乾隆三年,清道光五年刻本\n丙譜,康熙九年,民國八年石印本";
    let record = &records_of(format!("题名,始修年代,版本\n{rows}"))[0];
    assert_eq!(record["date"][0]["publicationDate"]["start"], "1921");
}

#[test]
fn the_columns_of_nacsis_and_of_a_vietnamese_list_are_known() {
    assert_eq!(
        targets("TR,PUB,TXTL,TTLL,CLN"),
        ["title", "date.publicationDate", "language", "local", "storageLocation.collectionNumber"]
    );
    assert_eq!(
        targets("Tên sách,Tên chữ Hán,Tác giả"),
        ["title.phoneticTitle", "title", "creator"]
    );
}

#[test]
fn the_records_of_a_search_response_or_a_code_block_are_found() {
    for content in [
        r#"{"responseHeader": {"status": 0}, "response": {"numFound": 1, "docs": [{"title": "本草"}]}}"#,
        r#"{"result": "ok", "hits": 1, "response": null, "data": [{"title": "本草"}]}"#,
        "{\"total\": 1, \"result\": [\n{\"title\": \"本草\"}\n]}",
        "```csv\ntitle,author\n本草,王某\n```\n",
    ] {
        let records = records_of(content);
        assert_eq!(
            (records.len(), &records[0]["title"]["value"]),
            (1, &json!("本草")),
            "{content}"
        );
    }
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
fn a_title_in_another_script_is_not_korean_for_its_header() {
    let records = records_of("서명,저자\nKorean medicine,Kim\n漢方の話,大塚敬節\n동의보감,허준\n");
    let tags: Vec<_> = records.iter().map(|record| record["title"]["lang"].as_str()).collect();
    assert_eq!(tags, [None, None, Some("ko")]);
}

#[test]
fn korean_under_english_headers_is_detected() {
    let csv = "title,author,edition\n의림촬요,楊禮壽 撰,木板本\n의문보감,周命新 編,活字本\n醫方類聚,金禮蒙 等編,木板本\n";
    let records = records_of(csv);
    assert_eq!(records_of(encoding_rs::EUC_KR.encode(csv).0), records);
    assert_eq!(records[2]["title"], json!({"value": "醫方類聚"}));
}

const STATEMENTS: &str = "书名,出版者,编目员\n医贯,(明)赵献可撰,张三编\n脉诀,(宋)崔嘉彦撰,李四编\n";

#[test]
fn the_title_of_a_collection_is_not_that_of_its_books() {
    let line = |id, title| json!({"Shelf": {"ID": "s", "Title": "善本"}, "Book": {"_id": id, "dc_title": title, "cover": {"url": "http://x.org/c.jpg"}}});
    let repo = Repo::new();
    repo.import(format!("{}\n{}\n", line("a", "医贯"), line("b", "脉诀")))
        .tells("\"Shelf.Title\" is kept as a local field");
    let record = repo.records().remove(1);
    assert_eq!((&record["id"], &record["title"]["value"]), (&json!("b"), &json!("脉诀")));
    assert!(record["title"]["otherTitle"].is_null() && record["identifier"].is_null(), "{record}");
}

#[test]
fn a_title_that_all_rows_share_is_reported() {
    let csv = (0..12).fold("id,题名\n".to_owned(), |csv, id| csv + &format!("{id},馆藏古籍\n"));
    Repo::new().import(csv).tells(
        "\"题名\" goes to title because of its name, but what it holds looks like relation.series",
    );
}

#[test]
fn statements_are_authors_whatever_their_header_says_unless_it_is_private() {
    assert_eq!(targets(STATEMENTS), ["title", "creator", "local"]);
    let several = "书名,F2\n本草,(明)李時珍撰 (清)張紹棠校\n傷寒論,(漢)張機撰 (晉)王叔和編\n醫貫,(明)趙獻可撰 (清)呂留良評\n";
    assert_eq!(targets(several), ["title", "creator"]);
    assert_eq!(targets("书名,编目员\n医贯,张三编\n脉诀,李四编\n"), ["title", "local"]);
    let repo = Repo::new();
    repo.set("withhold = ['publisher']").import(STATEMENTS);
    assert!(repo.records()[0]["creator"].is_null());
}

#[test]
fn swapped_columns_are_put_right() {
    let csv = "书名,作者\n(明)赵献可撰,医贯六卷\n(宋)崔嘉彦撰,脉诀一卷\n(清)汪昂撰,本草备要四卷\n";
    assert_eq!(targets(csv), ["creator", "title"]);
}

#[test]
fn a_column_stays_where_its_content_sent_it_when_few_rows_follow() {
    let repo = Repo::new();
    repo.import(STATEMENTS).tells("\"出版者\" is taken as creator");
    repo.import("书名,出版者\n类经,张介宾\n");
    assert_eq!(repo.records()[2]["creator"][0]["value"], "张介宾");
}

#[test]
fn only_titles_authors_dates_and_editions_are_published_from_unknown_columns() {
    let csv = "f1,f2,f3,f4,f5,f6,f7\n医贯六卷,(明)赵献可撰,清同治六年,刻本,4册,2019-03-01,王明\n\
        脉诀一卷,(宋)崔嘉彦撰,明万历间,抄本,1册,2019-04-01,李华\n类经三十二卷,(明)张介宾撰,清嘉庆四年,刻本,20册,2020-01-05,陈红\n";
    assert_eq!(
        targets(csv),
        ["title", "creator", "date", "format.edition", "local", "local", "local"]
    );
    let repo = Repo::new();
    repo.write("in", csv)
        .run("import in --dry-run --write-map map")
        .tells("\"f5\" is not published, and looks like format.quantity");
    assert!(repo.read("map").contains("\"f5\" = \"local\"  # looks like \"format.quantity\""));
    repo.run("import in --map map").exits(0);
    assert_eq!(repo.records(), records_of(csv));
}

#[test]
fn what_a_map_leaves_out_is_not_published_for_its_content() {
    let repo = Repo::new();
    repo.write("in", "a,b\n医贯,(明)赵献可撰\n脉诀,(宋)崔嘉彦撰\n")
        .write("map", "columns.a = 'title'");
    repo.run("import in --map map")
        .exits(0)
        .tells("\"b\" is not published, and looks like creator");
    assert!(repo.records()[0]["creator"].is_null());
}

#[test]
fn a_table_with_no_header_loses_no_row() {
    let repo = Repo::new();
    repo.import("医贯六卷,(明)赵献可撰\n脉诀一卷,(宋)崔嘉彦撰\n类经三十二卷,(明)张介宾撰\n本草备要四卷,(清)汪昂撰\n").tells("no header row").says("4 added");
    assert_eq!(repo.records()[0]["creator"][0]["value"], "赵献可");
}

#[test]
fn a_card_gives_author_edition_date_and_extent_and_keeps_its_notes_private() {
    let card = |title, info| json!({"title": title, "info": info});
    let books = json!([
        card("医贯六卷", " /（明）赵献可撰·——清同治\n  六年刻本（某某捐赠）\n  线装四册"),
        card("脉诀一卷", "/（宋）崔嘉彦撰·——明刻本"),
    ]);
    let mut record = records_of(books.to_string()).remove(0);
    assert_eq!(record["creator"][0]["value"], "赵献可");
    assert_eq!(record["format"][0]["quantity"], "四册");
    assert_eq!(record["format"][0]["edition"]["value"], "清同治六年刻本");
    assert_eq!(record["date"][0]["publicationDate"]["start"], "1867");
    assert!(record["local"].take().to_string().contains("某某捐赠"));
    assert!(!record.to_string().contains("捐赠"));
}

#[test]
fn the_census_table_is_read() {
    let csv = "序号,普查编号,索书号,题名著者,版本（带补配）,册（件）数,存（缺）卷,单位\n\
        1,110000-0101-0000001,善1,醫貫六卷　（明）趙獻可撰,清同治六年(1867)刻本,4冊,存五卷,某圖書館\n";
    let record = records_of(csv).remove(0);
    assert_eq!(record["title"]["value"], "醫貫六卷");
    assert_eq!(record["creator"][0]["value"], "趙獻可");
    assert_eq!(
        record["storageLocation"],
        json!([{"institution": "某圖書館", "collectionNumber": "善1"}])
    );
    assert_eq!(record["format"][0]["quantity"], "4冊");
}

#[test]
fn a_japanese_title_keeps_its_kana_and_loses_its_statement() {
    let record =
        records_of("dcterms:title,dcndl:titleTranscription\n養生訓 / 貝原益軒著,ヨウジョウクン\n")
            .remove(0);
    assert_eq!(record["title"], json!({"value": "養生訓", "phoneticTitle": "ヨウジョウクン"}));
    assert_eq!(record["creator"][0]["value"], "貝原益軒");
}

#[test]
fn a_row_finds_the_record_that_still_has_the_statement_in_its_title() {
    let repo = Repo::new();
    repo.write("in", "书名,年代\n養生訓 / 貝原益軒著,1713\n")
        .write("map", "columns.'书名' = { to = 'title', split = [] }");
    repo.run("import in --map map").exits(0);
    let ids = repo.ids();
    repo.run("import in").exits(0).says("1 updated");
    assert_eq!(repo.ids(), ids);
}

#[test]
fn a_files_own_separator_is_found_and_never_served() {
    for separator in ["|~|", "||", "$$", ";#"] {
        let csv =
            "title,author,keywords\nA,張機+王冰,甲+乙\nB,李杲,丙+丁\n".replace('+', separator);
        let record = records_of(csv).remove(0);
        assert_eq!(record["creator"], json!([{"value": "張機"}, {"value": "王冰"}]), "{separator}");
        assert_eq!(record["subject"][0]["keyword"], json!(["甲", "乙"]), "{separator}");
    }
}

#[test]
fn a_name_that_ends_like_a_role_is_whole_in_a_column_of_bare_names() {
    let repo = Repo::new();
    let told = repo.import("title,author\nA,张文传\nB,李明\nC,王小华\nD,赵敏\n").stderr;
    assert_eq!(repo.records()[0]["creator"], json!([{"value": "张文传"}]));
    assert!(!told.contains("not certain"), "{told}");
}

#[test]
fn the_only_title_column_stays_whatever_it_looks_like() {
    let repo = Repo::new();
    repo.import("书名\n清同治六年\n清光绪二年\n").tells("looks like date").says("2 added");
}

#[test]
fn a_guess_is_made_anew_when_a_column_is_put_in_before_it() {
    let repo = Repo::new();
    repo.import("书名,F2,F3\n医贯,(明)赵献可撰,明刻本\n脉诀,(宋)崔嘉彦撰,清抄本\n");
    let ids = repo.ids();
    repo.import("书名,F2,F3,F4\n医贯,王建国,(明)赵献可撰,明刻本\n脉诀,李红,(宋)崔嘉彦撰,清抄本\n");
    assert_eq!(repo.ids(), ids);
    assert_eq!(repo.records()[0]["creator"][0]["value"], "赵献可");
}

#[test]
fn a_few_rows_are_read_as_the_whole_file_was() {
    let repo = Repo::new();
    repo.import("医贯六卷,(明)赵献可撰^^(清)吕留良评\n脉诀一卷,(宋)崔嘉彦撰\n类经三十二卷,(明)张介宾撰\n本草备要四卷,(清)汪昂撰^^(清)吴仪洛校\n");
    repo.import("医贯六卷,(明)赵献可撰^^(清)吕留良评\n").says("0 added, 0 updated, 1 unchanged");
}

#[test]
fn a_header_that_speaks_of_something_else_is_not_overruled_by_dates_or_editions() {
    let csv = "书名,登錄,作者生年,校本\n医贯,民國80年3月2日,明万历元年,明刻本\n脉诀,民國81年3月2日,宋政和元年,清抄本\n";
    assert_eq!(targets(csv), ["title", "local", "local", "local"]);
}

#[test]
fn donors_prices_and_loans_are_not_published_by_a_guess() {
    for (file, secret) in [
        ("书名,来源\n医贯,王建国捐赠\n脉诀,购自某书店\n", "王建国"),
        ("书名,备注\n医贯,王建国借走未还\n脉诀,有虫蛀\n", "王建国"),
        ("书名,备注\n医贯,李红捐赠，估价3000元\n脉诀,有虫蛀\n类经,缺一册\n", "3000"),
        ("书名,备注\n医贯,估价八万\n脉诀,有虫蛀\n类经,缺一册\n", "八万"),
        ("书名,备注\n医贯,李红旧物，住某区某路12号\n脉诀,有虫蛀\n", "某路"),
        ("书名,备注\n医贯,存保险柜\n脉诀,有虫蛀\n", "保险柜"),
        ("title,notes\nA,On loan to Dr Roe\nB,Wormed\n", "Roe"),
        ("title,notes\nA,Contact Mrs Roe 5555 0100\nB,Wormed\n", "Roe"),
        ("title,notes\nA,Bought for HK$900\nB,Wormed\nC,Damp\n", "900"),
        ("书名,K2\n医贯,明刻本，疑伪，勿外借\n脉诀,清抄本\n", "勿外借"),
        ("书名\n医贯 / (明)赵献可撰. -- 明刻本. -- 捐赠者 : 王建国，2005\n", "王建国"),
        (
            r#"[{"title":"医贯","loan":{"name":"王建国","date":"2020-01-01"},"got":{"note":"王建国"}}]"#,
            "王建国",
        ),
        (
            r#"[{"o:title":"A","dcterms:description":[{"is_public":false,"@value":"Insured"},{"is_public":true,"@value":"B"}]}]"#,
            "Insured",
        ),
    ] {
        let mut record = records_of(file).remove(0);
        assert!(record["local"].take().to_string().contains(secret), "{record}");
        assert!(
            !record.to_string().contains(secret) && !record.to_string().contains("\"true\""),
            "{record}"
        );
    }
}

#[test]
fn a_sheet_of_loans_and_a_signature_are_no_books() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_column(0, 0, ["书名", "医贯", "制表：李红"]).unwrap();
    book.add_worksheet().set_name("借阅").unwrap().write_column(0, 0, ["书名", "脉诀"]).unwrap();
    Repo::new().import(book.save_to_buffer().unwrap()).tells("a list of loans").says("1 added");
}

#[test]
fn a_column_that_is_hidden_in_its_sheet_is_named() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet().write_row(0, 0, ["书名", "版本", "备注"]).unwrap();
    sheet.write_row(1, 0, ["医贯", "刻本", "待修"]).unwrap().set_column_hidden(2).unwrap();
    let told = Repo::new()
        .import(book.save_to_buffer().unwrap())
        .tells("\"备注\" is hidden in its sheet")
        .stderr;
    assert_eq!(told.matches("is hidden").count(), 1);
}

#[test]
fn columns_may_be_named_by_marc_subfields_or_by_initials() {
    assert_eq!(
        targets("001,200$a,200$f,210$d,905$s\n1,医贯,赵献可撰,1959,R2/1\n"),
        ["id", "title", "creator", "date.publicationDate", "storageLocation.collectionNumber"]
    );
    assert_eq!(
        targets("TM,ZRZ,CD,JG\n医贯,赵献可,明,90\n"),
        ["title", "creator", "creator.dynasty", "local"]
    );
    assert_eq!(targets("title,CD\nA,2\n"), ["title", "local"]);
}

#[test]
fn a_library_systems_own_columns_are_not_about_the_book() {
    assert_eq!(
        targets(
            "Title,Creation Date,Modification Date,Suppressed from Discovery,delFlag\nA,2019-03-01,2020-01-01,Yes,0\n"
        )[..4],
        ["title", "local", "local", "hidden"]
    );
    assert_eq!(targets("Title,Creation Date\nA,1596\n"), ["title", "date.creationDate"]);
}

#[test]
fn a_scholars_note_that_only_sounds_private_is_published() {
    for note in [
        "1958年购于某书店，学术价值十分重要",
        "与某书联系密切，参见1956年版第123-125页",
        "Early contact 1500-1800",
        "住某文庫 第123号",
        "作者匿名，托名孙思邈",
    ] {
        let records = records_of(format!("书名,备注\n医贯,{note}\n脉诀,有虫蛀\n类经,缺一册\n"));
        assert_eq!(records[0]["description"]["annotation"][0], note);
    }
}

#[test]
fn the_day_and_the_labels_of_a_web_page_are_not_the_books() {
    let record = &records_of("title,dynasty,year,date\n脉学,朝代：明,公元1564年,2020-05-12")[0];
    assert_eq!(record["creator"][0]["dynasty"], "明");
    assert_eq!(record["date"], json!([{"value": "公元1564年", "start": "1564", "end": "1564"}]));
    assert_eq!(targets("title,year,date\nA,2020,2020-05-12"), ["title", "local", "date"]);
}

#[test]
fn the_columns_of_dspace_are_known() {
    let found = targets("dc.title,dc.language.iso[en],dc.contributor.advisor\nA,zh,王某");
    assert_eq!(found, ["title", "language", "academicDegree.thesisSupervisor"]);
}

#[test]
fn a_call_number_that_became_a_day_in_a_text_file_is_reported() {
    let report = Repo::new().write("in", "书名,索书号\nA,3月4日").run("import in --json").json();
    assert!(report["findings"].to_string().contains("retyped-cell"), "{report}");
}

#[test]
fn the_copys_date_and_number_are_known_in_the_lists_of_codh_and_the_palace_museum() {
    assert_eq!(
        targets("統一書名,刊年・書写年,原本請求記号,出版機關\nA,文化９,ヤ９－１,某所"),
        ["title", "date.publicationDate", "storageLocation.collectionNumber", "publisher"]
    );
    assert_eq!(
        targets("題名,文物統一編號\nA,故善1"),
        ["title", "storageLocation.collectionNumber"]
    );
}

#[test]
fn a_facet_or_a_code_is_not_published_for_a_name_or_a_place() {
    let json = r#"[{"title": "A", "contributor": ["li, shizhen"], "item": {"contributors": ["Li, Shizhen, 1518-1593."]}}]"#;
    let agents = records_of(json)[0]["contributor"].clone();
    assert_eq!((&agents[0]["value"], &agents[1]), (&json!("Li, Shizhen"), &json!(null)));
    assert_eq!(targets("htid,title,pub_place\nx.1,A,cc")[2], "local");
}

#[test]
fn a_heading_beside_the_same_name_in_direct_order_is_in_doubt() {
    let is_doubted = |other: &str| {
        let csv = format!("title,author,author\nA,by {other},\"Read, Bernard Emms, 1887-1949.\"");
        let report = Repo::new().write("in", csv).run("import in --json").json();
        report["findings"].to_string().contains("doubtful-name")
    };
    assert!(is_doubted("Bernard E. Read") && !is_doubted("Katherine L. Read"));
}

#[test]
fn a_heading_and_the_very_same_name_in_direct_order_are_one_agent() {
    let (title, heading) = ("Lancets / translated by Ann B. Roe.", "\"Roe, Ann B., 1900-1995.\"");
    for csv in
        [format!("title,author\n{title},{heading}"), format!("author,title\n{heading},{title}")]
    {
        let creators = &records_of(&csv)[0]["creator"];
        assert_eq!(creators.as_array().map_or(1, Vec::len), 1, "{creators}");
        for part in ["\"Roe, Ann B.\"", "\"1900-1995\"", "\"translated"] {
            assert!(creators.to_string().contains(part), "{creators}");
        }
    }
}

#[test]
fn numbered_columns_pair_by_their_numbers_wherever_they_stand() {
    for header in [
        "著者1,著者2,朝代1,朝代2,责任方式1,责任方式2",
        "著者,著者2,朝代,朝代2,责任方式,责任方式2",
        "第一责任者,第二责任者,第一责任者朝代,第二责任者朝代,第一责任方式,第二责任方式",
    ] {
        let records = records_of(format!("书名,{header}\n某书,张机,王叔和,汉,晋,撰,著"));
        let expected = json!([
            {"value": "张机", "dynasty": "汉", "responsibility": ["撰"]},
            {"value": "王叔和", "dynasty": "晋", "responsibility": ["著"]},
        ]);
        assert_eq!(records[0]["creator"], expected, "{header}");
    }
}

#[test]
fn beside_a_column_of_the_same_name_a_bracket_says_what_a_column_is() {
    let number = "storageLocation.collectionNumber";
    assert_eq!(targets("书名,索书号(旧),索书号\n甲,子900,R2/310")[1..], ["local", number]);
    assert_eq!(targets("书名,索书号(旧)\n甲,子900")[1], number);
    assert_eq!(targets("书名,著者,作者(籍贯)\n甲,李时珍,蕲州")[2], "creator.description");
    assert_eq!(targets("书名,作者(籍贯)\n甲,李时珍(蕲州)")[1], "creator");
    assert_eq!(targets("书名(丛书),书名\n某丛书,甲")[1], "title");
    assert_ne!(targets("书名(丛书),书名\n某丛书,甲")[0], "title");
    assert_eq!(
        targets("书名,版本(类型),版本(出版者)\n甲,刻本,胡某")[1..],
        ["format.edition", "publisher"]
    );
}

#[test]
fn what_a_database_says_of_its_row_is_not_said_of_the_book() {
    let found =
        targets("书名,版本,册数,created,version,数量\n甲,明万历二十四年刻本,12,2021-03-05,1,1");
    assert_eq!(found[3..], ["local"; 3]);
    let book = json!([{
        "title": "甲", "author": "李时珍", "meta": {"creator": "王芳"},
        "edition": {"type": "刻本", "year": 1596}, "publisher": {"name": "胡某", "location": "金陵"},
    }]);
    let record = &records_of(book.to_string())[0];
    assert!(record["creator"][1].is_null() && record["type"].is_null(), "{record}");
    assert!(record["placeOfPublication"].to_string().contains("金陵"), "{record}");
}

#[test]
fn a_column_of_ages_next_to_the_authors_is_theirs() {
    let found = targets("書名,時代,撰者\n甲,元,戴起宗\n乙,明,李時珍");
    assert_eq!(found, ["title", "creator.dynasty", "creator"]);
    assert_eq!(targets("撰者,書名,時代\n戴起宗,甲,元\n李時珍,乙,明")[2], "coverage.temporal");
}

#[test]
fn the_chief_editor_is_the_creator_where_no_author_is_named() {
    let found = targets("书名,主编,出版資料 Imprint\n甲,陈某某,1928");
    assert_eq!(found, ["title", "creator", "date.publicationDate"]);
    assert_eq!(targets("篇名,作者,主编\n甲,王某某,陈某某"), ["title", "creator", "local"]);
}

#[test]
fn the_lists_of_the_internet_archive_and_of_wikidata_mean_what_they_mean_there() {
    let record = &records_of("title,contributor,publicdate\nHerbs,Some Library,2009-11-02")[0];
    assert_eq!(record["storageLocation"][0]["institution"], "Some Library");
    assert!(record["contributor"].is_null());
    let record =
        &records_of("itemLabel,title,author,authorLabel\n本草,本草,http://x.org/Q1,李時珍")[0];
    assert_eq!(record["creator"], json!([{"value": "李時珍"}]));
}

#[test]
fn a_list_of_labels_and_values_gives_the_columns_that_are_known() {
    let record = &records_of(
        r#"[{"title": "本草", "fields": [{"key": "责任者", "value": "（明）李某撰"}, {"key": "id", "value": "某"}],
        "donor": [{"key": "备注", "value": "家藏"}]}]"#,
    )[0];
    assert_eq!(record["creator"][0]["value"], "李某");
    assert_eq!(record["local"]["fields[].value"], json!(["（明）李某撰", "某"]));
    assert!(record["description"].is_null() && record["id"] != "某");
}

#[test]
fn a_source_that_says_how_the_book_was_got_is_no_source_of_its_text() {
    assert_eq!(targets("书名,来源\n甲,购\n乙,赠\n丙,调拨")[1], "local");
}

#[test]
fn lists_of_serials_and_of_theses_have_their_own_names() {
    let found = targets("刊名,邮发代号,ISSN\n某某杂志,2-1,1234-5679");
    assert_eq!(found, ["title", "local", "otherIdentifier"]);
    assert_eq!(targets("姓名,论文题目,学位年度\n王某,脉象考,2019")[0], "creator");
    assert_eq!(targets("姓名,书名,导师\n王某,脉经,李某")[0], "local");
    assert_eq!(targets("论文名称,刊名,刊期\n脉象考,某某杂志,月刊")[..2], ["title", "journal"]);
    Repo::new()
        .write("in", "刊名,出版地\n某某杂志,上海")
        .run("import in")
        .exits(2)
        .tells("no column holds");
}

#[test]
fn the_codes_and_stand_ins_of_a_database_are_not_published() {
    let article = &records_of(
        "Authors,Title,Source title,Issue,Page start,Page end,Abstract,Source,EID\n\
         [No author name available],Pulses,Some Journal,2,110,120,[No abstract available],Scopus,2-s2",
    )[0];
    assert_eq!(
        article["journal"],
        json!({"value": "Some Journal", "journalIssue": "2", "pageRange": "110-120"})
    );
    assert!(article["creator"].is_null() && article["description"].is_null(), "{article}");
    assert_eq!(targets("htid,title,source,rights\nx.1,Pulses,MIU,pd")[2..], ["local", "local"]);
    let book = &records_of("TITLE,AUTHOR\n880-02 Mai jing,\"880-01 Wang, Mou, 1563-1640.\"")[0];
    assert_eq!([&book["title"]["value"], &book["creator"][0]["value"]], ["Mai jing", "Wang, Mou"]);
}

#[test]
fn the_last_page_may_stand_before_the_first() {
    let article = &records_of("Title,Journal,End Page,Start Page\nPulses,Some Journal,120,110")[0];
    assert_eq!(article["journal"]["pageRange"], "110-120");
}

#[test]
fn a_book_among_articles_is_in_no_journal() {
    let book = &records_of("Item Type,Title,Publication Title,Volume\nbook,Pulses,,1")[0];
    assert_eq!((&book["journal"], &book["local"]), (&json!(null), &json!({"journalVolume": "1"})));
}

#[test]
fn a_column_that_is_named_for_a_role_gives_it_to_names_that_have_none() {
    let roles = |content: &str| -> Vec<_> {
        let record = records_of(content).remove(0);
        let agents = ["creator", "contributor"].map(|element| record[element].as_array().cloned());
        agents
            .into_iter()
            .flatten()
            .flatten()
            .map(|agent| agent["responsibility"].clone())
            .collect()
    };
    let none = json!(null);
    assert_eq!(
        roles("书名,著者,譯者,点校者\n甲,王某,李某、张某,赵某校注"),
        [none.clone(), json!(["譯"]), json!(["譯"]), json!(["校注"])]
    );
    assert_eq!(
        roles("Title,Editor,Translator\nT,Ann Roe,Bo Li"),
        [json!(["editor"]), json!(["translator"])]
    );
    assert_eq!(roles("书名,主编,责任方式\n甲,王某,编著"), [json!(["编著"])]);
    assert_eq!(roles("书名,编著者\n甲,王某"), [none]);
}

#[test]
fn the_days_and_rooms_of_a_log_are_not_the_books() {
    let log = "Title,Year,Date\nA,1768,15/03/2021\nB,1655,02/04/2021";
    assert_eq!(targets(log), ["title", "date", "local"]);
    let log =
        "书名,年代,时间,地点\n甲,清顺治十二年,2022年3月,修复室一\n乙,明刻本,2022.4.1,第一展廳";
    assert_eq!(targets(log), ["title", "date.publicationDate", "local", "local"]);
    assert_eq!(targets("书名,时间\n甲,2018-07-12 10:23")[1], "local");
    assert_eq!(targets("书名,年代,日期\n甲,东汉,2015/3/1 上午 12:00:00")[2], "date");
    let books = "书名,成书年,时间,地点\n甲,1578,2018-07-01 00:00:00,杭州\n乙,1798,2005.8,淡水厅";
    assert_eq!(targets(books)[2..], ["date", "coverage.spatial"]);
}

#[test]
fn an_account_of_a_web_site_is_no_author() {
    let repo = Repo::new();
    repo.import(
        "id,书名,作者\n1,甲,admin\n2,乙,杏林小编\n3,丙,管理员\n4,丁,王小编\n5,戊,Ann Badmin",
    )
    .tells("looks like the account");
    let has_author: Vec<_> =
        repo.records().iter().map(|record| record["creator"].is_array()).collect();
    assert_eq!(has_author, [false, false, false, true, true]);
    assert_eq!(targets("書名,著者,作成者\n甲,丹波康頼,佐藤")[2], "local");
}

#[test]
fn the_fields_of_solr_are_known_and_what_it_restricts_is_hidden() {
    let repo = Repo::new();
    let row = |id, visibility| {
        format!(
            r#"{{"id": "{id}", "title_tesim": ["脾胃論"], "creator_ssim": ["李杲"], "visibility_ssi": "{visibility}"}}"#
        )
    };
    repo.import([row("a", "open"), row("b", "authenticated"), row("c", "restricted")].join("\n"));
    let records = repo.records();
    assert_eq!(records[0]["creator"][0]["value"], "李杲");
    let hidden: Vec<_> = records.iter().map(|record| record["hidden"] == true).collect();
    assert_eq!(hidden, [false, true, true]);
}

#[test]
fn a_creation_date_is_the_books_unless_it_is_a_day_of_cataloguing() {
    assert_eq!(targets("MMS ID,Title,Creation Date\n1,甲,清道光25 [1845]\n2,乙,1936")[2], "date");
    for day in [
        "2019-03-02 10:11:12",
        "2019-03-02",
        "3/2/19",
        "20190302",
        "43526",
        "2-Mar-19",
        "2019年3月2日",
    ] {
        assert_eq!(targets(format!("MMS ID,Title,Creation Date\n1,甲,{day}"))[2], "local");
    }
}

#[test]
fn a_contributor_whom_the_statement_names_is_one_agent() {
    let namesakes = Repo::new();
    namesakes.import("title,creator,contributor\nA,\"Wang, Li, 1900-1986\",\"Wang, Li, 1950-\"");
    assert_eq!(namesakes.records()[0]["contributor"][0]["value"], "Wang, Li");
    let repo = Repo::new();
    repo.import("Title,Contributor\n傷寒論 / 張仲景述 ; 王叔和撰次.,\"王叔和, 210-285.\"");
    let record = &repo.records()[0];
    assert_eq!(record["creator"][1]["description"][0]["value"], "210-285");
    assert!(
        record["contributor"]
            .as_array()
            .into_iter()
            .flatten()
            .all(|agent| agent["value"].is_null())
    );
}

#[test]
fn a_column_of_years_from_before_printing_is_said_to_date_the_works() {
    Repo::new().import("书名,年份\n甲,公元25-220年\n乙,公元652年\n丙,1578").tells("creationDate");
}

#[test]
fn a_dynasty_or_a_role_with_no_name_does_not_stand_for_a_creator() {
    Repo::new().import("书名,朝代,责任方式\n甲,明,撰").tells("creator (主要责任者) is missing");
}

#[test]
fn a_column_whose_name_ends_in_that_of_a_missing_element_is_suggested() {
    let suggested = |csv: &str| {
        let report = Repo::new().write("in", csv).run("import in --json").json();
        report["files"][0]["columns"][1]["looks_like"].clone()
    };
    assert_eq!(suggested("title,Old shelfmark\nA,1.e.1"), "storageLocation.collectionNumber");
    assert_eq!(suggested("title,exlib-請求番号-s\nA,301-11"), "storageLocation.collectionNumber");
    assert!(suggested("title,Old shelfmark,shelfmark\nA,1.e.1,2").is_null());
}

#[test]
fn a_book_whose_other_title_or_call_number_is_korean_or_japanese_gets_no_pinyin() {
    for csv in [
        "书名,别名\n救急簡易方,구급간이방",
        "书名,索书号\n眼科秘錄,ヤ9-10",
        "书名,语种,出版年\n東醫寶鑑,chi,純祖14年",
        "书名,语种\n秦帝国崩壊,chijpn",
    ] {
        let repo = Repo::new();
        repo.import(csv);
        assert!(repo.records()[0]["title"]["phoneticTitle"].is_null(), "{csv}");
    }
}

#[test]
fn a_padded_year_of_the_republic_contradicts_nothing() {
    let repo = Repo::new();
    let report = repo.write("in", "书名,出版年(民國)\n甲,058").run("import in --json").json();
    assert!(!report.to_string().contains("contradictory"), "{report}");
    assert!(repo.records()[0]["date"].to_string().contains("1969"));
}

#[test]
fn the_day_of_a_web_page_or_of_a_loan_is_not_the_books() {
    assert_eq!(targets("书名,publish_time\n甲,2023-05-01 10:00:00")[1], "local");
    assert_eq!(targets("Title,Issued Date\nA,2024-03-12")[1], "local");
    assert_eq!(targets("书名,publishTime\n甲,1922\n乙,二十四年六月")[1], "date.publicationDate");
}

#[test]
fn a_contributor_with_the_name_of_the_author_keeps_what_is_said_of_him() {
    let repo = Repo::new();
    repo.import("id,书名,作者,其他责任者\n1,甲,(清)王琦撰,(明)王琦\n2,乙,(清)王琦撰,王琦");
    let records = repo.records();
    assert_eq!(records[0]["contributor"][0]["dynasty"], "明");
    assert!(records[1]["contributor"][0]["value"].is_null());
}

#[test]
fn the_headers_of_cinii_and_of_korean_and_chinese_systems_are_known() {
    for csv in [
        "タイトル,著者名,出版者名,出版日付\n甲書,王某,某書房,1904",
        "서명,저작자,발행자,발행년\n甲書,王某,某書房,1904",
        "题名/责任者,出版社名称,出版年\n甲書/王某主编,某書房,1904\n合计：1册  总金额：208.80,,",
    ] {
        let [record] = &records_of(csv)[..] else { panic!("{csv}") };
        let found = [&record["title"], &record["creator"][0], &record["publisher"]];
        assert_eq!(found.map(|field| &field["value"]), ["甲書", "王某", "某書房"], "{csv}");
        assert_eq!(record["date"][0]["publicationDate"]["start"], "1904");
    }
}

#[test]
fn a_book_whose_first_cell_has_a_sum_is_no_total() {
    assert_eq!(records_of("册数,书名\n共计：12册,本草纲目\n1册,脉经").len(), 2);
}
