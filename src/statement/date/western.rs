//! Western years and dates in their usual spellings.

use super::{
    cursor::{Cursor, Number},
    period::{self, Part},
};
use crate::{record::IsoDate, statement::words::WORDS};

#[derive(Clone, Copy)]
pub struct Western {
    pub start: IsoDate,
    pub end: IsoDate,
    /// `03/02/1985`: only the year is certain.
    pub day_and_month: Option<(u32, u32)>,
}

const LATEST_YEAR: i32 = 2100;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// `March`, `Mar`.
pub fn is_month(word: &str) -> bool {
    word.len() > 2 && MONTHS.iter().any(|month| month.starts_with(&word.to_ascii_lowercase()))
}

impl Western {
    fn years(first: i32, last: i32) -> Option<Self> {
        let (start, end) = (IsoDate::new(first, None, None)?, IsoDate::new(last, None, None)?);
        Some(Self { start, end, day_and_month: None })
    }

    /// A month or day that the calendar lacks leaves the year.
    fn day(year: i32, month: Option<u32>, day: Option<u32>) -> Option<Self> {
        let date = IsoDate::new(year, month, day).or_else(|| IsoDate::new(year, None, None))?;
        (year <= LATEST_YEAR).then_some(Self { start: date, end: date, day_and_month: None })
    }
}

/// A date or a span of two.
pub fn read(cursor: &mut Cursor<'_>) -> Option<Western> {
    may_begin(*cursor).then_some(())?;
    if let Some(span) = cursor.attempt(centuries).or_else(|| cursor.attempt(other_epoch)) {
        return Some(span);
    }
    let first = cursor.attempt(|cursor| point(cursor, false))?;
    // 1950-60年代
    if let Some(last) = period::later_decade(cursor, first.end.year()) {
        return Some(Western { end: Western::years(last, last)?.end, ..first });
    }
    // 19世紀末20世紀初 needs no dash.
    let after_turn = |cursor: &mut Cursor<'_>| {
        (first.start != first.end).then_some(())?;
        cursor.eat(&["、"]);
        point(cursor.skip(" "), true)
            .filter(|last| last.start != last.end && last.start.year() == first.end.year() + 1)
    };
    let last = cursor.attempt(|cursor| {
        // NACSIS has the first and the last year with only a space between them.
        let is_pair =
            cursor.at == 4 && matches!(cursor.text, [_, _, _, _, ' ', '1' | '2', _, _, _]);
        (is_pair
            || cursor.eat_dash()
            || cursor.eat(&["/", "..", "and", "und", "et", "y", "or", "或"]))
        .then_some(())?;
        let last = cursor
            .attempt(|cursor| short_year(cursor, first.start.year()))
            .or_else(|| cursor.attempt(|cursor| also_before_christ(cursor, first.start.year())))
            .or_else(|| point(cursor.skip(" "), true))
            .or_else(|| latest_held(cursor))?;
        (last.end >= first.start).then_some(last)
    });
    let last = last.or_else(|| cursor.attempt(after_turn));
    Some(Western { end: last.unwrap_or(first).end, ..first })
}

/// A date is looked for at every character of a statement, and this rules most out cheaply.
fn may_begin(mut cursor: Cursor<'_>) -> bool {
    cursor.skip(" ").peek().is_some_and(|c| c.is_ascii_alphanumeric())
        || cursor.sees_one_of("公西前纪檀皇孔단")
        || cursor.number().is_some()
}

/// `17th-18th century`, `十七至十八世紀`.
fn centuries(cursor: &mut Cursor<'_>) -> Option<Western> {
    (!cursor.previous().is_some_and(|c| c.is_ascii_alphanumeric() || c == '前')).then_some(())?;
    let part = Part::before(cursor).unwrap_or(Part::WHOLE);
    cursor.eat(&["公元", "西元"]);
    if cursor.eat(&["前"]) {
        return centuries_before_christ(cursor);
    }
    let first = cursor.number()?.value;
    cursor.eat(&["st", "nd", "rd", "th", "."]);
    (cursor.eat_dash() || cursor.eat(&["/", "、", "or", "and"])).then_some(())?;
    let end = point(cursor.skip(" "), true).filter(|_| (1..=20).contains(&first))?;
    let (start, _) = part.of_century((first - 1) * 100 + 1);
    let is_century = cursor.text[..cursor.at].windows(2).any(|pair| {
        matches!(pair, ['世', '纪'] | ['c', 'e' | '.'] | ['j', 'h' | 'a'] | ['세', '기'])
    });
    Western::years(start, end.end.year()).filter(|_| is_century && end.start.year() > start)
}

