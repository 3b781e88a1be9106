//! Numbers that are no dates, and dates that are those of the library and not of the book.

use super::cursor::Cursor;
use crate::statement::{is_han, words::WORDS};

/// `索書號 1832`, `R289.5/1924`, `S.1467`, `第1201-1560頁`.
pub fn is_shelf_number(text: &[char], start: usize, end: usize) -> bool {
    let start = start + text[start..end].iter().take_while(|c| **c == ' ').count();
    let digits = text[start..end].iter().take_while(|c| c.is_ascii_digit()).count();
    if digits == 0 || text[start..end].contains(&'年') {
        return false;
    }
    let before: String = text[..start].iter().collect();
    let word = before.rsplit(|c: char| is_han(c) || " ([,;".contains(c)).next().unwrap_or_default();
    let label = before.trim_end_matches([' ', ':']);
    let is_labelled = WORDS.number_labels.iter().any(|known| {
        label.strip_suffix(known.as_str()).is_some_and(|rest| {
            !known.is_ascii() || !rest.ends_with(|c: char| c.is_ascii_alphabetic() || c == '.')
        })
    });
    let goes_on_from_class = word.ends_with(['/', '-'])
        && word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.contains(|c: char| c.is_ascii_digit());
    let follows_class = match text[..start] {
        [class] | [.., ' ', class] => WORDS.shelf_classes.contains(class),
        _ => false,
    };
    is_labelled || goes_on_from_class || follows_class
}

/// `1956年購入`, `1983年重裝`, `acquired 1928`.
pub fn dates_its_keeping(text: &[char], start: usize, end: usize) -> bool {
    const NEAR: usize = 5;
    let after = Cursor { text, at: end }.skip(")]〕").at;
    let goes_on =
        |at: &usize| text.get(*at).is_some_and(|&c| is_han(c) && !"刻刊抄钞写印本版".contains(c));
    let mut places = (after..after + NEAR).take_while(goes_on);
    // Whoever bought the blocks went on to print from them.
    let is_made =
        || text[after..].iter().take_while(|&&c| is_han(c)).any(|c| "刻刊印版".contains(*c));
    (places.any(|at| Cursor { text, at }.sees(&WORDS.keeping)) && !is_made()) || {
        let clause = text[..start].rsplit(|c| c.is_ascii_digit() || *c == ';').next();
        let clause: String = clause.unwrap_or_default().iter().collect();
        let words = clause.rsplit(|c: char| !c.is_ascii_alphabetic());
        let mut words = words.take_while(|word| !["printed", "published"].contains(word));
        words.any(|word| WORDS.keeping.iter().any(|known| known == word))
    }
}

/// Whether the number just read is a size: `32開`, `24×15cm`, `18.5公分`.
pub fn is_size(mut cursor: Cursor<'_>) -> bool {
    if cursor.eat(&["开"]) {
        return cursor.is_at_break()
            || cursor.sees(&["本", "平装", "精装", "线装", "铅印", "油印", "石印", "排印"]);
    } else if cursor.eat(&["."]) {
        cursor.number();
    }
    cursor.sees(&["cm", "公分", "厘米"])
        || (cursor.skip(" ").sees_one_of("×x*") && {
            cursor.at += 1;
            cursor.skip(" ").peek().is_some_and(|c| c.is_ascii_digit())
        })
}
