//! The desk over HTTP: its door, its uploads and its forms. tests/interop has it in a browser.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::Stdio,
};

use crate::support::{Output, Repo, Response, Server};

const PASSWORD: &str = "correct-horse";
const SECRET: &str = "秘本";

/// Every screen, with a form that would do something there.
const ROUTES: [(&str, &str); 21] = [
    ("", ""),
    ("/", ""),
    ("/setup", "name=X&admin_email=a@b.org&repository_id=b.org&base_url=http://b.org/oai"),
    ("/upload", ""),
    ("/sources", "source=in"),
    ("/columns/1", "source=in"),
    ("/preview/1", "do=discard"),
    ("/jobs/1", ""),
    ("/downloads/1", ""),
    ("/findings", ""),
    ("/mend", "finding=tcm/type/missing-mandatory&path=type&how=fill&value=x&count=1"),
    ("/records", "path=type&how=fill&value=x&count=2"),
    ("/records/1", "do=withdraw"),
    ("/records/2", "do=unhide"),
    ("/add", "group=title&value:title=New"),
    ("/works", "do=split&id=1"),
    ("/works/classes", "do=classes&count=0"),
    ("/history", "undo=3"),
    ("/public", "check=yes"),
    ("/sign-out", ""),
    ("/no-such-screen", ""),
];

fn user(repo: &Repo, arguments: &str, password: &str) -> Output {
    let mut command = repo.command(&format!("user {arguments}"));
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = writeln!(child.stdin.take().unwrap(), "{password}");
    child.wait_with_output().unwrap().into()
}

fn library() -> Repo {
    let repo = Repo::new();
    repo.import(format!("id,title\n1,Open\n2,{SECRET}"));
    repo.run("hide 2").exits(0);
    user(&repo, "add wu", PASSWORD).exits(0);
    repo
}

struct Browser<'a> {
    server: &'a Server,
    cookie: String,
}

impl<'a> Browser<'a> {
    fn new(server: &'a Server) -> Self {
        Self { server, cookie: String::new() }
    }

    fn signed_in(server: &'a Server) -> Self {
        let answer = Self::new(server).sign_in("wu", PASSWORD);
        Self { server, cookie: answer.header("set-cookie").split(';').next().unwrap().into() }
    }

    fn sign_in(&self, name: &str, password: &str) -> Response {
        self.post("/sign-in", &format!("name={name}&password={password}"))
    }

    fn get(&self, route: &str) -> Response {
        self.server.request("GET", &format!("/desk{route}"), &[("cookie", &self.cookie)], "")
    }

    fn post_with(&self, route: &str, headers: &[(&str, &str)], body: &str) -> Response {
        let headers = [headers, &[("cookie", &self.cookie)]].concat();
        self.server.request("POST", &format!("/desk{route}"), &headers, body)
    }

    fn origin(&self) -> String {
        format!("http://{}", self.server.address)
    }

    fn post(&self, route: &str, body: &str) -> Response {
        self.post_with(route, &[("origin", &self.origin())], body)
    }

    /// Through redirects and past the page of a job that is still running.
    fn follow(&self, mut answer: Response) -> Response {
        while answer.status == 303 {
            let route = answer.header("location").split_once("desk").unwrap().1.to_owned();
            answer = self.get(&route);
            while answer.body.contains("data-asks") {
                std::thread::sleep(std::time::Duration::from_millis(50));
                answer = self.get(&route);
            }
        }
        answer
    }

    fn send(&self, route: &str, body: &str) -> Response {
        self.follow(self.post(route, body))
    }

    /// Returns the page of its columns, and its number.
    fn upload(&self, name: &str, content: &str) -> (Response, String) {
        let body = format!(
            "--B\r\nContent-Disposition: form-data; name=\"file\"; filename=\"{name}\"\r\n\r\n{content}\r\n--B--\r\n"
        );
        let headers =
            [("origin", &*self.origin()), ("content-type", "multipart/form-data; boundary=B")];
        let page = self.follow(self.post_with("/upload", &headers, &body));
        let number = between(&page.body, "desk/columns/", "\"").into();
        (page, number)
    }

