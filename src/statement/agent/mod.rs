//! Reads a statement of responsibility: `(漢)張機撰 (晉)王叔和編`.

mod prefixes;
#[cfg(test)]
mod tests;
mod tokens;
mod weigh;
mod western;
mod words;

use super::{fold, is_cjk, is_han, is_kana, letters::Letters};
use tokens::{Token, Word, tokens};
use weigh::Setting;
use western::without_slashes;
use words::{Origin, VOCABULARY};

pub use words::is_body;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Agent {
    pub name: String,
    pub dynasty: Option<String>,
    /// Country, other names, dates, "attributed".
    pub descriptions: Vec<String>,
    pub role: Option<String>,
    /// The name in Latin letters or kana.
    pub reading: Option<String>,
    /// The name may begin or end elsewhere.
    pub is_doubtful: bool,
}

/// `None` for what cannot be split safely. In a Japanese record, a space or a slash stands inside a name.
pub fn read(statement: &str, is_japanese: bool) -> Option<Vec<Agent>> {
    const LONGEST_STATEMENT: usize = 4000;
    let statement = statement.trim_end_matches(['。', ' ']);
    if statement.len() > LONGEST_STATEMENT {
        return None;
    }
    let statement = &statement.replace("|~|", "|");
    // Western names have commas and brackets of their own: "Needham, Joseph (1900-1995)".
    if !statement.contains(is_cjk) {
        let names = statement
            .split([';', '；', '|', '\n'])
            .flat_map(|part| part.split("@@@"))
            .map(str::trim)
            .filter(|name| !name.is_empty());
        return Some(names.map(western::read).collect::<Vec<_>>())
            .filter(|agents| !agents.is_empty());
    }
    let letters = Letters::new(statement);
    let tokens = tokens(&letters)?;
    let mut reader = Reader { is_japanese, is_heading: is_heading(statement), ..Reader::default() };
    for (index, token) in tokens.iter().enumerate() {
        let mut later = tokens[index + 1..].iter();
        match token {
            Token::Space => reader.gap = reader.gap.max(Gap::Space),
            Token::Comma => reader.gap = reader.gap.max(Gap::Comma),
            Token::Semicolon => reader.gap = Gap::Semicolon,
            Token::Bracket(content) => {
                let next = later.find(|token| !matches!(token, Token::Space));
                reader.bracket(
                    content,
                    matches!(next, Some(Token::Word(word)) if !is_role_alone(word))
                        || (matches!(next, Some(Token::Bracket(_)))
                            && words::origin(&content.folded).is_some()),
                )?;
            }
            Token::Word(word) => {
                reader.is_listed = matches!(
                    later.clone().find(|token| !matches!(token, Token::Space)),
                    Some(Token::Comma)
                );
                reader.words_left =
                    later.clone().take(4).filter(|token| matches!(token, Token::Word(_))).count();
                let next = later.find(|token| !matches!(token, Token::Space | Token::Comma));
                reader.word(
                    word.clone(),
                    next.and_then(
                        |next| if let Token::Word(word) = next { Some(word) } else { None },
                    ),
                )?;
            }
        }
    }
    let is_finished = reader.next == Agent::default() && !reader.agents.is_empty();
    (is_finished && reader.agents.iter().all(|agent| is_name(agent, reader.agents.len())))
        .then_some(reader.agents)
}

/// `多紀, 元簡, 1755-1810`: the form in which catalogues write one Japanese name.
fn is_heading(statement: &str) -> bool {
    let mut names =
        statement.split(", ").filter(|part| !part.starts_with(|c: char| c.is_ascii_digit()));
    let is_name = |part: &str| part.chars().all(is_han);
    names.clone().count() == 2 && names.all(is_name)
}

/// Tells names from the sentences that stand in an author column now and then.
fn is_name(agent: &Agent, agents: usize) -> bool {
    const LONGEST_PERSON: usize = 7;
    let is_long =
        agent.name.chars().filter(|&c| is_han(c)).count() > LONGEST_PERSON && !is_body(&agent.name);
    // 語錄二卷, 附年譜 and 有塔銘 are parts of the book.
    let is_part = (agent.name.chars().count() > 3 && agent.name.ends_with('卷'))
        || (agents > 1
            && (agent.name.starts_with('附')
                || (agent.name.starts_with('有') && agent.role.is_none())));
    let is_prose = is_part
        || agent.name.contains(['。', '：', '《', '？', '！'])
        || (is_long && agents > 1 && agent.role.is_none());
    !is_prose
}

