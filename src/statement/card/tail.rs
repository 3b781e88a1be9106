//! What follows the authors in a description that has only spaces between its parts.

use super::{Card, Part, binding, is_edition, is_extent};
use crate::statement::{fold, is_cjk, words::WORDS};

const MOST_WORDS: usize = 24;
const SPACES: [char; 2] = [' ', '\u{3000}'];

/// `某書四卷 (明)某某撰 清某年某堂刻本 四冊 存三卷` up to its authors, and the parts that follow them.
pub fn without_tail(text: &str) -> (&str, Card) {
    let ends_in_role =
        |head: &str| fold(head).ends_with(|c| "校订评".contains(c) || WORDS.authoring.contains(c));
    let word_ends =
        || text.match_indices(SPACES).map(|(at, _)| at).chain([text.len()]).take(MOST_WORDS);
    let ends_edition = |&end: &usize| {
        text[..end].ends_with('本') && text[..end].rsplit(SPACES).next().is_some_and(is_edition)
    };
    let edition = word_ends().skip(1).find(ends_edition).and_then(|end| {
        let starts = word_ends().take_while(|&at| at < end);
        let start =
            starts.filter(|&at| text[..at].ends_with('卷') || ends_in_role(&text[..at])).last()?;
        Some(start..end).filter(|words| !text[words.clone()].contains('卷'))
    });
    if let Some(words) = edition {
        let first = (Part::Edition, text[words.clone()].trim().into());
        let others = text[words.end..].split_whitespace().flat_map(of_copy);
        return (&text[..words.start], [first].into_iter().chain(others).collect());
    }
    // With no author before it, the count may be part of the title: 某方 存卷十二 1冊.
    match without_extent(text).filter(|(head, _)| ends_in_role(head)) {
        Some((head, extent)) => (head, of_copy(extent).into()),
        None => (text, Card::new()),
    }
}

fn of_copy(word: &str) -> [(Part, String); 2] {
    let (bound, rest) = word.split_at(binding(word).len());
    let part =
        if is_extent(rest) && !rest.contains(['(', '（']) { Part::Extent } else { Part::Note };
    [(Part::Binding, bound.into()), (part, rest.into())]
}

pub fn without_extent(text: &str) -> Option<(&str, &str)> {
    let (rest, last) = text.rsplit_once(SPACES)?;
    (last.ends_with(is_cjk) && is_extent(last)).then(|| (rest.trim_end(), last))
}

/// `某某刊本某某舊藏` and `某某刊本附某某一卷` run on into a note.
pub fn without_words_after(edition: &str) -> (&str, &str) {
    let begins_note = |&end: &usize| {
        let (kind, rest) = (fold(&edition[..end]), fold(&edition[end..]));
        let rest = rest.trim_start_matches([' ', ',', '。']);
        WORDS.editions.iter().any(|known| kind.ends_with(known))
            && (rest.ends_with("旧藏")
                || WORDS.notes_on_copy.iter().any(|word| rest.starts_with(word)))
    };
    let mut ends = edition.match_indices('本').map(|(at, mark)| at + mark.len());
    let end = ends.rfind(begins_note).unwrap_or(edition.len());
    edition.split_at(end)
}

/// Cuts a part at a bracket that names who gave the book.
pub fn without_donor(text: &str) -> (&str, &str) {
    let names_donor = |&at: &usize| {
        let bracket = fold(text[at..].split([')', '）']).next().unwrap_or_default());
        ["赠", "捐", "赠书", "赠送", "捐献"].iter().any(|word| bracket.trim_end().ends_with(word))
    };
    let start = text.match_indices(['(', '（']).map(|(at, _)| at).find(names_donor);
    text.split_at(start.unwrap_or(text.len()))
}
