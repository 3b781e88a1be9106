//! MARC has a name in its heading, and often its dynasty and role only in the statement.

use super::repeats::life_years;
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Text, Value, printable},
    statement::{
        agent::{self, Agent, Habits},
        is_han, key,
        pinyin::is_romanised,
    },
};

const MOST_COMPARED: usize = 50;

pub fn complete(
    profile: &Profile,
    fields: &mut Vec<Field>,
    is_japanese: bool,
    findings: &mut Vec<Finding>,
) {
    let habits = Habits::of_record(is_japanese);
    let statements = profile.entries(fields).filter(|(term, _)| term.kind == Kind::Statement);
    let stated = statements.filter_map(|(_, statement)| agent::read(&statement.text, habits));
    let stated: Vec<_> =
        stated.flatten().take(MOST_COMPARED).map(|agent| (key(&agent.name), agent)).collect();
    for field in fields.iter_mut() {
        let element = profile.element(&field.element).filter(|element| element.kind == Kind::Agent);
        let Some(element) = element else { continue };
        if let Some(agent) = take_apart(element, field, habits) {
            add_missing(element, field, &agent);
        }
        let names = names_of(element, field);
        if let Some((_, agent)) = stated.iter().find(|(name, _)| names.contains(name)) {
            add_missing(element, field, agent);
        }
    }
    promote_joint_authors(profile, fields, habits);
    join_scripts(profile, fields);
    add_unheaded(profile, fields, habits, findings);
}

/// Cataloguers give only some agents a heading. Where each heading is in the statements, another
/// name there cannot be a second form of one of them.
fn add_unheaded(
    profile: &Profile,
    fields: &mut Vec<Field>,
    habits: Habits,
    findings: &mut Vec<Finding>,
) -> Option<()> {
    let is_agent = |element: &&Term| element.kind == Kind::Agent;
    let (mut stated, mut headings) = (Vec::new(), Vec::new());
    for field in fields.iter() {
        let Some(element) = profile.element(&field.element).filter(is_agent) else { continue };
        (headings.len().max(stated.len()) < MOST_COMPARED).then_some(())?;
        headings.extend(Heading::of(element, field));
        for statement in field.values(element.child_of_kind(Kind::Statement)?.refinement()) {
            stated.extend(
                agent::read(&statement.text, habits)?.into_iter().map(|agent| (element, agent)),
            );
        }
    }
    stated.truncate(MOST_COMPARED);
    let is_unstated = |heading: &&Heading| !stated.iter().any(|(_, agent)| heading.is_of(agent));
    let unstated: Vec<_> = headings.iter().filter(is_unstated).collect();
    let mut seen = foldhash::HashSet::default();
    let is_unheaded = |(_, agent): &&(&Term, Agent)| {
        agent.role.is_some()
            && !agent.is_doubtful
            && agent.name.chars().all(is_han)
            && !agent::is_nobody(&agent.name)
            && !headings.iter().any(|heading| heading.is_of(agent))
            && seen.insert(key(&agent.name))
    };
    let unheaded: Vec<_> = stated.iter().filter(is_unheaded).collect();
    let has_body = headings.iter().any(|own| own.is_body || !own.name.contains(is_han));
    let persons: Vec<_> = unstated.iter().filter(|own| !own.is_body).map(|own| &own.name).collect();
    // Then one of them, at least, has no heading under any name.
    let are_too_many = unheaded.len() > persons.len();
    for (element, agent) in unheaded {
        let is_person = agent::is_chinese_name(&agent.name) || agent::is_japanese_name(&agent.name);
        let is_other = match agent::is_body(&agent.name) {
            true => !has_body,
            false => is_person && persons.is_empty(),
        };
        if is_other || unstated.is_empty() {
            let mut field = Field::new(&element.name, Some(Value::new(Text::new(&agent.name)?)));
            add_missing(element, &mut field, agent);
            fields.push(field);
        } else if is_person && may_be_of_other_family(&agent.name, &persons, are_too_many) {
            let message = msg!("name-without-heading", name = printable(&agent.name));
            findings.push(Finding::new(FindingKind::DoubtfulName, &element.path, message));
        }
    }
    Some(())
}

struct Heading {
    name: String,
    /// See [`names_of`].
    keys: Vec<String>,
    is_body: bool,
}

impl Heading {
    fn of(element: &Term, field: &Field) -> Option<Self> {
        let name = field.value.as_ref()?;
        let is_body = agent::is_body(&name.text)
            || (name.scheme.as_deref() == Some("corporate") && !agent::is_chinese_name(&name.text));
        Some(Self { name: name.text.to_string(), keys: names_of(element, field), is_body })
    }

    fn is_of(&self, agent: &Agent) -> bool {
        self.keys.contains(&key(&agent.name))
            || (self.name.is_ascii() && is_romanised(&agent.name, &self.name))
    }
}

/// With the same surname, it is all but sure to be one person. A heading in another script hides its
/// surname, so there it takes `are_too_many` names.
fn may_be_of_other_family(name: &str, headings: &[&String], are_too_many: bool) -> bool {
    let surname = |name: &str| key(name).chars().next();
    let are_comparable = agent::is_chinese_name(name)
        && headings.iter().all(|heading| agent::is_chinese_name(&key(heading)));
    (are_comparable || are_too_many)
        && headings.iter().all(|heading| surname(heading) != surname(name))
}

