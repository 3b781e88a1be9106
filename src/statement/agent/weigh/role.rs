//! How unlike a role some characters are.

use super::{Cost, Expectation, LONGEST_ROLE, ODD_ROLE, PLAIN_ROLE, Setting};
use crate::statement::{
    agent::words::{
        VOCABULARY, Vocabulary, is_chinese_name, is_count, is_ideograph, is_known, is_monk,
        is_of_a_monk, may_be_monk, starts_with_common_surname, starts_with_surname,
    },
    is_han,
};

fn of_single_role(c: &char) -> Option<Cost> {
    let Vocabulary { plain_roles, likely_roles, unlikely_roles, apart_roles, .. } = &*VOCABULARY;
    let classes =
        [(plain_roles, PLAIN_ROLE), (likely_roles, 6), (unlikely_roles, 16), (apart_roles, 32)];
    classes.into_iter().find(|(class, _)| class.has(c)).map(|(_, cost)| cost)
}

/// For what is made of listed roles and nothing else: 撰, 重校正, 撰並注, 校訂者.
pub fn known_role(role: &[char]) -> Option<Cost> {
    let of_word = |word: &[char]| match word {
        [only] if is_han(*only) => of_single_role(only),
        _ if VOCABULARY.rare_roles.has(word) => Some(4),
        _ => VOCABULARY.roles.has(word).then_some(-8),
    };
    let of_modifier = |word: &[char]| {
        let unlikely = || VOCABULARY.unlikely_modifiers.has(word).then_some(16);
        VOCABULARY.modifiers.has(word).then_some(2).or_else(unlikely)
    };
    let of_compound = |middle: usize| match role.split_at(middle) {
        (first, ['并' | '兼' | '及' | 'と' | '・' | '·', rest @ ..]) => {
            known_role(rest).and(of_word(first)).map(|cost| cost.min(0) - 8)
        }
        // 編者 is a role, but 所述者 ends a sentence.
        (first, ['者']) => of_word(first).map(|cost| if cost <= 2 { 2 } else { ODD_ROLE + cost }),
        (first, ['人']) => of_word(first).filter(|&cost| cost < 0).map(|_| 2),
        // In 王弘撰撰, the first 撰 is part of the name.
        (first, rest) if rest.starts_with(first) => None,
        // Nobody writes a book anew: 宗重著 is 宗重's.
        (['重' | '增' | '删' | '汇'], ['著' | '撰']) => None,
        (first, rest) => {
            // The usual pairs are listed, so the 述 of 柳克述編 is rather the end of the name.
            let ends_names = matches!(first, [only] if VOCABULARY.likely_roles.has(only));
            let of_first = of_word(first).map(|cost| cost + 12 * Cost::from(ends_names));
            let start = of_first.into_iter().chain(of_modifier(first)).min()?;
            known_role(rest).map(|rest| start + 2 + rest.min(rest / 4))
        }
    };
    (role.len() <= LONGEST_ROLE)
        .then(|| of_word(role).or_else(|| (1..role.len()).filter_map(of_compound).min()))?
}

/// `before` is the name, with any 等.
pub fn role(before: &[char], name: &[char], role: &[char], setting: Setting) -> Option<Cost> {
    let (last, first) = (*before.last()?, *role.first()?);
    // 楊廷撰纂修 is 楊廷撰's.
    if name.len() == 2 && matches!(role, ['撰' | '著' | '辑', '纂' | '主', '修']) {
        return None;
    }
    let has_others = matches!(last, '等' | '他') || before.ends_with(&['等', '人']);
    let stands_apart = has_others || !is_ideograph(&last);
    let shortest_japanese = || 1 + VOCABULARY.japanese_surnames.start_of(name).unwrap_or(2);
    let Some(cost) = known_role(role) else {
        return unlisted(name, role, last == '等', setting);
    };
    Some(match role {
        // 御 marks an emperor's work, and ends the name of 黃元御.
        ['御', ..] if "宗祖帝".contains(last) || stands_apart => 0,
        ['御', ..] if is_chinese_name(name) || setting.is_japanese => return None,
        // In China, 全 ends many a name.
        ['全', '译', ..] if setting.is_japanese && name.len() > shortest_japanese() => -8,
        ['校', ..] if last == '学' && name.len() > 3 => return None,
        ['合', ..] if "连連联".contains(last) && name.len() > 3 => return None,
        // 某某刊行會編
        [_, middle @ .., _] if middle.contains(&'会') => return None,
        ['会', _, ..] if may_be_monk(name) && setting.role >= Expectation::Likely => cost.min(8),
        ['会', ..] if setting.is_japanese || !is_ideograph(&last) => return None,
        // A role in kana cannot be told from the end of a name in kana.
        ['さ' | 'や', 'く'] | ['ぶ', 'ん']
            if !is_han(last) && name.len() > 4 && setting.role == Expectation::Sure =>
        {
            ODD_ROLE - 4
        }
        _ if !is_han(first) && (!is_han(last) || role.len() == 1 && name.len() < 4) => return None,
        _ if stands_apart => cost.min(2),
        // Picture books have 文 and 詩 for the author of the words.
        ['文' | '诗' | '笔' | '画' | '作']
            if setting.is_japanese && name.len() > shortest_japanese() =>
        {
            10
        }
        // 同 ends many a modern name: 李大同编.
        ['同', verb] if setting.shares_role && !"编著".contains(*verb) => cost.min(4),
        ['合', _] if setting.shares_role => cost.min(4),
        // Nobody works together alone.
        ['共', ..] if !setting.shares_role && setting.has_dynasty => cost + 20,
        _ => cost,
    })
}

