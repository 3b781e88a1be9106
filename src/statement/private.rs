//! What is private by its nature, from `data/private.toml`.

use std::sync::LazyLock;

use serde::Deserialize;

use super::{agent::is_chinese_name, fold, phrases::Phrases};

#[derive(Deserialize)]
pub struct Private {
    deposit_log: Vec<String>,
    staff_words: Phrases,
    telephone_labels: Phrases,
    acquisitions: Phrases,
    ways_of_acquisition: Vec<String>,
    currencies: Vec<String>,
    home_words: Phrases,
    streets: Vec<String>,
    accounts: Vec<String>,
    loan_sheets: Vec<String>,
    loan_columns: Phrases,
    people_lists: Answers,
    contact_columns: Answers,
    closed_lists: Answers,
    envelopes: Vec<String>,
    pub kind_keys: Vec<String>,
    pub staff_kinds: Vec<String>,
    pub public_flags: Vec<String>,
    pub private_flags: Vec<String>,
    no: Answers,
    yes: Answers,
    open: Answers,
    closed: Answers,
    restricted: Answers,
    term_words: String,
    secrecy_headers: Answers,
    unclassified: Answers,
    unclassified_things: Vec<String>,
    declassified: Vec<String>,
    reopening: Answers,
    access_headers: Phrases,
    note_headers: Phrases,
    public_headers: Answers,
    hidden_headers: Answers,
    code_headers: Answers,
    closing_codes: Answers,
    withholding: Phrases,
    other_withholding: Vec<String>,
    ways_of_issue: Vec<String>,
    pub private_notes: Vec<String>,
    pub suppression: Vec<Flag>,
}

#[derive(Deserialize)]
#[serde(from = "Vec<String>")]
struct Answers(foldhash::HashSet<String>);

impl From<Vec<String>> for Answers {
    fn from(words: Vec<String>) -> Self {
        Self(words.iter().map(|word| answer(word)).collect())
    }
}

/// A cell as it is compared. A sign such as ✓ has no key.
fn answer(cell: &str) -> String {
    Some(super::key(cell)).filter(|key| !key.is_empty()).unwrap_or_else(|| cell.into())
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
            || (folded.bytes().any(|byte| byte.is_ascii_digit()) && has_number())
            || (PRIVATE.acquisitions.are_in(&folded)
                && (has_sum(&folded)
                    || ends_in_amount(&folded)
                    || has_street_address(&folded)
                    || ["匿名", "anonym"].iter().any(|word| folded.contains(word))))
    }
}

/// `不公开(家属要求)`, but not `非公开发行` or `画像非公開`.
fn asks_to_withhold(folded: &str) -> bool {
    let is_of_issue = |rest: &str| PRIVATE.ways_of_issue.iter().any(|word| rest.starts_with(word));
    let asks = |clause: &str| {
        PRIVATE.withholding.rests(clause).any(|rest| !is_of_issue(rest)) && !is_of_other(clause)
    };
    // In `原件已损，不公开` it may be the original that is not shown.
    folded.split([',', ';', '。']).next().is_some_and(asks) || asks(folded)
}

/// It speaks of scans, of the text or of the past, and not of the record.
fn is_of_other(folded: &str) -> bool {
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
        ";；。，".contains(c) || (c == ' ' && (before.ends_with(super::is_cjk) || is_sentence()))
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

pub fn is_loan_sheet(name: &str) -> bool {
    let name = fold(name);
    PRIVATE.loan_sheets.iter().any(|word| name.contains(&fold(word)))
}

/// `Donors`, `读者名单`. 捐赠图书 lists books.
pub fn is_list_of_people(name: &str) -> bool {
    let name = answer(name);
    let mut stems =
        ["", "名单", "信息", "表", "list"].into_iter().filter_map(|end| name.strip_suffix(end));
    stems.any(|stem| PRIVATE.people_lists.0.contains(stem))
}

/// Whether its name says that a list beside the catalogue has no books of its own.
pub fn is_list_of_others(name: &str) -> bool {
    is_loan_sheet(name) || is_list_of_people(name)
}

/// Whether its name says that a sheet or a list is not for the public: 不公开, `drafts`.
pub fn is_closed_list(name: &str) -> bool {
    let name = answer(name);
    [&PRIVATE.closed_lists, &PRIVATE.restricted].iter().any(|words| words.0.contains(&name))
}

pub fn is_contact_column(name: &str) -> bool {
    PRIVATE.contact_columns.0.contains(&answer(name))
}

/// A header that is the title in a list of books, and a person or a firm in another.
pub fn is_any_name(header: &str) -> bool {
    ["name", "名称"].contains(&answer(header).as_str())
}

pub fn is_loan_column(name: &str) -> bool {
    PRIVATE.loan_columns.are_in(&fold(name))
}

/// Whether a cell of a `hidden` or a `public` column hides its record. `None` if it is neither a
/// yes nor a no.
pub fn says_hidden(cell: &str, is_public_column: bool) -> Option<bool> {
    let answers = [
        (&PRIVATE.no, is_public_column),
        (&PRIVATE.yes, !is_public_column),
        (&PRIVATE.open, false),
        (&PRIVATE.closed, true),
        (&PRIVATE.restricted, true),
    ];
    let word = answer(cell);
    answers.into_iter().find(|(words, _)| words.0.contains(&word)).map(|(_, is_hidden)| is_hidden)
}

/// `公开级` and `已解密(2020年)`, but not `无限期` or `公开(2030年后)`.
fn is_unclassified(mark: &str) -> bool {
    let is_open = |words: &str| {
        let word = answer(words);
        let mut things = PRIVATE.unclassified_things.iter();
        let word = things.find_map(|thing| word.strip_suffix(thing.as_str())).unwrap_or(&word);
        PRIVATE.unclassified.0.contains(word) || says_hidden(word, false) == Some(false)
    };
    let is_day = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "年月日于".contains(c));
    let has_ended = |word: &String| {
        super::key(mark).split_once(word).is_some_and(|(from, to)| is_day(from) && is_day(to))
    };
    let mut words = mark.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    is_open(mark) || words.all(is_open) || PRIVATE.declassified.iter().any(has_ended)
}

