//! Works out what an import would do, from one view of the repository and with no lock.

use std::{collections::BTreeMap, path::Path};

use anyhow::{Result, ensure};
use foldhash::{HashMap, HashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    event::{Event, Observer, Taken},
    intake::{Given, Input, Intake},
    plan::{Options, Plan, check_share},
    revise::{Claim, Revision},
    row::Row,
    spool::Spool,
    summary::Summary,
    twins::Twins,
    waiting::{Matched, Waiting},
};
use crate::{
    catalogue::{
        Progress,
        lookup::{successor, title},
        pipeline,
        step::Step,
    },
    enrich::corrections::corrected,
    formats::Place,
    identity::{
        Verdict,
        likeness::{have_related_titles, other_place},
    },
    ingest::{Amendment, ColumnMemory},
    message::{Message, msg},
    profile::Profile,
    publish::Publisher,
    record::{Finding, FindingKind, RecordId, printable},
    store::{Action, Snapshot, State, Stored},
};

pub struct Planner<'a> {
    view: &'a Snapshot<'a>,
    publisher: &'a Publisher,
    input: &'a Input,
    options: &'a Options,
    observe: Observer<'a>,
    /// Of each file.
    sources: Vec<String>,
    steps: Spool<Step>,
    summary: Summary,
    /// The keys of the records that a row has been found for.
    claimed: HashSet<i64>,
    /// Hashes of the ids that are new with this plan.
    new_ids: HashSet<u64>,
    /// For each derived id that was taken, the last number tried after it.
    numbers: HashMap<u64, u64>,
    /// `None` for a repository that has no records.
    twins: Option<Twins>,
    has_told_of_profile: bool,
}

fn hash(id: &str) -> u64 {
    xxh3_64(id.as_bytes())
}

/// The profile of a record that the row would turn into ISO 17948, as a forgotten `--profile` does.
fn lost_profile(old: &Stored, row: &Row) -> Result<Option<&'static Profile>> {
    let may_be_slip =
        !row.has_structure && !row.is_deleted && row.record.profile == Profile::DEFAULT;
    let is_other = |other: &&Profile| other.name != Profile::DEFAULT;
    let mut others = Profile::all().iter().filter(is_other);
    if !may_be_slip || !others.any(|other| old.state.body.may_have(&other.name)) {
        return Ok(None);
    }
    Ok(Some(old.layers()?.supplied.profile()?).filter(is_other))
}

impl<'a> Planner<'a> {
    pub fn new(
        view: &'a Snapshot<'a>,
        publisher: &'a Publisher,
        folder: &Path,
        input: &'a Input,
        options: &'a Options,
        observe: Observer<'a>,
    ) -> Result<Self> {
        let sources = input.files.iter().map(|path| options.source_of(path)).collect();
        let (summary, claimed, new_ids, numbers) = Default::default();
        Ok(Self {
            view,
            publisher,
            input,
            options,
            observe,
            sources,
            steps: Spool::new(folder)?,
            summary,
            claimed,
            new_ids,
            numbers,
            twins: (view.record_count()? > 0).then(Twins::default),
            has_told_of_profile: false,
        })
    }

