//! Web addresses, DOIs and ISBNs.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use url::Url;

use super::fold;
use crate::message::{Message, msg};

const NOT_IN_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b']');

#[derive(Debug, PartialEq)]
pub enum Identifier<'a> {
    Uri(&'a str),
    /// Without any prefix.
    Doi(&'a str),
    /// Its digits.
    Isbn(String),
    /// Meant as a DOI or an ISBN, but not one. Holds the reason.
    Invalid(Message),
    Other,
}

impl<'a> Identifier<'a> {
    /// `scheme` is what the cataloguer says the text is.
    pub fn read(text: &'a str, scheme: Option<&str>) -> Self {
        let is_said = |name: &str| scheme.is_some_and(|scheme| scheme.eq_ignore_ascii_case(name));
        let doi_prefixes = [
            "https://doi.org/",
            "http://doi.org/",
            "https://dx.doi.org/",
            "http://dx.doi.org/",
            "doi:",
            "doi ",
        ];
        let doi = strip_any(text, &doi_prefixes);
        let isbn = strip_any(text, &["urn:isbn:", "isbn-13", "isbn-10", "isbn"]);
        if is_doi(doi.unwrap_or(text)) {
            Self::Doi(doi.unwrap_or(text))
        } else if doi.is_some() || is_said("DOI") {
            Self::Invalid(msg!("doi-form"))
        } else if isbn.is_some() || is_said("ISBN") {
            read_isbn(isbn.unwrap_or(text)).map_or_else(Self::Invalid, Self::Isbn)
        } else if web_address(text).is_some()
            || strip_any(text, &["urn:", "ark:", "hdl:", "info:", "ftp://"]).is_some()
        {
            Self::Uri(text)
        } else if scheme.is_none() && is_shaped_like_isbn(text) {
            read_isbn(text).map_or_else(Self::Invalid, Self::Isbn)
        } else {
            Self::Other
        }
    }

    pub fn scheme(&self) -> Option<&'static str> {
        match self {
            Self::Uri(_) => Some("URI"),
            Self::Doi(_) => Some("DOI"),
            Self::Isbn(_) => Some("ISBN"),
            Self::Invalid(_) | Self::Other => None,
        }
    }

    pub fn uri(&self) -> Option<String> {
        match self {
            Self::Uri(uri) => Some((*uri).into()),
            Self::Doi(doi) => {
                Some(format!("https://doi.org/{}", utf8_percent_encode(doi, NOT_IN_PATH)))
            }
            Self::Isbn(digits) => Some(format!("urn:isbn:{digits}")),
            Self::Invalid(_) | Self::Other => None,
        }
    }
}

/// The text as an http(s) address, if it is one and nothing else.
pub fn web_address(text: &str) -> Option<Url> {
    strip_any(text, &["http://", "https://"]).filter(|_| !text.contains(char::is_whitespace))?;
    Url::parse(text).ok()
}

fn strip_any<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    prefixes.iter().find_map(|prefix| {
        let (start, rest) = text.split_at_checked(prefix.len())?;
        start.eq_ignore_ascii_case(prefix).then(|| rest.trim_start_matches([' ', ':', '：']))
    })
}

fn is_doi(text: &str) -> bool {
    text.strip_prefix("10.").and_then(|rest| rest.split_once('/')).is_some_and(
        |(registrant, suffix)| {
            registrant.len() >= 4
                && registrant.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
                && !suffix.is_empty()
                && !suffix.contains(char::is_whitespace)
        },
    )
}

/// Ten bare digits could be any number, so only hyphens or the 978 and 979 prefixes make an ISBN.
fn is_shaped_like_isbn(text: &str) -> bool {
    let digits = text.bytes().filter(|byte| byte.is_ascii_digit() || *byte == b'X').count();
    let hyphens = text.matches('-').count();
    digits + hyphens == text.len()
        && ((digits == 13 && (text.starts_with("978") || text.starts_with("979")))
            || (digits == 10 && hyphens == 3 && read_isbn(text).is_ok()))
}

fn read_isbn(text: &str) -> Result<String, Message> {
    // Chinese books add a class after the number, and MARC a binding: 7-117-00123-4/R·124 (精装).
    let folded = fold(text);
    // Korean books add five digits for their readers, form and subject.
    let is_added = |(number, code): &(&str, &str)| {
        let digits = |text: &str| text.bytes().filter(|c| c.is_ascii_digit() || *c == b'x').count();
        code.len() == 5 && digits(code) == 5 && matches!(digits(number), 10 | 13)
    };
    let parts = folded.trim_end_matches([' ', ':']).rsplit_once(' ');
    let folded = parts.filter(is_added).map_or(&*folded, |(number, _)| number);
    let number = folded.chars().take_while(|c| c.is_ascii_digit() || "x- ‐–".contains(*c));
    let digits: String =
        number.filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_uppercase()).collect();
    let values = digits.chars().map(|c| c.to_digit(10).unwrap_or(10));
    let checks_out = match digits.len() {
        10 if !digits[..9].contains('X') => {
            values.zip((1..=10).rev()).map(|(digit, weight)| digit * weight).sum::<u32>() % 11 == 0
        }
        13 if !digits.contains('X') => {
            values
                .zip([1, 3].into_iter().cycle())
                .map(|(digit, weight)| digit * weight)
                .sum::<u32>()
                % 10
                == 0
        }
        _ => return Err(msg!("isbn-length")),
    };
    if checks_out { Ok(digits) } else { Err(msg!("isbn-check-digit")) }
}

/// Whether it is just that text, with or without a label: `索書號：R281/12`.
pub fn repeats(identifier: &str, text: &str) -> bool {
    identifier == text
        || identifier.split_once([':', '：']).is_some_and(|(_, rest)| rest.trim() == text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_become_uris() {
        for (text, uri) in [
            ("10.1234/a<b", Some("https://doi.org/10.1234/a%3Cb")),
            ("ISBN 0306406152 93510", Some("urn:isbn:0306406152")),
            ("DOI: 10.1234/x", Some("https://doi.org/10.1234/x")),
            ("ISBN 0-306-40615-2 (pbk.)", Some("urn:isbn:0306406152")),
            ("978-0-306-40615-7", Some("urn:isbn:9780306406157")),
            ("isbn 080442957x", Some("urn:isbn:080442957X")),
            ("https://example.org/本草", Some("https://example.org/本草")),
            ("0306406152", None),
            ("530000-2943-0000204", None),
            ("javascript:alert(1)", None),
        ] {
            assert_eq!(Identifier::read(text, None).uri().as_deref(), uri, "{text}");
        }
    }

    #[test]
    fn what_is_meant_as_an_isbn_or_doi_is_checked() {
        for (text, scheme) in
            [("978-0-306-40615-8", None), ("12345", Some("ISBN")), ("doi:11.1/x", None)]
        {
            assert!(matches!(Identifier::read(text, scheme), Identifier::Invalid(_)), "{text}");
        }
    }
}
