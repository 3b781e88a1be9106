//! How programs mark what in a JSON object is not for the public.

use serde_json::{Map, Value as Json};

use super::scalars::{items, scalar_text};
use crate::statement::{
    fold, key,
    private::{PRIVATE, Restricting, says_hidden},
    words::WORDS,
};

/// As Omeka marks a single value. The object of a whole record has a title, and is hidden by its column.
pub fn is_private(object: &Map<String, Json>) -> bool {
    let is_record = object.keys().any(|key| key.to_lowercase().ends_with("title"));
    let is_for_staff = |key: &String| {
        let kind = object.get(key).and_then(Json::as_str);
        kind.is_some_and(|kind| PRIVATE.staff_kinds.contains(&kind.to_lowercase()))
    };
    let says = |keys: &[String], wanted| {
        keys.iter().any(|key| object.get(key) == Some(&Json::Bool(wanted)))
    };
    // A library or a press may be of the type "private" too.
    let is_note = ["text", "content", "note", "body"].iter().any(|key| object.contains_key(*key))
        || WORDS.pair_values.iter().any(|key| object.contains_key(key));
    !is_record
        && (says(&PRIVATE.public_flags, false)
            || says(&PRIVATE.private_flags, true)
            || (is_note && PRIVATE.kind_keys.iter().any(is_for_staff)))
}

/// Platforms mark a field that readers do not see with `"isShow": 0` or the like.
pub fn is_not_shown(field: &Map<String, Json>) -> bool {
    field.iter().any(|(name, json)| {
        let (flag, text) = (key(name), scalar_text(json));
        let says = |is_public_flag| says_hidden(&text, is_public_flag) == Some(true);
        (PRIVATE.showing_flags.contains(&flag) && says(true))
            || (PRIVATE.hiding_flags.contains(&flag) && says(false))
            || Restricting::of(name).and_then(|kind| kind.says_hidden(&text)) == Some(true)
    })
}

/// Whether a field says if its record is public. Such a field counts though it is not shown.
pub fn governs_record(label: &str, value: &Json) -> bool {
    let text = scalar_text(value);
    Restricting::of(label).is_some_and(|kind| {
        let is_yes_or_no =
            kind != Restricting::Note && says_hidden(&text, true) != says_hidden(&text, false);
        is_yes_or_no || kind.says_hidden(&text) == Some(true)
    })
}

/// The `logs` of `catalogs` does not count.
pub fn has_word(name: &str, words: &[String]) -> bool {
    let name = fold(name).replace("catalog", "");
    words.iter().any(|word| name.contains(word))
}

/// Elsewhere, no `publishedAt` means that the book has no date.
pub fn is_draft_of_strapi(object: &Map<String, Json>) -> bool {
    let day = match object.get("attributes") {
        Some(attributes) => attributes.get("publishedAt"),
        None => object.get("documentId").and(object.get("publishedAt")),
    };
    day.is_some_and(Json::is_null)
}

/// An account under `creator` is that of whoever typed the record in.
/// An author may have an e-mail address too.
pub fn keep_accounts_local(record: &mut Map<String, Json>) {
    let is_filled = |item: &Json| !item.is_null() && item != "";
    let has_author = record.get("author").is_some_and(|json| items(json).iter().any(is_filled));
    for name in ["creator", "editor", "contributor"] {
        let is_sign = |own: &String| match key(own).as_str() {
            "email" => has_author && name == "creator",
            own => ["username", "login", "loginname"].contains(&own),
        };
        if record
            .get(name)
            .and_then(Json::as_object)
            .is_some_and(|person| person.keys().any(is_sign))
        {
            let account = record.shift_remove(name).unwrap_or_default();
            record.insert(format!("local.{name}"), account);
        }
    }
}
