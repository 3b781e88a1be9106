//! Names in Latin letters, which have commas and brackets of their own.

use super::{
    Agent,
    degrees::without_degrees,
    words::{Origin, folded, is_attribution, is_body, origin},
};
use crate::statement::{
    is_han, is_kana,
    isbd::{ends_like_romanised_firm, without_full_stop},
    words::WORDS,
};

/// `Needham, Joseph`, `translated by Luo Xiwen`, or `Li Shizhen zhuan`.
pub fn read(part: &str) -> Vec<Agent> {
    let part = &*without_degrees(part);
    let mended = with_comma_after_open_dates(part);
    let part = mended.as_deref().unwrap_or(part);
    if let Some(agents) = with_set_off_role(part)
        .or_else(|| attributed(part))
        .or_else(|| with_first_bracket(part))
        .or_else(|| with_vietnamese_alias(part))
    {
        return agents;
    }
    let named = without_others(part);
    let has_others = part.contains("et al") || named != part;
    let part = named
        .trim_end_matches([',', ' '])
        .replace("[by]", "by")
        .replace(" ... [et al.]", "")
        .replace("[et al.]", "")
        .replace(" [and others]", "")
        .replace(['[', ']'], "");
    let part = part.trim_end_matches("et al.").trim_end_matches(" u.a.");
    let part = part.trim_end().trim_end_matches("...").trim();
    if let Some(agents) = with_last_bracket(part) {
        return agents;
    } else if let Some(agent) = heading_with_brackets(part).or_else(|| heading(part)) {
        return vec![agent];
    }
    let (role, names) = role_before(part)
        .or_else(|| phrase_before(part))
        .or_else(|| role_after(part))
        .unwrap_or(("", part));
    // Of a bare name, a full stop is kept if it may be that of an abbreviation.
    let is_stated = names.len() < part.len()
        || has_others
        || persons(names).is_some()
        || ends_in_whole_word(names);
    let agent = |name: &str| Agent {
        name: without_slashes(if is_stated { without_full_stop(name) } else { name }),
        role: Some(role.trim().to_owned()).filter(|role| !role.is_empty()),
        is_doubtful: is_doubtful(name) || (part.starts_with(name) && may_go_on_in(name, role)),
        ..Agent::default()
    };
    // `Van Gulik, Robert Hans` is one, but no surname has an initial in it.
    let has_initial = |name: &str| {
        name.split(' ').rev().skip(1).any(|word| word.len() == 2 && word.ends_with('.'))
    };
    // After a bare `by`, the second may be the author's calling: `Ann Roe, Medical Missionary`.
    let is_edited = !role.is_empty() && part.contains(" by ");
    let several = persons(names).filter(|several| {
        several.len() > 2
            || (!role.is_empty() && part.starts_with(names))
            || joined(names).len() > 1
            || ((has_initial(several[0]) || (is_edited && !has_particle(several[0])))
                && !is_label(&several[1].to_lowercase()))
    });
    inverted_persons(names)
        .or(several)
        .unwrap_or_else(|| vec![names])
        .into_iter()
        .filter(|name| !name.is_empty())
        .map(agent)
        .collect()
}

fn has_particle(name: &str) -> bool {
    name.split(' ').any(|word| WORDS.name_particles.contains(&word.to_lowercase()))
}

/// `Ann Furth.`, but not `Royal Soc.` or `Harvard Univ. Libr.`
fn ends_in_whole_word(name: &str) -> bool {
    let is_abbreviation = |word: &str| word.len() > 2 && word.ends_with('.');
    name.rsplit_once(' ')
        .is_some_and(|(first, last)| last.len() > 4 && !first.split(' ').any(is_abbreviation))
}

/// Takes off a last `[and three others]` or `and associates`.
fn without_others(part: &str) -> &str {
    let bare = part.trim_end_matches(['.', ']']);
    let is_others = |(_, last): &(&str, &str)| {
        matches!(last.split(' ').collect::<Vec<_>>()[..], ["others" | "associates"] | [_, "others"])
    };
    let halves = bare.rsplit_once(" [and ").or_else(|| bare.rsplit_once(" and "));
    halves.filter(is_others).map_or(part, |(names, _)| names)
}

