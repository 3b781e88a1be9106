//! As much of a record as matching needs.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::first_id::{hash_of, identity};
use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Name, Record, Text},
    statement::{
        agent,
        card::{self, Card, Part},
        ditto::after_another_copy,
        isbd, key,
    },
};

/// There is one for every row and every record, so it is small.
#[derive(Clone, Copy)]
pub struct Brief {
    /// Of all that was supplied.
    pub digest: u64,
    /// Of the title and the other values that a first id is made from.
    pub identity: u64,
    /// Of the first call number and identifiers, or 0.
    pub(super) keys: [u32; 3],
    pub(super) copy: Option<AnotherCopy>,
}

/// Its title was written as 又一部. Holds a hash of that and of what it does not take from above.
#[derive(Clone, Copy)]
pub(super) enum AnotherCopy {
    AsWritten(u32),
    Filled(u32),
}

/// Whether no two copies should share a value of it.
fn is_key(call_number: Option<&Term>, term: &Term) -> bool {
    term.kind == Kind::Identifier || call_number.is_some_and(|own| std::ptr::eq(own, term))
}

fn hash(parts: impl Hash) -> u64 {
    let mut hasher = Xxh3::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

impl AnotherCopy {
    fn of(profile: &Profile, record: &Record) -> Option<Self> {
        let is_copy = |text: &&Text| after_another_copy(text).is_some();
        let with = |written: &Text| {
            let is_own = |term: &&Term| !matches!(term.kind, Kind::Title | Kind::Agent);
            let own = hash_of(profile.identifying().filter(is_own), &record.fields);
            hash((written.as_str(), own)) as u32
        };
        let mut titles = profile.element_of_kind(Kind::Title)?.values(&record.fields);
        let title = titles.next().map(|title| &title.text).filter(is_copy);
        let local = || record.local.iter().map(|(_, text)| text).find(is_copy);
        title.map(with).map(Self::AsWritten).or_else(|| local().map(with).map(Self::Filled))
    }
}

impl Brief {
    /// Of a record as supplied, whatever its id.
    pub fn of(profile: &Profile, record: &Record) -> Self {
        let (mut keys, number) = ([0; 3], profile.call_number());
        for (slot, term) in keys.iter_mut().zip(profile.terms().filter(|term| is_key(number, term)))
        {
            *slot = term
                .values(&record.fields)
                .next()
                .map_or(0, |value| xxh3_64(value.text.as_bytes()) as u32 | 1);
        }
        Self {
            digest: Self::digest(profile, record),
            identity: identity(profile, &record.fields),
            keys,
            copy: AnotherCopy::of(profile, record),
        }
    }

    pub fn digest(profile: &Profile, record: &Record) -> u64 {
        let mut hasher = Xxh3::new();
        for (term, value) in profile.entries(&record.fields) {
            (term.path.as_str(), value.text.as_str()).hash(&mut hasher);
            value.attributes().for_each(|attribute| attribute.hash(&mut hasher));
        }
        (&record.sets, &record.local, record.hidden).hash(&mut hasher);
        hasher.finish()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Title,
    /// A call number or an identifier.
    Key,
    /// An author, date, edition or publisher.
    Identifying,
    /// Where all the books of a file may be.
    Holder,
    Other,
}

/// A record may have been stored with a whole imprint as its publisher or its date. These are the
/// values that it would have now, with an empty text for one that it would lack.
fn imprint_in_cells<'p>(profile: &'p Profile, record: &Record) -> Vec<(&'p Term, String)> {
    let terms = [
        (Part::Publisher, profile.element_of_kind(Kind::Publisher)),
        (Part::Date, profile.dating().next()),
        (Part::Place, profile.element_of_kind(Kind::Place)),
    ];
    let written = |term: &Term| {
        term.values(&record.fields).find(|value| !value.derived).map(|value| value.text.clone())
    };
    let readers: [fn(&str) -> Option<Card>; 2] = [card::in_publisher, card::in_date];
    let cell = terms.iter().zip(readers).find_map(|((_, term), read)| {
        let value = written((*term)?)?;
        // An earlier release may have cut the cell in another place.
        let mut cells = record.cells_around(&value).chain([&value]);
        cells.find_map(|cell| Some((cell.clone(), read(cell)?)))
    });
    let Some((cell, card)) = cell else { return Vec::new() };
    let text = |part| card.iter().find(|(cut, _)| *cut == part).map(|(_, text)| text.clone());
    let authors = text(Part::Statement).and_then(|text| agent::read(&text, Default::default()));
    let names = authors.into_iter().flatten().map(|author| author.name).collect();
    let is_of_cell =
        |term: Option<&Term>| term.and_then(written).is_some_and(|own| cell.contains(&*own));
    let parts = terms
        .map(|(part, term)| (term, text(part).unwrap_or_default(), is_of_cell(term)))
        .into_iter();
    let parts = parts.chain([(profile.element_of_kind(Kind::Agent), names, false)]);
    let parts = parts.filter_map(|(term, text, is_own)| {
        term.filter(|term| is_own || written(term).is_none()).zip(Some(text))
    });
    parts.collect()
}

/// A record's texts by path, folded.
pub struct Sketch {
    pub texts: Vec<(Name, Role, String)>,
    /// The cells that were kept when its title and a statement were cut out of them.
    cut_cells: Vec<String>,
    /// Its title, alone and with each statement, as a cell that was not kept may have been.
    uncut: Vec<String>,
}

impl Sketch {
    /// Of a record whose statements have been read.
    pub fn of(profile: &Profile, record: &Record) -> Self {
        const LONGEST: usize = 400;
        const MOST: usize = 100;
        const MOST_STATEMENTS: usize = 4;
        let role = |term: &Term| match term.kind {
            _ if term.is_main_title() => Role::Title,
            _ if is_key(profile.call_number(), term) => Role::Key,
            _ if profile.identifying().all(|own| own.path != term.path) => Role::Other,
            Kind::Text => Role::Holder,
            _ => Role::Identifying,
        };
        let entries = profile
            .entries(&record.fields)
            .filter(|(term, value)| !value.derived && term.kind != Kind::Statement);
        let entries = entries.map(|(term, value)| {
            // A record may have been stored when the address of its copy was read as its identifier.
            let former = term.formerly.as_ref().filter(|_| term.kind == Kind::DigitalCopy);
            let term = former.and_then(|path| profile.term(path)).unwrap_or(term);
            (term.path.clone(), role(term), &value.text)
        });
        let local = record
            .local
            .iter()
            .map(|(name, text)| (format!("local.{name}").into(), Role::Other, text));
        let mut texts: Vec<(Name, Role, String)> = Vec::new();
        let imprint = imprint_in_cells(profile, record);
        let is_cut = |path: &Name| imprint.iter().any(|(term, _)| term.path == *path);
        let parts = imprint.iter().filter(|(_, text)| !text.is_empty());
        let parts = parts.map(|(term, text)| (term.path.clone(), role(term), text.as_str()));
        // Its price may be all that tells two rows apart, and it is now in a local field.
        let cells = record.fields.iter().flat_map(Field::entries).map(|(_, value)| &value.text);
        let mut cells = cells.chain(record.local.iter().map(|(_, text)| text));
        let line = cells.find(|cell| cell.contains(" / ") && card::in_date(cell).is_some());
        let parts = parts.chain(line.map(|line| ("line".into(), Role::Other, line.as_str())));
        let entries = entries.filter(|(path, ..)| !is_cut(path)).chain(local);
        for (path, role, text) in
            entries.map(|(path, role, text)| (path, role, text.as_str())).chain(parts)
        {
            // A record may have been stored with this link, or before its statement was split off its title.
            let text = isbd::without_field_link(text).unwrap_or(text);
            let card = (role == Role::Title).then(|| card::in_title(text)).flatten();
            let text = card.as_ref().and_then(|card| card.first()).map_or(text, |(_, title)| title);
            let text = &text[..text.floor_char_boundary(LONGEST)];
            // The punctuation of 371/11 and 37/111 counts. A label may have been stored cut at its bars.
            let text = match role {
                Role::Key => text.split(|c: char| c.is_whitespace() || "|｜".contains(c)).collect(),
                _ => key(text),
            };
            match texts.iter().position(|(own, ..)| *own == path) {
                Some(index) if texts[index].2.len() < LONGEST => texts[index].2 += &text,
                None if texts.len() < MOST => texts.push((path, role, text)),
                _ => {}
            }
        }
        let title = profile.title(&record.fields).map(|title| key(&title.text)).unwrap_or_default();
        let statements =
            profile.entries(&record.fields).filter(|(term, _)| term.kind == Kind::Statement);
        let statements: Vec<_> =
            statements.take(MOST_STATEMENTS).map(|(_, value)| key(&value.text)).collect();
        let is_cut = |cell: &&String| {
            cell.contains(&title)
                && statements.iter().any(|own| !own.is_empty() && cell.contains(own))
        };
        let local =
            texts.iter().filter(|(path, ..)| path.starts_with("local.") && !title.is_empty());
        let cut_cells = local.map(|(.., text)| text).filter(is_cut).cloned().collect();
        let with_statements = statements.iter().map(|statement| title.clone() + statement);
        let uncut = with_statements.chain([title.clone()]).collect();
        Self { texts, cut_cells, uncut }
    }

    /// Whether both were read from one cell. Their agents, and the script of their titles, then
    /// differ only by how it was cut.
    pub fn shares_title_cell(&self, other: &Self) -> bool {
        let has_cell_of = |one: &Self, other: &Self| {
            one.cut_cells
                .iter()
                .any(|cell| other.cut_cells.contains(cell) || other.uncut.contains(cell))
        };
        has_cell_of(self, other) || has_cell_of(other, self)
    }

    /// Whether the text is made of local fields that the row no longer has. The end of a call number
    /// may have been stored so.
    pub fn kept_apart(&self, text: &str, row: &Self) -> bool {
        let is_gone = |path: &Name| {
            path.starts_with("local.") && row.texts.iter().all(|(own, ..)| own != path)
        };
        let local = || self.texts.iter().filter(|(path, ..)| is_gone(path)).map(|(.., own)| own);
        let text = key(text);
        let mut rests = local().filter_map(|first| text.strip_prefix(first));
        !text.is_empty()
            && rests.any(|rest| rest.is_empty() || local().any(|second| second == rest))
    }

    /// Hashes of which a record and its corrected row are likely to share a rare one.
    pub fn clues(&self) -> Vec<u32> {
        const MOST_OTHERS: usize = 6;
        let with =
            |role| self.texts.iter().filter(move |(_, own, _)| *own == role).map(|(.., text)| text);
        let title: Vec<char> = with(Role::Title).flat_map(|title| title.chars()).collect();
        let (front, back) = (title.len().min(2), title.len().saturating_sub(2));
        let facts: Vec<_> = with(Role::Identifying).collect();
        let alone = with(Role::Key)
            .chain(facts.iter().copied())
            .chain(with(Role::Other).take(MOST_OTHERS))
            .chain(&self.cut_cells)
            .map(hash);
        let beside_title = facts.iter().map(|fact| hash((&title, fact)));
        let of_title = [hash(&title), hash((0, &title[..front])), hash((1, &title[back..]))];
        let whole = [hash(&facts), hash((&title, &facts))];
        let mut clues: Vec<_> = alone
            .chain(beside_title)
            .chain(of_title)
            .chain(whole)
            .map(|hash| hash as u32)
            .collect();
        clues.sort_unstable();
        clues.dedup();
        clues
    }
}
