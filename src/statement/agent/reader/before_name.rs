//! The words that stand before a name: a role, an attribution, a dynasty, a country, a title.

use super::{Gap, Reader};
use crate::statement::{
    agent::{
        ahead::{Ahead, is_plain_role, is_role_alone},
        tokens::{Token, Word},
        words::{self, Origin, VOCABULARY},
    },
    date::dynasty_of,
};

impl Reader {
    /// Takes what belongs to a name that is still to come. Returns whether that was the whole word.
    pub(super) fn precedes_name(&mut self, word: &mut Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        // After a dynasty, 正傳說 is a name and a role, though all of it could be a role.
        let is_origin = words::origin(&word.folded).is_some();
        let is_name = |next: &&Word<'_>| {
            !is_role_alone(next) || (is_origin && next.len() > 2 && !is_plain_role(next))
        };
        let next = ahead.next_word().filter(is_name);
        let is_first =
            self.agents.is_empty() || (self.gap == Gap::Semicolon && self.leads_with_roles);
        if let Some(length) = word.leading_role(ahead, is_first && self.next.is_blank()) {
            self.leading_role = Some(word.take(length).text());
            (self.gap, self.leads_with_roles) = (Gap::Semicolon, true);
            word.take(usize::from(word.folded.first() == Some(&':')));
            return word.len() == 0;
        } else if self.next.dynasty.is_none() || word.len() > 3 {
            let attribution =
                word.take(VOCABULARY.attributions.start_of(&word.folded).unwrap_or(0));
            self.next.descriptions.extend((attribution.len() > 0).then(|| attribution.text()));
        }
        // [乾隆](清)某某修 begins with the reign of a gazetteer.
        if ahead.has_agent_with_origin()
            && self.agents.is_empty()
            && self.next.is_blank()
            && word.len() == 2
            && words::origin(&word.folded).is_none()
            && dynasty_of(&word.text()).is_some()
        {
            self.next.descriptions.push(word.text());
            return true;
        }
        // 清（瑞安）孫詒讓撰
        if let [Token::Bracket(_), rest @ ..] = ahead.0
            && words::origin(&word.folded) == Some(Origin::Dynasty)
            && Ahead(rest).has_name()
        {
            self.next.dynasty = Some(word.text());
            return true;
        }
        if words::origin(&word.folded) == Some(Origin::Dynasty)
            && self.next.dynasty.is_none()
            && ahead.has_spaced_monk()
        {
            self.next.dynasty = Some(word.text());
            return true;
        } else if words::origin(&word.folded) == Some(Origin::Country) && ahead.has_spaced_monk() {
            self.next.descriptions.push(word.text());
            return true;
        }
        let Some(next) = next.filter(|_| !word.is_latin() || word.folded == ['□']) else {
            return word.len() == 0;
        };
        // 陳 and 唐 before a given name alone are its surname.
        let is_surname = word.len() == 1
            && words::starts_with_surname(&word.folded)
            && next.len() <= 2
            && !(next.len() == 2
                && ((words::starts_with_surname(&next.folded)
                    && !word.is_surname_of(next, ahead))
                    || ((ahead.words() > 1
                        || ahead.has_name_with_note()
                        || words::is_monk(&next.folded))
                        && "唐宋明".contains(word.folded[0]))
                    || word.folded[0] == '明'));
        let is_known = || words::is_known(&[&word.folded[..], &next.folded].concat());
        match words::origin(&word.folded).filter(|_| !is_surname && !is_known()) {
            Some(Origin::Dynasty) if self.next.dynasty.is_none() => {
                self.next.dynasty = Some(word.text())
            }
            None if self.is_loose_dynasty(word, next, ahead)
                || (self.next.is_blank() && ahead.has_name() && word.is_reign()) =>
            {
                self.next.dynasty = Some(word.text())
            }
            None if VOCABULARY.ages.has(&word.folded) && ahead.has_name() && next.len() > 1 => {
                self.next.descriptions.push(word.text())
            }
            // 日本人、丹波元珍
            None if matches!(&word.folded[..], [country @ .., '人'] if country.len() > 1 && words::origin(country) == Some(Origin::Country)) =>
            {
                self.next.descriptions.push(word.text());
                self.has_bare_country = true;
            }
            // Outside brackets, 英 is a country only before what is too long for a given name.
            Some(Origin::Country)
                if word.len() > 1
                    || word.folded == ['日']
                    || (next.len() > 3 && next.has_role()) =>
            {
                self.next.descriptions.push(word.text());
                self.has_bare_country = true;
            }
            _ if VOCABULARY.titles_before.end_of(&word.folded).is_some() && ahead.has_name() => {
                self.next.descriptions.push(word.text());
                self.is_in_byline = VOCABULARY.pupils.has(&word.folded);
            }
            _ => return word.len() == 0,
        }
        true
    }

    /// 唐初 and 夏 are a name or a surname too, so a whole agent must follow.
    fn is_loose_dynasty(&self, word: &Word<'_>, next: &Word<'_>, ahead: Ahead<'_, '_>) -> bool {
        let is_whole = || match word.len() {
            1 => {
                words::is_monk(&next.folded[..2])
                    || words::starts_with_common_surname(&next.folded)
                    || words::has_double_surname(&next.folded)
            }
            _ => true,
        };
        let has_role = || next.ends_in_role() || Ahead(&ahead.past_spaces()[1..]).has_role();
        words::is_loose_dynasty(&word.folded)
            && self.next.dynasty.is_none()
            && self.agents.last().is_none_or(|last| last.role.is_some())
            && !self.habits.is_japanese
            && ahead.has_name()
            && next.len() > 1 + usize::from(word.len() == 1)
            && is_whole()
            && (has_role() || !words::starts_with_surname(&word.folded))
    }
}
