//! Turns what a reader found into a record of a profile.

use super::{
    cells,
    columns::{ColumnMemory, ColumnReport},
    compounds,
    dittos::RowAbove,
    draft::{self, Draft},
    leftovers::Leftovers,
    map::ColumnMap,
    patch::Patch,
    plan::{Plan, Planner},
    sorting::sort_values,
    split,
    survey::Survey,
};
use crate::{
    formats::{Foreign, SourceRecord},
    limits,
    mapping::Crosswalks,
    message::{Message, msg},
    profile::{Profile, Term},
    record::{Field, Finding, Record, RecordId, Text},
};

pub struct Assembled {
    /// As supplied. If the file gives no id, this one stands in.
    pub record: Record,
    pub has_id: bool,
    /// The id without its number format, as which it may have been stored.
    pub plain_id: Option<RecordId>,
    /// The source says that the record is gone.
    pub is_deleted: bool,
    /// It came as an export gives it: read already, and with any corrections in it.
    pub has_structure: bool,
    /// What happened on the way in.
    pub remarks: Vec<Finding>,
}

/// What a row of an update says of the record with its id.
pub struct Amendment {
    pub id: RecordId,
    pub profile: &'static Profile,
    pub patch: Patch,
    pub is_deleted: bool,
    pub remarks: Vec<Finding>,
}

/// Maps the records of one file.
pub struct Mapper<'a> {
    crosswalks: &'a Crosswalks,
    map: &'a ColumnMap,
    profile: &'static Profile,
    /// Sets that every record joins.
    sets: &'a [Text],
    memory: &'a ColumnMemory,
    /// A column that is named for one of these is not moved to an element that is public.
    withheld: &'a [&'a Term],
    columns: Vec<Text>,
    /// For the table at hand, a plan for each profile that its records have.
    plans: Vec<Plan>,
    earlier_tables: Vec<ColumnReport>,
    above: RowAbove,
    leftovers: Leftovers,
}

