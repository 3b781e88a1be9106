//! A harvest brings everything, or says what it did not.

use std::{
    io::{BufRead, BufReader},
    process::Stdio,
    sync::{Arc, Mutex},
    time::Instant,
};

use crate::{
    harvest::{error, page, provider, response, titles},
    support::{Fake, Reply, Repo, Request, Server, rows},
};

type Change = fn(&Request, Reply) -> Reply;

/// One of our servers, behind a relay that changes its answers.
struct Library {
    repo: Repo,
    relay: Fake,
    state: Arc<Mutex<Option<(Server, Change)>>>,
}

impl Library {
    fn new(formats: &str, records: &str, change: Change) -> Self {
        let repo = Repo::with_page_size(2);
        repo.set(&format!("formats = [{formats}]")).import(records);
        let state = Arc::new(Mutex::new(Some((repo.serve(), change))));
        let shared = state.clone();
        let relay = Fake::start(move |request| {
            let state = shared.lock().unwrap();
            let (server, change) = state.as_ref().unwrap();
            change(request, Request { encoding: String::new(), ..request.clone() }.sent_to(server))
        });
        Self { repo, relay, state }
    }

    fn plain(records: usize, change: Change) -> Self {
        Self::new("'oai_dc'", &rows(0..records), change)
    }

    fn change(&self, change: Change) {
        self.state.lock().unwrap().as_mut().unwrap().1 = change;
    }

    fn harvest(&self, options: &str) -> String {
        format!("harvest {} --source s --retries 0 {options}", self.relay.url)
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        _ = self.state.lock().map(|mut state| state.take());
    }
}

/// Takes out the lines of the records that are not wanted, and the size of the list.
fn only(reply: Reply, wanted: impl Fn(&str) -> bool) -> Reply {
    let text = String::from_utf8(reply.body).unwrap();
    let lines = text.lines().filter(|line| !line.contains("<header") || wanted(line));
    Reply::new(200, lines.collect::<Vec<_>>().join("\n").replace("completeListSize", "size"))
}

fn namespaces(repo: &Repo) -> Vec<String> {
    repo.serve().oai("verb=ListRecords&metadataPrefix=oai_dc").texts("metadataNamespace")
}

#[test]
fn records_that_lack_the_richest_format_come_in_oai_dc() {
    let library = Library::new("'oai_dc', 'marc21'", &rows(0..5), |_, reply| {
        let is_marc = String::from_utf8_lossy(&reply.body).contains("metadataPrefix=\"marc21\"");
        if is_marc {
            only(reply, |line| line.contains(":1<")).replace("resumptionToken", "end")
        } else {
            reply
        }
    });
    let union = Repo::new();
    union.run(&library.harvest("")).exits(0).says("5 records: 5 added");
    union.run(&library.harvest("")).exits(0).says("0 added, 0 updated");
    let in_marc = namespaces(&union).into_iter().filter(|namespace| namespace.contains("MARC21"));
    assert_eq!(in_marc.count(), 1);
    library.repo.run("delete 1 2").exits(0);
    union.run(&library.harvest("")).exits(0).says("2 deleted");
}

#[test]
fn text_inside_markup_keeps_its_order_in_every_reader() {
    let title = "On <i>Panax</i> in the <b>Ben<i>cao</i></b>";
    let (repo, fake) =
        (Repo::new(), provider([page(&["A"], "").replace(">A<", &format!(">{title}<"))]));
    repo.run(&format!("harvest {}", fake.url)).exits(0);
    repo.import(format!(
        "<record><datafield tag='245'><subfield code='a'>{title}</subfield></datafield></record>"
    ));
    assert_eq!(titles(&repo), ["On Panax in the Bencao"; 2]);
}

