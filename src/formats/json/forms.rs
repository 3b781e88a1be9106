//! Records that come with the form in which they were typed, whose labels say what their keys mean.

use serde_json::{Map, Value as Json};

use super::marks::{has_word, is_not_shown, is_private};
use crate::statement::{key, private::PRIVATE, words::WORDS};

/// A key that a form labels as the call number. No content could tell so.
pub struct Labelled {
    pub key: String,
    pub label: String,
    /// The form shows the field under another label, such as ISBN, and it is used for both.
    is_shared: bool,
}

impl Labelled {
    pub fn fits(&self, text: &str) -> bool {
        // A class of the Chinese Library Classification, and the number within it.
        let class = text
            .strip_prefix('T')
            .filter(|rest| rest.starts_with(char::is_alphabetic))
            .unwrap_or(text);
        let is_class = matches!(class.as_bytes(), [b'A'..=b'Z', b'0'..=b'9', ..]);
        !self.is_shared || (is_class && text.contains('/'))
    }
}

pub fn keys_of_call_numbers(record: &Map<String, Json>) -> Vec<Labelled> {
    let fields = record.values().filter_map(Json::as_array).flatten().filter_map(Json::as_object);
    let labelled = |field: &Map<String, Json>| {
        let objects = || [field].into_iter().chain(field.values().filter_map(Json::as_object));
        let labels = objects().filter_map(|object| text_under(object, &WORDS.forms.labels));
        let (place, label) =
            labels.enumerate().find(|(_, label)| WORDS.forms.call_numbers.contains(&key(label)))?;
        let key = objects().find_map(|object| text_under(object, &WORDS.forms.keys))?;
        let is_local = |object: &Map<String, Json>| {
            let label = text_under(object, &WORDS.forms.labels).unwrap_or_default();
            is_private(object) || is_not_shown(object) || has_word(label, &PRIVATE.staff_lists)
        };
        (!objects().any(is_local)).then(|| Labelled {
            key: key.into(),
            label: label.into(),
            is_shared: place > 0,
        })
    };
    fields.filter_map(labelled).collect()
}

fn text_under<'a>(object: &'a Map<String, Json>, names: &[String]) -> Option<&'a str> {
    let is_wanted = |own: &str| names.iter().any(|name| name.eq_ignore_ascii_case(own));
    let mut texts =
        object.iter().filter(|(own, _)| is_wanted(own)).filter_map(|(_, json)| json.as_str());
    texts.find(|text| !text.is_empty())
}
