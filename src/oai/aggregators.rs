//! What aggregators ask beyond the protocol, from `data/aggregators.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Aggregators {
    pub page_size: PageSize,
    pub web_address: String,
    pub longest_field: usize,
    pub token_life: i64,
    pub core_elements: Vec<String>,
    pub wanted: Vec<Wish>,
}

#[derive(Deserialize)]
pub struct PageSize {
    pub least: usize,
    pub most: usize,
    pub who: String,
}

#[derive(Deserialize)]
pub struct Wish {
    pub element: String,
    pub who: String,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static AGGREGATORS: LazyLock<Aggregators> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/aggregators.toml")).expect("the built-in list is valid")
});
