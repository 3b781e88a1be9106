//! A record as a file gives it, before it is held against the repository.

use crate::{
    catalogue::lookup::title,
    enrich::derive,
    ingest::Assembled,
    message::{Message, msg},
    record::{Finding, Layers, Record, RecordId},
};

pub struct Row {
    pub layers: Layers,
    /// What is derived from them.
    pub record: Record,
    pub findings: Vec<Finding>,
    pub has_id: bool,
    pub plain_id: Option<RecordId>,
    pub is_deleted: bool,
    pub has_structure: bool,
}

impl Row {
    pub fn new(assembled: Assembled) -> Result<Self, Message> {
        let Assembled { record, has_id, plain_id, is_deleted, has_structure, remarks } = assembled;
        let layers = Layers { remarks, ..Layers::new(record) };
        let (record, findings) = derive(&layers)?;
        Ok(Self { layers, record, findings, has_id, plain_id, is_deleted, has_structure })
    }

    pub fn id(&self) -> &RecordId {
        &self.record.id
    }

    /// Hides the row if the record that it is much like is hidden. Returns what to tell of that.
    pub fn add_beside(&mut self, like: &Record) -> Message {
        let text =
            msg!("match-declined", title = title(&self.record), id = like.id, was = title(like));
        if like.hidden.is_none() {
            return text;
        }
        self.layers.set_hidden(true);
        self.record.hidden = Some(true);
        msg!("match-declined-hidden", text)
    }

    pub fn set_id(&mut self, id: RecordId) {
        self.layers.supplied.id = id.clone();
        self.record.id = id;
    }
}
