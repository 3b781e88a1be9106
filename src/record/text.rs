//! Text that is safe in XML, made so once, on the way in.

use std::{fmt, ops::Deref, str::FromStr};

use compact_str::CompactString;
use language_tags::LanguageTag;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::serde_as_string;
use crate::message::{Message, msg};

/// Trimmed, non-empty text without control characters, its lines ending in `\n`.
///
/// It is never normalised: NFC would replace compatibility ideographs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Text(CompactString);

impl Text {
    /// `None` where nothing is left.
    pub fn new(raw: &str) -> Option<Self> {
        Self::cleaned(raw, &mut Vec::new())
    }

    /// Like [`Text::new`], and adds each character that had to go to `removed`.
    pub fn cleaned(raw: &str, removed: &mut Vec<char>) -> Option<Self> {
        if !may_need_cleaning(raw) {
            return Self::trimmed(raw);
        }
        let mut clean = String::with_capacity(raw.len());
        for c in raw.replace("\r\n", "\n").chars() {
            match c {
                '\t' | '\n' => clean.push(c),
                '\r' => clean.push('\n'),
                _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => {
                    // Word and Excel write line breaks as these, so words must not run together.
                    if matches!(c, '\u{B}' | '\u{C}' | '\u{85}') {
                        clean.push('\n');
                    }
                    if !removed.contains(&c) {
                        removed.push(c);
                    }
                }
                _ => clean.push(c),
            }
        }
        Self::trimmed(&clean)
    }

    fn trimmed(clean: &str) -> Option<Self> {
        let text = trim(clean);
        (!text.is_empty()).then(|| Self(text.into()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// A quick look at the bytes that every character which needs cleaning has one of.
fn may_need_cleaning(raw: &str) -> bool {
    let suspect = |byte: u8| (byte < 0x20) | (byte == 0x7F) | (byte == 0xC2);
    let (is_suspect, has_ef) = raw
        .bytes()
        .fold((false, false), |found, byte| (found.0 | suspect(byte), found.1 | (byte == 0xEF)));
    is_suspect || (has_ef && raw.contains(['\u{FFFE}', '\u{FFFF}']))
}

/// Takes off white space of any width, zero-width spaces and stray byte-order marks.
pub fn trim(text: &str) -> &str {
    // Most texts begin and end with a letter or an ideograph, which shows without decoding them.
    let bytes = text.as_bytes();
    let is_solid = |first_byte: &u8| matches!(first_byte, b'!'..=b'~' | 0xE4..=0xE9);
    let last = bytes.iter().rfind(|byte| !matches!(byte, 0x80..=0xBF));
    if bytes.first().is_some_and(is_solid) && last.is_some_and(is_solid) {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'))
}

/// Someone else's text, made fit to quote in a one-line message: short, with no control character.
pub fn printable(raw: &str) -> String {
    const LONGEST: usize = 100;
    let mut shown = String::new();
    for (count, c) in raw.chars().enumerate() {
        match c {
            _ if count == LONGEST => return shown + "…",
            '\u{2028}'..='\u{202E}' | '\u{FFFE}' | '\u{FFFF}' => shown.extend(c.escape_unicode()),
            _ if c.is_control() => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Text {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        Self::new(raw).ok_or_else(|| msg!("text-empty"))
    }
}

// Not `serde_as_string!`: an import spends much of its time here, and that copies each text twice.
impl Serialize for Text {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let text = CompactString::deserialize(input)?;
        let is_clean =
            !text.is_empty() && trim(&text).len() == text.len() && !may_need_cleaning(&text);
        if is_clean { Ok(Self(text)) } else { text.parse().map_err(serde::de::Error::custom) }
    }
}

/// A BCP 47 tag, as `xml:lang` needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lang(CompactString);

impl Lang {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl FromStr for Lang {
    type Err = Message;

    /// Also takes locale names such as `zh_CN` and `zh_CN.UTF-8`.
    fn from_str(raw: &str) -> Result<Self, Message> {
        let locale = raw.split(['.', '@']).next().unwrap_or_default().replace('_', "-");
        let fits_xml = |tag: &LanguageTag| {
            let fits = |part: &str| {
                (1..=8).contains(&part.len()) && part.bytes().all(|b| b.is_ascii_alphanumeric())
            };
            tag.as_str().split('-').all(fits) && tag.primary_language().len() <= 3
        };
        match LanguageTag::parse(&locale) {
            Ok(tag) if fits_xml(&tag) => Ok(Self(tag.as_str().into())),
            _ => Err(msg!("not-a-language-tag", raw = printable(raw))),
        }
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

serde_as_string!(Lang);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cleaning_reports_what_it_removes() {
        let mut removed = Vec::new();
        let text = Text::cleaned("\u{3000}本\u{3}草\u{FFFE}\r\n綱\u{B}目\u{FFFF} ", &mut removed);
        assert_eq!(text.unwrap().as_str(), "本草\n綱\n目");
        assert_eq!(removed, ['\u{3}', '\u{FFFE}', '\u{B}', '\u{FFFF}']);
    }

    #[test]
    fn compatibility_ideographs_stay() {
        assert_eq!(Text::new("\u{FA19}農\u{20000}").unwrap().as_str(), "\u{FA19}農\u{20000}");
    }

    #[test]
    fn blank_text_is_no_text() {
        assert_eq!(Text::new(" \u{3000}\u{FEFF}\u{1}\n"), None);
    }

    #[test]
    fn locales_become_tags() {
        for (raw, tag) in [("zh_CN", "zh-CN"), ("zh_TW.Big5", "zh-TW"), ("ZH-hant", "zh-Hant")] {
            assert_eq!(raw.parse::<Lang>().unwrap().as_str(), tag);
        }
        for raw in ["中文", "Chinese", "zh--CN", "a\"b", "x-\"", ""] {
            assert!(raw.parse::<Lang>().is_err(), "{raw}");
        }
    }
}
