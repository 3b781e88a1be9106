//! A typed cell as the text that its author saw.

use calamine::{Data, ExcelDateTime};

use crate::formats::Retyped;

/// `format` is the cell's number format, where that is known.
pub fn shown(data: Data, format: &str) -> (String, Option<Retyped>) {
    match data {
        Data::String(text) | Data::DurationIso(text) => (text, None),
        Data::Int(number) => shown_number(number as f64, format),
        Data::Float(number) => shown_number(number, format),
        Data::Bool(value) => (value.to_string(), None),
        Data::DateTime(date) => shown_date(date, format),
        Data::DateTimeIso(text) => (text.trim_end_matches("T00:00:00").into(), Some(Retyped::Date)),
        Data::Error(_) => (String::new(), Some(Retyped::FormulaError)),
        Data::Empty => (String::new(), None),
    }
}

/// Keeps the zeros of 007 and 371.10, and drops no digit that the format hides.
fn shown_number(number: f64, format: &str) -> (String, Option<Retyped>) {
    const EXACT_BELOW: f64 = 1e15;
    // Fifteen digits are all that a spreadsheet shows: 0.1 + 0.2 is 0.3.
    let plain = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    let format = format.split(['_', ';']).next().unwrap_or_default();
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let (width, decimals) = format.split_once('.').unwrap_or((format, ""));
    let text = match (width.len(), decimals.len()) {
        _ if number < 0.0
            || !width.bytes().chain(decimals.bytes()).all(|byte| byte == b'0')
            || format.len() > 30 =>
        {
            plain.clone()
        }
        (width, 0) if fraction.is_empty() => format!("{whole:0>width$}"),
        (width, decimals) => format!("{whole:0>width$}.{fraction:0<decimals$}"),
    };
    let lost_zero = (text.len() == 6 && text.ends_with(".1")).then_some(Retyped::JanuaryOrOctober);
    (text, (number.abs() >= EXACT_BELOW).then_some(Retyped::LongNumber).or(lost_zero))
}

fn shown_date(date: ExcelDateTime, format: &str) -> (String, Option<Retyped>) {
    const LAST_DAY_OF_9999: f64 = 2_958_465.0;
    let serial = date.as_f64();
    if !(0.0..=LAST_DAY_OF_9999).contains(&serial) {
        return (serial.to_string(), Some(Retyped::Date));
    } else if date.is_duration() || serial < 1.0 {
        let seconds = (serial * 86_400.0).round() as u64;
        return (format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60), None);
    }
    let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
    // Brackets hold colours and locales.
    let codes = format.rsplit(']').next().unwrap_or_default().to_ascii_lowercase();
    let shows = |code| !codes.contains(['y', 'm', 'd']) || codes.contains(code);
    let text = match (shows('m'), shows('d'), hour | minute | second) {
        (false, ..) => year.to_string(),
        (_, false, _) => format!("{year}-{month:02}"),
        (_, _, 0) => format!("{year}-{month:02}-{day:02}"),
        _ => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}"),
    };
    let retyped = match serial as u32 {
        _ if !shows('y') && !codes.contains('e') => Retyped::DateWithoutYear,
        year @ 1000..=2100 => Retyped::YearAsDate(year),
        _ => Retyped::Date,
    };
    (text, Some(retyped))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_digits() {
        for (number, format, expected) in [
            (294_300_002.0, "General", "294300002"),
            (9_787_117_001_234.0, "0.00E+00", "9787117001234"),
            (7.0, "000", "007"),
            (371.1, "0.00_ ", "371.10"),
            (371.125, "0.0", "371.125"),
            (0.1 + 0.2, "", "0.3"),
        ] {
            assert_eq!(shown_number(number, format), (expected.into(), None));
        }
        assert_eq!(shown_number(1984.1, "General").1, Some(Retyped::JanuaryOrOctober));
    }
}
