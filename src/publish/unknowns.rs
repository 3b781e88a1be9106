//! Keeps `[刊者未詳]` and `[s.n.]` from being published as the names of publishers and places.

use std::borrow::Cow;

use crate::{
    profile::{Kind, Profile},
    record::Field,
    statement::isbd::is_unknown,
};

/// The record keeps them, since they may be all that tells two of its rows apart.
pub fn without_unknowns<'a>(profile: &Profile, mut fields: Cow<'a, [Field]>) -> Cow<'a, [Field]> {
    for term in profile.terms().filter(|term| matches!(term.kind, Kind::Place | Kind::Publisher)) {
        if !term.values(&fields).any(|value| is_unknown(&value.text)) {
            continue;
        }
        let fields = fields.to_mut();
        for field in fields.iter_mut().filter(|field| field.element == term.element) {
            field.value.take_if(|value| term.refinement().is_none() && is_unknown(&value.text));
            field.parts.retain(|(name, value)| {
                term.refinement() != Some(name) || !is_unknown(&value.text)
            });
        }
        fields.retain(|field| !field.is_empty());
    }
    fields
}
