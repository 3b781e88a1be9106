//! What an import has to tell, row by row.

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::{
    enrich::Difference,
    formats::Place,
    ingest::ColumnReport,
    message::{Message, msg},
    record::{Finding, Record, RecordId, printable},
};

/// Each comes with the index of its file.
pub enum Event<R> {
    Record(Place, R),
    /// A row that says just what an earlier one did.
    Repeated,
    Refused(Place, Message),
    Notice(Message),
    Columns(Vec<ColumnReport>),
    /// A row as it is written, before all else that is said of it. Only where the input asks.
    Cells(Place, Vec<(String, String)>),
    /// Only in a dry run.
    Change(Change),
    /// The plan went stale, so all that was said of it is void.
    Again,
}

pub type Observer<'a> = &'a mut dyn FnMut(usize, Event<Taken>) -> Result<()>;

/// A record that went in, or would have.
pub struct Taken {
    pub record: Record,
    pub effect: Effect,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Effect {
    Added,
    /// It had been deleted.
    Restored,
    Updated,
    Withdrawn,
    Unchanged,
}

#[derive(Serialize)]
pub struct Change {
    #[serde(rename = "change")]
    pub effect: Effect,
    pub id: RecordId,
    pub title: String,
    #[serde(rename = "elements")]
    pub differences: Vec<Difference>,
}

impl<R> Event<R> {
    /// Makes something else of the record. An error refuses it.
    pub fn try_map<S>(self, change: impl FnOnce(R) -> Result<S, Message>) -> Event<S> {
        match self.into_record() {
            Ok((place, record)) => match change(record) {
                Ok(record) => Event::Record(place, record),
                Err(reason) => Event::Refused(place, reason),
            },
            Err(other) => other,
        }
    }

    pub fn into_record<S>(self) -> Result<(Place, R), Event<S>> {
        Err(match self {
            Self::Record(place, record) => return Ok((place, record)),
            Self::Repeated => Event::Repeated,
            Self::Refused(place, reason) => Event::Refused(place, reason),
            Self::Notice(text) => Event::Notice(text),
            Self::Columns(columns) => Event::Columns(columns),
            Self::Change(change) => Event::Change(change),
            Self::Cells(place, cells) => Event::Cells(place, cells),
            Self::Again => Event::Again,
        })
    }
}

impl Change {
    pub fn lines(&self) -> Vec<Message> {
        let Self { id, title, .. } = self;
        let heading = match self.effect {
            Effect::Added => msg!("change-added", id, title),
            Effect::Restored => msg!("change-restored", id, title),
            Effect::Updated | Effect::Unchanged => msg!("change-updated", id, title),
            Effect::Withdrawn => msg!("change-withdrawn", id, title),
        };
        [heading].into_iter().chain(self.differences.iter().map(describe_difference)).collect()
    }
}

pub fn describe_difference(Difference { path, old, new }: &Difference) -> Message {
    let side = |texts: &[String]| match texts {
        [] => msg!("change-nothing"),
        _ => Message::verbatim(
            texts
                .iter()
                .map(|text| text.replace(char::is_control, " "))
                .collect::<Vec<_>>()
                .join(" | "),
        ),
    };
    msg!("change-difference", path = printable(path), old = side(old), new = side(new)).indented(4)
}
