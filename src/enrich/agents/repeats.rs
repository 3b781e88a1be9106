//! Finds the agents that are one person, as two columns or two scripts give him.

use super::Reading;
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Name, Text, Value, printable},
    statement::{
        agent, is_cjk, is_han, key,
        pinyin::{is_romanised, transcribe_name},
    },
};

const MOST_COMPARED: usize = 20;

/// CNMARC and Primo enter a commentator among the contributors, though the statement has named him.
/// In a table, anything new but his years may tell of another person.
pub fn merge_contributing_authors(profile: &Profile, fields: &mut Vec<Field>, has_headings: bool) {
    let Some((creator, contributor)) = profile.creator_and_contributor() else { return };
    let is_statement =
        |name: &str| creator.child(Some(name)).is_none_or(|term| term.kind == Kind::Statement);
    let roles = creator.child_of_kind(Kind::Responsibility).and_then(|term| term.refinement());
    let is_same = |author: &Field, other: &Field| {
        let is_known = |(name, value): &(Name, Value)| {
            let may_add = (has_headings && Some(name.as_str()) != roles)
                || (agent::is_life_dates(&value.text) && !author.has(name));
            may_add
                || is_statement(name)
                || author.values(Some(name)).any(|own| own.text == value.text)
        };
        author.element == creator.name
            && author
                .value
                .as_ref()
                .zip(other.value.as_ref())
                .is_some_and(|(one, other)| one.text == other.text)
            && (life_years(creator, author).zip(life_years(contributor, other)))
                .is_none_or(|(one, other)| one == other)
            && other.parts.iter().all(is_known)
    };
    let others = (0..fields.len()).filter(|&index| fields[index].element == contributor.name);
    for index in others.take(MOST_COMPARED).collect::<Vec<_>>() {
        let Some(author) = fields.iter().position(|author| is_same(author, &fields[index])) else {
            continue;
        };
        fields[index].value = None;
        let parts: Vec<_> =
            fields[index].parts.extract_if(.., |(name, _)| !is_statement(name)).collect();
        let known = fields[author].clone();
        for (name, mut value) in parts.into_iter().filter(|(name, _)| !known.has(name)) {
            // A description is free text, which a library may withhold.
            let term = contributor.child(Some(&name)).filter(|term| term.kind == Kind::Origin);
            let path = term.and_then(|term| Text::new(&term.path));
            value.given_for = value.given_for.or(path);
            fields[author].parts.push((name, value));
        }
    }
    fields.retain(|field| field.element != contributor.name || !field.is_empty());
}

/// As a key, which is the same in either script.
pub fn life_years(element: &Term, field: &Field) -> Option<String> {
    let term = element.child_of_kind(Kind::Origin)?;
    let mut texts = field.values(term.refinement()).map(|value| &value.text);
    texts.find(|text| agent::is_life_dates(text)).map(|text| key(text))
}

