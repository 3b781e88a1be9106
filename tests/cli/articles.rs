use serde_json::json;

use crate::support::{ALL_FORMATS, Repo, records_of};

const CNKI: &str = "id,SrcDatabase-来源库,Title-题名,Author-作者,Organ-单位,Source-文献来源,Year-年,Volume-卷,Period-期,PageCount-页码,ISSN-国际标准刊号,Teacher-导师
a,期刊,脉象考,甲一;乙二;丙三;丁四;,某大学;,某杂志,2020,38,01,235-48,1234-5679,
t,博士,温病研究,唐明华,,某大学,2019,,,,,钱某;孙某
";

fn studies() -> Repo {
    let repo = Repo::new();
    repo.set(ALL_FORMATS).import(CNKI);
    repo
}

#[test]
fn an_article_and_a_thesis_go_out_as_what_they_are() {
    let repo = studies();
    let server = repo.serve();
    assert_eq!(
        server.record("a", "oai_dc").texts("dc:source"),
        ["某杂志, 2020, 38(01): 235-48", "ISSN 1234-5679"]
    );
    assert_eq!(server.record("t", "oai_dc").texts("dc:source"), ["某大学"]);
    assert_eq!(&server.record("a", "marc21").texts("leader")[0][6..8], "aa");
    let [article, thesis] = ["a", "t"].map(|id| server.record(id, "jpcoar_2.0"));
    assert_eq!(
        ["sourceTitle", "volume", "issue", "pageStart", "pageEnd"]
            .map(|name| article.texts(name).concat()),
        ["某杂志", "38", "01", "235", "248"]
    );
    assert_eq!(
        [&article, &thesis].map(|record| record.texts("dc:type").concat()),
        ["journal article", "doctoral thesis"]
    );
    assert_eq!(thesis.texts("degreeGrantorName"), ["某大学"]);
    assert_eq!(thesis.attributes("contributor", "contributorType"), ["Supervisor"; 2]);
}

#[test]
fn the_place_of_an_article_survives_a_harvest() {
    let source = studies();
    let (server, given) = (source.serve(), source.records());
    for prefix in ["tcm", "mods", "marc21"] {
        let union = Repo::new();
        union.set("base_url = 'https://union.example.org/oai'");
        union.run(&format!("harvest {} --prefix {prefix}", server.url())).exits(0);
        let taken = union.records();
        for (index, element) in [(0, "journal"), (0, "affiliation")] {
            assert_eq!(taken[index][element], given[index][element], "{prefix}");
        }
        assert_eq!(taken[1]["academicDegree"]["degreeGrantor"], json!(["某大学"]), "{prefix}");
    }
}

#[test]
fn a_column_is_of_an_article_only_among_columns_that_are() {
    let article =
        records_of("题名,刊名,卷,期,页码,ISSN\n脉象考,某刊,3,2,1-5,1234-5679\n").remove(0);
    assert_eq!(
        article["journal"],
        json!({"value": "某刊", "journalVolume": "3", "journalIssue": "2", "pageRange": "1-5", "journalIssn": ["1234-5679"]})
    );
    let book = records_of("题名,卷,volume,pages\n本草,五十二卷,2,300\n").remove(0);
    assert!(book.get("journal").is_none(), "{book}");
}

#[test]
fn an_article_with_no_journal_or_no_place_in_it_has_a_finding() {
    Repo::new()
        .import("题名,文献类型,刊名\n甲,期刊论文,\n乙,,某刊\n丙,学位论文,\n")
        .tells("an article names its journal")
        .tells("an article has its pages")
        .tells("a thesis names the institution");
}

