//! What the transforms work out of a date and its years.

use std::borrow::Cow;

use super::Item;
use crate::{
    record::{IsoDate, Value},
    statement::{date, is_han},
};

pub fn years(item: &Item<'_>) -> Option<(i32, i32)> {
    Some((item.value?.start?.year(), item.value?.end?.year()))
}

/// `20th century`, `清代`, `Ming dynasty, 1368-1644`.
pub fn is_period(text: &str) -> bool {
    let last = text.rsplit(", ").next().unwrap_or(text);
    let reading = date::read(last, &date::Context::default());
    reading.span.is_some() && reading.words.len() + 1 >= last.len()
}

/// `明治20-32`, which is no guess as `[明治20-32?]` and `光緒2-5年間` are.
pub fn is_run_of_reign_years(item: &Item<'_>) -> bool {
    const LONGEST_RUN: i32 = 60;
    let has_number = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    // The years in `明萬曆[1573-1620]` are only those of the era.
    let counts_years = |text: &str| {
        let mut numbers = text.split(|c: char| !c.is_ascii_digit());
        numbers.any(|number| (1..=3).contains(&number.len()))
            || date::counts_years(text)
            || text.contains(|c| "甲乙丙丁戊己庚辛壬癸".contains(c))
    };
    let ends =
        item.text.split_once(['-', '–', '—', '~', ',']).filter(|(first, _)| counts_years(first));
    item.text.starts_with(is_han)
        && !item.text.contains(['?', '間', '间', '頃', '約', '约'])
        && ends.is_some_and(|(_, last)| has_number(last))
        && years(item).is_some_and(|(first, last)| (1..=LONGEST_RUN).contains(&(last - first)))
}

/// `1995-2001` or `1995-`: it came out over these years, and not in one of them.
pub fn is_run(item: &Item<'_>) -> bool {
    let is_year = |text: &str| text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit());
    let years = item.text.split_once(['-', '–', '—', '~']);
    years.is_some_and(|(first, last)| {
        let [first, last] = [first, last]
            .map(|text| text.trim().trim_matches(['<', '>']).split('.').next().unwrap_or_default());
        is_year(first) && (last.is_empty() || last == "至今" || (is_year(last) && last > first))
    })
}

/// A date, a date with a time, or two dates with a slash.
pub fn is_iso_date(text: &str) -> bool {
    // MARC has 9999 for the end of what is still being issued.
    let is_date = |text: &str| text.parse::<IsoDate>().is_ok_and(|date| date.year() < 3000);
    text.splitn(2, '/').all(is_date) || is_timestamp(text)
}

/// `2015-03-02T01:00:00Z`
pub fn is_timestamp(text: &str) -> bool {
    chrono::DateTime::parse_from_rfc3339(text).is_ok()
}

/// `2009-06-11`, which may well be the day on which a book was scanned or deposited.
pub fn is_recent_day(text: &str) -> bool {
    const FIRST_YEAR_OF_REPOSITORIES: i32 = 1995;
    let day = text.get(..10).filter(|day| day.len() == text.len() || is_timestamp(text));
    day.and_then(|day| day.parse::<IsoDate>().ok())
        .is_some_and(|day| day.year() >= FIRST_YEAR_OF_REPOSITORIES)
}

/// Whether it is from before any library had computers.
pub fn is_long_ago(text: &str) -> bool {
    date::read(text, &date::Context::default()).span.is_some_and(|(_, end)| end.year() < 1950)
}

pub fn four_digits<'a>(date: IsoDate) -> Option<Cow<'a, str>> {
    (date.year() > 0).then(|| format!("{:04}", date.year()).into())
}

pub fn iso_span<'a>(value: &Value) -> Option<Cow<'a, str>> {
    // A cataloguer who gives one year alone means that year.
    let is_open = || {
        date::open_ends(&value.text, &date::read(&value.text, &date::Context::default()))
            != (false, false)
    };
    Some(match (value.start, value.end) {
        (Some(start), None) if is_open() => format!("{start}/..").into(),
        (None, Some(end)) if is_open() => format!("../{end}").into(),
        (Some(start), Some(end)) if start != end => format!("{start}/{end}").into(),
        (start, end) => start.or(end)?.to_string().into(),
    })
}
