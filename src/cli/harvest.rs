use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::Result;

use super::{
    Done,
    output::{say, tell},
};
use crate::{
    catalogue::{IfMissing, Repository, report::Report},
    client::{
        Endpoint, Header,
        harvest::{Harvester, Options},
    },
    message::{Message, msg},
    record::Text,
};

/// Pull the records of another provider; later runs fetch only what changed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai harvest https://other.example.org/oai")]
pub struct Arguments {
    /// Its base URL
    url: Endpoint,
    /// The format to ask for [default: the richest that both sides know]
    #[arg(long)]
    prefix: Option<String>,
    /// Only this set of the provider
    #[arg(long, value_name = "SPEC")]
    set: Option<String>,
    /// A name for the source, which stays when its address changes [default: the address]
    #[arg(long, value_name = "NAME")]
    source: Option<Text>,
    /// Fetch everything again
    #[arg(long)]
    full: bool,
    /// Fetch everything again, and withdraw the records that the provider no longer lists
    #[arg(long)]
    sync: bool,
    /// Let --sync withdraw more than a fifth of the source
    #[arg(long, requires = "sync")]
    force: bool,
    /// Send this header with each request, such as "Authorization: Bearer KEY"; can be repeated
    #[arg(long = "header", value_name = "NAME: VALUE")]
    headers: Vec<Header>,
    /// Wait this long between requests
    #[arg(long, value_name = "SECONDS", default_value = "0", value_parser = seconds)]
    delay: Duration,
    /// How often to try a failed request again
    #[arg(long, value_name = "N", default_value_t = 4)]
    retries: u32,
}

fn seconds(text: &str) -> Result<Duration, Message> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| msg!("not-seconds"))
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        super::filling(folder, IfMissing::Create, |repository| self.harvest(repository))
    }

    fn harvest(self, repository: &Repository) -> Result<Done> {
        let mut endpoint = self.url;
        endpoint.headers = self.headers;
        let pasted_set = endpoint.pasted.iter().find(|(name, _)| name == "set");
        let options = Options {
            prefix: self.prefix,
            set: self.set.or_else(|| pasted_set.map(|(_, set)| set.clone())),
            source: self.source,
            full: self.full || self.sync,
            sync: self.sync,
            force: self.force,
            retries: self.retries,
            delay: self.delay,
        };
        let mut report = Report::new(&[PathBuf::from(endpoint.url.as_str())], false)?;
        let observe = &mut |file, event| {
            report.note(file, event)?;
            report.take_lines().into_iter().for_each(tell);
            Ok(())
        };
        let mut harvester = Harvester::new(repository, endpoint, &options, observe);
        let outcome = harvester.run();
        let Harvester { summary, is_incomplete, .. } = harvester;
        let done = summary.taken() + summary.deleted;
        if done == 0 && outcome.is_err() {
            return outcome.map(|()| Done::Nothing);
        }
        report.findings().into_iter().for_each(tell);
        say(msg!("harvested", summary = summary.counts()))?;
        if let Err(error) = &outcome {
            super::fail(error);
            tell(msg!("harvest-stopped"));
        }
        if is_incomplete {
            tell(msg!("harvest-incomplete"));
            return Ok(Done::InPart);
        }
        Ok(summary.done(u64::from(outcome.is_err())))
    }
}
