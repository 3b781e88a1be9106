//! Tells a book from what JSON puts around books.

use serde_json::{Map, Value as Json};

use crate::{
    formats::Recognition,
    statement::{
        private::{is_any_name, is_contact_column},
        words::WORDS,
    },
};

pub type Object = Map<String, Json>;

#[derive(Clone, Copy)]
pub struct Shapes<'a>(pub &'a dyn Fn(&str) -> Recognition);

/// How plainly an object is a book.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    None,
    /// Anything may have a name.
    Named,
    Titled,
    Authored,
}

pub fn is_wrapper(key: &str) -> bool {
    WORDS.json_wrappers.contains(&key.to_lowercase())
}

impl Shapes<'_> {
    pub fn has_title(self, object: &Object) -> bool {
        object.keys().any(|key| self.0(key) == Recognition::Title)
    }

    /// `{"B1": {"title": …}, "B2": {"title": …}}`. In `{"book": {…}, "collection": {…}}`, the keys differ.
    pub fn is_keyed(self, object: &Object) -> bool {
        const MOST_OTHERS: usize = 2;
        object.keys().all(|key| self.0(key) == Recognition::Unknown) && !is_by_column(object) && {
            let members = object.iter().filter(|entry| self.is_member(object, *entry)).count();
            members > 1 && object.len() - members <= MOST_OTHERS
        }
    }

    /// Whether it has a name and a telephone or the like, and nothing of a book.
    pub fn is_person(self, object: &Object) -> bool {
        object.keys().any(|key| is_contact_column(key)) && self.likeness(object) == Likeness::Named
    }

    pub fn is_worth_a_word(self, key: &str, json: &Json) -> bool {
        let has_objects =
            |json: &Json| json.as_array().is_some_and(|list| list.iter().any(Json::is_object));
        match json {
            Json::Object(object) => {
                self.has_title(object)
                    || object.values().any(|json| has_objects(json) || json.is_object())
            }
            Json::String(text) => {
                !text.is_empty() && self.0(key) == Recognition::Known && key != "code"
            }
            _ => has_objects(json),
        }
    }

    /// A page of results, a class with its books, or a table in a dump of phpMyAdmin.
    pub fn is_container(self, object: &Object) -> bool {
        let is_of_dump = || {
            let kind = object.get("type").and_then(Json::as_str).unwrap_or_default();
            let is_usual = |key: &String| {
                ["type", "name", "version", "comment", "database", "data"].contains(&key.as_str())
            };
            ["header", "database", "table"].contains(&kind) && object.keys().all(is_usual)
        };
        // The parts of a book have titles too, but seldom authors.
        let has_books = |(key, json): (&String, &Json)| {
            self.holds(
                key,
                json,
                if is_wrapper(key) { Likeness::Titled } else { Likeness::Authored },
            )
        };
        is_of_dump()
            || (object.values().any(|json| json.is_array() || json.is_object())
                && self.likeness(object) <= Likeness::Named
                && !self.has_agent(object)
                && object.iter().any(has_books))
    }

    /// Whether there is a list of books in it, at any depth.
    pub fn holds(self, key: &str, json: &Json, least: Likeness) -> bool {
        let has_books =
            |object: &Object| object.iter().any(|(key, json)| self.holds(key, json, least));
        let is_book = |object: &Object| self.likeness(object) >= least;
        let is_column = || !is_wrapper(key) && self.0(key) != Recognition::Unknown;
        match json {
            Json::Array(list) => {
                !is_column()
                    && list
                        .iter()
                        .filter_map(Json::as_object)
                        .any(|object| is_book(object) || has_books(object))
            }
            Json::Object(object) if !is_column() => match self.is_keyed(object) {
                true => object.values().filter_map(Json::as_object).any(is_book),
                false => has_books(object),
            },
            _ => false,
        }
    }

    pub fn count(self, json: &Json, least: Likeness) -> usize {
        let objects = json.as_array().into_iter().flatten().filter_map(Json::as_object);
        objects.filter(|object| self.likeness(object) >= least).count()
    }

    pub fn is_member(self, object: &Object, (key, json): (&String, &Json)) -> bool {
        let Some(own) = json.as_object() else { return false };
        let is_language = key.len() <= 3 && key.bytes().all(|byte| byte.is_ascii_lowercase());
        let is_numbered = key.contains(|c: char| c.is_ascii_digit());
        let is_alike = |other: &Object| {
            let shared = own.keys().filter(|key| other.contains_key(*key)).count();
            (shared > 0 && is_numbered)
                || (shared * 2 > own.len() && (shared > 2 || !key.is_ascii()))
        };
        let others = object.iter().filter(|(other, _)| *other != key);
        !is_language && others.filter_map(|(_, json)| json.as_object()).take(3).any(is_alike)
    }

    /// In `{"cursor": …, "node": {"title": …}}`, the title is one step down.
    pub fn likeness(self, object: &Object) -> Likeness {
        let of_own = |object: &Object| {
            let mut titles = object.keys().filter(|key| self.0(key) == Recognition::Title);
            match titles.clone().next() {
                None => Likeness::None,
                Some(_) if self.has_agent(object) => Likeness::Authored,
                Some(_) if titles.all(|key| is_any_name(key)) => Likeness::Named,
                Some(_) => Likeness::Titled,
            }
        };
        match of_own(object) {
            Likeness::None => object
                .values()
                .filter_map(Json::as_object)
                .map(of_own)
                .fold(Likeness::None, Ord::max),
            own => own,
        }
    }

    pub fn has_agent(self, object: &Object) -> bool {
        object.keys().any(|key| self.0(key) == Recognition::Agent)
    }
}

/// As pandas writes a table: `{"title": {"0": …, "1": …}, …}`, or with lists of one length.
pub fn is_by_column(object: &Object) -> bool {
    let is_column = |json: &Json| {
        json.as_object().is_some_and(|rows| {
            !rows.is_empty() && rows.keys().all(|row| row.parse::<u64>().is_ok())
        })
    };
    let length = |json: &Json| {
        let is_cell = |json: &Json| !json.is_array() && !json.is_object();
        json.as_array().filter(|list| list.len() > 1 && list.iter().all(is_cell)).map(Vec::len)
    };
    let first = object.values().next().and_then(length);
    let are_lists =
        object.len() > 1 && first.is_some() && object.values().all(|json| length(json) == first);
    are_lists
        || (object.keys().any(|key| key.parse::<u64>().is_err()) && object.values().all(is_column))
}
