//! One name in two scripts: `Hŏ Chun 許浚`, `Li, Zhongzi (李中梓), 1588-1655`.

use super::{Agent, weigh, western, words};
use crate::statement::{is_cjk, is_han, isbd::without_full_stop};

/// `None` unless Latin letters come first, and one bare name in ideographs follows.
pub fn read(part: &str) -> Option<Agent> {
    let (before, rest) = part.trim().split_at(part.trim().find(is_cjk)?);
    let (own, after) = rest.split_at(rest.find(|c| !is_han(c)).unwrap_or(rest.len()));
    let folded = words::folded(own);
    let has_role = (1..=2).any(|length| {
        folded.len() >= length
            && weigh::known_role(&folded[folded.len() - length..])
                .is_some_and(|cost| cost <= weigh::PLAIN_ROLE)
    });
    let is_bracketed = before.ends_with(['(', '（']);
    let latin = without_full_stop(before.trim_end_matches([' ', '(', '（', '=']));
    if !latin.starts_with(char::is_uppercase)
        || !latin.contains(' ')
        || latin.ends_with([',', '，', '、'])
        || !(2..=6).contains(&folded.len())
        || has_role
        || words::origin(&folded).is_some()
        || after.contains(is_cjk)
    {
        return None;
    }
    let after = if is_bracketed { after.strip_prefix([')', '）'])? } else { after };
    let [mut agent] = western::read(&format!("{latin}{after}")).try_into().ok()?;
    // A second name after the first is for the other reader.
    if !latin.starts_with(&agent.name) {
        return None;
    } else if is_bracketed {
        agent.descriptions.insert(0, own.into());
    } else {
        agent.reading = Some(std::mem::replace(&mut agent.name, own.into()));
    }
    Some(agent)
}
