//! The log of writes, what it takes to undo one, and what is remembered of each source.

use anyhow::Result;
use serde::Serialize;

use super::{Action, Counts, Snapshot, State, Stored, Writer, damaged};
use crate::{
    ingest::ColumnMemory,
    message::{Message, msg},
    record::Datestamp,
};

/// The writes of one command. A harvest makes several.
#[derive(Serialize)]
pub struct Run {
    pub number: i64,
    pub datestamp: Datestamp,
    pub action: String,
    pub source: String,
    #[serde(flatten)]
    pub counts: Counts,
    pub undone: bool,
    /// Storage version 1 did not say.
    pub actor: Option<String>,
}

impl Run {
    pub fn can_be_undone(&self) -> bool {
        !self.undone
            && ![Action::Render, Action::Undo].iter().any(|action| action.name() == self.action)
    }

    pub fn action_label(&self) -> Message {
        Message::named(format!("action-{}", self.action))
    }
}

/// A record as it is, and as it was before a write if it was there.
pub struct Change {
    pub now: Stored,
    pub before: Option<State>,
}

impl Snapshot<'_> {
    pub fn checkpoint(&self, source: &str, list: &str) -> Result<Option<String>> {
        self.one(
            "SELECT checkpoint FROM harvests WHERE source = ? AND list = ?",
            (source, list),
            |row| row.get(0),
        )
    }

    pub fn column_memory(&self, source: &str) -> Result<ColumnMemory> {
        let sql = "SELECT plan FROM sources WHERE name = ? ORDER BY write DESC LIMIT 1";
        let plan: Option<String> = self.one(sql, [source], |row| row.get(0))?;
        let mut memory: ColumnMemory =
            plan.map(|plan| serde_json::from_str(&plan)).transpose()?.unwrap_or_default();
        let sql = "SELECT plan, max(write) FROM sources WHERE name != ? GROUP BY name";
        for plan in self.all(sql, [source], |row| row.get::<_, String>(0))? {
            memory.beware_of(serde_json::from_str(&plan)?);
        }
        Ok(memory)
    }

    /// Those that a file was imported as, though another may have taken their records over since.
    pub fn remembered_sources(&self) -> Result<Vec<String>> {
        self.all("SELECT DISTINCT name FROM sources", [], |row| row.get(0))
    }

    pub fn harvested_lists(&self, source: &str) -> Result<Vec<String>> {
        self.all("SELECT list FROM harvests WHERE source = ?", [source], |row| row.get(0))
    }

    /// The latest first.
    pub fn runs(&self) -> Result<Vec<Run>> {
        let sql = "SELECT run, max(datestamp), action, subject, sum(added), sum(updated), sum(deleted), undone, actor
                   FROM writes GROUP BY run ORDER BY max(id) DESC";
        self.all(sql, [], |row| {
            Ok(Run {
                number: row.get(0)?,
                datestamp: Datestamp(row.get(1)?),
                action: row.get(2)?,
                source: row.get(3)?,
                counts: Counts { added: row.get(4)?, updated: row.get(5)?, deleted: row.get(6)? },
                undone: row.get(7)?,
                actor: row.get(8)?,
            })
        })
    }
}

impl Writer<'_> {
    pub fn save_column_memory(&self, source: &str, memory: &ColumnMemory) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO sources VALUES (?, ?, ?)";
        self.view.connection.execute(sql, (source, self.id, serde_json::to_string(memory)?))?;
        Ok(())
    }

    pub fn save_checkpoint(&self, source: &str, list: &str, checkpoint: &str) -> Result<()> {
        self.view.connection.execute(
            "INSERT OR REPLACE INTO harvests VALUES (?, ?, ?)",
            (source, list, checkpoint),
        )?;
        Ok(())
    }

    /// The next harvest of the source fetches everything.
    pub fn forget_checkpoints(&self, source: &str) -> Result<()> {
        self.view.connection.execute("DELETE FROM harvests WHERE source = ?", [source])?;
        Ok(())
    }

    /// Visits what a run changed, its latest write first, and marks it as undone.
    pub fn take_back(
        &mut self,
        run: &Run,
        mut restore: impl FnMut(&mut Self, Change) -> Result<()>,
    ) -> Result<()> {
        let next = format!(
            "SELECT {}, record, supplied NOT NULL FROM history WHERE write = ? AND record > ? ORDER BY record LIMIT 1",
            State::COLUMNS
        );
        let read = |row: &rusqlite::Row<'_>| {
            Ok((row.get(8)?, row.get::<_, bool>(9)?.then(|| State::read(row)).transpose()?))
        };
        for write in self.view.all(
            "SELECT id FROM writes WHERE run = ? ORDER BY id DESC",
            [run.number],
            |row| row.get::<_, i64>(0),
        )? {
            let mut after = 0;
            while let Some((key, before)) = self.view.one(&next, (write, after), read)? {
                after = key;
                let now = self.view.record_at(key)?.ok_or_else(|| damaged(msg!("damage-log")))?;
                restore(self, Change { now, before })?;
            }
            self.view.connection.execute("DELETE FROM sources WHERE write = ?", [write])?;
        }
        // What a harvest brought is gone, so the next must fetch it again.
        self.forget_checkpoints(&run.source)?;
        self.view.connection.execute("UPDATE writes SET undone = 1 WHERE run = ?", [run.number])?;
        Ok(())
    }
}
