//! Reading a TOML file so that every mistake in it has a line.

use std::{collections::BTreeMap, fmt, marker::PhantomData, ops::Deref};

use anyhow::anyhow;
use serde::{
    Deserialize, Deserializer, Serialize,
    de::{DeserializeOwned, IntoDeserializer, SeqAccess, Visitor, value::SeqAccessDeserializer},
};
use toml::Spanned;

use super::engine::Tables;
use crate::{
    message::{Message, msg},
    profile::hint,
    statement::key,
};

/// A TOML file: the name by which messages call it, and its text.
#[derive(Clone)]
pub struct TomlFile {
    pub name: String,
    pub text: String,
}

pub struct Mistake {
    /// Where the faulty value begins.
    offset: usize,
    /// How many lines into that value the fault is.
    lines_in: usize,
    message: Message,
}

impl Mistake {
    pub fn at<T>(value: &Spanned<T>, message: Message) -> Self {
        Self { offset: value.span().start, lines_in: 0, message }
    }

    pub fn lines_in(self, lines_in: usize) -> Self {
        Self { lines_in, ..self }
    }
}

pub trait Located<T> {
    /// Makes something of the value; an error gets the value's line.
    fn compile<U>(&self, make: impl FnOnce(&T) -> Result<U, Message>) -> Result<U, Mistake>;
}

impl<T> Located<T> for Spanned<T> {
    fn compile<U>(&self, make: impl FnOnce(&T) -> Result<U, Message>) -> Result<U, Mistake> {
        make(self.get_ref()).map_err(|message| Mistake::at(self, message))
    }
}

impl TomlFile {
    /// Takes the bytes as any Windows editor may have saved them, provided they are Unicode.
    pub fn new(name: String, bytes: &[u8]) -> anyhow::Result<Self> {
        match encoding_rs::UTF_8.decode(bytes) {
            (text, _, false) => Ok(Self { name, text: text.into_owned() }),
            _ => Err(anyhow!(msg!("toml-not-utf8", name))),
        }
    }

    pub fn parse<T: DeserializeOwned>(&self) -> anyhow::Result<T> {
        toml::from_str(&self.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let message = self
                .lookalike_at(offset, error.message())
                .unwrap_or_else(|| reworded(error.message()));
            self.report(Mistake { offset, lines_in: 0, message })
        })
    }

    /// A sign that a Chinese keyboard or a word processor put in place of the one that TOML needs.
    fn lookalike_at(&self, offset: usize, error: &str) -> Option<Message> {
        let start = self.text.get(..offset)?.rfind('\n').map_or(0, |at| at + 1);
        let line = self.text[start..]
            .lines()
            .next()
            .filter(|_| !error.starts_with("invalid type") && !error.starts_with("unknown"))?;
        let outside_quotes =
            line.split('"').step_by(2).flat_map(|part| part.split('\'').step_by(2));
        outside_quotes.flat_map(str::chars).take_while(|&c| c != '#').find_map(|found| {
            let wanted = match found {
                '\u{A0}' | '\u{3000}' => return Some(msg!("toml-odd-space")),
                '“' | '”' | '‘' | '’' | '＂' | '「' | '」' => '"',
                '＝' => '=',
                '，' | '、' => ',',
                '［' | '【' => '[',
                '］' | '】' => ']',
                _ => return None,
            };
            Some(msg!("toml-lookalike", found = found.to_string(), wanted = wanted.to_string()))
        })
    }

    pub fn report(&self, mistake: Mistake) -> anyhow::Error {
        let (before, value) = self.text.split_at_checked(mistake.offset).unwrap_or_default();
        // TOML drops the line break that follows the opening of a multi-line string.
        let opens_block = matches!(value.lines().next(), Some("'''" | "\"\"\""));
        let line = 1 + before.matches('\n').count() + usize::from(opens_block) + mistake.lines_in;
        anyhow!(msg!("toml-mistake", name = self.name, line, message = mistake.message))
    }
}

/// Serde lists every valid name after an unknown one; the nearest is of more help.
pub fn reworded(message: &str) -> Message {
    let mut quoted = message.split('`').skip(1).step_by(2);
    match (quoted.next(), message.split(' ').take(2).collect::<Vec<_>>().as_slice()) {
        (Some(name), ["unknown", kind @ ("field" | "variant")]) => {
            let what = if *kind == "field" { msg!("kind-key") } else { msg!("kind-value") };
            let hint = hint(name, quoted);
            msg!("toml-unknown", what, name = crate::record::printable(name), hint = hint)
        }
        (Some(name), ["missing", "field"]) => msg!("toml-key-missing", name),
        (_, ["invalid", "unquoted"]) => {
            msg!("toml-key-unquoted")
        }
        (_, ["invalid", "type:" | "value:"]) => wrong_type(message),
        (_, ["string", "values"] | ["missing", "opening"]) => msg!("toml-text-unquoted"),
        (_, ["invalid", "basic" | "literal"]) => msg!("toml-text-unclosed"),
        (_, ["duplicate", "key"]) => msg!("toml-key-twice"),
        (_, ["key", "with"]) => msg!("toml-value-missing"),
        (_, ["missing", "comma"]) => msg!("toml-comma-missing"),
        _ if message.contains("unicode") || message.contains("escape") => msg!("toml-backslash"),
        _ => Message::verbatim(message),
    }
}

fn wrong_type(message: &str) -> Message {
    let expected = message.rsplit_once(", expected ").map_or("", |(_, expected)| expected);
    let is_integer =
        expected.trim_start_matches("a nonzero ").trim_end_matches(char::is_numeric).len() == 1;
    match expected {
        "a boolean" => msg!("toml-needs-boolean"),
        "a string" => msg!("toml-text-unquoted"),
        _ if is_integer && message.starts_with("invalid type") => msg!("toml-needs-number"),
        _ if is_integer => msg!("toml-number-out-of-range"),
        _ => Message::verbatim(message),
    }
}

/// A list, which may be written as its only item.
#[derive(Clone, Debug, Serialize)]
pub struct List<T>(pub Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        struct Items<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Items<T> {
            type Value = Vec<T>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}", msg!("toml-text-or-list"))
            }

            fn visit_str<E: serde::de::Error>(self, text: &str) -> Result<Vec<T>, E> {
                T::deserialize(text.into_deserializer()).map(|item| vec![item])
            }

            fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<Vec<T>, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(items))
            }
        }

        input.deserialize_any(Items(PhantomData)).map(Self)
    }
}

/// `[table.NAME]` sections: each result with the texts that lead to it.
pub type TablesFile = BTreeMap<String, indexmap::IndexMap<String, List<String>>>;

/// An `[expression]` section.
pub type ExpressionsFile = BTreeMap<String, String>;

pub fn with_tables(shared: &Tables, own: &TablesFile, expressions: &ExpressionsFile) -> Tables {
    let mut tables = shared.clone();
    tables.expressions.extend(expressions.clone());
    for (name, rows) in own {
        let pairs = rows
            .iter()
            .flat_map(|(result, texts)| texts.iter().map(move |text| (key(text), result.clone())));
        // Reversed, so that the first row which lists a text wins.
        tables.lookups.insert(name.clone(), std::sync::Arc::new(pairs.rev().collect()));
    }
    tables
}
