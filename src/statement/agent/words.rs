//! The words that a statement is made of, from `data/name-words.toml`.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Deserialize;

use crate::statement::{
    date::dynasty_named, fold, fold_char, is_han, letters::Lexicon, words::WORDS,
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
    never_attached: String,
    seldom_attached: String,
    name_endings: String,
    verbs: String,
    leading_roles: String,
    titles_before: String,
    titles_after: String,
    places: String,
    nobody: String,
}

type Words = HashSet<Vec<char>>;

pub struct Vocabulary {
    pub roles: Words,
    pub roles_apart: Words,
    pub never_attached: Words,
    pub seldom_attached: Words,
    pub name_endings: Words,
    pub leading_roles: Words,
    pub titles_before: Words,
    pub titles_after: Words,
    pub places: Words,
    pub nobody: Words,
    pub verbs: HashSet<char>,
    pub common_surnames: HashSet<char>,
    pub not_dynasties: Lexicon<()>,
    modifiers: Words,
    countries: Words,
    double_surnames: Words,
    attributions: Lexicon<()>,
    surnames: HashSet<char>,
}

pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    let file: File =
        toml::from_str(include_str!("../../../data/name-words.toml")).unwrap_or_default();
    let words =
        |list: &str| list.split_whitespace().map(|word| fold(word).chars().collect()).collect();
    let lexicon = |list: &str| Lexicon::new(list.split_whitespace().map(|word| (word, ())));
    Vocabulary {
        never_attached: words(&file.never_attached),
        seldom_attached: words(&file.seldom_attached),
        name_endings: words(&file.name_endings),
        leading_roles: words(&file.leading_roles),
        titles_before: words(&file.titles_before),
        titles_after: words(&file.titles_after),
        places: words(&file.places),
        nobody: words(&file.nobody),
        verbs: file.verbs.chars().map(fold_char).collect(),
        common_surnames: file
            .surnames
            .trim()
            .chars()
            .take(COMMON_SURNAMES)
            .map(fold_char)
            .collect(),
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

const COMMON_SURNAMES: usize = 105;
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

pub fn has_double_surname(word: &[char]) -> bool {
    word.get(..2).is_some_and(|start| VOCABULARY.double_surnames.contains(start))
}

/// Whether the name is that of an institution, as far as its ending tells.
pub fn is_body(name: &str) -> bool {
    let is_long_enough = name.chars().count() > 3;
    (is_long_enough && name.ends_with(|c| WORDS.body_endings.contains(c)))
        || name
            .split([' ', ',', '.'])
            .any(|word| WORDS.body_words.iter().any(|known| known == word))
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

/// A name without its 等 or its 等二十人.
pub fn without_others(rest: &[char]) -> &[char] {
    let others = rest
        .iter()
        .rposition(|&c| c == '等')
        .filter(|&at| at + 1 == rest.len() || (rest.ends_with(&['人']) && rest.len() - at <= 6));
    let others = others.or_else(|| rest.strip_suffix(&['ほ', 'か']).map(<[char]>::len));
    &rest[..others.filter(|&at| at >= SHORTEST_NAME).unwrap_or(rest.len())]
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
