//! Harvesting our own server, and providers that misbehave on purpose.

use std::io::Write;

use crate::support::{Fake, Reply, Repo, Request, rows};

pub fn titles(repo: &Repo) -> Vec<String> {
    let title = |record: &serde_json::Value| record["title"]["value"].as_str().unwrap().to_owned();
    let mut titles: Vec<_> = repo.records().iter().map(title).collect();
    titles.sort();
    titles
}

#[test]
fn a_union_catalogue_follows_two_libraries_and_passes_the_check() {
    let (libraries, union) = ([Repo::with_page_size(2), Repo::with_page_size(2)], Repo::new());
    for (library, name) in libraries.iter().zip(["East", "West"]) {
        library.set(&format!("name = '{name}'")).import(rows(0..3).replace("Book", name));
    }
    let servers = libraries.each_ref().map(Repo::serve);
    let harvest = |counts: &str| {
        for server in &servers {
            union.run(&format!("harvest {}", server.url())).exits(0).says(counts);
        }
    };
    harvest("3 added");
    assert_eq!(titles(&union), ["East 0", "East 1", "East 2", "West 0", "West 1", "West 2"]);

    libraries.iter().for_each(Repo::next_second);
    harvest("0 added, 0 updated");
    for (library, name) in libraries.iter().zip(["East", "West"]) {
        library.import(format!("id,title\n1,{name} edited"));
        library.run("delete 2").exits(0);
    }
    harvest("0 added, 1 updated, 1 unchanged; 1 deleted");
    assert_eq!(titles(&union), ["East 0", "East edited", "West 0", "West edited"]);

    let server = union.serve_at_its_base_url();
    let sets = server.oai("verb=ListSets");
    let mut sets = sets.texts("setName").into_iter().zip(sets.texts("setSpec"));
    let (_, west) = sets.find(|(name, _)| name == "West").unwrap();
    let page = server.oai(&format!("verb=ListRecords&metadataPrefix=oai_dc&set={west}"));
    assert_eq!(page.texts("dc:title"), ["West 0", "West edited"]);
    assert_eq!(page.texts("baseURL"), [servers[1].url(), servers[1].url()]);
    assert_eq!(page.attributes("header", "status"), ["deleted"]);
    union.run(&format!("check {}", server.url())).exits(0);
    union.run("verify").exits(0);
}

#[test]
fn records_of_both_profiles_arrive_whole_and_provenance_is_chained() {
    let (library, union, national) = (Repo::with_samples(), Repo::new(), Repo::new());
    // A derived class is published, and is no part of the library's own export.
    [&library, &union].iter().for_each(|repo| _ = repo.set("classes = false"));
    let first = library.serve();
    union.run(&format!("harvest {} --source a", first.url())).exits(0);
    let second = union.serve();
    national.run(&format!("harvest {} --source b", second.url())).exits(0);

    let fields = |repo: &Repo| {
        let mut records = repo.records();
        for record in &mut records {
            let fields = record.as_object_mut().unwrap();
            fields.retain(|key, _| !["id", "sets", "oai_provenance"].contains(&key.as_str()));
            // An editor whom the statement names is published as a contributor.
            let agents = ["creator", "contributor"].map(|element| fields.shift_remove(element));
            let agents = agents.iter().flatten().flat_map(|agents| agents.as_array().unwrap());
            fields.insert("agents".into(), agents.cloned().collect());
        }
        // A relation names the other record by its id, which differs from one repository to the next.
        let mut texts: Vec<_> =
            records.iter().map(|record| without_refs(record).to_string()).collect();
        texts.sort();
        texts
    };
    assert_eq!(fields(&national), fields(&library));

    let (third, ids) = (national.serve(), national.ids());
    let page = third.oai("verb=ListRecords&metadataPrefix=tcm");
    assert_eq!(page.texts("baseURL")[..2], [second.url(), first.url()]);
    let targets: Vec<_> = national.records().iter().flat_map(refs).collect();
    assert!(!targets.is_empty() && targets.iter().all(|id| ids.contains(id)), "{targets:?}");
}

fn without_refs(json: &serde_json::Value) -> serde_json::Value {
    match json {
        serde_json::Value::Array(items) => items.iter().map(without_refs).collect(),
        serde_json::Value::Object(fields) => {
            let others = fields.iter().filter(|(key, _)| *key != "ref");
            others.map(|(key, value)| (key, without_refs(value))).collect()
        }
        other => other.clone(),
    }
}

fn refs(record: &serde_json::Value) -> Vec<String> {
    let text = record.to_string();
    text.split("\"ref\":\"").skip(1).map(|rest| rest.split('"').next().unwrap().into()).collect()
}

