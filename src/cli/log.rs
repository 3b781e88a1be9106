use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, say_json},
};
use crate::store::{Counts, Run};

/// List the writes, the latest first
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai log")]
pub struct Arguments {
    /// Write them as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let runs = super::open(folder)?.store.snapshot()?.runs()?;
        match &runs[..] {
            _ if self.json => say_json(&runs)?,
            [] => say("Nothing has been written yet.")?,
            _ => runs.iter().try_for_each(|run| {
                say(format!("{:>4}  {}  {}", run.number, run.datestamp, describe(run)))
            })?,
        }
        Ok(Done::Wholly)
    }
}

pub fn describe(run: &Run) -> String {
    format!(
        "{} {}: {}{}",
        run.action,
        run.source,
        describe_counts(run.counts),
        if run.undone { " (undone)" } else { "" }
    )
}

pub fn describe_counts(Counts { added, updated, deleted }: Counts) -> String {
    format!("{added} added, {updated} updated, {deleted} deleted")
}
