//! How unlike a name some characters are.

use super::{Cost, Expectation, ODD_NAME, Setting};
use crate::statement::{
    agent::words::{
        VOCABULARY, has_body_suffix, has_double_surname, is_body_name, is_ideograph,
        is_japanese_name, is_known, is_monk, is_nobody, is_of_a_monk, may_be_monk, origin,
        starts_with_common_surname, starts_with_surname,
    },
    is_han,
};

/// 太祖, 徽宗, 明太祖, 聖祖仁皇帝.
pub fn is_emperor(name: &[char]) -> bool {
    match name {
        [first, '宗' | '祖' | '帝'] => {
            "太高世成仁英神哲徽孝宣玄武文圣真元穆宪理".contains(*first)
        }
        [temple @ .., '皇', '帝'] if temple.get(..2).is_some_and(is_emperor) => temple.len() < 4,
        [first, rest @ ..] => rest.len() == 2 && origin(&[*first]).is_some() && is_emperor(rest),
        [] => false,
    }
}

fn of_chinese_name(name: &[char], setting: Setting) -> Cost {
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
        [_, _, .., number, '年'] if "一二三四五六七八九十元".contains(*number) => 70,
        [_, _, _] | [_, _, _, _] if has_double_surname(name) => 18,
        _ if is_emperor(name) => 22,
        // 釋 and 竺 stand for a monk's surname, and his own name has two characters.
        ['释' | '竺', _] => 45,
        ['释' | '竺' | '僧', _, _] => 18,
        // 唐王冰 is rather 王冰 of the Tang.
        ['唐' | '宋' | '元' | '晋', second, _] if starts_with_surname(&name[1..]) => {
            if VOCABULARY.given_name_starts.has(second) {
                26
            } else {
                40
            }
        }
        [_, _] if starts_with_surname(name) => 20 + rarity.min(if is_monk(name) { 2 } else { 5 }),
        [_, _, _] if starts_with_surname(name) => 18 + rarity,
        _ if is_japanese_name(name) => of_japanese_name(name),
        [_, _, _] | [_, _, _, _] if is_pen_name() == Some(2) => 32,
        [_, _] if is_monk(name) => 22,
        [_, _] => 28,
        // 博醫會, 觀象監
        [_, _, last]
            if VOCABULARY.short_body_endings.has(last) && setting.role < Expectation::Likely =>
        {
            30
        }
        _ if length <= 9 && sounds() * 2 >= name.len() => 36 + length,
        [_, _, _] if name.iter().all(is_of_a_monk) => 38,
        _ if length <= 8 && is_pen_name().is_some_and(|ending| ending > 1 || length < 6) => 40,
        [_, _, _] => 44,
        _ if length <= 6 && looks_japanese() => 30 + 4 * length,
        // A Manchu or a Japanese, unless it has a monk's or a Chinese name in it.
        [_, _, _, _]
            if name.chunks(2).all(|half| !is_monk(half) && !starts_with_common_surname(half)) =>
        {
            if starts_with_common_surname(&name[1..]) {
                ODD_NAME
            } else {
                52
            }
        }
        _ if length > 4 && starts_with_common_surname(name) => 54 + 3 * length,
        _ => 46 + 3 * length,
    }
}

fn of_japanese_name(name: &[char]) -> Cost {
    let of_length = match name.len() {
        2 => 30,
        3 => 28,
        4 => 24,
        5 => 30,
        6 => 38,
        length => 36 + 2 * length as Cost,
    };
    // A surname alone seldom stands for an author.
    of_length + 10 * Cost::from(VOCABULARY.japanese_surnames.has(name))
}

/// What it costs that a name has characters which are more often roles.
fn of_role_in_name(name: &[char], setting: Setting) -> Cost {
    let Some((last, inner)) = name.split_last() else { return 0 };
    let of_last = match last {
        _ if VOCABULARY.plain_roles.has(last)
            || matches!(last, '等' | '・' | '·')
            || name.ends_with(&['ほ', 'か'])
            || VOCABULARY.modifiers.end_of(name).is_some_and(|length| length > 1) =>
        {
            40
        }
        // 宗密講錄: what follows a monk's name begins his role, though 宗 is a surname too.
        _ if name.len() == 3
            && setting.role >= Expectation::Likely
            && !setting.is_japanese
            && may_be_monk(inner)
            && VOCABULARY.role_starts.has(last) =>
        {
            20
        }
        '共' if setting.shares_role => 30,
        '同' | '合' if setting.shares_role => 8,
        // 企画 and 映画 end the names of firms.
        '画' | '写' | '图'
            if setting.is_japanese
                && matches!(inner, [_, _, .., end] if !"企计映".contains(*end)) =>
        {
            14
        }
        '重' if setting.is_japanese || is_japanese_name(name) => 0,
        _ if VOCABULARY.likely_roles.has(last)
            || VOCABULARY.modifiers.has(&[*last])
            || VOCABULARY.seldom_last.has(last) =>
        {
            12
        }
        // A given name may have any character, but a foreign or a monk's name seldom has these.
        _ if name.len() > 2
            && !starts_with_surname(name)
            && !setting.is_japanese
            && VOCABULARY.verbs.has(last) =>
        {
            10
        }
        _ if VOCABULARY.unlikely_roles.has(last) => {
            if name.len() > 4 && !setting.is_japanese {
                14
            } else {
                1 + Cost::from(setting.is_japanese)
            }
        }
        _ => 0,
    };
    let is_role =
        |c: &&char| VOCABULARY.plain_roles.has(c) || matches!(c, '等' | '述' | '说' | '共' | '并');
    let joins = 30 * Cost::from(*last == '并');
    of_last + joins + 30 * inner.iter().skip(1).filter(is_role).count() as Cost
}

pub fn name(name: &[char], setting: Setting) -> Cost {
    if is_known(name) || is_nobody(name) {
        return -4;
    } else if has_body_suffix(name) {
        return 14;
    }
    let has_title = name.len() > 3 && VOCABULARY.titles_before.start_of(name).is_some();
    let says_where = matches!(name, [_, _, rest @ .., '寺'] if rest.contains(&'于'));
    if is_body_name(name) && !says_where && !has_title {
        return if name.len() > 4 || setting.is_japanese { 24 } else { 44 };
    }
    let of_shape = if !name.iter().all(is_ideograph) {
        // Where kana or Latin letters end, the name is likely to.
        let trailing = name.iter().rev().take_while(|c| is_han(**c)).count() as Cost;
        24 + 3 * trailing.min(6)
    } else if setting.is_japanese {
        of_japanese_name(name)
    } else if setting.is_foreign {
        of_chinese_name(name, setting).min(of_japanese_name(name).min(40) + 4)
    } else {
        of_chinese_name(name, setting)
    };
    // 錢塘沙門某某 has a place and a title before the name.
    let holds_title = (3..name.len().saturating_sub(1))
        .any(|end| VOCABULARY.titles_before.end_of(&name[1..end]).is_some());
    of_shape
        + of_role_in_name(name, setting)
        + 15 * Cost::from(has_title)
        + 30 * Cost::from(holds_title)
}
