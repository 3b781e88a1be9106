//! Tells contributors from creators where one statement names both.

use crate::{
    profile::{Kind, Term},
    record::{Field, Text},
    statement::agent::is_contribution,
};

/// The places among the fields of those who, like the second in `張機撰 成無己注`, only contributed.
pub fn contributors_among(creator: &Term, fields: &[Field]) -> Vec<usize> {
    let mut head = None;
    let mut found = Vec::new();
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
            found.push(index);
        }
    }
    found
}

pub(super) fn part<'a>(element: &Term, agent: &'a Field, kind: Kind) -> Option<&'a Text> {
    agent.values(element.child_of_kind(kind)?.refinement()).next().map(|value| &value.text)
}
