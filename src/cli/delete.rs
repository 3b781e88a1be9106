use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{counted, say, tell},
};
use crate::{client::harvest::source_key, record::printable};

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
            let counts = super::open(folder)?.delete_source(&[name, &source_key(name)])?;
            say(format!("Deleted {}.", counted(counts.deleted, "record")))?;
            return Ok(Done::Wholly);
        }
        let (counts, unknown) = super::open(folder)?.delete(&self.ids)?;
        unknown
            .iter()
            .for_each(|id| tell(&format!("There is no record with the id \"{}\".", printable(id))));
        say(format!("Deleted {}.", counted(counts.deleted, "record")))?;
        Ok(Done::from_counts((self.ids.len() - unknown.len()) as u64, unknown.len() as u64))
    }
}
