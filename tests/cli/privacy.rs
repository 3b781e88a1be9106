//! A private value is public by no road.

use std::{
    process::Stdio,
    sync::{
        Arc,
        mpsc::{Receiver, Sender, channel},
    },
};

use crate::support::{ALL_FORMATS, Fake, Output, Repo, Server, records_of};

/// Everything that the server shows of its records.
pub fn all_that_is_public(server: &Server) -> String {
    let mut text = String::new();
    for prefix in server.oai("verb=ListMetadataFormats").texts("metadataPrefix") {
        let pages = server.pages("ListRecords", &format!("metadataPrefix={prefix}"));
        text.extend(pages.into_iter().map(|page| page.timeless()));
    }
    text += &server.oai("verb=ListSets").timeless();
    let records = server.ids("").into_iter().map(|id| format!("/records/{id}"));
    for path in
        ["/", "/search", "/quality", "/sitemap.xml"].map(String::from).into_iter().chain(records)
    {
        text += &server.get(&path).body;
    }
    text
}

/// For each element: headers, and cells in which `#` is a value given for it. `~` is public.
const LAYOUTS: [(&str, &[(&str, &str)]); 10] = [
    (
        "identifier",
        &[
            ("url,url", "http://a.org/#,http://b.org/#"),
            ("doi,url", "10.1/#,http://a.org/#;http://b.org/#"),
        ],
    ),
    ("abstract", &[("提要,内容简介,附注", "#,#,~"), ("abstract,notes", "#||#,~")]),
    ("catalogue", &[("目次,toc,备注", "#,#,~")]),
    (
        "collectionNumber",
        &[("索书号,索书号", "#,#"), ("索书号,登录号", "#;#,~"), ("索书号,登录号", "@,@")],
    ),
    ("institution", &[("馆藏单位", "#"), ("藏馆,索书号", "#,~")]),
    ("obtainWay", &[("入藏方式,递藏", "#,~"), ("obtainWay,obtainWay", "#,#")]),
    (
        "publisher",
        &[
            ("年代", "北京 #出版社 1982"),
            ("出版项", "北京：#，1982"),
            ("年代", "民國二十五年#書局(1936)"),
            ("年代", "#藏板"),
            ("出版者,版本", "@,清光緒二年@刻本"),
            ("版本项", "上海：#，1936"),
            ("出版地", "~：#"),
        ],
    ),
    (
        "placeOfPublication",
        &[("年代", "# 某社 1982"), ("出版者", "#：~"), ("出版地,版本", "@,@~刻本")],
    ),
    (
        "contributor",
        &[("编者,著者", "#,~"), ("contributor[1],creator[1],creator[1].statement", "@,~,~撰 @校")],
    ),
    ("creator.description", &[("籍贯,著者", "#,~"), ("著者", "(#李時珍撰")]),
];

#[test]
fn whatever_is_withheld_and_however_it_is_laid_out_a_marked_value_is_in_nothing_public() {
    const MARK: &str = "zqx";
    for seed in 0..6 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (withheld, public): (Vec<_>, Vec<_>) = LAYOUTS
            .iter()
            .enumerate()
            .partition(|(index, _)| *index as u64 % 6 == seed || random.u8(..3) == 0);
        let (repo, mut files) = (Repo::new(), String::new());
        for (number, (header, cells)) in
            withheld.iter().flat_map(|(_, (_, layouts))| *layouts).enumerate()
        {
            let mut row = String::new();
            for c in cells.chars() {
                match c {
                    '#' => row += &format!("{MARK}{}", random.lowercase().to_string().repeat(3)),
                    '@' => row += MARK,
                    '~' => row += "open",
                    _ => row.push(c),
                }
            }
            repo.write(&format!("{number}.csv"), format!("id,title,{header}\n{number},Book,{row}"));
            files += &format!(" {number}.csv");
        }
        let paths: Vec<_> = withheld.iter().map(|(_, (path, _))| *path).collect();
        let withhold = format!("withhold = {paths:?}");
        repo.set(ALL_FORMATS);
        // The setting comes before the records, after them, or to a repository made from their export.
        if seed % 3 == 0 {
            repo.set(&withhold);
        }
        let report = repo.run(&format!("import {files} --json")).exits(0);
        assert!(seed % 3 != 0 || !(report.stdout + &report.stderr).contains(MARK), "{withhold}");
        let ending = ["jsonl", "xml", "xlsx"][random.usize(..3)];
        repo.run(&format!("export -o out.{ending}")).exits(0);
        let copy = Repo::new();
        copy.set(ALL_FORMATS).import(std::fs::read(repo.path(&format!("out.{ending}"))).unwrap());
        let shown = if seed % 3 == 2 { &copy } else { &repo };

        let server = shown.set(&withhold).serve();
        let text = all_that_is_public(&server);
        let leak = text.find(MARK).map(|at| &text[text.floor_char_boundary(at - 200)..at + 3]);
        assert_eq!(leak, None, "{withhold}, beside {} public elements", public.len());
        assert!(server.get(&format!("/search?q={MARK}")).body.contains("0 records"));
        assert!(text.contains("open") && shown.run("export").stdout.contains(MARK));
    }
}

#[test]
fn with_the_publisher_withheld_a_date_is_cut_to_its_date_and_other_notes_stay() {
    let repo = Repo::new();
    repo.set("withhold = ['publisher', 'abstract']").import(
        "id,title,年代,提要,简介,附注\n1,A,北京 人民卫生出版社 1982,一,二,三\n2,B,明萬曆二十四年(1596)金陵胡承龍,,,",
    );
    let page = repo.serve().oai("verb=ListRecords&metadataPrefix=tcm");
    assert_eq!(page.texts("publicationDate"), ["1982", "明萬曆二十四年(1596)"]);
    assert_eq!(page.texts("annotation"), ["三"]);
}

#[test]
fn with_the_date_withheld_nothing_that_was_read_from_it_is_public() {
    let repo = Repo::new();
    repo.set("withhold = 'date'")
        .import("id,title,出版项,版本\n1,A,北京：某社，1982,\n2,B,,清光緒二年刻民國九年印本\n3,C,,刻本 before 1643");
    let text = all_that_is_public(&repo.serve());
    assert!(
        ["某社", "1982", "光緒", "1876", "九年", "1643"]
            .iter()
            .all(|secret| !text.contains(secret))
    );
    assert!(text.contains("刻本"));
}

