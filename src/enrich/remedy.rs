//! One correction that a person makes to many records at once.

use std::ops::Range;

use super::{
    derive,
    editing::{confirm_agents, editable, inherit, rewrite},
    patching::correct,
    roles,
};
use crate::{
    ingest::Patch,
    message::Message,
    profile::{Kind, Term},
    record::{Field, FindingKind, IsoDate, Layers, Name, Record, Text, Value},
};

pub struct Remedy {
    /// A record whose profile lacks it is left alone.
    pub path: Name,
    pub change: Change,
}

pub enum Change {
    /// Gives the value where there is none.
    Fill(Text),
    /// Puts the value in place of all that there are. `None` only removes them.
    Set(Option<Text>),
    Retype {
        old: Text,
        new: Text,
    },
    Date {
        text: Text,
        start: IsoDate,
        end: IsoDate,
    },
    /// Says whom a statement names.
    Agents {
        statement: Text,
        agents: Vec<Named>,
    },
    /// Drops what an import remarked.
    Dismiss(FindingKind),
}

/// The parts of an agent that a statement gives.
#[derive(Clone, Default, PartialEq)]
pub struct Named {
    pub dynasty: Option<Text>,
    pub name: Option<Text>,
    pub role: Option<Text>,
}

impl Named {
    pub fn of(element: &Term, agent: &Field) -> Self {
        let part = |kind| roles::part(element, agent, kind).cloned();
        Self {
            dynasty: part(Kind::Dynasty),
            name: agent.value.as_ref().map(|name| name.text.clone()),
            role: part(Kind::Responsibility),
        }
    }
}

impl Remedy {
    /// A text without which a record is not concerned.
    pub fn sought(&self) -> Option<&Text> {
        match &self.change {
            Change::Retype { old: text, .. }
            | Change::Date { text, .. }
            | Change::Agents { statement: text, .. } => Some(text),
            Change::Fill(_) | Change::Set(_) | Change::Dismiss(_) => None,
        }
    }

    pub fn apply(&self, layers: &mut Layers) -> Result<(), Message> {
        if let Change::Dismiss(kind) = self.change {
            layers.remarks.retain(|remark| (remark.kind, &remark.path) != (kind, &self.path));
        }
        let profile = layers.supplied.profile()?;
        let Some(term) = profile.term(&self.path) else { return Ok(()) };
        let mut record = editable(layers)?;
        let patch = |text: &str| Patch::of(profile, &[(term.path.to_string(), text.into())]);
        match &self.change {
            Change::Fill(text) if profile.refines_agent(term) => {
                give_to_agents(&mut record, term, Some(text), false)
            }
            Change::Set(text) if profile.refines_agent(term) => {
                give_to_agents(&mut record, term, text.as_ref(), true)
            }
            Change::Fill(text) if lacks(layers, term)? => {
                return correct(layers, patch(text)?).map(drop);
            }
            Change::Set(text) => {
                return correct(layers, patch(text.as_deref().unwrap_or_default())?).map(drop);
            }
            Change::Fill(_) | Change::Dismiss(_) => return Ok(()),
            Change::Retype { old, new } => values_with(&mut record, term, old).for_each(|value| {
                let old = std::mem::replace(value, Value::new(new.clone()));
                inherit(term, value, &old);
            }),
            Change::Date { text, start, end } => values_with(&mut record, term, text)
                .for_each(|value| (value.start, value.end) = (Some(*start), Some(*end))),
            Change::Agents { statement, agents } => {
                let Some(range) = agents_from(term, &record.fields, statement) else {
                    return Ok(());
                };
                let agents = renamed(term, statement, &record.fields[range.clone()], agents);
                record.fields.splice(range, agents);
                return rewrite(layers, record).and_then(|()| confirm_agents(layers, term));
            }
        }
        rewrite(layers, record)
    }
}

/// A publisher that was read from the imprint is there, and so is the date of an edition.
fn lacks(layers: &Layers, term: &Term) -> Result<bool, Message> {
    let (record, _) = derive(layers)?;
    let has_date = |field: &Field| field.entries().any(|(_, value)| value.derived);
    let is_dated = term.kind == Kind::Date
        && term.refinement().is_none()
        && term.fields(&record.fields).any(has_date);
    // A language is only inferred.
    let is_guess = |value: &Value| value.derived && term.kind == Kind::Language;
    Ok(term.values(&record.fields).all(is_guess) && !is_dated)
}

