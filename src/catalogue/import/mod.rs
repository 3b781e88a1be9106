//! An import: one thread reads, maps and renders, while the calling one writes.

mod harvested;
mod intake;

use std::{collections::BTreeSet, path::Path, sync::mpsc, thread};

use anyhow::{Result, anyhow, bail};
use serde::Serialize;

use super::Repository;
use crate::{
    identity::likeness,
    ingest::Assembled,
    mapping::Crosswalks,
    message::{Message, msg},
    publish::Publisher,
    record::{Finding, FindingKind, RecordId, printable},
    store::{Action, Body, Entry, Outcome, Stored, Writer},
};

pub use harvested::{Arrival, Dropped, Harvested};
pub use intake::{Event, Input, Intake, file_label};

#[derive(Default)]
pub struct Options {
    /// The name under which the records are kept. By default, that of each one's file.
    pub source: Option<String>,
    pub sync: bool,
    pub force: bool,
    pub dry_run: bool,
    pub strict: bool,
}

/// A record that went in, or would have.
pub struct Taken {
    pub id: RecordId,
    pub findings: Vec<Finding>,
}

pub type Observer<'a> = &'a mut dyn FnMut(usize, Event<Taken>) -> Result<()>;

#[derive(Default, Serialize)]
pub struct Summary {
    pub added: u64,
    pub updated: u64,
    pub unchanged: u64,
    pub deleted: u64,
    pub refused: u64,
    /// Rows that only repeat an earlier one.
    pub repeated: u64,
    pub derived_ids: u64,
    /// Records that another source had supplied, and the names of those sources.
    pub taken_over: u64,
    pub taken_from: BTreeSet<String>,
    pub with_findings: u64,
    /// Why nothing was written, or nothing deleted.
    #[serde(serialize_with = "crate::message::in_english")]
    pub held_back: Option<Message>,
    pub written: bool,
}

impl Summary {
    pub fn taken(&self) -> u64 {
        self.added + self.updated + self.unchanged
    }
}

struct Prepared {
    entry: Entry,
    findings: Vec<Finding>,
    has_derived_id: bool,
    is_suppressed: bool,
}

impl Prepared {
    fn new(publisher: &Publisher, (assembled, body): (Assembled, Body)) -> Result<Self, Message> {
        let Assembled { record, has_derived_id, is_deleted, is_suppressed, remarks, findings } =
            assembled;
        let entry =
            publisher.entry(&record, body, (!is_deleted && !is_suppressed).then_some(&findings))?;
        Ok(Self {
            entry,
            findings: remarks.into_iter().chain(findings).collect(),
            has_derived_id,
            is_suppressed,
        })
    }

    /// Two files may each number their books from 1.
    fn in_place_of(mut self, old: &Stored, force: bool) -> Result<Self, Message> {
        if old.is_deleted || self.entry.shape.is_none() || old.body == self.entry.body {
            return Ok(self);
        }
        let [old, new] = [&old.body, &self.entry.body]
            .map(|body| body.decode().map_err(|error| Message::of(&error)));
        let (old, new) = (old?, new?);
        if likeness::have_related_titles(&old, &new) {
            return Ok(self);
        }
        let [was, now] = [&old, &new].map(|record| {
            let title = record.profile().ok().and_then(|profile| profile.title(&record.fields));
            printable(title.map_or("", |title| &title.text))
        });
        if let Some(term) = likeness::disagreement(&old, &new).filter(|_| !force) {
            return Err(msg!("id-of-other-book", now, id = old.id, was, path = term.path));
        }
        let message = msg!("replaced-title", now, was, id = old.id);
        self.findings.push(Finding::new(FindingKind::ReplacedTitle, "title", message));
        Ok(self)
    }
}

type Batch = Vec<(usize, Event<Prepared>)>;

