//! One JSON object as a source record.

use anyhow::Result;
use indexmap::IndexSet;
use serde_json::{Map, Value as Json};

use super::{
    forms::{Labelled, keys_of_call_numbers},
    marks::{
        governs_record, has_word, is_draft_of_strapi, is_not_shown, is_private, keep_accounts_local,
    },
    scalars::{is_scalar, items, scalar_text},
};
use crate::{
    formats::{Cell, Item, Place, ReadOptions, Recognition, Sink, SourceRecord, profile_named},
    limits,
    message::{Message, msg},
    profile::{Profile, Term},
    record::{Field, Value},
    statement::{private::PRIVATE, words::WORDS},
};

pub struct Objects<'a> {
    profile: &'static Profile,
    pub recognise: &'a dyn Fn(&str) -> Recognition,
    /// The dotted paths seen so far. `a[].b` is the key `b` in a list of objects.
    columns: IndexSet<String, foldhash::fast::RandomState>,
}

impl<'a> Objects<'a> {
    pub fn new(options: &ReadOptions<'a>) -> Self {
        Self {
            profile: options.profile,
            recognise: options.recognise,
            columns: IndexSet::default(),
        }
    }

    pub fn emit(
        &mut self,
        json: Json,
        place: Place,
        hidden_by: Option<String>,
        sink: Sink<'_>,
    ) -> Result<()> {
        let known = self.columns.len();
        let mut outcome = match json {
            Json::Object(object) => self.record(object, place.clone()),
            _ => Err(msg!("json-not-object")),
        };
        if let Some((record, name)) = outcome.as_mut().ok().zip(hidden_by) {
            record.hide_under(&name);
        }
        if self.columns.len() > known {
            sink(Item::Columns(self.columns.iter().skip(known).cloned().collect()))?;
        }
        sink(outcome.map_or_else(
            |problem| Item::Refused(place, problem),
            |record| Item::Record(Box::new(record)),
        ))
    }

    fn record(
        &mut self,
        mut object: Map<String, Json>,
        place: Place,
    ) -> Result<SourceRecord, Message> {
        let mut record = SourceRecord::at(place);
        record.profile = object.get("profile").and_then(Json::as_str).and_then(profile_named);
        if record.profile.is_some() {
            object.shift_remove("profile");
        }
        let profile = record.profile.unwrap_or(self.profile);
        if is_draft_of_strapi(&object) {
            record.hide(
                "publishedAt",
                msg!("hiding-restricted", text = "null", name = "publishedAt"),
            );
        }
        keep_accounts_local(&mut object);
        let labelled = keys_of_call_numbers(&object);
        for (mut key, mut json) in object {
            match profile.element(&key).filter(|element| is_structured(element, &json)) {
                Some(element) => {
                    let mut strangers = Vec::new();
                    remove_strangers(element, &mut json, &mut strangers);
                    read_fields(element, &json, &mut record)?;
                    for (path, json) in strangers {
                        self.flatten(&mut format!("local.{path}"), json, 0, &mut record.cells)?;
                    }
                }
                None => self.flatten(&mut key, json, 0, &mut record.cells)?,
            }
        }
        for field in labelled {
            self.repeat_under_label(&field, &mut record.cells)?;
        }
        Ok(record)
    }

    /// The value stays under its own key too, which in another row may mean something else.
    fn repeat_under_label(
        &mut self,
        field: &Labelled,
        cells: &mut Vec<Cell>,
    ) -> Result<(), Message> {
        let labelled = |cell: &Cell| {
            let path = self.columns.get_index(cell.column)?;
            let is_its = path.rsplit('.').next() == Some(&field.key) && !path.contains("[]");
            is_its.then(|| (format!("{path}.{}", field.label), cell.text.clone()))
        };
        // An object within the record may have a key of that name too.
        let outermost =
            cells.iter().filter_map(labelled).min_by_key(|(path, _)| path.split('.').count());
        match outermost.filter(|(_, text)| field.fits(text)) {
            Some((mut path, text)) => self.flatten(&mut path, text.into(), 0, cells),
            None => Ok(()),
        }
    }

