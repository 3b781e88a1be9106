//! Reads a date statement: reign dates of China, Japan, Korea and Vietnam, and western dates. It never guesses.

mod calendar;
mod cursor;
mod narrow;
mod others;
mod period;
mod printing;
mod reign;
mod resolve;
mod search;
mod stages;
#[cfg(test)]
mod tests;
mod western;
mod year;

use std::ops::Range;

use super::{isbd, letters::Letters};
use crate::{message::Message, recent::Recent, record::IsoDate, statement::words::WORDS};
use cursor::Cursor;
use search::{SEARCHED_BYTES, first_date, is_only_a_bound};
use western::Western;

pub use calendar::{Dynasty, Region};
pub use search::{counts_years, mentions};
pub use western::is_month;

/// What the rest of a record says about its time and place.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Context {
    pub region: Option<Region>,
    /// That of the first agent.
    pub dynasty: Option<&'static Dynasty>,
    /// The years within which records of this kind fall.
    pub years: Option<(i32, i32)>,
    /// The date is that of the text, which may be from another country than the book.
    pub is_of_text: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reading<'a> {
    pub span: Option<(IsoDate, IsoDate)>,
    /// The words that gave the span.
    pub words: &'a str,
    pub doubt: Option<Doubt>,
    /// Whose calendar a reign date is in.
    pub region: Option<Region>,
}

/// One thing that a date may mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub words: Message,
    pub span: Option<(IsoDate, IsoDate)>,
}

impl Choice {
    fn of_year(year: &IsoDate) -> Self {
        Self { words: Message::verbatim(year), span: Some((*year, *year)) }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    Ambiguous(Vec<Choice>),
    /// The cataloguer's western year is kept. This is what the reign date gives.
    Contradiction(Choice),
    PastEra {
        era: &'static str,
        last_year: i32,
        year: i32,
    },
    /// It has the form of a reign date, but no era has that name.
    UnknownEra,
    /// A dash follows it, and then no later date: `1884-l9`.
    UnreadEnd,
    /// It has the years of its whole era, though it names one of them.
    UnreadYear,
    /// The number gives this year, and the sexagenary pair beside it another.
    WrongCycle {
        year: i32,
    },
    /// The era is of this dynasty, and another stands before it: 清萬曆.
    WrongDynasty(&'static str),
}

/// Adds what the rest of a statement says of an era whose name was used twice.
fn with_signs_of(statement: &str, text: &[char], context: &Context) -> Context {
    let has = |words: &[String]| (0..text.len()).any(|at| Cursor { text, at }.sees(words));
    let is_of_japan = has(WORDS.japanese_presses.words());
    // 京都 is Beijing too.
    let is_surely = (is_of_japan && !text.windows(2).any(|pair| pair == ['京', '都']))
        || statement.contains('戦');
    let is_of_japan = is_of_japan || statement.contains('徳');
    Context {
        region: context.region.or(is_surely.then_some(Region::Japan)),
        // A Chinese author says nothing of the era of a reprint from Japan.
        dynasty: context.dynasty.filter(|dynasty| dynasty.region != Region::China || !is_of_japan),
        years: context.years.or_else(|| years_of_making(text)),
        ..*context
    }
}

/// No print is older than printing, and no manuscript in a library older than those of Dunhuang.
fn years_of_making(text: &[char]) -> Option<(i32, i32)> {
    let is_printed = text.iter().any(|c| "刊版".contains(*c));
    let is_written = || text.windows(2).any(|pair| matches!(pair, ['写' | '抄' | '钞', '本']));
    is_printed.then_some((900, 2100)).or_else(|| is_written().then_some((250, 2100)))
}

pub fn read<'a>(statement: &'a str, context: &Context) -> Reading<'a> {
    type Found = (Reading<'static>, Range<usize>);
    thread_local!(static FOUND: Recent<Found, Context> = Recent::default());
    let detached = |statement: &str| {
        let Reading { span, words, doubt, region } = read_anew(statement, context);
        let start = statement.find(words).unwrap_or(0);
        (Reading { span, words: "", doubt, region }, start..start + words.len())
    };
    let (reading, words) = FOUND.with(|found| found.answer_in(*context, statement, detached));
    Reading { words: statement.get(words).unwrap_or_default(), ..reading }
}

/// The years of a statement that names a dynasty or an era, and no year in it.
pub fn period_named(statement: &str) -> Option<(IsoDate, IsoDate)> {
    let is_of_year = |c: char| c.is_ascii_digit() || "年甲乙丙丁戊己庚辛壬癸".contains(c);
    let words = ["年間", "年间"].iter().find_map(|end| statement.strip_suffix(end));
    (!words.unwrap_or(statement).contains(is_of_year)).then_some(())?;
    read(statement, &Context::default()).span.filter(|(start, end)| start != end)
}

fn read_anew<'a>(statement: &'a str, context: &Context) -> Reading<'a> {
    let statement = &statement[..statement.floor_char_boundary(SEARCHED_BYTES)];
    if let Some(closed) = narrow::closed_up(statement) {
        let Reading { span, words, doubt, region } = read_whole(&closed, context);
        return Reading {
            span,
            words: if words.is_empty() { "" } else { statement },
            doubt,
            region,
        };
    }
    read_whole(narrow::to_date(statement), context)
}

