//! What is left in a record of a value that a person has corrected.

use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Text, Value},
    statement::pinyin::is_romanised,
};

/// Drops the pinyin of a title or a name that the record no longer has.
pub fn drop_old_readings(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    for field in fields {
        let Some((element, own)) = profile.element(&field.element).zip(field.value.as_ref()) else {
            continue;
        };
        let Some(term) = element.child_of_kind(Kind::Phonetic) else { continue };
        let is_old = |reading: &str| {
            !is_romanised(&own.text, reading)
                && element.values(supplied).any(|old| is_romanised(&old.text, reading))
        };
        field.parts.retain(|(name, reading)| *name != term.name || !is_old(&reading.text));
    }
}

/// A value that repeats the old text of another element may have to be withheld with that element.
pub fn mark_old_copies(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    let is_gone = |(term, old): &(&Term, &Value)| {
        let may_be_secret = term.kind != Kind::Title && !profile.refines_agent(term);
        may_be_secret && !old.derived && term.values(fields).all(|now| now.text != old.text)
    };
    let gone: Vec<_> = profile.entries(supplied).filter(is_gone).collect();
    for field in fields {
        let Some(element) = profile.element(&field.element) else { continue };
        for (source, old) in &gone {
            let is_same_agent = source.kind == Kind::Publisher
                && profile
                    .creator_and_contributor()
                    .is_some_and(|(_, own)| own.path == element.path)
                && field.value.as_ref().is_some_and(|name| name.text == old.text);
            for (name, value) in field.entries_mut() {
                let term = element.child(name).filter(|term| term.path != source.path);
                if is_same_agent || term.is_some_and(|term| repeats(term, value, source, old)) {
                    let earlier = value.given_for.as_deref().unwrap_or("?");
                    value.given_for = Text::new(&format!("{earlier} {}", source.path));
                }
            }
        }
    }
}

fn repeats(term: &Term, value: &Value, source: &Term, old: &Value) -> bool {
    match term.kind {
        Kind::Identifier => value.text == old.text,
        Kind::Statement | Kind::Publisher | Kind::Edition => {
            matches!(source.kind, Kind::Place | Kind::Publisher) && value.text.contains(&*old.text)
        }
        _ => false,
    }
}
