//! Gives a bare name the role that only its column's name has.

use super::plan::{Column, Plan};
use crate::{
    profile::{Kind, Term},
    record::{Text, Unread, Value},
    statement::agent::{self, Habits},
};

/// The 译 of a column 译者. 著者 and 作者 head authors of any kind, and so name no role.
fn of_column(name: &str) -> Option<Text> {
    let role = match name {
        "Editor" | "Editors" | "editor" | "editors" => "editor",
        "Translator" | "translator" => "translator",
        "主编" | "主編" => name,
        _ => name
            .strip_suffix('者')
            .filter(|role| agent::is_role(role) && agent::is_contribution(role))?,
    };
    Text::new(role)
}

/// The refinement and its value, unless the cell or another column has a role.
pub fn for_names(
    plan: &Plan,
    column: &Column,
    element: &'static Term,
    names: &[Value],
) -> Option<(&'static Term, Value)> {
    let role =
        (element.kind == Kind::Agent && !names.is_empty()).then(|| of_column(&column.name))??;
    let term = element.child_of_kind(Kind::Responsibility)?;
    let mut terms = plan.columns.iter().filter_map(|column| column.target.term());
    let habits = Habits { has_no_roles: column.habit == Some(Unread::Names), ..Habits::default() };
    let is_bare = |name: &Value| {
        agent::read(&name.text, habits)
            .is_some_and(|agents| agents.iter().all(|agent| agent.role.is_none()))
    };
    (terms.all(|other| other.path != term.path) && names.iter().all(is_bare))
        .then(|| (term, Value::new(role)))
}
