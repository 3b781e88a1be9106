use serde::{Deserialize, Serialize};

use super::Name;

/// Something that a cataloguer should know about a record. It never keeps the record out.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Finding {
    pub kind: FindingKind,
    /// The element, refinement or column concerned.
    pub path: Name,
    pub message: String,
}

impl Finding {
    pub fn new(kind: FindingKind, path: &str, message: impl Into<String>) -> Self {
        Self { kind, path: path.into(), message: message.into() }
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
    /// The English and the Chinese label.
    pub fn labels(self) -> [&'static str; 2] {
        match self {
            Self::MissingMandatory => ["mandatory, but missing", "缺必备项"],
            Self::TooMany => ["repeated, but not repeatable", "不可重复项重复"],
            Self::MissingConditional => ["expected here, but missing", "缺条件必备项"],
            Self::NotInList => ["not in the standard's list", "不在规定取值之内"],
            Self::OutOfRange => ["outside the range for its type", "超出该类型的时间范围"],
            Self::AmbiguousDate => ["date with more than one reading", "纪年有多种可能"],
            Self::ContradictoryDate => ["the two years disagree", "纪年与公元年不符"],
            Self::YearPastEra => ["year past the end of its era", "年数超出该年号"],
            Self::UnreadDate => ["no year could be read", "未能读出年份"],
            Self::InvalidIdentifier => ["invalid identifier", "标识符无效"],
            Self::UnknownLanguage => ["unknown language", "语种无法识别"],
            Self::UnsplitName => ["statement kept whole", "责任说明未拆分"],
            Self::RemovedCharacters => ["control characters removed", "已去除控制字符"],
            Self::RemovedHtml => ["HTML turned into plain text", "HTML 已转为纯文本"],
            Self::RetypedCell => ["changed by the spreadsheet program", "疑被表格软件改写"],
            Self::KeptAsLocal => ["kept as a local field", "保留为本地字段"],
            Self::MarkedAsDeleted => {
                ["marked as deleted in its MARC leader", "MARC 头标标记为已删除"]
            }
            Self::ReplacedTitle => ["took the place of another title", "替换了另一题名"],
            Self::SharedIdentity => ["told apart only by row order", "仅能按行序区分"],
        }
    }
}
