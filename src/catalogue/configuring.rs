//! Changing the settings of a repository that is in use.

use std::{io::Write, path::Path};

use anyhow::{Context, Result, ensure};

use super::{
    Progress, Repository, SETTINGS_FILE,
    setup::{Setup, read_toml},
};
use crate::{files::Draft, mapping::TomlFile, message::msg, settings::Owned, store::Action};

fn save(path: &Path, text: &str) -> Result<()> {
    let write = || {
        let draft = Draft::of(path)?;
        draft.file().write_all(text.as_bytes())?;
        draft.replace()
    };
    write().with_context(|| msg!("cannot-write", path = path.display()))
}

impl Repository {
    /// The file and the records change together, or neither does. Refuses if the settings are no
    /// longer those whose digest the person has `seen`.
    pub fn configure(&self, seen: &str, wanted: &Owned, progress: Progress<'_>) -> Result<()> {
        let (mut writer, publisher) = self.begin()?;
        let current = Owned::of(&publisher.settings);
        ensure!(current.digest() == seen, msg!("settings-overtaken"));
        let path = self.folder.join(SETTINGS_FILE);
        let old = read_toml(&path)?;
        let new = TomlFile { text: wanted.written_over(&current, &old.text)?, ..old.clone() };
        let setup = Setup::with_settings(&self.folder, new.clone())?;
        let publisher = setup.inheriting(&writer.view).publisher()?;
        if writer.view.fingerprint()? != publisher.fingerprint {
            self.render_all(&publisher, &mut writer, progress)?;
        }
        save(&path, &new.text)?;
        match self.commit(writer, Action::Render, "settings") {
            Ok(_) => Ok(()),
            Err(error) => save(&path, &old.text).and(Err(error)),
        }
    }
}