impl Reading<'_> {
    /// Of the agents that were read, drops those that only repeat another, as two columns make.
    pub(super) fn merge(&mut self, is_read: Vec<bool>) {
        const MOST_MERGED: usize = 100;
        let compared = if is_read.len() > 1 { self.agents.len().min(MOST_MERGED) } else { 0 };
        for index in (0..compared).rev().filter(|&index| is_read[index]) {
            let (earlier, agent) = (&self.agents[..index], &self.agents[index]);
            if earlier.iter().any(|earlier| earlier.covers(agent))
                || self.absorbs_romanisation(index)
                || self.absorbs_other_order(index)
            {
                self.agents.remove(index);
            }
        }
    }

    /// `Zhu Zheng` beside 朱鎮 is likely to be the same man, with a slip in one of the two. So are
    /// the names of two lists of one length, as `Hŏ, Chun` and 許浚 are.
    pub(super) fn doubled_in_latin(&self) -> Option<Finding> {
        let names = self.agents.get(1).and(Some(&self.agents))?.iter();
        let names = names.filter_map(|agent| Some(agent.value.as_ref()?.text.as_str()));
        let (own, latin): (Vec<_>, Vec<_>) = names.partition(|name| name.contains(is_cjk));
        let (kana, own): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|name| name.contains(", ") && agent::is_kana_reading(name));
        let latin = if latin.is_empty() { kana } else { latin };
        let (first, reading) =
            own.first().zip(latin.first()).filter(|_| own.len() == latin.len())?;
        let is_near = || strsim::levenshtein(&key(&transcribe_name(first)), &key(reading)) <= 2;
        let is_misspelt =
            || own.len() == 1 && reading.len() < 40 && agent::is_chinese_name(first) && is_near();
        let roles = self.element.child_of_kind(Kind::Responsibility)?;
        let are_headings = latin.iter().all(|name| name.contains(", "))
            && own.iter().all(|name| name.chars().all(|c| is_han(c) || ", ".contains(c)))
            && self.agents.iter().any(|agent| !agent.has(&roles.name));
        (are_headings || is_misspelt()).then(|| {
            let (path, own, latin) = (&self.element.path, printable(first), printable(reading));
            Finding::new(
                FindingKind::DoubtfulName,
                path,
                msg!("names-may-be-one", path, own, latin),
            )
        })
    }

    /// The heading `吉益 東洞, 1702-1773` beside 吉益為則著 is likely to be the same man.
    pub(super) fn heading_by_other_name(&self) -> Option<Finding> {
        let statements = self.element.child_of_kind(Kind::Statement)?.refinement();
        let is_heading = |agent: &&Field| {
            agent.values(statements).any(|statement| agent::is_dated_heading(&statement.text))
        };
        let name = |agent: &'_ Field| Some(agent.value.as_ref()?.text.clone());
        let heading = name(self.agents.get(1).and(self.agents.iter().find(is_heading))?)?;
        let surname = heading.split([' ', ',']).next().filter(|first| first.len() < heading.len());
        let surname = surname.or(heading.get(..heading.ceil_char_boundary(1)))?;
        let roles = self.element.child_of_kind(Kind::Responsibility)?.refinement();
        let others = || self.agents.iter().filter(|agent| !is_heading(agent));
        let is_akin = |other: &Text| other.starts_with(surname) && other.starts_with(is_han);
        // 櫟窓先生 輯 beside 多紀 元簡: a heading with no role is that of the first who is stated.
        let by_pen_name = || {
            let has_role = |agent: &&Field| agent.values(roles).next().is_some();
            self.agents.iter().filter(is_heading).all(|own| !has_role(&own)).then_some(())?;
            let first = others().find(has_role)?;
            let is_author = first.values(roles).any(|role| !agent::is_contribution(&role.text));
            name(first).filter(|name| is_author || name.ends_with("先生"))
        };
        let other = others().filter_map(name).find(is_akin).or_else(by_pen_name)?;
        Some(self.names_of_one_person(&heading, &other))
    }

    /// So is 稲葉克文礼 beside the heading `稲葉 文礼`.
    pub(super) fn name_around_other(&self) -> Option<Finding> {
        let names = self.names_to_compare()?;
        let (one, other) = names.clone().find_map(|heading| {
            let (family, given) =
                heading.split_once(' ').filter(|_| heading.starts_with(is_han))?;
            let family = family.trim_end_matches(',');
            let is_around = |other: &&str| {
                *other != heading && other.starts_with(family) && other.ends_with(given)
            };
            Some((heading, names.clone().find(is_around)?))
        })?;
        Some(self.names_of_one_person(one, other))
    }

    /// So is `Bernard E. Read` beside the heading `Read, Bernard Emms`.
    pub(super) fn heading_in_direct_order(&self) -> Option<Finding> {
        let names = self.names_to_compare()?;
        let (one, other) = names.clone().find_map(|heading| {
            let (family, given) = heading.split_once(", ").filter(|_| !heading.contains(is_cjk))?;
            let given = given.split(' ').next()?;
            let is_same = |other: &&str| {
                let words = other.split(' ').next().zip(other.rsplit(' ').next());
                words.is_some_and(|words| words == (given, family) || words == (family, given))
            };
            Some((heading, names.clone().find(is_same)?))
        })?;
        Some(self.names_of_one_person(one, other))
    }

    /// `None` unless there are several agents.
    fn names_to_compare(&self) -> Option<impl Iterator<Item = &str> + Clone> {
        let agents = self.agents.get(1).and(Some(&self.agents))?.iter().take(MOST_COMPARED);
        Some(agents.filter_map(|agent| Some(agent.value.as_ref()?.text.as_str())))
    }

    fn names_of_one_person(&self, one: &str, other: &str) -> Finding {
        let (path, one, other) = (&self.element.path, printable(one), printable(other));
        Finding::new(FindingKind::DoubtfulName, path, msg!("names-of-one-person", path, one, other))
    }

    /// `Joseph Needham` and `Needham, Joseph` are one, who keeps the earlier place and the heading.
    fn absorbs_other_order(&mut self, index: usize) -> bool {
        let other = &self.agents[index];
        let Some(name) = &other.value else { return false };
        let is_heading_of = |heading: &str, direct: &str| {
            heading.split_once(", ").is_some_and(|(family, given)| {
                !direct.contains(|c| c == ',' || is_cjk(c))
                    && key(direct) == key(&[given, family].concat())
            })
        };
        let life = |field: &Field| life_years(self.element, field);
        let is_same = |field: &Field| {
            field.value.as_ref().is_some_and(|own| {
                (is_heading_of(&own.text, &name.text) || is_heading_of(&name.text, &own.text))
                    && own.given_for == name.given_for
                    && life(field).zip(life(other)).is_none_or(|(one, other)| one == other)
            })
        };
        let Some(same) = self.agents[..index].iter().position(is_same) else { return false };
        let Some(column) = Text::new(&self.element.path) else { return false };
        let (name, parts) = (name.clone(), other.parts.clone());
        if name.text.contains(',') {
            self.agents[same].value = Some(name);
        }
        parts.into_iter().for_each(|(name, value)| self.refine_one(same, &name, value, &column));
        true
    }

    /// `Li Shizhen` beside 李時珍 is no second agent, but the reading of the first.
    fn absorbs_romanisation(&mut self, index: usize) -> bool {
        let other = &self.agents[index];
        let Some(((term, latin), column)) = (self.element.child_of_kind(Kind::Phonetic))
            .zip(other.value.as_ref().filter(|name| !name.text.contains(is_cjk)))
            .zip(Text::new(&self.element.path))
        else {
            return false;
        };
        // The years tell that `Hŏ, Chun` is 許浚, where pinyin cannot.
        let life = |field: &Field| life_years(self.element, field);
        let is_same = |field: &Field| {
            !field.has(&term.name)
                && field.value.as_ref().is_some_and(|name| {
                    name.text.contains(is_han)
                        && ((latin.text.is_ascii() && is_romanised(&name.text, &latin.text))
                            || life(field).is_some_and(|years| Some(years) == life(other)))
                })
        };
        let Some(same) = self.agents.iter().position(is_same) else { return false };
        let parts: Vec<_> =
            other.parts.iter().cloned().chain([(term.name.clone(), latin.clone())]).collect();
        parts.into_iter().for_each(|(name, value)| self.refine_one(same, &name, value, &column));
        true
    }
}