    pub fn run(mut self, folder: &Path, progress: Progress<'_>) -> Result<Plan> {
        let (view, input, publisher, sources) =
            (self.view, self.input, self.publisher, self.sources.clone());
        let mut memories = BTreeMap::<String, ColumnMemory>::new();
        let known: Vec<_> =
            sources.iter().map(|source| view.column_memory(source)).collect::<Result<_>>()?;
        let mut waiting = Waiting::new(folder)?;
        let (is_empty, has_minted_ids) = (self.twins.is_none(), view.has_minted_ids()?);
        pipeline::run(
            |give| {
                Intake::for_repository(&publisher.settings, &known).read(
                    input,
                    &publisher.crosswalks,
                    &mut |file, share, event| {
                        let size = match &event {
                            Event::Record(_, given) => given.size(),
                            Event::Cells(_, cells) => {
                                cells.iter().map(|(_, text)| text.len() + 64).sum()
                            }
                            _ => 0,
                        };
                        give((file, share, event), size)
                    },
                )
            },
            |(file, share, event): (usize, f64, Event<Given>)| {
                let read = |given| match given {
                    Given::Row(assembled) => Row::new(assembled).map(Given::Row),
                    Given::Amendment(amendment) => Ok(Given::Amendment(amendment)),
                };
                (file, share, event.try_map(read))
            },
            |(file, share, event)| {
                progress(share)?;
                if let (Event::Columns(columns), false) = (&event, input.is_update) {
                    let memory = memories
                        .entry(sources[file].clone())
                        .or_insert_with(|| known[file].clone());
                    memory.remember(columns);
                    memory.id_prefix = input.id_prefix.clone();
                    memory.choices = input.choices_with(&known[file]);
                }
                match event.into_record() {
                    Ok((place, Given::Amendment(amendment))) => self.amend(file, place, *amendment),
                    Ok((place, Given::Row(row))) if is_empty => self.add(file, place, row),
                    Ok((place, Given::Row(row))) if !row.has_id => {
                        waiting.add(view, file, &place, &row)
                    }
                    Ok((place, Given::Row(mut row))) => match self.record_named_by(&mut row)? {
                        // It may be a record that had no id before, or another one.
                        old if !row.is_deleted
                            && old.as_ref().is_none_or(|old| old.state.is_deleted)
                            && (has_minted_ids || self.may_have_twin(&row)?) =>
                        {
                            self.claimed.extend(old.map(|old| old.key));
                            self.new_ids.insert(hash(row.id().as_str()));
                            waiting.add(view, file, &place, &row)
                        }
                        Some(old) if !self.claimed.insert(old.key) => self.tell(
                            file,
                            Event::Refused(place, msg!("record-claimed", id = row.id())),
                        ),
                        old => self.revise(file, place, old.as_ref(), row, self.options.claim()),
                    },
                    Err(other) => self.tell(file, other),
                }
            },
        )?;
        let mut names: Vec<_> = sources.iter().map(String::as_str).collect();
        let mut seen = HashSet::default();
        names.retain(|name| seen.insert(*name));
        let mut matched =
            waiting.match_to_records(view, &names, &self.claimed, self.options.sync)?;
        let paired = matched.verdicts.iter().filter_map(Verdict::record);
        self.claimed.extend(paired.map(|index| matched.keys[index]));
        for (index, verdict) in std::mem::take(&mut matched.verdicts).into_iter().enumerate() {
            progress(1.0)?;
            self.settle(&mut matched, index, verdict)?;
        }
        if let Some(source) = matched.doubled.filter(|_| self.summary.added > 1) {
            self.tell(0, Event::Notice(msg!("source-doubled", source = printable(&source))))?;
        }
        if !input.is_update {
            self.find_absent(&names)?;
        }
        if self.options.strict && self.summary.refused + self.summary.with_findings > 0 {
            (self.summary.held_back, self.summary.is_rejected) =
                (Some(msg!("strict-held-back")), true);
        }
        Ok(Plan {
            basis: (view.last_change()?, publisher.fingerprint.clone()),
            action: if input.is_update { Action::Update } else { Action::Import },
            subject: names.join(", "),
            steps: self.steps.finish()?,
            memories,
            summary: self.summary,
        })
    }

    /// An export from before a record took a new id still has the one that the program gave it.
    fn record_named_by(&self, row: &mut Row) -> Result<Option<Stored>> {
        let Some(old) = self.view.record(row.id())? else { return self.record_with_plain_id(row) };
        old.state.moved_to.iter().for_each(|id| row.set_id(id.clone()));
        successor(self.view, old).map(Some)
    }

