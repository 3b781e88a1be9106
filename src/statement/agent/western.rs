//! Names in Latin letters, which have commas and brackets of their own.

use super::{Agent, is_body};
use crate::statement::{is_han, is_kana, words::WORDS};

/// `Needham, Joseph`, or `translated by Luo Xiwen`.
pub fn read(part: &str) -> Vec<Agent> {
    let is_role = |words: &str| {
        let first = words.split([' ', ',']).find(|word| !word.is_empty());
        first.is_none_or(|first| {
            WORDS.western_roles.iter().any(|role| role.eq_ignore_ascii_case(first))
        })
    };
    let is_heading_role = |words: &str| {
        words.split(' ').all(|word| WORDS.heading_roles.iter().any(|role| role == word))
    };
    if let Some((heading, role)) = part
        .trim_end_matches('.')
        .rsplit_once(", ")
        .filter(|(heading, role)| heading.contains(',') && is_heading_role(role))
    {
        let dates = heading
            .rsplit_once(", ")
            .filter(|(_, dates)| dates.contains(|c: char| c.is_ascii_digit()));
        let (name, descriptions) =
            dates.map_or((heading, Vec::new()), |(name, dates)| (name, vec![dates.into()]));
        let role = Some(role.into());
        return vec![Agent { name: name.into(), descriptions, role, ..Agent::default() }];
    }
    let part = part.replace("[by]", "by");
    let part = part.trim_end_matches("[et al.]").trim_end_matches("et al.");
    let part = part.trim_end().trim_end_matches("...").trim_end();
    let (role, name) = part
        .split_once("by ")
        .or_else(|| part.strip_prefix("By ").map(|name| ("", name)))
        .filter(|(before, name)| {
            (before.is_empty() || before.ends_with(' '))
                && is_role(before)
                && name.starts_with(char::is_uppercase)
        })
        .unwrap_or(("", part));
    let role = Some(role.trim().to_owned()).filter(|role| !role.is_empty());
    let agent = |name: &str| Agent {
        name: without_slashes(name),
        role: role.clone(),
        is_doubtful: is_doubtful(name),
        ..Agent::default()
    };
    let names = persons(name).filter(|names| names.len() > 2 || name.contains(" and "));
    names
        .unwrap_or_else(|| vec![name])
        .into_iter()
        .filter(|name| !name.is_empty())
        .map(agent)
        .collect()
}

/// The parts of `Joseph Needham and Lu Gwei-djen`, if each is a whole name.
fn persons(text: &str) -> Option<Vec<&str>> {
    let names: Vec<_> =
        text.split(" and ").flat_map(|part| part.split(',')).map(str::trim).collect();
    let is_whole = |name: &&str| {
        (2..=4).contains(&name.split(' ').count())
            && name.split(' ').all(|word| word.starts_with(char::is_uppercase))
    };
    (names.len() > 1 && names.iter().all(is_whole) && !is_body(text)).then_some(names)
}

/// `Van Gulik, Robert Hans` may be one or two, and `with a preface by X` is no name.
pub fn is_doubtful(name: &str) -> bool {
    persons(name).is_some()
        || !name.contains(char::is_alphabetic)
        || (name.contains(" by ") && !is_body(name))
}

/// Japanese databases write 聶/尚恒 and `Karl‐/Friedrich` for the parts of one name.
pub fn without_slashes(name: &str) -> String {
    if name.contains(is_han) {
        name.replace("‐/", "").replace(['/', '／'], "")
    } else if name.contains("‐/") || name.contains(is_kana) {
        name.replace("‐/", "/").replace('/', if name.contains(is_kana) { "・" } else { " " })
    } else {
        name.into()
    }
}
