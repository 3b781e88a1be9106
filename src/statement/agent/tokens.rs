//! Cuts a statement into words, brackets and separators.

use super::{
    famous::is_alias,
    weigh::{CLEAR_LEAD, known_role},
    words,
};
use crate::statement::{is_cjk, is_han, is_hangul, is_kana, letters::Letters};

/// Characters in their written and their folded form.
#[derive(Clone, Default)]
pub struct Word<'a> {
    written: Vec<&'a str>,
    pub folded: Vec<char>,
}

pub enum Token<'a> {
    Word(Word<'a>),
    Bracket(Word<'a>),
    Space,
    /// Between names that may share a dynasty and a role.
    Comma,
    Semicolon,
}

impl<'a> Word<'a> {
    fn push(&mut self, letters: &Letters<'a>, index: usize) {
        self.written.push(letters.written(index, index + 1));
        self.folded.push(letters.folded[index]);
    }

    pub fn len(&self) -> usize {
        self.folded.len()
    }

    pub fn text(&self) -> String {
        self.written.concat().trim().into()
    }

    /// Takes the first characters off.
    pub fn take(&mut self, count: usize) -> Self {
        let count = count.min(self.len());
        Self {
            written: self.written.drain(..count).collect(),
            folded: self.folded.drain(..count).collect(),
        }
    }

    pub fn is_latin(&self) -> bool {
        !self.folded.iter().any(|&c| is_cjk(c))
    }
}

const OPENERS: [char; 5] = ['(', '[', '〔', '【', '〈'];
const CLOSERS: [char; 5] = [')', ']', '〕', '】', '〉'];

/// 稲生若水・丹羽正伯 are two. 尤里斯・伊文思 and 企画・編集 are not.
fn separates_names(before: &[char], after: &[char]) -> bool {
    let whole =
        &after[..after.iter().take_while(|&&c| is_han(c) || is_kana(c) || c == 'ー').count()];
    let after = &after[..after.iter().take_while(|&&c| is_han(c)).count()];
    let is_name = |name: &[char]| {
        name.len() > 2
            && name.iter().all(|&c| is_han(c))
            && name.iter().filter(|c| words::VOCABULARY.sounds.has(c)).count() * 3 < name.len()
    };
    // 大塚敬節 only looks so.
    let ends_in_role = || {
        known_role(&before[before.len() - 2..])
            .is_some_and(|cost| cost < CLEAR_LEAD || !words::is_japanese_name(before))
    };
    is_name(before)
        && is_name(after)
        && !ends_in_role()
        && known_role(after).is_none()
        // 自己点検・評価委員会 is one.
        && (words::is_body_name(before) || before.len() <= 4 && words::is_japanese_name(before)
            || !(4..=whole.len()).any(|end| words::is_body_name(&whole[..end])))
}

/// The dot of `木村 康一・大塚 敬節` or `稲葉克 編・香月牛山 編`. A body may be named for two places.
fn precedes_japanese_name(before: &[char], after: &[char], follows_word: bool) -> bool {
    let (after, rest) = after.split_at(after.iter().take_while(|&&c| is_han(c)).count());
    let is_whole = before.len() > 2 && words::is_japanese_name(before);
    let is_end = (follows_word && (1..=4).contains(&before.len())) || before.contains(&'/');
    let has_surname =
        words::VOCABULARY.japanese_surnames.start_of(after).is_some_and(|length| length > 1);
    // Both names are written in two parts.
    let is_first_part = (1..=3).contains(&after.len())
        && matches!(rest, [' ' | '/', next, ..] if is_han(*next))
        && known_role(after).is_none();
    ((is_whole && has_surname) || (is_end && (has_surname || is_first_part)))
        && before.iter().all(|&c| is_han(c) || c == '/')
        && !(3..=after.len()).any(|end| words::is_body_name(&after[..end]))
}

/// 原某某口授, whose role ends in no character that is one alone.
fn ends_in_lecturing(word: &[char]) -> bool {
    matches!(word, [_, _, .., '口' | '译' | '讲' | '编', '授' | '述'])
}

/// A full stop and a space may follow it, where 威廉 would go on.
fn is_whole(word: &[char]) -> bool {
    words::is_body_name(word)
        || (word.len() > 2 && words::is_chinese_name(word))
        || ends_in_lecturing(word)
        || word.last().is_some_and(|c| words::VOCABULARY.plain_roles.has(c))
}

/// 錢某某·溫某某主編, where a foreigner's name would spell sounds.
fn are_chinese_names(before: &[char], after: &[char]) -> bool {
    words::starts_with_common_surname(before)
        && words::starts_with_surname(after)
        && separates_names(before, after)
}

/// 安德魯.威爾 spells sounds on both sides of its dot.
fn is_foreign_name(before: &[char], after: &[char]) -> bool {
    let sounds = |part: &[char]| part.iter().filter(|c| words::VOCABULARY.sounds.has(c)).count();
    let after = &after[..after.len().min(2)];
    before.len() > 2 && sounds(before) > 1 && sounds(after) > 0 && !words::is_monk(after)
}

/// `李時珍/著`. In `山田/正述`, the slash is inside a name.
fn precedes_role(name: &[char], after: &[char]) -> bool {
    let role = &after[..after.iter().take_while(|&&c| is_han(c)).count()];
    let is_plain = matches!(role, [only] if words::VOCABULARY.plain_roles.has(only));
    let is_whole = name.len() > 2 || words::is_chinese_name(name) || is_plain;
    is_whole
        && name.last().is_some_and(|c| !words::VOCABULARY.plain_roles.has(c))
        && after.get(role.len()) != Some(&':')
        && known_role(role).is_some_and(|cost| cost <= 4)
}

fn begins_with_role(text: &[char]) -> bool {
    known_role(&text[..text.iter().take_while(|&&c| is_cjk(c)).count()]).is_some()
}

fn precedes_name(text: &[char]) -> bool {
    let word = &text[..text.iter().take_while(|&&c| is_han(c)).count()];
    word.len() > 2 && known_role(word).is_none()
}

/// `(宋)某`
fn begins_with_dynasty(text: &[char]) -> bool {
    let Some((_, rest)) = text.split_first().filter(|(first, _)| OPENERS.contains(first)) else {
        return false;
    };
    rest.iter().take(4).position(|c| CLOSERS.contains(c)).is_some_and(|end| {
        words::origin(&rest[..end]) == Some(words::Origin::Dynasty)
            && precedes_name(&rest[end + 1..])
    })
}

/// `校訂者:`
fn begins_with_label(text: &[char]) -> bool {
    text.iter().take(5).position(|&c| c == ':').is_some_and(|at| known_role(&text[..at]).is_some())
}

/// Whether the space before `after` stands inside a role: `同 撰`, `撰 並 書`, `奉　敕撰`.
fn is_inside_role(word: &[char], after: &[char], follows_word: bool) -> bool {
    let after = &after[after.iter().take_while(|c| c.is_whitespace()).count()..];
    let next = &after[..after.iter().take_while(|&&c| is_han(c)).count()];
    let leads_role = |word: &[char]| {
        words::VOCABULARY.modifiers.has(word) || matches!(word, ['同' | '合' | '御'] | [.., '并'])
    };
    match (word, next) {
        (['외'], _) => after.first().is_some_and(char::is_ascii_digit),
        // It honours the emperor.
        ([.., '奉'], ['敕' | '诏' | '旨' | '制' | '教', ..]) => true,
        ([.., last], ['并', rest @ ..]) => {
            known_role(&[*last]).is_some() && (rest.is_empty() || known_role(rest).is_some())
        }
        _ => {
            let word = &word[words::others_length(word)..];
            (follows_word || word.len() > 2)
                && leads_role(word)
                && (known_role(next).is_some() || leads_role(next))
        }
    }
}

/// `ブルーナさく`: folding hides that the script changes after the name.
fn begins_role_in_hiragana(letters: &Letters<'_>, at: usize) -> bool {
    let is_in = |at: usize, script: std::ops::RangeInclusive<char>| {
        letters.written(at, at + 1).starts_with(|c| script.contains(&c))
    };
    let rest = &letters.folded[at..];
    at > 2
        && is_kana(rest[0])
        && is_in(at, 'ぁ'..='ん')
        && (at - 3..at).all(|at| is_in(at, 'ァ'..='ー'))
        && known_role(&rest[..rest.iter().take_while(|&&c| is_cjk(c)).count()]).is_some()
}

/// Two characters that are no whole name, and any role.
fn is_given_name(text: &[char]) -> bool {
    let word = &text[..text.iter().take_while(|&&c| is_han(c)).count()];
    word.split_at_checked(2).is_some_and(|(name, role)| {
        !words::starts_with_common_surname(name) && (role.is_empty() || known_role(role).is_some())
    })
}

/// `윤호·임원준`, but not `마크·트웨인`.
fn are_korean_names(before: &[char], after: &[char]) -> bool {
    let after = &after[..after.iter().take_while(|&&c| is_hangul(c)).count()];
    let is_name = |name: &[char]| {
        (2..=3).contains(&name.len())
            && words::VOCABULARY.korean_surnames.has(&name[0])
            && name.iter().all(|&c| is_hangul(c))
            && !words::VOCABULARY.words_apart.has(name)
    };
    is_name(before) && is_name(after)
}

fn is_supplied_role(content: &[char], after: &[char]) -> bool {
    after.first().is_none_or(|c| " ,;、".contains(*c)) && known_role(content).is_some()
}

fn is_commentator(content: &[char], author: &str) -> bool {
    (2..content.len()).any(|end| {
        words::is_known(&content[..end])
            && !is_alias(author, &content[..end])
            && known_role(&content[end..]).is_some()
    })
}

fn is_mark(text: &[char]) -> bool {
    let length = text.iter().take_while(|c| c.is_ascii_digit() || **c == '*').count();
    length <= 2 && text.get(length).is_none_or(|c| " ,;、])".contains(*c))
}

/// `None` where a round bracket is never closed.
pub fn tokens<'a>(letters: &Letters<'a>) -> Option<Vec<Token<'a>>> {
    let text = &letters.folded;
    let (mut tokens, mut word, mut index) = (Vec::new(), Word::default(), 0);
    while let Some(&c) = text.get(index) {
        let neighbour =
            |c: &&char| !c.is_whitespace() && !OPENERS.contains(c) && !CLOSERS.contains(c);
        let is_latin = |c: Option<&char>| c.is_none_or(|&c| !is_cjk(c));
        // "Needham, Joseph" is one name.
        let is_inside_latin = || {
            !word.folded.is_empty()
                && word.is_latin()
                && is_latin(text[index + 1..].iter().find(neighbour))
        };
        let token = match c {
            _ if OPENERS.contains(&c) => {
                let length = text[index + 1..]
                    .iter()
                    .position(|&c| CLOSERS.contains(&c) || OPENERS.contains(&c));
                let close = length
                    .map(|length| index + 1 + length)
                    .filter(|&close| CLOSERS.contains(&text[close]));
                let mut content = Word::default();
                (index + 1..close.unwrap_or(0)).for_each(|index| content.push(letters, index));
                // [清(瑞安)]: the dynasty, and within its bracket the native place.
                let inner =
                    length.map(|length| index + 1 + length).filter(|&inner| text[inner] == '(');
                if let Some(inner) =
                    inner.filter(|&inner| words::origin(&text[index + 1..inner]).is_some())
                {
                    (index + 1..inner).for_each(|index| content.push(letters, index));
                    tokens.extend((word.len() > 0).then(|| Token::Word(std::mem::take(&mut word))));
                    tokens.push(Token::Bracket(content));
                    index = inner;
                    continue;
                }
                // [乐清]高谊辑
                let is_place = |close: usize| {
                    let rest = &text[close + 1..];
                    word.len() == 0
                        && (2..=3).contains(&content.len())
                        && (words::starts_with_surname(rest)
                            || words::VOCABULARY.places.has(&content.folded))
                        && rest.get(1).is_some_and(|&c| is_han(c))
                        && known_role(&rest[..2]).is_none()
                        && !words::has_double_surname(&content.folded)
                };
                // (曲直瀬)道三 has a surname that the book leaves out.
                let is_surname = |close: usize| {
                    matches!(tokens.last(), None | Some(Token::Comma | Token::Semicolon))
                        && word.len() == 0
                        && words::VOCABULARY.japanese_surnames.has(&content.folded)
                        && !words::VOCABULARY.titles_before.has(&content.folded)
                        && is_given_name(&text[close + 1..])
                };
                match close {
                    Some(close) if c == '(' && is_surname(close) => None,
                    // 毛沢東[演説]
                    Some(close)
                        if c == '['
                            && word.len() > 2
                            && is_supplied_role(&content.folded, &text[close + 1..]) =>
                    {
                        Some(Token::Space)
                    }
                    // 張仲景(成無己注)
                    Some(_)
                        if c == '('
                            && words::is_known(&word.folded)
                            && is_commentator(&content.folded, &word.text()) =>
                    {
                        Some(Token::Semicolon)
                    }
                    Some(close)
                        if c == '('
                            || is_place(close)
                            || words::origin(&content.folded).is_some() =>
                    {
                        index = close;
                        Some(Token::Bracket(content))
                    }
                    None if c == '(' => return None,
                    // Square brackets mark what the cataloguer supplied: [等], [(唐)王燾撰].
                    _ => None,
                }
            }
            _ if CLOSERS.contains(&c) => None,
            '/' | '=' if precedes_role(&word.folded, &text[index + 1..]) => Some(Token::Space),
            // After kana, the dash lengthens a vowel.
            '-' if word.len() > 1
                && word.folded.last().is_some_and(|&c| is_han(c))
                && words::origin(&word.folded).is_none()
                && begins_with_role(&text[index + 1..]) =>
            {
                Some(Token::Space)
            }
            // The public libraries of Japan write 某//図.
            '/' if word.len() > 1
                && text[index + 1..].strip_prefix(&['/']).is_some_and(begins_with_role) =>
            {
                index += 1;
                Some(Token::Space)
            }
            // Bookshops write 梁某//王某.
            '/' if word.len() > 1
                && text.get(index + 1) == Some(&'/')
                && words::is_chinese_name(
                    word.folded.rsplit(|c| *c == ':').next().unwrap_or_default(),
                )
                && text.get(index + 2..).is_some_and(words::starts_with_surname) =>
            {
                index += 1;
                Some(Token::Comma)
            }
            '/' if word.folded.is_empty()
                || begins_with_label(&text[index + 1..])
                || (known_role(&word.folded).is_some()
                    && matches!(tokens.last(), Some(Token::Space))) =>
            {
                Some(Token::Semicolon)
            }
            '/' | '。' if word.len() > 2 && begins_with_dynasty(&text[index + 1..]) => {
                Some(Token::Semicolon)
            }
            ';' | '|' | '\n' => Some(Token::Semicolon),
            // ISBD has a full stop between the statements of several works.
            '.' | ':' if word.len() == 0 && text.get(index + 1) == Some(&' ') => {
                Some(Token::Semicolon)
            }
            // 某著：某譯
            ':' if word.len() > 2
                && word.folded.last().is_some_and(|c| words::VOCABULARY.plain_roles.has(c))
                && known_role(&word.folded).is_none() =>
            {
                Some(Token::Semicolon)
            }
            '.' | '・'
                if word.len() == 0
                    && matches!(tokens.last(), Some(Token::Bracket(before)) if words::origin(&before.folded).is_none()) =>
            {
                Some(Token::Comma)
            }
            '@' if text.get(index + 1) == Some(&'@') || (index > 0 && text[index - 1] == '@') => {
                Some(Token::Semicolon)
            }
            // 圓信．郭凝之 are two, but 明．李時珍 and (美)约翰.斯密 are one.
            '.' if word.len() > 1
                && !word.is_latin()
                && !word.folded.iter().any(|&c| is_kana(c))
                && (text.get(index + 1).is_some_and(|&c| is_han(c) || c == '(')
                    || (is_whole(&word.folded)
                        && matches!(text[index + 1..], [' ', next, ..] if is_han(next))))
                && words::origin(&word.folded).is_none()
                && !is_foreign_name(&word.folded, &text[index + 1..])
                && !matches!(tokens.last(), Some(Token::Bracket(before)) if words::origin(&before.folded) == Some(words::Origin::Country)) =>
            {
                Some(Token::Comma)
            }
            // 某(某)著・某校
            '・' if matches!(tokens.last(), Some(Token::Bracket(_)))
                && known_role(&word.folded).is_some()
                && precedes_name(&text[index + 1..]) =>
            {
                Some(Token::Semicolon)
            }
            '・' if ends_in_lecturing(&word.folded) && precedes_name(&text[index + 1..]) => {
                Some(Token::Semicolon)
            }
            '・' if separates_names(&word.folded, &text[index + 1..]) => Some(Token::Comma),
            '・' if precedes_japanese_name(
                &word.folded,
                &text[index + 1..],
                !tokens.is_empty(),
            ) =>
            {
                Some(Token::Comma)
            }
            '&' if words::is_chinese_name(&word.folded)
                && words::starts_with_surname(&text[index + 1..]) =>
            {
                Some(Token::Comma)
            }
            '·' if word.len() == 3 && are_chinese_names(&word.folded, &text[index + 1..]) => {
                Some(Token::Comma)
            }
            '·' if are_korean_names(&word.folded, &text[index + 1..]) => Some(Token::Comma),
            // 朱丹溪·元
            '·' if words::is_known(&word.folded)
                && words::origin(&text[index + 1..]) == Some(words::Origin::Dynasty) =>
            {
                Some(Token::Space)
            }
            // A journal marks the author's institution so: 张三1, 李四2*.
            '0'..='9' | '*'
                if word.len() <= 4
                    && words::is_chinese_name(&word.folded)
                    && is_mark(&text[index..]) =>
            {
                None
            }
            _ if begins_role_in_hiragana(letters, index) => {
                tokens.extend([Token::Word(std::mem::take(&mut word)), Token::Space]);
                word.push(letters, index);
                None
            }
            '、' => Some(Token::Comma),
            ',' if !is_inside_latin() => Some(Token::Comma),
            _ if c.is_whitespace()
                && is_inside_role(&word.folded, &text[index..], !tokens.is_empty()) =>
            {
                None
            }
            _ if c.is_whitespace() && !is_inside_latin() => Some(Token::Space),
            _ => {
                word.push(letters, index);
                None
            }
        };
        if let Some(token) = token {
            tokens.extend((word.len() > 0).then(|| Token::Word(std::mem::take(&mut word))));
            tokens.push(token);
        }
        index += 1;
    }
    tokens.extend((word.len() > 0).then_some(Token::Word(word)));
    Some(tokens)
}
