use std::path::{Path, PathBuf};

use anyhow::Result;

use super::{
    Done,
    import::Reading,
    output::{check_is_earlier_output, tell, write_to},
};
use crate::{
    catalogue::{
        convert::{Conversion, convert, is_conversion},
        load_crosswalks,
        report::Report,
    },
    message::msg,
    record::Text,
    settings::BaseUrl,
};

/// Run a crosswalk on a file, with no repository
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai convert catalogue.mrc --to mods -o catalogue.xml")]
pub struct Arguments {
    /// Any file that import reads
    file: PathBuf,
    /// The format to write; `tcm-oai crosswalk list` shows them
    #[arg(long, value_name = "PREFIX")]
    to: String,
    /// The library's name, for a format that names the provider, as edm does
    #[arg(long)]
    name: Option<Text>,
    /// The address of /oai, for a format that links to each record's page, as jpcoar_2.0 does
    #[arg(long, value_name = "URL")]
    base_url: Option<BaseUrl>,
    #[command(flatten)]
    reading: Reading,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite the file even if convert did not write it
    #[arg(long, requires = "output")]
    force: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let crosswalks = load_crosswalks(folder)?;
        crosswalks.to_prefix(&self.to)?;
        let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        if real(&self.file).is_some_and(|file| Some(file) == self.output.as_deref().and_then(real))
        {
            anyhow::bail!(msg!("converts-onto-itself", file = self.file.display()));
        }
        if let Some(path) = self.output.as_ref().filter(|_| !self.force) {
            check_is_earlier_output(path, |head| is_conversion(head, &crosswalks))?;
        }
        let input = self.reading.input(vec![self.file], Vec::new())?;
        let mut report = Report::new(&input.files, false)?;
        let conversion = Conversion {
            prefix: &self.to,
            name: self.name.as_deref(),
            base_url: self.base_url.as_ref(),
            needs_one: self.output.is_some(),
        };
        let done = write_to(self.output.as_deref(), |out| {
            convert(&input, &crosswalks, &conversion, out, &mut |file, event| {
                report.note(file, event)?;
                report.take_lines().into_iter().for_each(tell);
                Ok(())
            })
        })?;
        report.findings().into_iter().for_each(tell);
        Ok(done)
    }
}
