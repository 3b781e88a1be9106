//! Narrows a statement down to the part that can date the book.

use super::search::first_date;
use crate::statement::{fold, is_han, letters::Letters, words::WORDS};

pub fn to_date(statement: &str) -> &str {
    (in_our_calendar(statement).or_else(|| beside_other_calendar(statement)))
        .or_else(|| after_place(statement))
        .unwrap_or(statement)
}

/// The bracket of `1373 [1994 or 1995]`, whose first year is counted from the Hijra or otherwise.
fn in_our_calendar(statement: &str) -> Option<&str> {
    const NEAREST_EPOCH: i32 = 500;
    let (given, bracket) = statement.rsplit_once(" [").filter(|(_, last)| last.contains(']'))?;
    let number = |text: &str| text.split(|c: char| !c.is_ascii_digit()).next()?.parse::<i32>().ok();
    // Hebrew and Arabic text has marks of its direction around it.
    let first = given.trim_start_matches(|c: char| !c.is_alphanumeric());
    let (other, ours) = (number(first)?, number(bracket)?);
    (!given.contains(char::is_alphabetic) && other > 700 && ours - other > NEAREST_EPOCH)
        .then(|| &statement[given.len() + 1..])
}

/// In `傣曆1300年(1938)` and `1300 AH`, the first year only looks like one of ours. Empty if no other is given.
fn beside_other_calendar(statement: &str) -> Option<&str> {
    let is_of_other = |text: &&str| {
        let folded = fold(text);
        WORDS.other_calendars.are_in(&folded)
            || folded.split([' ', ',', '/']).any(|word| ["ah", "a.h."].contains(&word))
    };
    is_of_other(&statement).then_some(())?;
    let has_number = |text: &&str| text.contains(|c: char| c.is_numeric() || c == '年');
    let parts = statement.split(['(', ')', '（', '）', '[', ']', '=', '，', ',', '/', '据', '據']);
    // In `1300年(傣曆)`, the bracket is about the year before it.
    let is_label = parts.clone().any(|part| is_of_other(&part) && !has_number(&part));
    let mut ours = parts.filter(|part| !is_label && has_number(part) && !is_of_other(part));
    Some(ours.next().unwrap_or_default())
}

/// The place of `Baoqing : Some Press, [Qing]` or `江戸 : 某屋, [刊年不明]` is no period.
fn after_place(statement: &str) -> Option<&str> {
    let (place, rest) = statement.split_once(" : ")?;
    let place = place.trim_matches(['[', ']']);
    let is_name = place.chars().all(|c| c.is_ascii_alphabetic())
        || (place.chars().count() == 2 && WORDS.towns.contains(&fold(place)));
    let (_, date) = rest
        .split_once(',')
        .filter(|(publisher, _)| is_name && !publisher.contains(char::is_numeric))?;
    first_date(&Letters::new(place).folded).0.map(|_| date.trim_start())
}

/// `清 光 緒 十 年` and `民國2 5年` without their spaces.
pub fn closed_up(statement: &str) -> Option<String> {
    let words = || statement.split([' ', '\u{3000}']).filter(|word| !word.is_empty());
    let is_letter = |word: &str| word.chars().count() == 1 && word.starts_with(is_han);
    if words().count() > 3 && words().all(is_letter) {
        return Some(words().collect());
    }
    let (before, after) = statement.split_once(' ')?;
    let is_digit = |c: char| c.is_ascii_digit();
    let is_parted = before.strip_suffix(is_digit).is_some_and(|era| era.ends_with(is_han))
        && after.strip_prefix(is_digit).is_some_and(|unit| unit.starts_with('年'));
    is_parted.then(|| format!("{before}{after}"))
}
