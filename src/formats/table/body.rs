//! The rows below a header: books, and whatever else people type between them.

use std::iter::Peekable;

use anyhow::Result;

use super::{Table, column_name, header::Header, merged::MergedEntry, row::Row};
use crate::{
    formats::{Cell, Item, Recognition, Sink, SourceRecord, profile_named},
    message::msg,
    record::{Finding, FindingKind, printable, trim},
    statement::{
        agent::is_nobody,
        fold_char, key,
        private::{is_closed_list, is_loan_column, withholds_what_follows},
        words::WORDS,
    },
};

/// What the first rows of a table are like.
#[derive(Default)]
pub struct Shape {
    /// How many cells of a book's row are filled.
    usual: usize,
    /// The first column counts the books.
    is_numbered: bool,
}

impl Shape {
    pub fn of(rows: &[Row]) -> Self {
        let mut counts: Vec<_> = rows.iter().map(|row| row.filled().count()).collect();
        counts.sort_unstable();
        let numbers: Vec<u32> = rows.iter().filter_map(|row| row.cell(0).parse().ok()).collect();
        let steps = numbers.windows(2).filter(|pair| pair[1].checked_sub(pair[0]) == Some(1));
        Self {
            usual: counts.get(counts.len() * 2 / 3).copied().unwrap_or(0),
            is_numbered: steps.count() * 2 > numbers.len(),
        }
    }

    /// A heading, a part of the book above, or the rest of its entry would look so.
    fn is_sparse(&self, row: &Row) -> bool {
        const FULL: usize = 3;
        let is_unnumbered = self.is_numbered && row.cell(0).parse::<u32>().is_err();
        let most = if is_unnumbered { self.usual / 2 } else { 1 };
        self.usual >= FULL && row.filled().nth(most).is_none()
    }
}

pub struct Body<'a> {
    table: &'a Table<'a>,
    header: Header,
    shape: Shape,
    width: usize,
    profile: Option<usize>,
    /// The heading that keeps the rows under it from the public.
    withheld_by: Option<String>,
    /// The rows at hand are a list of loans under the catalogue.
    is_loans: bool,
}

impl<'a> Body<'a> {
    /// Announces the table and its columns.
    pub fn open(
        table: &'a Table<'a>,
        header: Header,
        shape: Shape,
        sink: Sink<'_>,
    ) -> Result<Self> {
        let names = &header.names;
        // People hide a column to keep it from view, and also just to make room.
        let is_hidden = |column: usize| {
            table.hidden_columns.iter().any(|range| range.contains(&(column as u32)))
        };
        for (_, name) in names.iter().enumerate().filter(|(column, name)| {
            is_hidden(*column) && (table.options.recognise)(name).is_other_than_title()
        }) {
            sink(Item::Notice(msg!("column-hidden", name = printable(name))))?;
        }
        if let Some(column) = header.second_title() {
            let (name, column) = (printable(&names[column]), column + 1);
            sink(Item::Notice(msg!("tables-side-by-side", name, column)))?;
        }
        sink(Item::Table)?;
        sink(Item::Columns(names.iter().enumerate().map(column_name).collect()))?;
        let (width, profile) = (names.len(), names.iter().position(|name| key(name) == "profile"));
        let withheld_by =
            table.sheet.as_deref().filter(|name| is_closed_list(name)).map(String::from);
        Ok(Self { table, header, shape, width, profile, withheld_by, is_loans: false })
    }

