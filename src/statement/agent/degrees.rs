//! The letters after a Western name: `Ann Lee, Ph.D., L.Ac.`

use std::borrow::Cow;

use crate::statement::words::WORDS;

/// The statement with its names alone.
pub fn without_degrees(statement: &str) -> Cow<'_, str> {
    let (mut kept, mut has_degrees) = (Vec::<&str>::new(), false);
    let has_others = statement.split(' ').any(|word| is_plain(word) && is_listed(word));
    let mut words = statement.split(' ').peekable();
    while let Some(word) = words.next() {
        if !is_degree(word, &kept, words.peek().copied(), has_others) {
            kept.push(word);
            continue;
        }
        has_degrees = true;
        // The comma before a degree is not needed where none follows it.
        if let Some(last) = kept.last_mut().filter(|_| !word.ends_with(',')) {
            *last = last.trim_end_matches(',');
        } else if kept.last().is_some_and(|last| !last.ends_with(',')) {
            kept.push(",");
        }
    }
    if has_degrees { kept.join(" ").replace(" ,", ",").into() } else { statement.into() }
}

/// `Roe, M.D.` has initials, and so may `Roe Lee, M.A.` In `WU Wei, MA Li` it is a surname.
fn is_degree(word: &str, before: &[&str], next: Option<&str>, has_others: bool) -> bool {
    let [.., given, family] = before else { return false };
    let is_capitalised = |word: &str| word.starts_with(char::is_uppercase);
    let has_whole_name = is_capitalised(given) && !given.ends_with(',') && family.ends_with(',');
    let is_last = word.ends_with(',') || !next.is_some_and(is_capitalised);
    let has_initial = given.len() == 2 && given.ends_with('.');
    let follows_by = before.contains(&"by");
    let is_likely = has_others || has_initial || follows_by || word.contains("MD");
    is_listed(word) && (is_plain(word) || (has_whole_name && is_last && is_likely))
}

fn is_listed(word: &str) -> bool {
    let word = word.trim_end_matches([',', '.']);
    let is_same =
        |known: &String| known == word || known.chars().filter(|c| *c != '.').eq(word.chars());
    WORDS.name_degrees.iter().any(is_same)
}

/// Initials have no small letters.
fn is_plain(degree: &str) -> bool {
    degree.contains(char::is_lowercase)
}
