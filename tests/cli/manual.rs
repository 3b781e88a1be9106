//! The commands and settings that the READMEs, the manual and `--help` show.

use std::{fs, net::TcpListener, process::Stdio};

use crate::support::{Output, Repo, Server, code_blocks, project_file};

/// Splits a line as a shell does, up to a comment or a redirection.
fn words(line: &str) -> Vec<String> {
    let mut words = shlex::split(line).unwrap();
    words.truncate(words.iter().position(|word| word == ">").unwrap_or(words.len()));
    words
}

fn run_readme(name: &str) {
    let (source, folder) = (Repo::with_samples(), Repo::empty());
    source.run("export -o catalogue.xlsx").exits(0);
    folder.write("catalogue.xlsx", fs::read(source.path("catalogue.xlsx")).unwrap());
    // A loopback address of its own, where there are several, keeps other tests off the port.
    let free = TcpListener::bind("127.0.0.2:0").or_else(|_| TcpListener::bind("127.0.0.1:0"));
    let address = free.unwrap().local_addr().unwrap().to_string();

    let (mut server, mut ran) = (None, Vec::new());
    for line in code_blocks(name, "sh").concat().lines() {
        let line =
            line.replace("cargo run --release --", "tcm-oai").replace("127.0.0.1:8080", &address);
        let words = words(&line);
        // .ci/run has the other cargo commands.
        if words[0] == "cargo" {
            continue;
        }
        let mut command = folder.command("");
        command.args(&words[1..]).env("TMPDIR", folder.path(""));
        if ["demo", "serve"].contains(&words[1].as_str()) {
            drop(server.take());
            let started = server.insert(Server::start_at(command.stderr(Stdio::null()), &address));
            assert_eq!(started.ids("").len(), source.ids().len());
        } else {
            Output::from(command.output().unwrap()).exits(0);
        }
        ran.push(words[1].clone());
    }
    assert_eq!(ran, ["demo", "init", "import", "serve", "check"]);
}

#[test]
fn the_commands_of_the_readmes_work() {
    ["README.md", "README.zh.md"].into_iter().for_each(run_readme);
}

/// A library with the records and files that the examples name, and a provider for them to ask.
struct Stage {
    library: Repo,
    provider: Server,
    _source: Repo,
}

impl Stage {
    fn new() -> Self {
        let (library, source) = (Repo::new(), Repo::with_samples());
        source.write("rare.csv", "id,title,set\nr,本草,rare\n").run("import rare.csv").exits(0);
        let catalogue = fs::read(project_file("sample-data/catalogue.csv")).unwrap();
        library.set("repository_id = 'library.example.org'").write("catalogue.csv", catalogue);
        library.run("import catalogue.csv --write-map columns.toml").exits(0);
        library.import("id,title\n0001,溫病條辨\n0002,溫熱論\n");
        for name in ["catalogue.xlsx", "books.xlsx", "fixes.xlsx", "catalogue.mrc"] {
            library.run(&format!("export -o {name}")).exits(0);
        }

        Self { library, provider: source.serve_at_its_base_url(), _source: source }
    }

    /// In order, in a copy of the library. Only addresses and the folder of backups are replaced.
    fn run(&self, examples: &str) -> usize {
        let lines: Vec<_> =
            examples.lines().filter(|line| line.trim().starts_with("tcm-oai ")).collect();
        let library = self.library.copy();
        for line in &lines {
            let mut words = words(&line.replace("/backups/", "backup-"));
            let name = words[1].clone();
            for word in
                words.iter_mut().filter(|word| word.starts_with("https://") && name != "init")
            {
                *word = self.provider.url();
            }
            if line.contains("--write-map") {
                fs::remove_file(library.path("columns.toml")).unwrap();
            }
            let empty = Repo::empty();
            let mut command =
                if name == "init" || name == "template" { &empty } else { &library }.command("");
            if ["demo", "serve", "desk"].contains(&name.as_str()) {
                words.truncate(
                    words.iter().position(|word| word == "--listen").unwrap_or(words.len()),
                );
                command
                    .args(&words[1..])
                    .args((name == "desk").then_some("--no-open"))
                    .env("TMPDIR", empty.path(""));
                assert_eq!(Server::start(&mut command).get("/site.css").status, 200, "{line}");
            } else {
                library.write("password", "a password of some length\n");
                let typed = fs::File::open(library.path("password")).unwrap();
                let output = Output::from(command.args(&words[1..]).stdin(typed).output().unwrap());
                assert_eq!(output.code, Some(0), "{line}\n{}{}", output.stdout, output.stderr);
            }
        }
        lines.len()
    }
}

#[test]
fn each_command_has_an_example_that_runs() {
    let (stage, folder) = (Stage::new(), Repo::empty());
    let overview = folder.run("--help").exits(0).stdout;
    let lines = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    for line in
        lines.take_while(|line| !line.starts_with("  help")).filter(|line| !line.starts_with("   "))
    {
        let name = line.split_whitespace().next().unwrap();
        let help =
            folder.run(&format!("{name} --help")).says(&format!("\n  tcm-oai {name}")).stdout;
        assert!(stage.run(&help.replace("\\\n", "")) > 0, "{name}");
    }
}

#[test]
fn the_commands_of_the_manual_run() {
    let stage = Stage::new();
    let pages = fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let pages =
        pages.filter_map(|page| page.into_string().ok().filter(|page| page.ends_with(".md")));
    let ran: usize =
        pages.map(|page| stage.run(&code_blocks(&format!("docs/{page}"), "sh").concat())).sum();
    assert!(ran > 30);
}

#[test]
fn the_manuals_map_and_sets_work() {
    let repo = Repo::new();
    let settings = repo.read("tcm-oai.toml") + &code_blocks("docs/sets.md", "toml").concat();
    repo.write("tcm-oai.toml", settings)
        .write("map.toml", code_blocks("docs/importing.md", "toml").concat())
        .write("in", "財產號,名稱,主題,分類,價格,經手人,出版地\n1,本草綱目,a/b,子部,5,x,Nanjing")
        .run("import in --map map.toml --set rare=善本:song=宋刻")
        .exits(0);
    let record = repo.serve().record("1", "tcm");
    assert_eq!(record.texts("setSpec"), ["bencao", "place:nanjing", "rare:song", "zongmu:6:2"]);
    assert_eq!(record.texts("keyword"), ["a", "b"]);
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Repo::empty()
            .run(&format!("completions {shell}"))
            .exits(0)
            .says("harvest")
            .says("write-map");
    }
}
