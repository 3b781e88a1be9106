use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use encoding_rs::Encoding;

use super::{
    Done,
    output::{Progress, say, tell, write_to},
};
use crate::{
    catalogue::{
        IfMissing, Repository,
        import::{Input, Options},
        read_toml,
        report::Report,
    },
    ingest::{ColumnMap, write_map},
    message::{Message, msg},
    profile::Profile,
    record::{Text, printable},
};

/// Add or update records from files
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  tcm-oai import catalogue.xlsx --dry-run\n  tcm-oai import catalogue.csv --map columns.toml --set rare --sync"
)]
pub struct Arguments {
    /// Spreadsheets, CSV, TSV, JSON, XML or MARC
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Save where each column went, as a map to edit and give to --map
    #[arg(long, value_name = "FILE")]
    write_map: Option<PathBuf>,
    /// Put the records in this set; can be repeated
    #[arg(long = "set", value_name = "SPEC")]
    sets: Vec<Text>,
    /// The name under which --sync finds these records again [default: the file's name]
    #[arg(long, value_name = "NAME")]
    source: Option<Text>,
    /// Also delete the records that this source no longer has
    #[arg(long)]
    sync: bool,
    /// Change only the columns that the file has, in the records that its ids name
    #[arg(long, conflicts_with = "sync")]
    update: bool,
    /// Put this before every id, to keep the file's ids apart from another's
    #[arg(long, value_name = "P")]
    id_prefix: Option<Text>,
    /// Let a row replace a different book with its id, and --sync delete more than a fifth of the source
    #[arg(long)]
    force: bool,
    /// Show what would be added, changed, refused and withdrawn, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Take nothing unless no row is refused and none has a finding
    #[arg(long)]
    strict: bool,
    /// Write the full report, with every finding, as JSON
    #[arg(long)]
    json: bool,
}

/// How to read a file.
#[derive(clap::Args)]
pub struct Reading {
    /// The element set of records that do not name their own
    #[arg(long, default_value = Profile::DEFAULT, value_parser = Profile::named)]
    profile: &'static Profile,
    /// A file that says what the columns mean
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// The encoding of a text file, such as gb18030, big5 or shift_jis [default: detected]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn encoding(name: &str) -> Result<&'static Encoding, Message> {
    let name = name.to_ascii_lowercase();
    let label = match name.as_str() {
        "cp936" => "gb18030",
        "cp950" => "big5",
        "cp932" => "shift_jis",
        "cp949" => "euc-kr",
        "utf16" => "utf-16",
        "latin-1" => "latin1",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| msg!("unknown-encoding-name"))
}

impl Reading {
    pub fn input(&self, files: Vec<PathBuf>, sets: Vec<Text>) -> Result<Input> {
        let map = self
            .map
            .as_ref()
            .map(|path| ColumnMap::compile(&read_toml(path)?, self.profile))
            .transpose()?;
        Ok(Input {
            map: map.unwrap_or_default(),
            sets,
            encoding: self.encoding,
            ..Input::new(files, self.profile)
        })
    }
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let if_missing = if self.dry_run { IfMissing::Pretend } else { IfMissing::Create };
        super::filling(folder, if_missing, |repository| self.import(repository))
    }

    fn import(self, repository: &Repository) -> Result<Done> {
        let input = Input {
            id_prefix: self.id_prefix,
            is_update: self.update,
            ..self.reading.input(self.files, self.sets)?
        };
        // It may be a map that someone has edited, or a catalogue named by mistake.
        if let Some(path) = self
            .write_map
            .as_ref()
            .filter(|path| path.exists() && self.reading.map.as_ref() != Some(path))
        {
            bail!(msg!("map-exists", path = path.display()));
        }
        let source = self.source.map(|name| printable(&name));
        let options = Options {
            source,
            sync: self.sync,
            force: self.force,
            dry_run: self.dry_run,
            strict: self.strict,
        };
        let progress = Progress::new();
        let mut report = Report::new(&input.files, self.json)?;
        let summary = repository.import(
            &input,
            &options,
            &mut |share| {
                progress.set(share);
                Ok(())
            },
            &mut |file, event| report.note(file, event),
        );
        drop(progress);
        report.take_lines().into_iter().for_each(tell);
        let map_outcome =
            self.write_map.filter(|_| report.columns().next().is_some()).map(|path| {
                write_to(Some(&path), |out| {
                    Ok(out.write_all(write_map(report.columns(), &input.map)?.as_bytes())?)
                })
                .inspect(|()| tell(msg!("map-written", path = path.display())))
                .inspect_err(|error| tell(msg!("error", error)))
            });
        let summary = summary.map_err(|error| error.context(msg!("import-failed")))?;

        report.findings().into_iter().for_each(tell);
        summary.held_back.iter().for_each(|text| tell(msg!("sentence", text)));
        if self.json {
            write_to(None, |out| report.write_json(&summary, out))?;
        } else {
            report
                .changes()
                .filter(|_| !summary.is_rejected)
                .chain(summary.lines())
                .try_for_each(say)?;
        }
        Ok(summary.done(u64::from(map_outcome.is_some_and(|outcome| outcome.is_err()))))
    }
}
