//! The one thread through which the desk writes, a job at a time.

use std::{
    path::PathBuf,
    sync::{Arc, mpsc},
    thread,
};

use anyhow::{Result, anyhow};

use super::jobs::Job;
use crate::{
    catalogue::{IfMissing, Repository},
    message::msg,
    server::live::LiveSettings,
    settings::Essentials,
    store::Clock,
};

/// Returns the route to go on to.
pub type Work = Box<dyn FnOnce(&Repository, &Job) -> Result<String> + Send>;

pub struct Order {
    pub job: Arc<Job>,
    /// Those with which to make the repository first.
    pub essentials: Option<Essentials>,
    pub work: Work,
}

pub struct Writer(mpsc::Sender<Order>);

impl Writer {
    pub fn start(folder: PathBuf, clock: Clock, settings: Arc<LiveSettings>) -> Self {
        let (orders, queue) = mpsc::channel();
        thread::spawn(move || {
            // Kept between jobs, since it takes a while to open and holds the write-ahead log.
            let mut open: Option<Repository> = None;
            for Order { job, essentials, work } in queue {
                let listener = job.clone();
                let tell = Box::new(move |note| listener.note(note));
                job.run(|| {
                    let mut repository = match (essentials, open.take()) {
                        (Some(essentials), _) => {
                            Repository::create(&folder, &essentials, clock.clone(), tell.clone())?
                        }
                        (None, Some(repository)) => repository,
                        (None, None) => Repository::open(
                            &folder,
                            IfMissing::Refuse,
                            clock.clone(),
                            tell.clone(),
                        )?,
                    };
                    (repository.tell, repository.actor) = (tell, job.actor.clone());
                    let outcome = work(&repository, &job);
                    if repository.is_current().unwrap_or(false) {
                        settings.set(repository.publisher().settings.clone());
                    }
                    open = Some(repository);
                    outcome
                });
            }
        });
        Self(orders)
    }

    pub fn give(&self, order: Order) {
        if let Err(mpsc::SendError(order)) = self.0.send(order) {
            order.job.run(|| Err(anyhow!(msg!("writer-stopped"))));
        }
    }
}
