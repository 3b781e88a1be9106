use anyhow::Result;

use super::{
    Done,
    output::{counted, say, say_json},
};
use crate::client::{
    Endpoint,
    check::{Check, Outcome, Report, check},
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
    for (heading, checks) in [("FAILED", &report.checks), ("Advice", &report.advice)] {
        for Check { id, rule, remedy, request, answer, .. } in
            checks.iter().filter(|check| check.outcome == Outcome::Failed)
        {
            let (request, answer) =
                (request.as_deref().unwrap_or_default(), answer.as_deref().unwrap_or_default());
            say(format!(
                "{heading}: {id}\n  Request: {request}\n  Answer:  {answer}\n  Rule:    {rule}\n  Remedy:  {remedy}\n"
            ))?;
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
        say(format!("Not tested, for want of anything to try it on: {}.", untested.join(", ")))?;
    }
    say(format!(
        "{} passed, {} failed, {} not tested, in {}.",
        counted(passed.len(), "check"),
        failed.len(),
        untested.len(),
        counted(report.requests, "request")
    ))?;
    if let Some(reason) = &report.unfinished {
        return say(format!("The check could not be finished: {reason}."));
    }
    say(format!(
        "{} is {}ready to be registered.",
        report.url,
        if report.ready { "" } else { "not " }
    ))
}