#[test]
fn prefix_overrules_set_narrows_and_undo_takes_all_pages_back() {
    let (library, union) = (Repo::with_page_size(1), Repo::new());
    library.import("id,title,set\n1,A,rare\n2,B,rare\n3,C,");
    let server = library.serve();
    let harvest = |options: &str| union.run(&format!("harvest {} {options}", server.url()));
    harvest("--prefix nothing").exits(2).tells("no format nothing; it has oai_dc, tcm");
    harvest("--prefix oai_dc --set rare").exits(0).tells("oai_dc: all records").says("2 added");
    union.run("undo").exits(0).says("2 deleted");
    harvest("--prefix oai_dc --set rare").exits(0).says("2 added");
}

pub fn response(content: &str) -> Reply {
    let xml = format!(
        "<OAI-PMH xmlns='http://www.openarchives.org/OAI/2.0/'><responseDate>2020-02-03T04:05:06Z</responseDate>\
         <request/>{content}</OAI-PMH>"
    );
    Reply::new(200, xml)
}

pub fn error(code: &str) -> Reply {
    response(&format!("<error code='{code}'>No.</error>"))
}

pub fn page(titles: &[&str], token: &str) -> Reply {
    let record = |title: &&str| {
        format!(
            "<record><header><identifier>oai:f.org:{title}</identifier><datestamp>2020-01-01</datestamp></header>\
             <metadata><dc xmlns='http://www.openarchives.org/OAI/2.0/oai_dc/'>\
             <title xmlns='http://purl.org/dc/elements/1.1/'>{title}</title></dc></metadata></record>"
        )
    };
    let records: String = titles.iter().map(record).collect();
    response(&format!(
        "<ListRecords>{records}<resumptionToken>{token}</resumptionToken></ListRecords>"
    ))
}

/// A provider of oai_dc by days, which answers ListRecords with these replies in turn.
pub fn provider(replies: impl IntoIterator<Item = Reply, IntoIter: Send + 'static>) -> Fake {
    let mut replies = replies.into_iter();
    Fake::start(move |request: &Request| {
        if request.has("verb=Identify") {
            response(
                "<Identify><repositoryName>Fake</repositoryName><granularity>YYYY-MM-DD</granularity></Identify>",
            )
        } else if request.has("verb=ListMetadataFormats") {
            response(
                "<ListMetadataFormats><metadataFormat><metadataPrefix>oai_dc</metadataPrefix><metadataNamespace>\
                 http://www.openarchives.org/OAI/2.0/oai_dc/</metadataNamespace></metadataFormat></ListMetadataFormats>",
            )
        } else if request.has("verb=ListIdentifiers") {
            error("noRecordsMatch")
        } else {
            replies.next().unwrap_or(Reply::new(404, ""))
        }
    })
}

fn lists(fake: &Fake) -> Vec<String> {
    let arguments = |target: &String| Some(target.strip_prefix("/oai?verb=ListRecords&")?.into());
    fake.requests().iter().filter_map(arguments).collect()
}

#[test]
fn a_harvest_goes_on_where_it_stopped_and_the_next_starts_from_its_first_response() {
    let later = |reply: Reply| reply.replace("2020-02-03", "2020-03-01");
    let fake = provider([
        page(&["A"], "a+b c"),
        Reply::new(500, ""),
        later(page(&["B"], "")),
        error("noRecordsMatch"),
        page(&["A"], ""),
    ]);
    let (repo, command) = (Repo::new(), format!("harvest {} --retries 0", fake.url));
    repo.run(&command).exits(1).says("1 added").tells("HTTP 500").tells("again to go on");
    fake.requests();
    repo.run(&command).exits(0).says("1 added");
    repo.run(&command).exits(0).says("0 records");
    repo.run(&format!("{command} --full")).exits(0).says("1 unchanged");
    assert_eq!(
        lists(&fake),
        [
            "resumptionToken=a%2Bb+c",
            "metadataPrefix=oai_dc&from=2020-02-02",
            "metadataPrefix=oai_dc"
        ]
    );
}

#[test]
fn a_busy_provider_is_waited_for_but_not_for_ever() {
    let busy = |status, wait: &str| Reply::new(status, "").with("Retry-After", wait);
    let fake = provider([
        busy(503, "2"),
        busy(429, "Sat, 01 Jan 2000 00:00:00 GMT"),
        page(&["A"], ""),
        Reply::new(502, ""),
        Reply::new(200, &page(&["B"], "").body[..200]),
        Reply::new(500, ""),
        busy(503, "86400"),
    ]);
    let (repo, command) = (Repo::new(), format!("harvest {} --retries 2", fake.url));
    repo.run(&command).exits(0).tells("503; trying again in 2 s").tells("429; trying again in 0 s");
    repo.run(&command)
        .exits(2)
        .tells("502; trying again in 1 s")
        .tells("in 2 s")
        .tells("tried 3 times");
    repo.run(&command).exits(2).tells("a wait of 86400 seconds");
}

