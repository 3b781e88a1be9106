//! What reading files has to tell a cataloguer: columns, refusals, findings and changes.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufWriter, Seek, Write},
    path::PathBuf,
};

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::import::{Effect, Event, Taken, file_label};
use crate::{
    formats::Place,
    ingest::ColumnReport,
    message::{Message, msg},
    record::{FindingKind, Name, printable},
};

const REFUSALS_SHOWN: u64 = 100;
const CHANGES_SHOWN: u64 = 100;
const PLACES_SHOWN: usize = 3;

pub struct Report {
    files: Vec<FileReport>,
    /// Said so far, and not yet taken.
    lines: Vec<Message>,
    refused: u64,
    groups: BTreeMap<(FindingKind, Name), Group>,
    /// How many there are of each kind, and the lines of the first.
    changes: BTreeMap<Effect, (u64, Vec<Message>)>,
    /// For `--json`: every refusal, every finding and every change.
    lists: Option<[Spool; 3]>,
}

#[derive(Serialize)]
struct FileReport {
    file: String,
    columns: Vec<ColumnReport>,
    /// In English.
    notices: Vec<String>,
}

/// Findings of one kind about one element.
struct Group {
    count: u64,
    first_message: Message,
    places: Vec<(usize, Place)>,
}

impl Report {
    pub fn new(files: &[PathBuf], keeps_all: bool) -> Result<Self> {
        let files = files.iter().map(|path| FileReport {
            file: file_label(path),
            columns: Vec::new(),
            notices: Vec::new(),
        });
        let lists =
            if keeps_all { Some([Spool::new()?, Spool::new()?, Spool::new()?]) } else { None };
        Ok(Self {
            files: files.collect(),
            lines: Vec::new(),
            refused: 0,
            groups: BTreeMap::new(),
            changes: BTreeMap::new(),
            lists,
        })
    }

    pub fn note(&mut self, index: usize, event: Event<Taken>) -> Result<()> {
        let report = &mut self.files[index];
        let file = &report.file;
        match event {
            Event::Repeated | Event::Cells(..) => {}
            Event::Again => {
                let files: Vec<_> =
                    self.files.iter().map(|report| PathBuf::from(&report.file)).collect();
                *self = Self::new(&files, self.lists.is_some())?;
            }
            Event::Change(change) => {
                let (count, lines) = self.changes.entry(change.effect).or_default();
                *count += 1;
                lines.extend(
                    (*count <= CHANGES_SHOWN).then(|| change.lines()).into_iter().flatten(),
                );
                if let Some([.., all]) = &mut self.lists {
                    all.push(&serde_json::to_value(change)?)?;
                }
            }
            Event::Notice(text) => {
                report.notices.push(text.english());
                self.lines.push(msg!("labelled", label = file, text));
            }
            Event::Columns(columns) => {
                self.lines.extend(describe_columns(file, &columns));
                report.columns = columns;
            }
            Event::Refused(place, reason) => {
                self.refused += 1;
                if self.refused <= REFUSALS_SHOWN {
                    self.lines.push(msg!("row-refused", file, place, reason));
                }
                if let Some([refusals, ..]) = &mut self.lists {
                    refusals.push(&json!({ "file": file, "place": place.message().english(), "row": place.number, "reason": reason.english() }))?;
                }
            }
            Event::Record(place, Taken { record, findings, .. }) => {
                for finding in findings {
                    if let Some([_, all, _]) = &mut self.lists {
                        all.push(&json!({
                            "file": file, "place": place.message().english(), "row": place.number, "id": record.id,
                            "kind": finding.kind, "path": finding.path, "message": finding.message.english(),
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

    /// Notices, columns and refusals, as far as they have not been taken before.
    pub fn take_lines(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.lines)
    }

    /// The findings by kind, for the end of the report.
    pub fn findings(&self) -> Vec<Message> {
        let mut lines = Vec::new();
        if self.refused > REFUSALS_SHOWN {
            lines.push(msg!(
                "more-refused",
                rows = msg!("count-more-row", count = self.refused - REFUSALS_SHOWN)
            ));
        }
        if !self.groups.is_empty() {
            lines.push(msg!("findings-heading"));
        }
        let mut groups = self.groups.iter().peekable();
        while let Some(((kind, _), Group { count, first_message, places })) = groups.next() {
            let name = |(file, place): &(usize, Place)| match self.files.len() {
                1 => place.message(),
                _ => msg!("place-in-file", file = self.files[*file].file, place),
            };
            let more = (*count > places.len() as u64).then(|| Message::verbatim("..."));
            let places =
                places.iter().map(name).chain(more).reduce(|one, other| msg!("joined", one, other));
            lines.push(msg!(
                "finding-group",
                count = format!("{count:>7}"),
                message = first_message
            ));
            lines.extend(places.map(|places| places.indented(10)));
            if groups.peek().is_none_or(|((next, _), _)| next != kind) {
                lines.push(kind.remedy().indented(10));
            }
        }
        lines
    }

    /// What a dry run would do, by kind.
    pub fn changes(&self) -> impl Iterator<Item = Message> {
        self.changes.values().flat_map(|(count, lines)| {
            let more = count.checked_sub(CHANGES_SHOWN).filter(|&more| more > 0);
            lines.iter().cloned().chain(more.map(|count| msg!("changes-not-shown", count)))
        })
    }

    /// The keys of `summary`, then the files, the refusals, the findings and the changes.
    pub fn write_json(self, summary: &impl Serialize, out: &mut dyn Write) -> Result<()> {
        let mut head = serde_json::to_value(summary)?;
        head["files"] = serde_json::to_value(&self.files)?;
        write!(out, "{}", head.to_string().strip_suffix('}').unwrap_or_default())?;
        for (key, list) in
            ["refusals", "findings", "changes"].into_iter().zip(self.lists.into_iter().flatten())
        {
            write!(out, ",\n\"{key}\":[")?;
            list.copy_to(out)?;
            write!(out, "]")?;
        }
        Ok(writeln!(out, "}}")?)
    }
}

fn describe_columns(file: &str, columns: &[ColumnReport]) -> Vec<Message> {
    const NAMES_SHOWN: usize = 60;
    // A column under one of the program's own names holds no surprise.
    let is_plain = |report: &&ColumnReport| {
        let name = report.column.rsplit('\n').next().unwrap_or_default();
        name == report.to || name == "sets"
    };
    let name = |report: &ColumnReport| printable(&report.column);
    let list = |label: Message, reports: Vec<&ColumnReport>| {
        let mut names: Vec<_> =
            reports.iter().take(NAMES_SHOWN).map(|report| name(report)).collect();
        names.extend((reports.len() > NAMES_SHOWN).then(|| "...".into()));
        (!names.is_empty()).then(|| msg!("labelled", label, text = names).indented(2))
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
    let lines = mapped
        .map(|report| Message::verbatim(format!("  {} -> {}", name(report), report.to)))
        .chain(
            [
                list(msg!("columns-plain"), columns.iter().filter(is_plain).collect()),
                list(msg!("columns-local"), going_to("local")),
                list(msg!("columns-ignored"), going_to("ignore")),
            ]
            .into_iter()
            .flatten(),
        );
    let mut lines = lines.peekable();
    lines.peek().map(|_| msg!("columns-heading", file)).into_iter().chain(lines).collect()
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
