use serde_json::{Map, Value as Json};

use crate::{
    profile::{Profile, Term},
    record::{Field, Record, Value},
};

/// The whole record. Elements are always objects, which tells the reader to take them as they are.
pub fn to_json(record: &Record, profile: &Profile) -> Json {
    let mut object = Map::new();
    object.insert("id".into(), record.id.as_str().into());
    object.insert("profile".into(), record.profile.as_str().into());
    for element in &profile.elements {
        insert(
            &mut object,
            element,
            element.fields(&record.fields).map(|field| field_json(element, field)),
        );
    }
    if !record.sets.is_empty() {
        object.insert("sets".into(), record.sets.iter().map(|set| set.as_str()).collect());
    }
    let local = record.local.chunk_by(|one, next| one.0 == next.0).map(|group| {
        let texts = group.iter().map(|(_, text)| text.as_str().into()).collect();
        (group[0].0.to_string(), one_or_list(texts, false))
    });
    if !record.local.is_empty() {
        object.insert("local".into(), local.collect());
    }
    object.extend(
        record
            .provenance
            .iter()
            .map(|provenance| ("oai_provenance".into(), provenance.to_string().into())),
    );
    object.extend(
        record.rights.iter().map(|rights| ("oai_rights".into(), rights.to_string().into())),
    );
    object.extend(record.hidden.map(|hidden| ("hidden".into(), hidden.into())));
    object.into()
}

fn field_json(element: &Term, field: &Field) -> Json {
    let mut object = field.value.as_ref().map(value_object).unwrap_or_default();
    for refinement in &element.refinements {
        let values =
            field.values(refinement.refinement()).map(|value| match value.attributes().next() {
                Some(_) => value_object(value).into(),
                None => value.text.as_str().into(),
            });
        insert(&mut object, refinement, values);
    }
    object.into()
}

fn value_object(value: &Value) -> Map<String, Json> {
    let attributes = value.attributes().map(|(name, text)| {
        (name.into(), if name == "derived" { true.into() } else { text.as_str().into() })
    });
    [("value".into(), value.text.as_str().into())].into_iter().chain(attributes).collect()
}

fn insert(object: &mut Map<String, Json>, term: &Term, items: impl Iterator<Item = Json>) {
    let items: Vec<_> = items.collect();
    if !items.is_empty() {
        object.insert(term.name.to_string(), one_or_list(items, term.repeatable));
    }
}

fn one_or_list(mut items: Vec<Json>, always_list: bool) -> Json {
    if items.len() == 1 && !always_list { items.remove(0) } else { items.into() }
}