#[test]
fn bad_characters_empty_pages_and_an_expired_token_cost_no_record() {
    let mut damaged = page(&["A"], "1").replace(">A<", ">R&D \u{B}&#1;?<");
    damaged.body.iter_mut().filter(|byte| **byte == b'?').for_each(|byte| *byte = 0xFF);
    let fake = provider([
        page(&["A"], "1"),
        Reply { status: 400, ..error("badResumptionToken") },
        damaged,
        page(&[], "2"),
        page(&["B"], ""),
        Reply { status: 404, ..error("noRecordsMatch") },
        Reply { status: 422, ..error("badArgument") },
    ]);
    let (repo, command) = (Repo::new(), format!("harvest {}", fake.url));
    repo.run(&command).exits(0);
    assert_eq!(titles(&repo), ["B", "R&D"]);
    repo.run(&command).exits(0);
    repo.run(&command).exits(2).tells("badArgument: No.");
}

#[test]
fn a_token_that_repeats_with_no_new_record_ends_the_harvest() {
    let fake =
        provider([page(&["A"], "1"), page(&["B"], "2"), page(&["C"], "1"), page(&["B"], "2")]);
    Repo::new().run(&format!("harvest {}", fake.url)).exits(1).says("3 added").tells("never ends");
}

fn gzipped(reply: Reply, times: usize) -> Reply {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&reply.body).unwrap();
    Reply::new(200, packer.finish().unwrap().repeat(times)).with("Content-Encoding", "gzip")
}

#[test]
fn a_response_has_a_size_limit_as_sent_and_as_unpacked() {
    let spaces = |mebibytes: usize| Reply::new(200, vec![b' '; mebibytes << 20]);
    let fake = provider([gzipped(page(&["A"], ""), 1), gzipped(spaces(1), 65), spaces(65)]);
    let (repo, command) = (Repo::new(), format!("harvest {}", fake.url));
    repo.run(&command).exits(0).says("1 added");
    for _ in 0..2 {
        repo.run(&command).exits(2).tells("larger than 64 MiB");
    }
}

#[test]
fn only_the_address_and_its_redirects_are_contacted() {
    let bystander = Fake::start(|_| Reply::new(500, ""));
    let doctype = format!("<!DOCTYPE OAI-PMH SYSTEM '{}'><OAI-PMH", bystander.url);
    let moved = provider([page(&["A"], "").replace("<OAI-PMH", &doctype)]);
    let site = moved.url.replace("/oai", "");
    let old = Fake::start(move |request| {
        Reply::new(302, "").with("Location", &format!("{site}{}", request.target))
    });
    let repo = Repo::new();
    let mut command = repo.command(&format!("harvest {}", old.url));
    command
        .env("http_proxy", &bystander.url)
        .env("ALL_PROXY", &bystander.url)
        .env_remove("no_proxy");
    assert!(command.output().unwrap().status.success());
    assert_eq!((titles(&repo), bystander.requests()), (vec!["A".into()], vec![]));
}

#[test]
fn an_address_that_is_no_provider_is_named() {
    let repo = Repo::new();
    for (status, cause) in [(200, "does not answer in OAI-PMH"), (404, "answers HTTP 404")] {
        let fake = Fake::start(move |_| Reply::new(status, "<html>Welcome</html>"));
        repo.run(&format!("harvest {}", fake.url)).exits(2).tells(cause);
    }
    repo.run("harvest library.example.org").exits(2).tells("give a base URL");
}

#[test]
fn records_whose_own_format_is_off_come_in_a_common_one_and_can_be_deleted() {
    let (library, union) = (Repo::new(), Repo::new());
    library
        .set("formats = ['oai_dc', 'tcm']")
        .import("id,title,profile,set\n1,A,tcm,善本\n2,B,cadal,");
    let server = library.serve();
    let command = format!("harvest {}", server.url());
    union.run(&command).exits(0).says("2 records: 2 added");
    let served = union.serve();
    let namespaces = served.oai("verb=ListRecords&metadataPrefix=tcm").texts("metadataNamespace");
    assert_eq!(namespaces, ["urn:tcm-oai:tcm:1", "http://www.openarchives.org/OAI/2.0/oai_dc/"]);
    assert!(served.oai("verb=ListSets").texts("setName").contains(&"善本".into()));
    library.set("formats = ['oai_dc', 'tcm', 'cadal']").run("delete 2").exits(0);
    union.run(&command).exits(0).says("1 deleted");
}

