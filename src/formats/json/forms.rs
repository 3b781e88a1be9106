//! Records that come with the form in which they were typed, whose labels say what their keys mean.

use serde_json::{Map, Value as Json};

use super::marks::{is_not_shown, is_private};
use crate::statement::{key, words::WORDS};

/// The keys that the form labels as call numbers, each with its label. No content could tell so.
pub fn keys_of_call_numbers(record: &Map<String, Json>) -> Vec<(String, String)> {
    let fields = record.values().filter_map(Json::as_array).flatten().filter_map(Json::as_object);
    let labelled = |field: &Map<String, Json>| {
        let is_call_number = |label: &&str| WORDS.forms.call_numbers.contains(&key(label));
        let label = text_under(field, &WORDS.forms.labels).filter(is_call_number)?;
        let mut objects = [field].into_iter().chain(field.values().filter_map(Json::as_object));
        let name = objects.find_map(|object| text_under(object, &WORDS.forms.keys))?;
        (!is_private(field) && !is_not_shown(field)).then(|| (name.into(), label.into()))
    };
    fields.filter_map(labelled).collect()
}

fn text_under<'a>(object: &'a Map<String, Json>, names: &[String]) -> Option<&'a str> {
    let is_wanted = |own: &str| names.iter().any(|name| name.eq_ignore_ascii_case(own));
    let mut texts =
        object.iter().filter(|(own, _)| is_wanted(own)).filter_map(|(_, json)| json.as_str());
    texts.find(|text| !text.is_empty())
}