fn read_whole<'a>(statement: &'a str, context: &Context) -> Reading<'a> {
    if statement.trim_matches(['[', ']', '〔', '〕']) == "明--" {
        return meiji_or_ming(statement, context);
    }
    let (first, rest) = read_first(statement, context);
    if has_unread_year(statement, &first, rest) {
        return Reading { doubt: Some(Doubt::UnreadYear), ..first };
    }
    if let Some(two) = two_dates(&first, rest) {
        return two;
    } else if first == Reading::default() {
        return in_last_part(statement, context).unwrap_or(first);
    } else if first.span.is_none() || rest.is_empty() {
        return first;
    }
    if let Some(list) = list_of_years(statement) {
        return list;
    } else if let Some(exact) = within_period(&first, rest, context) {
        return exact;
    } else if let Some(corrected) = printing::corrected(statement, &first, rest, context) {
        return corrected;
    } else if let Some(later) = printing::of_copy(statement, &first, rest, context) {
        return later;
    } else if let Some(doubt) = printing::rival_edition(&first, rest, context)
        .or_else(|| printing::later_edition(&first, rest, context))
        .or_else(|| printing::only_later_is_made(&first, rest, context))
        .or_else(|| printing::perhaps_of_model(&first, rest))
    {
        return Reading { doubt: first.doubt.or(Some(doubt)), ..first };
    }
    let (written, rest) = (rest, Letters::new(rest));
    let mut cursor = Cursor { text: &rest.folded, at: 0 };
    // `1596 [i.e. 1603]` corrects the first date, and `光緒十年(1884)至民國三年(1914)` ends a span.
    let is_correction = cursor.skip(" ,([〔)]〕").eat(&["i.e.", "ie", "即"]);
    let with_second =
        |first| stages::with_second_date(statement, &first, written, context).unwrap_or(first);
    let Some((start, _)) = first.span.filter(|_| is_correction || cursor.eat_dash()) else {
        return with_second(first);
    };
    let later = rest.written(cursor.skip(" ,([〔").at, rest.folded.len());
    let second = read_first(later, context).0;
    // Both are parts of the statement, and the second must begin where its part does.
    let words = || {
        let until = statement.len() - later.strip_prefix(second.words)?.len();
        statement.get(statement.find(first.words)?..until)
    };
    match second.span.zip(words()) {
        Some((span, words)) if is_correction && span.1.year() - span.0.year() <= 10 => {
            Reading { span: Some(span), words, ..second }
        }
        // In [19--]-1939, the first is known only roughly.
        Some(((_, last), words)) if last > start && !is_correction => Reading {
            span: Some((start, last)),
            words,
            doubt: first.doubt.or(second.doubt),
            ..first
        },
        _ if !is_correction
            && second.span != first.span
            && (may_be_year(later) || (second.span.is_none() && names_period(later))) =>
        {
            Reading { doubt: first.doubt.or(Some(Doubt::UnreadEnd)), ..first }
        }
        _ => with_second(first),
    }
}

/// In Japan, the dashes of `[明--]` stand for a year of Meiji.
fn meiji_or_ming<'a>(words: &'a str, context: &Context) -> Reading<'a> {
    let [meiji, ming] = ["明治", "明"].map(|name| read_first(name, context).0);
    if context.region == Some(Region::Japan) {
        return Reading { words, ..meiji };
    }
    Reading {
        words,
        doubt: Some(Doubt::Ambiguous([&meiji, &ming].map(printing::choice).into())),
        ..Reading::default()
    }
}

