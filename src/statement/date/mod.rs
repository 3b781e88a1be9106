//! Reads a date statement: reign dates of China, Japan, Korea and Vietnam, and western dates. It never guesses.

mod calendar;
mod cursor;
mod printing;
mod reign;
mod resolve;
#[cfg(test)]
mod tests;
mod western;
mod year;

use super::{isbd, letters::Letters};
use crate::{message::Message, record::IsoDate, statement::words::WORDS};
use calendar::CYCLE;
use cursor::Cursor;
use reign::Reign;
use western::Western;

pub use calendar::{Dynasty, Region};

/// What the rest of a record says about its time and place.
#[derive(Default)]
pub struct Context {
    pub region: Option<Region>,
    /// That of the first agent.
    pub dynasty: Option<&'static Dynasty>,
    /// The years within which records of this kind fall.
    pub years: Option<(i32, i32)>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Reading<'a> {
    pub span: Option<(IsoDate, IsoDate)>,
    /// The words that gave the span.
    pub words: &'a str,
    pub doubt: Option<Doubt>,
    /// Whose calendar a reign date is in.
    pub region: Option<Region>,
}

/// One thing that a date may mean.
#[derive(Debug, PartialEq)]
pub struct Choice {
    pub words: Message,
    pub span: Option<(IsoDate, IsoDate)>,
}

#[derive(Debug, PartialEq)]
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
    /// The number gives this year, and the sexagenary pair beside it another.
    WrongCycle {
        year: i32,
    },
}

/// A date begins near the start of its statement, and the rest may be an essay.
const SEARCHED_BYTES: usize = 600;

struct Found<T> {
    what: T,
    start: usize,
    end: usize,
}

/// The first date of a statement: its reign part and its western part, either of which may be absent.
fn first_date(text: &[char]) -> (Option<Found<Reign>>, Option<Found<Western>>) {
    let (mut reign, mut western) = (None::<Found<Reign>>, None);
    let mut cursor = Cursor { text, at: 0 };
    cursor.skip(" ([〔【").eat(&["约", "大约", "circa", "ca."]);
    let mut first = cursor.skip(" ").at;
    let mut of_preface = None;
    // 景元刊本 is a facsimile of a Yuan edition, though 景元 is an era too.
    if let ['景', '宋' | '元' | '明' | '金' | '唐', next, ..] = text[first..]
        && (Cursor { text, at: first + 2 }).number().is_none()
        && !"元年间".contains(next)
    {
        cursor.at += 1;
    }
    while cursor.peek().is_some() && (reign.is_none() || western.is_none()) {
        let start = cursor.at;
        // 據明嘉靖本影印 dates the model of a facsimile, not the book.
        let is_of_model = text[start] != ' ' && precedes_model(text, start);
        if let Some(what) = reign::read(&mut cursor, start == first) {
            let names_country = what.first.eras.is_empty()
                && what.first.dynasty.is_some_and(|dynasty| dynasty.years.is_none());
            let found = Found { what, start, end: cursor.at };
            match &reign {
                _ if names_country => first = cursor.skip(" ").at,
                _ if is_of_model || names_a_model(text, start) => {
                    _ = cursor.attempt(|cursor| western::read(cursor.skip(" ([")))
                }
                // In 東吳陳氏 清同治13年, the first only looks like a dynasty.
                Some(earlier)
                    if earlier.what.is_dynasty_alone()
                        && !found.what.first.eras.is_empty()
                        && text[start - 1] != '('
                        && !text[earlier.end..start]
                            .iter()
                            .any(|&c| "刻刊抄钞写印本版序跋至".contains(c))
                        && !cursor.sees_one_of("序跋") =>
                {
                    reign = Some(found)
                }
                // In brackets it glosses the first date. Otherwise it is that of a later printing.
                Some(_) if text[start - 1] != '(' => break,
                Some(_) => {}
                None if cursor.sees_one_of("序跋") => of_preface = of_preface.or(Some(found)),
                None => reign = Some(found),
            }
        } else if let Some(what) = western::read(&mut cursor) {
            western =
                western.or(Some(Found { what, start, end: cursor.at }).filter(|_| !is_of_model));
        } else if cursor.number().is_none() {
            cursor.at += 1;
        }
    }
    (reign.or(of_preface), western)
}

/// Whether the word that ends here takes a model as its object: 覆宋本, but not 某堂重刊民國三年.
fn precedes_model(text: &[char], at: usize) -> bool {
    match text[..at] {
        [.., '据' | '影' | '覆' | '仿' | '翻'] | [.., '影', '印'] => true,
        [.., '景'] | [.., '景', '印'] | [.., '重', '刻' | '刊' | '雕'] => {
            text[at..].contains(&'本')
        }
        _ => false,
    }
}

