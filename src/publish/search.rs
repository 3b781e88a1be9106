//! Text as the search index has it: each ideograph and kana a token, each other word a token.

use std::sync::LazyLock;

use foldhash::HashSet;
use pinyin::ToPinyin;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use crate::{
    profile::{Kind, Profile},
    record::{Field, WorkId},
    statement::{
        is_cjk, is_han, is_kana,
        pinyin::{transcribe, transcribe_name},
        title::usual_form,
    },
    store::{SearchText, Terms},
};

/// Stands around each title, so that no phrase runs from one into the next.
const BOUNDARY: &str = "¦ ";

fn push_tokens(text: &str, out: &mut String) {
    let end_word = |out: &mut String| {
        if !out.is_empty() && !out.ends_with(' ') {
            out.push(' ');
        }
    };
    // Half-width and decomposed kana have their voicing mark as a character of its own.
    let composed: Option<String> =
        text.contains(['\u{3099}', '\u{309A}', 'ﾞ', 'ﾟ']).then(|| text.nfkc().collect());
    for c in composed.as_deref().unwrap_or(text).chars().map(usual_form) {
        match c {
            'a'..='z' | '0'..='9' => out.push(c),
            _ if is_cjk(c) => {
                end_word(out);
                out.push(c);
                out.push(' ');
            }
            // Tones and other accents do not count, nor does the apostrophe of xi'an or Ch'ing.
            '\'' | '’' | 'ʻ' | 'ʼ' => {}
            _ if c.is_alphanumeric() => out.extend(std::iter::once(c).nfd().take(1)),
            _ if c.is_ascii() || !is_combining_mark(c) => end_word(out),
            _ => {}
        }
    }
    end_word(out);
}

/// `fields` are the published ones. The id of a listed work is a word of the title.
pub fn search_text(profile: &Profile, fields: &[Field], work: Option<WorkId>) -> SearchText {
    let (mut title, mut rest) = (String::with_capacity(128), String::with_capacity(1024));
    title.push_str(BOUNDARY);
    let title_element = profile.element_of_kind(Kind::Title);
    let has_derived_pinyin = title_element
        .and_then(|element| element.child_of_kind(Kind::Phonetic))
        .is_some_and(|term| term.values(fields).any(|value| value.derived));
    for (term, value) in profile.entries(fields).filter(|(term, _)| !term.kind.is_address()) {
        let is_title = title_element.is_some_and(|element| element.name == term.element);
        let out = if is_title { &mut title } else { &mut rest };
        push_tokens(&value.text, out);
        // A cataloguer's romanisation may join or spell the syllables otherwise.
        let needs_pinyin = term.kind == Kind::Agent
            || (is_title && term.refinement().is_none() && !has_derived_pinyin);
        if needs_pinyin && value.text.contains(is_han) && !value.text.contains(is_kana) {
            out.push_str(if is_title { BOUNDARY } else { "" });
            push_tokens(&(if is_title { transcribe } else { transcribe_name })(&value.text), out);
        }
        out.push_str(if is_title { BOUNDARY } else { "" });
    }
    title.extend(work.filter(|work| work.is_listed()).map(|work| work.to_string()));
    let years = profile.years(fields).map(|(first, last)| (first.year(), last.year()));
    if let Some((year, _)) = years.filter(|(first, last)| first == last) {
        push_tokens(&year.to_string(), &mut rest);
    }
    SearchText {
        title_length: profile.title(fields).map_or(0, |title| title.text.chars().count() as i64),
        title,
        rest,
        years,
    }
}

static SYLLABLES: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let syllables = ('\u{4E00}'..='\u{9FFF}')
        .filter_map(|c| c.to_pinyin())
        .map(|syllable| syllable.plain().replace('ü', "u"));
    syllables.filter(|syllable| syllable.contains(['a', 'e', 'i', 'o', 'u'])).collect()
});

/// The ways to cut a word into syllables: `xian` is also `xi an`.
fn syllabifications(word: &str) -> Vec<String> {
    const MOST: usize = 8;
    const LONGEST_SYLLABLE: usize = 6;
    // The ways to cut each ending of the word, from the shortest on.
    let mut ways = vec![Vec::<String>::new(); word.len() + 1];
    ways[word.len()].push(String::new());
    for start in (0..word.len()).rev() {
        for end in (start + 1..=word.len().min(start + LONGEST_SYLLABLE)).rev() {
            let Some(syllable) =
                word.get(start..end).filter(|syllable| SYLLABLES.contains(*syllable))
            else {
                continue;
            };
            let longer: Vec<_> = ways[end]
                .iter()
                .map(|rest| format!("{syllable} {rest}").trim_end().to_owned())
                .collect();
            ways[start].extend(longer);
        }
        ways[start].truncate(MOST);
    }
    ways.swap_remove(0)
}

/// `None` for a query with nothing to look for.
pub fn terms(query: &str) -> Option<Terms> {
    terms_with(query, |_| Vec::new())
}

/// Each word of the query is also matched by the texts that `synonyms` gives for it.
pub fn terms_with(query: &str, synonyms: impl Fn(&str) -> Vec<String>) -> Option<Terms> {
    const MOST_TERMS: usize = 16;
    const LONGEST_QUERY: usize = 200;
    let query: String = query.chars().take(LONGEST_QUERY).collect();
    let term = |word: &str| {
        let mut tokens = String::new();
        push_tokens(word, &mut tokens);
        let phrase = tokens.trim_end();
        // On a keyboard, ü is typed as v and a tone as its number.
        let is_tone =
            |c| matches!(c, '1'..='5') && phrase.starts_with(|c: char| c.is_ascii_alphabetic());
        let typed = phrase.replace(|c| c == ' ' || is_tone(c), "");
        let mut phrases = syllabifications(&typed.replace("lv", "lu").replace("nv", "nu"));
        phrases.extend(
            (!phrase.is_empty() && !phrases.iter().any(|known| known == phrase))
                .then(|| phrase.into()),
        );
        for synonym in synonyms(word) {
            let mut tokens = String::new();
            push_tokens(&synonym, &mut tokens);
            phrases.push(tokens.trim_end().into());
        }
        phrases.retain(|phrase| !phrase.is_empty());
        Some(phrases).filter(|phrases| !phrases.is_empty())
    };
    let terms: Vec<_> = query
        .split(|c: char| c.is_whitespace() || ",;，；、".contains(c))
        .filter_map(term)
        .take(MOST_TERMS)
        .collect();
    (!terms.is_empty()).then_some(Terms(terms))
}

/// The terms that find a title which is this text and no more.
pub fn whole_title(title: &str) -> Terms {
    let mut phrase = String::from(BOUNDARY);
    push_tokens(&title[..title.floor_char_boundary(600)], &mut phrase);
    Terms(vec![vec![phrase + BOUNDARY]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_query_becomes_phrases() {
        let phrases = |query| {
            terms(query).map(|terms| {
                terms.0.iter().map(|term| term.join("/")).collect::<Vec<_>>().join(" & ")
            })
        };
        assert_eq!(phrases("傷寒論 Běncǎo").unwrap(), "伤 寒 论 & ben cao/ben ca o/bencao");
        assert_eq!(phrases("ホンゾウ herbs").unwrap(), "ほ ん ぞ う & herbs");
        assert_eq!(phrases("兪根初"), phrases("俞根初"));
        assert_eq!(phrases("\"* ("), None);
    }
}
