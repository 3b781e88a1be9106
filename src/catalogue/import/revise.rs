//! What becomes of one record when its source gives a new version of it.

use super::{
    event::{Change, Effect},
    row::Row,
};
use crate::{
    catalogue::{lookup::title, packed::Packed, step::Step},
    enrich::{
        Difference, correct, corrections, derive, differences, restate, settle_compound_cells,
    },
    identity::likeness,
    ingest::Amendment,
    message::{Message, msg},
    profile::Kind,
    publish::{Publisher, lasting},
    record::{Corrections, Field, Finding, FindingKind, Layers, Record, Text, printable},
    store::{Body, State, Stored},
};

pub struct Revision {
    pub step: Step,
    /// False if the store has all of it already.
    pub is_needed: bool,
    pub effect: Effect,
    pub record: Record,
    /// Where it differs.
    before: Option<Record>,
    pub findings: Vec<Finding>,
    pub taken_from: Option<String>,
}

/// What says that a row is a certain record.
#[derive(Clone, Copy, PartialEq)]
pub enum Claim {
    /// Its id, which two files may each give to a book of their own.
    Id,
    /// Its id, and the user insists.
    ForcedId,
    Match,
    /// A provider, whose every change is taken without remark.
    Provider,
}

fn encode(layers: &Layers) -> Result<Body, Message> {
    Body::encode(layers).map_err(|error| Message::of(&error))
}

fn decode(stored: &Stored) -> Result<(Layers, Record), Message> {
    let layers = stored.layers().map_err(|error| Message::of(&error))?;
    derive(&layers).map(|(record, _)| (layers, record))
}

impl Revision {
    fn new(old: Option<&Stored>, state: State, record: Record, before: Option<Record>) -> Self {
        let before = before.filter(|before| !are_same(before, &record));
        let effect = match (old.map(|old| old.state.is_deleted), state.is_deleted) {
            (None, false) => Effect::Added,
            (Some(true), false) => Effect::Restored,
            (None | Some(false), true) => Effect::Withdrawn,
            (Some(false), false) if before.is_some() => Effect::Updated,
            _ => Effect::Unchanged,
        };
        let earlier = old.map(|old| &old.state);
        Self {
            is_needed: earlier != Some(&state),
            taken_from: earlier
                .filter(|old| !old.is_deleted && old.source != state.source)
                .map(|old| old.source.clone()),
            step: Step {
                key: old.map(|old| old.key),
                state,
                is_changed: effect != Effect::Unchanged,
                derived: None,
            },
            effect,
            record,
            before,
            findings: Vec::new(),
        }
    }

    /// A deletion withdraws the record as it is here, sets and all.
    pub fn withdrawal(old: &Stored) -> Result<Self, Message> {
        Ok(Self::new(Some(old), old.state.withdrawn(), decode(old)?.1, None))
    }

    /// The error is the reason to refuse the row.
    pub fn of_row(
        old: Option<&Stored>,
        row: Row,
        source: &str,
        claim: Claim,
    ) -> Result<Self, Message> {
        let mut state = State {
            is_deleted: row.is_deleted,
            is_minted: old.map_or(!row.has_id, |old| old.state.is_minted),
            ..State::new(source, encode(&row.layers)?)
        };
        state.entered = old.map_or(state.entered, |old| old.state.entered);
        let mut revision = match old {
            Some(old) if row.is_deleted => return Self::withdrawal(old),
            Some(old) if !old.state.body.says_the_same(&state.body) => {
                Self::of_new_version(old, row, state, claim)?
            }
            _ => Self {
                findings: row.layers.remarks.into_iter().chain(row.findings).collect(),
                ..Self::new(old, state, row.record, None)
            },
        };
        if revision.effect == Effect::Restored && claim != Claim::Provider {
            let message = msg!("brought-back", id = revision.record.id);
            revision.findings.push(Finding::new(FindingKind::BroughtBack, "id", message));
        }
        Ok(revision)
    }

