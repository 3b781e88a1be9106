//! Finds the record that a new row repeats under another id, so that a hidden book stays hidden.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::row::Row;
use crate::{
    enrich::{corrections::corrected, derive},
    identity::likeness::{are_one_copy, may_be_one_copy},
    record::{Finding, FindingKind, Layers, Record},
    statement::key,
    store::{Snapshot, Stored},
};

const WIDEST_NUMBER: usize = 8;
const MOST_COMPARED: usize = 50;

#[derive(Default)]
pub struct Twins {
    /// The keys of the hidden records, deleted ones too, by their titles. Read at the first new row.
    hidden: Option<HashMap<String, Vec<i64>>>,
}

impl Twins {
    /// Reports a row that is about to be added, and hides it if its twin is hidden. A record that
    /// another row has `claimed` is no twin.
    pub fn check(
        &mut self,
        view: &Snapshot<'_>,
        row: &mut Row,
        claimed: &HashSet<i64>,
    ) -> Result<()> {
        let is_told =
            row.layers.remarks.iter().any(|own| own.kind == FindingKind::PossibleDuplicate);
        if row.is_deleted || is_told {
            return Ok(());
        }
        let twin = match self.hidden_twin(view, row, claimed)? {
            None => twin_by_zeros(view, row, claimed)?,
            twin => twin,
        };
        if let Some(twin) = twin {
            let message = row.add_beside(&twin);
            row.layers.remarks.push(Finding::new(FindingKind::PossibleDuplicate, "id", message));
        }
        Ok(())
    }

    fn hidden_twin(
        &mut self,
        view: &Snapshot<'_>,
        row: &Row,
        claimed: &HashSet<i64>,
    ) -> Result<Option<Record>> {
        let by_title = match &mut self.hidden {
            Some(known) => known,
            unread => unread.insert(hidden_by_title(view)?),
        };
        let keys =
            title_key(&row.record).and_then(|title| by_title.get(&title)).into_iter().flatten();
        for &key in keys
            .filter(|key| row.record.hidden.is_none() && !claimed.contains(key))
            .take(MOST_COMPARED)
        {
            let stored = view.known_record(key)?;
            // What a source has hidden, a row that says otherwise may bring out.
            let holds = stored.layers()?.corrections.hidden.is_some()
                || row.layers.supplied.hidden.is_none();
            if holds && let Some(twin) = if_alike(&stored, row, are_one_copy)? {
                return Ok(Some(twin));
            }
        }
        Ok(None)
    }
}

fn title_key(record: &Record) -> Option<String> {
    Some(key(&record.profile().ok()?.title(&record.fields)?.text))
}

fn hidden_by_title(view: &Snapshot<'_>) -> Result<HashMap<String, Vec<i64>>> {
    let mut by_title = HashMap::<_, Vec<_>>::default();
    for key in view.keys_of_all_hidden()? {
        let stored = view.known_record(key)?;
        let layers = stored.layers()?;
        if layers.is_hidden() && stored.state.moved_to.is_none() {
            let corrected = corrected(&layers)?;
            let titles: HashSet<_> =
                [&layers.supplied, &corrected].into_iter().filter_map(title_key).collect();
            titles.into_iter().for_each(|title| by_title.entry(title).or_default().push(key));
        }
    }
    Ok(by_title)
}

/// A spreadsheet program makes 7 of 007.
fn twin_by_zeros(view: &Snapshot<'_>, row: &Row, claimed: &HashSet<i64>) -> Result<Option<Record>> {
    let id = row.id().as_str();
    let prefix = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = id[prefix.len()..].trim_start_matches('0');
    let widths = (number.len()..=WIDEST_NUMBER).filter(|_| row.has_id && !number.is_empty());
    let spellings = widths.map(|width| format!("{prefix}{number:0>width$}"));
    for other in spellings.filter(|other| other != id).filter_map(|other| other.parse().ok()) {
        let stored =
            view.record(&other)?.filter(|old| !old.state.is_deleted && !claimed.contains(&old.key));
        if let Some(twin) =
            stored.map(|old| if_alike(&old, row, may_be_one_copy)).transpose()?.flatten()
        {
            return Ok(Some(twin));
        }
    }
    Ok(None)
}

/// The record, if the row is like it as it is now or as it was supplied.
fn if_alike(
    stored: &Stored,
    row: &Row,
    are_alike: fn(&Record, &Record) -> bool,
) -> Result<Option<Record>> {
    let layers = stored.layers()?;
    let ((record, _), (supplied, _)) = (derive(&layers)?, derive(&Layers::new(layers.supplied))?);
    Ok((are_alike(&record, &row.record) || are_alike(&supplied, &row.record)).then_some(record))
}
