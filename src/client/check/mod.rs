//! Tests a provider against the protocol and the wishes of aggregators, in a bounded number of requests.

mod description;
mod lists;
mod mistakes;
mod records;
mod session;

use anyhow::Result;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::Endpoint;
use session::Session;
#[cfg(any(fuzzing, test))]
pub use session::malformation;

#[derive(Serialize)]
pub struct Report {
    pub url: String,
    pub ready: bool,
    /// Why the check could not be taken to its end.
    pub unfinished: Option<String>,
    /// Not counting those sent again after a wait.
    pub requests: u32,
    pub checks: Vec<Check>,
    pub advice: Vec<Check>,
}

#[derive(Deserialize, Serialize)]
pub struct Check {
    #[serde(skip_deserializing)]
    pub id: String,
    #[serde(skip_deserializing)]
    pub outcome: Outcome,
    pub rule: String,
    pub remedy: String,
    /// Of the first failure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub request: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<String>,
    #[serde(default, skip_serializing)]
    advice: bool,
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
    let checks: IndexMap<String, Check> = toml::from_str(include_str!("rules.toml"))?;
    let mut session = Session::new(endpoint, checks);
    if let Some(identity) = description::identify(&mut session) {
        description::formats(&mut session);
        description::transport(&mut session, &identity);
        let walk = lists::walk(&mut session, &identity);
        lists::sets(&mut session, &walk);
        records::check(&mut session, &identity, &walk);
        mistakes::check(&mut session, &identity, &walk);
    }
    let checks = session.checks.into_iter().map(|(id, check)| Check { id, ..check });
    let (advice, checks): (Vec<_>, Vec<_>) = checks.partition(|check| check.advice);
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
