//! The listed works and the names of their authors, and which of them a record is a copy of.

use std::sync::{Arc, LazyLock};

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{
    class::Class,
    clues::{Clues, Person},
    names::{are_alike, share_a_part, without_name},
    rows,
};
use crate::{
    record::{Text, WorkId},
    statement::{
        key,
        title::{self, TITLE_WORDS, Title, differ_by_a_slip, is_derived_from, is_generic},
    },
};

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Work {
    pub title: Text,
    #[serde(default)]
    pub other_titles: Vec<Text>,
    /// Anyone under whom catalogues enter it, the author first.
    #[serde(default)]
    pub authors: Vec<Text>,
    pub dynasty: Option<Text>,
    pub class: Option<Class>,
}

/// What a repository adds to the lists.
#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Additions {
    pub works: Vec<Work>,
    /// The names of each person, the usual one first.
    pub physicians: Vec<Vec<Text>>,
}

pub struct Entry {
    pub id: WorkId,
    pub work: Work,
    /// The main title first.
    pub(super) titles: Vec<String>,
    pub(super) authors: Vec<String>,
}

#[derive(Default)]
pub struct Authority {
    entries: Vec<Entry>,
    by_id: HashMap<WorkId, usize>,
    by_title: HashMap<String, Vec<usize>>,
    by_author: HashMap<String, Vec<usize>>,
    /// From the key of each name to that of the usual one.
    usual_names: HashMap<String, String>,
}

pub(super) enum Found<'a> {
    Work(&'a Entry),
    /// Several works have its title, and it names nobody.
    Several,
    None,
}

fn texts(cell: &str) -> Vec<Text> {
    cell.split(' ').filter_map(Text::new).collect()
}

fn built_in_works() -> impl Iterator<Item = Work> {
    rows(include_str!("../../../data/works.tsv")).filter_map(
        |[title, others, authors, dynasty, class]| {
            Some(Work {
                title: Text::new(title)?,
                other_titles: texts(others),
                authors: texts(authors),
                dynasty: Text::new(dynasty),
                class: Class::with_code(class),
            })
        },
    )
}

impl Authority {
    pub fn with(additions: &Additions) -> Arc<Self> {
        static BUILT_IN: LazyLock<Arc<Authority>> =
            LazyLock::new(|| Authority::new(&Additions::default()).into());
        match additions.works.is_empty() && additions.physicians.is_empty() {
            true => BUILT_IN.clone(),
            false => Self::new(additions).into(),
        }
    }

    fn new(additions: &Additions) -> Self {
        let mut authority = Self::default();
        let built_in = rows(include_str!("../../../data/physicians.tsv"))
            .map(|[name, others]| [texts(name), texts(others)].concat());
        for names in built_in.chain(additions.physicians.iter().cloned()) {
            let keys: Vec<_> = names.iter().map(|name| key(name)).collect();
            let known = keys.iter().find_map(|name| authority.usual_names.get(name));
            if let Some(usual) = known.or(keys.first()).cloned() {
                keys.into_iter().for_each(|name| {
                    _ = authority.usual_names.entry(name).or_insert(usual.clone())
                });
            }
        }
        built_in_works()
            .chain(additions.works.iter().cloned())
            .for_each(|work| authority.add(work));
        for (index, entry) in authority.entries.iter().enumerate() {
            for (map, keys) in [
                (&mut authority.by_title, &entry.titles),
                (&mut authority.by_author, &entry.authors),
            ] {
                for key in keys {
                    let known = map.entry(key.clone()).or_default();
                    known.extend((known.last() != Some(&index)).then_some(index));
                }
            }
        }
        authority
    }

    /// One with the title and first author of an earlier one adds to that.
    fn add(&mut self, work: Work) {
        let titles =
            [&work.title].into_iter().chain(&work.other_titles).map(|text| title::key(text));
        let titles: Vec<_> = titles.collect();
        let authors: Vec<_> =
            work.authors.iter().map(|name| self.usual(&key(name)).to_owned()).collect();
        // Not the title's key, which may come to fold more characters, since the id must last.
        let id = WorkId::listed(&format!(
            "{}/{}",
            key(&work.title),
            authors.first().map_or("", |name| name)
        ));
        let index = *self.by_id.entry(id).or_insert(self.entries.len());
        match self.entries.get_mut(index) {
            Some(earlier) => {
                earlier.titles.extend(titles);
                earlier.authors.extend(authors);
                earlier.work.other_titles.extend(work.other_titles);
                earlier.work.class = work.class.or(earlier.work.class);
                earlier.work.dynasty = work.dynasty.or(earlier.work.dynasty.take());
            }
            None => self.entries.push(Entry { id, work, titles, authors }),
        }
    }

    pub fn work(&self, id: WorkId) -> Option<&Work> {
        Some(&self.entries[*self.by_id.get(&id)?].work)
    }

