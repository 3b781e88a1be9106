//! Harvests and single records, against nginx and `oaipmh`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
    time::Duration,
};

use anyhow::{Context, Result, ensure};

use crate::{
    catalogue,
    client::{Client, request_rate},
    processes::{Program, Server, run},
    report::{Rounds, at_least, at_most, in_turns, note, seconds},
};

pub const LIST: &str = "/oai?verb=ListRecords&metadataPrefix=oai_dc";
pub const SEARCHES: [(&str, &str); 4] = [
    ("one character", "/search?q=%E6%96%B9"),
    ("two characters", "/search?q=%E6%9C%AC%E8%8D%89"),
    ("pinyin", "/search?q=shanghan"),
    ("in every record", "/search?q=%E9%86%AB%E5%AE%B6"),
];

pub fn resume(token: &str) -> String {
    format!("/oai?verb=ListRecords&resumptionToken={token}")
}

fn file_of(token: &str) -> String {
    format!("/page{token}")
}

fn harvest_rate(server: &Server, gzip: bool, is_nginx: bool, records: usize) -> Result<f64> {
    let (first, next): (_, fn(&str) -> String) =
        if is_nginx { ("/page", file_of) } else { (LIST, resume) };
    let (mut client, mut pages) = (Client::new(server.port, gzip), 0);
    let time = seconds(|| {
        client.harvest(first, next, |_, _| {
            pages += 1;
            Ok(())
        })
    })?;
    ensure!(pages * 500 == records, "a harvest had {pages} pages");
    Ok(records as f64 / time)
}

/// Nothing is still being written to the disk while the servers are timed.
fn settle() -> Result<()> {
    run(&mut Command::new("sync")).map(drop)
}

/// Ours is started anew for each round, so that each is the first harvest after a start.
pub fn compare_gzip(folder: &Path, records: usize) -> Result<()> {
    let (start, files) = (|| Server::of(Program::OURS, &folder.join("ours")), folder.join("files"));
    fs::create_dir_all(&files)?;
    let (server, mut tokens, mut bytes) = (start()?, Vec::new(), 0);
    let mut client = Client::new(server.port, true);
    Client::new(server.port, true).harvest(LIST, resume, |token, _| {
        let packed = client.fetch(&if token.is_empty() { LIST.into() } else { resume(token) })?;
        bytes += packed.len();
        tokens.push(token.to_owned());
        Ok(fs::write(files.join(format!("page{token}.gz")), packed)?)
    })?;
    let nginx = Server::nginx(folder, "sendfile on; gzip_static always")?;
    settle()?;
    let [ours, theirs] = in_turns(
        9,
        [&mut || harvest_rate(&start()?, true, false, records), &mut || {
            harvest_rate(&nginx, true, true, records)
        }],
    )?;
    note(
        &format!("harvest of {records} with gzip, records/s: ours; nginx"),
        format!("{ours}; {theirs}"),
    );
    at_least(&format!("harvest of {records} with gzip, share of nginx"), &ours.over(&theirs), 0.6);

    let replay = |server: &Server, first: &str, next: fn(&str) -> String| {
        let mut client = Client::new(server.port, true);
        let paths =
            tokens.iter().map(|token| if token.is_empty() { first.into() } else { next(token) });
        seconds(|| paths.into_iter().try_for_each(|path: String| client.fetch(&path).map(drop)))
    };
    let [ours, theirs] = in_turns(
        9,
        [&mut || replay(&server, LIST, resume), &mut || replay(&nginx, "/page", file_of)],
    )?;
    note("the same, for a client that knows the tokens and unpacks nothing", theirs.over(&ours));
    note("bytes sent for each record with gzip", bytes / records);
    Ok(())
}

