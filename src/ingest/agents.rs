//! A statement of responsibility as fields of a profile.

use crate::{
    profile::{Kind, Term},
    record::{Field, Text, Value},
    statement::{
        agent::{self, Agent},
        is_han, is_kana, key,
        pinyin::transcribe_name,
    },
};

/// A field for each agent, the first with the statement as written. `None` if it cannot be split.
pub fn fields(element: &Term, statement: &Value, is_japanese: bool) -> Option<Vec<Field>> {
    let agents = agent::read(&statement.text, is_japanese)?;
    let mut fields: Vec<_> =
        agents.into_iter().map(|agent| field(element, statement, agent)).collect::<Option<_>>()?;
    let first = fields.first_mut()?;
    if first.value.as_ref().is_some_and(|name| name.text != statement.text) {
        first.parts.push((
            element.child_of_kind(Kind::Statement)?.name.clone(),
            Value::new(statement.text.clone()),
        ));
    }
    Some(fields)
}

/// What the profile has no refinement for is still in the statement.
fn field(element: &Term, statement: &Value, agent: Agent) -> Option<Field> {
    let mut field = Field::new(
        &element.name,
        Some(Value { text: Text::new(&agent.name)?, ..statement.clone() }),
    );
    let is_in_kana = agent.reading.as_ref().is_some_and(|reading| reading.contains(is_kana));
    let reading_kind = if is_in_kana && element.child_of_kind(Kind::Kana).is_some() {
        Kind::Kana
    } else {
        Kind::Phonetic
    };
    let parts = [
        (Kind::Dynasty, agent.dynasty),
        (Kind::Responsibility, agent.role),
        (reading_kind, agent.reading),
    ];
    for (kind, text) in parts
        .into_iter()
        .chain(agent.descriptions.into_iter().map(|text| (Kind::Origin, Some(text))))
    {
        let part = element.child_of_kind(kind).zip(text.as_deref().and_then(Text::new));
        field.parts.extend(part.map(|(term, text)| (term.name.clone(), Value::new(text))));
    }
    Some(field)
}

/// `Li Shizhen` beside 李時珍 is no second agent, but the reading of the first.
pub fn absorb_romanisation(element: &Term, fields: &mut [Field], other: &Field) -> bool {
    let Some((term, latin)) = element
        .child_of_kind(Kind::Phonetic)
        .zip(other.value.as_ref().filter(|name| name.text.is_ascii()))
    else {
        return false;
    };
    let is_same = |field: &&mut Field| {
        field.element == other.element
            && !field.has(&term.name)
            && other.parts.iter().all(|(name, _)| !field.has(name))
            && field.value.as_ref().is_some_and(|name| {
                name.text.contains(is_han) && key(&transcribe_name(&name.text)) == key(&latin.text)
            })
    };
    let Some(field) = fields.iter_mut().find(is_same) else { return false };
    field.parts.extend(other.parts.iter().cloned().chain([(term.name.clone(), latin.clone())]));
    true
}
