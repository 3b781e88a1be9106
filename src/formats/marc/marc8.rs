//! MARC-8: ISO 2022 escapes between one-byte sets and EACC, with accents before their letters.
//!
//! `mrrc` supplies the EACC table. Its own decoder is not used: it has the wrong accents for ANSEL,
//! and it normalises ideographs.

use std::sync::LazyLock;

use foldhash::HashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// ASCII's "substitute".
pub const UNKNOWN: char = '\u{1A}';

const ESCAPE: u8 = 0x1B;
const ASCII: u8 = b'B';
const ANSEL: u8 = b'E';
const EACC: u8 = b'1';

/// By set and position.
static ONE_BYTE: LazyLock<HashMap<(u8, u8), char>> = LazyLock::new(|| {
    let lines =
        include_str!("../../../data/marc8.txt").lines().filter(|line| !line.starts_with('#'));
    let entries = lines.flat_map(|line| {
        line.split(' ').filter_map(move |entry| {
            let (position, code) = entry.split_once('=')?;
            let key = (line.bytes().next()?, u8::from_str_radix(position, 16).ok()?);
            Some((key, char::from_u32(u32::from_str_radix(code, 16).ok()?)?))
        })
    });
    entries.collect()
});

/// The sets in force, which last to the end of a field.
pub struct Decoder([u8; 2]);

impl Default for Decoder {
    fn default() -> Self {
        Self([ASCII, ANSEL])
    }
}

impl Decoder {
    /// A byte that stands for no character becomes [`UNKNOWN`].
    pub fn decode(&mut self, mut bytes: &[u8]) -> String {
        let (mut text, mut accents) = (String::new(), String::new());
        while let [byte, rest @ ..] = bytes {
            bytes = rest;
            let (set, position) = (self.0[usize::from(byte >> 7)], byte & 0x7F);
            let found = match (*byte, set, rest) {
                (ESCAPE, ..) => {
                    bytes = self.designate(rest);
                    continue;
                }
                // Bytes that a converter left behind in place of a character.
                (..0x20 | 0x7F, ..) => None,
                // Where sorting starts and stops.
                (0x88 | 0x89, ..) => continue,
                (0x8D, ..) => Some('\u{200D}'),
                (0x8E, ..) => Some('\u{200C}'),
                (b' ', ..) => Some(' '),
                (_, ASCII, _) => Some(position.into()),
                (_, EACC, [second, third, rest @ ..]) => {
                    bytes = rest;
                    let code = u32::from_be_bytes([0, position, second & 0x7F, third & 0x7F]);
                    eacc(code)
                }
                _ => ONE_BYTE.get(&(set, position)).copied(),
            };
            match found.unwrap_or(UNKNOWN) {
                accent if is_combining_mark(accent) && set != EACC => accents.push(accent),
                c => text.extend([c].into_iter().chain(accents.drain(..))),
            }
        }
        with_references_resolved(text + &accents)
    }

    fn designate<'a>(&mut self, bytes: &'a [u8]) -> &'a [u8] {
        let marks = bytes.iter().take_while(|byte| b"$(),-!".contains(byte)).count();
        let (marks, [set, rest @ ..]) = bytes.split_at(marks) else { return &[] };
        let half = usize::from(marks.iter().any(|mark| b")-".contains(mark)));
        self.0[half] = if *set == b's' { ASCII } else { *set };
        rest
    }
}

/// What MARC-8 lacks is written `&#x7CA4;`.
fn with_references_resolved(text: String) -> String {
    let mut parts = text.split("&#x");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let reference = part.split_once(';').and_then(|(code, rest)| {
            Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest))
        });
        reference.map_or_else(|| format!("{text}&#x{part}"), |(c, rest)| format!("{text}{c}{rest}"))
    })
}

/// `mrrc` has the older stand-ins for thirteen characters: five marks of "missing", and eight
/// compatibility ideographs, which no search for the usual character finds.
fn eacc(code: u32) -> Option<char> {
    let found = char::from_u32(match code {
        0x21_7559 => 0x212C4,
        0x22_2A34 => 0x2251B,
        0x22_3339 => 0x22C4D,
        0x6F_7625 => 0x318D,
        0x6F_773C => 0xC717,
        _ => mrrc::marc8_tables::get_eacc_character(code)?.0,
    })?;
    if ('\u{F900}'..='\u{FAFF}').contains(&found) {
        std::iter::once(found).nfc().next()
    } else {
        Some(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_accents_and_references() {
        for (bytes, expected) in [
            (
                &b"M\xE2edecine \xE1a Sh\xE5owa l\xE8u"[..],
                "Me\u{301}decine a\u{300} Sho\u{304}wa lu\u{308}",
            ),
            (b"\x1B$1!04 !0!\x1B(B.", "中 一."),
            (b"\x1B(NMIR\x1B(B H\x1Bb2\x1BsO", "мир H₂O"),
            (b"&#x20000;&#xZ", "\u{20000}&#xZ"),
            (b"\x1B$1!0", "\u{1A}\u{1A}"),
            (b"a\x1B", "a"),
            (b"\x1B$1!Pa!_q!uY", "\u{7CBE}\u{9756}\u{212C4}"),
        ] {
            assert_eq!(Decoder::default().decode(bytes), expected);
        }
    }
}
