//! One write: a single transaction, with its line in the log and the way to take it back.

use std::{fs::File, sync::LazyLock, time::Duration};

use anyhow::Result;
use foldhash::HashMap;
use serde::Serialize;

use super::{
    Entry, ShapeKey, Snapshot, State, Store, Stored, filing::Filing, is_busy, served::ServedTables,
};
use crate::record::{Datestamp, Name, SetSpec};

/// In records.
const LARGE_WRITE: i64 = 5000;

/// Dropping it undoes everything.
pub struct Writer<'a> {
    store: &'a Store,
    /// Sees what has been written so far.
    pub view: Snapshot<'a>,
    pub(super) id: i64,
    /// The first write of this command. A command with several sets it for the later ones.
    pub run: i64,
    served: ServedTables,
    filing: Filing,
    shape_ids: HashMap<ShapeKey, i64>,
    /// Changes to the counts of live records, which go to the database at the end.
    shape_changes: HashMap<i64, i64>,
    set_changes: HashMap<i64, i64>,
    pub(super) span_changes: HashMap<(i32, i32), i64>,
    /// Keys, with the title and the rest of the text that the search index is yet to get.
    pub(super) unindexed: Vec<(i64, String, String)>,
    counts: Counts,
    /// Records whose datestamps moved because they were rendered anew.
    rendered: i64,
    is_republished: bool,
    has_history: bool,
    // After the view, which rolls back when it is dropped.
    log_keeper: LogKeeper<'a>,
}

/// Gives back the room that the write-ahead log took, however the write ended.
struct LogKeeper<'a> {
    store: &'a Store,
    /// For readers that still need the log.
    patience: Duration,
}

impl Drop for LogKeeper<'_> {
    fn drop(&mut self) {
        self.store.shrink_log(self.patience);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Import,
    Update,
    Add,
    Edit,
    Hide,
    Unhide,
    Delete,
    Join,
    Split,
    Harvest,
    Undo,
    Render,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Import => "import",
            Self::Update => "update",
            Self::Add => "add",
            Self::Edit => "edit",
            Self::Hide => "hide",
            Self::Unhide => "unhide",
            Self::Delete => "delete",
            Self::Join => "join",
            Self::Split => "split",
            Self::Harvest => "harvest",
            Self::Undo => "undo",
            Self::Render => "render",
        }
    }
}

#[derive(Clone, Copy, Default, Debug, PartialEq, Serialize)]
pub struct Counts {
    pub added: i64,
    pub updated: i64,
    pub deleted: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Added,
    Updated,
    Deleted,
    Unchanged,
}

impl Store {
    /// Should this fail, the next write does it.
    pub fn shrink_log(&self, patience: Duration) {
        _ = self.with_patience(patience, || {
            self.connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")
        });
    }
    /// Waits for any other writer to finish, and calls `waiting` each second until then.
    pub fn begin(&self, waiting: &dyn Fn()) -> Result<Writer<'_>> {
        self.connection.pragma_update(None, "synchronous", "FULL")?;
        loop {
            match self.with_patience(Duration::from_secs(1), || {
                self.connection.execute_batch("BEGIN IMMEDIATE")
            }) {
                Err(error) if is_busy(&error) => waiting(),
                outcome => break outcome?,
            }
        }
        let view = Snapshot { connection: &self.connection, now: (self.clock)() };
        let last =
            view.one("SELECT id, last_seq FROM writes ORDER BY id DESC LIMIT 1", [], |row| {
                Ok((row.get(0)?, row.get(1)?))
            })?;
        let (last_id, last_seq): (i64, i64) = last.unwrap_or_default();
        let served = ServedTables::new(&view, last_id + 1, last_seq)?;
        let (shape_ids, shape_changes, set_changes, span_changes, counts) = Default::default();
        Ok(Writer {
            store: self,
            view,
            id: last_id + 1,
            run: last_id + 1,
            served,
            filing: Filing::default(),
            shape_ids,
            shape_changes,
            set_changes,
            span_changes,
            unindexed: Vec::new(),
            counts,
            rendered: 0,
            is_republished: false,
            has_history: false,
            log_keeper: LogKeeper { store: self, patience: Duration::from_millis(200) },
        })
    }
}

