//! Copies of the database, and telling an earlier copy from any other file.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use rusqlite::{
    Connection, OpenFlags,
    backup::{Backup, StepResult},
    types::Value,
};

use super::{Snapshot, Store, connect, schema};
use crate::message::msg;

impl Store {
    /// Copies one consistent state into an empty file, and returns the copy. No writer has to wait.
    pub fn copy_to(&self, path: &Path) -> Result<Self> {
        let mut copy = Connection::open(path)?;
        // The caller throws away a copy that fails, so it needs no journal.
        copy.pragma_update(None, "journal_mode", "OFF")?;
        ensure!(
            Backup::new(&self.connection, &mut copy)?.step(-1)? == StepResult::Done,
            msg!("database-locked")
        );
        // So that reading the copy leaves no log beside it.
        copy.pragma_update(None, "journal_mode", "DELETE")?;
        Ok(Self { connection: copy, clock: self.clock.clone() })
    }

    /// Whether this database has been through all that the one in the file has.
    pub fn descends_from(&self, path: &Path) -> Result<bool> {
        let mut address = url::Url::from_file_path(path.canonicalize()?)
            .ok()
            .with_context(|| msg!("path-unusable"))?;
        address.set_query(Some("immutable=1"));
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let connection = connect(Path::new(address.as_str()), flags)?;
        schema::is_outdated(&connection)?;
        let other = Self { connection, clock: self.clock.clone() };
        let (ours, theirs) = (self.snapshot()?, other.snapshot()?);
        let extent = (theirs.version()?.1, theirs.record_count()?);
        Ok(extent == (0, 0) || ours.life_up_to(extent)? == theirs.life_up_to(extent)?)
    }
}

impl Snapshot<'_> {
    /// What no later write changes, up to a write and a record, in the terms of every storage version.
    fn life_up_to(&self, extent: (i64, i64)) -> Result<Vec<Value>> {
        let sql = "SELECT created FROM publication
                   UNION ALL SELECT json_array(id, last_seq, action, subject, added, updated, deleted)
                       FROM writes WHERE id <= ?1
                   UNION ALL SELECT id FROM records WHERE key IN (1, ?2)";
        self.all(sql, extent, |row| row.get(0))
    }
}

pub fn is_sqlite(head: &[u8]) -> bool {
    head.starts_with(b"SQLite format 3\0")
}

/// Whether a file that starts so is a database of this program.
pub fn is_ours(head: &[u8]) -> bool {
    is_sqlite(head) && head.get(68..72) == Some(&schema::APPLICATION_ID.to_be_bytes())
}
