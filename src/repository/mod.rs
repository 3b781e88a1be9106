//! A repository's folder: its settings, its crosswalks, and the writes to its database.

mod changes;
mod folder;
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
    io::ErrorKind,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};

use crate::{
    crosswalk::{Crosswalks, TomlFile},
    record::Datestamp,
    store::{Clock, Store},
};
use settings::Settings;

pub use folder::{IfMissing, is_own_name};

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
    /// Whether opening it made the database.
    is_new: bool,
}

pub fn system_clock() -> Clock {
    Arc::new(Datestamp::now)
}

impl Repository {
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
