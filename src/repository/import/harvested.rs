//! Stores one page of a harvest.

use anyhow::Result;

use super::{Event, Observer, Prepared, Summary};
use crate::{
    crosswalk::{Assembled, ColumnMap, Mapper},
    formats::Item,
    profile::Profile,
    record::{Provenance, printable},
    repository::Repository,
    store::{Action, Body, Snapshot},
};

pub struct Harvested<'a> {
    pub source: &'a str,
    pub list: &'a str,
    /// Stored with the records, or not at all.
    pub checkpoint: String,
    /// Records that came in their profile's own format are left as they are.
    pub fills_gaps: bool,
    /// Each with its id here.
    pub items: Vec<(String, Item)>,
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
        let (mut writer, publisher) = self.begin()?;
        let (publisher, map) = (&*publisher, ColumnMap::default());
        let mut mapper = Mapper::new(
            &publisher.crosswalks,
            &map,
            Profile::named(Profile::DEFAULT).map_err(anyhow::Error::msg)?,
            &[],
        );

        writer.run = run.unwrap_or(writer.run);
        for (id, item) in page.items {
            let refused =
                |place, reason| Event::Refused(place, format!("{}: {reason}", printable(&id)));
            let event = match item {
                Item::Record(source) => {
                    let (place, profile) = (source.place.clone(), source.profile);
                    match mapper.assemble(*source) {
                        Ok(assembled) => match self.reconcile(
                            &writer.view,
                            assembled,
                            profile,
                            page.fills_gaps,
                        )? {
                            Some(ready) => Event::Record(place, ready),
                            None => continue,
                        },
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

    /// `None` for what the record that is here makes needless.
    fn reconcile(
        &self,
        view: &Snapshot<'_>,
        mut assembled: Assembled,
        profile: Option<&Profile>,
        fills_gaps: bool,
    ) -> Result<Option<(Assembled, Body)>> {
        let record = &mut assembled.record;
        let stored = view.record(&record.id)?;
        let old = stored
            .as_ref()
            .map(|old| old.body.decode())
            .transpose()?
            .and_then(|old| old.provenance);
        let came_whole_as =
            old.as_ref().and_then(Provenance::namespace).and_then(Profile::with_namespace);
        let is_needless = match (&stored, assembled.is_deleted) {
            // A deleted header has no provenance to show that it is one of ours come round again.
            (None, true) => {
                record
                    .id
                    .as_str()
                    .contains(&format!("/oai:{}:", self.publisher().settings.repository_id))
                    && record.id.as_str().matches("/oai:").count() > 1
            }
            // A deletion in one profile's list says nothing of a record that now has another.
            (Some(_), true) => {
                profile.zip(came_whole_as).is_some_and(|(one, other)| one.name != other.name)
            }
            (Some(old), false) => fills_gaps && came_whole_as.is_some() && !old.is_deleted,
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
