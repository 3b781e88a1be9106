//! Keeps what is served in step with a record: its XML in each format, its sets and the tallies.

use std::cell::Cell;

use anyhow::Result;
use foldhash::HashMap;
use rusqlite::OptionalExtension;

use super::{Entry, FormatId, Snapshot, schema::SERVED};
use crate::record::{Name, SetSpec};

/// Not fewer: a statement with many rows takes a savepoint, at which the search index writes a segment.
const MOST_JOINING: usize = 250_000;

struct Format {
    id: FormatId,
    prefix: String,
    select: String,
    delete: String,
    insert: String,
    /// The range of the segment that was last dropped. Its other records need not look for one.
    unpacked: Cell<(i64, i64)>,
}

/// The served tables during one write.
pub(super) struct ServedTables {
    formats: Vec<Format>,
    write: i64,
    first_seq: i64,
    pub last_seq: i64,
    set_ids: HashMap<SetSpec, i64>,
    /// Changes by format, set and write, which go to the database at the end.
    tallies: HashMap<(FormatId, i64, i64), i64>,
    /// Sets and their new members. One statement for each set is much quicker than one for each row.
    joining: Vec<(i64, i64)>,
    xml: Vec<u8>,
}

impl ServedTables {
    pub fn new(view: &Snapshot<'_>, write: i64, last_seq: i64) -> Result<Self> {
        let (set_ids, tallies) = Default::default();
        Ok(Self {
            formats: formats(view)?,
            write,
            first_seq: last_seq + 1,
            last_seq,
            set_ids,
            tallies,
            joining: Vec::new(),
            xml: Vec::new(),
        })
    }

    /// How many sequence numbers this write has given.
    pub fn written(&self) -> i64 {
        self.last_seq + 1 - self.first_seq
    }

    /// Adds and drops tables until these are the formats.
    pub fn enable(&mut self, view: &Snapshot<'_>, prefixes: &[&str]) -> Result<()> {
        let dropped: Vec<_> = self
            .formats
            .iter()
            .filter(|format| !prefixes.contains(&format.prefix.as_str()))
            .collect();
        for FormatId(id) in dropped.iter().map(|format| format.id) {
            view.connection.execute_batch(&format!(
                "DROP TABLE served_{id}; DELETE FROM formats WHERE id = {id}; DELETE FROM tallies WHERE format = {id};
                 DELETE FROM segments WHERE format = {id}; DELETE FROM unpacked WHERE format = {id}"
            ))?;
        }
        let any_dropped = !dropped.is_empty();
        for prefix in prefixes
            .iter()
            .filter(|&&prefix| self.formats.iter().all(|format| format.prefix != prefix))
        {
            view.connection.execute("INSERT INTO formats (prefix) VALUES (?)", [prefix])?;
            view.connection.execute_batch(&format!(
                "CREATE TABLE served_{} {SERVED}",
                view.connection.last_insert_rowid()
            ))?;
        }
        self.formats = formats(view)?;
        if any_dropped {
            let unserved = self
                .formats
                .iter()
                .map(|format| format!(" AND seq NOT IN (SELECT seq FROM served_{})", format.id.0));
            view.connection.execute(
                &format!("DELETE FROM members WHERE true{}", unserved.collect::<String>()),
                [],
            )?;
        }
        Ok(())
    }

    /// The ids of the sets, in order. A set that is new gets the name given.
    pub fn set_ids(&mut self, view: &Snapshot<'_>, sets: &[(SetSpec, Name)]) -> Result<Vec<i64>> {
        let mut ids = Vec::with_capacity(sets.len());
        for (spec, name) in sets {
            let id = match self.set_ids.get(spec) {
                Some(&id) => id,
                None => {
                    let id = match view.set_id(spec)? {
                        Some(id) => id,
                        None => view.value(
                            "INSERT INTO sets (spec, name) VALUES (?, ?) RETURNING id",
                            (spec.as_str(), name.as_str()),
                        )?,
                    };
                    self.set_ids.insert(spec.clone(), id);
                    id
                }
            };
            ids.push(id);
        }
        ids.sort_unstable();
        Ok(ids)
    }

