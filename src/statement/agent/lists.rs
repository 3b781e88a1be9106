//! Parts the headings of a list, which have commas and full stops of their own.

use std::borrow::Cow;

use super::{Agent, Heading, is_chinese_name, is_country, is_life_dates, western, words::is_body};
use crate::statement::{fold, is_cjk, is_han, words::WORDS};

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
            name.split_once(", ").is_some_and(|(family, given)| {
                given.starts_with(char::is_uppercase) && !WORDS.towns.contains(&fold(family))
            })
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

/// Puts a semicolon after each heading of a list that its years or its role are seen to end:
/// `Roe, Ann, 1901-1980, Lee, Bo, editor`.
pub fn with_semicolons(statement: &str) -> Cow<'_, str> {
    let mut commas =
        statement.match_indices(", ").chain(statement.match_indices('、')).collect::<Vec<_>>();
    commas.sort_unstable();
    let (mut parted, mut start) = (String::new(), 0);
    for (at, comma) in commas {
        let (before, after) = (&statement[start..at], &statement[at + comma.len()..]);
        let own = before.rsplit([';', '；', '|']).next().unwrap_or(before).trim();
        if are_two_headings(own, after) {
            parted.extend([before, "; "]);
            start = at + comma.len();
        }
    }
    if start == 0 { statement.into() } else { (parted + &statement[start..]).into() }
}

/// `M.B.`, `Verfasser`
fn is_degree_or_role(text: &str) -> bool {
    let word = text.trim_end_matches('.').to_lowercase();
    (text.contains('.') && !text.contains(' ')) || western::is_listed_role(&word)
}

fn are_two_headings(first: &str, rest: &str) -> bool {
    let is_name = |text: &str| {
        let words = || text.split(['(', '[']).take(1).flat_map(str::split_whitespace);
        (1..=3).contains(&words().count())
            && words().all(|word| word.starts_with(|c: char| c.is_uppercase() || is_han(c)))
    };
    let has_bracket = |text: &str| {
        let content = text.strip_suffix(')').and_then(|text| text.rsplit_once('('));
        content.is_some_and(|(_, content)| is_life_dates(content))
            || (text.ends_with([')', ']']) && western::without_role(text).is_some())
    };
    let last = first.rsplit(", ").next().unwrap_or(first);
    let mut next = rest.split(", ");
    let (family, given) = (next.next().unwrap_or_default(), next.next());
    let is_inverted = || is_name(family) && given.is_some_and(is_name);
    if first.starts_with(is_cjk) {
        return Heading::of(first) == Heading::Sure && is_life_dates(last) && is_inverted();
    }
    let is_ended = has_bracket(last)
        || (last.len() < first.len()
            && (is_life_dates(last) || western::without_role(first).is_some()));
    is_ended
        && is_name(family)
        && !is_degree_or_role(family)
        && (is_inverted() || (has_bracket(last) && has_bracket(family) && family.contains(' ')))
        && !first.contains(is_cjk)
        && !is_body(first)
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
        && !is_chinese_name(last)
        && !["中国", "中华", "国家"].iter().any(|start| fold(last).starts_with(start))
        && kind(first) != kind(last))
    .then(|| Agent { name: name.into(), ..Agent::default() })
}
