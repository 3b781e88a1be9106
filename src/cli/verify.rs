use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, tell},
};
use crate::message::msg;

/// Check the database: its pages, every record, and all that is derived from them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai verify")]
pub struct Arguments;

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let (faults, checked) = super::open(folder)?.verify()?;
        if faults.is_empty() {
            say(msg!("verified", records = msg!("count-record", count = checked)))?;
            return Ok(Done::Wholly);
        }
        faults.into_iter().for_each(tell);
        say(msg!("remedy-damaged"))?;
        Ok(Done::InPart)
    }
}
