use std::sync::{Arc, Mutex, atomic::Ordering::SeqCst};

use super::Fixture;
use crate::catalogue::Repository;

fn rows(ids: std::ops::Range<usize>) -> String {
    ids.fold("id,title,set\n".into(), |csv, id| format!("{csv}{id},書{id},s{}\n", id % 2))
}

#[test]
fn a_record_of_the_last_second_of_a_day_is_within_until_that_day() {
    let fixture = Fixture::new(10);
    fixture.set_time("2090-03-01T23:59:59Z");
    fixture.import("id,title\na,甲");
    fixture.set_time("2090-03-02T00:00:00Z");
    fixture.import("id,title\nb,乙");
    let provider = fixture.provider();
    for (arguments, expected) in [
        ("&until=2090-03-01", &["oai:x.org:a"][..]),
        ("&from=2090-03-02", &["oai:x.org:b"]),
        ("&from=2090-03-01T23:59:59Z&until=2090-03-01T23:59:59Z", &["oai:x.org:a"]),
        ("&from=2090-03-01&until=2090-03-02", &["oai:x.org:a", "oai:x.org:b"]),
        ("&until=2090-03-01T23:59:58Z", &[]),
    ] {
        assert_eq!(provider.list(arguments).headers("identifier"), expected, "{arguments}");
    }
}

#[test]
fn a_harvest_during_a_long_import_gets_all_of_it_next_time() {
    let fixture = Fixture::new(100);
    let (provider, mut last_date) = (fixture.provider(), String::new());
    fixture.import_watched(&rows(0..20), &mut |_| {
        fixture.time.fetch_add(60, SeqCst);
        let response = provider.list("");
        assert_eq!(response.error(), Some("noRecordsMatch"));
        last_date = response.date().into();
        Ok(())
    });
    assert_eq!(provider.list(&format!("&from={last_date}")).headers("identifier").len(), 20);
}

/// The clock ticks and a harvester comes by just after each time that the writer has read the clock.
#[test]
fn a_slow_commit_is_missed_by_no_harvest() {
    for ticks in 1..16 {
        let fixture = Fixture::new(10);
        let (provider, time) = (fixture.provider(), fixture.time.clone());
        let missed_at = Arc::new(Mutex::new(String::from(super::START)));
        let (noted, mut ticks_left) = (missed_at.clone(), ticks);
        *fixture.after_reading_clock.lock().unwrap() = Box::new(move || {
            time.fetch_add(i64::from(ticks_left > 0), SeqCst);
            ticks_left -= 1;
            let mut missed_at = noted.lock().unwrap();
            match provider.list("") {
                all if all.error().is_some() => *missed_at = all.date().into(),
                _ => assert_eq!(provider.list(&format!("&from={missed_at}")).error(), None),
            }
        });
        fixture.import("id,title\na,甲");
        assert_eq!(
            fixture.provider().list(&format!("&from={}", missed_at.lock().unwrap())).error(),
            None
        );
    }
}

#[test]
fn a_write_that_a_crash_left_unsettled_is_dated_now_until_the_next_open() {
    let fixture = Fixture::new(10);
    fixture.import("id,title\na,甲");
    let database =
        rusqlite::Connection::open(fixture.folder.path().join(super::DATABASE_FILE)).unwrap();
    database.execute("UPDATE writes SET settled = 0", []).unwrap();

    fixture.set_time("2090-03-05T00:00:00Z");
    assert_eq!(
        fixture.provider().list("&from=2090-03-05").headers("datestamp"),
        ["2090-03-05T00:00:00Z"]
    );
    Repository::open(
        fixture.folder.path(),
        crate::catalogue::IfMissing::Refuse,
        fixture.repository.clock.clone(),
        Box::new(|_| {}),
    )
    .unwrap();
    fixture.set_time("2090-03-09T00:00:00Z");
    assert_eq!(fixture.provider().list("").headers("datestamp"), ["2090-03-05T00:00:00Z"]);
}

#[test]
fn datestamps_do_not_go_back_with_the_clock() {
    let fixture = Fixture::new(10);
    fixture.import("id,title\na,甲");
    fixture.set_time("2080-01-01T00:00:00Z");
    fixture.import("id,title\nb,乙");
    assert_eq!(fixture.provider().list("").headers("datestamp"), [super::START; 2]);
}

#[test]
fn the_last_page_of_a_large_list_takes_no_more_work_than_the_first() {
    let work_of_pages = |records, arguments| {
        let fixture = Fixture::new(20);
        fixture.import(&rows(0..records));
        let mut provider = fixture.provider();
        provider.list(arguments);
        let steps = provider.store.count_steps();
        let (mut response, mut work) = (provider.list(arguments), vec![steps.swap(0, SeqCst)]);
        while let Some(token) = response.token() {
            response = provider.get(&format!("verb=ListRecords&resumptionToken={token}"));
            work.push(steps.swap(0, SeqCst));
        }
        work
    };
    for arguments in ["", "&set=s1&from=2090-01-01&until=2091-01-01"] {
        let (small, large) = (work_of_pages(100, arguments), work_of_pages(2000, arguments));
        assert!(large.len() >= 50 && small[0] > 100);
        assert!(large.iter().all(|&work| work <= small[0] * 5 / 4), "{small:?} {large:?}");
    }
}

#[test]
fn a_query_that_runs_past_its_deadline_is_stopped() {
    let fixture = Fixture::new(500);
    fixture.import(&(0..600).fold("id,title\n".to_owned(), |csv, id| csv + &format!("{id},T\n")));
    let mut store = fixture.provider().store;
    let mut keys = |seconds| {
        store
            .limit_time(std::time::Instant::now() + std::time::Duration::from_secs(seconds))
            .unwrap();
        store.snapshot()?.keys(false).map(|keys| keys.len())
    };
    assert_eq!(keys(3600).unwrap(), 600);
    assert!(crate::store::is_out_of_time(&keys(0).unwrap_err()));
}
