//! Text as folded characters that remember where they came from, and words to look up in it.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::fold::{fold_char, is_variation_selector};

pub struct Letters<'a> {
    text: &'a str,
    pub folded: Vec<char>,
    /// Where each character starts in the text, and then where the text ends.
    offsets: Vec<usize>,
}

/// Also without its accent: `Shōwa` and `Showa` are one word.
fn fold_letter(c: char) -> char {
    match fold_char(c) {
        accented @ '\u{C0}'..='\u{24F}' => {
            std::iter::once(accented).nfd().next().unwrap_or(accented)
        }
        folded => folded,
    }
}

impl<'a> Letters<'a> {
    pub fn new(text: &'a str) -> Self {
        let is_mark = |c: char| is_variation_selector(c) || ('\u{300}'..='\u{36F}').contains(&c);
        let (mut offsets, mut folded) =
            (Vec::with_capacity(text.len() / 2), Vec::with_capacity(text.len() / 2));
        for (offset, c) in text.char_indices().filter(|&(offset, c)| offset == 0 || !is_mark(c)) {
            offsets.push(offset);
            folded.push(fold_letter(c));
        }
        offsets.push(text.len());
        Self { text, folded, offsets }
    }

    /// The characters from `start` up to `end`, as they were written.
    pub fn written(&self, start: usize, end: usize) -> &'a str {
        self.offsets
            .get(start)
            .zip(self.offsets.get(end))
            .and_then(|(&start, &end)| self.text.get(start..end))
            .unwrap_or_default()
    }
}

/// Words in ideographs or in Latin letters. The latter match whole words only, and ignore the
/// spaces, hyphens and apostrophes inside them: `Qian long`, `Ch'ien-lung`.
pub struct Lexicon<T> {
    /// A trie: from a node and a character to the next node.
    edges: HashMap<(usize, char), usize>,
    meanings: Vec<Vec<T>>,
}

fn is_filler(c: char) -> bool {
    matches!(c, ' ' | '-' | '\'' | '’' | 'ʻ' | 'ʼ')
}

impl<T: PartialEq> Lexicon<T> {
    pub fn new<W: AsRef<str>>(entries: impl IntoIterator<Item = (W, T)>) -> Self {
        let mut lexicon = Self { edges: HashMap::default(), meanings: vec![Vec::new()] };
        for (word, meaning) in entries {
            let mut node = 0;
            for c in word.as_ref().chars().map(fold_letter).filter(|&c| !is_filler(c)) {
                node = *lexicon.edges.entry((node, c)).or_insert_with(|| {
                    lexicon.meanings.push(Vec::new());
                    lexicon.meanings.len() - 1
                });
            }
            if !lexicon.meanings[node].contains(&meaning) {
                lexicon.meanings[node].push(meaning);
            }
        }
        lexicon
    }

    /// The longest word that starts at `start`: where it ends, and all that it can mean.
    pub fn longest(&self, folded: &[char], start: usize) -> Option<(usize, &[T])> {
        let is_latin = |index: usize| folded.get(index).is_some_and(char::is_ascii_alphabetic);
        if start > 0 && is_latin(start) && is_latin(start - 1) {
            return None;
        }
        let (mut node, mut found) = (0, None);
        for (index, &c) in folded.iter().enumerate().skip(start) {
            if is_filler(c) && is_latin(start) {
                continue;
            }
            let Some(&next) = self.edges.get(&(node, c)) else { break };
            node = next;
            if !(self.meanings[node].is_empty() || is_latin(index) && is_latin(index + 1)) {
                found = Some((index + 1, self.meanings[node].as_slice()));
            }
        }
        found
    }

    /// What the characters mean if they are exactly one word.
    pub fn exact(&self, folded: &[char]) -> Option<&T> {
        self.longest(folded, 0).filter(|(end, _)| *end == folded.len())?.1.first()
    }
}
