//! How an element that a frozen schema lacks travels in one that it has.
//!
//! Each value becomes a field of the carrier, with its own path as the scheme. A release that does not
//! know the path shows the text as it is, so a refinement has its label in front: `Page range: 1-5`.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Profile, Term};
use crate::record::{Field, Text, Value};

const AFTER_LABEL: &str = ": ";

impl Profile {
    /// The elements that its XML schema has.
    pub(super) fn frozen_elements(&self) -> impl Iterator<Item = &Term> + Clone {
        self.elements.iter().filter(|element| element.carrier.is_none())
    }

    pub fn carrier_of(&self, term: &Term) -> Option<&str> {
        self.element(&term.element)?.carrier.as_deref()
    }

    /// The fields in the elements of the schema.
    pub fn packed<'a>(&self, fields: &'a [Field]) -> Cow<'a, [Field]> {
        let later: SmallVec<[_; 8]> = self
            .elements
            .iter()
            .filter(|element| element.carrier.is_some())
            .map(|element| &element.name)
            .collect();
        let is_frozen = |field: &Field| !later.contains(&&field.element);
        if fields.iter().all(is_frozen) {
            return Cow::Borrowed(fields);
        }
        let carried = self.entries(fields).filter_map(|(term, value)| {
            Some(Field::new(self.carrier_of(term)?, Some(packed_value(term, value)?)))
        });
        let mut packed: Vec<_> =
            fields.iter().filter(|field| is_frozen(field)).cloned().chain(carried).collect();
        self.arrange(&mut packed);
        Cow::Owned(packed)
    }

    /// Adds a field of the schema to the others, as what it carries if it is a carrier.
    pub fn add_unpacked(&self, field: Field, fields: &mut Vec<Field>) {
        let Some((term, value)) = self.carried_by(&field) else { return fields.push(field) };
        let has_room = |last: &&mut Field| {
            last.element == term.element
                && term.refinement().is_some_and(|name| term.repeatable || !last.has(name))
        };
        match fields.last_mut().filter(has_room) {
            Some(last) => last.put(term.refinement(), value),
            None => {
                let mut own = Field::new(&term.element, None);
                own.put(term.refinement(), value);
                fields.push(own);
            }
        }
    }

    fn carried_by(&self, field: &Field) -> Option<(&Term, Value)> {
        let value = field.value.as_ref().filter(|_| field.parts.is_empty())?;
        let scheme = value.scheme.as_deref()?;
        let (path, scheme) = scheme.split_once(' ').unwrap_or((scheme, ""));
        let term = self
            .term(path)
            .filter(|term| term.path == path && self.carrier_of(term) == Some(&field.element))?;
        let text = match term.refinement() {
            Some(_) => Text::new(value.text.split_once(AFTER_LABEL)?.1)?,
            None => value.text.clone(),
        };
        Some((term, Value { text, scheme: Text::new(scheme), ..value.clone() }))
    }
}

fn packed_value(term: &Term, value: &Value) -> Option<Value> {
    let text = match term.refinement() {
        Some(_) => Text::new(&format!("{}{AFTER_LABEL}{}", term.label[0], value.text))?,
        None => value.text.clone(),
    };
    let scheme =
        Text::new(&format!("{} {}", term.path, value.scheme.as_deref().unwrap_or_default()));
    Some(Value { text, scheme, ..value.clone() })
}
