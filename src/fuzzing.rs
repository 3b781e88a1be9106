//! What the targets in fuzz/ run: each function panics if its input breaks a promise. The module
//! exists only under `cargo fuzz` and `cargo test`, which replays the inputs in fuzz/seeds.
#![allow(clippy::unwrap_used, reason = "a panic is how a fault is reported")]

use crate::{
    catalogue::{
        IfMissing, Repository, SETTINGS_FILE,
        import::{Input, Options},
        system_clock,
    },
    client::{check::malformation, repair::repaired},
    formats::{self, Item, Place, xml::Node},
    ingest::{ColumnMap, ColumnMemory, Mapper},
    oai::{self, Verb},
    profile::Profile,
    publish::{Publication, Publisher},
    record::Layers,
    statement::{agent, date},
    store::Body,
};

const SETTINGS: &str = r#"
    name = "Test"
    base_url = "http://x.org/oai"
    admin_email = "a@x.org"
    repository_id = "x.org"
    formats = ["oai_dc", "tcm", "cadal", "qdc", "mods", "marc21"]
    page_size = 2
"#;

struct Provider {
    repository: &'static Repository,
    publisher: std::sync::Arc<Publisher>,
    publication: Publication,
    _folder: tempfile::TempDir,
}

thread_local!(static PROVIDER: Provider = Provider::new());

impl Provider {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(SETTINGS_FILE), SETTINGS).unwrap();
        let repository =
            Repository::open(folder.path(), IfMissing::Create, system_clock(), Box::new(|_| {}))
                .unwrap();
        let file = folder.path().join("in.csv");
        std::fs::write(&file, "id,title,set\n1,A,a:b\n2,B,a\n3,C,c").unwrap();
        let input = Input::new(vec![file], &Profile::all()[0]);
        repository
            .import(&input, &Options::default(), &mut |_| Ok(()), &mut |_, _| Ok(()))
            .unwrap();
        let repository: &Repository = Box::leak(Box::new(repository));
        let publication =
            Publication::load(&repository.store.snapshot().unwrap()).unwrap().unwrap();
        Self { repository, publisher: repository.publisher(), publication, _folder: folder }
    }
}

/// Any arguments get a well-formed answer, and never a fault of the server.
pub fn arguments(data: &[u8]) {
    PROVIDER.with(|Provider { repository, publication, .. }| {
        let (view, mut out) = (repository.store.snapshot().unwrap(), oai::Body::new(false));
        oai::respond(
            &repository.publisher().settings,
            publication,
            &view,
            &oai::Arguments::decode(data),
            &mut out,
        )
        .unwrap();
        assert_eq!(malformation(&out.plain), None);
    });
}

/// The same for a token with any state, behind a checksum that is right.
pub fn tokens(data: &[u8]) {
    for verb in [Verb::ListRecords, Verb::ListSets] {
        let token = oai::with_checksum(verb, data);
        arguments(format!("verb={}&resumptionToken={token}", verb.as_str()).as_bytes());
    }
}

/// A span runs forwards, and comes from words of the statement.
pub fn dates(data: &[u8]) {
    let statement = String::from_utf8_lossy(data);
    let japanese = date::Context { region: Some(date::Region::Japan), ..Default::default() };
    for context in [date::Context::default(), japanese] {
        let reading = date::read(&statement, &context);
        assert!(statement.contains(reading.words));
        assert!(reading.span.is_none_or(|(start, end)| start <= end));
    }
}

/// A statement that is split has agents, and each has a name.
pub fn statements(data: &[u8]) {
    for is_japanese in [false, true] {
        if let Some(agents) =
            agent::read(&String::from_utf8_lossy(data), agent::Habits::of_record(is_japanese))
        {
            assert!(!agents.is_empty() && agents.iter().all(|agent| !agent.name.is_empty()));
        }
    }
}

/// A record that is taken can be stored, read back and served in every format.
pub fn records(data: &[u8]) {
    let Ok(node) = Node::parse(&repaired(data)) else { return };
    let Item::Record(source) = formats::xml::item(&node, Place::default()) else { return };
    PROVIDER.with(|Provider { publisher, .. }| {
        let (map, memory) = (ColumnMap::default(), ColumnMemory::default());
        let mut mapper =
            Mapper::new(&publisher.crosswalks, &map, &Profile::all()[0], &[], &memory, &[]);
        let Ok(assembled) = mapper.assemble(*source) else { return };
        let layers = Layers { remarks: assembled.remarks, ..Layers::new(assembled.record) };
        assert_eq!(Body::encode(&layers).unwrap().decode().unwrap(), layers);
        let Ok(entry) = publisher.entry(&layers, crate::record::Datestamp(0), assembled.is_deleted)
        else {
            return;
        };
        let (before, after) = &entry.header;
        for (_, payload) in &entry.payloads {
            assert_eq!(malformation(format!("<a>{before}{after}{payload}</a>").as_bytes()), None);
        }
    });
}

#[test]
fn the_seeds_break_no_promise() {
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds");
    let names = ["arguments", "tokens", "dates", "statements", "records"];
    for (name, target) in names.into_iter().zip([arguments, tokens, dates, statements, records]) {
        let lines = std::fs::read_to_string(seeds.join(name).with_extension("txt")).unwrap();
        lines.lines().map(str::as_bytes).for_each(target);
    }
}

/// `records` passes over what is refused, so a seed with a mistake in it would try nothing.
#[test]
fn every_record_seed_is_read() {
    let seeds = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("fuzz/seeds/records.txt");
    for seed in std::fs::read_to_string(seeds).unwrap().lines() {
        let item = formats::xml::item(&Node::parse(seed).unwrap(), Place::default());
        assert!(matches!(item, Item::Record(_)), "{seed}");
    }
}
