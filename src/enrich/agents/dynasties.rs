//! A column 朝代 may have the time of the edition, or of only one of the authors.

use super::Reading;
use crate::{
    enrich::finding,
    message::msg,
    profile::{Kind, Profile},
    record::{Field, Finding, FindingKind, printable},
    statement::{agent, date::dynasty_of, is_cjk, key},
};

pub fn check_dynasties(profile: &Profile, fields: &[Field], findings: &mut Vec<Finding>) {
    for element in profile.elements.iter().filter(|element| element.kind == Kind::Agent) {
        let Some(term) = element.child_of_kind(Kind::Dynasty) else { continue };
        for field in element.fields(fields) {
            let Some((name, given)) =
                field.value.as_ref().zip(field.values(term.refinement()).next())
            else {
                continue;
            };
            let problem = match agent::other_dynasty(&name.text, &given.text) {
                Some(own) => {
                    msg!("dynasty-of-other", name = printable(&name.text), dynasty = own.name())
                }
                None if is_date(&given.text) => {
                    msg!("dynasty-is-date", name = printable(&name.text))
                }
                None => continue,
            };
            findings.push(finding(FindingKind::DoubtfulName, term, given, problem));
        }
    }
}

/// 明洪武戊午年 and 初刊於宋, but not 東漢末年.
fn is_date(text: &str) -> bool {
    let year = text.strip_suffix('年');
    text.contains('刊') || year.is_some_and(|year| !year.ends_with(['初', '中', '末', '早', '晚']))
}

impl Reading<'_> {
    /// With no roles, nothing tells joint authors from an author and a later commentator.
    pub(super) fn dynasty_of_several(&self) -> Option<Finding> {
        const MODERN: i32 = 1912;
        let agents = || self.of_one_dynasty.iter().map(|&index| &self.agents[index]);
        let roles = &self.element.child_of_kind(Kind::Responsibility)?.name;
        let term = self.element.child_of_kind(Kind::Dynasty)?;
        let given = agents().nth(1)?.values(term.refinement()).next()?;
        let (start, _) = dynasty_of(&given.text)?.years?;
        let names = agents().filter_map(|agent| Some(&agent.value.as_ref()?.text));
        let mut names: Vec<_> = names.filter(|name| name.contains(is_cjk)).collect();
        names.dedup_by_key(|name| key(name));
        // A famous name is held against the dynasty by itself.
        let is_open = start < MODERN
            && names.len() > 1
            && agents().all(|agent| !agent.has(roles))
            && names.iter().any(|name| !agent::has_known_dynasty(name));
        let names: Vec<_> = names.iter().take(5).map(|name| printable(name)).collect();
        let problem = msg!("dynasty-of-several", names);
        is_open.then(|| finding(FindingKind::DoubtfulName, term, given, problem))
    }
}
