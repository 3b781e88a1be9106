//! Where a command's words and results go.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::repository::{DATABASE_FILE, SETTINGS_FILE, draft_beside};

/// Writes a line to standard error. Unlike `eprintln!`, it does not mind if that is closed.
pub fn tell(line: &str) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Writes a line of a result to standard output.
pub fn say(line: impl std::fmt::Display) -> Result<()> {
    match writeln!(io::stdout(), "{line}") {
        // The exit status must still tell how the command went.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

pub fn say_json(value: &impl Serialize) -> Result<()> {
    say(serde_json::to_string_pretty(value)?)
}

/// `1 record`, `2 records`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(0);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Drawn on a terminal only.
pub struct Progress(ProgressBar);

impl Progress {
    const STEPS: u64 = 1000;

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent}% ({eta} left)")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(
            ProgressBar::new(Self::STEPS)
                .with_style(style)
                .with_finish(indicatif::ProgressFinish::AndClear),
        )
    }

    pub fn set(&self, share: f64) {
        self.0.set_position((share * Self::STEPS as f64) as u64);
    }

    pub fn tell(&self, line: &str) {
        self.0.suspend(|| tell(line));
    }
}

/// Writes to standard output, or to a file that is replaced only when all of it is there.
pub fn write_to<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
) -> Result<T> {
    fn buffered<T>(
        out: impl Write + Send,
        write: impl FnOnce(&mut (dyn Write + Send)) -> Result<T>,
    ) -> Result<T> {
        let mut out = BufWriter::with_capacity(64 * 1024, out);
        let result = write(&mut out)?;
        out.flush()?;
        Ok(result)
    }
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        return buffered(io::stdout(), write);
    };
    let to_file = || {
        if path.exists() && !path.is_file() {
            return buffered(File::create(path)?, write);
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let draft = draft_beside(&path)?;
        let result = buffered(draft.as_file(), write)?;
        draft.as_file().sync_all()?;
        draft.persist(path)?;
        Ok(result)
    };
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    if name == SETTINGS_FILE || name.starts_with(DATABASE_FILE) {
        bail!("{} is the name of a repository's own file; choose another", path.display());
    }
    to_file().with_context(|| format!("cannot write {}", path.display()))
}