#[test]
fn a_note_for_the_staff_is_local_in_any_language() {
    let private = [
        "某教授に貸出中",
        "某書店より購入 85,000円",
        "某書店より購入 12万円",
        "연락 010-2345-6789",
        "서점에서 구입, 1,200,000원",
        "Ông Nam đang mượn",
        "购于旧书店，花了1800",
        "2018年盘点未见",
        "估值约3万",
        "Appraised at $12,000",
        "疑丢失，某老师查找中",
        "原件存某先生家，某镇东长街18号。",
        "问 someone@example.org",
        "2019年送修，经手人王某",
        "捐赠人：刘某（刘某之女）",
        "存3号柜第2层",
        "2015年购于某网 3200",
        "购自王某 花了三千",
        "Gift of Mrs. Roe, 14 Elm St, Troy",
        "On hold for Prof. Roe",
        "Purchased for USD 3,000.",
        "Missing from shelf 3/2019 - JT",
        "王教授贈書，家屬要求勿外借",
        "Acquired 2001, price 3000 dollars.",
        "2001年以300美元购得",
        "Internal note: mould suspected.",
        "蟲蛀，暫存修復室，勿借",
    ];
    let public = [
        "某氏寄贈",
        "Purchased, 1958",
        "Cover gives the price as 2 dollars",
        "Gift of the 1902 class of St Mary's",
        "某氏捐赠，全书约30万字",
        "1958年购入，缺了2册",
        "胶卷号 001-0001234",
        "Titel nach VD17 23:1234567",
        "ISBN 0-19-852663-6",
        "0123-4567",
        "1875-1908",
        "剔除重出之方",
        "上海棋盘街18号某书局印",
    ];
    for (notes, is_public) in [(&private[..], false), (&public[..], true)] {
        let rows: String =
            notes.iter().zip(1..).map(|(note, id)| format!("{id},醫書,\"{note}\"\n")).collect();
        let repo = Repo::new();
        repo.import(format!("id,title,备注\n{rows}"));
        let (text, export) = (all_that_is_public(&repo.serve()), repo.run("export").stdout);
        for note in notes {
            assert!(text.contains(note) == is_public && export.contains(note), "{note}");
        }
    }
}

#[test]
fn only_a_yes_or_an_empty_cell_in_a_public_column_publishes() {
    let answers = ["是", "√", "公开", "", "否", "×", "否(捐赠人要求)", "暂不", "仅限馆内"];
    let rows = answers.iter().enumerate().map(|(id, answer)| format!("{id},醫書,{answer}\n"));
    let repo = Repo::new();
    repo.import(format!("id,title,是否公开\n{}", rows.collect::<String>()))
        .tells("3 × \"否(捐赠人要求)\" in column \"是否公开\" is neither yes nor no");
    assert_eq!(repo.serve().ids("").len(), 4);
    let is_hidden: Vec<_> = repo.records().iter().map(|record| record["hidden"] == true).collect();
    assert_eq!(is_hidden, [false, false, false, false, true, true, true, true, true]);
}

#[test]
fn a_row_that_is_marked_as_closed_in_another_column_is_hidden_until_someone_says_otherwise() {
    let file = |first: &str| {
        format!(
            "id,title,利用制限の区分,Visibility,备注,所蔵者\n1,A,{first},,,\n2,B,,Private,,\n3,C,,,保密,\n\
             4,D,,,内部,非公開\n5,E,一部公開,,原書保密,"
        )
    };
    let repo = Repo::new();
    let hidden = || -> Vec<_> { repo.records().iter().map(|one| one["hidden"] == true).collect() };
    repo.import(file("非公開"))
        .tells("column \"利用制限の区分\" says \"非公開\", so the record is hidden");
    assert_eq!(hidden(), [true, true, true, false, false]);
    repo.run("unhide 2").exits(0);
    repo.import(file("公開"));
    assert_eq!(hidden(), [false, false, true, false, false]);
    assert_eq!(records_of(repo.run("export").stdout), repo.records());
}

#[test]
fn a_column_about_the_full_text_neither_hides_a_record_nor_publishes_it() {
    let repo = Repo::new();
    repo.import("id,书名,是否公开\n1,甲,否\n2,乙,是");
    repo.import("id,书名,全文权限\n1,甲,公开\n2,乙,不公开");
    assert_eq!(repo.serve().ids(""), ["2"]);
}

#[test]
fn a_wish_to_withhold_hides_its_record_wherever_the_staff_wrote_it() {
    let repo = Repo::new();
    repo.import(
        "id,书名,是否上网,非公开,备注\n1,甲,否,,\n2,乙,,○,\n3,丙,,,不公开(SECRET要求)\n4,丁(勿上网),,,\n\
         5,戊,是,否,非公开发行\n6,己,2020-01-02,,画像非公開\n7,庚(秘传),,,此方秘不公开\n\
         8,辛,否(家属要求),,\n9,壬,暂缓,,\n10,癸,,,不公开，原件已损",
    );
    assert_eq!(repo.serve().ids(""), ["5", "6", "7"]);
    repo.run("unhide 3").exits(0);
    assert!(!all_that_is_public(&repo.serve()).contains("SECRET"));
}

#[test]
fn a_mark_of_secrecy_hides_its_record_whatever_its_term() {
    let closed = [
        "保密2年",
        "保密（两年）",
        "秘密★5年",
        "内部2年",
        "机密级",
        "延迟公开",
        "两年后公开",
        "保密至2030年6月",
        "保密，2年后解密",
        "2年",
        "是",
        "embargoed",
        "未公开",
        "不宜上架",
        "无限期",
        "解密日期2030年",
        "03年",
        "0.5年",
        "公开（2030年后）",
        "一般秘密",
        "national secret",
        "open from 2030",
    ];
    let open = [
        "公开",
        "不保密",
        "非涉密",
        "已解密",
        "不延迟公开",
        "普通",
        "完全公开",
        "-",
        "0",
        "N/A",
        "公开级",
        "无（公开）",
        "2020年6月已解密",
    ];
    for header in ["密级", "保密级别", "保密期限"] {
        let rows = closed.iter().chain(&open).map(|mark| format!("{mark}考,{mark}\n"));
        let records = records_of(format!("书名,{header}\n{}", rows.collect::<String>()));
        let hidden = records.iter().filter(|record| record["hidden"] == true);
        let mut marks: Vec<_> =
            hidden.map(|record| record["local"][header].as_str().unwrap()).collect();
        marks.sort_by_key(|mark| closed.iter().position(|own| own == mark));
        assert_eq!(marks, closed);
    }
}

