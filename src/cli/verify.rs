use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{counted, say, tell},
};

/// Check the database: its pages, every record, and all that is derived from them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai verify")]
pub struct Arguments;

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let (faults, checked) = super::open(folder)?.verify()?;
        if faults.is_empty() {
            say(format!(
                "The repository is sound: {} checked, deleted ones included.",
                counted(checked, "record")
            ))?;
            return Ok(Done::Wholly);
        }
        faults.iter().for_each(|fault| tell(fault));
        say("The database is damaged. Keep a copy of it, and restore the latest backup.")?;
        Ok(Done::InPart)
    }
}
