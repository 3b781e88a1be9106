use std::path::Path;

use anyhow::Result;

use super::{Done, output::say};
use crate::message::msg;

#[derive(clap::Args)]
pub struct Arguments {
    /// Record ids or OAI identifiers
    #[arg(value_name = "ID", required = true)]
    ids: Vec<String>,
}

impl Arguments {
    pub fn run(self, folder: &Path, hidden: bool) -> Result<Done> {
        let (count, done) = super::open(folder)?.set_hidden(&self.ids, hidden)?;
        let records = msg!("count-record", count);
        say(if hidden { msg!("hid", records) } else { msg!("unhid", records) }).map(|()| done)
    }
}
