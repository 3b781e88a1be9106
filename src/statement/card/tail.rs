//! What follows the authors in a description that has only spaces between its parts.

use super::{Card, Part, binding, is_edition, is_extent};
use crate::statement::{fold, is_cjk, words::WORDS};

const SPACES: [char; 2] = [' ', '\u{3000}'];

/// `某書四卷 (明)某某撰 清某年某堂刻本 四冊` without its edition and its extent, and those.
pub fn without_tail(text: &str) -> (&str, Card) {
    let (mut head, mut tail) = (text, Card::new());
    if let Some((rest, last)) = without_extent(text) {
        let (bound, extent) = last.split_at(binding(last).len());
        tail.extend([(Part::Binding, bound.into()), (Part::Extent, extent.into())]);
        head = rest;
    }
    let is_kind = |last: &str| last.ends_with('本') && is_edition(last);
    let ends_head = |&at: &usize| {
        fold(&head[..at]).ends_with(|c| "卷校订评".contains(c) || WORDS.authoring.contains(c))
    };
    let end = head.rmatch_indices(SPACES).map(|(at, _)| at).find(ends_head);
    match end.filter(|&end| is_kind(&head[end..]) && !head[end..].contains('卷')) {
        Some(end) => {
            tail.insert(0, (Part::Edition, head[end..].trim().into()));
            (&head[..end], tail)
        }
        // With no edition or author before it, the count may be part of the title: 某方 存卷十二 1冊.
        None if fold(head).ends_with(|c| WORDS.authoring.contains(c)) => (head, tail),
        None => (text, Card::new()),
    }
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
