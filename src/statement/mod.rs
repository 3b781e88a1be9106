//! What cataloguers write, and how to read it.

mod fold;
pub mod identifier;
pub mod language;
pub mod pinyin;

pub use fold::{fold, fold_char, is_han, is_kana, key};
