//! How every write begins and ends: under the lock, and with the settings as they are now.

use std::{cell::Cell, sync::Arc};

use anyhow::Result;
use foldhash::HashSet;

use super::{Progress, Repository};
use crate::{
    message::msg,
    publish::{Membership, Publication, Publisher},
    store::{Action, Counts, Writer},
};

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
                return writer.commit(action, subject, &self.actor);
            }
            self.render_all(&publisher, &mut writer, &mut |_| Ok(()))?;
        }
    }

    /// Whether the stored XML is what today's settings, crosswalks and program give.
    pub fn is_current(&self) -> Result<bool> {
        Ok(self.store.snapshot()?.fingerprint()? == self.publisher().fingerprint)
    }

    /// Renders the records again if need be. Otherwise it does not wait for another writer.
    pub fn bring_up_to_date(&self) -> Result<()> {
        if !self.is_current()? {
            return self.begin().map(drop);
        }
        // A write that was killed may have left this undone. Without it, harvests are only slower.
        _ = self.store.pack();
        Ok(())
    }

    pub(super) fn render_all(
        &self,
        publisher: &Publisher,
        writer: &mut Writer<'_>,
        progress: Progress<'_>,
    ) -> Result<()> {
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
            progress(after as f64 / count as f64)?;
            let entry = publisher.entry_anew(&writer.view, &old)?;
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
}