    fn of_new_version(old: &Stored, row: Row, state: State, claim: Claim) -> Result<Self, Message> {
        let ((earlier, before), mut layers) = (decode(old)?, row.layers);
        let mut news = Vec::new();
        let is_related = [&before, &earlier.supplied]
            .iter()
            .any(|old| likeness::have_related_titles(old, &row.record));
        let is_by_id = matches!(claim, Claim::Id | Claim::ForcedId);
        let disagreement = (is_by_id && !is_related)
            .then(|| likeness::disagreement(&before, &row.record))
            .flatten();
        if is_by_id && !is_related && !old.state.is_deleted {
            if let Some(term) = disagreement.filter(|_| claim == Claim::Id) {
                let (was, now, id) = (title(&before), title(&row.record), &before.id);
                return Err(msg!("id-of-other-book", now, id, was, path = term.path));
            }
            news.push(replaced_title(&before, &row.record));
        }
        // A file with no way to say so does not bring out what its source has hidden.
        layers.supplied.hidden = layers.supplied.hidden.or(earlier.supplied.hidden);
        let mut outdated = earlier.corrections.outdated.clone();
        if row.has_structure && claim != Claim::Provider && disagreement.is_none() {
            restate(&mut layers.supplied, &before, &mut outdated);
        }
        let may_be_export =
            claim != Claim::Provider && (row.has_structure || old.state.source != state.source);
        // A row that is much like another record comes with what people did to that one.
        let Corrections { hidden, values: mut inherited, .. } = layers.corrections;
        let overruled;
        (layers.corrections, overruled) = match disagreement {
            Some(_) => corrections::overrule_all(&earlier, &layers.supplied)?,
            None => corrections::carry_over(&earlier, &layers.supplied, may_be_export)?,
        };
        inherited.retain(|new| layers.corrections.values.iter().all(|own| own.path != new.path));
        layers.corrections.values.extend(inherited);
        layers.corrections.outdated = outdated;
        layers.corrections.hidden = hidden.or(layers.corrections.hidden);
        layers.remarks.retain(|remark| {
            layers.corrections.values.iter().all(|correction| correction.path != remark.path)
        });
        layers.remarks.extend(overruled);
        let (record, findings) = derive(&layers)?;
        if claim != Claim::Provider && !old.state.is_deleted {
            news.extend(emptied(&before, &record));
            if before.hidden.is_some()
                && record.hidden.is_none()
                && old.state.source != state.source
            {
                let message =
                    msg!("brought-out", id = record.id, source = printable(&old.state.source));
                news.push(Finding::new(FindingKind::BroughtOut, "hidden", message));
            }
        }
        // An export that comes back as it went tells less of what the source said than is known.
        let body = if may_be_export && record == before {
            old.state.body.clone()
        } else {
            encode(&layers)?
        };
        let findings = [layers.remarks, news, findings].concat();
        Ok(Self { findings, ..Self::new(Some(old), State { body, ..state }, record, Some(before)) })
    }

    /// `sets` are added to those that the record has or is given.
    pub fn of_amendment(
        old: &Stored,
        mut amendment: Amendment,
        sets: &[Text],
    ) -> Result<Self, Message> {
        let (mut layers, before) = decode(old)?;
        if amendment.is_deleted {
            return Self::withdrawal(old);
        } else if old.state.is_deleted {
            return Err(msg!("record-deleted", id = before.id));
        } else if before.profile != amendment.profile.name {
            return Err(msg!("update-other-profile", id = before.id, profile = before.profile));
        } else if !sets.is_empty() {
            amendment.patch.sets.get_or_insert_with(|| before.sets.clone()).extend_from_slice(sets);
        }
        // The cell that its source has always had is older than what a person has said since.
        // A sheet with no titles is not that source.
        let has_title = amendment.patch.assignments.iter().any(|own| own.term.is_main_title());
        let is_overruled = has_title && layers.is_hidden() && layers.supplied.hidden == Some(false);
        if amendment.patch.hidden.take_if(|hidden| !*hidden && is_overruled).is_some() {
            let message = msg!("stays-hidden", id = before.id);
            amendment.remarks.push(Finding::new(FindingKind::UnclearAnswer, "hidden", message));
        }
        let unused = settle_compound_cells(&layers, &mut amendment.patch)?;
        amendment.remarks.extend(unused);
        amendment.patch.drop_unchanged(amendment.profile, &layers);
        amendment.remarks.extend(correct(&mut layers, amendment.patch)?);
        let (record, findings) = derive(&layers)?;
        if before.hidden.is_some() && record.hidden.is_none() {
            let message = msg!("brought-out-by-update", id = record.id);
            amendment.remarks.push(Finding::new(FindingKind::BroughtOut, "hidden", message));
        }
        if !likeness::have_related_titles(&before, &record)
            && likeness::disagreement(&before, &record).is_some()
        {
            amendment.remarks.push(replaced_title(&before, &record));
        }
        let state = State { body: encode(&layers)?, ..old.state.clone() };
        Ok(Self {
            findings: [amendment.remarks, findings].concat(),
            ..Self::new(Some(old), state, record, Some(before))
        })
    }

