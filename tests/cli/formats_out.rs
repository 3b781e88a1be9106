//! What a cataloguer expects of the MARC, MODS and Dublin Core that go out.

use crate::support::{ALL_FORMATS, Repo, Response};

fn served(csv: &str, prefix: &str) -> Response {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(csv);
    repo.serve().record("1", prefix)
}

/// A line for each field, as `650 $aA$xB`.
fn marc_lines(record: &Response) -> String {
    let document = roxmltree::Document::parse(&record.body).unwrap();
    let line = |field: roxmltree::Node<'_, '_>| {
        let subfields = field.children().filter(roxmltree::Node::is_element);
        let text: String = subfields
            .map(|part| format!("${}{}", part.attribute("code").unwrap(), part.text().unwrap()))
            .collect();
        let indicators =
            ["ind1", "ind2"].map(|name| field.attribute(name).unwrap_or_default()).concat();
        format!(
            "{} {indicators}{}{text}\n",
            field.attribute("tag").unwrap_or("LDR"),
            field.text().unwrap_or_default()
        )
    };
    let is_field = |node: &roxmltree::Node<'_, '_>| {
        ["leader", "controlfield", "datafield"].contains(&node.tag_name().name())
    };
    document.descendants().filter(is_field).map(line).collect()
}

#[test]
fn marc_says_what_marc_21_defines() {
    let csv = "id,title,creator,type,creationDate,publicationDate,language,identifier,subjectHeading,categorizingWord,categorizingWord@scheme\n\
        1,A,,录音,,,,,,,\n2,A,,期刊,,1955,,ISSN 0254-6272,,,\n3,脈經,(晉)王叔和撰,抄本,280,,,,,,\n4,銀海精微,佚名,,,清光緒間,Hakka Chinese,,,,\n\
        5,The pulse,Ann Lee,,,1995-2001,,,Pulse--History--China,615.8,DDC\n6,A,題(唐)孫思邈撰 (清)某某注 (清)王五校,,,,Tok Pisin,,,,\n\
        8,A,,,,,Central Bai,,,,\n";
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(csv);
    let server = repo.serve();
    for (id, present, absent) in [
        ("1", &["LDR 00000nim"][..], &["700101"][..]),
        ("2", &["LDR 00000nas", "u1955uuuu", "022   $a0254-6272"], &["024"]),
        ("3", &["LDR 00000ntm", "nuuuuuuuu", "046   $k0280", "|chi d"], &[]),
        ("4", &["q18751908", "|chi d", "245 00", "$c佚名"], &["\n100 "]),
        ("5", &["m19952001", "245 14", "650  4$aPulse$xHistory$zChina", "082 04$a615.8"], &["084"]),
        ("6", &["$j題$4att", "$e注$4cwt", "$e校$4edt", "|tpi d"], &[]),
        ("8", &["|und d", "546   $aCentral Bai"], &[]),
    ] {
        let lines = marc_lines(&server.record(id, "marc21"));
        assert!(present.iter().all(|text| lines.contains(text)), "{lines}");
        assert!(!absent.iter().any(|text| lines.contains(text)), "{lines}");
    }
}

#[test]
fn marc_has_each_part_of_a_loose_cell_in_its_subfield() {
    let csv = "id,题名,著者,载体形态项,版本,出版年,年份\n\
        1,類聚方 / 吉益東洞 著,\"吉益 東洞, 1702-1773\",30册 : 图 ; 20cm,據稿本鉛印本,1930,1930\n";
    let lines = marc_lines(&served(csv, "marc21"));
    for text in ["LDR 00000nam", "$d1702-1773", "300   $a30册$b图$c20cm\n", "264  1$c1930\n"] {
        assert!(lines.contains(text), "no {text} in {lines}");
    }
    assert_eq!(lines.matches("1702").count(), 1, "{lines}");
}

#[test]
fn marc_has_one_date_and_each_count_publisher_and_subdivision_in_its_place() {
    let csv = "id,title,著者,卷数,册数,出版地,出版者,出版年,year,subjectHeading\n\
        1,A,文部省 閲 ; 王某抄譯,六卷,94丁 ; 19cm,東京,甲社；乙社,明20-32,1887/1899,China--History--20th century\n";
    let lines = marc_lines(&served(csv, "marc21"));
    for text in [
        "m18871899",
        "710 2 $a文部省$e閲$4ctb",
        "$e抄譯$4trl",
        "$aA$b六卷",
        "$a東京$b甲社$b乙社$c明20-32\n",
        "300   $a94丁$c19cm\n",
        "651  4$aChina$xHistory$y20th century",
    ] {
        assert!(lines.contains(text), "no {text} in {lines}");
    }
}

