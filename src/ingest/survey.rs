//! Holds back the first rows of a table, so that its columns can be planned by what they hold.

use foldhash::{HashMap, HashSet};

use super::split::{JOINERS, shown_by_primo};
use crate::{
    formats::{Cell, Item, SourceRecord},
    statement::{content::Content, date, ditto::is_ditto},
};

const MOST_ROWS: usize = 1000;
const MOST_BYTES: usize = 4 << 20;

/// The items of a table that wait for its plan.
#[derive(Default)]
pub struct Lookahead {
    items: Vec<Item>,
    bytes: usize,
    is_past: bool,
}

impl Lookahead {
    /// Returns the items that can go on now. Columns come before any row, and a table ends a batch.
    pub fn push(&mut self, item: Item) -> Vec<Item> {
        let is_table = matches!(item, Item::Table);
        if let Item::Record(record) = &item {
            self.bytes += record.cells.iter().map(|cell| cell.text.len() + 48).sum::<usize>();
            self.is_past |= record.cells.is_empty() || self.bytes > MOST_BYTES;
        }
        self.items.push(item);
        self.is_past |= self.items.len() > MOST_ROWS;
        let ready = if self.is_past || is_table { self.finish() } else { Vec::new() };
        if is_table {
            *self = Self::default();
        }
        ready
    }

    pub fn finish(&mut self) -> Vec<Item> {
        self.items.sort_by_key(|item| !matches!(item, Item::Columns(_)));
        std::mem::take(&mut self.items)
    }
}

/// What the first rows of a table show.
#[derive(Default)]
pub struct Survey {
    pub rows: usize,
    /// By column.
    pub contents: Vec<Content>,
    /// What this file puts between the values of a cell, if it is none of the usual.
    pub separator: Option<String>,
    /// The columns in which a dynasty stands before the era of another.
    pub other_dynasties: HashSet<usize>,
}

impl Survey {
    /// An export names its profile, and is taken at its word.
    pub fn of<'a>(
        rows: impl Iterator<Item = &'a SourceRecord>,
        is_placeholder: impl Fn(&str) -> bool,
    ) -> Self {
        let (mut columns, mut count) = (Vec::<Vec<&str>>::new(), 0);
        let mut other_dynasties = HashSet::default();
        for row in rows.filter(|row| row.profile.is_none()) {
            count += 1;
            other_dynasties.extend(row.cells.windows(2).filter_map(other_dynasty));
            for cell in &row.cells {
                columns.resize(columns.len().max(cell.column + 1), Vec::new());
                let above = columns[cell.column].last().filter(|_| is_ditto(&cell.text));
                let text = above.copied().unwrap_or(cell.text.trim());
                columns[cell.column].extend(
                    Some(text).filter(|text| !matches!(*text, "" | "0") && !is_placeholder(text)),
                );
            }
        }
        Self {
            rows: count,
            other_dynasties,
            separator: separator(columns.iter().flatten().copied()),
            contents: columns.iter().map(|cells| Content::of(cells)).collect(),
        }
    }
}

fn other_dynasty(pair: &[Cell]) -> Option<usize> {
    let [dynasty, era] = pair else { return None };
    let is_other = || {
        let both = format!("{}{}", dynasty.text.trim(), era.text.trim());
        matches!(date::read(&both, &Default::default()).doubt, Some(date::Doubt::WrongDynasty(_)))
    };
    (era.column == dynasty.column + 1 && date::is_dynasty_name(dynasty.text.trim()) && is_other())
        .then_some(dynasty.column)
}

/// A run of signs that nobody writes in a text, which several cells have between their words.
fn separator<'a>(cells: impl Iterator<Item = &'a str>) -> Option<String> {
    const FEWEST_CELLS: usize = 2;
    let is_sign = |c: char| "|~^@#$%;¦‖".contains(c);
    let mut counts = HashMap::<&str, usize>::default();
    for cell in cells.filter(|cell| {
        !cell.contains("://") && !cell.contains("&#") && shown_by_primo(cell).is_none()
    }) {
        let mut runs = cell.trim_matches(is_sign).split(|c| !is_sign(c));
        let is_odd = |run: &&str| {
            run.len() > 1
                && run.len() < 8
                && !JOINERS.contains(run)
                && run.contains(|c| c != ';' && c != '~')
        };
        runs.find(is_odd).into_iter().for_each(|run| *counts.entry(run).or_default() += 1);
    }
    let commonest = counts.into_iter().max_by_key(|&(run, count)| (count, run));
    commonest.filter(|(_, count)| *count >= FEWEST_CELLS).map(|(run, _)| run.into())
}
