//! All that the grouping knows of a record. Records that say the same share one heading.

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{
    authority::{Authority, Found},
    class::Class,
    clues::Clues,
    names::is_only_a_surname,
};
use crate::{
    enrich::is_japanese,
    profile::Profile,
    record::{Field, RecordId, Ruling, WorkId},
    statement::title::{Title, is_generic, is_of_notes},
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Heading {
    /// As the record has them.
    #[serde(rename = "t")]
    pub title: String,
    #[serde(rename = "a", skip_serializing_if = "String::is_empty")]
    pub author: String,
    /// The keys of its titles, the main one first. None, if no other record may follow it.
    #[serde(rename = "k")]
    pub keys: Vec<String>,
    #[serde(rename = "n", skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
    /// Its work, where the list or a person has settled that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub anchor: Option<WorkId>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unlike: Vec<WorkId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<Class>,
    /// The keys of the collections that it is in, and of its parts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub series: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<String>,
}

/// What a key is to a heading.
#[derive(Clone, Copy)]
pub enum Link {
    Title,
    Series,
    Part,
}

impl Link {
    pub fn hash(self, key: &str) -> i64 {
        xxh3_64_with_seed(key.as_bytes(), self as u64) as i64
    }
}

impl Heading {
    /// `fields` are the published ones. It has no class yet.
    pub fn of(
        authority: &Authority,
        id: &RecordId,
        profile: &Profile,
        fields: &[Field],
        ruling: Option<&Ruling>,
        are_authors_withheld: bool,
    ) -> Self {
        let clues = Clues::of(profile, fields);
        let mut people: Vec<_> = clues.people.iter().collect();
        // The author of a classic, and a mere collator, count only where there is nobody else.
        if people.iter().any(|person| !authority.is_classical(person)) {
            people.retain(|person| !authority.is_classical(person));
        }
        if people.iter().any(|person| person.is_author || person.is_annotator) {
            people.retain(|person| person.is_author || person.is_annotator);
        }
        let names =
            people.iter().flat_map(|person| [&person.key].into_iter().chain(&person.other_names));
        let titles = [&clues.title].into_iter().chain(&clues.others);
        let mut heading = Self {
            title: clues.title.shown.clone(),
            author: (people.first().filter(|_| !are_authors_withheld))
                .map(|person| person.shown.clone())
                .unwrap_or_default(),
            keys: titles.map(|title| title.core().to_owned()).collect(),
            names: names.map(|name| authority.usual(name).to_owned()).collect(),
            series: related(authority, profile, fields, ["series", "isPartOf"]),
            parts: related(authority, profile, fields, ["fascicle", "hasPart"]),
            ..Self::default()
        };
        let found = authority.find(&clues);
        // The catalogues of Japan take an enlarged or revised book for a work of its own.
        if matches!(found, Found::None) && is_japanese(profile, fields) {
            let titles = [&clues.title].into_iter().chain(&clues.others);
            heading.keys = titles.map(|title| title.with_revision().to_owned()).collect();
        }
        let is_alone = match found {
            Found::Work(entry) => {
                heading.anchor = Some(entry.id);
                heading.keys.extend(entry.titles.first().cloned());
                heading.names.extend(entry.authors.first().cloned());
                false
            }
            Found::Several => true,
            // Nothing public would tell it from another author's book.
            Found::None if are_authors_withheld => true,
            Found::None => {
                heading.names.iter().all(|name| is_only_a_surname(name))
                    && (is_generic(clues.title.core()) || is_of_notes(clues.title.core()))
                    && clues.others.is_empty()
            }
        };
        if is_alone || clues.title.core().is_empty() {
            (heading.anchor, heading.keys) = (Some(Self::own_work(id, 0)), Vec::new());
        }
        if let Some(ruling) = ruling {
            heading.anchor = ruling.work.or(heading.anchor);
            heading.unlike.clone_from(&ruling.unlike);
            heading.keys.retain(|_| !ruling.is_apart);
        }
        [&mut heading.keys, &mut heading.names].into_iter().for_each(drop_repeats);
        heading
    }

    /// The id of a work that has only this record.
    pub fn own_work(id: &RecordId, attempt: u64) -> WorkId {
        WorkId::unlisted(&format!("record {id}"), attempt)
    }

    /// The id of a new work that begins with this heading.
    pub fn natural_work(&self, attempt: u64) -> WorkId {
        let [title, name] =
            [&self.keys, &self.names].map(|keys| keys.first().map_or("", |key| key));
        let WorkId(own) = WorkId::unlisted(&format!("{title}/{name}"), attempt);
        WorkId((self.beside_its_title(own << 4) as u64 >> 4) as i64)
    }

    /// A hash whose first bits are those of the main title's, so that it is stored near its like.
    pub fn beside_its_title(&self, hash: i64) -> i64 {
        const FIRST_BITS: i64 = -1 << 48;
        (Link::Title.hash(self.keys.first().unwrap_or(&self.title)) & FIRST_BITS)
            | (hash & !FIRST_BITS)
    }

    pub fn linked(&self, link: Link) -> &[String] {
        match link {
            Link::Title => &self.keys,
            Link::Series => &self.series,
            Link::Part => &self.parts,
        }
    }

    /// Under a crowded title, only headings for which this is equal are compared. Nobody is 0.
    pub fn author_hash(&self) -> i64 {
        self.names.first().map_or(0, |name| i64::from(Link::Title.hash(name) as i32 | 1))
    }
}

fn related(
    authority: &Authority,
    profile: &Profile,
    fields: &[Field],
    paths: [&str; 2],
) -> Vec<String> {
    const MOST: usize = 500;
    let values =
        paths.iter().filter_map(|path| profile.term(path)).flat_map(|term| term.values(fields));
    let key = |text: &str| {
        // A number in the series follows its title.
        let title = Title::read(text.split([';', '；']).next().unwrap_or(text));
        let listed = title.forms.iter().find_map(|form| authority.main_title(form));
        listed.unwrap_or(title.core()).to_owned()
    };
    let mut keys: Vec<_> = values.take(MOST).map(|value| key(&value.text)).collect();
    keys.retain(|key| !is_generic(key));
    drop_repeats(&mut keys);
    keys
}

fn drop_repeats(keys: &mut Vec<String>) {
    for index in (1..keys.len()).rev() {
        if keys[..index].contains(&keys[index]) {
            keys.remove(index);
        }
    }
}
