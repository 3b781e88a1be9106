//! What a record says, all told, about where its work comes from.

use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Value},
    statement::{
        agent,
        date::{Context, Dynasty, Region, dynasty_of},
        fold, fold_char, is_han, is_hangul, is_kana, language,
        phrases::Phrases,
        words::WORDS,
    },
};

/// Whose reigns a record's dates are given in.
#[derive(Clone, Copy, Default)]
pub struct Calendars {
    has_chinese: bool,
    has_foreign: bool,
    has_korean: bool,
    /// A date may be of several eras, often those of several countries.
    pub has_ambiguous: bool,
}

impl Calendars {
    pub fn note(&mut self, region: Option<Region>) {
        self.has_chinese |= region == Some(Region::China);
        self.has_korean |= region == Some(Region::Korea);
        self.has_foreign |= region.is_some_and(|region| region != Region::China);
    }
}

fn languages<'a>(profile: &'a Profile, fields: &'a [Field]) -> impl Iterator<Item = &'a Value> {
    profile.element_of_kind(Kind::Language).into_iter().flat_map(|term| term.values(fields))
}

fn stated_language(profile: &Profile, fields: &[Field]) -> Option<&'static str> {
    let of_title =
        profile.title(fields).and_then(|title| language::code(title.lang.as_ref()?.as_str()));
    // One that was derived from the signs below would confirm itself.
    of_title.or_else(|| {
        languages(profile, fields)
            .filter(|value| !value.derived || profile.language.is_some())
            .find_map(|value| language::code(&value.text))
    })
}

fn title_has(profile: &Profile, fields: &[Field], wanted: impl Fn(char) -> bool) -> bool {
    let Some(title) = profile.element_of_kind(Kind::Title) else { return false };
    let is_own = |name: Option<&str>| {
        name.is_none()
            || title
                .child(name)
                .is_some_and(|term| matches!(term.kind, Kind::Phonetic | Kind::Kana))
    };
    title
        .fields(fields)
        .flat_map(Field::entries)
        .any(|(name, value)| is_own(name) && value.text.contains(&wanted))
}

pub fn is_japanese(profile: &Profile, fields: &[Field]) -> bool {
    stated_language(profile, fields).or(profile.language.as_deref()) == Some("jpn")
        || title_has(profile, fields, is_kana)
}

/// The dynasty or country of the first agent.
fn origin(profile: &Profile, fields: &[Field]) -> Option<&'static Dynasty> {
    let term = profile.element_of_kind(Kind::Agent)?;
    let agent = term.fields(fields).next()?;
    let values = |kind| {
        term.child_of_kind(kind).into_iter().flat_map(|part| agent.values(part.refinement()))
    };
    let read = |value: &Value| dynasty_of(&value.text);
    let country = values(Kind::Origin).filter_map(read).find(|found| found.is_country());
    // A Chinese list gives a Japanese author the dynasty of his time.
    let is_own =
        |dynasty: &&Dynasty| country.is_none_or(|country| country.region == dynasty.region);
    values(Kind::Dynasty).find_map(read).filter(is_own).or(country)
}

fn has_japanese_author(profile: &Profile, fields: &[Field]) -> bool {
    let first = profile.element_of_kind(Kind::Agent).and_then(|term| term.values(fields).next());
    // Only Chinese writes a translator's role so.
    let is_translated = || {
        profile
            .entries(fields)
            .any(|(term, value)| term.kind == Kind::Responsibility && value.text.contains('译'))
    };
    first.is_some_and(|name| agent::is_japanese_name(&name.text)) && !is_translated()
}

pub fn date_context(profile: &Profile, fields: &[Field]) -> Context {
    let dynasty = origin(profile, fields);
    let is_literary = languages(profile, fields).any(|value| value.text.as_str() == "漢文");
    let region = match stated_language(profile, fields) {
        _ if is_japanese(profile, fields) => Some(Region::Japan),
        Some("kor") => Some(Region::Korea),
        // Literary Chinese is the language of Japanese and Korean medicine too.
        Some(code)
            if language::is_chinese(code) && code != "lzh" && !is_literary && dynasty.is_none() =>
        {
            Some(Region::China)
        }
        Some("vie") => Some(Region::Vietnam),
        _ if dynasty.is_none() && has_japanese_author(profile, fields) => Some(Region::Japan),
        _ => dynasty.map(|dynasty| dynasty.region).filter(|region| *region != Region::China),
    };
    let years = profile.period.map(|[first, last]| (first, last));
    let context = Context { region, dynasty, years, is_of_text: false };
    // A Chinese author says nothing of the era of a reprint from Japan. 京都 is Beijing too.
    let is_imprint = |(term, value): &(&Term, &Value)| {
        matches!(term.kind, Kind::Place | Kind::Publisher)
            && !value.derived
            && mentions(&value.text, &WORDS.japanese_presses)
    };
    match profile.entries(fields).find(is_imprint) {
        Some((_, imprint)) if region.is_none_or(|region| region == Region::China) => {
            let region = (!imprint.text.contains("京都")).then_some(Region::Japan);
            Context { region, dynasty: None, ..context }
        }
        _ => context,
    }
}

