//! Sends requests, holds each response against the rules that all must keep, and records verdicts.

use std::time::Duration;

use anyhow::Result;
use foldhash::HashSet;
use indexmap::IndexMap;
use url::Url;

use super::{Check, Outcome};
use crate::{
    client::{
        Endpoint, complete_size, errors,
        http::{Reply, TooLarge},
        next_token,
        repair::repaired,
    },
    formats::xml::{Node, OAI},
    limits,
    message::{Message, msg},
    record::{Datestamp, printable},
};

const MOST_REQUESTS: u32 = 100;
/// After this many requests with no answer at all, the rest are not sent.
const MOST_SILENCES: u32 = 3;
/// For all the waits that a busy provider asks for.
const PATIENCE: Duration = Duration::from_secs(180);

pub struct Session<'a> {
    pub endpoint: &'a Endpoint,
    pub checks: IndexMap<String, Check>,
    pub requests: u32,
    silences: u32,
    patience: Duration,
    pub unfinished: Option<Message>,
    /// The request that verdicts are about.
    pub request: String,
}

pub type Arguments<'a> = &'a [(&'a str, &'a str)];

/// A response in a few words.
pub fn gist(response: &Node) -> Message {
    let codes: Vec<_> = errors(response).map(|(code, _)| printable(code)).collect();
    match (response.children.last(), codes.is_empty()) {
        (Some(answer), true) => {
            msg!("answer-no-error", name = printable(answer.name()))
        }
        _ => msg!("answer-error", codes = codes.join(", ")),
    }
}

impl<'a> Session<'a> {
    pub fn new(endpoint: &'a Endpoint, checks: IndexMap<String, Check>) -> Self {
        Self {
            endpoint,
            checks,
            requests: 0,
            silences: 0,
            patience: PATIENCE,
            unfinished: None,
            request: String::new(),
        }
    }

    /// `fault` says what the answer had, where it breaks the rule. The first fault of a rule is kept.
    pub fn judge(&mut self, id: &str, fault: Option<Message>) -> bool {
        debug_assert!(self.checks.contains_key(id), "{id}");
        let holds = fault.is_none();
        if let Some(check) =
            self.checks.get_mut(id).filter(|check| check.outcome != Outcome::Failed)
        {
            check.outcome = if holds { Outcome::Passed } else { Outcome::Failed };
            (check.request, check.answer) = ((!holds).then(|| self.request.clone()), fault);
        }
        holds
    }

    pub fn expect(&mut self, id: &str, holds: bool, answer: impl FnOnce() -> Message) -> bool {
        self.judge(id, (!holds).then(answer))
    }

    /// `None` once the check has given up.
    fn send(
        &mut self,
        request: String,
        send: impl Fn(&Endpoint) -> Result<Reply>,
    ) -> Option<Result<Reply>> {
        self.request = request;
        if self.requests == MOST_REQUESTS {
            self.give_up(msg!("check-requests-spent", count = MOST_REQUESTS));
        }
        (self.unfinished.is_none() && self.silences < MOST_SILENCES).then_some(())?;
        self.requests += 1;
        let mut reply = send(self.endpoint);
        let asked_wait = |reply: &Result<Reply>| reply.as_ref().ok().and_then(Reply::retry_after);
        if let Some(wait) = asked_wait(&reply).filter(|wait| *wait <= self.patience) {
            self.patience -= wait;
            std::thread::sleep(wait);
            reply = send(self.endpoint);
        }
        if let Some(wait) = asked_wait(&reply) {
            self.give_up(msg!("check-busy", wait = wait.as_secs()));
        } else if let Some(error) = reply.as_ref().err().filter(|error| error.is::<TooLarge>()) {
            self.give_up(Message::of(error));
        }
        self.silences += u32::from(reply.is_err());
        self.unfinished.is_none().then_some(reply)
    }

    /// For what is no fault of the provider, but keeps the check from going on.
    fn give_up(&mut self, reason: Message) {
        self.unfinished.get_or_insert(reason);
    }

    pub fn fetch(&mut self, url: &Url, encoding: &str) -> Option<Result<Reply>> {
        self.send(format!("GET {url}"), |endpoint| endpoint.get(url, encoding))
    }

