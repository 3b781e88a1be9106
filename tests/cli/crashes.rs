//! `kill -9` at any moment of a write.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
    thread::sleep,
    time::Instant,
};

use rusqlite::types::Value;

use crate::{
    releases::{assert_is_as_released, released},
    support::{Repo, rows},
};

const RECORDS: usize = 600;
const KILLS: u32 = 8;

/// The records and all their XML, read with no help from the program.
fn state(repo: &Repo) -> Vec<[Value; 4]> {
    let sql = "SELECT shape IS NULL, supplied, one.xml, two.xml FROM records
        LEFT JOIN served_1 AS one ON one.record = key LEFT JOIN served_2 AS two ON two.record = key ORDER BY key";
    let database = repo.database();
    let mut statement = database.prepare(sql).unwrap();
    statement
        .query_map([], |row| Ok([row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?]))
        .unwrap()
        .map(Result::unwrap)
        .collect()
}

fn survives(prepare: impl Fn(&Repo), command: &str) {
    let base = Repo::new();
    base.import(rows(0..RECORDS));
    prepare(&base);
    let (whole, started) = (base.copy(), Instant::now());
    whole.run(command).exits(0);
    let (takes, before, after) = (started.elapsed(), state(&base), state(&whole));
    assert!(before != after);

    let mut random = fastrand::Rng::with_seed(17948);
    for round in 0..KILLS {
        let repo = base.copy();
        let mut process =
            repo.command(command).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        // One moment in each part of the run, and the last around its end.
        sleep(takes.mul_f64((f64::from(round) + random.f64()) / f64::from(KILLS - 1)));
        process.kill().unwrap();
        let was_acknowledged = !process.wait_with_output().unwrap().stdout.is_empty();
        repo.run("verify").exits(0);
        let left = state(&repo);
        assert!(left == after || (left == before && !was_acknowledged), "round {round}");
    }
}

#[test]
fn an_import() {
    let edited = rows(RECORDS / 2..RECORDS * 3 / 2).replace("Book", "Edited");
    survives(|repo| _ = repo.write("in", &edited), "import in");
}

#[test]
fn a_sync() {
    survives(|repo| _ = repo.write("in", rows(0..10)), "import in --sync --force");
}

#[test]
fn a_delete() {
    survives(
        |_| {},
        &(0..RECORDS).fold("delete".into(), |line: String, id| format!("{line} {id}")),
    );
}

#[test]
fn rendering_again() {
    let prepare = |repo: &Repo| {
        repo.set("base_url = \"https://moved.example.org/oai\"").write("in", rows(0..1));
    };
    survives(prepare, "import in");
}

#[test]
fn a_migration() {
    // Enough of the release's records that a kill can fall in the middle.
    const MORE: &str =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 300)
        INSERT INTO history SELECT -i, key, source, body FROM n, records";
    let base = released();
    base.database().execute_batch(MORE).unwrap();
    let version = |repo: &Repo| {
        repo.database().query_row("PRAGMA user_version", [], |row| row.get::<_, i32>(0)).unwrap()
    };
    let whole = base.copy();
    whole.run("status").exits(0).tells("100% done");
    assert_eq!(version(&whole), 5);

    let repo = base.copy();
    for line in ["storage version 5", "10% done"] {
        let mut process =
            repo.command("status").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines();
        assert!(lines.any(|said| said.unwrap().contains(line)));
        process.kill().unwrap();
        process.wait().unwrap();
        assert_eq!(version(&repo), 1, "killed at {line}");
    }
    assert_is_as_released(&repo, 0);
    assert!(state(&repo) == state(&whole));
    repo.run("verify").exits(0);
}
