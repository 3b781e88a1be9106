//! SQLite. All SQL is in this module; docs/architecture.md explains the tables.

mod backup;
mod check;
mod datestamps;
mod filing;
mod lists;
mod log;
mod migrate;
mod read;
mod regroup;
mod schema;
mod search;
mod segments;
mod served;
mod state;
mod works;
mod write;

use std::{
    io::{
        self,
        ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull},
    },
    path::Path,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow};
use rusqlite::{Connection, ErrorCode, OpenFlags, config::DbConfig};
use serde::{Deserialize, Serialize};

use crate::{
    message::{Message, msg},
    record::{Datestamp, FindingKind, Name, RecordId, SetSpec},
};

pub use backup::{is_ours, is_sqlite};
pub use lists::ListQuery;
pub use log::{Change, Run};
pub use read::{SetInfo, Snapshot};
pub use search::{Listed, SearchText, Terms};
pub use state::{Body, State, Stored};
pub use works::{Filed, PublicCopy, Shared};
pub use write::{Action, Counts, Outcome, Writer};

pub type Clock = Arc<dyn Fn() -> Datestamp + Send + Sync>;

pub struct Store {
    connection: Connection,
    clock: Clock,
}

/// How much of the file a reader keeps, in KiB.
#[derive(Clone, Copy)]
pub enum Cache {
    /// A list reads each page once, and is quicker if they stay in the processor's own cache.
    Lists = 256,
    Pages = 2048,
    /// Room for the indexes that GetRecord goes through, at 100,000 records.
    Records = 8192,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FormatId(pub i64);

/// All that is derived from a record, ready to be written.
pub struct Entry {
    pub id: RecordId,
    pub is_hidden: bool,
    /// `None` for a deleted or hidden record.
    pub shape: Option<ShapeKey>,
    /// Its sets with their names, ancestors included.
    pub sets: Vec<(SetSpec, Name)>,
    /// The header from `<identifier>` on, split where the datestamp goes.
    pub header: (String, String),
    /// For each format that its profile has, what follows the header: nothing, if it is deleted.
    /// A format that is not here goes on as deleted if the record had it. A hidden record has none.
    pub payloads: Vec<(Arc<str>, String)>,
    /// `None` for a deleted or hidden record.
    pub search: Option<SearchText>,
    /// `None` for those too, and where the settings turn the works off.
    pub copy: Option<PublicCopy>,
}

impl Entry {
    fn payload(&self, prefix: &str) -> Option<&str> {
        self.payloads.iter().find(|(own, _)| **own == *prefix).map(|(_, xml)| xml.as_str())
    }
}

/// What a record has and lacks.
#[derive(Serialize, Deserialize)]
pub struct Shape {
    pub profile: Name,
    pub paths: Vec<Name>,
    /// Whether a published date has years.
    pub has_years: bool,
    pub findings: Vec<(FindingKind, Name)>,
    /// Each format that it is held back from, with what it lacks there.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unmet_needs: Vec<(Name, Name)>,
}

/// A shape in its stored form.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ShapeKey(String);

impl Shape {
    /// For this need, or with `None` for any.
    pub fn is_held_back(&self, prefix: &str, need: Option<&str>) -> bool {
        self.unmet_needs
            .iter()
            .any(|(own, unmet)| own == prefix && need.is_none_or(|need| need == unmet))
    }
    pub fn key(&self) -> Result<ShapeKey> {
        Ok(ShapeKey(serde_json::to_string(self)?))
    }
}

impl Store {
    /// Opens the file for writing, and creates or migrates it if need be.
    pub fn open(path: &Path, clock: Clock, tell: &dyn Fn(Message)) -> Result<Self> {
        let open = || {
            // A file that must not be touched is found out before SQLite may recover or checkpoint it.
            let is_outdated = !path.exists()
                || schema::is_outdated(&connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY)?)?;
            let mut connection =
                connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE)?;
            if is_outdated {
                migrate::migrate(&mut connection, tell)?;
            }
            // A file that another tool has copied may have lost this.
            connection.pragma_update(None, "journal_mode", "WAL")?;
            connection.execute_batch(
                "PRAGMA wal_autocheckpoint = 0; PRAGMA journal_size_limit = 16777216; PRAGMA cache_size = -49152",
            )?;
            Ok(connection)
        };
        Self::opened(open(), path, clock)
    }

    /// An empty database that is gone when it is closed.
    pub fn temporary(clock: Clock) -> Result<Self> {
        // SQLite takes the empty name so.
        Self::open(Path::new(""), clock, &|_| {})
    }

    /// Opens a file that [`Self::open`] has brought up to date, with no way to change it.
    pub fn open_read_only(path: &Path, clock: Clock, cache: Cache) -> Result<Self> {
        let connection = connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY).and_then(|connection| {
            anyhow::ensure!(!schema::is_outdated(&connection)?, msg!("database-not-set-up"));
            connection.pragma_update(None, "cache_size", -(cache as i32))?;
            // Otherwise a statement with a range is compiled again for each new value.
            connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
            Ok(connection)
        });
        Self::opened(connection, path, clock)
    }

    /// Every query fails that is still running then.
    pub fn limit_time(&mut self, deadline: Instant) -> Result<()> {
        const STEPS_BETWEEN_LOOKS: i32 = 2000;
        Ok(self
            .connection
            .progress_handler(STEPS_BETWEEN_LOOKS, Some(move || Instant::now() > deadline))?)
    }

    /// Whether no other process has the database open. It is fit only to be closed afterwards.
    pub fn is_alone(&self) -> bool {
        // To leave WAL mode takes a lock that any other connection stands in the way of.
        let left = self.with_patience(Duration::ZERO, || {
            self.connection.pragma_update(None, "journal_mode", "OFF")
        });
        !left.is_err_and(|error| is_busy(&error))
    }

    fn opened(connection: Result<Connection>, path: &Path, clock: Clock) -> Result<Self> {
        let connection = connection.with_context(|| msg!("cannot-open", path = path.display()))?;
        Ok(Self { connection, clock })
    }
}