/// `Jiaqing reign, 23rd year` and `T'ung-chih chia-hsü` say more than their era.
fn has_unread_year(statement: &str, first: &Reading<'_>, rest: &str) -> bool {
    const STEMS: [&str; 10] =
        ["chia", "i", "ping", "ting", "wu", "chi", "keng", "hsin", "jen", "kuei"];
    let is_era = first.region.is_some() && first.span.is_some_and(|(start, end)| start != end);
    let words = || statement.split(|c: char| !c.is_alphanumeric());
    let stem = rest.trim_start().split_once('-').map(|(stem, _)| stem);
    is_era
        && first.doubt.is_none()
        && !first.words.contains(|c: char| c.is_ascii_digit())
        && (words().any(|word| word == "year")
            || (rest.contains(" nian") && !rest.contains("nian jian") && !rest.contains(','))
            || stem.is_some_and(|stem| STEMS.contains(&stem)))
}

/// In `Qing dynasty (1644-1911), 1743`, the bracket only explains the period.
fn within_period<'a>(first: &Reading<'_>, rest: &'a str, context: &Context) -> Option<Reading<'a>> {
    (first.region.is_some() && first.words.ends_with([')', '）'])).then_some(())?;
    let (start, end) = first.span.filter(|(start, end)| start != end)?;
    let later = rest.trim_start_matches([' ', ',', '，', ';']);
    let words = ["dated ", "ca. ", "c. ", "circa ", "about "];
    let later = words.iter().fold(later, |later, word| later.trim_start_matches(word));
    let dynasty = dynasty_of(first.words).or(context.dynasty);
    let context = &Context { dynasty, region: first.region, ..*context };
    let (second, rest) = read_first(later, context);
    let (from, to) = second.span?;
    (later.starts_with(second.words) && from >= start && to.year() <= end.year())
        .then(|| within_period(&second, rest, context).unwrap_or(second))
}

fn names_period(text: &str) -> bool {
    let name = text.trim_end_matches([']', '〕', ')', '）']);
    ["時代", "时代", "期"].iter().any(|end| name.ends_with(end))
}

/// Whether the text begins with a number that counts nothing else, though a slip may have spoilt it.
fn may_be_year(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || "lIOo".contains(c));
    text[..text.len() - rest.len()].contains(|c: char| c.is_ascii_digit())
        && (rest.starts_with('年') || !rest.starts_with(|c: char| c.is_alphanumeric() || c == '-'))
}

/// A dynasty alone is a date where it is all that follows the edition or the publisher:
/// `蘇州 : 某堂, [清末]`, `写本,室町`, `舊鈔本(清初)`.
fn in_last_part<'a>(statement: &'a str, context: &Context) -> Option<Reading<'a>> {
    let after_comma = statement.rsplit_once([',', '，']);
    let (before, last) = after_comma.or_else(|| statement.rsplit_once(['(', '（', ' ']))?;
    let last = last.trim_matches([' ', '[', ']', '.', ')', '）']).trim_start_matches(['約', '约']);
    // `刊本 (唐)` may go on to say where the book is from.
    (after_comma.is_some() || last.chars().nth(1).is_some()).then_some(())?;
    let is_of_edition = before
        .split(['(', '（'])
        .chain([before])
        .any(|part| part.trim_end().ends_with(['本', '刊', '写', '寫']))
        || (after_comma.is_some() && isbd::imprint(statement).is_some());
    is_of_edition.then_some(())?;
    let years = context.years.or_else(|| years_of_making(&Letters::new(before).folded));
    let reading = read_first(last, &Context { years, ..*context }).0;
    let is_era = reading.region.is_some() || matches!(reading.doubt, Some(Doubt::Ambiguous(_)));
    (reading.words == last && is_era).then_some(reading)
}

/// `公元610/1880年` and `1963/2012重印` have the years of two stages. ISO's `1644/1911` is a span.
fn two_dates<'a>(found: &Reading<'a>, rest: &str) -> Option<Reading<'a>> {
    const LONGEST_SPAN: i32 = 100;
    let (start, end) = found.span.filter(|_| found.words.contains('/'))?;
    let is_far = end.year() - start.year() > LONGEST_SPAN && found.words.ends_with('年');
    let is_anew = end.year() - start.year() > 1
        && ["重印", "再版", "影印"].iter().any(|word| rest.starts_with(word));
    (is_far || is_anew).then(|| Reading {
        span: Some((start, start)),
        doubt: Some(Doubt::Ambiguous([start, end].iter().map(Choice::of_year).collect())),
        ..*found
    })
}

