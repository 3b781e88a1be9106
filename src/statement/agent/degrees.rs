//! The letters after a Western name: `Ann Lee, Ph.D., L.Ac.`

use std::borrow::Cow;

use crate::statement::words::WORDS;

/// The statement with its names alone.
pub fn without_degrees(statement: &str) -> Cow<'_, str> {
    let (mut kept, mut has_degrees) = (Vec::<&str>::new(), false);
    for word in statement.split(' ') {
        if !is_degree(word, &kept) {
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

/// `Roe, M.D.` has initials, so a whole name must stand before what may be those.
fn is_degree(word: &str, before: &[&str]) -> bool {
    let word = word.trim_end_matches([',', '.']);
    let is_listed =
        |known: &String| known == word || known.chars().filter(|c| *c != '.').eq(word.chars());
    let [.., given, family] = before else { return false };
    let is_own = |word: &str| {
        word.starts_with(char::is_uppercase)
            && !WORDS.name_particles.iter().any(|particle| particle.eq_ignore_ascii_case(word))
    };
    let has_whole_name = is_own(given) && is_own(family) && !given.ends_with(',');
    let may_be_initials = || word.chars().filter(char::is_ascii_alphabetic).count() < 3;
    WORDS.name_degrees.iter().any(is_listed)
        && (!may_be_initials() || (has_whole_name && (family.ends_with(',') || word == "MD")))
}
