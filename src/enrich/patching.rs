//! Turns the values of an edit into corrections.

use super::{
    agents::{Reading, read_agents},
    editing::{editable, inherit, keep_differences},
    parts::Part,
    remains::unmark_old_copies,
    setting::is_japanese,
    updating::{drop_new_repeats, guard_corrections, keep_other_values},
};
use crate::{
    ingest::{Assignment, Patch, Reach},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, Layers, Record, Text, Value},
};

/// The columns of an update may skip some numbers.
const MOST_SKIPPED: usize = 100;

/// Returns what a file did to earlier corrections. After an error, nothing is changed.
pub fn correct(layers: &mut Layers, patch: Patch) -> Result<Vec<Finding>, Message> {
    let (current, is_from_file) = (editable(layers)?, patch.is_from_file);
    let is_closed = patch.is_restricted && layers.corrections.hidden.is_none();
    let hidden = patch.hidden.or(is_closed.then_some(true));
    let mut wanted = patched(current.profile()?, &current, patch)?;
    unmark_old_copies(current.profile()?, &current.fields, &mut wanted.fields);
    let (mut outdated, mut findings) = (Vec::new(), Vec::new());
    if is_from_file {
        drop_new_repeats(current.profile()?, &current.fields, &mut wanted.fields);
        findings = guard_corrections(layers, &current, &mut wanted)?;
        outdated = layers.corrections.outdated.clone();
    }
    keep_differences(layers, &current, wanted, &mut outdated)?;
    if is_from_file {
        layers.corrections.outdated = outdated;
    }
    if let Some(hidden) = hidden.filter(|&hidden| hidden != layers.is_hidden()) {
        layers.set_hidden(hidden);
    }
    Ok(findings)
}

fn patched(
    profile: &'static Profile,
    current: &Record,
    mut patch: Patch,
) -> Result<Record, Message> {
    let mut record = current.clone();
    let mut given = Record { fields: patch.fields, ..current.clone() };
    read_agents(profile, &mut given, &mut Vec::new());
    for part in Part::all(profile, [&given; 2]) {
        let fields = part.get(&given);
        if !fields.is_empty() && matches!(part, Part::Term(_) | Part::Agents(_)) {
            part.set(&mut record, &fields);
        }
    }
    for assignment in &mut patch.assignments {
        if let Reach::Position(position) = assignment.reach {
            assignment.reach = place_of(assignment.term, &record.fields, position);
        }
    }
    // Removals last and from the end, so that they shift no number.
    patch.assignments.sort_by_key(|own| {
        let place = match own.reach {
            Reach::All | Reach::Position(_) => (0, 0),
            Reach::Field(field) => (field, 0),
            Reach::Value(field, value) => (field, value),
        };
        let sign = if own.values.is_empty() { -1 } else { 1 };
        (
            own.values.is_empty(),
            own.attribute.is_some(),
            own.term.refinement().is_some() != own.values.is_empty(),
            sign * place.0 as i64,
            sign * place.1 as i64,
        )
    });
    let is_japanese = is_japanese(profile, &record.fields);
    let mut spills = Vec::new();
    for mut assignment in patch.assignments {
        let mut fields: Vec<_> = record
            .fields
            .extract_if(.., |field| field.element == assignment.term.element)
            .collect();
        if patch.is_from_file {
            keep_other_values(&mut assignment, &fields);
        }
        let (full, extra) =
            (assignment.term, assign(profile, &mut fields, assignment, is_japanese)?);
        record.fields.extend(fields);
        spills.push((full, extra));
    }
    // Last, or another column would replace them.
    for (full, extra) in spills.into_iter().filter(|(_, extra)| !extra.is_empty()) {
        spill(profile, &mut record, full, extra);
    }
    if let Some(mut sets) = patch.sets {
        sets.sort();
        sets.dedup();
        record.sets = sets;
    }
    record.local.retain(|(name, _)| patch.local.iter().all(|(own, _)| own != name));
    record.local.extend(patch.local.into_iter().filter_map(|(name, text)| Some((name, text?))));
    // Empty fields keep their places, so that a removal is no change to the fields after it.
    let agents = |field: &Field| {
        profile.element(&field.element).is_some_and(|element| element.kind == Kind::Agent)
    };
    let mut named: Vec<_> = record.fields.extract_if(.., |field| agents(field)).collect();
    profile.arrange(&mut named);
    record.fields.extend(named);

    Ok(record)
}

