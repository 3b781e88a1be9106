//! The edition that ends a title.

use super::measures::is_numeral;
use crate::statement::fold;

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
    let edition = match title.strip_suffix([')', '）', ']', '］']) {
        Some(rest) => Some(rest.rsplit_once(['(', '（', '[', '［'])?.1.trim()).filter(is_edition),
        None if title.ends_with('版') => {
            Some(&title[title.rfind('第').filter(|&at| at > 0)?..]).filter(|text| is_numbered(text))
        }
        None => None,
    };
    // A review names the edition of another book.
    edition.filter(|_| !title.contains('《'))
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
            ("评《中药学》第2版", None),
            ("第一批医书的出版", None),
        ] {
            assert_eq!(edition_in_title(title), edition, "{title}");
        }
    }
}