/// Whether the title is to be read in Chinese. Where no language is stated, it is unless a sign says otherwise.
pub fn has_chinese_title(profile: &Profile, fields: &[Field], calendars: Calendars) -> bool {
    if title_has(profile, fields, |c| is_kana(c) || ('가'..='힣').contains(&c)) {
        return false;
    }
    let region = origin(profile, fields).map(|dynasty| dynasty.region);

    match (stated_language(profile, fields), region) {
        (Some("lzh") | None, Some(region)) => region == Region::China,
        // A Korean or Japanese work in literary Chinese is read in the way of its country.
        (Some(_), Some(Region::Japan | Region::Korea)) if calendars.has_foreign => false,
        (Some(_), None) if calendars.has_korean => false,
        // The title of a work in two languages may be in either.
        (Some(_), None) if is_also_japanese(profile, fields) => false,
        (Some(code), _) => language::is_chinese(code),
        (None, None) => {
            !title_has(profile, fields, |c| WORDS.japanese_forms.contains(c))
                && !calendars.has_foreign
                && (calendars.has_chinese || !calendars.has_ambiguous)
                && !has_japanese_author(profile, fields)
                && !is_catalogued_abroad(profile, fields)
        }
    }
}

fn is_also_japanese(profile: &Profile, fields: &[Field]) -> bool {
    languages(profile, fields).any(|value| language::code(&value.text) == Some("jpn"))
}

/// Whether its author, imprint, edition, class or rights are written as in Japan or Korea.
fn is_catalogued_abroad(profile: &Profile, fields: &[Field]) -> bool {
    profile.entries(fields).any(|(term, value)| match term.kind {
        Kind::Edition if mentions(&value.text, &WORDS.foreign_editions) => true,
        // 南京城 has 京城 in it.
        Kind::Place => {
            let place = fold(value.text.trim_start_matches(['[', '〔']));
            WORDS.foreign_towns.iter().any(|town| place.starts_with(town))
        }
        Kind::Date => mentions(&value.text, &WORDS.foreign_counts),
        Kind::Origin => dynasty_of(&value.text).is_some_and(|found| found.region != Region::China),
        Kind::Agent | Kind::Publisher | Kind::Edition | Kind::Title => {
            value.text.contains(|c| is_kana(c) || is_hangul(c))
        }
        _ if term.element == "rights" || term.name == "collectionNumber" => {
            value.text.contains(is_kana)
        }
        _ => value.scheme.as_deref() == Some("NDC"),
    })
}

/// The language of the work, where script, names and dates leave no doubt.
/// `is_chinese` is what [`has_chinese_title`] says.
pub fn evident_language(
    profile: &Profile,
    fields: &[Field],
    calendars: Calendars,
    is_chinese: bool,
) -> Option<&'static str> {
    let title = profile.title(fields)?;
    // Literary Chinese has a reading in kana or Hangul in those catalogues, but not such a title.
    if title.text.contains(is_hangul) {
        return None;
    } else if title.text.contains(|c| ('ぁ'..='ん').contains(&c)) {
        return Some("jpn");
    }
    let is_in_ideographs =
        title.text.contains(is_han) && !title.text.contains(|c: char| c.is_ascii_lowercase());
    (is_in_ideographs && is_chinese && has_chinese_signs(profile, fields, calendars))
        .then_some("zho")
}

fn has_chinese_signs(profile: &Profile, fields: &[Field], calendars: Calendars) -> bool {
    let is_chinese = origin(profile, fields).is_some_and(|dynasty| dynasty.region == Region::China);
    let (mut is_foreign, mut is_translated) = (calendars.has_foreign, false);
    for (term, value) in profile.entries(fields).filter(|(_, value)| !value.derived) {
        let text = value.text.as_str();
        match term.kind {
            // 京都 is Beijing too.
            Kind::Date | Kind::Edition if !calendars.has_chinese => {
                is_foreign |= mentions(text, &WORDS.japanese_presses)
            }
            // A long name is Tibetan, Mongol or Japanese more often than not.
            Kind::Agent => is_foreign |= text.chars().count() > 4 && !agent::is_body(text),
            Kind::Place | Kind::Publisher => is_foreign |= mentions(text, &WORDS.japanese_presses),
            Kind::Origin => is_foreign |= agent::is_country(text),
            Kind::Dynasty => {
                is_foreign |=
                    dynasty_of(text).is_some_and(|dynasty| dynasty.region != Region::China)
            }
            Kind::Responsibility => is_translated |= text.contains(|c| fold_char(c) == '译'),
            _ => {}
        }
        if matches!(term.kind, Kind::Title | Kind::Edition)
            && mentions(text, &WORDS.other_languages)
        {
            return false;
        }
    }
    let is_modern = || {
        let mut names =
            profile.element_of_kind(Kind::Agent).into_iter().flat_map(|term| term.values(fields));
        title_has(profile, fields, |c| WORDS.chinese_forms.contains(c))
            && names.next().is_some_and(|name| agent::is_chinese_name(&name.text))
    };
    // A translation is in the language of the country that printed it.
    if is_translated {
        calendars.has_chinese
    } else {
        !is_foreign && (is_chinese || calendars.has_chinese || is_modern())
    }
}

fn mentions(text: &str, words: &Phrases) -> bool {
    words.are_in(&fold(text))
}
