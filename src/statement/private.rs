//! What is private by its nature, from `data/private.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Private {
    deposit_log: Vec<String>,
    no: Vec<String>,
    open: Vec<String>,
    closed: Vec<String>,
    pub private_notes: Vec<String>,
    pub suppression: Vec<Flag>,
}

#[derive(Deserialize)]
pub struct Flag {
    tag: String,
    indicators: Option<String>,
    code: Option<char>,
    values: Vec<String>,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static PRIVATE: LazyLock<Private> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/private.toml")).expect("the built-in list is valid")
});

pub fn is_deposit_log(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
        && PRIVATE.deposit_log.iter().any(|start| text.starts_with(start))
        && text.match_indices(" on ").any(|(at, _)| {
            text.get(at + 4..at + 14)
                .is_some_and(|day| day.parse::<crate::record::IsoDate>().is_ok())
        })
}

/// Whether a cell hides its record. In a `hidden` column anything but a no does; in a `public`
/// column, only a no.
pub fn hides(cell: &str, is_public_column: bool) -> bool {
    let word = super::key(cell);
    let is_among = |words: &[String]| words.iter().any(|own| super::key(own) == word);
    match is_public_column {
        true => is_among(&PRIVATE.no) || is_among(&PRIVATE.closed),
        false => !is_among(&PRIVATE.no) && !is_among(&PRIVATE.open),
    }
}

impl Flag {
    pub fn is_set_by(&self, tag: &str, indicators: [char; 2], code: char, text: &str) -> bool {
        self.tag.chars().zip(tag.chars()).all(|(wanted, own)| wanted == own || wanted == 'X')
            && self.tag.len() == tag.len()
            && self.indicators.as_ref().is_none_or(|wanted| wanted.chars().eq(indicators))
            && self.code.is_none_or(|wanted| wanted == code)
            && self.values.iter().any(|value| value.eq_ignore_ascii_case(text.trim()))
    }
}