/// Of a word in lower case, with no full stop.
pub fn is_listed_role(word: &str) -> bool {
    WORDS.set_off_roles.iter().chain(&WORDS.qualifiers).any(|known| known == word)
}

/// Takes off a last `(editor)`, `[Verfasser]` or `, ed.`.
pub fn without_role(text: &str) -> Option<(&str, &str)> {
    let (rest, role) = match text.strip_suffix([')', ']']) {
        Some(open) => open.rsplit_once(['(', '['])?,
        // `Roe, Ed` is a name.
        None => (text.rsplit_once(", ").filter(|(_, last)| last.starts_with(char::is_lowercase)))
            .or_else(|| {
            text.rsplit_once(". ").filter(|(dated, _)| dated.ends_with(char::is_numeric))
        })?,
    };
    let word = role.trim_end_matches('.').to_lowercase();
    // `Verfasser/in`, `ÜbersetzerIn`
    let for_either_sex = word.strip_suffix("in").map(|stem| stem.trim_end_matches(['/', '*', ':']));
    // `ed. and tr.`
    let are_listed = word.split(" and ").all(|word| is_listed_role(word.trim_end_matches('.')));
    (are_listed || for_either_sex.is_some_and(|stem| stem.ends_with('r') && is_listed_role(stem)))
        .then_some((rest.trim_end(), role))
}

/// Takes off a last `. Auteur du texte`, whatever the script of the name.
pub fn without_french_role(text: &str) -> Option<(&str, &str)> {
    let (name, role) = text.trim_end_matches('.').rsplit_once(". ")?;
    WORDS.french_roles.iter().any(|known| known == role).then_some((name, role))
}

/// `Lê Hữu Trác, hiệu Hải Thượng Lãn Ông` has a pen name, and no role.
fn with_vietnamese_alias(part: &str) -> Option<Vec<Agent>> {
    let at =
        [", hiệu ", ", tự ", ", biệt hiệu "].iter().filter_map(|word| part.find(word)).min()?;
    let (name, alias) = (&part[..at], &part[at + 2..]);
    let alias_alone = without_romanised_roles(alias);
    (alias_alone.contains(char::is_uppercase) && !alias.starts_with("hiệu đính")).then_some(())?;
    let role = Some(alias[alias_alone.len()..].trim()).filter(|role| !role.is_empty());
    let descriptions = vec![alias_alone.into()];
    Some(vec![Agent {
        name: name.into(),
        descriptions,
        role: role.map(Into::into),
        ..Agent::default()
    }])
}

fn with_set_off_role(part: &str) -> Option<Vec<Agent>> {
    let (names, role) = without_role(part).filter(|(names, _)| without_role(names).is_none())?;
    let role = if role.rsplit(" and ").next().is_some_and(|last| last.len() > 5) {
        role.trim_end_matches('.')
    } else {
        role
    };
    let mut agents = read(names);
    agents.iter_mut().for_each(|agent| _ = agent.role.get_or_insert_with(|| role.into()));
    Some(agents).filter(|agents| !agents.is_empty())
}

/// `Attributed to Wang Shuhe`
fn attributed(part: &str) -> Option<Vec<Agent>> {
    let (word, name) = part.split_once(" to ").filter(|(word, _)| is_attribution(word))?;
    let mut agents = (!name.contains(" to ")).then(|| read(name))?;
    agents.first_mut()?.descriptions.insert(0, word.into());
    Some(agents)
}

