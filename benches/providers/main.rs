//! `cargo bench`: tcm-oai against the PyPI provider `oaipmh` and against nginx, in one run.
//! `cargo bench -- quick` leaves out the million records, and `cargo bench -- works` measures only
//! the import and its grouping. docs/performance.md has the method.

mod catalogue;
mod client;
mod processes;

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

use client::{Client, between, request_rate};
use processes::{Cost, Server, run, tcm_oai};

const RECORDS: usize = 100_000;
const LIST: &str = "/oai?verb=ListRecords&metadataPrefix=oai_dc";
const ROUNDS: usize = 5;

fn resume(token: &str) -> String {
    format!("/oai?verb=ListRecords&resumptionToken={token}")
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

/// The median of each measure. They take turns, so that a slow moment of the machine hits all alike.
fn in_turns<const N: usize>(
    rounds: usize,
    mut measures: [&mut dyn FnMut() -> Result<f64>; N],
) -> Result<[f64; N]> {
    let mut results = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (measure, results) in measures.iter_mut().zip(&mut results) {
            results.push(measure()?);
        }
    }
    Ok(results.map(median))
}

fn at_least(what: &str, value: f64, target: f64) {
    println!(
        "| {what} | {value:.2} | at least {target} | {} |",
        if value >= target { "met" } else { "MISSED" }
    );
}

fn at_most(what: &str, value: f64, target: f64) {
    println!(
        "| {what} | {value:.2} | at most {target} | {} |",
        if value <= target { "met" } else { "MISSED" }
    );
}

fn note(what: &str, value: String) {
    println!("| {what} | {value} | | |");
}

/// Imports `all.csv` into a new repository in the folder.
fn import(folder: &Path) -> Result<Cost> {
    import_with_works(folder, true)
}

fn import_with_works(folder: &Path, works: bool) -> Result<Cost> {
    for name in ["tcm-oai.toml", "tcm-oai.sqlite", "tcm-oai.sqlite-wal", "tcm-oai.sqlite-shm"] {
        _ = fs::remove_file(folder.join(name));
    }
    let init = "init --name Bench --base-url https://library.example.org/oai --admin-email oai@example.org --repository-id example.org";
    run(&mut tcm_oai(folder, init))?;
    let settings = folder.join("tcm-oai.toml");
    fs::write(
        &settings,
        fs::read_to_string(&settings)? + &format!("works = {works}\nclasses = {works}\n"),
    )?;
    run(&mut tcm_oai(folder, "import all.csv"))
}

/// The grouping takes what an import with it takes longer than one without.
fn compare_groupings(folder: &Path, total: usize) -> Result<()> {
    for (what, sharing) in
        [("grouping", 0), ("grouping where a twentieth share a title", total / 20)]
    {
        catalogue::write_sharing(&folder.join("all.csv"), 0..total, total, 0, sharing)?;
        let (with, without) = (import(folder)?.seconds, import_with_works(folder, false)?.seconds);
        at_most(
            &format!("{what}, share of an import of {total} rows ({with:.1} s)"),
            1.0 - without / with,
            0.25,
        );
    }
    Ok(())
}

fn compare_imports(folder: &Path) -> Result<f64> {
    let mut bare = || {
        _ = fs::remove_file(folder.join("bare.sqlite"));
        Ok(run(Command::new("sqlite3")
            .current_dir(folder)
            .args(["bare.sqlite", ".import --csv all.csv rows"]))?
        .seconds)
    };
    let [ours, bare] = in_turns(3, [&mut || Ok(import(folder)?.seconds), &mut bare])?;
    note("import of 100,000 rows: ours, `sqlite3 .import`", format!("{ours:.2} s, {bare:.2} s"));
    at_most("import, times `sqlite3 .import`", ours / bare, 20.0);
    note(
        "on disk for each record",
        format!("{} bytes", fs::metadata(folder.join("tcm-oai.sqlite"))?.len() / RECORDS as u64),
    );
    Ok(ours)
}

