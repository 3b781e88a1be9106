use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, say_json},
};
use crate::{
    catalogue::status::{FindingCount, Status},
    message::{Message, msg},
    publish::Lacking,
};

/// Show the counts of records and findings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai status --json")]
pub struct Arguments {
    /// Write them as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let status = super::open(folder)?.status()?;
        if self.json { say_json(&status) } else { describe(&status) }.map(|()| Done::Wholly)
    }
}

fn describe(status: &Status) -> Result<()> {
    let profiles: Vec<_> =
        status.profiles.iter().map(|(name, count)| format!(" ({count} {name})")).collect();
    say(msg!("status-name", name = status.name))?;
    say(msg!("status-base-url", base_url = status.base_url))?;
    say(msg!("status-records", records = status.records, profiles = profiles.concat()))?;
    say(msg!("status-deleted", deleted = status.deleted))?;
    if status.hidden > 0 {
        say(msg!("status-hidden", hidden = status.hidden))?;
    }
    say(msg!("status-formats", formats = status.formats))?;
    say(msg!("status-sets", sets = status.sets))?;
    say(msg!(
        "status-last-change",
        time = status.last_change.map_or(msg!("none"), Message::verbatim)
    ))?;
    if !status.up_to_date {
        say(msg!("status-outdated"))?;
    }
    for held in &status.held_back {
        say(msg!("status-held-back", format = held.format, count = held.records))?;
        for Lacking { need, records } in &held.lacking {
            say(msg!("status-lacking", records = format!("{records:>8}"), need = need.wording()))?;
        }
    }
    say(if status.findings.is_empty() {
        msg!("status-no-findings")
    } else {
        msg!("status-findings")
    })?;
    for FindingCount { profile, kind, path, clause, records } in &status.findings {
        let clause = clause.as_ref().map(|clause| msg!("status-clause", profile, clause));
        say(msg!(
            "status-finding",
            records = format!("{:>8}", records),
            path,
            clause,
            label = kind.label()
        ))?;
    }
    Ok(())
}
