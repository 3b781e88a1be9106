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

#[test]
fn each_command_has_an_example_and_every_example_is_understood() {
    let (folder, mut examples) = (Repo::empty(), String::new());
    let overview = folder.run("--help").exits(0).stdout;
    let lines = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    for line in
        lines.take_while(|line| !line.starts_with("  help")).filter(|line| !line.starts_with("   "))
    {
        let name = line.split_whitespace().next().unwrap();
        let help =
            folder.run(&format!("{name} --help")).says(&format!("\n  tcm-oai {name}")).stdout;
        examples += &help.replace("\\\n", "");
    }
    for page in fs::read_dir(project_file("docs")).unwrap().map(|entry| entry.unwrap().file_name())
    {
        if let Some(page) = page.to_str().filter(|page| page.ends_with(".md")) {
            examples += &code_blocks(&format!("docs/{page}"), "sh").concat();
        }
    }
    let examples: Vec<_> =
        examples.lines().filter(|line| line.trim().starts_with("tcm-oai ")).collect();
    assert!(examples.len() > 30);
    for line in examples {
        // With --help at the end, the arguments are read and nothing is done.
        Output::from(folder.command("").args(&words(line)[1..]).arg("--help").output().unwrap())
            .exits(0);
    }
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
