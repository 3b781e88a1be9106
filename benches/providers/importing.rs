//! The time, the disk and the memory of an import.

use std::{fs, path::Path, process::Command};

use anyhow::Result;

use crate::{
    catalogue,
    processes::{Cost, Program, run},
    report::{Rounds, at_most, in_turns, note},
};

/// Imports `all.csv` of its parent into a new repository in the folder.
pub fn import(program: Program<'_>, folder: &Path, settings: &str) -> Result<Cost> {
    _ = fs::remove_dir_all(folder);
    fs::create_dir(folder)?;
    let init = "init --name Bench --base-url https://library.example.org/oai --admin-email oai@example.org --repository-id example.org";
    run(&mut program.command(folder, init))?;
    let path = folder.join("tcm-oai.toml");
    fs::write(&path, fs::read_to_string(&path)? + settings)?;
    run(&mut program.command(folder, "import ../all.csv"))
}

/// Leaves the repositories `ours` and `released`, and returns the seconds that ours took.
pub fn compare_imports(released: Program<'_>, folder: &Path, records: usize) -> Result<Rounds> {
    let mut bare = || {
        _ = fs::remove_file(folder.join("bare.sqlite"));
        let import = ["bare.sqlite", ".import --csv all.csv rows"];
        Ok(run(Command::new("sqlite3").current_dir(folder).args(import))?.seconds)
    };
    let [ours, bare] = in_turns(
        5,
        [&mut || Ok(import(Program::OURS, &folder.join("ours"), "")?.seconds), &mut bare],
    )?;
    note("import of 100,000 rows, s: ours; `sqlite3 .import`", format!("{ours}; {bare}"));
    at_most("import, times `sqlite3 .import`", &ours.over(&bare), 20.0);
    import(released, &folder.join("released"), "")?;
    let size = |name: &str| {
        anyhow::Ok(
            fs::metadata(folder.join(name).join("tcm-oai.sqlite"))?.len() as f64 / records as f64,
        )
    };
    against_released("bytes on disk for each record", size("ours")?, size("released")?);
    Ok(ours)
}

pub fn against_released(what: &str, ours: f64, released: f64) {
    at_most(
        &format!("{what} ({ours:.0}), times 0.1 ({released:.0})"),
        &(ours / released).into(),
        1.25,
    );
}

/// The grouping takes what an import with it takes longer than one without.
pub fn compare_groupings(folder: &Path, total: usize) -> Result<()> {
    for (what, sharing) in
        [("grouping", 0), ("grouping where a twentieth share a title", total / 20)]
    {
        catalogue::write_sharing(&folder.join("all.csv"), 0..total, total, 0, sharing)?;
        let time = |settings| {
            import(Program::OURS, &folder.join("ours"), settings).map(|cost| cost.seconds)
        };
        let (with, without) = (time("")?, time("works = false\nclasses = false\n")?);
        at_most(
            &format!("{what}, share of an import of {total} rows ({with:.1} s)"),
            &(1.0 - without / with).into(),
            0.25,
        );
    }
    Ok(())
}
