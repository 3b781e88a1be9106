//! The cells of an update that hold more than their column's name says.

use super::{
    agents::Reading,
    editing::{as_supplied, editable},
    setting::is_japanese,
};
use crate::{
    ingest::{Assignment, Patch, Reach},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Layers, Record, Text, Value, printable},
};

/// Turns the further parts of such cells into assignments. A part fills a gap, or replaces what the
/// earlier cell of that column gave. Beside another value it stays local, with a finding.
pub fn settle_compound_cells(layers: &Layers, patch: &mut Patch) -> Result<Vec<Finding>, Message> {
    if patch.by_the_way.is_empty() && patch.local.is_empty() {
        return Ok(Vec::new());
    }
    let (record, supplied) = (editable(layers)?, as_supplied(layers)?);
    leave_what_is_whole(&record, patch);
    let (profile, mut findings, given) = (record.profile()?, Vec::new(), patch.assignments.len());
    for (term, column, value) in std::mem::take(&mut patch.by_the_way) {
        let old_cell = record.local.iter().find(|(name, _)| *name == column).map(|(_, text)| text);
        let was_in_cell = |text: &Text| old_cell.is_some_and(|cell| has_part(cell, text));
        let is_same_cell =
            patch.written.iter().any(|(_, own, whole)| *own == column && Some(whole) == old_cell);
        let is_unchanged = is_same_cell
            || (says(profile, &supplied, term, &value)
                && (old_cell.is_none() || was_in_cell(&value.text)));
        let has_column =
            patch.assignments[..given].iter().any(|own| is_rival(profile, own.term, term));
        if is_unchanged
            || says(profile, &record, term, &value)
            || (has_column && term.kind != Kind::Agent)
        {
            continue;
        }
        // A name may be written otherwise than it was read.
        let of_statement = term.child_of_kind(Kind::Statement).unwrap_or(term);
        let was_of_cell = of_statement.values(&record.fields).next().is_some()
            && of_statement.values(&record.fields).all(|old| was_in_cell(&old.text));
        let is_gap = !profile.entries(&record.fields).any(|(own, _)| is_rival(profile, own, term));
        if !has_column && (is_gap || was_of_cell) {
            patch.add(Assignment { term, reach: Reach::All, attribute: None, values: vec![value] });
        } else {
            findings.push(keep_local(patch, term, &column, value.text));
        }
    }
    Ok(findings)
}

/// A person may have put back whole what the import took apart.
fn leave_what_is_whole(record: &Record, patch: &mut Patch) {
    for (term, column, whole) in patch.written.clone() {
        let is_taken_apart = patch.by_the_way.iter().any(|(_, own, _)| *own == column)
            || patch
                .local
                .iter()
                .any(|(name, text)| *name == column && text.as_ref() == Some(&whole));
        if is_taken_apart && term.values(&record.fields).any(|old| old.text == whole) {
            patch.assignments.retain(|own| own.term.path != term.path);
            patch.by_the_way.retain(|(_, own, _)| *own != column);
            patch.local.retain(|(name, _)| *name != column);
        }
    }
}

/// 6冊 is no part of `刻本. -- 16冊`. In ideographs, nothing need stand between the parts.
fn has_part(cell: &str, part: &str) -> bool {
    cell.match_indices(part).any(|(at, _)| {
        let goes_on = |c: char| c.is_ascii_alphanumeric();
        !(cell[..at].ends_with(goes_on) && part.starts_with(goes_on)
            || cell[at + part.len()..].starts_with(goes_on) && part.ends_with(goes_on))
    })
}

fn is_rival(profile: &Profile, one: &Term, other: &Term) -> bool {
    let is_of_issue = |term: &Term| profile.dates_of_issue().any(|own| own.path == term.path);
    one.path == other.path || (is_of_issue(one) && is_of_issue(other))
}

/// Whether the record has the value. Of a statement, it has each agent with his dynasty and role.
fn says(profile: &Profile, record: &Record, term: &Term, value: &Value) -> bool {
    if term.kind != Kind::Agent {
        let mut entries = profile.entries(&record.fields);
        return entries.any(|(own, old)| is_rival(profile, own, term) && old.text == value.text);
    }
    let statement = vec![Field::statement(&term.name, value.clone())];
    let agents = Reading::of(term, statement, is_japanese(profile, &record.fields)).agents;
    agents.into_iter().all(|mut agent| {
        if let Some(statement) = term.child_of_kind(Kind::Statement) {
            agent.clear(statement.refinement());
        }
        record.fields.iter().any(|old| old.covers(&agent))
    })
}

fn keep_local(patch: &mut Patch, term: &Term, column: &Text, text: Text) -> Finding {
    let (name, reason) = (printable(column), msg!("has-another", path = term.path));
    let message = msg!("kept-as-local", text = printable(&text), name, reason);
    if patch.local.iter().all(|(own, _)| own != column) {
        // The column's own name may hold an earlier cell, with a note that is nowhere else.
        patch
            .local
            .extend(Text::new(&format!("{column} ({})", term.path)).map(|name| (name, Some(text))));
    }
    Finding::new(FindingKind::KeptAsLocal, &name, message)
}
