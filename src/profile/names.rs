//! Messages for a mistyped name.

use crate::record::printable;

/// The valid name that is spelled most like `name`, if any is like it at all.
pub fn nearest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let likeness =
        |candidate: &str| strsim::normalized_damerau_levenshtein(&name, &candidate.to_lowercase());
    let scored = valid.into_iter().map(|candidate| (likeness(candidate), candidate));
    scored
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .filter(|(likeness, _)| *likeness > 0.0)
        .map(|(_, name)| name)
}

pub fn unknown_name<'a>(
    what: &str,
    name: &str,
    valid: impl IntoIterator<Item = &'a str>,
) -> String {
    let hint = nearest(name, valid).map(|near| format!("; did you mean \"{near}\"?"));
    format!("there is no {what} \"{}\"{}", printable(name), hint.unwrap_or_default())
}