#[cfg(test)]
impl Store {
    /// Counts the instructions that SQLite runs from now on: a measure of work that needs no clock.
    pub fn count_steps(&mut self) -> Arc<std::sync::atomic::AtomicU64> {
        let steps = Arc::new(std::sync::atomic::AtomicU64::new(0));
        let counter = steps.clone();
        let count = move || counter.fetch_add(1, std::sync::atomic::Ordering::Relaxed) == u64::MAX;
        self.connection.progress_handler(1, Some(count)).unwrap();
        steps
    }
}

fn connect(path: &Path, flags: OpenFlags) -> Result<Connection> {
    let connection = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(LOCK_PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(128);
    Ok(connection)
}

/// On a connection of its own, and with no wait for any other.
fn checkpoint(path: &Path) -> Result<()> {
    Ok(connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?
        .execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?)
}

const LOCK_PATIENCE: Duration = Duration::from_secs(5);

fn is_busy(error: &rusqlite::Error) -> bool {
    error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)
}

/// What to do about a failure of the database, where its cause is outside the program.
pub fn remedy(error: &anyhow::Error) -> Option<Message> {
    // An import's plan is written beside the database, and is the first to meet a full disk.
    let mut kinds =
        error.chain().filter_map(|cause| Some(cause.downcast_ref::<io::Error>()?.kind()));
    if kinds.any(|kind| matches!(kind, StorageFull | FileTooLarge | QuotaExceeded)) {
        return Some(msg!("remedy-disk-full"));
    }
    Some(match code_of(error)? {
        ErrorCode::DiskFull => {
            msg!("remedy-disk-full")
        }
        ErrorCode::SystemIoFailure => {
            msg!("remedy-disk-failing")
        }
        ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied => {
            msg!("remedy-read-only")
        }
        ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase => {
            msg!("remedy-damaged")
        }
        ErrorCode::DatabaseBusy => {
            msg!("remedy-busy")
        }
        _ => return None,
    })
}

fn code_of(error: &anyhow::Error) -> Option<ErrorCode> {
    error.chain().find_map(|cause| cause.downcast_ref::<rusqlite::Error>()?.sqlite_error_code())
}

/// Whether a query ran into [`Store::limit_time`].
pub fn is_out_of_time(error: &anyhow::Error) -> bool {
    code_of(error) == Some(ErrorCode::OperationInterrupted)
}

pub fn is_damage(error: &anyhow::Error) -> bool {
    matches!(code_of(error), Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase))
}

/// Whether another process was in the way.
pub fn is_contended(error: &anyhow::Error) -> bool {
    code_of(error) == Some(ErrorCode::DatabaseBusy)
}

fn damaged(what: Message) -> anyhow::Error {
    anyhow!(msg!("database-damaged", what))
}
