//! Making and opening a repository's folder.

use std::{fs, io::Write, path::Path, sync::Arc};

use anyhow::{Context, Result, bail};

use super::{ACCOUNTS_FILE, DATABASE_FILE, Repository, SETTINGS_FILE, setup::Setup};
use crate::{
    files::{self, Draft},
    mapping::TomlFile,
    message::{Message, msg},
    publish::Publication,
    record::printable,
    settings::Essentials,
    store::{self, Clock, Store},
};

/// What to do in a folder that has settings and no database.
#[derive(Clone, Copy, PartialEq)]
pub enum IfMissing {
    Refuse,
    Create,
    /// For a dry run.
    Pretend,
}

/// Whether the name is that of the settings, the accounts, the database, or a file that SQLite keeps beside it.
pub fn is_own_name(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let suffix = name.strip_prefix(DATABASE_FILE);
    name == SETTINGS_FILE
        || name == ACCOUNTS_FILE
        || matches!(suffix, Some("" | "-wal" | "-shm" | "-journal"))
}

/// Who runs this process.
pub fn system_user() -> String {
    printable(&whoami::username().unwrap_or_else(|_| "?".into()))
}

impl Repository {
    /// Writes the settings file and makes the database: both, or neither.
    pub fn create(
        folder: &Path,
        essentials: &Essentials,
        clock: Clock,
        tell: Box<dyn Fn(Message)>,
    ) -> Result<Self> {
        let (path, database) = (folder.join(SETTINGS_FILE), folder.join(DATABASE_FILE));
        if files::has_content(&path) {
            bail!(msg!("settings-exist", path = path.display()));
        }
        let had_database = files::has_content(&database);
        let withheld =
            if had_database { withheld_in(&database, &clock, &tell)? } else { Vec::new() };
        let file = TomlFile { name: SETTINGS_FILE.into(), text: essentials.to_toml(&withheld) };
        Setup::with_settings(folder, file.clone())?.publisher()?;
        fs::create_dir_all(folder)
            .with_context(|| msg!("cannot-create", folder = folder.display()))?;
        let write = || {
            let draft = Draft::of(&path)?;
            draft.file().write_all(file.text.as_bytes())?;
            if path.is_file() { draft.replace() } else { draft.create() }
        };
        write().with_context(|| msg!("cannot-write", path = path.display()))?;
        if !withheld.is_empty() {
            tell(msg!("withholding-kept", paths = withheld));
        }
        let made = Self::open(folder, IfMissing::Create, clock, tell).and_then(|mut repository| {
            if let Err(error) = repository.bring_up_to_date() {
                repository.close_unused();
                return Err(error);
            }
            repository.is_new = false;
            Ok(repository)
        });
        if made.is_err() {
            _ = fs::remove_file(&path);
        }
        made
    }

    pub fn open(
        folder: &Path,
        if_missing: IfMissing,
        clock: Clock,
        tell: Box<dyn Fn(Message)>,
    ) -> Result<Self> {
        let (path, database) = (folder.join(SETTINGS_FILE), folder.join(DATABASE_FILE));
        if !path.exists() {
            bail!(msg!("no-settings", path = path.display()));
        }
        let setup = Setup::read(folder)?;
        let publisher = (setup.digest(), Arc::new(setup.publisher()?)).into();
        let is_missing = match database.metadata() {
            Ok(file) => file.len() == 0,
            Err(error) => error.kind() == std::io::ErrorKind::NotFound,
        };
        let is_new = is_missing && if_missing == IfMissing::Create;
        let store = match if_missing {
            _ if !is_missing => Store::open(&database, clock.clone(), &tell)?,
            IfMissing::Refuse => bail!(msg!(
                "database-missing",
                database = database.display(),
                hint = stray_database(folder)
            )),
            IfMissing::Pretend => Store::temporary(clock.clone())?,
            IfMissing::Create => create_database(&database, &clock)?,
        };
        store.settle()?;
        // A write that was killed has left its log.
        if files::has_content(&files::with_suffix(&database, "-wal")) {
            store.shrink_log(std::time::Duration::ZERO);
        }
        let actor = system_user();
        let repository =
            Self { folder: folder.into(), publisher, clock, store, tell, actor, is_new };
        let view = repository.store.snapshot()?;
        repository.latest_publisher(&view)?;
        // A damaged file is for the command to report.
        if let Ok(Some(latest)) = view.datestamp_ahead() {
            (repository.tell)(msg!("clock-behind-records", latest, now = view.now));
        }
        drop(view);
        Ok(repository)
    }

    /// Ends a command that may have made the database. One that nothing was written to is taken
    /// away again, or it would pass for the one that is missing.
    pub fn close(self) {
        let is_used =
            self.store.snapshot().and_then(|view| view.record_count()).is_ok_and(|count| count > 0);
        if self.is_new && is_used {
            (self.tell)(msg!(
                "database-made",
                path = self.folder.join(DATABASE_FILE).display(),
                hint = stray_database(&self.folder)
            ));
        } else {
            self.close_unused();
        }
    }

    fn close_unused(self) {
        let (database, is_new) = (self.folder.join(DATABASE_FILE), self.is_new);
        let is_alone = is_new && self.store.is_alone();
        drop(self);
        if is_alone {
            remove_database(&database);
        }
    }
}

fn create_database(path: &Path, clock: &Clock) -> Result<Store> {
    // SQLite would delete the log, and with it the last writes to the database that was moved.
    let log = files::with_suffix(path, "-wal");
    if files::has_content(&log) || path.is_symlink() {
        bail!(msg!("log-without-database", path = path.display(), log = log.display()));
    }
    Store::open(path, clock.clone(), &|_| {}).inspect_err(|error| {
        if !store::is_contended(error) {
            remove_database(path);
        }
    })
}

fn remove_database(path: &Path) {
    for suffix in ["", "-wal", "-shm", "-journal"] {
        _ = fs::remove_file(files::with_suffix(path, suffix));
    }
}

/// Words that point to a database in the folder that has another name, if there is one.
fn stray_database(folder: &Path) -> Option<Message> {
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_stray = |path: &std::path::PathBuf| {
        !is_own_name(path) && files::head(path).is_ok_and(|head| store::is_ours(&head))
    };
    let stray = paths.filter(is_stray).min();
    stray.map(|path| msg!("stray-database", path = path.display(), name = DATABASE_FILE))
}

/// New settings beside a restored database must not publish what the old ones kept back.
fn withheld_in(database: &Path, clock: &Clock, tell: &dyn Fn(Message)) -> Result<Vec<String>> {
    let store = Store::open(database, clock.clone(), tell)?;
    let publication = Publication::load(&store.snapshot()?)?;
    Ok(publication.map(|publication| publication.withheld.paths()).unwrap_or_default())
}
