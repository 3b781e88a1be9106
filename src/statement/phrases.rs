//! A list of words to look for in a text.

use serde::Deserialize;

use super::fold;

/// They are folded, so a data file may have them in any script.
#[derive(Deserialize)]
#[serde(from = "Vec<String>")]
pub struct Phrases {
    words: Vec<String>,
    /// A bit for the first character of each, which rules out most places in a text.
    initials: Box<[u64; 64]>,
}

fn bit_of(c: char) -> (usize, u64) {
    (c as usize / 64 % 64, 1 << (c as u32 % 64))
}

impl From<Vec<String>> for Phrases {
    fn from(words: Vec<String>) -> Self {
        let words: Vec<_> = words.iter().map(|word| fold(word)).collect();
        let mut initials = Box::new([0; 64]);
        for (index, bit) in words.iter().filter_map(|word| word.chars().next()).map(bit_of) {
            initials[index] |= bit;
        }
        Self { words, initials }
    }
}

impl Phrases {
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// What follows each of them in a folded text.
    pub fn rests<'a>(&'a self, folded: &'a str) -> impl Iterator<Item = &'a str> {
        let may_begin = |&(_, c): &(usize, char)| {
            let (index, bit) = bit_of(c);
            self.initials[index] & bit != 0
        };
        folded.char_indices().filter(may_begin).flat_map(move |(at, _)| {
            self.words.iter().filter_map(move |word| folded[at..].strip_prefix(word.as_str()))
        })
    }

    pub fn are_in(&self, folded: &str) -> bool {
        self.rests(folded).next().is_some()
    }
}
