//! Rows and columns: finds the header among the first rows, and hands on the rows below it.

mod body;
mod delimited;
mod header;
mod merged;
mod ods;
mod row;
mod shown;
mod template;
mod workbook;
mod write;
mod xls;
mod xls_runs;
mod xlsx;

use std::{ops::Range, sync::Arc};

use anyhow::{Result, bail};

use super::{Item, Place, ReadOptions, Recognition, Sink, Unit, describes_book};
use crate::{
    message::msg,
    record::{printable, trim},
    statement::{
        content::{Content, Look, look_of},
        key,
        private::{is_list_of_people, names_people},
        words::WORDS,
    },
};
use body::{Body, Shape};
use header::Header;
use row::Row;

pub(super) use delimited::read_delimited;
pub use template::write_template;
pub(super) use workbook::{is_workbook, read_workbook};
pub use write::{TableWriter, is_exported_workbook};

/// What calamine does not give of a sheet.
#[derive(Default)]
struct Extras {
    merges: Vec<calamine::Dimensions>,
    formats: CellFormats,
    hidden_columns: Vec<Range<u32>>,
    /// The cells that have a comment, as a spreadsheet names them.
    commented: Vec<String>,
    /// The cells that are struck out, by row and column.
    struck_cells: foldhash::HashSet<(u32, u32)>,
    /// The texts of which a part is struck out.
    struck_texts: Arc<foldhash::HashSet<String>>,
}

impl Extras {
    fn note_comment(&mut self, row: u32, column: u32) {
        self.commented.push(format!("{}{}", column_letters(column as usize), u64::from(row) + 1));
    }
}

/// The number formats of a sheet, by row and column.
type CellFormats = foldhash::HashMap<(u32, u32), Arc<str>>;

/// How many rows of title and remarks may stand above the header.
const HEADER_SEARCH_ROWS: usize = 40;

struct Table<'a> {
    options: &'a ReadOptions<'a>,
    sheet: Option<Arc<str>>,
    /// In a text file, cells beyond the header mean that the row was split in the wrong places.
    refuses_long_rows: bool,
    /// Titles may be known by their look, where no column is named for them.
    may_guess: bool,
    hidden_columns: &'a [Range<u32>],
}

/// A table has no header row with a title column. Holds its first row of cells, if it has one.
#[derive(Default)]
struct NoHeader(Vec<String>);

impl NoHeader {
    /// Announces the columns all the same, since a map of them is what the user needs now.
    fn fail(self, options: &ReadOptions<'_>, sink: Sink<'_>) -> Result<()> {
        let names = self.0.iter().map(|name| trim(name)).filter(|name| !name.is_empty()).take(12);
        let names: Vec<_> = names.map(|name| format!("\"{}\"", printable(name))).collect();
        if names.is_empty() {
            bail!(msg!("table-empty"));
        }
        sink(Item::Columns(self.0.iter().enumerate().map(column_name).collect()))?;
        bail!(if options.is_update {
            msg!("no-id-column", names)
        } else {
            msg!("no-title-column", names)
        })
    }
}

