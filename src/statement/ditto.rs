//! Words that stand for a value of another entry: 同上, 〃, 又一部.

use std::sync::LazyLock;

use super::{fold, is_han, words::WORDS};

/// Far more than any of the words has, with its brackets. Every cell is tried, and most are longer.
const LONGEST: usize = 20;

const MARKS: [char; 7] = ['(', ')', '（', '）', '[', ']', '。'];

/// Rules out nearly every value at its first character.
fn may_begin_word(text: &str) -> bool {
    static INITIALS: LazyLock<foldhash::HashSet<char>> = LazyLock::new(|| {
        let words = WORDS.dittos.iter().chain(&WORDS.cross_references).chain(&WORDS.another_copy);
        words.filter_map(|word| word.chars().next()).map(|c| c.to_ascii_lowercase()).collect()
    });
    let first = text.chars().find(|c| !c.is_whitespace() && !MARKS.contains(c));
    first.is_some_and(|c| INITIALS.contains(&c.to_ascii_lowercase()))
}

fn is_one_of(words: &[String], text: &str) -> bool {
    let bare = text.trim().trim_matches(MARKS);
    words.iter().any(|word| word.eq_ignore_ascii_case(bare))
}

/// Whether the text only says "as above".
pub fn is_ditto(text: &str) -> bool {
    text.len() <= LONGEST && may_begin_word(text) && is_one_of(&WORDS.dittos, text)
}

/// What follows the words for "another copy", if the text begins with them: 又一部 存十卷.
pub fn after_another_copy(text: &str) -> Option<&str> {
    let text = text.trim().trim_start_matches(['(', '（', '[']);
    let rest = WORDS.another_copy.iter().find_map(|word| text.strip_prefix(word.as_str()))?;
    // 又玄集 and 又一部奇书 are titles.
    let is_count = || {
        let rest = fold(rest);
        let number = rest.trim_start_matches(['存', '残']);
        let unit = number.trim_start_matches(|c| "一二三四五六七八九十百不分".contains(c));
        unit.starts_with(['卷', '册'])
    };
    let is_apart = rest.chars().next().is_none_or(|c| " \u{3000}()（）[]，,。".contains(c));
    (is_apart || is_count()).then(|| rest.trim_matches([')', '）', ']', '。', ' ']))
}

/// Whether the text says nothing but where else to look.
pub fn is_reference(text: &str) -> bool {
    is_ditto(text) || (text.len() <= LONGEST && is_one_of(&WORDS.cross_references, text))
}

/// Whether a title, a name or the like means nothing without another entry: 同 續編.
pub fn begins_with_reference(text: &str) -> bool {
    // At the head of other words, `do.` and a quotation mark are no dittos.
    let is_first_a_ditto =
        |(first, _): (&str, &str)| first.starts_with(|c| is_han(c) || c == '〃') && is_ditto(first);
    let begins = || {
        is_reference(text)
            || text.split_once([' ', '\u{3000}']).is_some_and(is_first_a_ditto)
            || (text.starts_with("同上") && !text.starts_with("同上海"))
            || after_another_copy(text).is_some()
    };
    (may_begin_word(text) && begins()) || text.ends_with("本同上")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_for_another_entry_are_told_from_titles_and_names() {
        for text in [
            "同上",
            "(同上)",
            "同 續編",
            "Do.",
            "同上刻本",
            "版本同上",
            "同左",
            "又",
            "又一部存十卷",
            "又八卷",
        ] {
            assert!(begins_with_reference(text), "{text}");
        }
        for text in ["同仁堂藥目", "同治三年", "又玄集", "又一部奇書", "Do", "又可", "複本研究"]
        {
            assert!(!begins_with_reference(text), "{text}");
        }
    }
}
