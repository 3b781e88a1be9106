//! A typed cell as the text that its author saw.

use calamine::{Data, ExcelDateTime};

use crate::formats::Retyped;

/// The code of a built-in number format (ECMA-376, 18.8.30). Those of East Asia differ by country,
/// and a file does not say which it was made in, so `font` is the name of its first font.
pub fn built_in(id: u32, font: &str) -> Option<&'static str> {
    let is_elsewhere = font
        .contains(|c| crate::statement::is_kana(c) || crate::statement::is_hangul(c))
        || ["明朝", "細明", "正黑", "MingLiU", "Meiryo", "Gothic", "Mincho"]
            .iter()
            .any(|name| font.contains(name));
    Some(match (id, is_elsewhere) {
        (1, _) => "0",
        (2, _) => "0.00",
        (16, _) => "d-mmm",
        (17, _) => "mmm-yy",
        (27 | 36 | 50 | 52 | 57, false) | (34 | 52 | 55, true) => "yyyy年m月",
        (28 | 29 | 51 | 53 | 54 | 58, false) | (35 | 53 | 56, true) => "m月d日",
        _ => return None,
    })
}

/// `format` is the cell's number format, where that is known.
pub fn shown(data: Data, format: &str) -> (String, Option<Retyped>) {
    match data {
        Data::String(text) | Data::DurationIso(text) => (text, None),
        Data::Int(number) => shown_number(number as f64, &Format::read(format)),
        Data::Float(number) => shown_number(number, &Format::read(format)),
        Data::Bool(value) => (value.to_string(), None),
        Data::DateTime(date) => shown_serial(date, &Format::read(format)),
        Data::DateTimeIso(text) => {
            shown_date(text.trim_end_matches("T00:00:00"), &Format::read(format))
        }
        Data::Error(_) => (String::new(), Some(Retyped::FormulaError)),
        Data::Empty => (String::new(), None),
    }
}

/// The part of a number format that is for positive numbers.
#[derive(Default)]
struct Format {
    before: String,
    /// In lower case.
    codes: String,
    after: String,
}

impl Format {
    fn read(code: &str) -> Self {
        let (mut format, mut chars) = (Self::default(), code.chars());
        while let Some(c) = chars.next() {
            let literal =
                if format.codes.is_empty() { &mut format.before } else { &mut format.after };
            match c {
                ';' => break,
                // Colours and locales.
                '[' => _ = chars.by_ref().find(|&c| c == ']'),
                '_' | '*' => _ = chars.next(),
                '"' => literal.extend(chars.by_ref().take_while(|&c| c != '"')),
                '\\' => literal.extend(chars.next()),
                _ if !c.is_ascii() => literal.push(c),
                _ => {
                    // What stood between codes is part of the pattern.
                    format.codes.push_str(&std::mem::take(&mut format.after));
                    format.codes.push(c.to_ascii_lowercase());
                }
            }
        }
        format
    }
}

/// Keeps the zeros of 007 and 371.10 and the unit of 26cm, and drops no digit that the format hides.
fn shown_number(number: f64, format: &Format) -> (String, Option<Retyped>) {
    const EXACT_BELOW: f64 = 1e15;
    // Fifteen digits are all that a spreadsheet shows: 0.1 + 0.2 is 0.3.
    let plain = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    let Format { before, codes, after } = format;
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let (width, decimals) = codes.split_once('.').unwrap_or((codes, ""));
    let is_zeros =
        codes.len() <= 30 && width.bytes().chain(decimals.bytes()).all(|byte| byte == b'0');
    let text = match (width.len(), decimals.len()) {
        _ if number < 0.0 || !is_zeros || codes.is_empty() => plain.clone(),
        (width, 0) if fraction.is_empty() => format!("{before}{whole:0>width$}{after}"),
        (width, decimals) => format!("{before}{whole:0>width$}.{fraction:0<decimals$}{after}"),
    };
    let retyped = match () {
        () if number.abs() >= EXACT_BELOW => Some(Retyped::LongNumber),
        () if text != plain => Some(Retyped::Formatted(number)),
        () => (text.len() == 6 && text.ends_with(".1")).then_some(Retyped::JanuaryOrOctober),
    };
    (text, retyped)
}

