//! The punctuation that ISBD puts between the parts of a description.

use crate::statement::words::WORDS;
/// Takes it off the ends of a part, with any square bracket that opens or closes in another part.
pub fn trim(text: &str) -> String {
    let text = text
        .trim_matches(|c: char| c.is_whitespace() || ":;/=,+：；，／\u{200E}\u{200F}".contains(c));
    let text = without_full_stop(text);
    match (text.matches('[').count(), text.matches(']').count()) {
        (1, 0) => text.replacen('[', "", 1),
        (0, 1) => text.replacen(']', "", 1),
        _ => text.into(),
    }
}

/// That of an initial or an abbreviation stays.
pub fn without_full_stop(text: &str) -> &str {
    text.strip_suffix('.').filter(|rest| !ends_in_abbreviation(rest)).map_or(text, str::trim_end)
}

/// The place and the publisher of `北京 : 人民衛生出版社, 1982`.
pub fn imprint(text: &str) -> Option<[String; 2]> {
    let (place, rest) = text.split_once([':', '：'])?;
    let (publisher, _) = rest.split_once([',', '，'])?;
    let is_name = |part: &String| !part.is_empty() && !part.contains(|c: char| c.is_ascii_digit());
    Some([place, publisher].map(trim)).filter(|parts| parts.iter().all(is_name))
}

/// The date of such an imprint.
pub fn imprint_date(text: &str) -> Option<&str> {
    imprint(text)?;
    Some(text.split_once([':', '：'])?.1.split_once([',', '，'])?.1.trim())
}

fn ends_in_abbreviation(text: &str) -> bool {
    let word = text.rsplit([' ', '.', '-', '[']).next().unwrap_or_default();
    let is_initial = word.chars().count() == 1
        && word.starts_with(|c: char| c.is_uppercase() || "pvn".contains(c));
    text.ends_with('.') || is_initial || WORDS.abbreviations.iter().any(|known| known == word)
}

#[cfg(test)]
mod tests {
    #[test]
    fn punctuation_goes_and_abbreviations_stay() {
        for (text, expected) in [
            ("本草綱目 :", "本草綱目"),
            ("李時珍.", "李時珍"),
            ("[China :", "China"),
            ("s.n.],", "s.n."),
            ("[1743].", "[1743]"),
            ("Unschuld, Paul U.,", "Unschuld, Paul U."),
            ("2nd ed.", "2nd ed."),
            ("Why? /", "Why?"),
        ] {
            assert_eq!(super::trim(text), expected);
        }
    }
}
