//! OAI-PMH 2.0: from the bytes of a request's arguments to the bytes of its response.

mod aggregators;
mod body;
mod error;
mod listing;
mod request;
#[cfg(test)]
mod tests;
mod token;
mod verbs;

use anyhow::Result;

use crate::{
    formats::xml::OAI,
    publish::Publication,
    record::xml::{DECLARATION, WriteXml},
    settings::Settings,
    store::Snapshot,
};
use error::{Failure, ProtocolError};
use request::Request;
use verbs::Responder;

pub use aggregators::{AGGREGATORS, Wish};
pub use body::Body;
pub use error::Code;
pub use request::{Arguments, Verb};
#[cfg(any(fuzzing, test))]
pub use token::with_checksum;

const ROOT: &str = concat!(
    r#"<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance""#,
    r#" xsi:schemaLocation="http://www.openarchives.org/OAI/2.0/ http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd">"#,
    "\n",
);

/// What a response was, for logs and metrics.
#[derive(Clone, Copy, Default)]
pub struct Served {
    pub verb: Option<Verb>,
    pub format: Option<crate::store::FormatId>,
    pub error: Option<Code>,
    pub records: usize,
}

/// Writes the response into an empty body. An `Err` is a fault of the server, never of the request.
pub fn respond(
    settings: &Settings,
    publication: &Publication,
    view: &Snapshot<'_>,
    arguments: &Arguments<'_>,
    body: &mut Body,
) -> Result<Served> {
    let verb = arguments.verb();
    let mut served = Served { verb: verb.as_ref().ok().copied(), ..Served::default() };
    let parsed =
        verb.map_err(|error| vec![error]).and_then(|verb| Ok((verb, arguments.request(verb)?)));

    let out = &mut body.plain;
    out.raw(DECLARATION).raw(ROOT).leaf("responseDate", &view.now.to_string()).raw("\n<request");
    if parsed.is_ok() {
        arguments.echo(out);
    }
    out.raw(">").text(&publication.base_url).raw("</request>\n");

    let body_start = out.len();
    let outcome = parsed.map_err(Failure::Protocol).and_then(|(verb, request)| {
        body.plain.open(verb.as_str()).raw("\n");
        let mut responder =
            Responder { settings, publication, view, body, format: None, records: 0 };
        let outcome = match request {
            Request::Identify => responder.identify(),
            Request::ListMetadataFormats { identifier } => {
                responder.list_metadata_formats(identifier)
            }
            Request::ListSets { token } => responder.list_sets(token),
            Request::GetRecord { identifier, prefix } => responder.get_record(identifier, prefix),
            Request::List(list) => responder.list(verb, list),
        };
        (served.format, served.records) = (responder.format, responder.records);
        body.plain.close(verb.as_str()).raw("\n");
        outcome
    });
    let out = &mut body.plain;
    match outcome {
        Ok(()) => {}
        Err(Failure::Internal(error)) => return Err(error),
        Err(Failure::Protocol(errors)) => {
            out.truncate(body_start);
            served.error = errors.first().map(|error| error.code);
            for ProtocolError { code, message } in errors {
                out.raw("<error")
                    .attribute("code", code.as_str())
                    .raw(">")
                    .text(&message)
                    .raw("</error>\n");
            }
        }
    }
    out.raw("</OAI-PMH>\n");
    Ok(served)
}
