//! xlsx, xls and ods.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek},
    panic::{AssertUnwindSafe, catch_unwind},
};

use anyhow::{Context, Result, anyhow};
use calamine::{
    Data, Dimensions, Font, NumberFormat, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsb,
    Xlsx,
};
use zip::ZipArchive;

use super::{
    Extras, NoHeader, Row, Table, ods,
    shown::{built_in, shown},
    xls, xlsx,
};
use crate::{
    formats::{Item, ReadOptions, Retyped, Sink},
    limits,
    message::msg,
    record::{printable, trim},
    statement::private::is_loan_sheet,
};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

struct SheetCell {
    row: u32,
    column: u32,
    text: String,
    retyped: Option<Retyped>,
    is_struck: bool,
}

pub fn is_workbook(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(COMPOUND_FILE)
}

pub fn read_workbook(
    file: &File,
    head: &[u8],
    options: &ReadOptions<'_>,
    sink: Sink<'_>,
) -> Result<()> {
    // calamine indexes by what the file says, so a damaged one can make it panic.
    let outcome =
        catch_unwind(AssertUnwindSafe(|| read_sheets(file, head.starts_with(ZIP), options, sink)));
    outcome.unwrap_or_else(|_| Err(anyhow!(msg!("workbook-damaged"))))
}

fn read_sheets(file: &File, is_zip: bool, options: &ReadOptions<'_>, sink: Sink<'_>) -> Result<()> {
    let (mut workbook, extras) =
        open(file, is_zip).with_context(|| msg!("workbook-cannot-open"))?;
    let sheets = workbook.sheets_metadata().to_vec();
    let mut read = |index: usize, may_guess: bool, sink: Sink<'_>| {
        let name = sheets[index].name.as_str();
        let sheet = (sheets.len() > 1).then(|| name.into());
        let nothing = Extras::default();
        let extra = extras.get(index).unwrap_or(&nothing);
        let hidden_columns = &extra.hidden_columns;
        let table = Table { options, sheet, refuses_long_rows: false, may_guess, hidden_columns };
        let merges = match &mut workbook {
            Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(name)?,
            Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(name)?,
            Sheets::Xls(book) => book.merge_cells_by_sheet_name(name)?,
            Sheets::Ods(_) => extra.merges.clone(),
        };
        let progress =
            |share: f64| (options.progress)((index as f64 + share.min(1.0)) / sheets.len() as f64);
        let outcome = with_cells(&mut workbook, name, extra, &progress, |cells| {
            table.read(Rows::new(cells, merges), sink)
        })?;
        if outcome.is_ok() && !extra.commented.is_empty() {
            const MOST_NAMED: usize = 20;
            let cells: Vec<_> =
                extra.commented.iter().take(MOST_NAMED).map(|cell| printable(cell)).collect();
            let (name, count) = (printable(name), extra.commented.len());
            sink(Item::Notice(msg!("sheet-has-comments", name, count, cells)))?;
        }
        anyhow::Ok(outcome)
    };
    let (mut tables, mut misses) = (Vec::new(), Vec::new());
    for (index, sheet) in
        sheets.iter().enumerate().filter(|(_, sheet)| sheet.typ == SheetType::WorkSheet)
    {
        if sheet.visible != SheetVisible::Visible {
            sink(Item::Notice(msg!("sheet-hidden", name = printable(&sheet.name))))?;
            continue;
        } else if !tables.is_empty() && is_loan_sheet(&sheet.name) {
            sink(Item::Notice(msg!("sheet-of-loans", name = printable(&sheet.name))))?;
            continue;
        }
        match read(index, false, sink)? {
            Ok(()) => tables.push(printable(&sheet.name)),
            Err(NoHeader(cells)) if cells.is_empty() => {}
            Err(miss) => misses.push((index, miss)),
        }
    }
    // Beside a catalogue, a sheet that only has the look of one may be a list of loans.
    let (may_guess, mut first_miss) = (tables.is_empty(), None);
    for (index, miss) in misses {
        if may_guess && read(index, true, sink)?.is_ok() {
            tables.push(printable(&sheets[index].name));
        } else {
            sink(Item::Notice(msg!("sheet-without-title", name = printable(&sheets[index].name))))?;
            first_miss.get_or_insert(miss);
        }
    }
    match tables.len() {
        0 => first_miss.unwrap_or_default().fail(options, sink),
        1 => Ok(()),
        _ => sink(Item::Notice(msg!("sheets-read", names = tables))),
    }
}

type Workbook<'a> = Sheets<BufReader<&'a File>>;