/// `[Qing] Wu Tang zhu`
fn with_first_bracket(part: &str) -> Option<Vec<Agent>> {
    let (dynasty, names) = part.strip_prefix(['[', '('])?.split_once([']', ')'])?;
    let names = names.trim_start();
    let is_among = |words: &[String]| words.iter().any(|word| word == dynasty);
    let is_dynasty =
        origin(&folded(dynasty)) == Some(Origin::Dynasty) || is_among(&WORDS.romanised_dynasties);
    // In `[Tang] Shenwei`, the cataloguer has supplied a surname.
    let is_whole =
        names.split(' ').take(2).filter(|word| word.starts_with(char::is_uppercase)).count() == 2;
    let is_origin = is_dynasty || is_among(&WORDS.romanised_countries);
    let mut agents = (is_origin && is_whole).then(|| read(names))?;
    match agents.first_mut()? {
        agent if is_dynasty => agent.dynasty = Some(dynasty.into()),
        agent => agent.descriptions.insert(0, dynasty.into()),
    }
    Some(agents)
}

/// `Zhang Jiebin (Ming)`, `Wang Ang (1615-1694)`, `Hua Tuo (attributed)`.
fn with_last_bracket(part: &str) -> Option<Vec<Agent>> {
    let (names, content) = part.strip_suffix(')')?.rsplit_once(" (")?;
    let is_dynasty = origin(&folded(content)) == Some(Origin::Dynasty);
    let is_description =
        is_attribution(content) || (is_dates(content) && content.contains(['-', '–']));
    if is_body(names) || !(is_dynasty || is_description) {
        return None;
    }
    let mut agents = read(names);
    match agents.last_mut()? {
        agent if is_dynasty && agent.dynasty.is_none() => agent.dynasty = Some(content.into()),
        agent => agent.descriptions.push(content.into()),
    }
    Some(agents)
}

/// `Li, Shizhen (1518-1593). Auteur du texte`, as French and German libraries write it.
fn heading_with_brackets(part: &str) -> Option<Agent> {
    let (name, rest) = part.rsplit_once(" (")?;
    let (dates, rest) = rest.split_once(')')?;
    let role = rest.strip_prefix(". ").or(rest.trim_end_matches('.').is_empty().then_some(""))?;
    (name.contains(", ") && is_dates(dates) && !is_body(name)).then(|| Agent {
        name: name.into(),
        descriptions: vec![dates.into()],
        role: Some(role.to_owned()).filter(|role| !role.is_empty()),
        ..Agent::default()
    })
}

fn is_dates(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    digits > 1 || (digits == 1 && text.contains(" cent"))
}

/// `Zhao, Xuemin, 1719-1805, ji`, with the dates, the role or both.
fn heading(part: &str) -> Option<Agent> {
    let mut parts: Vec<_> = part.split(", ").collect();
    let roles = parts.split_off(first_role(&parts));
    let role = (!roles.is_empty()).then(|| roles.join(", "));
    // In `Li, Shizhen 1518-1593`, the comma before the dates is left out.
    if let [_, given] = parts[..]
        && given.starts_with(char::is_uppercase)
        && let Some((given, dates)) = given.rsplit_once(' ').filter(|(_, dates)| is_dates(dates))
    {
        parts.splice(1.., [given, dates]);
    }
    let can_spare = parts.len() > 1 && !is_body(part);
    let dates = parts.pop_if(|last| can_spare && is_dates(last));
    role.as_deref().or(dates)?;
    let name = parts.join(", ");
    let (name, fuller) = name
        .strip_suffix(')')
        .and_then(|name| name.split_once(" ("))
        .map_or((&*name, None), |(name, fuller)| (name, Some(fuller)));
    Some(Agent {
        name: name.into(),
        descriptions: fuller
            .into_iter()
            .chain(dates.map(|dates| dates.trim_end_matches('.')))
            .map(Into::into)
            .collect(),
        role: role.map(|role| role.trim_end_matches('.').into()),
        is_doubtful: is_no_name(name),
        ..Agent::default()
    })
}

/// RDA has no comma in `1943- translator`.
fn with_comma_after_open_dates(part: &str) -> Option<String> {
    let (heading, roles) = part.split_once("- ")?;
    let is_role =
        roles.starts_with(char::is_lowercase) && !is_dates(roles) && !roles.starts_with("et al");
    (is_role && is_dates(heading.rsplit_once(", ")?.1)).then(|| format!("{heading}-, {roles}"))
}

