//! What every crosswalk is made of, whichever way it goes: selections of fields, and expressions on them.

mod dates;
mod expression;
mod marc;
mod parse;
mod transform;

use std::{
    borrow::Cow,
    cell::{Cell, OnceCell, RefCell},
    collections::BTreeMap,
    sync::Arc,
};

use foldhash::HashMap;
use serde::Deserialize;
use smallvec::SmallVec;
use toml::Spanned;

use super::file::{List, Located, Mistake};
use crate::{
    message::Message,
    profile::Profile,
    record::{Datestamp, Field, Name, Value},
    statement::language,
};

pub use expression::{Expression, TextTemplate};
#[cfg(test)]
pub use transform::Transform;

/// Folded key to replacement.
pub type LookupTable = Arc<HashMap<String, String>>;
/// What a file has given names to.
#[derive(Clone, Default)]
pub struct Tables {
    pub lookups: BTreeMap<String, LookupTable>,
    /// Each is read where it is used, as `$name`.
    pub expressions: BTreeMap<String, String>,
}

/// An element, or one of its refinements. For MARC, a field or one of its subfields.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    pub element: Name,
    pub refinement: Option<Name>,
}

impl std::fmt::Display for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.element)?;
        self.refinement.iter().try_for_each(|name| write!(f, ".{name}"))
    }
}

/// The names that a crosswalk's source has.
pub trait Vocabulary {
    fn path(&self, name: &str) -> Result<Path, Message>;
}

/// What names mean at some place in a crosswalk file.
#[derive(Clone)]
pub struct Scope<'a> {
    pub vocabulary: &'a dyn Vocabulary,
    pub tables: &'a Tables,
    /// What `.` can stand for.
    pub current: Vec<Path>,
    /// Set once an expression of the file has used `$repository`.
    pub names_repository: &'a Cell<bool>,
}

/// One result of an expression.
#[derive(Clone)]
pub struct Item<'a> {
    pub text: Cow<'a, str>,
    pub value: Option<&'a Value>,
    pub field: Option<&'a Field>,
}

pub type Items<'a> = SmallVec<[Item<'a>; 2]>;

impl<'a> Item<'a> {
    fn plain(text: impl Into<Cow<'a, str>>) -> Self {
        Self { text: text.into(), value: None, field: None }
    }

    fn of(field: &'a Field, value: &'a Value) -> Self {
        Self { text: Cow::Borrowed(&value.text), value: Some(value), field: Some(field) }
    }
}

/// The record that a crosswalk runs on.
#[derive(Default)]
pub struct Input<'a> {
    pub fields: &'a [Field],
    /// `None` for a record that is on its way in.
    pub profile: Option<&'static Profile>,
    pub id: &'a str,
    /// The address of the record's page, where there is one.
    pub url: Option<&'a str>,
    /// The name of the repository, where there is one.
    pub repository: Option<&'a str>,
    pub entered: Option<Datestamp>,
    /// The fields that have asked for a `$link` number, in order.
    pub linked: RefCell<Vec<*const Field>>,
    /// The [`name_bit`] of each element and refinement that the fields have.
    pub name_bits: OnceCell<u128>,
}

/// Most rules are for terms that a record lacks, and this rules those out with no search.
fn name_bit(name: &str) -> u128 {
    let ends = name.bytes().next().zip(name.bytes().next_back()).unwrap_or_default();
    1 << ((name.len() * 37 + usize::from(ends.0) * 5 + usize::from(ends.1)) % 128)
}

impl Input<'_> {
    fn may_have(&self, path: &Path) -> bool {
        let bits = self.name_bits.get_or_init(|| {
            let parts = self.fields.iter().flat_map(|field| &field.parts).map(|(name, _)| name);
            let names = self.fields.iter().map(|field| &field.element).chain(parts);
            names.fold(0, |bits, name| bits | name_bit(name))
        });
        bits & name_bit(path.refinement.as_ref().unwrap_or(&path.element)) != 0
    }

    fn language_tag(&self, text: &str) -> Option<&'static str> {
        let profile = self.profile?;
        let code =
            profile.values("language", self.fields).find_map(|value| language::code(&value.text));
        language::evident_tag(text, code)
    }

    fn link_number(&self, field: &Field) -> usize {
        let mut linked = self.linked.borrow_mut();
        1 + linked.iter().position(|&known| std::ptr::eq(known, field)).unwrap_or_else(|| {
            linked.push(field);
            linked.len() - 1
        })
    }
}

