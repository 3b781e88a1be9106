//! What a word is on its own, and what the tokens after it show.

use super::{
    split::split,
    tokens::{Token, Word},
    weigh::{self, Setting},
    words::{self, VOCABULARY},
};

use crate::statement::{date, is_cjk};

/// The tokens that are still to come.
#[derive(Clone, Copy)]
pub struct Ahead<'t, 'a>(pub &'t [Token<'a>]);

impl<'t, 'a> Ahead<'t, 'a> {
    pub fn past_spaces(self) -> &'t [Token<'a>] {
        &self.0[self.0.iter().take_while(|token| matches!(token, Token::Space)).count()..]
    }

    pub fn next_word(self) -> Option<&'t Word<'a>> {
        match self.0.iter().find(|token| !matches!(token, Token::Space | Token::Comma))? {
            Token::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn has_name(self) -> bool {
        matches!(self.past_spaces(), [Token::Word(word), ..] if !is_role_alone(word))
    }

    /// `釋 玄應 撰`, where the 釋 is no role.
    pub fn has_spaced_monk(self) -> bool {
        matches!(self.past_spaces(), [Token::Word(word), rest @ ..] if is_mark_of_monk(word, Ahead(rest)))
    }

    pub fn has_role(self) -> bool {
        match self.past_spaces() {
            [Token::Word(word), ..] => {
                is_role_alone(word)
                    && (is_plain_role(word) || word.len() < 3)
                    && !is_unknown_translator(word)
            }
            [Token::Bracket(content), rest @ ..] => {
                (words::origin(&content.folded).is_none() && is_role_alone(content))
                    || matches!(Ahead(rest).past_spaces(), [Token::Word(word), ..] if is_role_alone(word))
            }
            _ => false,
        }
    }

    /// With no space before it: `附錄(清)某撰`.
    pub fn has_agent_with_origin(self) -> bool {
        matches!(self.0, [Token::Bracket(content), rest @ ..]
            if words::origin(&content.folded).is_some() && Ahead(rest).has_name())
    }

    /// As in `世親造 陳 真諦譯`, where the first is likely to have a role too.
    pub fn has_agent_with_role(self) -> bool {
        let is_agent = |token: &Token<'_>| matches!(token, Token::Word(word) if word.has_role() || is_unknown_translator(word));
        matches!(self.0, [Token::Space | Token::Semicolon, ..])
            && self.0.iter().take(6).any(is_agent)
    }

    /// A gazetteer names who had it made (修), and then who wrote it (纂).
    pub fn has_compiler_next(self) -> bool {
        const NEAR: usize = 12;
        let mut roles = self.0.iter().take(NEAR).filter_map(|token| match token {
            Token::Word(word) => word.folded.last_chunk::<2>(),
            _ => None,
        });
        let role = roles.find(|end| end.contains(&'纂') || end[1] == '修');
        role.is_some_and(|role| role.contains(&'纂') && !matches!(role, ['编', _] | [_, '修']))
    }

    /// `某某(刪補)`, but not `某某(1846-1897)`.
    pub fn has_name_with_note(self) -> bool {
        matches!(self.past_spaces(), [Token::Word(_), Token::Bracket(content), ..] if !content.is_dates())
    }

    pub fn words(self) -> usize {
        self.0.iter().take(4).filter(|token| matches!(token, Token::Word(_))).count()
    }
}

/// A monk has no surname, and so what follows is not the next agent after a commentator.
pub fn is_mark_of_monk(word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
    let is_monks = |name: &Word<'_>| {
        name.len() > 1
            && (!words::starts_with_common_surname(&name.folded)
                || words::may_be_monk(&name.folded[..2]))
            && words::origin(&name.folded).is_none()
    };
    matches!(word.folded[..], ['释' | '僧'])
        && matches!(ahead.0, [Token::Space, ..])
        && matches!(ahead.past_spaces(), [Token::Word(name), ..] if !is_plain_role(name) && is_monks(name))
}

/// 失譯 says that the translator is not known, and is no role of the name before it.
pub fn is_unknown_translator(word: &Word<'_>) -> bool {
    word.folded == ['失', '译']
}

