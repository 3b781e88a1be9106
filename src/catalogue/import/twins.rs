//! Finds the record that a new row repeats under another id, so that a hidden book stays hidden.

use std::collections::hash_map::Entry;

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
const MOST_COMPARED: usize = 20;

#[derive(Default)]
pub struct Twins {
    /// The keys of the hidden records, deleted ones too, by [`shelf`]. Read at the first new row.
    hidden: Option<HashMap<String, Vec<i64>>>,
    /// Those of them that a row has been compared with.
    compared: HashMap<i64, Twin>,
}

#[derive(Clone)]
struct Twin {
    record: Record,
    as_supplied: Record,
    is_hidden_by_person: bool,
}

impl Twin {
    fn of(stored: &Stored) -> Result<Self> {
        let layers = stored.layers()?;
        Ok(Self {
            record: derive(&layers)?.0,
            is_hidden_by_person: layers.corrections.hidden == Some(true),
            as_supplied: derive(&Layers::new(layers.supplied))?.0,
        })
    }

    fn is_like(&self, row: &Row, are_alike: fn(&Record, &Record) -> bool) -> bool {
        // What a source has hidden, a row that says otherwise may bring out.
        let is_released = self.record.hidden.is_some()
            && !self.is_hidden_by_person
            && row.layers.supplied.hidden.is_some();
        !is_released
            && [&self.record, &self.as_supplied].iter().any(|own| are_alike(own, &row.record))
    }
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
        let Some(twin) = twin else { return Ok(()) };
        let message = row.add_beside(&twin.record);
        if !twin.is_hidden_by_person && twin.record.hidden.is_some() {
            row.layers.supplied.hidden = row.layers.corrections.hidden.take();
        }
        row.layers.remarks.push(Finding::new(FindingKind::PossibleDuplicate, "id", message));
        Ok(())
    }

    fn hidden_twin(
        &mut self,
        view: &Snapshot<'_>,
        row: &Row,
        claimed: &HashSet<i64>,
    ) -> Result<Option<Twin>> {
        let by_shelf = match &mut self.hidden {
            Some(known) => known,
            unread => unread.insert(hidden_by_shelf(view)?),
        };
        if by_shelf.is_empty() || row.record.hidden.is_some() {
            return Ok(None);
        }
        let keys = shelf(&row.record).and_then(|shelf| by_shelf.get(&shelf)).into_iter().flatten();
        for &key in keys.filter(|key| !claimed.contains(key)).take(MOST_COMPARED) {
            let twin = match self.compared.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(free) => free.insert(Twin::of(&view.known_record(key)?)?),
            };
            if twin.is_like(row, are_one_copy) {
                return Ok(Some(twin.clone()));
            }
        }
        Ok(None)
    }
}

/// The title with the first call number, if there is one.
fn shelf(record: &Record) -> Option<String> {
    let profile = record.profile().ok()?;
    let number = profile.call_number().and_then(|term| term.values(&record.fields).next());
    let number = number.map(|number| key(&number.text)).unwrap_or_default();
    Some(format!("{} {number}", key(&profile.title(&record.fields)?.text)))
}

fn hidden_by_shelf(view: &Snapshot<'_>) -> Result<HashMap<String, Vec<i64>>> {
    let mut by_shelf = HashMap::<_, Vec<_>>::default();
    for key in view.keys_of_all_hidden()? {
        let stored = view.known_record(key)?;
        let layers = stored.layers()?;
        if layers.is_hidden() && stored.state.moved_to.is_none() {
            let shelves: HashSet<_> =
                [&layers.supplied, &corrected(&layers)?].into_iter().filter_map(shelf).collect();
            shelves.into_iter().for_each(|shelf| by_shelf.entry(shelf).or_default().push(key));
        }
    }
    Ok(by_shelf)
}

/// A spreadsheet program makes 7 of 007.
fn twin_by_zeros(view: &Snapshot<'_>, row: &Row, claimed: &HashSet<i64>) -> Result<Option<Twin>> {
    let id = row.id().as_str();
    let prefix = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = id[prefix.len()..].trim_start_matches('0');
    let widths = (number.len()..=WIDEST_NUMBER).filter(|_| row.has_id && !number.is_empty());
    let spellings = widths.map(|width| format!("{prefix}{number:0>width$}"));
    for other in spellings.filter(|other| other != id).filter_map(|other| other.parse().ok()) {
        let stored =
            view.record(&other)?.filter(|old| !old.state.is_deleted && !claimed.contains(&old.key));
        let twin = stored.as_ref().map(Twin::of).transpose()?;
        if let Some(twin) = twin.filter(|twin| twin.is_like(row, may_be_one_copy)) {
            return Ok(Some(twin));
        }
    }
    Ok(None)
}
