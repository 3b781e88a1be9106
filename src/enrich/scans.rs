//! The addresses of a record's scans.

use crate::{
    message::msg,
    profile::{Kind, Profile},
    record::{Field, Finding, FindingKind, Value, printable},
    statement::link,
};

pub fn check_addresses(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    let terms = profile
        .elements
        .iter()
        .filter(|element| element.kind.is_address() || element.kind == Kind::Identifier);
    for (term, value) in terms.flat_map(|term| term.values(fields).map(move |value| (term, value)))
    {
        let (kind, problem) = match link::lone_address(&value.text) {
            _ if link::may_be_published(term.kind, &value.text) => continue,
            Some(_) => (FindingKind::PrivateAddress, msg!("address-private")),
            None => (FindingKind::NotAnAddress, msg!("address-not-web")),
        };
        let message = msg!("about-value", path = term.path, text = printable(&value.text), problem);
        findings.push(Finding::new(kind, &term.path, message));
    }
}

/// A copy that is a single picture, as in a column 書影, serves as the thumbnail where there is none.
pub fn add_thumbnail(profile: &Profile, fields: &mut Vec<Field>) {
    let picture = || {
        let copy = profile.element_of_kind(Kind::DigitalCopy)?.values(fields).next()?;
        link::public_address(&copy.text).filter(link::is_picture)?;
        let term = profile.element_of_kind(Kind::Thumbnail).filter(|term| !term.occurs(fields))?;
        Some(Field::new(&term.element, Some(Value::derived(copy.text.clone()))))
    };
    fields.extend(picture());
}
