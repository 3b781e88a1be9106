//! Stores one page of a harvest.

use anyhow::Result;

use super::{
    event::{Event, Observer, Taken},
    plan::check_share,
    revise::{Claim, Revision},
    row::Row,
    summary::Summary,
    twins::Twins,
};
use crate::{
    catalogue::{Repository, step::Step},
    enrich::derive,
    formats::{Item, xml},
    ingest::{Assembled, ColumnMap, ColumnMemory, Mapper},
    message::msg,
    profile::Profile,
    record::{Layers, Provenance, Record, RecordId, printable},
    store::{Action, Stored},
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
    /// The same for all the pages of a harvest.
    pub twins: &'a mut Twins,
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
        let (map, memory) = (ColumnMap::default(), ColumnMemory::default());
        let mut mapper = Mapper::new(
            &publisher.crosswalks,
            &map,
            Profile::named(Profile::DEFAULT)?,
            &[],
            &memory,
            &[],
        );

        writer.run = run.unwrap_or(writer.run);
        for Arrival { id, item, fills_gap } in std::mem::take(&mut page.arrivals) {
            let (place, assembled) = match item {
                Item::Record(source) => (source.place.clone(), mapper.assemble(*source)),
                Item::Refused(place, reason) => (place, Err(reason)),
                _ => continue,
            };
            let revision = match assembled {
                Ok(mut assembled) => {
                    let old = writer.view.record(&assembled.record.id)?;
                    if !self.reconcile(old.as_ref(), &mut assembled, &page, fills_gap)? {
                        continue;
                    }
                    let mut row = Row::new(assembled);
                    if let (Ok(row), None) = (&mut row, &old) {
                        page.twins.check(&writer.view, row, &Default::default())?;
                    }
                    row.and_then(|row| {
                        Revision::of_row(old.as_ref(), row, page.source, Claim::Provider)
                    })
                }
                Err(reason) => Err(reason),
            };
            let event = match revision.and_then(|revision| revision.under(&publisher)) {
                Ok(revision) => {
                    if revision.is_needed {
                        publisher.take(&mut writer, &revision.step)?;
                    }
                    summary.count(&revision);
                    Event::Record(
                        place,
                        Taken {
                            record: revision.record,
                            effect: revision.effect,
                            findings: revision.findings,
                        },
                    )
                }
                Err(text) => Event::Refused(place, msg!("labelled", label = printable(&id), text)),
            };
            summary.count_event(&event);
            observe(0, event)?;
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
        view.each_id_of(source, |key, id| if has_come(id) { held += 1 } else { absent.push(key) })?;
        let mut ids = Vec::new();
        for key in absent {
            let record = view.known_record(key)?.layers()?.supplied;
            ids.extend(is_in_scope(&record).then_some(record.id));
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
            check_share(
                dropped.ids.len(),
                dropped.held.saturating_sub(summary.added as usize),
                source,
            )?;
        }
        let (mut writer, publisher) = self.begin()?;
        writer.run = run.unwrap_or(writer.run);
        for id in &dropped.ids {
            if let Some(old) = writer.view.record(id)? {
                publisher.take(&mut writer, &Step::withdrawal(&old))?;
            }
        }
        summary.deleted +=
            self.commit(writer, Action::Harvest, source)?.unwrap_or_default().deleted as u64;
        Ok(())
    }

    /// Returns false for what the record that is here makes needless.
    fn reconcile(
        &self,
        stored: Option<&Stored>,
        assembled: &mut Assembled,
        page: &Harvested<'_>,
        fills_gap: bool,
    ) -> Result<bool> {
        let record = &mut assembled.record;
        let earlier = stored.map(Stored::layers).transpose()?.map(|layers| layers.supplied);
        let old = earlier.as_ref().and_then(|old| old.provenance.clone());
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
            (Some(old), true) if old.state.is_deleted => fills_gap,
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
                fills_gap && !old.state.is_deleted && came_as.is_some_and(is_richer)
            }
            (None, false) => false,
        };

        // Harvests overlap, and a record that comes again must not look changed for its new harvest date.
        if old.as_ref().zip(record.provenance.as_ref()).is_some_and(|(old, new)| old.repeats(new)) {
            let new = std::mem::replace(&mut record.provenance, old);
            let read = |record: &Record| {
                derive(&Layers::new(record.clone())).ok().map(|(record, _)| record)
            };
            if earlier.is_some_and(|earlier| earlier != *record && read(&earlier) != read(record)) {
                record.provenance = new;
            }
        }
        Ok(!is_needless)
    }
}
