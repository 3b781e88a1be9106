//! The latest answers of a function of a text, since a catalogue says the same things again and again.

use std::cell::RefCell;

use compact_str::CompactString;
use foldhash::HashMap;

const MOST_ANSWERS: usize = 2000;
const LONGEST_TEXT: usize = 120;

/// For a `thread_local!`. The answer must depend on nothing but the text.
pub struct Recent<T>(RefCell<HashMap<CompactString, T>>);

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T: Clone> Recent<T> {
    pub fn answer(&self, text: &str, work_out: impl FnOnce(&str) -> T) -> T {
        if text.len() > LONGEST_TEXT {
            return work_out(text);
        } else if let Some(known) = self.0.borrow().get(text) {
            return known.clone();
        }
        let answer = work_out(text);
        let mut answers = self.0.borrow_mut();
        if answers.len() == MOST_ANSWERS {
            answers.clear();
        }
        answers.insert(text.into(), answer.clone());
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
