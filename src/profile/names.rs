//! Messages for a mistyped name.

use crate::{
    message::{Message, msg},
    record::printable,
};

/// The valid name that is spelled most like `name`, if any is like it at all.
fn nearest<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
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
    what: Message,
    name: &str,
    valid: impl IntoIterator<Item = &'a str>,
) -> Message {
    msg!("unknown-name", what, name = printable(name), hint = hint(name, valid))
}

/// Words that offer the nearest valid name.
pub fn hint<'a>(name: &str, valid: impl IntoIterator<Item = &'a str>) -> Option<Message> {
    nearest(name, valid).map(|near| msg!("did-you-mean", near = printable(near)))
}
