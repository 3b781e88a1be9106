//! The sets and the centuries of the whole collection, worked out once for each state of it.

use std::{
    collections::BTreeMap,
    sync::{Arc, PoisonError},
};

use anyhow::Result;

use super::{layout::Page, visit::Overview};
use crate::{message::msg, statement::date::Dynasty, store::SetInfo};

/// A record counts in the century of the middle of its date. One that is dated by a whole dynasty
/// counts in none, or every undated Qing print would stand in the 1700s.
pub fn century_of((first, last): (i32, i32)) -> Option<i32> {
    (last - first <= 100).then(|| first.midpoint(last).div_euclid(100).max(-1))
}

/// Sets under one heading, each with its count.
pub struct SetGroup<'a> {
    /// `None` for the sets that have no levels.
    pub root: Option<&'a SetInfo>,
    pub sets: Vec<(&'a SetInfo, i64)>,
}

impl Overview {
    pub fn of(page: &Page<'_>) -> Result<Arc<Self>> {
        const MOST_SETS: usize = 50_000;
        let (version, cache) = (page.view.version()?, || {
            page.visit.overview.lock().unwrap_or_else(PoisonError::into_inner)
        });
        if let Some(overview) = cache().as_ref().filter(|overview| overview.version == version) {
            return Ok(overview.clone());
        }
        let mut centuries = BTreeMap::new();
        for (years, records) in page.view.spans()? {
            century_of(years)
                .into_iter()
                .for_each(|century| *centuries.entry(century).or_default() += records);
        }
        let overview = Self {
            version,
            records: page.view.live_count()?,
            centuries,
            sets: page.view.sets("", MOST_SETS)?,
        };
        Ok(cache().insert(Arc::new(overview)).clone())
    }

    pub fn set(&self, spec: &str) -> Option<&SetInfo> {
        self.sets.get(self.sets.binary_search_by(|set| set.spec.as_str().cmp(spec)).ok()?)
    }

    /// The sets just below each root, and those just below any in `opened`, if they have a count.
    pub fn groups(&self, opened: &[&str], count: impl Fn(&SetInfo) -> i64) -> Vec<SetGroup<'_>> {
        let mut by_root = BTreeMap::<&str, Vec<_>>::new();
        for set in &self.sets {
            let (root, parent) = (
                set.spec.split(':').next().unwrap_or_default(),
                set.spec.rsplit_once(':').map(|(parent, _)| parent),
            );
            if parent.is_some_and(|parent| parent == root || opened.contains(&parent))
                && count(set) > 0
            {
                by_root.entry(root).or_default().push((set, count(set)));
            }
        }
        let is_flat = |set: &&SetInfo| {
            !set.spec.contains(':') && !by_root.contains_key(set.spec.as_str()) && count(set) > 0
        };
        let flat = SetGroup {
            root: None,
            sets: self.sets.iter().filter(is_flat).map(|set| (set, count(set))).collect(),
        };
        let mut groups: Vec<_> = by_root
            .into_iter()
            .map(|(root, sets)| SetGroup { root: self.set(root), sets })
            .chain([flat])
            .collect();
        groups.retain(|group| !group.sets.is_empty());
        for group in &mut groups {
            // Dynasties go by time, anything else by size.
            let start =
                |set: &SetInfo| Some(Dynasty::with_spec(set.spec.split_once(':')?.1)?.years?.0);
            group.sets.sort_by_cached_key(|(set, count)| (start(set).unwrap_or(i32::MAX), -count));
        }
        groups
    }
}

impl SetGroup<'_> {
    pub fn heading(&self, page: &Page<'_>) -> String {
        self.root.map_or(page.t(msg!("page-collections")), |root| root.name.clone())
    }
}