    /// A record that was stored as 7 keeps that id when its cell is read as 007.
    fn record_with_plain_id(&self, row: &mut Row) -> Result<Option<Stored>> {
        let Some(id) = row.plain_id.take() else { return Ok(None) };
        let Some(old) = self.view.record(&id)? else { return Ok(None) };
        let is_same = !self.claimed.contains(&old.key)
            && have_related_titles(&old.layers()?.supplied, &row.record);
        if is_same {
            row.set_id(id);
        }
        Ok(is_same.then_some(old))
    }

    fn may_have_twin(&mut self, row: &Row) -> Result<bool> {
        self.twins.as_mut().map_or(Ok(false), |twins| twins.may_have(self.view, row))
    }

    fn tell(&mut self, file: usize, event: Event<Taken>) -> Result<()> {
        self.summary.count_event(&event);
        (self.observe)(file, event)
    }

    fn add(&mut self, file: usize, place: Place, row: Row) -> Result<()> {
        self.revise(file, place, None, row, Claim::Id)
    }

    fn revise(
        &mut self,
        file: usize,
        place: Place,
        old: Option<&Stored>,
        mut row: Row,
        claim: Claim,
    ) -> Result<()> {
        match (old.filter(|old| !old.state.is_deleted), &mut self.twins) {
            (None, Some(twins)) => twins.check(self.view, &mut row, &self.claimed)?,
            (Some(old), _) if !self.options.force => self.check_profile(file, old, &row)?,
            _ => {}
        }
        let has_id = row.has_id;
        let revision = Revision::of_row(old, row, &self.sources[file], claim);
        self.summary.derived_ids += u64::from(self.take(file, place, revision)? && !has_id);
        Ok(())
    }

    fn check_profile(&mut self, file: usize, old: &Stored, row: &Row) -> Result<()> {
        let Some(lost) = lost_profile(old, row)? else { return Ok(()) };
        let (id, profile) = (row.id(), &lost.name);
        // The same columns would go to elements that are not withheld.
        ensure!(
            !self.publisher.publication.withheld.hides_any_of(lost),
            msg!("import-other-profile", id, profile)
        );
        match std::mem::replace(&mut self.has_told_of_profile, true) {
            true => Ok(()),
            false => self.tell(file, Event::Notice(msg!("profile-changed", id, profile))),
        }
    }

    /// Returns false if the row is refused.
    fn take(
        &mut self,
        file: usize,
        place: Place,
        revision: Result<Revision, Message>,
    ) -> Result<bool> {
        match revision.and_then(|revision| revision.under(self.publisher)) {
            Ok(mut revision) => {
                revision.keep_derived()?;
                self.summary.count(&revision);
                self.plan(file, &revision)?;
                let taken = Taken {
                    record: revision.record,
                    effect: revision.effect,
                    findings: revision.findings,
                };
                self.tell(file, Event::Record(place, taken)).map(|()| true)
            }
            Err(reason) => self.tell(file, Event::Refused(place, reason)).map(|()| false),
        }
    }

    fn plan(&mut self, file: usize, revision: &Revision) -> Result<()> {
        if revision.is_needed {
            self.steps.push(&revision.step)?;
        }
        let change = self.options.dry_run.then(|| revision.change(self.publisher)).flatten();
        change.map_or(Ok(()), |change| self.tell(file, Event::Change(change)))
    }

    fn amend(&mut self, file: usize, place: Place, amendment: Amendment) -> Result<()> {
        let id = &amendment.id;
        let revision =
            match self.view.record(id)?.map(|old| successor(self.view, old)).transpose()? {
                None => Err(msg!("update-unknown-id", id)),
                Some(old) if !self.claimed.insert(old.key) => Err(msg!("record-claimed", id)),
                Some(old) => Revision::of_amendment(&old, amendment, &self.input.sets),
            };
        self.take(file, place, revision).map(drop)
    }