#[test]
fn an_extent_in_a_loose_cell_is_one_in_marc_and_in_mods() {
    for extent in ["1 v.", "4 ce", "52 juan in 24 v.", "25卷25冊"] {
        let csv = format!("id,title,physical description\n1,A,{extent} ; 26 cm\n");
        assert!(marc_lines(&served(&csv, "marc21")).contains(&format!("$a{extent}$c26 cm")));
        assert_eq!(served(&csv, "mods").texts("extent"), [extent, "26 cm"]);
    }
}

#[test]
fn marc_is_entered_on_the_day_on_which_the_record_first_came() {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import("id,title\n1,A\n");
    repo.database().execute_batch("UPDATE records SET entered = unixepoch('2021-03-04')").unwrap();
    repo.import("id,title\n1,A b\n");
    assert!(marc_lines(&repo.serve().record("1", "marc21")).contains("008 210304n"));
}

#[test]
fn the_roles_of_iso_17948_have_relators_of_their_own() {
    let mods = served(
        "id,title,creator,responsibility\n1,A,Ann Lee;Bo Wu;Cy Ma,translate;engrave;first author\n",
        "mods",
    );
    assert_eq!(
        mods.texts("roleTerm"),
        ["translate", "trl", "engrave", "egr", "first author", "aut"]
    );
    assert_eq!(mods.attributes("url", "usage"), ["primary"]);
}

#[test]
fn a_role_tells_a_contributor_from_a_creator() {
    let csv = "id,title,creator\n1,傷寒論,(漢)張機撰 (晉)王叔和編次 (金)成無己注 (明)某某著\n";
    let dc = served(csv, "oai_dc");
    assert_eq!(dc.texts("dc:creator"), ["張機", "某某"]);
    assert_eq!(dc.texts("dc:contributor"), ["王叔和", "成無己"]);
    assert_eq!(
        served("id,title,creator\n1,A,(金)成無己注\n", "oai_dc").texts("dc:creator"),
        ["成無己"]
    );
}

#[test]
fn a_withheld_creator_does_not_come_out_as_a_contributor() {
    let repo = Repo::new();
    repo.set("withhold = ['creator']").import("id,title,creator\n1,A,(漢)張機撰 (金)成無己注\n");
    assert!(!repo.serve().record("1", "oai_dc").body.contains("成無己"));
}

#[test]
fn an_attribution_is_shown_as_one() {
    assert_eq!(
        served("id,title,creator\n1,銀海精微,題(唐)孫思邈撰\n", "oai_dc").texts("dc:creator"),
        ["孫思邈 (題)"]
    );
}

#[test]
fn cadal_takes_its_own_spelling_of_a_format_and_gives_a_media_type() {
    let repo = Repo::new();
    let imported = repo
        .write("in", "id,title,format\n1,A,Image/Djvu(.djvu)\n")
        .run("import in --profile cadal --json");
    assert!(!imported.exits(0).stdout.contains("not-in-list"));
    assert_eq!(repo.serve().record("1", "oai_dc").texts("dc:format"), ["image/vnd.djvu"]);
}

