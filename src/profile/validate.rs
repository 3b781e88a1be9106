//! Holds a record against its standard.

use serde::Deserialize;

use super::{Kind, Profile, Term};
use crate::{
    message::{Message, msg},
    record::{Field, Finding, FindingKind, printable},
};

/// When a conditional term is needed.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Condition {
    /// Any one of these meets the condition. The finding names the first.
    needs: Vec<String>,
    /// Whether each named agent must meet it, not just the record.
    #[serde(default)]
    each_agent: bool,
    /// Applies only to a record that has a date before this year.
    before: Option<i32>,
    when: Option<Mention>,
    /// The code of a message.
    reason: String,
}

/// The years that a term may name in one sort of record.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Range {
    path: String,
    when: Mention,
    first: Option<i32>,
    last: i32,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Mention {
    paths: Vec<String>,
    /// In lower case. With none, any value counts.
    #[serde(default)]
    contain: Vec<String>,
}

impl Mention {
    fn holds(&self, profile: &Profile, fields: &[Field]) -> bool {
        let terms = self.paths.iter().filter_map(|path| profile.term(path));
        terms.flat_map(|term| term.values(fields)).any(|value| {
            let text = value.text.to_lowercase();
            self.contain.is_empty() || self.contain.iter().any(|word| text.contains(word))
        })
    }
}

impl Profile {
    pub fn validate(&self, fields: &[Field], findings: &mut Vec<Finding>) {
        let mut report = |kind, term: &Term, problem: Message| {
            if !findings.iter().any(|found| found.kind == kind && found.path == term.path) {
                let message = msg!(
                    "about-term",
                    path = term.path,
                    label = term.label[1],
                    problem,
                    clause = self.cite(term)
                );
                findings.push(Finding::new(kind, &term.path, message));
            }
        };
        let mut counts = vec![0; self.elements.len()];
        for (index, _) in fields.iter().filter_map(|field| self.places.get(&field.element)) {
            counts[*index] += 1;
        }
        for (element, count) in self.elements.iter().zip(counts) {
            check_count(element, count, &mut report);
            if count > 0 {
                check_occurrences(element, fields, &mut report);
            }
        }
        for condition in &self.conditions {
            if let Some(term) = self.unmet(condition, fields) {
                let problem = msg!("term-missing", reason = Message::named(&condition.reason));
                report(FindingKind::MissingConditional, term, problem);
            }
        }
        for range in self.ranges.iter().filter(|range| range.when.holds(self, fields)) {
            if let Some(term) = self.term(&range.path) {
                range.check(term, fields, &mut report);
            }
        }
    }

    fn unmet(&self, condition: &Condition, fields: &[Field]) -> Option<&Term> {
        let needs = || condition.needs.iter().filter_map(|path| self.term(path));
        let term = needs().next()?;
        let met = if condition.each_agent {
            let is_named = |field: &&Field| {
                field.value.as_ref().is_some_and(|name| !self.is_anonymous(&name.text))
            };
            term.fields(fields)
                .filter(is_named)
                .all(|agent| needs().any(|need| need.occurs_in(agent)))
        } else {
            // A dynasty or a role with no name is no agent.
            let is_named = |need: &Term| {
                let statement = need.child_of_kind(Kind::Statement);
                need.values(fields).next().is_some()
                    || statement.is_some_and(|term| term.occurs(fields))
            };
            needs().any(
                |need| if need.kind == Kind::Agent { is_named(need) } else { need.occurs(fields) },
            )
        };
        let is_before = |limit| {
            let mut dates = self.dating().flat_map(|term| term.values(fields));
            dates.any(|date| date.end.is_some_and(|end| end.year() < limit))
        };
        let applies = || {
            condition.before.is_none_or(is_before)
                && condition.when.as_ref().is_none_or(|when| when.holds(self, fields))
        };
        (!met && applies()).then_some(term)
    }

    #[cfg(test)]
    pub(super) fn checked_paths(&self) -> Vec<&String> {
        let conditions = self.conditions.iter().flat_map(|condition| {
            condition.needs.iter().chain(condition.when.iter().flat_map(|when| &when.paths))
        });
        let ranges =
            self.ranges.iter().flat_map(|range| range.when.paths.iter().chain([&range.path]));
        conditions.chain(ranges).collect()
    }
}

impl Range {
    fn check(
        &self,
        term: &Term,
        fields: &[Field],
        report: &mut impl FnMut(FindingKind, &Term, Message),
    ) {
        let allowed = self.first.unwrap_or(i32::MIN)..=self.last;
        for value in term.values(fields) {
            if [value.start, value.end].iter().flatten().any(|date| !allowed.contains(&date.year()))
            {
                let (text, last) = (printable(&value.text), self.last);
                let problem = match self.first {
                    Some(first) => msg!("term-out-of-range", text, first, last),
                    None => msg!("term-too-late", text, last),
                };
                report(FindingKind::OutOfRange, term, problem);
            }
        }
    }
}

fn check_count(term: &Term, count: usize, report: &mut impl FnMut(FindingKind, &Term, Message)) {
    if count == 0 && term.is_mandatory() {
        report(FindingKind::MissingMandatory, term, msg!("term-mandatory"));
    } else if count > 1 && !term.repeatable {
        report(FindingKind::TooMany, term, msg!("term-repeated", count));
    }
}

fn check_occurrences(
    element: &Term,
    fields: &[Field],
    report: &mut impl FnMut(FindingKind, &Term, Message),
) {
    for field in element.fields(fields) {
        if element.kind == Kind::Title {
            check_count(element, usize::from(field.value.is_some()), report);
        }
        // The parts have been arranged, so those of one refinement stand together.
        let has_repeats = field.parts.windows(2).any(|pair| pair[0].0 == pair[1].0);
        let may_be_wrong = |part: &&Term| part.is_mandatory() || has_repeats;
        for refinement in element.refinements.iter().filter(may_be_wrong) {
            check_count(refinement, field.values(refinement.refinement()).count(), report);
        }
        for (name, value) in field.entries() {
            let Some(term) = element.child(name).filter(|term| !term.values.is_empty()) else {
                continue;
            };
            let written = value.text.replace('（', "(").replace('）', ")");
            let is_spelling = |other: &String| other.eq_ignore_ascii_case(&written);
            if !term.values.contains(&written) && !term.other_spellings.iter().any(is_spelling) {
                let (text, allowed) = (printable(&value.text), &term.values);
                report(FindingKind::NotInList, term, msg!("term-not-in-list", text, allowed));
            }
        }
    }
}
