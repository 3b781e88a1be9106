//! All that is said to a person. A message is a code with arguments, and is put into words only
//! at the edge, from the files in `messages/`.

mod language;
#[cfg(test)]
mod tests;

use std::{borrow::Cow, fmt, io};

use compact_str::{CompactString, ToCompactString};
use fluent_bundle::{FluentArgs, FluentValue};
use serde::{Deserialize, Serialize};

pub use language::Language;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message {
    code: Cow<'static, str>,
    arguments: Vec<(Cow<'static, str>, Argument)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Argument {
    Text(CompactString),
    Number(i64),
    Message(Message),
    /// Joined as the language joins a list.
    List(Vec<Argument>),
    /// Already in words, in each language.
    Worded(Box<[String; 2]>),
}

/// `msg!("cannot-write", path = path.display())`, or `msg!("no-such-id", id)` for a variable.
macro_rules! msg {
    ($code:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        #[allow(unused_imports, reason = "which of them is used depends on the arguments")]
        use $crate::message::{Displayed as _, Structured as _};
        $crate::message::Message::new($code, vec![$(
            (stringify!($name).into(), (&$crate::message::Given(&msg!(@value $name $($value)?))).argument())
        ),*])
    }};
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}
pub(crate) use msg;

impl Message {
    pub fn new(
        code: impl Into<Cow<'static, str>>,
        arguments: Vec<(Cow<'static, str>, Argument)>,
    ) -> Self {
        Self { code: code.into(), arguments }
    }

    /// One whose code is put together from the name of a rule, a kind or the like.
    pub fn named(code: impl Into<String>) -> Self {
        Self::new(code.into(), Vec::new())
    }

    /// Text that is the same in every language: a name, a quotation, or the words of a library.
    pub fn verbatim(text: impl fmt::Display) -> Self {
        msg!("verbatim", text = text.to_compact_string())
    }

    /// An error with its causes.
    pub fn of(error: &anyhow::Error) -> Self {
        let cause = |cause: &(dyn std::error::Error + 'static)| match cause.downcast_ref::<Self>() {
            Some(message) => message.clone(),
            None => cause.downcast_ref().and_then(of_system).unwrap_or_else(|| {
                // anyhow keeps the type of a context to itself, so it is worded through `Display`.
                let words = Language::ALL.map(|language| language.during(|| cause.to_string()));
                Self::new("verbatim", vec![("text".into(), Argument::Worded(words.into()))])
            }),
        };
        // SQLite's errors say the same thing twice, the second time with a number.
        let causes = error.chain().filter(|cause| !cause.is::<rusqlite::ffi::Error>()).map(cause);
        causes
            .reduce(|error, cause| msg!("cause", error, cause))
            .unwrap_or_else(|| Self::verbatim(""))
    }

    /// `a or b or c`
    pub fn any_of(choices: impl IntoIterator<Item = Self>) -> Option<Self> {
        choices.into_iter().reduce(|one, other| msg!("either", one, other))
    }

    pub fn indented(self, spaces: usize) -> Self {
        msg!("indented", indent = " ".repeat(spaces), text = self)
    }

    /// As the desk words it, where the usual words would name a flag, a command or a map.
    pub fn at_desk(&self) -> Self {
        let own = format!("at-desk-{}", self.code);
        let code = if Language::current().has(&own) { own.into() } else { self.code.clone() };
        let reworded = |(name, argument): &(Cow<'static, str>, Argument)| match argument {
            Argument::Message(message) => (name.clone(), Argument::Message(message.at_desk())),
            other => (name.clone(), other.clone()),
        };
        Self { code, arguments: self.arguments.iter().map(reworded).collect() }
    }

    /// The argument of this name.
    pub fn argument(&self, name: &str) -> Option<&Argument> {
        self.arguments.iter().find(|(own, _)| own == name).map(|(_, argument)| argument)
    }

    /// Whether it, or a message within it, has a text for which `wanted` holds.
    pub fn quotes(&self, wanted: &impl Fn(&str) -> bool) -> bool {
        self.arguments.iter().any(|(_, argument)| argument.quotes(wanted))
    }

    pub fn in_language(&self, language: Language) -> String {
        let mut arguments = FluentArgs::with_capacity(self.arguments.len());
        for (name, argument) in &self.arguments {
            arguments.set(name.as_ref(), argument.value(language));
        }
        language.format(&self.code, &arguments)
    }

    /// For programs: JSON, logs and the protocol.
    pub fn english(&self) -> String {
        self.in_language(Language::English)
    }
}

fn of_system(error: &io::Error) -> Option<Message> {
    use io::ErrorKind::*;
    let number = error.raw_os_error()?;
    // The system's own words are English.
    let detail = Message::new(
        "verbatim",
        vec![(
            "text".into(),
            Argument::Worded([error.to_string(), format!("errno {number}")].into()),
        )],
    );
    Some(match error.kind() {
        NotFound => msg!("system-not-found", detail),
        PermissionDenied | ReadOnlyFilesystem => msg!("system-permission", detail),
        StorageFull | FileTooLarge | QuotaExceeded => msg!("system-disk-full", detail),
        AddrInUse => msg!("system-address-in-use", detail),
        ConnectionRefused | ConnectionReset | TimedOut => msg!("system-connection", detail),
        _ => return None,
    })
}

impl Argument {
    fn value(&self, language: Language) -> FluentValue<'_> {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Number(number) => number.into(),
            Self::Message(message) => message.in_language(language).into(),
            Self::Worded(words) => words[language as usize].as_str().into(),
            Self::List(items) => {
                let words = items.iter().map(|item| match item.value(language) {
                    FluentValue::String(text) => text,
                    FluentValue::Number(number) => number.as_string(),
                    _ => Cow::default(),
                });
                words.collect::<Vec<_>>().join(&msg!("list-separator").in_language(language)).into()
            }
        }
    }

    fn quotes(&self, wanted: &impl Fn(&str) -> bool) -> bool {
        match self {
            Self::Text(text) => wanted(text),
            Self::Message(message) => message.quotes(wanted),
            Self::List(items) => items.iter().any(|item| item.quotes(wanted)),
            Self::Number(_) | Self::Worded(_) => false,
        }
    }
}

