//! The MARC records here were written for these tests.

use serde_json::{Value as Json, json};

use crate::support::{Repo, records_of};

/// Each line is a tag, a space, and the field with `$` for the subfield delimiter.
fn iso2709(coding: char, fields: &[u8]) -> Vec<u8> {
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for line in fields.split(|&byte| byte == b'\n') {
        let content = line[4..]
            .iter()
            .enumerate()
            .map(|(at, &byte)| if byte == b'$' && line[at + 3] != 0x1B { 0x1F } else { byte });
        directory.extend(
            [&line[..3], format!("{:04}{:05}", line.len() - 3, data.len()).as_bytes()].concat(),
        );
        data.extend(content.chain([0x1E]));
    }
    let base = 25 + directory.len();
    let leader = format!("{:05}nam {coding}22{base:05} a 4500", base + data.len() + 1);
    [leader.as_bytes(), &directory, b"\x1E", &data, b"\x1D"].concat()
}

fn published(mut record: Json) -> Json {
    record.as_object_mut().unwrap().remove("local");
    record
}

const AMERICAN: &str = "001 007\n008 990101s1743    cc            000 0 chi d\n100 1 $6880-01$aLi, Mou,$d1700-1780,$eauthor.\n\
    245 10$6880-02$aYi fang :$bsi juan /$cLi Mou zhuan.\n260   $a[China :$bs.n.],$c[between the wars]\n\
    490 0 $aCong shu ;$v3\n650  2$aMedicine, Chinese$xHistory.\n852   $aSome Library$hR1$i.L5\n856 40$uhttp://x.org/1\n\
    880 1 $6100-01$a李某,\n880 10$6245-02$a醫方 :$b四卷 /$c李某撰.\n880   $6500-00$a有缺葉.\n999   $aprivate";

#[test]
fn marc21_with_the_chinese_in_880() {
    let record = records_of(iso2709('a', AMERICAN.as_bytes())).remove(0);
    assert_eq!(record["local"]["marc21 999$a"], "private");
    assert_eq!(
        published(record),
        json!({
            "id": "007", "profile": "tcm",
            "title": {"value": "醫方", "phoneticTitle": "Yi fang", }, "format": [{"capacity": "四卷"}],
            "creator": [{"value": "李某", "description": ["1700-1780"], "responsibility": ["author"], "phoneticName": "Li, Mou", "statement": "李某撰"}],
            "type": {"value": "Text"}, "digitalCopy": [{"value": "http://x.org/1"}],
            "description": {"annotation": ["有缺葉."]}, "placeOfPublication": {"value": "China"},
            "date": [{"publicationDate": "[between the wars]"}, {"value": "1743", "start": "1743", "end": "1743"}],
            "subject": [{"subjectHeading": [{"value": "Medicine, Chinese--History", "scheme": "MeSH"}]}],
            "language": [{"value": "chi"}, {"value": "zho", "derived": true}],
            "storageLocation": [{"institution": "Some Library", "collectionNumber": "R1 .L5"}],
            "relation": [{"series": ["Cong shu ; 3"]}],
        })
    );
}

#[test]
fn marc21_with_the_readings_in_880() {
    let fields = "001 1\n245 00$6880-01$a医の話 /$c某著.\n700 1 $6880-02$a山田, 太郎\n880 00$6245-01$aイ ノ ハナシ.\n\
        880 00$6245-01/(B$aI no hanashi.\n880 1 $6700-02/(B$aYamada, Taro";
    let record = &records_of(iso2709('a', fields.as_bytes()))[0];
    assert_eq!(
        record["title"],
        json!({"value": "医の話", "phoneticTitle": "I no hanashi", "otherTitle": ["イ ノ ハナシ"]})
    );
    assert_eq!(
        record["creator"],
        json!([{"value": "山田, 太郎", "phoneticName": "Yamada, Taro", "statement": "某著"}])
    );
}

#[test]
fn marc8_utf8_and_xml_give_the_same_record() {
    let expected =
        records_of(iso2709('a', "001 1\n245 00$a中一\n500   $aM\u{E9}decine \u{F95C}".as_bytes()));
    assert_eq!(expected[0]["description"]["annotation"][0], "M\u{E9}decine \u{F95C}");
    assert_eq!(
        records_of(iso2709(
            ' ',
            b"001 1\n245 00$a\x1B$1!04!0!\x1B(B\n500   $aM\xE2edecine &#xF95C;"
        )),
        expected
    );
    let xml = "<collection xmlns='http://www.loc.gov/MARC21/slim'><record><leader>00000nam a2200000 a 4500</leader>\
        <controlfield tag='001'>1</controlfield><datafield tag='245' ind1='0' ind2='0'><subfield code='a'>中一</subfield></datafield>\
        <datafield tag='500' ind1=' ' ind2=' '><subfield code='a'>Me\u{301}decine \u{F95C}</subfield></datafield></record></collection>";
    assert_eq!(records_of(xml), expected);
}