/// Whether the words since the last break say that the book reproduces another, to which the
/// rest of them refer: 影印宋刊配明弘治本.
fn names_a_model(text: &[char], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let words = before.rsplit(|c| " ,;()[]".contains(*c)).next().unwrap_or_default();
    let copies = |pair: &[char]| match pair {
        ['影', '印' | '钞' | '抄' | '写'] => true,
        ['景' | '传' | '翻' | '覆', '印' | '钞' | '抄' | '写' | '刻' | '刊' | '录']
        | ['景', '宋' | '元' | '明'] => after.contains(&'本') && !words.contains(&'本'),
        _ => false,
    };
    let is_used = words == ['用'] && after.contains(&'印');
    words.contains(&'据') || is_used || words.windows(2).any(copies)
}

/// Whether an edition statement counts years, and not those of its model.
pub fn counts_years(statement: &str) -> bool {
    let text = Letters::new(&statement[..statement.floor_char_boundary(SEARCHED_BYTES)]).folded;
    let is_year =
        |at: usize| text[at] == '年' && Cursor { text: &text, at: at - 1 }.number().is_some();
    // 崇禎紀元後三甲戌 counts the rounds of the cycle.
    let is_round = |at: usize| {
        "再二三四五".contains(text[at - 1]) && Cursor { text: &text, at }.word(&CYCLE).is_some()
    };
    (1..text.len()).any(|at| (is_year(at) || is_round(at)) && !names_a_model(&text, at))
}

/// `before 1644` and `1644年以後` name a bound, not a date.
fn is_only_a_bound(text: &[char], start: usize, end: usize) -> bool {
    let before: String = text[..start].iter().collect();
    let after = Cursor { text, at: end };
    // As in 前後, 後印, or a studio such as 後知不足齋.
    let begins_a_word = after.sees(&["前后", "后印", "后刷"])
        || (after.sees(&["后"]) && text[end..].iter().take(5).any(|&c| "堂斋轩阁".contains(c)));
    let before = before.trim_end_matches([' ', '-']);
    let word = before.rsplit(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    ["before", "after", "pre", "post", "vor", "nach", "avant", "apres"].contains(&word)
        || ["早于", "晚于"].iter().any(|word| before.ends_with(word))
        || after.sees(&[
            "以前",
            "以后",
            "之前",
            "之后",
            "以降",
            "이전",
            "이후",
            "년 이전",
            "년 이후",
        ])
        || (after.sees(&["前", "后"]) && !begins_a_word)
}

/// Adds what the rest of a statement says of an era whose name was used twice.
fn with_signs_of(text: &[char], context: &Context) -> Context {
    const PRINTING: (i32, i32) = (900, 2100);
    let has = |words: &[String]| (0..text.len()).any(|at| Cursor { text, at }.sees(words));
    let is_of_japan = has(WORDS.japanese_presses.words());
    // 京都 is Beijing too.
    let is_surely = is_of_japan && !text.windows(2).any(|pair| pair == ['京', '都']);
    let is_printed = text.iter().any(|c| "刊版".contains(*c));
    Context {
        region: context.region.or(is_surely.then_some(Region::Japan)),
        // A Chinese author says nothing of the era of a reprint from Japan.
        dynasty: context.dynasty.filter(|dynasty| dynasty.region != Region::China || !is_of_japan),
        years: context.years.or(is_printed.then_some(PRINTING)),
    }
}

pub fn read<'a>(statement: &'a str, context: &Context) -> Reading<'a> {
    let statement = &statement[..statement.floor_char_boundary(SEARCHED_BYTES)];
    let (first, rest) = read_first(statement, context);
    if first == Reading::default() {
        return in_last_part(statement, context).unwrap_or(first);
    } else if first.span.is_none() || rest.is_empty() {
        return first;
    }
    if let Some(list) = list_of_years(statement) {
        return list;
    } else if let Some(later) = printing::of_copy(statement, &first, rest, context) {
        return later;
    } else if let Some(doubt) = printing::rival_edition(&first, rest, context) {
        return Reading { doubt: first.doubt.or(Some(doubt)), ..first };
    }
    let rest = Letters::new(rest);
    let mut cursor = Cursor { text: &rest.folded, at: 0 };
    // `1596 [i.e. 1603]` corrects the first date, and `光緒十年(1884)至民國三年(1914)` ends a span.
    let is_correction = cursor.skip(" ,([〔)]〕").eat(&["i.e.", "ie", "即"]);
    let Some((start, end)) = first.span.filter(|_| is_correction || cursor.eat_dash()) else {
        return first;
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
        Some(((_, last), words)) if last > end && !is_correction => Reading {
            span: Some((start, last)),
            words,
            doubt: first.doubt.or(second.doubt),
            ..first
        },
        _ => first,
    }
}