    fn publish(&self, upload: &str) -> Response {
        let route = format!("/preview/{upload}");
        self.send(&route, &format!("plan={}", field(&self.get(&route), "plan")))
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start)
        .unwrap_or_else(|| panic!("no {start} in {text}"))
        .1
        .split(end)
        .next()
        .unwrap()
}

/// The value of a hidden field, ready to be sent.
fn field(page: &Response, name: &str) -> String {
    let value = between(&page.body, &format!("name=\"{name}\" value=\""), "\"");
    url::form_urlencoded::byte_serialize(html_escape::decode_html_entities(value).as_bytes())
        .collect()
}

fn state(repo: &Repo) -> [String; 3] {
    [repo.run("export").stdout, repo.run("log --json").stdout, repo.read("tcm-oai.toml")]
}

#[test]
fn serve_has_a_desk_only_while_there_is_an_account() {
    let repo = Repo::new();
    let server = repo.serve();
    let statuses =
        || ["/desk", "/desk/sign-in", "/desk/enter?key=x"].map(|path| server.get(path).status);
    assert_eq!(statuses(), [404; 3]);
    user(&repo, "add wu", "short").exits(2).tells("from 8");
    user(&repo, "add Wu", PASSWORD).exits(0);
    user(&repo, "add wu", PASSWORD).exits(2).tells("already");
    assert_eq!(repo.run("user list").stdout, "wu\n");
    assert!(repo.read("tcm-oai-users.toml").contains("$argon2id$"));
    assert_eq!(statuses(), [303, 200, 403]);
    repo.run("user remove wu").exits(0);
    assert_eq!(statuses(), [404; 3]);
}

#[test]
fn the_list_of_routes_is_whole() {
    let source =
        fs::read_to_string(crate::support::project_file("src/server/desk/routes.rs")).unwrap();
    let screens: Vec<_> =
        between(&source, "fn inside", "\n}").split('"').skip(1).step_by(2).collect();
    assert!(screens.len() > 15);
    for screen in screens {
        assert!(
            ROUTES.iter().any(|(route, _)| route.split('/').nth(1) == Some(screen)),
            "{screen}"
        );
    }
}

#[test]
fn nothing_is_shown_or_changed_signed_out_or_from_elsewhere() {
    let repo = library();
    let (server, before) = (repo.serve(), state(&repo));
    let (inside, outside) = (Browser::signed_in(&server), Browser::new(&server));
    let forged = Browser { server: &server, cookie: format!("{}x", inside.cookie) };
    for (route, form) in ROUTES {
        for stranger in [&outside, &forged] {
            let page = stranger.follow(stranger.get(route));
            assert!(
                page.body.contains("type=\"password\"") && !page.body.contains(SECRET),
                "{route}"
            );
            assert_eq!(stranger.post(route, form).status, 403, "{route}");
        }
        let (own, longer) = (inside.origin(), format!("{}.example.org", inside.origin()));
        for headers in [
            &[("origin", "https://elsewhere.example.org")][..],
            &[("origin", "http://library.example.org")],
            &[("origin", "http://127.0.0.1:1")],
            &[("origin", &longer)],
            &[("origin", "null"), ("referer", &own)],
            &[("referer", "https://elsewhere.example.org/desk")],
            &[("origin", "http://rebound.example.org"), ("host", "rebound.example.org")],
            &[],
        ] {
            assert_eq!(inside.post_with(route, headers, form).status, 403, "{route} {headers:?}");
        }
        let rebound = server.request(
            "GET",
            &format!("/desk{route}"),
            &[("cookie", &inside.cookie), ("host", "rebound.example.org")],
            "",
        );
        assert!(rebound.status == 403 && !rebound.body.contains(SECRET), "{route}");
        inside.get(&format!("{route}?{form}"));
    }
    assert_eq!(state(&repo), before);
    assert!(inside.get("/records").body.contains(SECRET));
    for (route, form) in
        ROUTES.iter().filter(|(route, _)| ["/mend", "/records/2", "/add"].contains(route))
    {
        let before = state(&repo);
        assert_eq!(inside.send(route, form).status, 200);
        assert_ne!(state(&repo), before, "{route}");
    }
}