#[test]
fn cnmarc_needs_no_flag_in_either_encoding() {
    let fields = "001 01\n100   $a20010101d1596    em y0chiy0110    ea\n101 0 $achi\n200 1 $a本草纲目$9ben cao gang mu$f(明)李时珍撰\n\
        205   $a刻本\n210   $a金陵$c胡承龙\n215   $a25册$d26cm\n606 0 $a本草$x中国\n690   $aR281.3$v4\n\
        701  0$c(明)$a李时珍$Ali shi zhen$f(1518-1593)$4撰\n702  0$a李建中$f(明)$4绘\n905   $aLIB$dR281.3$e12";
    let record = records_of(iso2709(' ', fields.as_bytes())).remove(0);
    assert_eq!(
        records_of([iso2709(' ', &encoding_rs::GBK.encode(fields).0), b"\r\n".into()].concat()),
        std::slice::from_ref(&record)
    );
    assert_eq!(
        published(record),
        json!({
            "id": "01", "profile": "tcm", "title": {"value": "本草纲目", "phoneticTitle": "ben cao gang mu"},
            "creator": [{
                "value": "李时珍", "description": ["1518-1593"], "responsibility": ["撰"], "dynasty": "明",
                "phoneticName": "li shi zhen", "statement": "(明)李时珍撰",
            }],
            "contributor": [{"value": "李建中", "responsibility": ["绘"], "dynasty": "明"}],
            "type": {"value": "Text"}, "format": [{"quantity": "25册", "size": "26cm", "edition": "刻本"}],
            "publisher": {"value": "胡承龙"}, "placeOfPublication": {"value": "金陵"},
            "date": [{"value": "1596", "start": "1596", "end": "1596"}],
            "subject": [{"subjectHeading": ["本草--中国"], "categorizingWord": [{"value": "R281.3", "scheme": "CLC"}]}],
            "language": [{"value": "chi"}, {"value": "zho", "derived": true}],
            "storageLocation": [{"institution": "LIB", "collectionNumber": "R281.3/12"}],
        })
    );
}

#[test]
fn a_damaged_record_is_reported_with_its_position_and_the_rest_go_in() {
    let record = |id: u8| iso2709('a', format!("001 {id}\n245 00$aTitle").as_bytes());
    let mut damaged = record(2);
    damaged.remove(damaged.len() - 2);
    let repo = Repo::new();
    repo.write("a.mrc", [record(1), damaged, record(3), record(4)[..40].into()].concat());
    repo.run("import a.mrc")
        .exits(1)
        .tells(&format!("record 2: refused: the MARC record at byte {} is damaged: its directory does not match the data from field 245", record(1).len()))
        .tells("record 4: refused")
        .tells("breaks off");
    assert_eq!(repo.ids(), ["1", "3"]);
}

#[test]
fn a_marc_export_reads_back_and_reports_what_is_too_long() {
    let repo = Repo::new();
    repo.import(format!(
        "id,title,author,abstract\n1,傷寒論,(漢)張機撰,\n2,Long,,{}",
        "長".repeat(4000)
    ));
    repo.run("export --format marc -o out")
        .exits(1)
        .tells("The record 2 is left out: its field 520 has 12005 bytes");
    let records = records_of(std::fs::read(repo.path("out")).unwrap());
    assert_eq!(records.len(), 1);
    assert_eq!(records[0]["title"], json!({"value": "傷寒論", "phoneticTitle": "shang han lun"}));
    assert_eq!(records[0]["creator"], repo.records()[0]["creator"]);
}

#[test]
fn private_notes_and_related_links_stay_local() {
    let fields = "001 1\n245 10$aA\n541 0 $aDonor\n561 0 $aPrivate\n561 1 $aPublic\n856 42$uhttp://x.org/cover";
    let record = records_of(iso2709('a', fields.as_bytes())).remove(0);
    assert_eq!(record["local"]["marc21 561$a"], "Private");
    let text = published(record).to_string();
    assert!(
        text.contains("Public")
            && ["Donor", "Private", "cover"].iter().all(|word| !text.contains(word))
    );
}

