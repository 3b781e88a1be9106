//! Writes other than imports.

use std::{cell::Cell, collections::BTreeMap, sync::Arc};

use anyhow::{Context, Result, anyhow, bail};
use foldhash::HashSet;

use super::Repository;
use crate::{
    enrich::examine,
    message::msg,
    profile::unknown_name,
    publish::{Membership, Publication, Publisher},
    record::{Record, RecordId},
    store::{Action, Body, Change, Counts, Entry, Outcome, Run, Stored, Writer},
};

impl Publisher {
    /// The entry of a record that was taken before, so that a refusal now is the settings' fault.
    pub fn entry_again(&self, mut record: Record, is_deleted: bool) -> Result<Entry> {
        let findings = examine(record.profile()?, &mut record.fields);
        self.entry(&record, Body::encode(&record)?, (!is_deleted).then_some(&findings))
            .map_err(|problem| anyhow!(msg!("cannot-be-published", id = record.id, problem)))
    }

    /// A deletion that a source announces withdraws the record as it is here, sets and all.
    pub(super) fn put(
        &self,
        writer: &mut Writer<'_>,
        entry: &Entry,
        source: &str,
        old: Option<&Stored>,
    ) -> Result<Outcome> {
        match old {
            Some(old) if entry.shape.is_none() => self.withdraw(writer, old),
            _ => writer.put(entry, source, old),
        }
    }

    pub(super) fn withdraw(&self, writer: &mut Writer<'_>, old: &Stored) -> Result<Outcome> {
        writer.put(&self.entry_again(old.body.decode()?, true)?, &old.source, Some(old))
    }
}

