//! The two kinds of date: one that a record states, and one at which it changed.

use std::{fmt, str::FromStr};

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, Timelike, Utc};

use super::{printable, serde_as_string};
use crate::message::{Message, msg};

/// An ISO 8601 year, month or day. Years are astronomical: 1 BCE is year 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct IsoDate {
    year: i16,
    month: Option<u8>,
    day: Option<u8>,
}

impl IsoDate {
    /// `None` for a date that the calendar does not have.
    pub fn new(year: i32, month: Option<u32>, day: Option<u32>) -> Option<Self> {
        NaiveDate::from_ymd_opt(year, month.unwrap_or(1), day.unwrap_or(1))?;
        let well_formed = year.abs() <= 9999 && (month.is_some() || day.is_none());
        well_formed.then(|| Self {
            year: year as i16,
            month: month.map(|month| month as u8),
            day: day.map(|day| day as u8),
        })
    }

    pub fn year(self) -> i32 {
        self.year.into()
    }
}

/// Reads exactly `width` ASCII digits.
fn digits(text: &str, width: usize) -> Option<u32> {
    (text.len() == width && text.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| text.parse().ok())?
}

impl FromStr for IsoDate {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let read = || {
            let (sign, unsigned) = raw.strip_prefix('-').map_or((1, raw), |rest| (-1, rest));
            let mut parts = unsigned.splitn(3, '-');
            let year = sign * digits(parts.next()?, 4)? as i32;
            let mut optional = || parts.next().map_or(Some(None), |part| digits(part, 2).map(Some));
            Self::new(year, optional()?, optional()?)
        };
        read().ok_or_else(|| msg!("not-an-iso-date", raw = printable(raw)))
    }
}

impl fmt::Display for IsoDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:04}", if self.year < 0 { "-" } else { "" }, self.year.abs())?;
        [self.month, self.day].into_iter().flatten().try_for_each(|part| write!(f, "-{part:02}"))
    }
}

serde_as_string!(IsoDate);

/// A second in UTC, counted from 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Datestamp(pub i64);

impl Datestamp {
    pub const DAY: i64 = 86_400;

    pub fn now() -> Self {
        Self(Utc::now().timestamp())
    }

    /// A time in any spelling that providers use, though the protocol allows only two.
    pub fn read_loosely(text: &str) -> Option<Self> {
        let with_zone =
            |text: &str| Some(Self(DateTime::parse_from_rfc3339(text).ok()?.timestamp()));
        Self::from_day(text).or_else(|| with_zone(text)).or_else(|| with_zone(&format!("{text}Z")))
    }

    /// The first second of a day written `YYYY-MM-DD`.
    pub fn from_day(text: &str) -> Option<Self> {
        let mut parts = text.splitn(3, '-');
        // XML Schema 1.0 has no year 0000.
        let year = digits(parts.next()?, 4).filter(|&year| year > 0)?;
        let (month, day) = (digits(parts.next()?, 2)?, digits(parts.next()?, 2)?);
        let midnight = NaiveDate::from_ymd_opt(year as i32, month, day)?.and_time(NaiveTime::MIN);
        Some(Self(midnight.and_utc().timestamp()))
    }
}

impl FromStr for Datestamp {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let read = || {
            let (day, time) = raw.strip_suffix('Z')?.split_once('T')?;
            let mut parts = time.splitn(3, ':').map(|part| digits(part, 2));
            let time = NaiveTime::from_hms_opt(parts.next()??, parts.next()??, parts.next()??)?;
            Some(Self(Self::from_day(day)?.0 + i64::from(time.num_seconds_from_midnight())))
        };
        read().ok_or_else(|| msg!("not-a-time", raw = printable(raw)))
    }
}

impl fmt::Display for Datestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LAST_OF_9999: i64 = 253_402_300_799;
        let time = DateTime::from_timestamp(self.0.clamp(0, LAST_OF_9999), 0).unwrap_or_default();
        let (year, month, day) = (time.year(), time.month(), time.day());
        let (hour, minute, second) = (time.hour(), time.minute(), time.second());
        write!(f, "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z")
    }
}

serde_as_string!(Datestamp);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iso_dates_read_as_they_are_written() {
        for text in ["1596", "0659", "-0205", "1985-03", "2024-02-29"] {
            assert_eq!(text.parse::<IsoDate>().unwrap().to_string(), text);
        }
        for text in ["659", "1985-3", "2023-02-29", "1985-03-02-", "+1985", ""] {
            assert!(text.parse::<IsoDate>().is_err(), "{text}");
        }
    }

    #[test]
    fn datestamps_have_one_spelling() {
        assert_eq!("1970-01-02T00:00:01Z".parse(), Ok(Datestamp(86_401)));
        assert_eq!(Datestamp(86_401).to_string(), "1970-01-02T00:00:01Z");
        for text in
            ["2020-01-01T00:00:00", "2020-01-01T0:00:00Z", "2020-01-01T23:59:60Z", "2020-01-01"]
        {
            assert!(text.parse::<Datestamp>().is_err(), "{text}");
        }
    }
}