/// Where an expression is evaluated: the field at hand, and the value that `.` stands for.
#[derive(Clone)]
pub struct Context<'a> {
    pub input: &'a Input<'a>,
    pub field: Option<&'a Field>,
    pub current: Option<Item<'a>>,
}

impl<'a> Context<'a> {
    pub fn at(&self, item: Item<'a>) -> Self {
        Self { input: self.input, field: item.field.or(self.field), current: Some(item) }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Take {
    #[default]
    All,
    First,
    Rest,
}

/// `if` and `unless`.
#[derive(Default)]
pub struct Guard {
    pub needs: Vec<Expression>,
    pub forbids: Vec<Expression>,
}

impl Guard {
    pub fn allows<'a>(&'a self, context: &Context<'a>) -> bool {
        self.needs.iter().all(|test| !test.evaluate(context).is_empty())
            && self.forbids.iter().all(|test| test.evaluate(context).is_empty())
    }
}

/// A rule as its file has it. `xml` belongs to rules that write a format, `with` to those that read one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RuleFile {
    from: Option<Spanned<List<String>>>,
    #[serde(rename = "if")]
    needs: Option<Spanned<List<String>>>,
    unless: Option<Spanned<List<String>>>,
    #[serde(default)]
    take: Take,
    pub to: Option<Spanned<String>>,
    pub value: Option<Spanned<String>>,
    pub xml: Option<Spanned<String>>,
    #[serde(default)]
    pub with: indexmap::IndexMap<String, Spanned<String>>,
}

/// The part of a rule that says when it runs: once for each field or value selected.
pub struct Selection {
    from: Vec<Path>,
    guard: Guard,
    take: Take,
}

impl Selection {
    pub fn compile<'a>(rule: &RuleFile, outer: &Scope<'a>) -> Result<(Self, Scope<'a>), Mistake> {
        let resolve =
            |from: &List<String>| from.iter().map(|name| outer.vocabulary.path(name)).collect();
        let from: Vec<Path> =
            rule.from.as_ref().map_or(Ok(Vec::new()), |from| from.compile(resolve))?;
        let scope = Scope { current: from.clone(), ..*outer };
        let parse = |texts: &List<String>| {
            texts.iter().map(|text| Expression::parse(text, &scope)).collect()
        };
        let test = |source: &Option<Spanned<List<String>>>| {
            source.as_ref().map_or(Ok(Vec::new()), |source| source.compile(parse))
        };
        let guard = Guard { needs: test(&rule.needs)?, forbids: test(&rule.unless)? };
        Ok((Self { from, guard, take: rule.take }, scope))
    }

    /// A rule with no `from` runs once for the record.
    pub fn for_each<'a>(&'a self, input: &'a Input<'a>, mut run: impl FnMut(&Context<'a>)) {
        let mut matched = 0;
        let mut offer = |field, current| {
            let context = Context { input, field, current };
            if self.guard.allows(&context) {
                matched += 1;
                if self.take == Take::All || (self.take == Take::First) == (matched == 1) {
                    run(&context);
                }
            }
        };
        if self.from.is_empty() {
            offer(None, None);
        }
        for path in self.from.iter().filter(|path| input.may_have(path)) {
            for field in input.fields.iter().filter(|field| field.element == path.element) {
                let mut items =
                    field.values(path.refinement.as_deref()).map(|value| Item::of(field, value));
                match path.refinement {
                    None => offer(Some(field), items.next()),
                    Some(_) => items.for_each(|item| offer(Some(field), Some(item))),
                }
            }
        }
    }
}
