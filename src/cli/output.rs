//! Where a command's words and results go.

use std::{
    fs::File,
    io::{self, BufWriter, IsTerminal, Write},
    path::Path,
    sync::OnceLock,
};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::{
    catalogue::is_own_name,
    files::{self, Draft},
    message::{Language, Message, msg},
    store,
};

/// The languages of standard output and of standard error.
static LANGUAGES: OnceLock<[Language; 2]> = OnceLock::new();

/// What goes to a file or a program stays English, unless another language is asked for.
/// Returns the language of standard error.
pub fn choose_language(asked: Option<Language>) -> Language {
    let of_locale = || sys_locale::get_locale().and_then(|locale| Language::from_tag(&locale));
    let choose =
        |is_terminal: bool| asked.or_else(|| is_terminal.then(of_locale)?).unwrap_or_default();
    LANGUAGES.get_or_init(|| [io::stdout().is_terminal(), io::stderr().is_terminal()].map(choose))
        [1]
}

/// For a part of a line of standard output.
pub fn words(message: &Message) -> String {
    message.in_language(LANGUAGES.get().map_or(Language::English, |languages| languages[0]))
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not mind if that is closed.
pub fn tell(line: Message) {
    let language = LANGUAGES.get().map_or(Language::English, |languages| languages[1]);
    _ = writeln!(io::stderr(), "{}", line.in_language(language));
}

/// Writes a line of a result to standard output.
pub fn say(line: Message) -> Result<()> {
    match writeln!(io::stdout(), "{}", words(&line)) {
        // The exit status must still tell how the command went.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

pub fn say_json(value: &impl Serialize) -> Result<()> {
    say(Message::verbatim(serde_json::to_string_pretty(value)?))
}

/// Drawn on a terminal only.
pub struct Progress(ProgressBar);

impl Progress {
    const STEPS: u64 = 1000;

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{wide_bar} {percent}% ({eta})")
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
        bail!(msg!("own-file-name", path = path.display()));
    } else if files::head(path).is_ok_and(|head| store::is_sqlite(&head)) {
        bail!(msg!("is-a-database", path = path.display()));
    }
    to_file().with_context(|| msg!("cannot-write", path = path.display()))
}

/// Refuses to replace a file, unless its start shows that this command wrote it before.
pub fn check_is_earlier_output(path: &Path, is_ours: impl FnOnce(&[u8]) -> bool) -> Result<()> {
    let head = files::head(path).with_context(|| msg!("cannot-read", path = path.display()))?;
    // `write_to` has better words for these.
    if head.is_empty() || is_own_name(path) || store::is_sqlite(&head) || is_ours(&head) {
        return Ok(());
    }
    bail!(msg!("not-earlier-output", path = path.display()))
}
