//! `cargo bench`: tcm-oai against nginx, the PyPI provider `oaipmh` and its own version 0.1, in one
//! run. docs/performance.md has the method, and the names of the parts that can be run alone.

mod catalogue;
mod client;
mod growing;
mod importing;
mod processes;
mod released;
mod report;
mod serving;

use anyhow::Result;

use processes::Program;

const RECORDS: usize = 100_000;

fn main() -> Result<()> {
    let (flags, parts): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` runs this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let is_wanted = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    let folder = || tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"));
    let (small, large) = (folder()?, folder()?);
    println!("| Measure | Median and range | Target | |\n|---|---|---|---|");
    if is_wanted("build") {
        released::compare_builds()?;
    }
    if is_wanted("quick") || is_wanted("million") {
        let released = released::program()?;
        catalogue::write(&small.path().join("all.csv"), 0..RECORDS, RECORDS, 0)?;
        let import_seconds = importing::compare_imports(Program(&released), small.path(), RECORDS)?;
        if is_wanted("quick") {
            serving::compare_gzip(small.path(), RECORDS)?;
            serving::compare_servers(small.path(), RECORDS)?;
        }
        if is_wanted("million") {
            growing::compare_sizes(
                Program(&released),
                [small.path(), large.path()],
                RECORDS,
                &import_seconds,
            )?;
        }
    }
    if is_wanted("works") {
        importing::compare_groupings(large.path(), 10 * RECORDS)?;
    }
    Ok(())
}