impl<'a> Mapper<'a> {
    pub fn new(
        crosswalks: &'a Crosswalks,
        map: &'a ColumnMap,
        profile: &'static Profile,
        sets: &'a [Text],
        memory: &'a ColumnMemory,
        withheld: &'a [&'a Term],
    ) -> Self {
        Self {
            crosswalks,
            map,
            profile,
            sets,
            memory,
            withheld,
            columns: Vec::new(),
            plans: Vec::new(),
            earlier_tables: Vec::new(),
            above: RowAbove::default(),
            leftovers: Leftovers::default(),
        }
    }

    pub fn planner(&self, profile: &'static Profile) -> Planner<'a> {
        Planner {
            profile,
            aliases: self.crosswalks.aliases(profile),
            map: self.map,
            memory: self.memory,
            withheld: self.withheld,
        }
    }

    pub fn start_table(&mut self) {
        self.earlier_tables = self.report();
        self.columns.clear();
        self.plans.clear();
        self.above.forget();
    }

    /// A row could not be read, so the next has none above it.
    pub fn skip_row(&mut self) {
        self.above.forget();
    }

    pub fn add_columns(&mut self, names: &[String]) {
        self.columns.extend(
            names.iter().filter_map(|name| Text::new(name).or_else(|| Text::new("(unnamed)"))),
        );
    }

    /// What the file has of a record, under the names that it has there.
    pub fn as_written(&self, source: &SourceRecord) -> Vec<(String, String)> {
        let cells = source.cells.iter().filter(|cell| !cell.text.trim().is_empty());
        let cells = cells.filter_map(|cell| {
            Some((self.columns.get(cell.column)?.to_string(), cell.text.clone()))
        });
        let foreign = source.foreign.iter().flat_map(|foreign| &foreign.fields);
        let fields = source.fields.iter().chain(foreign).map(|field| {
            let entries = field
                .entries()
                .filter(|(name, _)| !name.is_some_and(|name| name.starts_with("ind")));
            let texts: Vec<_> = entries.map(|(_, value)| value.text.as_str()).collect();
            (field.element.to_string(), texts.join(" | "))
        });
        cells.chain(fields).collect()
    }

    /// Plans the table by its first rows, unless it has a plan. Returns the file's own separator.
    pub fn survey<'r>(&mut self, rows: impl Iterator<Item = &'r SourceRecord>) -> Option<&str> {
        if !self.plans.is_empty() || self.columns.is_empty() {
            return None;
        }
        let planner = self.planner(self.profile);
        let mut survey = Survey::of(rows, |text| {
            planner.aliases.is_some_and(|aliases| aliases.is_placeholder(text))
        });
        if survey.rows == 0 {
            return None;
        }
        let mut plan = Plan {
            profile: self.profile,
            columns: Vec::new(),
            separator: survey.separator.take().or_else(|| self.memory.separator()),
        };
        let fresh =
            (!planner.may_trust_memory(&self.columns, &survey)).then(|| self.memory.by_name_only());
        Planner { memory: fresh.as_ref().unwrap_or(self.memory), ..planner }.extend(
            &mut plan,
            &self.columns,
            &survey,
        );
        self.plans.push(plan);
        self.plans.last()?.separator.as_deref()
    }

    /// Names the fields of MARC and the like that stayed local.
    pub fn leftovers(&self) -> Option<Message> {
        self.leftovers.notice()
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

    fn draft(&mut self, mut source: SourceRecord, patch: Option<Patch>) -> Result<Draft, Message> {
        let profile = source.profile.unwrap_or(self.profile);
        let planner = self.planner(profile);
        let mut cells = std::mem::take(&mut source.cells);
        let foreign = source.foreign.take().filter(|_| !source.is_deleted);
        let mut draft = Draft::new(profile, source);
        draft.patch = patch;
        if !cells.is_empty() {
            let index = self.plan(planner);
            let plan = &mut self.plans[index];
            match draft.source.profile {
                // An export has its values as they are stored.
                Some(_) => self.above.forget(),
                None => self.above.fill(&mut draft, &mut cells, plan)?,
            }
            if let Some(patch) = draft.patch.as_mut().filter(|_| draft.source.profile.is_none()) {
                let mut row = Draft::new(profile, SourceRecord::default());
                if cells::place(&mut row, cells.clone(), plan, planner.aliases).is_ok() {
                    patch.as_imported = row.finish().fields;
                    sort_values(profile, &mut patch.as_imported, &mut Vec::new());
                    profile.arrange(&mut patch.as_imported);
                }
            }
            cells::place(&mut draft, cells, plan, planner.aliases)?;
        }
        if let Some(Foreign { format, fields }) = foreign {
            let up = self
                .crosswalks
                .up(format, profile)
                .ok_or_else(|| msg!("no-crosswalk-in", format, profile = profile.name))?;
            (draft.screens_notes, draft.screens_rights) = (true, format != "oai_dc");
            up.apply(format, &fields, &mut draft)?;
            compounds::take_apart(&mut draft, format, planner.aliases)?;
            self.leftovers.note(format, &draft.source.local);
            (draft.screens_notes, draft.screens_rights) = (false, false);
        }
        if planner.map_applies() {
            self.map.constants.iter().for_each(|(target, texts)| draft.supply(target, texts));
        }
        Ok(draft)
    }

    /// The error is the reason to refuse the record.
    pub fn assemble(&mut self, source: SourceRecord) -> Result<Assembled, Message> {
        let draft = self.draft(source, None)?;
        let (profile, has_structure) = (draft.profile, draft.has_structure());
        let SourceRecord {
            id,
            plain_id,
            mut fields,
            sets,
            mut local,
            findings: remarks,
            is_deleted,
            hidden,
            provenance,
            rights,
            ..
        } = draft.finish();
        if is_deleted && id.is_none() {
            return Err(msg!("deleted-without-id"));
        } else if !is_deleted && profile.title(&fields).is_none() {
            return Err(msg!("no-title"));
        }
        if !has_structure {
            sort_values(profile, &mut fields, &mut local);
        }
        profile.arrange(&mut fields);
        local.sort_by(|one, other| one.0.cmp(&other.0));
        let (has_id, id) = (id.is_some(), id.as_deref().unwrap_or("-").parse()?);
        let record = Record {
            id,
            profile: profile.name.clone(),
            fields,
            sets: self.labels(&sets),
            local,
            provenance,
            rights,
            hidden,
        };
        check_size(&record)?;
        let plain_id = plain_id.and_then(|id| id.parse().ok());
        Ok(Assembled { record, has_id, plain_id, is_deleted, has_structure, remarks })
    }

    pub fn amendment(&mut self, source: SourceRecord) -> Result<Amendment, Message> {
        // That MARC does not suppress a record is no word that it is public.
        let has_marks_only = source.foreign.is_some();
        let mut draft = self.draft(source, Some(Patch::default()))?;
        draft.source.hidden.take_if(|hidden| has_marks_only && !*hidden);
        let (profile, patch) = (draft.profile, draft.patch.take().unwrap_or_default());
        let SourceRecord { id, fields, sets, local, findings: remarks, hidden, is_deleted, .. } =
            draft.finish();
        let patch = Patch {
            fields,
            sets: Some(self.labels(&sets)).filter(|sets| !sets.is_empty()),
            local: local.into_iter().map(|(name, text)| (name, Some(text))).collect(),
            hidden,
            is_from_file: true,
            ..patch
        };
        let id = id.ok_or_else(|| msg!("update-without-id"))?.parse()?;
        Ok(Amendment { id, profile, patch, is_deleted, remarks })
    }

    fn labels(&self, cells: &[Text]) -> Vec<Text> {
        let labels = cells.iter().chain(self.sets).flat_map(|labels| split::set_labels(labels));
        let mut sets: Vec<Text> = labels.filter_map(Text::new).collect();
        sets.sort();
        sets.dedup();
        sets
    }

    /// The index of the plan for the planner's profile, which is made or extended as needed.
    fn plan(&mut self, planner: Planner<'_>) -> usize {
        let profile = planner.profile;
        let index =
            self.plans.iter().position(|plan| plan.profile.name == profile.name).unwrap_or_else(
                || {
                    self.plans.push(Plan { profile, columns: Vec::new(), separator: None });
                    self.plans.len() - 1
                },
            );
        let plan = &mut self.plans[index];
        if plan.columns.len() < self.columns.len() {
            planner.extend(plan, &self.columns, &Survey::default());
        }
        index
    }
}

pub fn check_size(Record { fields, local, sets, .. }: &Record) -> Result<(), Message> {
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