/// A kind of column that is neither `hidden` nor `public`, and may say the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Restricting {
    Access,
    /// There, 内部 is how a book was issued.
    Note,
    /// It is called 公开 or the like, and may as well hold a day or a kind of licence.
    Public,
    Hidden,
    Code,
    /// It has a date, or else true or false.
    Switch,
    DayOfDeletion,
    /// 密级
    Secrecy,
    /// A word in a bracket after it counts.
    Title,
}

impl Restricting {
    pub fn of(header: &str) -> Option<Self> {
        // The keys of a list's objects describe those objects: volumes, files, owners.
        let header =
            Some(fold(header)).filter(|header| !header.contains("[]") && !is_of_other(header))?;
        let is_envelope = |prefix: &str| PRIVATE.envelopes.iter().any(|known| known == prefix);
        let own = header.split_once('.').filter(|(prefix, _)| is_envelope(prefix));
        let name = answer(own.map_or(&header, |(_, own)| own));
        if name == "published" {
            return Some(Self::Switch);
        } else if name.starts_with("deletedat") {
            return Some(Self::DayOfDeletion);
        }
        let flags = [
            (&PRIVATE.public_headers, Self::Public),
            (&PRIVATE.hidden_headers, Self::Hidden),
            (&PRIVATE.code_headers, Self::Code),
            (&PRIVATE.secrecy_headers, Self::Secrecy),
        ];
        let flag = flags.into_iter().find(|(names, _)| names.0.contains(&name));
        let kinds = [(&PRIVATE.access_headers, Self::Access), (&PRIVATE.note_headers, Self::Note)];
        let kind = || kinds.into_iter().find(|(words, _)| words.are_in(&header));
        flag.map(|(_, kind)| kind).or_else(|| kind().map(|(_, kind)| kind))
    }

    /// `None` if the cell does not say.
    pub fn says_hidden(self, cell: &str) -> Option<bool> {
        const LONGEST_ANSWER: usize = 45;
        const LONGEST_REMARK: usize = 90;
        let cell = match self {
            Self::Title => cell.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?.1,
            _ => cell,
        };
        if cell.len() <= LONGEST_REMARK && asks_to_withhold(&fold(cell)) {
            return Some(true);
        }
        let word = (cell.len() <= LONGEST_ANSWER || self == Self::Secrecy).then(|| answer(cell))?;
        let is_term = |c: char| c.is_ascii_digit() || PRIVATE.term_words.contains(c);
        let mark = word.trim_end_matches(is_term);
        let is_restricted = || PRIVATE.restricted.0.contains(mark);
        match self {
            Self::Code => PRIVATE.closing_codes.0.contains(&word).then_some(true),
            Self::Switch => (word == "false").then_some(true),
            Self::DayOfDeletion => word.starts_with("20").then_some(true),
            Self::Title => None,
            _ if is_restricted() => Some(true),
            Self::Access | Self::Secrecy if PRIVATE.closed.0.contains(mark) => Some(true),
            Self::Secrecy if !is_unclassified(cell) => Some(true),
            Self::Public if word.starts_with(['否', '暂', '待']) => Some(true),
            Self::Hidden if word.starts_with('是') => Some(true),
            Self::Public | Self::Hidden => says_hidden(cell, self == Self::Public),
            _ => PRIVATE.reopening.0.contains(&word).then_some(false),
        }
    }
}

/// What is not clear hides.
pub fn hides(cell: &str, is_public_column: bool) -> bool {
    says_hidden(cell, is_public_column).unwrap_or(true)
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