impl Table<'_> {
    fn read(
        &self,
        rows: impl Iterator<Item = Result<Row>>,
        sink: Sink<'_>,
    ) -> Result<Result<(), NoHeader>> {
        let mut rows =
            rows.filter(|row| !row.as_ref().is_ok_and(|row| row.filled().next().is_none()));
        let mut first: Vec<Row> = rows.by_ref().take(HEADER_SEARCH_ROWS).collect::<Result<_>>()?;
        self.name_row_labels(&mut first);
        let header = self.find_header(&first).or_else(|| self.guess_header(&mut first));
        let Some((index, title)) = header else {
            let row = first.iter().find(|row| row.filled().count() > 1).or(first.first());
            return Ok(Err(NoHeader(row.map(|row| row.cells.clone()).unwrap_or_default())));
        };
        if let Some(name) =
            self.sheet.as_deref().filter(|name| self.lists_people(name, &first[index]))
        {
            sink(Item::Notice(msg!("sheet-of-people", name = printable(name))))?;
            return Ok(Err(NoHeader::default()));
        }
        if let Some(name) = self.sheet.as_deref().filter(|_| first[index].heads_pivot()) {
            sink(Item::Notice(msg!("sheet-is-pivot", name = printable(name))))?;
            return Ok(Err(NoHeader::default()));
        }
        let mut below = first.split_off(index + 1);
        let Some(found) = first.pop() else { return Ok(Ok(())) };
        let number = found.number;
        let is_upper = |row: &mut Row| {
            row.cells.get(title) == found.cells.get(title) && row.number + 1 == number
        };
        // A title cell merged over both tiers stands in each, so the lower may be the one found.
        let tiers = if below.first().is_some_and(|row| self.continues_header(row, title)) {
            vec![found, below.remove(0)]
        } else {
            first.pop_if(is_upper).into_iter().chain([found]).collect()
        };
        if number == 0 {
            sink(Item::Notice(msg!("header-missing")))?;
            for row in &first {
                let (place, heading) =
                    (self.place(row.number), printable(row.filled().next().unwrap_or_default()));
                sink(Item::Notice(msg!("heading-passed-over", place, heading)))?;
            }
        } else if !first.is_empty() {
            sink(Item::Notice(msg!("header-found", place = self.place(number))))?;
        }
        let body = Body::open(self, Header::of(tiers, title), Shape::of(&below), sink)?;
        body.read(below.into_iter().map(Ok).chain(rows), sink).map(Ok)
    }

    /// R numbers the rows in a column of their own, and gives that no cell in the header.
    fn name_row_labels(&self, rows: &mut [Row]) {
        let [header, below @ ..] = rows else { return };
        let is_labelled = |row: &Row| {
            row.cells.len() == header.cells.len() + 1 && row.cell(0).parse::<u32>().is_ok()
        };
        let first = (self.options.recognise)(header.cell(0));
        if self.refuses_long_rows
            && matches!(first, Recognition::Title | Recognition::Agent)
            && below.len() > 1
            && below[0].cell(0).len() < 4
            && below.iter().all(is_labelled)
        {
            header.cells.insert(0, String::new());
        }
    }

    fn lists_people(&self, sheet: &str, header: &Row) -> bool {
        let names = || header.cells.iter().map(|name| trim(name));
        (is_list_of_people(sheet) || names_people(names()))
            && !describes_book(names(), self.options.recognise)
    }

    /// The earliest row with a title column and the most known names, and that column.
    fn find_header(&self, rows: &[Row]) -> Option<(usize, usize)> {
        let candidates = rows.iter().enumerate().filter_map(|(index, row)| {
            Some((row.known_names(self.options), index, row.title_column(self.options)?))
        });
        // A sheet that explains the columns lists their names downwards.
        let lists_names = |index: usize, title: usize| {
            let below = rows[index + 1..].iter().filter_map(|row| row.cells.get(title));
            let is_other_name =
                |cell: &&String| (self.options.recognise)(cell).is_other_than_title();
            let is_label = |cell: &String| {
                (self.options.recognise)(cell) == Recognition::Agent
                    || (self.sheet.is_some() && is_other_name(&cell))
            };
            let is_turned = rows[index].known_names(self.options) == 1
                && rows[index].filled().count() > 1
                && below.clone().take(6).any(is_label);
            let starts_with_title = rows.get(index + 1).is_some_and(|row| {
                row.title_column(self.options) == Some(title)
                    && row.filled().count() > 1
                    && row.known_names(self.options) == 1
            });
            starts_with_title || is_turned || below.take(6).filter(is_other_name).count() >= 3
        };
        let candidates = candidates.filter(|&(_, index, title)| !lists_names(index, title));
        let best = candidates.min_by_key(|&(known, index, _)| (std::cmp::Reverse(known), index))?;
        Some((best.1, best.2))
    }

    /// The first full row, if a column under it holds titles. Where that row is a book too, an
    /// empty header is put in front of it.
    fn guess_header(&self, rows: &mut Vec<Row>) -> Option<(usize, usize)> {
        let width = rows.iter().map(|row| row.filled().count()).max()?;
        let index = rows.iter().position(|row| row.filled().count() * 2 > width)?;
        let holds_titles = |column: &usize| {
            let cells = rows[index + 1..].iter().filter_map(|row| row.cells.get(*column));
            let cells: Vec<_> =
                cells.map(|cell| trim(cell)).filter(|cell| !cell.is_empty()).collect();
            cells.len() * 10 >= (rows.len() - index - 1) * 9 && Content::of(&cells).has_titles()
        };
        let may_guess = self.may_guess && !self.options.is_update;
        let mut columns = (0..rows[index].cells.len()).filter(|_| may_guess);
        // A map or an earlier import may know a column by its letter.
        let is_known = |column: &usize| {
            (self.options.recognise)(&column_name((*column, &String::new()))) == Recognition::Title
        };
        let known =
            columns.clone().find(is_known).filter(|_| rows[index].known_names(self.options) == 0);
        let title = known.or_else(|| columns.find(holds_titles));
        let title = title
            .or_else(|| (self.options.title_among)(&rows[index].cells).filter(|_| may_guess))?;
        let is_value = |cell: &str| {
            cell.parse::<u64>().is_ok()
                || matches!(
                    look_of(cell),
                    Some(Look::Card | Look::Statement | Look::ReignDate | Look::Isbn)
                )
                || (look_of(cell) == Some(Look::Title)
                    && rows[index].known_names(self.options) == 0)
        };
        if known.is_some() || rows[index].filled().any(is_value) {
            let cells = vec![String::new(); rows.iter().map(|row| row.cells.len()).max()?];
            rows.insert(index, Row { cells, ..Row::default() });
        }
        Some((index, title))
    }

    /// The lower row of a header in two tiers.
    fn continues_header(&self, row: &Row, title: usize) -> bool {
        let is_unknown_piece = |cell: &&str| {
            WORDS.column_fillers.contains(&key(cell))
                && (self.options.recognise)(cell) == Recognition::Unknown
        };
        let known = row.known_names(self.options) + row.filled().filter(is_unknown_piece).count();
        row.cells.get(title).is_none_or(|cell| trim(cell).is_empty())
            && known > 1
            && known * 2 > row.filled().count()
    }

    fn place(&self, number: u64) -> Place {
        Place { sheet: self.sheet.clone(), unit: Unit::Row, number }
    }
}

/// A column with no name is called by its letter.
fn column_name((index, name): (usize, &String)) -> String {
    match trim(name) {
        "" => format!("({})", column_letters(index)),
        name => name.into(),
    }
}

fn column_letters(index: usize) -> String {
    rust_xlsxwriter::utility::column_number_to_name(index.min(16_383) as u16)
}