impl Repository {
    pub(super) fn lock(&self) -> Result<Writer<'_>> {
        let told = Cell::new(false);
        self.store.begin(&|| {
            if !told.replace(true) {
                (self.tell)(msg!("waiting-for-writer"));
            }
        })
    }

    /// Begins a write on records that are rendered as the settings say.
    pub(super) fn begin(&self) -> Result<(Writer<'_>, Arc<Publisher>)> {
        loop {
            let writer = self.lock()?;
            let publisher = self.latest_publisher(&writer.view)?;
            if writer.view.fingerprint()? == publisher.fingerprint {
                return Ok((writer, publisher));
            }
            self.commit(writer, Action::Render, "settings")?;
        }
    }

    /// Ends a write. If the settings changed while it ran, they are applied before anyone sees it.
    pub(super) fn commit(
        &self,
        mut writer: Writer<'_>,
        action: Action,
        subject: &str,
    ) -> Result<Option<Counts>> {
        loop {
            let publisher = self.latest_publisher(&writer.view)?;
            if writer.view.fingerprint()? == publisher.fingerprint {
                return writer.commit(action, subject);
            }
            self.render_all(&publisher, &mut writer)?;
        }
    }

    /// Whether the stored XML is what today's settings, crosswalks and program give.
    pub fn is_current(&self) -> Result<bool> {
        Ok(self.store.snapshot()?.fingerprint()? == self.publisher().fingerprint)
    }

    /// Renders the records again if need be. Otherwise it does not wait for another writer.
    pub fn bring_up_to_date(&self) -> Result<()> {
        if self.is_current()? { Ok(()) } else { self.begin().map(drop) }
    }

    fn render_all(&self, publisher: &Publisher, writer: &mut Writer<'_>) -> Result<()> {
        let (publication, count) = (&publisher.publication, writer.view.record_count()?);
        if count > 0 {
            (self.tell)(msg!("rendering-again", count));
            // What an older version stored need not be readable: it is about to be replaced.
            let before = Publication::load(&writer.view).ok().flatten();
            let released = before.iter().flat_map(|before| before.withheld.paths());
            let released: Vec<_> =
                released.filter(|path| !publication.withheld.hides_anywhere(path)).collect();
            if !released.is_empty() {
                (self.tell)(msg!("no-longer-withheld", paths = released));
            }
            if let Some(before) =
                before.filter(|before| before.repository_id != publication.repository_id)
            {
                (self.tell)(msg!(
                    "repository-id-changed",
                    old = before.repository_id,
                    new = publication.repository_id
                ));
            }
        }
        let prefixes: Vec<_> =
            publication.formats.iter().map(|format| format.prefix.as_str()).collect();
        let sets = Membership::configured(&publisher.settings).into_list();
        writer.publish(
            &publisher.fingerprint,
            &serde_json::to_string(publication)?,
            &prefixes,
            &sets,
        )?;
        let mut named: HashSet<_> = sets.into_iter().map(|(spec, _)| spec).collect();
        let (mut after, mut moved) = (0, 0);
        while let Some(old) = writer.view.record_after(after)? {
            after = old.key;
            let entry = publisher.entry_again(old.body.decode()?, old.is_deleted)?;
            moved += u64::from(writer.refresh(&entry, &old)?);
            for (spec, name) in entry.sets.iter().filter(|(spec, _)| named.insert(spec.clone())) {
                writer.rename_set(spec, name)?;
            }
        }

        if count > 0 {
            (self.tell)(msg!("rendered-changed", count = moved));
        }
        Ok(())
    }

    /// Takes back the latest change to records that still stands, as a new write.
    pub fn undo(&self) -> Result<(Run, Counts)> {
        let (mut writer, publisher) = self.begin()?;
        let can_be_undone = |run: &Run| {
            !run.undone
                && ![Action::Render, Action::Undo].iter().any(|action| action.name() == run.action)
        };
        let run = writer
            .view
            .runs()?
            .into_iter()
            .find(can_be_undone)
            .with_context(|| msg!("nothing-to-undo"))?;
        writer.take_back(&run, |writer, Change { now, before }| {
            match before {
                Some((source, body)) => writer.put(
                    &publisher.entry_again(body.decode()?, false)?,
                    &source,
                    Some(&now),
                )?,
                None => publisher.withdraw(writer, &now)?,
            };
            Ok(())
        })?;
        let subject = format!("{} ({} {})", run.number, run.action, run.source);
        Ok((run, self.commit(writer, Action::Undo, &subject)?.unwrap_or_default()))
    }

    /// Withdraws the records of the first source among these names that has any.
    pub fn delete_source(&self, names: &[&str]) -> Result<Counts> {
        let (mut writer, publisher) = self.begin()?;
        let mut sources = BTreeMap::<String, Vec<i64>>::new();
        writer
            .view
            .each_live_id(|key, _, source| sources.entry(source.into()).or_default().push(key))?;
        let Some((source, keys)) = names.iter().find_map(|name| sources.get_key_value(*name))
        else {
            let name = names.first().copied().unwrap_or_default();
            bail!(unknown_name(msg!("kind-source"), name, sources.keys().map(String::as_str)));
        };
        for &key in keys {
            if let Some(old) = writer.view.record_at(key)? {
                publisher.withdraw(&mut writer, &old)?;
            }
        }
        writer.forget_checkpoints(source)?;
        Ok(self.commit(writer, Action::Delete, source)?.unwrap_or_default())
    }

    /// Withdraws records, named by id or by OAI identifier. Also returns the names that match none.
    pub fn delete<'a>(&self, names: &'a [String]) -> Result<(Counts, Vec<&'a str>)> {
        let (mut writer, publisher) = self.begin()?;
        let mut unknown = Vec::new();
        for name in names {
            let ids = name
                .parse()
                .into_iter()
                .chain(RecordId::from_oai_identifier(name, &publisher.settings.repository_id));
            match ids.map(|id| writer.view.record(&id)).find_map(Result::transpose).transpose()? {
                Some(old) if old.is_deleted => (self.tell)(msg!("deleted-before", name)),
                Some(old) => _ = publisher.withdraw(&mut writer, &old)?,
                None => unknown.push(name.as_str()),
            }
        }
        let subject = crate::record::printable(&names.join(" "));
        Ok((self.commit(writer, Action::Delete, &subject)?.unwrap_or_default(), unknown))
    }
}
