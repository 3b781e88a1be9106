//! Readers and writers of files. A reader streams [`Item`]s and knows nothing of their meaning.

mod decode;
pub mod json;
pub mod marc;
pub mod table;
mod tagged;
pub mod xml;

use std::{
    fs::File,
    io::{self, Read, Seek},
    path::Path,
    sync::{Arc, OnceLock},
};

use anyhow::{Context, Result, bail};
use encoding_rs::Encoding;

use crate::{
    limits,
    message::{Argument, Message, ToArgument, msg},
    profile::Profile,
    record::{Field, Finding, FindingKind, Provenance, Rights, Text, Value, printable},
    statement::{key, words::WORDS},
};

pub use decode::declared_encoding;

pub enum Item {
    /// Columns that later cells refer to, numbered on from those announced before.
    Columns(Vec<String>),
    /// A new table begins, and column numbers start again.
    Table,
    Record(Box<SourceRecord>),
    Refused(Place, Message),
    /// Something about the file as a whole that its owner should be told.
    Notice(Message),
}

impl Item {
    pub fn record(&self) -> Option<&SourceRecord> {
        if let Self::Record(record) = self { Some(record) } else { None }
    }
}

/// Takes each item as it is read. An error from it ends the reading.
pub type Sink<'a> = &'a mut dyn FnMut(Item) -> Result<()>;

/// A record as its file has it.
#[derive(Default)]
pub struct SourceRecord {
    pub place: Place,
    /// Set where the file says which profile the record has.
    pub profile: Option<&'static Profile>,
    /// Values under column names, still to be mapped.
    pub cells: Vec<Cell>,
    /// Values that the file has in the structure of the profile.
    pub fields: Vec<Field>,
    pub foreign: Option<Foreign>,
    pub id: Option<String>,
    /// The id without its number format, as which it may have been stored.
    pub plain_id: Option<String>,
    pub is_deleted: bool,
    /// Whether its source keeps it from the public. `None` where the source has no way to say.
    pub hidden: Option<bool>,
    pub provenance: Option<Provenance>,
    pub rights: Option<Rights>,
    /// The sets that an OAI-PMH header lists.
    pub header_sets: Vec<Text>,
    pub sets: Vec<Text>,
    pub local: Vec<(Text, Text)>,
    pub findings: Vec<Finding>,
}

impl SourceRecord {
    /// For a heading, a sheet or a list whose name says that its books are not for the public.
    fn hide_under(&mut self, heading: &str) {
        self.hide("row", msg!("hiding-under-heading", heading = printable(heading)));
    }

    fn hide(&mut self, path: &str, reason: Message) {
        self.findings.push(Finding::new(FindingKind::UnclearAnswer, path, reason));
        self.hidden = Some(true);
    }
}

/// Dublin Core, MARC, MODS or RIS, still to go through a crosswalk.
pub struct Foreign {
    pub format: &'static str,
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Cell {
    pub column: usize,
    /// Which object of a JSON list, or which row of a merged entry, the cell is from.
    pub group: usize,
    pub text: String,
    pub retyped: Option<Retyped>,
}

/// A sign that a spreadsheet program may have changed what was typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Retyped {
    /// Which is as it should be in a column of dates.
    Date,
    /// `3-4` becomes a day of the current year.
    DateWithoutYear,
    /// A year typed into a cell with a date format is shown as a day of 1902 to 1905.
    YearAsDate(u32),
    /// `1984.10` is shown as `1984.1`.
    JanuaryOrOctober,
    LongNumber,
    FormulaError,
    /// No harm: this number is shown with zeros or a unit.
    Formatted(f64),
}

/// Where a record stands in its file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Place {
    pub sheet: Option<Arc<str>>,
    pub unit: Unit,
    pub number: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Unit {
    /// As a spreadsheet program counts them, header included.
    #[default]
    Row,
    Line,
    Record,
}

impl Place {
    pub fn new(unit: Unit, number: u64) -> Self {
        Self { sheet: None, unit, number }
    }
}

impl Place {
    pub fn message(&self) -> Message {
        let number = self.number;
        let place = match self.unit {
            Unit::Row => msg!("place-row", number),
            Unit::Line => msg!("place-line", number),
            Unit::Record => msg!("place-record", number),
        };
        match &self.sheet {
            Some(sheet) => msg!("place-in-sheet", sheet = printable(sheet), place),
            None => place,
        }
    }
}

impl ToArgument for Place {
    fn to_argument(&self) -> Argument {
        Argument::Message(self.message())
    }
}

impl SourceRecord {
    pub fn at(place: Place) -> Self {
        Self { place, ..Self::default() }
    }

    /// Makes text safe, with a finding for what that removed. `origin` names the column or element.
    pub fn text(&mut self, origin: &str, raw: &str) -> Result<Option<Text>, Message> {
        if raw.len() > limits::FIELD_BYTES {
            let limit = limits::FIELD_BYTES / limits::MIB;
            return Err(msg!("field-too-large", origin = printable(origin), limit));
        }
        let mut removed = Vec::new();
        let text = Text::cleaned(raw, &mut removed);
        if !removed.is_empty() {
            let codes: Vec<_> =
                removed.iter().map(|&c| format!("U+{:04X}", u32::from(c))).collect();
            let (origin, codes) = (printable(origin), codes);
            let message = msg!("characters-removed", codes, origin);
            self.findings.push(Finding::new(FindingKind::RemovedCharacters, &origin, message));
        }
        Ok(text)
    }

