use std::{
    io::{self, IsTerminal},
    path::{Path, PathBuf},
};

use anyhow::{Result, bail};

use super::{
    Done,
    output::{check_is_earlier_output, tell, write_to},
};
use crate::{
    catalogue::export::{Format, is_export},
    message::msg,
};

/// Write all records out, with their local fields and what is withheld
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  tcm-oai export > records.jsonl\n  tcm-oai export -o records.xlsx"
)]
pub struct Arguments {
    /// [default: as the file's ending says, or else jsonl]
    #[arg(long)]
    format: Option<Format>,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite the file even if it is no earlier export, or records were imported from it
    #[arg(long, requires = "output")]
    force: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let repository = super::open(folder)?;
        let format = self.format.map_or_else(|| Format::by_ending(self.output.as_deref()), Ok)?;
        if let Some(path) = self.output.as_ref().filter(|path| path.is_file() && !self.force) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if repository.has_imported(&name)? {
                bail!(msg!("export-onto-source", name));
            }
            check_is_earlier_output(path, |head| is_export(path, head))?;
        }
        if format == Format::Xlsx && self.output.is_none() && io::stdout().is_terminal() {
            bail!(msg!("workbook-on-terminal"));
        }
        let (count, done) = write_to(self.output.as_deref(), |out| {
            repository.export(format, out, &mut |_| Ok(()))
        })?;
        if let Some(path) = &self.output {
            tell(msg!("exported", records = msg!("count-record", count), path = path.display()));
        }
        Ok(done)
    }
}
