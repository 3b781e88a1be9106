//! Finds the record that a new row repeats under another id, so that a hidden book stays hidden
//! and a removed value stays removed.

use std::collections::hash_map::Entry;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::row::Row;
use crate::{
    enrich::{
        corrections::{carry_over, corrected},
        derive, may_keep_private,
    },
    identity::likeness::{are_one_copy, have_one_source, may_be_one_copy, printing_keys},
    message::msg,
    profile::Kind,
    record::{Correction, Finding, FindingKind, Layers, Record, printable},
    statement::{card, key},
    store::{Snapshot, Stored},
};

const WIDEST_NUMBER: usize = 8;
const MOST_SOUGHT: usize = 1000;
const MOST_COMPARED: usize = 50;

#[derive(Default)]
pub struct Twins {
    /// The records that are hidden or corrected, deleted ones too. Read at the first
    /// new row.
    guarded: Option<HashMap<Shelf, Vec<i64>>>,
    /// Those of them that a row has been compared with.
    compared: HashMap<i64, Twin>,
}

/// A title, and what else a twin has in common with it.
type Shelf = (String, Mark);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Mark {
    Number(String),
    NoNumber,
    /// A date, an edition or a publisher, and whether it has a call number.
    Printing(String, bool),
}

#[derive(Clone)]
struct Twin {
    layers: Layers,
    record: Record,
    as_supplied: Record,
}

impl Twin {
    fn of(stored: &Stored) -> Result<Self> {
        let layers = stored.layers()?;
        Ok(Self {
            record: derive(&layers)?.0,
            as_supplied: derive(&Layers::new(layers.supplied.clone()))?.0,
            layers,
        })
    }

    fn is_hidden_by_source(&self) -> bool {
        self.record.hidden.is_some() && self.layers.corrections.hidden != Some(true)
    }

    fn is_like(&self, row: &Row, are_alike: fn(&Record, &Record) -> bool) -> bool {
        // What a source has hidden, a row that says otherwise may bring out.
        let is_released = self.is_hidden_by_source() && row.layers.supplied.hidden.is_some();
        !is_released
            && !may_be_other_copy(&self.as_supplied, &row.record)
            && [&self.record, &self.as_supplied].iter().any(|own| are_alike(own, &row.record))
    }

    /// The corrections that may keep something private, made anew on the row. Any other may hold of
    /// the twin's own copy or volume alone.
    fn removals_for(&self, row: &Row) -> Result<Vec<Correction>> {
        let (mut kept, _) = carry_over(&self.layers, &row.layers.supplied, false)?;
        let profile = row.record.profile()?;
        kept.values.retain(|correction| may_keep_private(profile, correction));
        Ok(kept.values)
    }
}

/// Of a harvested row. Dublin Core has a call number as its source, if at all, and seldom a library.
fn may_be_other_copy(record: &Record, row: &Record) -> bool {
    let [ours, theirs] = [record, row].map(|record| record.id.as_str().split_once('/'));
    let is_shared =
        ours.zip(theirs).is_some_and(|(one, other)| one.0 == other.0 || one.1 == other.1);
    row.provenance.is_some() && !(is_shared && have_one_source(record, row))
}

impl Twins {
    /// Whether a row may have a twin, unless a later row claims that record.
    pub fn may_have(&mut self, view: &Snapshot<'_>, row: &Row) -> Result<bool> {
        Ok(!self.near(view, row)?.is_empty())
    }

    /// Reports a row that is about to be added, and keeps from the public what is kept of its twin.
    /// A record that another row has `claimed` is no twin.
    pub fn check(
        &mut self,
        view: &Snapshot<'_>,
        row: &mut Row,
        claimed: &HashSet<i64>,
    ) -> Result<()> {
        if row.is_deleted {
            return Ok(());
        }
        let is_duplicate = |own: &Finding| own.kind == FindingKind::PossibleDuplicate;
        let is_told = row.layers.remarks.iter().any(is_duplicate);
        let mut twins = self.guarded_twins(view, row, claimed)?;
        twins.retain(|twin| {
            row.record.hidden.is_none() || !twin.layers.corrections.values.is_empty()
        });
        let twin = match twins.into_iter().min_by_key(|twin| twin.record.hidden.is_none()) {
            None if row.record.provenance.is_none() && !is_told => {
                twin_by_zeros(view, row, claimed)?
            }
            twin => twin,
        };
        let Some(twin) = twin else { return Ok(()) };
        let mut message = row.add_beside(&twin.record);
        let removals = twin.removals_for(row)?;
        if twin.is_hidden_by_source() {
            row.layers.supplied.hidden = row.layers.corrections.hidden.take();
        }
        let path = |own: &Correction| printable(&own.path);
        let paths: Vec<_> = removals.iter().map(path).collect();
        let mut others: Vec<_> = twin.layers.corrections.values.iter().map(path).collect();
        others.retain(|own| !paths.contains(own));
        if !removals.is_empty() {
            message = msg!("match-declined-corrected", text = message, paths);
            row.layers.corrections.values = removals;
            (row.record, row.findings) = derive(&row.layers)?;
        }
        if !others.is_empty() {
            message = msg!("match-declined-uncorrected", text = message, paths = others);
        }
        row.layers.remarks.retain(|own| !is_duplicate(own));
        row.layers.remarks.push(Finding::new(FindingKind::PossibleDuplicate, "id", message));
        Ok(())
    }

