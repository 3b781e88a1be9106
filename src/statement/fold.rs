//! One form for all the ways to write a character. For matching only: records keep theirs.

use std::sync::{
    LazyLock,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use ferrous_opencc::{OpenCC, config::BuiltinConfig};
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

struct Tables {
    variants: HashMap<char, char>,
    japanese: Option<OpenCC>,
    traditional: Option<OpenCC>,
}

/// The answers so far of a function that is too slow to call for each character of an import.
pub(super) struct Remembered([AtomicU32; 0x3_2400]);

impl Remembered {
    pub const fn new() -> Self {
        Self([const { AtomicU32::new(0) }; _])
    }

    #[inline]
    pub fn get(&self, c: char, work_out: fn(char) -> char) -> char {
        if c.is_ascii() {
            return c.to_ascii_lowercase();
        }
        let Some(slot) = self.0.get(c as usize) else { return c };
        char::from_u32(slot.load(Relaxed)).filter(|&known| known != '\0').unwrap_or_else(|| {
            let answer = work_out(c);
            slot.store(answer.into(), Relaxed);
            answer
        })
    }
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let lines =
        include_str!("../../data/variants.txt").lines().filter(|line| !line.starts_with('#'));
    let pairs = lines.filter_map(|line| {
        let mut characters = line.chars();
        let form = characters.next()?;
        Some(characters.skip(1).chain([form]).map(move |variant| (variant, form)))
    });
    Tables {
        variants: pairs.flatten().collect(),
        japanese: OpenCC::from_config(BuiltinConfig::Jp2t).ok(),
        traditional: OpenCC::from_config(BuiltinConfig::T2s).ok(),
    }
});

impl Tables {
    fn work_out(&self, c: char) -> char {
        let c = only(std::iter::once(c).nfkc().flat_map(char::to_lowercase)).unwrap_or(c);
        if ('ァ'..='ヶ').contains(&c) {
            return char::from_u32(c as u32 - ('ァ' as u32 - 'ぁ' as u32)).unwrap_or(c);
        }
        if !is_han(c) {
            return c;
        }
        let convert = |c: char, converter: &Option<OpenCC>| {
            let converted =
                converter.as_ref().map(|opencc| opencc.convert(c.encode_utf8(&mut [0; 4])));
            converted.and_then(|text| only(text.chars())).unwrap_or(c)
        };
        let variant = |c: char| self.variants.get(&c).copied();
        let simplify = |c: char| {
            let simplified = variant(c)
                .unwrap_or_else(|| convert(convert(c, &self.japanese), &self.traditional));
            variant(simplified).unwrap_or(simplified)
        };
        // Twice, since a simplified form can be the Japanese form of another character.
        simplify(simplify(c))
    }
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

/// Simplified, half-width, lower case and hiragana. Always one character for one.
#[inline]
pub fn fold_char(c: char) -> char {
    static FOLDED: Remembered = Remembered::new();
    FOLDED.get(c, |c| TABLES.work_out(c))
}

pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    folded.extend(text.chars().filter(|&c| !is_variation_selector(c)).map(fold_char));
    folded
}

/// Folded, with only its letters and digits: equal keys are the same word.
pub fn key(text: &str) -> String {
    let mut key = String::with_capacity(text.len());
    key.extend(text.chars().map(fold_char).filter(|c| is_han(*c) || c.is_alphanumeric()));
    key
}

pub fn is_variation_selector(c: char) -> bool {
    matches!(c, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}')
}

pub fn is_han(c: char) -> bool {
    matches!(c, '\u{4E00}'..='\u{9FFF}' | '\u{3400}'..='\u{4DBF}' | '\u{F900}'..='\u{FAFF}' | '〇' | '々' | '\u{20000}'..='\u{3347F}')
}

pub fn is_hangul(c: char) -> bool {
    ('가'..='힣').contains(&c)
}

pub fn is_cjk(c: char) -> bool {
    is_han(c) || is_kana(c) || is_hangul(c)
}

pub fn is_kana(c: char) -> bool {
    matches!(c, 'ぁ'..='ゖ' | 'ァ'..='ヺ' | 'ｦ'..='ﾝ')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_and_variants_fold_together() {
        for (one, other) in [
            ("傷寒論", "伤寒论"),
            ("淸萬歷天啓", "清万历天启"),
            ("宝暦", "寶曆"),
            ("鍼灸薬", "针灸药"),
            ("\u{FA19}農", "神农"),
            ("葛\u{E0100}", "葛"),
            ("ＡＢ１２（ホン）", "ab12(ほん)"),
        ] {
            assert_eq!(fold(one), fold(other));
        }
        assert_eq!(fold("傷寒論"), "伤寒论");
        assert_ne!(fold("晉"), fold("金"));
    }

    #[test]
    fn folding_twice_changes_nothing() {
        for c in '\u{4E00}'..='\u{9FFF}' {
            assert_eq!(fold_char(fold_char(c)), fold_char(c), "{c}");
        }
    }
}
