//! What cataloguers write, and how to read it.

pub mod agent;
pub mod card;
pub mod content;
pub mod date;
pub mod ditto;
mod fold;
pub mod genre;
pub mod html;
pub mod identifier;
pub mod isbd;
pub mod language;
mod letters;
pub mod licence;
pub mod link;
pub mod locator;
pub mod phrases;
pub mod pinyin;
pub mod private;
pub mod title;
pub mod words;

pub use fold::{fold, fold_char, is_cjk, is_han, is_hangul, is_kana, key};

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(17948),
        failure_persistence: None,
        ..Config::default()
    }
}