    /// The keys of the guarded records that have the row's title, and no other call number.
    fn near(&mut self, view: &Snapshot<'_>, row: &Row) -> Result<Vec<i64>> {
        let by_shelf = match &mut self.guarded {
            Some(known) => known,
            unread => unread.insert(guarded_by_shelf(view)?),
        };
        let Some((title, own)) = (!by_shelf.is_empty()).then(|| shelf(&row.record)).flatten()
        else {
            return Ok(Vec::new());
        };
        let printed = |has_number| {
            printing_keys(&row.record).map(move |text| Mark::Printing(text, has_number))
        };
        let marks: Vec<_> = match own {
            Mark::NoNumber => printed(false).chain(printed(true)).chain([own]).collect(),
            _ => [own].into_iter().chain(printed(false)).collect(),
        };
        let shelves = marks.into_iter().filter_map(|mark| by_shelf.get(&(title.clone(), mark)));
        Ok(shelves.flat_map(|keys| keys.iter().take(MOST_SOUGHT)).copied().collect())
    }

    fn guarded_twins(
        &mut self,
        view: &Snapshot<'_>,
        row: &Row,
        claimed: &HashSet<i64>,
    ) -> Result<Vec<Twin>> {
        let (keys, mut twins) = (self.near(view, row)?, Vec::new());
        for key in keys.into_iter().filter(|key| !claimed.contains(key)).take(MOST_COMPARED) {
            let twin = match self.compared.entry(key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(free) => free.insert(Twin::of(&view.known_record(key)?)?),
            };
            twins.extend(twin.is_like(row, are_one_copy).then(|| twin.clone()));
        }
        Ok(twins)
    }
}

fn shelf(record: &Record) -> Option<Shelf> {
    let profile = record.profile().ok()?;
    let number = profile.call_number().and_then(|term| term.values(&record.fields).next());
    let mark = number.map_or(Mark::NoNumber, |number| Mark::Number(key(&number.text)));
    Some((key(&profile.title(&record.fields)?.text), mark))
}

/// Of two columns of titles or of call numbers, a row may have the other one first.
fn numbered_shelves(record: &Record) -> Result<Vec<Shelf>> {
    const MOST: usize = 3;
    let profile = record.profile()?;
    let numbers = || profile.call_number().into_iter().flat_map(|term| term.values(&record.fields));
    let titles = profile.entries(&record.fields).filter(|(term, _)| term.kind == Kind::Title);
    let shelves = titles.take(MOST).flat_map(|(_, title)| {
        numbers().take(MOST).map(|number| (key(&title.text), Mark::Number(key(&number.text))))
    });
    Ok(shelves.collect())
}

fn guarded_by_shelf(view: &Snapshot<'_>) -> Result<HashMap<Shelf, Vec<i64>>> {
    let mut by_shelf = HashMap::<_, Vec<_>>::default();
    for guarded in view.keys_of_hidden_or_corrected()? {
        let stored = view.known_record(guarded)?;
        let (layers, mut shelves) = (stored.layers()?, HashSet::default());
        let is_guarded = layers.is_hidden() || !layers.corrections.values.is_empty();
        if !is_guarded || stored.state.moved_to.is_some() {
            continue;
        }
        for record in [&layers.supplied, &corrected(&layers)?] {
            let Some((title, own)) = shelf(record) else { continue };
            let has_number = own != Mark::NoNumber;
            let marks = printing_keys(record).map(|text| Mark::Printing(text, has_number));
            let marks: Vec<_> = marks.chain([own]).collect();
            // It may have been stored before more was cut off its title.
            let stored = record.profile()?.title(&record.fields);
            let card = stored.and_then(|title| card::in_title(&title.text));
            let cut = card.and_then(|card| Some(key(&card.first()?.1)));
            for title in cut.into_iter().chain([title]) {
                shelves.extend(marks.iter().map(|mark| (title.clone(), mark.clone())));
            }
            shelves.extend(numbered_shelves(record)?);
        }
        shelves.into_iter().for_each(|shelf| by_shelf.entry(shelf).or_default().push(guarded));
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
