//! Tests a provider against the protocol and the wishes of aggregators, in a bounded number of requests.

mod description;
mod lists;
mod mistakes;
mod records;
mod session;

use anyhow::Result;

use serde::{Deserialize, Serialize};

use super::Endpoint;
use crate::message::{Message, in_english};
use session::Session;
#[cfg(any(fuzzing, test))]
pub use session::malformation;

#[derive(Serialize)]
pub struct Report {
    pub url: String,
    pub ready: bool,
    /// Why the check could not be taken to its end.
    #[serde(serialize_with = "in_english")]
    pub unfinished: Option<Message>,
    /// Not counting those sent again after a wait.
    pub requests: u32,
    pub checks: Vec<Check>,
    pub advice: Vec<Check>,
}

#[derive(Serialize)]
pub struct Check {
    pub id: String,
    pub outcome: Outcome,
    #[serde(serialize_with = "english")]
    pub rule: Message,
    #[serde(serialize_with = "english")]
    pub remedy: Message,
    /// Of the first failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub request: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "in_english")]
    pub answer: Option<Message>,
}

fn english<S: serde::Serializer>(message: &Message, out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&message.english())
}

#[derive(Deserialize)]
struct Rules {
    checks: Vec<String>,
    advice: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// The provider had nothing to try it on.
    #[default]
    Untested,
    Passed,
    Failed,
}

pub fn check(endpoint: &Endpoint) -> Result<Report> {
    let rules: Rules = toml::from_str(include_str!("rules.toml"))?;
    let untested = |id: &String| {
        let [rule, remedy] =
            ["", "-remedy"].map(|ending| Message::named(format!("rule-{id}{ending}")));
        let check = Check {
            id: id.clone(),
            outcome: Outcome::Untested,
            rule,
            remedy,
            request: None,
            answer: None,
        };
        (id.clone(), check)
    };
    let mut session =
        Session::new(endpoint, rules.checks.iter().chain(&rules.advice).map(untested).collect());
    if let Some(identity) = description::identify(&mut session) {
        description::formats(&mut session);
        description::transport(&mut session, &identity);
        let walk = lists::walk(&mut session, &identity);
        lists::sets(&mut session, &walk);
        records::check(&mut session, &identity, &walk);
        mistakes::check(&mut session, &identity, &walk);
    }
    let (advice, checks): (Vec<_>, Vec<_>) =
        session.checks.into_values().partition(|check| rules.advice.contains(&check.id));
    let ready =
        session.unfinished.is_none() && checks.iter().all(|check| check.outcome != Outcome::Failed);
    Ok(Report {
        url: endpoint.url.to_string(),
        ready,
        unfinished: session.unfinished,
        requests: session.requests,
        checks,
        advice,
    })
}
