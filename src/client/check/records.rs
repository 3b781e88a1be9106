//! Whole records, one at a time and by date.

use foldhash::HashSet;

use super::{
    description::Identity,
    lists::{Header, Walk, headers},
    session::Session,
};
use crate::{
    client::{day_of, next_token},
    formats::xml::{Node, OAI_DC},
    message::{Message, msg},
    oai::AGGREGATORS,
    record::{Datestamp, printable},
    statement::{identifier::web_address, language},
};

const DC: (&str, &str) = ("metadataPrefix", "oai_dc");

pub fn check(session: &mut Session<'_>, identity: &Identity, walk: &Walk) {
    let known = &walk.headers;
    if let Some(live) = known.iter().find(|header| !header.is_deleted) {
        single(session, live);
        by_date(session, identity, live);
    }
    if let Some(deleted) = known.iter().find(|header| header.is_deleted)
        && let Some(answer) = session.answer(
            "deleted-records",
            &[("verb", "GetRecord"), DC, ("identifier", &deleted.identifier)],
        )
    {
        let is_bare = headers(&answer).iter().all(|header| header.is_deleted)
            && answer.children.iter().all(|record| record.child("metadata").is_none());
        session.expect("deleted-records", is_bare, || msg!("answer-not-bare"));
    }
    if let Some(answer) = (!known.is_empty())
        .then(|| session.answer("metadata", &[("verb", "ListRecords"), DC]))
        .flatten()
    {
        first_page(session, &answer);
        whole_list(session, walk, answer);
    }
}

/// ListRecords has what ListIdentifiers has, once each, as far as a few parts show.
fn whole_list(session: &mut Session<'_>, walk: &Walk, mut part: Node) {
    const MOST_PARTS: usize = 4;
    let mut came: Vec<Header> = Vec::new();
    for number in 1..=MOST_PARTS {
        let found = headers(&part);
        walk.check_has(session, &found);
        let earlier: HashSet<_> =
            came.iter().map(|header| (&header.identifier, &header.datestamp)).collect();
        if let Some(header) =
            found.iter().find(|header| earlier.contains(&(&header.identifier, &header.datestamp)))
        {
            session.judge(
                "token-works",
                Some(msg!("answer-repeated", identifier = printable(&header.identifier))),
            );
        }
        came.extend(found);
        if next_token(&part).is_none() {
            let came: HashSet<_> = came.iter().map(|header| &header.identifier).collect();
            let absent = walk
                .headers
                .iter()
                .find(|header| !header.is_deleted && !came.contains(&header.identifier));
            session.judge(
                "list-complete",
                absent.map(|header| {
                    msg!("answer-list-without", identifier = printable(&header.identifier))
                }),
            );
        }
        let Some(next) = (number < MOST_PARTS).then(|| session.next_part(&part)).flatten() else {
            return;
        };
        part = next;
    }
}

fn single(session: &mut Session<'_>, live: &Header) {
    let identifier = ("identifier", live.identifier.as_str());
    if let Some(answer) = session.answer("get-record", &[("verb", "GetRecord"), DC, identifier]) {
        let found = headers(&answer);
        let is_same = matches!(&found[..], [only] if only.identifier == live.identifier && only.datestamp == live.datestamp);
        let has_metadata =
            answer.child("record").is_some_and(|record| record.child("metadata").is_some());
        let quote = || {
            found.first().map_or(msg!("answer-no-record"), |header| {
                msg!(
                    "answer-record",
                    identifier = printable(&header.identifier),
                    datestamp = printable(&header.datestamp)
                )
            })
        };
        session.expect("get-record", is_same && has_metadata, quote);
    }
    if let Some(answer) =
        session.answer("formats-of-record", &[("verb", "ListMetadataFormats"), identifier])
    {
        session.expect(
            "formats-of-record",
            answer.children.iter().any(|format| format.text_of(DC.0) == Some(DC.1)),
            || msg!("answer-no-oai-dc"),
        );
    }
}

