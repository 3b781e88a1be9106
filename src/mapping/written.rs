//! Which of a source's values came out in what a rule wrote.

use std::cmp::Reverse;

use crate::{
    record::Value,
    statement::{fold, is_cjk, key},
};

/// The words of the texts written so far. A rule may join values, and trim their punctuation.
#[derive(Default)]
pub struct Written(String);

impl Written {
    pub fn add(&mut self, text: &str) {
        self.0.push_str(&words(text));
    }

    /// Each stretch of the text stands for one value only, so 本草 is not found in 本草綱目.
    pub fn found<'a>(mut self, values: impl Iterator<Item = &'a Value>) -> Vec<&'a Value> {
        let mut values: Vec<_> = values.map(|value| (words(&value.text), value)).collect();
        values.sort_by(|(one, _), (other, _)| {
            (Reverse(one.len()), one).cmp(&(Reverse(other.len()), other))
        });
        values.dedup_by_key(|(_, value)| std::ptr::from_ref(*value));
        // A lone value cannot be taken for another, and a table may have spelt it out: JOUR, Journal.
        if let [(_, only)] = values[..] {
            return Vec::from_iter(key(&self.0).contains(&key(&only.text)).then_some(only));
        }
        let mut found = Vec::new();
        for alike in values.chunk_by(|(one, _), (other, _)| one == other) {
            let words = &alike[0].0;
            if let Some(at) = self.0.find(words) {
                self.0.replace_range(at..at + words.len(), "-");
                found.extend(alike.iter().map(|(_, value)| *value));
            }
        }
        found
    }
}

/// `Vol. 12` is `(vol)(12)`. Each ideograph is a word, since they are joined with no space.
fn words(text: &str) -> String {
    let folded = fold(text);
    let runs = folded.split(|c: char| !c.is_alphanumeric() && !is_cjk(c));
    let mut words = String::new();
    for run in runs {
        let letters: Vec<_> = run.chars().collect();
        for word in letters.chunk_by(|&one, &next| !is_cjk(one) && !is_cjk(next)) {
            words.extend([&['('], word, &[')']].concat());
        }
    }
    words
}
