//! The tests that need to set the clock or to act in the middle of a write. The rest are in `tests/`.

mod clock;
mod gzip;
mod mirror;

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicI64, Ordering::SeqCst},
};

use crate::{
    catalogue::{
        DATABASE_FILE, Progress, Repository,
        import::{Input, Options},
    },
    formats::xml::Node,
    profile::Profile,
    publish::Publication,
    record::Datestamp,
    settings::Essentials,
    store::{Cache, Clock, Store},
};

const START: &str = "2090-03-01T12:00:00Z";

type Hook = Box<dyn FnMut() + Send>;

struct Fixture {
    folder: tempfile::TempDir,
    repository: Repository,
    time: Arc<AtomicI64>,
    /// Runs each time that the writer has read the clock.
    after_reading_clock: Arc<Mutex<Hook>>,
}

impl Fixture {
    fn new(page_size: usize) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let essentials = Essentials {
            name: "Test".parse().unwrap(),
            base_url: "http://x.org/oai".parse().unwrap(),
            admin_email: "a@x.org".parse().unwrap(),
            repository_id: "x.org".parse().unwrap(),
            formats: vec!["oai_dc".into(), "tcm".into()],
            page_size: page_size.to_string().parse().unwrap(),
        };

        let time = Arc::new(AtomicI64::new(START.parse::<Datestamp>().unwrap().0));
        let after_reading_clock = Arc::new(Mutex::<Hook>::new(Box::new(|| {})));
        let (shown, hook) = (time.clone(), after_reading_clock.clone());
        let clock = Arc::new(move || {
            let now = Datestamp(shown.load(SeqCst));
            hook.lock().unwrap()();
            now
        });
        let repository =
            Repository::create(folder.path(), &essentials, clock, Box::new(|_| {})).unwrap();
        Self { folder, repository, time, after_reading_clock }
    }

    fn set_time(&self, time: &str) {
        self.time.store(time.parse::<Datestamp>().unwrap().0, SeqCst);
    }

    fn import(&self, csv: &str) {
        self.import_watched(csv, &mut |_| Ok(()));
    }

    fn import_watched(&self, csv: &str, progress: Progress<'_>) {
        let file = self.folder.path().join("in.csv");
        std::fs::write(&file, csv).unwrap();
        let profile = Profile::named("tcm").unwrap();
        let input = Input::new(vec![file], profile);
        assert_eq!(
            self.repository
                .import(&input, &Options::default(), progress, &mut |_, _| Ok(()))
                .unwrap()
                .refused,
            0
        );
    }

    fn delete(&self, id: &str) {
        self.repository.delete(&[id.into()]).unwrap();
    }

    /// With a connection of its own, as a server in another process has.
    fn provider(&self) -> Provider {
        let time = self.time.clone();
        let clock: Clock = Arc::new(move || Datestamp(time.load(SeqCst)));
        let store =
            Store::open_read_only(&self.folder.path().join(DATABASE_FILE), clock, Cache::Lists)
                .unwrap();
        Provider { store, settings: self.repository.publisher().settings.clone() }
    }
}

struct Provider {
    store: Store,
    settings: crate::settings::Settings,
}

struct Response(Node);

impl Provider {
    fn answer(&self, query: &str, will_be_gzip: bool) -> super::Body {
        let (view, mut body) = (self.store.snapshot().unwrap(), super::Body::new(will_be_gzip));
        let publication = Publication::load(&view).unwrap().unwrap();
        super::respond(
            &self.settings,
            &publication,
            &view,
            &super::Arguments::decode(query.as_bytes()),
            &mut body,
        )
        .unwrap();
        body
    }

    fn get(&self, query: &str) -> Response {
        Response(Node::parse(str::from_utf8(&self.answer(query, false).plain).unwrap()).unwrap())
    }

    fn list(&self, arguments: &str) -> Response {
        self.get(&format!("verb=ListRecords&metadataPrefix=oai_dc{arguments}"))
    }
}

impl Response {
    fn date(&self) -> &str {
        self.0.text_of("responseDate").unwrap()
    }

    fn body(&self) -> &Node {
        &self.0.children[2]
    }

    fn error(&self) -> Option<&str> {
        self.body().attribute("code")
    }

    fn token(&self) -> Option<&str> {
        self.body().text_of("resumptionToken").filter(|token| !token.is_empty())
    }

    fn headers(&self, name: &str) -> Vec<&str> {
        self.body()
            .named("record")
            .map(|record| record.child("header").unwrap().text_of(name).unwrap())
            .collect()
    }
}