fn by_date(session: &mut Session<'_>, identity: &Identity, live: &Header) {
    let Some(time) = Datestamp::read_loosely(&live.datestamp) else { return };
    for bound in [day_of(time)].into_iter().chain(identity.has_seconds.then(|| time.to_string())) {
        let Some(answer) = session.answer(
            "date-range",
            &[("verb", "ListRecords"), DC, ("from", &bound), ("until", &bound)],
        ) else {
            continue;
        };
        let mut found = headers(&answer);
        found.extend(session.next_part(&answer).iter().flat_map(headers));
        let outside = found.iter().find(|header| {
            Datestamp::read_loosely(&header.datestamp)
                .is_some_and(|time| !time.to_string().starts_with(&bound))
        });
        session.judge(
            "date-range",
            outside
                .map(|header| msg!("answer-record-of", datestamp = printable(&header.datestamp))),
        );
        let may_have_it = next_token(&answer).is_some()
            || found.iter().any(|header| header.identifier == live.identifier);
        session.expect("date-range", may_have_it, || {
            msg!("answer-list-without", identifier = printable(&live.identifier))
        });
    }
    let future = day_of(Datestamp(Datestamp::now().0 + 400 * Datestamp::DAY));
    session.expect_error(
        "no-records-match",
        &[("verb", "ListRecords"), DC, ("from", &future)],
        &["noRecordsMatch"],
    );
    if let Some(earliest) = identity.earliest.filter(|earliest| earliest.0 > 2 * Datestamp::DAY) {
        let before = day_of(Datestamp(earliest.0 - 2 * Datestamp::DAY));
        session.expect_error(
            "no-records-match",
            &[("verb", "ListIdentifiers"), DC, ("until", &before)],
            &["noRecordsMatch"],
        );
    }
}

fn first_page(session: &mut Session<'_>, answer: &Node) {
    let sizes = &AGGREGATORS.page_size;
    let count = answer.named("record").count();
    session.expect(
        "page-size",
        count <= sizes.most && (count >= sizes.least || next_token(answer).is_none()),
        || msg!("answer-page-size", count),
    );
    let mut addresses = HashSet::default();
    for (record, header) in answer.named("record").zip(headers(answer)) {
        let has =
            |what: Message| msg!("answer-about", identifier = printable(&header.identifier), what);
        let payload = record.child("metadata").and_then(|metadata| metadata.children.first());
        if header.is_deleted {
            session.expect("deleted-records", payload.is_none(), || {
                has(msg!("answer-deleted-with-metadata"))
            });
            continue;
        }
        let is_dc = |dc: &&Node| {
            dc.is(OAI_DC, "dc")
                && dc.attributes.iter().any(|(name, _)| name.ends_with(":schemaLocation"))
        };
        session.expect("metadata", payload.filter(is_dc).is_some(), || {
            has(msg!("answer-no-such-element"))
        });
        let Some(dc) = payload else { continue };
        let texts = |name| dc.named(name).map(|element| element.text.trim());
        session.judge(
            "core-elements",
            AGGREGATORS
                .core_elements
                .iter()
                .find(|name| dc.child(name).is_none())
                .map(|name| has(msg!("answer-lacks", name))),
        );
        let has_own_address =
            texts("identifier").any(|text| web_address(text).is_some() && addresses.insert(text));
        session.expect("web-address", has_own_address, || has(msg!("answer-has-none")));
        session.expect("rights", dc.child("rights").is_some(), || has(msg!("answer-has-none")));
        let is_code = |text: &&str| {
            text.len() <= 3
                && text.bytes().all(|byte| byte.is_ascii_lowercase())
                && language::code(text).is_some()
        };
        session.judge(
            "language-codes",
            texts("language")
                .find(|text| !is_code(text))
                .map(|text| has(msg!("answer-has", text = printable(text)))),
        );
        session.judge(
            "field-length",
            dc.children
                .iter()
                .find(|element| element.text.chars().count() > AGGREGATORS.longest_field)
                .map(|element| has(msg!("answer-too-long", tag = printable(&element.tag)))),
        );
    }
}
