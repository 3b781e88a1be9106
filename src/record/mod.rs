//! A catalogue record of any profile, built from types that cannot hold a bad value.
//!
//! The serde form of these types is what the store keeps, so a change to it needs a migration.

mod corrections;
mod date;
mod finding;
mod id;
mod provenance;
mod rights;
mod set;
mod text;
pub mod uri;
mod work;
pub mod xml;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use crate::message::{Message, msg};

pub use corrections::{Correction, Corrections, Layers, Outdated};
pub use date::{Datestamp, IsoDate};
pub use finding::{Finding, FindingKind};
pub use id::RecordId;
pub use provenance::{Origin, PROVENANCE, Provenance};
pub use rights::{RIGHTS, Rights};
pub use set::SetSpec;
pub use text::{Lang, Text, printable, trim};
pub use work::{Ruling, WorkId};

/// The name of a profile, an element or a refinement.
pub type Name = CompactString;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub id: RecordId,
    pub profile: Name,
    pub fields: Vec<Field>,
    /// Assigned sets, as the cataloguer wrote them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sets: Vec<Text>,
    /// Columns that map to no element: exported, never published.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub local: Vec<(Text, Text)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
    /// The licence that a harvested record came with.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rights: Option<Rights>,
    /// As supplied, `None` where the source has no way to say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hidden: Option<bool>,
}

/// One occurrence of an element: its own value, its refinements, or both.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    #[serde(rename = "e")]
    pub element: Name,
    #[serde(rename = "v", default, skip_serializing_if = "Option::is_none")]
    pub value: Option<Value>,
    #[serde(rename = "r", default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<(Name, Value)>,
    /// Only in a record as supplied, and only for agents.
    #[serde(rename = "u", default, skip_serializing_if = "Option::is_none")]
    pub unread: Option<Box<Unread>>,
}

/// How a field that is not yet one agent is to be read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Unread {
    /// Its value is a statement, which may name several.
    Statement,
    /// A statement from a column whose other cells are names with no role.
    Names,
    /// A statement from a column whose cells begin with a dynasty that has no bracket.
    Dynastic,
    /// It is one name with its parts, and may turn out to repeat another or to be its reading.
    Heading,
    /// Its parts are those of one cell, and belong to the agents that other fields name.
    Refines {
        /// Counted among the fields of the element.
        fields: Vec<usize>,
        column: Text,
        /// A constant, which counts only if no agent has such a part.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        is_default: bool,
    },
}

impl Unread {
    pub fn is_statement(&self) -> bool {
        matches!(self, Self::Statement | Self::Names | Self::Dynastic)
    }
}

/// The cataloguer's text, with what is known about it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Value {
    #[serde(rename = "t")]
    pub text: Text,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lang: Option<Lang>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Text>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<IsoDate>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub end: Option<IsoDate>,
    /// The id of the record that a relation points to.
    #[serde(rename = "ref", default, skip_serializing_if = "Option::is_none")]
    pub target: Option<RecordId>,
    /// Whether the program, not the cataloguer, supplied the text.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub derived: bool,
    /// The path that it was given for, which had no room for it. It is as private as that is.
    /// Storage version 1 did not say, so its values have `?` and each path that is possible.
    #[serde(rename = "for", default, skip_serializing_if = "Option::is_none")]
    pub given_for: Option<Text>,
}

impl Record {
    /// The local fields that the text may have been cut out of.
    pub(crate) fn cells_around<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a Text> {
        self.local.iter().map(|(_, cell)| cell).filter(move |cell| cell.contains(text))
    }

    /// With nothing in it.
    pub fn new(id: RecordId, profile: &str) -> Self {
        let (fields, sets, local, provenance, rights, hidden) = Default::default();
        Self { id, profile: profile.into(), fields, sets, local, provenance, rights, hidden }
    }
}

impl Field {
    pub fn new(element: &str, value: Option<Value>) -> Self {
        Self { element: element.into(), value, parts: Vec::new(), unread: None }
    }

    pub fn statement(element: &str, statement: Value) -> Self {
        Self { unread: Some(Unread::Statement.into()), ..Self::new(element, Some(statement)) }
    }

    /// As a refinement, or as the field's own value for `None`.
    pub fn put(&mut self, refinement: Option<&str>, value: Value) {
        match refinement {
            Some(name) => self.parts.push((name.into(), value)),
            None => self.value = Some(value),
        }
    }

