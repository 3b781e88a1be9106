//! Parts the headings of a list, which have commas and full stops of their own.

use std::borrow::Cow;

use super::{Agent, is_country, words::is_body};
use crate::statement::{is_cjk, is_han};

/// The Internet Archive joins headings with a bare comma: `Wang, Ang, 1615-1695,Hu, Zongwen`.
pub fn headings(part: &str) -> impl Iterator<Item = &str> {
    let is_bare = |&at: &usize| part[at + 1..].starts_with(char::is_uppercase);
    let commas: Vec<_> = part.match_indices(',').map(|(at, _)| at).filter(is_bare).collect();
    let mut ends = Vec::new();
    for (index, &at) in commas.iter().enumerate() {
        let before = &part[ends.last().map_or(0, |end| end + 1)..at];
        let after = &part[at + 1..commas.get(index + 1).copied().unwrap_or(part.len())];
        // With no years, both must be whole: `Roe, John,Jr.` and `Roe,John, 1900-` are one.
        let is_inverted = |name: &str| {
            name.split_once(", ").is_some_and(|(_, given)| given.starts_with(char::is_uppercase))
        };
        let are_whole = [before, after].iter().all(|name| is_inverted(name) || is_body(name))
            && [before, after].iter().any(|name| is_inverted(name) && !is_body(name));
        if are_whole || before.ends_with(|c: char| c.is_ascii_digit() || c == '-') {
            ends.push(at);
        }
    }
    ends.into_iter()
        .chain([part.len()])
        .scan(0, |start, end| Some(&part[std::mem::replace(start, end + 1)..end]))
}

/// Each heading of `關某.; 謝某.` has kept the full stop of its field.
pub fn without_stops_before_semicolons(statement: &str) -> Cow<'_, str> {
    if !statement.contains(".;") {
        return statement.into();
    }
    let bare = |part| str::strip_suffix(part, '.').filter(|rest| rest.ends_with(is_cjk));
    statement.split(';').map(|part| bare(part).unwrap_or(part)).collect::<Vec<_>>().join(";").into()
}

/// The heading `某某大學. 中醫藥學院`. Two bodies of one kind are not one within the other.
pub fn subordinate_body(part: &str) -> Option<Agent> {
    let name = part.strip_suffix('.').unwrap_or(part);
    let (first, last) = (name.split_once(". ")?.0, name.rsplit_once(". ")?.1);
    let is_unit = is_body(last) || last.ends_with(|c| "部系室科處处組组局司".contains(c));
    let kind = |name: &str| name.chars().rev().take(2).collect::<String>();
    (name.split(". ").all(|unit| unit.chars().all(is_han))
        && (is_body(first) || is_country(first))
        && is_unit
        && kind(first) != kind(last))
    .then(|| Agent { name: name.into(), ..Agent::default() })
}