/// For where a library asks an error for its words: anyhow, serde and clap.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.in_language(Language::current()))
    }
}

impl std::error::Error for Message {}

/// For `#[serde(serialize_with)]` in what `--json` writes.
pub fn in_english<S: serde::Serializer>(
    message: &Option<Message>,
    out: S,
) -> Result<S::Ok, S::Error> {
    message.as_ref().map(Message::english).serialize(out)
}

/// An argument of [`msg!`]. Method lookup tries [`Structured`] first, and [`Displayed`] for the rest.
pub struct Given<'a, T: ?Sized>(pub &'a T);

pub trait Structured {
    fn argument(&self) -> Argument;
}

pub trait Displayed {
    fn argument(&self) -> Argument;
}

impl<T: ToArgument + ?Sized> Structured for Given<'_, T> {
    fn argument(&self) -> Argument {
        self.0.to_argument()
    }
}

impl<T: fmt::Display + ?Sized> Displayed for &Given<'_, T> {
    fn argument(&self) -> Argument {
        Argument::Text(compact_str::format_compact!("{}", self.0))
    }
}

pub trait ToArgument {
    fn to_argument(&self) -> Argument;
}

impl ToArgument for Message {
    fn to_argument(&self) -> Argument {
        Argument::Message(self.clone())
    }
}

impl ToArgument for anyhow::Error {
    fn to_argument(&self) -> Argument {
        Argument::Message(Message::of(self))
    }
}

impl ToArgument for str {
    fn to_argument(&self) -> Argument {
        Argument::Text(self.into())
    }
}

impl ToArgument for String {
    fn to_argument(&self) -> Argument {
        self.as_str().to_argument()
    }
}

impl<T: ToArgument + ?Sized> ToArgument for &T {
    fn to_argument(&self) -> Argument {
        T::to_argument(self)
    }
}

impl<T: ToArgument> ToArgument for Option<T> {
    fn to_argument(&self) -> Argument {
        self.as_ref().map_or(Argument::Text(CompactString::default()), T::to_argument)
    }
}

impl<T: ToArgument> ToArgument for Vec<T> {
    fn to_argument(&self) -> Argument {
        Argument::List(self.iter().map(T::to_argument).collect())
    }
}

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl ToArgument for $type {
            fn to_argument(&self) -> Argument {
                // Fluent has a number as a float, which must hold every digit.
                let exact = i64::try_from(*self).ok().filter(|number| number.unsigned_abs() < 1 << 53);
                exact.map_or_else(|| Argument::Text(self.to_compact_string()), Argument::Number)
            }
        }
    )*};
}
numbers!(u32, u64, usize, i32, i64);
