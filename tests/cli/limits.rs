//! Input past a limit gets a clear refusal, under a cap on memory and processor time.

use std::io::{Cursor, Write};

use crate::{
    files::ods,
    support::{Output, Repo, rows},
};

const MIB: usize = 1 << 20;
const RECORD: &str = "<record xmlns='urn:tcm-oai:tcm:1'>";

fn import_capped(repo: &Repo, content: impl AsRef<[u8]>) -> Output {
    repo.write("in", content).run_under("ulimit -d 1500000; ulimit -t 60", "import in")
}

#[test]
fn a_record_past_a_limit_is_refused_and_the_rest_go_in() {
    let long = "a".repeat(MIB - 1);
    let keywords: Vec<_> = (0..10_001).map(|number| number.to_string()).collect();
    for (row, cause) in [
        (format!("2,B,{long}aa,,,,,"), "1 MiB"),
        (format!("2,B,{long}1,{long}2,{long}3,{long}4,{long}5,"), "more than 4 MiB of text"),
        (format!("2,B,,,,,,{}", keywords.join(";")), "more than 10000 values"),
        (format!("2,B,,,,,,,{}", keywords.join(";")), "more than 10000 values"),
        (format!("{},B,,,,,,", "2".repeat(513)), "longer than 512 bytes"),
    ] {
        let (repo, header) = (Repo::new(), "id,title,a,b,c,d,e,keyword,set");
        import_capped(&repo, format!("{header}\n1,A\n{row}\n"))
            .exits(1)
            .tells("row 3")
            .tells(cause);
        assert_eq!(repo.ids(), ["1"]);
    }
}

#[test]
fn a_file_past_a_limit_changes_nothing() {
    let (repo, endless) = (Repo::new(), "a".repeat(17 * MIB));
    let attributes: String = (0..300).map(|number| format!(" a{number}=''")).collect();
    for (content, cause) in [
        (format!("{}1,\"{endless}", rows(0..1)), "16 MiB"),
        (format!("[{{\"title\": \"{endless}\"}}]"), "16 MiB"),
        (format!("{RECORD}<title>{endless}</title></record>"), "16 MiB"),
        (format!("{RECORD}{}", "<a>".repeat(100_000)), "nested more than 64 deep"),
        (format!("[{{\"title\": {}", "[".repeat(100_000)), "nested"),
        (format!("{RECORD}{}</record>", "<a/>".repeat(500_001)), "more than 500000 elements"),
        (format!("{RECORD}<title{attributes}/></record>"), "more than 256 attributes"),
    ] {
        import_capped(&repo, content).exits(2).tells(cause);
    }
    assert!(repo.ids().is_empty());
}

#[test]
fn no_entity_of_a_dtd_is_expanded() {
    let repo = Repo::new();
    repo.write("private.txt", "not for the catalogue");
    let laughs: String = (1..10)
        .map(|level| format!("<!ENTITY e{level} \"{}\">", format!("&e{};", level - 1).repeat(10)))
        .collect();
    for entities in
        [format!("<!ENTITY e0 'ha'>{laughs}"), "<!ENTITY e9 SYSTEM 'private.txt'>".into()]
    {
        let xml = format!("<!DOCTYPE record [{entities}]>{RECORD}<title>&e9;</title></record>");
        import_capped(&repo, xml).exits(2).tells("the entity &e9; is not expanded");
    }
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; 4 * MIB]).unwrap();
    for copy in 0..256 {
        zip.deep_copy_file("xl/workbook.xml", &format!("xl/worksheets/sheet{copy}.xml")).unwrap();
    }
    import_capped(&Repo::new(), zip.finish().unwrap().into_inner()).exits(2).tells("1024 MiB");
}

#[test]
fn a_sheet_that_repeats_cells_past_the_limit_is_refused() {
    let rows = "<table:table-row table:number-rows-repeated='1000000'>\
        <table:table-cell office:value-type='string' table:number-columns-repeated='16000'/>\
        </table:table-row>";
    import_capped(&Repo::new(), ods(rows)).exits(2).tells("more than 5000000 cells");
}

#[test]
fn a_page_ends_at_its_size_in_bytes() {
    let (repo, long) = (Repo::new(), "ab ".repeat(MIB / 3));
    let rows = (0..10).map(|id| format!("{id},B,{long}\n")).collect::<String>();
    repo.import(format!("id,title,abstract\n{rows}"));
    let pages = repo.serve().pages("ListRecords", "metadataPrefix=oai_dc");
    assert_eq!(pages.iter().map(|page| page.ids().len()).collect::<Vec<_>>(), [8, 2]);
}

#[test]
fn a_request_past_the_limit_is_refused() {
    let (repo, long) = (Repo::new(), "a".repeat(17 * 1024));
    let server = repo.serve();
    assert_eq!(server.get(&format!("/oai?verb={long}")).status, 414);
    let response = server.request("POST", "/oai", &[], &format!("verb={long}"));
    assert!(response.status == 413 && response.body.contains("16384 bytes"), "{}", response.body);
}
