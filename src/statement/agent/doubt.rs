//! Readings that cost little and may be wrong all the same.

use super::{
    Agent,
    weigh::{self, Expectation, ODD_ROLE, Setting},
    words::{
        VOCABULARY, folded, has_double_surname, is_body_name, is_chinese_name, is_known, is_nobody,
        may_be_monk, starts_with_common_surname, starts_with_surname,
    },
};
use crate::statement::is_han;

/// Authority files differ on whether 菩薩 or 法師 belongs to a name. `agent` ends with the name.
pub fn has_honorific(agent: &[char], name: &[char], after: &[char]) -> bool {
    (agent.windows(2).any(|pair| VOCABULARY.honorifics.has(pair)) && !is_body_name(name))
        || VOCABULARY.honorifics.start_of(after).is_some()
}

/// 福善日錄 may be 福善's. Of monks, it is mostly translators who have a third character.
pub fn may_begin_role(name: &[char], after: &[char], setting: Setting) -> bool {
    let [first, _, last] = name else { return false };
    let follows_monk = may_be_monk(&name[..2]) && !starts_with_surname(name) && after != ['译'];
    // Monks' names begin with many a rare surname.
    let makes_role =
        VOCABULARY.role_starts.has(last) && after.len() == 1 && !starts_with_common_surname(name);
    setting.role >= Expectation::Likely
        && !(setting.is_japanese || setting.is_foreign)
        && (follows_monk || makes_role)
        && !"释竺僧无".contains(*first)
        && !is_known(name)
}

/// Of a name with no role after it, where one is expected.
pub fn may_end_in_role(name: &[char]) -> bool {
    match name {
        // 萬斯大學 is no university.
        [_, _, _, '学'] if is_chinese_name(&name[..3]) => true,
        _ if is_known(name) || is_nobody(name) || is_body_name(name) => false,
        [_, last] => {
            !starts_with_common_surname(name)
                && weigh::known_role(&[*last]).is_some_and(|cost| cost < ODD_ROLE)
        }
        [_, _, _] if has_double_surname(name) => false,
        [_, _, last] if is_chinese_name(name) && !starts_with_common_surname(name) => {
            may_be_monk(&name[..2]) || weigh::known_role(&[*last]).is_some()
        }
        [_, _, _] => !is_chinese_name(name),
        [_, _, _, _] => !has_double_surname(name),
        _ => true,
    }
}

/// Of a Japanese name with no role: 山代巴作 may be 山代巴's.
pub fn may_end_in_japanese_role(name: &[char]) -> bool {
    matches!(name, [_, _, _, .., '作' | '写' | '学' | '图'] | [_, _, _, _, .., '藏'])
        && !is_body_name(name)
        && !is_known(name)
}

/// Of what follows a dynasty of one character and has no role: 明海霞 may be a whole name.
pub fn may_be_given_name(name: &[char]) -> bool {
    name.len() == 2 && !starts_with_common_surname(name) && !is_known(name)
}

/// In 近藤等著, 等 is a given name rather than "and others", which would follow a whole name.
pub fn may_be_given_name_too(name: &[char], after: &[char], setting: Setting) -> bool {
    let is_surname = VOCABULARY.japanese_surnames.has(name)
        || (setting.is_japanese && !setting.has_dynasty && name.len() == 2 && !may_be_monk(name));
    matches!(after, ['等', rest @ ..] if rest.last() != Some(&'人'))
        && is_surname
        && !is_chinese_name(name)
}

/// 朱彬點評 may be 朱彬's, and 盧朋著編 that of 盧朋著.
pub fn may_end_elsewhere(name: &[char], role: &[char], setting: Setting) -> bool {
    let is_unlisted = |role: &[char]| !VOCABULARY.roles.has(role);
    !is_known(name)
        && match (name, role) {
            ([_, _, last], [_]) => VOCABULARY.seldom_in_names.has(last) && !setting.is_japanese,
            ([_, _], ['著', _, ..]) => is_unlisted(role) && !matches!(role[1], '并' | '兼'),
            _ => false,
        }
}

/// 多紀元簡廉夫 and 緒方章公裁 have their 字 too, and 某某口授・門人 a role and someone else.
pub fn may_hold_more(name: &[char]) -> bool {
    let given_name = VOCABULARY.japanese_surnames.start_of(name).map(|length| &name[length..]);
    let has_two_given_names = given_name.is_some_and(|given| {
        let is_shaped_so = match given {
            [_, first, last] => "士子伯仲叔季君公".contains(*first) || "卿甫".contains(*last),
            _ => given.len() == 4,
        };
        is_shaped_so
            && given.iter().all(|&c| is_han(c))
            && !given.last().is_some_and(|c| "门卫郎助丞".contains(*c))
    });
    let has_role =
        || name.windows(3).any(|three| three[2] == '・' && VOCABULARY.roles.has(&three[..2]));
    name.len() > 4 && (has_two_given_names || has_role()) && !is_body_name(name) && !is_known(name)
}

/// Among several agents, a Japanese surname may have lost its given name. 焦樹德·王琦 may be two.
pub fn is_half_or_double(agent: &Agent, agents: usize) -> bool {
    if agents == 1 && !agent.name.contains(['·', '・']) {
        return false;
    }
    let name = folded(&agent.name);
    let is_whole = |part: &[char]| is_chinese_name(part) && starts_with_common_surname(part);
    let parts = || name.split(|c| matches!(c, '·' | '・'));
    match parts().count() {
        1 => {
            agent.dynasty.is_none()
                && name.len() > 1
                && VOCABULARY.japanese_surnames.has(&name)
                && !is_whole(&name)
        }
        _ => agent.descriptions.is_empty() && parts().all(is_chinese_name) && parts().any(is_whole),
    }
}

/// Two characters that could be a Japanese surname or given name as well as a whole Chinese name.
pub fn may_be_half(agent: &Agent) -> bool {
    agent.role.is_none() && may_be_given_name(&folded(&agent.name))
}

/// 某科殿試-王某 is a title with a name in it.
pub fn has_dash(name: &[char]) -> bool {
    name.windows(3).any(|three| three[1] == '-' && is_han(three[0]) && is_han(three[2]))
}

/// 王叔和[注1] has the mark of a footnote.
pub fn ends_in_number(name: &[char]) -> bool {
    matches!(name, [.., before, last] if is_han(*before) && last.is_ascii_digit())
}

/// In a column of bare names, 张国绘 may be one.
pub fn may_be_one_name(name: &[char], role: &[char], setting: Setting) -> bool {
    setting.role == Expectation::None && name.len() + role.len() == 3 && !is_known(name)
}
