//! The other side of the protocol: harvesting a provider, and checking one.

pub mod check;
pub mod harvest;
mod http;
pub mod repair;

pub use http::Endpoint;

use crate::{formats::xml::Node, record::Datestamp};

/// The code and message of each error in a response.
fn errors(response: &Node) -> impl Iterator<Item = (&str, &str)> {
    response
        .named("error")
        .map(|error| (error.attribute("code").unwrap_or_default(), error.text.trim()))
}

/// The token that leads on from a list, if there is one.
fn next_token(list: &Node) -> Option<&str> {
    list.text_of("resumptionToken").filter(|token| !token.is_empty())
}

/// A time in any spelling that providers use, though the protocol allows only two.
fn read_time(text: &str) -> Option<Datestamp> {
    let with_zone = |text: &str| {
        chrono::DateTime::parse_from_rfc3339(text).ok().map(|time| Datestamp(time.timestamp()))
    };
    Datestamp::from_day(text).or_else(|| with_zone(text))
}

fn day_of(time: Datestamp) -> String {
    time.to_string().chars().take("YYYY-MM-DD".len()).collect()
}

const SECONDS: &str = "YYYY-MM-DDThh:mm:ssZ";
const OAI_DC: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