#[test]
fn two_repositories_that_harvest_each_other_come_to_rest() {
    let repos = [Repo::new(), Repo::new()];
    repos[1].set("repository_id = 'y.org'");
    let servers = repos.each_ref().map(Repo::serve_at_its_base_url);
    repos[0].import(rows(0..2));
    let exchange = || {
        for (repo, other) in repos.iter().zip(servers.iter().rev()).cycle().take(4) {
            repo.run(&format!("harvest {}/", other.url())).exits(0);
        }
        servers.each_ref().map(|server| server.ids("").len())
    };
    assert_eq!(exchange(), [2, 2]);
    repos[0].run("delete 0").exits(0);
    assert_eq!((exchange(), repos[1].ids().len()), ([2, 2], 1));
}

#[test]
fn a_list_that_goes_round_or_breaks_off_is_noticed() {
    let round = provider((0..).map(|number| page(&["A"], &format!("{number}"))));
    Repo::new().run(&format!("harvest {}", round.url)).exits(1).tells("never ends");

    let of_three =
        || page(&["A"], "1").replace("<resumptionToken>", "<resumptionToken completeListSize='3'>");
    let short = provider([of_three(), error("noRecordsMatch"), of_three(), page(&["B"], "")]);
    let output = Repo::new().run(&format!("harvest {}", short.url)).exits(1);
    output.tells("starting the list again").tells("announced 3 records and sent 2");
}

#[test]
fn a_stored_token_that_fails_in_any_way_starts_the_list_again() {
    for refusal in [Reply::new(500, ""), error("badArgument")] {
        let fake =
            provider([page(&["A"], "1"), Reply::new(500, ""), refusal, page(&["A", "B"], "")]);
        let (repo, command) = (Repo::new(), format!("harvest {} --retries 0", fake.url));
        repo.run(&command).exits(1);
        repo.run(&command).exits(0).says("1 added");
    }
}

#[test]
fn an_odd_datestamp_moves_nothing_and_a_refusal_names_its_record() {
    let odd = |day: &str| {
        let reply = page(&["A", "B"], "").replace("2020-02-03", day).replace(">B<", "><");
        reply.replace("2020-01-01", "yesterday")
    };
    let fake = provider([odd("2020-02-03"), odd("2020-02-04")]);
    let (repo, command) =
        (Repo::new(), format!("harvest {}?page=oai&verb=Identify --source f", fake.url));
    repo.run(&command).exits(1).tells("f/oai:f.org:B: it has no title");
    repo.run(&command).exits(1).says("1 unchanged");
    assert_eq!(fake.requests()[0], "/oai?page=oai&verb=Identify");

    let other = provider([page(&["C"], "")]);
    repo.run(&format!("harvest {} --source f", other.url))
        .exits(0)
        .tells("was last harvested from");
    assert_eq!(lists(&other), ["metadataPrefix=oai_dc"]);
}

#[test]
fn neither_a_broken_list_nor_a_local_time_moves_the_next_harvest_too_far() {
    let of_three =
        || page(&["A"], "1").replace("<resumptionToken>", "<resumptionToken completeListSize='3'>");
    let broken = (0..3).flat_map(move |_| [of_three(), error("noRecordsMatch")]);
    let whole = || page(&["A", "B"], "").replace("06Z", "06");
    let fake = provider(broken.chain([error("noRecordsMatch"), whole(), whole()]));
    let (repo, command) = (Repo::new(), format!("harvest {}", fake.url));
    repo.run(&command).exits(1).tells("breaks off");
    repo.run(&command).exits(0).says("1 added");
    repo.run(&command).exits(0).tells("changes since 2020-02-01");
}

#[test]
fn a_hidden_book_stays_hidden_when_its_provider_renumbers_it() {
    let (library, other, union) = (Repo::new(), Repo::new(), Repo::new());
    library.import("id,title,creator\n1,秘書,王某");
    other.import("id,title,creator\n9,秘書,王某");
    let servers = [library.serve(), other.serve()];
    let harvest = |index: usize| {
        let url = servers[index].url();
        union.run(&format!("harvest {url} --full --source s{index}")).exits(0)
    };
    harvest(0);
    union.run(&format!("hide {}", union.ids()[0])).exits(0);
    library.import("id,title,creator\n2,秘書,王某");
    harvest(0).tells("so this one is too");
    harvest(1);
    let hidden: Vec<_> = union.records().iter().map(|record| record["hidden"] == true).collect();
    assert_eq!(hidden, [true, true, false]);
}
