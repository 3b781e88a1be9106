use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, say_json, words},
};
use crate::{
    message::{Message, msg},
    store::{Counts, Run},
};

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
            [] => say(msg!("log-empty"))?,
            _ => runs.iter().try_for_each(|run| {
                say(Message::verbatim(format!(
                    "{:>4}  {}  {}",
                    run.number,
                    run.datestamp,
                    words(&describe(run))
                )))
            })?,
        }
        Ok(Done::Wholly)
    }
}

pub fn describe(run: &Run) -> Message {
    let action = run.action_label();
    let line = msg!("log-line", action, source = run.source, counts = describe_counts(run.counts));
    let line = match &run.actor {
        Some(actor) => msg!("log-actor", line, actor),
        None => line,
    };
    if run.undone { msg!("log-undone", line) } else { line }
}

pub fn describe_counts(Counts { added, updated, deleted }: Counts) -> Message {
    msg!("write-counts", added, updated, deleted)
}
