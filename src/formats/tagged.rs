//! RIS, and EndNote's tagged text, whose tags are read as those of RIS.
//!
//! A crosswalk sees each line as a field named by its tag.

use std::io::BufRead;

use anyhow::Result;

use super::{Foreign, Item, Place, Sink, SourceRecord, Unit, decode::Decoded};
use crate::{
    message::{Message, msg},
    record::{Field, Value, printable, trim},
    statement::{
        agent::{is_chinese_name, is_japanese_name},
        fold_char, is_han,
        words::WORDS,
    },
};

const FROM_ENDNOTE: [(char, &str); 27] = [
    ('0', "TY"),
    ('A', "AU"),
    ('E', "A2"),
    ('Y', "A3"),
    ('?', "A4"),
    ('+', "AD"),
    ('T', "TI"),
    ('Q', "TT"),
    ('!', "ST"),
    ('J', "JF"),
    ('B', "T2"),
    ('S', "T3"),
    ('V', "VL"),
    ('N', "IS"),
    ('P', "SP"),
    ('D', "PY"),
    ('8', "DA"),
    ('I', "PB"),
    ('C', "CY"),
    ('7', "ET"),
    ('9', "M3"),
    ('@', "SN"),
    ('R', "DO"),
    ('U', "UR"),
    ('K', "KW"),
    ('X', "AB"),
    ('G', "LA"),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Ris,
    EndNote,
}

impl Dialect {
    /// Some databases put a few lines of their own before the first record.
    pub fn of(start: &str) -> Option<Self> {
        const MOST_LINES_BEFORE: usize = 8;
        let lines =
            start.split(['\r', '\n']).filter(|line| !trim(line).is_empty()).take(MOST_LINES_BEFORE);
        [Self::Ris, Self::EndNote].into_iter().find(|dialect| {
            let mut tags =
                lines.clone().filter_map(|line| dialect.tagged(line)).map(|(tag, _)| tag);
            tags.next() == Some("TY") && tags.next().is_some()
        })
    }

    fn tagged(self, line: &str) -> Option<(&str, &str)> {
        // Files that were joined have a byte order mark in the middle.
        let line = line.trim_start_matches('\u{FEFF}').trim_start();
        let (tag, rest) = line.split_at_checked(2)?;
        match (self, tag.as_bytes()) {
            (Self::Ris, [b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9']) => {
                // A word processor or a web page may have changed the spaces and the dash.
                let text = rest
                    .strip_prefix(char::is_whitespace)?
                    .trim_start()
                    .strip_prefix(['-', '–', '—'])?;
                let is_spaced = rest.chars().take(2).all(char::is_whitespace)
                    || text.chars().next().is_none_or(char::is_whitespace);
                is_spaced.then_some((tag, trim(text)))
            }
            (Self::EndNote, &[b'%', letter])
                if rest.chars().next().is_none_or(char::is_whitespace) =>
            {
                let known = FROM_ENDNOTE.iter().find(|(own, _)| *own == char::from(letter));
                Some((known.map_or(tag, |(_, tag)| tag), trim(rest)))
            }
            _ => None,
        }
    }
}

/// The name of a format of references that is not read. Its lines would pass for rows of a table.
pub(super) fn other_format(start: &str) -> Option<&'static str> {
    let lines = start.split(['\r', '\n']).map(trim).filter(|line| !line.is_empty());
    let first = lines.clone().next()?;
    let has = |tag: &str| lines.clone().any(|line| line.starts_with(tag));
    let opens_entry = |line: &str| {
        let kind = line.strip_prefix('@').and_then(|rest| rest.split_once('{'));
        kind.is_some_and(|(kind, _)| kind.bytes().all(|byte| byte.is_ascii_alphabetic()))
    };
    Some(match () {
        () if first.starts_with("PMID-") => "PubMed",
        () if first.starts_with("RT ") && has("T1 ") => "RefWorks",
        () if first.starts_with("{Reference Type}") => "NoteExpress",
        () if (first.starts_with("FN ") || first.starts_with("PT ")) && has("TI ") => {
            "Web of Science"
        }
        // Some lines of the database's own may come first.
        () if lines.clone().take(5).any(opens_entry) => "BibTeX",
        () => return None,
    })
}