/// What follows the 前 of `公元前3-2世紀`.
fn centuries_before_christ(cursor: &mut Cursor<'_>) -> Option<Western> {
    let first = cursor.number()?.value.min(99);
    cursor.eat_dash().then(|| cursor.eat(&["公元前", "前"]))?;
    let last = cursor.number().filter(|last| (1..first).contains(&last.value))?.value;
    cursor.eat(&["世纪"]).then(|| Western::years(1 - first * 100, 100 - last * 100))?
}

/// Korea counted from 檀君 until 1961, some of its scholars from Confucius, and Japan from 神武 until 1945.
fn other_epoch(cursor: &mut Cursor<'_>) -> Option<Western> {
    let epochs: [(&[&str], i32); 3] = [
        (&["檀纪", "檀君纪元", "단기"], 2333),
        (&["皇纪"], 660),
        (&["孔夫子诞降", "孔子诞降"], 551),
    ];
    let (_, offset) = epochs.into_iter().find(|(names, _)| cursor.eat(names))?;
    let year = cursor.skip(" ").number()?.value - offset;
    cursor.eat(&["年", "년"]);
    Western::day(year, None, None).filter(|_| year > 1800)
}

/// The `<2004>` of `1954-<2004>`, which is the latest volume that the library has.
fn latest_held(cursor: &mut Cursor<'_>) -> Option<Western> {
    let last = cursor.eat(&["<"]).then(|| point(cursor, true))??;
    cursor.eat(&[">"]).then_some(last)
}

/// The `76` of `1875-76`.
fn short_year(cursor: &mut Cursor<'_>, first: i32) -> Option<Western> {
    let number = cursor.number().filter(|number| {
        number.width == 2 && first >= 1000 && !cursor.sees_one_of("-?ux") && !cursor.sees(&[".."])
    })?;
    let year = first / 100 * 100 + number.value;
    Western::years(year, year)
}

/// The `221` of `公元前475-221年`.
fn also_before_christ(cursor: &mut Cursor<'_>, first: i32) -> Option<Western> {
    let year =
        1 - cursor.number().filter(|number| number.is_positional && !cursor.sees(&["世纪"]))?.value;
    (first <= year && year <= 0 && !cursor.eat(&["ce", "ad"])).then_some(())?;
    cursor.eat(&["年"]);
    Western::years(year, year)
}

