//! No command destroys a backup, another program's file or a catalogue.

use std::{
    fs::{self, Permissions},
    os::unix::fs::{FileExt, PermissionsExt},
};

use crate::support::{BASE_URL, Repo, rows};

fn names(repo: &Repo) -> Vec<String> {
    let entries = fs::read_dir(repo.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn init() -> String {
    format!("init --name T --base-url {BASE_URL} --admin-email oai@x.org --repository-id x.org")
}

/// Runs a command that must fail and leave the file as it is.
#[track_caller]
fn spares(repo: &Repo, file: &str, command: &str, cause: &str) {
    let before = fs::read(repo.path(file)).unwrap();
    repo.run(command).exits(2).tells(cause);
    assert!(fs::read(repo.path(file)).unwrap() == before, "{command}");
}

#[test]
fn a_missing_database_is_named_and_only_an_import_makes_another() {
    let repo = Repo::new();
    repo.import(rows(0..3));
    repo.run("backup nightly").exits(0);
    fs::rename(repo.path("tcm-oai.sqlite"), repo.path("catalogue.sqlite")).unwrap();
    let before = names(&repo);
    for command in
        ["verify", "status", "log", "undo", "export", "delete 1", "backup nightly", "serve"]
    {
        repo.run(command).exits(2).tells("tcm-oai.sqlite is missing").tells("catalogue.sqlite");
    }
    repo.run("import in --dry-run").exits(0).says("3 added");
    repo.run("import no-such-file").exits(2);
    assert_eq!(names(&repo), before);

    repo.write("tcm-oai.sqlite", "").run("verify").exits(2).tells("missing or empty");
    repo.import(rows(0..1)).tells("a new database was made");
    spares(&repo, "nightly", "backup nightly", "has changes that this one lacks");
}

#[test]
fn the_log_of_a_database_that_was_moved_is_not_deleted() {
    let repo = Repo::new();
    fs::remove_file(repo.path("tcm-oai.sqlite")).unwrap();
    repo.write("tcm-oai.sqlite-wal", "the last writes").write("in", rows(0..1));
    spares(&repo, "tcm-oai.sqlite-wal", "import in", "put the database back");
}

#[test]
fn a_damaged_database_does_not_replace_a_good_backup() {
    let sound = Repo::new();
    sound.import(rows(0..600));
    sound.run("backup nightly").exits(0);
    let length = fs::metadata(sound.path("tcm-oai.sqlite")).unwrap().len();
    // Whole pages, and a stretch inside one that SQLite's own check does not read.
    for (start, bytes) in [(length / 3, 65_536), (length - 65_536, 65_536), (length - 300, 100)] {
        let repo = sound.copy();
        let file = fs::File::options().write(true).open(repo.path("tcm-oai.sqlite")).unwrap();
        file.write_all_at(&vec![0; bytes], start).unwrap();
        spares(&repo, "nightly", "backup nightly", "damaged");
        assert!(names(&repo).iter().all(|name| !name.starts_with('.')));
    }
}

#[test]
fn a_backup_replaces_only_an_earlier_state_of_its_own_repository() {
    let (repo, other) = (Repo::new(), Repo::new());
    repo.import(rows(0..3));
    other.import(rows(5..8));
    other.run(&format!("backup {}", repo.path("theirs").display())).exits(0);
    spares(&repo, "theirs", "backup theirs", "another repository");

    let loans = rusqlite::Connection::open(repo.path("loans.sqlite")).unwrap();
    loans.execute_batch("CREATE TABLE loans (reader)").unwrap();
    spares(&repo, "loans.sqlite", "backup loans.sqlite", "not an earlier backup");
    repo.run("backup tcm-oai.sqlite-wal").exits(2).tells("in use");

    repo.run("backup monday").exits(0);
    repo.run("backup latest").exits(0);
    repo.run("delete 1").exits(0);
    fs::set_permissions(repo.path("latest"), Permissions::from_mode(0o600)).unwrap();
    repo.run("backup latest").exits(0);
    assert_eq!(fs::metadata(repo.path("latest")).unwrap().permissions().mode() & 0o777, 0o600);
    fs::copy(repo.path("monday"), repo.path("tcm-oai.sqlite")).unwrap();
    spares(&repo, "latest", "backup latest", "has changes that this one lacks");
    assert!(names(&repo).iter().all(|name| !name.contains("-wal") && !name.contains("-shm")));
}

#[test]
fn export_and_convert_replace_their_own_output_and_nothing_else() {
    let repo = Repo::new();
    repo.import(rows(0..3));
    repo.run("backup nightly").exits(0);
    repo.run("template -o filled.xlsx").exits(0);
    repo.write("next.csv", rows(3..5)).write("theirs.xml", "<?xml version=\"1.0\"?><loans/>");
    for command in ["export", "convert in --to mods"] {
        spares(
            &repo,
            "nightly",
            &format!("{command} -o nightly --force"),
            "a database or a backup",
        );
        for file in ["next.csv", "theirs.xml", "filled.xlsx"] {
            spares(&repo, file, &format!("{command} -o {file}"), "--force");
        }
    }
    for _ in 0..2 {
        for ending in ["jsonl", "json", "xml", "csv", "tsv", "xlsx", "mrc"] {
            repo.run(&format!("export -o out.{ending}")).exits(0);
        }
        repo.run("convert in --to mods -o mods.xml").exits(0);
    }
    repo.write("untitled.csv", "id,title\n1,");
    spares(&repo, "mods.xml", "convert untitled.csv --to mods -o mods.xml", "was refused");
    repo.run("convert in --to mods -o theirs.xml --force").exits(0);
}

#[test]
fn a_map_that_is_written_again_keeps_what_it_says_of_other_files() {
    let repo = Repo::new();
    repo.write("in", rows(0..1)).write("map.toml", "[columns]\n\"备注\" = \"local\"");
    repo.run("import in --map map.toml --write-map map.toml").exits(0);
    assert!(repo.read("map.toml").contains("\"备注\" = \"local\""));
}

#[test]
fn init_on_a_full_disk_leaves_nothing_behind() {
    let repo = Repo::empty();
    for blocks in [0, 16, 200] {
        repo.run_under(&format!("trap '' XFSZ; ulimit -f {blocks}"), &init()).exits(2);
        assert_eq!(names(&repo), [""; 0], "{blocks}");
    }
    repo.write("tcm-oai.toml", "").run(&init()).exits(0).tells("Made the empty database");
}

#[test]
fn a_workbook_export_names_a_full_temporary_folder() {
    let repo = Repo::new();
    repo.import(rows(0..2000).replace("Book", &"Book ".repeat(30)));
    let before = names(&repo);
    let output = repo.run_under("trap '' XFSZ; ulimit -f 100", "export -o out.xlsx");
    assert!(!output.exits(2).tells("temporary folder").stderr.contains("panicked"));
    assert_eq!(names(&repo), before);
}

#[test]
fn new_settings_beside_a_restored_database_withhold_what_it_did() {
    let repo = Repo::new();
    repo.set("withhold = ['obtainWay', 'date']").import("id,title,obtainWay\n1,A,SECRET");
    fs::remove_file(repo.path("tcm-oai.toml")).unwrap();
    repo.run(&init()).exits(0).tells("withholds collectionHistory.obtainWay, date,");
    assert!(!repo.serve().record("1", "tcm").body.contains("SECRET"));
}
