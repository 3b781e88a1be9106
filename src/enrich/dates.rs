//! Gives date statements their years.

use super::{
    entries_mut, finding, put_derived,
    setting::{Calendars, date_context},
};
use crate::{
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Text, Value, printable},
    statement::{
        card,
        date::{self, Context, Doubt},
        fold, isbd,
        words::WORDS,
    },
};

const LONGEST_ERA: i32 = 64;

pub fn add_years(
    profile: &Profile,
    fields: &mut Vec<Field>,
    findings: &mut Vec<Finding>,
) -> Calendars {
    let context = date_context(profile, fields);
    let (mut edition_date, mut calendars) = (None, Calendars::default());
    let (open_date, known_findings) = (date_without_years(profile, fields), findings.len());
    for (term, value) in entries_mut(profile, fields) {
        if matches!(term.kind, Kind::Date | Kind::IsoDate | Kind::Period | Kind::Edition)
            && !value.derived
        {
            let words = date_value(term, value, &context, &mut calendars, findings)
                .filter(|_| term.kind == Kind::Edition);
            edition_date = edition_date.or(words.map(|words| Value {
                start: value.start,
                end: value.end,
                ..Value::derived(words)
            }));
        }
    }
    findings.extend(edition_date.as_ref().and_then(|date| against_edition(profile, fields, date)));
    findings.extend(edition_date.is_none().then(|| against_printing(profile, fields)).flatten());
    if let Some((term, edition)) = open_date.zip(edition_date.as_ref())
        && findings.len() == known_findings
    {
        narrow(profile, fields, term, edition);
    }
    // Many catalogues have no date but that of the edition statement.
    let lacks = |term: &&Term| term.values(fields).all(|value| value.derived);
    if let Some((term, value)) = profile.dating().next().filter(lacks).zip(edition_date)
        && profile.element(&term.element).is_some_and(|element| lacks(&element))
    {
        put_derived(term, fields, value);
    }
    calendars
}

/// The term of the record's only date of issue, if that came with no years.
fn date_without_years<'a>(profile: &'a Profile, fields: &[Field]) -> Option<&'a Term> {
    let mut dates = (profile.dates_of_issue())
        .flat_map(|term| term.values(fields).map(move |value| (term, value)));
    let (term, date) = dates.next().filter(|_| dates.next().is_none())?;
    (!date.derived && date.start.or(date.end).is_none()).then_some(term)
}

/// Beside 清光緒十年刻本, 清 is 1884.
fn narrow(profile: &Profile, fields: &mut [Field], of_date: &Term, edition: &Value) {
    let is_dated =
        |(term, value): &(&Term, &Value)| term.kind == Kind::Edition && value.start.is_some();
    let editions = profile.entries(fields).filter(is_dated).count();
    let dates = entries_mut(profile, fields).filter(|(term, _)| term.path == of_date.path);
    for (_, date) in dates.filter(|_| editions == 1) {
        if let Some(((start, end), (first, last))) = years(date).zip(years(edition))
            && start <= first
            && last <= end
            && date::period_named(&date.text).is_some()
        {
            (date.start, date.end) = (edition.start, edition.end);
        }
    }
}

fn years(value: &Value) -> Option<(i32, i32)> {
    Some((value.start?.year(), value.end?.year()))
}

/// A finding on the dates that the source gave for the copy, if none has years that fit the edition.
fn unless_one_fits(
    profile: &Profile,
    fields: &[Field],
    edition: &str,
    fits: impl Fn((i32, i32)) -> bool,
) -> Option<Finding> {
    let terms = profile.dating().filter(|term| !term.path.ends_with("creationDate"));
    let mut dates = terms
        .flat_map(|term| term.values(fields).map(move |value| (term, value)))
        .filter(|(_, value)| !value.derived)
        .filter_map(|(term, value)| Some((term, value, years(value)?)))
        .peekable();
    let (term, value, _) = *dates.peek()?;
    dates.all(|(.., years)| !fits(years)).then(|| {
        let problem = msg!("date-against-edition", edition = printable(edition));
        finding(FindingKind::ContradictoryDate, term, value, problem)
    })
}

/// No lithograph is of the Song, and no print of the Han.
fn against_printing(profile: &Profile, fields: &[Field]) -> Option<Finding> {
    let edition = profile.terms().find(|term| term.kind == Kind::Edition)?.values(fields).next()?;
    let kind = fold(&edition.text);
    let known = WORDS.first_printed.iter().filter(|(word, _)| kind.contains(word.as_str()));
    let first = known.map(|(_, year)| *year).min()?;
    unless_one_fits(profile, fields, &edition.text, |(_, end)| end >= first)
}

/// A column such as 年代 often has the time of the author, and not that of the copy.
fn against_edition(profile: &Profile, fields: &[Field], of_edition: &Value) -> Option<Finding> {
    let (first, last) = years(of_edition)?;
    // In `1985年第1版`, the year is that of the edition, and this printing may be later.
    let is_first = of_edition.text.starts_with(char::is_numeric);
    // The last month of a lunar year falls in the next western one.
    let fits = |(start, end)| (is_first || start <= last + 1) && end >= first;
    unless_one_fits(profile, fields, &of_edition.text, fits)
}

