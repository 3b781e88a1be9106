use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use anyhow::{Result, bail};

use super::{
    Done,
    output::{tell, write_to},
};
use crate::{formats::table::write_template, message::msg, profile::Profile};

/// Write an empty workbook to fill in, with a column for each element
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai template -o catalogue.xlsx")]
pub struct Arguments {
    /// The element set
    #[arg(long, default_value = Profile::DEFAULT, value_parser = Profile::named)]
    profile: &'static Profile,
    /// [default: PROFILE-template.xlsx on a terminal, or else standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<Done> {
        let default = || {
            io::stdout()
                .is_terminal()
                .then(|| format!("{}-template.xlsx", self.profile.name).into())
        };
        let path = self.output.or_else(default);
        let ending = path.as_ref().and_then(|path| path.extension());
        if ending.is_some_and(|ending| !ending.eq_ignore_ascii_case("xlsx")) {
            bail!(msg!("template-ending"));
        }
        // It may be the catalogue that someone has filled in.
        if let Some(path) = path
            .as_ref()
            .filter(|path| path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0))
        {
            bail!(msg!("template-exists", path = path.display()));
        }
        write_to(path.as_deref(), |out| write_template(self.profile, out))?;
        path.iter().for_each(|path| tell(msg!("wrote", path = path.display())));
        Ok(Done::Wholly)
    }
}
