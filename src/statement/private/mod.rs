//! What is private by its nature, from `data/private.toml`.

mod hiding;
mod lists;
mod notes;

use std::sync::LazyLock;

use serde::Deserialize;

use super::phrases::Phrases;

pub use hiding::{Restricting, hides, is_bare_restriction, says_hidden};
pub use lists::{
    is_any_name, is_closed_list, is_list_of_others, is_list_of_people, is_loan_column,
    is_loan_sheet, names_people,
};
pub use notes::{
    has_contact, is_account, is_acquisition, is_deposit_log, is_private_location, is_staff_note,
    may_be_private, names_helper, terms_before_contact, withholds_what_follows,
    without_staff_remark,
};

#[derive(Deserialize)]
pub struct Private {
    deposit_log: Vec<String>,
    staff_words: Phrases,
    telephone_labels: Phrases,
    acquisitions: Phrases,
    ways_of_acquisition: Vec<String>,
    currencies: Vec<String>,
    home_words: Phrases,
    streets: Vec<String>,
    accounts: Vec<String>,
    helpers: Phrases,
    loan_sheets: Vec<String>,
    loan_columns: Phrases,
    logs: Answers,
    people_lists: Answers,
    contact_columns: Answers,
    closed_lists: Answers,
    envelopes: Vec<String>,
    pub kind_keys: Vec<String>,
    pub staff_kinds: Vec<String>,
    pub public_flags: Vec<String>,
    pub private_flags: Vec<String>,
    no: Answers,
    yes: Answers,
    open: Answers,
    closed: Answers,
    restricted: Answers,
    term_words: String,
    secrecy_headers: Answers,
    unclassified: Answers,
    unclassified_things: Vec<String>,
    declassified: Vec<String>,
    reopening: Answers,
    access_headers: Phrases,
    note_headers: Phrases,
    public_headers: Answers,
    hidden_headers: Answers,
    pub showing_flags: Vec<String>,
    pub hiding_flags: Vec<String>,
    pub staff_lists: Vec<String>,
    visibility_headers: Answers,
    limited: Answers,
    code_headers: Answers,
    state_headers: Answers,
    switch_headers: Answers,
    deletion_headers: Answers,
    embargo_headers: Answers,
    closing_codes: Answers,
    withholding: Phrases,
    other_withholding: Vec<String>,
    ways_of_issue: Vec<String>,
    pub private_notes: Vec<String>,
    pub suppression: Vec<Flag>,
}

#[derive(Deserialize)]
#[serde(from = "Vec<String>")]
struct Answers(foldhash::HashSet<String>);

impl From<Vec<String>> for Answers {
    fn from(words: Vec<String>) -> Self {
        Self(words.iter().map(|word| answer(word)).collect())
    }
}

/// A cell as it is compared. A sign such as ✓ has no key.
fn answer(cell: &str) -> String {
    Some(super::key(cell)).filter(|key| !key.is_empty()).unwrap_or_else(|| cell.into())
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
    toml::from_str(include_str!("../../../data/private.toml")).expect("the built-in list is valid")
});

impl Flag {
    pub fn is_set_by(&self, tag: &str, indicators: [char; 2], code: char, text: &str) -> bool {
        self.tag.chars().zip(tag.chars()).all(|(wanted, own)| wanted == own || wanted == 'X')
            && self.tag.len() == tag.len()
            && self.indicators.as_ref().is_none_or(|wanted| wanted.chars().eq(indicators))
            && self.code.is_none_or(|wanted| wanted == code)
            && self.values.iter().any(|value| value.eq_ignore_ascii_case(text.trim()))
    }
}
