//! What a file of updates leaves alone, though the same values in an `edit` would replace it.

use crate::{
    ingest::{Assignment, Reach},
    profile::Kind,
    record::{Field, Value},
    statement::key,
};

/// A file's column of notes says nothing of a second abstract that is stored among them. One that
/// comes again, as it was or retyped, takes its place.
pub fn with_overflow_kept(
    mut assignment: Assignment,
    fields: &[Field],
    is_from_file: bool,
) -> Assignment {
    let Assignment { term, reach, attribute, values } = &mut assignment;
    if is_from_file
        && *reach == Reach::All
        && attribute.is_none()
        && term.repeatable
        && !values.is_empty()
    {
        let old: Vec<_> = term.values(fields).collect();
        let place = |value: &Value| old.iter().position(|old| old.text == value.text);
        let is_replaced = |old: &Value| {
            let is_retyped = |new: &Value| place(new).is_none() && are_alike(&old.text, &new.text);
            values.iter().any(|new| new.text == old.text || is_retyped(new))
        };
        let is_overflow = |old: &Value| old.given_for.is_some() && !old.is_suspected();
        let kept = old.iter().copied().filter(|old| is_overflow(old) && !is_replaced(old));
        let kept: Vec<_> = kept.cloned().collect();
        if !kept.is_empty() && matches!(term.kind, Kind::Prose | Kind::Identifier) {
            values.extend(kept);
            values.sort_by_key(|value| place(value).unwrap_or(usize::MAX));
        }
    }
    assignment
}

fn are_alike(one: &str, other: &str) -> bool {
    const MOST_COMPARED: usize = 300;
    let [one, other] =
        [one, other].map(|text| key(text).chars().take(MOST_COMPARED).collect::<String>());
    strsim::normalized_levenshtein(&one, &other) >= 0.5
}
