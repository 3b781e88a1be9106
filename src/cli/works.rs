use std::path::Path;

use anyhow::{Result, ensure};
use serde::Serialize;

use super::{
    Done,
    output::{say, words, write_to},
};
use crate::{
    catalogue::Repository,
    identity::work::Class,
    message::msg,
    record::{RecordId, WorkId, printable},
};

/// List the works that the records are copies of, or overrule the grouping
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  tcm-oai works\n  tcm-oai works join 0001 0002\n  tcm-oai works split 0002"
)]
pub struct Arguments {
    /// Write them as JSON, one a line
    #[arg(long)]
    json: bool,
    #[command(subcommand)]
    ruling: Option<Ruling>,
}

#[derive(clap::Subcommand)]
enum Ruling {
    /// Make one work of several, with all their copies
    Join {
        /// Ids of records or of works
        #[arg(value_name = "ID", num_args = 2.., required = true)]
        ids: Vec<String>,
    },
    /// Take a record out of its work
    Split {
        /// A record's id or OAI identifier
        id: String,
    },
}

#[derive(Serialize)]
struct Line {
    id: WorkId,
    title: String,
    class: Option<Class>,
    records: Vec<RecordId>,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let repository = super::open(folder)?;
        match self.ruling {
            Some(Ruling::Join { ids }) => {
                say(msg!("works-joined", work = repository.join_works(&ids)?))?
            }
            Some(Ruling::Split { id }) => {
                say(msg!("work-split", work = repository.split_work(&id)?))?
            }
            None => list(&repository, self.json)?,
        }
        Ok(Done::Wholly)
    }
}

fn list(repository: &Repository, as_json: bool) -> Result<()> {
    repository.bring_up_to_date()?;
    let (view, publisher) = (repository.store.snapshot()?, repository.publisher());
    let works = &publisher.publication.works;
    ensure!(works.are_grouped, msg!("works-are-off"));
    write_to(None, |out| {
        for id in view.works()? {
            let Some(work) = works.summary(&view.headings_of(id)?) else { continue };
            let line =
                Line { id, title: work.title, class: work.class, records: view.ids_of_copies(id)? };
            let text = if as_json { serde_json::to_string(&line)? } else { line.in_words() };
            writeln!(out, "{text}")?;
        }
        Ok(())
    })
}

impl Line {
    fn in_words(&self) -> String {
        let class = self.class.map(|class| format!("  [{class}]")).unwrap_or_default();
        let ids: Vec<_> = self.records.iter().map(RecordId::as_str).collect();
        let copies = words(&msg!("work-copies", count = ids.len()));
        format!("{}  {}{class}  {copies}: {}", self.id, printable(&self.title), ids.join(" "))
    }
}