fn is_role_alone(word: &Word<'_>) -> bool {
    let rest = (1..=2).find_map(|length| {
        word.folded.split_at_checked(length).filter(|(start, _)| words::is_and_others(start))
    });
    let rest = rest.map_or(&word.folded[..], |(_, rest)| rest);
    rest.is_empty() || words::is_role(rest.strip_suffix(&['.']).unwrap_or(rest), true)
}

/// 學正 is made of roles, but after a comma or another role it is a name.
fn is_plain_role(word: &Word<'_>) -> bool {
    word.len() == 1
        || word.is_latin()
        || word.folded.first() == Some(&'等')
        || words::is_role(&word.folded, false)
        || VOCABULARY.roles_apart.contains(&word.folded)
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
    is_japanese: bool,
    is_heading: bool,
    agents: Vec<Agent>,
    /// What has been read of an agent whose name is still to come.
    next: Agent,
    /// The widest separator since the last name.
    gap: Gap,
    /// The first of the agents that the next role belongs to.
    group: usize,
    last_was_chinese_name: bool,
    /// Of the word at hand: a comma follows it, and so many words do, as far as it matters.
    is_listed: bool,
    words_left: usize,
    /// It holds several agents.
    is_run_on: bool,
}

impl Reader {
    fn current(&mut self) -> Option<&mut Agent> {
        self.agents.last_mut().filter(|_| self.gap <= Gap::Space && self.next == Agent::default())
    }

    fn bracket(&mut self, content: &Word<'_>, precedes_name: bool) -> Option<()> {
        let (text, origin) = (content.text(), words::origin(&content.folded));
        if text.is_empty() {
            return Some(());
        } else if origin.is_none() && is_role_alone(content) && self.current().is_some() {
            return self.role(content.clone());
        }
        let opens_agent = precedes_name
            && (origin.is_some()
                || self.gap > Gap::None
                || self.agents.last().is_some_and(|last| last.role.is_some()));
        let is_reading = content.folded.iter().all(|&c| !is_han(c) && !c.is_ascii_digit());
        let (agent, follows_name) = match self.current() {
            Some(agent) if !opens_agent => (agent, true),
            _ => (&mut self.next, false),
        };
        // (明末), (清·乾隆)
        let is_dynasty = origin.map_or_else(
            || {
                !follows_name
                    && super::date::dynasty_of(&text).is_some_and(|found| !found.is_country())
            },
            |origin| origin == Origin::Dynasty,
        );
        if is_dynasty && agent.dynasty.is_none() {
            agent.dynasty = Some(text);
        } else if follows_name
            && is_reading
            && agent.reading.is_none()
            && agent.name.contains(|c| is_han(c) || is_kana(c))
        {
            agent.reading = Some(text);
        } else {
            agent.descriptions.push(text);
        }
        Some(())
    }