fn give_to_agents(record: &mut Record, term: &Term, text: Option<&Text>, replaces: bool) {
    let is_agent = |field: &&mut Field| field.element == term.element && field.value.is_some();
    for agent in
        record.fields.iter_mut().filter(is_agent).filter(|agent| replaces || !agent.has(&term.name))
    {
        agent.clear(term.refinement());
        text.into_iter().for_each(|text| agent.put(term.refinement(), Value::new(text.clone())));
    }
}

fn values_with<'a>(
    record: &'a mut Record,
    term: &'a Term,
    text: &'a Text,
) -> impl Iterator<Item = &'a mut Value> {
    let own = record.fields.iter_mut().filter(|field| field.element == term.element);
    let entries = own.flat_map(Field::entries_mut);
    entries
        .filter(move |(name, value)| *name == term.refinement() && value.text == *text)
        .map(|(_, value)| value)
}

/// The statement that an agent was read from, if it is the first of those that the statement names.
pub fn statement_of<'a>(element: &Term, agent: &'a Field) -> Option<&'a Value> {
    agent.values(Some(&element.child_of_kind(Kind::Statement)?.name)).next()
}

/// Which of the fields were read from the statement. One that was kept whole stands as a name.
pub fn agents_from(element: &Term, fields: &[Field], statement: &str) -> Option<Range<usize>> {
    let start = fields.iter().position(|field| {
        let written = statement_of(element, field).or(field.value.as_ref());
        field.element == element.name
            && written.is_some_and(|written| written.text.as_str() == statement)
    })?;
    let follows = |field: &&Field| {
        field.element == element.name
            && statement_of(element, field).is_none()
            && field.value.as_ref().is_some_and(|name| {
                name.text.split([' ', ',']).all(|word| statement.contains(word))
            })
    };
    Some(start..start + 1 + fields[start + 1..].iter().take_while(follows).count())
}

/// What an agent has from other columns, and not from the statement, stays with it.
fn renamed(element: &Term, statement: &Text, old: &[Field], agents: &[Named]) -> Vec<Field> {
    let is_stated = |value: &Value| statement.contains(value.text.as_str());
    let field = |(index, named): (usize, &Named)| {
        let namesake =
            old.iter().find(|old| old.value.as_ref().map(|name| &name.text) == named.name.as_ref());
        let same = namesake.or(old.get(index).filter(|_| old.len() == agents.len()));
        let mut field = Field::new(&element.name, named.name.clone().map(Value::new));
        if let Some((name, old)) = field.value.as_mut().zip(same.and_then(|old| old.value.as_ref()))
        {
            inherit(element, name, old);
        }
        for term in &element.refinements {
            let before = || same.into_iter().flat_map(|old| old.values(term.refinement()));
            let given = |text: &Option<Text>| {
                let others = before().filter(|old| !is_stated(old)).cloned();
                let mut values: Vec<_> = text.clone().map(Value::new).into_iter().collect();
                values.extend(others.filter(|old| Some(&old.text) != text.as_ref()));
                values.truncate(if term.repeatable { usize::MAX } else { 1 });
                values
            };
            let is_in_a_name = |value: &Value| {
                agents
                    .iter()
                    .flat_map(|agent| &agent.name)
                    .any(|name| name.contains(value.text.as_str()))
            };
            let values = match term.kind {
                Kind::Dynasty => given(&named.dynasty),
                Kind::Responsibility => given(&named.role),
                Kind::Statement if index == 0 && named.name.as_ref() != Some(statement) => {
                    vec![
                        old.first()
                            .and_then(|old| statement_of(element, old))
                            .cloned()
                            .unwrap_or(Value::new(statement.clone())),
                    ]
                }
                Kind::Statement => Vec::new(),
                _ => before().filter(|old| !is_in_a_name(old)).cloned().collect(),
            };
            values.into_iter().for_each(|value| field.put(term.refinement(), value));
        }
        field
    };
    agents.iter().enumerate().map(field).collect()
}
