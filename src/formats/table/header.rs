//! The names of a table's columns.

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

    pub fn is_of_loans(&self) -> bool {
        self.names.iter().any(|name| is_loan_column(name))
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
