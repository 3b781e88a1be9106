//! Keeps the addresses that the public cannot follow out of everything public.

use std::borrow::Cow;

use crate::{profile::Profile, record::Field, statement::link::public_address};

/// The label of such a copy goes with it.
pub fn without_private_addresses<'a>(
    profile: &Profile,
    mut fields: Cow<'a, [Field]>,
) -> Cow<'a, [Field]> {
    let is_public = |field: &Field| {
        profile.element(&field.element).is_none_or(|element| !element.kind.is_address())
            || field.value.as_ref().is_some_and(|value| public_address(&value.text).is_some())
    };
    if !fields.iter().all(is_public) {
        fields.to_mut().retain(is_public);
    }
    fields
}
