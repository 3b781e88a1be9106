//! One thread makes items while the calling one takes them, with few in between.

use std::{
    mem,
    sync::{
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

use anyhow::{Result, anyhow};

use crate::message::{Language, msg};

/// Hands over an item, which holds about so many bytes.
pub type Give<'a, T> = &'a mut dyn FnMut(T, usize) -> Result<()>;

enum Batch<T, U> {
    Raw(Vec<T>),
    Refined(Vec<U>),
}

/// Items keep their order. `refine` runs on whichever thread is ahead, so that neither waits.
pub fn run<T: Send, U: Send>(
    make: impl FnOnce(Give<'_, T>) -> Result<()> + Send,
    refine: impl Fn(T) -> U + Sync,
    mut take: impl FnMut(U) -> Result<()>,
) -> Result<()> {
    const BATCH_BYTES: usize = 32 * 1024;
    const MOST_QUEUED: usize = 48;
    // With fewer in hand, the taker would run dry while the maker refines.
    const ENOUGH_QUEUED: usize = 8;
    let ((sender, batches), language) = (mpsc::sync_channel(MOST_QUEUED), Language::current());
    let (refine, queued) = (&refine, &AtomicUsize::new(0));
    let maker = move || {
        let send = |items: Vec<T>| {
            let batch = match queued.load(Relaxed) {
                ..=ENOUGH_QUEUED => Batch::Raw(items),
                _ => Batch::Refined(items.into_iter().map(refine).collect()),
            };
            queued.fetch_add(1, Relaxed);
            sender.send(batch).map_err(|_| anyhow!(msg!("writer-stopped")))
        };
        let (mut items, mut bytes) = (Vec::new(), 0);
        let outcome = make(&mut |item, size| {
            items.push(item);
            bytes += size + 256;
            if bytes < BATCH_BYTES {
                return Ok(());
            }
            bytes = 0;
            send(mem::take(&mut items))
        });
        send(items).and(outcome)
    };
    thread::scope(|scope| {
        let maker = scope.spawn(move || language.during(maker));
        for batch in batches {
            queued.fetch_sub(1, Relaxed);
            match batch {
                Batch::Raw(items) => items.into_iter().map(refine).try_for_each(&mut take)?,
                Batch::Refined(items) => items.into_iter().try_for_each(&mut take)?,
            }
        }
        maker.join().map_err(|_| anyhow!(msg!("reader-stopped")))?
    })
}
