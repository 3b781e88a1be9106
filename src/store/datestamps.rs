//! How a write gets a datestamp that is not earlier than the second in which it became visible.
//!
//! That second is known only after the commit. So a write is committed unsettled, and a reader that
//! meets it in that state dates it by its own `responseDate`. It is then settled with the current
//! second, again and again until the clock stands still across the settling. After a crash, the
//! next process to open the file does that.

use anyhow::Result;
use rusqlite::{Connection, OptionalExtension};

use super::{Snapshot, Store, damaged, is_busy};
use crate::{message::msg, record::Datestamp};

/// A write, as a reader needs it.
#[derive(Clone, Copy)]
pub(super) struct Dated {
    pub write: i64,
    pub last_seq: i64,
    pub datestamp: Datestamp,
}

/// Raises the datestamps of the writes from `first` on, which keeps them in order.
fn stamp_from(connection: &Connection, first: i64, now: Datestamp) -> rusqlite::Result<usize> {
    connection
        .prepare_cached(
            "UPDATE writes SET datestamp = max(datestamp, ?2), settled = 1 WHERE id >= ?1",
        )?
        .execute((first, now.0))
}

pub(super) fn first_unsettled(connection: &Connection) -> rusqlite::Result<Option<i64>> {
    connection
        .prepare_cached("SELECT min(id) FROM writes WHERE NOT settled")?
        .query_row([], |row| row.get(0))
}

impl Store {
    /// Settles what is unsettled, unless another writer is at work: then it will.
    pub fn settle(&self) -> Result<()> {
        const ATTEMPTS: usize = 10;
        let Some(first) = first_unsettled(&self.connection)? else { return Ok(()) };
        // With no wait for the disk, settling takes far less than a second. If a power cut loses
        // it, the write is unsettled again, which is safe.
        self.connection.pragma_update(None, "synchronous", "NORMAL")?;
        let settled = self.with_patience(std::time::Duration::from_millis(200), || {
            for _ in 0..ATTEMPTS {
                let now = (self.clock)();
                stamp_from(&self.connection, first, now)?;
                if (self.clock)() <= now {
                    return Ok(());
                }
            }
            self.connection
                .execute("UPDATE writes SET settled = 0 WHERE id >= ?", [first])
                .map(drop)
        });
        match settled {
            Err(error) if is_busy(&error) => Ok(()),
            settled => Ok(settled?),
        }
    }

    /// Brings the datestamps that lie in the future back to now. Returns how many writes had one.
    pub fn redate(&self) -> Result<usize> {
        let sql = "UPDATE writes SET datestamp = ?1, settled = 0 WHERE datestamp > ?1";
        let now = (self.clock)();
        let writes = self.connection.execute(sql, [now.0])?;
        self.unpack_from(now)?;
        self.settle()?;
        self.pack().map(|()| writes)
    }

    pub(super) fn with_patience<T>(
        &self,
        wait: std::time::Duration,
        work: impl FnOnce() -> rusqlite::Result<T>,
    ) -> rusqlite::Result<T> {
        self.connection.busy_timeout(wait)?;
        let outcome = work();
        self.connection.busy_timeout(super::LOCK_PATIENCE).and(outcome)
    }
}

impl Snapshot<'_> {
    /// The write that dates a sequence number.
    pub(super) fn dated(&self, seq: i64) -> Result<Dated> {
        let mut statement = self.connection.prepare_cached(
            "SELECT id, last_seq, iif(settled, datestamp, max(datestamp, ?2)) FROM writes
             WHERE last_seq >= ?1 ORDER BY last_seq, id LIMIT 1",
        )?;
        let dated = statement.query_row((seq, self.now.0), |row| {
            Ok(Dated {
                write: row.get(0)?,
                last_seq: row.get(1)?,
                datestamp: Datestamp(row.get(2)?),
            })
        });
        dated.optional()?.ok_or_else(|| damaged(msg!("damage-no-datestamp")))
    }

    /// The id and last sequence number of the last write dated `limit` or earlier; zeros for none.
    pub(super) fn last_write_until(&self, limit: Datestamp) -> Result<(i64, i64)> {
        let mut statement = self.connection.prepare_cached(
            "SELECT id, last_seq FROM writes WHERE datestamp <= ?1 AND (settled OR ?2 <= ?1)
             ORDER BY datestamp DESC, id DESC LIMIT 1",
        )?;
        let found =
            statement.query_row((limit.0, self.now.0), |row| Ok((row.get(0)?, row.get(1)?)));
        Ok(found.optional()?.unwrap_or_default())
    }

    /// The latest datestamp, if it is ahead of the clock by more than clocks differ.
    pub fn datestamp_ahead(&self) -> Result<Option<Datestamp>> {
        const TOLERANCE: i64 = 300;
        let latest: Option<i64> = self.value("SELECT max(datestamp) FROM writes", [])?;
        Ok(latest.filter(|latest| *latest > self.now.0 + TOLERANCE).map(Datestamp))
    }

    /// A lower bound of all datestamps, past and to come.
    pub fn earliest_datestamp(&self) -> Result<Datestamp> {
        let sql = "SELECT coalesce((SELECT min(datestamp) FROM writes), min(created, ?)) FROM publication";
        Ok(Datestamp(
            self.connection.prepare_cached(sql)?.query_row([self.now.0], |row| row.get(0))?,
        ))
    }
}