/// A position past the last value is a new one.
fn place_of(term: &Term, fields: &[Field], position: usize) -> Reach {
    let of_field = |(index, field): (usize, &Field)| {
        (0..field.values(term.refinement()).count()).map(move |value| (index, value))
    };
    let places: Vec<_> = term.fields(fields).enumerate().flat_map(of_field).collect();
    let (field, value) = match (places.get(position), places.last()) {
        (Some(&place), _) => place,
        _ if !term.repeatable => (position, 0),
        (None, last) => (last.map_or(0, |last| last.0), position),
    };
    Reach::Value(field, value)
}

/// `fields` are those of the term's element. Returns the values that there is no room for.
fn assign(
    profile: &Profile,
    fields: &mut Vec<Field>,
    assignment: Assignment,
    is_japanese: bool,
) -> Result<Vec<Value>, Message> {
    let Assignment { term, reach, attribute, mut values } = assignment;
    let (name, count) = (term.refinement(), fields.len());
    let range = match reach {
        Reach::All | Reach::Position(_) => 0..count,
        Reach::Field(field) | Reach::Value(field, _) if field >= count => {
            if values.is_empty() || attribute.is_some() {
                return Ok(Vec::new());
            } else if field > count + MOST_SKIPPED {
                return Err(msg!("no-such-place", path = term.element, count, next = count + 1));
            }
            fields.resize(field + 1, Field::new(&term.element, None));
            field..field + 1
        }
        Reach::Field(field) | Reach::Value(field, _) => field..field + 1,
    };
    if let Some(attribute) = attribute {
        let own =
            fields[range].iter_mut().flat_map(Field::entries_mut).filter(|(own, _)| *own == name);
        for (index, (_, value)) in own.enumerate() {
            if !matches!(reach, Reach::Value(_, wanted) if wanted != index) {
                set_attribute(value, attribute, values.first().map(|value| &value.text))?;
            }
        }
        return Ok(Vec::new());
    }
    let old: Vec<_> =
        fields[range.clone()].iter().flat_map(|field| field.values(name)).cloned().collect();
    // Where an element has only refinements, they are what its removal means.
    if reach == Reach::All && name.is_none() && old.is_empty() && values.is_empty() {
        fields.clear();
        return Ok(Vec::new());
    }
    if let Reach::Value(_, index) = reach {
        let (before, after) = (old.iter().take(index), old.iter().skip(index.saturating_add(1)));
        values = before.cloned().chain(values).chain(after.cloned()).collect();
    }
    let is_one_for_one = old.len() == values.len();
    let replaced: Vec<_> =
        old.iter().filter(|old| values.iter().all(|new| new.text != old.text)).collect();
    let mark = replaced.iter().find_map(|old| old.given_for.clone());
    let mut replaced = replaced.into_iter();
    for (index, value) in values.iter_mut().enumerate() {
        match old.iter().find(|old| old.text == value.text) {
            Some(same) if value.attributes().next().is_none() => *value = same.clone(),
            None if is_one_for_one => inherit(term, value, replaced.next().unwrap_or(&old[index])),
            // It may be any of them, retyped.
            None => value.given_for = value.given_for.take().or_else(|| mark.clone()),
            Some(_) => {}
        }
    }
    if term.kind == Kind::Agent {
        let is_exact = matches!(reach, Reach::Value(..));
        let agents = rename(term, &fields[range.clone()], values, is_exact, is_japanese);
        fields.splice(range, agents);
        return Ok(Vec::new());
    }
    let may_repeat = profile.element(&term.element).is_some_and(|element| element.repeatable);
    let has_room = |values: usize| values == 0 || (term.repeatable && name.is_some());
    let extra = match term.overflow.is_some() && values.len() > 1 {
        true => values.split_off(1),
        false => Vec::new(),
    };
    // As many values as agents pair up. Otherwise values take the places of the old ones.
    let mut places: Vec<_> =
        range.clone().flat_map(|index| fields[index].values(name).map(move |_| index)).collect();
    if profile.refines_agent(term) {
        places = if values.len() == range.len() { range.clone().collect() } else { Vec::new() };
    }
    let cleared = if profile.refines_agent(term) && places.is_empty() && !values.is_empty() {
        range.start..range.end.min(range.start + 1)
    } else {
        range.clone()
    };
    fields[cleared].iter_mut().for_each(|field| field.clear(name));
    for (position, value) in values.into_iter().enumerate() {
        let free = places.get(position).copied().or_else(|| {
            let mut others = places.last().copied().into_iter().chain(range.clone());
            others.find(|&index| has_room(fields[index].values(name).count()))
        });
        match free.or((!may_repeat && name.is_some() && !fields.is_empty()).then_some(0)) {
            Some(index) => fields[index].put(name, value),
            None => {
                let mut field = Field::new(&term.element, None);
                field.put(name, value);
                fields.push(field);
            }
        }
    }
    Ok(extra)
}

