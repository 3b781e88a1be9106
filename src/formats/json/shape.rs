//! Tells a book from what JSON puts around books.

use serde_json::{Map, Value as Json};

use super::scalars::is_scalar;
use crate::{
    formats::{Recognition, describes_book},
    statement::{
        private::{is_any_name, names_people},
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
        object.values().filter(|json| !json.is_object()).count() <= MOST_OTHERS
            && object.keys().all(|key| self.0(key) == Recognition::Unknown)
            && !is_by_column(object)
            && {
                let others: Vec<_> =
                    object.iter().filter(|entry| !self.is_member(object, *entry)).collect();
                let is_book = |json: &Json| {
                    json.as_object().is_some_and(|own| self.likeness(own) >= Likeness::Titled)
                };
                others.len() <= MOST_OTHERS
                    && object.len() - others.len() > 1
                    && !others.iter().any(|(_, json)| is_book(json))
            }
    }

    /// Whether it has a name and a telephone or the like, and nothing of a book.
    pub fn is_person(self, object: &Object) -> bool {
        let keys = object.keys().map(String::as_str);
        names_people(keys.clone())
            && !object.contains_key("title")
            && !object.values().any(Json::is_object)
            && !describes_book(keys, self.0)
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
    /// An object that is a whole file is less likely to be one book.
    pub fn is_container(self, object: &Object, is_file: bool) -> bool {
        if is_of_dump(object) {
            return true;
        } else if object.values().all(is_scalar) || object.contains_key("profile") {
            return false;
        }
        let own = self.likeness(object);
        // A page of OpenSearch has a title and a date of its own.
        if object.keys().any(|key| key.ends_with("totalResults")) && own != Likeness::Authored {
            return object.iter().any(|(key, json)| self.holds(key, json, Likeness::Titled));
        }
        (is_file || own <= Likeness::Named) && {
            let keys = object.keys().map(String::as_str).filter(|key| !is_wrapper(key));
            let is_described = describes_book(keys, self.0);
            let has_id = object.keys().any(|key| self.0(key) == Recognition::Id);
            // The parts of a book have titles too, and are often its `items`. They seldom have authors.
            object.iter().any(|(key, json)| match own {
                Likeness::None if is_file => {
                    !self.has_agent(object) && self.holds(key, json, Likeness::Titled)
                }
                _ if is_described => {
                    is_file
                        && is_wrapper(key)
                        && key != "items"
                        && self.count(json, Likeness::Authored) > 1
                }
                _ if is_wrapper(key)
                    && (key != "items" || is_file)
                    && (!has_id || own == Likeness::None) =>
                {
                    self.holds(key, json, Likeness::Titled)
                }
                _ => {
                    (own == Likeness::None || is_wrapper(key) || key == "children")
                        && self.holds(key, json, Likeness::Authored)
                }
            })
        }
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

    fn count(self, json: &Json, least: Likeness) -> usize {
        let objects = json.as_array().into_iter().flatten().filter_map(Json::as_object);
        objects.filter(|object| self.likeness(object) >= least).count()
    }

    pub fn is_member(self, object: &Object, (key, json): (&String, &Json)) -> bool {
        let Some(own) = json.as_object() else { return false };
        let code = key.split(['-', '_']).next().unwrap_or_default();
        let is_language = code.len() <= 3
            && code.bytes().all(|byte| byte.is_ascii_lowercase())
            && !key.contains(char::is_numeric)
            && !code.is_empty();
        let is_numbered = key.contains(|c: char| c.is_ascii_digit());
        let is_alike = |other: &Object| {
            let shared = own.keys().filter(|key| other.contains_key(*key)).count();
            match (self.has_title(own), is_numbered) {
                (true, true) => shared > 0,
                (true, false) if !key.is_ascii() && object.len() == 2 => false,
                // The key may be the title.
                (false, false) if !key.is_ascii() => shared > 0 && self.has_agent(own),
                _ => shared > 2 && shared * 2 > own.len(),
            }
        };
        let others = object.iter().filter(|(other, _)| *other != key);
        !is_language && others.filter_map(|(_, json)| json.as_object()).take(3).any(is_alike)
    }

    /// In `{"cursor": …, "node": {"title": …}}`, the title is one step down.
    fn likeness(self, object: &Object) -> Likeness {
        let of_keys = |object: &Object, prefix: &str| {
            let is_title = |key: &&String| {
                self.0(key) == Recognition::Title
                    || (!prefix.is_empty()
                        && self.0(&format!("{prefix}.{key}")) == Recognition::Title)
            };
            let mut titles = object.keys().filter(is_title);
            match titles.clone().next() {
                None => Likeness::None,
                Some(_) if self.has_agent(object) => Likeness::Authored,
                Some(_) if titles.all(|key| is_any_name(key)) => Likeness::Named,
                Some(_) => Likeness::Titled,
            }
        };
        let of_inner = |(key, json): (&String, &Json)| Some(of_keys(json.as_object()?, key));
        match of_keys(object, "") {
            Likeness::None => object.iter().filter_map(of_inner).fold(Likeness::None, Ord::max),
            own => own,
        }
    }

    fn has_agent(self, object: &Object) -> bool {
        object.keys().any(|key| self.0(key) == Recognition::Agent)
    }
}

fn is_of_dump(object: &Object) -> bool {
    const KEYS: [&str; 6] = ["type", "name", "version", "comment", "database", "data"];
    let kind = object.get("type").and_then(Json::as_str).unwrap_or_default();
    ["header", "database", "table"].contains(&kind)
        && object.keys().all(|key| KEYS.contains(&key.as_str()))
}

/// As pandas writes a table: `{"title": {"0": …, "1": …}, …}`, or with lists of one length.
pub fn is_by_column(object: &Object) -> bool {
    let is_column = |json: &Json| {
        json.as_object().is_some_and(|rows| {
            !rows.is_empty() && rows.keys().all(|row| row.parse::<u64>().is_ok())
        })
    };
    let length = |json: &Json| {
        json.as_array().filter(|list| list.len() > 2 && list.iter().all(is_scalar)).map(Vec::len)
    };
    let first = object.values().next().and_then(length);
    let are_lists =
        object.len() > 1 && first.is_some() && object.values().all(|json| length(json) == first);
    are_lists
        || (object.keys().any(|key| key.parse::<u64>().is_err()) && object.values().all(is_column))
}
