//! Decades, and the parts of a reign, a century or a decade.

use super::cursor::Cursor;

/// The first and the last year of a part, counted from the start of its century.
#[derive(Clone, Copy)]
pub struct Part(i32, i32);

impl Part {
    pub const WHOLE: Self = Self(0, 99);
    const HALVES: [Self; 2] = [Self(0, 49), Self(50, 99)];

    fn thirds((from, to): (i32, i32)) -> Self {
        Self(33 * from, 33 * (to + 1))
    }

    pub fn of_century(self, first: i32) -> (i32, i32) {
        (first + self.0, first + self.1)
    }

    pub fn of_decade(self, first: i32) -> (i32, i32) {
        (first + self.0 / 10, first + self.1 / 10)
    }

    /// The `late` of `late 19th century`, or the `first half of the`.
    pub fn before(cursor: &mut Cursor<'_>) -> Option<Self> {
        const WORDS: [(&[&str], Part); 10] = [
            (&["early", "beginning of", "anfang des", "anfang", "debut du"], Part(0, 33)),
            (&["mid", "middle of", "mitte des", "mitte", "milieu du"], Part(33, 66)),
            (&["late", "end of", "ende des", "ende", "fin du"], Part(66, 99)),
            (&["first decade"], Part(0, 9)),
            (&["first half", "1st half", "1. halfte", "erste halfte"], Part::HALVES[0]),
            (
                &["second half", "2nd half", "latter half", "2. halfte", "zweite halfte"],
                Part::HALVES[1],
            ),
            (&["first quarter", "1st quarter"], Part(0, 24)),
            (&["second quarter", "2nd quarter"], Part(25, 49)),
            (&["third quarter", "3rd quarter"], Part(50, 74)),
            (&["last quarter", "fourth quarter", "4th quarter"], Part(75, 99)),
        ];
        let start = cursor.clone().skip(" ").at;
        cursor.text.get(start + 1).filter(|c| c.is_ascii_alphabetic() || **c == '.')?;
        let one = |cursor: &mut Cursor<'_>| {
            WORDS.into_iter().find(|(words, _)| cursor.eat(words)).map(|(_, part)| part)
        };
        let first = one(cursor)?;
        // `mid- to late`
        let last = cursor.attempt(|cursor| {
            cursor.skip("-/ ").eat(&["to"]);
            one(cursor.skip("-")).filter(|last| last.1 > first.1)
        });
        cursor.eat(&["of", "des"]);
        cursor.eat(&["the"]);
        cursor.skip("- ");
        Some(Self(first.0, last.unwrap_or(first).1))
    }

    /// 末, 前半.
    pub fn after(cursor: &mut Cursor<'_>) -> Option<Self> {
        const HALVES: [&[&str]; 2] =
            [&["前半叶", "前半", "上半叶", "전반"], &["后半叶", "后半", "下半叶", "후반"]];
        // 初版 is a first edition, and 中華書局 a publisher.
        let begins_a_word = cursor.sees(&["初版", "初刻", "初印", "初刊"])
            || (cursor.sees(&["中"])
                && !cursor.sees(&["中期", "中叶", "中后", "中晚", "中末", "中至"])
                && !Cursor { at: cursor.at + 1, ..*cursor }.is_at_break());
        (!begins_a_word).then_some(())?;
        let half = HALVES.iter().position(|words| cursor.eat(words));
        half.map(|half| Self::HALVES[half]).or_else(|| third(cursor, true).map(Self::thirds))
    }
}

/// The first and the last year of `50年代末`, `五六十年代` or `50-60年代`, within their century or era.
pub fn decades(cursor: &mut Cursor<'_>) -> Option<(i32, i32)> {
    let tens = |cursor: &mut Cursor<'_>| {
        cursor.number().map(|number| number.value).filter(|value| value % 10 == 0 && *value < 100)
    };
    // Of two that follow each other, the first may go without its 十.
    let neighbours = |cursor: &mut Cursor<'_>| {
        let first = 10 * cursor.chinese_digit()?;
        cursor.eat(&["、"]);
        (tens(cursor)? == first + 10 && cursor.eat(&["年代", "年"])).then_some((first, first + 19))
    };
    cursor.attempt(neighbours).or_else(|| {
        cursor.attempt(|cursor| {
            let first = tens(cursor)?;
            let is_joined = cursor.eat(&["、"]) || cursor.eat_dash();
            let last = if is_joined { tens(cursor).filter(|&last| last > first)? } else { first };
            (!cursor.sees(&["年代州", "年代表"]) && cursor.eat(&["年代", "년대", "s"]))
                .then_some(())?;
            let (start, end) = Part::after(cursor).unwrap_or(Part::WHOLE).of_decade(last);
            Some((if is_joined { first } else { start }, end))
        })
    })
}

/// The last year of the decade that goes on from the one just read: `50年代末60年代初`, `1920s-30s`.
pub fn later_decade(cursor: &mut Cursor<'_>, earlier: i32) -> Option<i32> {
    cursor.attempt(|cursor| {
        _ = cursor.eat(&["、", "/", "and", "or"]) || cursor.eat_dash();
        let in_english = |cursor: &mut Cursor<'_>| {
            let part = Part::before(cursor).unwrap_or(Part::WHOLE);
            let decade = cursor.skip(" '").number().filter(|number| number.width == 2)?;
            cursor.eat(&["s", "'s"]).then(|| part.of_decade(decade.value))
        };
        let (_, last) = decades(cursor).or_else(|| in_english(cursor))?;
        Some(earlier / 100 * 100 + last).filter(|&last| last > earlier)
    })
}

/// [`decades`], up to the end of a [`later_decade`].
pub fn run_of_decades(cursor: &mut Cursor<'_>) -> Option<(i32, i32)> {
    let (first, last) = decades(cursor)?;
    Some((first, later_decade(cursor, last).unwrap_or(last)))
}

/// After an era, 中 alone means "during", and 初刻 "first cut".
pub fn third(cursor: &mut Cursor<'_>, is_dynasty: bool) -> Option<(i32, i32)> {
    (is_dynasty || !cursor.sees(&["初刻", "初印", "初版"])).then_some(())?;
    let one = |cursor: &mut Cursor<'_>| {
        let middle = ["中期", "中叶", "중기", "중반", "중엽", "中"];
        let words: [&[&str]; 3] = [
            &["初年", "初期", "初叶", "前期", "早期", "初", "chu", "전기", "초기", "초반", "초엽"],
            &middle[..middle.len() - usize::from(!is_dynasty)],
            &["末年", "末期", "末叶", "后期", "晚期", "季", "末", "mo", "후기", "말기", "말엽"],
        ];
        // 초간 and 초판 are first editions.
        let alone = |cursor: &mut Cursor<'_>| {
            let third = [("초", 0), ("말", 2)].into_iter().find(|(word, _)| cursor.eat(&[word]));
            third.filter(|_| cursor.is_at_break()).map(|(_, third)| third)
        };
        let third = words.iter().position(|words| cursor.eat(words));
        third.map(|third| third as i32).or_else(|| cursor.attempt(alone))
    };
    if cursor.eat(&["早中期", "前中期", "初中期"]) {
        return Some((0, 1));
    } else if cursor.eat(&["中晚期", "中后期", "中末期"]) {
        return Some((1, 2));
    }
    let first = one(cursor)?;
    let last = cursor
        .attempt(|cursor| cursor.eat_dash().then(|| one(cursor))?.filter(|&last| last > first));
    Some((first, last.unwrap_or(first)))
}
