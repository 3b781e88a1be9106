use std::path::Path;

use anyhow::{Result, anyhow};

use super::{
    Done,
    output::{say, say_json, words},
};
use crate::{
    catalogue::{load_crosswalks, status::Loss},
    mapping::{Crosswalks, Mapping},
    message::{Message, msg},
    profile::{Profile, unknown_name},
};

/// Show the mappings, and what each drops of this collection
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai crosswalk loss oai_dc")]
pub struct Arguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// List the built-in crosswalks and this repository's own
    #[command(after_help = "Example:\n  tcm-oai crosswalk list")]
    List,
    /// Print a crosswalk's file; an edited copy in crosswalks/ takes its place
    #[command(after_help = "Example:\n  tcm-oai crosswalk show tcm-to-oai_dc > my-dc.toml")]
    Show {
        /// As `list` names it, or a format alone for the crosswalk between it and tcm
        name: String,
    },
    /// Tell which elements of this collection a format keeps, merges or drops
    #[command(after_help = "Example:\n  tcm-oai crosswalk loss marc21")]
    Loss {
        prefix: String,
        /// Write it as JSON
        #[arg(long)]
        json: bool,
    },
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        match self.action {
            Action::List => list(&load_crosswalks(folder)?)?,
            Action::Show { name } => show(&load_crosswalks(folder)?, &name)?,
            Action::Loss { prefix, json } => {
                let repository = super::open(folder)?;
                let losses = repository.loss(&prefix)?;
                if json { say_json(&losses)? } else { describe_loss(&prefix, &losses)? }
            }
        }
        Ok(Done::Wholly)
    }
}

fn list(crosswalks: &Crosswalks) -> Result<()> {
    for crosswalk in &crosswalks.all {
        let does = match &crosswalk.mapping {
            Mapping::Down(down) => msg!("crosswalk-writes", prefix = down.prefix),
            Mapping::Up(_) | Mapping::Columns(_) => {
                msg!("crosswalk-reads", format = crosswalk.from)
            }
        };
        say(Message::verbatim(format!(
            "{:<22}{:<18}{}",
            crosswalk.name(),
            words(&does),
            if crosswalk.is_built_in {
                words(&msg!("crosswalk-built-in"))
            } else {
                crosswalk.file.name.clone()
            }
        )))?;
    }
    Ok(())
}

fn show(crosswalks: &Crosswalks, name: &str) -> Result<()> {
    let (name, default) = (name.trim_end_matches(".toml"), Profile::DEFAULT);
    let spellings = [
        name.into(),
        format!("{default}-to-{name}"),
        format!("{name}-to-{default}"),
        format!("{name}-to-{name}"),
    ];
    let found = spellings
        .iter()
        .find_map(|spelling| crosswalks.all.iter().find(|crosswalk| crosswalk.name() == *spelling));
    let names: Vec<_> = crosswalks.all.iter().map(|crosswalk| crosswalk.name()).collect();
    let found = found.ok_or_else(|| {
        anyhow!(unknown_name(msg!("kind-crosswalk"), name, names.iter().map(String::as_str)))
    })?;
    say(Message::verbatim(found.file.text.trim_end()))
}

fn describe_loss(prefix: &str, losses: &[Loss]) -> Result<()> {
    if losses.is_empty() {
        return say(msg!("loss-none", prefix));
    }
    for Loss { profile, records, elements } in losses {
        say(msg!(
            "loss-heading",
            records = msg!("count-record", count = *records),
            profile,
            prefix
        ))?;
        for element in elements {
            let places = if element.to.is_empty() {
                String::new()
            } else {
                format!(" -> {}", element.to.join(", "))
            };
            say(Message::verbatim(format!(
                "  {:<9}{:>8}  {}{places}",
                words(&Message::named(format!("fate-{}", element.fate.name()))),
                element.records,
                element.path
            )))?;
        }
    }
    say(msg!("loss-legend"))
}
