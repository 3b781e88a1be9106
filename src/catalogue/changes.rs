//! What a person does to records: edit, hide, delete and undo.

use anyhow::{Context, Result, bail};

use super::{Done, Progress, Repository, lookup, step::Step};
use crate::{
    enrich::{Difference, correct, differences},
    ingest::Patch,
    message::msg,
    profile::unknown_name,
    record::{Finding, Layers, RecordId, printable},
    store::{Action, Body, Change, Counts, Outcome, Run, State, Stored},
};

pub enum Edit {
    /// Pairs of a path and its text.
    Assign(Vec<(String, String)>),
    Revert,
}

pub struct Edited {
    pub id: RecordId,
    pub differences: Vec<Difference>,
    /// Those that the edit brought.
    pub findings: Vec<Finding>,
}

pub(super) fn with_layers(old: &Stored, layers: &Layers) -> Result<Step> {
    Ok(Step::change(old, State { body: Body::encode(layers)?, ..old.state.clone() }))
}

impl Repository {
    /// Takes back the latest change to records that still stands, as a new write. If that
    /// is not the run that a person has `seen`, it refuses.
    pub fn undo(&self, seen: Option<i64>, progress: Progress<'_>) -> Result<(Run, Counts)> {
        let (mut writer, publisher) = self.begin()?;
        let run = writer.view.runs()?.into_iter().find(Run::can_be_undone);
        let run = run.with_context(|| msg!("nothing-to-undo"))?;
        if seen.is_some_and(|number| number != run.number) {
            bail!(msg!("undo-overtaken"));
        }
        let (total, mut done) = (run.counts.added + run.counts.updated + run.counts.deleted, 0);
        writer.take_back(&run, |writer, Change { now, before }| {
            done += 1;
            progress(done as f64 / total.max(done) as f64)?;
            let before = before.unwrap_or_else(|| now.state.withdrawn());
            let is_changed = !before.body.says_the_same(&now.state.body);
            publisher
                .take(
                    writer,
                    &Step { key: Some(now.key), state: before, is_changed, derived: None },
                )
                .map(drop)
        })?;
        let subject = format!("{} ({} {})", run.number, run.action, run.source);
        Ok((run, self.commit(writer, Action::Undo, &subject)?.unwrap_or_default()))
    }

    /// Withdraws the records of the first source among these names that has any.
    pub fn delete_source(&self, names: &[&str], progress: Progress<'_>) -> Result<Counts> {
        let (mut writer, publisher) = self.begin()?;
        let sources = writer.view.sources()?;
        let Some(source) = names.iter().find(|name| sources.iter().any(|known| known == *name))
        else {
            let name = names.first().copied().unwrap_or_default();
            bail!(unknown_name(msg!("kind-source"), name, sources.iter().map(String::as_str)));
        };
        let keys = writer.view.keys_of(source, false)?;
        for (done, &key) in keys.iter().enumerate() {
            progress(done as f64 / keys.len() as f64)?;
            let step = Step::withdrawal(&writer.view.known_record(key)?);
            publisher.take(&mut writer, &step)?;
        }
        writer.forget_checkpoints(source)?;
        Ok(self.commit(writer, Action::Delete, source)?.unwrap_or_default())
    }

    /// Returns how many records were withdrawn.
    pub fn delete(&self, names: &[String]) -> Result<(u64, Done)> {
        self.change_each(names, Action::Delete, |name, old| {
            if old.state.is_deleted {
                (self.tell)(msg!("deleted-before", name));
            }
            Ok(Some(Step::withdrawal(old)))
        })
    }

    /// Publishes again what was withdrawn, unless it lives on under another id.
    pub fn restore(&self, names: &[String]) -> Result<(u64, Done)> {
        self.change_each(names, Action::Add, |_, old| {
            let state = State { is_deleted: false, ..old.state.clone() };
            Ok(old.state.moved_to.is_none().then(|| Step::change(old, state)))
        })
    }

    /// Returns how many records were not so before.
    pub fn set_hidden(&self, names: &[String], hidden: bool) -> Result<(u64, Done)> {
        self.change_each(names, if hidden { Action::Hide } else { Action::Unhide }, |name, old| {
            if old.state.is_deleted {
                (self.tell)(msg!("sentence", text = msg!("record-deleted", id = printable(name))));
                return Ok(None);
            }
            let mut layers = old.layers()?;
            layers.set_hidden(hidden);
            Ok(Some(Step { is_changed: old.is_hidden != hidden, ..with_layers(old, &layers)? }))
        })
    }

    /// `change` returns `None` for a record that it cannot change, and has said why.
    fn change_each(
        &self,
        names: &[String],
        action: Action,
        change: impl Fn(&str, &Stored) -> Result<Option<Step>>,
    ) -> Result<(u64, Done)> {
        let (mut writer, publisher) = self.begin()?;
        let (mut unknown, mut changed, mut done) = (Vec::new(), 0, 0);
        for name in names {
            let Some(old) = lookup::named(&writer.view, &publisher, name, &self.tell)? else {
                unknown.push(name.as_str());
                continue;
            };
            if let Some(step) = change(name, &old)? {
                changed += u64::from(publisher.take(&mut writer, &step)? != Outcome::Unchanged);
                done += 1;
            }
        }
        self.commit(writer, action, &printable(&names.join(" ")))?;
        lookup::explain_unknown(&self.store.snapshot()?, &unknown)?
            .into_iter()
            .for_each(&self.tell);
        Ok((changed, Done::from_counts(done, names.len() as u64 - done)))
    }

    /// `None` if there is no such record, which it has said.
    pub fn edit(&self, name: &str, edit: &Edit) -> Result<Option<Edited>> {
        let (mut writer, publisher) = self.begin()?;
        let Some(old) = lookup::named(&writer.view, &publisher, name, &self.tell)? else {
            drop(writer);
            lookup::explain_unknown(&self.store.snapshot()?, &[name])?
                .into_iter()
                .for_each(&self.tell);
            return Ok(None);
        };
        let mut layers = old.layers()?;
        let (before, known) = publisher.examine(&layers)?;
        if old.state.is_deleted {
            bail!(msg!("record-deleted", id = before.id));
        }
        match edit {
            Edit::Assign(pairs) => _ = correct(&mut layers, Patch::of(before.profile()?, pairs)?)?,
            // What a person has hidden comes out by `unhide` alone.
            Edit::Revert => {
                (layers.corrections.values, layers.corrections.ruling) = (Vec::new(), None)
            }
        }
        let (after, mut findings) = publisher.examine(&layers)?;
        publisher.check_sets(&after)?;
        publisher.take(&mut writer, &with_layers(&old, &layers)?)?;
        self.commit(writer, Action::Edit, after.id.as_str())?;
        findings.retain(|finding| !known.contains(finding));
        Ok(Some(Edited { differences: differences(&before, &after), id: after.id, findings }))
    }
}