    /// Gives a new sequence number to each format whose XML changed. Returns whether any did.
    ///
    /// `old_sets` is `None` for a new record. Headers list the sets, so where those change, all formats do.
    pub fn update(
        &mut self,
        view: &Snapshot<'_>,
        key: i64,
        entry: &Entry,
        old_sets: Option<&[i64]>,
        sets: &[i64],
    ) -> Result<bool> {
        let seq = self.last_seq + 1;
        let (mut changed, mut kept, mut replaced) = (false, Vec::new(), Vec::new());
        for format in &self.formats {
            let payload = entry.payload(&format.prefix);
            self.xml.clear();
            for part in [&entry.header.0, &entry.header.1, payload.unwrap_or_default()] {
                self.xml.extend_from_slice(part.as_bytes());
            }
            let old = match old_sets {
                Some(_) => view
                    .connection
                    .prepare_cached(&format.select)?
                    .query_row([key], |row| {
                        Ok((row.get::<_, i64>(0)?, row.get_ref(1)?.as_blob()? == self.xml))
                    })
                    .optional()?,
                None => None,
            };
            match old {
                // A format that a record once had goes on as a deleted header.
                None if payload.is_none() => continue,
                None => {}
                Some((old_seq, true)) => {
                    kept.push(old_seq);
                    continue;
                }
                Some((old_seq, false)) => {
                    view.connection.prepare_cached(&format.delete)?.execute([old_seq])?;
                    let (first, last) = format.unpacked.get();
                    if !(first..=last).contains(&old_seq)
                        && let Some(seqs) = view.unpack(format.id, old_seq)?
                    {
                        format.unpacked.set(seqs.into_inner());
                    }
                    let write = if old_seq >= self.first_seq {
                        self.write
                    } else {
                        view.dated(old_seq)?.write
                    };
                    tally(&mut self.tallies, format.id, old_sets.unwrap_or_default(), write, -1);
                    replaced.push(old_seq);
                }
            }
            let stamp_at = entry.header.0.len() as i64;
            let header_end = stamp_at + entry.header.1.len() as i64;
            view.connection
                .prepare_cached(&format.insert)?
                .execute((seq, key, stamp_at, header_end, &self.xml))?;
            tally(&mut self.tallies, format.id, sets, self.write, 1);
            changed = true;
        }
        if !changed {
            return Ok(false);
        }
        replaced.dedup();
        for old_seq in replaced.into_iter().filter(|old_seq| !kept.contains(old_seq)) {
            if self.joining.first().is_some_and(|&(_, earliest)| old_seq >= earliest) {
                self.add_members(view)?;
            }
            let mut leave = view
                .connection
                .prepare_cached("DELETE FROM members WHERE set_id = ? AND seq = ?")?;
            old_sets
                .into_iter()
                .flatten()
                .try_for_each(|set| leave.execute((set, old_seq)).map(drop))?;
        }
        self.joining.extend(sets.iter().map(|&set| (set, seq)));
        if self.joining.len() > MOST_JOINING {
            self.add_members(view)?;
        }
        self.last_seq = seq;
        Ok(true)
    }

    fn add_members(&mut self, view: &Snapshot<'_>) -> Result<()> {
        let sql = "INSERT INTO members SELECT ?, value FROM json_each(?)";
        let mut insert = view.connection.prepare_cached(sql)?;
        self.joining.sort_unstable();
        for members in self.joining.chunk_by(|one, other| one.0 == other.0) {
            let seqs: Vec<_> = members.iter().map(|(_, seq)| seq).collect();
            insert.execute((members[0].0, serde_json::to_string(&seqs)?))?;
        }
        self.joining.clear();
        Ok(())
    }

    pub fn flush(&mut self, view: &Snapshot<'_>) -> Result<()> {
        self.add_members(view)?;
        for format in self.formats.iter().filter(|_| self.written() > 0) {
            view.leave_unpacked(format.id, &(self.first_seq..=self.last_seq))?;
        }
        for ((format, set, write), change) in
            self.tallies.drain().filter(|(_, change)| *change != 0)
        {
            let left: i64 = view.value(
                "INSERT INTO tallies VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET records = records + ?4 RETURNING records",
                (format.0, set, write, change),
            )?;
            if left == 0 {
                let sql = "DELETE FROM tallies WHERE format = ? AND set_id = ? AND write = ?";
                view.connection.prepare_cached(sql)?.execute((format.0, set, write))?;
            }
        }
        Ok(())
    }
}

fn tally(
    tallies: &mut HashMap<(FormatId, i64, i64), i64>,
    format: FormatId,
    sets: &[i64],
    write: i64,
    change: i64,
) {
    for &set in sets.iter().chain(&[0]) {
        *tallies.entry((format, set, write)).or_default() += change;
    }
}

fn formats(view: &Snapshot<'_>) -> Result<Vec<Format>> {
    let format = |(id, prefix): (FormatId, String)| Format {
        id,
        prefix,
        unpacked: Cell::new((0, 0)),
        select: format!("SELECT seq, xml FROM served_{} WHERE record = ?", id.0),
        delete: format!("DELETE FROM served_{} WHERE seq = ?", id.0),
        insert: format!("INSERT INTO served_{} VALUES (?, ?, ?, ?, ?)", id.0),
    };
    Ok(view.formats()?.into_iter().map(format).collect())
}