#[test]
fn a_record_that_is_not_well_formed_is_refused_by_name_and_the_rest_arrive() {
    for broken in ["<i lang=\"en>Book 2<", "<i>Book 2<", "<x:i/>Book 2<", "<!-- Book 2<", "1 < 2<"]
    {
        let bad = page(&["Book 2", "C"], "2").replace(">Book 2<", &format!(">{broken}"));
        let (repo, fake) = (Repo::new(), provider([page(&["A"], "1"), bad, page(&["D"], "")]));
        let output = repo.run(&format!("harvest {} --retries 0", fake.url)).exits(1);
        output.tells("oai:f.org:Book 2: ").says("3 added").says("1 refused");
        assert_eq!(titles(&repo), ["A", "C", "D"]);
    }
}

#[test]
fn a_page_that_always_fails_is_passed_record_by_record() {
    let library = Library::plain(6, |request, reply| {
        let has_it = String::from_utf8_lossy(&reply.body).contains("Book 2");
        if has_it && !request.has("ListIdentifiers") { Reply::new(500, "") } else { reply }
    });
    let union = Repo::new();
    union.run(&library.harvest("")).exits(1).says("2 added");
    union
        .run(&library.harvest(""))
        .exits(1)
        .says("3 added")
        .tells("does not send as oai_dc: oai:x.org:2");
    library.change(|_, reply| reply);
    union.run(&library.harvest("")).exits(0).says("1 added");
}

#[test]
fn what_a_list_of_records_leaves_out_in_silence_is_fetched_or_named() {
    let library = Library::plain(5, |request, reply| {
        if request.has("ListRecords") { reply.replace("resumptionToken", "end") } else { reply }
    });
    Repo::new().run(&library.harvest("")).exits(0).says("5 added");
    library.change(|request, reply| match request.has("GetRecord") {
        true => error("idDoesNotExist"),
        false if request.has("ListRecords") => only(reply, |line| !line.contains(":3<")),
        false => reply,
    });
    let union = Repo::new();
    union
        .run(&library.harvest(""))
        .exits(1)
        .says("4 added")
        .tells("oai:x.org:3")
        .tells("not complete");
    // It is asked for by name, though no later list has it.
    library.change(
        |request, reply| if request.has("ListRecords") { error("noRecordsMatch") } else { reply },
    );
    union.run(&library.harvest("")).exits(0).says("1 added");
}

#[test]
fn the_next_harvest_overlaps_the_last() {
    let library = Library::plain(1, |_, reply| {
        let text = String::from_utf8_lossy(&reply.body).into_owned();
        let start = text.find("<responseDate>").unwrap() + 14;
        reply.replace(&text[start..start + 20], "2020-02-03T04:15:06Z")
    });
    let union = Repo::new();
    union.run(&library.harvest("")).exits(0);
    union.run(&library.harvest("")).exits(0).tells("changes since 2020-02-03T04:05:06Z");
}

#[test]
fn a_record_that_is_dropped_without_a_word_is_named_and_can_be_withdrawn() {
    let (library, union) = (Library::plain(10, |_, reply| reply), Repo::new());
    union.import(rows(0..1));
    union.run(&library.harvest("")).exits(0);
    library.change(|_, reply| only(reply, |line| !line.contains(":3<")));
    union
        .run(&library.harvest("--full"))
        .exits(0)
        .tells("s/oai:x.org:3. --full --sync")
        .says("0 deleted");
    union.run(&library.harvest("--full --sync")).exits(0).says("1 deleted");

    library.change(|_, reply| only(reply, |line| line.contains(":1<")));
    union
        .run(&library.harvest("--full --sync"))
        .exits(1)
        .tells("more than a fifth")
        .says("0 deleted");
    union.run(&library.harvest("--full --sync --force")).exits(0).says("8 deleted");

    union.run("delete --source z").exits(2).tells("no source \"z\"");
    union.run("delete --source S").exits(0).says("Deleted 1 record");
    assert_eq!(union.ids(), ["0"]);
    union.run(&library.harvest("")).exits(0).says("1 added");
}