/// Where the roles begin among the parts of a heading. They follow its dates or its given name.
fn first_role(parts: &[&str]) -> usize {
    let is_role = |at: usize| {
        let mut words = parts[at].trim_end_matches('.').split(' ');
        // `writer of preface` and `former owner`, but not `comte de`.
        let is_doer =
            |word: &str| word.len() > 4 && ["er", "or"].iter().any(|end| word.ends_with(end));
        let is_free = parts[at].starts_with(char::is_lowercase) && !is_dates(parts[at]);
        (is_free && (is_dates(parts[at - 1]) || words.clone().any(is_doer)))
            || words.all(|word| WORDS.heading_roles.iter().any(|role| role == word))
    };
    (2..parts.len()).rev().take_while(|&at| is_role(at)).last().unwrap_or(parts.len())
}

fn is_no_name(name: &str) -> bool {
    // Wikidata gives the number or the address of an item that has no label.
    let is_item = name.strip_prefix('Q').is_some_and(|number| number.parse::<u64>().is_ok());
    is_item
        || name.contains("://")
        || name.starts_with("Gift of ")
        || (name.contains(" by ") && !is_body(name))
}

fn role_before(part: &str) -> Option<(&str, &str)> {
    let is_role = |words: &str| {
        let first = words.split([' ', ',']).find(|word| !word.is_empty());
        first.is_none_or(|first| {
            first.starts_with(char::is_lowercase)
                || WORDS.western_roles.iter().any(|role| role.eq_ignore_ascii_case(first))
        })
    };
    let bare = || {
        // `von Hagen` is a name, and no initial follows its particle.
        let before_initial =
            || part.strip_prefix("von ").filter(|name| name.get(1..2) == Some("."));
        ["By ", "with ", "par "]
            .iter()
            .find_map(|word| part.strip_prefix(word))
            .or_else(before_initial)
            .map(|name| ("", name))
    };
    let in_other_language = || {
        let halves = part.split_once("von ").or_else(|| part.split_once("par "));
        halves.filter(|(before, _)| before.starts_with(char::is_lowercase))
    };
    // `fu zhu bian Yan Jianhua`
    let romanised = || {
        let (role, name) = part.split_at(part.find(char::is_uppercase)?);
        let rest = without_romanised_roles(role.trim_end());
        let is_listed = WORDS
            .romanised_roles
            .iter()
            .chain(&WORDS.romanised_role_starts)
            .any(|word| word == rest);
        (is_listed && rest.len() < role.trim_end().len()).then_some((role, name))
    };
    part.split_once("by ").or_else(in_other_language).or_else(bare).or_else(romanised).filter(
        |(before, name)| {
            (before.is_empty() || before.ends_with(' '))
                && is_role(before)
                && name.starts_with(char::is_uppercase)
        },
    )
}

/// `in collaboration with Ann Roe`, `a cura di Anna Rossi`, `English translator, Xu Mou`.
fn phrase_before(part: &str) -> Option<(&str, &str)> {
    let (phrase, name) = match part.split_once(", ").filter(|(label, _)| is_label(label)) {
        Some(halves) => halves,
        None => Some(part.split_at(part.find(char::is_uppercase)?)).filter(|(phrase, _)| {
            let first = phrase.split(' ').next().unwrap_or_default();
            // The `van de` of a name is no phrase.
            [" with ", " of ", " di ", " de "].iter().any(|word| phrase.ends_with(word))
                && !WORDS.name_particles.iter().any(|particle| particle == first)
        })?,
    };
    (name.starts_with(char::is_uppercase) && name.contains(' ') && !is_body(name))
        .then_some((phrase.trim_end(), name))
}

/// `chief editor`
fn is_label(text: &str) -> bool {
    text.split_once(' ').is_some_and(|(_, last)| WORDS.qualifiers.iter().any(|role| role == last))
}

