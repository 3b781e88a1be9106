//! Files as libraries keep them. Each gives the records of the clean file, or a message.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Note, Workbook};

use crate::support::{Repo, records_of};

const CLEAN: &str = "編號,書名,著者,出版年,索書號,館藏單位\n007,傷寒論,(漢)張機撰,1985-03-02,371.10,某圖書館\n\
    008,本草綱目,(明)李時珍撰,1596,372,某圖書館\n";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_are_detected() {
    let expected = records_of(CLEAN);
    let marked = format!("\u{FEFF}{CLEAN}");
    let legacy = [encoding_rs::GB18030, encoding_rs::BIG5, encoding_rs::SHIFT_JIS]
        .map(|encoding| encoding.encode(CLEAN).0.into());
    let unicode = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
    ];
    for bytes in unicode.into_iter().chain(legacy) {
        assert_eq!(records_of(bytes), expected);
    }
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1252, "Médecine chinoise – l’été"),
        (encoding_rs::GB18030, "黄帝内经素问集注，附本草图经"),
        (encoding_rs::BIG5, "黃帝內經素問集註，附本草圖經"),
        (encoding_rs::SHIFT_JIS, "かんぽう医学の手引き"),
    ] {
        assert_eq!(
            records_of(encoding.encode(&format!("id,title\n1,{title}\n")).0)[0]["title"]["value"],
            title
        );
    }
    let xml = "<?xml version='1.0' encoding='Big5'?><record xmlns='urn:tcm-oai:tcm:1' id='1'><title>醫</title></record>";
    assert_eq!(records_of(encoding_rs::BIG5.encode(xml).0)[0]["title"]["value"], "醫");
}

#[test]
fn an_encoding_that_cannot_be_told_must_be_named() {
    let repo = Repo::new();
    repo.write("in", encoding_rs::WINDOWS_1251.encode("id,title\n1,Трактат\n").0);
    repo.run("import in").exits(2).tells("its encoding cannot be told").tells("--encoding");
    repo.run("import in --encoding windows-1251").exits(0);
    assert_eq!(repo.records()[0]["title"]["value"], "Трактат");
}

#[test]
fn layouts_of_a_text_file() {
    let expected = records_of(CLEAN);
    let (header, rows) = CLEAN.split_once('\n').unwrap();
    for text in [
        CLEAN.replace(',', ";"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",,\r\n,,,\r\n\r\n"),
        CLEAN.replace(',', "\u{3000}, "),
        CLEAN.replace("007", "\"=\"\"007\"\"\""),
        format!("某圖書館中醫古籍目錄,,\n製表日期,2020\n\n{CLEAN}"),
        format!("{header}\nid,title,author,issued,call number,library\n{rows}"),
        format!("編號,書名,著者,出版與館藏,,\n,,,出版年,索書號,館藏單位\n{rows}"),
        CLEAN.lines().map(|line| format!(",{line}\n")).collect(),
    ] {
        assert_eq!(records_of(&text), expected, "{text}");
    }
    assert_eq!(records_of("id\ttitle\n1\t\"A\" and B\n")[0]["title"]["value"], "\"A\" and B");
}

#[test]
fn a_workbook_with_merged_cells_typed_values_and_several_sheets() {
    let (mut book, plain) = (Workbook::new(), Format::new());
    let format = |code: &str| Format::new().set_num_format(code);
    let header: Vec<_> = CLEAN.lines().next().unwrap().split(',').collect();
    book.add_worksheet()
        .write_column(0, 0, header.clone())
        .unwrap()
        .write_column(0, 1, ["what it means"; 6])
        .unwrap();
    let sheet = book.add_worksheet();
    sheet.merge_range(0, 1, 0, 6, "目錄", &plain).unwrap().write_row(2, 1, header).unwrap();
    sheet
        .merge_range(3, 1, 3, 6, "經方類", &plain)
        .unwrap()
        .merge_range(4, 6, 5, 6, "某圖書館", &plain)
        .unwrap();
    sheet.write_column_with_format(4, 1, [7, 8], &format("000")).unwrap();
    sheet
        .write_row(4, 2, ["傷寒論", "(漢)張機撰"])
        .unwrap()
        .write_row(5, 2, ["本草綱目", "(明)李時珍撰"])
        .unwrap();
    sheet
        .write_with_format(4, 4, ExcelDateTime::from_ymd(1985, 3, 2).unwrap(), &format("d/m/yy"))
        .unwrap();
    sheet
        .write_with_format(4, 5, 371.1, &format("0.00"))
        .unwrap()
        .write_row(5, 4, [1596, 372])
        .unwrap();
    book.add_worksheet();
    book.add_worksheet().write_column(0, 0, ["title", "Draft"]).unwrap().set_hidden(true);
    book.add_worksheet()
        .write_row(0, 0, ["title", "id"])
        .unwrap()
        .write_row(1, 0, ["醫說", "009"])
        .unwrap();
    assert_eq!(records_of(book.save_to_buffer().unwrap()), records_of(format!("{CLEAN}009,醫說")));
}

