use std::path::Path;

use anyhow::Result;

use super::{Done, output::say};
use crate::message::msg;

/// Bring back to now the datestamps that a wrong clock put in the future
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai redate")]
pub struct Arguments;

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        match super::open(folder)?.store.redate()? {
            0 => say(msg!("nothing-to-redate"))?,
            writes => say(msg!("redated", writes = msg!("count-write", count = writes)))?,
        }
        Ok(Done::Wholly)
    }
}
