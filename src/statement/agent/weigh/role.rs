//! How unlike a role some characters are.

use super::{Cost, Expectation, LONGEST_ROLE, ODD_ROLE, Setting};
use crate::statement::{
    agent::words::{VOCABULARY, Vocabulary, is_ideograph, starts_with_surname},
    is_han,
};

fn of_single_role(c: &char) -> Option<Cost> {
    let Vocabulary { plain_roles, likely_roles, unlikely_roles, apart_roles, .. } = &*VOCABULARY;
    let classes = [(plain_roles, 2), (likely_roles, 6), (unlikely_roles, 16), (apart_roles, 32)];
    classes.into_iter().find(|(class, _)| class.has(c)).map(|(_, cost)| cost)
}

/// For what is made of listed roles and nothing else: 撰, 重校正, 撰並注.
pub fn known_role(role: &[char]) -> Option<Cost> {
    let of_word = |word: &[char]| match word {
        [only] if is_han(*only) => of_single_role(only),
        _ => VOCABULARY.roles.has(word).then_some(-8),
    };
    let of_modifier = |word: &[char]| {
        let unlikely = || VOCABULARY.unlikely_modifiers.has(word).then_some(16);
        VOCABULARY.modifiers.has(word).then_some(2).or_else(unlikely)
    };
    let of_compound = |middle: usize| match role.split_at(middle) {
        (first, ['并' | '兼' | '・' | '·', rest @ ..]) => {
            known_role(rest).and(of_word(first)).map(|cost| cost.min(0) - 8)
        }
        // In 王弘撰撰, the first 撰 is part of the name.
        (first, rest) if rest.starts_with(first) => None,
        (first, rest) => {
            let start = of_word(first).into_iter().chain(of_modifier(first)).min()?;
            known_role(rest).map(|rest| start + 2 + rest.min(rest / 4))
        }
    };
    (role.len() <= LONGEST_ROLE)
        .then(|| of_word(role).or_else(|| (1..role.len()).filter_map(of_compound).min()))?
}

/// `before` is the name, with any 等.
pub fn role(before: &[char], role: &[char], setting: Setting) -> Option<Cost> {
    let (last, first) = (*before.last()?, *role.first()?);
    let stands_apart =
        "等他".contains(last) || !is_ideograph(&last) || before.ends_with(&['等', '人']);
    // 御 marks an emperor's work, and ends the name of 黃元御.
    if first == '御' {
        return known_role(role).filter(|_| "宗祖帝".contains(last) || stands_apart).map(|_| 0);
    } else if let Some(cost) = known_role(role) {
        // A role in kana cannot be told from the end of a name in kana.
        let runs_on = !is_han(first) && (!is_han(last) || role.len() == 1);
        return (!runs_on).then_some(if stands_apart { cost.min(2) } else { cost });
    }
    let verbs = role.iter().filter(|c| VOCABULARY.verbs.has(c)).count();
    let ends_plainly = role.last().is_some_and(|c| VOCABULARY.plain_roles.has(c));
    match role.len() {
        _ if !role.iter().all(|&c| is_han(c)) || role.windows(2).any(|pair| pair[0] == pair[1]) => {
            None
        }
        1..=3 if last == '等' => Some(ODD_ROLE),
        1 => (verbs == 1).then_some(26),
        length @ 2..=4 if verbs == length => Some(12 + 3 * length as Cost),
        // A monk's name has two characters.
        2 if verbs == 1 && "师人".contains(first) => None,
        2 if verbs == 1
            && before.len() == 2
            && !starts_with_surname(before)
            && !setting.is_japanese =>
        {
            Some(27)
        }
        2 if verbs == 1 => Some(if ends_plainly { 44 } else { 36 }),
        2 if setting.role == Expectation::Likely && !setting.is_japanese => Some(48),
        _ => None,
    }
}