/// Any verb can be a role. Where the name is plainly whole, so can any other word.
fn unlisted(name: &[char], role: &[char], follows_others: bool, setting: Setting) -> Option<Cost> {
    let is_verb = |c: &char| VOCABULARY.verbs.has(c);
    let (first, last) = (role.first()?, role.last()?);
    let (length, verbs) = (role.len() as Cost, role.iter().filter(|c| is_verb(c)).count());
    let is_chinese = !setting.is_japanese;
    // A monk's name has two characters, unless a third like them follows.
    let goes_on = is_of_a_monk(first) && (length == 1 || is_of_a_monk(last) || is_verb(last));
    let is_short = name.len() == 2 && is_chinese && !starts_with_common_surname(name);
    let follows_monk = is_chinese && may_be_monk(name) && !goes_on;
    let follows_name = follows_monk || is_chinese_name(name) || is_known(name);
    Some(match role {
        _ if !role.iter().all(|&c| is_han(c)) || role.windows(2).any(|pair| pair[0] == pair[1]) => {
            return None;
        }
        _ if role.contains(&'年') => return None,
        [_] | [_, _] | [_, _, _] if follows_others => ODD_ROLE,
        _ if follows_others => ODD_ROLE + 4 * length,
        [_] if verbs == 1 => 26,
        [_] if follows_monk && setting.role == Expectation::Sure => 36,
        [_] if is_known(name)
            && setting.role == Expectation::Sure
            && (name.len() > 2 || is_short) =>
        {
            40
        }
        [_] => return None,
        _ if verbs == role.len() && length <= 4 => 12 + 3 * length,
        [.., '并', _] if is_verb(last) && length <= 4 => 20 + 2 * length,
        // 撰札記 and 撰三冊 go on to say what was written.
        [_, rest @ ..]
            if VOCABULARY.plain_roles.has(first)
                && (is_count(rest) || (rest.len() == 2 && !starts_with_surname(rest)))
                && (follows_name || name.len() > 3) =>
        {
            34
        }
        // 於某寺譯 says where.
        ['于', _, .., '寺' | '州' | '城' | '院', _] if is_verb(last) => ODD_ROLE,
        ['师' | '人' | '君', _] => return None,
        [_, _] if is_verb(first) && name.len() == 2 && is_chinese && !is_chinese_name(name) => 27,
        // Translators and preachers often have names of three characters.
        [_, '译' | '撰' | '著' | '说' | '述' | '造'] if !VOCABULARY.role_starts.has(first) => {
            44
        }
        [_, _] if is_short && VOCABULARY.role_starts.has(first) && is_verb(last) => 20,
        [_, _]
            if follows_monk
                && is_verb(last)
                && is_monk(name)
                && setting.role >= Expectation::Likely =>
        {
            22
        }
        _ if follows_monk && is_verb(last) && length <= 4 => 26 + 2 * length,
        [_, _] if verbs == 1 => 36 + 8 * Cost::from(VOCABULARY.plain_roles.has(last)),
        [_, _] if is_short && !goes_on && setting.role >= Expectation::Likely => 40,
        [_, _] if setting.role >= Expectation::Likely && is_chinese => 48,
        _ => return None,
    })
}