#[test]
fn what_excel_has_retyped_is_reported() {
    let mut book = Workbook::new();
    let (day, no_year) =
        (ExcelDateTime::from_ymd(2020, 3, 12).unwrap(), Format::new().set_num_format("d-mmm"));
    let sheet = book.add_worksheet().write_row(0, 0, ["id", "title", "索书号"]).unwrap();
    sheet.write_row(1, 0, ["1", "A"]).unwrap().write_with_format(1, 2, &day, &no_year).unwrap();
    sheet.write(2, 0, 1.234_567_890_123_45e17).unwrap().write(2, 1, "B").unwrap();
    let repo = Repo::new();
    repo.write("a.xlsx", book.save_to_buffer().unwrap())
        .run("import a.xlsx")
        .exits(1)
        .tells("in column \"索书号\" was made a date")
        .tells("row 3: refused")
        .tells("lost digits");
    repo.write("a.csv", "id,title\n4.12E+11,A").run("import a.csv").exits(2).tells("lost digits");
    repo.write("b.xlsx", &book.save_to_buffer().unwrap()[..900])
        .run("import b.xlsx")
        .exits(2)
        .tells("the workbook cannot be opened");
}

/// The findings about struck-out text, of a file of four books that are all taken.
fn struck_out(file: Vec<u8>) -> Vec<String> {
    let report = Repo::new().write("in", file).run("import in --json").json();
    assert_eq!(report["added"], 4, "{report}");
    let findings = report["findings"].as_array().unwrap().iter();
    let struck = findings.filter(|found| found["kind"] == "struck-out");
    struck
        .map(|found| found["message"].as_str().unwrap().split(" is struck").next().unwrap().into())
        .collect()
}

#[test]
fn struck_out_text_in_xlsx_is_read_with_a_finding() {
    let mut book = Workbook::new();
    let (plain, struck) = (Format::new(), Format::new().set_font_strikethrough());
    let sheet = book.add_worksheet().write_row(0, 0, ["书名", "著者"]).unwrap();
    sheet.write_row_with_format(1, 0, ["医贯", "赵献可"], &struck).unwrap();
    sheet.write(2, 0, "脉经").unwrap();
    sheet.write_rich_string(2, 1, &[(&struck, "王冰 & 林亿"), (&plain, " 王叔和")]).unwrap();
    sheet.write(3, 0, "难经").unwrap().write_blank(3, 1, &struck).unwrap();
    sheet.write(4, 0, "素问").unwrap();
    sheet.write_rich_string(4, 1, &[(&Format::new().set_bold(), "王"), (&plain, "冰")]).unwrap();
    assert_eq!(
        struck_out(book.save_to_buffer().unwrap()),
        ["text under \"书名\", \"著者\"", "text under \"著者\""]
    );
}

#[test]
fn struck_out_text_in_ods_is_read_with_a_finding() {
    let style = |name, line| {
        format!(
            "<style:style style:name='{name}'><style:text-properties style:text-line-through-{line}/></style:style>"
        )
    };
    let row = |cells: [(&str, &str); 2]| {
        let cells = cells.map(|(style, text)| {
            let style = if style.is_empty() { String::new() } else { format!("table:style-name='{style}'") };
            format!("<table:table-cell office:value-type='string' {style}><text:p>{text}</text:p></table:table-cell>")
        });
        format!("<table:table-row>{}</table:table-row>", cells.concat())
    };
    let rows = [
        [("", "书名"), ("plain", "著者")],
        [("struck", "医贯"), ("plain", "赵献可")],
        [("", "脉经"), ("", "王冰")],
        [("", "<text:span text:style-name='part'>内</text:span>难经"), ("plain", "扁鹊")],
        [("", "素问"), ("plain", "王冰")],
    ];
    let columns =
        "<table:table-column/><table:table-column table:default-cell-style-name='struck'/>";
    let file = styled_ods(
        &(style("struck", "style='solid'")
            + &style("part", "type='single'")
            + &style("plain", "style='none'")),
        &(columns.to_owned() + &rows.map(row).concat()),
    );
    assert_eq!(
        struck_out(file),
        ["书名", "著者", "书名"].map(|name| format!("text under \"{name}\""))
    );
}

