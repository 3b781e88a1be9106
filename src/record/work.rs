//! The id of a work, and a person's word on which work a record is a copy of.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{printable, serde_as_string};
use crate::message::{Message, msg};

/// Sixty bits of a hash. The last says whether the work is in the authority list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WorkId(pub i64);

impl WorkId {
    pub fn listed(name: &str) -> Self {
        Self(Self::unlisted(name, 0).0 | 1)
    }

    /// Each `attempt` gives another id.
    pub fn unlisted(name: &str, attempt: u64) -> Self {
        Self((xxh3_64_with_seed(name.as_bytes(), attempt) >> 5 << 1) as i64)
    }

    pub fn is_listed(self) -> bool {
        self.0 & 1 == 1
    }
}

impl fmt::Display for WorkId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "w{:015x}", self.0)
    }
}

impl FromStr for WorkId {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let id = text.strip_prefix('w').and_then(|hex| i64::from_str_radix(hex, 16).ok()).map(Self);
        id.filter(|id| id.to_string() == text)
            .ok_or_else(|| msg!("no-such-work", id = printable(text)))
    }
}

serde_as_string!(WorkId);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Ruling {
    /// It is a copy of this one, whatever its title.
    pub work: Option<WorkId>,
    /// It was taken out of a work, so records like it do not follow it.
    pub is_apart: bool,
    /// Works that only look like its own.
    pub unlike: Vec<WorkId>,
    /// It is not the same copy as another record with its call number.
    pub is_own_copy: bool,
}
