//! Disks, folders and databases that fail, and processes that work at once.

use std::{
    collections::BTreeMap,
    fs::{self, Permissions},
    os::unix::{
        fs::{FileExt, MetadataExt, PermissionsExt},
        process::CommandExt,
    },
    process::{Command, Stdio},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread,
};

use crate::support::{Output, PROGRAM, Repo, Server, rows};

#[test]
fn a_full_disk_loses_nothing() {
    let repo = Repo::new();
    repo.import(rows(0..5));
    repo.write("more", rows(0..2000));
    // Past this size, every write to a file fails.
    let limit = "trap '' XFSZ; ulimit -f 1024";
    repo.run_under(limit, "import more").exits(2).tells("The disk is full");
    assert_eq!(repo.ids().len(), 5);
    repo.run("import more").exits(0).says("1995 added");

    repo.write("old.json", "kept").run("backup copy").exits(0);
    let backup = fs::read(repo.path("copy")).unwrap();
    repo.run_under(limit, "backup copy").exits(2).tells("cannot write copy");
    repo.run_under("trap '' XFSZ; ulimit -f 100", "export -o old.json")
        .exits(2)
        .tells("cannot write old.json");
    assert!(repo.read("old.json") == "kept" && fs::read(repo.path("copy")).unwrap() == backup);
    repo.run("verify").exits(0);
}

#[test]
fn a_read_only_folder_is_named_as_the_cause() {
    const NOBODY: u32 = 65534;
    let repo = Repo::new();
    repo.import(rows(0..5));
    repo.write("more", rows(0..6));
    let mut command = repo.command("");
    if fs::metadata(repo.path("in")).unwrap().uid() == 0 {
        // Root may write anywhere, and another user may not reach the build folder.
        assert!(
            Command::new("cp").arg(PROGRAM).arg(repo.path("program")).status().unwrap().success()
        );
        command = Command::new(repo.path("program"));
        command.current_dir(repo.path("")).uid(NOBODY);
    }
    let allow = |mode| {
        for name in ["", "tcm-oai.sqlite"] {
            fs::set_permissions(repo.path(name), Permissions::from_mode(mode)).unwrap();
        }
    };
    allow(0o555);
    let output = Output::from(command.args(["import", "more"]).output().unwrap());
    allow(0o755);
    output.exits(2).tells("read-only");
    assert_eq!(repo.ids().len(), 5);
}

#[test]
fn a_damaged_database_is_reported_and_left_as_it_is() {
    let repo = Repo::new();
    repo.import(rows(0..500));
    let path = repo.path("tcm-oai.sqlite");
    let length = fs::metadata(&path).unwrap().len();
    let overwrite = |start, end: u64| {
        let file = fs::File::options().write(true).open(&path).unwrap();
        file.write_all_at(&vec![0x55; (end - start) as usize], start).unwrap();
        fs::read(&path).unwrap()
    };

    let damaged = overwrite(length / 2, length * 3 / 4);
    repo.run("verify").exits(1).says("restore the latest backup");
    repo.write("in", rows(0..500).replace("Book", "Edited"));
    repo.run("import in").exits(2).tells("damaged");
    let response = repo.serve().get("/oai?verb=ListRecords&metadataPrefix=oai_dc");
    assert_eq!((response.status, response.header("retry-after")), (503, "10"));
    assert!(fs::read(&path).unwrap() == damaged);

    let damaged = overwrite(0, 100);
    for command in ["verify", "status", "import in", "serve --listen 127.0.0.1:0"] {
        repo.run(command).exits(2).tells("The database is damaged");
    }
    assert!(fs::read(&path).unwrap() == damaged);
}

#[test]
fn of_two_imports_at_once_the_second_waits() {
    let repo = Repo::new();
    repo.import(rows(0..1));
    repo.write("a", rows(0..300)).write("b", rows(200..500));
    let holder = repo.database();
    holder.execute_batch("BEGIN IMMEDIATE").unwrap();
    let mut processes = ["import a", "import b"].map(|command| {
        repo.command(command).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    });
    for process in &mut processes {
        let mut start = [0; 26];
        std::io::Read::read_exact(process.stderr.as_mut().unwrap(), &mut start).unwrap();
        assert_eq!(&start, b"Another command is writing");
    }
    drop(holder);
    for process in processes {
        Output::from(process.wait_with_output().unwrap()).exits(0);
    }
    assert_eq!(repo.ids().len(), 500);
    repo.run("verify").exits(0);
}

