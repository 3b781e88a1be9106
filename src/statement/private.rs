//! What is private by its nature, from `data/private.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::fold;

#[derive(Deserialize)]
pub struct Private {
    deposit_log: Vec<String>,
    loans: Vec<String>,
    secrets: Vec<String>,
    telephone_labels: Vec<String>,
    acquisitions: Vec<String>,
    loan_sheets: Vec<String>,
    pub public_flags: Vec<String>,
    pub private_flags: Vec<String>,
    no: Vec<String>,
    open: Vec<String>,
    closed: Vec<String>,
    pub private_notes: Vec<String>,
    pub suppression: Vec<Flag>,
}

#[derive(Deserialize)]
pub struct Flag {
    tag: String,
    indicators: Option<String>,
    code: Option<char>,
    values: Vec<String>,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
pub static PRIVATE: LazyLock<Private> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/private.toml")).expect("the built-in list is valid")
});

pub fn is_deposit_log(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
        && PRIVATE.deposit_log.iter().any(|start| text.starts_with(start))
        && text.match_indices(" on ").any(|(at, _)| {
            text.get(at + 4..at + 14)
                .is_some_and(|day| day.parse::<crate::record::IsoDate>().is_ok())
        })
}

fn has_any(folded: &str, words: &[String]) -> bool {
    words.iter().any(|word| folded.contains(word))
}

/// `contact Mrs Roe 5555 0100`, but not `contacts, 1500-1800`.
fn has_labelled_number(folded: &str) -> bool {
    let is_year =
        |digits: &str| digits.parse().is_ok_and(|year: u32| (1000..=2100).contains(&year));
    let is_number = |run: &str| {
        run.bytes().filter(u8::is_ascii_digit).count() >= 7
            && !run.trim().split(['-', ' ']).all(is_year)
    };
    let mut texts =
        PRIVATE.telephone_labels.iter().filter_map(|label| folded.split_once(label.as_str()));
    texts.any(|(_, after)| {
        let near = &after[..after.floor_char_boundary(40)];
        near.split(|c: char| !c.is_ascii_digit() && !"- ".contains(c)).any(is_number)
    })
}

fn has_telephone_number(text: &str) -> bool {
    let is_mobile = |digits: &str| {
        digits.len() == 11
            && digits.starts_with('1')
            && !digits.starts_with("10")
            && !digits.starts_with("11")
    };
    has_labelled_number(text)
        || text
            .split(|c: char| !c.is_ascii_alphanumeric() && !"-/.".contains(c))
            .any(|word| is_mobile(word) && word.bytes().all(|byte| byte.is_ascii_digit()))
}

/// An e-mail address or a telephone number.
pub fn has_contact(text: &str) -> bool {
    let folded = fold(text);
    ["@", "tel:", "tel.", "phone", "fax", "电话"].iter().any(|sign| folded.contains(sign))
        || has_telephone_number(&folded)
}

fn has_sum(folded: &str) -> bool {
    let chars: Vec<_> = folded.chars().filter(|c| *c != ' ').collect();
    let is_sum = |pair: &[char]| {
        (pair[0].is_ascii_digit() && "元円".contains(pair[1]))
            || ("$¥£€价币".contains(pair[0]) && pair[1].is_ascii_digit())
    };
    let is_in_words = |three: &[char]| {
        "价值币".contains(three[0])
            && "一二两三四五六七八九十".contains(three[1])
            && "百千万元".contains(three[2])
    };
    chars.windows(2).any(is_sum) || chars.windows(3).any(is_in_words)
}

/// 住某區某路12號. A bookshop's address in an imprint has no 住.
fn has_home_address(folded: &str) -> bool {
    let after = folded.split_once('住').map_or("", |(_, after)| after);
    let chars: Vec<_> = after.chars().take(16).collect();
    chars.windows(2).any(|pair| "路街巷村".contains(pair[0]) && pair[1].is_ascii_digit())
}

/// Whether a note tells of a loan, how to reach a person, what a book is worth or how it is guarded.
pub fn is_staff_note(text: &str) -> bool {
    const LONGEST: usize = 300;
    // Most notes have no digit, and need no folding.
    let may_be_one = || {
        text.bytes().any(|byte| byte.is_ascii_alphanumeric())
            || text.contains(['借', '还', '還', '逾', '价', '價', '険', '险', '險', '匿'])
    };
    text.len() <= LONGEST && may_be_one() && {
        let folded = fold(text);
        has_any(&folded, &PRIVATE.loans)
            || has_any(&folded, &PRIVATE.secrets)
            || has_telephone_number(&folded)
            || has_home_address(&folded)
            || (has_any(&folded, &PRIVATE.acquisitions)
                && (has_sum(&folded)
                    || ["匿名", "anonym"].iter().any(|word| folded.contains(word))))
    }
}

/// The wider test, for text that nobody has said should be public.
pub fn may_be_private(text: &str) -> bool {
    is_staff_note(text) || is_acquisition(text) || has_sum(&fold(text))
}

pub fn is_acquisition(text: &str) -> bool {
    has_any(&fold(text), &PRIVATE.acquisitions)
}

pub fn is_loan_sheet(name: &str) -> bool {
    let name = fold(name);
    PRIVATE.loan_sheets.iter().any(|word| name.contains(&fold(word)))
}

/// Whether a cell hides its record. In a `hidden` column anything but a no does; in a `public`
/// column, only a no.
pub fn hides(cell: &str, is_public_column: bool) -> bool {
    let word = super::key(cell);
    let is_among = |words: &[String]| words.iter().any(|own| super::key(own) == word);
    match is_public_column {
        true => is_among(&PRIVATE.no) || is_among(&PRIVATE.closed),
        false => !is_among(&PRIVATE.no) && !is_among(&PRIVATE.open),
    }
}

impl Flag {
    pub fn is_set_by(&self, tag: &str, indicators: [char; 2], code: char, text: &str) -> bool {
        self.tag.chars().zip(tag.chars()).all(|(wanted, own)| wanted == own || wanted == 'X')
            && self.tag.len() == tag.len()
            && self.indicators.as_ref().is_none_or(|wanted| wanted.chars().eq(indicators))
            && self.code.is_none_or(|wanted| wanted == code)
            && self.values.iter().any(|value| value.eq_ignore_ascii_case(text.trim()))
    }
}
