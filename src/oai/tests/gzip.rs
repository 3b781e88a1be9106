//! A page with stored segments in it unpacks to the plain page.

use std::{io::Read, ops::Range, sync::atomic::Ordering::SeqCst};

use proptest::{prelude::*, test_runner::RngSeed};

use super::{Fixture, Provider, START};
use crate::{deflate::Deflater, record::Datestamp};

#[derive(Clone, Debug)]
enum Step {
    /// Only `tcm` shows the second number.
    Import(Range<u8>, u8, u8),
    Delete(u8),
    Wait(i64),
    Redate,
    /// As a crash leaves a write.
    Unsettle,
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        5 => (0..40_u8, 1..25_u8, 0..2_u8, 0..2_u8).prop_map(|(first, count, title, place)| Step::Import(first..first + count, title, place)),
        3 => (0..50_u8).prop_map(Step::Delete),
        3 => prop_oneof![Just(1), Just(86_400), Just(-3600)].prop_map(Step::Wait),
        1 => Just(Step::Redate),
        1 => Just(Step::Unsettle),
    ]
}

fn import(fixture: &Fixture, ids: Range<u8>, title: u8, place: u8) {
    let rows: String = ids.map(|id| format!("{id},本草{title},P{place},odd{}\n", id % 2)).collect();
    fixture.import(&format!("id,title,placeOfPrinting,set\n{rows}"));
}

/// Returns, for each page of the list, how many records had to be compressed for it.
fn compare(provider: &Provider, arguments: &str) -> Vec<usize> {
    let (mut query, mut fresh) = (format!("verb=ListRecords&{arguments}"), Vec::new());
    loop {
        let (body, mut unpacked) = (provider.answer(&query, true), String::new());
        fresh.push(String::from_utf8_lossy(&body.plain).matches("<header").count());
        let gzip = body.into_gzip(&mut Deflater::default()).unwrap();
        flate2::read::GzDecoder::new(&gzip[..]).read_to_string(&mut unpacked).unwrap();
        assert_eq!(unpacked, String::from_utf8(provider.answer(&query, false).plain).unwrap());
        let Some(token) = provider.get(&query).token().map(String::from) else { return fresh };
        query = format!("verb=ListRecords&resumptionToken={token}");
    }
}

#[test]
fn a_write_leaves_nothing_to_compress_but_the_ends_of_pages_that_cut_a_segment() {
    let fixture = Fixture::new(8);
    let fresh = || compare(&fixture.provider(), "metadataPrefix=oai_dc");
    import(&fixture, 0..16, 0, 0);
    assert_eq!(fresh(), [0, 0]);
    fixture.set_time("2080-01-01T00:00:00Z");
    fixture.repository.store.redate().unwrap();
    assert_eq!(fresh(), [0, 0]);
    fixture.delete("1");
    assert_eq!(fresh(), [1, 4]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, rng_seed: RngSeed::Fixed(17948), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_gzip_answer_always_unpacks_to_the_plain_one(steps in proptest::collection::vec(step(), 4..14), page_size in 3..14_usize) {
        let fixture = Fixture::new(page_size);
        import(&fixture, 0..30, 0, 0);
        let provider = fixture.provider();
        let later = Datestamp(START.parse::<Datestamp>().unwrap().0 + 1);
        for step in steps {
            match step {
                Step::Import(ids, title, place) => import(&fixture, ids, title, place),
                Step::Delete(id) => fixture.delete(&id.to_string()),
                Step::Wait(seconds) => _ = fixture.time.fetch_add(seconds, SeqCst),
                Step::Redate => _ = fixture.repository.store.redate().unwrap(),
                Step::Unsettle => {
                    let database = rusqlite::Connection::open(fixture.folder.path().join(super::DATABASE_FILE)).unwrap();
                    database.execute("UPDATE writes SET settled = 0 WHERE id = (SELECT max(id) FROM writes)", []).unwrap();
                }
            }
            for arguments in ["oai_dc".into(), "tcm".into(), "tcm&set=odd1".into(), format!("oai_dc&from={later}"), format!("tcm&until={START}")] {
                compare(&provider, &format!("metadataPrefix={arguments}"));
            }
        }
        prop_assert!(fixture.repository.verify().unwrap().0.is_empty());
    }
}
