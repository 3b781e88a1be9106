//! From files to records, with no database: reading, mapping, and telling rows with one id apart.

use std::{
    collections::hash_map::Entry,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use foldhash::{HashMap, HashSet};
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    formats::{self, Item, Place, ReadOptions},
    ingest::{Assembled, ColumnMap, ColumnReport, Mapper},
    mapping::Crosswalks,
    message::{Message, msg},
    profile::Profile,
    record::{Field, Finding, FindingKind, RecordId, Text, printable},
    settings::Settings,
    store::Body,
};

/// What to read, and how.
pub struct Input {
    pub files: Vec<PathBuf>,
    pub profile: &'static Profile,
    pub map: ColumnMap,
    pub sets: Vec<Text>,
    /// Goes before the id of each record.
    pub id_prefix: Option<Text>,
    pub encoding: Option<&'static Encoding>,
}

impl Input {
    pub fn new(files: Vec<PathBuf>, profile: &'static Profile) -> Self {
        Self {
            files,
            profile,
            map: ColumnMap::default(),
            sets: Vec::new(),
            id_prefix: None,
            encoding: None,
        }
    }
}

/// Each comes with the index of its file.
pub enum Event<R> {
    Record(Place, R),
    /// A row that says just what an earlier one did.
    Repeated,
    Refused(Place, Message),
    Notice(Message),
    Columns(Vec<ColumnReport>),
}

impl<R> Event<R> {
    /// Makes something else of the record. An error refuses it.
    pub fn try_map<S>(self, change: impl FnOnce(R) -> Result<S, Message>) -> Event<S> {
        match self {
            Self::Record(place, record) => match change(record) {
                Ok(record) => Event::Record(place, record),
                Err(reason) => Event::Refused(place, reason),
            },
            Self::Repeated => Event::Repeated,
            Self::Refused(place, reason) => Event::Refused(place, reason),
            Self::Notice(text) => Event::Notice(text),
            Self::Columns(columns) => Event::Columns(columns),
        }
    }
}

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
    /// By a hash of the id, which keeps a million of them small.
    seen: HashMap<u64, Seen>,
    /// The file and the first place of each sheet or file that has been read.
    tables: Vec<(usize, Place)>,
    /// For each derived id that several different rows have, how many.
    namesakes: HashMap<u64, usize>,
    namesake_digests: HashSet<u64>,
}

impl<'a> Intake<'a> {
    pub fn for_repository(settings: &'a Settings) -> Self {
        Self { settings: Some(settings), ..Self::default() }
    }

    pub fn has(&self, id: &str) -> bool {
        self.seen.contains_key(&xxh3_64(id.as_bytes()))
    }

    /// An error means that a file cannot be read as a whole.
    pub fn read(
        &mut self,
        input: &Input,
        crosswalks: &Crosswalks,
        progress: &dyn Fn(f64),
        sink: &mut dyn FnMut(usize, Event<(Assembled, Body)>) -> Result<()>,
    ) -> Result<()> {
        for (file, path) in input.files.iter().enumerate() {
            let mut mapper = Mapper::new(crosswalks, &input.map, input.profile, &input.sets);
            let planner = mapper.planner(input.profile);
            let options = ReadOptions {
                profile: input.profile,
                encoding: input.encoding,
                recognise: &|name| planner.recognise(name),
                progress: &|share| progress((file as f64 + share) / input.files.len() as f64),
            };
            let mut take = |item| match item {
                Item::Table => {
                    mapper.start_table();
                    Ok(())
                }
                Item::Columns(names) => {
                    mapper.add_columns(&names);
                    Ok(())
                }
                Item::Notice(text) => sink(file, Event::Notice(text)),
                Item::Refused(place, reason) => sink(file, Event::Refused(place, reason)),
                Item::Record(mut source) => {
                    source.sets.extend(std::mem::take(&mut source.header_sets).into_iter().filter(
                        |label| !self.settings.is_some_and(|settings| settings.is_value_set(label)),
                    ));
                    let place = source.place.clone();
                    match mapper
                        .assemble(*source)
                        .and_then(|assembled| prefixed(assembled, input.id_prefix.as_ref()))
                    {
                        Ok(assembled) => {
                            sink(file, self.admit(assembled, file, place, &input.files)?)
                        }
                        Err(reason) => sink(file, Event::Refused(place, reason)),
                    }
                }
            };
            let outcome =
                formats::read(path, &options, &mut take).with_context(|| file_label(path));
            let columns = mapper.report();
            for name in input
                .map
                .unused(columns.iter().map(|report| report.column.as_str()))
                .into_iter()
                .filter(|_| !columns.is_empty())
            {
                sink(file, Event::Notice(msg!("map-column-unused", name = printable(name))))?;
            }
            sink(file, Event::Columns(columns))?;
            outcome?;
        }
        Ok(())
    }

    fn admit(
        &mut self,
        mut assembled: Assembled,
        file: usize,
        place: Place,
        files: &[PathBuf],
    ) -> Result<Event<(Assembled, Body)>> {
        let body = Body::encode(&assembled.record)?;
        let (digest, key) = (body.digest(), xxh3_64(assembled.record.id.as_str().as_bytes()));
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
                return Ok(Event::Record(place, (assembled, body)));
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
            (&assembled.record.id, msg!("place-and-file", place = first_place, file = other_file));
        if !assembled.has_derived_id {
            let reason = msg!("id-repeated", id, earlier);
            return Ok(Event::Refused(place, reason));
        } else if !self.namesake_digests.insert(digest) {
            return Ok(Event::Repeated);
        }
        let count = self.namesakes.entry(key).or_insert(1);
        *count += 1;
        assembled.record.id = format!("{id}-{count}").parse::<RecordId>()?;
        let message = msg!("shared-identity", earlier);
        assembled.remarks.push(Finding::new(FindingKind::SharedIdentity, "id", message));
        self.admit(assembled, file, place, files)
    }
}

/// Relations within the file keep pointing to its own records.
fn prefixed(mut assembled: Assembled, prefix: Option<&Text>) -> Result<Assembled, Message> {
    let Some(prefix) = prefix else { return Ok(assembled) };
    let record = &mut assembled.record;
    let values = record.fields.iter_mut().flat_map(Field::entries_mut);
    for id in values.filter_map(|(_, value)| value.target.as_mut()).chain([&mut record.id]) {
        *id = format!("{prefix}{id}").parse()?;
    }
    Ok(assembled)
}

/// How messages name a file.
pub fn file_label(path: &Path) -> String {
    path.display().to_string().replace(char::is_control, "?")
}