/// Leaves the name alone in the headings `(明)顧定芳`, `吉益, 東洞(1702-1773)` and `許浚(朝鮮) 撰`.
fn take_apart(element: &Term, field: &mut Field, habits: Habits) -> Option<Agent> {
    (!field.has(&element.child_of_kind(Kind::Dynasty)?.name)).then_some(())?;
    let has_brackets =
        |name: &&mut Value| name.text.contains(['(', '（', '[']) && name.text.contains(is_han);
    let heading = field.value.as_mut().filter(has_brackets)?;
    let [agent] = <[Agent; 1]>::try_from(agent::read(&heading.text, habits)?).ok()?;
    let is_plain = |text: &String| agent::is_life_dates(text) || agent::is_country(text);
    let is_after_dynasty = agent.dynasty.is_some() && heading.text.ends_with(&agent.name);
    // The 正 of `山田, 正(1950-)` is no role.
    let first = heading.text.split(['(', '（', '[']).next().unwrap_or_default().trim();
    let is_marked = (agent.dynasty.is_some() || !agent.descriptions.is_empty())
        && (first.is_empty() || first == agent.name);
    (agent.descriptions.iter().all(is_plain)
        && agent.reading.is_none()
        && (is_after_dynasty || (is_marked && !agent.is_doubtful && heading.scheme.is_none())))
    .then_some(())?;
    heading.text = Text::new(&agent.name)?;
    let term = element.child_of_kind(Kind::Origin)?;
    let is_new = |text: &Text| field.values(term.refinement()).all(|own| own.text != *text);
    let descriptions = agent.descriptions.iter().filter_map(|text| Text::new(text));
    let descriptions: Vec<_> = descriptions.filter(is_new).collect();
    field.parts.extend(descriptions.into_iter().map(|text| (term.name.clone(), Value::new(text))));
    Some(agent)
}

/// The keys of the forms in which a statement may have the name. A Korean heading has its
/// ideographs as a description.
fn names_of(element: &Term, field: &Field) -> Vec<String> {
    let Some(name) = &field.value else { return Vec::new() };
    let direct = name.text.split_once(", ").map(|(family, given)| key(&format!("{given}{family}")));
    let others = element.child_of_kind(Kind::Origin).into_iter();
    let others = others.flat_map(|term| field.values(term.refinement()));
    others.chain([name]).map(|name| key(&name.text)).chain(direct).collect()
}

fn add_missing(element: &Term, field: &mut Field, agent: &Agent) {
    let attribution = agent.descriptions.iter().find(|text| agent::is_attribution(text));
    for (kind, text) in [
        (Kind::Dynasty, agent.dynasty.as_ref()),
        (Kind::Responsibility, agent.role.as_ref()),
        (Kind::Origin, attribution),
    ] {
        let is_like = |own: &Value| kind != Kind::Origin || agent::is_attribution(&own.text);
        let term = element
            .child_of_kind(kind)
            .filter(|term| !field.values(term.refinement()).any(is_like));
        let part = term.zip(text.and_then(|text| Text::new(text)));
        field.parts.extend(part.map(|(term, text)| (term.name.clone(), Value::new(text))));
    }
}

/// Of those who open the statement with one role, MARC 21 has only the first as main entry.
fn promote_joint_authors(profile: &Profile, fields: &mut [Field], habits: Habits) -> Option<()> {
    let (creator, contributor) = profile.creator_and_contributor()?;
    let statements = creator.child_of_kind(Kind::Statement)?.refinement();
    let first = fields.iter().find(|field| field.element == creator.name)?;
    let opening = first.values(statements).next()?.text.split([';', '；']).next()?;
    let stated = agent::read(opening, habits)?;
    let role = &stated.first()?.role;
    let joint = stated.iter().take(MOST_COMPARED).take_while(|agent| agent.role == *role);
    let joint: Vec<_> = joint.map(|agent| key(&agent.name)).collect();
    let is_joint =
        |element, field: &Field| names_of(element, field).iter().any(|name| joint.contains(name));
    is_joint(creator, first).then_some(())?;
    let creators = fields.iter().filter(|field| field.element == creator.name);
    let known: Vec<_> =
        creators.filter_map(|field| Some(key(&field.value.as_ref()?.text))).collect();
    for field in fields.iter_mut().filter(|field| field.element == contributor.name) {
        let is_new = field.value.as_ref().is_some_and(|name| !known.contains(&key(&name.text)));
        if is_new && field.values(statements).next().is_none() && is_joint(contributor, field) {
            field.element = creator.name.clone();
        }
    }
    Some(())
}

/// A creator and a contributor with the same years, one in ideographs and one romanised, are one.
fn join_scripts(profile: &Profile, fields: &mut Vec<Field>) -> Option<()> {
    let (creator, contributor) = profile.creator_and_contributor()?;
    let phonetic = creator.child_of_kind(Kind::Phonetic)?;
    let marks = |field: &Field| {
        let years = life_years(creator, field).filter(|years| years.len() > 5)?;
        let name = field.value.as_ref().filter(|_| !field.has(&phonetic.name))?;
        Some((years, name.text.contains(is_han)))
    };
    let first = fields.iter().position(|field| field.element == creator.name)?;
    let (years, is_own_script) = marks(&fields[first])?;
    let wanted = Some((years, !is_own_script));
    let is_same = |field: &Field| field.element == contributor.name && marks(field) == wanted;
    let second = fields.iter().position(is_same)?;
    let (Field { value, mut parts, .. }, agent) = (fields[second].clone(), &mut fields[first]);
    parts.retain(|(name, part)| agent.values(Some(name)).all(|known| known.text != part.text));
    let has_room = |name: &str| {
        !agent.has(name) || creator.child(Some(name)).is_some_and(|term| term.repeatable)
    };
    parts.iter().all(|(name, _)| has_room(name)).then_some(())?;
    let reading = if is_own_script { value } else { std::mem::replace(&mut agent.value, value) };
    agent.parts.extend(parts.into_iter().chain(reading.map(|text| (phonetic.name.clone(), text))));
    fields.remove(second);
    Some(())
}
