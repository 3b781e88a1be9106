//! Finds what a statement says of dynasty, era and year. What that comes to is for `resolve`.

use super::{
    calendar::{DYNASTY_NAMES, Dynasty, ERA_NAMES, ERAS, Era, Region, SHORT_ERA_NAMES},
    cursor::Cursor,
    period::third,
    year::{Mention, year_after_chongzhen, year_number, year_of},
};
use crate::statement::{fold_char, is_han, isbd::ends_like_romanised_firm, words::WORDS};

/// A mention, and the one that ends its span.
pub struct Reign {
    pub first: Mention,
    pub last: Option<Mention>,
}

impl Reign {
    pub fn is_dynasty_alone(&self) -> bool {
        self.first.eras.is_empty() && self.is_name_alone()
    }

    /// It has no year and no span, so it may be the name of a person or a house.
    fn is_name_alone(&self) -> bool {
        let Mention { year, cycle, third, .. } = &self.first;
        year.is_none() && cycle.is_none() && third.is_none() && self.last.is_none()
    }

    /// An era goes before a dynasty alone, and its year before an era alone.
    pub fn yields_to(&self, later: &Self) -> bool {
        let has_year = later.first.year.is_some() || later.first.cycle.is_some();
        !later.first.eras.is_empty()
            && (self.is_dynasty_alone() || (self.is_name_alone() && has_year))
    }
}

const AFTER_CHONGZHEN: &str = "崇禎紀元後";
/// What ends the name of a workshop, and no word that follows a date.
const WORKSHOPS: &str = "堂斋阁楼轩";
const HONORIFIC: &str = "龙飞";
const TURN: [&str; 2] = ["之际", "之交"];
const GAP: &str = " ·・‧•.,:";

/// `is_first`: nothing but brackets and words such as "about" stands before the cursor.
pub fn read(cursor: &mut Cursor<'_>, is_first: bool) -> Option<Reign> {
    if let Some(reign) = cursor.attempt(contracted_eras) {
        return Some(reign);
    }
    let first = cursor.attempt(|cursor| mention(cursor, is_first))?;
    let first = cursor.attempt(|cursor| era_after_namesake(cursor, &first)).unwrap_or(first);
    let last = cursor.attempt(|cursor| {
        // 同治光緒間 and 元末明初 need no dash.
        let is_vague = first.year.is_none() && first.cycle.is_none();
        (!cursor.sees(&WORDS.printing_places)).then_some(())?;
        let is_list = cursor.eat(&[",", "、", "・", "or", "或"]);
        let has_dash = !is_list && cursor.eat_dash();
        cursor.skip(if is_list { " " } else { "" });
        (has_dash || is_list || is_vague).then_some(())?;
        let later_year = |cursor: &mut Cursor<'_>| {
            let mut last =
                Mention { dynasty: first.dynasty, eras: first.eras.clone(), ..Mention::default() };
            (!is_vague && year_of(cursor, &mut last)).then_some(last)
        };
        // 元初 is an era too, but not after 宋末.
        let is_turn = first.eras.is_empty() && first.third.is_some();
        let named = cursor
            .attempt(|cursor| dynasty_alone(cursor).filter(|last| is_turn && last.third.is_some()))
            .or_else(|| {
                (has_dash || is_vague).then(|| cursor.attempt(|cursor| mention(cursor, true)))?
            });
        named.filter(|last| has_dash || last.year.is_none()).or_else(|| later_year(cursor))
    });
    let mut reign = Reign { first, last };
    // 明清之際 is 明末清初.
    if let Some(last) = reign.last.as_mut().filter(|_| cursor.eat(&TURN)) {
        reign.first.third.get_or_insert((2, 2));
        last.third.get_or_insert((0, 0));
    }
    Some(reign)
}

