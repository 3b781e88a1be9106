//! From files to records, with no database: reading, mapping, and telling rows with one id apart.

use std::{
    cell::Cell,
    collections::hash_map::Entry,
    fs::File,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use foldhash::{HashMap, HashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::event::Event;
use crate::{
    enrich::with_agents_read,
    formats::{self, Item, Place, ReadOptions, SourceRecord},
    identity::{Brief, derived_id},
    ingest::{
        Amendment, Assembled, Choices, ColumnMap, ColumnMemory, ColumnReport, Lookahead, Mapper,
    },
    mapping::Crosswalks,
    message::{Message, msg},
    profile::Profile,
    record::{Field, Finding, FindingKind, RecordId, Text, printable},
    settings::Settings,
};

/// What to read, and how.
pub struct Input {
    pub files: Vec<PathBuf>,
    pub profile: &'static Profile,
    pub map: ColumnMap,
    /// In place of a map. With neither, those that the source remembers hold.
    pub choices: Option<Choices>,
    /// Whether to tell each row as it is written.
    pub tells_cells: bool,
    pub sets: Vec<Text>,
    /// Goes before the id of each record.
    pub id_prefix: Option<Text>,
    pub encoding: Option<&'static Encoding>,
    /// The rows change only the columns that they have, in the records that their ids name.
    pub is_update: bool,
    /// Of the files that are pipes, which can be read only once, or that are open already.
    pub copies: Vec<OnceLock<File>>,
}

impl Input {
    pub fn new(files: Vec<PathBuf>, profile: &'static Profile) -> Self {
        Self {
            copies: files.iter().map(|_| OnceLock::new()).collect(),
            is_update: false,
            files,
            profile,
            map: ColumnMap::default(),
            choices: None,
            tells_cells: false,
            sets: Vec::new(),
            id_prefix: None,
            encoding: None,
        }
    }

    /// The names are for messages. Nothing is opened by them.
    pub fn of_open_files(files: Vec<(String, File)>, profile: &'static Profile) -> Self {
        let (names, copies) = files
            .into_iter()
            .map(|(name, file)| (PathBuf::from(name), OnceLock::from(file)))
            .unzip();
        Self { copies, ..Self::new(names, profile) }
    }

    /// Those that hold for a file of the source with this memory.
    pub(super) fn choices_with(&self, memory: &ColumnMemory) -> Option<Choices> {
        let applies =
            |choices: &&Choices| !self.map.is_given() && choices.profile == self.profile.name;
        let mut choices =
            self.choices.as_ref().or(memory.choices.as_ref().filter(applies))?.clone();
        if self.is_update {
            choices.constants.clear();
        }
        Some(choices)
    }
}

pub enum Given<R = Assembled> {
    Row(R),
    Amendment(Box<Amendment>),
}

impl Given {
    /// About as many bytes as it holds.
    pub fn size(&self) -> usize {
        let Self::Row(Assembled { record, .. }) = self else { return 4096 };
        let texts = record.fields.iter().flat_map(Field::entries).map(|(_, value)| &value.text);
        texts.chain(record.local.iter().map(|(_, text)| text)).map(|text| text.len() + 64).sum()
    }
}

/// Takes the index of the file, the share of all files that has been read, and the event.
type Sink<'a> = &'a mut dyn FnMut(usize, f64, Event<Given>) -> Result<()>;

/// The first row with some id. There is one for every record, so it is small.
struct Seen {
    digest: u64,
    /// An index into `tables`.
    table: u32,
    number: u32,
}

#[derive(Default)]
pub struct Intake<'a> {
    /// What an OAI-PMH header lists among their value sets is worked out anew.
    settings: Option<&'a Settings>,
    /// Of each file's source.
    memories: &'a [ColumnMemory],
    /// By a hash of the id, which keeps a million of them small.
    seen: HashMap<u64, Seen>,
    /// The file and the first place of each sheet or file that has been read.
    tables: Vec<(usize, Place)>,
    /// For each derived id that several different rows have, how many.
    namesakes: HashMap<u64, usize>,
    namesake_digests: HashSet<u64>,
}

impl<'a> Intake<'a> {
    pub fn for_repository(settings: &'a Settings, memories: &'a [ColumnMemory]) -> Self {
        Self { settings: Some(settings), memories, ..Self::default() }
    }

    /// An error means that a file cannot be read as a whole.
    pub fn read(&mut self, input: &Input, crosswalks: &Crosswalks, sink: Sink<'_>) -> Result<()> {
        let (share, nothing) = (Cell::new(0.0), ColumnMemory::default());
        let mut sink = |file, event| sink(file, share.get(), event);
        for (file, (path, copy)) in input.files.iter().zip(&input.copies).enumerate() {
            let memory = self.memories.get(file).unwrap_or(&nothing);
            let sets = if input.is_update { &[] } else { input.sets.as_slice() };
            let withheld = self.settings.iter().flat_map(|settings| settings.withhold.iter());
            let withheld: Vec<_> =
                withheld.filter_map(|path| path.in_profile(input.profile)).collect();
            let choices = input.choices_with(memory).filter(|choices| !choices.is_empty());
            if choices.is_some() && input.choices.is_none() {
                sink(file, Event::Notice(msg!("choices-remembered")))?;
            }
            let chosen = choices.as_ref().map(ColumnMap::of_choices).transpose()?;
            let map = chosen.as_ref().unwrap_or(&input.map);
            let mut mapper = Mapper::new(crosswalks, map, input.profile, sets, memory, &withheld);
            let planner = mapper.planner(input.profile);
            let options = ReadOptions {
                profile: input.profile,
                encoding: input.encoding,
                is_update: input.is_update,
                recognise: &|name| planner.recognise(name, input.is_update),
                title_among: &|names| planner.title_among(names),
                progress: &|done| share.set((file as f64 + done) / input.files.len() as f64),
            };
            if let (Some(prefix), None) = (&memory.id_prefix, &input.id_prefix) {
                sink(file, Event::Notice(msg!("prefix-forgotten", prefix = printable(prefix))))?;
            }
            let mut lookahead = Lookahead::default();
            let mut take =
                |items| self.take(items, &mut mapper, input, file, &mut |event| sink(file, event));
            let outcome =
                formats::read(path, copy, &options, &mut |item| take(lookahead.push(item)));
            // What came before a fault in the file is still reported.
            let outcome = take(lookahead.finish()).and(outcome).with_context(|| file_label(path));
            column_events(mapper.report(), &input.map).try_for_each(|event| sink(file, event))?;
            mapper.leftovers().map_or(Ok(()), |text| sink(file, Event::Notice(text)))?;
            outcome?;
        }
        Ok(())
    }

    fn take(
        &mut self,
        items: Vec<Item>,
        mapper: &mut Mapper<'_>,
        input: &Input,
        file: usize,
        sink: &mut dyn FnMut(Event<Given>) -> Result<()>,
    ) -> Result<()> {
        let mut items = items.into_iter();
        while let [Item::Columns(names), ..] = items.as_slice() {
            mapper.add_columns(names);
            items.next();
        }
        // The rows of an update are too few, and too much alike, to tell what a column is.
        let rows = items.as_slice().iter().filter(|_| !input.is_update).filter_map(Item::record);
        if let Some(separator) = mapper.survey(rows) {
            sink(Event::Notice(msg!("separator-found", separator)))?;
        }
        for item in items {
            match item {
                Item::Table => mapper.start_table(),
                Item::Columns(names) => mapper.add_columns(&names),
                Item::Notice(text) => sink(Event::Notice(text))?,
                Item::Refused(place, reason) => {
                    mapper.skip_row();
                    sink(Event::Refused(place, reason))?
                }
                Item::Record(source) => {
                    if input.tells_cells {
                        sink(Event::Cells(source.place.clone(), mapper.as_written(&source)))?;
                    }
                    sink(self.map(*source, mapper, input, file)?)?
                }
            }
        }
        Ok(())
    }

    fn map(
        &mut self,
        mut source: SourceRecord,
        mapper: &mut Mapper<'_>,
        input: &Input,
        file: usize,
    ) -> Result<Event<Given>> {
        let is_assigned =
            |label: &Text| !self.settings.is_some_and(|settings| settings.is_value_set(label));
        source.sets.extend(std::mem::take(&mut source.header_sets).into_iter().filter(is_assigned));
        let (place, prefix) = (source.place.clone(), input.id_prefix.as_ref());
        if input.is_update {
            let amendment = Event::Record(place, mapper.amendment(source));
            return Ok(amendment.try_map(|amendment| prefixed_amendment(amendment?, prefix)));
        }
        match mapper.assemble(source).and_then(|assembled| named(assembled, prefix)) {
            Ok(row) => self.admit(row, file, place, &input.files),
            Err(reason) => Ok(Event::Refused(place, reason)),
        }
    }

    fn admit(
        &mut self,
        mut row: Assembled,
        file: usize,
        place: Place,
        files: &[PathBuf],
    ) -> Result<Event<Given>> {
        let (supplied, key) = (&row.record, xxh3_64(row.record.id.as_str().as_bytes()));
        let digest = Brief::digest(supplied.profile()?, supplied) ^ key ^ u64::from(row.is_deleted);
        if self
            .tables
            .last()
            .is_none_or(|(last, start)| *last != file || start.sheet != place.sheet)
        {
            self.tables.push((file, place.clone()));
        }
        let first = match self.seen.entry(key) {
            Entry::Vacant(free) => {
                free.insert(Seen {
                    digest,
                    table: self.tables.len() as u32 - 1,
                    number: place.number as u32,
                });
                return Ok(Event::Record(place, Given::Row(row)));
            }
            Entry::Occupied(first) if first.get().digest == digest => return Ok(Event::Repeated),
            Entry::Occupied(first) => first.into_mut(),
        };
        let (first_file, start) = self.tables[first.table as usize].clone();
        let first_place = Place { number: first.number.into(), ..start };
        let other_file = files
            .get(first_file)
            .filter(|_| first_file != file)
            .map(|path| msg!("place-of-file", path = file_label(path)));
        let (id, earlier) =
            (&row.record.id, msg!("place-and-file", place = first_place, file = other_file));
        if row.has_id {
            let reason = msg!("id-repeated", id, earlier);
            return Ok(Event::Refused(place, reason));
        } else if !self.namesake_digests.insert(digest) {
            return Ok(Event::Repeated);
        }
        let count = self.namesakes.entry(key).or_insert(1);
        *count += 1;
        row.record.id = format!("{id}-{count}").parse()?;
        let message = msg!("shared-identity", earlier);
        row.remarks.push(Finding::new(FindingKind::SharedIdentity, "id", message));
        self.admit(row, file, place, files)
    }
}

/// Where the columns went, and all that there is to say of that.
fn column_events(
    columns: Vec<ColumnReport>,
    map: &ColumnMap,
) -> impl Iterator<Item = Event<Given>> + use<> {
    let unused = map.unused(columns.iter().map(|report| report.column.as_str()));
    let unused = unused.into_iter().filter(|_| !columns.is_empty());
    let before: Vec<_> =
        unused.map(|name| msg!("map-column-unused", name = printable(name))).collect();
    let mut after: Vec<_> = columns
        .iter()
        .filter(|column| column.has_values)
        .filter_map(ColumnReport::notice)
        .collect();
    let held_back = columns.iter().filter(|column| column.is_held_back && column.has_values);
    let names: Vec<_> = held_back.map(|column| printable(&column.column)).collect();
    after.extend((!names.is_empty()).then(|| msg!("columns-held-back", names)));
    let notices = |notices: Vec<Message>| notices.into_iter().map(Event::Notice);
    notices(before).chain([Event::Columns(columns)]).chain(notices(after))
}

/// A row with no id gets the one that it would have as a new record.
fn named(mut row: Assembled, prefix: Option<&Text>) -> Result<Assembled, Message> {
    if !row.has_id {
        let read = with_agents_read(row.record.clone())?;
        row.record.id = derived_id(read.profile()?, &read.fields).parse()?;
    }
    add_prefix(prefix, &mut row.record.id, &mut row.record.fields)?;
    row.plain_id.iter_mut().try_for_each(|id| add_prefix(prefix, id, &mut []))?;
    Ok(row)
}

fn prefixed_amendment(mut amendment: Amendment, prefix: Option<&Text>) -> Result<Given, Message> {
    add_prefix(prefix, &mut amendment.id, &mut amendment.patch.fields)?;
    Ok(Given::Amendment(amendment.into()))
}

/// Relations within the file keep pointing to its own records.
fn add_prefix(
    prefix: Option<&Text>,
    id: &mut RecordId,
    fields: &mut [Field],
) -> Result<(), Message> {
    let Some(prefix) = prefix else { return Ok(()) };
    let values = fields.iter_mut().flat_map(Field::entries_mut);
    for id in values.filter_map(|(_, value)| value.target.as_mut()).chain([id]) {
        *id = format!("{prefix}{id}").parse()?;
    }
    Ok(())
}

/// How messages name a file.
pub fn file_label(path: &Path) -> String {
    path.display().to_string().replace(char::is_control, "?")
}
