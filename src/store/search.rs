//! The full-text index of what is published, and the years and sets to filter its results by.

use std::ops::{ControlFlow, RangeInclusive};

use anyhow::Result;
use xxhash_rust::xxh3::Xxh3;

use super::{Snapshot, Writer};
use crate::record::RecordId;

/// Records are indexed in runs, during which the index stays in the processor's cache.
const MOST_UNINDEXED: usize = 500;
const LONGEST_UNINDEXED: usize = 16 * 1024;

/// Folded tokens with spaces between them.
pub struct SearchText {
    pub title: String,
    pub rest: String,
    /// Of the main title, in characters.
    pub title_length: i64,
    pub years: Option<(i32, i32)>,
}

impl SearchText {
    /// Tells whether the index needs to be touched, which is slow.
    pub(super) fn digest(&self, sets: &[i64]) -> i64 {
        let mut hasher = Xxh3::new();
        let (first, last) = self.years.unwrap_or((i32::MAX, i32::MAX));
        [
            self.title.as_bytes(),
            b"\0",
            self.rest.as_bytes(),
            &first.to_le_bytes(),
            &last.to_le_bytes(),
        ]
        .iter()
        .for_each(|part| hasher.update(part));
        sets.iter().for_each(|set| hasher.update(&set.to_le_bytes()));
        hasher.digest() as i64
    }
}

/// Every term must match, by any of its phrases. A phrase is tokens that follow each other.
pub struct Terms(pub Vec<Vec<String>>);

impl Terms {
    /// Each phrase is quoted, so that nothing typed is ever syntax.
    fn expression(&self) -> String {
        let term = |phrases: &Vec<String>| {
            phrases
                .iter()
                .map(|phrase| format!("\"{}\"", phrase.replace('"', "\"\"")))
                .collect::<Vec<_>>()
                .join(" OR ")
        };
        self.0
            .iter()
            .map(|phrases| format!("({})", term(phrases)))
            .collect::<Vec<_>>()
            .join(" AND ")
    }
}

/// A live record, as much of it as filters need.
pub struct Listed<'a> {
    pub key: i64,
    pub title_length: i64,
    pub years: Option<(i32, i32)>,
    /// Equal for records of the same sets. [`Listed::set_ids`] reads it.
    pub sets: &'a str,
}

impl Listed<'_> {
    pub fn set_ids(sets: &str) -> Vec<i64> {
        serde_json::from_str(sets).unwrap_or_default()
    }
}

impl Writer<'_> {
    pub(super) fn index(
        &mut self,
        key: i64,
        text: Option<&SearchText>,
        sets: (&[i64], &str),
        is_new: bool,
    ) -> Result<()> {
        let (connection, digest) = (self.view.connection, text.map(|text| text.digest(sets.0)));
        let old = if is_new { None } else { self.view.search_digest(key)? };
        if old == digest {
            return Ok(());
        } else if old.is_some() {
            if self.unindexed.iter().any(|(waiting, ..)| *waiting == key) {
                self.index_waiting()?;
            }
            let sql = "DELETE FROM listing WHERE key = ? RETURNING first_year, last_year";
            let years =
                self.view.one(sql, [key], |row| Ok(Option::zip(row.get(0)?, row.get(1)?)))?;
            years
                .flatten()
                .into_iter()
                .for_each(|years| *self.span_changes.entry(years).or_default() -= 1);
            connection.prepare_cached("DELETE FROM search WHERE rowid = ?")?.execute([key])?;
        }
        if let Some(SearchText { title, rest, title_length, years }) = text {
            years.iter().for_each(|years| *self.span_changes.entry(*years).or_default() += 1);
            let (first, last) = years.unzip();
            connection
                .prepare_cached("INSERT INTO listing VALUES (?, ?, ?, ?, ?, ?)")?
                .execute((key, first, last, sets.1, title_length, digest))?;
            self.unindexed.push((key, title.clone(), rest.clone()));
            if self.unindexed.len() == MOST_UNINDEXED || rest.len() > LONGEST_UNINDEXED {
                self.index_waiting()?;
            }
        }
        Ok(())
    }

    pub(super) fn index_waiting(&mut self) -> Result<()> {
        let sql = "INSERT INTO search (rowid, title, rest) VALUES (?, ?, ?)";
        let mut insert = self.view.connection.prepare_cached(sql)?;
        Ok(self.unindexed.drain(..).try_for_each(|row| insert.execute(row).map(drop))?)
    }
}

