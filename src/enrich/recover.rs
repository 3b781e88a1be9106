//! Finds what a source supplied in a record of storage version 1, which kept only the result.

use super::{agents::Reading, entries_mut, examine, setting::is_japanese};
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{
        Field, Finding, FindingKind, Layers, Provenance, Record, Text, Unread, Value, printable,
    },
    statement::{
        agent::{self, Agent, Habits},
        date,
        identifier::Identifier,
    },
};

/// `was_read_here` says that no person is likely to have taken its statements apart.
pub fn recover_supplied(mut record: Record, was_read_here: bool) -> Layers {
    let namespace = record.provenance.as_ref().and_then(Provenance::namespace);
    // A record that was harvested whole was supplied with all that it has.
    let (Ok(profile), None) = (record.profile(), namespace.and_then(Profile::with_namespace))
    else {
        return Layers::new(record);
    };
    record.fields.iter_mut().for_each(Field::drop_derived);
    profile.arrange(&mut record.fields);
    strip_what_is_read(profile, &mut record.fields);
    mark_overflows(profile, &mut record.fields);
    let (is_japanese, mut remarks) = (is_japanese(profile, &record.fields), Vec::new());
    for element in profile.elements.iter().filter(|element| element.kind == Kind::Agent) {
        let agents: Vec<_> =
            record.fields.extract_if(.., |field| field.element == element.name).collect();
        let statements = statements(element, &agents, is_japanese).filter(|fields| {
            let mut again = Reading::of(element, fields.clone(), is_japanese).agents;
            profile.arrange(&mut again);
            again == agents
        });
        let misread = || {
            let statement =
                was_read_here.then(|| misread_statement(element, &agents, is_japanese))?;
            statement.inspect(|_| remarks.push(read_again(element, &agents)))
        };
        record.fields.extend(statements.or_else(misread).unwrap_or(agents));
    }
    profile.arrange(&mut record.fields);
    Layers { remarks, ..Layers::new(record) }
}

/// Version 1 does not say whether a person made the old split, so the finding keeps it.
fn read_again(element: &Term, agents: &[Field]) -> Finding {
    let is_statement =
        |name: Option<&str>| element.child(name).is_some_and(|term| term.kind == Kind::Statement);
    let parts = |agent: &Field| {
        let parts = agent.entries().filter(|(name, _)| !is_statement(*name));
        parts.map(|(_, value)| printable(&value.text)).collect::<Vec<_>>().join(" / ")
    };
    let was: Vec<_> = agents.iter().map(parts).collect();
    let message = msg!("name-read-again", path = element.path, was);
    Finding::new(FindingKind::DoubtfulName, &element.path, message)
}

/// Years and schemes that the text gives. Any others were the cataloguer's word.
fn strip_what_is_read(profile: &Profile, fields: &mut [Field]) {
    let mut read = fields.to_vec();
    for (_, value) in entries_mut(profile, &mut read) {
        (value.start, value.end) = (None, None);
    }
    examine(profile, &mut read);
    let read = profile.entries(&read).filter(|(_, value)| !value.derived);
    for ((term, value), (_, read)) in entries_mut(profile, fields).zip(read) {
        if (value.start, value.end) == (read.start, read.end) || was_read_from_a_part(value) {
            (value.start, value.end) = (None, None);
        }
        if term.kind == Kind::Identifier
            && Identifier::read(&value.text, None).scheme() == value.scheme.as_deref()
        {
            value.scheme = None;
        }
    }
}

/// Version 1 stopped at the first thing that it could read, such as the 明 of 明治頃, and closed
/// every span. A cataloguer would not have given those years.
fn was_read_from_a_part(value: &Value) -> bool {
    const LONGEST_PART: usize = 60;
    let ends = value.text.char_indices().map(|(at, c)| at + c.len_utf8()).take(LONGEST_PART);
    let mut spans =
        ends.filter_map(|end| date::read(&value.text[..end], &date::Context::default()).span);
    value.start.zip(value.end).is_some_and(|stored| spans.any(|span| span == stored))
}

/// Any value in an overflow may have been given for an element that is withheld.
fn mark_overflows(profile: &Profile, fields: &mut [Field]) {
    let full = profile
        .terms()
        .filter(|term| term.kind != Kind::Title && term.values(fields).next().is_some());
    let full: Vec<_> =
        full.filter_map(|term| Some((term.overflow.as_deref()?, term.path.as_str()))).collect();
    for (term, value) in entries_mut(profile, fields).filter(|(_, value)| value.given_for.is_none())
    {
        let paths: Vec<_> = full
            .iter()
            .filter(|(overflow, _)| *overflow == term.path)
            .map(|(_, path)| *path)
            .collect();
        if !paths.is_empty() {
            value.given_for = Text::new(&format!("? {}", paths.join(" ")));
        }
    }
}

/// The one statement that all of these agents are from, if it is now read into finer parts for sure.
fn misread_statement(element: &Term, agents: &[Field], is_japanese: bool) -> Option<Vec<Field>> {
    let (first, name) = (agents.first()?, element.child_of_kind(Kind::Statement)?.refinement());
    let statement = Value {
        text: first.values(name).chain(&first.value).next()?.text.clone(),
        ..first.value.clone()?
    };
    let is_from_it = agents
        .iter()
        .flat_map(Field::entries)
        .all(|(_, value)| statement.text.contains(value.text.as_str()));
    let is_finer = |new: &Agent| {
        !new.is_doubtful && element.values(agents).any(|old| old.text.contains(&new.name))
    };
    let is_better = is_from_it
        && agent::read(&statement.text, Habits::of_record(is_japanese))?.iter().all(is_finer);
    is_better.then(|| vec![Field::statement(&element.name, statement)])
}

/// The statements that these agents may have been read from, and the parts that came beside them.
fn statements(element: &Term, agents: &[Field], is_japanese: bool) -> Option<Vec<Field>> {
    let name = element.child_of_kind(Kind::Statement)?.refinement();
    let (mut fields, mut rest) = (Vec::new(), agents);
    while let Some(first) = rest.first() {
        let mut statement = first.value.clone()?;
        if let Some(written) = first.values(name).next() {
            statement.text = written.text.clone();
        }
        let (place, statement) = (fields.len(), Field::statement(&element.name, statement));
        let read = Reading::of(element, vec![statement.clone()], is_japanese).agents;
        let (own, later) = rest.split_at_checked(read.len().max(1))?;
        fields.push(statement);
        for term in &element.refinements {
            let extra = own.iter().zip(&read).flat_map(|(own, read)| {
                own.values(term.refinement())
                    .filter(|value| read.values(term.refinement()).all(|own| own != *value))
            });
            let parts: Vec<_> = extra.map(|value| (term.name.clone(), value.clone())).collect();
            if !parts.is_empty() {
                let unread = Unread::Refines {
                    fields: vec![place],
                    column: Text::new(&term.path)?,
                    is_default: false,
                };
                fields.push(Field {
                    parts,
                    unread: Some(unread.into()),
                    ..Field::new(&element.name, None)
                });
            }
        }
        rest = later;
    }
    Some(fields)
}