#[test]
fn syncing_one_set_spares_the_records_of_another() {
    let library = Library::new("'oai_dc'", "id,title,set\n1,A,a\n2,B,a\n3,C,b", |_, reply| reply);
    let union = Repo::new();
    for set in ["a", "b"] {
        union.run(&library.harvest(&format!("--set {set}"))).exits(0);
    }
    library.repo.import("id,title,set\n2,B,c");
    union.run(&library.harvest("--set a --sync --force")).exits(0).says("1 deleted");
    assert_eq!(titles(&union), ["A", "C"]);
}

#[test]
fn a_set_is_passed_on_as_named_and_one_that_is_not_listed_gets_a_warning() {
    let library = Library::new("'oai_dc'", "id,title,set\n1,A,rare\n2,B,common", |_, reply| reply);
    let output = Repo::new().run(&library.harvest("--set rarre")).exits(0);
    output.tells("no set \"rarre\"; did you mean \"rare\"?");
    let pasted = format!("harvest {}?verb=ListRecords&set=rare&from=2020-01-01", library.relay.url);
    let output = Repo::new().run(&pasted).exits(0).says("1 added");
    output
        .tells("set=rare in the address is used")
        .tells("from=2020-01-01 in the address is passed over");

    let odd =
        page(&["A"], "").replace("</datestamp>", "</datestamp><setSpec>a:%E5%96%84</setSpec>");
    let sets = response(
        "<ListSets><set><setSpec>a:%E5%96%84</setSpec><setName>善本</setName></set></ListSets>",
    );
    let (repo, fake) = (Repo::new(), provider([odd, sets]));
    repo.run(&format!("harvest {} --set a:%E5%96%84", fake.url)).exits(0).says("1 added");
    assert!(fake.requests()[2].ends_with("&set=a%3A%25E5%2596%2584"));
    assert!(repo.serve().oai("verb=ListSets").texts("setName").contains(&"善本".into()));
}

#[test]
fn a_provider_that_keeps_its_place_in_a_cookie_is_followed_to_the_end() {
    let library = Library::plain(1, |request, reply| {
        let place =
            request.head.split("cookie: at=").nth(1).map_or(0, |rest| rest[..1].parse().unwrap());
        if !request.has("ListRecords") {
            return if request.has("ListIdentifiers") { error("noRecordsMatch") } else { reply };
        }
        page(&[["A", "B", "C", "D"][place]], if place < 3 { "next" } else { "" })
            .with("Set-Cookie", &format!("at={}", place + 1))
    });
    Repo::new().run(&library.harvest("")).exits(0).says("4 added");
}

#[test]
fn a_refusal_of_access_is_named_and_a_header_goes_to_that_host_alone() {
    let library = Library::plain(1, |request, reply| {
        let is_known =
            request.head.contains("x-key: open") && request.head.contains("from: oai@library");
        if is_known { reply } else { Reply::new(403, "") }
    });
    let union = Repo::new();
    union.run(&library.harvest("")).exits(2).tells("access was refused").tells("--header");
    union.run(&library.harvest("--header X-Key:open")).exits(0).says("1 added");
    let site = library.relay.url.replace("/oai", "");
    let other = Fake::start(move |request| {
        Reply::new(302, "").with("Location", &format!("{site}{}", request.target))
    });
    union
        .run(&format!("harvest {} --header X-Key:open", other.url))
        .exits(2)
        .tells("access was refused");
}

#[test]
fn a_busy_provider_is_waited_for_as_it_asks_on_every_verb() {
    let busy = |wait: &str| Reply::new(503, "").with("Retry-After", wait);
    let in_a_set = page(&["A"], "").replace("</datestamp>", "</datestamp><setSpec>a</setSpec>");
    let sets =
        response("<ListSets><set><setSpec>a</setSpec><setName>Rare</setName></set></ListSets>");
    let asctime = busy("Sun Nov  6 08:49:38 1994").with("Date", "Sun, 06 Nov 1994 08:49:37 GMT");
    let fake = provider((0..6).map(move |_| busy("0")).chain([
        in_a_set,
        asctime,
        sets,
        Reply::new(503, ""),
    ]));
    let repo = Repo::new();
    repo.run(&format!("harvest {} --retries 0", fake.url)).exits(0).tells("trying again in 1 s");
    assert!(repo.serve().oai("verb=ListSets").texts("setName").contains(&"Rare".into()));

    let mut waiting =
        repo.command(&format!("harvest {}", fake.url)).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(waiting.stderr.take().unwrap()).lines().map(Result::unwrap);
    let notice = lines.find(|line| line.contains("trying again"));
    waiting.kill().unwrap();
    waiting.wait().unwrap();
    assert!(notice.unwrap().ends_with("HTTP 503; trying again in 120 s"));
}

