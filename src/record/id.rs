//! A record's id, and its spellings in an OAI identifier and in an address.

use std::{fmt, str::FromStr};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{Text, printable, serde_as_string};
use crate::{
    limits,
    message::{Message, msg},
};

const NOT_UNRESERVED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// The oai-identifier guidelines forbid escaping any of RFC 2396's `uric` characters.
#[rustfmt::skip]
const NOT_URIC: &AsciiSet = &NOT_UNRESERVED
    .remove(b'!').remove(b'*').remove(b'\'').remove(b'(').remove(b')')
    .remove(b';').remove(b'/').remove(b'?').remove(b':').remove(b'@')
    .remove(b'&').remove(b'=').remove(b'+').remove(b'$').remove(b',');

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RecordId(Text);

impl RecordId {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn oai_identifier(&self, repository_id: &str) -> String {
        format!("oai:{repository_id}:{}", utf8_percent_encode(&self.0, NOT_URIC))
    }

    /// The inverse of [`Self::oai_identifier`]. Identifiers are equal only as identical strings.
    pub fn from_oai_identifier(identifier: &str, repository_id: &str) -> Option<Self> {
        let local = identifier.strip_prefix("oai:")?.strip_prefix(repository_id)?;
        let id = Self::from_path_segment(local.strip_prefix(':')?)?;
        (id.oai_identifier(repository_id) == identifier).then_some(id)
    }

    pub fn path_segment(&self) -> impl fmt::Display + '_ {
        utf8_percent_encode(&self.0, NOT_UNRESERVED)
    }

    pub fn from_path_segment(segment: &str) -> Option<Self> {
        let decoded = percent_decode_str(segment).decode_utf8().ok()?;
        decoded.parse().ok().filter(|id: &Self| id.as_str() == decoded)
    }
}

impl FromStr for RecordId {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let text = Text::new(raw).ok_or_else(|| msg!("id-empty"))?;
        let fault = if text.len() > limits::ID_BYTES {
            msg!("id-too-long", limit = limits::ID_BYTES)
        } else if text.contains(['\n', '\t']) {
            msg!("id-with-break")
        } else if matches!(text.as_str(), "." | "..") {
            msg!("id-is-dots")
        } else {
            return Ok(Self(text));
        };
        Err(msg!("id-wrong", raw = printable(raw), fault))
    }
}

impl fmt::Display for RecordId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

serde_as_string!(RecordId);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn oai_identifiers_escape_exactly_what_the_guidelines_say() {
        for (id, local) in [
            ("A+B", "A+B"),
            ("A B", "A%20B"),
            ("50%", "50%25"),
            ("a/b#", "a/b%23"),
            ("本", "%E6%9C%AC"),
        ] {
            let id: RecordId = id.parse().unwrap();
            let identifier = id.oai_identifier("x.org");
            assert_eq!(identifier, format!("oai:x.org:{local}"));
            assert_eq!(RecordId::from_oai_identifier(&identifier, "x.org"), Some(id));
        }
    }

    #[test]
    fn other_spellings_are_other_identifiers() {
        for other in ["oai:x.org:%41", "oai:x.org:%e6%9c%ac", "oai:y.org:A", "oai:x.org:A%20"] {
            assert_eq!(RecordId::from_oai_identifier(other, "x.org"), None, "{other}");
        }
    }
}
