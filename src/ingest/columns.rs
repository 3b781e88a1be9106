//! What a report says of columns.

use serde::Serialize;

use crate::{mapping::Target, record::Text};

/// Where a column went.
#[derive(Clone, PartialEq, Serialize)]
pub struct ColumnReport {
    pub column: String,
    pub to: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lang: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub split: Option<Vec<String>>,
    #[serde(skip)]
    pub has_values: bool,
}

impl ColumnReport {
    pub fn new(column: &str, target: &Target) -> Self {
        let details = match target {
            Target::Term(target) => Some(target),
            _ => None,
        };
        Self {
            column: column.into(),
            to: target.to_string(),
            scheme: details.and_then(|target| target.scheme.clone()),
            lang: details.and_then(|target| Some(target.lang.as_ref()?.to_string())),
            split: details.and_then(|target| target.split.clone()),
            has_values: false,
        }
    }
}
