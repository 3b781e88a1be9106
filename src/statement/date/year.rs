//! A mention of a reign, and the year that follows the name of its era.

use super::{
    calendar::{CYCLE, Dynasty, Era, cycle_of},
    cursor::Cursor,
    others::is_size,
    period,
};
use crate::statement::words::WORDS;

/// 明, 萬曆間, 清乾隆癸亥, 明31.12.
#[derive(Clone, Default)]
pub struct Mention {
    pub dynasty: Option<&'static Dynasty>,
    /// Every era of the name.
    pub eras: Vec<&'static Era>,
    pub year: Option<i32>,
    pub cycle: Option<i32>,
    /// Its last months reach into the next western year.
    pub is_late_in_year: bool,
    /// How many more it covers: nine in 昭和30年代.
    pub further_years: i32,
    /// The first and the last of the thirds that it names. 初, 中 and 末 are 0, 1 and 2.
    pub third: Option<(i32, i32)>,
    /// 清光楮6年.
    pub has_unknown_era: bool,
}

/// Korean books count on from 崇禎 for centuries, by years or by the rounds of the cycle: 崇禎三庚子
/// is the third 庚子. For a pair that fell within the reign, they differ on which round was the first.
pub fn year_after_chongzhen(cursor: &mut Cursor<'_>, mention: &Mention) -> Option<Mention> {
    let [era] = mention.eras[..] else { return None };
    era.name().starts_with("崇禎").then_some(())?;
    let is_marked = era.is_open || cursor.eat(&["纪元", "后"]);
    let by_rounds = cursor.attempt(|cursor| {
        let round = if cursor.eat(&["再"]) { 2 } else { cursor.number()?.value };
        let pair = *cursor.word(&CYCLE)?.first()?;
        let first = (pair - cycle_of(era.year_one)).rem_euclid(60);
        ((2..=5).contains(&round) && era.year_one + first > era.last_year)
            .then(|| Mention { year: Some(1 + first + 60 * (round - 1)), ..Mention::default() })
    });
    by_rounds.or_else(|| {
        let mut counted = Mention::default();
        (is_marked
            && year_of(cursor, &mut counted)
            && counted.year? > era.last_year - era.year_one + 1)
            .then_some(counted)
    })
}

/// Reads the year as a number, a pair of the cycle or both, and passes over month and day.
pub fn year_of(cursor: &mut Cursor<'_>, mention: &mut Mention) -> bool {
    let cycle = |cursor: &mut Cursor<'_>| {
        cursor.attempt(|cursor| {
            cursor.skip(" ([〔").eat(&["岁次", "岁在", "第一"]);
            let number = *cursor.word(&CYCLE)?.first()?;
            // Korea's movable types are named for the year of their casting, and were used for centuries.
            (!cursor.sees_one_of("字자본")).then_some(())?;
            cursor.skip(")]〕").eat(&WORDS.year);
            Some(number)
        })
    };
    mention.cycle = cycle(cursor);
    // `Chongzhen, 15`
    let gap =
        if cursor.previous().is_some_and(|c| c.is_ascii_alphabetic()) { " [〔," } else { " [〔" };
    let decades = |cursor: &mut Cursor<'_>| {
        period::run_of_decades(cursor.skip(gap))
            .filter(|(first, _)| *first > 0)
            .or_else(|| with_unknown_digit(cursor).map(|first| (first, first + 9)))
    };
    if let Some((first, last)) = cursor.attempt(decades) {
        (mention.year, mention.further_years) = (Some(first), last - first);
        return true;
    }
    let is_one_of_two = cursor.clone().skip(gap).number().is_some_and(|year| year.may_be_next);
    mention.year = cursor.attempt(|cursor| year_number(cursor.skip(gap)));
    if let (None, Some(pair)) = (mention.year, mention.cycle) {
        // In 光緒丁未(07年), the number is the end of 1907.
        let is_western = |year: &i32| {
            let of_pair =
                |era: &&Era| era.year_one + (pair - cycle_of(era.year_one)).rem_euclid(60);
            let fits = |era: &&Era| cycle_of(era.year_one + year - 1) == pair;
            !mention.eras.iter().any(fits)
                && mention.eras.iter().any(|era| of_pair(era) % 100 == *year)
        };
        mention.year =
            cursor.attempt(|cursor| bracketed_year(cursor).filter(|year| !is_western(year)));
    }
    mention.further_years = is_one_of_two.into();
    mention.cycle = mention.cycle.or_else(|| mention.year.and_then(|_| cycle(cursor)));
    let is_found = mention.year.is_some() || mention.cycle.is_some();
    if is_found {
        mention.is_late_in_year = month(cursor).is_some_and(|month| month >= 11);
    }
    is_found
}

