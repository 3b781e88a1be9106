//! A first look at an OpenDocument sheet, for what calamine leaves out.

use std::{io::BufRead, ops::Range};

use anyhow::{Result, bail};
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use super::Extras;
use crate::{limits, message::msg};

/// The styles that strike text out, and the columns whose cells have one unless they name their own.
#[derive(Default)]
struct Strikes {
    style_at_hand: Option<String>,
    styles: foldhash::HashSet<String>,
    columns: Vec<Range<u32>>,
}

impl Strikes {
    /// `None` if the tag names no style.
    fn is_struck(&self, tag: &BytesStart<'_>, name: &str) -> Option<bool> {
        attribute(tag, name).map(|style| self.styles.contains(&style))
    }

    fn has_column(&self, column: u32) -> bool {
        let next = self.columns.partition_point(|columns| columns.end <= column);
        self.columns.get(next).is_some_and(|columns| columns.contains(&column))
    }
}

fn strike(sheets: &mut [Extras], rows: Range<u32>, columns: impl Iterator<Item = u32>) {
    if let Some(sheet) = sheets.last_mut() {
        sheet
            .struck_cells
            .extend(columns.flat_map(|column| rows.clone().map(move |row| (row, column))));
    }
}

/// Fails for a sheet that repeats cells beyond the limit.
pub fn sheets(content: impl BufRead) -> Result<Vec<Extras>> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut buffer, mut sheets) = (Vec::new(), Vec::<Extras>::new());
    let (mut row, mut next_row, mut column, mut width) = (0, 0, 0_u32, 0);
    // The columns of a number or a date whose text is still to come, and whether it is a date.
    let mut typed = None::<(Range<u32>, bool)>;
    let (mut strikes, mut cell_columns) = (Strikes::default(), 0..0);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Text(text) if !text.trim().is_empty() => {
                if let Some(((columns, is_date), sheet)) = typed.take().zip(sheets.last_mut())
                    && let Some(format) =
                        if is_date { date_format(&text) } else { number_format(&text) }
                {
                    let cells = (row..next_row)
                        .flat_map(|row| columns.clone().map(move |column| (row, column)));
                    sheet.formats.extend(cells.zip(std::iter::repeat(format.into())));
                }
                continue;
            }
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match tag.name().0 {
            "table:table" => {
                sheets.push(Extras::default());
                (next_row, width, column) = (0, 0, 0);
                strikes.columns.clear();
            }
            "table:table-column" => {
                let columns =
                    column..column.saturating_add(count(&tag, "table:number-columns-repeated"));
                column = columns.end;
                if strikes.is_struck(&tag, "table:default-cell-style-name") == Some(true) {
                    strikes.columns.push(columns.clone());
                }
                let is_hidden = tag
                    .try_get_attribute("table:visibility")?
                    .is_some_and(|found| found.value == "collapse");
                sheets
                    .last_mut()
                    .filter(|_| is_hidden)
                    .into_iter()
                    .for_each(|sheet| sheet.hidden_columns.push(columns.clone()));
            }
            "table:table-row" => {
                (row, next_row, column) = (
                    next_row,
                    count(&tag, "table:number-rows-repeated").saturating_add(next_row),
                    0,
                )
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let last = |start: u32, name| start.saturating_add(count(&tag, name) - 1);
                let end = (
                    last(row, "table:number-rows-spanned"),
                    last(column, "table:number-columns-spanned"),
                );
                if let Some(sheet) = sheets.last_mut().filter(|_| end != (row, column)) {
                    sheet.merges.push(Dimensions::new((row, column), end));
                }
                let first = column;
                column = column.saturating_add(count(&tag, "table:number-columns-repeated"));
                (typed, cell_columns) = (None, 0..0);
                if let Some(kind) = tag.try_get_attribute("office:value-type")? {
                    typed = matches!(&*kind.value, "float" | "date")
                        .then(|| (first..column, kind.value == "date"));
                    width = width.max(column);
                    if u64::from(next_row) * u64::from(width) > limits::ODS_CELLS {
                        bail!(msg!("sheet-too-large", limit = limits::ODS_CELLS));
                    }
                    cell_columns = first..column;
                    let own = strikes.is_struck(&tag, "table:style-name");
                    let is_struck =
                        |column: &u32| own.unwrap_or_else(|| strikes.has_column(*column));
                    strike(&mut sheets, row..next_row, (first..column).filter(is_struck));
                }
            }
            "text:span" if strikes.is_struck(&tag, "text:style-name") == Some(true) => {
                strike(&mut sheets, row..next_row, std::mem::take(&mut cell_columns));
            }
            "office:annotation" => {
                sheets
                    .last_mut()
                    .into_iter()
                    .for_each(|sheet| sheet.note_comment(row, column.saturating_sub(1)));
            }
            "style:style" => strikes.style_at_hand = attribute(&tag, "style:name"),
            "style:text-properties" => {
                // For a part of a cell, LibreOffice may give the type of the line and no style.
                let line = attribute(&tag, "style:text-line-through-style")
                    .or_else(|| attribute(&tag, "style:text-line-through-type"));
                let style = strikes.style_at_hand.take();
                strikes.styles.extend(style.filter(|_| line.is_some_and(|line| line != "none")));
            }
            _ => {}
        }
    }
}

/// The file has each cell's text as it was shown, from which this tells its format: `007` has `000`.
fn number_format(shown: &str) -> Option<String> {
    let is_number = |c: char| c.is_ascii_digit() || c == '.';
    let start = shown.find(|c: char| c.is_ascii_digit())?;
    let (before, rest) = shown.split_at(start);
    let (number, after) = rest.split_at(rest.find(|c| !is_number(c)).unwrap_or(rest.len()));
    let is_plain = before.is_empty()
        && after.is_empty()
        && !number.starts_with('0')
        && !(number.contains('.') && number.ends_with('0'));
    let is_simple = !after.contains(|c: char| c.is_ascii_digit()) && !shown.contains(['"', '-']);
    (is_simple && !is_plain)
        .then(|| format!("\"{before}\"{}\"{after}\"", number.replace(|c| c != '.', "0")))
}

fn date_format(shown: &str) -> Option<String> {
    let numbers: Vec<_> =
        shown.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let has_year = shown.contains('年') || numbers.iter().any(|number| number.len() == 4);
    let format = match numbers.len() + usize::from(shown.contains(|c: char| c.is_ascii_lowercase()))
    {
        1 if has_year => "yyyy",
        2 if has_year => "yyyy-mm",
        2 if shown.ends_with('日') => "m月d日",
        _ => return None,
    };
    Some(format.into())
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.value.into())
}

fn count(tag: &BytesStart<'_>, name: &str) -> u32 {
    attribute(tag, name).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
