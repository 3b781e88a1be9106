//! Finds where a statement has a date, and passes over those of its models and prefaces.

use super::{
    calendar::CYCLE,
    cursor::Cursor,
    others::{dates_its_keeping, is_shelf_number},
    reign::{self, Reign},
    western::{self, Western},
};
use crate::statement::{is_han, letters::Letters};

/// A date begins near the start of its statement, and the rest may be an essay.
pub const SEARCHED_BYTES: usize = 600;

pub struct Found<T> {
    pub what: T,
    pub start: usize,
    pub end: usize,
}

/// The first date of a statement: its reign part and its western part, either of which may be absent.
pub fn first_date(text: &[char]) -> (Option<Found<Reign>>, Option<Found<Western>>) {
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
        let is_of_other =
            text[start] != ' ' && (precedes_model(text, start) || precedes_contents(text, start));
        if let Some(what) = reign::read(&mut cursor, start == first) {
            let names_country = what.first.eras.is_empty()
                && what.first.dynasty.is_some_and(|dynasty| dynasty.years.is_none());
            let found = Found { what, start, end: cursor.at };
            match &reign {
                _ if names_country => first = cursor.skip(" ").at,
                _ if is_of_other
                    || follows_western_model(text, start)
                    || names_a_model(text, start)
                    || dates_a_reader(text, start, cursor.at)
                    || (!found.what.is_dynasty_alone()
                        && dates_its_keeping(text, start, cursor.at)) =>
                {
                    _ = cursor.attempt(|cursor| western::read(cursor.skip(" ([")))
                }
                // In 東吳陳氏 清同治13年, the first only looks like a dynasty.
                Some(earlier)
                    if earlier.what.yields_to(&found.what)
                        && !matches!(text[earlier.end - 1], '间' | '中')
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
            let is_own = !is_of_other
                && !follows_western_model(text, start)
                && !labels_model(&text[..start])
                && !is_shelf_number(text, start, cursor.at)
                && !dates_its_keeping(text, start, cursor.at);
            western = western.or(is_own.then_some(Found { what, start, end: cursor.at }));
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
        [.., '出' | '录' | '抄' | '钞' | '摹', '自']
        | [.., '从' | '依']
        | [.., '景']
        | [.., '景', '印']
        | [.., '重', '刻' | '刊' | '雕'] => text[at..].contains(&'本'),
        _ => false,
    }
}

/// `facsimile of the 1596 edition`, `originally published: Shanghai, 1936`.
fn follows_western_model(text: &[char], at: usize) -> bool {
    const COPIES: [&str; 17] = [
        "ben ju",
        "fan ke",
        "ying chao",
        "fang ke",
        "facsimile of",
        "facsim of",
        "reprint of",
        "repr of",
        "reproduction of",
        "copy of",
        "reprinted from",
        "reproduced from",
        "copied from",
        "nachdruck der",
        "based on",
        "reimpression de",
        "facsimile de",
    ];
    let since_date = text[..at].rsplit(char::is_ascii_digit).next().unwrap_or_default();
    let before: String =
        since_date.iter().filter(|c| c.is_ascii_alphabetic() || **c == ' ').collect();
    let joints = [
        " ",
        " the",
        " a",
        " an",
        " von",
        " ausgabe",
        " ausg",
        " edition of",
        " ed of",
        " manuscript of",
        " ledition de",
    ];
    let mut lead = before.as_str();
    while let Some(shorter) = joints.iter().find_map(|joint| lead.strip_suffix(joint)) {
        lead = shorter;
    }
    ["originally pub", "originally printed", "originally issued"]
        .iter()
        .any(|words| before.contains(words))
        || COPIES.iter().any(|words| lead.ends_with(words))
}

/// After the edition, `記事至光緒二十年`, `成書於景定四年` and `避乾隆諱` are about the text.
fn precedes_contents(text: &[char], at: usize) -> bool {
    let ends_so = matches!(
        text[..at],
        [.., '事', '至' | '止' | '迄']
            | [.., '止' | '迄' | '书' | '撰', '于']
            | [.., '成', '书']
            | [.., '避']
    );
    ends_so && text[..at].contains(&'本')
}

/// `底本:`, or the `原書` that follows the word for a copy.
fn labels_model(before: &[char]) -> bool {
    let end = before.iter().rposition(|c| !" :为是系".contains(*c)).map_or(0, |last| last + 1);
    match before[..end] {
        [.., '底', '本'] => true,
        [.., '原', '书' | '本'] => {
            before.windows(2).any(|pair| matches!(pair, ['影' | '景' | '复', '印' | '制']))
        }
        _ => false,
    }
}

/// Whether the words since the last break say that the book reproduces another, to which the
/// rest of them refer: 影印宋刊配明弘治本.
fn names_a_model(text: &[char], at: usize) -> bool {
    let (before, after) = text.split_at(at);
    let words = before.rsplit(|c| " ,;()[]".contains(*c)).next().unwrap_or_default();
    let words = words.strip_prefix(&['日', '本']).unwrap_or(words);
    let copies = |pair: &[char]| match pair {
        ['影', '印' | '钞' | '抄' | '写'] => true,
        ['景' | '传' | '翻' | '覆', '印' | '钞' | '抄' | '写' | '刻' | '刊' | '录']
        | ['转' | '摹' | '临', '绘' | '钞' | '抄' | '写' | '录' | '摹']
        | ['过', '录']
        | ['晒' | '复', '印' | '制']
        | ['景', '宋' | '元' | '明'] => after.contains(&'本') && !words.contains(&'本'),
        _ => false,
    };
    let is_used = words == ['用'] && after.iter().any(|c| "印照".contains(*c));
    labels_model(before) || words.contains(&'据') || is_used || words.windows(2).any(copies)
}

/// In `稿本 民國二十五年某某跋`, the date is that of someone who wrote in the book later.
fn dates_a_reader(text: &[char], start: usize, end: usize) -> bool {
    if text[..start].iter().rfind(|c| !" ,;。(有附".contains(**c)) != Some(&'本') {
        return false;
    }
    let words = text[end..].split(|c| " ,;。".contains(*c)).next().unwrap_or_default();
    let words: Vec<_> = words.iter().copied().filter(|&c| is_han(c)).collect();
    let is_of_reader = match words[..] {
        [.., '学', '校'] | [.., '自', _] => false,
        [_, _, .., '跋' | '校' | '批'] => true,
        [_, _, .., '题', '记' | '识' | '款'] | [_, _, .., '批', '注' | '点'] => true,
        _ => false,
    };
    is_of_reader && !words.iter().any(|c| "刻刊抄钞写印本".contains(*c))
}

/// Whether an edition statement counts years, and not those of its model.
pub fn counts_years(statement: &str) -> bool {
    let text = Letters::new(&statement[..statement.floor_char_boundary(SEARCHED_BYTES)]).folded;
    let is_year = |at: usize| {
        text[at] == '年'
            && ((text[at - 1] == '元' && text.get(at + 1) != Some(&'间'))
                || Cursor { text: &text, at: at - 1 }.number().is_some())
    };
    // 崇禎紀元後三甲戌 counts the rounds of the cycle.
    let is_round = |at: usize| {
        "再二三四五".contains(text[at - 1]) && Cursor { text: &text, at }.word(&CYCLE).is_some()
    };
    (1..text.len()).any(|at| (is_year(at) || is_round(at)) && !names_a_model(&text, at))
}

/// `before 1644` and `1644年以後` name a bound, not a date.
pub fn is_only_a_bound(text: &[char], start: usize, end: usize) -> bool {
    let before: String = text[..start].iter().collect();
    let after = Cursor { text, at: end };
    // As in 前後, 後印, or a studio such as 後知不足齋.
    let begins_a_word = after.sees(&["前后", "后印", "后刷"])
        || (after.sees(&["后"]) && text[end..].iter().take(5).any(|&c| "堂斋轩阁".contains(c)));
    let before = before.trim_end_matches([' ', '-']);
    let before = before.strip_suffix(" the").unwrap_or(before);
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
