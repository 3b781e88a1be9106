//! How unlikely it is that some characters are a name, a role or a dynasty. Costs add up, and a
//! difference of [`CLEAR_LEAD`] makes one reading several times as likely as another.

use super::words::{
    Origin, VOCABULARY, Vocabulary, has_body_suffix, has_double_surname, is_body_name,
    is_chinese_name, is_ideograph, origin, starts_with_common_surname, starts_with_surname,
};
use crate::statement::{
    date::{Region, dynasty_named},
    is_han,
};

pub type Cost = i32;

pub const CLEAR_LEAD: Cost = 10;
/// From here on, a name or a role is a guess.
pub const ODD_NAME: Cost = 55;
pub const ODD_ROLE: Cost = 30;
pub const LONGEST_ROLE: usize = 9;
/// What may stand between a dynasty and a name.
pub const DOTS: &str = "·・‧•.:";

/// What the rest of the statement and of the record says of a word.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub role: Expectation,
    pub is_japanese: bool,
    /// A country is given for it.
    pub is_foreign: bool,
    pub has_dynasty: bool,
    /// Another agent of the statement has one with no bracket.
    pub has_bare_dynasties: bool,
    /// A bracketed dynasty follows, so the word may end in the title of that agent's part.
    pub precedes_agent: bool,
}

/// Whether the word is likely to end in a role.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Expectation {
    /// Its role stands apart.
    Apart,
    /// No name in its column has one.
    None,
    /// Another name follows, which may have the role of both.
    Shared,
    #[default]
    Open,
    Likely,
}

impl Expectation {
    pub fn of_no_role(self) -> Cost {
        match self {
            Self::Apart | Self::None | Self::Shared => 0,
            Self::Open => 8,
            Self::Likely => 22,
        }
    }

    pub fn of_role(self) -> Cost {
        match self {
            Self::Apart => 28,
            Self::None => 16,
            Self::Shared => 6,
            Self::Open | Self::Likely => 0,
        }
    }
}

/// 太祖, 徽宗, 明太祖.
pub fn is_emperor(name: &[char]) -> bool {
    match name {
        [first, '宗' | '祖' | '帝'] => "太高世成仁英神哲徽孝宣玄武文圣真".contains(*first),
        [first, rest @ ..] => rest.len() == 2 && origin(&[*first]).is_some() && is_emperor(rest),
        [] => false,
    }
}

fn of_chinese_name(name: &[char]) -> Cost {
    let rarity = if starts_with_common_surname(name) { 0 } else { 5 };
    let is_pen_name = || VOCABULARY.pen_name_endings.end_of(name);
    let sounds = || name.iter().filter(|c| VOCABULARY.sounds.has(c)).count();
    let looks_japanese = || {
        name.iter().take(3).any(|c| VOCABULARY.japanese_starts.has(c))
            || name.last().is_some_and(|c| VOCABULARY.japanese_endings.has(c))
    };
    let length = name.len() as Cost;
    match name {
        [_, _] if has_double_surname(name) => 70,
        // 乾隆四十九年奉敕撰 names nobody.
        [_, _, .., number, '年'] if "一二三四五六七八九十元".contains(*number) => 70,
        [_, _, _] | [_, _, _, _] if has_double_surname(name) => 18,
        _ if is_emperor(name) => 22,
        // 唐王冰 is rather 王冰 of the Tang.
        ['唐' | '宋' | '元' | '晋', second, _]
            if starts_with_common_surname(&name[1..])
                && !VOCABULARY.given_name_starts.has(second) =>
        {
            40
        }
        [_, _] if starts_with_surname(name) => 20 + rarity,
        [_, _, _] if starts_with_surname(name) => 18 + rarity,
        [_, _, _] | [_, _, _, _] if is_pen_name() == Some(2) => 32,
        [_, _] => 28,
        _ if length <= 9 && sounds() * 2 >= name.len() => 36 + length,
        _ if length <= 8 && is_pen_name().is_some_and(|ending| ending > 1 || length < 6) => 40,
        [_, _, _] => 46,
        _ if length <= 6 && looks_japanese() => 30 + 4 * length,
        _ => 46 + 3 * length,
    }
}

fn of_japanese_name(name: &[char]) -> Cost {
    match name.len() {
        2 => 30,
        3 => 28,
        4 => 24,
        5 => 30,
        6 => 38,
        length => 36 + 2 * length as Cost,
    }
}

/// What it costs that a name has characters which are more often roles.
fn of_role_in_name(name: &[char], is_japanese: bool) -> Cost {
    let Some((last, inner)) = name.split_last() else { return 0 };
    let of_last = match last {
        _ if VOCABULARY.plain_roles.has(last) || *last == '等' || name.ends_with(&['ほ', 'か']) => {
            40
        }
        _ if VOCABULARY.likely_roles.has(last) || VOCABULARY.modifiers.has(&[*last]) => 12,
        // A given name may have any character, but a foreign or a monk's name seldom has these.
        _ if name.len() > 2
            && !starts_with_surname(name)
            && !is_japanese
            && VOCABULARY.verbs.has(last) =>
        {
            10
        }
        _ if VOCABULARY.unlikely_roles.has(last) => {
            if name.len() > 4 && !is_japanese {
                14
            } else {
                2
            }
        }
        _ => 0,
    };
    let is_role = |c: &&char| VOCABULARY.plain_roles.has(c) || "等述说共".contains(**c);
    of_last + 30 * inner.iter().skip(1).filter(is_role).count() as Cost
}

pub fn name(name: &[char], setting: Setting) -> Cost {
    if VOCABULARY.known_names.has(name) || VOCABULARY.nobody.has(name) {
        return -4;
    } else if has_body_suffix(name) {
        return 14;
    } else if is_body_name(name) {
        return if name.len() > 4 || setting.is_japanese { 24 } else { 44 };
    }
    let of_shape = if !name.iter().all(is_ideograph) {
        // Where kana or Latin letters end, the name is likely to.
        let trailing = name.iter().rev().take_while(|c| is_han(**c)).count() as Cost;
        24 + 3 * trailing.min(6)
    } else if setting.is_japanese {
        of_japanese_name(name)
    } else if setting.is_foreign {
        of_chinese_name(name).min(of_japanese_name(name).min(40) + 4)
    } else {
        of_chinese_name(name)
    };
    of_shape + of_role_in_name(name, setting.is_japanese)
}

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
