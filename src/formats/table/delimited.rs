//! CSV, TSV and their kin.

use std::io::{self, BufRead, Read};

use anyhow::Result;

use super::{HEADER_SEARCH_ROWS, Row, Table};
use crate::{
    formats::{
        ReadOptions, Sink,
        decode::{Decoded, Source},
        invalid_data,
    },
    message::msg,
};

const SEPARATORS: [u8; 4] = [b'\t', b',', b';', b'|'];

/// A spreadsheet program runs a cell that starts with one of these.
const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

pub fn read_delimited(
    source: &Source<'_>,
    head: &str,
    options: &ReadOptions<'_>,
    sink: Sink<'_>,
) -> Result<()> {
    let stated = stated_separator(head);
    let separator = stated.unwrap_or_else(|| likeliest_separator(head, options));
    // Tab-separated files are often written with no quoting at all, so that a quote is just text.
    let quoting = separator != b'\t' || has_sound_quotes(source.reader()?, separator)?;
    let text = source.reader()?;
    let meter = text.meter();
    let records = records(Guarded::new(text, separator, quoting), separator, quoting);
    let rows = records.skip(usize::from(stated.is_some())).zip(1..).map(|(record, number)| {
        meter.reset();
        let record = record?;
        Ok(Row {
            number,
            cells: record.iter().map(|cell| unprotect(cell).into()).collect(),
            ..Row::default()
        })
    });
    let table = Table {
        options,
        sheet: None,
        refuses_long_rows: true,
        may_guess: true,
        hidden_columns: &[],
    };
    table.read(rows, sink)?.or_else(|missing| missing.fail(options, sink))
}

fn records<R: Read>(text: R, separator: u8, quoting: bool) -> csv::StringRecordsIntoIter<R> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).quoting(quoting).has_headers(false).flexible(true);
    builder.from_reader(text).into_records()
}

/// Excel's `sep=;` first line.
fn stated_separator(head: &str) -> Option<u8> {
    match head.lines().next()?.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [separator] => Some(*separator),
        _ => None,
    }
}

/// The separator under which one of the first rows has the most known column names.
fn likeliest_separator(head: &str, options: &ReadOptions<'_>) -> u8 {
    let score = |&separator: &u8| {
        let rows = records(head.as_bytes(), separator, true).take(HEADER_SEARCH_ROWS).flatten();
        let rows = rows.map(|record| Row {
            cells: record.iter().map(String::from).collect(),
            ..Row::default()
        });
        let rows: Vec<_> = rows.collect();
        let best = rows
            .iter()
            .map(|row| (row.known_names(options), row.cells.len()))
            .filter(|(known, _)| *known > 0);
        best.max().unwrap_or_else(|| (0, rows.first().map_or(0, |row| row.cells.len())))
    };
    // On a tie the last wins, so a file of one column is split at tabs only.
    SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(b',')
}

fn has_sound_quotes(text: Decoded<'_>, separator: u8) -> io::Result<bool> {
    let meter = text.meter();
    let mut guarded = Guarded::new(text, separator, true);
    loop {
        meter.reset();
        match guarded.read(&mut [0; 8192]) {
            Ok(0) => return Ok(true),
            Ok(_) => {}
            Err(_) if guarded.quotes_are_broken => return Ok(false),
            Err(error) => return Err(error),
        }
    }
}

/// Takes off the apostrophe that keeps a cell from being run as a formula, and the `="007"` that
/// keeps leading zeros.
fn unprotect(cell: &str) -> &str {
    let formula_text = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    match (cell.strip_prefix('\''), formula_text) {
        (Some(rest), _) if needs_protection(rest) => rest,
        (_, Some(text)) if !text.contains('"') => text,
        _ => cell,
    }
}

pub(super) fn needs_protection(cell: &str) -> bool {
    cell.trim_start_matches('\'').starts_with(FORMULA_STARTS)
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    LineStart,
    CellStart,
    Plain,
    Quoted,
    QuoteSeen,
    Closed,
}

/// Stands before the `csv` crate, which never fails: it would take all that follows a stray quote
/// as one cell, and it drops empty lines, which a spreadsheet program counts as rows.
struct Guarded<'a> {
    text: Decoded<'a>,
    separator: u8,
    quoting: bool,
    state: State,
    after_return: bool,
    row: u64,
    quotes_are_broken: bool,
    ready: io::Cursor<Vec<u8>>,
}

impl<'a> Guarded<'a> {
    fn new(text: Decoded<'a>, separator: u8, quoting: bool) -> Self {
        let (state, ready) = (State::LineStart, io::Cursor::default());
        Self {
            text,
            separator,
            quoting,
            state,
            after_return: false,
            row: 1,
            quotes_are_broken: false,
            ready,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        let out = self.ready.get_mut();
        out.clear();
        let bytes = self.text.fill_buf()?;
        let (count, mut problem) = (bytes.len(), None);
        if count == 0 && self.state == State::Quoted {
            problem = Some(msg!("quote-unclosed"));
        }
        let mut rest = bytes;
        while let Some((&byte, after)) = rest.split_first() {
            // Most bytes stand inside a cell, and change nothing.
            let is_plain =
                |byte: &&u8| !matches!(byte, b'"' | b'\r' | b'\n') && **byte != self.separator;
            if matches!(self.state, State::Plain | State::Quoted) && is_plain(&&byte) {
                let plain;
                (plain, rest) = rest.split_at(rest.iter().take_while(is_plain).count());
                out.extend_from_slice(plain);
                self.after_return = false;
                continue;
            }
            rest = after;
            if std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n' {
                continue;
            }
            let byte = if byte == b'\r' { b'\n' } else { byte };
            self.state = match (self.state, byte) {
                (State::Quoted, b'"') => State::QuoteSeen,
                (State::Quoted, _) | (State::QuoteSeen, b'"') => State::Quoted,
                (state, b'\n') => {
                    out.extend((state == State::LineStart).then_some(self.separator));
                    self.row += 1;
                    State::LineStart
                }
                _ if byte == self.separator => State::CellStart,
                (State::LineStart | State::CellStart, b' ') => continue,
                (State::LineStart | State::CellStart, b'"') if self.quoting => State::Quoted,
                (State::QuoteSeen | State::Closed, b' ' | 0x1A) => State::Closed,
                (State::QuoteSeen | State::Closed, _) => {
                    problem = Some(msg!("quote-followed"));
                    break;
                }
                // The end-of-file mark of DOS.
                (State::LineStart, 0x1A) => continue,
                _ => State::Plain,
            };
            out.push(byte);
        }
        self.text.consume(count);
        self.ready.set_position(0);
        self.quotes_are_broken = problem.is_some();
        problem.map_or(Ok(()), |problem| {
            let row = self.row;
            Err(invalid_data(msg!("quote-fault", row, problem)))
        })
    }
}

impl Read for Guarded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.fill_buf()?.is_empty() {
            let at_end = self.text.fill_buf()?.is_empty();
            self.refill()?;
            if at_end {
                break;
            }
        }
        self.ready.read(buffer)
    }
}
