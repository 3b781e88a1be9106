//! What is left in a record of a value that a person has corrected.

use super::{
    entries_mut,
    roles::{contributors_among, part},
};
use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Text, Value},
    statement::{date::period_named, identifier, is_han, pinyin::is_romanised},
};

/// Drops the pinyin of a title or a name that the record no longer has.
pub fn drop_old_readings(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    for field in fields {
        let Some((element, own)) = profile.element(&field.element).zip(field.value.as_ref()) else {
            continue;
        };
        let Some(term) = element.child_of_kind(Kind::Phonetic) else { continue };
        // A text that has only gained its script or its count of 卷 is still read so.
        let is_other = |old: &&Value| {
            old.text.chars().all(is_han)
                && !own.text.contains(&*old.text)
                && own.text.contains(is_han)
        };
        let is_old = |reading: &str| {
            !is_romanised(&own.text, reading)
                && element
                    .values(supplied)
                    .filter(is_other)
                    .any(|old| is_romanised(&old.text, reading))
        };
        field.parts.retain(|(name, reading)| *name != term.name || !is_old(&reading.text));
    }
}

/// An export gives a dynasty the years of the edition beside it, which may have been corrected since.
pub fn drop_years_of_old_edition(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    let is_gone = |(term, old): &(&Term, &Value)| {
        term.kind == Kind::Edition
            && old.start.is_some()
            && term.values(fields).all(|now| now.text != old.text)
    };
    let gone: Vec<_> =
        profile.entries(supplied).filter(is_gone).map(|(_, old)| (old.start, old.end)).collect();
    for (term, date) in entries_mut(profile, fields).filter(|(term, _)| term.kind == Kind::Date) {
        if gone.contains(&(date.start, date.end))
            && term.values(supplied).any(|old| old == date)
            && period_named(&date.text).is_some()
        {
            (date.start, date.end) = (None, None);
        }
    }
}

/// A supplied value that repeats the old text of another element may have to be withheld with that
/// element. One that a person has moved to its right place is his word.
pub fn mark_old_copies(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    let is_gone = |(term, old): &(&Term, &Value)| {
        let may_be_secret = term.kind != Kind::Title && old.text.chars().count() > 1;
        may_be_secret && !old.derived && term.values(fields).all(|now| now.text != old.text)
    };
    let gone: Vec<_> = profile.entries(supplied).filter(is_gone).collect();
    let contributor = profile.creator_and_contributor().map(|(_, own)| &own.name);
    for field in fields {
        let Some(element) = profile.element(&field.element) else { continue };
        for (source, old) in &gone {
            let is_same_agent = source.names_party()
                && contributor == Some(&element.name)
                && field.value.as_ref().is_some_and(|name| name.text == old.text);
            for (name, value) in field.entries_mut() {
                let term = element.child(name).filter(|term| term.path != source.path);
                let is_copy = term.is_some_and(|term| {
                    (is_same_agent || repeats(term, value, source, old))
                        && term.values(supplied).any(|own| own.text == value.text)
                });
                if is_copy {
                    suspect(value, source);
                }
            }
        }
    }
}

/// In `甲撰 乙注`, 乙 is withheld as a contributor, and stays so when what showed him to be one is
/// edited away. With a new role, or as the only name and with none, he is a creator.
pub fn mark_old_contributors(profile: &Profile, supplied: &[Field], fields: &mut [Field]) {
    let Some((creator, contributor)) = profile.creator_and_contributor() else { return };
    let still: Vec<_> = contributors_among(creator, fields)
        .into_iter()
        .map(|at| fields[at].value.clone())
        .collect();
    let is_alone = creator.values(fields).count() == 1;
    for old in contributors_among(creator, supplied).into_iter().map(|at| &supplied[at]) {
        let Some(name) = old.value.as_ref().filter(|_| !still.contains(&old.value)) else {
            continue;
        };
        let is_he = |agent: &Field| agent.value.as_ref().is_some_and(|own| own.text == name.text);
        let is_author = |agent: &Field| match part(creator, agent, Kind::Responsibility) {
            None => is_alone,
            role => role != part(creator, old, Kind::Responsibility),
        };
        if creator.fields(fields).any(|agent| is_he(agent) && is_author(agent)) {
            continue;
        }
        for agent in fields.iter_mut().filter(|field| field.element == creator.name) {
            let is_same = is_he(agent);
            let values = agent.entries_mut().map(|(_, value)| value);
            let is_statement =
                |value: &Value| value.text != name.text && value.text.contains(&*name.text);
            values
                .filter(|value| is_same || is_statement(value))
                .for_each(|value| suspect(value, contributor));
        }
    }
}

fn suspect(value: &mut Value, given_for: &Term) {
    let earlier = value.given_for.as_deref().unwrap_or("?");
    value.given_for = Text::new(&format!("{earlier} {}", given_for.path));
}

/// An export has those marks, which are worked out anew and so are no correction.
pub fn unmark_old_copies(profile: &Profile, current: &[Field], wanted: &mut [Field]) {
    for (term, value) in entries_mut(profile, wanted) {
        if value.is_suspected() && !term.values(current).any(Value::is_suspected) {
            value.given_for = None;
        }
    }
}

fn repeats(term: &Term, value: &Value, source: &Term, old: &Value) -> bool {
    match term.kind {
        Kind::Identifier => identifier::repeats(&value.text, &old.text),
        Kind::Statement => source.names_party() && value.text.contains(&*old.text),
        Kind::Publisher | Kind::Edition => {
            matches!(source.kind, Kind::Place | Kind::Publisher) && value.text.contains(&*old.text)
        }
        _ => false,
    }
}
