use std::path::Path;

use anyhow::Result;

use super::{Done, output::say};
use crate::{client::harvest::source_key, message::msg};

/// Withdraw records; harvesters are told of it for good
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai delete 0001 oai:library.example.org:0002")]
pub struct Arguments {
    /// Record ids or OAI identifiers
    #[arg(value_name = "ID", required_unless_present = "source")]
    ids: Vec<String>,
    /// Withdraw all the records of this file or harvested source
    #[arg(long, value_name = "NAME", conflicts_with = "ids")]
    source: Option<String>,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        if let Some(name) = &self.source {
            let counts =
                super::open(folder)?.delete_source(&[name, &source_key(name)], &mut |_| Ok(()))?;
            say(msg!("deleted-count", records = msg!("count-record", count = counts.deleted)))?;
            return Ok(Done::Wholly);
        }
        let (count, done) = super::open(folder)?.delete(&self.ids)?;
        say(msg!("deleted-count", records = msg!("count-record", count))).map(|()| done)
    }
}
