//! Ids that have lost or gained their leading zeros, as they do in a spreadsheet program.

use anyhow::Result;

use super::row::Row;
use crate::{
    enrich::derive,
    identity::likeness::{disagreement, have_related_titles},
    record::{Finding, FindingKind, Layers},
    store::Snapshot,
};

const WIDEST: usize = 10;

/// For a row with a new id: 7 may be the book that is here as 007, or a second copy of it.
pub fn tell_of_twin(view: &Snapshot<'_>, row: &mut Row) -> Result<()> {
    let id = row.id().to_string();
    let prefix = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = id[prefix.len()..].trim_start_matches('0');
    if number.is_empty() || row.is_deleted {
        return Ok(());
    }
    let spellings = (number.len()..=WIDEST).map(|width| format!("{prefix}{number:0>width$}"));
    for other in spellings.filter(|other| *other != id).filter_map(|other| other.parse().ok()) {
        let Some(stored) = view.record(&other)?.filter(|old| !old.state.is_deleted) else {
            continue;
        };
        let layers = stored.layers()?;
        let (twin, _) = derive(&layers)?;
        let (supplied, _) = derive(&Layers::new(layers.supplied))?;
        let is_alike =
            |old| have_related_titles(old, &row.record) && disagreement(old, &row.record).is_none();
        if is_alike(&twin) || is_alike(&supplied) {
            let message = row.add_beside(&twin);
            row.layers.remarks.push(Finding::new(FindingKind::PossibleDuplicate, "id", message));
            break;
        }
    }
    Ok(())
}
