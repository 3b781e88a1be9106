//! What runs into a name with no bracket or space: a dynasty, a place, a title, another agent.

use super::{
    weigh::{name_length, role_start},
    words::{
        Origin, VOCABULARY, has_double_surname, is_chinese_name, is_role, origin,
        starts_with_surname,
    },
};
use crate::statement::{
    date::{Region, dynasty_named},
    is_han,
};

/// The length of the dynasty in 清王士雄 or 明·李時珍, and whether it may be a surname after all.
pub fn dynasty_length(word: &[char]) -> (usize, bool) {
    const LONGEST_DYNASTY: usize = 6;
    let name_end = name_length(word);
    let ending_at = |end: usize| {
        let (dynasty, name) = (dynasty_named(word.get(..end)?)?, word.get(end..name_end)?);
        if name.len() > 2 && "·・‧•.:".contains(name[0]) {
            return Some((end, false));
        }
        let name = &name[place_length(name)..];
        let is_name = (2..=4).contains(&name.len())
            && starts_with_surname(name)
            && name.iter().all(|&c| is_han(c));
        // 明太祖 is how the emperor is called.
        let is_emperor =
            name.len() >= 2 && "宗祖帝".contains(name[1]) && (name.len() == 2 || name.len() > 3);
        let is_clear = dynasty.region == Region::China
            && !is_emperor
            && VOCABULARY.not_dynasties.longest(word, 0).is_none();
        // 唐 and 宋 are surnames too: 唐容川 is one name, and 唐宗海容川 has its courtesy name.
        let may_be_surname = end == 1 && (starts_with_surname(word) || word[0] == '元');
        let is_likely = "唐宋".contains(word[0])
            && name_end < word.len()
            && name.first().is_some_and(|c| VOCABULARY.common_surnames.contains(c));
        match name.len() {
            _ if is_clear && VOCABULARY.nobody.contains(name) => Some((end, false)),
            _ if !is_clear || !is_name => None,
            _ if !may_be_surname || has_double_surname(name) => Some((end, false)),
            2 => is_likely.then_some((end, true)),
            3 => Some((end, false)),
            _ => None,
        }
    };
    (1..=LONGEST_DYNASTY).rev().find_map(ending_at).unwrap_or_default()
}

/// The length of the country, native place or title before a name: 日本淺野徽, 錢塘張志聰, 沙門法藏.
pub fn place_length(name: &[char]) -> usize {
    let ends_place = |&end: &usize| {
        let Some((place, rest)) = name.split_at_checked(end) else { return false };
        let is_person = (2..=5).contains(&rest.len())
            && !super::words::is_body(&name.iter().collect::<String>());
        (VOCABULARY.places.contains(place) && is_chinese_name(rest))
            || (is_person && VOCABULARY.titles_before.contains(place))
            || (is_person
                && origin(place) == Some(Origin::Country)
                && place != ['中', '国']
                && rest.len() > 2)
    };
    (2..=4).rev().find(ends_place).unwrap_or(0)
}

/// Where a second agent begins in a word with no separator: 葉桂述吳金壽校.
pub fn second_agent_start(word: &[char]) -> Option<usize> {
    let is_agent = |part: &[char]| {
        is_role(&part[role_start(part)..], true) && is_chinese_name(&part[..name_length(part)])
    };
    (3..word.len().saturating_sub(2).min(8))
        .find(|&start| is_agent(&word[..start]) && is_agent(&word[start..]))
}
