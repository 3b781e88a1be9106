//! What ten times the records must not make much slower or larger.

use std::{path::Path, time::Duration};

use anyhow::{Context, Result, ensure};

use crate::{
    catalogue,
    client::{Client, between},
    importing::{against_released, import},
    processes::{Program, Server, run},
    report::{Rounds, at_least, at_most, in_turns, note, seconds},
    serving::{LIST, SEARCHES, compare_gzip, resume},
};

/// Edits a few records a second later, and returns a server with the requests that must not slow down.
fn probes(
    program: Program<'_>,
    folder: &Path,
    total: usize,
) -> Result<(Server, [(&'static str, String); 7])> {
    catalogue::write(&folder.join("edits.csv"), total / 2..total / 2 + 1000, total, 1)?;
    std::thread::sleep(Duration::from_secs(1));
    // These rows are other books under old ids. Version 0.1 takes --force only with --sync.
    run(&mut program.command(folder, "import edits.csv --source edits --sync --force"))?;
    let server = Server::of(program, folder)?;
    let (mut dates, mut last) = (Vec::new(), String::new());
    Client::new(server.port, true).harvest(LIST, resume, |token, page| {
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

fn compare_times(
    what: &str,
    rounds: usize,
    target: f64,
    [few, many]: [&mut dyn FnMut() -> Result<f64>; 2],
) -> Result<()> {
    let [before, after] = in_turns(rounds, [few, many])?;
    let what = format!(
        "{what} at 1,000,000 ({:.1} ms), times its time at 100,000",
        after.times(1e3).median()
    );
    at_most(&what, &after.over(&before), target);
    Ok(())
}

/// Each round is the mean of some requests.
fn timer(server: &Server, path: &str, requests: u32) -> impl FnMut() -> Result<f64> + use<> {
    let (mut client, path) = (Client::new(server.port, false), path.to_owned());
    move || {
        Ok(seconds(|| (0..requests).try_for_each(|_| client.get(&path).map(drop)))?
            / f64::from(requests))
    }
}

pub fn compare_sizes(
    released: Program<'_>,
    [small, large]: [&Path; 2],
    records: usize,
    import_seconds: &Rounds,
) -> Result<()> {
    let total = 10 * records;
    catalogue::write(&large.join("all.csv"), 0..total, total, 0)?;
    let memory = |program: Program<'_>, name: &str| {
        let cost = import(program, &large.join(name), "")?;
        anyhow::Ok((run(&mut program.command(&large.join(name), "export"))?.megabytes, cost))
    };
    let (old_export, old_import) = memory(released, "released")?;
    let old_server = memory_after_use(probes(released, &large.join("released"), total)?)?;
    std::fs::remove_dir_all(large.join("released"))?;
    let (export, cost) = memory(Program::OURS, "ours")?;
    note("import of 1,000,000 rows, s", format!("{:.0}", cost.seconds));
    at_least(
        "import at 1,000,000, share of the rate at 100,000",
        &(10.0 * import_seconds.median() / cost.seconds).into(),
        0.7,
    );
    against_released("import at 1,000,000, MB resident", cost.megabytes, old_import.megabytes);
    against_released("export at 1,000,000, MB resident", export, old_export);
    compare_gzip(large, total)?;

    let first_home = |folder: &Path| {
        let server = Server::of(Program::OURS, &folder.join("ours"))?;
        timer(&server, "/", 1)()
    };
    compare_times(
        "home page after a start",
        5,
        3.0,
        [&mut || first_home(small), &mut || first_home(large)],
    )?;
    let (few, many) = (
        probes(Program::OURS, &small.join("ours"), records)?,
        probes(Program::OURS, &large.join("ours"), total)?,
    );
    for ((what, of_few), (_, of_many)) in few.1.iter().zip(&many.1) {
        let answer =
            String::from_utf8_lossy(Client::new(many.0.port, false).get(of_many)?).into_owned();
        ensure!(!answer.contains("<error"), "{of_many} is an error");
        compare_times(
            what,
            11,
            2.0,
            [&mut timer(&few.0, of_few, 20), &mut timer(&many.0, of_many, 20)],
        )?;
    }
    for (what, path) in SEARCHES {
        compare_times(
            &format!("search, {what},"),
            7,
            3.0,
            [&mut timer(&few.0, path, 3), &mut timer(&many.0, path, 3)],
        )?;
    }
    against_released("server at 1,000,000, MB resident", memory_after_use(many)?, old_server);
    Ok(())
}

fn memory_after_use((server, requests): (Server, [(&str, String); 7])) -> Result<f64> {
    let mut client = Client::new(server.port, false);
    let paths = requests
        .iter()
        .map(|(_, path)| path.as_str())
        .chain(SEARCHES.map(|(_, path)| path))
        .chain(["/"]);
    paths.into_iter().try_for_each(|path| client.get(path).map(drop))?;
    Ok(server.megabytes())
}
