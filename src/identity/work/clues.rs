//! What a record says of its work: its titles, and who made it.

use crate::{
    profile::{Kind, Profile},
    record::Field,
    statement::{
        agent::{is_country, is_nobody},
        date::dynasty_of,
        is_cjk, is_han, key,
        title::{TITLE_WORDS, Title, is_derived_from, is_generic, is_sequel_of, name_key},
    },
};

const MOST_TITLES: usize = 12;
const MOST_PEOPLE: usize = 12;

pub struct Clues {
    pub title: Title,
    /// Those that stand for the same work.
    pub others: Vec<Title>,
    pub people: Vec<Person>,
}

pub struct Person {
    pub shown: String,
    pub key: String,
    /// Keys of the names that stand in brackets after his own.
    pub other_names: Vec<String>,
    /// He did not only collate, annotate or print it.
    pub is_author: bool,
    pub is_annotator: bool,
}

impl Clues {
    pub fn of(profile: &Profile, fields: &[Field]) -> Self {
        let mut title = Title::read(profile.title(fields).map_or("", |title| &title.text));
        let titles = profile.entries(fields).filter(|(term, _)| term.kind == Kind::Title);
        let mut others: Vec<_> =
            titles.take(MOST_TITLES).skip(1).map(|(_, other)| Title::read(&other.text)).collect();
        // A book of extracts may be headed by the title of its source, and say more on its cover.
        let is_fuller = |other: &Title| {
            other.core().starts_with(title.core()) && is_derived_from(other.core(), title.core())
        };
        if let Some(fuller) = others.iter().position(is_fuller) {
            title = others.swap_remove(fuller);
        }
        let called =
            [&title].into_iter().chain(&others).filter_map(|title| title.also_called.as_deref());
        let called: Vec<_> =
            called.map(Title::read).filter(|called| !is_generic(called.core())).collect();
        let people = people(profile, fields);
        others.retain(|other| stands_for(other.core(), title.core(), !people.is_empty()));
        others.extend(called);
        Self { title, others, people }
    }
}

/// Other titles are also those of parts, of collections, and of what a commentary is on.
fn stands_for(other: &str, main: &str, has_author: bool) -> bool {
    let is_nested = main.contains(other) || other.contains(main);
    let is_similar = other.chars().filter(|&c| main.contains(c)).count() >= 2;
    other != main
        && other.chars().filter(|&c| is_cjk(c)).count() >= 3
        && (is_similar || (has_author && !TITLE_WORDS.collections.is_in(other)))
        && (main.ends_with(other) || !main.contains(other))
        && !(is_nested && is_derived_from(other, main))
        && !is_sequel_of(other, main)
        && !is_generic(other)
}

fn people(profile: &Profile, fields: &[Field]) -> Vec<Person> {
    let (words, mut people) = (&*TITLE_WORDS, Vec::new());
    let elements = profile.elements.iter().filter(|element| element.kind == Kind::Agent);
    for (index, element) in elements.enumerate() {
        for field in element.fields(fields) {
            let parts = |kind| {
                let term = element.child_of_kind(kind).into_iter();
                term.flat_map(|term| field.values(term.refinement())).map(|value| key(&value.text))
            };
            let Some(name) = &field.value else { continue };
            let own = name_key(&name.text);
            let own = own.strip_suffix("先生").unwrap_or(&own);
            if own.is_empty()
                || is_nobody(own)
                || TITLE_WORDS.unknown.has(own)
                || profile.is_anonymous(&name.text)
            {
                continue;
            }
            let role: String = parts(Kind::Responsibility).collect();
            // An emperor who ordered a book did not make it.
            if role.starts_with('敕') && dynasty_of(own).is_some() {
                continue;
            }
            let has = |marks: &str| role.contains(|c| marks.contains(c));
            let is_name = |text: &String| {
                text.chars().all(is_han) && !is_country(text) && text.chars().count() >= 2
            };
            people.push(Person {
                shown: name.text.to_string(),
                key: own.into(),
                // Beside a Chinese name they are more often a place or a rank.
                other_names: parts(Kind::Origin)
                    .filter(|text| own.chars().count() > 3 && is_name(text))
                    .collect(),
                is_author: has(&words.writing) || (index == 0 && !has(&words.editing)),
                is_annotator: has(&words.annotating) && !has(&words.collating),
            });
        }
    }
    people.truncate(MOST_PEOPLE);
    people
}
