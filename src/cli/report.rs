//! What reading files has to tell a cataloguer: columns, refusals and findings.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufWriter, Seek, Write},
    path::PathBuf,
};

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::output::{counted, tell, write_to};
use crate::{
    catalogue::import::{Event, Taken, file_label},
    formats::Place,
    ingest::ColumnReport,
    record::{FindingKind, Name, printable},
};

const REFUSALS_SHOWN: u64 = 100;
const PLACES_SHOWN: usize = 3;

pub struct Report {
    files: Vec<FileReport>,
    refused: u64,
    groups: BTreeMap<(FindingKind, Name), Group>,
    /// For `--json`: every refusal and every finding.
    lists: Option<[Spool; 2]>,
}

#[derive(Serialize)]
struct FileReport {
    file: String,
    columns: Vec<ColumnReport>,
    notices: Vec<String>,
}

/// Findings of one kind about one element.
struct Group {
    count: u64,
    first_message: String,
    places: Vec<(usize, Place)>,
}

impl Report {
    pub fn new(files: &[PathBuf], keeps_all: bool) -> Result<Self> {
        let files = files.iter().map(|path| FileReport {
            file: file_label(path),
            columns: Vec::new(),
            notices: Vec::new(),
        });
        let lists = if keeps_all { Some([Spool::new()?, Spool::new()?]) } else { None };
        Ok(Self { files: files.collect(), refused: 0, groups: BTreeMap::new(), lists })
    }

    pub fn note(&mut self, index: usize, event: Event<Taken>, tell: &dyn Fn(&str)) -> Result<()> {
        let report = &mut self.files[index];
        let file = &report.file;
        match event {
            Event::Repeated => {}
            Event::Notice(text) => {
                tell(&format!("{file}: {text}"));
                report.notices.push(text);
            }
            Event::Columns(columns) => {
                describe_columns(file, &columns).iter().for_each(|line| tell(line));
                report.columns = columns;
            }
            Event::Refused(place, reason) => {
                self.refused += 1;
                if self.refused <= REFUSALS_SHOWN {
                    tell(&format!("{file}, {place}: refused: {reason}"));
                }
                if let Some([refusals, _]) = &mut self.lists {
                    refusals.push(&json!({ "file": file, "place": place.to_string(), "row": place.number, "reason": reason }))?;
                }
            }
            Event::Record(place, Taken { id, findings }) => {
                for finding in findings {
                    if let Some([_, all]) = &mut self.lists {
                        all.push(&json!({
                            "file": file, "place": place.to_string(), "row": place.number, "id": id,
                            "kind": finding.kind, "path": finding.path, "message": finding.message,
                        }))?;
                    }
                    let new_group =
                        || Group { count: 0, first_message: finding.message, places: Vec::new() };
                    let group =
                        self.groups.entry((finding.kind, finding.path)).or_insert_with(new_group);
                    group.count += 1;
                    if group.places.len() < PLACES_SHOWN
                        && group
                            .places
                            .last()
                            .is_none_or(|last| (last.0, &last.1) != (index, &place))
                    {
                        group.places.push((index, place.clone()));
                    }
                }
            }
        }
        Ok(())
    }

    pub fn columns(&self) -> impl Iterator<Item = &ColumnReport> {
        self.files.iter().flat_map(|file| &file.columns)
    }

    pub fn tell_findings(&self) {
        if self.refused > REFUSALS_SHOWN {
            tell(&format!(
                "{} refused besides those shown.",
                counted(self.refused - REFUSALS_SHOWN, "more row")
            ));
        }
        if !self.groups.is_empty() {
            tell(
                "Findings, with the first of each kind (they keep no record out; import --json lists all):",
            );
        }
        for Group { count, first_message, places } in self.groups.values() {
            let name = |(file, place): &(usize, Place)| match self.files.len() {
                1 => place.to_string(),
                _ => format!("{}, {place}", self.files[*file].file),
            };
            let more = if *count > places.len() as u64 { "; ..." } else { "" };
            tell(&format!(
                "{count:>7} × {first_message}\n          {}{more}",
                places.iter().map(name).collect::<Vec<_>>().join("; ")
            ));
        }
    }

    /// The keys of `summary`, then the files, the refusals and the findings.
    pub fn write_json(self, summary: &impl Serialize) -> Result<()> {
        let mut head = serde_json::to_value(summary)?;
        head["files"] = serde_json::to_value(&self.files)?;
        write_to(None, |out| {
            write!(out, "{}", head.to_string().strip_suffix('}').unwrap_or_default())?;
            for (key, list) in
                ["refusals", "findings"].into_iter().zip(self.lists.into_iter().flatten())
            {
                write!(out, ",\n\"{key}\":[")?;
                list.copy_to(out)?;
                write!(out, "]")?;
            }
            Ok(writeln!(out, "}}")?)
        })
    }
}

fn describe_columns(file: &str, columns: &[ColumnReport]) -> Vec<String> {
    const NAMES_SHOWN: usize = 60;
    // A column under one of the program's own names holds no surprise.
    let is_plain = |report: &&ColumnReport| {
        report.column.as_str() == report.to || report.column.as_str() == "sets"
    };
    let name = |report: &ColumnReport| printable(&report.column);
    let list = |what: &str, reports: Vec<&ColumnReport>| {
        let names: Vec<_> = reports.iter().take(NAMES_SHOWN).map(|report| name(report)).collect();
        let more = if reports.len() > NAMES_SHOWN { ", ..." } else { "" };
        (!names.is_empty()).then(|| format!("  {what}: {}{more}", names.join(", ")))
    };
    let going_to = |target: &str| {
        columns
            .iter()
            .filter(|report| report.to == target && (report.has_values || target != "local"))
            .collect()
    };
    let mapped = columns
        .iter()
        .filter(|report| !is_plain(report) && report.to != "local" && report.to != "ignore");
    let lines = mapped.map(|report| format!("  {} -> {}", name(report), report.to)).chain(
        [
            list("under their own names", columns.iter().filter(is_plain).collect()),
            list("kept as local fields, which are not published", going_to("local")),
            list("ignored", going_to("ignore")),
        ]
        .into_iter()
        .flatten(),
    );
    (!columns.is_empty()).then(|| format!("Columns of {file}:")).into_iter().chain(lines).collect()
}

/// The items of a JSON list, kept on disk: a large catalogue has millions of findings.
struct Spool {
    file: BufWriter<File>,
    is_empty: bool,
}

impl Spool {
    fn new() -> io::Result<Self> {
        Ok(Self { file: BufWriter::new(tempfile::tempfile()?), is_empty: true })
    }

    fn push(&mut self, item: &serde_json::Value) -> io::Result<()> {
        let separator = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.file, "{separator}\n{item}")
    }

    fn copy_to(self, out: &mut dyn Write) -> io::Result<()> {
        let mut file = self.file.into_inner()?;
        file.rewind()?;
        io::copy(&mut file, out).map(drop)
    }
}
