//! Words of the staff in a value that would be published.

use super::PRIVATE;
use crate::statement::{agent::is_chinese_name, fold, is_cjk};

pub fn is_deposit_log(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
        && PRIVATE.deposit_log.iter().any(|start| text.starts_with(start))
        && text.match_indices(" on ").any(|(at, _)| {
            text.get(at + 4..at + 14)
                .is_some_and(|day| day.parse::<crate::record::IsoDate>().is_ok())
        })
}

/// `contact Mrs Roe 5555 0100`, but not `contacts, 1500-1800`.
fn has_labelled_number(folded: &str) -> bool {
    let is_year =
        |digits: &str| digits.parse().is_ok_and(|year: u32| (1000..=2100).contains(&year));
    let is_number = |run: &str| {
        run.bytes().filter(u8::is_ascii_digit).count() >= 7
            && !run.trim().split(['-', ' ']).all(is_year)
    };
    PRIVATE.telephone_labels.rests(folded).any(|after| {
        let near = &after[..after.floor_char_boundary(40)];
        near.split(|c: char| !c.is_ascii_digit() && !"- ".contains(c)).any(is_number)
    })
}

/// `13912345678` in China, `010-2345-6789` in Korea, Japan or Beijing.
fn has_telephone_number(folded: &str) -> bool {
    let is_number = |word: &str| {
        let groups: Vec<_> = word.split('-').map(str::len).collect();
        let is_mobile = groups == [11] && word.starts_with('1') && &word[..2] > "11";
        // An ISBN has four groups.
        let has_area_code = word.starts_with('0')
            && !word.starts_with("00")
            && matches!(groups[..], [2..=4, 3..=4, 4] | [3..=4, 7..=8]);
        is_mobile || has_area_code
    };
    let words = folded.split(|c: char| !c.is_ascii_alphanumeric() && !"-/.".contains(c));
    let mut numbers = words.map(|word| word.trim_end_matches('.')).filter(|word| {
        word.len() > 9 && word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-')
    });
    has_labelled_number(folded) || numbers.any(is_number)
}

fn has_mail_address(folded: &str) -> bool {
    let is_part = |c: char| c.is_ascii_alphanumeric() || ".-@".contains(c);
    folded.contains('@')
        && folded
            .split(|c| !is_part(c))
            .filter_map(|word| word.split_once('@'))
            .any(|(name, host)| !name.is_empty() && host.trim_end_matches('.').contains('.'))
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
        (pair[0].is_ascii_digit() && "元圆块원€".contains(pair[1]))
            || ("$¥£€₩价币".contains(pair[0]) && pair[1].is_ascii_digit())
    };
    let is_in_words = |three: &[char]| {
        "价值币了".contains(three[0])
            && "一二两三四五六七八九十".contains(three[1])
            && "百千万元".contains(three[2])
    };
    let is_large = |three: &[char]| {
        matches!(
            three,
            ['0'..='9', '万' | '만' | '美' | '日' | '港' | '欧', '元' | '圆' | '원']
                | ['花', '了', '0'..='9']
        )
    };
    let has_currency = || {
        let is_currency = |word: &str| PRIVATE.currencies.iter().any(|known| known == word);
        folded.contains(|c: char| c.is_ascii_digit())
            && folded.split(|c: char| !c.is_ascii_alphabetic()).any(is_currency)
    };
    chars.windows(2).any(is_sum)
        || has_currency()
        || matches!(chars[..], [.., '0'..='9', '万'])
        || chars.windows(3).any(|three| is_in_words(three) || is_large(three))
}

/// 住某區某路12號. A bookshop's address in an imprint has no such word before it.
fn has_home_address(folded: &str) -> bool {
    PRIVATE.home_words.rests(folded).any(|after| {
        let chars: Vec<_> = after.chars().take(20).collect();
        chars.windows(2).any(|pair| "路街巷村弄".contains(pair[0]) && pair[1].is_ascii_digit())
    })
}

/// `购于某网 3200`. A year may stand there too.
fn ends_in_amount(folded: &str) -> bool {
    let amount = folded.rsplit_once([' ', ',']).and_then(|(_, last)| last.parse::<u32>().ok());
    amount.is_some_and(|amount| amount > 19 && !(1000..=2100).contains(&amount))
}

/// `for 3000 yuan`. After a year, it is the dynasty.
fn has_price_in_yuan(folded: &str) -> bool {
    let words: Vec<_> =
        folded.split([' ', ';']).map(|word| word.trim_end_matches(['.', ','])).collect();
    words.windows(3).any(|three| matches!(three, ["for" | "paid" | "at", sum, "yuan" | "won"] if sum.starts_with(char::is_numeric)))
}

/// `Kauf 1998, 300 DM`. In an abstract, DM is diabetes.
fn has_price_in_marks(folded: &str) -> bool {
    let has = |wanted: &[&str]| {
        folded.split(|c: char| !c.is_ascii_alphabetic()).any(|word| wanted.contains(&word))
    };
    folded.contains("kauf")
        && has(&["kauf", "ankauf", "gekauft"])
        && (has(&["dm", "mark"]) || has_sum(folded))
}