fn set_attribute(value: &mut Value, name: &str, text: Option<&Text>) -> Result<(), Message> {
    let mut new = Value::new(value.text.clone());
    for (own, text) in value.attributes().filter(|(own, _)| *own != name) {
        new.set_attribute(own, &text)?;
    }
    new.set_attribute(name, text.map_or("", |text| text))?;
    *value = new;
    Ok(())
}

/// A bare name takes the place of a name. A statement replaces all that the old one said.
fn rename(
    element: &Term,
    old: &[Field],
    values: Vec<Value>,
    is_exact: bool,
    is_japanese: bool,
) -> Vec<Field> {
    let field = |value| {
        if is_exact {
            Field::new(&element.name, Some(value))
        } else {
            Field::statement(&element.name, value)
        }
    };
    let mut agents =
        Reading::of(element, values.into_iter().map(field).collect(), is_japanese).agents;
    let of_statement = element.child_of_kind(Kind::Statement).and_then(Term::refinement);
    let statements: Vec<_> = old.iter().flat_map(|field| field.values(of_statement)).collect();
    let is_one_for_one = agents.len() == old.len();
    let are_bare = is_one_for_one && agents.iter().all(|agent| agent.parts.is_empty());
    for (index, agent) in agents.iter_mut().enumerate() {
        let same = old
            .iter()
            .find(|old| old.value == agent.value)
            .or(old.get(index).filter(|_| is_one_for_one));
        let was_stated = |value: &Value| {
            statements.iter().any(|statement| statement.text.contains(value.text.as_str()))
        };
        let kept = same
            .iter()
            .flat_map(|old| &old.parts)
            .filter(|(name, value)| !agent.has(name) && (are_bare || !was_stated(value)));
        agent.parts.extend(kept.cloned().collect::<Vec<_>>());
    }
    agents
}

fn spill(profile: &Profile, record: &mut Record, full: &Term, values: Vec<Value>) {
    let Some(term) = full.overflow.as_deref().and_then(|path| profile.term(path)) else { return };
    // The second values of a term are replaced together.
    let is_outdated = |old: &Value| {
        old.given_for.as_deref() == Some(&full.path)
            && values.iter().all(|new| new.text != old.text)
    };
    for field in record.fields.iter_mut().filter(|field| field.element == term.element) {
        field.value.take_if(|old| term.refinement().is_none() && is_outdated(old));
        field
            .parts
            .retain(|(name, old)| Some(name.as_str()) != term.refinement() || !is_outdated(old));
    }
    for mut value in values {
        if term.values(&record.fields).any(|own| own.text == value.text) {
            continue;
        }
        value.given_for = Text::new(&full.path).filter(|_| full.kind != Kind::Title);
        let shared = record
            .fields
            .iter_mut()
            .find(|field| field.element == term.element && term.refinement().is_some());
        match shared {
            Some(field) => field.put(term.refinement(), value),
            None => record.fields.push(Field::new(&term.element, Some(value))),
        }
    }
}
