//! What follows the authors in a description that has only spaces between its parts.

use std::ops::Range;

use super::{Card, Part, binding, imprint::is_town, is_edition, is_extent, is_statement};
use crate::statement::{
    agent::{self, Habits},
    fold, is_cjk, isbd,
    words::WORDS,
};

const MOST_WORDS: usize = 24;
const SPACES: [char; 2] = [' ', '\u{3000}'];

/// `某書四卷 (明)某某撰 清某年某堂刻本 四冊 存三卷` up to its authors, and the parts that follow them.
pub fn without_tail(text: &str) -> (&str, Card) {
    with_edition(text).unwrap_or_else(|| {
        // With no author before it, the count may be part of the title: 某方 存卷十二 1冊.
        let ends_in_role = |head: &str| fold(head).ends_with(|c| WORDS.authoring.contains(c));
        match without_extent(text).filter(|(head, _)| ends_in_role(head)) {
            Some((head, extent)) => (head, of_copy(extent).into()),
            None => (text, Card::new()),
        }
    })
}

fn with_edition(text: &str) -> Option<(&str, Card)> {
    let is_bracketed = |word: &str| word.starts_with(['(', '（', '[', '〔']);
    let is_kind = |word: &str| {
        // 宋刻本(卷二配明抄本)
        let word = word
            .split_once(['(', '（'])
            .filter(|(_, rest)| rest.contains('配'))
            .map_or(word, |(kind, _)| kind);
        let is_mended = word.contains('刻') && word.ends_with("修本");
        word.ends_with('本')
            && (is_edition(word) || is_mended)
            && !word.contains('卷')
            && !is_bracketed(word)
    };
    let is_imprint = |word: &str| {
        is_town(word)
            || isbd::is_firm(word)
            || word.contains('年')
            || word.contains(char::is_numeric)
    };
    let ends = text.match_indices(SPACES).map(|(at, _)| at).chain([text.len()]).take(MOST_WORDS);
    let mut cuts = ends.filter_map(|end| Some((text[..end].rsplit_once(SPACES)?, &text[end..])));
    let ((mut head, _), after) = cuts.find(|((_, last), _)| is_kind(last))?;
    while let Some((rest, last)) = head.trim_end().rsplit_once(SPACES)
        && is_imprint(last)
        && !is_bracketed(last)
        && !last.contains('卷')
        && !is_statement(last)
    {
        head = rest;
    }
    // An author or a date may follow the edition too, and must not become a note.
    let is_of_book = |word: &str| {
        !is_extent(word)
            && !word.starts_with(['有', '附', '存', '缺'])
            && (is_bracketed(word) || is_imprint(word) || is_statement(word))
    };
    (!after.split_whitespace().any(is_of_book)).then_some(())?;
    let edition = (Part::Edition, text[head.len()..text.len() - after.len()].trim().into());
    let others = after.split_whitespace().flat_map(of_copy);
    Some((head.trim_end(), [edition].into_iter().chain(others).collect()))
}

fn of_copy(word: &str) -> [(Part, String); 2] {
    let (bound, rest) = word.split_at(binding(word).len());
    let folded = fold(rest);
    let counts_juan = |text: &str| {
        text.chars().all(|c| {
            c.is_ascii_digit() || "卷一二三四五六七八九十百至上中下首末、,-~():".contains(c)
        })
    };
    let is_written_in = || {
        let agents = agent::read(rest, Habits::default()).unwrap_or_default();
        let is_writer = |agent: &agent::Agent| {
            let role = fold(agent.role.as_deref().unwrap_or_default());
            agent::is_chinese_name(&agent.name)
                && ["跋", "校跋", "批校", "题跋", "题识"].contains(&role.as_str())
        };
        !agents.is_empty() && agents.iter().all(is_writer)
    };
    let part = match folded.strip_prefix(['存', '缺']) {
        _ if is_extent(rest) && !rest.contains(['(', '（']) => Part::Extent,
        Some(juan) if juan.contains('卷') && counts_juan(juan) => Part::Holding,
        _ if is_written_in() => Part::Inscription,
        _ => Part::Note,
    };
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
            && !rest.contains(|c: char| c.is_ascii_digit())
            && ((rest.ends_with("旧藏") && !rest.contains('年'))
                || WORDS.notes_on_copy.iter().any(|word| rest.starts_with(word)))
    };
    let mut ends = edition.match_indices('本').map(|(at, mark)| at + mark.len());
    let end = ends.rfind(begins_note).unwrap_or(edition.len());
    edition.split_at(end)
}

/// Where a part has a bracket that names who gave the book.
pub fn donor_in(text: &str) -> Option<Range<usize>> {
    let bracket = |(at, _): (usize, &str)| {
        let inner = text[at..].split_inclusive([')', '）']).next()?;
        let words = fold(inner);
        let words = words.trim_end_matches([')', ' ']);
        let is_gift = ["赠", "捐", "赠书", "赠送", "捐献"].iter().any(|end| words.ends_with(end));
        is_gift.then(|| at..at + inner.len())
    };
    text.match_indices(['(', '（']).find_map(bracket)
}
