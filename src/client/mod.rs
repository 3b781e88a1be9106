//! The other side of the protocol: harvesting a provider, and checking one.

pub mod check;
pub mod harvest;
mod http;
pub mod repair;
mod salvage;

pub use http::{Endpoint, Header};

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

fn complete_size(list: &Node) -> Option<u64> {
    let size = list.child("resumptionToken")?.attribute("completeListSize")?;
    size.parse::<u32>().ok().map(u64::from)
}

fn day_of(time: Datestamp) -> String {
    time.to_string().chars().take("YYYY-MM-DD".len()).collect()
}

const SECONDS: &str = "YYYY-MM-DDThh:mm:ssZ";
