use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    Done,
    import::describe_counts,
    output::{say, tell},
    report::Report,
};
use crate::{
    client::{
        Endpoint,
        harvest::{Harvester, Options},
    },
    record::{SetSpec, Text},
    repository::{IfMissing, Repository, import::Summary},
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
    set: Option<SetSpec>,
    /// A name for the source, which stays when its address changes [default: the address]
    #[arg(long, value_name = "NAME")]
    source: Option<Text>,
    /// Fetch everything again
    #[arg(long)]
    full: bool,
    /// How often to try a failed request again
    #[arg(long, value_name = "N", default_value_t = 4)]
    retries: u32,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        super::filling(folder, IfMissing::Create, |repository| self.harvest(repository))
    }

    fn harvest(self, repository: &Repository) -> Result<Done> {
        let options = Options {
            prefix: self.prefix,
            set: self.set,
            source: self.source,
            full: self.full,
            retries: self.retries,
        };
        let mut report = Report::new(&[PathBuf::from(self.url.url.as_str())], false)?;
        let observe = &mut |file, event| report.note(file, event, &tell);
        let mut harvester = Harvester {
            repository,
            endpoint: &self.url,
            options: &options,
            observe,
            summary: Summary::default(),
        };
        let (outcome, summary) = (harvester.run(), harvester.summary);
        let done = summary.taken() + summary.deleted;
        if done == 0 && outcome.is_err() {
            return outcome.map(|()| Done::Nothing);
        }
        report.tell_findings();
        say(format!("Harvested {}", describe_counts(&summary)))?;
        if let Err(error) = &outcome {
            super::fail(error);
            tell("What came before this is stored. Run the command again to go on.");
        }
        Ok(Done::from_counts(done, summary.refused + u64::from(outcome.is_err())))
    }
}