/// In 建安萬曆己丑 and 崇德道光間, the first is a town. Eras that make a span lie near each other.
fn era_after_namesake(cursor: &mut Cursor<'_>, first: &Mention) -> Option<Mention> {
    const NEAR: i32 = 100;
    const LONGEST_SPAN: i32 = 400;
    let name = Cursor { at: cursor.at.saturating_sub(2), ..*cursor };
    let is_bare = first.dynasty.is_none() && first.year.is_none() && first.cycle.is_none();
    (is_bare && first.third.is_none() && !first.eras.is_empty()).then_some(())?;
    (!cursor.previous().is_some_and(|c| "间中".contains(c))).then_some(())?;
    let second = mention(cursor, true).filter(|second| !second.eras.is_empty())?;
    let is_suspect = name.sees(&WORDS.era_towns) || second.year.or(second.cycle).is_some();
    let reach = if is_suspect { NEAR } else { LONGEST_SPAN };
    let is_near = |one: &&Era| {
        second.eras.iter().any(|other| (other.year_one - one.last_year).abs() <= reach)
    };
    (!first.eras.iter().any(is_near)).then_some(second)
}

/// 清同光間: the first characters of two eras of the Ming or the Qing.
fn contracted_eras(cursor: &mut Cursor<'_>) -> Option<Reign> {
    let dynasty = *cursor
        .word(&DYNASTY_NAMES)?
        .first()
        .filter(|dynasty| ["ming", "qing"].contains(&dynasty.spec))?;
    let [one, other, '间' | '年' | '之', ..] = cursor.text[cursor.at..] else { return None };
    // 同光 is an era too, but of another dynasty.
    let named = ERA_NAMES.longest(cursor.text, cursor.at).map_or(&[][..], |(_, eras)| eras);
    (!named.iter().any(|era| era.may_belong_to(dynasty))).then_some(())?;
    let era = |initial: char| {
        // 天啟 and 崇禎 go by their last characters.
        let place = usize::from("启祯".contains(initial));
        let eras = ERAS.iter().filter(|era| {
            era.dynasty == dynasty && era.name().chars().nth(place).map(fold_char) == Some(initial)
        });
        Some(Mention { eras: eras.collect(), ..Mention::default() })
            .filter(|mention| mention.eras.len() == 1)
    };
    cursor.at += 2;
    (cursor.eat(&WORDS.during) || cursor.eat(&TURN))
        .then_some(Reign { first: era(one)?, last: Some(era(other)?) })
}

fn mention(cursor: &mut Cursor<'_>, is_first: bool) -> Option<Mention> {
    // 元豐 and 明治 are eras, not a dynasty and something else.
    let found = cursor.attempt(|cursor| {
        let dynasty = dynasty(cursor)?;
        let era_here = |cursor: &mut Cursor<'_>| {
            cursor.attempt(|cursor| {
                cursor.skip(GAP).eat(&["emperor"]);
                era(cursor.skip(" "), Some(dynasty), true)
            })
        };
        era_here(cursor).or_else(|| {
            emperor(cursor.skip(GAP))?;
            // 宋高宗二十一年 names no era, so only its dynasty is certain.
            let reign = Mention { dynasty: Some(dynasty), ..Mention::default() };
            era_here(cursor)
                .or_else(|| (year_of(cursor, &mut reign.clone()) || is_first).then_some(reign))
        })
    });
    found
        .or_else(|| cursor.attempt(|cursor| era(cursor, None, is_first)))
        .or_else(|| cursor.attempt(ordinal_year))
        .or_else(|| cursor.attempt(|cursor| short_era(cursor, is_first)))
        .or_else(|| is_first.then(|| dynasty_alone(cursor))?)
}

