//! `check` passes our server, and each of its rules catches a provider that is broken in that way.

use std::sync::{
    Arc, Mutex, OnceLock,
    atomic::{AtomicBool, Ordering::Relaxed},
};

use serde_json::Value as Json;

use crate::support::{Fake, Reply, Repo, Request, Server};

#[derive(Clone, Copy)]
enum Fault {
    None,
    /// In the answer to each request that has the first text, the second is replaced by the third.
    Answer(&'static str, &'static str, &'static str),
    /// The first text of a request is read as the second.
    Request(&'static str, &'static str),
    Other(fn(&Request, Reply) -> Reply),
}

/// The answer to a wrong request, with another error than the right one.
const fn wrong_code(request: &'static str) -> Fault {
    Fault::Answer(request, "<error code=\"", "<error code=\"not-")
}

fn faults() -> Vec<(&'static str, Fault)> {
    use Fault::{Answer, Other, Request};
    vec![
        (
            "http-status",
            Other(|request, reply| Reply {
                status: if request.has("colour") { 400 } else { 200 },
                ..reply
            }),
        ),
        ("content-type", Other(|_, reply| reply.with("content-type", "text/html"))),
        ("well-formed", Answer("", "Book 1", "Book \u{B}")),
        ("xml-declaration", Answer("", "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", "")),
        (
            "envelope",
            Answer(
                "",
                "http://www.openarchives.org/OAI/2.0/OAI-PMH.xsd",
                "https://www.openarchives.org/OAI/2.0/OAI-PMH.xsd",
            ),
        ),
        ("response-date", Answer("", "Z</responseDate>", "+08:00</responseDate>")),
        ("request-element", Answer("colour", "<request>", "<request verb=\"Identify\">")),
        ("identify", Answer("", ">2.0<", ">1.1<")),
        ("base-url", Answer("", "<baseURL>http:", "<baseURL>https:")),
        ("admin-email", Answer("", "oai@library", "oai at library")),
        ("earliest-datestamp", Answer("", "<earliestDatestamp>2", "<earliestDatestamp>3")),
        ("oai-identifier", Answer("", ">x.org<", ">localhost<")),
        ("oai-dc-offered", Answer("ListMetadataFormats", ">oai_dc<", ">dc<")),
        ("formats-of-record", Answer("ListMetadataFormats&identifier", ">oai_dc<", ">dc<")),
        ("schemas-reachable", Request("/schemas/", "/elsewhere/")),
        ("list-sets", Answer("ListSets", "<setSpec>odd", "<setSpec>本草")),
        ("set-filter", Request("&set=odd", "")),
        ("headers", Answer("ListIdentifiers", "Z</datestamp>", "</datestamp>")),
        ("get-record", Answer("GetRecord", "<datestamp>2", "<datestamp>3")),
        ("metadata", Answer("ListRecords", "oai_dc:dc", "oai_dc:record")),
        ("date-range", Answer("&until=", "<datestamp>2", "<datestamp>3")),
        (
            "no-records-match",
            Answer("", "<error code=\"noRecordsMatch\"", "<error code=\"badArgument\""),
        ),
        ("token-works", Answer("", "cursor=\"100\"", "cursor=\"101\"")),
        (
            "token-reuse",
            Other(|request, reply| {
                static USED: OnceLock<String> = OnceLock::new();
                let is_used =
                    request.has("resumptionToken") && USED.set(request.target.clone()).is_err();
                if is_used && USED.get() == Some(&request.target) {
                    reply.replace("x.org:", "x.org:0")
                } else {
                    reply
                }
            }),
        ),
        (
            "last-page",
            Answer(
                "",
                "<resumptionToken completeListSize=\"150\" cursor=\"100\"></resumptionToken>",
                "",
            ),
        ),
        (
            "list-complete",
            Other(|_, reply| without_token(reply, "<resumptionToken completeListSize=\"150\"/>")),
        ),
        ("deleted-records", Answer("GetRecord", " status=\"deleted\"", "")),
        ("bad-verb", wrong_code("NoSuchVerb")),
        (
            "missing-argument",
            Request("verb=GetRecord&identifier", "verb=GetRecord&metadataPrefix=oai_dc&identifier"),
        ),
        ("unknown-argument", Request("&colour=red", "")),
        ("repeated-argument", Request("oai_dc&metadataPrefix=oai_dc", "oai_dc")),
        ("exclusive-argument", Request("&until=2999-01-01", "")),
        ("bad-date", Request("02-30", "03-02")),
        ("bad-token", wrong_code("not-a-token")),
        ("unknown-identifier", wrong_code("check.invalid")),
        ("unknown-format", Request("no_such_format", "oai_dc")),
        (
            "post",
            Other(
                |request, reply| if request.method == "POST" { Reply::new(405, "") } else { reply },
            ),
        ),
        (
            "compression",
            Other(
                |request, reply| {
                    if request.encoding.contains("gzip") { Reply::new(200, "") } else { reply }
                },
            ),
        ),
        (
            "page-size",
            Answer(
                "ListRecords",
                "</record>\n<record><header><identifier>oai:x.org:1<",
                "<header><identifier>oai:x.org:1<",
            ),
        ),
        ("complete-list-size", Answer("", "completeListSize", "size")),
        ("expiration-date", Answer("", "expirationDate=\"2", "expirationDate=\"1")),
        ("deletions-kept", Answer("", ">persistent<", ">no<")),
        ("core-elements", Answer("", "dc:creator", "dc:contributor")),
        ("web-address", Answer("", "<dc:identifier>http://", "<dc:identifier>")),
        ("rights", Answer("", "dc:rights", "dc:source")),
        ("language-codes", Answer("", ">zho<", ">Chinese<")),
        (
            "field-length",
            Other(|_, reply| reply.replace("Book 1<", &format!("{}<", "a".repeat(32_767)))),
        ),
        ("validator-email", Answer("", "oai@library", "oai+pmh@library")),
        ("first-set", Answer("&set=", "<header>", "<header status=\"deleted\">")),
    ]
}

/// Ends a list on its first page.
fn without_token(reply: Reply, end: &str) -> Reply {
    let text = String::from_utf8_lossy(&reply.body).into_owned();
    match text.find("<resumptionToken expir").zip(text.rfind("</List")) {
        Some((start, stop)) => reply.replace(&text[start..stop], end),
        None => reply,
    }
}

/// Our server with nothing to be advised of, behind a relay that breaks it.
struct Provider {
    repo: Repo,
    relay: Fake,
    state: Arc<Mutex<Option<(Server, Fault)>>>,
}

impl Provider {
    fn start() -> Self {
        let state = Arc::new(Mutex::new(None::<(Server, Fault)>));
        let shared = state.clone();
        let relay = Fake::start(move |request| {
            let state = shared.lock().unwrap();
            let (server, fault) = state.as_ref().unwrap();
            match *fault {
                Fault::Answer(text, old, new) if request.has(text) => {
                    request.sent_to(server).replace(old, new)
                }
                Fault::Request(old, new) => {
                    Request { target: request.target.replace(old, new), ..request.clone() }
                        .sent_to(server)
                }
                Fault::Other(change) => change(request, request.sent_to(server)),
                _ => request.sent_to(server),
            }
        });
        let repo = Repo::with_page_size(100);
        let row = |id: usize| {
            format!(
                "{id},Book {id},Li,1596,book,zho,Public domain,{}\n",
                ["all:of", "all:of;odd"][id % 2]
            )
        };
        let rows: String = (0..150).map(row).collect();
        repo.set(&format!("base_url = '{}'", relay.url))
            .import(format!("id,title,creator,issued,type,language,rights,set\n{rows}"));
        repo.run("delete 149").exits(0);
        *state.lock().unwrap() = Some((repo.serve(), Fault::None));
        Self { repo, relay, state }
    }

