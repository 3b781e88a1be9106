//! One name in two scripts: `Hŏ Chun 許浚`, `Li, Zhongzi (李中梓), 1588-1655`.

use std::borrow::Cow;

use super::{
    Agent, weigh, western,
    words::{self, VOCABULARY},
};
use crate::statement::{is_cjk, is_han, is_kana, isbd::without_full_stop, pinyin::is_romanised};

/// `None` unless Latin letters come first, and one bare name in ideographs follows.
pub fn read(part: &str) -> Option<Agent> {
    let part = part.trim();
    // Hán Nôm catalogues have it the other way round.
    if let Some((own, latin)) = part.split_once(" • ").filter(|(own, _)| is_bare_name(own)) {
        let is_reading = !latin.contains(is_cjk) && latin.split(' ').count() == own.chars().count();
        let agent = Agent { name: own.into(), reading: Some(latin.into()), ..Agent::default() };
        return (is_reading && own.chars().all(is_han)).then_some(agent);
    }
    let (before, rest) = part.split_at(part.find(is_cjk)?);
    let (own, after) = rest.split_at(rest.find(|c| !is_han(c)).unwrap_or(rest.len()));
    let latin = without_full_stop(before.trim_end_matches([' ', '(', '（', '=']));
    if !latin.starts_with(char::is_uppercase) || !is_bare_name(own) || after.contains(is_cjk) {
        return None;
    } else if !latin.contains(' ') {
        // A body stands under its country: `China. 太醫院`.
        let is_country = latin.len() > 4 && before.ends_with(". ") && after.is_empty();
        return is_country.then(|| Agent { name: part.into(), ..Agent::default() });
    } else if [",", "，", "、", " and", "&"].iter().any(|joiner| latin.ends_with(joiner)) {
        return None;
    }
    let is_bracketed = before.ends_with(['(', '（']);
    let after = if is_bracketed { after.strip_prefix([')', '）'])? } else { after };
    let (after, role) =
        western::without_role(after).map_or((after, None), |(rest, role)| (rest, Some(role)));
    let [mut agent] = western::read(&format!("{latin}{after}")).try_into().ok()?;
    agent.role = role.map(Into::into).or(agent.role);
    if !latin.starts_with(&agent.name) {
        return None;
    } else if is_bracketed {
        agent.descriptions.insert(0, own.into());
    } else {
        agent.is_doubtful |= may_be_two(&agent.name, own);
        agent.reading = Some(std::mem::replace(&mut agent.name, own.into()));
    }
    Some(agent)
}

/// `アサダ, ソウハク`, with or without the number of an authority record after it.
pub fn is_kana_reading(text: &str) -> bool {
    let text = without_number(text);
    text.starts_with(is_kana) && text.chars().all(|c| is_kana(c) || ", ー".contains(c))
}

fn without_number(text: &str) -> &str {
    let is_number =
        |(_, number): &(&str, &str)| number.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let halves = text.trim_end().strip_suffix('>').and_then(|text| text.rsplit_once('<'));
    halves.filter(is_number).map_or(text, |(rest, _)| rest).trim()
}

/// The name and the reading of `浅田, 宗伯||アサダ, ソウハク <DA01>`. Bars also stand between two names,
/// and only a reading has the comma.
pub fn name_and_reading(part: &str) -> Option<(&str, &str)> {
    part.split_once("||").filter(|halves| is_name_and_kana(halves) && halves.1.contains(", "))
}

fn is_name_and_kana((name, reading): &(&str, &str)) -> bool {
    name.contains(is_han) && is_kana_reading(reading)
}

/// Japanese catalogues put a reading after bars, or as in `浅田, 宗伯 <アサダ, ソウハク>`.
pub fn with_kana_in_brackets(statement: &str) -> Cow<'_, str> {
    if !statement.contains(['|', '>']) && statement.matches(", ").count() < 2 {
        return statement.into();
    }
    let rewritten = |part: &str| {
        let in_angles = || part.trim_end().strip_suffix('>')?.rsplit_once(['<', '‹']);
        // `浅田, 宗伯 アサダ, ソウハク`
        let after_space = || {
            let halves = part.split_at(part.find(is_kana)?);
            Some(halves).filter(|(name, reading)| {
                name.ends_with(' ')
                    && name.trim_end().ends_with(is_han)
                    && name.contains(", ")
                    && reading.contains(", ")
            })
        };
        match name_and_reading(part)
            .or_else(|| in_angles().or_else(after_space).filter(is_name_and_kana))
        {
            Some((name, reading)) => format!("{}({})", name.trim_end(), without_number(reading)),
            None => part.into(),
        }
    };
    let lines = statement
        .split('\n')
        .map(|line| line.split(';').map(rewritten).collect::<Vec<_>>().join(";"));
    lines.collect::<Vec<_>>().join("\n").into()
}

fn is_bare_name(text: &str) -> bool {
    let name = words::folded(text);
    let ends_in_role = |length: usize| {
        weigh::known_role(&name[name.len() - length..])
            .is_some_and(|cost| cost <= weigh::PLAIN_ROLE)
    };
    (2..=6).contains(&name.len())
        && (words::is_known(&name) || !(1..=2).any(ends_in_role))
        && !VOCABULARY.words_apart.has(&name)
        && words::origin(&name).is_none()
}

/// `Joseph Needham 李約瑟` is one person, and `Joseph Needham 魯桂珍` two.
fn may_be_two(latin: &str, own: &str) -> bool {
    latin.is_ascii() && words::is_chinese_name(&words::folded(own)) && !is_romanised(own, latin)
}
