//! A position in a folded statement, and the small things that can be read there.

use super::calendar::ERA_NAMES;
use crate::statement::{is_han, letters::Lexicon};

/// Copied freely: to try a reading is to work on a copy.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub text: &'a [char],
    pub at: usize,
}

pub struct Number {
    pub value: i32,
    /// In characters.
    pub width: usize,
    /// Written digit by digit (1985, 一九八五), not with 十 and 百.
    pub is_positional: bool,
    pub is_arabic: bool,
    /// 廿五六 is 25 or the next.
    pub may_be_next: bool,
}

fn chinese_digit(c: char) -> Option<i32> {
    Some(match c {
        '〇' | '零' | '○' | 'o' => 0,
        '一' | '壹' => 1,
        '二' | '贰' => 2,
        '三' | '叁' => 3,
        '四' | '肆' => 4,
        '五' | '伍' => 5,
        '六' | '陆' => 6,
        '七' | '柒' => 7,
        '八' | '捌' => 8,
        '九' | '玖' => 9,
        _ => return None,
    })
}

impl Cursor<'_> {
    pub fn peek(&self) -> Option<char> {
        self.text.get(self.at).copied()
    }

    pub fn previous(&self) -> Option<char> {
        self.text.get(self.at.checked_sub(1)?).copied()
    }

    pub fn sees_one_of(&self, characters: &str) -> bool {
        self.peek().is_some_and(|c| characters.chars().any(|own| own == c))
    }

    /// Whether no ideograph or letter comes next.
    pub fn is_at_break(&self) -> bool {
        !self.peek().is_some_and(|c| is_han(c) || c.is_alphabetic())
    }

    pub fn skip(&mut self, characters: &str) -> &mut Self {
        while self.sees_one_of(characters) {
            self.at += 1;
        }
        self
    }

    /// Keeps what `read` consumed only if it found something.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut copy = *self;
        read(&mut copy).inspect(|_| *self = copy)
    }

    /// Takes spaces and then the first of these words, which are folded, that stands here.
    pub fn eat(&mut self, words: &[impl AsRef<str>]) -> bool {
        let found = self.attempt(|cursor| {
            let rest = &cursor.text[cursor.skip(" ").at..];
            let stands_here = |word: &&str| {
                let mut letters = rest.iter();
                word.chars().all(|c| letters.next() == Some(&c))
                    && !(word.ends_with(|c: char| c.is_ascii_alphabetic())
                        && letters.next().is_some_and(char::is_ascii_alphabetic))
            };
            words
                .iter()
                .map(AsRef::<str>::as_ref)
                .find(stands_here)
                .map(|word| cursor.at += word.chars().count())
        });
        found.is_some()
    }

    pub fn sees(&self, words: &[impl AsRef<str>]) -> bool {
        self.clone().eat(words)
    }

    pub fn word<'l, T: PartialEq>(&mut self, lexicon: &'l Lexicon<T>) -> Option<&'l [T]> {
        let (end, meanings) = lexicon.longest(self.text, self.at)?;
        self.at = end;
        Some(meanings)
    }

    pub fn chinese_digit(&mut self) -> Option<i32> {
        chinese_digit(self.peek()?).inspect(|_| self.at += 1)
    }

    pub fn number(&mut self) -> Option<Number> {
        const WIDEST: usize = 8;
        let rest = &self.text[self.at..];
        // The letter stands for 〇 in 一九三O年, but begins no number.
        let is_arabic = rest.first().filter(|c| **c != 'o')?.is_ascii_digit();
        // So does the digit in 二0年.
        let is_numeral = |c: &&char| {
            if is_arabic {
                c.is_ascii_digit()
            } else {
                chinese_digit(**c).is_some()
                    || matches!(c, '十' | '拾' | '廿' | '念' | '卅' | '卌' | '百' | '0')
            }
        };
        let count = |text: &[char]| text.iter().take_while(is_numeral).take(WIDEST + 1).count();
        let width = match rest.split_at(count(rest)) {
            // 二十有三
            ([.., '十' | '廿' | '卅'], ['有' | '又', unit, ..])
                if chinese_digit(*unit).is_some() =>
            {
                count(rest) + 2
            }
            // 千 begins the name of many a press.
            (['一' | '二'], ['千', lower @ ..]) if count(lower) > 0 => 2 + count(lower),
            (number, _) => number.len(),
        };
        let (mut total, mut digits, mut is_positional) = (0, 0, true);
        for &c in rest.iter().take(width).filter(|_| width <= WIDEST) {
            if let Some(digit) =
                c.to_digit(10).map(|digit| digit as i32).or_else(|| chinese_digit(c))
            {
                digits = digits * 10 + digit;
                continue;
            }
            total += match c {
                '有' | '又' => 0,
                '廿' | '念' => 20,
                '卅' => 30,
                '卌' => 40,
                '千' => digits * 1000,
                '百' => digits.clamp(1, 9) * 100,
                _ => digits.clamp(1, 9) * 10,
            };
            (digits, is_positional) = (0, false);
        }
        let may_be_next = !is_positional && digits > 9 && digits % 10 == digits / 10 + 1;
        let value = total + if may_be_next { digits / 10 } else { digits };
        (1..=WIDEST).contains(&width).then(|| {
            self.at += width;
            Number { value, width, is_positional, is_arabic, may_be_next }
        })
    }

    /// Whether the number just read counts volumes, pages or the like.
    pub fn sees_counter(&self) -> bool {
        self.sees(&[
            "册", "卷", "函", "页", "叶", "丁", "号", "种", "部", "张", "枚", "行", "字", "版",
            "刷", "世纪", "cm", "p", "pp", "v", "vol", "vols", "juan", "ce", "copies",
        ])
    }

    /// Takes what joins the two ends of a span.
    pub fn eat_dash(&mut self) -> bool {
        // In 大德十年至大四年, 至大 is an era. In 至道光二年, 至道 is not.
        let era_end = |at| ERA_NAMES.longest(self.text, at).map(|(end, _)| end);
        let has_year = |at| {
            let mut after = Cursor { at, ..*self };
            after.sees(&["元年"]) || after.number().is_some()
        };
        if self.peek() == Some('至')
            && era_end(self.at + 1).is_none()
            && era_end(self.at).is_some_and(has_year)
        {
            return false;
        }
        let dashes = "-‐‑–—―−─~〜ー";
        let found = self.eat(&["至", "到", "迄", "から", "to", "zhi"])
            || self.attempt(|cursor| cursor.skip(" ").sees_one_of(dashes).then_some(())).is_some();
        if found {
            self.skip(dashes).skip(" ");
        }
        found
    }
}
