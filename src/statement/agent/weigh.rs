//! Weighs each place at which a word's name may end and its role begin.

use super::words::{VOCABULARY, has_double_surname, is_role, starts_with_surname, without_others};
use crate::statement::is_han;

const SHORTEST_NAME: usize = 2;
const LONGEST_ROLE: usize = 9;

/// What the rest of the statement says of a word.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    /// It has a dynasty or stands among agents with roles, so it is likely to have one too.
    pub expects_role: bool,
    /// A comma and another name follow, which will have the role of both.
    pub is_listed: bool,
}

pub struct Split {
    /// The word's length if it has no role.
    pub role_start: usize,
    /// Another place is nearly as likely.
    pub is_close: bool,
}

fn is_plain_role(c: char) -> bool {
    VOCABULARY.roles.contains(&[c][..])
        && !VOCABULARY.name_endings.contains(&[c][..])
        && !"录集".contains(c)
}

fn weight_of_name(name: &[char]) -> i32 {
    let has_surname = starts_with_surname(name);
    let of_length = match name.len() {
        2 if has_double_surname(name) => -9,
        3 | 4 if has_double_surname(name) => 8,
        2 => 6,
        3 if has_surname => 8,
        3 => 3,
        4 if !has_surname => 3,
        _ => 2,
    };
    match name.last() {
        Some(&last) if is_plain_role(last) => of_length - 6,
        Some(last) if of_length < 6 && VOCABULARY.verbs.contains(last) => of_length - 2,
        _ => of_length,
    }
}

fn weight_of_role(name: &[char], role: &[char], setting: Setting) -> Option<i32> {
    let before = *name.last()?;
    let stands_apart = "等他".contains(before) || !before.is_alphabetic();
    let is_verbs = |role: &[char]| {
        role.iter().all(|c| VOCABULARY.verbs.contains(c))
            && role.windows(2).all(|pair| pair[0] != pair[1])
    };
    Some(match role {
        // 御 marks an emperor's work, and ends the name of 黃元御.
        ['御', ..] if !"宗祖帝".contains(before) => return None,
        [first, ..] if !is_han(*first) => return None,
        _ if stands_apart && is_role(role, true) => 12,
        [_] if VOCABULARY.name_endings.contains(role) => match setting {
            Setting { is_listed: true, .. } => 0,
            Setting { expects_role: true, .. } => 4,
            _ => 1,
        },
        [_] if VOCABULARY.roles.contains(role) => 6,
        [_] if VOCABULARY.never_attached.contains(role) => return None,
        [_] if VOCABULARY.seldom_attached.contains(role)
            && !setting.expects_role
            && name.len() < 4 =>
        {
            return None;
        }
        [_] if VOCABULARY.roles_apart.contains(role) => {
            i32::from(name.len() != 2 || !starts_with_surname(name)) * 3 - 1
        }
        _ if VOCABULARY.roles.contains(role) => 10 + role.len() as i32 / 3 * 4,
        // 李大同撰
        [first, _]
            if is_role(role, false)
                && "同合总手".contains(*first)
                && name.len() == 2
                && starts_with_surname(name) =>
        {
            7
        }
        _ if is_role(role, false) => 6 + 2 * role.len() as i32,
        [_, _] | [_, _, _] | [_, _, _, _] if is_verbs(role) => 4,
        // After 等, whatever follows is the role.
        [_, _] | [_, _, _] if before == '等' && name.len() > SHORTEST_NAME => 4,
        _ => return None,
    })
}

pub fn split(word: &[char], setting: Setting) -> Split {
    let starts = word.len().saturating_sub(LONGEST_ROLE).max(SHORTEST_NAME)..word.len();
    let with_role = starts.filter_map(|start| {
        let (name, role) = word.split_at(start);
        Some((weight_of_role(name, role, setting)? + weight_of_name(without_others(name)), start))
    });
    let mut weights: Vec<_> =
        with_role.chain([(weight_of_name(without_others(word)), word.len())]).collect();
    weights.sort_by_key(|&(weight, start)| (-weight, start));
    let is_close = matches!(weights[..], [best, next, ..] if best.0 - next.0 < 2);
    Split { role_start: weights.first().map_or(word.len(), |best| best.1), is_close }
}

pub fn role_start(word: &[char]) -> usize {
    split(word, Setting { expects_role: true, is_listed: false }).role_start
}

/// The length of the name: the word without its role, its 等 or its 等二十人.
pub fn name_length(word: &[char]) -> usize {
    without_others(&word[..role_start(word)]).len()
}