/// A dynasty alone is a date where it is all that follows a comma: `蘇州 : 某堂, [清末]`, `写本,室町`.
fn in_last_part<'a>(statement: &'a str, context: &Context) -> Option<Reading<'a>> {
    let (before, last) = statement.rsplit_once([',', '，'])?;
    let last = last.trim_matches([' ', '[', ']', '.']);
    let is_of_edition = before.ends_with('本') || isbd::imprint(statement).is_some();
    let reading = is_of_edition.then(|| read_first(last, context).0)?;
    (reading.words == last && reading.span.is_some()).then_some(reading)
}

/// The words of every date in a statement, be it a bound or that of a later printing.
pub fn mentions(statement: &str) -> Vec<&str> {
    let letters = Letters::new(&statement[..statement.floor_char_boundary(SEARCHED_BYTES)]);
    let (mut words, mut from) = (Vec::new(), 0);
    loop {
        let (reign, western) = first_date(&letters.folded[from..]);
        let reign = reign.filter(|found| from == 0 || !found.what.is_dynasty_alone());
        let places = [
            reign.map(|found| found.start..found.end),
            western.map(|found| found.start..found.end),
        ];
        let places = places.into_iter().flatten().filter(|place| !place.is_empty());
        words.extend(
            places.clone().map(|place| letters.written(from + place.start, from + place.end)),
        );
        let Some(end) = places.map(|place| place.end).min() else { return words };
        from += end;
    }
}

/// `1860; 1861; 1862` is a span. Of years that lie apart, any may be that of the copy.
fn list_of_years(statement: &str) -> Option<Reading<'_>> {
    let year =
        |text: &str| Some(text.trim()).filter(|text| text.len() == 4)?.parse::<IsoDate>().ok();
    let years: Vec<_> =
        statement.split([';', '；', ',', '，', '、']).map(year).collect::<Option<_>>()?;
    let (first, last) = (*years.first()?, *years.last()?);
    let is_span = years.windows(2).all(|pair| (0..=1).contains(&(pair[1].year() - pair[0].year())));
    let choice =
        |year: &IsoDate| Choice { words: Message::verbatim(year), span: Some((*year, *year)) };
    Some(Reading {
        span: Some((first, if is_span { last } else { first })),
        words: statement,
        doubt: (!is_span).then(|| Doubt::Ambiguous(years.iter().map(choice).collect())),
        region: None,
    })
}

/// Whether a span has no start, as in `—1945`, and whether it has no end, as in `1912-至今`.
pub fn open_ends(statement: &str, reading: &Reading<'_>) -> (bool, bool) {
    let Some((before, after)) =
        statement.split_once(reading.words).filter(|_| !reading.words.is_empty())
    else {
        return (false, false);
    };
    // In [明治--], the dashes stand for the digits.
    let has_no_year = reading.span.is_some_and(|(start, end)| start != end);
    let after = if has_no_year && after.starts_with("--") { "" } else { after };
    let (before, after) = (Letters::new(before), Letters::new(after));
    let is_dash = |text: &[char], then: &[&str]| {
        let mut cursor = Cursor { text, at: 0 };
        let has_dash = cursor.skip(" ([〔)]〕").eat_dash();
        let has_word = cursor.eat(then);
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
        && let Ok(date) = statement.parse::<IsoDate>()
        && date.year() < 0
    {
        let reading = Reading { span: Some((date, date)), words: statement, ..Reading::default() };
        return (reading, "");
    }
    let letters = Letters::new(statement);
    let (reign, western) = first_date(&letters.folded);
    let is_shared = reign.as_ref().is_some_and(|found| found.what.first.eras.len() > 1);
    let context =
        &if is_shared { with_signs_of(&letters.folded, context) } else { Context { ..*context } };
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
    let words = letters.written(start, end).trim();
    let region = worked_out.map(|years| years.dynasty.region);
    (Reading { span, words, doubt, region }, letters.written(end, letters.folded.len()))
}

/// The dynasty that a text names or that its reign date falls in: 明, 明代, Ming, 明·萬曆十九年.
pub fn dynasty_of(text: &str) -> Option<&'static Dynasty> {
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
