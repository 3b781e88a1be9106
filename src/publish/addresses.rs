//! Keeps the addresses that the public cannot follow out of everything public.

use std::borrow::Cow;

use crate::{
    profile::{Kind, Profile},
    record::{Field, Text},
    statement::link::may_be_published,
};

/// The label of such a copy goes with it, and so does an identifier that repeats it.
pub fn without_private_addresses<'a>(
    profile: &Profile,
    mut fields: Cow<'a, [Field]>,
) -> Cow<'a, [Field]> {
    let kind = |field: &Field| {
        profile.element(&field.element).map(|element| element.kind).unwrap_or_default()
    };
    let text = |field: &Field| field.value.as_ref().map(|value| value.text.clone());
    let is_private = |field: &&Field| {
        !may_be_published(kind(field), field.value.as_ref().map_or("", |value| &value.text))
    };
    let private: Vec<Option<Text>> = fields.iter().filter(is_private).map(text).collect();
    if !private.is_empty() {
        let is_link = |field: &Field| kind(field).is_address() || kind(field) == Kind::Identifier;
        fields.to_mut().retain(|field| !is_link(field) || !private.contains(&text(field)));
    }
    fields
}