/// `1860; 1861; 1862` is a span. Of years that lie apart, any may be that of the copy.
fn list_of_years(statement: &str) -> Option<Reading<'_>> {
    let year =
        |text: &str| Some(text.trim()).filter(|text| text.len() == 4)?.parse::<IsoDate>().ok();
    let statement = statement.split_once('年').map_or(statement, |(years, _)| years);
    let statement = statement.trim_matches(['[', ']']);
    statement.contains([';', '；', ',', '，', '、']).then_some(())?;
    let years: Vec<_> =
        statement.split([';', '；', ',', '，', '、']).map(year).collect::<Option<_>>()?;
    let (first, last) = (*years.first()?, *years.last()?);
    let is_span = years.windows(2).all(|pair| (0..=1).contains(&(pair[1].year() - pair[0].year())));
    Some(Reading {
        span: Some((first, if is_span { last } else { first })),
        words: statement,
        doubt: (!is_span).then(|| Doubt::Ambiguous(years.iter().map(Choice::of_year).collect())),
        region: None,
    })
}

/// Whether a span has no start, as in `—1945`, and whether it has no end, as in `1912-至今`.
pub fn open_ends(statement: &str, reading: &Reading<'_>) -> (bool, bool) {
    let has_other_words = !reading.words.is_empty() && reading.words.len() < statement.len();
    let Some((before, after)) =
        has_other_words.then(|| statement.split_once(reading.words)).flatten()
    else {
        return (false, false);
    };
    // In [明治--], the dashes stand for the digits.
    let has_no_year = reading.span.is_some_and(|(start, end)| start != end);
    let after = if has_no_year && after.starts_with("--") { "" } else { after };
    let (before, after) = (Letters::new(before), Letters::new(after));
    let is_dash = |text: &[char], then: &[&str]| {
        let mut cursor = Cursor { text, at: 0 };
        let has_dash = cursor.skip(" ?序([〔)]〕").eat_dash();
        let has_word = cursor.eat(then);
        // `1884-?` and `?-1884`
        cursor.skip(if has_dash { "?" } else { "" });
        (has_dash || has_word) && cursor.skip(" .。)]〕[").peek().is_none()
    };
    (
        is_dash(&before.folded, &[]),
        is_dash(&after.folded, &["至今", "迄今", "今", "现在", "present"]),
    )
}

/// The words of the date alone. `None` if there are none, or if other words stand among them.
pub fn bare(statement: &str) -> Option<&str> {
    let words = read(statement, &Context::default()).words;
    let letters = Letters::new(words);
    let gap = match first_date(&letters.folded) {
        (Some(reign), Some(western)) => reign.end.min(western.end)..reign.start.max(western.start),
        _ => 0..0,
    };
    let is_interrupted =
        letters.folded.get(gap).is_some_and(|gap| gap.iter().any(|c| c.is_alphanumeric()));
    (!words.is_empty() && !is_interrupted).then_some(words)
}

/// Also returns what follows the date.
fn read_first<'a>(statement: &'a str, context: &Context) -> (Reading<'a>, &'a str) {
    if statement.starts_with('-')
        && let Ok(date) = statement.trim_end_matches("-01-01T00:00:00Z").parse::<IsoDate>()
        && date.year() < 0
    {
        let reading = Reading { span: Some((date, date)), words: statement, ..Reading::default() };
        return (reading, "");
    }
    let letters = Letters::new(statement);
    let (reign, western) = first_date(&letters.folded);
    let is_shared = reign.as_ref().is_some_and(|found| found.what.first.has_shared_name());
    let context =
        &if is_shared { with_signs_of(statement, &letters.folded, context) } else { *context };
    let stated = western.as_ref().map(|found| (found.what.start.year(), found.what.end.year()));
    let (worked_out, mut doubt) =
        reign.as_ref().map(|found| found.what.resolve(context, stated)).unwrap_or_default();

    doubt.take_if(|doubt| *doubt == Doubt::UnknownEra && western.is_some());

    let places = reign
        .iter()
        .map(|found| (found.start, found.end))
        .chain(western.iter().map(|found| (found.start, found.end)));
    let (start, mut end) =
        places.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1))).unwrap_or_default();
    let count = |brackets: &str| {
        letters.folded[start..end].iter().filter(|c| brackets.contains(**c)).count()
    };
    end += usize::from(
        count("([〔") > count(")]〕")
            && letters.folded.get(end).is_some_and(|c| ")]〕".contains(*c)),
    );

    if is_only_a_bound(&letters.folded, start, end) {
        return (Reading::default(), "");
    }

    let words = letters.written(start, end).trim();
    let rest = letters.written(end, letters.folded.len());
    let unmarked = western.as_ref().filter(|_| reign.is_none());
    if let Some(reading) = unmarked.and_then(|found| perhaps_of_republic(&found.what, words)) {
        return (reading, rest);
    }
    let span = match (western.map(|found| found.what), worked_out) {
        (Some(western), reign_years) => {
            let slack = i32::from(reign.is_some_and(|found| found.what.first.is_late_in_year));
            if let Some(years) = reign_years.filter(|years| {
                western.start.year() > years.last + slack || western.end.year() < years.first
            }) {
                doubt = Some(Doubt::Contradiction(years.choice()));
            } else if let Some((one, other)) = western.day_and_month {
                let year = western.start.year();
                let day = |(month, day)| {
                    let date = IsoDate::new(year, Some(month), Some(day));
                    Choice {
                        words: Message::verbatim(format!("{year}-{month:02}-{day:02}")),
                        span: date.zip(date),
                    }
                };
                doubt = Some(Doubt::Ambiguous([(one, other), (other, one)].map(day).into()));
            }
            Some((western.start, western.end))
        }
        (None, Some(years)) => years.span(),
        (None, None) => None,
    };
    let region = worked_out.map(|years| years.dynasty.region);
    (Reading { span, words, doubt, region }, rest)
}

