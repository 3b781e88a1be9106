//! Findings on text that is published as it was written.

use super::finding;
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Value},
    statement::{ditto, html},
};

pub fn check(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    check_markup(profile, fields, findings);
    check_references(profile, fields, findings);
}

/// It stays as written, since a title may be about such signs.
fn check_markup(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    let may_have = |field: &Field| {
        field.entries().any(|(_, value)| value.text.bytes().any(|byte| b"<&{[".contains(&byte)))
    };
    let fields = fields.iter().filter(|field| may_have(field));
    for (term, value) in fields.flat_map(|field| profile.entries(std::slice::from_ref(field))) {
        let is_new = |found: &Finding| found.kind != FindingKind::Markup || found.path != term.path;
        let is_plain = !term.kind.is_address() && term.kind != Kind::Identifier && !value.derived;
        if is_plain && html::has_markup(&value.text) && findings.iter().all(is_new) {
            findings.push(finding(FindingKind::Markup, term, value, msg!("has-markup")));
        }
    }
}

/// A harvester gets each record alone, with nothing above it.
fn check_references(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    let may_refer = |field: &&Field| {
        field.entries().any(|(_, value)| ditto::begins_with_reference(&value.text))
    };
    // A note may well begin with 又.
    let refers = |(term, value): &(&Term, &Value)| match term.kind {
        _ if value.derived => false,
        Kind::Prose => ditto::is_reference(&value.text),
        _ => ditto::begins_with_reference(&value.text),
    };
    for field in fields.iter().filter(may_refer) {
        let found = profile.entries(std::slice::from_ref(field)).find(refers);
        findings.extend(found.map(|(term, value)| {
            finding(FindingKind::CrossReference, term, value, msg!("refers-to-another-entry"))
        }));
    }
}
