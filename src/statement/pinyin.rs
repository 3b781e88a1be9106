//! Pinyin without tones, with the readings of medical literature.

use std::sync::LazyLock;

use foldhash::HashMap;
use pinyin::{ToPinyin, ToPinyinMulti};

use super::fold::{fold_char, is_han, is_variation_selector, key};
use crate::statement::words::WORDS;

struct Reading {
    word: Vec<char>,
    syllables: Vec<&'static str>,
}

/// By folded first character, the longest word first.
static READINGS: LazyLock<HashMap<char, Vec<Reading>>> = LazyLock::new(|| {
    let mut readings = HashMap::<char, Vec<Reading>>::default();
    for line in
        include_str!("../../data/readings.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let mut columns = line.split(' ');
        let word: Vec<char> = columns.next().unwrap_or_default().chars().collect();
        if let Some(&first) = word.first() {
            let group = readings.entry(fold_char(first)).or_default();
            group.push(Reading { word, syllables: columns.collect() });
            group.sort_by_key(|reading| std::cmp::Reverse(reading.word.len()));
        }
    }
    readings
});

/// Characters that folding joins with another of a different sound: 乾 with 干, 朮 with 术.
const READ_AS_WRITTEN: [char; 3] = ['乾', '朮', '徵'];

fn listed_reading(rest: &[char]) -> Option<&'static Reading> {
    let same = |(&listed, &written): (&char, &char)| {
        listed == written
            || (!READ_AS_WRITTEN.contains(&listed) && fold_char(listed) == fold_char(written))
    };
    let group = READINGS.get(&fold_char(*rest.first()?))?;
    group
        .iter()
        .find(|reading| reading.word.len() <= rest.len() && reading.word.iter().zip(rest).all(same))
}

/// Words separated by spaces: a syllable for each ideograph, and runs of other letters and digits.
/// An ideograph with no known reading stands for itself.
pub fn transcribe(text: &str) -> String {
    let characters: Vec<char> = text.chars().filter(|&c| !is_variation_selector(c)).collect();
    let mut out = String::with_capacity(text.len() * 2);
    let separate = |out: &mut String| {
        if !out.is_empty() && !out.ends_with(' ') {
            out.push(' ');
        }
    };
    let mut rest = characters.as_slice();
    while let [c, tail @ ..] = rest {
        if let Some(reading) = listed_reading(rest) {
            separate(&mut out);
            reading.syllables.iter().for_each(|syllable| out.extend([syllable, " "]));
            rest = &rest[reading.word.len()..];
            continue;
        }
        if is_han(*c) {
            separate(&mut out);
            match c.to_pinyin().or_else(|| fold_char(*c).to_pinyin()) {
                Some(syllable) => out.push_str(syllable.plain()),
                None => out.push(*c),
            }
            out.push(' ');
        } else if c.is_alphanumeric() {
            out.push(fold_char(*c));
        } else {
            separate(&mut out);
        }
        rest = tail;
    }
    out.truncate(out.trim_end().len());
    out
}

/// The same for a person's name, whose first character may sound otherwise as a surname.
pub fn transcribe_name(name: &str) -> String {
    let mut rest = name.chars();
    let first = rest.next().map(fold_char);
    match first.and_then(|first| WORDS.surnames.get(&first)) {
        Some(sound) => format!("{sound} {}", transcribe(rest.as_str())),
        None => transcribe(name),
    }
}

/// Whether the Latin letters spell the name. A keyboard has no ü, and a rare character may have
/// any of its readings.
pub fn is_romanised(name: &str, latin: &str) -> bool {
    const LONGEST_NAME: usize = 40;
    let letters = |text: &str| key(&text.to_lowercase().replace(['ü', 'v'], "u"));
    let latin = letters(latin);
    let ours = transcribe_name(name);
    let syllables: Vec<_> = ours.split(' ').map(letters).collect();
    let fits_with = |index: usize, reading: pinyin::Pinyin| {
        let other = [letters(reading.plain())];
        [&syllables[..index], &other, &syllables[index + 1..]].concat().concat() == latin
    };
    syllables.concat() == latin
        || (name.len() <= LONGEST_NAME
            && name.chars().count() == syllables.len()
            && name.chars().enumerate().any(|(index, c)| {
                c.to_pinyin_multi().into_iter().flatten().any(|reading| fits_with(index, reading))
            }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_known_in_any_of_its_readings() {
        for (name, latin) in [("呂留良", "Lu Liuliang"), ("呂復", "Lv Fu"), ("王溎", "Wang Gui")]
        {
            assert!(is_romanised(name, latin), "{name}");
        }
        assert!(!is_romanised("張機", "Zhang Jie"));
    }

    #[test]
    fn titles_get_the_readings_of_the_field() {
        for (title, expected) in [
            ("金匱要略", "jin gui yao lüe"),
            ("難經", "nan jing"),
            ("白朮", "bai zhu"),
            ("白术散", "bai zhu san"),
            ("医术", "yi shu"),
            ("人參考", "ren shen kao"),
            ("人參譜", "ren shen pu"),
            ("芎藭", "xiong qiong"),
            ("病人参考", "bing ren can kao"),
            ("醫學衷中參西錄", "yi xue zhong zhong can xi lu"),
            ("藏象", "zang xiang"),
            ("重訂廣溫熱論", "chong ding guang wen re lun"),
            ("乾坤生意", "qian kun sheng yi"),
            ("樂清縣志", "yue qing xian zhi"),
            ("肝干", "gan gan"),
            ("外科心傳（ABC 2卷）", "wai ke xin chuan abc 2 juan"),
        ] {
            assert_eq!(transcribe(title), expected);
        }
    }

    #[test]
    fn each_listed_word_has_a_syllable_for_each_character() {
        for reading in READINGS.values().flatten() {
            assert_eq!(reading.word.len(), reading.syllables.len(), "{:?}", reading.word);
        }
    }
}
