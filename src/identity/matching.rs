//! Matches the rows of a file to the records that their source supplied before. The work is
//! bounded for each row, so its time grows with their number and no faster.

use std::cmp::Reverse;

use anyhow::Result;
use foldhash::HashMap;

use super::{
    comparison::{Fit, compare},
    sketch::{AnotherCopy, Brief, Sketch},
};
use crate::record::{Name, Record};

/// A clue that more records than this share says nothing.
const MOST_SHARERS: usize = 16;
/// Records that a row is held against.
const MOST_COMPARED: usize = 6;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub brief: Brief,
    /// A live record of the rows' source. Any other is matched only by the same values.
    pub is_own: bool,
    /// A row that has an id may take the place of this record.
    pub may_be_renamed: bool,
}

/// Records and rows in full, by their index, with their statements read.
pub trait Shelves {
    fn row(&mut self, index: usize) -> Result<Record>;
    /// As supplied and, if it has corrections, with them: a row may have come to agree.
    fn versions(&mut self, index: usize) -> Result<Vec<Record>>;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    New,
    Same(u32),
    /// Taken to be that record, though they differ in these paths. With none, by their order alone.
    Likely(u32, Box<[Name]>),
    /// New, but like that record.
    Unlike(u32),
}

impl Verdict {
    pub fn record(&self) -> Option<usize> {
        match self {
            Self::Same(index) | Self::Likely(index, _) => Some(*index as usize),
            Self::New | Self::Unlike(_) => None,
        }
    }
}

struct Pair {
    fit: Fit,
    score: i32,
    row: u32,
    record: u32,
    differing: Box<[Name]>,
}

struct Matching<'a> {
    /// Each with whether it has an id.
    rows: &'a [(Brief, bool)],
    records: &'a [Candidate],
    verdicts: Vec<Verdict>,
    is_taken: Vec<bool>,
}

/// `claimed` counts the source's records that other rows named by id. `is_whole` says that the file
/// is known to be all of its source.
pub fn match_rows(
    rows: &[(Brief, bool)],
    records: &[Candidate],
    claimed: usize,
    is_whole: bool,
    shelves: &mut dyn Shelves,
) -> Result<Vec<Verdict>> {
    let mut matching = Matching {
        rows,
        records,
        verdicts: vec![Verdict::New; rows.len()],
        is_taken: vec![false; records.len()],
    };
    matching.pair_equal(|brief| brief.digest, true);
    matching.pair_equal(|brief| brief.identity, false);
    let mut pairs = matching.pairs(shelves)?;
    pairs.sort_unstable_by_key(|pair| (Reverse((pair.fit, pair.score)), pair.row, pair.record));
    let (sure, unsure) = pairs.split_at(pairs.partition_point(|pair| pair.fit >= Fit::ByKey));
    matching.accept(sure);
    matching.pair_equal(|brief| brief.identity, true);
    matching.pair_other_copies();

    // In a file of additions, a book that is like an old one is another book. Only where most of
    // the source is in the file has a record without a row gone from it.
    let own = || records.iter().zip(&matching.is_taken).filter(|(record, _)| record.is_own);
    let open = unsure.iter().filter(|pair| pair.fit > Fit::Doubtful && matching.is_open(pair));
    let accounted = claimed
        + own().filter(|(_, is_taken)| **is_taken).count()
        + open.map(|pair| pair.record).collect::<foldhash::HashSet<_>>().len();
    let is_version = is_whole || accounted * 2 > claimed + own().count();
    let least = if is_whole || accounted > 1 { Fit::OtherCopy } else { Fit::Likely };
    if is_version {
        matching.accept(&unsure[..unsure.partition_point(|pair| pair.fit >= least)]);
    }
    for pair in pairs.iter().filter(|pair| is_version || pair.fit > Fit::Doubtful) {
        if matching.is_open(pair) && matching.verdicts[pair.row as usize] == Verdict::New {
            matching.verdicts[pair.row as usize] = Verdict::Unlike(pair.record);
        }
    }
    Ok(matching.verdicts)
}