impl Repository {
    pub fn import(
        &self,
        input: &Input,
        options: &Options,
        progress: &(dyn Fn(f64) + Sync),
        observe: Observer<'_>,
    ) -> Result<Summary> {
        let (mut writer, publisher) =
            if options.dry_run { (self.lock()?, self.publisher()) } else { self.begin()? };
        let source_of = |path: &Path| {
            options
                .source
                .clone()
                .unwrap_or_else(|| file_label(Path::new(path.file_name().unwrap_or_default())))
        };
        let mut sources: Vec<_> = input.files.iter().map(|path| source_of(path)).collect();
        let mut summary = Summary::default();

        let (sender, batches) = mpsc::sync_channel::<Batch>(4);
        let crosswalks = &publisher.crosswalks;
        let intake = thread::scope(|scope| {
            let reader = scope.spawn(|| prepare(input, crosswalks, &publisher, progress, sender));
            for (file, mut event) in batches.into_iter().flatten() {
                if let Event::Record(_, Prepared { entry, has_derived_id: false, .. }) = &event
                    && let Some(old) = writer.view.record(&entry.id)?
                {
                    event = event.try_map(|new| new.in_place_of(&old, options.force));
                }
                observe(file, summary.record(&publisher, &mut writer, event, &sources[file])?)?;
            }
            reader.join().map_err(|_| anyhow!(msg!("reader-stopped")))?
        })?;

        sources.dedup();
        if options.strict && summary.refused + summary.with_findings > 0 {
            summary.held_back = Some(msg!("strict-held-back"));
            return Ok(summary);
        } else if options.sync && summary.refused > 0 {
            summary.held_back = Some(msg!("sync-held-back"));
        } else if options.sync {
            summary.deleted += sync(&mut writer, &publisher, &intake, &sources, options.force)?;
        }
        if !options.dry_run {
            self.commit(writer, Action::Import, &sources.join(", "))?;
            summary.written = true;
        }
        Ok(summary)
    }
}

fn prepare<'a>(
    input: &Input,
    crosswalks: &Crosswalks,
    publisher: &'a Publisher,
    progress: &dyn Fn(f64),
    sender: mpsc::SyncSender<Batch>,
) -> Result<Intake<'a>> {
    const BATCH_BYTES: usize = 128 * 1024;
    let send = |batch| sender.send(batch).map_err(|_| anyhow!(msg!("writer-stopped")));
    let (mut intake, mut batch, mut bytes) =
        (Intake::for_repository(&publisher.settings), Batch::new(), 0);
    let outcome = intake.read(input, crosswalks, progress, &mut |file, event| {
        bytes += 256;
        let event = event.try_map(|ready| {
            bytes += ready.1.size();
            Prepared::new(publisher, ready)
        });
        batch.push((file, event));
        if bytes < BATCH_BYTES {
            return Ok(());
        }
        bytes = 0;
        send(std::mem::take(&mut batch))
    });
    send(batch).and(outcome).map(|()| intake)
}

impl Summary {
    /// Writes the event's record, if it has one, and counts it.
    fn record(
        &mut self,
        publisher: &Publisher,
        writer: &mut Writer<'_>,
        event: Event<Prepared>,
        source: &str,
    ) -> Result<Event<Taken>> {
        match &event {
            Event::Record(place, Prepared { entry, findings, has_derived_id, is_suppressed }) => {
                let old = writer.view.record(&entry.id)?;
                if *is_suppressed && old.is_none() {
                    return Ok(Event::Notice(msg!("suppressed-left-out", place)));
                }
                let outcome = publisher.put(writer, entry, source, old.as_ref())?;
                *match outcome {
                    Outcome::Added => &mut self.added,
                    Outcome::Updated => &mut self.updated,
                    Outcome::Deleted => &mut self.deleted,
                    Outcome::Unchanged => &mut self.unchanged,
                } += 1;
                if let Some(old) = old.filter(|old| !old.is_deleted && old.source != source) {
                    self.taken_over += 1;
                    self.taken_from.insert(old.source);
                }
                self.derived_ids += u64::from(*has_derived_id);
                self.with_findings += u64::from(!findings.is_empty());
            }
            Event::Refused(..) => self.refused += 1,
            Event::Repeated => self.repeated += 1,
            Event::Notice(_) | Event::Columns(_) => {}
        }
        Ok(event
            .try_map(|prepared| Ok(Taken { id: prepared.entry.id, findings: prepared.findings })))
    }
}

/// Deletes what the sources no longer have, and returns how many records that was.
fn sync(
    writer: &mut Writer<'_>,
    publisher: &Publisher,
    intake: &Intake<'_>,
    sources: &[String],
    force: bool,
) -> Result<u64> {
    let (mut held, mut gone) = (0, Vec::new());
    writer.view.each_live_id(|key, id, source| {
        if sources.iter().any(|name| name == source) {
            held += 1;
            gone.extend((!intake.has(id)).then_some(key));
        }
    })?;
    if !force {
        check_share(gone.len(), held - writer.counts().added as usize, &sources.join(", "))?;
    }
    for &key in &gone {
        if let Some(old) = writer.view.record_at(key)? {
            publisher.withdraw(writer, &old)?;
        }
    }
    Ok(gone.len() as u64)
}

/// A source that has lost this much is more likely to be the wrong one.
fn check_share(gone: usize, held: usize, source: &str) -> Result<()> {
    if gone * 5 > held {
        bail!(msg!("sync-too-many", gone, held, source));
    }
    Ok(())
}
