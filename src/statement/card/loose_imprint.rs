//! Imprints in the styles of citations and of bookshops: `London: Some Press; 1977`.

use super::imprint::{self, is_town, place_and_publisher};
use crate::statement::{
    date, fold, is_cjk,
    isbd::{self, Imprint},
    words::WORDS,
};

const GAPS: [char; 10] = [' ', '\u{3000}', ',', '，', ';', '；', ':', '：', '/', '.'];

/// In any style.
pub fn imprint(text: &str) -> Option<Imprint<'_>> {
    imprint::read(text).or_else(|| read(text))
}

/// Only where its place or its publisher is known for what it is.
fn read(text: &str) -> Option<Imprint<'_>> {
    let (names, date) = before_date(text)?;
    let (place, publisher) = names_of(names)?;
    Some(Imprint { place: place.into(), publisher: publisher.into(), date })
}

/// The place, which may be empty, and the publisher.
pub fn names_of(names: &str) -> Option<(&str, &str)> {
    let is_one = |name: &str| !name.is_empty() && !name.contains([';', '；', ':', '：']);
    let town_first = || {
        let (place, publisher) = names.split_once([':', '：'])?;
        Some((place.trim(), publisher.trim())).filter(|(place, _)| is_place(place))
    };
    let town_last = || {
        let (publisher, place) = names.rsplit_once([',', '，'])?;
        let first = publisher.split([',', '，']).next().unwrap_or(publisher);
        // In `University of California, Berkeley`, the town is part of the name.
        let is_campus = publisher.starts_with("Universit") && !publisher.ends_with("Press");
        Some((place.trim(), publisher.trim()))
            .filter(|(place, _)| is_town(place) && !is_town(first) && !is_campus)
    };
    (town_first().or_else(town_last).or_else(|| place_and_publisher(names)))
        .filter(|(_, publisher)| is_one(publisher) && !publisher.contains(char::is_numeric))
        .filter(|(_, publisher)| date::mentions(publisher).is_empty())
}

/// A town that is listed, or any with its state: `Brookline, Mass.`, `Boulder, CO`.
pub fn is_place(text: &str) -> bool {
    let is_state = |state: &str| {
        let is_code = state.len() == 2 && state.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_firm = ["Inc.", "Co.", "Ltd.", "Corp.", "AG", "KG", "BV", "SA"].contains(&state);
        (is_code || (state.ends_with('.') && state.len() <= 6)) && !is_firm
    };
    let has_state = |(town, state): (&str, &str)| {
        town.split(' ').count() < 4 && !isbd::is_firm(town) && is_state(state)
    };
    is_town(text) || (!text.contains(is_cjk) && text.split_once(", ").is_some_and(has_state))
}

/// What stands before the first western year, and the date, if nothing else follows that.
pub fn before_date(text: &str) -> Option<(&str, &str)> {
    const SHORTEST_NAME: usize = 4;
    let start = text.find(|c: char| c.is_ascii_digit()).filter(|&start| start >= SHORTEST_NAME)?;
    let digits = text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let year: u16 = text[start..start + digits].parse().ok()?;
    (1450..2100).contains(&year).then_some(())?;
    let names = text[..start].trim_end_matches(['[', '©']);
    let names = names.strip_suffix('c').filter(|rest| rest.ends_with([' ', '['])).unwrap_or(names);
    let names = names.trim_end_matches('[');
    let (names, date) = match names.strip_suffix(['(', '（']) {
        // A span in brackets is the life of the firm.
        Some(before) => {
            let date = text[names.len()..].trim_end_matches('.').strip_suffix([')', '）'])?;
            (before, Some(date).filter(|date| !date.contains(['-', '–', '—', '－', '~']))?)
        }
        None => (Some(names).filter(|names| names.ends_with(GAPS))?, &text[names.len()..]),
    };
    let words = fold(date);
    let mut words = words.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let names = isbd::without_full_stop(names.trim_end_matches(|c| c != '.' && GAPS.contains(&c)));
    let is_closed = names.matches(['(', '（']).count() == names.matches([')', '）']).count();
    (is_closed && words.all(|word| WORDS.beside_years.iter().any(|known| known == word)))
        .then_some((names, date))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_date_is_found_after_any_mark() {
        let parts =
            |text| super::read(text).map(|it| format!("{}|{}|{}", it.place, it.publisher, it.date));
        for (text, expected) in [
            ("London: Leaf; 1977", "London|Leaf|1977"),
            ("London: Leaf 1961", "London|Leaf|1961"),
            ("London: Leaf. 1995", "London|Leaf|1995"),
            ("London : Leaf, 1974, c1950.", "London|Leaf|1974, c1950."),
            ("Roeville, Mass.: Leaf; 1990", "Roeville, Mass.|Leaf|1990"),
            ("Leaf, London, 1992", "London|Leaf|1992"),
            ("Routledge (1985)", "|Routledge|1985"),
            ("北京:某某出版社,1999(2003重印)", "北京|某某出版社|1999(2003重印)"),
            ("北京：某某出版社（1978）", "北京|某某出版社|1978"),
            ("北京/某某出版社/1973", "北京|某某出版社|1973"),
        ] {
            assert_eq!(parts(text).as_deref(), Some(expected), "{text}");
        }
        for text in [
            "Studio 1984",
            "某某书局(1912-1949)",
            "London: Leaf 2000 Press",
            "University of Roe, London, 1992",
            "Roe, Inc.: Leaf; 1990",
            "上海：甲社；香港：乙店 1990",
            "上海：光绪十年某某书局 1884",
        ] {
            assert_eq!(parts(text), None, "{text}");
        }
    }
}
