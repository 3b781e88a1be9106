//! A plan with all that there is to show of it, row by row. The rows wait on disk.

use std::{collections::BTreeMap, sync::Arc};

use anyhow::Result;
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{
    event::{Change, Effect, Event, Taken},
    intake::Input,
    plan::{Options, Plan},
    spool::{Spool, SpoolReader},
};
use crate::{
    catalogue::{Progress, Repository},
    enrich::Difference,
    formats::Place,
    ingest::ColumnReport,
    message::Message,
    record::{Finding, FindingKind, Name, Record},
};

pub struct Preview {
    pub columns: Vec<ColumnReport>,
    pub notices: Vec<Message>,
    /// How many rows have each finding.
    pub findings: BTreeMap<(FindingKind, Name), u64>,
    /// The error is why the file cannot go in as it is read now.
    pub plan: Result<Plan, Message>,
    /// In the order in which a person should see them.
    index: Vec<Listed>,
    spool: SpoolReader<String>,
}

/// Which rows to show.
#[derive(Clone, Copy, PartialEq)]
pub enum Filter {
    All,
    Refused,
    Doubtful,
    Effect(Effect),
}

#[derive(Default, Serialize, Deserialize)]
pub struct ShownRow {
    pub place: Option<Message>,
    /// As the file has them.
    #[serde(skip)]
    pub cells: Vec<(String, String)>,
    /// `None` for a row that is refused.
    pub effect: Option<Effect>,
    pub refusal: Option<Message>,
    /// Of a record that is withdrawn.
    pub title: String,
    pub record: Option<Record>,
    pub differences: Vec<Difference>,
    pub findings: Vec<Finding>,
}

struct Listed {
    effect: Option<Effect>,
    is_doubtful: bool,
    row: u64,
    cells: Option<u64>,
}

impl Listed {
    fn passes(&self, filter: Filter) -> bool {
        match filter {
            Filter::All => true,
            Filter::Refused => self.effect.is_none(),
            Filter::Doubtful => self.is_doubtful,
            Filter::Effect(Effect::Added) => {
                matches!(self.effect, Some(Effect::Added | Effect::Restored))
            }
            Filter::Effect(effect) => self.effect == Some(effect),
        }
    }

    fn rank(&self) -> u8 {
        match self.effect {
            None => 0,
            Some(Effect::Unchanged) => 5 + u8::from(!self.is_doubtful),
            _ if self.is_doubtful => 1,
            Some(Effect::Withdrawn) => 2,
            Some(Effect::Updated | Effect::Restored) => 3,
            Some(Effect::Added) => 4,
        }
    }
}

struct Collector {
    columns: Vec<ColumnReport>,
    notices: Vec<Message>,
    findings: BTreeMap<(FindingKind, Name), u64>,
    index: Vec<Listed>,
    spool: Spool<String>,
    cells: HashMap<(Option<Arc<str>>, u64), u64>,
    /// Those of the record that is told next.
    differences: Vec<Difference>,
}

impl Collector {
    fn note(&mut self, event: Event<Taken>) -> Result<()> {
        match event {
            Event::Repeated | Event::Again => {}
            Event::Notice(text) => self.notices.push(text),
            Event::Columns(columns) => self.columns = columns,
            Event::Cells(place, cells) => {
                let at = self.spool.push(&serde_json::to_string(&cells)?)?;
                self.cells.insert((place.sheet, place.number), at);
            }
            Event::Refused(place, reason) => {
                self.list(Some(place), ShownRow { refusal: Some(reason), ..ShownRow::default() })?
            }
            Event::Change(Change { effect: Effect::Withdrawn, id, title, .. }) => {
                let (effect, title) = (Some(Effect::Withdrawn), format!("{title} ({id})"));
                self.list(None, ShownRow { effect, title, ..ShownRow::default() })?
            }
            Event::Change(change) => self.differences = change.differences,
            Event::Record(_, Taken { effect: Effect::Withdrawn, .. }) => {}
            Event::Record(place, Taken { record, effect, findings }) => {
                let mut kinds: Vec<_> =
                    findings.iter().map(|finding| (finding.kind, finding.path.clone())).collect();
                kinds.sort();
                kinds.dedup();
                kinds.into_iter().for_each(|kind| *self.findings.entry(kind).or_default() += 1);
                let differences = std::mem::take(&mut self.differences);
                let row = ShownRow {
                    effect: Some(effect),
                    record: Some(record),
                    differences,
                    findings,
                    ..ShownRow::default()
                };
                self.list(Some(place), row)?
            }
        }
        Ok(())
    }

    fn list(&mut self, place: Option<Place>, row: ShownRow) -> Result<()> {
        let row = ShownRow { place: place.as_ref().map(Place::message), ..row };
        self.index.push(Listed {
            effect: row.effect,
            is_doubtful: row.findings.iter().any(|finding| !finding.kind.is_a_gap()),
            row: self.spool.push(&serde_json::to_string(&row)?)?,
            cells: place.and_then(|place| self.cells.remove(&(place.sheet, place.number))),
        });
        Ok(())
    }
}

impl Repository {
    /// Of one file. It writes nothing.
    pub fn preview(
        &self,
        input: Input,
        options: Options,
        progress: Progress<'_>,
    ) -> Result<Preview> {
        let (input, options) =
            (Input { tells_cells: true, ..input }, Options { dry_run: true, ..options });
        let (columns, notices, findings, index, cells, differences) = Default::default();
        let spool = Spool::new(&self.folder)?;
        let mut collector =
            Collector { columns, notices, findings, index, spool, cells, differences };
        let plan =
            self.plan_import(&input, &options, progress, &mut |_, event| collector.note(event));
        // Work that was stopped is no fault of the file.
        progress(1.0)?;
        let Collector { columns, notices, findings, mut index, spool, .. } = collector;
        index.sort_by_key(Listed::rank);
        let plan = plan.map_err(|error| Message::of(&error));
        Ok(Preview { columns, notices, findings, plan, index, spool: spool.finish()? })
    }
}

impl Preview {
    pub fn count(&self, filter: Filter) -> usize {
        self.index.iter().filter(|listed| listed.passes(filter)).count()
    }

    pub fn rows(&mut self, filter: Filter, range: std::ops::Range<usize>) -> Result<Vec<ShownRow>> {
        let wanted = self.index.iter().filter(|listed| listed.passes(filter));
        let read = |listed: &Listed| {
            let mut row: ShownRow = serde_json::from_str(&self.spool.at(listed.row)?)?;
            if let Some(cells) = listed.cells {
                row.cells = serde_json::from_str(&self.spool.at(cells)?)?;
            }
            Ok(row)
        };
        wanted.skip(range.start).take(range.len()).map(read).collect()
    }
}
