//! When the famous authors of the field lived and what else they were called, as the data files have it.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::words::{VOCABULARY, folded};
use crate::statement::date::{Dynasty, dynasty_of};

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().filter(|row| !row.starts_with('#')).skip(1).map(|row| row.split('\t').collect())
}

/// The names of each, with the usual one first.
fn physicians() -> impl Iterator<Item = Vec<Vec<char>>> {
    let names = |row: Vec<&str>| row.iter().flat_map(|cell| cell.split(' ')).map(folded).collect();
    rows(include_str!("../../../data/physicians.tsv")).map(names)
}

static NAMES: LazyLock<HashMap<Vec<char>, Vec<Vec<char>>>> = LazyLock::new(|| {
    let by_each =
        |names: Vec<Vec<char>>| names.clone().into_iter().map(move |name| (name, names.clone()));
    physicians().flat_map(by_each).collect()
});

/// Whether the word is another name of the famous author, with his surname or without: 王士雄 孟英.
pub fn is_alias(name: &str, word: &[char]) -> bool {
    let name = folded(name);
    let is_same = |other: &Vec<char>| word == other || (word.len() > 1 && word == &other[1..]);
    NAMES.get(&name).is_some_and(|names| word != name && names.iter().any(is_same))
}

/// Of a work with several authors, the dynasty is that of the first alone.
static DYNASTIES: LazyLock<HashMap<Vec<char>, Vec<&'static Dynasty>>> = LazyLock::new(|| {
    let mut dynasties = HashMap::<_, Vec<_>>::default();
    for row in rows(include_str!("../../../data/works.tsv")) {
        if let [_, _, author, dynasty, ..] = row[..] {
            dynasties.entry(folded(author)).or_default().extend(dynasty_of(dynasty));
        }
    }
    for names in physicians() {
        let own = dynasties.get(&names[0]).cloned().unwrap_or_default();
        names.into_iter().skip(1).for_each(|other| _ = dynasties.insert(other, own.clone()));
    }
    // Anyone less famous may well have a namesake.
    dynasties.retain(|name, _| VOCABULARY.known_names.has(name));
    dynasties
});

pub fn has_known_dynasty(name: &str) -> bool {
    DYNASTIES.get(&folded(name)).is_some_and(|known| !known.is_empty())
}

/// The dynasty of the famous author of this name, if the one that is given lies far from it.
pub fn other_dynasty(name: &str, given: &str) -> Option<&'static Dynasty> {
    const NEAR: i32 = 100;
    let known = DYNASTIES.get(&folded(name))?;
    let (first, last) = dynasty_of(given)?.years?;
    let is_far = |own: &&Dynasty| {
        own.years.is_some_and(|(start, end)| start > last + NEAR || end < first - NEAR)
    };
    known.first().copied().filter(|_| known.iter().all(is_far))
}
