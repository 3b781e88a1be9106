use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use super::{
    Done,
    output::{check_is_earlier_output, tell, write_to},
};
use crate::{
    catalogue::{Repository, export::Layout},
    formats::{
        json::to_json,
        marc::{Marc, iso2709},
        table::{TableWriter, is_exported_workbook},
        xml,
    },
    message::msg,
    profile::Profile,
    record::{Record, xml::DECLARATION},
    store::Snapshot,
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

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// JSON Lines
    #[value(alias = "ndjson")]
    Jsonl,
    Json,
    /// Each record in its profile's XML
    #[value(alias = "tcm")]
    Xml,
    Xlsx,
    Csv,
    Tsv,
    /// MARC 21 in ISO 2709, without local fields and what is withheld
    #[value(alias = "mrc")]
    Marc,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let repository = super::open(folder)?;
        let view = repository.store.snapshot()?;
        let format = self.format.map_or_else(|| by_ending(self.output.as_deref()), Ok)?;
        if let Some(path) = self.output.as_ref().filter(|path| path.is_file() && !self.force) {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if view
                .runs()?
                .iter()
                .any(|run| format!(", {}, ", run.source).contains(&format!(", {name}, ")))
            {
                bail!(msg!("export-onto-source", name));
            }
            check_is_earlier_output(path, |head| is_export(path, head))?;
        }
        if format == Format::Xlsx && self.output.is_none() && io::stdout().is_terminal() {
            bail!(msg!("workbook-on-terminal"));
        }
        let mut left_out = 0;
        let written = write_to(self.output.as_deref(), |out| match format {
            Format::Jsonl => each_live(&view, |record, profile| {
                Ok(writeln!(out, "{}", to_json(&record, profile))?)
            }),
            Format::Json => write_json(&view, out),
            Format::Xml => write_xml(&view, out),
            Format::Marc => write_marc(&repository, &view, out, &mut left_out),
            Format::Xlsx => TableWriter::guarded(|| {
                write_table(&view, |columns| TableWriter::workbook(out, columns))
            }),
            Format::Csv => write_table(&view, |_| TableWriter::delimited(out, b',')),
            Format::Tsv => write_table(&view, |_| TableWriter::delimited(out, b'\t')),
        })?;
        if let Some(path) = &self.output {
            tell(msg!(
                "exported",
                records = msg!("count-record", count = written),
                path = path.display()
            ));
        }
        Ok(Done::from_counts(written, left_out))
    }
}

fn is_export(path: &Path, head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let dense: String = text.split_whitespace().collect();
    let object = dense.strip_prefix('[').unwrap_or(&dense).strip_prefix("{\"id\":\"");
    let header = text.strip_prefix("\u{FEFF}id").and_then(|rest| rest.strip_prefix([',', '\t']));
    // An export has the same day of entry in every 008.
    let is_marc = iso2709::looks_like(head) && text.contains("\u{1E}700101");
    dense == "[]"
        || object.is_some_and(|rest| rest.contains("\",\"profile\":\""))
        || header.is_some_and(|rest| rest.starts_with("profile") || rest == "title\r\n")
        || text.starts_with(&format!("{DECLARATION}<collection xmlns=\"{}\">", xml::EXPORT))
        || is_marc
        || is_exported_workbook(path)
}

fn by_ending(path: Option<&Path>) -> Result<Format> {
    let ending =
        path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase();
    if ["xls", "xlsm", "xlsb", "ods"].contains(&ending.as_str()) {
        bail!(msg!("workbook-ending"));
    }
    Ok(Format::from_str(&ending, true).unwrap_or(Format::Jsonl))
}

/// Returns how many there were.
pub fn each_live(
    view: &Snapshot<'_>,
    mut visit: impl FnMut(Record, &'static Profile) -> Result<()>,
) -> Result<u64> {
    let mut count = 0;
    view.each_record(|stored| {
        if stored.is_deleted {
            return Ok(());
        }
        count += 1;
        let record = stored.body.decode()?;
        let profile = record.profile()?;
        visit(record, profile)
    })?;
    Ok(count)
}

fn write_json(view: &Snapshot<'_>, out: &mut dyn Write) -> Result<u64> {
    let mut separator = "";
    write!(out, "[")?;
    let count = each_live(view, |record, profile| {
        Ok(write!(
            out,
            "{}\n{:#}",
            std::mem::replace(&mut separator, ","),
            to_json(&record, profile)
        )?)
    })?;
    writeln!(out, "\n]")?;
    Ok(count)
}

fn write_xml(view: &Snapshot<'_>, out: &mut dyn Write) -> Result<u64> {
    writeln!(out, "{DECLARATION}<collection xmlns=\"{}\">", xml::EXPORT)?;
    let count = each_live(view, |record, profile| {
        let mut item = String::new();
        xml::write_item(&mut item, &record, profile);
        Ok(writeln!(out, "{item}")?)
    })?;
    writeln!(out, "</collection>")?;
    Ok(count)
}

fn write_marc(
    repository: &Repository,
    view: &Snapshot<'_>,
    out: &mut dyn Write,
    left_out: &mut u64,
) -> Result<u64> {
    let publisher = repository.publisher();
    let downs = publisher.crosswalks.to_prefix("marc21")?;
    let count = each_live(view, |record, profile| {
        let down = downs
            .iter()
            .find(|down| down.profile.name == profile.name)
            .with_context(|| msg!("no-marc-crosswalk"))?;
        let marc = Marc::from_xml(&xml::Node::parse(&publisher.render(down, &record))?)
            .with_context(|| msg!("marc-without-fields"))?;
        match iso2709::write(&marc) {
            Ok(bytes) => out.write_all(&bytes)?,
            Err(problem) => {
                *left_out += 1;
                tell(msg!("marc-left-out", id = record.id, problem));
            }
        }
        Ok(())
    })?;
    Ok(count - *left_out)
}

/// Reads the records twice: the first time to learn which columns they need.
fn write_table<'a>(
    view: &Snapshot<'_>,
    open: impl FnOnce(usize) -> Result<TableWriter<'a>>,
) -> Result<u64> {
    let mut layout = Layout::default();
    each_live(view, |record, profile| {
        layout.include(&record, profile);
        Ok(())
    })?;
    let columns = layout.finish();
    let mut table = open(columns.names().len())?;
    table.row(&columns.names())?;
    let count = each_live(view, |record, profile| {
        let row = columns.row(&record, profile);
        table
            .row(&row.iter().map(|cell| cell.as_str()).collect::<Vec<_>>())
            .with_context(|| msg!("the-record", id = record.id))
    })?;
    table.finish().map(|()| count)
}