fn point(cursor: &mut Cursor<'_>, ends_span: bool) -> Option<Western> {
    let is_inside_word = cursor
        .previous()
        .is_some_and(|c| c.is_ascii_digit() || (c.is_ascii_alphabetic() && !"cp".contains(c)));
    if is_inside_word && !ends_span {
        return None;
    }
    if let Some(date) = cursor.attempt(with_month_name).or_else(|| cursor.attempt(year_last)) {
        return Some(date);
    }
    let is_bracketed = cursor.previous().is_some_and(|c| "([〔【".contains(c));
    let is_first = matches!(cursor.text[..cursor.at], [] | ['约']);
    let part = Part::before(cursor);
    let is_marked = cursor.eat(&["公元", "西元", "西历", "ad", "a.d."]);
    let is_before = cursor.eat(&["前", "纪元前"]);
    let number = cursor.skip(" ").number()?;
    if cursor
        .attempt(|cursor| {
            (cursor.eat(&[
                "世纪",
                "세기",
                ". jahrhundert",
                ". jh",
                ".jh",
                "e siecle",
                "eme siecle",
            ]) || (cursor.eat(&["st", "nd", "rd", "th"])
                && cursor.skip("-").eat(&["century", "centuries", "cent.", "c."])))
            .then_some(())
        })
        .is_some()
    {
        let first = if is_before || cursor.eat(&["bce", "bc", ". v.", "v.", "av."]) {
            1 - number.value.min(99) * 100
        } else {
            (number.value.min(99) - 1) * 100 + 1
        };
        let (first, last) = match period::decades(cursor) {
            Some((from, to)) => (first - 1 + from, first - 1 + to),
            None => part.or_else(|| Part::after(cursor)).unwrap_or(Part::WHOLE).of_century(first),
        };
        // 21世紀課程教材 is the name of a series.
        let is_name = first == 2001
            && last == 2100
            && !cursor.is_at_break()
            && !cursor.sees_one_of(&WORDS.making);
        return Western::years(first, last)
            .filter(|_| (1..=21).contains(&number.value) && !is_name);
    }
    // 西曆一千八百五十八年
    if !number.is_positional && (is_marked || number.value > 1000) && cursor.sees(&["年"]) {
        let year = if is_before { 1 - number.value } else { number.value };
        return month_and_day(cursor, year);
    } else if !number.is_positional || cursor.sees_counter() && !cursor.sees(&["ce"]) {
        return None;
    }
    if is_before || cursor.eat(&["bce", "bc", "b.c."]) {
        cursor.eat(&["年"]);
        return Western::day(1 - number.value, None, None);
    }
    if let Some(span) = (cursor.attempt(|cursor| decade(cursor, &number, part)))
        .or_else(|| cursor.attempt(|cursor| with_unknown_digits(cursor, &number, part)))
    {
        return Some(span);
    }
    let stands_alone = (is_first || is_bracketed)
        && (cursor.peek().is_none() || cursor.sees_one_of(")]〕】") || cursor.clone().eat_dash());
    match number.width {
        // A database fills in 00 for a day that it does not know. 19310000 may be any number.
        8 => IsoDate::new(
            number.value / 10_000,
            Some(number.value as u32 / 100 % 100),
            Some(number.value as u32 % 100).filter(|day| *day > 0 || !stands_alone),
        )
        .filter(|date| (1000..=LATEST_YEAR).contains(&date.year()))
        .map(|date| Western { start: date, end: date, day_and_month: None }),
        // Only a modern book has a month, and 198203 could also be a shelf mark.
        6 if stands_alone && number.is_arabic => {
            IsoDate::new(number.value / 100, Some(number.value as u32 % 100), None)
                .filter(|date| (1900..=LATEST_YEAR).contains(&date.year()))
                .map(|date| Western { start: date, end: date, day_and_month: None })
        }
        4 if number.is_arabic || cursor.sees(&["年"]) || stands_alone => {
            month_and_day(cursor, number.value)
        }
        3 if number.is_arabic && (stands_alone || cursor.sees(&["年"])) => {
            month_and_day(cursor, number.value)
        }
        1..=3 if is_marked || (ends_span && number.width == 3) || cursor.eat(&["ce", "ad"]) => {
            month_and_day(cursor, number.value)
        }
        _ => None,
    }
    .filter(|_| number.value > 0)
}

/// `1850s`, `1850年代末`.
fn decade(cursor: &mut Cursor<'_>, number: &Number, part: Option<Part>) -> Option<Western> {
    let year = Some(number.value).filter(|year| number.width == 4 && year % 10 == 0)?;
    cursor.eat(&["s", "'s", "年代", "년대", "er"]).then_some(())?;
    let part = part.or_else(|| Part::after(cursor)).unwrap_or(Part::WHOLE);
    // The 1700s are as often the century.
    let is_century = year % 100 == 0 && year < 1900;
    let (first, last) = if is_century { part.of_century(year) } else { part.of_decade(year) };
    Western::years(first, last)
}

/// `18--`, `185?`, `18uu`.
fn with_unknown_digits(
    cursor: &mut Cursor<'_>,
    number: &Number,
    part: Option<Part>,
) -> Option<Western> {
    let before = cursor.at;
    // French catalogues write `17..`.
    let marks =
        if cursor.sees(&["..."]) || !cursor.sees(&[".."]) { "-‐–―?ux_*" } else { "." };
    let unknown = (cursor.skip(marks).at - before).min(4_usize.checked_sub(number.width)?);
    let is_whole =
        unknown > 0 && number.is_arabic && number.width > 1 && number.width + unknown == 4;
    let size = 10_i32.pow(unknown as u32);
    let is_year = (1000..=LATEST_YEAR).contains(&(number.value * size));
    (is_whole && is_year && !cursor.peek().is_some_and(char::is_alphanumeric)).then_some(())?;
    let (part, year) = (part.unwrap_or(Part::WHOLE), number.value * size);
    let (first, last) = if size == 100 { part.of_century(year) } else { part.of_decade(year) };
    Western::years(first, last)
}