/// Taiwan writes `105年11月` for November 2016. No book of the second century has a month.
fn perhaps_of_republic<'a>(date: &Western, words: &'a str) -> Option<Reading<'a>> {
    const YEAR_BEFORE_THE_REPUBLIC: i32 = 1911;
    const LIKELY_YEARS: Range<i32> = 100..130;
    let (first, last) = (date.start.year(), date.end.year());
    // Its archives write `0036/05/12`.
    let is_padded = words.starts_with("00") && words.contains('/');
    let is_unmarked =
        words.starts_with(['1', '１']) && !words.contains(|c: char| c.is_ascii_alphabetic());
    (is_padded || (is_unmarked && LIKELY_YEARS.contains(&first) && LIKELY_YEARS.contains(&last)))
        .then_some(())?;
    let year = |year| IsoDate::new(year, None, None);
    let of_republic =
        year(YEAR_BEFORE_THE_REPUBLIC + first).zip(year(YEAR_BEFORE_THE_REPUBLIC + last));
    let has_month = year(first) != Some(date.start);
    if has_month {
        return Some(Reading { span: of_republic, words, ..Reading::default() });
    }
    let choice = |era, span| Choice { words: Message::verbatim(format!("{era}{words}")), span };
    let choices = vec![choice("民國", of_republic), choice("公元", Some((date.start, date.end)))];
    Some(Reading { words, doubt: Some(Doubt::Ambiguous(choices)), ..Reading::default() })
}

/// The dynasty that a text names or that its reign date falls in: 明, 明代, Ming, 明·萬曆十九年.
pub fn dynasty_of(text: &str) -> Option<&'static Dynasty> {
    thread_local!(static FOUND: Recent<Option<&'static Dynasty>> = Recent::default());
    FOUND.with(|found| found.answer(text, find_dynasty))
}

fn find_dynasty(text: &str) -> Option<&'static Dynasty> {
    let letters = Letters::new(&text[..text.floor_char_boundary(SEARCHED_BYTES)]);
    dynasty_named(&letters.folded).or_else(|| {
        let mut cursor = Cursor { text: &letters.folded, at: 0 };
        let reign = reign::read(cursor.skip(" ([〔【"), true)?;
        reign.first.dynasty.or_else(|| Some(reign.resolve(&Context::default(), None).0?.dynasty))
    })
}

/// The dynasty or country at the start of the folded characters, and where its name ends.
pub(super) fn dynasty_prefix(folded: &[char]) -> Option<(&'static Dynasty, usize)> {
    let mut cursor = Cursor { text: folded, at: 0 };
    reign::dynasty(&mut cursor).map(|dynasty| (dynasty, cursor.at))
}

pub fn dynasty_named(folded: &[char]) -> Option<&'static Dynasty> {
    dynasty_prefix(folded).filter(|(_, end)| *end == folded.len()).map(|(dynasty, _)| dynasty)
}

pub fn is_dynasty_name(text: &str) -> bool {
    text.len() <= SEARCHED_BYTES && dynasty_named(&Letters::new(text).folded).is_some()
}