#[test]
fn a_code_of_sierra_for_a_suppressed_record_hides_it() {
    let repo = Repo::new();
    repo.import("id,TITLE,BCODE3\n1,A,-\n2,B,n").tells("so the record is hidden");
    assert_eq!(repo.serve().ids(""), ["1"]);
}

#[test]
fn a_refusal_or_a_closed_state_hides_its_record() {
    let repo = Repo::new();
    repo.import("id,书名,开放状态,备注\n1,甲,不对外开放,\n2,乙,,家属不同意上网\n3,丙,开放,有虫蛀");
    assert_eq!(repo.serve().ids(""), ["3"]);
}

#[test]
fn a_remark_of_the_staff_in_a_bracket_is_taken_off_the_value() {
    let repo = Repo::new();
    repo.import(
        "id,书名,版本\n1,甲(已借给SECRET),清刻本(购自SECRET 3000元)\n2,乙(附图),清刻本(缺卷三)",
    );
    let public = all_that_is_public(&repo.serve());
    assert!(!public.contains("SECRET") && public.contains("清刻本(缺卷三)"));
    let record = &repo.records()[0];
    assert_eq!(record["title"]["value"], "甲");
    assert_eq!(record["local"]["版本"], "清刻本(购自SECRET 3000元)");
}

#[test]
fn the_notes_of_a_zotero_library_stay_local() {
    let repo = Repo::new();
    repo.import("Key,Title,Notes,Manual Tags\nA1,醫書,SECRET,\n");
    assert!(!all_that_is_public(&repo.serve()).contains("SECRET"));
    assert!(repo.run("export").stdout.contains("SECRET"));
}

#[test]
fn a_deposit_log_is_a_local_field_under_any_name() {
    let log = "Submitted by A Clerk (clerk@example.org) on 2024-03-01T10:00:00Z";
    let repo = Repo::new();
    repo.import(format!(
        "id,dc.title,dc.description.provenance[en],dc.description\n1,A,Checked by clerk,\n2,B,,{log}\n3,C,,Submitted by Li to the throne"
    ));
    repo.import(format!(
        "<dc xmlns='http://www.openarchives.org/OAI/2.0/oai_dc/' xmlns:t='http://purl.org/dc/terms/'>\
         <t:title>D</t:title><t:provenance>{log}</t:provenance></dc>"
    ));
    let text = all_that_is_public(&repo.serve());
    assert!(!text.contains("clerk") && text.contains("to the throne"));
    assert_eq!(repo.run("export").stdout.matches("clerk").count(), 3);
}

fn marc(id: &str, fields: &[(&str, &str, char, &str)]) -> String {
    let field = |(tag, indicators, code, text): &(&str, &str, char, &str)| {
        format!(
            "<datafield tag='{tag}' ind1='{}' ind2='{}'><subfield code='{code}'>{text}</subfield></datafield>",
            &indicators[..1],
            &indicators[1..]
        )
    };
    let fields: String = [("245", "00", 'a', id)].iter().chain(fields).map(field).collect();
    format!("<record><controlfield tag='001'>{id}</controlfield>{fields}</record>")
}

#[test]
fn a_marc_note_with_a_privacy_indicator_is_private_unless_marked_public() {
    let repo = Repo::new();
    let notes = [
        ("541", "  ", 'a', "SECRET"),
        ("561", "  ", 'a', "SECRET"),
        ("583", "0 ", 'l', "SECRET"),
        ("541", "1 ", 'a', "A gift"),
        ("561", "1 ", 'a', "An owner"),
    ];
    repo.set(ALL_FORMATS).import(marc("1", &notes)).tells("field 541 is kept as a local field");
    let text = all_that_is_public(&repo.serve());
    assert!(!text.contains("SECRET") && text.contains("A gift") && text.contains("An owner"));
    assert_eq!(repo.run("export").stdout.matches("SECRET").count(), 3);
}

#[test]
fn a_price_is_local_in_a_column_of_provenance_and_in_dublin_core() {
    let dublin_core = "<o:dc xmlns:o='http://www.openarchives.org/OAI/2.0/oai_dc/' xmlns='http://purl.org/dc/elements/1.1/'>\
        <title>A</title><description>Purchased 1987, $450</description><description>Owned by Roe</description></o:dc>";
    for file in [dublin_core, "title,Provenance\nA,\"Purchased 1987, $450\"\nB,Owned by Roe"] {
        let repo = Repo::new();
        repo.set(ALL_FORMATS).import(file).tells("kept as a local field");
        let public = all_that_is_public(&repo.serve());
        assert!(!public.contains("$450") && public.contains("Owned by Roe"));
        assert!(repo.run("export").stdout.contains("$450"));
    }
}

#[test]
fn a_general_marc_note_for_the_staff_is_local() {
    let repo = Repo::new();
    let notes = [("500", "  ", 'a', "SECRET 購入價8000元"), ("500", "  ", 'a', "有缺葉")];
    repo.import(marc("1", &notes)).tells("add it with `edit`");
    let public = all_that_is_public(&repo.serve());
    assert!(!public.contains("SECRET") && public.contains("有缺葉"));
    assert!(repo.run("export").stdout.contains("SECRET"));
}

