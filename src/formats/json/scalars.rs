//! JSON values as text.

use serde_json::Value as Json;

pub fn scalar_text(json: &Json) -> String {
    match json {
        Json::String(text) => text.clone(),
        Json::Null => String::new(),
        // Data frames write a column of whole numbers with gaps as 1596.0.
        other => other.to_string().trim_end_matches(".0").into(),
    }
}

pub fn items(json: &Json) -> &[Json] {
    json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice)
}

pub fn is_scalar(json: &Json) -> bool {
    !json.is_array() && !json.is_object()
}
