//! Publishes as contributors those whom the statement of the creators names as such.

use std::borrow::Cow;

use crate::{
    enrich::contributors_among,
    profile::{Profile, Term},
    record::{Field, Text},
};

/// In `張機撰 成無己注`, the second is published as a contributor. The record keeps him in the
/// element that he was given for, with the statement, so that an edit or an export finds him there.
pub fn with_contributors<'a>(profile: &Profile, fields: Cow<'a, [Field]>) -> Cow<'a, [Field]> {
    moved(profile, fields, |_, _| {})
}

/// The same for withholding: his values are marked as given for the creator's.
pub fn with_marked_contributors<'a>(profile: &Profile, fields: &'a [Field]) -> Cow<'a, [Field]> {
    moved(profile, fields.into(), |creator, agent| {
        for (name, value) in agent.entries_mut() {
            let own = creator.child(name).map(|term| term.path.as_str());
            let paths: Vec<_> = value.given_for.as_deref().into_iter().chain(own).collect();
            value.given_for = Text::new(&paths.join(" "));
        }
    })
}

fn moved<'a>(
    profile: &Profile,
    mut fields: Cow<'a, [Field]>,
    mark: impl Fn(&Term, &mut Field),
) -> Cow<'a, [Field]> {
    let Some((creator, contributor)) = profile.creator_and_contributor() else { return fields };
    let moved = contributors_among(creator, &fields);
    if !moved.is_empty() {
        let fields = fields.to_mut();
        for index in moved {
            mark(creator, &mut fields[index]);
            fields[index].element = contributor.name.clone();
        }
        profile.arrange(fields);
    }
    fields
}
