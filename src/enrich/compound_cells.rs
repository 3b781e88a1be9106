//! The cells of an update that hold more than their column's name says.

use super::{agents::Reading, setting::is_japanese};
use crate::{
    ingest::{Assignment, Patch, Reach},
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Record, Text, Value, printable},
    statement::key,
};

/// Turns the further parts of such cells into assignments. A part fills a gap, or replaces what an
/// earlier cell of that column gave. Beside another value it stays local, with a finding.
pub fn settle_compound_cells(
    profile: &Profile,
    record: &Record,
    patch: &mut Patch,
) -> Vec<Finding> {
    leave_what_is_whole(record, patch);
    let (mut findings, given) = (Vec::new(), patch.assignments.len());
    for (term, column, value) in std::mem::take(&mut patch.by_the_way) {
        let assigned = patch.assignments[..given].iter().filter(|own| is_same_kind(own.term, term));
        let known = profile.entries(&record.fields).filter(|(own, _)| is_same_kind(own, term));
        let known: Vec<_> = known.map(|(_, old)| old).filter(|old| !old.derived).collect();
        let texts = assigned.clone().flat_map(|own| &own.values).chain(known.iter().copied());
        let texts: Vec<_> = texts.map(|value| key(&value.text)).collect();
        let is_said = names_in(profile, record, term, &value)
            .iter()
            .all(|name| texts.iter().any(|text| text.contains(&key(name))));
        if is_said || (assigned.count() > 0 && term.kind != Kind::Agent && !term.repeatable) {
            continue;
        }
        let is_of_cell = |old: &&Value| old.given_for.is_some() && old.given_for == value.given_for;
        if texts.len() == known.len() && known.iter().all(is_of_cell) {
            patch.add(Assignment { term, reach: Reach::All, attribute: None, values: vec![value] });
        } else {
            findings.push(keep_local(patch, term, column, value.text));
        }
    }
    findings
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

/// A commentator may be among the creators or the contributors.
fn is_same_kind(one: &Term, other: &Term) -> bool {
    one.path == other.path || (one.kind == other.kind && one.kind == Kind::Agent)
}

/// The names in a statement. Any other value is one.
fn names_in(profile: &Profile, record: &Record, term: &Term, value: &Value) -> Vec<Text> {
    if term.kind != Kind::Agent {
        return vec![value.text.clone()];
    }
    let statement = vec![Field::statement(&term.name, value.clone())];
    let agents = Reading::of(term, statement, is_japanese(profile, &record.fields)).agents;
    agents.into_iter().filter_map(|agent| Some(agent.value?.text)).collect()
}

fn keep_local(patch: &mut Patch, term: &Term, column: Text, text: Text) -> Finding {
    let (name, reason) = (printable(&column), msg!("has-another", path = term.path));
    let message = msg!("kept-as-local", text = printable(&text), name, reason);
    if patch.local.iter().all(|(own, _)| *own != column) {
        patch.local.push((column, Some(text)));
    }
    Finding::new(FindingKind::KeptAsLocal, &name, message)
}
