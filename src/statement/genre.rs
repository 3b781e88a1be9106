//! What kind of publication a record is, as citations and aggregators tell them apart.

use std::sync::LazyLock;

use foldhash::HashMap;

use super::{fold, key, words::WORDS};
use crate::{profile::Profile, record::Field};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Genre {
    Book,
    Manuscript,
    Serial,
    Article,
    ConferencePaper,
    NewspaperArticle,
    Chapter,
    Thesis(Option<Degree>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Degree {
    Bachelor,
    Master,
    Doctor,
}

/// With the names that COAR gives them.
const NAMES: [(Genre, &str); 11] = [
    (Genre::Book, "book"),
    (Genre::Manuscript, "manuscript"),
    (Genre::Serial, "journal"),
    (Genre::Article, "journal article"),
    (Genre::ConferencePaper, "conference paper"),
    (Genre::NewspaperArticle, "newspaper"),
    (Genre::Chapter, "book part"),
    (Genre::Thesis(None), "thesis"),
    (Genre::Thesis(Some(Degree::Bachelor)), "bachelor thesis"),
    (Genre::Thesis(Some(Degree::Master)), "master thesis"),
    (Genre::Thesis(Some(Degree::Doctor)), "doctoral thesis"),
];

static BY_WORD: LazyLock<HashMap<String, Genre>> = LazyLock::new(|| {
    let words = NAMES.iter().flat_map(|&(genre, name)| {
        let words = WORDS.genres.get(name).into_iter().flatten().map(String::as_str);
        words.chain([name]).map(move |word| (key(word), genre))
    });
    words.collect()
});

impl Genre {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(genre, _)| *genre == self).map_or("", |(_, name)| name)
    }

    /// Of a record's type.
    pub fn named(text: &str) -> Option<Self> {
        BY_WORD.get(&key(text)).copied()
    }

    pub fn of(profile: &Profile, fields: &[Field]) -> Self {
        let texts = |path| profile.values(path, fields).map(|value| fold(&value.text));
        let has = |path| profile.term(path).is_some_and(|term| term.occurs(fields));
        let of_host = || {
            profile.values("journal", fields).find_map(|host| Self::named(host.scheme.as_deref()?))
        };
        let named = profile
            .values("type", fields)
            .find_map(|value| Self::named(&value.text))
            .or_else(of_host);
        let is_handwritten =
            || texts("type").chain(texts("edition")).any(|text| is_manuscript(&text));
        match named {
            Some(Self::Thesis(None)) | None if has("academicDegree") => {
                Self::Thesis(texts("academicDegree").find_map(|text| Degree::named_in(&text)))
            }
            // CNKI calls an article by the kind of serial that it is in.
            Some(Self::Serial) | None if profile.values("journal", fields).next().is_some() => {
                Self::Article
            }
            Some(Self::NewspaperArticle) if !has("journal") => Self::Serial,
            None if texts("type").any(|text| text.contains("连续出版物")) => Self::Serial,
            Some(Self::Book) | None if is_handwritten() => Self::Manuscript,
            named => named.unwrap_or(Self::Book),
        }
    }
}

/// Whether an edition statement says that this copy was written by hand, whatever it was made from
/// or filled up with: 據明刻本抄本 was, and 明刻本(卷三配清抄本) was not.
pub fn is_manuscript(text: &str) -> bool {
    let text = fold(text).replace("日本", "");
    let has = |text: &str, words: &[String]| words.iter().any(|word| text.contains(word));
    let own = text.split('配').next().unwrap_or_default();
    let own = match own.split_once('据') {
        Some((before, after)) if !before.contains('本') => {
            after.split_once('本').map_or("", |(_model, rest)| rest)
        }
        _ => own,
    };
    let is_written = |c: &char| WORDS.by_hand.contains(*c);
    // 寫 alone is Japanese usage, and the 稿 of 某某稿 is none.
    let making = own.split_once('本').map_or(own, |(making, _)| making);
    let last = making.chars().rfind(|c| is_written(c) || WORDS.by_press.contains(*c));
    let is_told = making.len() < own.len() || making.ends_with(['写', '抄', '钞']);
    !has(own, &WORDS.reproduced)
        && (has(own, &WORDS.handwritten) || (is_told && last.is_some_and(|c| is_written(&c))))
}

/// The degree and the institution in `Thesis (M.A.)--McGill University, 1999` or `博士论文--某大学, 2005`.
pub fn thesis_note(note: &str) -> Option<(&str, &str)> {
    let (kind, rest) = ["--", "——", "—"].iter().find_map(|dash| note.split_once(dash))?;
    let degree = kind.split(['(', '（', ')', '）']).nth(1).unwrap_or(kind).trim();
    let institution =
        rest.trim_end_matches(|c: char| c.is_ascii_digit() || " ,，.。年".contains(c)).trim();
    // `Revision of the author's thesis` is said of a book.
    let derives = ["Revis", "Rev. ", "Originally", "Based on", "Abstract", "Abridg", "Adapted"];
    (!derives.iter().any(|words| kind.starts_with(words))).then_some(())?;
    let is_short = degree.len() <= 60 && !institution.contains(char::is_numeric);
    (is_short && !degree.is_empty() && !institution.is_empty()).then_some((degree, institution))
}

impl Degree {
    fn named_in(folded: &str) -> Option<Self> {
        let text = folded.replace('.', "");
        if ["ma", "ms", "m a", "m s"].contains(&text.trim()) {
            return Some(Self::Master);
        }
        let degrees =
            [(Self::Doctor, "doctor"), (Self::Master, "master"), (Self::Bachelor, "bachelor")];
        let is_named =
            |name| WORDS.degrees.get(name).into_iter().flatten().any(|word| text.contains(word));
        degrees.into_iter().find(|(_, name)| is_named(*name)).map(|(degree, _)| degree)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_manuscript_is_told_by_how_the_copy_itself_was_made() {
        let written = [
            "写",
            "稿本",
            "日本江戶抄本",
            "據明刻本抄本",
            "影鈔明內府刊本",
            "清乾隆間寫文淵閣四庫全書本",
            "清抄本(卷三配刻本)",
            "필사본",
            "Manuscript",
        ];
        let printed = [
            "刊",
            "清寫刻本",
            "明刻本（卷三配清抄本）",
            "據稿本鉛印本",
            "明刻本(配影抄本)",
            "據明抄本刻本",
            "影印宋鈔本",
            "明刻本 清某氏抄補",
            "某書局據明抄本",
            "某某寫真帖",
        ];
        for text in written.iter().chain(&printed) {
            assert_eq!(super::is_manuscript(text), written.contains(text), "{text}");
        }
    }
}
