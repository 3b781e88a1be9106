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
    UnsplitName,
    DoubtfulName,
    NotAnAddress,
    PrivateAddress,
    Markup,
    CrossReference,
    LostCharacters,
    DoubtfulTitle,
    RepeatsWithheld,
    // The rest are about the way in, and are kept until the record is imported again.
    RemovedCharacters,
    RemovedHtml,
    RetypedCell,
    StrayQuote,
    SparseRow,
    StruckOut,
    WrongDirectory,
    DoubtfulEncoding,
    CodedDate,
    KeptAsLocal,
    UnclearAnswer,
    SharedIdentity,
    MarkedAsDeleted,
    ReplacedTitle,
    DoubtfulMatch,
    PossibleDuplicate,
    CorrectionOverruled,
    BroughtBack,
    BroughtOut,
    StaysRemoved,
    Emptied,
}

impl FindingKind {
    /// Whether it tells what an import did, and of nothing that is wrong with the row.
    pub fn is_news(self) -> bool {
        matches!(
            self,
            Self::ReplacedTitle
                | Self::CorrectionOverruled
                | Self::BroughtBack
                | Self::BroughtOut
                | Self::StaysRemoved
                | Self::Emptied
        )
    }

    /// Whether it tells of a value that is not there, and so of none that may be wrong.
    pub fn is_a_gap(self) -> bool {
        matches!(self, Self::MissingMandatory | Self::MissingConditional)
    }

    /// Whether it is about the way in, so that no correction of a value takes it away.
    pub fn is_a_remark(self) -> bool {
        self >= Self::RemovedCharacters
    }

    pub fn named(name: &str) -> Option<Self> {
        serde_json::from_value(name.into()).ok()
    }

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