fn record(fields: &str) -> Json {
    records_of(iso2709('a', format!("001 1\n{fields}").as_bytes())).remove(0)
}

#[test]
fn a_heading_gains_the_dynasty_and_role_of_the_statement() {
    let record =
        record("100 1 $a汪昂\n245 10$a醫方集解 /$c(清) 汪昂撰 ; (清)費伯雄評.\n700 1 $a費伯雄");
    assert_eq!(
        (&record["creator"][0]["dynasty"], &record["creator"][0]["responsibility"]),
        (&json!("清"), &json!(["撰"]))
    );
    assert_eq!(
        record["contributor"],
        json!([{"value": "費伯雄", "responsibility": ["評"], "dynasty": "清"}])
    );
}

#[test]
fn those_who_open_the_statement_with_one_role_are_all_creators() {
    let count = |agents: &Json| agents.as_array().map_or(0, Vec::len);
    for (statement, headings, expected) in [
        ("王某明, 李某華編著 ; 陳某校", ["王某明", "李某華", "陳某"], (2, 1)),
        ("王某明撰 李某華, 陳某校", ["王某明", "李某華", "陳某"], (1, 2)),
        ("by Ann Roe and Jo Doe ; with Al Poe", ["Roe, Ann", "Doe, Jo", "Poe, Al"], (2, 1)),
        ("translated by Jo Doe and Al Poe", ["Roe, Ann", "Doe, Jo", "Poe, Al"], (1, 2)),
    ] {
        let [first, second, third] = headings;
        let record = record(&format!(
            "100 1 $a{first}\n245 10$aA /$c{statement}.\n700 1 $a{second}\n700 1 $a{third}"
        ));
        assert_eq!(
            (count(&record["creator"]), count(&record["contributor"])),
            expected,
            "{record}"
        );
    }
}

#[test]
fn a_heading_in_another_form_than_the_statement_still_gains_its_role() {
    for (fields, role) in [
        ("245 10$aA /$ctranslated by Ann Roe.\n700 1 $aRoe, Ann", "translated"),
        ("100 1 $a이모$g李某\n245 10$aA /$d李某(明) 編註", "編註"),
    ] {
        assert_eq!(record(fields)["creator"][0]["responsibility"], json!([role]));
    }
}

#[test]
fn a_subject_goes_out_in_the_field_of_its_kind() {
    let fields = "001 1\n245 00$aA\n600 10$aYe, Gui,$d1667-1746$vBiography.\n650  0$aSino-Japanese War, 1937-1945.\n\
        651  0$aChina$xHistory.\n655  7$aTextbooks.$2lcgft\n700 1 $aWang, Shuhe,$dactive 3rd century.";
    let repo = Repo::new();
    repo.set("formats = [\"oai_dc\", \"marc21\"]").import(iso2709('a', fields.as_bytes()));
    let response = repo.serve().record("1", "marc21");
    let tags = response.attributes("datafield", "tag");
    assert_eq!(tags[..6], ["100", "245", "600", "650", "651", "655"]);
    let texts = response.texts("subfield");
    for text in ["active 3rd century", "Ye, Gui", "1667-1746", "Sino-Japanese War, 1937-1945"] {
        assert!(texts.iter().any(|own| own == text), "{text}: {texts:?}");
    }
}

#[test]
fn owners_and_donors_are_no_authors() {
    let record = record("245 00$aA\n700 1 $aRoe, Ann,$eformer owner.\n700 1 $aDoe, Jo$4dnr");
    assert!(record["creator"].is_null() && record["contributor"].is_null());
    assert_eq!(record["collectionHistory"][0]["collectionShift"][0], "Roe, Ann, former owner");
    assert!(!published(record).to_string().contains("Doe"));
}

