//! The names of a table's columns.

use foldhash::HashSet;

use super::row::Row;
use crate::{record::trim, statement::private::is_loan_column};

pub struct Header {
    pub names: Vec<String>,
    pub title: usize,
    /// As they stand in the file, which may have them again on each page.
    pub rows: Vec<Row>,
}

impl Header {
    pub fn of(rows: Vec<Row>, title: usize) -> Self {
        let names = match rows.as_slice() {
            [upper, lower] => two_tiers(&upper.cells, &lower.cells),
            rows => rows.first().map(|row| row.cells.clone()).unwrap_or_default(),
        };
        Self { names, title, rows }
    }

    pub fn is_repeated_by(&self, row: &Row) -> bool {
        let is_within = |own: &Row| {
            let mut cells = row.cells.iter().map(|cell| trim(cell)).enumerate();
            cells.all(|(column, cell)| cell.is_empty() || own.cell(column) == cell)
        };
        self.rows.iter().any(is_within) && row.filled().count() > 1
    }

    /// For one more row of it, in another language.
    pub fn has_room(&self) -> bool {
        const MOST_ROWS: usize = 6;
        self.rows.len() < MOST_ROWS
    }

    /// A table that has all the columns of the catalogue lists books, with their borrowers.
    pub fn is_of_loans_under(&self, catalogue: &Self) -> bool {
        const FEWEST_TELLING: usize = 3;
        let has_loans = |header: &Self| header.named().any(is_loan_column);
        let is_of_books = || {
            catalogue.named().count() >= FEWEST_TELLING
                && catalogue.named().all(|name| self.named().any(|own| own == name))
        };
        has_loans(self) && !has_loans(catalogue) && !is_of_books()
    }

    /// Where most names stand as they did above, a column with no name is the one above it.
    pub fn fill_gaps_from(&mut self, above: &Self) {
        let pairs = self.names.iter().zip(&above.names).map(|(own, name)| (trim(own), trim(name)));
        let kept = pairs.filter(|(own, name)| !own.is_empty() && own == name).count();
        if kept * 2 < self.named().count() {
            return;
        }
        let own: HashSet<_> = self.named().map(String::from).collect();
        self.names.resize(self.names.len().max(above.names.len()), String::new());
        for (gap, name) in self.names.iter_mut().zip(&above.names) {
            if trim(gap).is_empty() && !own.contains(trim(name)) {
                gap.clone_from(name);
            }
        }
    }

    fn named(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| trim(name)).filter(|name| !name.is_empty())
    }

    /// The column at which the title and its neighbour stand once more.
    pub fn second_title(&self) -> Option<usize> {
        let pair = self.names.get(self.title..self.title + 2)?;
        let is_named = !trim(&pair[0]).is_empty() && pair[0] != pair[1];
        let mut later = self.names.windows(2).enumerate().skip(self.title + 2);
        later.find(|(_, names)| is_named && *names == pair).map(|(column, _)| column)
    }
}

/// `出版` over `地点` is `出版.地点`. An upper name reaches right until the next one.
fn two_tiers(upper: &[String], lower: &[String]) -> Vec<String> {
    let mut group = "";
    let name = |index: usize| {
        let [above, below] =
            [upper, lower].map(|tier| tier.get(index).map_or("", |name| trim(name)));
        group = if above.is_empty() { group } else { above };
        match below {
            "" => above.into(),
            _ if group.is_empty() || group == below => below.into(),
            _ => format!("{group}.{below}"),
        }
    };
    (0..upper.len().max(lower.len())).map(name).collect()
}