/// Names are capitalised and roles are not. `Sun Si miao` has a given name in lower case too, so
/// a name must keep two words.
fn role_after(part: &str) -> Option<(&str, &str)> {
    let part = part.trim_end_matches('.');
    let name = Some(without_romanised_roles(part)).filter(|name| name.len() < part.len())?;
    // The `yuan` of `Ye Gui yuan zhu` begins a role, and that of `xue yuan zhu` ends a body.
    let is_person = |name: &&str| {
        let words: Vec<_> = name.trim_end_matches(" deng").split(' ').collect();
        words.len() == 2
            && is_one_syllable(words[0])
            && words.iter().all(|word| word.starts_with(char::is_uppercase))
    };
    let name = without_last(name, &WORDS.romanised_role_starts).filter(is_person).unwrap_or(name);
    let name = without_unlisted_role(name).unwrap_or(name);
    let role = &part[name.len()..];
    // `China. Hai guan zong shui wu si shu` is the heading of a body, and has no role.
    let is_heading = |name: &str| {
        name.split_once(". ").is_some_and(|(first, _)| first.len() > 4 && !first.contains(' '))
    };
    Some((role, name.trim_end_matches(" deng")))
        .filter(|(_, name)| name.contains(' ') && !is_heading(name))
}

/// A given name of two syllables is whole, so the `lei` of `Zhang Jiebin lei zhu` is none of it.
fn without_unlisted_role(text: &str) -> Option<&str> {
    let name = before_syllables(text)?;
    let (given, rest) = (name.rsplit(' ').next()?, text[name.len()..].trim_start());
    (!is_one_syllable(given) && !rest.contains(' ') && rest != "deng").then_some(name)
}

/// A Chinese name that one or two syllables in lower case follow.
fn before_syllables(text: &str) -> Option<&str> {
    let (end, _) = text.match_indices(' ').nth(1)?;
    let (name, rest) = (&text[..end], text[end + 1..].trim_end_matches('.').split(' '));
    let is_name = !name.contains([',', '.'])
        && name.split(' ').all(|word| word.starts_with(char::is_uppercase))
        && name.split(' ').next().is_some_and(is_one_syllable);
    let is_syllable = |word: &str| word.chars().all(char::is_lowercase) && is_one_syllable(word);
    (is_name
        && rest.clone().count() <= 2
        && rest.clone().all(is_syllable)
        && !ends_like_romanised_firm(text))
    .then_some(name)
}

fn is_one_syllable(word: &str) -> bool {
    word.to_lowercase().split(|c| !"aeiouü".contains(c)).filter(|vowels| !vowels.is_empty()).count()
        == 1
}

/// `Chen Xiu yuan zhu` may be Chen Xiuyuan's.
fn may_go_on_in(name: &str, role: &str) -> bool {
    let start = role.split_whitespace().next().unwrap_or_default();
    WORDS.romanised_role_starts.iter().any(|known| known == start)
        && name.rsplit(' ').next().is_some_and(is_one_syllable)
}

fn without_last<'a>(text: &'a str, words: &[String]) -> Option<&'a str> {
    words.iter().find_map(|word| text.strip_suffix(word.as_str())?.strip_suffix(' '))
}

fn without_romanised_roles(text: &str) -> &str {
    let mut rest = text;
    while let Some(shorter) = without_last(rest, &WORDS.romanised_roles) {
        rest = shorter;
    }
    rest
}

/// What stands between the words for "and" and "with".
fn joined(text: &str) -> Vec<&str> {
    WORDS.name_joiners.iter().fold(vec![text], |parts, joiner| {
        parts.into_iter().flat_map(|part| part.split(joiner.as_str())).collect()
    })
}