    pub fn read(mut self, rows: impl Iterator<Item = Result<Row>>, sink: Sink<'_>) -> Result<()> {
        let mut rows = rows.peekable();
        let mut last = self.header.rows.iter().map(|row| row.number).max().unwrap_or(0);
        let mut follows_header = true;
        while let Some(row) = rows.next().transpose()? {
            let follows_gap = std::mem::replace(&mut last, row.number) + 1 < row.number;
            let was_header = std::mem::replace(&mut follows_header, true);
            if self.header.is_repeated_by(&row) {
                self.is_loans = false;
            } else if was_header && self.header.has_room() && self.names_same_columns(&row) {
                self.header.rows.push(row);
            } else if self.is_header(&row, follows_gap) {
                self = self.next_table(row, &mut rows, sink)?;
            } else {
                let next = rows.peek().and_then(|next| next.as_ref().ok());
                let is_caption = follows_gap
                    && row.alone().is_some()
                    && next.is_some_and(|next| {
                        !self.header.is_repeated_by(next) && self.is_header(next, true)
                    });
                // The header after a caption counts as set apart too.
                last -= u64::from(is_caption);
                follows_header = false;
                if !self.passes_over(&row, is_caption, sink)? {
                    let entry = self.entry();
                    let goes_on = |next: &Result<Row>| {
                        next.as_ref().is_ok_and(|next| self.is_typed() && entry.goes_on_in(next))
                    };
                    let further: Vec<_> =
                        std::iter::from_fn(|| rows.next_if(goes_on)).flatten().collect();
                    last = further.last().map_or(last, |row| row.number);
                    self.take(row, further, sink)?;
                }
            }
        }
        Ok(())
    }

    /// The header in a second language.
    fn names_same_columns(&self, row: &Row) -> bool {
        let options = self.table.options;
        row.title_column(options) == Some(self.header.title)
            && row.known_names(options) * 2 > row.filled().count().max(2)
    }

    fn is_header(&self, row: &Row, is_set_apart: bool) -> bool {
        let options = self.table.options;
        // That a cell is a number is quicker to see than what its name might mean.
        if row.filled().any(|cell| cell.bytes().all(|byte| byte.is_ascii_digit()))
            || (!is_set_apart
                && (options.recognise)(row.cell(self.header.title)) == Recognition::Unknown)
        {
            return false;
        }
        let (known, filled) = (row.known_names(options), row.filled().count());
        let may_be_name = |cell: &str| {
            (options.recognise)(cell) != Recognition::Unknown
                || (cell.chars().count() <= 5
                    && cell.ends_with(|c| WORDS.header_endings.contains(fold_char(c))))
        };
        let has_title = row.title_column(options).is_some();
        let is_of_loans = known > 0 && filled > 1 && row.filled().any(is_loan_column);
        // The title, the author and the class of a book may each look like the name of a column.
        let is_named = filled > 2 && (has_title || known > 1) && !row.filled().any(is_nobody);
        (known > 1 && known * 2 > filled && has_title)
            || (is_of_loans && has_title)
            || ((is_set_apart || has_title)
                && (is_named || is_of_loans)
                && row.filled().all(may_be_name))
    }

    fn next_table(
        mut self,
        row: Row,
        rows: &mut Peekable<impl Iterator<Item = Result<Row>>>,
        sink: Sink<'_>,
    ) -> Result<Self> {
        let (table, place) = (self.table, self.table.place(row.number));
        let title = row.title_column(table.options).unwrap_or(self.header.title);
        let is_lower = |next: &Result<Row>| {
            next.as_ref().is_ok_and(|next| table.continues_header(next, title))
        };
        let lower = rows.next_if(is_lower).transpose()?;
        let mut header = Header::of([row].into_iter().chain(lower).collect(), title);
        if header.is_of_loans_under(&self.header) {
            sink(Item::Notice(msg!("table-of-loans", place)))?;
            self.is_loans = true;
            return Ok(self);
        }
        header.fill_gaps_from(&self.header);
        sink(Item::Notice(msg!("header-again", place)))?;
        let next = Self::open(table, header, Shape::default(), sink)?;
        Ok(Self { withheld_by: self.withheld_by, ..next })
    }

    /// An export has nothing but records, and an update names them by their ids.
    fn is_typed(&self) -> bool {
        self.profile.is_none() && !self.table.options.is_update
    }

