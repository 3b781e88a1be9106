//! Pairs each field with its 880s.
//!
//! American records have the romanisation in the regular field and the original script in 880.
//! JAPAN/MARC has it the other way round, with a second 880 for the kana.

use super::MarcField;
use crate::statement::{is_han, is_kana, key, pinyin};

/// The name of a reading's script, and the reading.
type Readings = Vec<(&'static str, MarcField)>;

impl MarcField {
    /// The tag, the occurrence number and the script code of `$6`.
    fn link(&self) -> Option<(&str, &str, &str)> {
        let (_, link) = self.subfields.iter().find(|(code, _)| *code == '6')?;
        let (tag, rest) = link.trim().split_once('-')?;
        let (number, script) = rest.split_once('/').unwrap_or((rest, ""));
        Some((tag, number.trim_start_matches('0'), script))
    }

    /// A note or a subject in English is no reading of its 880, and both are wanted.
    fn says_other_than(&self, alternate: &Self) -> bool {
        const COMPARED: usize = 40;
        let start = |field: &Self| {
            let first = field.subfield('a').unwrap_or_default();
            key(&pinyin::transcribe(first)).chars().take(COMPARED).collect::<String>()
        };
        self.is_latin()
            && match (self.tag.as_str(), self.indicators[1]) {
                ("500" | "520", _) => {
                    strsim::normalized_levenshtein(&start(self), &start(alternate)) < 0.6
                }
                // The headings of LCSH and MeSH are in Latin letters alone.
                (tag, thesaurus) => tag.starts_with('6') && matches!(thesaurus, '0' | '2'),
            }
    }

    fn has(&self, wanted: impl Fn(char) -> bool) -> bool {
        self.subfields.iter().any(|(_, text)| text.contains(&wanted))
    }

    fn is_latin(&self) -> bool {
        !self
            .has(|c| c.is_alphabetic() && c >= '\u{370}' && !('\u{1E00}'..='\u{1EFF}').contains(&c))
    }
}

/// Each field in its original script, with its readings.
pub fn pair(fields: Vec<MarcField>) -> Vec<(MarcField, Readings)> {
    let (mut alternates, regular): (Vec<_>, Vec<_>) =
        fields.into_iter().partition(|field| field.tag == "880");
    let has_readings_in_880 = alternates
        .iter()
        .any(|field| field.link().is_some_and(|(.., script)| script.starts_with("(B")));
    let mut paired = Vec::new();
    for field in regular {
        let number = field.link().map(|(_, number, _)| number).filter(|number| !number.is_empty());
        let is_linked = |other: &mut MarcField| {
            other.link().is_some_and(|(tag, own, _)| tag == field.tag && Some(own) == number)
                && !field.says_other_than(other)
        };
        // A record has these once, so their 880 is plain even where a link has been lost.
        let is_only_one = ["100", "110", "111", "130", "245"].contains(&field.tag.as_str());
        let has_its_tag =
            |other: &mut MarcField| other.link().is_some_and(|(tag, ..)| tag == field.tag);
        let linked: Vec<_> = match number {
            _ if is_only_one => alternates.extract_if(.., has_its_tag).collect(),
            Some(_) => alternates.extract_if(.., is_linked).collect(),
            None => Vec::new(),
        };
        paired.push(choose_original(field, linked, has_readings_in_880));
    }
    for field in alternates {
        let tag = field.link().map_or("880", |(tag, ..)| tag).into();
        paired.push((MarcField { tag, ..field }, Vec::new()));
    }
    paired
}

fn choose_original(
    regular: MarcField,
    mut others: Vec<MarcField>,
    has_readings_in_880: bool,
) -> (MarcField, Readings) {
    let in_han = others.iter().position(|other| other.has(is_han)).filter(|_| !regular.has(is_han));
    let in_other_script = others
        .iter()
        .position(|other| !other.is_latin())
        .filter(|_| regular.is_latin() && !has_readings_in_880);
    let original = match in_han.or(in_other_script) {
        None => regular,
        Some(index) => {
            let mut subfields = others.remove(index).subfields;
            // An 880 may leave out what has no other script, such as the source of a heading.
            let missing = regular
                .subfields
                .iter()
                .filter(|(code, _)| subfields.iter().all(|(own, _)| own != code));
            subfields.extend(missing.cloned().collect::<Vec<_>>());
            let original = MarcField { subfields, ..regular.clone() };
            others.insert(0, regular);
            original
        }
    };
    let script = |field: &MarcField| match (field.is_latin(), field.has(is_kana)) {
        (true, _) => "roman",
        (_, true) => "kana",
        _ => "other",
    };
    (original, others.into_iter().map(|field| (script(&field), field)).collect())
}