    fn check(&self, fault: Fault, options: &str) -> crate::support::Output {
        self.state.lock().unwrap().as_mut().unwrap().1 = fault;
        self.repo.run(&format!("check {} {options}", self.relay.url))
    }
}

impl Drop for Provider {
    fn drop(&mut self) {
        _ = self.state.lock().map(|mut state| state.take());
    }
}

fn rules(report: &Json) -> impl Iterator<Item = &Json> {
    ["checks", "advice"].into_iter().flat_map(|list| report[list].as_array().unwrap())
}

#[test]
fn each_rule_passes_a_sound_provider_and_fails_a_broken_one() {
    let provider = Provider::start();
    let sound = provider.check(Fault::None, "--json").exits(0).json();
    for rule in rules(&sound) {
        assert_eq!(rule["outcome"], "passed", "{rule}");
    }
    assert_eq!(sound["requests"], provider.relay.requests().len());
    assert!(rules(&sound).map(|rule| &rule["id"]).eq(faults().iter().map(|(id, _)| id)));

    for (id, fault) in faults() {
        let output = provider.check(fault, "--json");
        let report = output.json();
        let rule = rules(&report).find(|rule| rule["id"] == id).unwrap();
        assert_eq!(rule["outcome"], "failed", "{id}");
        assert!(["request", "answer", "rule", "remedy"].iter().all(|key| rule[key].is_string()));
        if !report["advice"].as_array().unwrap().contains(rule) {
            output.exits(1);
        }
    }
}

#[test]
fn a_failure_gives_request_answer_rule_and_remedy_and_advice_fails_nothing() {
    let provider = Provider::start();
    provider
        .check(Fault::Request("&colour=red", ""), "")
        .exits(1)
        .says(&format!("Request: GET {}?verb=Identify&colour=red", provider.relay.url))
        .says("Answer:  a response to Identify")
        .says("Rule:    An argument that the verb does not take is badArgument")
        .says("Remedy:  Refuse unknown arguments")
        .says("is not ready");
    let no_rights = Fault::Answer("", "dc:rights", "dc:source");
    provider.check(no_rights, "").exits(0).says("Advice: rights").says("is ready");
}

#[test]
fn faults_that_show_only_to_a_strict_parser_or_on_a_later_page_fail() {
    let provider = Provider::start();
    for (id, fault) in
        [
            ("well-formed", Fault::Answer("", "<?xml", "Warning: <?xml")),
            ("well-formed", Fault::Answer("", "<?xml", "\n<?xml")),
            ("well-formed", Fault::Answer("", "Book 1", "]]>")),
            (
                "token-works",
                Fault::Request("ListRecords&resumptionToken=", "ListRecords&resumptionToken=x"),
            ),
            ("xml-declaration", Fault::Answer("", "UTF-8\"?>", "ISO-8859-1\"?>")),
            ("token-works", Fault::Answer("ListRecords&resumptionToken", "x.org:101<", "x.org:1<")),
            ("token-works", Fault::Answer("ListIdentifiers", "x.org:2<", "x.org:1<")),
            ("token-works", Fault::Answer("ListSets", "<setSpec>odd", "<setSpec>all")),
            (
                "list-complete",
                Fault::Answer("", "completeListSize=\"150\"", "completeListSize=\"750\""),
            ),
            (
                "list-complete",
                Fault::Other(|request, reply| {
                    if request.has("ListRecords") { without_token(reply, "") } else { reply }
                }),
            ),
            ("set-filter", Fault::Answer("resumptionToken", "<setSpec>all:", "<setSpec>none:")),
        ]
    {
        provider.check(fault, "").exits(1).says(&format!("FAILED: {id}"));
    }
}

#[test]
fn a_busy_provider_is_waited_for_and_an_unfinished_check_passes_nobody() {
    static IS_BUSY: AtomicBool = AtomicBool::new(false);
    let provider = Provider::start();
    let every_other = Fault::Other(|_, reply| match IS_BUSY.fetch_not(Relaxed) {
        true => Reply::new(503, "").with("Retry-After", "0"),
        false => reply,
    });
    provider.check(every_other, "").exits(0).says("0 failed, 0 not tested");
    let for_an_hour = Fault::Other(|_, _| Reply::new(503, "").with("Retry-After", "3600"));
    provider.check(for_an_hour, "").exits(1).says(" 0 failed").says("could not be finished");
}

#[test]
fn the_demo_passes() {
    let folder = Repo::empty();
    let demo = Server::start(folder.command("demo").env("TMPDIR", folder.path("")));
    folder.run(&format!("check {}", demo.url())).exits(0).says(" 0 failed");
}

#[test]
fn an_endless_list_and_a_site_that_is_no_provider_take_few_requests() {
    let provider = Provider::start();
    let endless = Fault::Answer("", "\"></resumptionToken>", "\">next</resumptionToken>");
    provider.check(endless, "").exits(1);
    assert!(provider.relay.requests().len() <= 100);
    let site = Fake::start(|_| Reply::new(200, "<html>Welcome</html>"));
    provider.repo.run(&format!("check {}", site.url)).exits(1).says("the root <html>");
    assert_eq!(site.requests().len(), 1);
}
