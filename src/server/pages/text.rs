//! Record text, years and numbers as a reader should see them.

use maud::{Markup, html};

use crate::{
    enrich::is_japanese,
    message::{Message, msg},
    profile::Profile,
    record::{Field, IsoDate, Value},
    statement::{fold_char, is_han, is_hangul, is_kana},
};

/// The language tag that gives ideographs the right glyphs. Text with none needs no tag.
fn guess_language(text: &str, of_record: Option<&'static str>) -> Option<&'static str> {
    if text.contains(is_kana) {
        Some("ja")
    } else if text.contains(is_hangul) {
        Some("ko")
    } else if !text.contains(is_han) {
        None
    } else if of_record != Some("ja") && text.contains(|c| is_han(c) && fold_char(c) != c) {
        Some("zh-Hant")
    } else {
        of_record.or(Some("zh-Hans"))
    }
}

pub fn in_its_language(text: &str) -> Markup {
    html! { span lang=[guess_language(text, None)] { (text) } }
}

/// The language of a record's ideographs, for values too short to show their own.
#[derive(Clone, Copy)]
pub struct Script(Option<&'static str>);

impl Script {
    pub fn of(profile: &Profile, fields: &[Field]) -> Self {
        let of_title = || guess_language(&profile.title(fields)?.text, None);
        Self(if is_japanese(profile, fields) { Some("ja") } else { of_title() })
    }

    pub fn tag(self, value: &Value) -> Option<&str> {
        value
            .lang
            .as_ref()
            .map(|lang| lang.as_str())
            .or_else(|| guess_language(&value.text, self.0))
    }

    pub fn show(self, value: &Value) -> Markup {
        html! { span lang=[self.tag(value)] { (value.text) } }
    }
}

pub fn years(start: IsoDate, end: IsoDate) -> Message {
    let show = |date: IsoDate| match date.year() {
        year @ ..=0 => msg!("page-year-bce", year = 1 - year),
        _ => Message::verbatim(date.to_string().trim_start_matches('0')),
    };
    if start == end { show(start) } else { msg!("page-span", start = show(start), end = show(end)) }
}

/// `12,345`
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// A bar whose length is a share of its cell. SVG attributes need no inline style.
pub fn bar(part: i64, whole: i64) -> Markup {
    let percent = format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64);
    html! { svg.bar aria-hidden="true" { rect.track width="100%" height="100%" {} rect width=(percent) height="100%" {} } }
}