#[test]
fn ris_is_read_and_a_readers_own_notes_stay_local() {
    let file = "Provider: Example\n\nTY  - JOUR\nAU  - Smith, John A.\nAU  - 宋江波\nTI  - Pulse lore in the\n  Song dynasty\n\
        T2  - Asian Medicine\nJO  - As Med\nPY  - 2019///\nVL  - 14\nSP  - 235\nEP  - 248\nSN  - 1234-5679 (Print)\nKW  - pulse\nhistory\n\
        N1  - read later\nL1  - file:///C:/me/a.pdf\nER  -\n\nTY  - BOOK\nAU  - (明)李時珍撰\nTI  - 本草綱目\nER  - \n";
    for file in [
        file.into(),
        file.replace('\n', "  \r\n"),
        file.replace('\n', "\r"),
        file.replace("  - ", "\u{A0} – "),
    ] {
        let [article, book] = <[_; 2]>::try_from(records_of(file)).unwrap();
        assert_eq!(article["title"]["value"], "Pulse lore in the Song dynasty");
        assert_eq!(article["creator"][1], json!({"value": "宋江波", "responsibility": ["author"]}));
        assert_eq!(
            article["journal"],
            json!({"value": "Asian Medicine", "journalVolume": "14", "pageRange": "235-248", "journalIssn": ["1234-5679"]})
        );
        assert_eq!(article["date"][0]["publicationDate"]["start"], "2019");
        assert_eq!(article["subject"][0]["keyword"], json!(["pulse", "history"]));
        assert_eq!(
            article["local"],
            json!({"ris JO": "As Med", "ris L1": "file:///C:/me/a.pdf", "ris N1": "read later", "ris SN": "1234-5679 (Print)"})
        );
        assert_eq!(book["creator"][0]["dynasty"], "明");
    }
}

#[test]
fn a_reference_that_is_cut_short_is_refused() {
    let repo = Repo::new();
    repo.write("in", "TY  - JOUR\nTI  - One\nER  - \nTY  - JOUR\nTI  - Tw");
    repo.run("import in").exits(1).tells("line 4").tells("may be cut short");
    assert_eq!(repo.records().len(), 1);
}

#[test]
fn references_in_a_format_that_is_not_read_are_refused_by_its_name() {
    let repo = Repo::new();
    for (format, file) in [
        (
            "PubMed",
            "\nPMID- 1\nOWN - NLM\nTI  - [On the pulse and its\n      lore].\nPG  - 27-31\n",
        ),
        ("RefWorks", "RT Journal Article\nA1 甲一;\nT1 脉象考\n"),
        ("NoteExpress", "{Reference Type}: Thesis\r\n{Title}: 脉象考\r\n"),
        ("Web of Science", "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nTI [Pulses\nER\n"),
        ("BibTeX", "% saved\n@book{a,\n  Title = {Pulses},\n}\n"),
    ] {
        repo.write("in", file).run("import in").exits(2).tells(&format!("text format of {format}"));
    }
    assert_eq!(records_of("@id,title\ntitle 1,Pulses\n").len(), 1);
}

#[test]
fn endnote_is_read_as_cnki_writes_it() {
    let file = "%0 Thesis\n%A 唐明华\n%T 温病研究\n%Y 钱某;孙某\n%J 某大学\n%9 博士\n%D 2014\n%X 上句，\n下句。\n%W CNKI\n\n\
        %0 Journal Article\n%A 甲一 %A 乙二;\n%+ 某院;\n%T 脉象考\n%J 某刊\n%N 03\n%P 1-5+12\n";
    let records = records_of(encoding_rs::GBK.encode(file).0);
    assert_eq!(
        records[0]["academicDegree"],
        json!({"value": "博士", "degreeGrantor": ["某大学"], "thesisSupervisor": ["钱某", "孙某"]})
    );
    assert_eq!(records[0]["description"]["abstract"], "上句，下句。");
    assert_eq!(
        records[1]["journal"],
        json!({"value": "某刊", "journalIssue": "03", "pageRange": "1-5+12"})
    );
    assert_eq!(records[1]["creator"][1]["value"], "乙二");
}