impl Snapshot<'_> {
    pub(super) fn search_digest(&self, key: i64) -> Result<Option<i64>> {
        self.one("SELECT digest FROM listing WHERE key = ?", [key], |row| row.get(0))
    }

    /// The keys of the records that match, in order. With `titles_only`, the terms must be in a title.
    pub fn matches(
        &self,
        terms: &Terms,
        titles_only: bool,
        limit: Option<u32>,
    ) -> Result<Vec<i64>> {
        self.matching(terms, titles_only, 0..=i64::MAX, "ASC", limit)
    }

    /// The first of them from a key on.
    pub fn matches_from(&self, terms: &Terms, first: i64, limit: u32) -> Result<Vec<i64>> {
        self.matching(terms, false, first..=i64::MAX, "ASC", Some(limit))
    }

    /// The last title matches in a range, the last first.
    ///
    /// FTS5 sees that it has left a range only at its next match. Going forwards, a word that every
    /// record has and no title has would take it through the whole collection.
    pub fn title_matches_backwards(
        &self,
        terms: &Terms,
        keys: RangeInclusive<i64>,
        limit: Option<u32>,
    ) -> Result<Vec<i64>> {
        self.matching(terms, true, keys, "DESC", limit)
    }

    fn matching(
        &self,
        terms: &Terms,
        titles_only: bool,
        keys: RangeInclusive<i64>,
        order: &str,
        limit: Option<u32>,
    ) -> Result<Vec<i64>> {
        let expression =
            format!("{}({})", if titles_only { "title : " } else { "" }, terms.expression());
        self.all(
            &format!("SELECT rowid FROM search WHERE search MATCH ? AND rowid BETWEEN ? AND ? ORDER BY rowid {order} LIMIT ?"),
            (expression, keys.start(), keys.end(), limit.map_or(-1, i64::from)),
            |row| row.get(0),
        )
    }

    /// Each span of years with the number of live records that it dates.
    pub fn spans(&self) -> Result<Vec<((i32, i32), i64)>> {
        self.all("SELECT * FROM spans WHERE records > 0", [], |row| {
            Ok(((row.get(0)?, row.get(1)?), row.get(2)?))
        })
    }

    pub fn live_count(&self) -> Result<i64> {
        self.value("SELECT coalesce(sum(records), 0) FROM shapes", [])
    }

    /// Visits the live records with these keys, which are in order, or else all of them.
    pub fn each_listed(
        &self,
        keys: Option<&[i64]>,
        mut visit: impl FnMut(Listed<'_>) -> ControlFlow<()>,
    ) -> Result<()> {
        // To read on costs less than to seek, unless the next key is far away.
        const NEAR: i64 = 8;
        let mut statement = self.connection.prepare_cached(
            "SELECT key, first_year, last_year, sets, title_length FROM listing WHERE key >= ?",
        )?;
        let mut wanted = keys.unwrap_or(&[0]);
        while let [start, ..] = wanted {
            let mut rows = statement.query([start])?;
            loop {
                let Some(row) = rows.next()? else { return Ok(()) };
                let key = row.get(0)?;
                let passed = wanted.iter().take_while(|&&wanted| wanted <= key).count();
                if keys.is_none() || wanted[..passed].last() == Some(&key) {
                    let listed = Listed {
                        title_length: row.get(4)?,
                        key,
                        years: Option::zip(row.get(1)?, row.get(2)?),
                        sets: row.get_ref(3)?.as_str()?,
                    };
                    if visit(listed).is_break() {
                        return Ok(());
                    }
                }
                wanted = &wanted[passed..];
                if keys.is_some() && wanted.first().is_none_or(|next| next - key > NEAR) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The ids of the live records whose keys lie in a range.
    pub fn live_ids(&self, keys: std::ops::Range<i64>) -> Result<Vec<RecordId>> {
        let sql =
            "SELECT id FROM records WHERE key >= ? AND key < ? AND +shape NOT NULL ORDER BY key";
        let ids = self.all(sql, (keys.start, keys.end), |row| row.get::<_, String>(0))?;
        Ok(ids.iter().filter_map(|id| id.parse().ok()).collect())
    }

    /// The keys of the live records that have one of these shapes, in order.
    pub fn keys_with_shapes(&self, shapes: &[i64]) -> Result<Vec<i64>> {
        let sql = "SELECT key FROM records WHERE shape IN (SELECT value FROM json_each(?))";
        let mut keys = self.all(sql, [serde_json::to_string(shapes)?], |row| row.get(0))?;
        keys.sort_unstable();
        Ok(keys)
    }
}
