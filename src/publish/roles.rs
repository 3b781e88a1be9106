//! Tells contributors from creators where one statement names both.

use std::borrow::Cow;

use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Text},
    statement::agent::is_contribution,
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
    let mut head = None;
    let mut moved = Vec::new();
    for (index, agent) in
        fields.iter().enumerate().filter(|(_, field)| field.element == creator.name)
    {
        if let Some(statement) = part(creator, agent, Kind::Statement) {
            head = Some((statement, part(creator, agent, Kind::Responsibility)));
        } else if let Some((statement, first_role)) = head
            // In `甲；乙 主編`, the role may be that of both.
            && (first_role.is_some() || statement.contains("by "))
            && agent.value.as_ref().is_some_and(|name| statement.contains(name.text.as_str()))
            && part(creator, agent, Kind::Responsibility)
                .is_some_and(|role| Some(role) != first_role && is_contribution(role))
        {
            moved.push(index);
        }
    }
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

fn part<'a>(element: &Term, agent: &'a Field, kind: Kind) -> Option<&'a Text> {
    agent.values(element.child_of_kind(kind)?.refinement()).next().map(|value| &value.text)
}
