//! Names in Latin letters, which have commas and brackets of their own.

use super::Agent;
use crate::statement::{is_han, is_kana, words::WORDS};

/// `Needham, Joseph`, or `translated by Luo Xiwen`.
pub fn read(part: &str) -> Agent {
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
        return Agent {
            name: name.into(),
            descriptions,
            role: Some(role.into()),
            ..Agent::default()
        };
    }
    let (role, name) = part
        .split_once("by ")
        .filter(|(before, name)| {
            (before.is_empty() || before.ends_with(' '))
                && is_role(before)
                && name.starts_with(char::is_uppercase)
        })
        .unwrap_or(("", part));
    let role = Some(role.trim().to_owned()).filter(|role| !role.is_empty());
    Agent { name: without_slashes(name), role, ..Agent::default() }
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