#[test]
fn a_manuscript_is_produced_and_not_published() {
    let repo = Repo::new();
    repo.write("in", "title,type,edition,subjectHeading\n脉经,Text,清光绪十年抄本,脉学--历史");
    repo.run("convert in --to marc21").says(r#"tag="264" ind1=" " ind2="0""#);
    let mods = repo.run("convert in --to mods").says(r#"<typeOfResource manuscript="yes">"#);
    let mods = mods.says(r#"eventType="production""#).says("<topic>脉学</topic>").stdout;
    assert!(!mods.contains("<genre>"));
    let again = &crate::support::records_of(mods)[0];
    assert_eq!(again["date"][0]["publicationDate"]["start"], "1884");
    assert_eq!(again["subject"][0]["subjectHeading"], serde_json::json!(["脉学--历史"]));
}

#[test]
fn a_subject_has_the_field_of_its_kind_and_each_subdivision_its_code() {
    let csv = "id,title,subjectHeading\n1,甲,\"Roe, Ann, 1949---Interviews; Su wen--Commentaries; Hospital care--Yunnan Sheng--20th century; \
        Peking Union Medical College--History; Kazakhstan; Mental Health Services; Ye, Gui, 1667-1746. Wen re lun\"";
    let marc = marc_lines(&served(csv, "marc21"));
    for line in [
        "600 14$aRoe, Ann$d1949-$vInterviews\n",
        "630 04$aSu wen$vCommentaries\n",
        "650  4$aHospital care$zYunnan Sheng$y20th century\n",
        "610 24$aPeking Union Medical College$xHistory\n",
        "651  4$aKazakhstan\n",
        "600 14$aYe, Gui$d1667-1746$tWen re lun\n",
    ] {
        assert!(marc.contains(line), "{line} in {marc}");
    }
    let mods = served(csv, "mods");
    assert_eq!(mods.texts("topic"), ["Hospital care", "History", "Mental Health Services"]);
    assert_eq!(mods.texts("geographic"), ["Yunnan Sheng", "Kazakhstan"]);
    assert_eq!(mods.texts("temporal"), ["20th century"]);
    assert!(mods.texts("title").ends_with(&["Su wen".into(), "Wen re lun".into()]));
}

#[test]
fn a_subtitle_a_parallel_and_a_uniform_title_stay_what_they_are() {
    let csv = "id,title,副题名,并列题名,uniform title,卷数,author\n1,素問,新校本,Plain questions,黃帝內經,二十四卷,Paul Roe";
    let marc = marc_lines(&served(csv, "marc21"));
    for line in [
        "$a素問$b二十四卷 : 新校本",
        "246 31$aPlain questions",
        "240 10$a黃帝內經",
        "100 0 $aPaul Roe",
    ] {
        assert!(marc.contains(line), "{line} in {marc}");
    }
    assert!(!marc.contains("242 ") && !marc.contains("246 3 "), "{marc}");
    assert_eq!(served(csv, "mods").texts("subTitle"), ["新校本"]);
}

#[test]
fn the_years_of_an_era_are_no_years_of_issue() {
    for (date, coded) in [
        ("明萬曆[1573-1620]", "q15731620"),
        ("清光緒二年至五年(1876-1879)", "m18761879"),
        ("清光緒丙子-己卯[1876-1879]", "m18761879"),
        ("1962-<2001>", "m19622001"),
    ] {
        let marc = marc_lines(&served(&format!("id,title,出版年\n1,甲,{date}"), "marc21"));
        assert!(marc.contains(coded), "{marc}");
    }
}

#[test]
fn each_publisher_has_an_element_of_its_own() {
    let csv = "id,title,出版者\n1,A,甲社; 乙書店發行\n";
    for (prefix, name) in [("oai_dc", "dc:publisher"), ("qdc", "publisher"), ("mods", "publisher")]
    {
        assert_eq!(served(csv, prefix).texts(name), ["甲社", "乙書店發行"], "{prefix}");
    }
}

#[test]
fn a_semicolon_in_brackets_parts_no_publishers() {
    let csv = "id,title,publisher[1]\n1,A,甲社(發行; 北京); 乙書店\n";
    assert!(marc_lines(&served(csv, "marc21")).contains("$b甲社(發行; 北京)$b乙書店"));
    assert_eq!(served(csv, "oai_dc").texts("dc:publisher"), ["甲社(發行; 北京)", "乙書店"]);
}

#[test]
fn marc_is_headed_by_an_author_and_has_the_subtitle_and_the_date_once() {
    let csv = "id,title,著者,出版年,year,subjectHeading\n\
        1,視る : 人と街,島崎某郎 閲 ; 福井某秋 著 ; オーエン・ラティモア 著,昭和3-7,1932,\"宮田, 某光, 1931-\"\n";
    let lines = marc_lines(&served(csv, "marc21"));
    for text in [
        "100 1 $a福井某秋$e著",
        "700 0 $aオーエン・ラティモア",
        "700 1 $a島崎某郎$e閲",
        "$a視る$b人と街$c",
        "264  1$c昭和3-7\n",
        "600 14$a宮田, 某光$d1931-",
    ] {
        assert!(lines.contains(text), "no {text} in {lines}");
    }
    let lines = marc_lines(&served("id,title,著者\n1,A,梁某秋译", "marc21"));
    assert!(lines.contains("245 00") && lines.contains("700 1 $a梁某秋$e译$4trl"), "{lines}");
    assert!(!lines.contains("100 "), "{lines}");
}

#[test]
fn marc_codes_the_country_of_a_town_that_leaves_no_doubt() {
    for (town, language, code) in [
        ("[臺北]; 香港", "chi", "ch "),
        ("New York", "eng", "nyu"),
        ("京都", "jpn", "ja "),
        ("京都", "chi", "xx "),
        ("", "chi", "xx "),
    ] {
        let csv = format!("id,title,placeOfPublication[1],语种,出版年\n1,A,{town},{language},1900");
        let lines = marc_lines(&served(&csv, "marc21"));
        assert!(lines.contains(&format!("s1900    {code}|")), "{lines}");
    }
}

#[test]
fn marc_keeps_an_author_with_a_preface_a_bracket_a_reprint_and_topics_as_they_are() {
    let csv = "id,title,著者,出版年,year,subjectHeading\n\
        1,某叢書 (第一集 : 內科),(清)王某述並序,1915-1920,民國九年重印,\"中医, 历史, 1840-1949\"\n";
    let lines = marc_lines(&served(csv, "marc21"));
    for text in ["100 1 $a王某", "$a某叢書 (第一集 : 內科)$c", "$c民國九年重印", "650  4$a中医\n"]
    {
        assert!(lines.contains(text), "no {text} in {lines}");
    }
}
