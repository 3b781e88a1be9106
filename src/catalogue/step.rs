//! One record's share of a write.

use anyhow::{Result, anyhow};
use serde::{Deserialize, Serialize};

use super::packed::Packed;
use crate::{
    message::msg,
    publish::Publisher,
    store::{Entry, Outcome, Snapshot, State, Stored, Writer},
};

#[derive(Serialize, Deserialize)]
pub struct Step {
    /// Of what the store has under the record's id.
    pub key: Option<i64>,
    pub state: State,
    /// False if the record comes out as it was.
    pub is_changed: bool,
    /// What the plan derived of a new record, so that it is not worked out twice.
    pub derived: Option<Packed>,
}

impl Step {
    pub fn change(old: &Stored, state: State) -> Self {
        Self { key: Some(old.key), state, is_changed: true, derived: None }
    }

    pub fn withdrawal(old: &Stored) -> Self {
        Self::change(old, old.state.withdrawn())
    }
}

impl Publisher {
    /// The entry of a record that was taken before, so that a refusal now is the settings' fault.
    pub(super) fn entry_of(&self, state: &State) -> Result<Entry> {
        let layers = state.body.decode()?;
        self.entry(&layers, state.entered, state.is_deleted).map_err(|problem| {
            anyhow!(msg!("cannot-be-published", id = layers.supplied.id, problem))
        })
    }

    pub(super) fn entry_of_step(&self, step: &Step) -> Result<Entry> {
        let Some(packed) = &step.derived else { return self.entry_of(&step.state) };
        let derived = packed.unpack()?;
        self.entry_of_derived(&derived, None, step.state.entered, false)
            .map_err(|problem| anyhow!(msg!("cannot-be-published", id = derived.0.id, problem)))
    }

    /// Harvesters of the sets that a record was in must learn that it is hidden.
    pub(super) fn in_its_sets(
        &self,
        view: &Snapshot<'_>,
        entry: Entry,
        key: Option<i64>,
    ) -> Result<Entry> {
        Ok(match key.filter(|_| entry.is_hidden) {
            Some(key) => self.hidden_entry(&entry.id, view.sets_of(key)?.into_iter().collect()),
            None => entry,
        })
    }

    /// Under new settings, which may withhold what one of a hidden record's sets tells.
    pub(super) fn entry_anew(&self, view: &Snapshot<'_>, old: &Stored) -> Result<Entry> {
        let entry = self.entry_of(&old.state)?;
        if !entry.is_hidden {
            return Ok(entry);
        }
        let allowed = self.all_sets(&old.layers()?).unwrap_or_default();
        let sets = view.sets_of(old.key)?.into_iter().filter(|(spec, _)| allowed.has(spec));
        Ok(self.hidden_entry(&entry.id, sets.collect()))
    }

    pub(super) fn take(&self, writer: &mut Writer<'_>, step: &Step) -> Result<Outcome> {
        self.take_rendered(writer, step, self.entry_of(&step.state)?)
    }

    pub(super) fn take_rendered(
        &self,
        writer: &mut Writer<'_>,
        step: &Step,
        entry: Entry,
    ) -> Result<Outcome> {
        let old = step.key.map(|key| writer.view.known_record(key)).transpose()?;
        let entry = self.in_its_sets(&writer.view, entry, step.key)?;
        writer.put(&entry, &step.state, old.as_ref(), step.is_changed)
    }
}
