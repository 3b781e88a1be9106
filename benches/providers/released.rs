//! Version 0.1, against which the disk, the memory and the first build are held.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::Result;

use crate::{
    processes::{PROJECT, run},
    report::{at_most, note},
};

const COMMIT: &str = "1acf413";

fn source() -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(COMMIT);
    if !folder.join("Cargo.toml").exists() {
        let archive = folder.with_extension("tar");
        fs::create_dir_all(&folder)?;
        run(Command::new("git")
            .current_dir(PROJECT)
            .args(["archive", COMMIT, "-o"])
            .arg(&archive))?;
        run(Command::new("tar").current_dir(&folder).arg("xf").arg(&archive))?;
    }
    Ok(folder)
}

/// Returns how long it took, without the download of its crates.
fn build(source: &Path, target: &Path) -> Result<f64> {
    let cargo = || {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(source).env("CARGO_TARGET_DIR", target);
        cargo
    };
    run(cargo().args(["fetch", "--locked"]))?;
    Ok(run(cargo().args(["build", "--release", "--locked"]))?.seconds)
}

pub fn program() -> Result<PathBuf> {
    let source = source()?;
    let program = source.join("target/release/tcm-oai");
    if !program.exists() {
        build(&source, &source.join("target"))?;
    }
    Ok(program)
}

pub fn compare_builds() -> Result<()> {
    let (source, empty) = (source()?, tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?);
    _ = fs::remove_dir_all(source.join("target"));
    let (theirs, ours) =
        (build(&source, &source.join("target"))?, build(Path::new(PROJECT), empty.path())?);
    note("first release build, s: ours, 0.1", format!("{ours:.0}, {theirs:.0}"));
    at_most("first release build, times 0.1", &(ours / theirs).into(), 0.6);
    Ok(())
}
