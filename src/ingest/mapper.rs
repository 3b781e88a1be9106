//! Turns what a reader found into a record of a profile.

use xxhash_rust::xxh3::Xxh3;

use super::{
    cells,
    columns::ColumnReport,
    draft::{self, Draft},
    map::ColumnMap,
    plan::{Plan, Planner},
    split,
};
use crate::{
    enrich::examine,
    formats::{Foreign, SourceRecord},
    limits,
    mapping::Crosswalks,
    message::{Message, msg},
    profile::{Kind, Profile},
    record::{Field, Finding, Record, RecordId, Text},
};

pub struct Assembled {
    pub record: Record,
    pub has_derived_id: bool,
    /// The source says that the record is gone.
    pub is_deleted: bool,
    /// The source keeps it from the public.
    pub is_suppressed: bool,
    /// What happened on the way in.
    pub remarks: Vec<Finding>,
    /// What holds of the record itself.
    pub findings: Vec<Finding>,
}

/// Maps the records of one file.
pub struct Mapper<'a> {
    crosswalks: &'a Crosswalks,
    map: &'a ColumnMap,
    profile: &'static Profile,
    /// Sets that every record joins.
    sets: &'a [Text],
    columns: Vec<Text>,
    /// For the table at hand, a plan for each profile that its records have.
    plans: Vec<Plan>,
    earlier_tables: Vec<ColumnReport>,
}

impl<'a> Mapper<'a> {
    pub fn new(
        crosswalks: &'a Crosswalks,
        map: &'a ColumnMap,
        profile: &'static Profile,
        sets: &'a [Text],
    ) -> Self {
        Self {
            crosswalks,
            map,
            profile,
            sets,
            columns: Vec::new(),
            plans: Vec::new(),
            earlier_tables: Vec::new(),
        }
    }

    pub fn planner(&self, profile: &'static Profile) -> Planner<'a> {
        Planner { profile, aliases: self.crosswalks.aliases(profile), map: self.map }
    }

    pub fn start_table(&mut self) {
        self.earlier_tables = self.report();
        self.columns.clear();
        self.plans.clear();
    }

    pub fn add_columns(&mut self, names: &[String]) {
        self.columns.extend(
            names.iter().filter_map(|name| Text::new(name).or_else(|| Text::new("(unnamed)"))),
        );
    }

    /// Where each column of the file went.
    pub fn report(&mut self) -> Vec<ColumnReport> {
        if self.plans.is_empty() {
            self.plan(self.planner(self.profile));
        }
        let mut all = self.earlier_tables.clone();
        let is_mixed = self.plans.len() > 1;
        for report in
            self.plans.iter().flat_map(Plan::report).filter(|report| report.has_values || !is_mixed)
        {
            match all
                .iter_mut()
                .find(|known| known.column == report.column && known.to == report.to)
            {
                Some(known) => known.has_values |= report.has_values,
                None if report.column.eq_ignore_ascii_case("profile") && !report.has_values => {}
                None => all.push(report),
            }
        }
        all
    }

    /// The error is the reason to refuse the record.
    pub fn assemble(&mut self, mut source: SourceRecord) -> Result<Assembled, Message> {
        let profile = source.profile.unwrap_or(self.profile);
        let planner = self.planner(profile);
        let cells = std::mem::take(&mut source.cells);
        let foreign = source.foreign.take().filter(|_| !source.is_deleted);
        let mut draft = Draft::new(profile, source);
        draft.is_japanese = planner.map_applies() && self.map.supplies_japanese();
        if !cells.is_empty() {
            cells::place(&mut draft, cells, self.plan(planner), planner.aliases)?;
        }
        if let Some(Foreign { format, fields }) = foreign {
            let up = self
                .crosswalks
                .up(format, profile)
                .ok_or_else(|| msg!("no-crosswalk-in", format, profile = profile.name))?;
            up.apply(format, &fields, &mut draft)?;
        }
        if planner.map_applies() {
            self.map.constants.iter().for_each(|(target, texts)| draft.supply(target, texts));
        }
        let SourceRecord {
            id,
            mut fields,
            sets,
            mut local,
            findings: remarks,
            is_deleted,
            is_suppressed,
            provenance,
            rights,
            ..
        } = draft.finish();
        if is_deleted && id.is_none() {
            return Err(msg!("deleted-without-id"));
        } else if !is_deleted && profile.title(&fields).is_none() {
            return Err(msg!("no-title"));
        }

        let labels = sets.iter().chain(self.sets).flat_map(|labels| split::set_labels(labels));
        let mut sets: Vec<Text> = labels.filter_map(Text::new).collect();
        sets.sort();
        sets.dedup();
        check_size(&fields, &local, &sets)?;
        local.sort_by(|one, other| one.0.cmp(&other.0));
        let has_derived_id = id.is_none();
        let id = id.map_or_else(|| derived_id(profile, &fields), |id| id.parse())?;
        let findings = if is_deleted { Vec::new() } else { examine(profile, &mut fields) };
        let record =
            Record { id, profile: profile.name.clone(), fields, sets, local, provenance, rights };
        Ok(Assembled { record, has_derived_id, is_deleted, is_suppressed, remarks, findings })
    }

    fn plan(&mut self, planner: Planner<'_>) -> &mut Plan {
        let profile = planner.profile;
        let index =
            self.plans.iter().position(|plan| plan.profile.name == profile.name).unwrap_or_else(
                || {
                    self.plans.push(Plan { profile, columns: Vec::new() });
                    self.plans.len() - 1
                },
            );
        let plan = &mut self.plans[index];
        if plan.columns.len() < self.columns.len() {
            planner.extend(plan, &self.columns);
        }
        plan
    }
}

fn check_size(fields: &[Field], local: &[(Text, Text)], sets: &[Text]) -> Result<(), Message> {
    let texts = fields
        .iter()
        .flat_map(Field::entries)
        .map(|(_, value)| &value.text)
        .chain(local.iter().map(|(_, text)| text))
        .chain(sets);
    let (count, bytes) = texts.fold((0, 0), |(count, bytes), text| (count + 1, bytes + text.len()));
    if count > limits::RECORD_VALUES {
        Err(draft::too_many_values())
    } else if bytes > limits::RECORD_BYTES {
        Err(msg!("record-too-large", limit = limits::RECORD_BYTES / limits::MIB))
    } else {
        Ok(())
    }
}

/// A hash of the identifying values as the cataloguer wrote them, so that it stays the same when
/// a later version reads statements better.
fn derived_id(profile: &Profile, fields: &[Field]) -> Result<RecordId, Message> {
    let mut hasher = Xxh3::new();
    for term in profile.identifying() {
        let statement = term
            .child_of_kind(Kind::Statement)
            .into_iter()
            .flat_map(|statement| statement.values(fields));
        if let Some(value) = statement.chain(term.values(fields)).find(|value| !value.derived) {
            [term.path.as_str(), "\0", &value.text, "\0"]
                .iter()
                .for_each(|part| hasher.update(part.as_bytes()));
        }
    }
    format!("{:016x}", hasher.digest()).parse()
}
