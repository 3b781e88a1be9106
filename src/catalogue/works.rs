//! A person's word on works. Each is a correction of the records that it is about.

use anyhow::{Context, Result, bail, ensure};

use super::{Progress, Repository, changes::with_layers, lookup};
use crate::{
    enrich::{
        derive,
        editing::{editable, rewrite},
    },
    identity::work::{Class, Heading},
    message::msg,
    publish::Publisher,
    record::{Ruling, WorkId, printable},
    store::{Action, Outcome, Snapshot, Stored, Writer},
};

impl Publisher {
    fn rule(
        &self,
        writer: &mut Writer<'_>,
        keys: &[i64],
        change: impl Fn(&mut Ruling),
    ) -> Result<()> {
        for &key in keys {
            let old = writer.view.known_record(key)?;
            let mut layers = old.layers()?;
            change(layers.corrections.ruling.get_or_insert_default());
            self.take(writer, &with_layers(&old, &layers)?)?;
        }
        Ok(())
    }

    fn title_of(&self, view: &Snapshot<'_>, work: WorkId) -> Result<String> {
        let summary = self.publication.works.summary(&view.headings_of(work)?);
        Ok(printable(&summary.with_context(|| msg!("no-such-work", id = work))?.title))
    }
}

impl Repository {
    /// A public record by its id, with its work.
    fn copy_named(
        &self,
        view: &Snapshot<'_>,
        publisher: &Publisher,
        name: &str,
    ) -> Result<Option<(Stored, WorkId)>> {
        ensure!(publisher.publication.works.are_grouped, msg!("works-are-off"));
        let Some(stored) = lookup::named(view, publisher, name, &self.tell)? else {
            return Ok(None);
        };
        let work = view
            .work_of(stored.key)?
            .with_context(|| msg!("record-in-no-work", id = printable(name)))?;
        Ok(Some((stored, work)))
    }

    /// By its own id, or by that of a record.
    fn work_named(&self, view: &Snapshot<'_>, publisher: &Publisher, name: &str) -> Result<WorkId> {
        match (self.copy_named(view, publisher, name)?, name.parse()) {
            (Some((_, work)), _) => Ok(work),
            (None, Ok(work)) if !view.headings_of(work)?.is_empty() => Ok(work),
            _ => bail!(msg!("no-record-or-work", id = printable(name))),
        }
    }

    /// Makes one work of those that are named, and returns it.
    pub fn join_works(&self, names: &[String]) -> Result<WorkId> {
        let (mut writer, publisher) = self.begin()?;
        let mut works = Vec::<(WorkId, _, _)>::new();
        for name in names {
            let work = self.work_named(&writer.view, &publisher, name)?;
            if works.iter().all(|(known, ..)| *known != work) {
                let has_titles = writer
                    .view
                    .headings_of(work)?
                    .iter()
                    .any(|filed| !filed.heading.keys.is_empty());
                works.push((work, writer.view.copies_of(work)?, has_titles));
            }
        }
        // A record that was split off has no titles. Of equals, the one that was named first is kept.
        let kept = works
            .iter()
            .rev()
            .max_by_key(|(work, keys, has_titles)| (work.is_listed(), keys.len(), *has_titles));
        let &(kept, ..) = kept.with_context(|| msg!("no-record-or-work", id = ""))?;
        let subject = publisher.title_of(&writer.view, kept)?;
        for (work, keys, _) in &works {
            if works.len() > 1 && !(*work == kept && kept.is_listed()) {
                publisher.rule(&mut writer, keys, |ruling| ruling.work = Some(kept))?;
            }
        }
        self.commit(writer, Action::Join, &subject)?;
        Ok(kept)
    }

