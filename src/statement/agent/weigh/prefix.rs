//! How unlikely it is that what stands before a name is a dynasty, a place or a title.

use super::{Cost, DOTS, Expectation, ODD_EPITHET, Setting, name::is_emperor};
use crate::statement::{
    agent::words::{
        Origin, VOCABULARY, has_double_surname, is_body_name, is_chinese_name, is_japanese_name,
        is_known, is_monk, origin, starts_with_common_surname, starts_with_surname,
    },
    date::{Region, dynasty_named},
};

/// For a dynasty with no bracket or space after it.
pub fn dynasty(word: &[char], length: usize, setting: Setting) -> Option<Cost> {
    if setting.has_dynasty || setting.is_foreign {
        return None;
    }
    let (named, rest) = (dynasty_named(word.get(..length)?)?, &word[length..]);
    if named.is_country() {
        return None;
    } else if rest.first().is_some_and(|c| DOTS.contains(c)) {
        return Some(0);
    } else if named.region != Region::China && length == 1
        || setting.is_japanese
        || VOCABULARY.not_dynasties.start_of(word).is_some()
        || (length == 1 && VOCABULARY.japanese_surnames.start_of(word).is_some())
        || word.get(..3).is_some_and(is_emperor)
    {
        return None;
    }
    // Only the famous count here: 周方廣 is not 方廣 of the Zhou.
    // Nor is 陳萬全 of the Chen, unless he has an old role.
    let is_old = word.last().is_some_and(|c| "撰注疏笺传述".contains(*c));
    let may_be_modern = length == 1 && starts_with_common_surname(word) && !is_old;
    let is_given_name =
        |known: usize| known == 2 && may_be_modern && VOCABULARY.given_name_starts.has(&rest[0]);
    if VOCABULARY.known_names.start_of(rest).is_some_and(|known| !is_given_name(known)) {
        return Some(0);
    }
    let has_surname = starts_with_surname(rest) || rest.starts_with(&['□']);
    let may_be_given_name = starts_with_surname(word)
        && rest.first().is_some_and(|c| VOCABULARY.given_name_starts.has(c));
    let of_bare_name = if setting.role == Expectation::None { 14 } else { 0 };
    Some(
        match word[0] {
            // Even in such a column, 陳 and 周 are more often the surnames of moderns.
            first if length == 1 && !"唐宋元明清汉晋隋辽".contains(first) => {
                let is_likely = setting.has_bare_dynasties && has_surname && !may_be_given_name;
                if is_likely && is_old { -4 } else { 32 }
            }
            _ if setting.has_bare_dynasties && has_surname && !may_be_given_name => -12,
            _ if setting.has_bare_dynasties => -4,
            _ if length > 1 => 10,
            '唐' | '宋' => 14,
            '元' => 8,

            // Manchus have no surname.
            '清' => 3 + 11 * Cost::from(!has_surname),
            _ => 3 + 17 * Cost::from(!has_surname),
        } + of_bare_name,
    )
}

/// For a country, a native place or a title before a name: 日本淺野徽, 錢塘張志聰, 沙門法藏.
pub fn epithet(epithet: &[char], name: &[char], setting: Setting) -> Option<Cost> {
    if let [only] = epithet {
        // 蜀韋縠 may be of the state or of the province, and neither is a surname.
        if *only == '蜀' && is_chinese_name(name) && starts_with_common_surname(name) {
            return Some(10);
        }
        return (VOCABULARY.kin.has(only) && name.len() <= 3).then_some(6);
    }
    let is_chinese = is_chinese_name(name) || (name.len() == 4 && has_double_surname(name));
    let is_plainly_chinese = (is_chinese && starts_with_common_surname(name)) || is_known(name);
    let is_place =
        || epithet.len() <= 4 && epithet.last().is_some_and(|c| VOCABULARY.place_endings.has(c));
    // The 唐 of 唐西明寺沙門道宣 is no part of the title.
    let hides_dynasty = !setting.has_dynasty
        && epithet.len() > 2
        && epithet.first().is_some_and(|c| "唐宋元明清晋隋梁".contains(*c));
    // 某某撰其子 is an agent and the title of the next.
    let has_agent = epithet.iter().skip(2).any(|c| "撰著编辑纂注".contains(*c))
        && !epithet.windows(2).any(|pair| VOCABULARY.offices_like_roles.has(pair));
    let of_long_title = 18 + 18 * Cost::from(hides_dynasty) + 40 * Cost::from(has_agent);
    let title = VOCABULARY.titles_before.end_of(epithet);
    Some(match epithet {
        _ if is_body_name(name) || name.len() > 7 => return None,
        _ if setting.is_japanese && VOCABULARY.japanese_surnames.has(epithet) => return None,
        _ if title == Some(epithet.len()) || VOCABULARY.ages.has(epithet) => 2,
        _ if title.is_some_and(|title| is_country(&epithet[..epithet.len() - title])) => 4,
        _ if title.is_some() => of_long_title,
        _ if setting.is_japanese => return None,
        _ if is_country(epithet) && name[0] == '人' && !is_japanese_name(name) => return None,
        _ if is_country(epithet) && epithet != ['中', '国'] => {
            if name.len() > 2 {
                6
            } else {
                11
            }
        }
        [country @ .., '人'] if country.len() > 1 && is_country(country) => 4,
        _ if is_emperor(epithet) && name.len() <= 3 && name != ['皇', '帝'] => ODD_EPITHET,
        // A prince has his emperor's surname, so 淮南王劉安 is no 王劉安.
        [.., '王'] if epithet.len() <= 4 && is_chinese && "刘朱萧曹".contains(name[0]) => {
            ODD_EPITHET
        }
        [_, _, '寺'] if name.len() == 2 && !VOCABULARY.japanese_endings.has(&name[1]) => {
            ODD_EPITHET
        }
        _ if is_chinese && VOCABULARY.places.has(epithet) => 10,
        _ if is_chinese && is_place() => 18,
        // 華陽隱居陶弘景, 上陽子陳致虛
        [_, _, _, ..]
            if is_plainly_chinese && VOCABULARY.pen_name_endings.end_of(epithet).is_some() =>
        {
            of_long_title
        }
        [_, _] if is_chinese && name.len() == 3 && setting.has_dynasty && !is_monk(epithet) => 36,
        // Whatever stands before a famous name says where he is from, or what he is.
        [_, .., last]
            if VOCABULARY.known_names.has(name)
                && !has_agent
                && !is_chinese_name(epithet)
                && *last != '共' =>
        {
            38
        }
        // Any town may stand there, but no surname. It takes a 字 after the name to make it likely.
        [_, _] if is_plainly_chinese && name.len() == 3 && !is_monk(epithet) => {
            let is_surname = VOCABULARY.japanese_surnames.has(epithet) || setting.is_foreign;
            if is_surname || starts_with_common_surname(epithet) { return None } else { 46 }
        }
        _ => return None,
    })
}

pub fn is_country(word: &[char]) -> bool {
    origin(word) == Some(Origin::Country)
}