impl Matching<'_> {
    fn open_rows(&self) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(|&row| self.verdicts[row].record().is_none())
    }

    fn open_records(&self) -> impl Iterator<Item = usize> {
        (0..self.records.len()).filter(|&record| !self.is_taken[record])
    }

    fn is_open(&self, pair: &Pair) -> bool {
        self.verdicts[pair.row as usize].record().is_none() && !self.is_taken[pair.record as usize]
    }

    fn may_pair(&self, row: usize, record: usize) -> bool {
        !self.rows[row].1 || self.records[record].may_be_renamed
    }

    /// A record may have been stored with 又一部 for its title, where its row now has the one above.
    fn pair_other_copies(&mut self) {
        let of_row = |brief: &Brief| match brief.copy? {
            AnotherCopy::Filled(hash) => Some(hash.into()),
            AnotherCopy::AsWritten(_) => None,
        };
        let of_record = |record: &Candidate| match record.brief.copy? {
            AnotherCopy::AsWritten(hash) if record.is_own => Some(hash.into()),
            _ => None,
        };
        self.pair_by(of_row, of_record, true);
    }

    fn pair_equal(&mut self, value: fn(&Brief) -> u64, in_order: bool) {
        self.pair_by(|brief| Some(value(brief)), |record| Some(value(&record.brief)), in_order);
    }

    /// Where several share a value, they pair up in order or, without `in_order`, not at all.
    fn pair_by(
        &mut self,
        of_row: impl Fn(&Brief) -> Option<u64>,
        of_record: impl Fn(&Candidate) -> Option<u64>,
        in_order: bool,
    ) {
        let key = |row: usize| Some((of_row(&self.rows[row].0)?, row as u32));
        let mut rows: Vec<_> = self.open_rows().filter_map(key).collect();
        let key = |index: usize| {
            let record = &self.records[index];
            Some((of_record(record)?, !record.is_own, index as u32))
        };
        let mut records: Vec<_> = self.open_records().filter_map(key).collect();
        rows.sort_unstable();
        records.sort_unstable();
        let mut rest = records.as_slice();
        for rows in rows.chunk_by(|one, next| one.0 == next.0) {
            rest = &rest[rest.iter().take_while(|record| record.0 < rows[0].0).count()..];
            let equal = &rest[..rest.iter().take_while(|record| record.0 == rows[0].0).count()];
            let is_alone = rows.len() == 1 && equal.len() == 1;
            let mut free = equal.iter().map(|record| record.2).peekable();
            for &(_, row) in rows.iter().filter(|_| is_alone || in_order) {
                let Some(record) =
                    free.next_if(|&record| self.may_pair(row as usize, record as usize))
                else {
                    continue;
                };
                let is_sure = is_alone
                    || self.rows[row as usize].0.digest
                        == self.records[record as usize].brief.digest;
                self.verdicts[row as usize] = if is_sure {
                    Verdict::Same(record)
                } else {
                    Verdict::Likely(record, Box::default())
                };
                self.is_taken[record as usize] = true;
            }
        }
    }

    /// For each key of an open row: how many rows, and how many records, have it.
    fn key_counts(&self) -> HashMap<u32, [u8; 2]> {
        let mut counts: HashMap<_, _> = self
            .open_rows()
            .flat_map(|row| self.rows[row].0.keys)
            .map(|key| (key, [0_u8; 2]))
            .collect();
        let of_rows = self.rows.iter().map(|(brief, _)| (0, brief));
        let of_records =
            self.records.iter().filter(|record| record.is_own).map(|record| (1, &record.brief));
        for (side, brief) in of_rows.chain(of_records) {
            for key in brief.keys {
                counts.entry(key).and_modify(|count| count[side] = count[side].saturating_add(1));
            }
        }
        counts
    }

    fn pairs(&self, shelves: &mut dyn Shelves) -> Result<Vec<Pair>> {
        let sketch = |record: Record| anyhow::Ok(Sketch::of(record.profile()?, &record));
        let (mut index, mut pairs) = (Vec::new(), Vec::new());
        let may_change = |&record: &usize| self.records[record].is_own;
        if self.open_rows().next().is_none() {
            return Ok(pairs);
        }
        for record in self.open_records().filter(may_change) {
            for version in shelves.versions(record)? {
                index
                    .extend(sketch(version)?.clues().into_iter().map(|clue| (clue, record as u32)));
            }
        }
        if index.is_empty() {
            return Ok(pairs);
        }
        index.sort_unstable();
        index.dedup();
        let counts = self.key_counts();
        for row in self.open_rows() {
            let own = sketch(shelves.row(row)?)?;
            let mut votes = Vec::new();
            for clue in own.clues() {
                let sharers = index[index.partition_point(|entry| entry.0 < clue)..]
                    .iter()
                    .take_while(|entry| entry.0 == clue);
                if sharers.clone().nth(MOST_SHARERS).is_none() {
                    votes.extend(
                        sharers
                            .map(|entry| entry.1)
                            .filter(|&record| self.may_pair(row, record as usize)),
                    );
                }
            }
            votes.sort_unstable();
            let is_key_shared = |record: u32| {
                let mut keys =
                    self.rows[row].0.keys.into_iter().zip(self.records[record as usize].brief.keys);
                keys.any(|(ours, theirs)| {
                    ours != 0 && ours == theirs && counts.get(&ours) == Some(&[1, 1])
                })
            };
            let mut ranked: Vec<_> = votes
                .chunk_by(u32::eq)
                .map(|votes| (is_key_shared(votes[0]), votes.len(), Reverse(votes[0])))
                .collect();
            ranked.sort_unstable();
            for (shares_key, _, Reverse(record)) in ranked.into_iter().rev().take(MOST_COMPARED) {
                let versions = shelves
                    .versions(record as usize)?
                    .into_iter()
                    .map(sketch)
                    .collect::<Result<Vec<_>>>()?;
                let comparisons = versions.iter().map(|version| compare(&own, version, shares_key));
                let Some(found) = comparisons.max_by_key(|found| (found.fit, found.score)) else {
                    continue;
                };
                let pair = |fit| Pair {
                    fit,
                    score: found.score,
                    row: row as u32,
                    record,
                    differing: found.differing.into(),
                };
                pairs.extend(found.fit.map(pair));
            }
        }
        Ok(pairs)
    }

    /// The best first. Where two fit equally well, neither is taken, nor any that fits less.
    fn accept(&mut self, pairs: &[Pair]) {
        let (mut tied_rows, mut tied_records) =
            (foldhash::HashSet::default(), foldhash::HashSet::default());
        for level in pairs.chunk_by(|one, next| (one.fit, one.score) == (next.fit, next.score)) {
            let open: Vec<_> = level.iter().filter(|pair| self.is_open(pair)).collect();
            let (mut rows, mut records) =
                (foldhash::HashSet::default(), foldhash::HashSet::default());
            for pair in &open {
                tied_rows.extend((!rows.insert(pair.row)).then_some(pair.row));
                tied_records.extend((!records.insert(pair.record)).then_some(pair.record));
            }
            for pair in open.into_iter().filter(|pair| {
                !tied_rows.contains(&pair.row) && !tied_records.contains(&pair.record)
            }) {
                self.is_taken[pair.record as usize] = true;
                self.verdicts[pair.row as usize] = match pair.fit {
                    Fit::Sure => Verdict::Same(pair.record),
                    _ => Verdict::Likely(pair.record, pair.differing.clone()),
                };
            }
        }
    }
}