#[test]
fn delay_paces_the_requests() {
    let (library, union, started) =
        (Library::plain(3, |_, reply| reply), Repo::new(), Instant::now());
    union.run(&library.harvest("--delay 0.5")).exits(0);
    assert!(started.elapsed().as_secs_f64() >= 0.5 * (library.relay.requests().len() - 1) as f64);
}

#[test]
fn a_harvest_does_not_wait_for_a_slow_reader() {
    let (library, union) = (Library::plain(80, |_, reply| reply), Repo::new());
    let reader = union.database();
    reader.execute_batch("BEGIN; SELECT count(*) FROM records").unwrap();
    let started = Instant::now();
    union.run(&library.harvest("")).exits(0).says("80 added");
    // No measure of speed: waiting for the reader at each of the 40 pages sleeps for 80 seconds.
    assert!(started.elapsed().as_secs() < 60);
}

#[test]
fn each_record_has_its_licence_and_a_harvested_one_keeps_its_own() {
    let about = |content: &str| {
        format!(
            "</metadata><about xmlns:l='urn:licence'><rights xmlns='http://www.openarchives.org/OAI/2.0/rights/'>{content}</rights></about>"
        )
    };
    let fake = provider([
        page(&["A"], "1").replace("</metadata>", &about("<rightsReference ref='https://a.org/by'/>")),
        page(&["B"], "2").replace("</metadata>", &about("<rightsDefinition><l:terms l:to='all'>Ask &amp; <l:b/>wait</l:terms></rightsDefinition>")),
        page(&["C"], ""),
    ]);
    let repo = Repo::new();
    repo.set("metadata_rights = 'https://x.org/cc0'").import(rows(0..1));
    repo.run(&format!("harvest {}", fake.url)).exits(0);
    for ending in ["jsonl", "xml", "csv"] {
        repo.run(&format!("export -o out.{ending}")).exits(0);
        repo.run(&format!("import out.{ending}")).exits(0).says("4 unchanged");
    }
    let list = repo.serve().oai("verb=ListRecords&metadataPrefix=oai_dc");
    assert_eq!(
        list.attributes("rightsReference", "ref"),
        ["https://x.org/cc0", "https://a.org/by", "https://x.org/cc0"]
    );
    assert_eq!(
        (list.texts("terms"), list.attributes("terms", "to")),
        (vec!["Ask & ".into()], vec!["all".into()])
    );
}

#[test]
fn a_record_that_loses_its_richest_format_is_updated_from_oai_dc() {
    let library = Library::new("'oai_dc', 'marc21'", &rows(0..2), |_, reply| reply);
    let union = Repo::new();
    union.run(&library.harvest("")).exits(0).says("2 added");
    library.repo.import("id,title\n1,Edited");
    library.change(|request, reply| match request.has("metadataPrefix=marc21") {
        true if request.has("verb=GetRecord") && request.target.ends_with('1') => {
            error("cannotDisseminateFormat")
        }
        true if request.has("verb=ListRecords") => error("noRecordsMatch"),
        _ => reply,
    });
    union.run(&library.harvest("")).exits(0).says("1 updated");
    assert_eq!(titles(&union), ["Book 0", "Edited"]);
    let in_marc = namespaces(&union).into_iter().filter(|namespace| namespace.contains("MARC21"));
    assert_eq!(in_marc.count(), 1);
}