/// The `(47年)` that follows 萬曆己未 in the catalogues of Taiwan.
fn bracketed_year(cursor: &mut Cursor<'_>) -> Option<i32> {
    const LONGEST_REIGN: i32 = 64;
    cursor.eat(&["("]).then_some(())?;
    let year = year_number(cursor).filter(|year| *year <= LONGEST_REIGN)?;
    (cursor.previous() == Some('年') && cursor.eat(&[")"])).then_some(year)
}

/// `2?年`, `二十□年` and `二十餘年` are the twenties. In square brackets, the mark says that the year is probable.
fn with_unknown_digit(cursor: &mut Cursor<'_>) -> Option<i32> {
    let number = cursor.number()?;
    let decade = match number.value {
        1..=9 if number.is_arabic || cursor.sees(&["□"]) => number.value * 10,
        10..=90 if !number.is_positional && number.value % 10 == 0 => number.value,
        _ => return None,
    };
    (!cursor.sees(&["?"]) || !cursor.text[..cursor.at].iter().any(|c| "[〔".contains(*c)))
        .then_some(())?;
    (cursor.eat(&["?", "□", "-", "x", "×", "_", "*", "某", "余", "几", "多"])
        && cursor.skip("]〕").eat(&WORDS.year))
    .then_some(decade)
}

pub fn year_number(cursor: &mut Cursor<'_>) -> Option<i32> {
    const LONGEST_COUNT: i32 = 600;
    let first_year = ["元年", "元载", "改元", "yuan nian", "yuannian", "gannen", "gan nen", "원년"];
    // In 嘉慶初元和顧氏, the 元 begins a town.
    let learned_first_year = |cursor: &mut Cursor<'_>| {
        cursor.eat(&["初元"]).then_some(())?;
        (cursor.is_at_break() || cursor.sees_one_of(&WORDS.making) || cursor.eat(&["年"]))
            .then_some(())
    };
    // 光緒紀元 and 享和紀元辛酉, but not 崇禎紀元後 or 民國紀元十年.
    let start_of_era = |cursor: &mut Cursor<'_>| {
        cursor.eat(&["纪元"]).then_some(())?;
        let precedes_cycle = CYCLE.longest(cursor.text, cursor.at).is_some();
        let is_counted = cursor.clone().skip(" ").number().is_some();
        let is_end = cursor.is_at_break() || cursor.sees_one_of("岁春夏秋冬孟仲季刻刊");
        (precedes_cycle || (is_end && !is_counted)).then_some(())
    };
    if cursor.eat(&first_year)
        || cursor.attempt(start_of_era).is_some()
        || cursor.attempt(learned_first_year).is_some()
    {
        return Some(1);
    }
    // 民國前一年 is 1911.
    let is_before = cursor.eat(&["前", "纪元前"]);
    let (value, is_plain) = match cursor.eat(&["元"]) {
        true => (1, false),
        false => cursor
            .number()
            .filter(|number| (1..=LONGEST_COUNT).contains(&number.value))
            .map(|number| (number.value, number.is_arabic || number.width > 1))?,
    };
    cursor.eat(&["st", "nd", "rd", "th"]);
    let has_unit = cursor
        .attempt(|cursor| {
            (cursor.skip("]〕").eat(&WORDS.year) || cursor.eat(&["year"])).then_some(())
        })
        .is_some();
    // In 嘉慶三陋居刻本 the 三 begins a name. In 唐貞觀 (627) the number is a western year.
    let stands_clear = is_plain
        || cursor.is_at_break()
        || cursor.sees_one_of("刻刊序跋写至顷")
        || cursor.sees(&["自序", "自跋", "奥书", "成立", "初版", "再版", "再板", "再刻", "再刊"])
        || (cursor.sees_one_of("成") && Cursor { at: cursor.at + 1, ..*cursor }.is_at_break());
    // The 丁 of 安政四丁巳年 counts no leaves.
    let precedes_cycle = CYCLE.longest(cursor.text, cursor.at).is_some();
    let is_year = precedes_cycle || (stands_clear && !cursor.sees_counter() && !is_size(*cursor));
    (has_unit || (is_year && value < 150)).then_some(if is_before { 1 - value } else { value })
}

/// `.12`, `.12.3`, `十二月`, `冬`.
fn month(cursor: &mut Cursor<'_>) -> Option<i32> {
    let mut part = |unit: &str| {
        cursor.attempt(|cursor| {
            let is_dotted = cursor.eat(&["."]);
            let number = cursor.number().filter(|number| number.value <= 31)?;
            (cursor.eat(&[unit]) || is_dotted).then_some(number.value)
        })
    };
    let month = part("月");
    month.and_then(|_| part("日"));
    month.or_else(|| cursor.eat(&["冬", "腊月", "仲冬", "季冬"]).then_some(12))
}