fn shown_serial(date: ExcelDateTime, format: &Format) -> (String, Option<Retyped>) {
    const LAST_DAY_OF_9999: f64 = 2_958_465.0;
    let serial = date.as_f64();
    if !(0.0..=LAST_DAY_OF_9999).contains(&serial) {
        return (serial.to_string(), Some(Retyped::Date));
    } else if date.is_duration() || serial < 1.0 {
        let seconds = (serial * 86_400.0).round() as u64;
        return (format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), None);
    }
    let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
    let time = if hour | minute | second == 0 {
        String::new()
    } else {
        format!(" {hour:02}:{minute:02}:{second:02}")
    };
    match (shown_date(&format!("{year}-{month:02}-{day:02}{time}"), format), serial as u32) {
        ((text, Some(Retyped::Date)), year @ 1000..=2100) => {
            (text, Some(Retyped::YearAsDate(year)))
        }
        (shown, _) => shown,
    }
}

/// As much of an ISO date as the format shows.
fn shown_date(date: &str, Format { codes, after, .. }: &Format) -> (String, Option<Retyped>) {
    let is_pattern = codes.contains(['y', 'e', 'm', 'd']) && codes != "general";
    let shows = |wanted: &[char]| !is_pattern || codes.contains(wanted);
    let number =
        |range: std::ops::Range<usize>| date.get(range).unwrap_or_default().trim_start_matches('0');
    let text = match (shows(&['y', 'e']), shows(&['m']), shows(&['d'])) {
        (false, true, true) => {
            let (month, day) = (number(5..7), number(8..10));
            let text = if after.starts_with('日') {
                format!("{month}月{day}日")
            } else {
                format!("{month}-{day}")
            };
            return (text, Some(Retyped::DateWithoutYear));
        }
        (true, false, _) => date.get(..4),
        (true, true, false) => date.get(..7),
        _ => None,
    };
    (text.unwrap_or(date).into(), Some(Retyped::Date))
}

#[cfg(test)]
mod tests {
    use calamine::ExcelDateTimeType;

    use super::*;

    #[test]
    fn numbers_keep_their_digits() {
        for (number, format, expected) in [
            (294_300_002.0, "General", "294300002"),
            (9_787_117_001_234.0, "0.00E+00", "9787117001234"),
            (7.0, "000", "007"),
            (371.1, "0.00_ ", "371.10"),
            (371.125, "0.0", "371.125"),
            (26.0, "0\"cm\"", "26cm"),
            (7.0, "\"善\"0000", "善0007"),
            (0.1 + 0.2, "", "0.3"),
        ] {
            assert_eq!(shown(Data::Float(number), format).0, expected);
        }
        assert_eq!(shown(Data::Float(1984.1), "General").1, Some(Retyped::JanuaryOrOctober));
    }

    #[test]
    fn a_date_gains_no_day_and_no_year() {
        let text = |format| {
            shown(
                Data::DateTime(ExcelDateTime::new(31107.0, ExcelDateTimeType::DateTime, false)),
                format,
            )
            .0
        };
        let of_id = |id, font| text(built_in(id, font).unwrap_or("General"));
        assert_eq!(
            [27, 31, 57, 58].map(|id| of_id(id, "宋体")),
            ["1985-03", "1985-03-01", "1985-03", "3月1日"]
        );
        assert_eq!(of_id(58, "游ゴシック"), "1985-03-01");
        assert_eq!(
            ["[$-411]ggge\"年\"", "yyyy\" (made)\"", "[$-404]e\"年\"m\"月\""].map(text),
            ["1985", "1985", "1985-03"]
        );
    }
}
