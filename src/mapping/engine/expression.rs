//! Expressions, and text with expressions in braces. docs/crosswalks.md has the syntax.

use std::borrow::Cow;

use super::{Context, Item, Items, Path, transform::Transform};
use crate::{record::Name, statement::genre::Genre};

pub(super) enum Syntax {
    Current,
    /// Refinements of the field at hand, in the order in which it has them.
    Refinements(Vec<Name>),
    /// Every value at a path in the record.
    Anywhere(Path),
    Literal(String),
    Id,
    Url,
    Link,
    Entered,
    Element,
    Genre,
    Repository,
    /// `a, b`
    All(Vec<Syntax>),
    /// `a ?? b`
    FirstFilled(Vec<Syntax>),
    /// `a and b and c`
    Guarded(Vec<Syntax>, Box<Syntax>),
    /// `a | f | g`
    Piped(Box<Syntax>, Vec<Transform>),
}

pub struct Expression {
    pub(super) syntax: Syntax,
    /// The paths whose text can come out.
    pub reads: Vec<Path>,
}

impl Expression {
    pub fn evaluate<'a>(&'a self, context: &Context<'a>) -> Items<'a> {
        self.syntax.evaluate(context)
    }
}

impl Syntax {
    pub fn all(parts: Vec<Self>) -> Self {
        let names = parts.iter().map(|part| {
            if let Self::Refinements(names) = part { Some(names.clone()) } else { None }
        });
        names
            .collect::<Option<Vec<_>>>()
            .map_or(Self::All(parts), |names| Self::Refinements(names.concat()))
    }

    fn evaluate<'a>(&'a self, context: &Context<'a>) -> Items<'a> {
        let Context { input, field, current } = context;
        match self {
            Self::Current => current.iter().cloned().collect(),
            Self::Refinements(names) => {
                let parts = field
                    .iter()
                    .flat_map(|&field| field.parts.iter().map(move |part| (field, part)));
                parts
                    .filter(|(_, (name, _))| names.contains(name))
                    .map(|(field, (_, value))| Item::of(field, value))
                    .collect()
            }
            Self::Anywhere(path) => {
                let fields = input.fields.iter().filter(|field| field.element == path.element);
                fields
                    .flat_map(|field| {
                        field
                            .values(path.refinement.as_deref())
                            .map(move |value| Item::of(field, value))
                    })
                    .collect()
            }
            Self::Literal(text) => [Item::plain(text)].into_iter().collect(),
            Self::Id => [Item::plain(input.id)].into_iter().collect(),
            Self::Url => input.url.map(Item::plain).into_iter().collect(),
            Self::Repository => input.repository.map(Item::plain).into_iter().collect(),
            Self::Genre => input
                .profile
                .map(|profile| Item::plain(Genre::of(profile, input.fields).name()))
                .into_iter()
                .collect(),
            Self::Entered => {
                input.entered.map(|time| Item::plain(time.to_string())).into_iter().collect()
            }
            Self::Element => {
                field.map(|field| Item::plain(field.element.as_str())).into_iter().collect()
            }
            Self::Link => {
                // MARC has two digits for the number, and 00 for a field that is not linked.
                let number =
                    field.map(|field| input.link_number(field)).filter(|&number| number < 100);
                [Item::plain(format!("{:02}", number.unwrap_or(0)))].into_iter().collect()
            }
            Self::All(parts) => parts.iter().flat_map(|part| part.evaluate(context)).collect(),
            Self::FirstFilled(parts) => parts
                .iter()
                .map(|part| part.evaluate(context))
                .find(|items| !items.is_empty())
                .unwrap_or_default(),
            Self::Guarded(conditions, last) => {
                let holds = conditions.iter().all(|part| !part.evaluate(context).is_empty());
                if holds { last.evaluate(context) } else { Items::default() }
            }
            Self::Piped(source, transforms) => {
                let mut items = source.evaluate(context);
                transforms.iter().for_each(|transform| transform.apply(&mut items, input));
                items
            }
        }
    }
}

pub(super) enum Piece {
    Text(String),
    Slot(Expression),
}

/// Text with `{expression}` slots. It yields nothing unless every slot has a value.
pub struct TextTemplate(pub(super) Vec<Piece>);

impl TextTemplate {
    /// The text, if it has no slot.
    pub fn constant(&self) -> Option<&str> {
        match &self.0[..] {
            [] => Some(""),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    pub fn reads(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().flat_map(|piece| match piece {
            Piece::Slot(expression) => expression.reads.as_slice(),
            Piece::Text(_) => &[],
        })
    }

    /// A lone slot yields each of its values. Among other text, a slot's values are joined.
    pub fn evaluate<'a>(&'a self, context: &Context<'a>) -> Items<'a> {
        let text = match &self.0[..] {
            [Piece::Slot(expression)] => return expression.evaluate(context),
            [Piece::Text(text)] => Some(Cow::Borrowed(text.as_str())),
            pieces => pieces
                .iter()
                .try_fold(String::new(), |text, piece| match piece {
                    Piece::Text(literal) => Some(text + literal),
                    Piece::Slot(expression) => {
                        let items = expression.evaluate(context);
                        (!items.is_empty()).then(|| text + &super::transform::joined(&items, "; "))
                    }
                })
                .map(Cow::Owned),
        };
        text.map(Item::plain).into_iter().collect()
    }
}