#[test]
fn the_authors_of_a_reference_are_neither_joined_nor_cut() {
    let names = |kind: &str, line: &str| -> Vec<_> {
        let record = records_of(format!("TY  - {kind}\nTI  - T\nAU  - {line}\nER  - \n")).remove(0);
        let agents = record["creator"].as_array().unwrap().iter();
        agents.map(|agent| agent["value"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(names("JOUR", "王某某 ,张某 ,银某"), ["王某某", "张某", "银某"]);
    assert_eq!(names("JOUR", "王某某,张某"), ["王某某", "张某"]);
    for name in ["王, 某某", "花輪, 壽彦", "欧阳,卫某", "田中,康夫", "Roe, Ann"] {
        assert_eq!(names("JOUR", name), [name]);
    }
    assert_eq!(names("JOUR", "王某,李某;张某,等"), ["王某", "李某", "张某"]);
    let book = &records_of("TY  - BOOK\nTI  - T\nAU  - 王某,李某,张某主编\nER  - \n")[0];
    assert_eq!(book["creator"][0]["responsibility"], json!(["主编"]));
    assert!(records_of("TY  - EDBOOK\nTI  - T\nED  - Roe, Ann\nER  - \n")[0]["creator"].is_null());
    assert_eq!(names("NEWS", "本报记者 黄某"), ["黄某"]);
    assert_eq!(names("ELEC", "Yang, Mou, 1522-1620."), ["Yang, Mou"]);
    let book = &records_of("TY  - EDBOOK\nTI  - T\nAU  - Roe, Ann\nAU  - Li, Mou\nER  - \n")[0];
    assert_eq!(book["creator"][1], json!({"value": "Li, Mou", "responsibility": ["editor"]}));
}

#[test]
fn a_conference_paper_of_cnki_is_in_its_proceedings() {
    let read = |kind: &str, lines: &str| {
        records_of(format!("%0 {kind}\n%T 脉象考\n%S 某论文集\n{lines}\n")).remove(0)
    };
    let paper = read("Conference Proceedings", "%B 某年会\n%C 中国某地\n%P 4");
    assert_eq!(paper["journal"], json!({"value": "某论文集"}));
    assert_eq!([&paper["local"]["ris CY"], &paper["local"]["ris SP"]], ["中国某地", "4"]);
    assert_eq!(read("Conference Proceedings", "%P 4-9")["journal"]["pageRange"], "4-9");
    let book = read("Book", "%C 北京 :");
    assert_eq!(book["relation"][0]["series"], json!(["某论文集"]));
    assert_eq!(book["placeOfPublication"]["value"], "北京");
}

#[test]
fn a_host_in_marc_is_a_journal_only_with_the_signs_of_one() {
    let with_host = |more: &str| {
        let title = r#"<datafield tag="245" ind1="0" ind2="0"><subfield code="a">考</subfield></datafield>"#;
        let host = format!(
            r#"<datafield tag="773" ind1="0" ind2=" "><subfield code="t">某.</subfield>{more}</datafield>"#
        );
        records_of(format!(
            "<record><leader>00000naa a2200000 a 4500</leader>{title}{host}</record>"
        ))
        .remove(0)
    };
    let article =
        with_host(r#"<subfield code="g">Vol. 24, no. 3 (Sept. 1993), p. 235-48</subfield>"#);
    assert_eq!(
        article["journal"],
        json!({"value": "某", "journalVolume": "24", "journalIssue": "3", "pageRange": "235-48"})
    );
    let part = with_host(r#"<subfield code="g">第3冊</subfield>"#);
    assert_eq!((part.get("journal"), &part["relation"][0]["series"]), (None, &json!(["某"])));
}

#[test]
fn a_page_cites_its_record_without_what_is_withheld() {
    let repo = studies();
    repo.import(
        "id,title,作者,版本,出版年,成书年代,出版地,出版者,索书号\n\
        b,宋論,(清)王夫之撰,刻本,清同治四年,,金陵,曾氏,secret\nc,難經,佚名,,清光緒間,東漢,,,\nd,脈經,,,,280,,,\n",
    );
    let server = repo.set("withhold = ['collectionNumber']").serve();
    for (id, citation, tag) in [
        (
            "a",
            "甲一, 乙二, 丙三, 等. 脉象考[J]. 某杂志, 2020, 38(01): 235-48.",
            r#"citation_lastpage" content="248""#,
        ),
        (
            "t",
            "唐明华. 温病研究[D]. [出版地不详]: 某大学, 2019.",
            r#"citation_dissertation_institution" content="某大学""#,
        ),
        ("b", "王夫之. 宋論[M]. 刻本. 金陵: 曾氏, 1865(清同治四年).", r#"DC.type" content="book""#),
        (
            "c",
            ">難經[M]. [出版地不详]: [出版者不详], [1875-1908](清光緒間).",
            r#"citation_title" content="難經""#,
        ),
        ("d", ">脈經[M]. [出版地不详]: [出版者不详], [出版年不详].", "?cite=bibtex"),
    ] {
        let page = server.get(&format!("/records/{id}")).body;
        assert!(page.contains(citation) && page.contains(tag), "{page}");
    }
    let ris = server.get("/records/b?cite=ris");
    assert_eq!(ris.header("content-disposition"), "attachment; filename=\"b.ris\"");
    assert!(ris.body.contains("PY  - 1865\r\n") && !ris.body.contains("secret"), "{}", ris.body);
    assert!(!server.get("/records/c?cite=ris").body.contains("PY  -"));
    assert_eq!(server.get("/records/b?cite=other").status, 404);
}

#[test]
fn each_kind_of_study_is_cited_as_that_kind() {
    let repo = Repo::new();
    repo.import("id,SrcDatabase-来源库,题名,Source-文献来源,Year-年,PageCount-页码,DOI-DOI\nt,硕士,甲,某大学,2019,78,10.1234/a\n");
    repo.import("id,题名,报纸名称,出版日期,版次\nn,乙,某报,2020-12-01,A05\n");
    repo.import("id,题名,母体文献,会议时间,页码\nc,丙,某会论文集,2018,3-9\n");
    let field = |tag, code, text| {
        format!(
            r#"<datafield tag="{tag}" ind1=" " ind2=" "><subfield code="{code}">{text}</subfield></datafield>"#
        )
    };
    let note = field(502, 'a', "Thesis (M.A.)--McGill University, 1999.");
    repo.import(format!(
        r#"<record><controlfield tag="001">m</controlfield>{}{note}</record>"#,
        field(245, 'a', "Pulses")
    ));
    let server = repo.serve();
    for (id, citation) in [
        ("t", "甲[D]. [出版地不详]: 某大学, 2019. DOI:10.1234/a."),
        ("n", "乙[N]. 某报, 2020-12-01(A05)."),
        ("c", "丙[C]//某会论文集. [出版地不详]: [出版者不详], 2018: 3-9."),
        ("m", "Pulses[D]. [S.l.]: McGill University, [n.d.]."),
    ] {
        let page = server.get(&format!("/records/{id}")).body;
        assert!(page.contains(citation), "{page}");
    }
}

#[test]
fn an_affiliation_with_a_way_to_reach_its_author_stays_local() {
    let repo = Repo::new();
    repo.import("题名,作者单位\n考,某大学;某院 E-mail: a@example.org;某所 电话 021-1234\n")
        .tells("holds an e-mail address");
    assert_eq!(repo.records()[0]["affiliation"], json!([{"value": "某大学"}]));
}

#[test]
fn a_title_from_a_reference_manager_loses_its_statement() {
    for space in [' ', '\u{A0}'] {
        let repo = Repo::new();
        repo.import(format!("TY  - BOOK\nTI  - 醫貫{space}/{space}(明)趙獻可撰\nER  - \n"));
        let record = &repo.records()[0];
        assert_eq!(record["title"]["value"], "醫貫");
        assert_eq!(record["creator"][0]["value"], "趙獻可");
    }
    let repo = Repo::new();
    repo.import("TY  - BOOK\nTI  - The web / by Ted J. Roe\nAU  - Roe, Ted J.\nER  - \n");
    assert_eq!(repo.records()[0]["creator"].as_array().unwrap().len(), 1);
    assert!(repo.records()[0]["creator"].to_string().contains("by Ted J. Roe"));
    let (repo, title) = (Repo::new(), "Ischemia / reperfusion injury induced by Ligation");
    repo.import(format!("TY  - JOUR\nTI  - {title}\nER  - \n"));
    assert_eq!(repo.records()[0]["title"]["value"], title);
}
