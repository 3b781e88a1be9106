//! The words that a statement is made of, from `data/name-words.toml`.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Deserialize;

use crate::statement::{date::dynasty_named, fold, fold_char, is_han, words::WORDS};

/// Folded words, from a text that has spaces between them.
#[derive(Deserialize)]
#[serde(from = "String")]
pub struct WordList {
    words: HashSet<Vec<char>>,
    /// A bit for the length and last character of each word, which rules most others out cheaply.
    endings: Box<[u64; 256]>,
}

fn bit_of(word: &[char]) -> Option<(usize, u64)> {
    let last = *word.last()? as usize;
    Some((last / 64 % 64 + word.len() % 4 * 64, 1 << (last % 64)))
}

impl From<String> for WordList {
    fn from(list: String) -> Self {
        let words: HashSet<Vec<char>> =
            list.split_whitespace().map(|word| fold(word).chars().collect()).collect();
        let mut endings = Box::new([0; 256]);
        for (index, bit) in words.iter().filter_map(|word| bit_of(word)) {
            endings[index] |= bit;
        }
        Self { words, endings }
    }
}

impl WordList {
    const LONGEST: usize = 6;

    #[inline]
    pub fn has(&self, word: &[char]) -> bool {
        let may_end = |(index, bit): (usize, u64)| self.endings[index] & bit != 0;
        bit_of(word).is_some_and(may_end) && self.words.contains(word)
    }

    /// The length of the longest of these that the word starts with.
    pub fn start_of(&self, word: &[char]) -> Option<usize> {
        (1..=word.len().min(Self::LONGEST)).rev().find(|&length| self.has(&word[..length]))
    }

    pub fn end_of(&self, word: &[char]) -> Option<usize> {
        let lengths = 1..=word.len().min(Self::LONGEST);
        lengths.rev().find(|length| self.has(&word[word.len() - length..]))
    }
}

/// Folded characters, as a bit for each code point.
#[derive(Deserialize)]
#[serde(from = "String")]
pub struct Characters(Vec<u64>);

impl From<String> for Characters {
    fn from(list: String) -> Self {
        let mut bits = Vec::new();
        for point in list.trim().chars().map(|c| fold_char(c) as usize) {
            bits.resize(bits.len().max(point / 64 + 1), 0);
            bits[point / 64] |= 1 << (point % 64);
        }
        Self(bits)
    }
}

impl Characters {
    pub fn has(&self, c: &char) -> bool {
        let point = *c as usize;
        self.0.get(point / 64).is_some_and(|bits| bits & (1 << (point % 64)) != 0)
    }
}

/// The file explains each.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Vocabulary {
    pub plain_roles: Characters,
    pub likely_roles: Characters,
    pub unlikely_roles: Characters,
    pub apart_roles: Characters,
    pub roles: WordList,
    pub rare_roles: WordList,
    pub words_apart: WordList,
    pub verbs: Characters,
    pub modifiers: WordList,
    pub unlikely_modifiers: WordList,
    pub leading_roles: WordList,
    pub seldom_last: Characters,
    pub seldom_in_names: Characters,
    pub part_labels: Characters,
    pub seldom_dynasties: Characters,
    pub role_starts: Characters,
    contributing: Characters,
    creating: Characters,
    contributing_stems: Vec<String>,
    creating_stems: Vec<String>,
    pub attributions: WordList,
    countries: WordList,
    pub titles_before: WordList,
    pub offices_like_roles: WordList,
    pub unnamed_groups: WordList,
    pub titles_after: WordList,
    pub honorifics: WordList,
    pub courtesy_endings: WordList,
    pub kin: Characters,
    pub places: WordList,
    pub place_endings: Characters,
    pub notes: WordList,
    pub note_starts: Characters,
    pub note_marks: Characters,
    pub part_titles: Characters,
    common_surnames: Characters,
    surnames: Characters,
    double_surnames: WordList,
    pub given_name_starts: Characters,
    nobody: WordList,
    not_named: WordList,
    not_known: WordList,
    pub no_names: WordList,
    sentence_words: WordList,
    pub known_names: WordList,
    pub monks: Characters,
    pub korean_surnames: Characters,
    pub japanese_surnames: WordList,
    pub not_dynasties: WordList,
    loose_dynasties: WordList,
    assisting: Vec<String>,
    pub ages: WordList,
    pub pupils: WordList,
    pub pen_name_endings: WordList,
    pub sounds: Characters,
    pub japanese_starts: Characters,
    pub japanese_endings: Characters,
    body_suffixes: WordList,
    units_of_bodies: WordList,
    ministries: WordList,
    body_endings: Characters,
    long_body_endings: Characters,
    pub short_body_endings: Characters,
    starts_of_given_names: Characters,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| {
    toml::from_str(include_str!("../../../data/name-words.toml")).expect("the lists are valid")
});