/// The parts of `Joseph Needham and Lu Gwei-djen`, if each is a whole name.
fn persons(text: &str) -> Option<Vec<&str>> {
    let names: Vec<_> = joined(text)
        .into_iter()
        .flat_map(|part| part.trim_end_matches(',').split(','))
        .map(str::trim)
        .collect();
    let is_whole = |name: &&str| {
        // `K.C.Wong` has no spaces.
        let words = name.split([' ', '.']).filter(|word| !word.is_empty());
        let is_particle = |word: &&str| WORDS.name_particles.iter().any(|known| known == word);
        let own: Vec<_> = words.filter(|word| !is_particle(word)).collect();
        (2..=4).contains(&own.len())
            && own.iter().any(|word| word.chars().count() > 1)
            && !name.ends_with('-')
            && own.iter().all(|word| word.starts_with(char::is_uppercase))
    };
    (names.len() > 1 && names.iter().all(is_whole) && !is_body(text)).then_some(names)
}

/// The parts of `Lu, Gwei-djen & Needham, Joseph` or `Huard, P., Wong, M.`
fn inverted_persons(text: &str) -> Option<Vec<&str>> {
    let is_capitalised =
        |words: &str| words.split(' ').all(|word| word.starts_with(char::is_uppercase));
    let is_inverted = |name: &&str| {
        name.split_once(", ").is_some_and(|(family, given)| {
            !family.contains(' ')
                && !given.contains(',')
                && is_capitalised(family)
                && is_capitalised(given)
        })
    };
    let mut names = Vec::new();
    for mut part in joined(text).into_iter().map(|part| part.trim_end_matches(',')) {
        // The full stop of an initial ends a name.
        while let Some(end) = part.find("., ").filter(|&end| is_inverted(&&part[..=end])) {
            names.push(&part[..=end]);
            part = &part[end + 3..];
        }
        names.push(part);
    }
    (names.len() > 1 && names.iter().all(is_inverted) && !is_body(text)).then_some(names)
}

/// `Smith, F. Porter, and G. A. Stuart`, `Li Shizhen / Luo Xiwen`.
fn has_joined_names(text: &str) -> bool {
    let parts: Vec<_> = joined(text).into_iter().flat_map(|part| part.split(" / ")).collect();
    let is_name = |part: &&str| {
        part.starts_with(char::is_uppercase) && (2..=4).contains(&part.split(' ').count())
    };
    parts.len() > 1 && parts.iter().all(is_name)
}

/// `Van Gulik, Robert Hans` may be one or two, and `with a preface by X` is no name.
pub fn is_doubtful(name: &str) -> bool {
    // `Read, Bernard E., Liu Ju-ch'iang`, but not `Roe, John, Jr.` or `Roe, John, Sir`.
    let has_third_name = name.split(", ").nth(2).is_some_and(|third| {
        third.contains(' ') && third.split(' ').all(|word| word.starts_with(char::is_uppercase))
    });
    // `Roe, Ann, Lee, Bo`
    let has_four = name.split(", ").filter(|part| part.starts_with(char::is_uppercase)).count() > 3;
    persons(name).is_some()
        || before_syllables(name).is_some()
        || ((has_third_name || has_four || has_joined_names(name)) && !is_body(name))
        || name.matches('(').count() != name.matches(')').count()
        || !name.contains(|c: char| c.is_alphabetic() || c == '□')
        || is_no_name(name)
        // `edidit Andreas Roe`
        || name.split_once(' ').is_some_and(|(first, _)| first.len() > 4 && first.chars().all(char::is_lowercase))
}

/// Japanese databases write 聶/尚恒 and `Karl‐/Friedrich` for the parts of one name.
pub fn without_slashes(name: &str) -> String {
    let is_in_latin = |(before, after): (&str, &str)| {
        before.ends_with(|c: char| c.is_ascii_alphabetic())
            && after.starts_with(|c: char| c.is_ascii_alphabetic())
    };
    if name.contains(is_han) && !name.split_once('/').is_some_and(is_in_latin) {
        name.replace("‐/", "").replace(['/', '／'], "")
    } else if name.contains("‐/") || name.contains(is_kana) {
        name.replace("‐/", "/").replace('/', if name.contains(is_kana) { "・" } else { " " })
    } else {
        name.into()
    }
}
