//! How unlikely it is that what stands before a name is a dynasty, a place or a title.

use super::{Cost, DOTS, Expectation, Setting, name::is_emperor};
use crate::statement::{
    agent::words::{
        Origin, VOCABULARY, has_double_surname, is_body_name, is_chinese_name, origin,
        starts_with_surname,
    },
    date::{Region, dynasty_named},
};

/// For a dynasty with no bracket or space after it.
pub fn dynasty(word: &[char], length: usize, setting: Setting) -> Option<Cost> {
    let (named, rest) = (dynasty_named(word.get(..length)?)?, &word[length..]);
    if named.is_country() || setting.has_dynasty {
        return None;
    } else if rest.first().is_some_and(|c| DOTS.contains(*c)) {
        return Some(0);
    } else if named.region != Region::China && length == 1
        || setting.is_japanese
        || VOCABULARY.not_dynasties.start_of(word).is_some()
        || word.get(..3).is_some_and(is_emperor)
    {
        return None;
    }
    if VOCABULARY.known_names.start_of(rest).is_some() {
        return Some(0);
    }
    let of_bare_name = if setting.role == Expectation::None { 14 } else { 0 };
    Some(
        match word[0] {
            _ if setting.has_bare_dynasties && starts_with_surname(rest) => -12,
            _ if length > 1 => 10,
            '唐' | '宋' | '元' => 16,
            // 明 begins the names of many monks.
            '明' | '清' | '汉' | '晋' | '隋' | '辽' => {
                3 + 17 * Cost::from(!starts_with_surname(rest))
            }
            _ => 32,
        } + of_bare_name,
    )
}

/// For a country, a native place or a title before a name: 日本淺野徽, 錢塘張志聰, 沙門法藏.
pub fn epithet(epithet: &[char], name: &[char], setting: Setting) -> Option<Cost> {
    let is_chinese = is_chinese_name(name) || (name.len() == 4 && has_double_surname(name));
    let is_place =
        || epithet.len() <= 4 && epithet.last().is_some_and(|c| VOCABULARY.place_endings.has(c));
    Some(match epithet.len() {
        _ if is_body_name(name) || name.len() > 7 => return None,
        length if VOCABULARY.titles_before.end_of(epithet) == Some(length) => 2,
        _ if VOCABULARY.titles_before.end_of(epithet).is_some() => 18,
        _ if setting.is_japanese => return None,
        _ if is_country(epithet) && epithet != ['中', '国'] => {
            if name.len() > 2 {
                6
            } else {
                14
            }
        }
        _ if is_chinese && (VOCABULARY.places.has(epithet) || is_emperor(epithet)) => 10,
        _ if is_chinese && is_place() => 18,
        2 if is_chinese && name.len() == 3 && setting.has_dynasty => 36,
        _ => return None,
    })
}

pub fn is_country(word: &[char]) -> bool {
    origin(word) == Some(Origin::Country)
}
