//! What a bracket at the end of a title says of the edition or the medium.

use super::{Card, Part, measures::is_numeral};
use crate::statement::{fold, words::WORDS};

/// The title before its last bracket, and the words in that.
fn last_bracket<'a>(title: &'a str, opening: &[char]) -> Option<(&'a str, &'a str)> {
    let (rest, inner) = title.strip_suffix([')', '）', ']', '］'])?.rsplit_once(opening)?;
    Some((rest.trim_end(), inner.trim())).filter(|(rest, _)| !rest.is_empty())
}

/// The 第2版 of `中药学(第2版)` or `中药学 第2版`. 宋本 and 宋版 name a text, and no edition of this book.
pub fn edition_in_title(title: &str) -> Option<&str> {
    const REVISIONS: [&str; 7] = ["修订", "增订", "改订", "增补", "新版", "新装", "再版"];
    const LONGEST: usize = 30;
    let is_numbered = |text: &str| {
        let number = text.strip_suffix('版').map(|rest| rest.trim_start_matches('第').trim());
        number.is_some_and(|number| !number.is_empty() && fold(number).chars().all(is_numeral))
    };
    let is_edition = |text: &&str| {
        let folded = fold(text);
        let is_revised =
            folded.ends_with(['版', '本']) && REVISIONS.iter().any(|word| folded.starts_with(word));
        let is_western = folded.starts_with(|c: char| c.is_ascii_digit())
            && [" ed", " ed.", " edition"].iter().any(|end| folded.ends_with(end));
        text.len() <= LONGEST && (is_numbered(text) || is_revised || is_western)
    };
    match last_bracket(title, &['(', '（', '[', '［']) {
        Some((_, inner)) => Some(inner).filter(is_edition),
        None if title.ends_with('版') => {
            Some(&title[title.rfind('第').filter(|&at| at > 0)?..]).filter(|text| is_numbered(text))
        }
        None => None,
    }
}

/// Takes the `[microform]` off a title.
pub fn with_medium(mut card: Card) -> Card {
    let Some((Part::Title, whole)) = card.first_mut() else { return card };
    let is_medium = |(_, inner): &(&str, &str)| WORDS.media.contains(&fold(inner));
    let Some((title, medium)) = last_bracket(whole, &['[', '［']).filter(is_medium) else {
        return card;
    };
    let medium = (Part::Medium, medium.into());
    *whole = title.into();
    card.push(medium);
    card
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_numbered_or_revised_edition_is_read_from_a_title() {
        for (title, edition) in [
            ("中药学(第2版)", Some("第2版")),
            ("中药学 第二版", Some("第二版")),
            ("漢方入門 [新版]", Some("新版")),
            ("方劑學（修訂本）", Some("修訂本")),
            ("Herbs (2nd ed.)", Some("2nd ed.")),
            ("傷寒論(宋本)", None),
            ("第二版", None),
            ("第一批医书的出版", None),
        ] {
            assert_eq!(edition_in_title(title), edition, "{title}");
        }
    }
}
