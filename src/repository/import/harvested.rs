//! Stores one page of a harvest.

use anyhow::Result;

use super::{Event, Observer, Prepared, Summary};
use crate::{
    crosswalk::{Assembled, ColumnMap, Mapper},
    formats::Item,
    profile::Profile,
    repository::Repository,
    store::{Action, Body, Counts, Snapshot},
};

pub struct Harvested<'a> {
    pub source: &'a str,
    pub list: &'a str,
    /// Stored with the records, or not at all.
    pub checkpoint: String,
    pub items: Vec<Item>,
}

impl Repository {
    /// `run` ties the pages of one harvest together, for `log` and `undo`.
    pub fn store_harvested(
        &self,
        page: Harvested<'_>,
        run: &mut Option<i64>,
        summary: &mut Summary,
        observe: Observer<'_>,
    ) -> Result<()> {
        let (publisher, map) = (self.publisher()?, ColumnMap::default());
        let mut mapper = Mapper::new(
            &self.crosswalks,
            &map,
            Profile::named(Profile::DEFAULT).map_err(anyhow::Error::msg)?,
            &[],
        );
        let mut writer = self.begin(&publisher)?;
        writer.run = run.unwrap_or(writer.run);
        for item in page.items {
            let event = match item {
                Item::Record(source) => {
                    let (place, is_of_profile) = (source.place.clone(), source.profile.is_some());
                    match mapper.assemble(*source) {
                        Ok(assembled) => match reconcile(&writer.view, assembled, is_of_profile)? {
                            Some(ready) => Event::Record(place, ready),
                            None => continue,
                        },
                        Err(reason) => Event::Refused(place, reason),
                    }
                }
                Item::Refused(place, reason) => Event::Refused(place, reason),
                _ => continue,
            };
            observe(
                0,
                summary.record(
                    &publisher,
                    &mut writer,
                    event.try_map(|ready| Prepared::new(&publisher, ready)),
                    page.source,
                )?,
            )?;
        }
        writer.save_checkpoint(page.source, page.list, &page.checkpoint)?;
        let this_run = writer.run;
        if writer.commit(Action::Harvest, page.source)? != Counts::default() {
            *run = Some(this_run);
        }
        summary.written = true;
        Ok(())
    }
}

/// Harvests overlap, and a record that comes again must not look changed for its new harvest date.
/// `None` for the deletion of a record from a profile that it no longer has.
fn reconcile(
    view: &Snapshot<'_>,
    mut assembled: Assembled,
    is_of_profile: bool,
) -> Result<Option<(Assembled, Body)>> {
    let record = &mut assembled.record;
    if let Some(old) = view.record(&record.id)?.map(|old| old.body.decode()).transpose()? {
        if assembled.is_deleted && is_of_profile && old.profile != record.profile {
            return Ok(None);
        } else if old
            .provenance
            .as_ref()
            .zip(record.provenance.as_ref())
            .is_some_and(|(old, new)| old.repeats(new))
        {
            record.provenance = old.provenance;
        }
    }
    let body = Body::encode(record)?;
    Ok(Some((assembled, body)))
}
