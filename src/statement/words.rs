//! The short lists of words in `data/words.toml`.

use std::{collections::BTreeMap, sync::LazyLock};

use serde::Deserialize;

use super::phrases::Phrases;

/// The file explains each.
#[derive(Deserialize)]
pub struct Words {
    pub sibling_marks: String,
    pub sequel_marks: String,
    pub side_columns: Vec<String>,
    pub column_fillers: Vec<String>,
    pub generic_keys: Vec<String>,
    pub keys_of_anything: Vec<String>,
    pub json_wrappers: Vec<String>,
    pub totals: Vec<String>,
    pub signatures: Vec<String>,
    pub table_remarks: Vec<String>,
    pub edition_words: Vec<String>,
    pub composing_words: Vec<String>,
    pub blank_headers: Vec<String>,
    pub column_types: Vec<String>,
    pub pivot_headers: Vec<String>,
    pub header_endings: String,
    pub pieces: BTreeMap<Piece, Vec<String>>,
    pub dittos: Vec<String>,
    pub cross_references: Vec<String>,
    pub another_copy: Vec<String>,
    pub classes: Vec<String>,
    pub abbreviations: Vec<String>,
    pub western_roles: Vec<String>,
    pub unknown_things: String,
    pub unknown_words: Vec<String>,
    pub unknown_marks: Vec<String>,
    pub publishing: Vec<String>,
    pub house_endings: Vec<String>,
    pub not_in_houses: String,
    pub publisher_endings: String,
    pub romanised_publisher_endings: Vec<String>,
    pub set_off_roles: Vec<String>,
    pub heading_roles: Vec<String>,
    pub romanised_roles: Vec<String>,
    pub english_title_endings: Vec<String>,
    pub room_endings: Vec<String>,
    pub romanised_dynasties: Vec<String>,
    pub romanised_countries: Vec<String>,
    pub romanised_role_starts: Vec<String>,
    pub qualifiers: Vec<String>,
    pub name_degrees: Vec<String>,
    pub name_particles: Vec<String>,
    pub name_joiners: Vec<String>,
    pub body_words: Vec<String>,
    pub romanised_body_endings: Vec<String>,
    pub french_roles: Vec<String>,
    pub solr_suffixes: Vec<String>,
    pub pair_labels: Vec<String>,
    pub pair_values: Vec<String>,
    pub forms: FormWords,
    pub lists_about_records: Vec<String>,
    pub surnames: BTreeMap<char, String>,
    pub japanese_forms: String,
    pub chinese_forms: String,
    pub foreign_editions: Phrases,
    pub foreign_towns: Vec<String>,
    pub foreign_counts: Phrases,
    pub other_languages: Phrases,
    pub japanese_presses: Phrases,
    pub printing_places: Vec<String>,
    pub other_calendars: Phrases,
    pub dynasty_towns: Vec<String>,
    pub number_labels: Vec<String>,
    pub shelf_classes: String,
    pub keeping: Vec<String>,
    pub stages: BTreeMap<Stage, Vec<String>>,
    pub era_towns: Vec<String>,
    pub first_printed: BTreeMap<String, i32>,
    pub making: String,
    pub houses: String,
    pub year: Vec<String>,
    pub during: Vec<String>,
    pub title_endings: String,
    pub authoring: String,
    pub series: Vec<String>,
    pub series_endings: Vec<String>,
    pub editions: Vec<String>,
    pub bindings: Vec<String>,
    pub units: String,
    pub column_units: BTreeMap<String, String>,
    pub towns: Vec<String>,
    pub beside_years: Vec<String>,
    pub western_publishers: Vec<String>,
    pub before_counts: Vec<String>,
    pub notes_on_copy: Vec<String>,
    pub western_units: Vec<String>,
    pub iso639_2: String,
    pub handwritten: Vec<String>,
    pub reproduced: Vec<String>,
    pub by_hand: String,
    pub by_press: String,
    pub genres: BTreeMap<String, Vec<String>>,
    pub degrees: BTreeMap<String, Vec<String>>,
    pub links: LinkWords,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FormWords {
    pub labels: Vec<String>,
    pub keys: Vec<String>,
    pub call_numbers: Vec<String>,
}

/// What a column may hold of a date or a name.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
pub enum Piece {
    Dynasty,
    Era,
    Year,
    Start,
    End,
    Family,
    Given,
}

/// What a date is the date of, where a statement has two.
#[derive(Clone, Copy, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
pub enum Stage {
    Earlier,
    Later,
    Part,
    Made,
}

#[derive(Deserialize)]
pub struct LinkWords {
    pub manifest: Vec<String>,
    pub thumbnail: Vec<String>,
    pub copy: Vec<String>,
    pub related: Vec<String>,
    pub parts: Vec<String>,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static WORDS: LazyLock<Words> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/words.toml")).expect("the built-in lists are valid")
});

/// The `title` of the column `title_tesim`.
pub fn without_solr_suffix(name: &str) -> &str {
    let halves = name.rsplit_once('_');
    let halves = halves.filter(|(_, last)| WORDS.solr_suffixes.iter().any(|known| known == last));
    halves.map_or(name, |(own, _)| own)
}
