//! Stores one page of a harvest.

use anyhow::Result;

use super::{Event, Observer, Prepared, Summary};
use crate::{
    catalogue::Repository,
    formats::{Item, xml},
    ingest::{Assembled, ColumnMap, Mapper},
    message::{Message, msg},
    profile::Profile,
    record::{Provenance, Record, RecordId, printable},
    store::{Action, Body, Snapshot},
};

pub struct Harvested<'a> {
    pub source: &'a str,
    pub list: &'a str,
    /// Stored with the records, or not at all.
    pub checkpoint: String,
    /// Of this list's format.
    pub namespace: &'a str,
    /// Of all the formats that are being harvested, the richest first.
    pub namespaces: &'a [String],
    pub arrivals: Vec<Arrival>,
}

pub struct Arrival {
    pub id: String,
    pub item: Item,
    /// A record that came in a richer format is left as it is.
    pub fills_gap: bool,
}

/// The records of a source that it no longer has.
pub struct Dropped {
    pub ids: Vec<RecordId>,
    /// Of how many.
    pub held: usize,
}

impl Harvested<'_> {
    fn rank(&self, namespace: &str) -> Option<usize> {
        self.namespaces.iter().position(|known| known == namespace)
    }
}

impl Repository {
    /// `run` ties the pages of one harvest together, for `log` and `undo`.
    pub fn store_harvested(
        &self,

        mut page: Harvested<'_>,
        run: &mut Option<i64>,
        summary: &mut Summary,
        observe: Observer<'_>,
    ) -> Result<()> {
        let (mut writer, publisher) = self.begin()?;
        let (publisher, map) = (&*publisher, ColumnMap::default());
        let mut mapper =
            Mapper::new(&publisher.crosswalks, &map, Profile::named(Profile::DEFAULT)?, &[]);

        writer.run = run.unwrap_or(writer.run);
        for Arrival { id, item, fills_gap } in std::mem::take(&mut page.arrivals) {
            let refused = |place, reason: Message| {
                Event::Refused(place, msg!("labelled", label = printable(&id), text = reason))
            };
            let event = match item {
                Item::Record(source) => {
                    let place = source.place.clone();
                    match mapper.assemble(*source) {
                        Ok(assembled) => {
                            match self.reconcile(&writer.view, assembled, &page, fills_gap)? {
                                Some(ready) => Event::Record(place, ready),
                                None => continue,
                            }
                        }
                        Err(reason) => refused(place, reason),
                    }
                }
                Item::Refused(place, reason) => refused(place, reason),
                _ => continue,
            };
            observe(
                0,
                summary.record(
                    publisher,
                    &mut writer,
                    event.try_map(|ready| Prepared::new(publisher, ready)),
                    page.source,
                )?,
            )?;
        }
        writer.save_checkpoint(page.source, page.list, &page.checkpoint)?;
        let this_run = writer.run;
        if self.commit(writer, Action::Harvest, page.source)?.is_some() {
            *run = Some(this_run);
        }
        summary.written = true;
        Ok(())
    }

    /// The live records of a source that are in the scope of a harvest, and did not come.
    pub fn dropped(
        &self,
        source: &str,
        has_come: impl Fn(&str) -> bool,
        is_in_scope: impl Fn(&Record) -> bool,
    ) -> Result<Dropped> {
        let (view, mut absent, mut held) = (self.store.snapshot()?, Vec::new(), 0);
        view.each_live_id(|key, id, own| {
            if own == source && has_come(id) {
                held += 1;
            } else if own == source {
                absent.push(key);
            }
        })?;
        let mut ids = Vec::new();
        for key in absent {
            let record = view.record_at(key)?.map(|stored| stored.body.decode()).transpose()?;
            ids.extend(record.filter(&is_in_scope).map(|record| record.id));
        }
        Ok(Dropped { held: held + ids.len(), ids })
    }

    pub fn withdraw_dropped(
        &self,
        source: &str,
        dropped: &Dropped,
        force: bool,
        run: &mut Option<i64>,
        summary: &mut Summary,
    ) -> Result<()> {
        if !force {
            super::check_share(
                dropped.ids.len(),
                dropped.held.saturating_sub(summary.added as usize),
                source,
            )?;
        }
        let (mut writer, publisher) = self.begin()?;
        writer.run = run.unwrap_or(writer.run);
        for id in &dropped.ids {
            if let Some(old) = writer.view.record(id)? {
                publisher.withdraw(&mut writer, &old)?;
            }
        }
        summary.deleted +=
            self.commit(writer, Action::Harvest, source)?.unwrap_or_default().deleted as u64;
        Ok(())
    }

    /// `None` for what the record that is here makes needless.
    fn reconcile(
        &self,
        view: &Snapshot<'_>,
        mut assembled: Assembled,
        page: &Harvested<'_>,
        fills_gap: bool,
    ) -> Result<Option<(Assembled, Body)>> {
        let record = &mut assembled.record;
        let stored = view.record(&record.id)?;
        let old = stored
            .as_ref()
            .map(|old| old.body.decode())
            .transpose()?
            .and_then(|old| old.provenance);
        let came_as =
            old.as_ref().and_then(Provenance::namespace).filter(|own| *own != page.namespace);
        let is_native = |namespace: &str| Profile::with_namespace(namespace).is_some();
        let is_needless = match (&stored, assembled.is_deleted) {
            // A deleted header has no provenance to show that it is one of ours come round again.
            (None, true) => {
                record
                    .id
                    .as_str()
                    .contains(&format!("/oai:{}:", self.publisher().settings.repository_id))
                    && record.id.as_str().matches("/oai:").count() > 1
            }
            (Some(old), true) if old.is_deleted => fills_gap,
            // A deletion in one format says nothing of a record that came in another, but every
            // record has oai_dc.
            (Some(_), true) => came_as.is_some_and(|own| {
                (page.rank(own).is_some() && page.namespace != xml::OAI_DC)
                    || (is_native(own) && is_native(page.namespace))
            }),
            (Some(old), false) => {
                let is_richer = |own| {
                    is_native(own)
                        || page.rank(own).is_some_and(|own| Some(own) < page.rank(page.namespace))
                };
                fills_gap && !old.is_deleted && came_as.is_some_and(is_richer)
            }
            (None, false) => false,
        };
        if is_needless {
            return Ok(None);
        }
        // Harvests overlap, and a record that comes again must not look changed for its new harvest date.
        if old.as_ref().zip(record.provenance.as_ref()).is_some_and(|(old, new)| old.repeats(new)) {
            let new = std::mem::replace(&mut record.provenance, old);
            let body = Body::encode(record)?;
            if stored.is_some_and(|stored| stored.body == body) {
                return Ok(Some((assembled, body)));
            }
            record.provenance = new;
        }
        let body = Body::encode(record)?;
        Ok(Some((assembled, body)))
    }
}
