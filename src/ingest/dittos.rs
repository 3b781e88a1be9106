//! Fills the cells that refer to the row above.

use std::ops::Range;

use super::{draft::Draft, plan::Plan};
use crate::{
    formats::Cell,
    message::{Message, msg},
    profile::{Kind, Term},
    statement::{
        card,
        ditto::{after_another_copy, is_ditto},
    },
};

/// The last row, in one buffer, since every row passes through here and few are asked for.
#[derive(Default)]
pub struct RowAbove {
    texts: String,
    /// Column, group, and where in `texts`.
    cells: Vec<(usize, usize, Range<usize>)>,
}

impl RowAbove {
    pub fn forget(&mut self) {
        self.texts.clear();
        self.cells.clear();
    }

    /// A cell with nothing above it stays as written, and its record gets a finding.
    pub fn fill(
        &mut self,
        draft: &mut Draft,
        cells: &mut Vec<Cell>,
        plan: &Plan,
    ) -> Result<(), Message> {
        let kind_of = |column| term_of(plan, column).map(|term| term.kind);
        let repeats = |cell: &Cell| {
            is_ditto(&cell.text)
                || (kind_of(cell.column) == Some(Kind::Edition)
                    && after_another_copy(&cell.text) == Some(""))
        };
        if cells.iter().any(repeats) {
            let has_own_name = cells
                .iter()
                .any(|cell| kind_of(cell.column) == Some(Kind::Agent) && !is_ditto(&cell.text));
            // Of an entry with several agents, it is the last whose dynasty stands just above.
            let repeats_last = |column| {
                has_own_name
                    && term_of(plan, column).is_some_and(|term| plan.profile.refines_agent(term))
            };
            *cells = self.with_repeats(std::mem::take(cells), repeats, repeats_last);
        }
        let outcome = self.fill_another_copy(draft, cells, plan);
        self.forget();
        for Cell { column, group, text, .. } in cells {
            self.cells.push((*column, *group, self.texts.len()..self.texts.len() + text.len()));
            self.texts.push_str(text);
        }
        outcome
    }

    fn cells_where(&self, is_wanted: impl Fn(usize) -> bool) -> impl Iterator<Item = Cell> {
        let wanted = self.cells.iter().filter(move |(column, ..)| is_wanted(*column));
        wanted.filter_map(|(column, group, range)| {
            let text = self.texts.get(range.clone()).filter(|text| !text.trim().is_empty())?;
            Some(Cell { column: *column, group: *group, text: text.into(), retyped: None })
        })
    }

    fn with_repeats(
        &self,
        cells: Vec<Cell>,
        repeats: impl Fn(&Cell) -> bool,
        repeats_last: impl Fn(usize) -> bool,
    ) -> Vec<Cell> {
        let (mut filled, mut done) =
            (Vec::with_capacity(cells.len()), foldhash::HashSet::default());
        for cell in cells {
            let (column, count) = (cell.column, filled.len());
            // Once for a column, or a JSON list of dittos would multiply the list above it.
            if repeats(&cell) && done.insert(column) {
                let above = || self.cells_where(|above| above == column);
                if repeats_last(column) {
                    let last = above().last().map(|above| above.group);
                    let of_last = above().filter(|above| Some(above.group) == last);
                    filled.extend(of_last.map(|above| Cell { group: cell.group, ..above }));
                } else {
                    filled.extend(above());
                }
            }
            if filled.len() == count {
                filled.push(cell);
            }
        }
        filled
    }

    /// 又一部 for a title is the same work, in an edition that may be another.
    fn fill_another_copy(
        &self,
        draft: &mut Draft,
        cells: &mut Vec<Cell>,
        plan: &Plan,
    ) -> Result<(), Message> {
        let is_copy = |cell: &&mut Cell| {
            term_of(plan, cell.column).is_some_and(|term| term.is_main_title())
                && after_another_copy(&cell.text).is_some()
        };
        let Some(cell) = cells.iter_mut().find(is_copy).filter(|_| draft.patch.is_none()) else {
            return Ok(());
        };
        let column = cell.column;
        let is_title = |above: &Cell| {
            after_another_copy(&above.text).is_none() && card::in_title(&above.text).is_none()
        };
        let Some(title) = self.cells_where(|above| above == column).next().filter(is_title) else {
            return Ok(());
        };
        let (name, written) = (&plan.columns[column].name, std::mem::replace(cell, title));
        if let Some(text) = draft.source.text(name, &written.text)? {
            draft.keep_aside(name, text, msg!("is-another-copy"));
        }
        let is_of_agent = |column| {
            term_of(plan, column)
                .is_some_and(|term| term.kind == Kind::Agent || plan.profile.refines_agent(term))
        };
        if !cells.iter().any(|cell| is_of_agent(cell.column) && !cell.text.trim().is_empty()) {
            cells.extend(self.cells_where(is_of_agent));
        }
        Ok(())
    }
}

fn term_of(plan: &Plan, column: usize) -> Option<&'static Term> {
    plan.columns.get(column)?.target.term()
}
