//! A repository's folder: its settings, its crosswalks, and the writes to its database.

mod changes;
pub mod import;
mod publication;
mod reader;
pub mod search;
mod sets;
pub mod settings;
pub mod status;
mod upkeep;

use std::{
    fs,
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, bail};

use crate::{
    crosswalk::{Crosswalks, TomlFile},
    record::Datestamp,
    store::{Clock, Store},
};
use settings::{Essentials, Settings};

pub use publication::{Publication, Publisher};
pub use reader::Reader;
pub use sets::segment as set_segment;

pub const SETTINGS_FILE: &str = "tcm-oai.toml";
pub const DATABASE_FILE: &str = "tcm-oai.sqlite";

pub struct Repository {
    pub folder: PathBuf,
    pub settings: Settings,
    pub crosswalks: Crosswalks,
    pub clock: Clock,
    pub store: Store,
    /// Takes what the user should be told while a command runs.
    pub tell: Box<dyn Fn(&str)>,
}

pub fn system_clock() -> Clock {
    Arc::new(Datestamp::now)
}

impl Repository {
    /// Writes the settings file, if there is none and the settings are sound.
    pub fn create(folder: &Path, essentials: &Essentials) -> Result<()> {
        let path = folder.join(SETTINGS_FILE);
        let file = TomlFile { name: SETTINGS_FILE.into(), text: essentials.to_toml() };
        Publisher::new(&Settings::read(&file, std::iter::empty())?, &load_crosswalks(folder)?)?;
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        match fs::File::create_new(&path)
            .and_then(|mut out| out.write_all(file.text.as_bytes()).and_then(|()| out.sync_all()))
        {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                bail!("{} exists already; edit it to change a setting", path.display())
            }
            outcome => outcome.with_context(|| format!("cannot write {}", path.display())),
        }
    }

    pub fn open(folder: &Path, clock: Clock, tell: Box<dyn Fn(&str)>) -> Result<Self> {
        let path = folder.join(SETTINGS_FILE);
        if !path.exists() {
            bail!(
                "there is no {}; run `tcm-oai init` first, or name the repository's folder with -C",
                path.display()
            );
        }
        let settings = Settings::read(&read_toml(&path)?, std::env::vars_os())?;
        let crosswalks = load_crosswalks(folder)?;
        Publisher::new(&settings, &crosswalks)?;
        let store = Store::open(&folder.join(DATABASE_FILE), clock.clone())?;
        store.settle()?;
        Ok(Self { folder: folder.into(), settings, crosswalks, clock, store, tell })
    }

    pub fn publisher(&self) -> Result<Publisher<'_>> {
        Publisher::new(&self.settings, &self.crosswalks)
    }
}

pub fn read_toml(path: &Path) -> Result<TomlFile> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    TomlFile::new(path.strip_prefix(".").unwrap_or(path).display().to_string(), &bytes)
}

/// The built-in crosswalks, and those in the folder's `crosswalks/` if it has one.
pub fn load_crosswalks(folder: &Path) -> Result<Crosswalks> {
    let own = folder.join("crosswalks");
    let mut paths = match fs::read_dir(&own) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        entries => entries
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            .with_context(|| format!("cannot read {}", own.display()))?,
    };
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| {
        path.extension().is_some_and(|extension| extension == "toml" || extension == "xsd")
            && !is_hidden(path)
    });
    paths.sort();
    Crosswalks::load(paths.iter().map(|path| read_toml(path)).collect::<Result<_>>()?)
}

/// A temporary file from which a rename leads to `path`.
pub fn draft_beside(path: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Not `tempfile_in`, whose files only their owner can read.
    tempfile::Builder::new().prefix(".tcm-oai-").make_in(folder, |path| fs::File::create_new(path))
}