    fn settle(&mut self, matched: &mut Matched, index: usize, verdict: Verdict) -> Result<()> {
        let (file, place, mut row) = matched.row(index)?;
        let record_at = |index: usize| self.view.known_record(matched.keys[index]);
        let old = verdict.record().map(record_at).transpose()?;
        let verdict = match (verdict, &old) {
            // A book may move within its source. In another, it may be another library's copy.
            (Verdict::Same(like), Some(old)) if old.state.source != self.sources[file] => {
                other_place(&old.layers()?.supplied, &row.record)
                    .map_or(Verdict::Same(like), |term| {
                        Verdict::Likely(like, [term.path.clone()].into())
                    })
            }
            (verdict, _) => verdict,
        };
        if let Verdict::Likely(like, _) | Verdict::Unlike(like) = &verdict {
            let like = corrected(&record_at(*like as usize)?.layers()?)?;
            let (was, id, title) = (title(&like), &like.id, title(&row.record));
            let message = match &verdict {
                Verdict::Likely(_, paths) if paths.is_empty() => msg!("match-by-order", title, id),
                Verdict::Likely(_, paths) => msg!(
                    "match-likely",
                    title,
                    id,
                    was,
                    paths = paths.iter().map(|path| printable(path)).collect::<Vec<_>>()
                ),
                _ => row.add_beside(&like),
            };
            let kind = verdict
                .record()
                .map_or(FindingKind::PossibleDuplicate, |_| FindingKind::DoubtfulMatch);
            row.layers.remarks.push(Finding::new(kind, "id", message));
        }
        match (old, row.has_id) {
            (Some(old), true) => self.rename(file, place, &old, row),
            (Some(old), false) => {
                row.set_id(old.layers()?.supplied.id);
                self.revise(file, place, Some(&old), row, Claim::Match)
            }
            (None, true) => self.revise(
                file,
                place,
                self.view.record(row.id())?.as_ref(),
                row,
                self.options.claim(),
            ),
            (None, false) => {
                row.set_id(self.free_id(row.id())?);
                self.add(file, place, row)
            }
        }
    }

    fn rename(&mut self, file: usize, place: Place, old: &Stored, row: Row) -> Result<()> {
        let (id, key) = (row.id().clone(), self.view.record(row.id())?.map(|deleted| deleted.key));
        let revision = Revision::of_row(Some(old), row, &self.sources[file], Claim::Match).map(
            |mut revision| {
                (revision.step.key, revision.step.state.is_minted) = (key, false);
                revision
            },
        );
        if self.take(file, place, revision)? {
            self.summary.renamed += 1;
            self.steps
                .push(&Step::change(old, State { moved_to: Some(id), ..old.state.withdrawn() }))?;
        }
        Ok(())
    }

    /// A different book never takes over an id, not even that of a deleted record.
    fn free_id(&mut self, wanted: &RecordId) -> Result<RecordId> {
        let stem = wanted
            .as_str()
            .rsplit_once('-')
            .filter(|(_, number)| number.len() < 16)
            .map_or(wanted.as_str(), |(stem, _)| stem);
        let mut id = wanted.clone();
        while self.view.record(&id)?.is_some() || !self.new_ids.insert(hash(id.as_str())) {
            let number = self.numbers.entry(hash(stem)).or_insert(1);
            *number += 1;
            id = format!("{stem}-{number}").parse()?;
        }
        Ok(id)
    }

    /// Counts, or with `sync` withdraws, what the sources no longer have.
    fn find_absent(&mut self, sources: &[&str]) -> Result<()> {
        let mut keys = Vec::new();
        for source in sources {
            keys.extend(self.view.keys_of(source, false)?);
        }
        let (held, summary) = (keys.len(), &mut self.summary);
        keys.retain(|key| !self.claimed.contains(key));
        if !self.options.sync {
            summary.absent = keys.len() as u64;
            return Ok(());
        } else if summary.refused > 0 || (self.options.strict && summary.with_findings > 0) {
            summary.held_back = Some(msg!("sync-held-back"));
            return Ok(());
        } else if !self.options.force {
            check_share(keys.len(), held + summary.taken_over as usize, &sources.join(", "))?;
        }
        summary.deleted += keys.len() as u64;
        keys.into_iter()
            .try_for_each(|key| self.plan(0, &Revision::withdrawal(&self.view.known_record(key)?)?))
    }
}