/// The authors of the listed works. Their other names are left out, since many are common words.
static AUTHORS: LazyLock<WordList> = LazyLock::new(|| {
    let rows = include_str!("../../../data/works.tsv").lines().filter(|row| !row.starts_with('#'));
    let names =
        rows.skip(1).filter_map(|row| row.split('\t').nth(2)).flat_map(str::split_whitespace);
    let is_whole = |name: &&str| !name.ends_with('氏');
    names.filter(is_whole).collect::<Vec<_>>().join(" ").into()
});

pub fn is_known(name: &[char]) -> bool {
    VOCABULARY.known_names.has(name) || AUTHORS.has(name)
}

pub const SHORTEST_NAME: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Dynasty,
    Country,
}

pub fn origin(word: &[char]) -> Option<Origin> {
    match dynasty_named(word) {
        Some(dynasty) if !dynasty.is_country() => Some(Origin::Dynasty),
        Some(_) => Some(Origin::Country),
        None => {
            let is_country = match word {
                [_, '天', '竺'] | [_, '印', '度'] => true,
                [name @ .., '国'] if name.len() > 1 => VOCABULARY.countries.has(name),
                _ => false,
            };
            (is_country || VOCABULARY.countries.has(word)).then_some(Origin::Country)
        }
    }
}

/// A dynasty that dynasties.tsv does not have in this form: 晉世, 大唐, 明末清初, 宋元.
pub fn is_loose_dynasty(word: &[char]) -> bool {
    let is_dynasty = |word: &[char]| origin(word) == Some(Origin::Dynasty);
    match word {
        _ if VOCABULARY.loose_dynasties.has(word) => true,
        [first, '末' | '季', _, '初'] => is_dynasty(&[*first]),
        ['南' | '北', '朝', rest @ ..] => is_dynasty(rest),
        [dynasty @ .., '世' | '时' | '末' | '初' | '季' | '朝'] => is_dynasty(dynasty),
        [first, dynasty] => "大皇有圣前后东西南北".contains(*first) && is_dynasty(&[*dynasty]),
        _ => false,
    }
}

pub fn starts_with_surname(word: &[char]) -> bool {
    starts_with_common_surname(word) || word.first().is_some_and(|c| VOCABULARY.surnames.has(c))
}

pub fn starts_with_common_surname(word: &[char]) -> bool {
    word.first().is_some_and(|c| VOCABULARY.common_surnames.has(c))
}

pub fn has_double_surname(word: &[char]) -> bool {
    word.get(..2).is_some_and(|start| VOCABULARY.double_surnames.has(start))
}

/// A box stands for a character that the cataloguer's computer lacked.
pub fn is_ideograph(c: &char) -> bool {
    is_han(*c) || "■□●〓?".contains(*c) || ('\u{E000}'..='\u{F8FF}').contains(c)
}

pub fn is_chinese_name(word: &[char]) -> bool {
    (SHORTEST_NAME..=3).contains(&word.len())
        && starts_with_surname(word)
        && word.iter().all(is_ideograph)
}

pub fn is_monk(word: &[char]) -> bool {
    word.len() == 2 && word.iter().all(|c| VOCABULARY.monks.has(c))
}

