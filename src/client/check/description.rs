//! What a provider says about itself.

use url::{Position, Url};

use super::session::Session;
use crate::{
    client::SECONDS,
    formats::xml::{Node, OAI, OAI_DC},
    message::{Message, msg},
    record::{Datestamp, printable},
    settings::{Email, RepositoryId},
};

pub struct Identity {
    pub has_seconds: bool,
    pub keeps_deletions: bool,
    pub earliest: Option<Datestamp>,
    compressions: Vec<String>,
}

impl Identity {
    pub fn is_datestamp(&self, text: &str) -> bool {
        if self.has_seconds {
            text.parse::<Datestamp>().is_ok()
        } else {
            Datestamp::from_day(text).is_some()
        }
    }
}

pub fn identify(session: &mut Session<'_>) -> Option<Identity> {
    let answer = session.answer("identify", &[("verb", "Identify")])?;
    let text = |name| answer.text_of(name).unwrap_or_default();
    let quote = |name| move || Message::verbatim(format!("{name} \"{}\"", printable(text(name))));
    session.expect("identify", !text("repositoryName").is_empty(), quote("repositoryName"));
    session.expect("identify", text("protocolVersion") == "2.0", quote("protocolVersion"));
    session.expect(
        "identify",
        ["no", "transient", "persistent"].contains(&text("deletedRecord")),
        quote("deletedRecord"),
    );
    session.expect(
        "identify",
        [SECONDS, "YYYY-MM-DD"].contains(&text("granularity")),
        quote("granularity"),
    );
    session.expect(
        "base-url",
        Url::parse(text("baseURL")).is_ok_and(|url| url == session.endpoint.known_as),
        quote("baseURL"),
    );
    session.expect("admin-email", answer.child("adminEmail").is_some(), || msg!("answer-no-email"));
    for address in answer.named("adminEmail").map(|node| node.text.trim()) {
        let is_plain = !address.contains(|c: char| c == '+' || c.is_uppercase())
            && address.find('@') > Some(1);
        session.expect(
            "admin-email",
            address.parse::<Email>().is_ok() && !address.starts_with("mailto:"),
            || Message::verbatim(printable(address)),
        );
        session.expect("validator-email", is_plain, || Message::verbatim(printable(address)));
    }
    let identity = Identity {
        has_seconds: text("granularity") == SECONDS,
        keeps_deletions: text("deletedRecord") != "no",
        earliest: Datestamp::read_loosely(text("earliestDatestamp")),
        compressions: answer.named("compression").map(|node| node.text.trim().into()).collect(),
    };
    session.expect(
        "earliest-datestamp",
        identity.is_datestamp(text("earliestDatestamp")),
        quote("earliestDatestamp"),
    );
    session.expect("deletions-kept", identity.keeps_deletions, quote("deletedRecord"));
    for scheme in
        answer.named("description").filter_map(|description| description.child("oai-identifier"))
    {
        let [domain, sample] = ["repositoryIdentifier", "sampleIdentifier"]
            .map(|name| scheme.text_of(name).unwrap_or_default());
        let is_sound =
            domain.parse::<RepositoryId>().is_ok() && sample.starts_with(&format!("oai:{domain}:"));
        session.expect("oai-identifier", is_sound, || {
            msg!("answer-domain", domain = printable(domain), sample = printable(sample))
        });
    }
    Some(identity)
}

pub fn formats(session: &mut Session<'_>) {
    const MOST_SCHEMAS: usize = 10;
    let Some(answer) = session.answer("oai-dc-offered", &[("verb", "ListMetadataFormats")]) else {
        return;
    };
    let dc =
        answer.children.iter().find(|format| format.text_of("metadataPrefix") == Some("oai_dc"));
    let is_official = |dc: &Node| {
        dc.text_of("metadataNamespace") == Some(OAI_DC)
            && dc.text_of("schema") == Some(&format!("{OAI}oai_dc.xsd"))
    };
    session.expect("oai-dc-offered", dc.is_some_and(is_official), || {
        dc.map_or(msg!("answer-no-oai-dc"), |dc| Message::verbatim(printable(dc.all_text().trim())))
    });
    // Only the provider that was named is contacted.
    let (origin, reached_at) =
        (session.endpoint.known_as.origin(), session.endpoint.url.origin().ascii_serialization());
    let schemas = answer
        .children
        .iter()
        .filter_map(|format| Url::parse(format.text_of("schema")?).ok())
        .filter(|url| url.origin() == origin)
        .filter_map(|url| {
            Url::parse(&format!("{reached_at}{}", &url[Position::BeforePath..])).ok()
        });
    for url in schemas.take(MOST_SCHEMAS) {
        let fault = match session.fetch(&url, "identity") {
            None => return,
            Some(Err(error)) => Some(Message::of(&error)),
            Some(Ok(reply)) if reply.status != 200 => {
                Some(Message::verbatim(format!("HTTP {}", reply.status)))
            }
            Some(Ok(reply)) => (root_name(&reply.body).as_deref() != Some("schema"))
                .then(|| msg!("answer-no-schema")),
        };
        session.judge("schemas-reachable", fault);
    }
}

fn root_name(bytes: &[u8]) -> Option<String> {
    Node::parse(&String::from_utf8_lossy(bytes)).ok().map(|root| root.name().into())
}

pub fn transport(session: &mut Session<'_>, identity: &Identity) {
    let arguments = [("verb", "ListMetadataFormats")];
    let fault = match session.post(&arguments) {
        None => return,
        Some(Err(error)) => Some(Message::of(&error)),
        Some(Ok(reply)) => {
            let has_answer = Node::parse(&String::from_utf8_lossy(&reply.body))
                .is_ok_and(|root| root.child("ListMetadataFormats").is_some());
            (!has_answer).then(|| msg!("answer-no-formats", status = reply.status))
        }
    };
    session.judge("post", fault);
    // A list, since servers leave small responses as they are.
    let url = session.endpoint.address(&[("verb", "ListRecords"), ("metadataPrefix", "oai_dc")]);
    for encoding in ["gzip", "deflate"]
        .into_iter()
        .filter(|encoding| identity.compressions.iter().any(|own| own == encoding))
    {
        let fault = match session.fetch(&url, &format!("{encoding}, identity;q=0.5")) {
            None => return,
            Some(Err(error)) => Some(Message::of(&error)),
            Some(Ok(reply)) => (reply.header("content-encoding") != encoding)
                .then(|| msg!("answer-not-compressed", encoding)),
        };
        session.judge("compression", fault);
    }
}
