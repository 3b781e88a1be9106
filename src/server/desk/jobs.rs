//! Work that goes on whether or not a page is waiting for it.

use std::{
    collections::VecDeque,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use anyhow::{Result, ensure};

use super::{locked, visit::Visit};
use crate::message::{Message, msg};

pub struct Job {
    pub id: u64,
    pub title: Message,
    pub actor: String,
    /// The form that started it.
    pub visit: Visit,
    state: Mutex<State>,
    has_ended: Condvar,
}

#[derive(Default)]
pub struct State {
    /// `None` until the work has said how far it is.
    pub share: Option<f64>,
    pub notes: Vec<Message>,
    pub download: Option<Arc<Download>>,
    pub is_cancelled: bool,
    /// Whether a person has been shown how it ended.
    pub is_seen: bool,
    /// The route to go on to, or what went wrong.
    ending: Option<Result<String, Message>>,
}

impl Job {
    pub fn state(&self) -> MutexGuard<'_, State> {
        locked(&self.state)
    }

    pub fn is_running(&self) -> bool {
        self.state().ending.is_none()
    }

    pub fn note(&self, note: Message) {
        const MOST_NOTES: usize = 50;
        let notes = &mut self.state().notes;
        if notes.len() < MOST_NOTES {
            notes.push(note);
        }
    }

    /// Fails once the job is cancelled.
    pub fn progress(&self, share: f64) -> Result<()> {
        self.state().share = Some(share);
        self.go_on()
    }

    pub fn go_on(&self) -> Result<()> {
        ensure!(!self.state().is_cancelled, msg!("desk-cancelled"));
        Ok(())
    }

    pub fn run(&self, work: impl FnOnce() -> Result<String>) {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.go_on().and_then(|()| work())));
        let mut state = self.state();
        state.ending = Some(match outcome {
            Ok(Ok(route)) => Ok(route),
            Ok(Err(_)) if state.is_cancelled => Err(msg!("desk-cancelled")),
            Ok(Err(error)) => Err(Message::of(&error)),
            Err(_) => Err(msg!("writer-stopped")),
        });
        self.has_ended.notify_all();
    }

    /// `None` if it has not ended in this time.
    pub fn wait(&self, patience: Duration) -> Option<Result<String, Message>> {
        let waited = self
            .has_ended
            .wait_timeout_while(self.state(), patience, |state| state.ending.is_none());
        waited.unwrap_or_else(PoisonError::into_inner).0.ending.clone()
    }
}

/// The oldest first.
#[derive(Default)]
pub struct Jobs(Mutex<VecDeque<Arc<Job>>>);

impl Jobs {
    pub fn add(&self, title: Message, actor: String, visit: Visit) -> Result<Arc<Job>> {
        const MOST_RUNNING: usize = 16;
        const MOST_KEPT: usize = 40;
        let mut jobs = locked(&self.0);
        ensure!(
            jobs.iter().filter(|job| job.is_running()).count() < MOST_RUNNING,
            msg!("desk-too-busy")
        );
        let id = jobs.back().map_or_else(first_number, |last| last.id + 1);
        if let Some(oldest) =
            jobs.iter().position(|job| !job.is_running()).filter(|_| jobs.len() >= MOST_KEPT)
        {
            jobs.remove(oldest);
        }
        let job = Arc::new(Job {
            id,
            title,
            actor,
            visit,
            state: Mutex::default(),
            has_ended: Condvar::new(),
        });
        jobs.push_back(job.clone());
        Ok(job)
    }

    pub fn find(&self, id: &str) -> Option<Arc<Job>> {
        locked(&self.0).iter().find(|job| id.parse() == Ok(job.id)).cloned()
    }

    pub fn unseen(&self) -> Vec<Arc<Job>> {
        locked(&self.0).iter().filter(|job| !job.state().is_seen).cloned().collect()
    }

    /// Each may be as large as the database, so only the last few stay on disk.
    pub fn drop_old_downloads(&self) {
        let jobs = locked(&self.0);
        for job in jobs.iter().rev().filter(|job| job.state().download.is_some()).skip(2) {
            job.state().download = None;
        }
    }
}

/// A page that was left open over a restart must not name the work of another day.
pub fn first_number() -> u64 {
    getrandom::u32().map_or(1, u64::from)
}

pub struct Download {
    pub name: String,
    pub size: u64,
    file: Mutex<File>,
}

impl Download {
    pub fn new(name: String, file: File) -> io::Result<Self> {
        Ok(Self { name, size: file.metadata()?.len(), file: file.into() })
    }

    pub fn piece(&self, start: u64, length: usize) -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (locked(&self.file), Vec::with_capacity(length));
        file.seek(SeekFrom::Start(start))?;
        (&*file).take(length as u64).read_to_end(&mut bytes).map(|_| bytes)
    }
}
