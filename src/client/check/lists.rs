//! Headers, tokens and sets.

use foldhash::HashSet;

use super::{
    description::Identity,
    session::{Session, gist, is_recent},
};
use crate::{
    client::{complete_size, errors, next_token},
    formats::xml::Node,
    message::{Message, msg},
    oai::AGGREGATORS,
    record::{Datestamp, SetSpec, printable, uri},
};

const MOST_PAGES: usize = 30;
const LIST: [(&str, &str); 2] = [("verb", "ListIdentifiers"), ("metadataPrefix", "oai_dc")];

#[derive(Clone, PartialEq)]
pub struct Header {
    pub identifier: String,
    pub datestamp: String,
    pub is_deleted: bool,
    sets: Vec<String>,
}

/// The headers of a list of headers or of records, or of GetRecord.
pub fn headers(answer: &Node) -> Vec<Header> {
    let nodes = answer
        .named("header")
        .chain(answer.named("record").filter_map(|record| record.child("header")));
    let read = |node: &Node| Header {
        identifier: node.text_of("identifier").unwrap_or_default().into(),
        datestamp: node.text_of("datestamp").unwrap_or_default().into(),
        is_deleted: node.attribute("status") == Some("deleted"),
        sets: node.named("setSpec").map(|spec| spec.text.trim().into()).collect(),
    };
    nodes.map(read).collect()
}

pub struct Walk {
    started: Datestamp,
    pub headers: Vec<Header>,
    pub first_token: Option<String>,
    /// The list was read to its end.
    pub is_whole: bool,
}

impl Walk {
    /// Another list must have no record that the list of all lacks, unless it has just come.
    pub fn check_has(&self, session: &mut Session<'_>, others: &[Header]) {
        let known: HashSet<_> = self.headers.iter().map(|header| &header.identifier).collect();
        let is_new =
            |header: &Header| Datestamp::read_loosely(&header.datestamp) >= Some(self.started);
        let absent =
            others.iter().find(|header| !known.contains(&header.identifier) && !is_new(header));
        if self.is_whole {
            session.judge(
                "list-complete",
                absent.map(|header| {
                    msg!("answer-not-listed", identifier = printable(&header.identifier))
                }),
            );
        }
    }
}

/// Follows ListIdentifiers to its end, or as far as the bound on requests allows.
pub fn walk(session: &mut Session<'_>, identity: &Identity) -> Walk {
    let mut walk =
        Walk { started: Datestamp::now(), headers: Vec::new(), first_token: None, is_whole: false };
    let mut seen = HashSet::default();
    let (mut page, mut tokens) = (session.answer("headers", &LIST), HashSet::default());
    let announced = page.as_ref().and_then(complete_size);
    for number in 0..MOST_PAGES {
        let Some(answer) = page else { break };
        let found = headers(&answer);
        for header in &found {
            check_header(session, identity, header);
            let is_new = seen.insert((
                header.identifier.clone(),
                Some(header.datestamp.clone()).filter(|datestamp| is_recent(datestamp)),
            ));
            if number > 0 {
                session.expect("token-works", is_new, || {
                    msg!("answer-repeated", identifier = printable(&header.identifier))
                });
            }
        }
        let token = answer.child("resumptionToken");
        if let Some(cursor) = token.and_then(|token| token.attribute("cursor")) {
            let count = walk.headers.len();
            session.expect("token-works", cursor == count.to_string(), || {
                msg!("answer-cursor", cursor = printable(cursor), count)
            });
        }
        if let (1, Some(token)) = (number, &walk.first_token) {
            let again = session.answer("token-reuse", &[LIST[0], ("resumptionToken", token)]);
            session.expect(
                "token-reuse",
                again.is_none_or(|again| headers(&again) == found),
                || msg!("answer-other-records"),
            );
        }
        walk.headers.extend(found);
        let Some((token, next)) = token.zip(next_token(&answer)) else {
            walk.is_whole = true;
            if number > 0 {
                session.expect("last-page", token.is_some(), || msg!("answer-no-token"));
                let came = walk.headers.len() as u64;
                session.judge(
                    "complete-list-size",
                    announced
                        .filter(|size| *size > came)
                        .map(|size| msg!("answer-short-list", came, size)),
                );
            }
            break;
        };
        if !session
            .expect("token-works", tokens.insert(next.to_owned()), || msg!("answer-old-token"))
        {
            break;
        } else if number == 0 {
            advise_on_token(session, token);
            walk.first_token = Some(next.into());
        }
        page = session.next_part(&answer);
    }
    walk
}