#[test]
fn fields_mean_what_marc_21_says() {
    for (fields, pointer, expected) in [
        ("100 1 $aLi, Mou$4trl", "/creator/0/responsibility/0", "translator"),
        ("711 2 $aCongress.$eCommittee.$jeditor.", "/creator/0/value/value", "Congress. Committee"),
        ("711 2 $aCongress.$eCommittee.$jeditor.", "/creator/0/responsibility/0", "editor"),
        ("630 00$aNei jing.$pSu wen.", "/subject/0/subjectHeading/0/value", "Nei jing. Su wen"),
        (
            "700 1 $iCommentary on:$aLi, Mou.$tYi fang.",
            "/relation/0/value",
            "Commentary on: Li, Mou. Yi fang",
        ),
        ("700 12$aLi, Mou.$tYi fang.", "/relation/0/fascicle/0", "Li, Mou. Yi fang"),
        (
            "264  1$c[date of publication not identified]\n264  4$c©2016",
            "/date/0/publicationDate/start",
            "2016",
        ),
        ("008 990101m19959999cc            000 0 eng d", "/date/0/value", "1995-"),
        ("041 07$azh-Hant$2rfc5646", "/language/1/value", "zho"),
        ("246 1 $i版心題名:$a本草", "/title/foreEdgeTitle", "本草"),
        ("506 1 $aRestricted to$dfaculty.", "/rights/0/value", "Restricted to faculty."),
        ("540   $3Images only$aCC0", "/rights/0/value", "Images only: CC0"),
        (
            "500   $3Copy 2:$aJuan 5 wanting.",
            "/description/annotation/0",
            "Copy 2: Juan 5 wanting.",
        ),
        ("260   $a[S.l. :$bs.n.],$c1800", "/local/marc21 260$a", "[S.l. :"),
        ("100 1 $aRoe$eauthor.\n700 1 $aDoe$eauthor.", "/creator/1/value", "Doe"),
        ("700 1 $aRoe$eeditor.\n700 1 $aDoe$4aut", "/creator/0/value", "Doe"),
        ("700 1 $aRoe$eeditor.\n700 1 $aDoe$4aut", "/contributor/0/value", "Roe"),
        ("710 2 $aRare Book Collection (Some Library)\n700 1 $aDoe", "/creator/0/value", "Doe"),
        ("700 1 $aRoe\n700 12$aLi, Mou,$eauthor.$tYi fang.", "/creator/0/value", "Roe"),
        ("700 1 $a(明)顧某某", "/creator/0/value", "顧某某"),
        ("700 1 $a(明)顧某某", "/creator/0/dynasty", "明"),
        ("502   $a학위논문(박사) --$b某대학교,$c한의학과", "/academicDegree/value", "박사"),
        (
            "502   $a학위논문(박사) --$b某대학교,$c한의학과",
            "/academicDegree/degreeGrantor/0",
            "某대학교 한의학과",
        ),
        (
            "502   $aRevision of thesis (Ph.D.)--Some College, 2005",
            "/description/annotation/0",
            "Revision of thesis (Ph.D.)--Some College, 2005",
        ),
        ("856 40$uhttp://x.org/1$zOn campus only", "/digitalCopy/0/copyLabel", "On campus only"),
        ("880 00$6245-00$a醫方", "/title/value", "醫方"),
        ("700 1 $aRoe$ebookseller.\n700 1 $aDoe", "/creator/0/value", "Doe"),
        ("700 1 $a伊沢$e旧蔵者\n700 1 $a多紀$e著", "/creator/0/value", "多紀"),
        ("710 2 $aSome Collection$5DLC\n700 1 $aDoe", "/local/marc21 710$a", "Some Collection"),
        (
            "650  0$6880-01$aHerbs\n880  4$6650-01$a本草",
            "/subject/0/subjectHeading/0/value",
            "Herbs",
        ),
        ("650  0$6880-01$aHerbs\n880  4$6650-01$a本草", "/subject/0/subjectHeading/1", "本草"),
        (
            "500   $6880-01$aSeal of Mao\n880   $6500-01$a鈐印",
            "/description/annotation/0",
            "Seal of Mao",
        ),
        (
            "520   $6880-01$aBen shu jie shao\n880   $6520-01$a本书介绍",
            "/description/abstract",
            "本书介绍",
        ),
    ] {
        let record = record(&format!("245 00$aA\n{fields}"));
        let found =
            record.pointer(pointer).or_else(|| record.pointer(pointer.strip_suffix("/value")?));
        assert_eq!(found, Some(&json!(expected)), "{record}");
    }
}

#[test]
fn a_count_of_juan_with_its_parts_is_no_title() {
    for count in ["52卷, 附圖2卷", "32卷 ; 圖翼 : 11卷", "[64卷]", "二十一種", "附圖二卷"]
    {
        let record = record(&format!("245 00$a本草 :$b{count}"));
        assert_eq!(record["format"], json!([{"capacity": count}]));
        assert!(record["title"]["otherTitle"].is_null());
    }
}

#[test]
fn a_title_keeps_no_mark_of_a_part_that_was_taken_out() {
    let record = record("245 00$a白書 =$bWhite book.$n2018");
    assert_eq!(record["title"]["value"], "白書 2018");
}