pub fn compare_servers(folder: &Path, records: usize) -> Result<()> {
    let (ours, files) = (Server::of(Program::OURS, &folder.join("ours"))?, folder.join("files"));
    fs::create_dir_all(&files)?;
    let (mut pages, mut bytes, mut client) =
        (Vec::<PathBuf>::new(), 0, Client::new(ours.port, false));
    client.harvest(LIST, resume, |token, page| {
        pages.push(files.join(format!("page{token}")));
        bytes += page.len();
        Ok(fs::write(files.join(format!("page{token}")), page)?)
    })?;
    let ids: Vec<_> = (0..records).step_by(10).map(catalogue::id).collect();
    let request =
        |id| format!("/oai?verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:example.org:{id}");
    let requests: Vec<_> = ids.iter().map(request).collect();
    for (id, request) in ids.iter().zip(&requests) {
        fs::write(files.join(id), client.get(request)?)?;
    }
    note("bytes sent for each record without gzip", bytes / records);
    let (nginx, copying) =
        (Server::nginx(folder, "sendfile on")?, Server::nginx(folder, "sendfile off")?);
    let reference = Server::reference(folder, &pages)?;
    settle()?;

    let rate = |server, is_nginx| harvest_rate(server, false, is_nginx, records);
    let [plain, of_nginx] =
        in_turns(15, [&mut || rate(&ours, false), &mut || rate(&copying, true)])?;
    note("harvest without gzip, records/s: ours; nginx", format!("{plain}; {of_nginx}"));
    at_least(
        "harvest without gzip, share of nginx with `sendfile off`",
        &plain.over(&of_nginx),
        0.7,
    );
    let [plain, of_reference] =
        in_turns(3, [&mut || rate(&ours, false), &mut || rate(&reference, false)])?;
    at_least("harvest without gzip, times oaipmh", &plain.over(&of_reference), 30.0);

    let paths: Vec<_> = ids.iter().map(|id| format!("/{id}")).collect();
    let [single, of_reference, of_nginx] = in_turns(
        7,
        [
            &mut || request_rate(ours.port, &requests),
            &mut || request_rate(reference.port, &requests),
            &mut || request_rate(nginx.port, &paths),
        ],
    )?;
    note("GetRecord/s: ours; oaipmh; nginx", format!("{single}; {of_reference}; {of_nginx}"));
    at_least("GetRecord, share of nginx", &single.over(&of_nginx), 0.7);
    at_least("GetRecord, times oaipmh", &single.over(&of_reference), 10.0);
    compare_beside_searches(&ours)
}

/// The mean, since a median would hide the few requests that had to wait.
fn mean_seconds(port: u16, path: &str) -> Result<f64> {
    const REQUESTS: u32 = 200;
    let mut client = Client::new(port, false);
    Ok(seconds(|| (0..REQUESTS).try_for_each(|_| client.get(path).map(drop)))?
        / f64::from(REQUESTS))
}

fn beside_searches(port: u16, path: &str) -> Result<f64> {
    let is_done = AtomicBool::new(false);
    let search = |number: usize| {
        let mut client = Client::new(port, false);
        while !is_done.load(Relaxed) {
            client.get(SEARCHES[number % SEARCHES.len()].1)?;
        }
        anyhow::Ok(())
    };
    thread::scope(|scope| {
        let searchers: Vec<_> = (0..8).map(|number| scope.spawn(move || search(number))).collect();
        thread::sleep(Duration::from_millis(100));
        let time = mean_seconds(port, path);
        is_done.store(true, Relaxed);
        searchers
            .into_iter()
            .try_for_each(|searcher| searcher.join().ok().context("a client thread failed")?)?;
        time
    })
}

fn compare_beside_searches(server: &Server) -> Result<()> {
    for (what, path) in [
        ("a page of a harvest", LIST.into()),
        ("a record's page", format!("/records/{}", catalogue::id(7))),
    ] {
        let [idle, busy]: [Rounds; 2] = in_turns(
            5,
            [&mut || mean_seconds(server.port, &path), &mut || beside_searches(server.port, &path)],
        )?;
        at_most(&format!("{what} beside eight searches, times idle"), &busy.over(&idle), 5.0);
    }
    Ok(())
}