    pub fn post(&mut self, arguments: Arguments<'_>) -> Option<Result<Reply>> {
        let body =
            url::form_urlencoded::Serializer::new(String::new()).extend_pairs(arguments).finish();
        self.send(format!("POST {} with {body}", self.endpoint.url), |endpoint| {
            endpoint.post(arguments)
        })
    }

    /// The response, if there is one that can be read at all.
    pub fn ask(&mut self, arguments: Arguments<'_>) -> Option<Node> {
        let reply = match self.fetch(&self.endpoint.address(arguments), "identity")? {
            Ok(reply) => reply,
            Err(error) => {
                self.judge("http-status", Some(msg!("answer-none", error)));
                return None;
            }
        };
        self.expect("http-status", reply.status == 200, || {
            Message::verbatim(format!("HTTP {}", reply.status))
        });
        if reply.body.iter().filter(|&&byte| byte == b'<').count() > limits::XML_ELEMENTS {
            self.give_up(msg!("check-too-many-elements"));
            return None;
        }
        let response = Node::parse(&repaired(&reply.body));
        if reply.status != 200 && !response.as_ref().is_ok_and(|root| root.name() == "OAI-PMH") {
            return None;
        }
        let (content_type, encoding) =
            (reply.header("content-type"), reply.header("content-encoding"));
        self.expect(
            "content-type",
            content_type.to_ascii_lowercase().starts_with("text/xml"),
            || Message::verbatim(format!("Content-Type: {}", printable(content_type))),
        );
        self.expect("compression", matches!(encoding, "" | "identity"), || {
            Message::verbatim(format!("Content-Encoding: {}", printable(encoding)))
        });
        self.judge("well-formed", malformation(&reply.body));
        self.judge("xml-declaration", declaration_fault(&reply.body));
        let response = response.ok()?;
        self.judge("envelope", envelope_fault(&response, arguments));
        if response.name() != "OAI-PMH" {
            return None;
        }
        self.judge("response-date", date_fault(&response));
        self.judge("request-element", echo_fault(&response, arguments));
        if let Some(list) = response.children.last().filter(|list| list.name().starts_with("List"))
        {
            let is_first = arguments.iter().all(|(name, _)| *name != "resumptionToken");
            self.check_part(list, is_first);
        }
        Some(response)
    }

    /// The verb's own element. Its absence fails the rule.
    pub fn answer(&mut self, id: &str, arguments: Arguments<'_>) -> Option<Node> {
        let (response, verb) = (self.ask(arguments)?, arguments.first()?.1);
        self.expect(id, response.child(verb).is_some(), || gist(&response));
        response.children.into_iter().find(|child| child.name() == verb)
    }

    /// The part of a list that follows this one, if there is one.
    pub fn next_part(&mut self, list: &Node) -> Option<Node> {
        let next = self.answer(
            "token-works",
            &[("verb", list.name()), ("resumptionToken", next_token(list)?)],
        )?;
        let earlier: HashSet<_> = items(list).collect();
        let repeated = items(&next).find(|item| earlier.contains(item));
        self.judge(
            "token-works",
            repeated.map(|(name, _)| msg!("answer-repeated", identifier = printable(name))),
        );
        Some(next)
    }

    /// What one part of a list shows by itself.
    fn check_part(&mut self, list: &Node, is_first: bool) {
        let mut seen = HashSet::default();
        if let Some((name, _)) = items(list).find(|(name, _)| !seen.insert(*name)) {
            self.judge("token-works", Some(msg!("answer-repeated", identifier = printable(name))));
        }
        let (count, has_ended) = (items(list).count() as u64, next_token(list).is_none());
        // The size may be an estimate, but a provider that has come to the end knows better.
        let cursor = list
            .child("resumptionToken")
            .and_then(|token| token.attribute("cursor")?.parse::<u32>().ok());
        let came =
            if is_first { Some(count) } else { cursor.map(|cursor| u64::from(cursor) + count) };
        if let Some((came, size)) = came.zip(complete_size(list)).filter(|_| has_ended) {
            self.expect("list-complete", came >= size, || msg!("answer-short-list", came, size));
        }
    }

    pub fn expect_error(&mut self, id: &str, arguments: Arguments<'_>, codes: &[&str]) {
        if let Some(response) = self.ask(arguments) {
            self.expect(id, errors(&response).any(|(code, _)| codes.contains(&code)), || {
                gist(&response)
            });
        }
    }
}