#[test]
fn a_statement_is_taken_apart_where_no_heading_names_an_author() {
    for fields in ["245 00$aA /$c王某著\n700 1 $aRoe$4fmo", "245 00$aA /$d王某著"] {
        assert_eq!(record(fields)["creator"][0]["value"], "王某", "{fields}");
    }
}

#[test]
fn a_commentator_whom_the_first_statement_names_is_one_agent() {
    let record = record("200 1 $a素問$f(唐)王冰注\n702  0$a王冰$9wang bing$f(唐)$4注");
    assert_eq!(record["creator"][0]["phoneticName"], "wang bing");
    assert!(record["contributor"].is_null());
}

#[test]
fn a_link_gives_the_title_among_its_embedded_fields_and_no_subfield_is_lost() {
    let record = record("200 1 $aA\n464  0$1701 0$a成某$12001 $a明理論\n905   $aL$f1$f2");
    assert_eq!(record["relation"][0]["fascicle"], json!(["明理論"]));
    assert_eq!(record["local"]["cnmarc 464$701-a"], "成某");
    assert_eq!(record["local"]["cnmarc 905$f"], "2");
}

#[test]
fn taiwans_marc_has_the_dynasty_and_the_holding_in_fields_of_its_own() {
    let record = record("200 1 $a醫方$p三卷\n700  1$s清$a汪$b昂$4撰\n805   $aNCL$d414.6$e8436");
    assert_eq!(
        record["creator"],
        json!([{"value": "汪昂", "responsibility": ["撰"], "dynasty": "清"}])
    );
    assert_eq!(record["format"], json!([{"capacity": "三卷"}]));
    assert_eq!(record["storageLocation"][0]["collectionNumber"], "414.6 8436");
}

#[test]
fn the_leader_tells_a_serial_a_manuscript_and_a_map() {
    for (codes, kind) in [(b"as", "serial"), (b"tm", "manuscript"), (b"em", "map")] {
        let mut record = iso2709('a', b"001 1\n245 00$aA");
        record[6..8].copy_from_slice(codes);
        assert_eq!(records_of(record)[0]["type"]["value"], kind);
    }
}

#[test]
fn a_film_with_a_genre_is_no_text() {
    let mut film = iso2709('a', b"001 1\n245 00$aA\n655  7$aInstructional films.$2lcgft");
    film[6] = b'g';
    assert_eq!(records_of(film)[0]["type"]["value"], "MovingImage");
}

#[test]
fn fields_mean_what_unimarc_says() {
    let record = record(
        "100   $a20010101f16441911km y0chiy50      ea\n200 1 $a本草$h第3册$i药卷$e六卷\n210   $c[出版者不详]\n700  1$aRoe$bAnn$4070\n702  1$aDoe$4390",
    );
    assert_eq!(record["title"]["value"], "本草 第3册 药卷");
    assert_eq!(record["format"], json!([{"capacity": "六卷"}]));
    assert_eq!(
        (&record["date"][0]["start"], &record["date"][0]["end"]),
        (&json!("1644"), &json!("1911"))
    );
    assert_eq!(record["creator"], json!([{"value": "Roe, Ann", "responsibility": ["author"]}]));
    assert!(record["publisher"].is_null() && record["contributor"].is_null());
}

#[test]
fn cnmarc_may_give_a_dynasty_with_more_in_its_bracket_and_a_class_in_two_subfields() {
    let record = record("200 1 $a本草\n686   $a子部$c醫家類\n701  0$a住某$c(明,釋)");
    assert_eq!(record["creator"][0]["dynasty"], "明");
    assert_eq!(record["subject"][0]["categorizingWord"], json!(["子部/醫家類"]));
}

