//! A column 朝代 may have the time of the edition, and not that of the author.

use crate::{
    enrich::finding,
    message::msg,
    profile::{Kind, Profile},
    record::{Field, Finding, FindingKind, printable},
    statement::agent,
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
