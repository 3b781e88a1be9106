//! Takes one word apart: dynasty, name, "and others", role.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Deserialize;

use crate::statement::{
    date::{Region, dynasty_named, dynasty_prefix},
    fold, fold_char, is_han,
    letters::Lexicon,
};

#[derive(Default, Deserialize)]
struct File {
    roles: String,
    roles_apart: String,
    modifiers: String,
    attributions: String,
    countries: String,
    surnames: String,
    double_surnames: String,
    not_dynasties: String,
}

type Words = HashSet<Vec<char>>;

struct Vocabulary {
    roles: Words,
    roles_apart: Words,
    modifiers: Words,
    countries: Words,
    double_surnames: Words,
    attributions: Lexicon<()>,
    not_dynasties: Lexicon<()>,
    surnames: HashSet<char>,
}

static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let file: File =
        toml::from_str(include_str!("../../../data/name-words.toml")).unwrap_or_default();
    let words =
        |list: &str| list.split_whitespace().map(|word| fold(word).chars().collect()).collect();
    let lexicon = |list: &str| Lexicon::new(list.split_whitespace().map(|word| (word, ())));
    Vocabulary {
        roles: words(&file.roles),
        roles_apart: words(&file.roles_apart),
        modifiers: words(&file.modifiers),
        countries: words(&file.countries),
        double_surnames: words(&file.double_surnames),
        attributions: lexicon(&file.attributions),
        not_dynasties: lexicon(&file.not_dynasties),
        surnames: file.surnames.trim().chars().map(fold_char).collect(),
    }
});

const SHORTEST_NAME: usize = 2;
const LONGEST_ROLE: usize = 9;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Dynasty,
    Country,
}

pub fn origin(word: &[char]) -> Option<Origin> {
    match dynasty_named(word) {
        Some(dynasty) if !dynasty.is_country() => Some(Origin::Dynasty),
        Some(_) => Some(Origin::Country),
        None => VOCABULARY.countries.contains(word).then_some(Origin::Country),
    }
}

pub fn starts_with_surname(word: &[char]) -> bool {
    word.first().is_some_and(|c| VOCABULARY.surnames.contains(c))
}

pub fn is_chinese_name(word: &[char]) -> bool {
    (SHORTEST_NAME..=3).contains(&word.len())
        && starts_with_surname(word)
        && word.iter().all(|&c| is_han(c))
}

/// The length of the 舊題 that the word starts with.
pub fn attribution_length(word: &[char]) -> usize {
    VOCABULARY.attributions.longest(word, 0).map_or(0, |(end, _)| end)
}

/// The length of a dynasty that runs into the name: 清王士雄, 明·李時珍.
pub fn dynasty_length(word: &[char]) -> usize {
    let Some((dynasty, end)) = dynasty_prefix(word) else { return 0 };
    let name = &word[end..name_length(word).max(end)];
    let is_set_off = name.len() > SHORTEST_NAME && "·・‧•.:".contains(name[0]);
    // 唐 and 宋 are surnames too: 唐容川 is one name, and 唐王燾 cannot be told from it.
    // 唐宗海容川 is a name with its courtesy name.
    let may_be_surname = end == 1 && (starts_with_surname(word) || word[0] == '元');
    let lengths = if may_be_surname { 3..=3 } else { SHORTEST_NAME..=4 };
    let is_name = lengths.contains(&name.len())
        && starts_with_surname(name)
        && name.iter().all(|&c| is_han(c));
    let is_clear =
        dynasty.region == Region::China && VOCABULARY.not_dynasties.longest(word, 0).is_none();
    // 明太祖 is how the emperor is called.
    let is_emperor = name.len() == 2 && "宗祖帝".contains(name[1]);
    let is_clear = is_clear && !is_emperor;
    if is_set_off || (is_name && is_clear) { end } else { 0 }
}

/// Whether the characters are roles and nothing else: 撰, 重校正, 撰並注.
pub fn is_role(word: &[char], stands_apart: bool) -> bool {
    let is_single = |word: &[char]| {
        VOCABULARY.roles.contains(word) || (stands_apart && VOCABULARY.roles_apart.contains(word))
    };
    // Characters that often end a name do not begin a compound: 陸懋修校, 王學集注.
    let begins = |word: &[char]| {
        VOCABULARY.modifiers.contains(word)
            || (is_single(word) && (stands_apart || !matches!(word, ['述' | '传' | '论' | '录'])))
    };
    word.len() <= LONGEST_ROLE
        && (is_single(word)
            || (1..word.len()).any(|middle| match word.split_at(middle) {
                (first, ['并' | '兼' | '・', rest @ ..]) => {
                    is_single(first) && is_role(rest, true)
                }
                // In 王弘撰撰, the first 撰 is part of the name.
                (first, rest) => {
                    first != rest
                        && begins(first)
                        && is_role(rest, stands_apart)
                        && !rest.starts_with(first)
                }
            }))
}

/// Where the role at the end of the word begins; the word's length if it has none.
pub fn role_start(word: &[char]) -> usize {
    let starts = word.len().saturating_sub(LONGEST_ROLE).max(SHORTEST_NAME)..word.len();
    // In 歐陽修撰, 歐陽 is not the whole name.
    let follows_surname =
        |start: usize| VOCABULARY.double_surnames.contains(&word[start - 2..start]);
    let mut starts = starts.filter(|&start| !follows_surname(start)).filter(|&start| {
        is_role(
            &word[start..],
            "等他".contains(word[start - 1]) || !word[start - 1].is_alphabetic(),
        )
    });
    // 御 marks an emperor's work, and ends the name of 黃元御.
    let is_imperial = |start: usize| "宗祖帝".contains(word[start - 1]);
    starts
        .find(|&start| is_han(word[start]) && (word[start] != '御' || is_imperial(start)))
        .unwrap_or(word.len())
}

/// The length of the name: the word without its role, its 等 or its 等二十人.
pub fn name_length(word: &[char]) -> usize {
    let rest = &word[..role_start(word)];
    let others = rest
        .iter()
        .rposition(|&c| c == '等')
        .filter(|&at| at + 1 == rest.len() || (rest.ends_with(&['人']) && rest.len() - at <= 6));
    let others = others.or_else(|| rest.strip_suffix(&['ほ', 'か']).map(<[char]>::len));
    others.filter(|&at| at >= SHORTEST_NAME).unwrap_or(rest.len())
}

/// 字仲景, 號啟玄子.
pub fn is_other_name(word: &[char]) -> bool {
    matches!(
        word,
        ['字' | '号', _, _, ..] | ['别' | '自', '号', _, ..] | ['又' | '一' | '原', '名', _, ..]
    )
}

pub fn is_and_others(word: &[char]) -> bool {
    matches!(word, ['等' | '他'] | ['ほ', 'か'])
}

/// Where a second agent begins in a word with no separator: 葉桂述吳金壽校.
pub fn second_agent_start(word: &[char]) -> Option<usize> {
    let is_agent = |part: &[char]| {
        role_start(part) < part.len() && is_chinese_name(&part[..name_length(part)])
    };
    (3..word.len().saturating_sub(2).min(8))
        .find(|&start| is_agent(&word[..start]) && is_agent(&word[start..]))
}