/// `14 Elm St`
fn has_street_address(folded: &str) -> bool {
    let words: Vec<_> = folded.split([' ', ',', '.', ';']).collect();
    let is_street = |word: &&str| PRIVATE.streets.iter().any(|street| street == word);
    let is_number = |word: &&str| word.parse::<u16>().is_ok();
    let name = |at: usize| words[at..].iter().take(4).take_while(|word| **word != "of");
    (0..words.len()).any(|at| is_number(&words[at]) && name(at).skip(2).any(is_street))
}

/// Whether a note tells of a loan, how to reach a person, what a book is worth or how it is guarded.
pub fn is_staff_note(text: &str) -> bool {
    const LONGEST: usize = 300;
    text.len() <= LONGEST && {
        let folded = fold(text);
        let has_number = || has_telephone_number(&folded) || has_home_address(&folded);
        PRIVATE.staff_words.are_in(&folded)
            || asks_to_withhold(&folded)
            || has_mail_address(&folded)
            || has_price_in_marks(&folded)
            || (folded.bytes().any(|byte| byte.is_ascii_digit()) && has_number())
            || (PRIVATE.acquisitions.are_in(&folded)
                && (has_sum(&folded)
                    || ends_in_amount(&folded)
                    || has_price_in_yuan(&folded)
                    || has_street_address(&folded)
                    || ["匿名", "anonym"].iter().any(|word| folded.contains(word))))
    }
}

/// A safe or a borrower. In a location, the number of a cabinet is what readers are told.
pub fn is_private_location(text: &str) -> bool {
    let folded = fold(text).replace("号柜", "");
    is_staff_note(&folded)
        || folded.split(|c: char| !c.is_alphanumeric()).any(|word| word == "safe")
}

/// `不公开(家属要求)`, but not `非公开发行` or `画像非公開`.
pub(super) fn asks_to_withhold(folded: &str) -> bool {
    let is_of_issue = |rest: &str| PRIVATE.ways_of_issue.iter().any(|word| rest.starts_with(word));
    let asks = |clause: &str| {
        PRIVATE.withholding.rests(clause).any(|rest| !is_of_issue(rest)) && !is_of_other(clause)
    };
    // In `原件已损，不公开` it may be the original that is not shown.
    folded.split([',', ';', '。']).next().is_some_and(asks) || asks(folded)
}

/// It speaks of scans, of the text or of the past, and not of the record.
pub(super) fn is_of_other(folded: &str) -> bool {
    PRIVATE.other_withholding.iter().any(|word| folded.contains(word))
}

/// `以下不公开`, as a heading in a table.
pub fn withholds_what_follows(heading: &str) -> bool {
    let words = heading.split_once([':', '：']).map_or(heading, |(_, after_label)| after_label);
    let starts = |text: &str| {
        text.trim_start_matches(['(', '（', '【', '-', '—', '※', ' ']).starts_with("以下")
    };
    (starts(heading) || starts(words)) && {
        let folded = fold(heading);
        asks_to_withhold(&folded) || folded.contains("保密")
    }
}

/// The value, if the staff have added something to it in a bracket: `清刻本(购价3000元)`.
pub fn without_staff_remark(text: &str) -> Option<&str> {
    let (value, remark) = text.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
    is_staff_note(remark).then_some(value)
}

/// Of a statement of rights that tells how to ring or visit someone, the clause that it opens with,
/// which is empty if that tells so too. An e-mail address there is meant for readers.
pub fn terms_before_contact(rights: &str) -> Option<&str> {
    let has_number_or_address = |text: &str| {
        let folded = fold(text);
        has_telephone_number(&folded) || has_home_address(&folded) || has_street_address(&folded)
    };
    (rights.contains(|c: char| c.is_numeric()) && has_number_or_address(rights)).then_some(())?;
    let ends_clause = |&(at, c): &(usize, char)| {
        let before = &rights[..at];
        // `Dr.` and `tel.` end none.
        let is_sentence = || {
            before
                .strip_suffix('.')
                .and_then(|words| words.rsplit(' ').next())
                .is_some_and(|word| word.len() > 4)
        };
        ";；。，".contains(c) || (c == ' ' && (before.ends_with(is_cjk) || is_sentence()))
    };
    let end = rights.char_indices().find(ends_clause).map_or(0, |(at, _)| at);
    Some(if has_number_or_address(&rights[..end]) { "" } else { &rights[..end] })
}

/// The wider test, for text that nobody has said should be public.
pub fn may_be_private(text: &str) -> bool {
    is_staff_note(text) || is_acquisition(text) || has_sum(&fold(text))
}

pub fn is_acquisition(text: &str) -> bool {
    let folded = fold(text);
    PRIVATE.acquisitions.are_in(&folded) || PRIVATE.ways_of_acquisition.contains(&folded)
}

/// Whoever gave, catalogued or scanned the book.
pub fn names_helper(agent: &str) -> bool {
    PRIVATE.helpers.are_in(&fold(agent))
}

/// `admin`, `某某小编`.
pub fn is_account(name: &str) -> bool {
    // 王小编 may be 王小's.
    let is_site = |site: &str| {
        site.chars().count() != 1
            && !site.contains(|c: char| c.is_ascii())
            && !is_chinese_name(site)
    };
    let folded = fold(name);
    PRIVATE.accounts.iter().filter_map(|word| folded.strip_suffix(word.as_str())).any(is_site)
}
