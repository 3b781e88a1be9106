//! A record in its stored form.

use anyhow::{Context, Result};
use rusqlite::{Row, ToSql};
use serde::{Deserialize, Deserializer, Serialize, de::DeserializeOwned};

use crate::{
    message::msg,
    record::{Datestamp, Layers, RecordId},
};

/// All that a write can change of a record, and so all that an undo brings back.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct State {
    /// The source that last supplied it.
    pub source: String,
    pub body: Body,
    pub is_deleted: bool,
    /// The program gave it its id, since its source had none.
    pub is_minted: bool,
    /// The id that it has now, if this one was given up for it.
    pub moved_to: Option<RecordId>,
    /// When it first came.
    #[serde(with = "Seconds")]
    pub entered: Datestamp,
}

/// Quicker than its text to write to a plan and read back.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Datestamp")]
struct Seconds(i64);

pub struct Stored {
    pub key: i64,
    pub is_hidden: bool,
    pub state: State,
}

/// The layers as JSON. One that has nothing in it is empty.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Body {
    #[serde(deserialize_with = "quickly_checked")]
    pub(super) supplied: String,
    corrections: String,
    pub(super) remarks: String,
}

/// postcard has a text as it has bytes, and the standard library is slow to check Chinese.
fn quickly_checked<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let text = simdutf8::basic::from_utf8(Deserialize::deserialize(input)?);
    text.map(String::from).map_err(serde::de::Error::custom)
}

impl Body {
    pub fn encode(layers: &Layers) -> Result<Self> {
        fn unless_empty<T: Serialize + Default + PartialEq>(layer: &T) -> Result<String> {
            Ok(if *layer == T::default() { String::new() } else { serde_json::to_string(layer)? })
        }
        Ok(Self {
            supplied: serde_json::to_string(&layers.supplied)?,
            corrections: unless_empty(&layers.corrections)?,
            remarks: unless_empty(&layers.remarks)?,
        })
    }

    pub fn decode(&self) -> Result<Layers> {
        fn or_empty<T: DeserializeOwned + Default>(json: &str) -> serde_json::Result<T> {
            if json.is_empty() { Ok(T::default()) } else { serde_json::from_str(json) }
        }
        let layers = || {
            serde_json::Result::Ok(Layers {
                supplied: serde_json::from_str(&self.supplied)?,
                corrections: or_empty(&self.corrections)?,
                remarks: or_empty(&self.remarks)?,
            })
        };
        layers().with_context(|| msg!("record-damaged"))
    }

    pub fn size(&self) -> usize {
        self.supplied.len() + self.corrections.len() + self.remarks.len()
    }

    /// A quick test, which is never false where a value has the text.
    pub fn may_have(&self, text: &str) -> bool {
        let quoted = serde_json::Value::from(text).to_string();
        let escaped = &quoted[1..quoted.len() - 1];
        self.supplied.contains(escaped) || self.corrections.contains(escaped)
    }

    /// Whether the two make the same record, whatever was remarked on the way in.
    pub fn says_the_same(&self, other: &Self) -> bool {
        (&self.supplied, &self.corrections) == (&other.supplied, &other.corrections)
    }
}

impl State {
    /// As `records` and `history` both have them.
    pub(super) const COLUMNS: &str =
        "source, supplied, corrections, remarks, deleted, minted, moved_to, entered";

    pub fn new(source: &str, body: Body) -> Self {
        Self {
            source: source.into(),
            body,
            is_deleted: false,
            is_minted: false,
            moved_to: None,
            entered: Datestamp::now(),
        }
    }

    pub fn withdrawn(&self) -> Self {
        Self { is_deleted: true, ..self.clone() }
    }

    /// From a row that begins with [`Self::COLUMNS`].
    pub(super) fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        // Bytes that are no text make a body that cannot be decoded, which `verify` reports.
        let supplied = String::from_utf8(row.get(1)?).unwrap_or_default();
        Ok(Self {
            source: row.get(0)?,
            body: Body { supplied, corrections: row.get(2)?, remarks: row.get(3)? },
            is_deleted: row.get(4)?,
            is_minted: row.get(5)?,
            moved_to: row.get::<_, Option<String>>(6)?.and_then(|id| id.parse().ok()),
            entered: Datestamp(row.get(7)?),
        })
    }

    /// Runs a statement whose parameters are [`Self::COLUMNS`] and then `more`.
    pub(super) fn write(
        &self,
        statement: &mut rusqlite::Statement<'_>,
        more: &[&dyn ToSql],
    ) -> rusqlite::Result<usize> {
        let Self { source, body, is_deleted, is_minted, moved_to, entered } = self;
        let (supplied, moved_to) =
            (body.supplied.as_bytes(), moved_to.as_ref().map(RecordId::as_str));
        let own: [&dyn ToSql; 8] = [
            source,
            &supplied,
            &body.corrections,
            &body.remarks,
            is_deleted,
            is_minted,
            &moved_to,
            &entered.0,
        ];
        statement.execute(rusqlite::params_from_iter(own.iter().chain(more)))
    }
}

impl Stored {
    pub fn is_public(&self) -> bool {
        !self.state.is_deleted && !self.is_hidden
    }

    pub fn layers(&self) -> Result<Layers> {
        self.state.body.decode()
    }
}
