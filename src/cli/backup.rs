use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{Done, output::say};
use crate::{
    catalogue::{DATABASE_FILE, SETTINGS_FILE},
    message::msg,
};

/// Copy the database to a file, also while it is being served and written to
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai backup /backups/catalogue.sqlite")]
pub struct Arguments {
    /// An earlier backup of this name is replaced
    file: PathBuf,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        super::open(folder)?.backup(&self.file)?;
        say(msg!(
            "backup-written",
            file = self.file.display(),
            database = DATABASE_FILE,
            settings = SETTINGS_FILE
        ))?;
        Ok(Done::Wholly)
    }
}
