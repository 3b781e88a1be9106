//! Finds the records in JSON that is none itself, so that no container is taken for a book.

use serde_json::Value as Json;

use super::shape::{Likeness, Object, Shapes, is_by_column};
use crate::{
    formats::Recognition,
    statement::private::{Restricting, is_closed_list, is_list_of_others},
};

/// The column in which a record keeps the keys and the names that it stood under.
const KEY: &str = "json key";

#[derive(Default)]
pub struct Found {
    /// Each with the name of the container that keeps it from the public.
    pub records: Vec<(Json, Option<String>)>,
    /// The keys beside them that held more than a count or a status.
    pub passed_over: Vec<String>,
}

/// What stands around a record.
#[derive(Clone, Default)]
struct Around {
    names: Vec<String>,
    hidden_by: Option<String>,
}

impl Around {
    fn within(&self, container: &Object) -> Self {
        let hidden_by = self.hidden_by.clone().or_else(|| closing_key(container).map(String::from));
        Self { hidden_by, ..self.clone() }
    }

    fn under(&self, name: &str) -> Self {
        let hidden_by = is_closed_list(name).then(|| name.into());
        Self {
            names: self.names.iter().cloned().chain([name.into()]).collect(),
            hidden_by: self.hidden_by.clone().or(hidden_by),
        }
    }
}

/// The key by which a container says that what it holds is not for the public.
pub fn closing_key(object: &Object) -> Option<&str> {
    let closes = |(key, json): &(&String, &Json)| {
        let cell = match json {
            Json::String(text) => text.clone(),
            Json::Bool(flag) => flag.to_string(),
            // `"deleted": 1` is a count.
            Json::Number(flag) if key.starts_with("is") => flag.to_string(),
            _ => return false,
        };
        Restricting::of(key).and_then(|kind| kind.says_hidden(&cell)) == Some(true)
    };
    object.iter().find(closes).map(|(key, _)| key.as_str())
}

impl Shapes<'_> {
    /// Of an item of a list, or of a line.
    pub fn in_item(self, json: Json) -> Found {
        let mut found = Found::default();
        self.collect(json, &Around::default(), &mut found);
        found
    }

    /// Of the record that stood under this key.
    pub fn under_key(self, key: &str, json: Json) -> Found {
        let mut found = Found::default();
        self.collect(json, &Around::default().under(key), &mut found);
        found
    }

    /// Of an object that is a whole file, and so less likely to be one book.
    pub fn in_document(self, object: Object) -> Found {
        if is_by_column(&object) {
            let records = transposed(object).into_iter().map(|row| (row, None)).collect();
            return Found { records, ..Found::default() };
        }
        let (around, mut found) = (Around::default(), Found::default());
        if self.is_keyed(&object) {
            self.open_keyed(object, &around, &mut found);
        } else if self.is_container(&object, true) {
            self.open(object, &around, &mut found);
        } else {
            found.records.push((object.into(), None));
        }
        found
    }

    fn open_keyed(self, object: Object, around: &Around, found: &mut Found) {
        let around = &around.within(&object);
        let members: Vec<_> = object.iter().map(|entry| self.is_member(&object, entry)).collect();
        for ((key, json), is_member) in object.into_iter().zip(members) {
            match is_member {
                true => self.collect(json, &around.under(&key), found),
                false => found.passed_over.extend(self.is_worth_a_word(&key, &json).then_some(key)),
            }
        }
    }

    fn collect(self, json: Json, around: &Around, found: &mut Found) {
        // In a list, `{"基本信息": {…}, "原书信息": {…}}` is one record.
        let is_numbered = |object: &Object| object.keys().all(|key| key.contains(char::is_numeric));
        match json {
            Json::Object(object) if is_numbered(&object) && self.is_keyed(&object) => {
                self.open_keyed(object, around, found)
            }
            Json::Object(object) if self.is_container(&object, false) => {
                self.open(object, around, found)
            }
            Json::Object(mut object) => {
                if !around.names.is_empty() {
                    object.entry(KEY).or_insert(around.names.join(" / ").into());
                }
                found.records.push((object.into(), around.hidden_by.clone()))
            }
            _ => found.records.push((json, None)),
        }
    }

    fn open(self, object: Object, around: &Around, found: &mut Found) {
        let is_title = |(key, _): &(&String, &Json)| self.0(key) == Recognition::Title;
        let name =
            object.iter().find(is_title).and_then(|(_, name)| name.as_str()).map(String::from);
        let around =
            name.as_ref().map_or(around.clone(), |name| around.under(name)).within(&object);
        let is_of_others = name.as_deref().is_some_and(is_list_of_others);
        let is_read = |key: &str, json: &Json| {
            self.holds(key, json, Likeness::Titled) && !is_of_others && !is_list_of_others(key)
        };
        let has_several = object.iter().filter(|(key, json)| is_read(key, json)).count() > 1;
        for (key, json) in object {
            if !is_read(&key, &json) {
                // What a collection says of itself is more than a status.
                let is_told = match json.as_str() {
                    Some(text) if name.is_some() => {
                        !text.is_empty() && Some(text) != name.as_deref()
                    }
                    None if json.is_number() => {
                        name.is_some() && self.0(&key) != Recognition::Unknown
                    }
                    _ => self.is_worth_a_word(&key, &json),
                };
                let of_list = name.as_ref().filter(|_| !json.is_string());
                found.passed_over.extend(
                    is_told.then(|| of_list.map_or(key.clone(), |name| format!("{name} / {key}"))),
                );
                continue;
            }
            let around = if has_several || is_closed_list(&key) {
                around.under(&key)
            } else {
                around.clone()
            };
            match json {
                Json::Array(list) => {
                    list.into_iter().for_each(|json| self.collect(json, &around, found))
                }
                Json::Object(inner) if self.is_keyed(&inner) => {
                    self.open_keyed(inner, &around, found)
                }
                Json::Object(inner) => self.open(inner, &around, found),
                _ => self.collect(json, &around, found),
            }
        }
    }
}

fn transposed(columns: Object) -> Vec<Json> {
    let mut rows = Object::new();
    for (column, cells) in columns {
        let cells = match cells {
            Json::Object(cells) => cells,
            Json::Array(cells) => (0..).map(|row: u64| row.to_string()).zip(cells).collect(),
            _ => continue,
        };
        for (row, cell) in cells {
            rows.entry(row).or_insert_with(|| Object::new().into())[&column] = cell;
        }
    }
    rows.into_iter().map(|(_, row)| row).collect()
}