    fn word(&mut self, mut word: Word<'_>, next: Option<&Word<'_>>) -> Option<()> {
        let precedes_name = next.is_some_and(|next| !is_role_alone(next));
        let is_dates = word.folded.first().is_some_and(char::is_ascii_digit) && word.is_latin();
        if let Some(agent) = self
            .agents
            .last_mut()
            .filter(|_| self.gap < Gap::Semicolon && self.next == Agent::default())
        {
            if is_dates {
                agent.descriptions.push(word.text());
                return Some(());
            } else if is_role_alone(&word)
                && (is_plain_role(&word) || (self.gap < Gap::Comma && agent.role.is_none()))
            {
                return self.role(word);
            } else if words::is_other_name(&word.folded) && !is_body(&word.text()) {
                agent.descriptions.push(word.take(weigh::role_start(&word.folded).max(3)).text());
                return self.role(word);
            }
        }
        if precedes_name && VOCABULARY.leading_roles.contains(&word.folded) {
            self.next.role = Some(word.text());
            return Some(());
        } else if self.next.dynasty.is_none() {
            let attribution = word.take(words::attribution_length(&word.folded));
            self.next.descriptions.extend((attribution.len() > 0).then(|| attribution.text()));
        }
        // 陳 and 唐 before a single name are its surname, and 英 is no country outside brackets.
        let is_surname = word.len() == 1
            && words::starts_with_surname(&word.folded)
            && !next.is_some_and(|next| {
                next.len() > 2
                    || (next.len() == 2
                        && (words::starts_with_surname(&next.folded)
                            || (self.words_left > 1 && "唐宋".contains(word.folded[0]))))
            });
        let stands_alone = precedes_name && !is_surname && !word.is_latin();
        let length = match words::origin(&word.folded) {
            _ if self.next.dynasty.is_some() => 0,
            Some(origin) if stands_alone && (origin == Origin::Dynasty || word.len() > 1) => {
                word.len()
            }
            _ if self.is_japanese || word.folded.contains(&'/') || word.is_latin() => 0,
            _ => {
                let (length, may_be_surname) = prefixes::dynasty_length(&word.folded);
                self.next.is_doubtful = may_be_surname;
                length
            }
        };
        let prefix = word.take(length);
        match words::origin(&prefix.folded) {
            Some(Origin::Dynasty) => self.next.dynasty = Some(prefix.text()),
            Some(Origin::Country) => self.next.descriptions.push(prefix.text()),
            None => {}
        }
        word.take(usize::from(
            length > 0 && word.folded.first().is_some_and(|c| !c.is_alphanumeric() && !is_han(*c)),
        ));
        while word.len() > 0 {
            let (length, separator) = self.first_agent_length(&word.folded);
            self.is_run_on = length < word.len();
            self.name(word.take(length))?;
            if word.len() > 0 {
                word.take(separator);
                self.gap = Gap::Comma;
            }
        }
        Some(())
    }

    /// The length of a word's first agent, and of the slash after it.
    fn first_agent_length(&self, word: &[char]) -> (usize, usize) {
        let is_name = |part: &[char]| words::is_chinese_name(&part[..weigh::name_length(part)]);
        let separates = |&slash: &usize| {
            weigh::role_start(&word[..slash]) < slash && is_name(&word[..slash])
                || !self.is_japanese && word.split(|&c| c == '/').all(is_name)
        };
        let at_slash =
            word.iter().position(|&c| c == '/').filter(separates).map(|slash| (slash, 1));
        // 般若共利言譯: the two did it together.
        let end = weigh::name_length(word);
        let together = word[..end].iter().position(|&c| c == '共').filter(|&at| {
            at > 1
                && end > at + 2
                && end < word.len()
                && end < 12
                && !is_body(&word[..end].iter().collect::<String>())
        });
        at_slash
            .or(together.map(|at| (at, 1)))
            .or_else(|| prefixes::second_agent_start(word).map(|start| (start, 0)))
            .unwrap_or((word.len(), 0))
    }

