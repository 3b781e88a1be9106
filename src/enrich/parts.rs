//! The parts of a record that can be corrected, each apart from the others.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Name, Record, Text, Value},
};

const SETS: &str = "set";
const LOCAL: &str = "local.";

pub enum Part<'a> {
    Term(&'a Term),
    /// Names, dynasties and roles are read from one statement, so they change together.
    Agents(&'a Term),
    Sets,
    Local(Text),
}

impl<'a> Part<'a> {
    pub fn named(profile: &'a Profile, path: &str) -> Option<Self> {
        match path.strip_prefix(LOCAL) {
            Some(name) => Text::new(name).map(Self::Local),
            None if path == SETS => Some(Self::Sets),
            None => profile.term(path).filter(|term| term.path == path).map(Self::of_term),
        }
    }

    fn of_term(term: &'a Term) -> Self {
        if term.kind == Kind::Agent { Self::Agents(term) } else { Self::Term(term) }
    }

    /// All that either record can have.
    pub fn all(profile: &'a Profile, records: [&Record; 2]) -> Vec<Self> {
        let mut names: Vec<_> =
            records.iter().flat_map(|record| &record.local).map(|(name, _)| name.clone()).collect();
        names.sort();
        names.dedup();
        let terms = profile.terms().filter(|term| !profile.refines_agent(term)).map(Self::of_term);
        terms.chain([Self::Sets]).chain(names.into_iter().map(Self::Local)).collect()
    }

    pub fn path(&self) -> Name {
        match self {
            Self::Term(term) | Self::Agents(term) => term.path.clone(),
            Self::Sets => SETS.into(),
            Self::Local(name) => format!("{LOCAL}{name}").into(),
        }
    }

    /// What the record has of it, without what is derived.
    pub fn get(&self, record: &Record) -> Vec<Field> {
        let of_text = |text: &Text| Field::new("", Some(Value::new(text.clone())));
        let mut fields: Vec<_> = match self {
            Self::Agents(element) => element.fields(&record.fields).cloned().collect(),
            Self::Term(term) => {
                let alone = |field: &Field| {
                    let mut alone = Field::new(&term.element, None);
                    for value in field.values(term.refinement()).filter(|value| !value.derived) {
                        alone.put(term.refinement(), value.clone());
                    }
                    alone
                };
                term.fields(&record.fields).map(alone).collect()
            }
            Self::Sets => record.sets.iter().map(of_text).collect(),
            Self::Local(name) => record
                .local
                .iter()
                .filter(|(own, _)| own == name)
                .map(|(_, text)| of_text(text))
                .collect(),
        };
        while fields.pop_if(|field| field.is_empty()).is_some() {}
        fields
    }

    /// Fields that this leaves empty keep their places.
    pub fn set(&self, record: &mut Record, fields: &[Field]) {
        let texts = || fields.iter().filter_map(|field| Some(field.value.as_ref()?.text.clone()));
        match self {
            Self::Agents(element) => {
                record.fields.retain(|field| field.element != element.name);
                record.fields.extend_from_slice(fields);
            }
            Self::Term(term) => {
                let missing = fields.len().saturating_sub(term.fields(&record.fields).count());
                record.fields.extend(std::iter::repeat_n(Field::new(&term.element, None), missing));
                let own = record.fields.iter_mut().filter(|field| field.element == term.element);
                for (index, field) in own.enumerate() {
                    field.clear(term.refinement());
                    for value in
                        fields.get(index).into_iter().flat_map(|new| new.values(term.refinement()))
                    {
                        field.put(term.refinement(), value.clone());
                    }
                }
            }
            Self::Sets => record.sets = texts().collect(),
            Self::Local(name) => {
                record.local.retain(|(own, _)| own != name);
                record.local.extend(texts().map(|text| (name.clone(), text)));
                record.local.sort_by(|one, other| one.0.cmp(&other.0));
            }
        }
    }
}

/// What one path held and holds.
#[derive(Serialize, Deserialize)]
pub struct Difference {
    pub path: Name,
    pub old: Vec<String>,
    pub new: Vec<String>,
}

/// Element by element, in what people wrote. Where only an attribute differs, it is shown too.
pub fn differences(old: &Record, new: &Record) -> Vec<Difference> {
    let (mut paths, mut texts) =
        (Vec::<Name>::new(), BTreeMap::<Name, [Vec<(String, String)>; 2]>::new());
    for (side, record) in [old, new].into_iter().enumerate() {
        let entries =
            record.profile().into_iter().flat_map(|profile| profile.entries(&record.fields));
        let values = entries.filter(|(_, value)| !value.derived).map(|(term, value)| {
            let attributes = value.attributes().filter(|(name, _)| *name != Value::GIVEN_FOR);
            (
                term.path.clone(),
                value.text.to_string(),
                attributes.map(|(name, text)| format!(" @{name}={text}")).collect(),
            )
        });
        let others = [
            ("id", Some(record.id.to_string())),
            ("profile", Some(record.profile.to_string())),
            ("hidden", record.hidden.map(|_| "yes".into())),
            ("oai_rights", record.rights.as_ref().map(ToString::to_string)),
        ];
        let others = others.into_iter().filter_map(|(path, text)| Some((Name::from(path), text?)));
        let sets = record.sets.iter().map(|label| (SETS.into(), label.to_string()));
        let local = record
            .local
            .iter()
            .map(|(name, text)| (Part::Local(name.clone()).path(), text.to_string()));
        for (path, text, attributes) in values
            .chain(others.chain(sets).chain(local).map(|(path, text)| (path, text, String::new())))
        {
            let sides = texts.entry(path).or_insert_with_key(|path| {
                paths.push(path.clone());
                Default::default()
            });
            sides[side].push((text, attributes));
        }
    }
    let difference = |path: Name| {
        let [old, new] = texts.remove(&path).filter(|[old, new]| old != new)?;
        let has_same_texts = old.iter().map(|(text, _)| text).eq(new.iter().map(|(text, _)| text));
        let [old, new] = [old, new].map(|side| {
            side.into_iter()
                .map(|(text, attributes)| if has_same_texts { text + &attributes } else { text })
                .collect()
        });
        Some(Difference { path, old, new })
    };
    paths.into_iter().filter_map(difference).collect()
}