/// Harvests what changed since `from` into the mirror, and returns the next `from`.
fn follow(
    mirror: &mut BTreeMap<String, String>,
    from: &str,
    mut get: impl FnMut(&str) -> crate::support::Response,
) -> String {
    let mut page = get(&format!("verb=ListRecords&metadataPrefix=oai_dc&from={from}"));
    let next_from = page.texts("responseDate").remove(0);
    loop {
        assert!(page.errors().iter().all(|code| code == "noRecordsMatch"), "{}", page.body);
        for (id, title) in page.titles() {
            match title {
                Some(title) => mirror.insert(id, title),
                None => mirror.remove(&id),
            };
        }
        let Some(token) = page.token() else { return next_from };
        page = get(&format!("verb=ListRecords&resumptionToken={token}"));
    }
}

#[test]
fn harvesters_keep_a_mirror_while_others_write_and_the_server_restarts() {
    let repo = Repo::with_page_size(25);
    repo.import(rows(0..100));
    let is_done = AtomicBool::new(false);
    let write = |seed: u64| {
        let (mut random, file) = (fastrand::Rng::with_seed(seed), format!("edits-{seed}"));
        for round in 0..10 {
            let start = random.usize(..100);
            let edits = rows(start..start + 30).replace("Book", &format!("Edit {seed}.{round} of"));
            repo.write(&file, edits).run(&format!("import {file}")).exits(0);
            repo.run(&format!("delete {} {}", start + 1, random.usize(..100))).exits(0);
        }
    };
    let harvest = |restarts_every: usize| {
        let (mut mirror, mut from) = (BTreeMap::new(), "2000-01-01T00:00:00Z".to_owned());
        let (mut server, mut requests) = (repo.serve(), 0);
        loop {
            let is_last = is_done.load(Relaxed);
            from = follow(&mut mirror, &from, |query| {
                requests += 1;
                if requests % restarts_every == 0 {
                    server = repo.serve();
                }
                server.oai(query)
            });
            if is_last {
                return mirror;
            }
        }
    };
    let mirrors = thread::scope(|scope| {
        let harvesters = [2, usize::MAX].map(|every| scope.spawn(move || harvest(every)));
        let written =
            [1, 2].map(|seed| scope.spawn(move || write(seed))).map(|writer| writer.join());
        is_done.store(true, Relaxed);
        assert!(written.iter().all(Result::is_ok));
        harvesters.map(|harvester| harvester.join().unwrap())
    });
    let text = |json: &serde_json::Value| json.as_str().unwrap().to_owned();
    let records = repo.records();
    let truth: BTreeMap<_, _> = records
        .iter()
        .map(|record| (text(&record["id"]), text(&record["title"]["value"])))
        .collect();
    assert_eq!(mirrors, [truth.clone(), truth]);
}

#[test]
fn the_write_ahead_log_stays_small_under_steady_reading() {
    let repo = Repo::new();
    repo.import(rows(0..200));
    let (server, is_done) = (repo.serve(), AtomicBool::new(false));
    let read = |server: &Server| {
        while !is_done.load(Relaxed) {
            assert_eq!(server.get("/oai?verb=ListRecords&metadataPrefix=tcm").status, 200);
        }
    };
    let size = |name| fs::metadata(repo.path(name)).unwrap().len();
    let sizes = thread::scope(|scope| {
        (0..3).for_each(|_| _ = scope.spawn(|| read(&server)));
        let write = |round| {
            repo.import(rows(0..200).replace("Book", &format!("Edit {round}")));
            size("tcm-oai.sqlite-wal")
        };
        let sizes = scope.spawn(move || (0..8).map(write).collect::<Vec<_>>()).join();
        is_done.store(true, Relaxed);
        sizes.unwrap()
    });
    // Eight writes of every record would make it several times the size of the database.
    assert!(sizes.iter().all(|&wal| wal < size("tcm-oai.sqlite")), "{sizes:?}");
}

#[test]
fn a_write_that_fails_or_is_only_tried_gives_the_room_of_its_log_back() {
    let repo = Repo::new();
    repo.import(rows(0..5));
    let server = repo.serve();
    server.oai("verb=Identify");
    // More than SQLite keeps in memory.
    let long = "word ".repeat(100_000);
    let rows: String = (5..45).map(|id| format!("{id},Book,{long}\n")).collect();
    repo.write("more", format!("id,title,abstract\n{rows}"));
    let log = || fs::metadata(repo.path("tcm-oai.sqlite-wal")).unwrap().len();
    repo.run("import more --dry-run").exits(0);
    assert_eq!(log(), 0);
    repo.run_under("trap '' XFSZ; ulimit -f 100000", "import more")
        .exits(2)
        .tells("The disk is full");
    assert_eq!(log(), 0);
}
