//! Puts the words, brackets and separators of a statement together into agents.

mod asides;
mod before_name;
mod byline;

use super::{
    Agent, Habits, Heading,
    ahead::{Ahead, is_mark_of_monk, is_plain_role, is_role_alone, is_unknown_translator},
    doubt,
    famous::is_alias,
    split::{Parts, split},
    tokens::{Token, Word},
    weigh::{self, Expectation, Setting},
    western::{self, without_slashes},
    words::{self, Origin, VOCABULARY},
};
use crate::statement::{date::dynasty_of, is_cjk, is_han, is_kana, pinyin::is_romanised};

pub fn read(tokens: &[Token<'_>], habits: Habits, heading: Heading) -> Option<Vec<Agent>> {
    let words = tokens
        .iter()
        .filter_map(|token| if let Token::Word(word) = token { Some(word) } else { None });
    let has_brackets = matches!(tokens, [Token::Bracket(first), ..] if words::origin(&first.folded) == Some(Origin::Dynasty));
    let has_bare_dynasties = habits.has_bare_dynasties
        || (!has_brackets
            && words.clone().count() > 1
            && words.take(8).any(Word::has_bare_dynasty));
    let mut reader = Reader { habits, heading, has_bare_dynasties, ..Reader::default() };
    for (index, token) in tokens.iter().enumerate() {
        let ahead = Ahead(&tokens[index + 1..]);
        match token {
            Token::Space => reader.gap = reader.gap.max(Gap::Space),
            Token::Comma => reader.gap = reader.gap.max(Gap::Comma),
            Token::Semicolon => (reader.gap, reader.leading_role) = (Gap::Semicolon, None),
            Token::Bracket(content) => reader.bracket(content, ahead),
            Token::Word(word) if is_unknown_translator(word) && !reader.agents.is_empty() => {}
            Token::Word(word) => reader.word(word.clone(), ahead),
        }
    }
    // After an author, 弟子節鈔 names nobody.
    let is_title = |agent: &Agent| {
        let name = words::folded(&agent.name);
        agent.dynasty.is_none()
            && (VOCABULARY.titles_before.has(&name) || VOCABULARY.unnamed_groups.has(&name))
    };
    if reader.agents.len() > 1 && !is_title(&reader.agents[0]) {
        reader.agents.retain(|agent| !is_title(agent) || agent.role.is_none());
    }
    // In `某 撰 某 匡謬`, the last word is rather a role that is not listed.
    if let [first, .., before, last] = &mut reader.agents[..]
        && (first.role.is_some(), &before.role, &last.role) == (true, &None, &None)
    {
        last.is_doubtful |= last.name.chars().count() == 2;
    }
    // In `惠慶宮 洪氏 著`, the first word is the lady's title, or her clan's seat.
    if let [first, lady] = &mut reader.agents[..]
        && matches!(words::folded(&lady.name)[..], [_, '氏'])
        && !tokens.iter().any(|token| matches!(token, Token::Comma | Token::Semicolon))
    {
        first.is_doubtful |= first.role == lady.role && !first.name.ends_with('氏');
    }
    // 代田, 文誌 may have a Japanese surname that is not listed.
    if let [family, given] = &mut reader.agents[..]
        && heading == Heading::Perhaps
    {
        family.is_doubtful |= doubt::may_be_half(family) && doubt::may_be_half(given);
    }
    let count = reader.agents.len();
    for agent in &mut reader.agents {
        agent.is_doubtful |= doubt::is_half_or_double(agent, count);
    }
    (reader.next.is_blank() && !reader.agents.is_empty()).then_some(reader.agents)
}

/// `吳瑭 Wu Tang`
fn is_reading_of(agent: &Agent, latin: &str) -> bool {
    agent.name.chars().all(is_han) && is_romanised(&agent.name, latin)
}

/// Of the 孟英 in `王士雄 孟英撰`.
fn alias_length(agent: &Agent, word: &Word<'_>) -> Option<usize> {
    let is_whole = |&length: &usize| {
        let (alias, role) = word.folded.split_at(length);
        (role.is_empty() || weigh::known_role(role).is_some()) && is_alias(&agent.name, alias)
    };
    super::is_known(&agent.name).then(|| (2..=word.len().min(5)).rev().find(is_whole))?
}

/// Whether the word that ends a statement is the dynasty of the name before it. 唐 in `王 唐` is not.
fn is_dynasty_of(agent: &Agent, word: &Word<'_>) -> bool {
    let is_plain = match word.folded[..] {
        [_] => super::is_known(&agent.name),
        [.., last] => "代朝".contains(last) && super::is_chinese_name(&agent.name),
        [] => false,
    };
    is_plain && agent.dynasty.is_none() && words::origin(&word.folded) == Some(Origin::Dynasty)
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Comma,
    Semicolon,
}

#[derive(Default)]
struct Reader {
    habits: Habits,
    heading: Heading,
    has_bare_dynasties: bool,
    /// A role that stood before the names, as in 主编 张三 李四.
    leading_role: Option<String>,
    /// Otherwise, the 考異 of `某撰；考異(清)某撰` is a part of the book.
    leads_with_roles: bool,
    agents: Vec<Agent>,
    /// What has been read of an agent whose name is still to come.
    next: Agent,
    /// The widest separator since the last name.
    gap: Gap,
    /// The first of the agents that the next role belongs to.
    group: usize,
    last_was_chinese_name: bool,
    is_in_note: bool,
    /// A place or a kinship stood before the name, so a 字 may stand after it.
    is_in_byline: bool,
    /// In `日本 某某記`, it stands where a dynasty would.
    has_bare_country: bool,
}

impl Reader {
    /// The last agent, if nothing wider than this gap and no part of another agent has come since.
    fn last_within(&mut self, gap: Gap) -> Option<&mut Agent> {
        self.agents.last_mut().filter(|_| self.gap <= gap && self.next.is_blank())
    }

    fn bracket(&mut self, content: &Word<'_>, ahead: Ahead<'_, '_>) {
        let (text, origin) = (content.text(), words::origin(&content.folded));
        if text.is_empty() {
            return;
        } else if origin.is_none()
            && (is_role_alone(content)
                || content.is_made_of_verbs()
                || (self.is_bracketed_role(content) && !ahead.has_role()))
            && self.last_within(Gap::Space).is_some()
        {
            return self.role(content.clone());
        }
        let precedes_name = ahead.has_name()
            || (origin.is_some()
                && matches!(ahead.past_spaces(), [Token::Bracket(next), ..] if !is_plain_role(next)));
        let follows_role = self.agents.last().is_some_and(|last| last.role.is_some());
        let is_note = follows_role
            && origin.is_none()
            && self.gap == Gap::None
            && content.len() > 2
            && !content.folded.iter().any(char::is_ascii_alphanumeric);
        if is_note && !(precedes_name && matches!(ahead.0, [Token::Word(_), ..])) {
            return;
        }
        let opens_agent =
            precedes_name && (origin.is_some() || self.gap > Gap::None || follows_role);
        let is_reading = content.folded.iter().all(|&c| !is_han(c) && !c.is_ascii_digit());
        let (agent, follows_name) = match self.last_within(Gap::Space) {
            Some(agent) if !opens_agent => (agent, true),
            _ => (&mut self.next, false),
        };
        // (明末), (清·乾隆)
        let is_dynasty = origin.map_or_else(
            || {
                // 永嘉 is a county, and also an era.
                !follows_name
                    && !VOCABULARY.places.has(&content.folded)
                    && dynasty_of(&text).is_some_and(|found| !found.is_country())
            },
            |origin| origin == Origin::Dynasty,
        );
        // 이시진(李時珍, 明)
        let with_dynasty = text
            .rsplit_once(", ")
            .filter(|(_, last)| words::origin(&words::folded(last)) == Some(Origin::Dynasty));
        if let Some((other, dynasty)) =
            with_dynasty.filter(|_| follows_name && agent.dynasty.is_none())
        {
            agent.dynasty = Some(dynasty.into());
            agent.descriptions.push(other.into());
        } else if is_dynasty && agent.dynasty.is_none() {
            // (明釋) is a monk of the Ming.
            let mut content = content.clone();
            let is_of_monk = matches!(content.folded[..], [_, .., '释' | '僧']);
            agent.dynasty = Some(content.take(content.len() - usize::from(is_of_monk)).text());
            agent.descriptions.extend(is_of_monk.then(|| content.text()));
        } else if follows_name
            && is_reading
            && agent.reading.is_none()
            && agent.name.contains(|c| is_han(c) || is_kana(c))
            // A body's address or its initials.
            && !((text.contains(", ") || text.bytes().all(|byte| byte.is_ascii_uppercase()))
                && super::is_body(&agent.name))
        {
            agent.reading = Some(text);
        } else {
            agent.descriptions.push(text);
        }
    }

    /// `某某(朱校)` and `某某(以宋本校)`, but not `某某(王冰注)` or `某某(字子刊)`.
    fn is_bracketed_role(&self, content: &Word<'_>) -> bool {
        let [first, .., last] = content.folded[..] else { return false };
        self.gap == Gap::None
            && self
                .agents
                .last()
                .is_some_and(|agent| agent.role.is_none() && agent.dynasty.is_some())
            && "撰著编辑纂注校订译评批".contains(last)
            && !"字号".contains(first)
            && (content.len() == 2 || "以据用".contains(first))
    }

    fn word(&mut self, mut word: Word<'_>, ahead: Ahead<'_, '_>) {
        word.take(word.part_label_length(self.habits.is_japanese));
        if let Some(length) = word.dotted_country_length() {
            self.next.descriptions.push(word.take(length).text());
            word.take(1);
        }
        if let Some(length) = word.dotted_dynasty_length().filter(|_| self.next.dynasty.is_none()) {
            self.next.dynasty = Some(word.take(length).text());
            word.take(1);
        }
        // 主編 甲 副主編 乙
        if self.leads_with_roles
            && word.len() > 1
            && is_role_alone(&word)
            && is_plain_role(&word)
            && ahead.has_name()
        {
            (self.gap, self.leading_role) = (Gap::Semicolon, None);
        }
        // 周琦;等
        if word.len() == 0 || (word.folded == ['等'] && self.gap == Gap::Semicolon) {
            return;
        }
        if self.passes_over(&word, ahead)
            || self.takes_courtesy_name(&word, ahead)
            || self.adds_to_last(&mut word, ahead)
            || self.precedes_name(&mut word, ahead)
            || self.opens_byline(&word, ahead)
        {
            return;
        }
        while word.len() > 0 {
            let length = self.first_agents_length(&word.folded);
            let part = word.take(length);
            let is_last = word.take(1).len() == 0;
            self.agents_of(part, if is_last { ahead } else { Ahead(&[]) });
            self.gap = if is_last { Gap::None } else { Gap::Comma };
        }
    }

    /// Takes dates, a role or another name.
    fn adds_to_last(&mut self, word: &mut Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let gap = self.gap;
        let is_unlisted_role = self.is_unlisted_role(word, ahead);
        let Some(agent) = self.last_within(Gap::Comma) else { return false };
        let is_dates = word.is_dates() && agent.name.contains(is_cjk);
        // 吳其濬, 進士 1817
        let is_dated_degree = matches!(word.folded[..], ['进', '士'] | ['举', '人'])
            && ahead.next_word().is_some_and(Word::is_dates);
        let text = word.text();
        // 敬節 is made of roles, but not in 大塚 敬節.
        let is_given_name = || {
            (ahead.has_role() || (word.len() == 2 && !VOCABULARY.roles.has(&word.folded)))
                && VOCABULARY.japanese_surnames.has(&words::folded(&agent.name))
        };
        // 張 文 編
        let is_given_name_alone = word.len() == 1
            && words::others_length(&word.folded) == 0
            && ahead.has_role()
            && agent.role.is_none()
            && matches!(words::folded(&agent.name)[..], [surname] if words::starts_with_common_surname(&[surname]));
        // 錢乙，宋代
        let is_last_dynasty = ahead.past_spaces().is_empty() && is_dynasty_of(agent, word);
        // 題(唐)孫思邈撰, 同學 某某 校
        let is_of_next = agent.role.is_some()
            && ((VOCABULARY.attributions.has(&word.folded) && ahead.has_agent_with_origin())
                || (VOCABULARY.pupils.has(&word.folded) && ahead.has_name())
                || is_mark_of_monk(word, ahead));
        let may_be_role = is_role_alone(word)
            && !is_of_next
            && !is_given_name_alone
            && (is_plain_role(word)
                || (gap < Gap::Comma && agent.role.is_none() && !is_given_name()));
        if let Some((dates, role)) = western::without_role(&text).filter(|_| is_dates) {
            agent.descriptions.push(dates.into());
            agent.role.get_or_insert_with(|| role.trim_end_matches('.').into());
        } else if is_dates || word.is_generation() || is_dated_degree {
            // A single digit is the mark of an institution.
            agent.descriptions.extend((word.len() > 1).then_some(text));
        } else if word.is_latin() && agent.reading.is_none() && is_reading_of(agent, &text) {
            agent.reading = Some(text);
        } else if is_last_dynasty {
            agent.dynasty = Some(text);
        } else if may_be_role {
            self.role(word.clone());
        } else if is_unlisted_role {
            agent.is_doubtful = true;
            self.role(word.clone());
        } else if let Some(length) =
            (agent.role.is_none()).then(|| alias_length(agent, word)).flatten()
        {
            agent.descriptions.push(word.take(length).text());
            self.role(word.clone());
        } else if words::is_other_name(&word.folded) && !words::is_body_name(&word.folded) {
            let is_role = |&at: &usize| {
                weigh::known_role(&word.folded[at..]).is_some_and(|cost| cost < weigh::CLEAR_LEAD)
            };
            let length = (3..word.len()).find(is_role).unwrap_or(word.len());
            agent.descriptions.push(word.take(length).text());
            self.role(word.clone());
        } else {
            return false;
        }
        true
    }

    /// In `清 孫詒讓 閒詁` and `大田南畝 狂詠`, a whole name has a last word that is none.
    fn is_unlisted_role(&self, word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let Some(last) = self.agents.last().filter(|last| last.role.is_none()) else {
            return false;
        };
        let is_whole = (self.last_was_chinese_name
            && (last.dynasty.is_some() || last.name.chars().count() == 3)
            && !self.habits.is_japanese)
            || (last.name.chars().count() > 3 && last.name.chars().all(is_han))
            || last.reading.is_some()
            // (明)如馨 纂要
            || (last.dynasty.is_some()
                && last.name.chars().count() > 1
                && word.folded.first().is_some_and(|c| VOCABULARY.plain_roles.has(c)));
        // With no dynasty to set the form, it may as well be his 字.
        let verbs = word.folded.iter().filter(|c| VOCABULARY.verbs.has(c)).count();
        // 撰札記, 蒐錄編註
        let is_phrase = (3..=5).contains(&word.len())
            && verbs + 1 >= word.len()
            && last.dynasty.is_some()
            && !words::may_be_monk(&word.folded[..2])
            && (word.len() > 3 || VOCABULARY.plain_roles.has(&word.folded[0]));
        is_whole
            && (verbs > 0 || last.dynasty.is_some() || last.reading.is_some())
            && self.gap == Gap::Space
            && (word.len() == 2 || is_phrase || (word.len() == 1 && last.reading.is_some()))
            && word.folded.iter().all(|&c| is_han(c))
            && (word.len() == 1 || !words::starts_with_surname(&word.folded))
            && !matches!(ahead.0, [Token::Bracket(_), ..])
            && !words::is_monk(&word.folded)
            && words::origin(&word.folded).is_none()
            && !ahead.has_role()
            && !super::is_body(&last.name)
    }

    /// Up to a slash that stands between agents, and not inside a name as in 山田/正述.
    fn first_agents_length(&self, word: &[char]) -> usize {
        let first = |part: &[char]| {
            split(part, Setting::default()).agents.first().copied().unwrap_or_default()
        };
        let is_name = |part: &[char]| {
            words::is_chinese_name(&part[..first(part).name]) || words::is_nobody(part)
        };
        let is_whole_japanese = |part: &[char]| {
            part.len() > 2 && (words::is_japanese_name(part) || words::is_chinese_name(part))
        };
        let separates = |&slash: &usize| {
            word.split(|&c| c == '/').all(is_whole_japanese)
                || (first(&word[..slash]).role > 0 && is_name(&word[..slash]))
                || (!self.habits.is_japanese
                    && word.split(|&c| c == '/').all(is_name)
                    // 高井 is a Japanese surname.
                    && !(slash == 2 && word.len() < 6 && VOCABULARY.japanese_starts.has(&word[1])
                        && !words::starts_with_common_surname(&word[3..])))
        };
        word.iter().position(|&c| c == '/').filter(separates).unwrap_or(word.len())
    }

    fn setting(&self, word: &[char], ahead: Ahead<'_, '_>) -> Setting {
        let open =
            self.agents.last().filter(|last| last.role.is_none() || self.gap < Gap::Semicolon);
        let is_dated =
            self.next.dynasty.is_some() || open.is_some_and(|last| last.dynasty.is_some());
        let follows_role = self.agents.last().is_some_and(|last| last.role.is_some());

        let role = match ahead.past_spaces() {
            _ if ahead.has_role() => Expectation::Apart,
            _ if self.leading_role.is_some() => Expectation::None,
            _ if self.habits.has_no_roles && !follows_role => Expectation::None,
            _ if word.last() == Some(&'修') && ahead.has_compiler_next() => Expectation::Sure,
            [Token::Comma, ..] => Expectation::Shared,
            _ if follows_role || ahead.has_agent_with_role() => Expectation::Sure,
            _ if is_dated || self.has_bare_country => Expectation::Likely,
            _ => Expectation::Open,
        };
        Setting {
            role,
            is_japanese: self.habits.is_japanese && self.next.dynasty.is_none(),
            is_foreign: self.next.descriptions.iter().any(|text| super::is_country(text)),
            has_dynasty: self.next.dynasty.is_some(),
            shares_role: self.agents.last().is_some_and(|last| last.role.is_none())
                && self.gap < Gap::Semicolon,
            has_bare_dynasties: self.has_bare_dynasties,
            precedes_agent: ahead.has_agent_with_origin(),
        }
    }

    fn agents_of(&mut self, mut word: Word<'_>, ahead: Ahead<'_, '_>) {
        // A given name after a slash may end like a role.
        if word.folded.contains(&'/') && self.habits.is_japanese {
            return self.name(&word, false, false);
        } else if word.is_latin() {
            return self.name(&word, false, western::is_doubtful(&word.text()));
        }
        let split = split(&word.folded, self.setting(&word.folded, ahead));
        for parts in split.agents {
            let Parts { dynasty, dot, epithet, name, title, others, role, rest } = parts;
            let [dynasty, _, epithet, name, title, others, role, _] =
                [dynasty, dot, epithet, name, title, others, role, rest]
                    .map(|length| word.take(length));
            let text = |part: &Word<'_>| (part.len() > 0).then(|| part.text());
            self.next.dynasty = self.next.dynasty.take().or(text(&dynasty));
            self.next.descriptions.extend(text(&epithet));
            let may_be_surname =
                self.heading == Heading::Sure || words::starts_with_surname(&name.folded);
            let is_doubtful = split.is_doubtful && (name.len() > 1 || !may_be_surname);
            // 男爔校 has a given name of one character.
            let is_relative = !self.agents.is_empty()
                && name.folded.first().is_some_and(|c| VOCABULARY.kin.has(c));
            // 乾隆敕撰 names the emperor only by his reign.
            let is_reign = role.folded.iter().any(|c| "敕官".contains(*c))
                && others.len() == 0
                && dynasty_of(&name.text()).is_some();
            // 素問(唐)王冰注
            let may_be_title = role.len() == 0
                && ahead.has_agent_with_origin()
                && !words::is_chinese_name(&name.folded);
            self.name(
                &name,
                role.len() > 0,
                is_doubtful
                    || may_be_title
                    || is_relative
                    || is_reign
                    || (name.is_latin() && western::is_doubtful(&name.text())),
            );
            if let Some(agent) = self.agents.last_mut() {
                agent.descriptions.extend(text(&title));
                agent.descriptions.extend(text(&others).filter(|_| others.len() > 2));
            }
            self.role(role);
            self.gap = Gap::Comma;
        }
    }

    fn name(&mut self, name: &Word<'_>, has_role: bool, mut is_doubtful: bool) {
        is_doubtful |= VOCABULARY.no_names.has(&name.folded);
        let (text, gap) = (without_slashes(&name.text()), self.gap);
        let (is_foreign, has_roles) =
            (self.habits.is_japanese || name.is_latin(), has_role || self.group > 0);
        match self.continues_last(name, has_role).then(|| self.agents.last_mut()).flatten() {
            Some(last) => {
                // What stands before the space may be a dynasty or a role that is not known.
                is_doubtful |= gap == Gap::Space
                    && !is_foreign
                    && has_roles
                    && (last.name.chars().filter(|&c| is_han(c)).count() > 1
                        || name.len() > 2
                        || has_role);
                // 梁 寶唱 may be a monk of the Liang.
                is_doubtful |= gap == Gap::Space
                    && words::may_be_monk(&name.folded)
                    && last.dynasty.is_none()
                    && words::origin(&words::folded(&last.name)) == Some(Origin::Dynasty);
                // 唐宗海 容川 has a whole name, and then his 字.
                is_doubtful |= gap == Gap::Space && !is_foreign && super::is_known(&last.name);
                // 繡谷 吳繼武 has an unlisted place, and then a whole name.
                is_doubtful |= gap == Gap::Space
                    && !is_foreign
                    && name.len() == 3
                    && words::starts_with_common_surname(&name.folded)
                    && last.name.chars().count() == 2
                    && !VOCABULARY.japanese_surnames.has(&words::folded(&last.name));
                let between = match gap {
                    Gap::Comma => ", ",
                    Gap::None => "",
                    _ => " ",
                };
                last.name.extend([between, &text]);
            }
            None => {
                // 岡本為竹 一抱子 has a whole name, and then his 號.
                is_doubtful |= gap == Gap::Space
                    && self.next.is_blank()
                    && !words::is_japanese_name(&name.folded)
                    && !words::starts_with_common_surname(&name.folded)
                    && self.agents.last().is_some_and(|last| {
                        last.role.is_none()
                            && are_whole_names(&words::folded(&last.name), &name.folded)
                    });
                self.start_agent(text)
            }
        }
        self.last_was_chinese_name = words::is_chinese_name(&name.folded);
        self.agents.last_mut().into_iter().for_each(|agent| agent.is_doubtful |= is_doubtful);
    }

    /// 夏目 漱石, 李 時珍 and 夏目, 漱石 are one name; 張機 王冰 are two.
    fn continues_last(&self, name: &Word<'_>, has_role: bool) -> bool {
        // A role that led does not end a name that has only its surname yet.
        let is_surname = |name: &str| {
            name.chars().count() == 1 || VOCABULARY.japanese_surnames.has(&words::folded(name))
        };
        let is_open = |last: &&Agent| {
            (last.role.is_none()
                || (last.role == self.leading_role
                    && self.gap == Gap::Space
                    && is_surname(&last.name)
                    && !VOCABULARY.japanese_surnames.has(&name.folded)))
                && last.reading.is_none()
                && self.next.is_blank()
        };
        let Some(last) = self.agents.last().filter(is_open) else { return false };
        let (is_japanese, is_chinese_name) =
            (self.habits.is_japanese, words::is_chinese_name(&name.folded));
        let are_two = (self.last_was_chinese_name
            && is_chinese_name
            && (!is_japanese || self.gap == Gap::Comma))
            || (words::is_known(&name.folded) && super::is_known(&last.name));
        let is_short = |name: &str| name.chars().count() <= 3 && name.chars().all(is_han);
        let are_short = !are_two && is_short(&last.name) && is_short(&name.text());
        let length = last.name.chars().count();
        match self.gap {
            Gap::Space if words::is_part_of_body(&name.folded, &words::folded(&last.name)) => true,
            // 林/良適 丹羽/正伯
            Gap::Space if is_japanese && name.folded.contains(&'/') => false,
            Gap::Space if are_whole_names(&words::folded(&last.name), &name.folded) => false,
            Gap::Space => {
                let longest = if last.dynasty.is_some() && !is_japanese { 1 } else { 4 };
                (!are_two && length <= longest && !last.name.contains(' '))
                    || name.is_latin()
                    || name.folded.iter().any(|&c| is_kana(c))
            }
            Gap::Comma => {
                let is_surname = VOCABULARY.japanese_surnames.has(&words::folded(&last.name));
                match self.heading {
                    Heading::Sure => true,
                    Heading::Perhaps if !has_role && is_surname => true,
                    // 劉怡伶, 斎藤修
                    Heading::Perhaps
                        if length == 3
                            && words::starts_with_common_surname(&words::folded(&last.name))
                            && VOCABULARY
                                .japanese_surnames
                                .start_of(&name.folded)
                                .is_some_and(|end| end < name.len()) =>
                    {
                        false
                    }
                    Heading::Perhaps if !has_role => {
                        are_short && (is_japanese || !is_chinese_name || length == 1)
                    }
                    _ => are_short && length == 1,
                }
            }
            // 松平(保科)容頌 has a former surname in the middle.
            Gap::None if words::is_body_name(&name.folded) => last.descriptions.len() == 1,
            Gap::None => {
                are_short
                    && !self.last_was_chinese_name
                    && last.descriptions.len() == 1
                    && last.dynasty.is_none()
            }
            Gap::Semicolon => false,
        }
    }

    fn start_agent(&mut self, name: String) {
        let mut agent =
            Agent { name, role: self.leading_role.clone(), ..std::mem::take(&mut self.next) };
        // In (明)張世賢，熊宗立撰 both are of the Ming, and both wrote.
        let is_unmarked = agent.dynasty.is_none() && agent.descriptions.is_empty();
        let shares = |last: &&Agent| {
            self.gap < Gap::Semicolon
                && last.role.is_none()
                && !super::is_nobody(&last.name)
                && (is_unmarked || agent.dynasty == last.dynasty)
        };
        match self.agents.last().filter(shares) {
            Some(last) => agent.dynasty.clone_from(&last.dynasty),
            None => self.group = self.agents.len(),
        }
        self.agents.push(agent);
    }

    fn role(&mut self, mut word: Word<'_>) {
        word.take(words::others_length(&word.folded));
        self.is_in_byline &= word.len() == 0;
        for agent in self.agents.iter_mut().skip(self.group).filter(|_| word.len() > 0) {
            if word.len() > 1 && VOCABULARY.attributions.has(&word.folded) {
                agent.descriptions.push(word.text());
                continue;
            }
            // Bookshops add 著 or 著作 after whatever role a name has.
            if agent.role.is_some()
                && agent.role != self.leading_role
                && (word.folded == ['著', '作'] || agent.role == Some(word.text()))
            {
                continue;
            }
            // What led was the title of his part: 音義(清)某著.
            agent
                .role
                .take_if(|role| Some(&*role) == self.leading_role.as_ref())
                .into_iter()
                .for_each(|part| agent.descriptions.push(part));
            agent.role = Some(
                agent.role.take().map_or(word.text(), |first| format!("{first} {}", word.text())),
            );
        }
        self.gap = Gap::None;
    }
}

/// 杉田玄白 前野良沢. Hardly a surname has four ideographs, and a name after it then has two.
fn are_whole_names(first: &[char], second: &[char]) -> bool {
    let is_person = |name: &[char]| name.iter().all(|&c| is_han(c)) && !words::is_body_name(name);
    (first.len() == 4 || (first.len() == 3 && second.len() > 3 && words::is_japanese_name(second)))
        && (3..=5).contains(&second.len())
        && is_person(first)
        && is_person(second)
        && (words::is_japanese_name(first) || words::is_japanese_name(second))
}
