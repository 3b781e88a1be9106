//! The classes of the 中国中医古籍总目.

use std::{fmt, str::FromStr, sync::LazyLock};

use super::rows;
use crate::{
    message::{Message, msg},
    profile::{Profile, Term},
    record::{Field, Text, Value, printable, serde_as_string},
    statement::{key, title::TITLE_WORDS},
};

/// Code, label and English.
static CLASSES: LazyLock<Vec<[&str; 3]>> =
    LazyLock::new(|| rows(include_str!("../../../data/classes.tsv")).collect());

/// Classes compare in the order of the scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Class(usize);

impl Class {
    /// The scheme of a subject, and the root of the sets.
    pub const SCHEME: &str = "zongmu";

    pub fn all() -> impl Iterator<Item = Self> {
        (0..CLASSES.len()).map(Self)
    }

    pub fn with_code(code: &str) -> Option<Self> {
        Self::all().find(|class| class.code() == code)
    }

    /// `6.2`
    pub fn code(self) -> &'static str {
        CLASSES[self.0][0]
    }

    pub fn label(self) -> &'static str {
        CLASSES[self.0][1]
    }

    /// The label, and at the top level its English.
    pub fn name(self) -> String {
        CLASSES[self.0][1..].join(" ").trim_end().into()
    }

    pub fn parent(self) -> Option<Self> {
        Self::with_code(self.code().split_once('.')?.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self == other || self.parent() == Some(other)
    }

    /// From the words of a title's key. It is often wrong, so it is only ever offered to a person.
    pub fn suggested(title: &str) -> Option<Self> {
        let (code, _) = TITLE_WORDS.suggestions.iter().find(|(_, words)| words.is_in(title))?;
        Self::with_code(code)
    }

    /// Where a record of the profile has its class, if it can have one.
    pub fn term(profile: &Profile) -> Option<&Term> {
        profile.term("subject.categorizingWord")
    }

    pub fn is_scheme_of(value: &Value) -> bool {
        value.scheme.as_deref() == Some(Self::SCHEME)
    }

    pub fn given_in(profile: &Profile, fields: &[Field]) -> Option<Self> {
        let values = Self::term(profile)?.values(fields);
        values.filter(|value| Self::is_scheme_of(value)).find_map(|value| value.text.parse().ok())
    }

    pub fn add_to(self, profile: &Profile, fields: &mut Vec<Field>, derived: bool) {
        let Some((term, text)) = Self::term(profile).zip(Text::new(&self.to_string())) else {
            return;
        };

        let value = Value { scheme: Text::new(Self::SCHEME), derived, ..Value::new(text) };
        // A further subject would lack the other refinements that the standard demands of each.
        term.put(fields, value);
        profile.arrange(fields);
    }
}

/// From the top level down: `本草--综合本草`.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parent().map_or(Ok(()), |parent| write!(f, "{}--", parent.label()))?;
        f.write_str(self.label())
    }
}

/// By its code, or by its labels in either script.
impl FromStr for Class {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        static KEYS: LazyLock<Vec<String>> =
            LazyLock::new(|| Class::all().map(|class| key(&class.to_string())).collect());
        let by_labels = || {
            let wanted = key(text);
            KEYS.iter().position(|own| *own == wanted).map(Self)
        };
        Self::with_code(text)
            .or_else(by_labels)
            .ok_or_else(|| msg!("no-such-class", text = printable(text)))
    }
}

serde_as_string!(Class);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statement::title;

    #[test]
    fn each_class_is_read_back_from_its_labels() {
        assert_eq!(Class::all().filter(|class| class.parent().is_none()).count(), 12);
        Class::all().for_each(|class| assert_eq!(class.to_string().parse(), Ok(class)));
        assert_eq!("本草/綜合本草".parse::<Class>().unwrap().code(), "6.2");
    }

    #[test]
    fn the_most_telling_word_suggests_the_class() {
        assert!(TITLE_WORDS.suggestions.iter().all(|(code, _)| Class::with_code(code).is_some()));
        let label = |text| Class::suggested(&title::key(text)).map(Class::label);
        assert_eq!(
            ["溫病醫案", "小兒推拿要訣", "論語"].map(label),
            [Some("医案"), Some("推拿按摩"), None]
        );
    }
}
