//! One book whose title is merged over several rows, with an agent in each.

use super::{header::Header, row::Row};
use crate::{
    formats::{Cell, Recognition},
    statement::ditto::is_ditto,
};

pub struct MergedEntry<'a> {
    pub header: &'a Header,
    pub recognise: &'a dyn Fn(&str) -> Recognition,
}

impl MergedEntry<'_> {
    fn kind_of(&self, column: usize) -> Recognition {
        self.header.names.get(column).map_or(Recognition::Unknown, |name| (self.recognise)(name))
    }

    fn is_of_agent(&self, column: usize) -> bool {
        matches!(self.kind_of(column), Recognition::Agent | Recognition::PartOfAgent)
    }

    /// A row with an edition or a number of its own is another copy.
    pub fn goes_on_in(&self, row: &Row) -> bool {
        row.merged.contains(&self.header.title)
            && own_columns(row).all(|column| self.is_of_agent(column))
    }

    /// A row with no name of its own says more of the agent above.
    pub fn add(&self, row: Row, cells: &mut Vec<Cell>) {
        let has_name = own_columns(&row).any(|column| self.kind_of(column) == Recognition::Agent);
        let group = cells.last().map_or(0, |cell| cell.group) + usize::from(has_name);
        let shared =
            row.merged.iter().copied().filter(|&column| has_name && self.is_of_agent(column));
        for column in own_columns(&row).chain(shared) {
            let text = row.cell(column);
            let above = is_ditto(text).then(|| cells.iter().rfind(|cell| cell.column == column));
            let text = above.flatten().map_or(text, |cell| &cell.text).to_owned();
            cells.push(Cell { column, group, text, retyped: row.retyping_of(column) });
        }
    }
}

/// A formula that failed leaves no text.
fn own_columns(row: &Row) -> impl Iterator<Item = usize> {
    let is_used =
        |&column: &usize| !row.cell(column).is_empty() || row.retyping_of(column).is_some();
    (0..row.cells.len()).filter(is_used).filter(|column| !row.merged.contains(column))
}
