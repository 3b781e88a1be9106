//! Wrong requests, each of which must get its error.

use super::{description::Identity, lists::Walk, session::Session};

/// The rule, the request, and the codes that are right. `{id}` is a record's identifier.
const MISTAKES: [(&str, &str, &[&str]); 20] = [
    ("bad-verb", "", &["badVerb"]),
    ("bad-verb", "verb=NoSuchVerb", &["badVerb"]),
    ("bad-verb", "verb=Identify&verb=Identify", &["badVerb", "badArgument"]),
    ("missing-argument", "verb=GetRecord&metadataPrefix=oai_dc", &["badArgument"]),
    ("missing-argument", "verb=GetRecord&identifier={id}", &["badArgument"]),
    ("missing-argument", "verb=ListRecords", &["badArgument"]),
    ("missing-argument", "verb=ListIdentifiers", &["badArgument"]),
    ("unknown-argument", "verb=Identify&colour=red", &["badArgument"]),
    (
        "unknown-argument",
        "verb=ListRecords&metadataPrefix=oai_dc&identifier={id}",
        &["badArgument"],
    ),
    (
        "repeated-argument",
        "verb=ListIdentifiers&metadataPrefix=oai_dc&metadataPrefix=oai_dc",
        &["badArgument"],
    ),
    ("bad-date", "verb=ListRecords&metadataPrefix=oai_dc&from=yesterday", &["badArgument"]),
    ("bad-date", "verb=ListIdentifiers&metadataPrefix=oai_dc&until=2001-02-30", &["badArgument"]),
    (
        "bad-date",
        "verb=ListRecords&metadataPrefix=oai_dc&from=2001-01-01&until=2999-01-01T00:00:00Z",
        &["badArgument"],
    ),
    (
        "bad-date",
        "verb=ListRecords&metadataPrefix=oai_dc&from=2002-01-01&until=2001-01-01",
        &["badArgument"],
    ),
    ("bad-token", "verb=ListRecords&resumptionToken=not-a-token", &["badResumptionToken"]),
    (
        "unknown-identifier",
        "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:check.invalid:none",
        &["idDoesNotExist"],
    ),
    (
        "unknown-identifier",
        "verb=ListMetadataFormats&identifier=oai:check.invalid:none",
        &["idDoesNotExist"],
    ),
    (
        "unknown-identifier",
        "verb=GetRecord&metadataPrefix=oai_dc&identifier=no\"such<id",
        &["idDoesNotExist", "badArgument"],
    ),
    (
        "unknown-format",
        "verb=ListRecords&metadataPrefix=no_such_format",
        &["cannotDisseminateFormat"],
    ),
    (
        "unknown-format",
        "verb=GetRecord&metadataPrefix=no_such_format&identifier={id}",
        &["cannotDisseminateFormat"],
    ),
];

pub fn check(session: &mut Session<'_>, identity: &Identity, walk: &Walk) {
    let id = walk
        .headers
        .iter()
        .find(|header| !header.is_deleted)
        .map(|header| header.identifier.as_str());
    for (rule, query, codes) in
        MISTAKES.into_iter().filter(|(_, query, _)| id.is_some() || !query.contains("{id}"))
    {
        let pairs = query.split('&').filter_map(|pair| pair.split_once('='));
        let arguments: Vec<_> = pairs
            .map(|(name, value)| (name, id.filter(|_| value == "{id}").unwrap_or(value)))
            .collect();
        session.expect_error(rule, &arguments, codes);
    }
    if !identity.has_seconds {
        session.expect_error(
            "bad-date",
            &[
                ("verb", "ListRecords"),
                ("metadataPrefix", "oai_dc"),
                ("from", "2001-01-01T00:00:00Z"),
            ],
            &["badArgument"],
        );
    }
    // With a token that is not real, either fault may be the one reported.
    let codes =
        &["badArgument", "badResumptionToken"][..1 + usize::from(walk.first_token.is_none())];
    let token = walk.first_token.as_deref().unwrap_or("not-a-token");
    session.expect_error(
        "exclusive-argument",
        &[("verb", "ListIdentifiers"), ("resumptionToken", token), ("until", "2999-01-01")],
        codes,
    );
}
