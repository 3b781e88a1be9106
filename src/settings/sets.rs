//! The settings that define sets.

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use super::values::ElementPath;
use crate::{
    mapping::List,
    message::msg,
    record::{SetSpec, Text},
};

/// A set for each value of an element, below one root.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct ValueSet {
    pub spec: SetSpec,
    pub name: Text,
    pub element: List<ElementPath>,
}

/// With no condition, a rule only names a set that records are assigned to.
#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct SetRule {
    pub spec: SetSpec,
    pub name: Text,
    #[serde(default)]
    pub element: List<ElementPath>,
    #[serde(default)]
    pub equals: List<Text>,
    #[serde(default)]
    pub contains: List<Text>,
    pub years: Option<[i32; 2]>,
}

impl ValueSet {
    pub fn is_default(spec: &str) -> bool {
        Self::defaults().iter().any(|set| set.spec.as_str() == spec)
    }
    pub fn defaults() -> Vec<Self> {
        let set = |(spec, name, paths): (&str, &str, &[&str])| {
            let element = List(paths.iter().filter_map(|path| path.parse().ok()).collect());
            Some(Self { spec: spec.parse().ok()?, name: Text::new(name)?, element })
        };
        let sets: [(_, _, &[_]); 3] = [
            ("dynasty", "朝代 Dynasty", &["creator.dynasty"]),
            ("school", "学术流派 School of thought", &["schoolOfThought"]),
            (
                "institution",
                "馆藏单位 Holding institution",
                &["storageLocation.institution", "rights.location"],
            ),
        ];
        sets.into_iter().filter_map(set).collect()
    }
}

pub(super) fn check(value_sets: &[ValueSet], rules: &[SetRule]) -> Result<()> {
    for (index, set) in value_sets.iter().enumerate() {
        let others = value_sets
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index)
            .map(|(_, other)| &other.spec);
        if let Some(other) = others
            .chain(rules.iter().map(|rule| &rule.spec))
            .find(|other| other.is_within(&set.spec))
        {
            bail!(msg!("sets-collide", other, spec = set.spec));
        }
    }
    for SetRule { spec, element, equals, contains, years, .. } in rules {
        if element.is_empty() && !(equals.is_empty() && contains.is_empty()) {
            bail!(msg!("set-rule-without-element", spec));
        } else if years.is_some_and(|[first, last]| first > last) {
            bail!(msg!("set-years-wrong", spec));
        }
    }
    Ok(())
}