fn check_header(
    session: &mut Session<'_>,
    identity: &Identity,
    Header { identifier, datestamp, is_deleted, .. }: &Header,
) {
    let quote = || {
        msg!("answer-header", identifier = printable(identifier), datestamp = printable(datestamp))
    };
    let is_uri = identifier.contains(':') && uri::escaped(identifier) == *identifier;
    session.expect("headers", is_uri && identity.is_datestamp(datestamp), quote);
    session.expect(
        "earliest-datestamp",
        Datestamp::read_loosely(datestamp)
            .zip(identity.earliest)
            .is_none_or(|(time, earliest)| time >= earliest),
        quote,
    );
    if *is_deleted {
        session.expect("deleted-records", identity.keeps_deletions, || {
            msg!("answer-deleted", identifier = printable(identifier))
        });
    }
}

fn advise_on_token(session: &mut Session<'_>, token: &Node) {
    session.expect("complete-list-size", token.attribute("completeListSize").is_some(), || {
        msg!("answer-token-without")
    });
    let expiry = token.attribute("expirationDate");
    // A minute less, for the time that the response took.
    let lasts = expiry
        .and_then(Datestamp::read_loosely)
        .is_some_and(|expiry| expiry.0 - Datestamp::now().0 >= AGGREGATORS.token_life - 60);
    session.expect("expiration-date", lasts, || {
        expiry.map_or(msg!("answer-token-without"), |expiry| Message::verbatim(printable(expiry)))
    });
}

pub fn sets(session: &mut Session<'_>, walk: &Walk) {
    let known = &walk.headers;
    const SETS_TRIED: usize = 4;
    let Some(response) = session.ask(&[("verb", "ListSets")]) else { return };
    let Some(answer) = response.child("ListSets") else {
        if session.expect(
            "list-sets",
            errors(&response).any(|(code, _)| code == "noSetHierarchy"),
            || gist(&response),
        ) {
            session.expect_error(
                "set-filter",
                &[LIST[0], LIST[1], ("set", "any")],
                &["noSetHierarchy", "noRecordsMatch"],
            );
        }
        return;
    };
    session.expect("list-sets", answer.child("set").is_some(), || msg!("answer-no-set"));
    let specs: Vec<_> = answer
        .named("set")
        .map(|set| (set.text_of("setSpec").unwrap_or_default(), set.child("setName")))
        .collect();
    for (spec, name) in &specs {
        session.expect("list-sets", spec.parse::<SetSpec>().is_ok() && name.is_some(), || {
            msg!("answer-set", spec = printable(spec))
        });
    }
    session.next_part(answer);
    let is_in = |header: &Header, spec: &str| {
        header.sets.iter().any(|own| {
            own.strip_prefix(spec).is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
        })
    };
    let with_member = known.iter().find_map(|header| header.sets.first().map(String::as_str));
    let mut is_first = true;
    for spec in specs.iter().map(|(spec, _)| *spec).take(SETS_TRIED).chain(with_member) {
        let Some(response) = session.ask(&[LIST[0], LIST[1], ("set", spec)]) else { return };
        let list = response.child("ListIdentifiers");
        let members = list.map(headers).unwrap_or_default();
        // A token that has lost the filter shows in the second part.
        let later = list.and_then(|list| session.next_part(list)).map(|list| headers(&list));
        let stranger =
            members.iter().chain(later.iter().flatten()).find(|header| !is_in(header, spec)).map(
                |header| msg!("answer-not-in-set", identifier = printable(&header.identifier)),
            );
        walk.check_has(session, &members);
        let is_missed = members.is_empty() && known.iter().any(|header| is_in(header, spec));
        session.judge(
            "set-filter",
            stranger.or_else(|| {
                is_missed.then(|| msg!("answer-members-missed", response = gist(&response)))
            }),
        );
        if !members.is_empty() && std::mem::take(&mut is_first) {
            session.expect("first-set", members.iter().any(|header| !header.is_deleted), || {
                msg!("answer-only-deleted")
            });
        }
    }
}