/// What follows a year in `1985-03-02`, `1985.3` or `1985年3月2日`.
fn month_and_day(cursor: &mut Cursor<'_>, year: i32) -> Option<Western> {
    let is_spelled_out = cursor.eat(&["年", "년"]);
    // 1911/12 is more often two years than a month, and they hold that month too.
    let spans_two_years = |mut cursor: Cursor<'_>| {
        cursor.eat(&["/"])
            && cursor.number().is_some_and(|next| next.width == 2 && next.value == (year + 1) % 100)
            && !cursor.sees_one_of("/.月")
    };
    if year < 2000 && spans_two_years(*cursor) {
        return Western::day(year, None, None);
    }
    // So is 1935-6, until libraries began to record months.
    let short_next = |cursor: &mut Cursor<'_>| {
        (year < 1950 && !is_spelled_out && cursor.eat(&["-", "/"])).then_some(())?;
        let next = cursor.number().filter(|next| next.width == 1 && next.value == year % 10 + 1);
        next.filter(|_| !cursor.sees_one_of("-/.月"))
    };
    if cursor.attempt(short_next).is_some() {
        return Western::years(year, year + 1);
    }
    let is_dotted = cursor.sees_one_of(".");
    let part = |cursor: &mut Cursor<'_>, unit: &str, most: i32| {
        cursor.attempt(|cursor| {
            (is_spelled_out || cursor.sees_one_of("-./")).then_some(())?;
            cursor.at += usize::from(!is_spelled_out);
            let number = cursor.number().filter(|number| {
                (1..=most).contains(&number.value) && (number.width <= 2 || !number.is_arabic)
            })?;
            // In an old book, a month in ideographs is a lunar one.
            (!is_spelled_out || (cursor.eat(&[unit]) && (number.is_arabic || year >= 1912)))
                .then_some(number.value as u32)
        })
    };
    let month = part(cursor, "月", 12);
    // 1929.8-12
    let last_month = |cursor: &mut Cursor<'_>| {
        (is_dotted && cursor.eat_dash()).then_some(())?;
        let last = small_number(cursor).filter(|last| Some(*last) > month && month.is_some())?;
        IsoDate::new(year, Some(last), None).filter(|_| !cursor.sees_one_of("."))
    };
    if let Some(end) = cursor.attempt(last_month) {
        return Some(Western { end, ..Western::day(year, month, None)? });
    }
    let day = month.and_then(|_| part(cursor, "日", 31));
    // A database writes a year so.
    let is_year = (month, day) == (Some(1), Some(1)) && cursor.eat(&["t00:00:00"]);
    if is_year { Western::day(year, None, None) } else { Western::day(year, month, day) }
}

fn small_number(cursor: &mut Cursor<'_>) -> Option<u32> {
    cursor
        .attempt(|cursor| cursor.number().filter(|number| number.is_arabic && number.width <= 2))
        .map(|number| number.value as u32)
}

fn four_digits(cursor: &mut Cursor<'_>) -> Option<i32> {
    cursor
        .number()
        .filter(|number| number.is_arabic && number.width == 4)
        .map(|number| number.value)
}

/// `2 March 1985`, `Mar. 2, 1985`, `02-Mar-1985`.
fn with_month_name(cursor: &mut Cursor<'_>) -> Option<Western> {
    let day_before = small_number(cursor);
    if day_before.is_some() {
        cursor.eat(&["st", "nd", "rd", "th"]);
        cursor.skip(" -.");
    }
    cursor.peek().filter(char::is_ascii_alphabetic)?;
    let month = MONTHS
        .iter()
        .position(|name| cursor.eat(&[name, &name[..name.len().min(4)], &name[..3]]))?
        as u32
        + 1;
    let day = day_before.or_else(|| small_number(cursor.skip(" -.")));
    cursor.eat(&["st", "nd", "rd", "th"]);
    Western::day(four_digits(cursor.skip(" -.,"))?, Some(month), day)
}

/// `25/12/1985`, `12/25/1985`, `2.3.1985`.
fn year_last(cursor: &mut Cursor<'_>) -> Option<Western> {
    let mut part = || small_number(cursor).filter(|_| cursor.eat(&["/", ".", "-"]));
    let (first, second) = (part()?, part()?);
    let year = four_digits(cursor)?;
    match (first, second) {
        (13.., _) => Western::day(year, Some(second), Some(first)),
        _ if second > 12 || first == second => Western::day(year, Some(first), Some(second)),
        _ => Western::day(year, None, None)
            .map(|date| Western { day_and_month: Some((first, second)), ..date }),
    }
}
