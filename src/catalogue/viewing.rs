//! Opens a repository to read it, cheaply enough to do so for each page.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::Result;

use super::{DATABASE_FILE, Repository, setup::Setup};
use crate::{
    publish::Publisher,
    store::{Cache, Clock, Store},
};

pub struct Viewer {
    pub folder: PathBuf,
    pub clock: Clock,
    /// As `Repository` keeps it. To make one takes longer than most pages do.
    publisher: Mutex<Option<(u128, Arc<Publisher>)>>,
}

impl Viewer {
    pub fn new(folder: PathBuf, clock: Clock) -> Self {
        Self { folder, clock, publisher: Mutex::default() }
    }

    /// With the settings as they are now. It cannot write, and waits for no writer.
    pub fn open(&self) -> Result<Repository> {
        let store = Store::open_read_only(
            &self.folder.join(DATABASE_FILE),
            self.clock.clone(),
            Cache::Records,
        )?;
        let setup = Setup::read(&self.folder)?.inheriting(&store.snapshot()?);
        let mut known = self.publisher.lock().unwrap_or_else(PoisonError::into_inner);
        let publisher = match known.clone().filter(|(digest, _)| *digest == setup.digest()) {
            Some(same) => same,
            None => known.insert((setup.digest(), Arc::new(setup.publisher()?))).clone(),
        };
        Ok(Repository {
            folder: self.folder.clone(),
            publisher: publisher.into(),
            clock: self.clock.clone(),
            store,
            tell: Box::new(|_| {}),
            actor: String::new(),
            is_new: false,
        })
    }
}
