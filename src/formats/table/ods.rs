//! A first look at an OpenDocument sheet, for what calamine leaves out.

use std::io::BufRead;

use anyhow::{Result, bail};
use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

use crate::{limits, message::msg};

/// The merged ranges of each sheet. Fails for a sheet that repeats cells beyond the limit.
pub fn merged_ranges(content: impl BufRead) -> Result<Vec<Vec<Dimensions>>> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let (mut buffer, mut sheets) = (Vec::new(), Vec::<Vec<_>>::new());
    let (mut row, mut next_row, mut column, mut width) = (0, 0, 0_u32, 0);
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match tag.name().0 {
            "table:table" => {
                sheets.push(Vec::new());
                (next_row, width) = (0, 0);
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
                if let Some(merges) = sheets.last_mut().filter(|_| end != (row, column)) {
                    merges.push(Dimensions::new((row, column), end));
                }
                column = column.saturating_add(count(&tag, "table:number-columns-repeated"));
                if tag.try_get_attribute("office:value-type")?.is_some() {
                    width = width.max(column);
                    if u64::from(next_row) * u64::from(width) > limits::ODS_CELLS {
                        bail!(msg!("sheet-too-large", limit = limits::ODS_CELLS));
                    }
                }
            }
            _ => {}
        }
    }
}

fn count(tag: &BytesStart<'_>, attribute: &str) -> u32 {
    tag.try_get_attribute(attribute)
        .ok()
        .flatten()
        .and_then(|found| found.value.parse().ok())
        .unwrap_or(1)
        .max(1)
}
