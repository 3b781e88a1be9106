//! A repository in a temporary folder, and a server on it.

mod fake;
mod server;

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value as Json;

pub use fake::{Fake, Reply, Request};
pub use server::{Response, Server};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_tcm-oai");

pub const BASE_URL: &str = "https://library.example.org/oai";

pub const ALL_FORMATS: &str =
    r#"formats = ["oai_dc", "tcm", "cadal", "qdc", "mods", "marc21", "edm", "jpcoar_2.0"]"#;

pub struct Repo(tempfile::TempDir);

pub struct Output {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Output {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    /// On standard error.
    #[track_caller]
    pub fn tells(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no \"{words}\" in:\n{}", self.stderr);
        self
    }

    /// On standard output.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no \"{words}\" in:\n{}", self.stdout);
        self
    }

    pub fn json(&self) -> Json {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

impl Repo {
    /// A folder that is not yet a repository.
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn new() -> Self {
        Self::with_page_size(500)
    }

    pub fn with_page_size(size: usize) -> Self {
        let repo = Self::empty();
        let essentials = format!(
            "--name Test --base-url {BASE_URL} --admin-email oai@library.example.org --repository-id x.org"
        );
        repo.run(&format!("init {essentials} --page-size {size}")).exits(0);
        repo
    }

    pub fn with_samples() -> Self {
        let repo = Self::new();
        Output::from(repo.command("import").args(sample_files()).output().unwrap()).exits(0);
        repo
    }

    /// Of a repository that nothing is using.
    pub fn copy(&self) -> Self {
        let copy = Self::empty();
        for entry in fs::read_dir(self.0.path()).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), copy.0.path().join(entry.file_name())).unwrap();
        }
        copy
    }

    pub fn database(&self) -> rusqlite::Connection {
        rusqlite::Connection::open(self.path("tcm-oai.sqlite")).unwrap()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Sets one key of the settings file, given as a line of it.
    pub fn set(&self, setting: &str) -> &Self {
        let key = format!("{} =", setting.split(' ').next().unwrap());
        let settings = self.read("tcm-oai.toml");
        let others: Vec<_> = settings.lines().filter(|line| !line.starts_with(&key)).collect();
        self.write("tcm-oai.toml", format!("{}\n{setting}\n", others.join("\n")))
    }

    /// The arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(self.0.path()).args(arguments.split_whitespace()).stdin(Stdio::null());
        command.env("TCM_OAI_TEST_CLOCK", self.path("clock"));
        command
    }

    /// For its commands and its running servers, so that a write gets a later datestamp than all before it.
    pub fn next_second(&self) {
        let ahead = fs::read_to_string(self.path("clock")).map_or(0, |text| text.parse().unwrap());
        self.write("clock.new", (ahead + 1_i32).to_string());
        fs::rename(self.path("clock.new"), self.path("clock")).unwrap();
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs the command after a shell has set limits on it.
    #[cfg(unix)]
    pub fn run_under(&self, limits: &str, arguments: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{limits}; exec \"$0\" {arguments}"), PROGRAM]);
        shell.current_dir(self.0.path()).stdin(Stdio::null()).output().unwrap().into()
    }

    /// Imports a file's content, which must go in whole. Its format is detected.
    #[track_caller]
    pub fn import(&self, content: impl AsRef<[u8]>) -> Output {
        self.write("in", content).run("import in").exits(0)
    }

    pub fn records(&self) -> Vec<Json> {
        self.run("export")
            .exits(0)
            .stdout
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    pub fn ids(&self) -> Vec<String> {
        self.records().iter().map(|record| record["id"].as_str().unwrap().into()).collect()
    }

    pub fn serve(&self) -> Server {
        Server::start(&mut self.command("serve"))
    }

    /// The port is known only once a server has it, so the settings follow the server.
    pub fn serve_at_its_base_url(&self) -> Server {
        let server = self.serve();
        self.set(&format!("base_url = '{}'", server.url())).run("delete no-such-id").exits(2);
        server
    }
}

pub fn project_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

/// The fenced blocks of one language in a Markdown file of the project.
pub fn code_blocks(name: &str, language: &str) -> Vec<String> {
    let text = fs::read_to_string(project_file(name)).unwrap();
    let block = |rest: &str| rest.split("```").next().unwrap().to_owned();
    text.split(&format!("```{language}\n")).skip(1).map(block).collect()
}

pub fn sample_files() -> Vec<PathBuf> {
    let files =
        fs::read_dir(project_file("sample-data")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|ending| ending != "md")).collect();
    files.sort();
    files
}

/// The records that a file gives in a new repository.
#[track_caller]
pub fn records_of(content: impl AsRef<[u8]>) -> Vec<Json> {
    let repo = Repo::new();
    repo.import(content);
    repo.records()
}

/// CSV with the ids of the range.
pub fn rows(ids: std::ops::Range<usize>) -> String {
    ids.fold("id,title\n".into(), |csv, id| csv + &format!("{id},Book {id}\n"))
}
