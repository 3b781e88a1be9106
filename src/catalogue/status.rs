//! Counts of records and findings.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::Serialize;

use super::Repository;
use crate::{
    mapping::{Down, Fate},
    profile::Profile,
    publish::HeldBack,
    record::{Datestamp, FindingKind, Name},
    store::Shape,
};

#[derive(Serialize)]
pub struct Status {
    pub name: String,
    pub base_url: String,
    pub records: i64,
    pub deleted: i64,
    pub hidden: i64,
    pub profiles: BTreeMap<Name, i64>,
    pub formats: Vec<String>,
    pub sets: i64,
    pub last_change: Option<Datestamp>,
    /// False when the settings or a crosswalk changed, and no write or `serve` has applied that yet.
    pub up_to_date: bool,
    pub findings: Vec<FindingCount>,
    pub held_back: Vec<HeldBack>,
}

#[derive(Serialize)]
pub struct FindingCount {
    pub profile: Name,
    pub kind: FindingKind,
    pub path: Name,
    pub clause: Option<String>,
    pub records: i64,
}

/// What a format does to the records of one profile.
#[derive(Serialize)]
pub struct Loss {
    pub profile: Name,
    pub records: i64,
    pub elements: Vec<ElementLoss>,
}

#[derive(Serialize)]
pub struct ElementLoss {
    pub path: Name,
    pub fate: Fate,
    pub records: i64,
    pub to: Vec<String>,
}

impl Repository {
    /// Lists only the elements that some record has.
    pub fn loss(&self, prefix: &str) -> Result<Vec<Loss>> {
        let (publisher, shapes) = (self.publisher(), self.store.snapshot()?.shapes()?);
        let withheld = &publisher.publication.withheld;
        let loss = |down: &Down| {
            let count = |wanted: &dyn Fn(&Shape) -> bool| -> i64 {
                shapes
                    .iter()
                    .filter(|(_, shape, _)| shape.profile == down.profile.name && wanted(shape))
                    .map(|(.., records)| records)
                    .sum()
            };
            let elements = down.mapping().into_iter().map(|(term, fate, to)| {
                let (fate, to) = if withheld.hides(down.profile, &term.path) {
                    (Fate::Withheld, Vec::new())
                } else {
                    (fate, to)
                };
                ElementLoss {
                    path: term.path.clone(),
                    fate,
                    records: count(&|shape| shape.paths.contains(&term.path)),
                    to,
                }
            });
            let mut elements: Vec<_> = elements.filter(|element| element.records > 0).collect();
            elements.sort_by_key(|element| element.fate);
            Loss { profile: down.profile.name.clone(), records: count(&|_| true), elements }
        };
        Ok(publisher
            .crosswalks
            .to_prefix(prefix)?
            .into_iter()
            .map(loss)
            .filter(|loss| loss.records > 0)
            .collect())
    }

    pub fn status(&self) -> Result<Status> {
        let up_to_date = self.is_current()?;
        let view = self.store.snapshot()?;
        let (mut profiles, mut findings) = (BTreeMap::<_, i64>::new(), BTreeMap::<_, i64>::new());
        let shapes = view.shapes()?;
        let held_back = self.publisher().publication.held_back(&shapes);
        for (_, shape, records) in shapes {
            *profiles.entry(shape.profile.clone()).or_default() += records;
            for (kind, path) in shape.findings {
                *findings.entry((shape.profile.clone(), kind, path)).or_default() += records;
            }
        }
        let findings = findings.into_iter().map(|((profile, kind, path), records)| {
            let clause = Profile::named(&profile)
                .ok()
                .and_then(|profile| profile.term(&path)?.clause.clone());
            FindingCount { profile, kind, path, clause, records }
        });
        let (records, hidden) = (profiles.values().sum(), view.hidden_count()?);
        Ok(Status {
            name: self.publisher().settings.name.to_string(),
            base_url: self.publisher().settings.base_url.to_string(),
            records,
            deleted: view.record_count()? - records - hidden,
            hidden,
            profiles,
            formats: view.formats()?.into_iter().map(|(_, prefix)| prefix).collect(),
            sets: view.set_count()?,
            last_change: view.last_datestamp()?,
            up_to_date,
            findings: findings.collect(),
            held_back,
        })
    }
}