fn compare_servers(folder: &Path) -> Result<()> {
    let (ours, files) = (Server::ours(folder)?, folder.join("files"));
    fs::create_dir(&files)?;
    let (mut pages, mut bytes, mut client) =
        (Vec::<PathBuf>::new(), 0, Client::new(ours.port, false));
    client.harvest(LIST, resume, |token, page| {
        pages.push(files.join(format!("page{token}")));
        bytes += page.len();
        Ok(fs::write(files.join(format!("page{token}")), page)?)
    })?;
    let ids: Vec<_> = (0..RECORDS).step_by(10).map(catalogue::id).collect();
    let requests: Vec<_> = ids
        .iter()
        .map(|id| {
            format!("/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:example.org:{id}")
        })
        .collect();
    for (id, request) in ids.iter().zip(&requests) {
        fs::write(files.join(id), client.get(request)?)?;
    }
    note("a record in oai_dc, with its header", format!("{} bytes", bytes / RECORDS));
    let (nginx, copying) = (Server::nginx(folder, "on")?, Server::nginx(folder, "off")?);
    let reference = Server::reference(folder, &pages)?;
    // Nothing is still being written to the disk while the servers are timed.
    run(&mut Command::new("sync"))?;

    let rate = |server: &Server, gzip, first: &str, next: fn(&str) -> String| {
        let (mut client, mut count) = (Client::new(server.port, gzip), 0);
        let time = seconds(|| {
            client.harvest(first, next, |_, _| {
                count += 1;
                Ok(())
            })
        })?;
        ensure!(count == pages.len(), "a harvest had {count} pages, not {}", pages.len());
        Ok(RECORDS as f64 / time)
    };
    let of_files = |server| rate(server, false, "/page", |token| format!("/page{token}"));
    let [plain, of_nginx, of_copying] = in_turns(
        3 * ROUNDS,
        [&mut || rate(&ours, false, LIST, resume), &mut || of_files(&nginx), &mut || {
            of_files(&copying)
        }],
    )?;
    let [gzip, of_reference] = in_turns(
        3,
        [&mut || rate(&ours, true, LIST, resume), &mut || rate(&reference, false, LIST, resume)],
    )?;
    note(
        "harvest, records/s: ours, with gzip, oaipmh, nginx",
        format!("{plain:.0}, {gzip:.0}, {of_reference:.0}, {of_nginx:.0}"),
    );
    at_least("harvest, times oaipmh", plain / of_reference, 25.0);
    at_least("harvest, share of nginx", plain / of_nginx, 0.7);
    note("harvest, share of nginx with sendfile off", format!("{:.2}", plain / of_copying));
    at_least("harvest with gzip, times oaipmh without", gzip / of_reference, 6.0);

    let paths: Vec<_> = ids.iter().map(|id| format!("/{id}")).collect();
    let [single, of_reference, of_nginx] = in_turns(
        ROUNDS,
        [
            &mut || request_rate(ours.port, &requests),
            &mut || request_rate(reference.port, &requests),
            &mut || request_rate(nginx.port, &paths),
        ],
    )?;
    note(
        "GetRecord/s: ours, oaipmh, nginx",
        format!("{single:.0}, {of_reference:.0}, {of_nginx:.0}"),
    );
    at_least("GetRecord, times oaipmh", single / of_reference, 8.0);
    at_least("GetRecord, share of nginx", single / of_nginx, 0.6);

    let mut client = Client::new(ours.port, false);
    for (what, query) in [
        ("one character", "%E6%96%B9"),
        ("two characters", "%E6%9C%AC%E8%8D%89"),
        ("pinyin", "shanghan"),
        ("in every record", "%E9%86%AB%E5%AE%B6"),
    ] {
        let [time] = in_turns(
            ROUNDS,
            [&mut || seconds(|| client.get(&format!("/search?q={query}")).map(drop))],
        )?;
        at_most(&format!("search, {what}, ms"), time * 1e3, 100.0);
    }
    Ok(())
}

