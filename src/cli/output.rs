//! Where a command's words and results go.

use std::{
    fs::File,
    io::{self, BufWriter, Write},
    path::Path,
};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::{
    catalogue::is_own_name,
    files::{self, Draft},
    store,
};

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
        let draft = Draft::of(path)?;
        let result = buffered(draft.file(), write)?;
        draft.replace()?;
        Ok(result)
    };
    if is_own_name(path) || path.canonicalize().is_ok_and(|real| is_own_name(&real)) {
        bail!("{} is the name of a repository's own file; choose another", path.display());
    } else if files::head(path).is_ok_and(|head| store::is_sqlite(&head)) {
        bail!("{} is a database or a backup; choose another name", path.display());
    }
    to_file().with_context(|| format!("cannot write {}", path.display()))
}

/// Refuses to replace a file, unless its start shows that this command wrote it before.
pub fn check_is_earlier_output(path: &Path, is_ours: impl FnOnce(&[u8]) -> bool) -> Result<()> {
    let head = files::head(path).with_context(|| format!("cannot read {}", path.display()))?;
    // `write_to` has better words for these.
    if head.is_empty() || is_own_name(path) || store::is_sqlite(&head) || is_ours(&head) {
        return Ok(());
    }
    bail!(
        "cannot write {}: it exists, and is not as this command wrote it; choose another name, or \
         add --force",
        path.display()
    )
}
