//! The sets and the centuries of the whole collection, worked out once for each state of it.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use anyhow::Result;

use super::layout::Page;
use crate::{message::msg, statement::date::Dynasty, store::SetInfo};

pub struct Overview {
    version: (i64, i64),
    pub records: i64,
    pub centuries: BTreeMap<i32, i64>,
    /// In the order of their specs.
    pub sets: Vec<SetInfo>,
}

pub type OverviewCache = RefCell<Option<Rc<Overview>>>;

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
    pub fn of(page: &Page<'_>) -> Result<Rc<Self>> {
        const MOST_SETS: usize = 50_000;
        let (version, mut cache) = (page.view.version()?, page.worker.overview.borrow_mut());
        if let Some(overview) = cache.as_ref().filter(|overview| overview.version == version) {
            return Ok(overview.clone());
        }
        let mut overview = Self {
            version,
            records: 0,
            centuries: BTreeMap::new(),
            sets: page.view.sets("", MOST_SETS)?,
        };
        page.view.each_listed(None, |listed| {
            overview.records += 1;
            if let Some(century) = listed.years.and_then(century_of) {
                *overview.centuries.entry(century).or_default() += 1;
            }
        })?;
        Ok(cache.insert(Rc::new(overview)).clone())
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
