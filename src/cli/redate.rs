use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{counted, say},
};

/// Bring back to now the datestamps that a wrong clock put in the future
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai redate")]
pub struct Arguments;

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        match super::open(folder)?.store.redate()? {
            0 => say("No datestamp lies in the future.")?,
            writes => say(format!(
                "Dated {} now. Ask those who harvested while the clock was wrong to harvest in full.",
                counted(writes, "write")
            ))?,
        }
        Ok(Done::Wholly)
    }
}
