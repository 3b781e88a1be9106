//! Where a column of a table, or a key of a JSON object, can go.

use std::fmt;

use serde::Deserialize;

use super::file::List;
use crate::{
    message::Message,
    profile::{Profile, Term},
    record::{Lang, Text, Value},
    statement::key,
};

#[derive(Clone)]
pub enum Target {
    Id,
    Set,
    Provenance,
    Rights,
    /// The column `hidden`, or with `true` its opposite, `public`.
    Hidden(bool),
    /// A whole description, to be taken apart.
    Card,
    Ignore,
    /// A local field, under this name or else the column's.
    Local(Option<Text>),
    Term(TermTarget),
}

#[derive(Clone)]
pub struct TermTarget {
    pub term: &'static Term,
    pub scheme: Option<Text>,
    pub lang: Option<Lang>,
    /// Separators that replace the usual ones.
    pub split: Option<Vec<String>>,
    /// `title@lang`: the column holds an attribute of the value, not its text.
    pub attribute: Option<&'static str>,
    /// `creator[2].responsibility[1]`: which field and which value, counted from 0.
    /// Such a column holds one value, which is taken exactly as written.
    pub numbers: Option<(usize, usize)>,
    /// Which of all a refinement's values it is, where no field is named: `keyword[2]`.
    pub position: Option<usize>,
}

impl TermTarget {
    /// Whether it names one value, or something of a value, so that its text is not split.
    pub fn is_exact(&self) -> bool {
        self.numbers.is_some() || self.position.is_some() || self.attribute.is_some()
    }
    pub fn new(term: &'static Term) -> Self {
        Self {
            term,
            scheme: None,
            lang: None,
            split: None,
            attribute: None,
            numbers: None,
            position: None,
        }
    }
}

impl Target {
    /// Reads one of the program's own names: `id`, `set`, `local.NAME` or a path.
    pub fn parse(name: &str, profile: &'static Profile) -> Option<Self> {
        match name {
            "id" => return Some(Self::Id),
            "set" | "sets" => return Some(Self::Set),
            "oai_provenance" => return Some(Self::Provenance),
            "oai_rights" => return Some(Self::Rights),
            "hidden" => return Some(Self::Hidden(false)),
            "public" => return Some(Self::Hidden(true)),
            _ => {}
        }
        if let Some(local) = name.strip_prefix("local.") {
            return Some(Self::Local(Text::new(local)));
        }
        let (path, attribute) = match name.split_once('@') {
            Some((path, attribute)) => {
                (path, Some(Value::ATTRIBUTES.into_iter().find(|known| *known == key(attribute))?))
            }
            None => (name, None),
        };
        let (names, numbers): (Vec<_>, Vec<_>) = path.split('.').map(without_number).unzip();
        let path = names.join(".");
        // Aliases forgive case and spacing in a plain name, and this does in one with a number or an attribute.
        let respelled = || {
            let wanted =
                (attribute.is_some() || numbers.iter().any(Option::is_some)).then(|| key(&path))?;
            profile.terms().find(|term| key(&term.path) == wanted)
        };
        let term = profile.term(&path).or_else(respelled)?;
        let position = match numbers[..] {
            [value] | [None, value] if term.refinement().is_some() => value,
            _ => None,
        };
        let numbers = match numbers[..] {
            [Some(field)] if term.refinement().is_none() => Some((field, 0)),
            [Some(field), value] => Some((field, value.unwrap_or(0))),
            _ => None,
        };
        Some(Self::Term(TermTarget { attribute, numbers, position, ..TermTarget::new(term) }))
    }

    pub fn term(&self) -> Option<&'static Term> {
        match self {
            Self::Term(target) if target.attribute.is_none() => Some(target.term),
            _ => None,
        }
    }
}

fn without_number(step: &str) -> (&str, Option<usize>) {
    let numbered = step.trim().strip_suffix(']').and_then(|rest| rest.split_once('['));
    let numbered = numbered.and_then(|(name, number)| {
        Some((name, Some(number.parse::<usize>().ok()?.checked_sub(1)?)))
    });
    numbered.unwrap_or((step, None))
}

impl fmt::Display for Target {
    /// As a map file writes it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Id => f.write_str("id"),
            Self::Set => f.write_str("set"),
            Self::Provenance => f.write_str("oai_provenance"),
            Self::Rights => f.write_str("oai_rights"),
            Self::Hidden(is_inverse) => f.write_str(if *is_inverse { "public" } else { "hidden" }),
            Self::Card => f.write_str("card"),
            Self::Ignore => f.write_str("ignore"),
            Self::Local(None) => f.write_str("local"),
            Self::Local(Some(name)) => write!(f, "local.{name}"),
            Self::Term(TermTarget { term, attribute, numbers, .. }) => {
                f.write_str(&term.element)?;
                numbers.iter().try_for_each(|(field, _)| write!(f, "[{}]", field + 1))?;
                term.refinement().iter().try_for_each(|name| write!(f, ".{name}"))?;
                numbers
                    .iter()
                    .filter(|(_, value)| *value > 0)
                    .try_for_each(|(_, value)| write!(f, "[{}]", value + 1))?;
                attribute.iter().try_for_each(|name| write!(f, "@{name}"))
            }
        }
    }
}

/// Where a column goes, and what is known of its values.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Destination {
    to: String,
    scheme: Option<Text>,
    lang: Option<Lang>,
    split: Option<List<String>>,
    /// In a file of aliases, the column names that lead here.
    #[serde(default)]
    pub names: Vec<String>,
}

impl Destination {
    pub fn target(&self, profile: &'static Profile) -> Result<Target, Message> {
        Ok(match target(&self.to, profile)? {
            Target::Term(target) => {
                let split = self
                    .split
                    .as_ref()
                    .map(|split| split.iter().filter(|text| !text.is_empty()).cloned().collect());
                Target::Term(TermTarget {
                    scheme: self.scheme.clone(),
                    lang: self.lang.clone(),
                    split,
                    ..target
                })
            }
            other => other,
        })
    }
}

pub fn target(name: &str, profile: &'static Profile) -> Result<Target, Message> {
    match name {
        "card" => Ok(Target::Card),
        "ignore" => Ok(Target::Ignore),
        "local" => Ok(Target::Local(None)),
        _ => Target::parse(name, profile).map(Ok).unwrap_or_else(|| {
            let labelled = profile.terms().find(|term| term.label[1] == name);
            labelled
                .map_or_else(|| profile.require(name), Ok)
                .map(|term| Target::Term(TermTarget::new(term)))
        }),
    }
}