    /// Keeps parts of a foreign field as local fields, without its indicators or attributes.
    pub fn keep_local(&mut self, format: &str, field: &Field, wanted: impl Fn(&Value) -> bool) {
        for (name, value) in field.entries() {
            if wanted(value)
                && !name.is_some_and(|name| name.starts_with("ind") || name.starts_with('@'))
            {
                let part = name.map(|name| format!("${name}")).unwrap_or_default();
                let local = Text::new(&format!("{format} {}{part}", field.element));
                self.local.extend(local.map(|local| (local, value.text.clone())));
            }
        }
    }

    /// A value of a structured file, with its attributes.
    fn value<'a>(
        &mut self,
        path: &str,
        raw: &str,
        attributes: impl Iterator<Item = (&'a str, impl AsRef<str>)>,
    ) -> Result<Option<Value>, Message> {
        let Some(mut value) = self.text(path, raw)?.map(Value::new) else { return Ok(None) };
        for (name, raw) in attributes {
            self.annotate(path, &mut value, name, raw.as_ref())?;
        }
        Ok(Some(value))
    }

    /// Sets an attribute. One that cannot be read is kept aside, since the text is still good.
    pub fn annotate(
        &mut self,
        path: &str,
        value: &mut Value,
        name: &str,
        raw: &str,
    ) -> Result<(), Message> {
        if let Err(problem) = value.set_attribute(name, raw) {
            let origin = format!("{path}@{name}");
            let text = self.text(&origin, raw)?;
            self.local.extend(Text::new(&origin).zip(text));
            self.findings.push(Finding::new(
                FindingKind::KeptAsLocal,
                &printable(&origin),
                problem,
            ));
        }
        Ok(())
    }
}

/// What the caller makes of a column name. Readers find the header row and the encoding by it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Recognition {
    Unknown,
    Known,
    Id,
    Agent,
    /// His dynasty, his role or the like.
    PartOfAgent,
    Title,
}

/// Whether one of the names is that of a column which a list of people or of classes would not have.
fn describes_book<'n>(
    mut names: impl Iterator<Item = &'n str>,
    recognise: &dyn Fn(&str) -> Recognition,
) -> bool {
    names.any(|name| {
        !matches!(recognise(name), Recognition::Unknown | Recognition::Id)
            && !WORDS.keys_of_anything.contains(&key(name))
    })
}

impl Recognition {
    fn is_other_than_title(self) -> bool {
        matches!(self, Self::Known | Self::Id | Self::Agent | Self::PartOfAgent)
    }
}

pub struct ReadOptions<'a> {
    /// For records that do not name their own.
    pub profile: &'static Profile,
    pub encoding: Option<&'static Encoding>,
    /// The column that a table must have is the id, and `recognise` calls that the title.
    pub is_update: bool,
    pub recognise: &'a dyn Fn(&str) -> Recognition,
    /// The column that is the title only beside the others, as 刊名 is in a list of serials.
    pub title_among: &'a dyn Fn(&[String]) -> Option<usize>,
    /// Told the share of the file that has been read.
    pub progress: &'a dyn Fn(f64),
}

/// Reads a file of any supported format, which its content tells. `copy` keeps what came from a
/// pipe, for the next reading.
pub fn read(
    path: &Path,
    copy: &OnceLock<File>,
    options: &ReadOptions<'_>,
    sink: Sink<'_>,
) -> Result<()> {
    let file = open_seekable(path, copy)?;
    let mut magic = Vec::new();
    (&file).take(16 * 1024).read_to_end(&mut magic)?;
    if table::is_workbook(&magic) {
        return table::read_workbook(&file, &magic, options, sink);
    } else if marc::iso2709::looks_like(&magic) {
        (&file).rewind()?;
        let size = file.metadata()?.len() as f64;
        return marc::iso2709::read(
            io::BufReader::new(&file),
            options.encoding,
            &|done| (options.progress)(done as f64 / size),
            sink,
        );
    }
    let source = decode::Source::detect(&file, options, sink)?;
    let head = source.head()?;
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let is_table = matches!(extension.as_str(), "csv" | "tsv" | "tab");
    let start = head.trim_start();
    if start.is_empty() {
        bail!(msg!("file-empty"));
    } else if marc::iso2709::looks_like(start.as_bytes()) {
        bail!(msg!("marc-saved-again"));
    } else if start.starts_with("=LDR") {
        bail!(msg!("marc-as-text"));
    } else if xml::looks_like(start) && (!is_table || start.starts_with("<?xml")) {
        xml::read(source.reader()?, sink)
    } else if json::looks_like(start)
        || (matches!(extension.as_str(), "json" | "jsonl" | "ndjson")
            && (start.starts_with(['{', '[']) || start.contains("\":")))
    {
        json::read(&source, &head, options, sink)
    } else if let Some(dialect) = tagged::Dialect::of(start) {
        tagged::read(source.reader()?, dialect, sink)
    } else if let Some(format) = tagged::other_format(start) {
        bail!(msg!("references-not-read", format));
    } else {
        table::read_delimited(&source, &head, options, sink)
    }
}

/// Detection reads a file more than once, so a pipe is first copied to a temporary file.
fn open_seekable(path: &Path, kept: &OnceLock<File>) -> Result<File> {
    if let Some(mut copy) = kept.get() {
        copy.rewind()?;
        return Ok(copy.try_clone()?);
    }
    let mut file = File::open(path).with_context(|| msg!("file-cannot-open"))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        bail!(msg!("file-is-folder"));
    } else if metadata.is_file() {
        return Ok(file);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut file.by_ref(), &mut copy)?;
    copy.rewind()?;
    Ok(kept.get_or_init(|| copy).try_clone()?)
}

/// The profile that a file's `profile` cell names.
fn profile_named(cell: &str) -> Option<&'static Profile> {
    let name = crate::statement::key(cell);
    Profile::all().iter().find(|profile| profile.name == name)
}

fn invalid_data(message: Message) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}
