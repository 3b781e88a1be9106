//! The threads that make pages, so that no harvester waits for a reader.

use std::{
    io,
    sync::{Arc, Mutex, mpsc},
    thread,
};

use tokio::sync::oneshot;

use crate::{publish::Reader, server::compress::Compressor};

/// More than these are told to come back.
const MOST_WAITING: usize = 64;

/// What one thread keeps between pages.
pub struct Tools {
    pub reader: Reader,
    pub compressor: Compressor,
}

type Job = Box<dyn FnOnce(&mut Tools) + Send>;

/// Its threads end when it is dropped.
pub struct Pool(mpsc::SyncSender<Job>);

impl Pool {
    pub fn new(threads: usize, reader: impl Fn() -> Reader) -> io::Result<Self> {
        let (sender, jobs) = mpsc::sync_channel::<Job>(MOST_WAITING);
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..threads {
            let (jobs, reader) = (jobs.clone(), reader());
            thread::Builder::new().name("pages".into()).spawn(move || {
                give_way();
                let mut tools = Tools { reader, compressor: Compressor::default() };
                let next = || jobs.lock().ok()?.recv().ok();
                while let Some(job) = next() {
                    // One page's fault must not take the thread from all the others.
                    _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| job(&mut tools)));
                }
            })?;
        }
        Ok(Self(sender))
    }

    /// `None` if too many are waiting.
    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Tools) -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, result) = oneshot::channel();
        let job = move |tools: &mut Tools| {
            if !sender.is_closed() {
                _ = sender.send(work(tools));
            }
        };
        self.0.try_send(Box::new(job)).ok()?;
        result.await.ok()
    }
}

/// Lets the threads that answer harvesters have the processors first. Only on Linux is this the
/// thread's own priority, and not the whole program's.
fn give_way() {
    #[cfg(target_os = "linux")]
    if let Ok(niceness) = rustix::process::getpriority_process(None) {
        _ = rustix::process::setpriority_process(None, niceness + 5);
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn a_full_queue_turns_work_away_at_once() {
        let pool = Pool::new(1, || {
            Reader::new("".into(), crate::catalogue::system_clock(), crate::store::Cache::Pages)
        })
        .unwrap();
        let ((started, has_started), (release, released)) =
            (mpsc::channel(), mpsc::channel::<()>());
        let mut slow = Box::pin(pool.run(move |_| started.send(()).map(|()| released.recv())));
        assert!((&mut slow).now_or_never().is_none());
        has_started.recv().unwrap();
        let waiting = (0..=MOST_WAITING).map(|_| pool.run(|_| ()).now_or_never());
        assert_eq!(waiting.take_while(Option::is_none).count(), MOST_WAITING);
        drop(release);
    }
}