    pub(super) fn usual<'a>(&'a self, name: &'a str) -> &'a str {
        self.usual_names.get(name).map_or(name, String::as_str)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.by_author.contains_key(self.usual(name))
    }

    /// The keys of all the names of whoever has this one.
    pub fn names_of(&self, name: &str) -> Vec<&str> {
        let usual = self.usual_names.get(&key(name));
        let names = self.usual_names.iter().filter(|(_, own)| Some(*own) == usual);
        names.map(|(name, _)| name.as_str()).collect()
    }

    /// Those that have the text as a title or, if it is not short, in one.
    pub fn works_titled(&self, text: &str) -> impl Iterator<Item = WorkId> {
        let wanted = title::key(text);
        let is_long = wanted.chars().count() >= 3;
        let has = move |title: &String| *title == wanted || (is_long && title.contains(&wanted));
        self.entries.iter().filter(move |entry| entry.titles.iter().any(&has)).map(|entry| entry.id)
    }

    pub fn works_by(&self, name: &str) -> impl Iterator<Item = WorkId> {
        self.at(self.by_author.get(self.usual(&key(name)))).map(|entry| entry.id)
    }

    fn at<'a>(
        &'a self,
        places: Option<&'a Vec<usize>>,
    ) -> impl Iterator<Item = &'a Entry> + use<'a> {
        places.into_iter().flatten().map(|&index| &self.entries[index])
    }

    /// The key of the main title of the one work that has this title.
    pub(super) fn main_title(&self, title: &str) -> Option<&str> {
        let [index] = self.by_title.get(title)?[..] else { return None };
        self.entries[index].titles.first().map(String::as_str)
    }

    fn is_by(&self, entry: &Entry, person: &Person) -> bool {
        entry.authors.iter().any(|author| author == self.usual(&person.key))
    }

    pub(super) fn find(&self, clues: &Clues) -> Found<'_> {
        let titled = |form: &String| self.at(self.by_title.get(form)).collect::<Vec<_>>();
        let mut is_title_listed = false;
        for form in &clues.title.forms {
            let entries = titled(form);
            is_title_listed |= !entries.is_empty();
            match self.choose(&entries, form, clues) {
                Found::None => {}
                found => return found,
            }
        }
        let by_other_title = || {
            let mut entries = clues.others.iter().flat_map(|other| &other.forms).flat_map(titled);
            entries.find(|entry| {
                clues
                    .people
                    .iter()
                    .any(|person| self.is_by(entry, person) && !self.is_classical(person))
            })
        };
        let found = self
            .by_author_and_ending(clues)
            .or_else(|| self.by_author_and_short_title(clues))
            .or_else(|| by_other_title().filter(|_| !is_title_listed));
        found.map_or(Found::None, Found::Work)
    }

    /// Among the works that have the record's title.
    fn choose<'a>(&'a self, entries: &[&'a Entry], title: &str, clues: &Clues) -> Found<'a> {
        let people = &clues.people;
        let named =
            entries.iter().find(|entry| people.iter().any(|person| self.is_by(entry, person)));
        // 素問 with 張志聰 is his 素問集註.
        let commentators = people.iter().filter(|person| {
            !entries.is_empty()
                && (person.is_annotator || named.is_none())
                && entries.iter().all(|entry| !self.is_by(entry, person))
        });
        let commentaries =
            commentators.flat_map(|person| self.at(self.by_author.get(self.usual(&person.key))));
        let lengths = commentaries.filter_map(|entry| {
            let titles = entry
                .titles
                .iter()
                .filter(|own| own.contains(title) && is_derived_from(own, title));
            Some((titles.map(String::len).min()?, entry))
        });
        let commentary = lengths.min_by_key(|(length, _)| *length).map(|(_, entry)| entry);
        // A classic with a commentator whom the list lacks is his book all the same.
        let is_classic = |entry: &&Entry| {
            entry.authors.first().is_none_or(|name| TITLE_WORDS.classical_authors.has(name))
        };
        let has_commentator =
            people.iter().any(|person| person.is_annotator && !self.is_classical(person));
        if commentary.is_none() && has_commentator && entries.iter().all(is_classic) {
            return Found::None;
        }
        let authors = || {
            let is_commentary = title.contains(|c| TITLE_WORDS.annotating.contains(c));
            let has_made =
                move |person: &Person| person.is_author || (is_commentary && person.is_annotator);
            people.iter().filter(move |person| has_made(person) && !self.is_classical(person))
        };
        // Any 王 may have written a 王氏醫案.
        let is_of_a_family = title.chars().nth(1) == Some('氏');
        // A name that the lists lack is likely to be the author's 字, or a slip.
        let is_likely = |entry: &&&Entry| {
            let mut strangers = authors().filter(|person| !self.knows(&person.key));
            strangers.any(|person| {
                entry.authors.iter().any(|author| {
                    let mut names = self.names_of(author).into_iter().chain([author.as_str()]);
                    names.any(|name| {
                        are_alike(name, &person.key)
                            || (share_a_part(name, &person.key) && !is_of_a_family)
                    })
                })
            })
        };
        if let Some(entry) = commentary.or(named.copied()) {
            return Found::Work(entry);
        }
        match entries {
            _ if entries.is_empty() || is_generic(title) => Found::None,
            [entry] if entry.authors.is_empty() || authors().next().is_none() => Found::Work(entry),
            _ if authors().next().is_none() => Found::Several,
            _ => entries.iter().find(is_likely).map_or(Found::None, |entry| Found::Work(entry)),
        }
    }

    /// 徐靈胎先生醫學源流論, 外科正宗全書 and 本經逢源, where the author is the listed one.
    fn by_author_and_ending(&self, clues: &Clues) -> Option<&Entry> {
        let core = clues.title.core();
        let is_title = |own: &&String| {
            let rest = core.rsplit_once(own.as_str()).map(|(_, rest)| rest);
            (rest.is_some_and(|rest| rest.is_empty() || TITLE_WORDS.wholes.has(rest))
                || differ_by_a_slip(own, core))
                && own.chars().count() >= 3
                && !is_derived_from(own, core)
                && !is_generic(own)
        };
        // What stands before the title of a classic names a version of its own.
        let people = clues.people.iter().filter(|person| !self.is_classical(person));
        let entries =
            people.flat_map(|person| self.at(self.by_author.get(self.usual(&person.key))));
        let lengths = entries.filter_map(|entry| {
            Some((entry.titles.iter().filter(is_title).map(String::len).max()?, entry))
        });
        lengths.max_by_key(|(length, _)| *length).map(|(_, entry)| entry)
    }

    /// 醫通 by 張璐 is 張氏醫通, and 馮氏錦囊秘錄八種 is 馮氏錦囊秘錄, where the author is the listed one.
    fn by_author_and_short_title(&self, clues: &Clues) -> Option<&Entry> {
        let people = clues.people.iter().filter(|person| !self.is_classical(person));
        people.into_iter().find_map(|person| {
            let usual = self.usual(&person.key);
            let works = self.by_author.get(usual)?;
            let mut names = self.names_of(usual);
            names.push(usual);
            let bare = |title: &str| without_name(title, &names);
            let core = bare(clues.title.core());
            let collection = Title::read(title::without_count_of_parts(&core));
            let forms = [core.as_str(), collection.core()];
            let mut entries = self
                .at(Some(works))
                .filter(|entry| entry.titles.iter().any(|own| forms.contains(&bare(own).as_str())));
            entries.next().filter(|_| entries.next().is_none() && !forms.contains(&""))
        })
    }

    pub(super) fn is_classical(&self, person: &Person) -> bool {
        TITLE_WORDS.classical_authors.has(self.usual(&person.key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_is_sound() {
        let authority = Authority::with(&Additions::default());
        assert_eq!(authority.entries.len(), built_in_works().count(), "a work is listed twice");
        assert!(authority.entries.len() >= 1500);
        for [title, _, _, _, class] in rows(include_str!("../../../data/works.tsv")) {
            assert!(class.is_empty() || Class::with_code(class).is_some(), "{title}");
        }
        for [name, others] in rows(include_str!("../../../data/physicians.tsv")) {
            assert!(authority.knows(&key(name)), "{name} has no work");
            assert!(
                others.split(' ').all(|other| authority.usual(&key(other)) == key(name)),
                "{name}"
            );
        }
    }

    #[test]
    fn each_title_of_a_work_finds_it() {
        let authority = Authority::with(&Additions::default());
        let mut lost = Vec::new();
        for Entry { id, work, .. } in &authority.entries {
            for title in [&work.title].into_iter().chain(&work.other_titles) {
                let people = work.authors.iter().take(1).map(|name| Person {
                    shown: name.to_string(),
                    key: key(name),
                    other_names: Vec::new(),
                    is_author: true,
                    is_annotator: false,
                });
                let clues = Clues {
                    title: Title::read(title),
                    others: Vec::new(),
                    people: people.collect(),
                };
                if !matches!(authority.find(&clues), Found::Work(found) if found.id == *id) {
                    lost.push(title.as_str());
                }
            }
        }
        assert_eq!(lost, [""; 0]);
    }

    /// Other sites link to these.
    #[test]
    fn ids_are_stable() {
        let authority = Authority::with(&Additions::default());
        assert_eq!(
            authority.works_titled("本草綱目").next().unwrap().to_string(),
            "w14c0a148b56500b"
        );
    }
}
