//! How programs mark what in a JSON object is not for the public.

use serde_json::{Map, Value as Json};

use super::scalars::scalar_text;
use crate::statement::{
    key,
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
        let says = |is_public_flag| says_hidden(&scalar_text(json), is_public_flag) == Some(true);
        (PRIVATE.showing_flags.contains(&key(name)) && says(true))
            || (Restricting::of(name) == Some(Restricting::Hidden) && says(false))
    })
}

/// Elsewhere, no `publishedAt` means that the book has no date.
pub fn is_draft_of_strapi(object: &Map<String, Json>) -> bool {
    let day = match object.get("attributes") {
        Some(attributes) => attributes.get("publishedAt"),
        None => object.get("documentId").and(object.get("publishedAt")),
    };
    day.is_some_and(Json::is_null)
}

/// Whoever typed the record in.
pub fn is_account(json: &Json) -> bool {
    ["email", "username", "login"].iter().any(|key| json.get(key).is_some())
}
