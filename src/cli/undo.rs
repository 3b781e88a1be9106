use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    log::{describe, describe_counts},
    output::say,
};
use crate::message::msg;

/// Take back the last import, delete or harvest; again, the one before it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai undo")]
pub struct Arguments;

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let (run, counts) = super::open(folder)?.undo(None, &mut |_| Ok(()))?;
        say(msg!("undone", number = run.number, run = describe(&run)))?;
        say(msg!("undo-counts", counts = describe_counts(counts)))?;
        Ok(Done::Wholly)
    }
}
