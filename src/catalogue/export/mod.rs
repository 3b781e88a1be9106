//! Writing all the records out, as they are published and with what is kept back.

mod spread;

use std::{cell::RefCell, io::Write, path::Path};

use anyhow::{Context, Result, bail};
use clap::ValueEnum;

use super::{Done, Progress, Repository};
use crate::{
    enrich::derive,
    formats::{
        json::to_json,
        marc::{Marc, iso2709},
        table::{TableWriter, is_exported_workbook},
        xml,
    },
    message::{Message, msg},
    profile::Profile,
    publish::Publisher,
    record::{Datestamp, Record, xml::DECLARATION},
    store::Snapshot,
};
use spread::{Columns, Layout};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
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

impl Format {
    pub fn by_ending(path: Option<&Path>) -> Result<Self> {
        let ending =
            path.and_then(Path::extension).unwrap_or_default().to_string_lossy().to_lowercase();
        if ["xls", "xlsm", "xlsb", "ods"].contains(&ending.as_str()) {
            bail!(msg!("workbook-ending"));
        }
        Ok(Self::from_str(&ending, true).unwrap_or(Self::Jsonl))
    }
}

/// Whether a file that starts so was written by an export.
pub fn is_export(path: &Path, head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let dense: String = text.split_whitespace().collect();
    let object = dense.strip_prefix('[').unwrap_or(&dense).strip_prefix("{\"id\":\"");
    let header = text.strip_prefix("\u{FEFF}id").and_then(|rest| rest.strip_prefix([',', '\t']));
    // An export has the same encoding level in every leader, and the same blanks in every 008.
    let is_marc = iso2709::looks_like(head)
        && head.get(17..24) == Some(b"7c 4500")
        && text.contains("xx |||||||||||||||||");
    dense == "[]"
        || object.is_some_and(|rest| rest.contains("\",\"profile\":\""))
        || header.is_some_and(|rest| rest.starts_with("profile") || rest == "title\r\n")
        || text.starts_with(&format!("{DECLARATION}<collection xmlns=\"{}\">", xml::EXPORT))
        || is_marc
        || is_exported_workbook(path)
}

impl Repository {
    /// Whether records came from a file of this name, which may be the library's own catalogue.
    pub fn has_imported(&self, name: &str) -> Result<bool> {
        let runs = self.store.snapshot()?.runs()?;
        Ok(runs.iter().any(|run| format!(", {}, ", run.source).contains(&format!(", {name}, "))))
    }

    /// Returns how many records were written.
    pub fn export(
        &self,
        format: Format,
        out: &mut (dyn Write + Send),
        progress: Progress<'_>,
    ) -> Result<(u64, Done)> {
        let records = Records {
            view: self.store.snapshot()?,
            publisher: &self.publisher(),
            progress: RefCell::new(progress),
        };
        let written = match format {
            Format::Jsonl => {
                records.each(|record, profile| Ok(writeln!(out, "{}", to_json(&record, profile))?))
            }
            Format::Json => records.write_json(out),
            Format::Xml => records.write_xml(out),
            Format::Marc => return records.write_marc(out, &self.tell),
            Format::Xlsx => TableWriter::guarded(|| {
                records.write_table(Columns::bilingual_names, |columns| {
                    TableWriter::workbook(out, columns)
                })
            }),
            Format::Csv => {
                records.write_table(Columns::names, |_| TableWriter::delimited(out, b','))
            }
            Format::Tsv => {
                records.write_table(Columns::names, |_| TableWriter::delimited(out, b'\t'))
            }
        };
        Ok((written?, Done::Wholly))
    }
}

/// Those that are not deleted.
struct Records<'a, 'p> {
    view: Snapshot<'a>,
    publisher: &'a Publisher,
    progress: RefCell<Progress<'p>>,
}

impl Records<'_, '_> {
    /// Returns how many there were.
    fn each(&self, mut visit: impl FnMut(Record, &'static Profile) -> Result<()>) -> Result<u64> {
        self.each_with_entry(|record, profile, _| visit(record, profile))
    }

    fn each_with_entry(
        &self,
        mut visit: impl FnMut(Record, &'static Profile, Datestamp) -> Result<()>,
    ) -> Result<u64> {
        let (mut count, all) = (0, self.view.record_count()?);
        self.view.each_record(|stored| {
            self.progress.borrow_mut()(stored.key as f64 / all as f64)?;
            if stored.state.is_deleted {
                return Ok(());
            }
            count += 1;
            let (mut record, _) = derive(&stored.layers()?)?;
            let profile = record.profile()?;
            self.publisher.publication.withheld.drop_idle_suspicions(profile, &mut record.fields);
            visit(record, profile, stored.state.entered)
        })?;
        Ok(count)
    }

    fn write_json(&self, out: &mut dyn Write) -> Result<u64> {
        let mut separator = "";
        write!(out, "[")?;
        let count = self.each(|record, profile| {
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

    fn write_xml(&self, out: &mut dyn Write) -> Result<u64> {
        writeln!(out, "{DECLARATION}<collection xmlns=\"{}\">", xml::EXPORT)?;
        let count = self.each(|record, profile| {
            let mut item = String::new();
            xml::write_item(&mut item, &record, profile);
            Ok(writeln!(out, "{item}")?)
        })?;
        writeln!(out, "</collection>")?;
        Ok(count)
    }

    /// MARC is for other catalogues, so it has only what is public.
    fn write_marc(&self, out: &mut dyn Write, tell: &dyn Fn(Message)) -> Result<(u64, Done)> {
        let (downs, mut written, mut left_out) =
            (self.publisher.crosswalks.to_prefix("marc21")?, 0, 0);
        self.each_with_entry(|record, profile, entered| {
            if record.hidden.is_some() {
                return Ok(());
            }
            let down = downs
                .iter()
                .find(|down| down.profile.name == profile.name)
                .with_context(|| msg!("no-marc-crosswalk"))?;
            let fields = self.publisher.publication.public_fields(profile, &record.fields);
            let marc = Marc::from_xml(&xml::Node::parse(
                &self.publisher.render(down, &record.id, &fields, entered),
            )?)
            .with_context(|| msg!("marc-without-fields"))?;
            match iso2709::write(&marc) {
                Ok(bytes) => {
                    written += 1;
                    out.write_all(&bytes)?;
                }
                Err(problem) => {
                    left_out += 1;
                    tell(msg!("marc-left-out", id = record.id, problem));
                }
            }
            Ok(())
        })?;
        Ok((written, Done::from_counts(written, left_out)))
    }

    /// Reads the records twice: the first time to learn which columns they need.
    fn write_table<'a>(
        &self,
        headers: fn(&Columns) -> Vec<String>,
        open: impl FnOnce(usize) -> Result<TableWriter<'a>>,
    ) -> Result<u64> {
        let mut layout = Layout::default();
        self.each(|record, profile| {
            layout.include(&record, profile);
            Ok(())
        })?;
        let columns = layout.finish();
        let headers = headers(&columns);
        let mut table = open(headers.len())?;
        table.row(&headers.iter().map(String::as_str).collect::<Vec<_>>())?;
        let count = self.each(|record, profile| {
            let row = columns.row(&record, profile);
            table
                .row(&row.iter().map(|cell| cell.as_str()).collect::<Vec<_>>())
                .with_context(|| msg!("the-record", id = record.id))
        })?;
        table.finish().map(|()| count)
    }
}
