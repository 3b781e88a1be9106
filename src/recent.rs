//! The latest answers of a function of a text, since a catalogue says the same things again and again.

use std::{cell::RefCell, hash::Hash};

use compact_str::CompactString;
use foldhash::HashMap;

const MOST_ANSWERS: usize = 2000;
const LONGEST_TEXT: usize = 120;

/// For a `thread_local!`. The answer must depend on nothing but the text and its setting.
pub struct Recent<T, Setting = ()>(RefCell<HashMap<(CompactString, Setting), T>>);

impl<T, Setting> Default for Recent<T, Setting> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Recent<T> {
    pub fn answer(&self, text: &str, work_out: impl FnOnce(&str) -> T) -> T {
        self.answer_in((), text, work_out)
    }
}

impl<T: Clone, Setting: Eq + Hash> Recent<T, Setting> {
    pub fn answer_in(&self, setting: Setting, text: &str, work_out: impl FnOnce(&str) -> T) -> T {
        if text.len() > LONGEST_TEXT {
            return work_out(text);
        }
        let question = (text.into(), setting);
        if let Some(known) = self.0.borrow().get(&question) {
            return known.clone();
        }
        let answer = work_out(text);
        let mut answers = self.0.borrow_mut();
        if answers.len() == MOST_ANSWERS {
            answers.clear();
        }
        answers.insert(question, answer.clone());
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_worked_out_once_and_few_are_kept() {
        let recent = Recent::default();
        assert_eq!(recent.answer("清", |_| 1), 1);
        assert_eq!(recent.answer("清", |_| 2), 1);
        for number in 0..3 * MOST_ANSWERS {
            assert_eq!(recent.answer(&number.to_string(), |_| number), number);
        }
        assert!(recent.0.borrow().len() <= MOST_ANSWERS);
    }
}