/// The identifier or setSpec of each item of a list, with its datestamp. A record that changes
/// while a list is read may come again, under a later one.
fn items(list: &Node) -> impl Iterator<Item = (&str, Option<&str>)> {
    list.children.iter().filter_map(|item| {
        let header = item.child("header").unwrap_or(item);
        let name = header.text_of("identifier").or(item.text_of("setSpec"))?;
        Some((name, header.text_of("datestamp").filter(|datestamp| is_recent(datestamp))))
    })
}

/// Whether a record with this datestamp may have changed during the check.
pub fn is_recent(datestamp: &str) -> bool {
    let margin = if datestamp.contains('T') { 3600 } else { 2 * Datestamp::DAY };
    Datestamp::read_loosely(datestamp).is_some_and(|time| time.0 + margin > Datestamp::now().0)
}

fn declaration_fault(bytes: &[u8]) -> Option<Message> {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    let Ok(quick_xml::events::Event::Decl(declaration)) = reader.read_event() else {
        return Some(msg!("answer-no-declaration"));
    };
    let encoding = declaration.encoding().and_then(Result::ok);
    let is_right = declaration.version().is_ok_and(|version| version == "1.0")
        && encoding.is_some_and(|name| name.eq_ignore_ascii_case("UTF-8"));
    (!is_right).then(|| Message::verbatim(format!("<?{}?>", printable(&declaration))))
}

/// What keeps the bytes from being well-formed XML in UTF-8.
pub fn malformation(bytes: &[u8]) -> Option<Message> {
    let text = match str::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => return Some(msg!("answer-not-utf8", position = error.valid_up_to())),
    };
    // Our own reader forgives much, but bounds the depth for the one that forgives nothing.
    if let Err(error) = Node::parse(text) {
        return Some(Message::of(&error));
    }
    roxmltree::Document::parse(text)
        .err()
        .map(|error| Message::verbatim(printable(&error.to_string())))
}

fn envelope_fault(root: &Node, arguments: Arguments<'_>) -> Option<Message> {
    let location = root
        .attributes
        .iter()
        .find(|(name, _)| name.ends_with(":schemaLocation"))
        .map_or("", |(_, value)| value);
    let verb = arguments.iter().find(|(name, _)| *name == "verb").map_or("", |(_, verb)| verb);
    let names: Vec<_> = root.children.iter().map(|child| child.tag.as_str()).collect();
    if root.tag != "OAI-PMH" || root.namespace != OAI {
        Some(msg!(
            "answer-root",
            tag = printable(&root.tag),
            namespace = printable(&root.namespace)
        ))
    } else if !location.split_whitespace().any(|part| part == format!("{OAI}OAI-PMH.xsd")) {
        Some(Message::verbatim(format!("schemaLocation=\"{}\"", printable(location))))
    } else {
        let is_in_order = matches!(&names[..], ["responseDate", "request", rest @ ..] if rest == [verb] || (!rest.is_empty() && rest.iter().all(|name| *name == "error")));
        (!is_in_order).then(|| msg!("answer-elements", names = printable(&names.join(", "))))
    }
}

fn date_fault(response: &Node) -> Option<Message> {
    // Wide enough for a careless clock, and narrower than any time zone.
    const TOLERANCE: i64 = 25 * 60;
    let (text, now) = (response.text_of("responseDate").unwrap_or_default(), Datestamp::now());
    let is_right = text.parse::<Datestamp>().is_ok_and(|date| (date.0 - now.0).abs() < TOLERANCE);
    (!is_right).then(|| msg!("answer-response-date", text = printable(text), now))
}

fn echo_fault(response: &Node, arguments: Arguments<'_>) -> Option<Message> {
    let attributes = &response.child("request")?.attributes;
    let mut shown: Vec<_> = attributes
        .iter()
        .map(|(name, value)| (name.as_str(), value.as_str()))
        .filter(|(name, _)| !name.starts_with("xmlns"))
        .collect();
    let mut wanted = arguments.to_vec();
    if errors(response).any(|(code, _)| matches!(code, "badVerb" | "badArgument")) {
        wanted.clear();
    } else if errors(response).next().is_some() {
        return None;
    }
    shown.sort_unstable();
    wanted.sort_unstable();
    (shown != wanted).then(|| {
        Message::verbatim(format!(
            "<request {}>",
            printable(
                &shown
                    .iter()
                    .map(|(name, value)| format!("{name}=\"{value}\""))
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        ))
    })
}