/// A dynasty's name, with its 代 or 朝, or with the period before it: 南朝·梁.
pub fn dynasty(cursor: &mut Cursor<'_>) -> Option<&'static Dynasty> {
    let outer = *cursor.word(&DYNASTY_NAMES)?.first()?;
    let inner = cursor.attempt(|cursor| {
        let start = cursor.skip(GAP).at;
        let named = *cursor.word(&DYNASTY_NAMES)?.first()?;
        let joined: Vec<char> = outer
            .name()
            .chars()
            .map(fold_char)
            .chain(cursor.text[start..cursor.at].iter().copied())
            .collect();
        let is_part = named.spec.starts_with(outer.spec) && named != outer;
        DYNASTY_NAMES.exact(&joined).copied().or(is_part.then_some(named))
    });
    if !cursor.sees(&["代宗"]) {
        cursor.eat(&["代", "朝", "时期", "时代", "期", "시대", "dynasty", "period", "dai", "chao"]);
    }
    Some(inner.unwrap_or(outer))
}

/// 高宗, 太祖, 武帝.
fn emperor(cursor: &mut Cursor<'_>) -> Option<()> {
    let title = cursor.text[cursor.at..]
        .iter()
        .take(3)
        .position(|c| "宗祖帝".contains(*c))
        // 建安宗文書堂 is a town and a workshop.
        .filter(|&index| index == 1 || (index == 2 && cursor.text[cursor.at + 2] == '帝'))?;
    cursor.at += title + 1;
    Some(())
}

fn era(
    cursor: &mut Cursor<'_>,
    dynasty: Option<&'static Dynasty>,
    is_expected: bool,
) -> Option<Mention> {
    let is_town = cursor.sees(&WORDS.era_towns);
    let follows_break = cursor.previous().is_some_and(|c| !is_han(c));
    // 庚子 is a year of the cycle, and only the Western Liang had it as an era.
    (dynasty.is_some_and(|own| own.spec.starts_with("sixteen-kingdoms"))
        || !cursor.sees(&["庚子"]))
    .then_some(())?;
    // 龍飛 honours the reigning emperor, and only the Later Liang had it as an era.
    if dynasty.is_none_or(|dynasty| dynasty.spec != "sixteen-kingdoms:later-liang") {
        cursor.eat(&[HONORIFIC]);
    }
    let eras = cursor.word(&ERA_NAMES)?.iter().copied();
    cursor.eat(&[HONORIFIC]);
    let eras = eras.filter(|era| !era.is_regnal || era.fits_king_of(dynasty));
    let mut mention = Mention { dynasty, eras: eras.collect(), ..Mention::default() };
    if let Some(year) = cursor.attempt(|cursor| year_after_chongzhen(cursor, &mention)) {
        let eras = ERAS.iter().filter(|era| era.name() == AFTER_CHONGZHEN).collect();
        return Some(Mention { eras, dynasty: None, ..year });
    } else if mention.eras.iter().all(|era| era.name() == AFTER_CHONGZHEN)
        || cursor.sees(&["后三", "后再", "后四", "后五"])
    {
        return None;
    }
    if year_of(cursor, &mut mention) {
        return Some(mention);
    }
    // 嘉隆 and 維新 alone are words of China and Japan.
    let is_of_vietnam = dynasty.is_some_and(|dynasty| dynasty.region == Region::Vietnam);
    mention.eras.retain(|era| is_of_vietnam || era.dynasty.region != Region::Vietnam);
    // 清崇德堂 and 宋紹興府 are a workshop and a town.
    let precedes_printer = cursor.text.get(cursor.at + 1) == Some(&'氏')
        || (dynasty.is_none() && cursor.sees(&["刻本", "刊本"]));
    if cursor.sees_one_of(WORKSHOPS)
        || cursor.sees(&["府", "书院"])
        || (is_town && precedes_printer)
    {
        return None;
    }
    mention.third = third(cursor, false);
    let is_marked = mention.third.is_some() || cursor.eat(&WORDS.during);
    // Many an era has the name of a workshop, a town or a common word: 大業堂, 建安, 文化.
    let has_its_dynasty =
        dynasty.is_some_and(|dynasty| mention.eras.iter().any(|era| era.may_belong_to(dynasty)));
    let has_own_name =
        mention.eras.iter().any(|era| ["ming", "qing", "republic"].contains(&era.dynasty.spec));
    let stands_clear = cursor.is_at_break()
        || cursor.sees_one_of(&WORDS.making)
        || cursor.sees(&TURN)
        || cursor.clone().eat_dash()
        || ERA_NAMES.longest(cursor.text, cursor.at).is_some()
        || (has_own_name && !cursor.sees_one_of(&WORDS.houses));
    let is_expected =
        is_expected || (follows_break && cursor.text[..cursor.at].ends_with(&['年', '间']));
    let is_date = has_its_dynasty
        || (dynasty.is_none()
            && (is_marked && has_own_name || is_expected && (is_marked || stands_clear)));
    let is_date = is_date || dynasty.is_some() && (is_marked || cursor.is_at_break());
    let is_marked = is_marked || cursor.clone().eat_dash();
    (is_date && !mention.eras.iter().all(|era| era.is_regnal && !is_marked)).then_some(mention)
}

/// `8th year of Qianlong`.
fn ordinal_year(cursor: &mut Cursor<'_>) -> Option<Mention> {
    let number = cursor.number()?;
    (cursor.eat(&["st", "nd", "rd", "th"]) && cursor.eat(&["year of the", "year of"]))
        .then_some(())?;
    let eras = cursor.skip(" ").word(&ERA_NAMES)?.to_vec();
    Some(Mention { eras, year: Some(number.value.min(999)), ..Mention::default() })
}

fn short_era(cursor: &mut Cursor<'_>, is_first: bool) -> Option<Mention> {
    let is_letter = cursor.peek()?.is_ascii();
    (is_first || (!is_letter && !cursor.previous().is_some_and(is_han))).then_some(())?;
    let mut mention =
        Mention { eras: cursor.word(&SHORT_ERA_NAMES)?.to_vec(), ..Mention::default() };
    let has_number =
        cursor.peek().is_some_and(|c| c.is_ascii_digit()) || cursor.sees(&["元.", "前"]);
    let is_spelled_out = || {
        cursor
            .clone()
            .number()
            .is_some_and(|number| cursor.text.get(cursor.at + number.width) == Some(&'年'))
    };
    // 明三年 is more likely a Ming date that has lost its era.
    let is_year = has_number
        || (cursor.previous() != Some('明') && (cursor.sees(&["元年"]) || is_spelled_out()));
    // In Taiwan, 民8? is as often a year in the eighties as a guess at the year 8.
    let is_unsure = cursor.previous() == Some('民')
        && matches!(
            cursor.text[cursor.at..],
            ['1'..='9', '?' | '-' | '_'] | ['1'..='9', '?' | '-' | '_', ']' | '?', ..]
        );
    (is_year
        && !is_unsure
        && year_of(cursor, &mut mention)
        && mention.year.is_some_and(|year| year < 150))
    .then_some(mention)
}

fn dynasty_alone(cursor: &mut Cursor<'_>) -> Option<Mention> {
    if cursor.eat(&["民初", "min chu"]) {
        return Some(Mention {
            dynasty: Dynasty::with_spec("republic"),
            third: Some((0, 0)),
            ..Mention::default()
        });
    }
    let parts: [&[&str]; 3] = [&["early", "初"], &["mid", "middle"], &["late", "晚"]];
    let before =
        parts.iter().position(|words| cursor.eat(words)).map(|third| (third as i32, third as i32));
    let start = cursor.skip(if before.is_some() { "- " } else { "" }).at;
    let is_town = cursor.sees(&["明州"])
        || (cursor.sees(&WORDS.dynasty_towns) && cursor.text.get(start + 3) == Some(&'氏'));
    let dynasty = dynasty(cursor).filter(|_| !is_town)?;
    // 明治書院 is not of the Ming, but 明德藩 is.
    let is_of_japan = |(end, eras): (usize, &[&Era])| {
        end > cursor.at
            && eras.iter().all(|era| era.dynasty.region == Region::Japan)
            && cursor.text.get(end).is_none_or(|c| !"藩府".contains(*c))
    };
    if ERA_NAMES.longest(cursor.text, start).is_some_and(is_of_japan) {
        return None;
    }
    let third = before.or_else(|| third(cursor, true));
    // As a country, 朝鮮 has no years.
    let dynasty = match (dynasty.spec, third) {
        ("korea", Some(_)) if cursor.previous() != Some('初') => {
            Dynasty::with_spec("korea:joseon")?
        }
        _ => dynasty,
    };
    let has_unknown_era =
        third.is_none() && dynasty.years.is_some() && cursor.attempt(unknown_era).is_some();
    // 金陵, 宋體 and 清華大學 are no dates. Before a publisher, only 明 and 清 can be told from a name.
    let is_house = match cursor.text[cursor.at..] {
        // 清大文堂 is the 大文堂 of the Qing, and 明大學 no date.
        ['大' | '书' | '山', _, end, ..] if WORKSHOPS.contains(end) => false,
        ['书', '林' | '坊', ..] => false,
        // 明末讀書坊
        [first, ..] if third.is_some() && cursor.previous() != Some('中') => {
            WORDS.houses.contains(first)
        }
        ref rest => rest.iter().take(2).any(|c| WORDS.houses.contains(*c)),
    };
    (third.is_some() || !begins_romanised_name(cursor, dynasty)).then_some(())?;
    (!begins_series(cursor)).then_some(())?;
    // 唐本屋 sells Chinese books. The others are periods of Taiwan, and only a part of their dynasty.
    (!cursor.sees(&["本屋", "郑时", "领时", "治时"])).then_some(())?;
    // The 修 of 陳修園 repairs nothing.
    let is_surname = cursor.at - start == 1
        && !"宋元明清唐金辽".contains(cursor.text[start])
        && cursor.text.get(cursor.at + 1).is_some_and(|&c| is_han(c) && !WORDS.making.contains(c));
    let is_date = (cursor.at - start > 1
        && !is_house
        && (dynasty.region == Region::China || third.is_some()))
        || cursor.is_at_break()
        || (cursor.sees_one_of(&WORDS.making) && !is_surname)
        || cursor.sees(&WORDS.printing_places)
        || cursor.sees(&TURN)
        || cursor.sees(&["间", "至", "翻刻", "翻刊", "覆刻", "覆刊", "覆宋", "翻宋"])
        || (["song", "yuan"].contains(&dynasty.spec) && precedes_early_press(cursor))
        || DYNASTY_NAMES.longest(cursor.text, cursor.at).is_some_and(|(end, _)| {
            let after = Cursor { at: end, ..*cursor };
            after.is_at_break() || after.sees(&["间"]) || after.sees(&TURN)
        })
        || (["ming", "qing"].contains(&dynasty.spec) && !is_house);
    (is_date || has_unknown_era).then_some(Mention {
        dynasty: Some(dynasty),
        third,
        has_unknown_era,
        ..Mention::default()
    })
}

/// 清代筆記叢刊本 and 明季稗史彙編本 name a series, which may be of any time.
fn begins_series(cursor: &Cursor<'_>) -> bool {
    let title = match cursor.text[cursor.at..] {
        [ref title @ .., '丛', '刊' | '书', '本'] | [ref title @ .., '汇', '编', '本'] => {
            title
        }
        _ => return false,
    };
    cursor.previous().is_some_and(|c| "代季".contains(c))
        && !title.iter().any(|c| "刻刊印抄".contains(*c))
}

/// `Shang wu yin shu guan` and `Jin ling shu ju`. `Qing Sao ye shan fang` has a dynasty.
fn begins_romanised_name(cursor: &Cursor<'_>, dynasty: &Dynasty) -> bool {
    let words =
        || cursor.text[cursor.at..].iter().take_while(|c| !",:".contains(**c)).collect::<String>();
    cursor.previous().is_some_and(|c| c.is_ascii_alphabetic())
        && !["ming", "qing", "republic"].contains(&dynasty.spec)
        && ends_like_romanised_firm(words().trim_end())
}

/// As in 元余氏勤有堂, 元廣勤書堂, 元嘉興路儒學 and 宋十行本. In 元和顧氏, a town stands before the family.
fn precedes_early_press(cursor: &Cursor<'_>) -> bool {
    matches!(
        cursor.text[cursor.at..],
        [_, '氏', _, ..] | [_, _, '书', '堂' | '院', ..] | [_, _, '府' | '路', _, ..]
    ) || cursor.sees(&["十行本", "大字本", "小字本", "蜀大字", "巾箱本"])
}

/// Two characters, and then the number of a year.
fn unknown_era(cursor: &mut Cursor<'_>) -> Option<()> {
    let name = cursor.text.get(cursor.skip(GAP).at..cursor.at + 2)?;
    (name.iter().all(|&c| is_han(c) && !WORDS.making.contains(c))
        && cursor.clone().number().is_none())
    .then_some(())?;
    cursor.at += 2;
    year_number(cursor).filter(|_| cursor.previous() == Some('年')).map(drop)
}
