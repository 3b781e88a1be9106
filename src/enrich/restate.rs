//! Keeps a statement of responsibility and the names that were read from it in step.

use super::{agents, setting::is_japanese};
use crate::{
    profile::{Kind, Term},
    record::{Field, Outdated, Record, Text, Value},
};

/// Where a person changed a name and left its statement, or the other way round, changes the other.
pub fn restate(record: &mut Record, before: &Record, outdated: &mut Vec<Outdated>) {
    let Ok(profile) = record.profile() else { return };
    let is_japanese = is_japanese(profile, &record.fields);
    for element in profile.elements.iter().filter(|element| element.kind == Kind::Agent) {
        let Some(name) = element.child_of_kind(Kind::Statement).and_then(Term::refinement) else {
            continue;
        };
        let mut old: Vec<_> = element.fields(&before.fields).collect();
        let is_read = element.fields(&record.fields).all(|field| field.unread.is_none());
        if !is_read || element.fields(&record.fields).eq(old.iter().copied()) {
            continue;
        }
        let mut new: Vec<_> =
            record.fields.extract_if(.., |field| field.element == element.name).collect();
        let is_own =
            |known: &Outdated| known.agents.iter().any(|agent| agent.element == element.name);
        let known = outdated.iter().find(|known| is_own(known)).cloned();
        let is_same_file = |known: &&Outdated| match known.was_statement_changed {
            true => have_same_names(&new, &known.agents, name),
            false => statements(&new, name) == statements(&known.agents, name),
        };
        if let Some(known) = known.as_ref().filter(is_same_file) {
            old = known.agents.iter().collect();
        }
        let (agents, given): (Vec<_>, _) = (old.iter().copied().cloned().collect(), new.clone());
        let was_statement_changed = have_same_names(&new, &agents, name);
        if was_statement_changed {
            read_again(element, name, &mut new, &old, is_japanese);
        } else {
            rewrite(name, &mut new, &old);
        }
        if !new.iter().zip(&given).all(|(new, given)| new.covers(given)) || new.len() != given.len()
        {
            outdated.retain(|known| !is_own(known));
            outdated.push(Outdated { agents, was_statement_changed });
        }
        record.fields.extend(new);
    }
    record.fields.sort_by_cached_key(|field| {
        profile.elements.iter().position(|element| element.name == field.element)
    });
}

fn have_same_names(one: &[Field], other: &[Field], statement: &str) -> bool {
    let sorted = |agent| {
        let mut told = told(agent, statement);
        told.sort_by_key(|(name, _)| *name);
        told
    };
    one.iter().map(sorted).eq(other.iter().map(sorted))
}

fn statements<'a>(agents: &'a [Field], name: &str) -> Vec<&'a Text> {
    agents.iter().flat_map(|agent| agent.values(Some(name))).map(|value| &value.text).collect()
}

/// All of an agent but the statement.
fn told<'a>(agent: &'a Field, statement: &str) -> Vec<(Option<&'a str>, &'a Text)> {
    agent
        .entries()
        .filter(|(name, _)| *name != Some(statement))
        .map(|(name, value)| (name, &value.text))
        .collect()
}

/// Only where the one old statement was what the agents had been read from.
fn read_again(element: &Term, name: &str, new: &mut Vec<Field>, old: &[&Field], is_japanese: bool) {
    let read = |field: Option<&Field>| {
        agents::fields(element, field?.values(Some(name)).next()?, is_japanese)
    };
    let (Some(then), Some(mut now)) = (read(old.first().copied()), read(new.first())) else {
        return;
    };
    if then.len() != old.len() || then.iter().zip(old).any(|(read, old)| !old.covers(read)) {
        return;
    }
    for ((agent, read), old) in now.iter_mut().zip(&then).zip(old) {
        let from_columns = old.parts.iter().filter(|(name, _)| !read.has(name) && !agent.has(name));
        agent.parts.extend(from_columns.cloned().collect::<Vec<_>>());
    }
    *new = now;
}

/// A statement that cannot be brought in step is dropped, or it would publish the old name.
fn rewrite(name: &str, new: &mut [Field], old: &[&Field]) {
    for head in 0..new.len() {
        let Some(statement) = new[head].values(Some(name)).next().cloned() else { continue };
        if !old.iter().flat_map(|old| old.values(Some(name))).any(|old| old.text == statement.text)
        {
            continue;
        }
        if is_only_cut_anew(&statement.text, name, new, old) {
            continue;
        }
        let mut text = Some(statement.text.to_string());
        for (index, was) in old.iter().enumerate() {
            let Some(was_name) =
                was.value.as_ref().filter(|own| statement.text.contains(own.text.as_str()))
            else {
                continue;
            };
            let same_name = new
                .iter()
                .find(|agent| agent.value.as_ref().is_some_and(|own| own.text == was_name.text));
            let now = same_name.or(new.get(index).filter(|_| new.len() == old.len()));
            text = text
                .zip(now)
                .and_then(|(text, now)| rewrite_agent(text, &was_name.text, told(was, name), now));
        }
        new[head].clear(Some(name));
        if let Some(text) = text.as_deref().and_then(Text::new) {
            new[head].put(Some(name), Value { text, ..statement });
        }
    }
}

/// From 宋洪遵撰, the name 宋洪遵 in place of 宋 and 洪遵: the statement was right, and was misread.
fn is_only_cut_anew(statement: &str, name: &str, new: &[Field], old: &[&Field]) -> bool {
    let texts = |agents: Vec<&Field>| -> Vec<String> {
        let told = agents.into_iter().flat_map(|agent| told(agent, name));
        told.map(|(_, text)| text.to_string()).collect()
    };
    let (now, before) = (texts(new.iter().collect()), texts(old.to_vec()));
    let is_kept =
        |letter: char| !letter.is_alphanumeric() || now.iter().any(|text| text.contains(letter));
    let is_stated = |text: &&String| statement.contains(text.as_str());
    now.iter().filter(|text| !before.contains(text)).all(|text| is_stated(&text))
        && before.iter().filter(is_stated).all(|text| text.chars().all(is_kept))
}

fn rewrite_agent(
    mut text: String,
    name: &str,
    was: Vec<(Option<&str>, &Text)>,
    now: &Field,
) -> Option<String> {
    // The name last, since the rest is found by how near to it it stands.
    for (part, old) in
        was.into_iter().rev().filter(|(part, old)| now.values(*part).all(|own| own.text != **old))
    {
        let at_name = text.find(name)?;
        let places = text.match_indices(old.as_str()).map(|(at, _)| at);
        let mut places = places
            .filter(|at| part.is_none() || !(at_name..at_name + name.len()).contains(at))
            .peekable();
        if places.peek().is_none() {
            continue;
        }
        let at =
            places.min_by_key(|at| at.abs_diff(at_name).min(at.abs_diff(at_name + name.len())))?;
        text.replace_range(at..at + old.len(), &now.values(part).next()?.text);
    }
    Some(text)
}
