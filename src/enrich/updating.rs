//! What a file of updates leaves alone, though the same values in an `edit` would replace it.

use foldhash::HashSet;

use super::{
    editing::{as_supplied, is_of_other_scheme},
    parts::Part,
    removals::{stays_removed, texts_of, without},
};
use crate::{
    ingest::{Assignment, Reach},
    message::{Message, msg},
    profile::{Kind, Profile},
    record::{Correction, Field, Finding, FindingKind, Layers, Record, Text, Value, printable},
    statement::key,
};

/// A column of notes says nothing of a second abstract that is stored among them, nor a column of
/// classes of another classification. A value that comes again, as it was or retyped, is replaced.
pub fn keep_other_values(assignment: &mut Assignment, fields: &[Field]) {
    let Assignment { term, reach, attribute, values } = assignment;
    if *reach != Reach::All || attribute.is_some() || !term.repeatable || values.is_empty() {
        return;
    }
    let old: Vec<_> = term.values(fields).collect();
    let place = |value: &Value| old.iter().position(|old| old.text == value.text);
    let is_replaced = |old: &Value| {
        let is_retyped = |new: &Value| place(new).is_none() && are_alike(&old.text, &new.text);
        values.iter().any(|new| new.text == old.text || is_retyped(new))
    };
    let is_other = |old: &Value| match term.kind {
        Kind::Prose | Kind::Identifier => old.given_for.is_some() && !old.is_suspected(),
        _ => {
            term.name == "categorizingWord" && values.iter().all(|new| is_of_other_scheme(old, new))
        }
    };
    let kept = old.iter().copied().filter(|old| is_other(old) && !is_replaced(old));
    let kept: Vec<_> = kept.cloned().collect();
    if !kept.is_empty() {
        values.extend(kept);
        values.sort_by_key(|value| place(value).unwrap_or(usize::MAX));
    }
}

/// A value that was moved to the cell on its left still stands for its old, empty cell.
pub fn drop_new_repeats(profile: &Profile, current: &[Field], wanted: &mut [Field]) {
    for field in wanted.iter_mut().filter(|field| !current.contains(field)) {
        if profile.element(&field.element).is_some_and(|element| element.kind != Kind::Agent) {
            let mut seen = HashSet::default();
            field.parts.retain(|(name, value)| {
                seen.insert((name.clone(), value.text.clone(), value.scheme.clone()))
            });
        }
    }
}

/// An old export, or the source's own file, has values that a person has corrected since. A note
/// that he removed stays removed. Any other correction yields, and either way there is a finding.
pub fn guard_corrections(
    layers: &Layers,
    current: &Record,
    wanted: &mut Record,
) -> Result<Vec<Finding>, Message> {
    let (profile, mut findings) = (current.profile()?, Vec::new());
    if layers.corrections.values.is_empty() {
        return Ok(findings);
    }
    let supplied = as_supplied(layers)?;
    for correction in &layers.corrections.values {
        let Some(part) = Part::named(profile, &correction.path) else { continue };
        let [was, now] = [current, &*wanted].map(|record| part.get(record));
        let removed = taken_out(correction, &part);
        let (path, id) = (&correction.path, &current.id);
        if texts_of(&now).any(|text| removed.contains(&text)) {
            let rest = without(now, &removed);
            part.set(wanted, if rest.is_empty() { &was } else { &rest });
            findings.push(stays_removed(path, id));
        } else if !texts_of(&now).eq(texts_of(&was))
            && texts_of(&now).eq(texts_of(&part.get(&supplied)))
        {
            let [corrected, now] = [was, now]
                .map(|fields| texts_of(&fields).map(|text| printable(text)).collect::<Vec<_>>());
            let message = msg!("correction-taken-back", path, id, corrected, now);
            findings.push(Finding::new(FindingKind::CorrectionOverruled, path, message));
        }
    }
    Ok(findings)
}

/// What a person may have removed as private: a note that has no successor, or the only value that
/// an element holds.
fn taken_out<'a>(correction: &'a Correction, part: &Part<'_>) -> Vec<&'a Text> {
    let (Part::Term(term), Correction { fields, over, .. }) = (part, correction) else {
        return Vec::new();
    };
    let applies = match term.repeatable {
        true => term.kind == Kind::Prose && (fields.is_empty() || texts_of(over).count() > 1),
        false => fields.is_empty(),
    };
    let is_typed = |text: &Text| texts_of(over).all(|old| old != text);
    let has_successor = |old: &Text| {
        texts_of(fields).any(|new| new == old || (is_typed(new) && are_alike(old, new)))
    };
    texts_of(over).filter(|old| applies && !has_successor(old)).collect()
}

fn are_alike(one: &str, other: &str) -> bool {
    const MOST_COMPARED: usize = 300;
    let [one, other] =
        [one, other].map(|text| key(text).chars().take(MOST_COMPARED).collect::<String>());
    strsim::normalized_levenshtein(&one, &other) >= 0.5
}
