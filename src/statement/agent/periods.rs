//! When the famous authors of the field lived, as `data/works.tsv` has it.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::words::{VOCABULARY, folded};
use crate::statement::date::{Dynasty, dynasty_of};

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().filter(|row| !row.starts_with('#')).skip(1).map(|row| row.split('\t').collect())
}

/// Of a work with several authors, the dynasty is that of the first alone.
static DYNASTIES: LazyLock<HashMap<Vec<char>, Vec<&'static Dynasty>>> = LazyLock::new(|| {
    let mut dynasties = HashMap::<_, Vec<_>>::default();
    for row in rows(include_str!("../../../data/works.tsv")) {
        if let [_, _, author, dynasty, ..] = row[..] {
            dynasties.entry(folded(author)).or_default().extend(dynasty_of(dynasty));
        }
    }
    for row in rows(include_str!("../../../data/physicians.tsv")) {
        if let [name, others] = row[..] {
            let own = dynasties.get(&folded(name)).cloned().unwrap_or_default();
            others.split(' ').for_each(|other| _ = dynasties.insert(folded(other), own.clone()));
        }
    }
    // Anyone less famous may well have a namesake.
    dynasties.retain(|name, _| VOCABULARY.known_names.has(name));
    dynasties
});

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
