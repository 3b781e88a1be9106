//! Some of the records, named so that a page can list them and a write can change them.

use anyhow::Result;

use crate::{
    enrich::corrections::corrected,
    publish::search,
    record::{FindingKind, Name, RecordId},
    statement::key,
    store::{Listed, Shape, Snapshot},
};

/// Only `Withdrawn` has deleted records.
#[derive(Clone, PartialEq)]
pub enum Selection {
    All,
    One(RecordId),
    Hidden,
    Withdrawn,
    Source(String),
    /// By its spec. No hidden record is in a set.
    Set(String),
    Search(String),
    /// No hidden record is counted under a finding.
    Finding {
        profile: Name,
        kind: FindingKind,
        path: Name,
    },
    /// Those that a format does not offer for want of this.
    HeldBack {
        format: Name,
        need: Name,
    },
}

impl Selection {
    /// In the order in which the records first came.
    pub fn keys(&self, view: &Snapshot<'_>) -> Result<Vec<i64>> {
        match self {
            Self::All => view.keys(false),
            Self::One(id) => Ok(view
                .record(id)?
                .filter(|stored| !stored.state.is_deleted)
                .map(|stored| stored.key)
                .into_iter()
                .collect()),
            Self::Hidden => view.hidden_keys(),
            Self::Withdrawn => view.keys(true),
            Self::Source(source) => view.keys_of(source, false),
            Self::Set(spec) => members(view, spec),
            Self::Search(query) => matches(view, query),
            Self::Finding { profile, kind, path } => with_shape(view, |shape| {
                shape.profile == profile && shape.findings.contains(&(*kind, path.clone()))
            }),
            Self::HeldBack { format, need } => {
                with_shape(view, |shape| shape.is_held_back(format, Some(need)))
            }
        }
    }
}

fn with_shape(view: &Snapshot<'_>, wanted: impl Fn(&Shape) -> bool) -> Result<Vec<i64>> {
    let shapes = view.shapes()?.into_iter().filter(|(_, shape, _)| wanted(shape));
    view.keys_with_shapes(&shapes.map(|(id, ..)| id).collect::<Vec<_>>())
}

fn members(view: &Snapshot<'_>, spec: &str) -> Result<Vec<i64>> {
    let (id, mut keys) =
        (spec.parse().ok().map(|spec| view.set_id(&spec)).transpose()?.flatten(), Vec::new());
    if let Some(id) = id {
        view.each_listed(None, |listed| {
            keys.extend(Listed::set_ids(listed.sets).contains(&id).then_some(listed.key));
            std::ops::ControlFlow::Continue(())
        })?;
    }
    Ok(keys)
}

/// What readers would find, the record with this id, and the hidden ones that have every word.
fn matches(view: &Snapshot<'_>, query: &str) -> Result<Vec<i64>> {
    let found = search::terms(query).map(|terms| view.matches(&terms, false, None));
    let mut keys = found.transpose()?.unwrap_or_default();
    if let Ok(id) = query.parse() {
        keys.extend(Selection::One(id).keys(view)?);
    }
    let words: Vec<_> = query.split_whitespace().map(key).filter(|word| !word.is_empty()).collect();
    for hidden in view.hidden_keys()?.into_iter().filter(|_| !words.is_empty()) {
        let record = corrected(&view.known_record(hidden)?.layers()?)?;
        let texts: Vec<_> =
            record.profile()?.entries(&record.fields).map(|(_, value)| key(&value.text)).collect();
        keys.extend(
            words.iter().all(|word| texts.iter().any(|text| text.contains(word))).then_some(hidden),
        );
    }
    keys.sort_unstable();
    keys.dedup();
    Ok(keys)
}
