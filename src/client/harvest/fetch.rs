//! One request, tried again for as long as its fault may pass.

use std::{
    thread::sleep,
    time::{Duration, Instant},
};

use anyhow::{Result, anyhow, bail};

use super::Harvester;
use crate::{
    client::{
        errors,
        http::{Reply, TooLarge},
        repair::repaired,
        salvage::salvaged,
    },
    formats::xml::Node,
    message::{Message, msg},
    record::printable,
};

const LONGEST_WAIT: Duration = Duration::from_secs(3600);
/// The guidelines for harvesters ask for minutes where a busy provider names no time.
const UNASKED_WAIT: Duration = Duration::from_secs(120);
/// In a row, for one request.
const MOST_ASKED_WAITS: u32 = 30;

/// The provider is there, and fails on this request. One of its records may be the cause.
#[derive(Debug)]
pub struct Stumbled(Message);

impl std::fmt::Display for Stumbled {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for Stumbled {}

enum Fault {
    Unreachable,
    Stumbled,
    /// With the wait that it asks for.
    Busy(Option<Duration>),
}

impl Harvester<'_> {
    /// The element of the verb, which is the first argument.
    pub(super) fn answer(&mut self, arguments: &[(&str, &str)], retries: u32) -> Result<Node> {
        let (response, verb) = (self.fetch(arguments, retries)?, verb_of(arguments));
        let error = errors(&response)
            .next()
            .map(|(code, message)| format!("{}: {}", printable(code), printable(message)));
        response
            .children
            .into_iter()
            .find(|child| child.name() == verb)
            .ok_or_else(|| anyhow!(msg!("verb-failed", verb, error = error.unwrap_or_default())))
    }

    /// An answer of the protocol, under whatever status. A wait that is asked for is no retry.
    pub(super) fn fetch(&mut self, arguments: &[(&str, &str)], retries: u32) -> Result<Node> {
        let url = self.endpoint.address(arguments);
        let (mut attempt, mut asked_waits) = (0, 0);
        loop {
            if let Some(last) = self.last_answer {
                sleep(self.options.delay.saturating_sub(last.elapsed()));
            }
            let reply = self.endpoint.get(&url, "gzip, deflate, identity");
            self.last_answer = Some(Instant::now());
            let (fault, cause) = match reply {
                Err(error) if error.is::<TooLarge>() => return Err(error),
                Err(error) => (Fault::Unreachable, Message::of(&error)),
                Ok(reply) => match read(&reply, verb_of(arguments), url.as_str())? {
                    Ok(response) => return Ok(response),
                    Err(fault) => fault,
                },
            };
            let wait = match fault {
                Fault::Busy(Some(wait)) if wait > LONGEST_WAIT => {
                    bail!(msg!("wait-too-long", url, cause, wait = wait.as_secs()))
                }
                Fault::Busy(Some(wait)) if asked_waits < MOST_ASKED_WAITS => {
                    asked_waits += 1;
                    wait
                }
                _ if attempt == retries || asked_waits == MOST_ASKED_WAITS => {
                    let message =
                        msg!("request-failed", url, cause, count = attempt + asked_waits + 1);
                    return Err(match fault {
                        Fault::Stumbled => Stumbled(message).into(),
                        _ => anyhow!(message),
                    });
                }
                _ => {
                    let growing = Duration::from_secs(1 << attempt.min(6));
                    attempt += 1;
                    if matches!(fault, Fault::Busy(_)) { UNASKED_WAIT } else { growing }
                }
            };
            self.notice(msg!("trying-again", cause, wait = wait.as_secs()))?;
            sleep(wait);
        }
    }
}

fn verb_of<'a>(arguments: &[(&str, &'a str)]) -> &'a str {
    arguments.first().map_or("", |(_, verb)| verb)
}

/// The outer error is one that no retry will cure.
fn read(reply: &Reply, verb: &str, url: &str) -> Result<Result<Node, (Fault, Message)>> {
    let status = Message::verbatim(format!("HTTP {}", reply.status));
    match reply.status {
        429 | 503 => return Ok(Err((Fault::Busy(reply.retry_after()), status))),
        500.. => return Ok(Err((Fault::Stumbled, status))),
        _ => {}
    }
    let text = repaired(&reply.body);
    match Node::parse(&text).or_else(|error| salvaged(&text, verb).ok_or(error)) {
        Ok(root)
            if root.name() == "OAI-PMH"
                && (root.child(verb).is_some() || root.child("error").is_some()) =>
        {
            Ok(Ok(root))
        }
        _ if matches!(reply.status, 401 | 403 | 407) => bail!(msg!("access-refused", url, status)),
        _ if reply.status >= 300 => bail!(msg!("wrong-status", url, status)),
        Err(error) if text.contains("<OAI-PMH") => Ok(Err((Fault::Stumbled, Message::of(&error)))),
        _ => bail!(msg!("not-oai", url)),
    }
}