impl Writer<'_> {
    /// Replaces the publication. Every record must then be put again.
    pub fn publish(
        &mut self,
        fingerprint: &str,
        body: &str,
        prefixes: &[&str],
        sets: &[(SetSpec, Name)],
    ) -> Result<()> {
        let connection = self.view.connection;
        connection.execute(
            "UPDATE publication SET generation = generation + 1, fingerprint = ?, body = ?",
            (fingerprint, body),
        )?;
        (self.is_republished, self.filing.is_thorough) = (true, true);
        self.served.flush(&self.view)?;
        self.served.enable(&self.view, prefixes)?;
        connection.execute("UPDATE sets SET configured = 0", [])?;
        for (spec, name) in sets {
            let sql = "INSERT INTO sets (spec, name, configured) VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET name = ?2, configured = 1";
            connection.execute(sql, (spec.as_str(), name.as_str()))?;
        }
        Ok(())
    }

    pub fn rename_set(&self, spec: &SetSpec, name: &str) -> Result<()> {
        self.view
            .connection
            .prepare_cached("UPDATE sets SET name = ?2 WHERE spec = ?1")?
            .execute((spec.as_str(), name))?;
        Ok(())
    }

    /// Stores a record's new state. `old` is what the store has under that id. `is_changed` is
    /// false if the two make the same record, which then needs no place in the log.
    pub fn put(
        &mut self,
        entry: &Entry,
        state: &State,
        old: Option<&Stored>,
        is_changed: bool,
    ) -> Result<Outcome> {
        let before = old.map(|old| &old.state);
        if before == Some(state) {
            return Ok(Outcome::Unchanged);
        }
        let (key, has_moved) = self.store_entry(entry, state, old)?;
        let outcome = match (before.map(|before| before.is_deleted), state.is_deleted) {
            (None | Some(true), false) => Outcome::Added,
            (None | Some(false), true) => Outcome::Deleted,
            (Some(false), false) if is_changed || has_moved => Outcome::Updated,
            _ if has_moved
                || before.is_some_and(|before| {
                    (&before.source, &before.moved_to) != (&state.source, &state.moved_to)
                }) =>
            {
                Outcome::Unchanged
            }
            _ => return Ok(Outcome::Unchanged),
        };
        // A record that one write changes twice goes back to what it was before the first.
        let connection = self.view.connection;
        match before {
            Some(before) => {
                let sql = format!(
                    "INSERT OR IGNORE INTO history ({}, write, record) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                    State::COLUMNS
                );
                before.write(&mut *connection.prepare_cached(&sql)?, &[&self.id, &key])?
            }
            None => connection
                .prepare_cached("INSERT OR IGNORE INTO history (write, record) VALUES (?, ?)")?
                .execute((self.id, key))?,
        };
        self.has_history = true;
        match outcome {
            Outcome::Added => self.counts.added += 1,
            Outcome::Deleted => self.counts.deleted += 1,
            Outcome::Updated => self.counts.updated += 1,
            Outcome::Unchanged => {}
        }
        Ok(outcome)
    }

    /// Stores a record as rendered anew. Returns whether a datestamp moved.
    pub fn refresh(&mut self, entry: &Entry, old: &Stored) -> Result<bool> {
        let (_, has_moved) = self.store_entry(entry, &old.state, Some(old))?;
        self.rendered += i64::from(has_moved);
        Ok(has_moved)
    }

    /// Returns the record's key, and whether anything that is served changed.
    fn store_entry(
        &mut self,
        entry: &Entry,
        state: &State,
        old: Option<&Stored>,
    ) -> Result<(i64, bool)> {
        let shape = entry.shape.as_ref().map(|shape| self.shape_id(shape)).transpose()?;
        let sets = self.served.set_ids(&self.view, &entry.sets)?;
        let sets_json = serde_json::to_string(&sets)?;
        self.count(shape, &sets, 1);
        let connection = self.view.connection;
        let (key, old_sets) = match old {
            None => {
                static SQL: LazyLock<String> = LazyLock::new(|| {
                    format!(
                        "INSERT INTO records ({}, hidden, shape, sets, id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        State::COLUMNS
                    )
                });
                state.write(
                    &mut *connection.prepare_cached(&SQL)?,
                    &[&entry.is_hidden, &shape, &sets_json, &entry.id.as_str()],
                )?;
                (connection.last_insert_rowid(), None)
            }
            Some(old) => {
                let mut select =
                    connection.prepare_cached("SELECT shape, sets FROM records WHERE key = ?")?;
                let (old_shape, old_json): (Option<i64>, String) =
                    select.query_row([old.key], |row| Ok((row.get(0)?, row.get(1)?)))?;
                let old_sets: Vec<i64> = serde_json::from_str(&old_json)?;
                self.count(old_shape, &old_sets, -1);
                if (old_shape, &old_sets, &old.state) != (shape, &sets, state) {
                    let sql = format!(
                        "UPDATE records SET ({}, hidden, shape, sets) = (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE key = ?",
                        State::COLUMNS
                    );
                    state.write(
                        &mut *connection.prepare_cached(&sql)?,
                        &[&entry.is_hidden, &shape, &sets_json, &old.key],
                    )?;
                }
                (old.key, Some(old_sets))
            }
        };
        self.index(key, entry.search.as_ref(), (&sets, &sets_json), old.is_none())?;
        self.filing.put(&self.view, key, entry.copy.as_ref(), old.is_none())?;
        Ok((key, self.served.update(&self.view, key, entry, old_sets.as_deref(), &sets)?))
    }

    fn count(&mut self, shape: Option<i64>, sets: &[i64], change: i64) {
        shape.into_iter().for_each(|shape| *self.shape_changes.entry(shape).or_default() += change);
        // A deleted record counts for nothing, but its sets are noted: they may have become empty.
        sets.iter().for_each(|&set| {
            *self.set_changes.entry(set).or_default() += change * i64::from(shape.is_some())
        });
    }

    fn shape_id(&mut self, shape: &ShapeKey) -> Result<i64> {
        const MOST_REMEMBERED: usize = 20_000;
        if let Some(&id) = self.shape_ids.get(shape) {
            return Ok(id);
        }
        let sql = "INSERT INTO shapes (body, records) VALUES (?, 0) ON CONFLICT DO UPDATE SET records = records RETURNING id";
        let id = self.view.value(sql, [&shape.0])?;
        if self.shape_ids.len() < MOST_REMEMBERED {
            self.shape_ids.insert(shape.clone(), id);
        }
        Ok(id)
    }

    /// Makes the write visible and durable. One that changed no record leaves no line in the log,
    /// and returns `None`.
    pub fn commit(mut self, action: Action, subject: &str, actor: &str) -> Result<Option<Counts>> {
        let is_large = self.served.written() > LARGE_WRITE;
        let large_file = self.store.connection.path().filter(|path| is_large && !path.is_empty());
        std::thread::scope(|scope| {
            // The disk catches up while the works are grouped, which shortens the commit.
            if let Some(path) = large_file {
                scope.spawn(move || File::open(format!("{path}-wal"))?.sync_data());
            }
            self.flush()
        })?;
        if action == Action::Render {
            self.counts.updated = self.rendered;
        }
        let Counts { added, updated, deleted } = self.counts;
        let is_logged = self.has_history || self.rendered > 0;
        if is_logged {
            let now = self.view.earliest_datestamp()?.max((self.store.clock)());
            let latest: Option<i64> = self.view.value("SELECT max(datestamp) FROM writes", [])?;
            let Datestamp(datestamp) = now.max(Datestamp(latest.unwrap_or(0)));
            self.view.connection.execute(
                "INSERT INTO writes (id, run, last_seq, datestamp, settled, action, subject, added, updated, deleted, actor)
                 VALUES (?, ?, ?, ?, 0, ?, ?, ?, ?, ?, ?)",
                (self.id, self.run, self.served.last_seq, datestamp, action.name(), subject, added, updated, deleted, actor),
            )?;
        } else {
            // The next write gets this one's number, and its undo must not take these along.
            self.view.connection.execute(
                "UPDATE OR REPLACE sources SET write = ?1 - 1 WHERE write = ?1",
                [self.id],
            )?;
        }
        self.view.connection.execute_batch("COMMIT")?;
        // The write is safe now. Should this fail, the next write does it.
        _ = self.store.settle();

        std::thread::scope(|scope| {
            // Moving a large log into the file is mostly the kernel's work and the disk's.
            if let Some(path) = large_file {
                scope.spawn(move || super::checkpoint(path.as_ref()));
            }
            _ = self.store.pack();
        });
        // A harvest has a write for each page, and must not wait for a slow reader at each.
        self.log_keeper.patience =
            Duration::from_secs(if action == Action::Harvest { 0 } else { 2 });
        Ok(is_logged.then_some(self.counts))
    }

    fn flush(&mut self) -> Result<()> {
        const DROP_EMPTY: &str = "DELETE FROM sets WHERE NOT configured AND NOT EXISTS (SELECT 1 FROM members WHERE set_id = id)";
        let connection = self.view.connection;
        self.index_waiting()?;
        self.served.flush(&self.view)?;
        self.filing.flush(&self.view)?;
        for (shape, change) in self.shape_changes.drain() {
            connection
                .prepare_cached("UPDATE shapes SET records = records + ?2 WHERE id = ?1")?
                .execute((shape, change))?;
            connection
                .prepare_cached("DELETE FROM shapes WHERE id = ? AND records = 0")?
                .execute([shape])?;
        }
        for (set, change) in self.set_changes.drain() {
            connection
                .prepare_cached("UPDATE sets SET records = records + ?2 WHERE id = ?1")?
                .execute((set, change))?;
            connection.prepare_cached(&format!("{DROP_EMPTY} AND id = ?"))?.execute([set])?;
        }
        for ((first, last), change) in self.span_changes.drain() {
            let sql = "INSERT INTO spans VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET records = records + ?3";
            connection.prepare_cached(sql)?.execute((first, last, change))?;
        }
        if self.is_republished {
            connection.execute(DROP_EMPTY, [])?;
        }
        Ok(())
    }
}