#[test]
fn a_cookie_is_guarded_and_ends_with_its_password_its_account_or_a_sign_out() {
    let repo = library();
    user(&repo, "add li", PASSWORD).exits(0);
    let server = repo.serve();
    let form = format!("name=wu&password={PASSWORD}");
    let proxied = Browser::new(&server).post_with(
        "/sign-in",
        &[("origin", "https://library.example.org")],
        &form,
    );
    assert!(proxied.header("set-cookie").ends_with("HttpOnly; SameSite=Lax; Secure"));
    assert!(
        Browser::new(&server)
            .post("/sign-in", &form)
            .header("set-cookie")
            .ends_with("HttpOnly; SameSite=Lax")
    );

    let endings: [&dyn Fn(&Browser<'_>); 3] = [
        &|browser| _ = browser.post("/sign-out", ""),
        &|_| _ = user(&repo, "password wu", PASSWORD).exits(0),
        &|_| _ = repo.run("user remove wu").exits(0),
    ];
    for end in endings {
        let browser = Browser::signed_in(&server);
        assert_eq!(browser.get("").status, 200);
        end(&browser);
        assert_eq!(browser.get("").status, 303);
    }
}

#[test]
fn guesses_are_slowed_alike_for_names_that_exist_and_names_that_do_not() {
    let repo = library();
    let server = repo.serve();
    for name in ["wu", "nobody"] {
        let statuses: Vec<_> =
            (0..5).map(|_| Browser::new(&server).sign_in(name, "wrong").status).collect();
        assert!(statuses[..3] == [403; 3] && statuses.contains(&429), "{statuses:?}");
    }
}

#[test]
fn the_link_signs_in_once_and_is_in_no_log() {
    let repo = Repo::new();
    let mut command = repo.command("desk --no-open --listen 127.0.0.1:0");
    let log = fs::File::create(repo.path("log")).unwrap();
    let mut process = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
    let lines = BufReader::new(process.stdout.take().unwrap()).lines().map(Result::unwrap);
    let line = lines.take(3).last().unwrap();
    let server = Server { process, address: between(&line, "http://", "/").into() };
    let key = between(&line, "key=", " ");
    let path = format!("/desk/enter?key={key}");

    assert_eq!(server.get("/desk").status, 303);
    server.request("HEAD", &path, &[], "");
    assert_eq!(server.request("GET", &path, &[("host", "rebound.example.org")], "").status, 403);
    assert!(server.get(&path).header("set-cookie").contains("HttpOnly"));
    assert_eq!((server.get(&path).status, server.get(&path).header("set-cookie")), (403, ""));
    while repo.read("log").matches("/desk/enter").count() < 5 {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(!repo.read("log").contains(key));
}

#[test]
fn markup_stays_text_and_a_file_name_is_no_path() {
    let repo = library();
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let files = || {
        fs::read_dir(repo.path(""))
            .unwrap()
            .map(|entry| entry.unwrap().file_name())
            .collect::<std::collections::BTreeSet<_>>()
    };
    let (before, markup) = (files(), "<xmp onx='1'>&lt;");
    let (columns, upload) = browser.upload(&format!("../../{markup}.csv"), &format!("id,title,creator,date,set,{markup}\n{markup},{markup}甲,{markup},{markup},{markup},{markup}\n,,{markup}"));
    let mut pages = vec![columns, browser.get(""), browser.get(&format!("/preview/{upload}"))];
    browser.publish(&upload);
    let escaped: String = url::form_urlencoded::byte_serialize(markup.as_bytes()).collect();
    let id = repo.ids().pop().unwrap();
    let id = percent_encoding::utf8_percent_encode(&id, percent_encoding::NON_ALPHANUMERIC);
    pages.extend(
        [
            "".into(),
            "/history".into(),
            "/records".into(),
            format!("/records/{id}"),
            format!("/records?q={escaped}"),
        ]
        .map(|route: String| browser.get(&route)),
    );
    pages.push(Browser::new(&server).sign_in(&escaped, "x"));
    for page in pages {
        assert!(page.body.contains("&lt;xmp") && !page.body.contains("<xmp"), "{}", page.body);
        assert!(page.header("content-security-policy").starts_with("default-src 'none'"));
    }
    assert_eq!(files(), before);
    assert_eq!(repo.run("log --json").json()[0]["source"], format!("{markup}.csv"));
}

#[test]
fn an_upload_past_the_limit_is_refused_before_it_is_read() {
    let repo = library();
    let server = repo.serve();
    let (browser, mut stream) =
        (Browser::signed_in(&server), TcpStream::connect(&server.address).unwrap());
    let head = format!(
        "Host: {}\r\nOrigin: {}\r\nCookie: {}",
        server.address,
        browser.origin(),
        browser.cookie
    );
    write!(stream, "POST /desk/upload HTTP/1.1\r\n{head}\r\nContent-Length: 600000000\r\n\r\n")
        .unwrap();
    let mut start = [0; 12];
    stream.read_exact(&mut start).unwrap();
    assert_eq!(&start, b"HTTP/1.1 413");
    assert!(browser.get("").body.contains("512 MiB"));
}

#[test]
fn only_the_plan_that_was_seen_is_published() {
    let repo = library();
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let (_, upload) = browser.upload("new.csv", "id,title,出版者\n3,New,秘堂");
    let (route, columns) = (format!("/preview/{upload}"), format!("/columns/{upload}"));
    let first = field(&browser.get(&route), "plan");
    browser.send(
        &columns,
        "source=new.csv&profile=tcm&column=出版者&was=publisher&to=local&constant=type&value=古籍",
    );
    assert_eq!(browser.send(&route, &format!("plan={first}")).status, 409);

    repo.run("edit 1 type=期刊").exits(0);
    assert!(browser.publish(&upload).body.contains("Nothing was published"));
    assert_eq!(repo.ids(), ["1", "2"]);
    browser.publish(&upload);
    assert_eq!(browser.get(&columns).status, 404);

    // The command line keeps to what was chosen at the desk.
    repo.write("new.csv", "id,title,出版者\n4,Newer,秘堂").run("import new.csv").exits(0);
    for id in ["3", "4"] {
        let record = server.record(id, "tcm");
        assert!(record.body.contains("古籍") && !record.body.contains("秘堂"), "{}", record.body);
    }
}

#[test]
fn a_file_with_no_known_title_can_be_given_one() {
    let repo = library();
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let (page, upload) = browser.upload("odd.csv", "F1,F2\nx,1\ny,2");
    assert!(
        page.body.contains("no column is known to hold the title")
            && page.body.contains("value=\"F1\""),
        "{}",
        page.body
    );
    browser.send(
        &format!("/columns/{upload}"),
        "source=odd.csv&profile=tcm&column=F1&was=local&to=title",
    );
    browser.publish(&upload);
    assert_eq!(repo.ids().len(), 4);
}

#[test]
fn a_write_to_what_has_changed_since_it_was_shown_is_refused() {
    let repo = library();
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let (undo, seen) =
        (field(&browser.get("/history"), "undo"), field(&browser.get("/public"), "seen"));
    repo.import("id,title\n3,Third");
    repo.set("withhold = ['publisher']").run("delete 1").exits(0);
    let before = state(&repo);
    for (route, form) in [
        ("/history", format!("undo={undo}")),
        ("/records", "path=type&how=fill&value=x&count=1".into()),
        ("/public", format!("seen={seen}&name=X&base_url=https://x.org/oai&admin_email=a@x.org")),
    ] {
        assert_eq!(browser.send(route, &form).status, 409, "{route}");
    }
    assert_eq!(state(&repo), before);
}

#[test]
fn what_a_form_has_no_box_for_outlasts_an_edit_and_the_edit_an_import() {
    let repo = library();
    let row = "id,title,title@lang,publisher,placeOfPublication\n7,本草,zh-Hant,某堂,金陵";
    repo.import(row);
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let base = field(&browser.get("/records/7"), "base");
    browser.send("/records/7", &format!("base={base}&group=title&value:title=本草綱目&group=publisher&value:publisher=某堂&group=placeOfPublication&value:placeOfPublication="));
    repo.import(row);
    let record = server.record("7", "tcm");
    assert!(
        record.body.contains("xml:lang=\"zh-Hant\">本草綱目<") && !record.body.contains("金陵"),
        "{}",
        record.body
    );
}

#[test]
fn a_column_made_private_stays_so_under_another_name_or_source() {
    let repo = library();
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let (_, upload) = browser.upload("a.csv", "编号,书名,备注\n7,醫燈,有虫蛀");
    let choice = "source=a.csv&profile=tcm&column=备注&was=description.annotation&to=local";
    browser.send(&format!("/columns/{upload}"), choice);
    browser.publish(&upload);
    for (source, header) in [("a.csv", "附注"), ("b.csv", "备注"), ("c.csv", "附注")] {
        repo.write(source, format!("编号,书名,{header}\n7,醫燈,有虫蛀"));
        repo.run(&format!("import {source}")).exits(0).tells("stay local");
        assert!(!server.record("7", "tcm").body.contains("有虫蛀"), "{source}");
    }
}

#[test]
fn a_date_that_is_typed_anew_loses_the_years_of_the_old_one() {
    let repo = library();
    repo.write("dated", "id,title,date,date@start,date@end\n7,醫燈,清康熙壬寅,1722,1722")
        .run("import dated")
        .exits(0);
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let base = field(&browser.get("/records/7"), "base");
    let typed = "group=title&value:title=醫燈&group=date&value:date=清光绪十年&start=1722&end=1722";
    browser.send("/records/7", &format!("base={base}&{typed}"));
    assert_eq!(server.record("7", "oai_dc").texts("dc:date"), ["1884"]);
}

#[test]
fn doubtful_works_duplicates_and_suggested_classes_are_settled_and_undone() {
    let repo = library();
    let rows = "a,杏苑春曉痘疹錄,王甲撰,R1\nb,杏苑春曉痘疹錄,王乙撰,R2\nc,本草綱目,李時珍撰,R3\nd,本草纲目,李时珍撰,R3";
    repo.write("more", format!("id,书名,责任者,索书号\n{rows}")).run("import more").exits(0);
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    let is_listed = |route: &str, text: &str| browser.get(route).body.contains(text);
    let pair = browser.get("/works").body;
    let pair: Vec<_> = pair.split("name=\"id\" value=\"").skip(1).map(|rest| &rest[..16]).collect();
    for (choice, count) in [("join", 3), ("apart", 4)] {
        assert!(is_listed("/works", "杏苑春曉"));
        browser.send("/works", &format!("do={choice}&id={}&id={}", pair[0], pair[1]));
        assert!(!is_listed("/works", "杏苑春曉"));
        assert_eq!(repo.run("works").stdout.lines().count(), count);
        repo.run("undo").exits(0);
    }
    for (choice, public) in [("do=different", 2), ("keep=c", 1)] {
        assert!(is_listed("/works/copies", "R3"));
        browser.send("/works/copies", &format!("{choice}&id=c&id=d"));
        assert!(!is_listed("/works/copies", "R3"));
        repo.run("works").says(&format!("本草纲目  [本草--综合本草]  {public} cop"));
        repo.run("undo").exits(0);
    }
    assert!(
        is_listed("/works/classes", "杏苑春曉")
            && !server.record("a", "oai_dc").body.contains("儿科")
    );
    assert_eq!(browser.send("/works/classes", "do=classes&count=1").status, 409);
    browser.send("/works/classes", "do=classes&count=2");
    assert_eq!(server.ids("&set=zongmu:8:5").len(), 2);
    repo.run("import more").exits(0);
    assert_eq!(server.record("a", "oai_dc").texts("dc:subject"), ["临证各科--儿科"]);
    repo.run("verify").exits(0);
}

#[test]
fn to_fill_what_is_missing_replaces_no_publisher_or_date_that_was_worked_out() {
    let repo = library();
    repo.import("id,title,年代,版本\n8,甲,北京 人民卫生出版社 1982,\n9,乙,,清光緒六年刻本");
    let server = repo.serve();
    let browser = Browser::signed_in(&server);
    for (path, value) in [("publisher", "某堂"), ("date", "不详")] {
        browser.send("/records", &format!("path={path}&how=fill&value={value}&count=4"));
    }
    let texts = |id, name| server.record(id, "oai_dc").texts(name);
    assert_eq!(
        [texts("8", "dc:publisher"), texts("9", "dc:publisher")],
        [["人民卫生出版社"], ["某堂"]]
    );
    assert_eq!(texts("9", "dc:date"), ["1880"]);
}
