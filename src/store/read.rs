//! One consistent view of the repository, which no writer can hold up.

use anyhow::Result;
use rusqlite::{Connection, OptionalExtension, Row};

use super::{FormatId, Shape, State, Store, Stored, damaged};
use crate::{
    message::msg,
    record::{Datestamp, Name, RecordId, SetSpec},
};

pub struct Snapshot<'a> {
    pub(super) connection: &'a Connection,
    /// Taken before the first read, so that whatever this view misses is dated now or later.
    pub now: Datestamp,
}

pub struct SetInfo {
    pub id: i64,
    pub spec: String,
    pub name: String,
    /// Live members.
    pub records: i64,
}

impl Store {
    pub fn snapshot(&self) -> Result<Snapshot<'_>> {
        let now = (self.clock)();
        self.connection.prepare_cached("BEGIN")?.execute([])?;
        Ok(Snapshot { connection: &self.connection, now })
    }
}

impl Drop for Snapshot<'_> {
    fn drop(&mut self) {
        // After a commit, or an error on which SQLite rolled back, there is nothing to end.
        if !self.connection.is_autocommit() {
            _ = self.connection.prepare_cached("ROLLBACK").and_then(|mut end| end.execute([]));
        }
    }
}

impl Snapshot<'_> {
    fn stored(&self, condition: &str, parameter: impl rusqlite::ToSql) -> Result<Option<Stored>> {
        let sql = format!("SELECT {}, key, hidden FROM records WHERE {condition}", State::COLUMNS);
        self.one(&sql, [parameter], |row| {
            Ok(Stored { state: State::read(row)?, key: row.get(8)?, is_hidden: row.get(9)? })
        })
    }
    pub(super) fn all<T>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self
            .connection
            .prepare_cached(sql)?
            .query_map(parameters, read)?
            .collect::<Result<_, _>>()?)
    }

    pub(super) fn one<T>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.connection.prepare_cached(sql)?.query_row(parameters, read).optional()?)
    }

    pub(super) fn value<T: rusqlite::types::FromSql>(
        &self,
        sql: &str,
        parameters: impl rusqlite::Params,
    ) -> Result<T> {
        self.one(sql, parameters, |row| row.get(0))?.ok_or_else(|| damaged(msg!("damage-row")))
    }

    /// Rises whenever the publication is replaced.
    pub fn generation(&self) -> Result<i64> {
        self.value("SELECT generation FROM publication", [])
    }

    /// Changes with every write.
    pub fn version(&self) -> Result<(i64, i64)> {
        Ok((self.generation()?, self.value("SELECT coalesce(max(id), 0) FROM writes", [])?))
    }

    /// Changes with every write that does more than render the records again.
    pub fn last_change(&self) -> Result<i64> {
        let sql = "SELECT id FROM writes WHERE action != 'render' ORDER BY id DESC LIMIT 1";
        Ok(self.one(sql, [], |row| row.get(0))?.unwrap_or(0))
    }

    pub fn fingerprint(&self) -> Result<String> {
        self.value("SELECT fingerprint FROM publication", [])
    }

    /// Empty before the first write.
    pub fn publication(&self) -> Result<String> {
        self.value("SELECT body FROM publication", [])
    }

    pub fn formats(&self) -> Result<Vec<(FormatId, String)>> {
        self.all("SELECT id, prefix FROM formats ORDER BY id", [], |row| {
            Ok((FormatId(row.get(0)?), row.get(1)?))
        })
    }

    pub fn record(&self, id: &RecordId) -> Result<Option<Stored>> {
        self.stored("id = ?", id.as_str())
    }

    /// Whether it is served, or ever was.
    pub fn was_published(&self, id: &RecordId) -> Result<bool> {
        for (format, _) in self.formats()? {
            if self.served(format, id, |_| ())?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The sets in which a record is served, with their names.
    pub fn sets_of(&self, key: i64) -> Result<Vec<(SetSpec, Name)>> {
        let sql = "SELECT spec, name FROM sets WHERE id IN (SELECT value FROM json_each((SELECT sets FROM records WHERE key = ?)))";
        let sets: Vec<(String, String)> = self.all(sql, [key], |row| row.try_into())?;
        sets.into_iter().map(|(spec, name)| Ok((spec.parse()?, name.into()))).collect()
    }

    /// In the order in which they were first stored.
    pub fn keys_of(&self, source: &str, deleted: bool) -> Result<Vec<i64>> {
        let mut keys = self.all(
            "SELECT key FROM records WHERE source = ? AND deleted = ?",
            (source, deleted),
            |row| row.get(0),
        )?;
        keys.sort_unstable();
        Ok(keys)
    }

    /// Those that have a record that is not deleted.
    pub fn sources(&self) -> Result<Vec<String>> {
        self.all("SELECT DISTINCT source FROM records WHERE NOT deleted", [], |row| row.get(0))
    }

    /// Each source with the number of its records that are not deleted.
    pub fn source_sizes(&self) -> Result<Vec<(String, i64)>> {
        let sql = "SELECT source, count(*) FROM records WHERE deleted = 0 GROUP BY source";
        self.all(sql, [], |row| row.try_into())
    }

    /// Of the records that are deleted, or of those that are not. In order.
    pub fn keys(&self, deleted: bool) -> Result<Vec<i64>> {
        let sql =
            "SELECT key FROM records INDEXED BY records_by_source WHERE deleted = ? ORDER BY key";
        self.all(sql, [deleted], |row| row.get(0))
    }

    pub fn hidden_keys(&self) -> Result<Vec<i64>> {
        self.all("SELECT key FROM records WHERE hidden AND deleted = 0 ORDER BY key", [], |row| {
            row.get(0)
        })
    }

    /// The deleted ones too.
    pub fn keys_of_hidden_or_corrected(&self) -> Result<Vec<i64>> {
        self.all("SELECT key FROM records WHERE hidden OR corrections != ''", [], |row| row.get(0))
    }

    pub fn has_minted_ids(&self) -> Result<bool> {
        self.value(
            "SELECT EXISTS (SELECT 1 FROM records INDEXED BY records_by_source WHERE minted)",
            [],
        )
    }

    pub fn hidden_count(&self) -> Result<i64> {
        self.value("SELECT count(*) FROM records WHERE hidden AND deleted = 0", [])
    }

    /// Visits records in the order in which they were first stored, deleted ones too.
    pub fn each_record(&self, mut visit: impl FnMut(Stored) -> Result<()>) -> Result<()> {
        let mut after = 0;
        while let Some(record) = self.record_after(after)? {
            after = record.key;
            visit(record)?;
        }
        Ok(())
    }

    /// Visits the key and id of each record of the source that is not deleted.
    pub fn each_id_of(&self, source: &str, mut visit: impl FnMut(i64, &str)) -> Result<()> {
        let mut statement = self
            .connection
            .prepare("SELECT key, id FROM records WHERE source = ? AND deleted = 0")?;
        let mut rows = statement.query([source])?;
        while let Some(row) = rows.next()? {
            visit(row.get(0)?, row.get_ref(1)?.as_str()?);
        }
        Ok(())
    }

    pub fn record_at(&self, key: i64) -> Result<Option<Stored>> {
        self.stored("key = ?", key)
    }

    /// For a key that this view has given.
    pub fn known_record(&self, key: i64) -> Result<Stored> {
        self.record_at(key)?.ok_or_else(|| damaged(msg!("damage-row")))
    }

    pub fn record_after(&self, key: i64) -> Result<Option<Stored>> {
        self.stored("key > ? ORDER BY key LIMIT 1", key)
    }

    /// Live and deleted.
    pub fn record_count(&self) -> Result<i64> {
        // Records are never removed, so keys have no gaps.
        self.value("SELECT coalesce(max(key), 0) FROM records", [])
    }

    pub fn first_live_id(&self) -> Result<Option<RecordId>> {
        let id: Option<String> = self.one(
            "SELECT id FROM records WHERE shape > 0 ORDER BY shape, key LIMIT 1",
            [],
            |row| row.get(0),
        )?;
        Ok(id.and_then(|id| id.parse().ok()))
    }

    /// Each shape with its id and the number of live records that have it.
    pub fn shapes(&self) -> Result<Vec<(i64, Shape, i64)>> {
        let rows =
            self.all("SELECT id, body, records FROM shapes WHERE records > 0", [], |row| {
                Ok((row.get(0)?, row.get::<_, String>(1)?, row.get(2)?))
            })?;
        rows.into_iter()
            .map(|(id, body, records)| Ok((id, serde_json::from_str(&body)?, records)))
            .collect()
    }

    /// Up to `limit` sets in the order of their specs, from the first after `after`.
    pub fn sets(&self, after: &str, limit: usize) -> Result<Vec<SetInfo>> {
        self.all(
            "SELECT spec, name, records, id FROM sets WHERE spec > ? ORDER BY spec LIMIT ?",
            (after, limit as i64),
            |row| {
                Ok(SetInfo {
                    spec: row.get(0)?,
                    name: row.get(1)?,
                    records: row.get(2)?,
                    id: row.get(3)?,
                })
            },
        )
    }

    pub fn set_count(&self) -> Result<i64> {
        self.value("SELECT count(*) FROM sets", [])
    }

    pub fn set_id(&self, spec: &SetSpec) -> Result<Option<i64>> {
        self.one("SELECT id FROM sets WHERE spec = ?", [spec.as_str()], |row| row.get(0))
    }

    pub fn last_datestamp(&self) -> Result<Option<Datestamp>> {
        let last: Option<i64> = self.value("SELECT max(last_seq) FROM writes", [])?;
        last.filter(|&seq| seq > 0).map(|seq| Ok(self.dated(seq)?.datestamp)).transpose()
    }
}