pub fn may_be_monk(word: &[char]) -> bool {
    is_monk(word)
        || (word.len() == 2
            && !starts_with_common_surname(word)
            && !"释竺".contains(word[0])
            && word.iter().any(|c| VOCABULARY.monks.has(c)))
}

/// Whether a monk's name or a foreign one may have the character.
pub fn is_of_a_monk(c: &char) -> bool {
    VOCABULARY.monks.has(c) || VOCABULARY.sounds.has(c)
}

pub fn is_japanese_name(word: &[char]) -> bool {
    let surname = VOCABULARY.japanese_surnames.start_of(word);
    surname.is_some_and(|length| (1..=3).contains(&(word.len() - length)))
}

/// 三冊, 十二卷.
pub fn is_count(word: &[char]) -> bool {
    matches!(word, [number @ .., '册' | '卷']
        if !number.is_empty() && number.iter().all(is_numeral))
}

pub fn is_numeral(c: &char) -> bool {
    "一二三四五六七八九十".contains(*c)
}

pub fn is_body_name(name: &[char]) -> bool {
    let ends_in = |endings: &Characters| name.last().is_some_and(|c| endings.has(c));
    let is_person = match name {
        [_, _, first, '市'] => {
            VOCABULARY.starts_of_given_names.has(first) && VOCABULARY.japanese_starts.has(&name[1])
        }
        // An office at court, as a given name.
        [_, _, '织' | '式', '部'] => name[1] != '组',
        _ => false,
    };
    (name.len() > 3 && ends_in(&VOCABULARY.body_endings) && !is_person)
        || (name.len() > 3 + usize::from(starts_with_surname(name))
            && ends_in(&VOCABULARY.long_body_endings)
            && !is_person)
        || has_body_suffix(name)
        // 衛生部醫政司, but 阿部健司 is a man.
        || matches!(name, [_, _, .., '部', _, _, '司'])
}

pub fn has_body_suffix(name: &[char]) -> bool {
    VOCABULARY.body_suffixes.end_of(name).is_some_and(|length| name.len() > length + 1)
}

/// 中藥系 after 某某學院 is a part of it. 南京中醫學院 after 北京中醫學院 is not.
pub fn is_part_of_body(name: &[char], body: &[char]) -> bool {
    let is_university = matches!(body, [.., '大', '学', '校'] | [.., '대', '학', '교']);
    let is_part = match name {
        [.., '大', '学'] | [.., '대', '학'] => is_university,
        // A longer name that ends so may be that of a bookshop or of a city's office.
        [_, _, '局' | '处' | '科' | '课'] => true,
        _ => {
            VOCABULARY.units_of_bodies.end_of(name).is_some()
                && name.len() < 8
                && !(2..name.len()).any(|end| has_body_suffix(&name[..end]))
        }
    };
    is_part && is_body_name(body) && !is_chinese_name(name)
}

/// Whether the name is that of an institution, as far as its words tell.
pub fn is_body(name: &str) -> bool {
    let letters = folded(name);
    // 太醫局
    let is_office = matches!(letters[..], [_, _, '局' | '院' | '馆' | '署'])
        && !starts_with_common_surname(&letters);
    // 講談社, 文部省
    let is_short_body = matches!(letters[..], [_, _, '社' | '会' | '所'] if !starts_with_surname(&letters))
        || (letters.len() > 2 && VOCABULARY.ministries.end_of(&letters).is_some());
    // 福岡県, 文化庁
    let is_government = matches!(letters[..], [_, _, '县' | '県' | '庁' | '厅']);
    is_office
        || is_government
        || is_short_body
        || is_body_name(&letters)
        || is_romanised_body(name)
        || has_body_word(name)
}

/// `Zhang xue yuan` is a man, as old catalogues write him.
fn is_romanised_body(name: &str) -> bool {
    const LONGEST_SURNAME: usize = 6;
    let mut ends = WORDS.romanised_body_endings.iter();
    let start = ends.find_map(|end| name.trim_end_matches('.').strip_suffix(end.as_str()));
    start.is_some_and(|start| start.len() > LONGEST_SURNAME && !start.contains(','))
}