    fn passes_over(&mut self, row: &Row, is_caption: bool, sink: Sink<'_>) -> Result<bool> {
        let is_typed = self.is_typed();
        let withholds = is_typed && row.alone_or_numbered().is_some_and(withholds_what_follows);
        let is_heading = row.is_banner
            || is_caption
            || row.is_numbered_heading(self.header.title)
            || (is_typed
                && (row.is_class_heading()
                    || row.is_remark()
                    || row.is_about_table(self.header.title)));
        let is_no_book = (is_heading && self.width > 1) || withholds || row.is_total();
        if is_no_book && !self.is_loans {
            let place = self.table.place(row.number);
            let heading = printable(&row.filled().take(2).collect::<Vec<_>>().join(" "));
            self.withheld_by = withholds.then(|| heading.clone()).or(self.withheld_by.take());
            sink(Item::Notice(msg!("heading-passed-over", place, heading)))?;
        }
        Ok(is_no_book || self.is_loans)
    }

    fn entry(&self) -> MergedEntry<'_> {
        MergedEntry { header: &self.header, recognise: self.table.options.recognise }
    }

    /// `further` are the rows that name its other agents.
    fn take(&mut self, mut row: Row, further: Vec<Row>, sink: Sink<'_>) -> Result<()> {
        let refuses_long_rows = self.table.refuses_long_rows;
        if !refuses_long_rows && row.cells.len() > self.width {
            let unnamed = |index| column_name((index, &String::new()));
            sink(Item::Columns((self.width..row.cells.len()).map(unnamed).collect()))?;
            self.width = row.cells.len();
        }
        let swallowed = refuses_long_rows.then(|| row.swallowed_rows(self.width)).flatten();
        let sparse = (self.is_typed() && self.shape.is_sparse(&row)).then(|| {
            let message = msg!("row-sparse", text = printable(row.cell(self.header.title)));
            Finding::new(FindingKind::SparseRow, "row", message)
        });
        row.struck.extend(further.iter().flat_map(|row| &row.struck));
        row.struck.sort_unstable();
        row.struck.dedup();
        let struck = self.struck_out(&row);
        let mut item = self.item(row);
        if let Item::Record(record) = &mut item {
            for row in further {
                let place = self.table.place(row.number);
                sink(Item::Notice(msg!("row-of-further-agent", place)))?;
                self.entry().add(row, &mut record.cells);
            }
            record.findings.extend(swallowed.into_iter().chain(sparse).chain(struck));
            if let Some(heading) = &self.withheld_by {
                record.hide_under(heading);
            }
        }
        sink(item)
    }

    /// A line through a text may mean that it is wrong, that the book is gone, or that it was checked.
    fn struck_out(&self, row: &Row) -> Option<Finding> {
        let name = |&column: &usize| {
            let name = self.header.names.get(column).cloned().unwrap_or_default();
            format!("\"{}\"", printable(&column_name((column, &name))))
        };
        let names: Vec<_> = row.struck.iter().map(name).collect();
        (!names.is_empty())
            .then(|| Finding::new(FindingKind::StruckOut, "row", msg!("row-struck-out", names)))
    }

    fn item(&self, mut row: Row) -> Item {
        let place = self.table.place(row.number);
        let width =
            row.cells.iter().rposition(|cell| !trim(cell).is_empty()).map_or(0, |last| last + 1);
        if self.table.refuses_long_rows && width > self.width {
            return Item::Refused(place, msg!("row-too-long", cells = width, columns = self.width));
        }
        let mut record = SourceRecord::at(place);
        record.cells.reserve(width);
        for (column, text) in std::mem::take(&mut row.cells).into_iter().enumerate() {
            let retyped = row.retyping_of(column);
            match (self.profile == Some(column)).then(|| profile_named(&text)) {
                Some(Some(profile)) => record.profile = Some(profile),
                _ if retyped.is_none() && trim(&text).is_empty() => {}
                _ => record.cells.push(Cell { column, group: 0, text, retyped }),
            }
        }
        Item::Record(Box::new(record))
    }
}