    /// `{"key": "责任者", "value": ...}`, if that is the name of a column.
    fn known_pair<'j>(&self, path: &str, item: &'j Json) -> Option<(&'j str, &'j Json)> {
        let object = item.as_object()?;
        let value = WORDS.pair_values.iter().find_map(|key| object.get(key))?;
        let value = *in_each_language(value).first()?;
        (items(value).iter().all(is_scalar) && !has_word(path, &WORDS.lists_about_records))
            .then_some(())?;
        let labels = WORDS.pair_labels.iter().filter_map(|key| object.get(key));
        let mut labels = labels.flat_map(in_each_language).flat_map(items).filter_map(Json::as_str);
        let is_local = is_private(object)
            || is_not_shown(object)
            || has_word(path, &PRIVATE.staff_lists)
            || labels.clone().any(|label| has_word(label, &PRIVATE.staff_lists));
        // Records that came with no id keep those that they were given.
        let is_known =
            |label| !matches!((self.recognise)(label), Recognition::Unknown | Recognition::Id);
        let label =
            labels.find(|label| governs_record(label, value) || (!is_local && is_known(label)))?;
        // The pairs of a list of subjects or of volumes are not about the book.
        let is_of_book = || (self.recognise)(path) == Recognition::Unknown && !path.contains("[]");
        is_of_book().then_some((label, value))
    }

    fn flatten(
        &mut self,
        path: &mut String,
        json: Json,
        group: usize,
        cells: &mut Vec<Cell>,
    ) -> Result<(), Message> {
        let length = path.len();
        match json {
            Json::Array(items) => {
                for (index, item) in items.into_iter().enumerate() {
                    // The pair stays under its own keys too, where a map may name it.
                    if let Some((label, value)) = self.known_pair(path, &item) {
                        self.flatten(&mut format!("{path}.{label}"), value.clone(), group, cells)?;
                    }
                    let is_object = item.is_object();
                    path.push_str(if is_object { "[]" } else { "" });
                    self.flatten(path, item, if is_object { index } else { group }, cells)?;
                    path.truncate(length);
                }
            }
            Json::Object(object)
                if is_private(&object) && path.split('.').next() != Some("local") =>
            {
                self.flatten(&mut format!("local.{path}"), Json::Object(object), group, cells)?
            }
            Json::Object(object) => {
                for (key, item) in object {
                    path.extend([".", &key]);
                    self.flatten(path, item, group, cells)?;
                    path.truncate(length);
                }
            }
            Json::Null => {}
            scalar => {
                let column = match self.columns.get_index_of(path.as_str()) {
                    Some(column) => column,
                    None if self.columns.len() < limits::COLUMNS => {
                        self.columns.insert_full(path.clone()).0
                    }
                    None => {
                        return Err(msg!("json-too-many-keys", limit = limits::COLUMNS));
                    }
                };
                cells.push(Cell { column, group, text: scalar_text(&scalar), retyped: None });
            }
        }
        Ok(())
    }
}

/// IIIF has `{"ja": ["著者"], "en": ["Author"]}`, or in version 2 `[{"@language": "ja", "@value": "著者"}]`.
fn in_each_language(json: &Json) -> Vec<&Json> {
    let is_language = |key: &String| {
        key == "none" || key.split('-').next().is_some_and(|code| code.len() == 2 && code != "id")
    };
    match json {
        Json::Object(texts) if texts.keys().all(is_language) => texts.values().collect(),
        _ => {
            let texts: Option<Vec<_>> = items(json).iter().map(|item| item.get("@value")).collect();
            texts.unwrap_or_else(|| vec![json])
        }
    }
}

fn is_value_key(key: &str) -> bool {
    key == "value" || Value::ATTRIBUTES.contains(&key)
}

/// Whether the JSON has objects in the profile's shape. `{"name": ..., "dynasty": ...}` is another shape.
fn is_structured(element: &Term, json: &Json) -> bool {
    let is_own = |key: &String| key == "value" || element.child(Some(key)).is_some();
    let fits = |object: &Map<String, Json>| {
        object.keys().any(is_own)
            && !["name", "text", "label"].iter().any(|key| object.contains_key(*key))
    };
    items(json).iter().any(Json::is_object)
        && items(json).iter().all(|item| is_scalar(item) || item.as_object().is_some_and(fits))
}

/// Takes out what the profile has no place for, each with its path.
fn remove_strangers(term: &Term, json: &mut Json, strangers: &mut Vec<(String, Json)>) {
    match json {
        Json::Array(items) => {
            strangers.extend(
                items
                    .extract_if(.., |item| item.is_array())
                    .map(|item| (term.path.to_string(), item)),
            );
            items.iter_mut().for_each(|item| remove_strangers(term, item, strangers));
        }
        Json::Object(object) => object.retain(|key, json| {
            match term.child(Some(key)) {
                Some(refinement) => remove_strangers(refinement, json, strangers),
                None if is_value_key(key) && is_scalar(json) => {}
                None => {
                    strangers.push((format!("{}.{key}", term.path), json.take()));
                    return false;
                }
            }
            true
        }),
        _ => {}
    }
}

fn read_fields(element: &Term, json: &Json, record: &mut SourceRecord) -> Result<(), Message> {
    for item in items(json) {
        let mut field = Field::new(&element.name, read_value(element, item, record)?);
        for (key, json) in item.as_object().into_iter().flatten() {
            let Some(refinement) = element.child(Some(key)) else { continue };
            for item in items(json) {
                field.parts.extend(
                    read_value(refinement, item, record)?
                        .map(|value| (refinement.name.clone(), value)),
                );
            }
        }
        record.fields.push(field);
    }
    Ok(())
}

fn read_value(
    term: &Term,
    json: &Json,
    record: &mut SourceRecord,
) -> Result<Option<Value>, Message> {
    let text = if json.is_object() { &json["value"] } else { json };
    let attributes =
        Value::ATTRIBUTES.into_iter().filter_map(|name| Some((name, scalar_text(json.get(name)?))));
    record.value(&term.path, &scalar_text(text), attributes)
}