/// In `Service, Robert`, it is a surname.
fn has_body_word(name: &str) -> bool {
    let inverted = name.split_once(", ").filter(|(first, _)| !first.contains(' '));
    let mut words = inverted.map_or(name, |(_, rest)| rest).split([' ', ',', '.']);
    words.any(|word| WORDS.body_words.iter().any(|known| known == word))
}

/// 佚名, and what says the same of any role: 不題撰人, 編著者不詳.
pub fn is_nobody(name: &[char]) -> bool {
    let is_agent = |words: &[char]| match words {
        [role @ .., '者' | '人'] | [role @ .., '者' | '人', '名' | '姓', '氏' | '名'] => {
            (1..=2).contains(&role.len())
                && role.iter().all(|c| VOCABULARY.verbs.has(c) || *c == '作')
        }
        _ => false,
    };
    let says_so = || {
        let ((first, rest), (start, last)) = (name.split_at(2), name.split_at(name.len() - 2));
        (VOCABULARY.not_named.has(first) && is_agent(rest))
            || (VOCABULARY.not_known.has(last) && is_agent(start))
    };
    VOCABULARY.nobody.has(name) || (name.len() > 3 && says_so())
}

/// 不詳何人所撰 and 原書未題撰者 speak of the author, and name none.
pub fn is_sentence(text: &str) -> bool {
    let text = folded(text);
    text.len() > 2
        && !is_nobody(&text)
        && text.windows(2).any(|pair| VOCABULARY.sentence_words.has(pair))
}

/// 舊題, which says that the book only claims its author.
pub fn is_attribution(text: &str) -> bool {
    VOCABULARY.attributions.has(&folded(text))
}

/// Whether the role is work done on someone else's text: 注, 校訂, 譯.
pub fn is_contribution(role: &str) -> bool {
    let role = fold(role);
    let has = |characters: &Characters, stems: &[String]| {
        role.chars().any(|c| characters.has(&c))
            || role.split([' ', ',']).any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    };
    has(&VOCABULARY.contributing, &VOCABULARY.contributing_stems)
        && !has(&VOCABULARY.creating, &VOCABULARY.creating_stems)
}

/// Whether it is that of a translator, a reviser or the writer of a preface, and no more.
pub fn is_assistance(role: &str) -> bool {
    let role = fold(role);
    let makes = role.chars().any(|c| VOCABULARY.creating.has(&c) || "编辑集并".contains(c));
    VOCABULARY.assisting.contains(&role) || (!makes && role.ends_with(['译', '阅']))
}

pub fn folded(text: &str) -> Vec<char> {
    text.chars().map(fold_char).collect()
}

/// 字仲景, 號啟玄子.
pub fn is_other_name(word: &[char]) -> bool {
    matches!(
        word,
        ['字' | '号', _, _, ..] | ['别' | '自', '号', _, ..] | ['又' | '一' | '原', '名', _, ..]
    )
}

/// The length of the 等, 等二十人 or ほか that the word starts with.
pub fn others_length(word: &[char]) -> usize {
    match word {
        // 中等教育 and 高等學校
        ['等', '教', '育', ..] | ['等', '学', '校' | '堂', ..] | ['等', '师', '范', ..] => {
            0
        }
        ['等', rest @ ..] => {
            let digits = rest
                .iter()
                .take_while(|c| c.is_numeric() || "一二三四五六七八九十百余".contains(**c));
            let digits = digits.count();
            if digits > 0 && rest.get(digits) == Some(&'人') { digits + 2 } else { 1 }
        }
        ['ほ', 'か', ..] => 2,
        ['他', ..] | ['외' | '등'] => 1,
        ['외' | '등', role @ ..] if VOCABULARY.words_apart.has(role) => 1,
        // 허준 외 2인
        ['외', count @ .., '인' | '명']
            if !count.is_empty() && count.iter().all(char::is_ascii_digit) =>
        {
            word.len()
        }
        _ => 0,
    }
}
