//! Tells the encoding of an ISO 2709 record. What records declare is often wrong, so the bytes
//! count for more.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GB18030, GBK, UTF_8, WINDOWS_1252};

use crate::statement::{fold_char, is_hangul};

const ESCAPE: u8 = 0x1B;
/// Scores of [`commonness`].
const PLAUSIBLE: i32 = 50;
const NATURAL: i32 = 140;
const USUAL_LEAD: i32 = 40;

/// From 200, if all the characters are everyday ones, down to -100. Text in the wrong encoding is
/// full of rare ones, and GB 2312 lists the common ones first.
fn commonness(data: &[u8], encoding: &'static Encoding) -> Option<i32> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(data)?;
    let score = |c: char| match GBK.encode(fold_char(c).encode_utf8(&mut [0; 4])).0[..] {
        [_] | [0xA1 | 0xA3 | 0xB0..=0xD7, 0xA1..=0xFE] => 200,
        [0xD8..=0xF7, 0xA1..=0xFE] => 100,
        _ => -100,
    };
    let scores: Vec<i32> = text.chars().filter(|c| !c.is_ascii()).take(500).map(score).collect();
    scores.iter().sum::<i32>().checked_div(scores.len() as i32)
}

/// Accents stand singly among letters. Ideographs come in runs.
fn has_ideographs(data: &[u8]) -> bool {
    // The second byte of Big5 may be ASCII, and MARC-8 has few letters where its first bytes are.
    data.split(u8::is_ascii).any(|run| run.len() >= 4)
        || data.iter().filter(|byte| (0xB1..0xE0).contains(*byte)).count() * 5 > data.len()
}

fn likeliest_chinese(
    data: &[u8],
    usual: Option<&'static Encoding>,
) -> Option<(&'static Encoding, i32)> {
    let scored = [BIG5, GB18030].map(|encoding| Some((encoding, commonness(data, encoding)?)));
    let with_lead =
        |&(encoding, score): &(_, i32)| score + USUAL_LEAD * i32::from(Some(encoding) == usual);
    scored.into_iter().flatten().max_by_key(with_lead)
}

/// GB 18030 or Big5, if that is what most of these records show.
pub fn usual<'a>(records: impl Iterator<Item = &'a [u8]>) -> Option<&'static Encoding> {
    let found = records
        .filter(|data| has_ideographs(data))
        .filter_map(|data| likeliest_chinese(data, None));
    let found: Vec<_> =
        found.filter(|(_, score)| *score >= NATURAL).map(|(encoding, _)| encoding).collect();
    let count = |encoding: &&'static Encoding| found.iter().filter(|own| *own == encoding).count();
    [BIG5, GB18030].into_iter().max_by_key(count).filter(|_| !found.is_empty())
}

/// `None` for MARC-8, and whether it is sure.
pub fn detect(
    data: &[u8],
    says_unicode: bool,
    is_unimarc: bool,
    usual: Option<&'static Encoding>,
) -> (Option<&'static Encoding>, bool) {
    let may_be_marc8 = !says_unicode && !is_unimarc;
    if may_be_marc8 && (data.contains(&ESCAPE) || data.is_ascii()) {
        return (None, true);
    } else if let Ok(text) = str::from_utf8(data) {
        // Two bytes of GBK can pass for a Greek or a Hebrew letter.
        let is_by_chance = |usual: &&'static Encoding| {
            text.chars().all(|c| c.len_utf8() < 3)
                && has_ideographs(data)
                && commonness(data, usual) >= Some(NATURAL)
        };
        return (usual.filter(is_by_chance).or(Some(UTF_8)), true);
    } else if is_korean(data) {
        return (Some(EUC_KR), false);
    }
    let has_pair = data.split(u8::is_ascii).any(|run| run.len() > 1);
    match likeliest_chinese(data, usual) {
        Some((encoding, score)) if Some(encoding) == usual && has_pair && score >= 0 => {
            (usual, score >= PLAUSIBLE)
        }
        Some((encoding, score)) if (is_unimarc || has_ideographs(data)) && score >= PLAUSIBLE => {
            (Some(encoding), score >= NATURAL)
        }
        _ if says_unicode && !is_unimarc => (Some(UTF_8), true),
        _ if is_latin_1(data) => (Some(WINDOWS_1252), false),
        found if is_unimarc => (Some(found.map_or(GB18030, |(encoding, _)| encoding)), false),
        found => (found.filter(|_| has_ideographs(data)).map(|(encoding, _)| encoding), false),
    }
}

/// All Hangul also reads as common Chinese characters, so only the detector can vouch for it.
fn is_korean(data: &[u8]) -> bool {
    const FEWEST_SYLLABLES: usize = 5;
    let is_in_hangul = |text: std::borrow::Cow<'_, str>| {
        text.chars().all(|c| c.is_ascii() || is_hangul(c))
            && text.chars().filter(|&c| is_hangul(c)).count() >= FEWEST_SYLLABLES
    };
    EUC_KR.decode_without_bom_handling_and_without_replacement(data).is_some_and(is_in_hangul) && {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(data, true);
        detector.guess(None, Utf8Detection::Deny) == EUC_KR
    }
}

/// MARC-8 puts an accent before its letter, and most letters never take most accents.
fn is_latin_1(data: &[u8]) -> bool {
    let is_accented = |pair: &&[u8]| match (pair[0], pair[1].to_ascii_lowercase()) {
        (_, b'a' | b'e' | b'i' | b'o' | b'u' | b'y' | 0x80..) | (0xEB | 0xEC | 0xF2..=0xF5, _) => {
            true
        }
        (0xE2 | 0xE4 | 0xE7 | 0xE9 | 0xF0, letter) => b"cnsz".contains(&letter),
        _ => false,
    };
    let accents = data.windows(2).filter(|pair| pair[0] >= 0xE0);
    !has_ideographs(data) && accents.clone().filter(is_accented).count() * 2 < accents.count()
}
