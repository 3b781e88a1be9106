//! The short lists of words in `data/words.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

/// The file explains each.
#[derive(Deserialize)]
pub struct Words {
    pub sibling_marks: String,
    pub sequel_marks: String,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static WORDS: LazyLock<Words> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/words.toml")).expect("the built-in lists are valid")
});