#[test]
fn marc_terms_of_use_are_published_without_a_telephone_number_or_a_home_address() {
    let repo = Repo::new();
    let notes = [
        ("506", "1 ", 'a', "Closed until 2040; Mrs SECRET, 14 Elm St"),
        ("540", "  ", 'a', "不得复制 SECRET 13912345678"),
        ("540", "  ", 'a', "Dr. SECRET, tel. 555 0100 22"),
        ("540", "  ", 'a', "Write to rights@example.org"),
        ("787", "0 ", 'i', "Gift of SECRET, 13912345678"),
    ];
    repo.import(marc("1", &notes));
    let server = repo.serve();
    assert_eq!(
        server.record("1", "oai_dc").texts("dc:rights"),
        ["Closed until 2040", "不得复制", "Write to rights@example.org"]
    );
    assert!(!all_that_is_public(&server).contains("SECRET"));
    assert_eq!(repo.run("export").stdout.matches("SECRET").count(), 4);
}

#[test]
fn a_suppressed_marc_record_is_not_published_and_is_withdrawn_if_it_was() {
    let repo = Repo::new();
    let folio_copy = "<datafield tag='852' ind1=' ' ind2=' '><subfield code='h'>SECRET</subfield>\
        <subfield code='t'>1</subfield></datafield></record>";
    repo.import(marc("folio", &[]));
    let records = [
        marc("folio", &[("999", "ff", 't', "1")]),
        marc("koha", &[("942", "  ", 'n', "1")]),
        marc("alma", &[("950", "  ", 'a', "true")]),
        marc("aleph", &[("STA", "  ", 'a', "SUPPRESSED")]),
        format!(
            "<bib>{}<suppress_from_publishing>true</suppress_from_publishing></bib>",
            marc("api", &[])
        ),
        marc("open", &[("999", "ff", 't', "0"), ("942", "  ", 'n', "0")])
            .replace("</record>", folio_copy),
    ];
    repo.import(format!("<collection>{}</collection>", records.concat()));
    let server = repo.serve();
    let mut titles = server.oai("verb=ListRecords&metadataPrefix=oai_dc").titles();
    titles.sort();
    assert_eq!(titles, [("folio".into(), None), ("open".into(), Some("open".into()))]);
    assert!(!all_that_is_public(&server).contains("SECRET"));
}

#[test]
fn a_harvest_under_way_does_not_publish_what_has_been_withheld_since_it_began() {
    let (library, union) = (Repo::with_page_size(1), Repo::new());
    library.import("id,title,obtainWay,institution\n1,A,SECRET,SECRET\n2,B,SECRET,SECRET");
    // The relay outlives the test, and must not keep the server running.
    let source = Arc::new(library.serve());
    let relayed = Arc::downgrade(&source);
    let (paused, has_paused): (Sender<()>, _) = channel();
    let (go_on, may_go_on): (_, Receiver<()>) = channel();
    let relay = Fake::start(move |request| {
        if request.has("ListRecords&resumptionToken") && paused.send(()).is_ok() {
            _ = may_go_on.recv();
        }
        request.sent_to(&relayed.upgrade().unwrap())
    });
    let mut command = union.command(&format!("harvest {} --prefix tcm", relay.url));
    let harvest = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    has_paused.recv().unwrap();
    let server = union.set("withhold = ['obtainWay', 'institution']").serve();
    drop(go_on);
    Output::from(harvest.wait_with_output().unwrap()).exits(0).says("2 added");
    assert!(!all_that_is_public(&server).to_lowercase().contains("secret"));
}

#[test]
fn a_providers_value_sets_go_when_their_element_is_withheld_later() {
    let (library, union) = (Repo::new(), Repo::new());
    library.import("id,title,institution\n1,A,SECRET");
    let source = library.serve();
    union.run(&format!("harvest {} --prefix oai_dc", source.url())).exits(0);
    let sets = |repo: &Repo| repo.serve().oai("verb=ListSets").body.contains("SECRET");
    assert!(sets(&union) && !sets(union.set("withhold = 'institution'")));
}

#[test]
fn what_a_variable_withholds_stays_withheld_until_the_variable_says_otherwise() {
    let repo = Repo::new();
    repo.import("id,title,obtainWay\n1,A,SECRET");
    let server = Server::start(repo.command("serve").env("TCM_OAI_WITHHOLD", "obtainWay"));
    repo.import("id,title,obtainWay\n2,B,SECRET");
    assert!(!all_that_is_public(&server).contains("SECRET"));
    let output = repo.command("import in").env("TCM_OAI_WITHHOLD", "").output().unwrap();
    Output::from(output).exits(0).tells("now public: collectionHistory.obtainWay");
    assert!(all_that_is_public(&server).contains("SECRET"));
}

#[test]
fn a_price_in_yuan_stays_local_and_the_dynasty_does_not() {
    let repo = Repo::new();
    repo.import(
        "id,title,note\n1,A,Purchased for 3000 yuan.\n2,B,Acquired with the 1300 Yuan edition",
    );
    let public = all_that_is_public(&repo.serve());
    assert!(!public.contains("3000 yuan") && public.contains("1300 Yuan"));
}

#[test]
fn a_book_that_is_not_withdrawn_stays_hidden() {
    let repo = Repo::new();
    repo.import("id,title,hidden\n1,A,yes\n2,B,\n3,C,");
    repo.import("id,title,withdrawn\n1,A,0\n2,B,0\n3,C,1");
    let hidden: Vec<_> = repo.records().iter().map(|it| it["hidden"] == true).collect();
    assert_eq!(hidden, [true, false, true]);
}

#[test]
fn what_is_withheld_of_a_contributor_does_not_go_out_with_the_creator_that_he_is() {
    let repo = Repo::new();
    repo.set("withhold = [\"contributor.description\"]");
    repo.import("id,title,creator,contributor,contributor.description\n1,甲,王某撰,王某,家住某巷");
    let body = repo.serve().record("1", "tcm").body;
    assert!(body.contains("王某") && !body.contains("某巷"), "{body}");
}

#[test]
fn a_nought_under_published_hides_unless_the_column_has_dates() {
    let hidden = |csv: &str| -> Vec<_> {
        let repo = Repo::new();
        repo.import(csv);
        repo.records()
            .iter()
            .map(|record| (record["hidden"] == true, record["date"].is_array()))
            .collect()
    };
    assert_eq!(hidden("id,title,published\n1,A,1\n2,B,0"), [(false, false), (true, false)]);
    assert_eq!(hidden("id,title,published\n1,A,1596\n2,B,0"), [(false, true), (false, false)]);
}