#[test]
fn a_short_record_has_the_encoding_of_its_file_and_a_stranger_a_finding() {
    let titles = [
        ("本草纲目拾遗", encoding_rs::GBK),
        ("易", encoding_rs::GBK),
        ("疬疡机要", encoding_rs::GBK),
        ("Médecine chinoise", encoding_rs::WINDOWS_1252),
    ];
    let record = |(id, (title, encoding)): (usize, &(&str, &'static encoding_rs::Encoding))| {
        iso2709(' ', &encoding.encode(&format!("001 {id}\n245 00$a{title}")).0)
    };
    let repo = Repo::new();
    repo.import(titles.iter().enumerate().flat_map(record).collect::<Vec<_>>())
        .tells("1 × the record was read as windows-1252");
    let read: Vec<_> =
        repo.records().iter().map(|record| record["title"]["value"].clone()).collect();
    assert_eq!(read, titles.map(|(title, _)| title));
}

#[test]
fn a_record_whose_lengths_count_characters_is_read_with_a_finding() {
    let bytes = iso2709('a', b"001 1\n100 1 $aL?, Fu\n245 10$aOn fevers");
    let repo = Repo::new();
    repo.import(String::from_utf8(bytes).unwrap().replace('?', "ü"))
        .tells("found by their terminators");
    assert_eq!(repo.records()[0]["creator"][0]["value"], "Lü, Fu");
}

#[test]
fn an_imprint_that_is_read_as_another_year_than_the_coded_one_is_reported() {
    let marc21 = |coded, date| format!("008 990101{coded}cc \n245 10$a醫方\n260   $c{date}");
    let cnmarc =
        |coded, date| format!("100   $a20010101{coded}km y0chiy50\n200 1 $a醫方\n210   $d{date}");
    for (fields, is_reported) in [
        // A year of the Hijra.
        (marc21("s1954    ", "1373"), true),
        (marc21("s1954    ", "1373 [1954]"), false),
        (marc21("s1744    ", "乾隆八年"), false),
        (marc21("q18751908", "光緒二十年"), false),
        (marc21("s18uu    ", "1650"), true),
        (marc21("m19809999", "1995-"), false),
        (marc21("nuuuuuuuu", "1995"), false),
        (cnmarc("d1985    ", "1958"), true),
        (cnmarc("f18  1911", "宣統元年"), false),
    ] {
        let file = iso2709('a', fields.as_bytes());
        let report = Repo::new().write("in", file).run("import in --json").json();
        assert_eq!(report["added"], 1);
        assert_eq!(report["findings"].to_string().contains("coded-date"), is_reported, "{fields}");
    }
}

#[test]
fn the_report_names_the_fields_that_stay_local() {
    let file = iso2709('a', "245 10$a醫方\n998   $a甲$b乙\n999   $a丙".as_bytes());
    Repo::new().import(file).tells("which are not published: 998 $a $b, 999 $a");
}

#[test]
fn koha_gives_the_call_numbers_of_the_copies_that_it_still_has() {
    let fields =
        "245 10$a醫方\n952   $00$aMAIN$oR1 .L5$yBK$xSECRET\n952   $01$aMAIN$oR2$yBK\n952   $oR3";
    let record = published(records_of(iso2709('a', fields.as_bytes())).remove(0));
    assert_eq!(record["storageLocation"], json!([{"collectionNumber": "R1 .L5"}]));
    assert!(!record.to_string().contains("SECRET"));
    let record = &records_of(iso2709('a', format!("{fields}\n090   $aR1").as_bytes()))[0];
    assert_eq!(record["storageLocation"], json!([{"collectionNumber": "R1"}]));
}

#[test]
fn the_title_of_a_work_does_not_go_out_among_the_dates_of_its_author() {
    let repo = Repo::new();
    repo.write("in", "title,subjectHeading\nT,\"Zhang, Mou, active 168-196. Jin gui yao lue\"");
    repo.run("convert in --to marc21")
        .says(r#""d">active 168-196<"#)
        .says(r#""t">Jin gui yao lue<"#);
}

#[test]
fn holdings_and_authorities_are_no_books() {
    let record = |kind: char, tag: &str| {
        format!(
            "<record><leader>00000n{kind}  a2200000   4500</leader><controlfield tag='004'>1</controlfield>\
             <datafield tag='{tag}'><subfield code='a'>{kind}</subfield></datafield></record>"
        )
    };
    let records =
        [record('a', "245"), record('x', "245"), record('x', "200"), record('u', "200")].concat();
    let repo = Repo::new();
    repo.write("in.xml", format!("<all>{records}<holding>R2</holding></all>"));
    repo.run("import in.xml")
        .exits(1)
        .tells("of holdings or of an authority")
        .tells("<holding> stands beside");
    let mut titles: Vec<_> =
        repo.records().iter().map(|it| it["title"]["value"].to_string()).collect();
    titles.sort();
    assert_eq!(titles, ["\"a\"", "\"u\""]);
}

#[test]
fn an_agent_whom_only_the_statement_names_is_an_agent_too() {
    let names = |statement: &str| {
        let records = records_of(format!(
            "<record><datafield tag='200'><subfield code='a'>T</subfield><subfield code='f'>{statement}</subfield></datafield>\
             <datafield tag='701'><subfield code='a'>周树某</subfield></datafield></record>"
        ));
        let agents = records[0]["creator"].as_array().unwrap().iter();
        agents.map(|it| it["value"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(names("某某统计局编"), ["周树某", "某某统计局"]);
    assert_eq!(names("周树某, 张某明编"), ["周树某", "张某明"]);
    // It may be his pen name.
    assert_eq!(names("鲁某著"), ["周树某"]);
}

#[test]
fn a_count_of_juan_and_a_subtitle_in_one_subfield_are_told_apart() {
    let record = record("245 00$a素問 :$b二十四卷 : 新校本");
    assert_eq!(record["title"]["otherTitle"], json!([{"value": "新校本", "scheme": "subtitle"}]));
    assert!(record["format"].to_string().contains("二十四卷"));
}

#[test]
fn a_name_that_the_statement_has_and_no_heading_does_is_reported() {
    let report = |statement: &str| {
        let fields = format!("001 1\n200 1 $a某书$f{statement}\n701  0$a曲克某");
        let repo = Repo::new();
        repo.write("in", iso2709(' ', fields.as_bytes())).run("import in --json").json().to_string()
    };
    assert!(report("张某明主编").contains("has no heading"));
    assert!(!report("曲某主编").contains("has no heading"));
}

#[test]
fn a_call_number_is_whole_wherever_a_system_keeps_it() {
    for (fields, number) in [
        ("245 00$aT\n852 0 $kREF$hAC149$i.S6$mv.7", Some("REF AC149 .S6 v.7")),
        ("245 00$aT\nAVA   $a01X$dR627 .H6", Some("R627 .H6")),
        ("245 00$aT\n052 01$a519.1$b12-5", Some("519.1-12-5")),
        ("245 00$aT\n052   $a7820$bS4", None),
        ("245 00$aT\n095   $aX$d413.2$e7115$y2008", Some("413.2 7115 2008")),
        ("245 00$aT\n924 0 $a123$bDE-1a$g5 A 1", Some("5 A 1")),
        ("245 00$aT\n945   $aR601$b.Y8$p450.00$y.i2345", Some("R601 .Y8")),
        ("245 00$aT\n945   $aordered by Roe", None),
        ("245 00$aT\n999   $aR601 .W3$wLC$i3900", Some("R601 .W3")),
        ("245 00$aT\n999   $aR601 .W3$wLC$i3900$kSHADOW", None),
        ("245 00$aT\n945   $aR601$on$y.i2345", None),
        ("200 1 $aT\n930   $a王某捐赠$b500元", None),
        ("200 1 $aT\n905   $aX$v3", None),
        ("245 00$aT\n991   $hRS180.C5$iL4$wBOOKS", Some("RS180.C5 L4")),
        ("200 1 $aT\n905   $aX$dR2-51$e3$v3", Some("R2-51/3 3")),
        ("200 1 $aT\n905   $aX$dR2-55$e3$v1-12", Some("R2-55/3")),
        ("200 1 $aT\n805   $aX$d414.1$e8346$y83", Some("414.1 8346 83")),
        ("200 1 $aT\n852   $aX$jR245/Z6", Some("R245/Z6")),
        ("200 1 $aT\n930   $b751132102$a4-T-91", Some("4-T-91")),
    ] {
        assert_eq!(
            record(fields)["storageLocation"][0]["collectionNumber"].as_str(),
            number,
            "{fields}"
        );
    }
}

#[test]
fn a_heading_keeps_its_attribution_its_years_and_its_reading() {
    let agent = |fields| record(fields)["creator"][0].clone();
    let stated = agent("245 00$aT /$c舊題孫思邈輯.\n700 1 $a孫思邈,$d581-682.");
    assert_eq!(stated["description"], json!(["581-682", "舊題"]));
    let coded = agent("245 00$aT\n700 1 $a孫思邈,$eattributed name.");
    assert_eq!(coded["description"], json!(["attributed"]));
    assert_eq!(
        agent("200 1 $aT\n701  0$a孫思邈$f(唐, 581-682)$9sun si miao"),
        json!({"value": "孫思邈", "dynasty": "唐", "description": ["581-682"], "phoneticName": "sun si miao"})
    );
    assert!(agent("200 1 $aT\n701  0$a孫思邈$91234")["phoneticName"].is_null());
}

#[test]
fn each_part_of_a_title_stays_with_what_it_belongs_to() {
    let title = |fields| record(fields)["title"].clone();
    let parallel = title("200 1 $a医史$d= Medicine$ea history");
    assert_eq!(parallel["translatedTitle"][0]["value"], "Medicine : a history");
    assert!(parallel["otherTitle"].is_null());
    assert_eq!(
        title("245 00$a某方 :$b六卷 : 附醫案 : 二卷")["otherTitle"][0]["value"],
        "六卷 : 附醫案 : 二卷"
    );
    assert_eq!(title("245 00$a<<Die>> Klassiker")["value"], "Die Klassiker");
    assert_eq!(title("245 00$a<<素问>>今释")["value"], "<<素问>>今释");
}

#[test]
fn a_class_of_the_four_treasuries_is_no_type() {
    let record = record("245 00$aT\n655  7$a子部$x醫家類$2sk");
    assert_eq!(record["subject"][0]["categorizingWord"][0]["value"], "子部/醫家類");
    assert_eq!(record["type"]["value"], "Text");
}

#[test]
fn the_newer_imprint_of_unimarc_is_read() {
    let record =
        record("200 1 $aT\n214  0$aParis$cMaloine$dDL 2019\n214  3$aLyon$cImpr. Roe$d2020");
    assert_eq!(
        [&record["placeOfPublication"]["value"], &record["publisher"]["value"]],
        ["Paris", "Maloine"]
    );
    assert_eq!(record["date"][0]["publicationDate"]["start"], "2019");
    assert!(!record["date"].to_string().contains("2020"));
}

#[test]
fn a_term_of_secrecy_in_a_note_hides_its_record() {
    for (note, is_hidden) in [("保密2年", true), ("保密局藏三十年", false), ("保密", false)]
    {
        assert_eq!(record(&format!("245 00$aT\n500   $a{note}"))["hidden"] == true, is_hidden);
    }
}

#[test]
fn a_count_with_its_appended_parts_is_no_title() {
    for (field, count) in [
        ("200 1 $a某方$e卷首一卷", "卷首一卷"),
        ("245 00$a某方 :$b九十卷, 卷首", "九十卷, 卷首"),
        ("245 00$a某方 :$b24卷, 附遺篇", "24卷, 附遺篇"),
    ] {
        let record = record(field);
        assert_eq!(record["format"][0]["capacity"], count);
        assert!(record["title"]["otherTitle"].is_null(), "{field}");
    }
}

#[test]
fn a_librarys_own_number_after_the_nlm_is_its_call_number() {
    let number = |fields| record(fields)["storageLocation"].clone();
    let own = json!([{"collectionNumber": "WZ 260 K96"}]);
    assert_eq!(number("245 00$aT\n096   $aWZ 260$bK96"), own);
    assert_eq!(number("245 00$aT\n096   $aWB 50\n852   $hWZ 260$iK96"), own);
}

#[test]
fn a_stated_person_is_an_agent_beside_a_heading_that_cannot_be_his() {
    for (fields, name) in [
        ("110 2 $a太醫局\n245 10$a某方 /$c陳師文等奉敕編", "陳師文"),
        ("100 1 $a황도연$g黃度淵\n245 10$a某方 /$d黃度淵 著 ;$e黃泌秀 編", "黃泌秀"),
        ("100 1 $aLi, Shizhen\n245 10$a某方 /$c李時珍撰 ; 李建中校", "李建中"),
    ] {
        let record = record(fields);
        let agents = ["creator", "contributor"].map(|element| record[element].as_array().cloned());
        let names: Vec<_> = agents.iter().flatten().flatten().map(|own| &own["value"]).collect();
        assert!(names.len() == 2 && names[1] == name, "{names:?}");
    }
}

#[test]
fn more_stated_names_than_headings_in_another_script_are_told_of() {
    for (statement, is_told) in [("杉田玄白譯 ; 中川淳庵校", true), ("杉田玄白譯", false)]
    {
        let fields = format!("001 1\n100 1 $aSugita, Genpaku\n245 10$a某書 /$c{statement}");
        let report = Repo::new().import(iso2709('a', fields.as_bytes())).stderr;
        assert_eq!(report.contains("has no heading"), is_told, "{statement}");
    }
}

#[test]
fn years_a_country_and_a_role_are_no_part_of_a_heading() {
    for (heading, name, description) in
        [("吉益, 東洞(1702-1773)", "吉益, 東洞", "1702-1773"), ("許浚(朝鮮) 撰", "許浚", "朝鮮")]
    {
        let author = record(&format!("100 1 $a{heading}\n245 10$a某方"))["creator"][0].clone();
        assert_eq!(author["value"], name);
        assert!(author.to_string().contains(description), "{author}");
    }
    let author = record("100 1 $a山田, 正(1950-)\n245 10$a某方")["creator"][0].clone();
    assert!(author["value"].as_str().unwrap().starts_with("山田, 正"), "{author}");
}