fn open(mut file: &File, is_zip: bool) -> Result<(Workbook<'_>, Vec<Extras>)> {
    let too_large =
        || anyhow!(msg!("workbook-too-large", limit = limits::WORKBOOK_BYTES / limits::MIB));
    let mut room = limits::WORKBOOK_BYTES as u64;
    file.rewind()?;
    if !is_zip {
        room.checked_sub(file.metadata()?.len()).ok_or_else(too_large)?;
        let extras = xls::extras(BufReader::new(file)).unwrap_or_default();
        file.rewind()?;
        return Ok((Sheets::Xls(Xls::new(BufReader::new(file))?), extras));
    }
    let mut archive = ZipArchive::new(BufReader::new(file))?;
    for index in 0..archive.len() {
        // The sizes that an archive states need not be true.
        let size = io::copy(&mut archive.by_index(index)?.take(room + 1), &mut io::sink())?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let has = |name| archive.index_for_name(name).is_some();
    let (is_ods, is_xlsb) = (has("content.xml"), has("xl/workbook.bin"));
    let extras = if is_ods {
        ods::sheets(BufReader::new(archive.by_name("content.xml")?))?
    } else {
        xlsx::extras(&mut archive)
    };
    file.rewind()?;
    let input = BufReader::new(file);
    let workbook = match (is_ods, is_xlsb) {
        (true, _) => Sheets::Ods(Ods::new(input)?),
        (_, true) => Sheets::Xlsb(Xlsb::new(input)?),
        _ => Sheets::Xlsx(Xlsx::new(input)?),
    };
    Ok((workbook, extras))
}

type Cells<'a> = &'a mut dyn Iterator<Item = Result<SheetCell>>;

/// xlsx is read as a stream. calamine holds the others whole, and gives none of their styles.
fn with_cells<T>(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    extras: &Extras,
    progress: &dyn Fn(f64),
    read: impl FnOnce(Cells<'_>) -> Result<T>,
) -> Result<T> {
    let cell = |(row, column): (u32, u32), last_row: u32, data: Data, format: &str| {
        progress(f64::from(row) / f64::from(last_row.max(1)));
        let (text, retyped) = shown(data, format);
        let is_struck = extras.struck_cells.contains(&(row, column))
            || (!extras.struck_texts.is_empty()
                && extras.struck_texts.contains(&xlsx::visible(&text)));
        SheetCell { row, column, text, retyped, is_struck }
    };
    if let Sheets::Xlsx(book) = workbook {
        let mut reader = book.worksheet_cells_reader(sheet)?;
        let last_row = reader.dimensions().end.0;
        let font = reader
            .styles()
            .first()
            .and_then(|style| style.font.as_ref()?.name.clone())
            .unwrap_or_default();
        let mut next = || {
            let Some((found, style)) = reader.next_cell_with_style_id()? else { return Ok(None) };
            let style = reader.styles().get(style);
            let format = style.and_then(|style| style.number_format.as_ref());
            let code = format.map_or("", |format| format_code(format, &font));
            let mut cell =
                cell(found.get_position(), last_row, found.get_value().clone().into(), code);
            cell.is_struck |=
                style.and_then(|style| style.font.as_ref()).is_some_and(Font::has_strikethrough);
            Ok(Some(cell))
        };
        return read(&mut std::iter::from_fn(|| next().transpose()));
    }
    let range = workbook.worksheet_range(sheet)?;
    let ((top, left), (bottom, _)) = range.start().zip(range.end()).unwrap_or_default();
    read(&mut range.used_cells().map(|(row, column, data)| {
        let position = (top + row as u32, left + column as u32);
        Ok(cell(
            position,
            bottom,
            data.clone(),
            extras.formats.get(&position).map_or("", |format| format),
        ))
    }))
}

/// What a built-in format shows depends on the workbook's language, which its font tells.
fn format_code<'a>(format: &'a NumberFormat, font: &str) -> &'a str {
    let is_known = format.format_code != "General" && !format.format_code.is_empty();
    let id = format.format_id.filter(|_| !is_known);
    id.and_then(|id| built_in(id, font)).unwrap_or(&format.format_code)
}

/// Gathers cells into rows. A value merged over several rows stands in each of them.
struct Rows<'a> {
    cells: std::iter::Peekable<Cells<'a>>,
    /// Those still to come, the topmost last.
    merges: Vec<Dimensions>,
    /// The merged values that reach down to this row.
    carried: Vec<Merged>,
}

struct Merged {
    area: Dimensions,
    text: String,
    is_struck: bool,
}

impl<'a> Rows<'a> {
    fn new(cells: Cells<'a>, mut merges: Vec<Dimensions>) -> Self {
        merges.sort_by_key(|merge| std::cmp::Reverse(merge.start));
        Self { cells: cells.peekable(), merges, carried: Vec::new() }
    }

    fn gather(&mut self, index: u32) -> Result<Row> {
        let mut row = Row { number: u64::from(index) + 1, ..Row::default() };
        while let Some(cell) =
            self.cells.next_if(|cell| cell.as_ref().map_or(true, |cell| cell.row == index))
        {
            let SheetCell { column, text, retyped, is_struck, .. } = cell?;
            row.struck.extend((is_struck && !trim(&text).is_empty()).then_some(column as usize));
            row.retyped.extend(retyped.map(|retyped| (column as usize, retyped)));
            row.put(column, text);
        }
        self.carried.retain(|merged| merged.area.end.0 >= index);
        // Rows that hold nothing of their own belong to the row above.
        if row.filled().next().is_some() {
            for Merged { area, text, is_struck } in &self.carried {
                row.put(area.start.1, text.clone());
                row.merged.push(area.start.1 as usize);
                row.struck.extend(is_struck.then_some(area.start.1 as usize));
            }
        }
        while let Some(merge) = self.merges.pop_if(|merge| merge.start.0 <= index) {
            let text = row
                .cells
                .get(merge.start.1 as usize)
                .filter(|text| merge.start.0 == index && !trim(text).is_empty());
            row.is_banner |=
                text.is_some() && merge.end.1 > merge.start.1 && row.filled().count() == 1;
            let is_struck = row.struck.contains(&(merge.start.1 as usize));
            self.carried.extend(text.map(|text| Merged {
                area: merge,
                text: text.clone(),
                is_struck,
            }));
        }
        Ok(row)
    }
}

impl Row {
    fn put(&mut self, column: u32, text: String) {
        let column = column as usize;
        if (!text.is_empty() || self.retyped.last().is_some_and(|(at, _)| *at == column))
            && column < limits::COLUMNS
        {
            self.cells.resize(self.cells.len().max(column + 1), String::new());
            self.cells[column] = text;
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        let index = self.cells.peek()?.as_ref().map_or(0, |cell| cell.row);
        Some(self.gather(index))
    }
}
