//! The two layers of a record that are truth: what its source supplied, and what people corrected.

use serde::{Deserialize, Serialize};

use super::{Field, Finding, Name, Record, Ruling};

#[derive(Clone, Debug, PartialEq)]
pub struct Layers {
    pub supplied: Record,
    pub corrections: Corrections,
    /// The findings of the import that supplied it.
    pub remarks: Vec<Finding>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Corrections {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<Correction>,
    /// Overrules what the source says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hidden: Option<bool>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub outdated: Vec<Outdated>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ruling: Option<Ruling>,
}

/// The agents of one element as an export had them, before a person changed either their names or
/// their statement in it. The other is still in that file, and is no change when it comes again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outdated {
    pub agents: Vec<Field>,
    pub was_statement_changed: bool,
}

/// Replaces one part of a record: a term, an agent's whole element, `set`, or `local.NAME`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    pub path: Name,
    /// One for each occurrence of the element, with this part of it alone.
    pub fields: Vec<Field>,
    /// What the source had there when the correction was made.
    pub over: Vec<Field>,
}

impl Correction {
    pub fn element(&self) -> &str {
        self.path.split('.').next().unwrap_or_default()
    }
}

impl Layers {
    pub fn new(supplied: Record) -> Self {
        Self { supplied, corrections: Corrections::default(), remarks: Vec::new() }
    }

    pub fn is_hidden(&self) -> bool {
        self.corrections.hidden.or(self.supplied.hidden) == Some(true)
    }

    pub fn set_hidden(&mut self, hidden: bool) {
        // A person's hiding is kept even where the source agrees, since the source may change.
        self.corrections.hidden = (hidden || self.supplied.hidden == Some(true)).then_some(hidden);
    }
}
