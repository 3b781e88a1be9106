//! The line on a book's first leaf, copied with its spaces: `餘杭 陶華 節菴 述`.

use super::{Gap, Reader};
use crate::statement::agent::{
    ahead::{Ahead, is_role_alone},
    tokens::{Token, Word},
    words::{self, VOCABULARY},
};

/// A name of two characters, and the length of the 甫 or 先生 that marks it as a 字.
fn courtesy_mark(word: &Word<'_>) -> Option<usize> {
    let (name, mark) = word.folded.split_at_checked(2)?;
    let is_marked = mark.is_empty() || VOCABULARY.courtesy_endings.has(mark);
    (is_marked && name.iter().all(words::is_ideograph)).then_some(mark.len())
}

fn is_mark(word: &Word<'_>) -> bool {
    VOCABULARY.courtesy_endings.has(&word.folded)
}

/// A monk has no 字, and 田中 is only the half of a name.
fn is_of_a_layman(name: &[char]) -> bool {
    let is_japanese = matches!(name, [_, last] if VOCABULARY.japanese_starts.has(last))
        || VOCABULARY.japanese_surnames.has(name);
    (words::is_chinese_name(name) && !is_japanese && name[0] != '释') || words::is_known(name)
}

/// The words up to the next role, if only spaces stand between them.
fn words_before_role<'t, 'a>(mut ahead: Ahead<'t, 'a>) -> Option<Vec<&'t Word<'a>>> {
    const MOST: usize = 3;
    let mut found = Vec::new();
    while let [Token::Word(word), rest @ ..] = ahead.past_spaces()
        && found.len() <= MOST
    {
        if is_role_alone(word) && !found.is_empty() && (ahead.has_role() || word.len() == 2) {
            // Modern books have no such line, and list their authors with spaces.
            let is_modern = matches!(word.folded[..], ['编'] | ['主', '编'] | ['编', '著' | '写']);
            return (!is_modern).then_some(found);
        }
        found.push(word);
        ahead = Ahead(rest);
    }
    None
}

impl Reader {
    /// Takes the native place or the kinship that opens such a line.
    pub(super) fn opens_byline(&mut self, word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let is_start = self.agents.last().is_none_or(|last| last.role.is_some());
        if !is_start || word.len() > 2 || self.habits.is_japanese || self.leading_role.is_some() {
            return false;
        }
        let following = words_before_role(ahead).unwrap_or_default();
        let [name, others @ ..] = &following[..] else { return false };
        let is_whole = is_of_a_layman(&name.folded);
        let has_courtesy_name = match others {
            [] => false,
            [other] if let Some(mark) = courtesy_mark(other) => {
                mark > 0 || !words::starts_with_common_surname(&other.folded)
            }
            [other, mark] if other.len() == 2 && is_mark(mark) => true,
            _ => return false,
        };
        let is_doubtful = match word.folded[..] {
            // A relative goes by his given name.
            [kin]
                if VOCABULARY.kin.has(&kin)
                    && (!self.agents.is_empty() || (is_whole && has_courtesy_name)) =>
            {
                !is_whole
            }
            _ if !is_whole || words::is_known(&word.folded) => return false,
            // 江寧 could be the name of a person too, and 三山 a Japanese surname.
            _ if VOCABULARY.places.has(&word.folded) => {
                !has_courtesy_name && (words::starts_with_surname(&word.folded) || name.len() == 2)
            }
            [_, _] if has_courtesy_name && !words::starts_with_surname(&word.folded) => true,
            _ => return false,
        };
        self.next.descriptions.push(word.text());
        self.next.is_doubtful |= is_doubtful;
        self.is_in_byline = true;
        true
    }

    /// Takes the 字 between a name and its role.
    pub(super) fn takes_courtesy_name(&mut self, word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let is_in_byline = self.is_in_byline;
        let is_spaced = self.gap == Gap::Space && !self.habits.is_japanese;
        let agent = self.last_within(Gap::Space).filter(|agent| agent.role.is_none() && is_spaced);
        let Some(agent) = agent.filter(|agent| is_of_a_layman(&words::folded(&agent.name))) else {
            return false;
        };
        let marks = match ahead.past_spaces() {
            [Token::Word(mark), ..] if is_mark(mark) => 1,
            _ => 0,
        };
        let precedes_role = || {
            let rest = Ahead(&ahead.past_spaces()[marks..]);
            rest.has_role()
                || matches!(rest.past_spaces(), [Token::Word(role), ..] if is_role_alone(role))
        };
        if is_mark(word) && precedes_role() && !agent.descriptions.is_empty() {
            agent.descriptions.last_mut().into_iter().for_each(|name| *name += &word.text());
            return true;
        }
        let Some(mark) = courtesy_mark(word).filter(|_| !is_role_alone(word)) else { return false };
        let is_beside_monk = !words::starts_with_common_surname(&words::folded(&agent.name));
        let may_be_other = words::is_known(&word.folded)
            || (words::is_monk(&word.folded) && is_beside_monk)
            || (words::starts_with_common_surname(&word.folded)
                && marks == 0
                && !(is_in_byline && mark > 0));
        let is_marked = marks > 0
            || (mark > 0
                && !words::starts_with_surname(&word.folded)
                && word.folded.last() != Some(&'氏'));
        if may_be_other || !(is_marked || is_in_byline) || !precedes_role() {
            return false;
        }
        // It may be a second person.
        agent.is_doubtful |= words::starts_with_surname(&word.folded) && marks == 0;
        agent.descriptions.push(word.text());
        true
    }
}
