//! All that decides how records are published, as it stands on the disk and in the environment.

use std::{
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use xxhash_rust::xxh3::Xxh3;

use super::SETTINGS_FILE;
use crate::{
    mapping::{Crosswalks, TomlFile},
    message::msg,
    publish::{Publication, Publisher},
    settings::{ElementPath, Settings},
    store::Snapshot,
};

pub struct Setup {
    settings: TomlFile,
    crosswalks: Vec<TomlFile>,
    /// What the environment of an earlier command withheld.
    inherited: Vec<ElementPath>,
}

impl Setup {
    pub fn read(folder: &Path) -> Result<Self> {
        Self::with_settings(folder, read_toml(&folder.join(SETTINGS_FILE))?)
    }

    pub fn with_settings(folder: &Path, settings: TomlFile) -> Result<Self> {
        Ok(Self { settings, crosswalks: own_crosswalks(folder)?, inherited: Vec::new() })
    }

    /// A variable that is set for the server alone must not be undone by the next import.
    pub fn inheriting(self, view: &Snapshot<'_>) -> Self {
        // What an older version stored need not be readable: it is about to be replaced.
        let stored = Publication::load(view).ok().flatten();
        Self {
            inherited: stored.map(|stored| stored.withheld_by_variable).unwrap_or_default(),
            ..self
        }
    }

    pub fn digest(&self) -> u128 {
        let files = self.crosswalks.iter().chain([&self.settings]);
        let texts = files.flat_map(|file| [file.name.as_str(), &file.text]);
        let mut hasher = Xxh3::new();
        for text in texts.chain(self.inherited.iter().map(|path| &**path)) {
            hasher.update(text.as_bytes());
            hasher.update(&[0]);
        }
        hasher.digest128()
    }

    pub fn publisher(self) -> Result<Publisher> {
        let mut settings = Settings::read(&self.settings, std::env::vars_os())?;
        if settings.withheld_by_variable.is_none() {
            settings.withhold.0.extend(self.inherited.iter().cloned());
            settings.withheld_by_variable = Some(self.inherited);
        }
        Publisher::new(settings, Crosswalks::load(self.crosswalks)?)
    }
}

pub fn read_toml(path: &Path) -> Result<TomlFile> {
    let bytes = fs::read(path).with_context(|| msg!("cannot-read", path = path.display()))?;
    TomlFile::new(path.strip_prefix(".").unwrap_or(path).display().to_string(), &bytes)
}

/// The built-in crosswalks, and those in the folder's `crosswalks/` if it has one.
pub fn load_crosswalks(folder: &Path) -> Result<Crosswalks> {
    Crosswalks::load(own_crosswalks(folder)?)
}

fn own_crosswalks(folder: &Path) -> Result<Vec<TomlFile>> {
    crosswalk_paths(folder)?.iter().map(|path| read_toml(path)).collect()
}

pub fn crosswalk_paths(folder: &Path) -> Result<Vec<PathBuf>> {
    let own = folder.join("crosswalks");
    let mut paths = match fs::read_dir(&own) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        entries => entries
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect())
            .with_context(|| msg!("cannot-read", path = own.display()))?,
    };
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    paths.retain(|path| {
        path.extension().is_some_and(|extension| extension == "toml" || extension == "xsd")
            && !is_hidden(path)
    });
    paths.sort();
    Ok(paths)
}
