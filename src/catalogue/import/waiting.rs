//! The rows whose records are known only once the whole file has been seen.

use std::{collections::BTreeMap, path::Path};

use anyhow::Result;
use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::{
    row::Row,
    spool::{Spool, SpoolReader},
};
use crate::{
    catalogue::lookup::successor,
    enrich::derive,
    formats::{Place, Unit},
    identity::{Brief, Candidate, Shelves, Verdict, derived_id, match_rows},
    ingest::Assembled,
    record::{Layers, Record},
    store::{Body, Snapshot},
};

#[derive(Serialize, Deserialize)]
struct Kept {
    file: usize,
    place: (Option<String>, Unit, u64),
    body: Body,
    has_id: bool,
    has_structure: bool,
}

pub struct Waiting {
    spool: Spool<Kept>,
    places: Vec<u64>,
    briefs: Vec<(Brief, bool)>,
    /// The sources that have a record with the id that a row would be given, and its key.
    namesakes: BTreeMap<String, Vec<i64>>,
}

/// The rows in their order, each with its verdict.
pub struct Matched {
    spool: SpoolReader<Kept>,
    places: Vec<u64>,
    pub verdicts: Vec<Verdict>,
    /// Of the records that the verdicts count.
    pub keys: Vec<i64>,
    /// Another source, whose books the rows add a second time.
    pub doubled: Option<String>,
}

impl Waiting {
    pub fn new(folder: &Path) -> Result<Self> {
        Ok(Self {
            spool: Spool::new(folder)?,
            places: Vec::new(),
            briefs: Vec::new(),
            namesakes: BTreeMap::new(),
        })
    }

    pub fn add(
        &mut self,
        view: &Snapshot<'_>,
        file: usize,
        place: &Place,
        row: &Row,
    ) -> Result<()> {
        let profile = row.record.profile()?;
        let id = if row.has_id {
            derived_id(profile, &row.record.fields).parse()?
        } else {
            row.id().clone()
        };
        if let Some(namesake) = view.record(&id)? {
            let namesake = successor(view, namesake)?;
            self.namesakes
                .entry(namesake.state.source)
                .or_default()
                .extend((!row.has_id).then_some(namesake.key));
        }
        self.briefs.push((Brief::of(profile, &row.layers.supplied), row.has_id));
        let place = (place.sheet.as_deref().map(String::from), place.unit, place.number);
        let kept = Kept {
            file,
            place,
            body: Body::encode(&row.layers)?,
            has_id: row.has_id,
            has_structure: row.has_structure,
        };
        self.places.push(self.spool.push(&kept)?);
        Ok(())
    }

    /// `claimed` are the records that other rows have named. `is_whole` says that the files are
    /// known to hold all of their sources.
    pub fn match_to_records(
        self,
        view: &Snapshot<'_>,
        sources: &[&str],
        claimed: &HashSet<i64>,
        is_whole: bool,
    ) -> Result<Matched> {
        let mut matched = Matched {
            spool: self.spool.finish()?,
            places: self.places,
            verdicts: Vec::new(),
            keys: Vec::new(),
            doubled: None,
        };
        if self.briefs.is_empty() {
            return Ok(matched);
        }
        let mut named = 0;
        let load = |keys: Vec<i64>| -> Result<Vec<_>> {
            keys.into_iter().filter_map(|key| candidate(view, key).transpose()).collect()
        };
        let mut records = Vec::new();
        for source in sources {
            let mut keys = view.keys_of(source, false)?;
            let held = keys.len();
            keys.retain(|key| !claimed.contains(key));
            named += held - keys.len();
            records.extend(load(keys)?);
            let deleted = load(view.keys_of(source, true)?)?.into_iter();
            records
                .extend(deleted.map(|(key, record)| (key, Candidate { is_own: false, ..record })));
        }
        let identities: HashSet<_> = self.briefs.iter().map(|(brief, _)| brief.identity).collect();
        if self.briefs.iter().any(|(_, has_id)| !has_id) {
            let is_other =
                |source: &str| !sources.contains(&source) && !self.namesakes.contains_key(source);
            matched.doubled = source_with_same_books(view, &identities, is_other)?;
        }
        for (source, mut namesakes) in
            self.namesakes.into_iter().filter(|(source, _)| !sources.contains(&source.as_str()))
        {
            let mut theirs = load(view.keys_of(&source, false)?)?;
            let is_shared =
                |(_, record): &(i64, Candidate)| identities.contains(&record.brief.identity);
            let shared = theirs.iter().filter(|record| is_shared(record)).count();
            // A file that has most of another's books is that file under a new name.
            if shared > 1 && shared * 2 > theirs.len() {
                records.extend(theirs);
            } else {
                theirs.retain(|record| record.1.may_be_renamed && is_shared(record));
                namesakes.extend(theirs.into_iter().map(|(key, _)| key));
            }
            records.extend(load(namesakes)?.into_iter().map(as_stranger));
        }
        records.retain(|(key, _)| !claimed.contains(key));
        records.sort_by_key(|(key, _)| *key);
        records.dedup_by_key(|(key, _)| *key);
        let candidates: Vec<_>;
        (matched.keys, candidates) = records.into_iter().unzip();
        matched.verdicts =
            match_rows(&self.briefs, &candidates, named, is_whole, &mut (view, &mut matched))?;
        Ok(matched)
    }
}