/// Older records of CNKI have `王某某 ,张某某`. With a space after the comma, these are one name's parts.
fn authors(line: &str) -> Vec<&str> {
    let names = line.split([',', '，', ';', '；']).map(trim);
    let names: Vec<_> = names.filter(|name| !["", "等"].contains(name)).collect();
    let is_bare = |name: &&str| {
        (2..=4).contains(&name.chars().count())
            && name.chars().all(is_han)
            && !name.ends_with(|c| WORDS.authoring.contains(fold_char(c)))
    };
    let are_two = || {
        let whole = names.concat();
        !line.contains(", ")
            && names.iter().all(|name| is_chinese_name(name))
            && !is_chinese_name(&whole)
            && !is_japanese_name(&whole)
    };
    if names.iter().all(is_bare) && (names.len() > 2 || are_two()) { names } else { vec![line] }
}

/// The lines of one record.
struct Reference {
    line: u64,
    entries: Vec<(String, String)>,
}

pub(super) fn read(text: Decoded<'_>, dialect: Dialect, sink: Sink<'_>) -> Result<()> {
    let (meter, mut open, mut has_begun) = (text.meter(), None::<Reference>, false);
    let mut close = |reference: Option<Reference>, problem: Option<Message>| {
        meter.reset();
        reference.map_or(Ok(()), |reference| sink(reference.into_item(problem)))
    };
    let mut number = 0;
    for lines in text.lines() {
        for line in lines?.split('\r') {
            number += 1;
            match (dialect.tagged(line), &mut open) {
                (Some(("ER", _)), _) => close(open.take(), None)?,
                // CNKI puts all the authors on one line.
                (Some(("AU", names)), Some(reference)) => reference.entries.extend(
                    names.split("%A ").flat_map(authors).map(|name| ("AU".into(), name.into())),
                ),
                (Some((tag, text)), Some(reference)) if tag != "TY" => {
                    reference.entries.push((tag.into(), text.into()))
                }
                (Some(("EF", _)), None) => {}
                (Some((tag, text)), _) => {
                    has_begun = true;
                    close(
                        open.replace(Reference {
                            line: number,
                            entries: vec![(tag.into(), text.into())],
                        }),
                        None,
                    )?;
                }
                (None, Some(reference)) => reference.continue_with(line),
                // Some databases number the records.
                (None, None)
                    if !has_begun
                        || trim(line)
                            .trim_end_matches('.')
                            .bytes()
                            .all(|byte| byte.is_ascii_digit()) => {}
                (None, None) => {
                    let stray = Reference { line: number, entries: Vec::new() };
                    close(Some(stray), Some(msg!("ris-outside-record", text = printable(line))))?;
                }
            }
        }
    }
    close(open, (dialect == Dialect::Ris).then(|| msg!("ris-broken-off")))
}

impl Reference {
    /// A line with no tag is a further keyword, address or name, or the rest of a sentence.
    fn continue_with(&mut self, line: &str) {
        let Some((tag, text)) = self.entries.last_mut().filter(|_| !trim(line).is_empty()) else {
            return;
        };
        if ["KW", "UR", "AD", "AU", "A1", "A2", "SN", "L1", "L2"].contains(&tag.as_str()) {
            let tag = tag.clone();
            return self.entries.push((tag, trim(line).into()));
        }
        let is_unspaced =
            text.ends_with(|c| c >= '\u{2E80}') && trim(line).starts_with(|c| c >= '\u{2E80}');
        text.extend([if is_unspaced { "" } else { " " }, trim(line)]);
    }

    fn into_item(self, problem: Option<Message>) -> Item {
        let mut record = SourceRecord::at(Place::new(Unit::Line, self.line));
        let fields = self.entries.iter().filter_map(|(tag, text)| {
            let text = record.text(tag, text).transpose()?;
            Some(text.map(|text| Field::new(tag, Some(Value::new(text)))))
        });
        match problem.map_or_else(|| fields.collect(), Err) {
            Ok(fields) => Item::Record(Box::new(SourceRecord {
                foreign: Some(Foreign { format: "ris", fields }),
                ..record
            })),
            Err(problem) => Item::Refused(record.place, problem),
        }
    }
}
