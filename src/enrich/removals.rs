//! People remove a note because it is private, so a removed value stays removed whatever else its
//! source changes.

use super::parts::Part;
use crate::{
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Correction, Field, Finding, FindingKind, Layers, Record, RecordId, Text},
};

pub fn texts_of(fields: &[Field]) -> impl Iterator<Item = &Text> {
    fields.iter().flat_map(Field::entries).map(|(_, value)| &value.text)
}

pub fn stays_removed(path: &str, id: &RecordId) -> Finding {
    Finding::new(FindingKind::StaysRemoved, path, msg!("stays-removed", path, id))
}

fn is_in(fields: &[Field], text: &Text) -> bool {
    texts_of(fields).any(|own| own == text)
}

/// Whether it only takes values away, or puts another note in the place of one.
pub fn may_keep_private(profile: &Profile, Correction { path, fields, over }: &Correction) -> bool {
    let is_note = profile.term(path).is_some_and(|term| term.kind == Kind::Prose);
    texts_of(over).any(|text| !is_in(fields, text))
        && (is_note || texts_of(fields).all(|text| is_in(over, text)))
}

/// The texts that it takes away, if it does nothing else.
fn removed_by<'a>(correction: &'a Correction, part: &Part<'_>) -> Vec<&'a Text> {
    let Correction { fields, over, .. } = correction;
    let is_unchanged = |value| over.iter().flat_map(Field::entries).any(|own| own == value);
    let only_removes =
        matches!(part, Part::Term(_)) && fields.iter().flat_map(Field::entries).all(is_unchanged);
    texts_of(over).filter(|text| only_removes && !is_in(fields, text)).collect()
}

pub fn without(mut fields: Vec<Field>, removed: &[&Text]) -> Vec<Field> {
    for field in &mut fields {
        field.value.take_if(|value| removed.contains(&&value.text));
        field.parts.retain(|(_, value)| !removed.contains(&&value.text));
    }
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

/// The corrections of an element whose refinements pair up: a library and its call number.
fn of_holdings<'a>(layers: &'a Layers, element: &str) -> Vec<&'a Correction> {
    let number = layers.supplied.profile().ok().and_then(|profile| profile.call_number());
    let is_paired = element == "digitalCopy" || number.is_some_and(|term| term.element == element);
    layers.corrections.values.iter().filter(|own| is_paired && own.element() == element).collect()
}

/// Whether a holding was removed, and another has taken its place.
pub fn has_moved_holdings(layers: &Layers, element: &str) -> bool {
    let has_moved = |Correction { fields, over, .. }: &&Correction| {
        fields.len() < over.len()
            && fields.iter().zip(over).any(|(now, was)| !now.is_empty() && now != was)
    };
    let corrections = of_holdings(layers, element);
    corrections.len() > 1 && corrections.iter().any(has_moved)
}

/// The removal, made anew on what the source now has. It is kept while the source lacks the value,
/// which may come back with its column. `None` if the source may have reworded it.
pub fn renewed(
    old: &Layers,
    correction: &Correction,
    part: &Part<'_>,
    new: &Record,
) -> Option<Correction> {
    let removed = Some(removed_by(correction, part)).filter(|removed| !removed.is_empty())?;
    let (was, now) = (part.get(&old.supplied), part.get(new));
    if was == now {
        return Some(correction.clone());
    }
    let holdings = of_holdings(old, correction.element()).len();
    let keeps_pairs = holdings == 0 || (holdings == 1 && correction.fields.is_empty());
    // A value that the source has dropped may have been typed in again.
    (keeps_pairs && texts_of(&correction.fields).all(|text| is_in(&was, text))).then_some(())?;
    let is_gone = |text: &&Text| is_in(&was, text) && !is_in(&now, text);
    let has_new = texts_of(&now).any(|text| !is_in(&was, text));
    (!has_new || !removed.iter().any(is_gone)).then_some(())?;
    let is_not_missed = |text: &&Text| !removed.contains(text) || is_in(&now, text);
    let present: Vec<_> = texts_of(&correction.over).filter(is_not_missed).collect();
    let absent =
        without(correction.over.clone(), &present).into_iter().filter(|field| !field.is_empty());
    let over = now.iter().cloned().chain(absent).collect();
    Some(Correction { path: correction.path.clone(), fields: without(now, &removed), over })
}

/// Removals of the notes that have come back in another element, as when their column is renamed.
pub fn elsewhere<'a>(old: &'a Layers, new: &Record) -> Result<Vec<Correction>, Message> {
    let profile = new.profile()?;
    let of_note = |correction: &'a Correction| {
        let term = profile.term(&correction.path).filter(|term| term.kind == Kind::Prose);
        term.map(|term| removed_by(correction, &Part::Term(term))).unwrap_or_default()
    };
    let removed: Vec<_> = old.corrections.values.iter().flat_map(of_note).collect();
    let notes = profile
        .terms()
        .filter(|term| !removed.is_empty() && (term.kind == Kind::Prose || term.name == "source"));
    // The source may have followed a person who moved the note there.
    let is_untouched =
        |term: &&Term| old.corrections.values.iter().all(|own| own.path != term.path);
    let removals = notes.filter(is_untouched).filter_map(|term| {
        let [was, now] = [&old.supplied, new].map(|record| Part::Term(term).get(record));
        let is_back = |text: &&Text| is_in(&now, text) && !is_in(&was, text);
        let back: Vec<_> = removed.iter().copied().filter(is_back).collect();
        let fields = without(now.clone(), &back);
        (!back.is_empty()).then(|| Correction { path: term.path.clone(), fields, over: now })
    });
    Ok(removals.collect())
}
