use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, say_json},
};
use crate::catalogue::status::{FindingCount, Status};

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
    say(format!("Name:         {}", status.name))?;
    say(format!("Base URL:     {}", status.base_url))?;
    say(format!("Records:      {}{}", status.records, profiles.concat()))?;
    say(format!("Deleted:      {}", status.deleted))?;
    say(format!("Formats:      {}", status.formats.join(", ")))?;
    say(format!("Sets:         {}", status.sets))?;
    say(format!(
        "Last change:  {}",
        status.last_change.map_or("none".into(), |time| time.to_string())
    ))?;
    if !status.up_to_date {
        say("The settings or a crosswalk changed. The next import, delete or serve applies that.")?;
    }
    say(if status.findings.is_empty() {
        "Findings:     none"
    } else {
        "Findings, in how many records:"
    })?;
    for FindingCount { profile, kind, path, clause, records } in &status.findings {
        let clause = clause
            .as_ref()
            .map(|clause| format!(" ({profile} clause {clause})"))
            .unwrap_or_default();
        say(format!("{records:>8}  {path}{clause}: {}", kind.labels()[0]))?;
    }
    Ok(())
}
