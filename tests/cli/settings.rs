use crate::support::{Output, Repo, Server, rows};

#[test]
fn init_names_what_is_missing_and_overwrites_nothing() {
    Repo::empty().run("init --name N").exits(2).tells("--base-url, --admin-email, --repository-id");
    Repo::empty().run("status").exits(2).tells("run `tcm-oai init` first");
    let init =
        "init --name Other --base-url http://x.org/oai --admin-email a@x.org --repository-id x.org";
    Repo::empty()
        .run(&format!("{init} --formats oai_dc,tmc"))
        .exits(2)
        .tells("did you mean \"tcm\"?");
    let repo = Repo::new();
    repo.run(init).exits(2).tells("exists already");
    repo.run("status").says("Test");
}

#[test]
fn a_wrong_setting_is_refused_by_name() {
    for (setting, cause) in [
        ("page_sise = 5", "unknown key \"page_sise\"; did you mean \"page_size\"?"),
        ("page_size = 0", "from 1 to 10000"),
        ("withhold = [\"obtainway\"]", "did you mean \"obtainWay\"?"),
        ("withhold = \"title\"", "a record needs its title"),
        ("formats = [\"tcm\"]", "must include \"oai_dc\""),
        ("base_url = \"library.example.org\"", "is not a base URL"),
        ("admin_email = \"nobody\"", "is not an e-mail address"),
    ] {
        Repo::new().set(setting).run("status").exits(2).tells("tcm-oai.toml").tells(cause);
    }
}

#[test]
fn the_environment_overrules_the_file() {
    let repo = Repo::new();
    let server =
        Server::start(repo.command("serve").env("TCM_OAI_ADMIN_EMAIL", "a@x.org, b@x.org"));
    assert_eq!(server.oai("verb=Identify").texts("adminEmail"), ["a@x.org", "b@x.org"]);
    for (variable, cause) in [
        ("TCM_OAI_PAGESIZE", "did you mean \"TCM_OAI_PAGE_SIZE\"?"),
        ("TCM_OAI_PAGE_SIZE", "from 1 to"),
    ] {
        Output::from(repo.command("status").env(variable, "0").output().unwrap())
            .exits(2)
            .tells(variable)
            .tells(cause);
    }
}

#[test]
fn a_database_of_a_newer_version_is_refused_untouched() {
    let repo = Repo::new();
    repo.import(rows(0..1));
    repo.database().pragma_update(None, "user_version", 999).unwrap();
    let before = std::fs::read(repo.path("tcm-oai.sqlite")).unwrap();
    for command in ["status", "import in", "delete 0", "serve --listen 127.0.0.1:0"] {
        repo.run(command).exits(2).tells("written by a newer tcm-oai");
    }
    assert!(std::fs::read(repo.path("tcm-oai.sqlite")).unwrap() == before);
}

#[test]
fn a_format_can_be_turned_off_and_on() {
    let repo = Repo::new();
    repo.import(rows(0..2));
    let server = repo.serve();
    repo.set("formats = [\"oai_dc\"]").run("delete 1").exits(0);
    assert_eq!(server.record("0", "tcm").errors(), ["cannotDisseminateFormat"]);
    repo.set("formats = [\"oai_dc\", \"tcm\"]").import(rows(0..1));
    assert_eq!(server.oai("verb=ListRecords&metadataPrefix=tcm").ids(), ["0", "1"]);
}

#[test]
fn a_slip_of_the_keyboard_is_named_in_plain_words() {
    for (setting, words) in [
        ("page_size = \"500\"", "a whole number is needed here, with no quotation marks"),
        ("name = “某图书馆”", "“ looks like \" and is not"),
        ("name =\u{A0}\"Library\"", "a no-break or full-width space"),
        ("formats = [\"oai_dc\"，\"tcm\"]", "， looks like ,"),
        ("access_log = \"yes\"", "true or false"),
        ("name = Library", "put the text in quotation marks"),
        ("name = \"C:\\Users\"", "backslash"),
        ("timeout = -1", "too small or too large"),
    ] {
        Repo::new().set(setting).run("status").exits(2).tells(words);
    }
}
