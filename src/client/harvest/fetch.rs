//! One request, tried again for as long as its fault may pass.

use std::{thread::sleep, time::Duration};

use anyhow::{Result, anyhow, bail};

use super::Harvester;
use crate::{
    client::{errors, http::TooLarge, repair::repaired},
    formats::xml::Node,
    record::printable,
};

const LONGEST_WAIT: Duration = Duration::from_secs(3600);

impl Harvester<'_> {
    /// The element of a verb that takes no arguments.
    pub(super) fn answer(&mut self, verb: &str) -> Result<Node> {
        let response = self.fetch(&[("verb", verb)], self.options.retries)?;
        let error = errors(&response)
            .next()
            .map(|(code, message)| format!("{}: {}", printable(code), printable(message)));
        response.child(verb).cloned().ok_or_else(|| {
            anyhow!("the provider answers {verb} with {}", error.unwrap_or_default())
        })
    }

    /// An answer of the protocol, under whatever status. The verb is the first argument.
    pub(super) fn fetch(&mut self, arguments: &[(&str, &str)], retries: u32) -> Result<Node> {
        let url = self.endpoint.address(arguments);
        let verb = arguments.first().map_or("", |(_, verb)| verb);
        let mut attempt = 0;
        loop {
            let (fault, asked_wait) = match self.endpoint.get(&url, "gzip, deflate, identity") {
                Err(error) if error.is::<TooLarge>() => return Err(error),
                Err(error) => (format!("{error:#}"), None),
                Ok(reply) if reply.status >= 500 || reply.status == 429 => {
                    (format!("HTTP {}", reply.status), reply.retry_after())
                }
                Ok(reply) => match Node::parse(&repaired(&reply.body)) {
                    Ok(root)
                        if root.name() == "OAI-PMH"
                            && (root.child(verb).is_some() || root.child("error").is_some()) =>
                    {
                        return Ok(root);
                    }
                    _ if reply.status >= 300 => {
                        bail!("{url} answers HTTP {}; is that the base URL?", reply.status)
                    }
                    Err(error) if reply.body.windows(8).any(|bytes| bytes == b"<OAI-PMH") => {
                        (error.to_string(), None)
                    }
                    _ => bail!("{url} does not answer in OAI-PMH; is that the base URL?"),
                },
            };
            let wait = asked_wait.unwrap_or(Duration::from_secs(1 << attempt.min(6)));
            if attempt == retries {
                bail!("{url}: {fault} (tried {} times)", attempt + 1);
            } else if wait > LONGEST_WAIT {
                bail!(
                    "{url}: {fault}, and the provider asks for a wait of {} seconds",
                    wait.as_secs()
                );
            }
            self.notice(format!("{fault}; trying again in {} s", wait.as_secs()))?;
            sleep(wait);
            attempt += 1;
        }
    }
}