pub fn ods(rows: &str) -> Vec<u8> {
    styled_ods("", rows)
}

fn styled_ods(styles: &str, rows: &str) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let content = format!(
        "<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>\
         <office:body><office:spreadsheet><table:table table:name='S'>{rows}</table:table>\
         </office:spreadsheet></office:body></office:document-content>"
    );
    for (name, text) in [
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn an_ods_file_with_merged_cells() {
    let cell = |text: &str, span: usize| {
        format!(
            "<table:table-cell office:value-type='string' table:number-rows-spanned='{span}'><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let row = |(number, line): (usize, &str)| {
        let cells = line.split(',').map(|text| match (number, text) {
            (1, "某圖書館") => cell(text, 2),
            (2, "某圖書館") => "<table:covered-table-cell/>".into(),
            _ => cell(text, 1),
        });
        format!("<table:table-row>{}</table:table-row>", cells.collect::<String>())
    };
    assert_eq!(
        records_of(ods(&CLEAN.lines().enumerate().map(row).collect::<String>())),
        records_of(CLEAN)
    );
}

#[test]
fn nested_json_is_flattened_and_nothing_of_it_is_lost() {
    let record = &records_of(
        r#"[{"_id": {"$oid": "f0"}, "id": "01", "name": "Book", "misc": {"索书号": 371.10},
            "authors": [{"name": "甲某", "dynasty": "明"}, {"name": "乙某", "dynasty": "清"}],
            "volumes": [{"id": "9", "name": "第1册"}], "rights": {"value": "R", "checked": true}}]"#,
    )[0];
    assert_eq!(
        *record,
        serde_json::json!({
            "id": "01", "profile": "tcm", "title": {"value": "Book"},
            "creator": [{"value": "甲某", "dynasty": "明"}, {"value": "乙某", "dynasty": "清"}],
            "storageLocation": [{"collectionNumber": "371.10"}], "rights": [{"value": "R"}],
            "local": {"_id.$oid": "f0", "rights.checked": "true", "volumes[].id": "9", "volumes[].name": "第1册"},
        })
    );
}

