//! Finds a withheld value inside a public one that cannot be cut: a title, a note, an address.

use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, RecordId, Value},
    statement::{agent, fold, is_cjk},
};

const MOST_SOUGHT: usize = 200;

/// One finding for each public element that repeats a secret. It quotes neither.
pub fn echoes(
    profile: &Profile,
    id: &RecordId,
    secrets: &[(&Term, &Value)],
    public: &[Field],
) -> Vec<Finding> {
    let secrets: Vec<_> = (secrets.iter())
        .filter(|(term, value)| is_telling(term, value))
        .take(MOST_SOUGHT)
        .map(|(term, value)| (term, spaced(&value.text)))
        .filter(|(term, words)| is_long_enough(term, words))
        .collect();
    let id = ("id", Kind::Identifier, id.as_str());
    let shown = profile.entries(public).filter(|(_, value)| !value.derived);
    let shown = shown.map(|(term, value)| (term.path.as_str(), term.kind, value.text.as_str()));
    let mut findings = Vec::<Finding>::new();
    for (path, kind, text) in shown.chain([id]).filter(|_| !secrets.is_empty()) {
        let words = match kind.is_address() || kind == Kind::Identifier {
            true => spaced(&percent_encoding::percent_decode_str(text).decode_utf8_lossy()),
            false => spaced(text),
        };
        if let Some((secret, _)) = secrets.iter().find(|(_, secret)| words.contains(secret))
            && findings.iter().all(|finding| finding.path != path)
        {
            let message = msg!("repeats-withheld", path, secret = secret.path);
            findings.push(Finding::new(FindingKind::RepeatsWithheld, path, message));
        }
    }
    findings
}

/// That a title has the dynasty or the role of its author in it gives nothing away.
fn is_telling(term: &Term, value: &Value) -> bool {
    !value.derived
        && !agent::is_nobody(&value.text)
        && !matches!(term.kind, Kind::Dynasty | Kind::Responsibility | Kind::Language)
}

/// 捐赠 or 12 stands in many a note by chance. A name does not.
fn is_long_enough(term: &Term, words: &str) -> bool {
    let letters = words.chars().filter(|c| *c != ' ');
    let weight: usize = letters.map(|c| if is_cjk(c) { 3 } else { 2 }).sum();
    weight >= if term.kind == Kind::Agent { 6 } else { 8 }
}

/// With a space around each number, word and ideograph, so that R12/3 is found in `r12-3.pdf`
/// and not in R12/34.
fn spaced(text: &str) -> String {
    let (mut words, mut last) = (String::with_capacity(text.len() * 2), ' ');
    for c in fold(text).chars() {
        let goes_on = last.is_alphanumeric()
            && !is_cjk(last)
            && !is_cjk(c)
            && last.is_numeric() == c.is_numeric();
        if c.is_alphanumeric() {
            words.extend((!goes_on).then_some(' '));
            words.push(c);
        }
        last = c;
    }
    words + " "
}