    fn name(&mut self, mut word: Word<'_>) -> Option<()> {
        // A given name after a slash may end like a role: 山田/正述.
        let has_no_role = word.is_latin() || (word.folded.contains(&'/') && self.is_japanese);
        let open =
            self.agents.last().filter(|last| last.role.is_none() || self.gap < Gap::Semicolon);
        let has_dynasty = !self.is_japanese
            && (self.next.dynasty.is_some() || open.is_some_and(|last| last.dynasty.is_some()));
        if !has_no_role && !self.is_japanese {
            let place =
                word.take(prefixes::place_length(&word.folded[..weigh::name_length(&word.folded)]));
            self.next.descriptions.extend((place.len() > 0).then(|| place.text()));
        }
        let split = weigh::split(
            &word.folded,
            Setting { expects_role: has_dynasty || self.is_run_on, is_listed: self.is_listed },
        );
        let role_start = if has_no_role { word.len() } else { split.role_start };
        let mut name = word.take(role_start);
        let length =
            if has_no_role { role_start } else { words::without_others(&name.folded).len() };
        let has_title =
            length > 3 && VOCABULARY.titles_after.contains(&name.folded[length - 2..length]);
        let (name, title, others) = (
            name.take(length - 2 * usize::from(has_title)),
            name.take(2 * usize::from(has_title)),
            name,
        );
        let is_odd = name.len() > 3
            && name.folded.iter().all(|&c| is_han(c))
            && !words::has_double_surname(&name.folded)
            && !is_body(&name.text())
            && {
                let has_surname = words::starts_with_surname(&name.folded);
                (has_surname && (has_dynasty || name.len() < 8))
                    || (has_dynasty && word.len() == 0)
                    || (name.len() > 7 && word.len() > 0)
                    || (word.len() == 0
                        && self.agents.last().is_some_and(|last| last.role.is_some()))
            };
        let is_foreign = self.is_japanese
            || self
                .next
                .descriptions
                .iter()
                .any(|text| words::origin(&fold(text).chars().collect::<Vec<_>>()).is_some());
        // 明 海眼會 may be a monk with a role that is not known.
        let may_hide_role = has_dynasty
            && !self.is_listed
            && self.words_left == 0
            && word.len() == 0
            && name.len() == 3
            && (!words::starts_with_surname(&name.folded)
                || name.folded.last().is_some_and(|c| VOCABULARY.verbs.contains(c)));
        let mut is_doubtful =
            !has_no_role && (split.is_close || may_hide_role || (is_odd && !is_foreign));
        let text = without_slashes(&name.text());
        let is_chinese_name = words::is_chinese_name(&name.folded);

        // 夏目 漱石, 李 時珍 and 夏目, 漱石 are one name; 張機 王冰 are two.
        let are_two = self.last_was_chinese_name
            && is_chinese_name
            && (!self.is_japanese || self.gap == Gap::Comma);
        let is_short = |name: &str| name.chars().count() <= 3 && name.chars().all(is_han);
        let may_be_japanese = self.is_japanese || (self.is_heading && !is_chinese_name);
        let joins = |last: &Agent| match self.gap {
            Gap::Space => {
                !are_two
                    && last.name.chars().count()
                        <= if last.dynasty.is_some() && has_dynasty { 1 } else { 4 }
                    && !last.name.contains(' ')
                    || name.is_latin()
                    || text.contains(is_kana)
            }
            Gap::Comma => {
                !are_two
                    && is_short(&last.name)
                    && is_short(&text)
                    && (last.name.chars().count() == 1 || (may_be_japanese && word.len() == 0))
            }
            // 松平(保科)容頌 has a former surname in the middle.
            Gap::None => {
                !are_two
                    && !self.last_was_chinese_name
                    && last.descriptions.len() == 1
                    && last.dynasty.is_none()
                    && is_short(&last.name)
                    && is_short(&text)
            }
            Gap::Semicolon => false,
        };
        let is_open = |last: &&Agent| {
            last.role.is_none() && last.reading.is_none() && self.next == Agent::default()
        };
        if self.agents.last().filter(is_open).is_some_and(joins) {
            let last = self.agents.last_mut()?;
            let between = match self.gap {
                Gap::Comma => ", ",
                Gap::None => "",
                _ => " ",
            };
            // What stands before the space may be a dynasty or a role that is not known.
            is_doubtful |= self.gap == Gap::Space
                && !is_foreign
                && last.name.chars().count() > 1
                && (word.len() > 0 || self.group > 0)
                && !name.is_latin();
            last.name.extend([between, &text]);
        } else {
            self.start_agent(text);
        }
        (self.gap, self.last_was_chinese_name) = (Gap::None, is_chinese_name);
        let agent = self.agents.last_mut()?;
        agent.is_doubtful |= is_doubtful;
        agent.descriptions.extend((title.len() > 0).then(|| title.text()));
        agent.descriptions.extend((others.len() > 2).then(|| others.text()));
        if word.len() > 0 { self.role(word) } else { Some(()) }
    }

    fn start_agent(&mut self, name: String) {
        let mut agent = Agent { name, ..std::mem::take(&mut self.next) };
        // In (明)張世賢，熊宗立撰 both are of the Ming, and both wrote.
        let is_unmarked = agent.dynasty.is_none() && agent.descriptions.is_empty();
        let shares = |last: &&Agent| {
            self.gap < Gap::Semicolon
                && last.role.is_none()
                && (is_unmarked || agent.dynasty == last.dynasty)
        };
        match self.agents.last().filter(shares) {
            Some(last) => agent.dynasty.clone_from(&last.dynasty),
            None => self.group = self.agents.len(),
        }
        self.agents.push(agent);
    }

    fn role(&mut self, mut word: Word<'_>) -> Option<()> {
        word.take(
            (1..=2)
                .find(|&length| word.folded.get(..length).is_some_and(words::is_and_others))
                .unwrap_or(0),
        );
        for agent in self.agents.get_mut(self.group..)?.iter_mut().filter(|_| word.len() > 0) {
            agent.role = Some(
                agent.role.take().map_or(word.text(), |first| format!("{first} {}", word.text())),
            );
        }
        self.gap = Gap::None;
        Some(())
    }
}