#[test]
fn an_ods_cell_is_read_as_it_is_shown_and_a_stored_id_stays() {
    let cell = |value: &str, text: &str| {
        format!(
            "<table:table-cell office:value-type={value}><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let text = |text| cell("'string'", text);
    let header = ["id", "title", "date", "categorizingWord"].map(text).concat();
    let row = [
        cell("'float' office:value='7'", "007"),
        text("Herbs"),
        cell("'date' office:date-value='1984-01-01'", "1984"),
        cell("'float' office:value='371.1'", "371.10"),
    ];
    let file = ods(&format!(
        "<table:table-row>{header}</table:table-row><table:table-row>{}</table:table-row>",
        row.concat()
    ));
    assert_eq!(
        records_of(&file),
        records_of("id,title,date,categorizingWord\n007,Herbs,1984,371.10\n")
    );

    let repo = Repo::new();
    repo.import("id,title\n7,Herbs\n");
    repo.import(file).says("0 added, 1 updated");
    assert_eq!(repo.ids(), ["7"]);
}

#[test]
fn sheets_of_people_are_passed_over_and_a_closed_sheet_is_hidden() {
    let mut workbook = Workbook::new();
    for (name, rows) in [
        ("Books", [["Title", "Notes"], ["A", "Worn"]]),
        ("Donors", [["Name", "Address"], ["Ann Roe", "Elm St"]]),
        ("Sheet3", [["Name", "Phone"], ["Bo Lee", "555"]]),
        ("Readers", [["Title", "Author"], ["C", "Roe"]]),
        ("不公开", [["Title", "Notes"], ["B", "Worn"]]),
    ] {
        workbook.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let records = records_of(workbook.save_to_buffer().unwrap());
    let found =
        records.iter().map(|it| (it["title"]["value"].as_str().unwrap(), it["hidden"] == true));
    let mut found: Vec<_> = found.collect();
    found.sort_unstable();
    assert_eq!(found, [("A", false), ("B", true), ("C", false)]);
}

#[test]
fn labels_that_run_down_a_column_are_no_titles() {
    for table in
        ["书名,甲书,乙书\n作者,张某,李某\n价格,1,2", "书名,甲书\n作者,张某\n\n书名,乙书\n作者,李某"]
    {
        let repo = Repo::new();
        repo.write("in.csv", table).run("import in.csv").exits(2);
    }
}

#[test]
fn what_is_no_book_in_a_workbook_is_named() {
    let mut workbook = Workbook::new();
    for (name, rows) in [
        ("目录", [["书名", "作者"], ["甲书", "张某"]]),
        ("Sheet2", [["书名", "计数项:版本"], ["甲书", "2"]]),
        ("封面", [["题名", "某馆目录"], ["日期", "2024"]]),
        ("修改记录", [["书名", "说明"], ["甲书", "录错了"]]),
        ("已剔除", [["书名", "作者"], ["乙书", "李某"]]),
    ] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        sheet.write_row_matrix(0, 0, rows).unwrap().insert_note(1, 1, &Note::new("抄配")).unwrap();
    }
    let repo = Repo::new();
    repo.import(workbook.save_to_buffer().unwrap())
        .tells("\"目录\" are not read (1 in all: B2)")
        .tells("pivot table");
    assert_eq!((repo.records().len(), repo.serve().ids("").len()), (2, 1));
}

#[test]
fn the_syntax_of_a_table_is_no_book() {
    for table in [
        "|id|title|\n|:---|---:|\n|1|A|",
        "id,title\nint,string\n1,A",
        "id,书名\n编号不可重复,请填写卷端题名\n1,A",
        "id,title\n1,A\n# checked by Li, ask Wang",
    ] {
        let repo = Repo::new();
        repo.import(table).tells("passed over");
        assert_eq!(repo.ids(), ["1"], "{table}");
    }
}

#[test]
fn dublin_core_about_a_record_is_kept_local() {
    let dc =
        |content: &str| format!("<dc xmlns:dc='http://purl.org/dc/elements/1.1/'>{content}</dc>");
    let record = &records_of(format!(
        "<record xmlns='http://www.openarchives.org/OAI/2.0/'><header><identifier>a</identifier></header>\
         <metadata>{}</metadata><about>{}</about></record>",
        dc("<dc:title>A</dc:title>"),
        dc("<dc:rights>Not for reuse</dc:rights>"),
    ))[0];
    assert_eq!(record["local"]["about.rights"], "Not for reuse");
}

#[test]
fn every_record_of_an_sru_response_is_read_or_refused_however_it_is_packed() {
    let marc = |title: &str| {
        format!(
            r#"<record xmlns="http://www.loc.gov/MARC21/slim"><datafield tag="245" ind1="0" ind2="0"><subfield code="a">{title}</subfield></datafield></record>"#
        )
    };
    let packed = [
        marc("脈經"),
        marc("難經").replace('<', "&lt;"),
        r#"<dc xmlns="info:srw/schema/1/dc-schema"><title xmlns="http://purl.org/dc/elements/1.1/">醫貫</title></dc>"#.into(),
        "&lt;record".into(),
    ];
    let records =
        packed.map(|data| format!("<s:record><s:recordData>{data}</s:recordData></s:record>"));
    let repo = Repo::new();
    repo.write("sru.xml", format!(
        "<s:searchRetrieveResponse xmlns:s=\"http://www.loc.gov/zing/srw/\">{}</s:searchRetrieveResponse>",
        records.join("\n")
    ))
    .run("import sru.xml").exits(1)
    .tells("line 4");
    let mut titles: Vec<_> =
        repo.records().iter().map(|record| record["title"]["value"].clone()).collect();
    titles.sort_by_key(ToString::to_string);
    assert_eq!(titles, ["脈經", "醫貫", "難經"]);
}

#[test]
fn a_comment_in_ods_is_named_and_is_no_part_of_its_cell() {
    let row = |content| {
        format!(
            "<table:table-row><table:table-cell office:value-type='string'>{content}</table:table-cell></table:table-row>"
        )
    };
    let commented =
        "<office:annotation><text:p>问王老师</text:p></office:annotation><text:p>甲书</text:p>";
    let repo = Repo::new();
    repo.import(ods(&(row("<text:p>书名</text:p>") + &row(commented)))).tells("(1 in all: A2)");
    assert_eq!(repo.records()[0]["title"]["value"], "甲书");
}