#[test]
fn what_solr_does_not_show_is_hidden() {
    let flags = [
        r#""suppressed_bsi": true"#,
        r#""workflow_state_name_ssim": ["pending_review"]"#,
        r#""read_access_group_ssim": ["registered"]"#,
    ];
    for flag in flags {
        let repo = Repo::new();
        repo.import(format!(r#"{{"id": "1", "title_tesim": ["甲"], "title_ssi": "jia", {flag}}}"#));
        let record = &repo.records()[0];
        assert_eq!(record["hidden"], true, "{flag}");
        assert!(record["title"]["otherTitle"].is_null());
    }
}

#[test]
fn a_field_of_a_list_stays_local_if_it_is_not_shown_or_not_about_the_book() {
    for (list, item) in [
        ("fields", r#""fieldName": "备注", "isPublic": false"#),
        ("fields", r#""fieldName": "备注", "isShow": 0"#),
        ("fields", r#""fieldName": "备注", "hidden": true"#),
        ("fields", r#""fieldName": "remark", "fieldLabel": "内部备注""#),
        ("fields", r#""fieldName": "备注", "是否公开": "否""#),
        ("fields", r#""fieldName": "备注", "isInternal": true"#),
        ("fields", r#""fieldName": "备注", "visibility": "staff only""#),
        ("fields", r#""fieldName": "备注", "showInOpac": false"#),
        ("adminFields", r#""fieldName": "备注""#),
        ("changes", r#""field_name": "author""#),
        ("edithistory", r#""field_name": "author""#),
    ] {
        let repo = Repo::new();
        repo.import(format!(
            r#"[{{"id": 1, "title": "甲", "{list}": [{{{item}, "fieldValue": "王某某"}}]}}]"#
        ));
        let mut record = repo.records().remove(0);
        assert!(record["local"].take().to_string().contains("王某某"), "{item}");
        assert!(!record.to_string().contains("王某某"), "{item}");
    }
}

#[test]
fn a_field_that_hides_its_record_counts_though_it_is_not_shown() {
    for (list, item) in [
        ("fields", r#""label": "是否公开", "value": "否", "isShow": 0"#),
        ("fields", r#""key": "备注", "value": "不公开", "isShow": 0"#),
        ("fields", r#""key": "is_private", "value": true"#),
        ("fields", r#""key": "密级", "value": "秘密""#),
        ("catalogs", r#""label": "是否公开", "value": "否""#),
    ] {
        let repo = Repo::new();
        repo.import(format!(r#"[{{"id": 1, "title": "甲", "{list}": [{{{item}}}]}}]"#));
        assert_eq!(repo.records()[0]["hidden"], true, "{item}");
    }
}

#[test]
fn the_account_that_typed_a_record_in_is_no_agent() {
    for key in ["creator", "editor"] {
        let repo = Repo::new();
        repo.import(format!(
            r#"[{{"id": 1, "题名": "甲", "作者": "趙某", "{key}": {{"username": "w", "fullName": "王小明"}}}}]"#
        ));
        let mut record = repo.records().remove(0);
        assert!(record["local"].take().to_string().contains("王小明"), "{key}");
        assert!(!record.to_string().contains("王小明"), "{key}");
    }
}

#[test]
fn a_location_that_names_a_safe_or_a_borrower_stays_local() {
    let repo = Repo::new();
    repo.import("id,书名,馆藏地\n1,甲,三楼保险柜\n2,乙,已借给王某\n3,丙,古籍库12号柜");
    repo.write("in.xml", "<record><datafield tag='245'><subfield code='a'>T</subfield></datafield>\
        <datafield tag='852'><subfield code='b'>Curator's safe</subfield><subfield code='h'>R1</subfield></datafield></record>");
    repo.run("import in.xml").exits(0).tells("local field");
    let records = repo.records();
    let places: Vec<_> =
        records.iter().map(|record| record["storageLocation"][0]["value"].as_str()).collect();
    assert_eq!(places, [None, None, Some("古籍库12号柜"), None]);
    assert_eq!(records[3]["storageLocation"][0]["collectionNumber"], "R1");
}

#[test]
fn what_was_cut_from_a_withheld_cell_is_withheld_with_it() {
    for (withheld, column, cell) in
        [("publisher", "出版者", "蘇州：掃葉山房，1911"), ("date", "Imprint", "蘇州：掃葉山房")]
    {
        let repo = Repo::new();
        repo.import(format!("id,title,{column}\n1,A,{cell}"));
        assert!(all_that_is_public(&repo.serve()).contains("蘇州"), "{column}");
        let text = all_that_is_public(&repo.set(&format!("withhold = '{withheld}'")).serve());
        assert!(["蘇州", "掃葉"].iter().all(|secret| !text.contains(secret)), "{column}");
        assert_eq!(text.contains("1911"), cell.contains("1911"));
    }
}

#[test]
fn a_commentator_in_the_statement_is_withheld_as_a_contributor_and_as_a_creator() {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import("id,title,作者\n1,A,(汉)张某撰 (金)成某己注");
    for withheld in ["contributor", "creator"] {
        let text = all_that_is_public(&repo.set(&format!("withhold = '{withheld}'")).serve());
        assert!(!text.contains("成某己") && !text.contains("jin-1115"), "{withheld}");
        assert_eq!(text.contains("张某"), withheld == "contributor");
    }
    for withheld in ["contributor.responsibility", "creator.responsibility"] {
        let server = repo.set(&format!("withhold = '{withheld}'")).serve();
        assert_eq!(server.record("1", "oai_dc").texts("dc:contributor"), ["成某己"], "{withheld}");
        assert!(!server.record("1", "tcm").body.contains('注'), "{withheld}");
    }
}

#[test]
fn a_withheld_publisher_supervisor_or_owner_is_no_contributor_and_in_no_statement() {
    let field = |tag: &str, subfields: &[(char, &str)]| {
        let subfield =
            |(code, text): &(char, &str)| format!("<subfield code='{code}'>{text}</subfield>");
        format!(
            "<datafield tag='{tag}'>{}</datafield>",
            subfields.iter().map(subfield).collect::<String>()
        )
    };
    for (withheld, name, fields) in [
        (
            "publisher",
            "掃葉山房",
            field("260", &[('b', "掃葉山房")]) + &field("710", &[('a', "掃葉山房"), ('4', "pbl")]),
        ),
        ("thesisSupervisor", "陶某乙", field("700", &[('a', "陶某乙"), ('4', "ths")])),
        ("collectionHistory", "秦某丙", field("700", &[('a', "秦某丙"), ('e', "former owner")])),
    ] {
        let title = field("245", &[('a', "T"), ('c', &format!("魏某甲撰 ; {name}"))]);
        let author = field("100", &[('a', "魏某甲")]);
        let repo = Repo::new();
        repo.set(ALL_FORMATS).import(format!("<record>{author}{title}{fields}</record>"));
        assert!(all_that_is_public(&repo.serve()).contains(name), "{withheld}");
        let text = all_that_is_public(&repo.set(&format!("withhold = '{withheld}'")).serve());
        assert!(!text.contains(name) && text.contains("魏某甲"), "{withheld}");
    }
}

#[test]
fn a_withheld_second_value_stays_private_when_it_is_retyped() {
    let repo = Repo::new();
    repo.set("withhold = ['abstract', 'collectionNumber']");
    repo.import("id,title,提要,提要,附注,索书号,标识符\n1,A,甲,乙密,丙,R281/12,索书号：R281/12");
    repo.run("edit 1 annotation=乙密改").exits(0);
    let text = all_that_is_public(&repo.serve());
    assert!(!text.contains("乙密") && !text.contains("R281"));
}

#[test]
fn a_part_of_an_imprint_is_withheld_wherever_it_stands_and_no_other_name_is_left() {
    for (withheld, cells, path, public) in [
        ("date", ",清光绪十年扫叶山房刻,,", "publisher", Some("扫叶山房刻")),
        (
            "placeOfPublication",
            ",北京：甲出版社；上海：乙书局,,",
            "publisher",
            Some("甲出版社；乙书局"),
        ),
        ("placeOfPublication", "上海,扫叶山房(上海),,", "publisher", Some("扫叶山房")),
        ("placeOfPublication", "上海,上海古籍出版社,,", "publisher", None),
        (
            "placeOfPublication",
            ",某某大学：某某博物馆,,",
            "publisher",
            Some("某某大学：某某博物馆"),
        ),
        ("placeOfPublication", ",臺北縣新店市：某出版社,,", "publisher", Some("某出版社")),
        ("date", ",中華民國青年某團,,", "publisher", Some("中華民國青年某團")),
        ("placeOfPrinting", "北京,北京某出版社,北京,", "publisher", Some("北京某出版社")),
        ("placeOfPrinting", ",,保定,保定重印本", "edition", Some("重印本")),
    ] {
        let repo = Repo::new();
        repo.set(&format!("withhold = '{withheld}'"));
        repo.import(format!("id,title,出版地,出版者,印刷地,版本\n1,A,{cells}"));
        let texts = repo.set(ALL_FORMATS).serve().record("1", "mods").texts(path);
        assert_eq!((!texts.is_empty()).then(|| texts.join("；")).as_deref(), public, "{cells}");
    }
}

#[test]
fn the_house_of_an_edition_is_withheld_with_either() {
    for withheld in ["publisher", "edition"] {
        let repo = Repo::new();
        repo.set(ALL_FORMATS).import("id,title,版本\n1,A,清光緒十年掃葉山房刻本");
        assert!(repo.serve().record("1", "marc21").body.contains("code=\"b\">掃葉山房<"));
        let text = all_that_is_public(&repo.set(&format!("withhold = '{withheld}'")).serve());
        assert!(!text.contains("掃葉"), "{withheld}");
    }
}

#[test]
fn an_update_keeps_local_what_an_import_does() {
    for (column, cell, secret) in [
        ("附注", "联系电话13812345678", "1381234"),
        ("description.annotation[1]", "电话13812345678", "1381234"),
        ("附注", "Submitted by Zed Roe on 2024-03-01", "Zed"),
        ("版本", "清刻本(购价3000元)", "3000"),
        ("出版者", "某某 / 某某出版社 / 2006-6 / 39.80元", "39.80"),
        ("出版信息", "某某出版社 / 39.80元", "39.80"),
        ("题名", "某书. -- 12册. -- 杨某捐赠", "杨某"),
    ] {
        let repo = Repo::new();
        repo.import("id,title\n1,某书");
        repo.write("fix.csv", format!("id,{column}\n1,{cell}"))
            .run("import fix.csv --update")
            .exits(0);
        let mut record = repo.records().remove(0);
        assert!(record["local"].take().to_string().contains(secret), "{cell}");
        assert!(!record.to_string().contains(secret), "{cell}");
    }
}

#[test]
fn an_update_hides_a_row_that_is_marked_as_closed_and_brings_none_out() {
    let repo = Repo::new();
    repo.import("id,title\n1,甲\n2,乙\n3,丙");
    repo.run("hide 2").exits(0);
    repo.write("fix.csv", "id,密级\n1,内部\n2,公开\n3,公开");
    repo.run("import fix.csv --update").exits(0).tells("内部");
    let hidden: Vec<_> = repo.records().iter().map(|record| record["hidden"] == true).collect();
    assert_eq!(hidden, [true, true, false]);
    repo.write("yes.csv", "id,是否公开,密级\n1,是,内部").run("import yes.csv --update").exits(0);
    repo.import("id,title,密级\n4,丁,内部");
    repo.run("unhide 4").exits(0);
    repo.write("fix.csv", "id,密级\n4,内部").run("import fix.csv --update").exits(0);
    assert_eq!(repo.serve().record("1", "oai_dc").texts("dc:title")[0], "甲");
    assert!(repo.records()[3]["hidden"] != true);
}

#[test]
fn the_copy_of_a_withheld_value_stays_private_when_the_value_is_corrected() {
    for (withheld, columns, cells, secret) in [
        ("collectionNumber", "索书号,标识符", "ZQ/1,索书号:ZQ/1", "ZQ/1"),
        ("collectionShift", "递藏,其他责任者", "密甲某,密甲某跋", "密甲某"),
        ("publisher", "出版者,其他责任者", "密甲堂,密甲堂刻", "密甲堂"),
        ("placeOfPublication", "出版地,出版者,版本", "金陵,金陵书局,金陵书局刻本", "金陵"),
    ] {
        let repo = Repo::new();
        repo.import(format!("id,title,{columns}\n1,A,{cells}"));
        let output = repo.run(&format!("edit 1 {withheld}=other")).exits(0);
        assert!(!output.stdout.contains("@for") && !repo.run("export").stdout.contains("\"for\""));
        assert!(all_that_is_public(&repo.serve()).contains(secret), "{withheld}");
        let text = all_that_is_public(&repo.set(&format!("withhold = '{withheld}'")).serve());
        assert!(!text.contains(secret), "{withheld}");
    }
}

#[test]
fn a_value_that_a_person_moves_or_replaces_is_not_withheld_as_an_old_copy() {
    let repo = Repo::new();
    repo.set("withhold = ['publisher', 'collectionNumber']");
    repo.import("id,title,出版者,索书号,标识符\n1,A,清刻本,ZQ/1,ZQ/1");
    repo.run("edit 1 publisher= edition=清刻本 collectionNumber=ZQ/2").exits(0);
    repo.run("export -o out.jsonl").exits(0);
    repo.write("out.jsonl", repo.read("out.jsonl").replace("ZQ/1", "urn:x:open"));
    repo.run("import out.jsonl --update").exits(0);
    let text = all_that_is_public(&repo.serve());
    assert!(text.contains("清刻本") && text.contains("urn:x:open"));
}

#[test]
fn a_withheld_commentator_stays_private_when_the_author_is_edited() {
    for edit in [
        "creator[1]=",
        "creator[1].responsibility=注",
        "creator.statement=",
        "creator.dynasty=",
        "creator.responsibility=",
    ] {
        let repo = Repo::new();
        repo.import("id,title,作者\n1,A,(清)吴某撰 (清)赵密甲注");
        repo.run(&format!("edit 1 {edit}")).exits(0);
        assert!(all_that_is_public(&repo.serve()).contains("赵密甲"), "{edit}");
        let text = all_that_is_public(&repo.set("withhold = 'contributor'").serve());
        assert!(!text.contains("赵密甲"), "{edit}");
        repo.run("edit 1 --revert").exits(0);
        repo.run("edit 1 creator=赵密甲").exits(0);
        assert!(all_that_is_public(&repo.serve()).contains("赵密甲"), "{edit}");
    }
}

#[test]
fn a_withheld_value_inside_a_public_one_is_a_finding_that_only_the_staff_see() {
    let csv = "id,title,索书号,入藏方式,附注,digitalCopy\n\
        1,A,ZQ/12,,原索书号 zq-12,\n\
        2,B,善12/3,,,https://example.org/%E5%96%8412-3/1.pdf\n\
        ZQ14,C,ZQ/14,,,\n\
        4,D,ZQ/1,捐赠,捐赠本 参见ZQ/15,https://example.org/zq12.pdf";
    let setting = "withhold = ['collectionNumber', 'obtainWay']";
    let (early, late) = (Repo::new(), Repo::new());
    let report = early.set(setting).write("in.csv", csv).run("import in.csv --json").json();
    let found = report["findings"].as_array().unwrap().iter();
    let found: Vec<_> = found.filter(|finding| finding["kind"] == "repeats-withheld").collect();
    let paths: Vec<_> = found.iter().map(|finding| finding["path"].as_str().unwrap()).collect();
    assert_eq!(paths, ["description.annotation", "digitalCopy", "id"]);
    assert!(found.iter().all(|finding| !finding["message"].to_string().contains("12")));

    late.import(csv);
    let label = "public inside another";
    assert!(!late.run("status").stdout.contains(label));
    assert!(!all_that_is_public(&late.set(setting).serve()).contains(label));
    for repo in [early, late] {
        repo.run("status").says(label);
        let edit = repo.run("edit 4 annotation=即ZQ/1 collectionNumber=ZQ/12");
        assert!((edit.stdout + &edit.stderr).contains("digitalCopy is public"));
    }
}

#[test]
fn a_withheld_author_is_named_by_no_series_and_on_no_page_of_a_work() {
    let repo = Repo::new();
    repo.set("withhold = 'creator'").import(
        "id,title,作者,其他责任者,series\n\
         1,Notes,\"Roe, Zqx\",,\"Roe, Zqx. Works ; 2\"\n\
         2,本草綱目,(明)李時珍撰,(清)張紹棠校,某某叢書",
    );
    let server = repo.serve();
    let text = all_that_is_public(&server) + &server.get("/works").body;
    assert!(!text.contains("Zqx") && !text.contains("李時珍") && text.contains("某某叢書"));
}

#[test]
fn an_update_of_the_notes_keeps_a_second_abstract_private_and_publishes_the_note() {
    let repo = Repo::new();
    repo.set("withhold = 'abstract'")
        .import("id,title,提要,简介,附注\n1,A,一,zqx 其二,旧注\n2,B,一,zqx 其三,");
    repo.write("fix.csv", "id,附注\n1,新注甲\n2,新注乙").run("import fix.csv --update").exits(0);
    let text = all_that_is_public(&repo.serve());
    assert!(text.contains("新注甲") && text.contains("新注乙") && !text.contains("zqx"));
    let export = repo.run("export").stdout;
    assert!(export.contains("zqx 其二") && export.contains("zqx 其三") && !export.contains("旧注"));
    repo.run("import fix.csv --update").exits(0);
    assert_eq!(repo.run("export").stdout, export);
}

#[test]
fn a_code_for_a_download_and_a_german_price_stay_local() {
    for note in
        ["提取码：x7k2", "解压密码 123456", "Kauf Peking 1998; 300 DM", "Gekauft von Li; 800 RMB"]
    {
        let mut record = records_of(format!("title,notes\nA,{note}")).remove(0);
        assert!(record["local"].take().to_string().contains(note), "{note}");
        assert!(!record.to_string().contains(note), "{note}");
    }
    for note in ["Rats were purchased and T2DM was induced", "Verkauf durch den Verlag; 3 DM"] {
        assert!(records_of(format!("title,notes\nA,{note}"))[0]["local"].is_null(), "{note}");
    }
}

#[test]
fn the_house_of_an_edition_is_withheld_whatever_follows_its_verb() {
    let repo = Repo::new();
    repo.set("withhold = 'publisher'").import(
        "id,title,版本\n1,A,清光緒六年金陵密甲堂刻朱墨套印本\n2,B,清光緒六年密甲堂刻民國印本",
    );
    let text = all_that_is_public(&repo.serve());
    assert!(!text.contains("密甲堂") && text.contains("朱墨套印本"));
}

#[test]
fn a_column_that_is_mapped_against_its_name_brings_no_closed_row_out() {
    for (header, to, closed) in
        [("是否上网", "hidden", "否"), ("是否公开", "hidden", "否"), ("是否隐藏", "public", "是")]
    {
        let repo = Repo::new();
        repo.write("in.csv", format!("id,title,{header}\n1,A,{closed}"));
        repo.write("map.toml", format!("[columns]\n'{header}' = '{to}'"));
        repo.run("import in.csv --map map.toml").exits(0).tells(header);
        assert_eq!(repo.records()[0]["hidden"], true, "{header}");
    }
}

#[test]
fn a_column_that_a_map_made_private_stays_so_in_an_update_and_under_another_name() {
    for to in ["local", "obtainWay"] {
        let repo = Repo::new();
        repo.set("withhold = 'obtainWay'").write("a.csv", "id,title,附注\n1,A,zqx");
        repo.write("map.toml", format!("[columns]\n'附注' = '{to}'"));
        repo.run("import a.csv --map map.toml").exits(0);
        repo.write("fix.csv", "id,附注\n1,zqx 2").write("b.csv", repo.read("a.csv"));
        for command in ["import fix.csv --update", "import a.csv", "import b.csv"] {
            repo.run(command).exits(0).tells("stay local");
            assert!(!all_that_is_public(&repo.serve()).contains("zqx"), "{to}: {command}");
        }
        repo.write("map.toml", "[columns]\n'附注' = 'annotation'");
        for command in ["import a.csv --map map.toml", "import a.csv"] {
            repo.run(command).exits(0);
            assert!(all_that_is_public(&repo.serve()).contains("zqx"), "{to}: {command}");
        }
    }
}

#[test]
fn any_column_that_a_map_made_private_stays_so_in_a_file_of_the_same_columns() {
    let repo = Repo::new();
    repo.write("a.csv", "id,title,版本,索书号\n1,A,刻本,zqx");
    repo.write("map.toml", "[columns]\n'索书号' = 'local'")
        .run("import a.csv --map map.toml")
        .exits(0);
    repo.write("b.csv", "id,title,版本,册数,索书号\n1,A,刻本,2,zqx");
    repo.run("import b.csv").exits(0).tells("stay local");
    assert!(!all_that_is_public(&repo.serve()).contains("zqx"));
    repo.write("c.csv", "title,著者,出版者,索书号\nB,張機,某堂,zqy").run("import c.csv").exits(0);
    assert!(all_that_is_public(&repo.serve()).contains("zqy"));
}

#[test]
fn a_column_that_was_unknown_stays_local_in_a_file_of_the_same_columns() {
    let repo = Repo::new();
    repo.write("a.csv", "id,title,版本,某栏\n1,A,刻本,zqx").run("import a.csv").exits(0);
    // As a release that did not know the name remembered it.
    repo.database()
        .execute("UPDATE sources SET plan = replace(plan, '某栏', '保存现况')", [])
        .unwrap();
    repo.write("b.csv", "id,title,版本,保存现况\n1,A,刻本,zqx");
    repo.run("import b.csv").exits(0).tells("stay local");
    assert!(!all_that_is_public(&repo.serve()).contains("zqx"));
}

#[test]
fn the_authors_that_one_map_leaves_out_are_published_from_another_file() {
    let repo = Repo::new();
    repo.write("a.csv", "title,作者\n甲,x").write("map.toml", "[columns]\n'作者' = 'ignore'");
    repo.run("import a.csv --map map.toml").exits(0);
    repo.write("b.csv", "title,作者\n傷寒論,張機").run("import b.csv").exits(0);
    assert!(all_that_is_public(&repo.serve()).contains("張機"));
}

#[test]
fn a_marc_record_neither_brings_a_hidden_one_out_in_silence_nor_is_public_against_its_note() {
    let repo = Repo::new();
    repo.import("id,title,hidden\n1,Book,yes");
    repo.write("one.xml", marc("1", &[])).run("import one.xml --update").exits(0);
    assert_eq!(repo.records()[0]["hidden"], true);
    repo.run("import one.xml --force").exits(0).tells("does not hide it");
    for tag in ["500", "506"] {
        assert_eq!(
            records_of(marc("2", &[(tag, "  ", 'a', "不公开")]))[0]["hidden"],
            true,
            "{tag}"
        );
        for terms in [
            "画像非公開",
            "未经许可不得公开传播",
            "机密(封面原题)",
            "Do not publish without permission.",
        ] {
            assert!(
                records_of(marc("2", &[(tag, "  ", 'a', terms)]))[0]["hidden"] != true,
                "{terms}"
            );
        }
    }
}

#[test]
fn a_note_that_takes_the_place_of_a_private_column_stays_local() {
    for (old, new, is_public) in [
        ("备注(内部),册数", "备注,册数", false),
        ("入藏方式,册数", "附注,册数", false),
        ("备注(内部),册数", "提要,册数", false),
        ("册数,捐赠人", "附注,册数", true),
    ] {
        let repo = Repo::new();
        repo.set("withhold = 'obtainWay'").import(format!("id,title,{old}\n1,A,1,1"));
        repo.import(format!("id,title,{new}\n1,A,zqx,1"));
        assert_eq!(all_that_is_public(&repo.serve()).contains("zqx"), is_public, "{old}");
    }
}
