use std::{path::PathBuf, time::Instant};

use anyhow::{Context, Result};

use super::Publication;
use crate::{
    message::msg,
    store::{Cache, Clock, Snapshot, Store},
};

/// A read-only way into a repository, for one thread.
pub struct Reader {
    path: PathBuf,
    clock: Clock,
    cache: Cache,
    store: Option<Store>,
    publication: Option<Publication>,
}

impl Reader {
    /// The database is opened at the first read.
    pub fn new(path: PathBuf, clock: Clock, cache: Cache) -> Self {
        Self { path, clock, cache, store: None, publication: None }
    }

    /// As the last read found it.
    pub fn known_publication(&self) -> Option<&Publication> {
        self.publication.as_ref()
    }

    /// Runs `read` on the latest state of the repository.
    pub fn read<T>(
        &mut self,
        read: impl FnOnce(&Snapshot<'_>, &Publication) -> Result<T>,
    ) -> Result<T> {
        self.read_until(None, read)
    }

    /// With a deadline, past which its queries fail.
    pub fn read_until<T>(
        &mut self,
        deadline: Option<Instant>,
        read: impl FnOnce(&Snapshot<'_>, &Publication) -> Result<T>,
    ) -> Result<T> {
        // After a fault, the next read starts with a new connection.
        let mut store = self.store.take().map_or_else(
            || Store::open_read_only(&self.path, self.clock.clone(), self.cache),
            Ok,
        )?;
        deadline.map(|deadline| store.limit_time(deadline)).transpose()?;
        let outcome = {
            let view = store.snapshot()?;
            let generation = view.generation()?;
            if self.publication.as_ref().is_none_or(|known| known.generation != generation) {
                self.publication = Publication::load(&view)?;
            }
            read(&view, self.publication.as_ref().with_context(|| msg!("not-set-up"))?)?
        };
        self.store = Some(store);
        Ok(outcome)
    }
}
