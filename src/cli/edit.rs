use std::path::Path;

use anyhow::Result;

use super::{
    Done,
    output::{say, tell},
};
use crate::{
    catalogue::{Edit, Edited, import::describe_difference},
    message::{Message, msg},
};

/// Correct a record; the correction outlives later imports
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  tcm-oai edit 0001 title=溫病條辨 description=\n  tcm-oai edit 0001 --revert"
)]
pub struct Arguments {
    /// A record id or an OAI identifier
    id: String,
    /// An element as a column would name it, and its value; an empty value removes it
    #[arg(value_name = "PATH=VALUE", required_unless_present = "revert", value_parser = assignment)]
    values: Vec<(String, String)>,
    /// Drop the record's corrections, so that it is as its source supplied it
    #[arg(long, conflicts_with = "values")]
    revert: bool,
}

fn assignment(text: &str) -> Result<(String, String), Message> {
    let (path, value) = text.split_once(['=', '＝']).ok_or_else(|| msg!("not-an-assignment"))?;
    Ok((path.into(), value.into()))
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let edit = if self.revert { Edit::Revert } else { Edit::Assign(self.values) };
        let Some(Edited { id, differences, findings }) =
            super::open(folder)?.edit(&self.id, &edit)?
        else {
            return Ok(Done::Nothing);
        };
        say(match edit {
            Edit::Revert => msg!("reverted", id),
            _ if differences.is_empty() => msg!("not-edited", id),
            _ => msg!("edited", id),
        })?;
        differences.iter().map(describe_difference).try_for_each(say)?;
        findings.into_iter().for_each(|finding| tell(finding.message));
        Ok(Done::Wholly)
    }
}
