//! Finds the records in an object that is none itself, so that several books never become one.

use serde_json::{Map, Value as Json};

use crate::formats::Recognition;

/// The column in which a record keeps the key that it stood under.
const KEY: &str = "json key";

type Object = Map<String, Json>;

#[derive(Clone, Copy)]
pub struct Shapes<'a>(pub &'a dyn Fn(&str) -> Recognition);

impl Shapes<'_> {
    pub fn has_title(self, object: &Object) -> bool {
        object.keys().any(|key| self.0(key) == Recognition::Title)
    }

    /// The records of an object that holds several, or else the object alone.
    pub fn records(self, object: Object) -> Vec<Json> {
        if is_by_column(&object) {
            return transposed(object);
        } else if self.has_title(&object) {
            return vec![object.into()];
        } else if self.is_keyed(&object) {
            return object.into_iter().map(|(key, json)| with_key(key, json)).collect();
        }
        let lists = object.iter().filter(|(key, json)| self.is_list(key, json)).count();
        if lists == 0 || self.has_columns(&object) {
            return vec![object.into()];
        }
        let entries = object.into_iter().filter(|(key, json)| self.is_list(key, json));
        let records = |(key, list): (String, Json)| {
            let list = if let Json::Array(list) = list { list } else { Vec::new() };
            list.into_iter()
                .map(move |json| if lists > 1 { with_key(key.clone(), json) } else { json })
        };
        entries.flat_map(records).collect()
    }

    /// `{"B1": {"title": …}, "B2": {"title": …}}`. In `{"book": {…}, "collection": {…}}`, the keys differ.
    pub fn is_keyed(self, object: &Object) -> bool {
        let Some(Json::Object(first)) = object.values().next() else { return false };
        let is_like_first = |(key, json): (&String, &Json)| {
            let is_language = key.len() <= 3 && key.bytes().all(|byte| byte.is_ascii_lowercase());
            json.as_object().is_some_and(|own| {
                let shared = own.keys().filter(|key| first.contains_key(*key)).count();
                let is_numbered = key.contains(|c: char| c.is_ascii_digit());
                shared > 0
                    && (is_numbered || (shared * 2 > own.len() && !key.is_ascii()) || shared > 2)
            }) && !is_language
                && self.0(key) == Recognition::Unknown
        };
        object.len() > 1 && object.iter().all(is_like_first) && !is_by_column(object)
    }

    fn is_list(self, key: &str, json: &Json) -> bool {
        // A file has a name too.
        let is_record = |own: &Object| {
            self.has_title(own) && own.keys().any(|key| self.0(key) == Recognition::Agent)
        };
        json.as_array().is_some_and(|list| list.iter().filter_map(Json::as_object).any(is_record))
            && !self.is_about_book(key)
    }

    /// Whether it describes a book itself, beside its lists.
    fn has_columns(self, object: &Object) -> bool {
        let has_title = |json: &Json| json.as_object().is_some_and(|own| self.has_title(own));
        object.iter().any(|(key, json)| self.is_about_book(key) || has_title(json))
    }

    fn is_about_book(self, key: &str) -> bool {
        !matches!(self.0(key), Recognition::Unknown | Recognition::Id)
    }
}

pub fn with_key(key: String, mut json: Json) -> Json {
    if let Json::Object(object) = &mut json {
        object.entry(KEY).or_insert(key.into());
    }
    json
}

/// `{"title": {"0": …, "1": …}, "author": {"0": …, "1": …}}`, as pandas writes a table.
fn is_by_column(object: &Object) -> bool {
    let is_column = |json: &Json| {
        json.as_object().is_some_and(|rows| {
            !rows.is_empty() && rows.keys().all(|row| row.parse::<u64>().is_ok())
        })
    };
    let has_names = object.keys().any(|key| key.parse::<u64>().is_err());
    has_names && object.values().all(is_column)
}

fn transposed(columns: Object) -> Vec<Json> {
    let mut rows = Object::new();
    for (column, cells) in columns {
        let Json::Object(cells) = cells else { continue };
        for (row, cell) in cells {
            rows.entry(row).or_insert_with(|| Object::new().into())[&column] = cell;
        }
    }
    rows.into_iter().map(|(_, row)| row).collect()
}
