//! The cells that say whether a record is for the public.

use super::{
    PRIVATE, answer,
    notes::{asks_to_withhold, is_of_other},
};
use crate::{
    record::Datestamp,
    statement::{fold, key, words::without_solr_suffix},
};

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
        key(mark).split_once(word).is_some_and(|(from, to)| is_day(from) && is_day(to))
    };
    let mut words = mark.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    is_open(mark) || words.all(is_open) || PRIVATE.declassified.iter().any(has_ended)
}

/// A kind of column that is neither `hidden` nor `public`, and may say the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Restricting {
    Access,
    /// It is about the record for sure, and not about the use of the book.
    Visibility,
    /// There, 内部 is how a book was issued.
    Note,
    /// It is called 公开 or the like, and may as well hold a day or a kind of licence.
    Public,
    Hidden,
    Code,
    /// That a book is not withdrawn does not make its record public.
    State,
    /// It has a date, or else true or false.
    Switch,
    DayOfDeletion,
    EndOfEmbargo,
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
        let name = answer(without_solr_suffix(own.map_or(&header, |(_, own)| own)));
        let flags = [
            (&PRIVATE.public_headers, Self::Public),
            (&PRIVATE.hidden_headers, Self::Hidden),
            (&PRIVATE.visibility_headers, Self::Visibility),
            (&PRIVATE.code_headers, Self::Code),
            (&PRIVATE.secrecy_headers, Self::Secrecy),
            (&PRIVATE.state_headers, Self::State),
            (&PRIVATE.switch_headers, Self::Switch),
            (&PRIVATE.deletion_headers, Self::DayOfDeletion),
            (&PRIVATE.embargo_headers, Self::EndOfEmbargo),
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
            Self::EndOfEmbargo => Some(Datestamp::from_day(cell.get(..10)?)? > Datestamp::now())
                .filter(|lasts| *lasts),
            Self::Title => None,
            _ if is_restricted() => Some(true),
            Self::Visibility if PRIVATE.limited.0.contains(&word) => Some(true),
            Self::Access | Self::Visibility | Self::Secrecy if PRIVATE.closed.0.contains(mark) => {
                Some(true)
            }
            Self::Secrecy if !is_unclassified(cell) => Some(true),
            Self::Public if word.starts_with(['否', '暂', '待']) => Some(true),
            Self::Hidden | Self::State if word.starts_with('是') => Some(true),
            Self::State => says_hidden(cell, false).filter(|hides| *hides),
            Self::Public | Self::Hidden => says_hidden(cell, self == Self::Public),
            _ => PRIVATE.reopening.0.contains(&word).then_some(false),
        }
    }
}

/// What is not clear hides.
pub fn hides(cell: &str, is_public_column: bool) -> bool {
    says_hidden(cell, is_public_column).unwrap_or(true)
}

/// `不公开`, `保密2年` or `此记录不公开，家属要求`, but not `未经许可不得公开传播`. 机密 may only quote a cover.
pub fn is_bare_restriction(text: &str) -> bool {
    const LONGEST: usize = 90;
    text.len() <= LONGEST && {
        let folded = fold(text);
        let clause = folded.split(['(', ',', ';', '.', '。']).next().unwrap_or_default().trim();
        let has_term = folded.ends_with('年')
            && clause.starts_with("保密")
            && !clause.contains('至')
            && Restricting::Note.says_hidden(text) == Some(true);
        let is_bare = clause.len() <= "此记录不公开".len()
            && PRIVATE.withholding.rests(clause).any(str::is_empty);
        (is_bare || has_term) && !is_of_other(&folded)
    }
}
