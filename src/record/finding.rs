use serde::{Deserialize, Serialize};

use super::Name;
use crate::message::Message;

/// Something that a cataloguer should know about a record. It never keeps the record out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub kind: FindingKind,
    /// The element, refinement or column concerned.
    pub path: Name,
    pub message: Message,
}

impl Finding {
    pub fn new(kind: FindingKind, path: &str, message: Message) -> Self {
        Self { kind, path: path.into(), message }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FindingKind {
    MissingMandatory,
    TooMany,
    MissingConditional,
    NotInList,
    OutOfRange,
    AmbiguousDate,
    ContradictoryDate,
    YearPastEra,
    UnreadDate,
    InvalidIdentifier,
    UnknownLanguage,
    // The rest are about the way in, so only the import reports them.
    UnsplitName,
    RemovedCharacters,
    RemovedHtml,
    RetypedCell,
    KeptAsLocal,
    SharedIdentity,
    MarkedAsDeleted,
    ReplacedTitle,
}

impl FindingKind {
    /// As `--json` has it.
    pub fn name(self) -> String {
        serde_json::json!(self).as_str().unwrap_or_default().into()
    }

    pub fn label(self) -> Message {
        Message::named(format!("finding-{}", self.name()))
    }

    pub fn remedy(self) -> Message {
        Message::named(format!("finding-{}-remedy", self.name()))
    }
}
