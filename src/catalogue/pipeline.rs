//! One thread makes items while the calling one takes them, with few in between.

use std::{mem, sync::mpsc, thread};

use anyhow::{Result, anyhow};

use crate::message::{Language, msg};

/// Hands over an item, which holds about so many bytes.
pub type Give<'a, T> = &'a mut dyn FnMut(T, usize) -> Result<()>;

pub fn run<T: Send>(
    make: impl FnOnce(Give<'_, T>) -> Result<()> + Send,
    take: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    const BATCH_BYTES: usize = 128 * 1024;
    let ((sender, batches), language) = (mpsc::sync_channel::<Vec<T>>(4), Language::current());
    let maker = move || {
        let send = |batch| sender.send(batch).map_err(|_| anyhow!(msg!("writer-stopped")));
        let (mut batch, mut bytes) = (Vec::new(), 0);
        let outcome = make(&mut |item, size| {
            batch.push(item);
            bytes += size + 256;
            if bytes < BATCH_BYTES {
                return Ok(());
            }
            bytes = 0;
            send(mem::take(&mut batch))
        });
        send(batch).and(outcome)
    };
    thread::scope(|scope| {
        let maker = scope.spawn(move || language.during(maker));
        batches.into_iter().flatten().try_for_each(take)?;
        maker.join().map_err(|_| anyhow!(msg!("reader-stopped")))?
    })
}
