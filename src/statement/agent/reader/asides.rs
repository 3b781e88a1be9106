//! The words of a statement that name nobody: notes on the book, and the titles of its parts.

use super::{Gap, Reader};
use crate::statement::agent::{
    ahead::Ahead,
    tokens::Word,
    words::{self, VOCABULARY},
};

impl Reader {
    /// Whether the word is one of those. It stays in the statement, and nowhere else.
    pub(super) fn passes_over(&mut self, word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let was_in_note = std::mem::take(&mut self.is_in_note);
        if !self.next.is_blank() {
            return false;
        } else if self.is_title_of_part(word, ahead) {
            return true;
        } else if self.agents.iter().all(|agent| agent.role.is_none()) {
            return false;
        }
        // 附甲集、乙集 lists the parts in one note.
        let goes_on = was_in_note && self.gap == Gap::Comma && !word.has_role();
        let is_sure = goes_on || is_note(word, self.habits.is_japanese);
        self.is_in_note = is_sure || (!self.habits.is_japanese && may_be_note(word));
        if let Some(last) = self.agents.last_mut().filter(|_| self.is_in_note) {
            last.is_doubtful |=
                !is_sure || may_be_monk_and_role(&word.folded) || ends_like_author(&word.folded);
        }
        self.is_in_note
    }

    /// 志（晉）司馬彪撰 names the part of the book that he wrote.
    fn is_title_of_part(&self, word: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        ahead.has_agent_with_origin()
            && !self.leads_with_roles
            && VOCABULARY.attributions.start_of(&word.folded).is_none()
            && match self.agents.last() {
                Some(last) => {
                    last.role.is_some()
                        && !words::starts_with_surname(&word.folded)
                        && !word.has_agent()
                }
                None => word.len() > 1 && word.folded.iter().all(|c| VOCABULARY.part_titles.has(c)),
            }
    }
}

fn ends_like_author(text: &[char]) -> bool {
    text.last().is_some_and(|c| "著撰编辑纂译注校".contains(*c))
}

/// 有某錄 begins like a note, and so do the names of some monks.
fn may_be_monk_and_role(text: &[char]) -> bool {
    matches!(text, ['有', _, last] if !"序跋".contains(*last) && VOCABULARY.likely_roles.has(last))
}

/// 附年譜, 語錄二卷 and 某書局石印本. 有嚴注 and 有島某 only begin like notes.
fn is_note(word: &Word<'_>, is_japanese: bool) -> bool {
    let text = &word.folded[..];
    if (text.first() == Some(&'有') && (is_japanese || ends_like_author(text)))
        || VOCABULARY.japanese_surnames.start_of(text).is_some()
    {
        return false;
    }
    let counts = |pair: &[char]| pair[1] == '卷' && words::is_numeral(&pair[0]);
    let has_agent = || {
        let is_named = words::starts_with_surname(text)
            || text.get(..2).is_some_and(words::is_monk)
            || text.contains(&'等');
        (is_named || VOCABULARY.notes.start_of(text).is_none()) && word.has_agent()
    };
    (VOCABULARY.notes.start_of(text).is_some()
        || text.windows(2).any(counts)
        || matches!(text, [_, '附', ..]))
        && !has_agent()
        || matches!(text, [_, _, .., '刻' | '刊' | '印', '本'])
}

/// 目錄缺, 即某某語錄, 康熙十年刻.
fn may_be_note(word: &Word<'_>) -> bool {
    let text = &word.folded[..];
    let is_dated =
        text.windows(2).skip(2).any(|pair| words::is_numeral(&pair[0]) && pair[1] == '年');
    let is_marked = text.first().is_some_and(|c| VOCABULARY.note_starts.has(c))
        || text.iter().any(|c| VOCABULARY.note_marks.has(c));
    text.len() > 2
        && !ends_like_author(text)
        && (is_dated || (is_marked && !words::starts_with_surname(text) && !word.has_agent()))
        && !(2..=text.len().min(7)).any(|end| words::is_nobody(&text[..end]))
        && !words::has_body_suffix(text)
}
