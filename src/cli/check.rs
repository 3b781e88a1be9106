use anyhow::Result;

use super::{
    Done,
    output::{say, say_json},
};
use crate::{
    client::{
        Endpoint,
        check::{Check, Outcome, Report, check},
    },
    message::msg,
};

/// Test whether a provider, this one or any other, is ready to be registered
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai check https://library.example.org/oai")]
pub struct Arguments {
    /// Its base URL
    url: Endpoint,
    /// Write every check with its outcome as JSON
    #[arg(long)]
    json: bool,
}

impl Arguments {
    pub fn run(self) -> Result<Done> {
        let report = check(&self.url)?;
        if self.json {
            say_json(&report)?
        } else {
            describe(&report)?
        }
        Ok(if report.ready { Done::Wholly } else { Done::InPart })
    }
}

fn describe(report: &Report) -> Result<()> {
    for (heading, checks) in
        [(msg!("check-failed"), &report.checks), (msg!("check-advice"), &report.advice)]
    {
        for Check { id, rule, remedy, request, answer, .. } in
            checks.iter().filter(|check| check.outcome == Outcome::Failed)
        {
            say(msg!("check-failure", heading, id, request, answer, rule, remedy))?;
        }
    }
    let with = |outcome| {
        report
            .checks
            .iter()
            .filter(|check| check.outcome == outcome)
            .map(|check| check.id.as_str())
            .collect::<Vec<_>>()
    };
    let (passed, failed, untested) =
        (with(Outcome::Passed), with(Outcome::Failed), with(Outcome::Untested));
    if !untested.is_empty() && report.ready {
        say(msg!("check-untested", untested = untested))?;
    }
    say(msg!(
        "check-counts",
        passed = msg!("count-check", count = passed.len()),
        failed = failed.len(),
        untested = untested.len(),
        requests = msg!("count-request", count = report.requests)
    ))?;
    if let Some(reason) = &report.unfinished {
        return say(msg!("check-unfinished", reason));
    }
    let url = &report.url;
    say(if report.ready { msg!("check-ready", url) } else { msg!("check-not-ready", url) })
}
