//! Changes that a person makes to a record as a whole, as in a form.

use super::{agents::read_agents, corrections::corrected, parts::Part, restate::restate};
use crate::{
    ingest::check_size,
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Correction, Field, Layers, Outdated, Record, Value},
    statement::is_han,
};

/// The record as a person edits it: corrected, with its agents read and nothing worked out.
pub fn editable(layers: &Layers) -> Result<Record, Message> {
    read(corrected(layers)?)
}

/// The same, without the corrections.
pub fn as_supplied(layers: &Layers) -> Result<Record, Message> {
    read(layers.supplied.clone())
}

fn read(mut record: Record) -> Result<Record, Message> {
    let profile = record.profile()?;
    record.fields.iter_mut().for_each(Field::drop_derived);
    profile.arrange(&mut record.fields);
    read_agents(profile, &mut record, &mut Vec::new());
    Ok(record)
}

/// Makes the corrections by which [`editable`] gives this record. After an error, nothing is changed.
pub fn rewrite(layers: &mut Layers, wanted: Record) -> Result<(), Message> {
    let current = editable(layers)?;
    keep_differences(layers, &current, read(wanted)?, &mut Vec::new())
}

/// A part that comes to be as its source has it needs no correction.
pub(super) fn keep_differences(
    layers: &mut Layers,
    current: &Record,
    mut wanted: Record,
    outdated: &mut Vec<Outdated>,
) -> Result<(), Message> {
    let (profile, supplied) = (current.profile()?, as_supplied(layers)?);
    restate(&mut wanted, current, outdated);
    if profile.title(&wanted.fields).is_none() {
        return Err(msg!("no-title"));
    }
    check_size(&wanted)?;
    for part in Part::all(profile, [current, &wanted]) {
        let (path, fields) = (part.path(), part.get(&wanted));
        // The corrections of one element count its fields, and must all count them alike.
        let is_element_changed = matches!(part, Part::Term(term)
            if !term.fields(&wanted.fields).eq(term.fields(&current.fields)));
        if fields != part.get(current) {
            layers.remarks.retain(|remark| remark.path != path);
        } else if !is_element_changed {
            continue;
        }
        let earlier =
            layers.corrections.values.extract_if(.., |correction| correction.path == path).last();
        if fields != part.get(&supplied) {
            let over = earlier.map_or_else(|| part.get(&layers.supplied), |earlier| earlier.over);
            layers.corrections.values.push(Correction { path, fields, over });
        }
    }
    Ok(())
}

/// Makes the agents as they were read a person's word, so that they are no longer in doubt.
pub fn confirm_agents(layers: &mut Layers, element: &Term) -> Result<(), Message> {
    let part = Part::Agents(element);
    if layers.corrections.values.iter().all(|correction| correction.path != element.path) {
        let (fields, over) = (part.get(&editable(layers)?), part.get(&layers.supplied));
        layers.corrections.values.push(Correction { path: part.path(), fields, over });
    }
    Ok(())
}

/// `theirs`, with each element that `ours` has changed since `base`.
pub fn merge(base: &Record, ours: &Record, theirs: &Record) -> Result<Record, Message> {
    let (profile, mut merged) = (theirs.profile()?, theirs.clone());
    for part in Part::all(profile, [base, ours]) {
        let fields = part.get(ours);
        if fields != part.get(base) {
            part.set(&mut merged, &fields);
        }
    }
    profile.arrange(&mut merged.fields);
    Ok(merged)
}

/// Gives texts that were typed over the old ones what is known of those, apart from their years.
/// A new name with nothing beside it may be a statement, and is left to be read.
pub fn inherit_attributes(profile: &Profile, old: &[Field], typed: &mut [Field]) {
    for term in profile.terms() {
        let mut unclaimed: Vec<_> = term.values(old).collect();
        let mut new = Vec::new();
        let own = typed.iter_mut().filter(|field| field.element == term.element);
        let values =
            own.flat_map(Field::entries_mut).filter(|(name, _)| *name == term.refinement());
        for (_, value) in values {
            match unclaimed.iter().position(|old| old.text == value.text) {
                Some(index) => {
                    *value = Value {
                        start: value.start,
                        end: value.end,
                        ..unclaimed.remove(index).clone()
                    }
                }
                None => new.push(value),
            }
        }
        let is_one_for_one = new.len() == unclaimed.len();
        for (index, value) in new.into_iter().enumerate() {
            if is_one_for_one {
                inherit(term, value, unclaimed[index]);
            } else {
                // It may be any of them, retyped.
                value.given_for = unclaimed.iter().find_map(|old| old.given_for.clone());
            }
        }
    }
    for field in typed.iter_mut().filter(|field| field.parts.is_empty()) {
        let element = profile.element(&field.element).filter(|element| element.kind == Kind::Agent);
        if let Some((element, name)) = element.zip(field.value.clone())
            && element.values(old).all(|old| old.text != name.text)
        {
            *field = Field::statement(&element.name, name);
        }
    }
}

/// What is known of a text that still holds of its correction.
pub fn inherit(term: &Term, value: &mut Value, old: &Value) {
    value.lang = value.lang.take().or(old.lang.clone());
    value.given_for = old.given_for.clone();
    let is_other_class = term.name == "categorizingWord" && is_of_other_scheme(old, value);
    if term.kind != Kind::Identifier && !is_other_class {
        value.scheme = value.scheme.take().or(old.scheme.clone());
    }
}

/// Where the new class names no scheme, R289 is still of none that has 方书.
pub fn is_of_other_scheme(old: &Value, new: &Value) -> bool {
    old.scheme.is_some()
        && match new.scheme {
            Some(_) => new.scheme != old.scheme,
            None => new.text.contains(is_han) != old.text.contains(is_han),
        }
}