/// Edits a few records a second later, and returns a server with the requests that must not slow down.
fn probes(folder: &Path, total: usize) -> Result<(Server, [(&'static str, String); 7])> {
    catalogue::write(&folder.join("edits.csv"), total / 2..total / 2 + 1000, total, 1)?;
    std::thread::sleep(Duration::from_secs(1));
    run(&mut tcm_oai(folder, "import edits.csv --force"))?;
    let server = Server::ours(folder)?;
    let (mut dates, mut last) = (Vec::new(), String::new());
    Client::new(server.port, false).harvest(LIST, resume, |token, page| {
        last = token.into();
        dates.push(
            between(&String::from_utf8_lossy(&page[..2000]), "<datestamp>", "<")
                .context("no datestamp")?
                .to_owned(),
        );
        Ok(())
    })?;
    let (imported, edited) = dates.first().zip(dates.last()).context("no page")?;
    let requests = [
        ("first page", LIST.into()),
        ("last page", resume(&last)),
        ("small set", format!("{LIST}&set=small")),
        ("narrow date range", format!("{LIST}&from={edited}&until={edited}")),
        (
            "large set within a date range",
            format!("{LIST}&set=dynasty:qing&from={imported}&until={imported}"),
        ),
        ("Identify", "/oai?verb=Identify".into()),
        ("ListSets", "/oai?verb=ListSets".into()),
    ];
    Ok((server, requests))
}

fn compare_sizes(small: &Path, large: &Path, import_seconds: f64) -> Result<()> {
    catalogue::write(&large.join("all.csv"), 0..10 * RECORDS, 10 * RECORDS, 0)?;
    let cost = import(large)?;
    note("import of 1,000,000 rows", format!("{:.1} s", cost.seconds));
    at_least(
        "import at 1,000,000, share of the rate at 100,000",
        10.0 * import_seconds / cost.seconds,
        0.7,
    );
    at_most("import at 1,000,000, MB resident", cost.megabytes, 256.0);
    at_most(
        "export at 1,000,000, MB resident",
        run(&mut tcm_oai(large, "export"))?.megabytes,
        256.0,
    );
    let ((few, few_requests), (many, many_requests)) =
        (probes(small, RECORDS)?, probes(large, 10 * RECORDS)?);
    for ((what, of_few), (_, of_many)) in few_requests.iter().zip(&many_requests) {
        let (mut one, mut other) = (Client::new(few.port, false), Client::new(many.port, false));
        ensure!(
            !String::from_utf8_lossy(other.get(of_many)?).contains("<error"),
            "{of_many} is an error"
        );
        let [before, after] = in_turns(
            101,
            [&mut || seconds(|| one.get(of_few).map(drop)), &mut || {
                seconds(|| other.get(of_many).map(drop))
            }],
        )?;
        at_most(
            &format!("{what} at 1,000,000 ({:.2} ms), times its time at 100,000", after * 1e3),
            after / before,
            2.0,
        );
    }
    at_most("server at 1,000,000, MB resident", many.megabytes(), 64.0);
    Ok(())
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let folder = || tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"));
    let (small, large) = (folder()?, folder()?);
    catalogue::write(&small.path().join("all.csv"), 0..RECORDS, RECORDS, 0)?;
    println!("| Measure | Result | Target | |\n|---|---|---|---|");
    let import_seconds = compare_imports(small.path())?;
    if std::env::args().any(|argument| argument == "works") {
        return compare_groupings(large.path(), 10 * RECORDS);
    }
    compare_servers(small.path())?;
    if !std::env::args().any(|argument| argument == "quick") {
        compare_sizes(small.path(), large.path(), import_seconds)?;
        compare_groupings(large.path(), 10 * RECORDS)?;
    }
    Ok(())
}
