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
    enrich::derive,
    formats::{Place, Unit},
    identity::{Brief, Candidate, Shelves, Verdict, derived_id, match_rows},
    ingest::Assembled,
    record::Record,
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
    /// For each source, the keys of its records that have the id which a row would be given, and
    /// whether that row has an id of its own.
    namesakes: BTreeMap<String, Vec<(i64, bool)>>,
}

/// The rows in their order, each with its verdict.
pub struct Matched {
    spool: SpoolReader<Kept>,
    places: Vec<u64>,
    pub verdicts: Vec<Verdict>,
    /// Of the records that the verdicts count.
    pub keys: Vec<i64>,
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
            let namesake = crate::catalogue::lookup::successor(view, namesake)?;
            self.namesakes
                .entry(namesake.state.source)
                .or_default()
                .push((namesake.key, row.has_id));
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
        };
        if self.briefs.is_empty() {
            return Ok(matched);
        }
        let (mut own, mut others) = (Vec::new(), Vec::new());
        for source in sources {
            own.extend(view.keys_of(source, false)?);
            others.extend(view.keys_of(source, true)?);
        }
        for (source, namesakes) in
            self.namesakes.iter().filter(|(source, _)| !sources.contains(&source.as_str()))
        {
            // A file that has most of another's books is that file under a new name.
            let live = view.keys_of(source, false)?;
            let shared: HashSet<_> = namesakes
                .iter()
                .map(|(key, _)| key)
                .filter(|key| live.binary_search(key).is_ok())
                .collect();
            if shared.len() > 1 && shared.len() * 2 > live.len() {
                own.extend(live);
            }
            others.extend(namesakes.iter().filter(|(_, has_id)| !has_id).map(|(key, _)| key));
        }
        own.sort_unstable();
        let named = own.iter().filter(|key| claimed.contains(key)).count();
        others.extend(&own);
        others.sort_unstable();
        others.dedup();

        let mut candidates = Vec::new();
        for key in others.into_iter().filter(|key| !claimed.contains(key)) {
            let stored = view.known_record(key)?;
            if stored.state.moved_to.is_none() {
                let (record, is_own) = (stored.layers()?.supplied, own.binary_search(&key).is_ok());
                let brief = Brief::of(record.profile()?, &record);
                candidates.push(Candidate {
                    brief,
                    is_own,
                    may_be_renamed: is_own && stored.state.is_minted,
                });
                matched.keys.push(key);
            }
        }
        matched.verdicts =
            match_rows(&self.briefs, &candidates, named, is_whole, &mut (view, &mut matched))?;
        Ok(matched)
    }
}

impl Matched {
    /// With the index of its file.
    pub fn row(&mut self, index: usize) -> Result<(usize, Place, Row)> {
        let Kept { file, place: (sheet, unit, number), body, has_id, has_structure } =
            self.spool.at(self.places[index])?;
        let layers = body.decode()?;
        let assembled = Assembled {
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

    fn record(&mut self, index: usize) -> Result<Record> {
        let supplied = self.0.known_record(self.1.keys[index])?.layers()?.supplied;
        Ok(derive(&crate::record::Layers::new(supplied))?.0)
    }
}