/// One that has most of its books among these, by a sample. It has ids of its own, so the rows
/// may as well be another library's, and do not take its records.
fn source_with_same_books(
    view: &Snapshot<'_>,
    identities: &HashSet<u64>,
    is_other: impl Fn(&str) -> bool,
) -> Result<Option<String>> {
    const SAMPLED: usize = 24;
    let may_be =
        |(name, size): &(String, i64)| is_other(name) && *size < 2 * identities.len() as i64;
    for (source, _) in view.source_sizes()?.into_iter().filter(may_be) {
        let keys = view.keys_of(&source, false)?;
        let sample = keys.iter().step_by(keys.len().div_ceil(SAMPLED).max(1));
        let (count, mut shared) = (sample.len(), 0);
        for &key in sample {
            let record = candidate(view, key)?;
            shared += usize::from(
                record.is_some_and(|(_, own)| identities.contains(&own.brief.identity)),
            );
        }
        if shared > 1 && shared * 2 > count {
            return Ok(Some(source));
        }
    }
    Ok(None)
}

/// `None` for an id that was given up for another.
fn candidate(view: &Snapshot<'_>, key: i64) -> Result<Option<(i64, Candidate)>> {
    let stored = view.known_record(key)?;
    let record = stored.layers()?.supplied;
    let candidate = Candidate {
        brief: Brief::of(record.profile()?, &record),
        is_own: true,
        may_be_renamed: stored.state.is_minted,
    };
    Ok(stored.state.moved_to.is_none().then_some((key, candidate)))
}

fn as_stranger((key, candidate): (i64, Candidate)) -> (i64, Candidate) {
    (key, Candidate { is_own: false, may_be_renamed: false, ..candidate })
}

impl Matched {
    /// With the index of its file.
    pub fn row(&mut self, index: usize) -> Result<(usize, Place, Row)> {
        let Kept { file, place: (sheet, unit, number), body, has_id, has_structure } =
            self.spool.at(self.places[index])?;
        let layers = body.decode()?;
        let assembled = Assembled {
            plain_id: None,
            record: layers.supplied,
            has_id,
            is_deleted: false,
            has_structure,
            remarks: layers.remarks,
        };
        Ok((file, Place { sheet: sheet.map(Into::into), unit, number }, Row::new(assembled)?))
    }
}

impl Shelves for (&Snapshot<'_>, &mut Matched) {
    fn row(&mut self, index: usize) -> Result<Record> {
        Ok(self.1.row(index)?.2.record)
    }

    fn versions(&mut self, index: usize) -> Result<Vec<Record>> {
        let layers = self.0.known_record(self.1.keys[index])?.layers()?;
        let corrected =
            (!layers.corrections.values.is_empty()).then(|| derive(&layers)).transpose()?;
        Ok([derive(&Layers::new(layers.supplied))?]
            .into_iter()
            .chain(corrected)
            .map(|(record, _)| record)
            .collect())
    }
}