    pub fn clear(&mut self, refinement: Option<&str>) {
        match refinement {
            Some(name) => self.parts.retain(|(own, _)| own != name),
            None => self.value = None,
        }
    }

    /// Whether it has every text that the other has.
    pub fn covers(&self, other: &Self) -> bool {
        self.element == other.element
            && other
                .entries()
                .all(|(name, value)| self.values(name).any(|own| own.text == value.text))
    }

    pub fn drop_derived(&mut self) {
        self.value.take_if(|value| value.derived);
        self.parts.retain(|(_, value)| !value.derived);
    }

    pub fn is_empty(&self) -> bool {
        // An unread field keeps its place, since others count from it.
        self.value.is_none() && self.parts.is_empty() && self.unread.is_none()
    }

    /// The values of one refinement, or the field's own value for `None`.
    pub fn values<'a, 'n>(
        &'a self,
        refinement: Option<&'n str>,
    ) -> impl Iterator<Item = &'a Value> + use<'a, 'n> {
        let own = self.value.iter().filter(move |_| refinement.is_none());
        let parts = self.parts.iter().filter(move |(name, _)| Some(name.as_str()) == refinement);
        own.chain(parts.map(|(_, value)| value))
    }

    pub fn has(&self, refinement: &str) -> bool {
        self.parts.iter().any(|(name, _)| name == refinement)
    }

    /// Every value with the name of its refinement, the field's own value first.
    pub fn entries(&self) -> impl Iterator<Item = (Option<&str>, &Value)> {
        let parts = self.parts.iter().map(|(name, value)| (Some(name.as_str()), value));
        self.value.iter().map(|value| (None, value)).chain(parts)
    }

    pub fn entries_mut(&mut self) -> impl Iterator<Item = (Option<&str>, &mut Value)> {
        let parts = self.parts.iter_mut().map(|(name, value)| (Some(name.as_str()), value));
        self.value.iter_mut().map(|value| (None, value)).chain(parts)
    }
}

impl Value {
    /// The names under which every file format carries what is known about a text.
    pub const ATTRIBUTES: [&str; 7] =
        ["lang", "scheme", "start", "end", "ref", "derived", Self::GIVEN_FOR];
    /// Only exports and crosswalks have this one.
    pub const GIVEN_FOR: &str = "for";

    pub fn new(text: Text) -> Self {
        Self {
            text,
            lang: None,
            scheme: None,
            start: None,
            end: None,
            target: None,
            derived: false,
            given_for: None,
        }
    }

    pub fn derived(text: Text) -> Self {
        Self { derived: true, ..Self::new(text) }
    }

    /// Whether it may have been given for another path, and it is not known.
    pub fn is_suspected(&self) -> bool {
        self.given_for.as_ref().is_some_and(|paths| paths.starts_with('?'))
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&'static str, CompactString)> {
        use compact_str::ToCompactString;
        let values = [
            self.lang.as_ref().map(|lang| lang.as_str().into()),
            self.scheme.as_deref().map(CompactString::from),
            self.start.map(|date| date.to_compact_string()),
            self.end.map(|date| date.to_compact_string()),
            self.target.as_ref().map(|id| id.as_str().into()),
            self.derived.then(|| CompactString::const_new("true")),
            self.given_for.as_deref().map(CompactString::from),
        ];
        Self::ATTRIBUTES.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
    }

    pub fn set_attribute(&mut self, name: &str, raw: &str) -> Result<(), Message> {
        let raw = trim(raw);
        match name {
            _ if raw.is_empty() => {}
            "lang" => self.lang = Some(raw.parse()?),
            "scheme" => self.scheme = Text::new(raw),
            Self::GIVEN_FOR => self.given_for = Text::new(raw),
            "start" => self.start = Some(raw.parse()?),
            "end" => self.end = Some(raw.parse()?),
            "ref" => self.target = Some(raw.parse()?),
            "derived" => match raw.to_ascii_lowercase().as_str() {
                "true" | "1" => self.derived = true,
                "false" | "0" => self.derived = false,
                _ => return Err(msg!("derived-wrong", raw = printable(raw))),
            },
            _ => return Err(msg!("not-an-attribute", name = printable(name))),
        }
        Ok(())
    }
}

/// Implements the conversions that let serde read a validated type through its `FromStr`.
macro_rules! serde_as_string {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                let text = compact_str::CompactString::deserialize(input)?;
                text.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_string;