/// Of `1578年成書，1596年刊行`, the first clause alone says when the work was written.
fn of_term<'a>(term: &Term, text: &'a str) -> &'a str {
    let is_of_writing = |clause: &&str| {
        fold(clause).contains("成书") && date::read(clause, &Context::default()).span.is_some()
    };
    let clause = || text.split(['，', ',', '；', ';']).find(is_of_writing);
    // `written 1578, published 1596`
    let in_english = || {
        let halves =
            ["written ", "composed ", "completed "].iter().find_map(|word| text.split_once(word));
        let (_, rest) = halves.filter(|(before, _)| !before.ends_with(char::is_alphabetic))?;
        let [first, ..] = date::mentions(rest)[..] else { return None };
        rest.get(..rest.find(first)? + first.len()).filter(|_| !rest.contains('['))
    };
    (term.name == "creationDate").then(|| clause().or_else(in_english)).flatten().unwrap_or(text)
}

/// Returns the words that gave the years.
fn date_value(
    term: &Term,
    value: &mut Value,
    context: &Context,
    calendars: &mut Calendars,
    findings: &mut Vec<Finding>,
) -> Option<Text> {
    let context = &Context { is_of_text: term.name == "creationDate", ..*context };
    let mut reading = date::read(of_term(term, &value.text), context);
    // 乾隆嘉靖間 names eras, and no span that they could make.
    let has_unread_eras = reading.span.is_none() && !reading.words.is_empty();
    // 北朝石刻拓片百品 is the name of a collection.
    reading.span.take_if(|(start, end)| {
        let is_made = || {
            card::is_edition(&value.text)
                || value.text.contains(" copy")
                || fold(&value.text)
                    .trim_end_matches([')', ']', '.', '。'])
                    .ends_with(|c| "行字".contains(c) || WORDS.making.contains(c))
        };
        term.kind == Kind::Edition
            && end.year() - start.year() > LONGEST_ERA
            && reading.words.len() + 12 < value.text.len()
            && !is_made()
    });
    if term.kind != Kind::Period {
        calendars.note(reading.region);
        calendars.has_ambiguous |=
            reading.span.is_none() && matches!(reading.doubt, Some(Doubt::Ambiguous(_)));
    }
    let (span, words) = (reading.span, Text::new(reading.words));
    let (lacks_start, lacks_end) = date::open_ends(&value.text, &reading);
    let given = value.start.or(value.end).zip(value.end.or(value.start));
    let problem = match (given, span, reading.doubt) {
        (Some((start, end)), ..) if start.year() > end.year() => {
            Some((FindingKind::ContradictoryDate, msg!("date-runs-backwards", start, end)))
        }
        // Years that came with the record are the cataloguer's word, and settle any doubt.
        (Some(given), Some(span), None)
            if (given.0.year() > span.1.year() || given.1.year() < span.0.year())
                && !may_be_reign_year(&value.text) =>
        {
            Some((
                FindingKind::ContradictoryDate,
                msg!("date-years-disagree", start = given.0, end = given.1, year = span.0),
            ))
        }
        (Some(given), span, _) if Some(given) != span => None,
        (_, _, Some(doubt)) => Some(describe(doubt, span.map(|span| span.0.year()))),
        (_, None, None)
            if (term.kind == Kind::Date && !says_no_date(&value.text))
                || (term.kind == Kind::Edition
                    && (has_unread_eras || date::counts_years(&value.text))) =>
        {
            Some((FindingKind::UnreadDate, msg!("date-unread")))
        }
        _ => None,
    };
    findings.extend(problem.map(|(kind, problem)| finding(kind, term, value, problem)));
    if given.is_none() {
        let (start, end) = span.unzip();
        (value.start, value.end) = (
            start.filter(|_| !lacks_start || lacks_end),
            end.filter(|_| !lacks_end || lacks_start),
        );
    }
    span.and(words).or_else(|| given.map(|_| value.text.clone()))
}

/// Under 出版年(民國), 058 is 1969 and 105 is 2016.
fn may_be_reign_year(text: &str) -> bool {
    text.len() <= 3 && text.parse().is_ok_and(|year: u8| year < 150)
}

/// `[刊寫地未詳] : [刊寫者未詳], [刊寫年未詳]`
fn says_no_date(imprint: &str) -> bool {
    imprint.contains(':') && imprint.split([':', ',']).all(isbd::is_unknown)
}

/// What a date that is in doubt may mean in this record.
pub fn date_choices(profile: &Profile, fields: &[Field], text: &str) -> Vec<date::Choice> {
    match date::read(text, &date_context(profile, fields)).doubt {
        Some(Doubt::Ambiguous(choices)) => choices,
        Some(Doubt::Contradiction(reign)) => vec![reign],
        _ => Vec::new(),
    }
}

fn describe(doubt: Doubt, kept: Option<i32>) -> (FindingKind, Message) {
    match doubt {
        Doubt::Ambiguous(candidates) => (
            FindingKind::AmbiguousDate,
            msg!(
                "date-ambiguous",
                candidates = Message::any_of(candidates.into_iter().map(|choice| choice.words))
            ),
        ),
        Doubt::Contradiction(reign) => (
            FindingKind::ContradictoryDate,
            msg!("date-contradiction", kept = kept.unwrap_or_default(), reign = reign.words),
        ),
        Doubt::UnknownEra => (FindingKind::UnreadDate, msg!("date-unknown-era")),
        Doubt::UnreadEnd => (FindingKind::UnreadDate, msg!("date-end-unread")),
        Doubt::UnreadYear => (FindingKind::UnreadDate, msg!("date-year-unread")),
        Doubt::WrongCycle { year } => {
            (FindingKind::ContradictoryDate, msg!("date-wrong-cycle", year))
        }
        Doubt::WrongDynasty(dynasty) => {
            (FindingKind::ContradictoryDate, msg!("date-wrong-dynasty", dynasty))
        }
        Doubt::PastEra { era, last_year, year } => {
            (FindingKind::YearPastEra, msg!("date-past-era", year, era, last_year))
        }
    }
}
