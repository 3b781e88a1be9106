//! Files that have been brought to the desk and are not yet published.

use std::{
    fs::File,
    sync::{Arc, Mutex, MutexGuard},
};

use anyhow::Result;
use encoding_rs::Encoding;
use indexmap::IndexMap;

use super::{
    jobs::{Job, first_number},
    locked,
};
use crate::{
    catalogue::{
        Repository,
        import::{Input, Options, preview::Preview},
    },
    ingest::Choices,
    profile::Profile,
    record::{Datestamp, Text},
};

pub struct Upload {
    pub id: u64,
    /// Only a label.
    pub name: String,
    file: File,
    came: Datestamp,
    state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    /// `None` until the file has been read once.
    pub wishes: Option<Wishes>,
    /// With the id of the job that made it.
    pub preview: Option<(u64, Preview)>,
    /// The last to work on the file. Only one can at a time.
    pub job: Option<Arc<Job>>,
}

impl State {
    pub fn running_job(&self) -> Option<&Arc<Job>> {
        self.job.as_ref().filter(|job| job.is_running())
    }
}

/// How a person wants the file to be taken.
#[derive(Clone, PartialEq)]
pub struct Wishes {
    pub source: String,
    pub choices: Choices,
    pub encoding: Option<&'static Encoding>,
    pub id_prefix: Option<Text>,
    pub sync: bool,
    pub force: bool,
    pub is_update: bool,
}

impl Wishes {
    /// As the source was last imported.
    pub fn remembered(repository: &Repository, source: &str) -> Result<Self> {
        let memory = repository.store.snapshot()?.column_memory(source)?;
        let nothing = || Choices {
            profile: Profile::DEFAULT.into(),
            columns: IndexMap::new(),
            constants: IndexMap::new(),
        };
        Ok(Self {
            source: source.into(),
            choices: memory.choices.unwrap_or_else(nothing),
            encoding: None,
            id_prefix: memory.id_prefix,
            sync: false,
            force: false,
            is_update: false,
        })
    }
}

impl Upload {
    pub fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.state)
    }

    /// Plans the import, and keeps the plan to be shown.
    pub fn plan(&self, repository: &Repository, wishes: Option<Wishes>, job: &Job) -> Result<()> {
        let is_first = wishes.is_none();
        let mut wishes = wishes.map_or_else(|| Wishes::remembered(repository, &self.name), Ok)?;
        self.state().wishes = Some(wishes.clone());
        let mut preview = self.preview(repository, &wishes, job)?;
        // A new version often comes under a new name, and must keep private what the last one did.
        let is_known = repository.store.snapshot()?.remembered_sources()?.contains(&self.name);
        if let Some(source) = earlier_source(&preview).filter(|_| is_first && !is_known) {
            wishes = Wishes::remembered(repository, &source)?;
            self.state().wishes = Some(wishes.clone());
            preview = self.preview(repository, &wishes, job)?;
        }
        self.state().preview = Some((job.id, preview));
        Ok(())
    }

    fn preview(&self, repository: &Repository, wishes: &Wishes, job: &Job) -> Result<Preview> {
        let Wishes { source, choices, encoding, id_prefix, sync, force, is_update } =
            wishes.clone();
        let input = Input::of_open_files(
            vec![(self.name.clone(), self.file.try_clone()?)],
            Profile::named(&choices.profile)?,
        );
        let input = Input { choices: Some(choices), encoding, id_prefix, is_update, ..input };
        let options = Options { source: Some(source), sync, force, ..Options::default() };
        repository.preview(input, options, &mut |share| job.progress(share))
    }
}

/// The one source that has supplied most of the file's records so far.
fn earlier_source(preview: &Preview) -> Option<String> {
    let summary = &preview.plan.as_ref().ok()?.summary;
    let is_one = summary.taken_from.len() == 1 && summary.taken_over * 2 > summary.taken();
    summary.taken_from.first().filter(|_| is_one).cloned()
}

#[derive(Default)]
pub struct Uploads {
    /// The oldest first.
    waiting: Mutex<Vec<Arc<Upload>>>,
    last_id: Mutex<Option<u64>>,
}

impl Uploads {
    pub fn add(&self, name: String, file: File, now: Datestamp) -> Arc<Upload> {
        const MOST_WAITING: usize = 8;
        let id = {
            let mut last = locked(&self.last_id);
            let next = last.map_or_else(first_number, |last| last + 1);
            *last.insert(next)
        };
        let upload = Arc::new(Upload { id, name, file, came: now, state: Mutex::default() });
        let mut waiting = locked(&self.waiting);
        if waiting.len() >= MOST_WAITING {
            waiting.remove(0);
        }
        waiting.push(upload.clone());
        upload
    }

    /// Those that have waited for a day are dropped.
    pub fn all(&self, now: Datestamp) -> Vec<Arc<Upload>> {
        let mut waiting = locked(&self.waiting);
        waiting.retain(|upload| now.0 - upload.came.0 < 24 * 3600);
        waiting.clone()
    }

    pub fn find(&self, id: &str, now: Datestamp) -> Option<Arc<Upload>> {
        self.all(now).into_iter().find(|upload| id.parse() == Ok(upload.id))
    }

    pub fn remove(&self, id: u64) {
        locked(&self.waiting).retain(|upload| upload.id != id);
    }
}