    /// Refuses what the settings cannot publish, and keeps what they withhold out of the findings.
    pub fn under(mut self, publisher: &Publisher) -> Result<Self, Message> {
        if self.is_needed {
            publisher.check_sets(&self.record)?;
        }
        if !self.step.state.is_deleted {
            self.findings.extend(publisher.publication.withheld.echoes(&self.record));
        }
        for record in [&self.record].into_iter().chain(&self.before) {
            publisher.publication.withheld.conceal(record, &mut self.findings);
        }
        Ok(self)
    }

    /// Lets the step of a new record carry what has been derived of it.
    pub fn keep_derived(&mut self) -> anyhow::Result<()> {
        if self.effect == Effect::Added && self.record.hidden.is_none() {
            self.step.derived = Some(Packed::new(&self.record, &lasting(&self.findings))?);
        }
        Ok(())
    }

    pub fn change(&self, publisher: &Publisher) -> Option<Change> {
        const WITHHELD: &str = "***";
        let public = |record: &Record| {
            let withheld = &publisher.publication.withheld;
            let fields = record
                .profile()
                .map(|profile| withheld.public_fields(profile, &record.fields).into_owned());
            Record { fields: fields.unwrap_or_default(), ..record.clone() }
        };
        let shown = |before: &Record| {
            let mut public = differences(&public(before), &public(&self.record));
            let masked = |texts: Vec<String>| texts.iter().map(|_| WITHHELD.into()).collect();
            let shown = |Difference { path, old, new }| match public
                .iter()
                .position(|own| own.path == path)
            {
                Some(index) => public.swap_remove(index),
                None => Difference { path, old: masked(old), new: masked(new) },
            };
            differences(before, &self.record).into_iter().map(shown).collect()
        };
        (self.effect != Effect::Unchanged).then(|| Change {
            effect: self.effect,
            id: self.record.id.clone(),
            title: title(&public(&self.record)),
            differences: self.before.as_ref().map(shown).unwrap_or_default(),
        })
    }
}

fn replaced_title(before: &Record, after: &Record) -> Finding {
    let message = msg!("replaced-title", now = title(after), was = title(before), id = before.id);
    Finding::new(FindingKind::ReplacedTitle, "title", message)
}

/// That a record of storage version 1 is no longer under suspicion is no change to it.
fn are_same(before: &Record, after: &Record) -> bool {
    let unmarked = |record: &Record| {
        let mut record = record.clone();
        record
            .fields
            .iter_mut()
            .flat_map(Field::entries_mut)
            .for_each(|(_, value)| value.given_for = None);
        record
    };
    let is_suspected =
        || before.fields.iter().flat_map(Field::entries).any(|(_, value)| value.is_suspected());
    before == after || (is_suspected() && unmarked(before) == unmarked(after))
}

/// A value that has only moved to another element is not lost.
fn emptied(before: &Record, after: &Record) -> Vec<Finding> {
    let differences = differences(before, after);
    // A class moves without the name of its scheme: NDC8:369.31.
    let has_moved = |text: &String| {
        let bare = text.split_once(':').map_or("", |(_, number)| number);
        differences.iter().flat_map(|other| &other.new).any(|new| new == text || new == bare)
    };
    let is_statement = |path: &str| {
        before.profile().is_ok_and(|profile| {
            profile.term(path).is_some_and(|term| term.kind == Kind::Statement)
        })
    };
    let is_lost = |Difference { path, old, new }: &&Difference| {
        new.is_empty() && path != "hidden" && !is_statement(path) && !old.iter().all(has_moved)
    };
    let finding = |Difference { path, .. }: &Difference| {
        let path = printable(path);
        Finding::new(FindingKind::Emptied, &path, msg!("emptied", path, id = after.id))
    };
    differences.iter().filter(is_lost).map(finding).collect()
}
