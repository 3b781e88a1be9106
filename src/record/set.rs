use std::{fmt, str::FromStr};

use compact_str::CompactString;

use super::{printable, serde_as_string};
use crate::{
    limits,
    message::{Message, msg},
};

/// A `setSpec`: segments of URI-unreserved characters, joined by colons.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SetSpec(CompactString);

impl SetSpec {
    /// Whether the text can be a segment of a spec. A `metadataPrefix` has the same syntax.
    pub fn is_segment(text: &str) -> bool {
        !text.is_empty()
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.!~*'()".contains(&byte))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn parent(&self) -> Option<Self> {
        self.0.bytes().rposition(|byte| byte == b':').map(|colon| Self(self.0[..colon].into()))
    }

    pub fn last_segment(&self) -> &str {
        &self.0[self.0.bytes().rposition(|byte| byte == b':').map_or(0, |colon| colon + 1)..]
    }

    /// The set that has this spec below this one.
    pub fn child(&self, below: &str) -> Result<Self, Message> {
        let mut spec = self.0.clone();
        spec.push(':');
        spec.push_str(below);
        spec.parse()
    }

    /// Whether this is `other` or a set below it.
    pub fn is_within(&self, other: &Self) -> bool {
        self.0
            .strip_prefix(other.as_str())
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
    }
}

impl FromStr for SetSpec {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        if raw.len() <= limits::SET_SPEC_BYTES && raw.split(':').all(Self::is_segment) {
            return Ok(Self(raw.into()));
        }
        Err(msg!("not-a-set-spec", raw = printable(raw), limit = limits::SET_SPEC_BYTES))
    }
}

impl fmt::Display for SetSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

serde_as_string!(SetSpec);
