//! Findings on text that is published as it was written.

use super::finding;
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Value},
    statement::{
        agent::{self, Habits},
        card, date, ditto, fold_char, html, is_cjk, is_han,
    },
};

pub fn check(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    check_markup(profile, fields, findings);
    check_references(profile, fields, findings);
    findings.extend(fields.iter().filter_map(|field| lost_characters(profile, field)));
    findings.extend(doubtful_title(profile, fields));
}

fn lost_characters(profile: &Profile, field: &Field) -> Option<Finding> {
    // NACSIS gives the number that a rare character has in a dictionary, as `◆D7141◆`.
    let has_sign = |text: &str| ["\u{FFFD}", "◆D", "〓"].iter().any(|sign| text.contains(sign));
    // A title or a note may ask a question.
    let has_gap = |name: &str| {
        name.split_once('?')
            .is_some_and(|(before, after)| before.ends_with(is_cjk) && after.starts_with(is_cjk))
    };
    let may_have = |text: &str| text.contains(['?', '\u{FFFD}', '◆', '〓']);
    field.entries().any(|(_, value)| may_have(&value.text)).then_some(())?;
    let (term, value) = profile.entries(std::slice::from_ref(field)).find(|(term, value)| {
        has_sign(&value.text) || (term.kind == Kind::Agent && has_gap(&value.text))
    })?;
    Some(finding(FindingKind::LostCharacters, term, value, msg!("has-lost-characters")))
}

/// `赫胥黎——天演論` or `某某集/ 某某編`, beside nobody or a translator alone.
fn doubtful_title(profile: &Profile, fields: &[Field]) -> Option<Finding> {
    let term = profile.element_of_kind(Kind::Title)?;
    let title = profile.title(fields)?;
    let creator = profile.element_of_kind(Kind::Agent)?;
    let roles = creator.child_of_kind(Kind::Responsibility)?.refinement();
    let is_translator = |agent: &Field| {
        agent.values(roles).any(|role| role.text.contains(|c| fold_char(c) == '译'))
    };
    let has_author = creator.fields(fields).any(|agent| !is_translator(agent));
    (!has_author && (has_name_at_mark(&title.text) || has_author_among_parts(&title.text)))
        .then(|| finding(FindingKind::DoubtfulTitle, term, title, msg!("title-may-name-author")))
}

fn has_name_at_mark(title: &str) -> bool {
    const LONGEST_NAME: usize = 12;
    let after_space =
        || title.rsplit_once([' ', '\u{3000}']).filter(|(_, last)| names_author(last));
    let halves = ["——", "/", "／"].iter().find_map(|mark| title.rsplit_once(mark));
    halves.or_else(after_space).is_some_and(|(first, last)| {
        let may_open_with_name =
            title.contains("——") && !last.is_empty() && first.chars().count() <= LONGEST_NAME;
        may_open_with_name || card::may_be_statement(last.trim())
    })
}

/// `某書（明·某某輯）`, `某書.八卷.清某某注` or `李時珍：某書`, with any marks between the parts.
fn has_author_among_parts(title: &str) -> bool {
    const MOST_PARTS: usize = 12;
    let parts = title.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    let parts: Vec<_> = parts.take(MOST_PARTS).collect();
    // 方劑彙編 only looks like a name and a role.
    let is_author = |agent: &agent::Agent| {
        agent.role.is_some()
            && (agent::is_known(&agent.name)
                || (agent.dynasty.is_some() && agent::is_chinese_name(&agent.name)))
    };
    let is_plain = |part: &&str| {
        (names_author(part) && card::is_statement(part))
            || agent::read(part, Habits::default()).is_some_and(|all| all.iter().any(is_author))
    };
    let follows_dynasty = |pair: &[&str]| {
        date::is_dynasty_name(pair[0])
            && (agent::is_chinese_name(pair[1]) || card::may_be_statement(pair[1]))
    };
    parts.len() > 1
        && parts.iter().any(|part| part.starts_with(is_han))
        && (parts.windows(2).any(follows_dynasty)
            || parts.iter().any(|part| agent::is_known(part))
            || parts[1..].iter().any(is_plain))
}

/// `张锡纯著`. With no mark before it, 太陽病編 is rather a part of the book.
fn names_author(text: &str) -> bool {
    text.ends_with(['著', '撰']) || ["主编", "主編"].iter().any(|role| text.ends_with(role))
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
