//! Records that a person types in: a new one, or a new version of one.

use anyhow::{Context, Result, bail};

use super::{Repository, changes::with_layers, step::Step};
use crate::{
    enrich::{
        Difference, derive, differences,
        editing::{editable, rewrite},
        with_agents_read,
    },
    identity::derived_id,
    ingest::check_size,
    message::msg,
    record::{Layers, Record, RecordId},
    store::{Action, Body, State},
};

/// The source of the records that no file supplied.
const OWN_SOURCE: &str = "desk";

impl Repository {
    /// Unless `has_id`, the record is given one.
    pub fn add(&self, mut record: Record, has_id: bool) -> Result<RecordId> {
        let profile = record.profile()?;
        profile.arrange(&mut record.fields);
        profile.title(&record.fields).with_context(|| msg!("no-title"))?;
        check_size(&record)?;
        let (mut writer, publisher) = self.begin()?;
        if !has_id {
            let stem = derived_id(profile, &with_agents_read(record.clone())?.fields);
            record.id = stem.parse()?;
            let mut number = 1;
            while writer.view.record(&record.id)?.is_some() {
                number += 1;
                record.id = format!("{stem}-{number}").parse()?;
            }
        } else if writer.view.record(&record.id)?.is_some() {
            bail!(msg!("id-taken", id = record.id));
        }
        let (id, layers) = (record.id.clone(), Layers::new(record));
        publisher.check_sets(&derive(&layers)?.0)?;
        let state = State { is_minted: !has_id, ..State::new(OWN_SOURCE, Body::encode(&layers)?) };
        publisher.take(&mut writer, &Step { key: None, state, is_changed: true, derived: None })?;
        self.commit(writer, Action::Add, id.as_str())?;
        Ok(id)
    }

    /// Corrects a record to be as wanted. Refuses if it is no longer as the person has `seen` it.
    pub fn rewrite(&self, seen: &Record, wanted: Record) -> Result<Vec<Difference>> {
        let (mut writer, publisher) = self.begin()?;
        let old =
            writer.view.record(&seen.id)?.with_context(|| msg!("no-such-id", id = seen.id))?;
        let mut layers = old.layers()?;
        let before = editable(&layers)?;
        if old.state.is_deleted {
            bail!(msg!("record-deleted", id = seen.id));
        } else if (Record { hidden: seen.hidden, ..before.clone() }) != *seen {
            bail!(msg!("record-overtaken"));
        }
        rewrite(&mut layers, wanted)?;
        publisher.check_sets(&derive(&layers)?.0)?;
        publisher.take(&mut writer, &with_layers(&old, &layers)?)?;
        self.commit(writer, Action::Edit, seen.id.as_str())?;
        Ok(differences(&before, &editable(&layers)?))
    }
}