pub fn is_role_alone(word: &Word<'_>) -> bool {
    // 今釋 is a role, but 今釋撰 has a monk of that name.
    if let [name @ .., '撰' | '述' | '著' | '集' | '说'] = &word.folded[..]
        && VOCABULARY.rare_roles.has(name)
        && words::may_be_monk(name)
    {
        return false;
    }
    let rest = &word.folded[words::others_length(&word.folded)..];
    let rest = rest.strip_suffix(&['.']).unwrap_or(rest);
    rest.is_empty() || VOCABULARY.words_apart.has(rest) || weigh::known_role(rest).is_some()
}

/// 學正 is made of roles, but after a comma or another role it is a name.
pub fn is_plain_role(word: &Word<'_>) -> bool {
    word.len() == 1
        || words::others_length(&word.folded) > 0
        || VOCABULARY.words_apart.has(&word.folded)
        || word.is_latin()
        || weigh::known_role(&word.folded).is_some_and(|cost| cost < weigh::CLEAR_LEAD)
}

impl Word<'_> {
    /// `1737-1801`, `約1699`
    pub fn is_dates(&self) -> bool {
        let digits = self.folded.iter().filter(|c| c.is_ascii_digit()).count();
        let is_part = |c: &char| !is_cjk(*c) || "约前年生卒顷进士举人活动世纪".contains(*c);
        (digits > 0 && self.is_latin()) || (digits > 1 && self.folded.iter().all(is_part))
    }
    /// 二世 and 初代目, but 持世 is a name.
    pub fn is_generation(&self) -> bool {
        matches!(self.folded[..], [count, '世'] | [count, '代', '目']
            if words::is_numeral(&count) || count.is_ascii_digit() || count == '初')
    }
    pub fn is_made_of_verbs(&self) -> bool {
        self.len() == 2 && self.folded.iter().all(|c| VOCABULARY.verbs.has(c))
    }
    /// Of the `卷一至三:` or `卷五` that says which part the next agent wrote.
    pub fn part_label_length(&self, is_japanese: bool) -> usize {
        let is_part = |c: &&char| c.is_ascii_digit() || VOCABULARY.part_labels.has(c);
        let (label, rest) = self.folded.split_at(self.folded.iter().take_while(is_part).count());
        let is_unit = |c: &char| matches!(c, '卷' | '册');
        let is_numbered = label.iter().any(|c| !is_unit(c) && !matches!(c, '前' | '后'));
        match rest {
            _ if !is_numbered || !label.iter().any(is_unit) => 0,
            [':', ..] => label.len() + 1,
            // 八巻 and 巻上 are surnames.
            _ if label.len() == 2 && (is_japanese || words::is_numeral(&label[0])) => 0,
            [] | [_, _, _, ..] => label.len(),
            _ => 0,
        }
    }
    /// Of the country in `朝鮮·金禮蒙`. 德·昆西 has none.
    pub fn dotted_country_length(&self) -> Option<usize> {
        let dot = self.folded.iter().take(6).position(|c| matches!(c, '·' | '・' | '•'))?;
        let is_plain = dot > 1 || matches!(self.folded[0], '日' | '英' | '美' | '韩');
        (is_plain && self.len() > dot + 2 && weigh::is_country(&self.folded[..dot])).then_some(dot)
    }
    /// Of the dynasty in `金元·李杲` or `五代·蜀·韓保昇`, which dynasties.tsv does not have so.
    pub fn dotted_dynasty_length(&self) -> Option<usize> {
        let dot = self.folded.iter().take(6).rposition(|c| *c == '·')?;
        let mut parts = self.folded[..dot].split(|c| *c == '·');
        let is_dynasty = |part: &[char]| words::origin(part) == Some(words::Origin::Dynasty);
        (dot > 1
            && words::is_loose_dynasty(parts.clone().next_back()?)
            && parts.all(|part| is_dynasty(part) || words::is_loose_dynasty(part))
            && words::starts_with_surname(&self.folded[dot + 1..]))
        .then_some(dot)
    }
    /// 明萬曆, 清·乾隆. With another dynasty, it may be a name: 陳永定.
    pub fn is_reign(&self) -> bool {
        matches!(self.folded[..], ['明' | '清', _, _] | ['明' | '清', '·', _, _]) && {
            let text = self.text();
            let reading = date::read(&text, &date::Context::default());
            reading.words == text
                && reading.doubt.is_none()
                && self.folded.last().is_some_and(|c| !"宗祖帝".contains(*c))
        }
    }
    /// Whether 吳 or 陳 is a surname before two characters that may be a whole name: 吳 鞠通.
    pub fn is_surname_of(&self, given: &Self, ahead: Ahead<'_, '_>) -> bool {
        let is_given_name = !words::starts_with_common_surname(&given.folded)
            || given.folded.first().is_some_and(|c| VOCABULARY.given_name_starts.has(c));
        let has_role = ahead.words() > 1 && Ahead(&ahead.past_spaces()[1..]).has_role();
        self.folded.iter().all(|c| VOCABULARY.seldom_dynasties.has(c))
            && is_given_name
            && !has_role
            && !words::is_known(&given.folded)
            && !words::is_monk(&given.folded)
    }
    pub fn has_bare_dynasty(&self) -> bool {
        self.len() > 3 && {
            let split = split(&self.folded, Setting::default());
            !split.is_doubtful
                && split.agents.iter().any(|parts| parts.dynasty > 0 && parts.dot == 0)
        }
    }
    /// The length of the role in `主編張三`, `校訂者:張三`, or `原著 (清)張三`, if it can stand first.
    pub fn leading_role(&self, ahead: Ahead<'_, '_>, is_first: bool) -> Option<usize> {
        let word = &self.folded[..];
        let is_role = |at: usize| weigh::known_role(&word[..at]).is_some_and(|cost| cost <= 4);
        if let Some(colon) = word.iter().position(|&c| c == ':') {
            let label = &word[..colon];
            let is_role = weigh::known_role(label).is_some() || VOCABULARY.words_apart.has(label);
            let is_followed =
                colon + 1 < word.len() || ahead.has_name() || ahead.has_agent_with_origin();
            return (is_role && is_followed).then_some(colon);
        }
        let is_followed = |&length: &usize| match &word[length..] {
            [] => ahead.next_word().is_some_and(|next| !is_role_alone(next)),
            rest => length > 3 && rest.len() > 1,
        };
        let precedes_name = |&length: &usize| match &word[length..] {
            _ if !is_role(length) => false,
            // 企画, 文化庁
            [] if matches!(ahead.0, [Token::Comma, ..]) => {
                VOCABULARY.roles.has(word) && Ahead(&ahead.0[1..]).has_name()
            }
            [] => ahead.has_name() || ahead.has_agent_with_origin(),
            // As a colophon has it: 編輯者某某編譯所.
            name if word[length - 1] == '者' && words::is_body_name(name) => true,
            [name @ .., '等'] | name => {
                words::is_chinese_name(name)
                    && name.last().is_some_and(|c| !VOCABULARY.plain_roles.has(c))
            }
        };
        let lengths = (2..=word.len().min(4)).rev().filter(|_| is_first);
        VOCABULARY
            .leading_roles
            .start_of(word)
            .filter(is_followed)
            .or(lengths.into_iter().find(precedes_name))
    }
    pub fn has_role(&self) -> bool {
        split(&self.folded, Setting::default()).agents.iter().all(|parts| parts.role > 0)
    }
    /// As 甲共乙譯 does, though 甲 has none.
    pub fn ends_in_role(&self) -> bool {
        split(&self.folded, Setting::default()).agents.last().is_some_and(|parts| parts.role > 0)
    }
    /// Whether it ends in a short name and a role for sure.
    pub fn has_agent(&self) -> bool {
        let split = split(&self.folded, Setting::default());
        !split.is_doubtful && split.agents.iter().all(|parts| parts.role > 0 && parts.name <= 3)
    }
}
