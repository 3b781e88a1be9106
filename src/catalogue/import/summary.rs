//! What an import or a harvest did, in numbers.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{
    event::{Effect, Event},
    revise::Revision,
};
use crate::{
    catalogue::Done,
    message::{Message, msg},
    record::FindingKind,
};

#[derive(Clone, Default, Serialize)]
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
    /// Of those added, the ones that had been deleted.
    pub restored: u64,
    /// Of those updated, the ones that took a new id, and the ones that lost an element.
    pub renamed: u64,
    pub emptied: u64,
    pub hidden: u64,
    /// Records of the source that had no row, and stayed.
    pub absent: u64,
    /// Why nothing was written, or nothing deleted.
    #[serde(serialize_with = "crate::message::in_english")]
    pub held_back: Option<Message>,
    pub written: bool,
    /// Nothing is to be taken, whether or not this is a dry run.
    #[serde(skip)]
    pub is_rejected: bool,
}

impl Summary {
    pub fn taken(&self) -> u64 {
        self.added + self.updated + self.unchanged
    }

    /// `other_faults` are those beside the refusals.
    pub fn done(&self, other_faults: u64) -> Done {
        match self.is_rejected {
            true => Done::Nothing,
            false => Done::from_counts(self.taken() + self.deleted, self.refused + other_faults),
        }
    }

    pub(super) fn count(&mut self, revision: &Revision) {
        *match revision.effect {
            Effect::Added | Effect::Restored => &mut self.added,
            Effect::Updated => &mut self.updated,
            Effect::Withdrawn => &mut self.deleted,
            Effect::Unchanged => &mut self.unchanged,
        } += 1;
        let kinds = || revision.findings.iter().map(|finding| finding.kind);
        self.restored += u64::from(revision.effect == Effect::Restored);
        self.emptied += u64::from(kinds().any(|kind| kind == FindingKind::Emptied));
        self.with_findings += u64::from(kinds().any(|kind| !kind.is_news()));
        self.hidden +=
            u64::from(revision.record.hidden.is_some() && !revision.step.state.is_deleted);
        if let Some(source) = &revision.taken_from {
            self.taken_over += 1;
            self.taken_from.insert(source.clone());
        }
    }

    pub(super) fn count_event<R>(&mut self, event: &Event<R>) {
        self.refused += u64::from(matches!(event, Event::Refused(..)));
        self.repeated += u64::from(matches!(event, Event::Repeated));
    }

    pub fn counts(&self) -> Message {
        let Self { added, updated, unchanged, deleted, refused, .. } = self;
        let taken = msg!("count-record", count = self.taken());
        msg!("import-counts", taken, added, updated, unchanged, deleted, refused)
    }

    /// Of an import.
    pub fn lines(&self) -> Vec<Message> {
        if self.is_rejected {
            return vec![msg!("nothing-imported")];
        }
        let counts = self.counts();
        let headline =
            if self.written { msg!("imported", counts) } else { msg!("would-import", counts) };
        [headline].into_iter().chain(self.remarks()).collect()
    }

    /// What the counts alone do not say.
    pub fn remarks(&self) -> Vec<Message> {
        let sources: Vec<_> = self.taken_from.iter().take(5).collect();
        let is_logged =
            self.added + self.updated + self.deleted + self.taken_over > 0 || !self.written;
        let some = |count: u64| (count > 0).then_some(count);
        let remarks = [
            some(self.repeated).map(|count| msg!("rows-repeated", count)),
            sources
                .first()
                .map(|first| msg!("taken-over", count = self.taken_over, sources, first)),
            some(self.derived_ids).map(|count| msg!("ids-derived", count)),
            some(self.renamed).map(|count| msg!("records-renamed", count)),
            some(self.restored).map(|count| msg!("records-restored", count)),
            some(self.emptied).map(|count| msg!("records-emptied", count)),
            some(self.hidden).map(|count| msg!("records-hidden", count)),
            some(self.absent).map(|count| msg!("records-absent", count)),
            (!is_logged).then(|| msg!("import-unlogged")),
        ];
        remarks.into_iter().flatten().collect()
    }
}
