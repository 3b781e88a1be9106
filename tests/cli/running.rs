//! The server as an operator sees it.

use std::{
    io::{Read, Write},
    net::TcpStream,
    process::{Command, Stdio},
    time::Duration,
};

use crate::support::{Repo, Server, rows};

fn connect(server: &Server, sent: &[u8]) -> TcpStream {
    let mut stream = TcpStream::connect(&server.address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    stream.write_all(sent).unwrap();
    stream
}

/// Fails if the server keeps the connection open.
fn until_closed(mut stream: TcpStream) -> String {
    let mut answer = Vec::new();
    if let Err(error) = stream.read_to_end(&mut answer) {
        assert_eq!(error.kind(), std::io::ErrorKind::ConnectionReset);
    }
    String::from_utf8_lossy(&answer).into()
}

/// Stops the server with SIGTERM, and returns its log.
fn stop(mut server: Server) -> String {
    assert!(Command::new("kill").arg(server.process.id().to_string()).status().unwrap().success());
    let mut log = String::new();
    server.process.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    assert_eq!(server.process.wait().unwrap().code(), Some(0));
    log
}

fn serve_with_log(repo: &Repo) -> Server {
    Server::start_at(repo.command("serve").stderr(Stdio::piped()), "127.0.0.1:0")
}

#[test]
fn metrics_count_requests_by_verb_format_and_error() {
    let repo = Repo::new();
    repo.import(rows(0..3));
    let server = repo.serve();
    assert_eq!(server.get("/healthz").body, "ok\n");
    server.oai("verb=ListRecords&metadataPrefix=tcm");
    server.oai("verb=ListRecords&metadataPrefix=made_up");
    let metrics = server.get("/metrics").body;
    for line in [
        r#"tcm_oai_requests_total{verb="ListRecords",format="tcm",error="none"} 1"#,
        r#"tcm_oai_requests_total{verb="ListRecords",format="none",error="cannotDisseminateFormat"} 1"#,
        r#"tcm_oai_request_duration_seconds_count{verb="ListRecords"} 2"#,
        r#"tcm_oai_records_served_total{format="tcm"} 3"#,
    ] {
        assert!(metrics.lines().any(|own| own == line), "no {line} in:\n{metrics}");
    }
    assert_eq!(repo.set("metrics = false").serve().get("/metrics").status, 404);
}

#[test]
fn a_request_cannot_forge_a_line_of_the_log() {
    let repo = Repo::new();
    let server = serve_with_log(&repo);
    let request = b"GET /oai?verb=%0A2020 HTTP/1.1\r\nHost: x\r\nUser-Agent: a\" 200 \"\xC2\x85\tb\r\nConnection: close\r\n\r\n";
    until_closed(connect(&server, request));
    let log = stop(server);
    assert_eq!(log.lines().count(), 1, "{log}");
    assert!(log.contains(r#" 127.0.0.1 "GET /oai?verb=%0A2020" 200 "#), "{log}");
    assert!(log.ends_with("\"a\\x22 200 \\x22\\xC2\\x85\\x09b\"\n"), "{log}");

    let server = serve_with_log(repo.set("access_log = false"));
    server.oai("verb=Identify");
    assert_eq!(stop(server), "");
}

#[test]
fn the_demo_leaves_nothing_behind_after_sigterm() {
    let folder = Repo::empty();
    let mut command = folder.command("demo");
    let server = Server::start_at(
        command.env("TMPDIR", folder.path("")).stderr(Stdio::piped()),
        "127.0.0.1:0",
    );
    let entries = || std::fs::read_dir(folder.path("")).unwrap().count();
    assert_eq!(entries(), 1);
    stop(server);
    assert_eq!(entries(), 0);
}

#[test]
fn slow_and_idle_connections_time_out() {
    let repo = Repo::new();
    let server = repo.set("timeout = 1").serve();
    let whole = "GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n";
    let stalled = [
        "",
        "GET /oai HTTP/1.1\r\nHost: x\r\nHo",
        "POST /oai HTTP/1.1\r\nHost: x\r\nContent-Length: 100\r\n\r\nverb=",
        whole,
        &format!("{whole}GET /oai HTTP/1.1\r\nHost: x\r\nHo"),
    ];
    let answers = stalled.map(|sent| connect(&server, sent.as_bytes())).map(until_closed);
    assert!(answers[3].ends_with("ok\n"));
}

#[test]
fn an_overloaded_server_says_when_to_come_back() {
    let repo = Repo::new();
    let server = repo.set("max_connections = 2").serve();
    let held = [(); 2].map(|()| {
        let mut stream = connect(&server, b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n");
        stream.read_exact(&mut [0]).unwrap();
        stream
    });
    let response = server.get("/oai?verb=Identify");
    assert_eq!((response.status, response.header("retry-after")), (503, "10"));
    drop(held);
    let recovers = (0..200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        server.get("/oai?verb=Identify").status == 200
    });
    assert!(recovers);
}

#[test]
fn connections_past_the_limit_on_files_get_503_and_a_warning() {
    let repo = Repo::new();
    repo.set("max_connections = 600").set("workers = 1").set("access_log = false");
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -n 200; exec \"$0\" serve \"$@\"", crate::support::PROGRAM]);
    let server =
        Server::start_at(shell.current_dir(repo.path("")).stderr(Stdio::piped()), "127.0.0.1:0");
    let ask = |_| {
        let (mut stream, mut start) =
            (connect(&server, b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n"), [0; 12]);
        stream.read_exact(&mut start).unwrap();
        (String::from_utf8_lossy(&start[9..]).into_owned(), stream)
    };
    let held: Vec<_> = (0..120).map(ask).collect();
    assert_eq!((held[0].0.as_str(), held[119].0.as_str()), ("200", "503"));
    drop(held);
    assert!(stop(server).contains("too few files for max_connections = 600"));
}

#[test]
fn links_work_when_the_path_of_the_base_url_changes_under_a_running_server() {
    let repo = Repo::new();
    let server = repo.set("base_url = 'https://x.org/old/oai'").serve();
    assert_eq!(server.get("/old/oai?verb=Identify").status, 200);
    repo.set("base_url = 'https://x.org/新/tcm/oai'").import("id,title\na/b,A");
    let link = server.record("a/b", "oai_dc").texts("dc:identifier").remove(0);
    let path = link.strip_prefix("https://x.org").unwrap();
    assert_eq!(path, "/%E6%96%B0/tcm/records/a%2Fb");
    for path in [path, "/%e6%96%b0/tcm", "/%E6%96%B0/tcm/site.css", "/old/oai?verb=Identify"] {
        assert_eq!(server.get(path).status, 200, "{path}");
    }
    assert_eq!(server.get("/%E6%96%B0/tcmx/site.css").status, 404);
}

#[test]
fn datestamps_from_a_clock_that_was_ahead_are_warned_of_and_can_be_brought_back() {
    let repo = Repo::new();
    repo.import(rows(0..1));
    repo.database().execute("UPDATE writes SET datestamp = datestamp + 365 * 86400", []).unwrap();
    repo.import(rows(0..2)).tells("tcm-oai redate");
    for command in ["status", "verify"] {
        repo.run(command).exits(0).tells("the clock says");
    }
    assert!(stop(serve_with_log(&repo)).contains("the clock says"));

    repo.run("redate").exits(0).says("Dated 2 writes now");
    assert_eq!(repo.run("verify").exits(0).stderr, "");
    let list = repo.serve().oai("verb=ListIdentifiers&metadataPrefix=oai_dc");
    assert!(list.texts("datestamp").iter().all(|stamp| *stamp <= list.texts("responseDate")[0]));
}