    /// Takes a record out of its work, and returns its new one: the listed work that a join took it
    /// from, or else one of its own.
    pub fn split_work(&self, name: &str) -> Result<WorkId> {
        let (mut writer, publisher) = self.begin()?;
        let Some((stored, work)) = self.copy_named(&writer.view, &publisher, name)? else {
            bail!(msg!("split-needs-record", id = printable(name)));
        };
        let (record, _) = derive(&stored.layers()?)?;
        let (_, unruled) = publisher.publication.classed_fields(record.profile()?, &record, None);
        let listed = unruled
            .and_then(|heading| heading.anchor)
            .filter(|own| own.is_listed() && *own != work);
        let id = record.id;
        if let Some(own) = listed
            && writer.view.copies_of(work)?.len() > 1
        {
            publisher.rule(&mut writer, &[stored.key], |ruling| {
                (ruling.work, ruling.is_apart) = (None, false)
            })?;
            return self.commit(writer, Action::Split, id.as_str()).map(|_| own);
        }
        // An id that it had alone before may have been joined to others since.
        let mut attempt = 1;
        while writer
            .view
            .copies_of(Heading::own_work(&id, attempt))?
            .iter()
            .any(|&key| key != stored.key)
        {
            attempt += 1;
        }
        let is_alone =
            work == Heading::own_work(&id, 0) && writer.view.copies_of(work)? == [stored.key];
        let own = if is_alone { work } else { Heading::own_work(&id, attempt) };
        publisher.rule(&mut writer, &[stored.key], |ruling| {
            (ruling.work, ruling.is_apart) = (Some(own), true)
        })?;
        self.commit(writer, Action::Split, id.as_str())?;
        Ok(own)
    }

    /// Says that two works only look alike.
    pub fn keep_apart(&self, pair: [WorkId; 2]) -> Result<()> {
        let (mut writer, publisher) = self.begin()?;
        let subject = [
            publisher.title_of(&writer.view, pair[0])?,
            publisher.title_of(&writer.view, pair[1])?,
        ];
        let keys = [writer.view.copies_of(pair[0])?, writer.view.copies_of(pair[1])?];
        for (own, other) in [(0, 1), (1, 0)].into_iter().filter(|(own, _)| !pair[*own].is_listed())
        {
            publisher.rule(&mut writer, &keys[own], |ruling| {
                ruling.work = Some(pair[own]);
                ruling
                    .unlike
                    .extend((!ruling.unlike.contains(&pair[other])).then_some(pair[other]));
            })?;
        }
        self.commit(writer, Action::Split, &subject.join(" / ")).map(drop)
    }

    /// Says that records with one call number describe different copies.
    pub fn confirm_copies(&self, names: &[String]) -> Result<()> {
        let (mut writer, publisher) = self.begin()?;
        let mut keys = Vec::new();
        for name in names {
            let copy = self.copy_named(&writer.view, &publisher, name)?;
            keys.push(copy.with_context(|| msg!("no-such-id", id = printable(name)))?.0.key);
        }
        publisher.rule(&mut writer, &keys, |ruling| ruling.is_own_copy = true)?;
        self.commit(writer, Action::Split, &printable(&names.join(" "))).map(drop)
    }

    /// Gives the records of each heading a class, as a corrected subject. Returns how many got one.
    pub fn give_classes(&self, classes: &[(i64, Class)], progress: Progress<'_>) -> Result<u64> {
        let (mut writer, publisher) = self.begin()?;
        let (mut changed, mut subject) = (0, "");
        for (done, &(heading, class)) in classes.iter().enumerate() {
            progress(done as f64 / classes.len() as f64)?;
            for key in writer.view.keys_with_heading(heading)? {
                let old = writer.view.known_record(key)?;
                let mut layers = old.layers()?;
                let mut record = editable(&layers)?;
                let profile = record.profile()?;
                let Some(term) = Class::term(profile)
                    .filter(|_| Class::given_in(profile, &record.fields).is_none())
                else {
                    continue;
                };
                subject = term.path.as_str();
                class.add_to(profile, &mut record.fields, false);
                rewrite(&mut layers, record)?;
                changed += u64::from(
                    publisher.take(&mut writer, &with_layers(&old, &layers)?)?
                        != Outcome::Unchanged,
                );
            }
        }
        self.commit(writer, Action::Edit, subject)?;
        Ok(changed)
    }
}
