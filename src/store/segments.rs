//! Served records, compressed once.
//!
//! A segment has its datestamp in it, so it is made after its write has been settled, in a
//! transaction of its own. Whatever has no segment is compressed when it is asked for.

use std::{
    ops::{ControlFlow, RangeInclusive},
    time::Duration,
};

use anyhow::Result;
use rusqlite::Row;

use super::{FormatId, ListQuery, Snapshot, Store, is_busy};
use crate::{
    deflate::{self, Deflater, Piece},
    limits,
    record::Datestamp,
};

/// It divides the usual sizes of a page. Larger ones would compress little better.
const MOST_RECORDS: usize = if cfg!(test) { 4 } else { 50 };
const FEWEST_RECORDS: usize = if cfg!(test) { 2 } else { 5 };

pub struct Segment<T = Piece> {
    pub seqs: RangeInclusive<i64>,
    pub records: usize,
    datestamp: Datestamp,
    pub content: T,
}

const COLUMNS: &str = "first_seq, last_seq, records, datestamp, length, crc, deflated";

fn read(row: &Row<'_>) -> rusqlite::Result<Segment> {
    Ok(Segment {
        seqs: row.get(0)?..=row.get(1)?,
        records: row.get::<_, u32>(2)? as usize,
        datestamp: Datestamp(row.get(3)?),
        content: Piece { length: row.get(4)?, crc: row.get(5)?, deflated: row.get(6)? },
    })
}

impl Snapshot<'_> {
    /// Those that a page of so many records after a sequence number may have. A set's list has none.
    pub fn segments(
        &self,
        query: &ListQuery<'_>,
        after: i64,
        most_records: usize,
    ) -> Result<Vec<Segment>> {
        let Some((0, (_, last))) = self.bounds(query)? else { return Ok(Vec::new()) };
        let mut statement = self.connection.prepare_cached(
            "SELECT first_seq, last_seq, records, datestamp, length, crc, deflated FROM segments
             WHERE format = ? AND first_seq > ? AND first_seq <= ? ORDER BY first_seq",
        )?;
        let mut rows = statement.query((query.format.0, after, last))?;
        let (mut segments, mut records, mut dated) =
            (Vec::new(), 0, None::<super::datestamps::Dated>);
        while records < most_records
            && let Some(row) = rows.next()?
        {
            let segment = read(row)?;
            let write = match dated.filter(|dated| dated.last_seq >= *segment.seqs.start()) {
                Some(write) => write,
                None => *dated.insert(self.dated(*segment.seqs.start())?),
            };
            records += segment.records;
            // Settling or `redate` may have moved its datestamp since.
            segments.extend((segment.datestamp == write.datestamp).then_some(segment));
        }
        Ok(segments)
    }

    pub(super) fn leave_unpacked(
        &self,
        format: FormatId,
        seqs: &RangeInclusive<i64>,
    ) -> Result<()> {
        let sql = "INSERT INTO unpacked VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET last_seq = max(last_seq, ?3)";
        self.connection.prepare_cached(sql)?.execute((format.0, seqs.start(), seqs.end()))?;
        Ok(())
    }

    /// Drops the segment that has a record, and returns its range.
    pub(super) fn unpack(&self, format: FormatId, seq: i64) -> Result<Option<RangeInclusive<i64>>> {
        let sql = "DELETE FROM segments WHERE last_seq >= ?2 AND rowid =
                   (SELECT rowid FROM segments WHERE format = ?1 AND first_seq <= ?2 ORDER BY first_seq DESC LIMIT 1)
                   RETURNING first_seq, last_seq";
        let seqs = self.one(sql, (format.0, seq), |row| Ok(row.get(0)?..=row.get(1)?))?;
        seqs.iter().try_for_each(|seqs| self.leave_unpacked(format, seqs))?;
        Ok(seqs)
    }

    /// The first records of the range, as many as make a segment.
    fn plain_segment(
        &self,
        format: FormatId,
        seqs: &RangeInclusive<i64>,
    ) -> Result<Option<Segment<Vec<u8>>>> {
        let (query, mut segment) =
            (ListQuery { format, set: None, until: None }, None::<Segment<Vec<u8>>>);
        let mut last_of_write = 0;
        self.scan(&query, seqs.start() - 1, *seqs.end(), |served| {
            let segment = segment.get_or_insert_with(|| {
                last_of_write = served.dated.last_seq;
                Segment {
                    seqs: served.seq..=served.seq,
                    records: 0,
                    datestamp: served.dated.datestamp,
                    content: Vec::with_capacity(128 * 1024),
                }
            });
            if served.seq > last_of_write {
                return ControlFlow::Break(());
            }
            served.write_record(&mut segment.content);
            segment.content.push(b'\n');
            (segment.seqs, segment.records) =
                (*segment.seqs.start()..=served.seq, segment.records + 1);
            let is_full = segment.records == MOST_RECORDS || segment.content.len() > limits::MIB;
            if is_full { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(segment)
    }

    /// Takes plain segments off the ranges that wait, up to a size.
    fn take_unpacked(&self, most_bytes: usize) -> Result<Vec<(FormatId, Segment<Vec<u8>>)>> {
        let take = "DELETE FROM unpacked WHERE (first_seq, format) = (SELECT first_seq, format FROM unpacked LIMIT 1)
                    RETURNING format, first_seq, last_seq";
        let (mut taken, mut bytes) = (Vec::new(), 0);
        while bytes < most_bytes
            && let Some((format, mut seqs)) =
                self.one(take, [], |row| Ok((FormatId(row.get(0)?), row.get(1)?..=row.get(2)?)))?
        {
            while bytes < most_bytes
                && let Some(segment) = self.plain_segment(format, &seqs)?
            {
                (seqs, bytes) =
                    (segment.seqs.end() + 1..=*seqs.end(), bytes + segment.content.len());
                taken.extend((segment.records >= FEWEST_RECORDS).then_some((format, segment)));
            }
            if bytes >= most_bytes && !seqs.is_empty() {
                self.leave_unpacked(format, &seqs)?;
            }
        }
        Ok(taken)
    }

    /// Whether each holds just the records that its range has now.
    pub(super) fn are_segments_true(&self) -> Result<bool> {
        let mut statement =
            self.connection.prepare(&format!("SELECT {COLUMNS}, format FROM segments"))?;
        for found in statement.query_map([], |row| Ok((read(row)?, FormatId(row.get(7)?))))? {
            let (stored, format) = found?;
            let Some(now) = self.plain_segment(format, &stored.seqs)? else { return Ok(false) };
            let is_in_use = now.datestamp == stored.datestamp;
            if (now.seqs, now.records) != (stored.seqs, stored.records)
                || (is_in_use && deflate::unpacked(stored.content) != Some(now.content))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Store {
    /// Makes the segments that are wanting, unless another writer is at work: then it will.
    pub fn pack(&self) -> Result<()> {
        // Another command gets its turn between two transactions.
        const BATCHES_AT_ONCE: usize = 32;
        let waits = || {
            self.connection.query_row("SELECT EXISTS (SELECT 1 FROM unpacked)", [], |row| {
                row.get::<_, bool>(0)
            })
        };
        while waits()? {
            // What a power cut loses here is made again.
            self.connection.pragma_update(None, "synchronous", "NORMAL")?;
            match self
                .with_patience(Duration::ZERO, || self.connection.execute_batch("BEGIN IMMEDIATE"))
            {
                Err(error) if is_busy(&error) => break,
                begun => begun?,
            }
            let view = Snapshot { connection: &self.connection, now: (self.clock)() };
            if super::datestamps::first_unsettled(&self.connection)?.is_some() {
                break;
            }
            pack_batches(&view, BATCHES_AT_ONCE)?;
            self.connection.execute_batch("COMMIT")?;
        }
        Ok(())
    }

    /// Has the segments of the writes from this datestamp on made again.
    pub(super) fn unpack_from(&self, datestamp: Datestamp) -> Result<()> {
        let transaction = self.connection.unchecked_transaction()?;
        transaction.execute("INSERT OR IGNORE INTO unpacked SELECT format, first_seq, last_seq FROM segments WHERE datestamp >= ?", [datestamp.0])?;
        transaction.execute("DELETE FROM segments WHERE datestamp >= ?", [datestamp.0])?;
        Ok(transaction.commit()?)
    }
}

/// While the other processors compress one batch, this thread reads the next, and then joins them.
fn pack_batches(view: &Snapshot<'_>, most: usize) -> Result<()> {
    const BATCH_BYTES: usize = 8 * limits::MIB;
    const MOST_HELPERS: usize = 7;
    let helpers =
        std::thread::available_parallelism().map_or(0, |count| (count.get() - 1).min(MOST_HELPERS));
    let mut batch = view.take_unpacked(BATCH_BYTES)?;
    for number in 1..=most {
        let (count, queue) = (batch.len(), std::sync::Mutex::new(batch.into_iter()));
        let compress = || {
            let (mut deflater, next) = (Deflater::default(), || queue.lock().ok()?.next());
            let pack =
                |(format, Segment { seqs, records, datestamp, content }): (_, Segment<Vec<u8>>)| {
                    Ok((
                        format,
                        Segment { seqs, records, datestamp, content: deflater.piece(&content)? },
                    ))
                };
            std::iter::from_fn(next).map(pack).collect::<Result<Vec<(FormatId, Segment)>>>()
        };
        let (next, mut packed) = std::thread::scope(|scope| {
            let helpers: Vec<_> =
                (0..helpers.min(count / 8)).map(|_| scope.spawn(compress)).collect();
            let next = if number < most { view.take_unpacked(BATCH_BYTES)? } else { Vec::new() };
            let mut packed = compress()?;
            for helper in helpers {
                packed.extend(
                    helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?,
                );
            }
            anyhow::Ok((next, packed))
        })?;
        packed.sort_by_key(|(format, segment)| (format.0, *segment.seqs.start()));
        let mut insert = view.connection.prepare_cached(&format!(
            "INSERT INTO segments (format, {COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
        ))?;
        for (format, Segment { seqs, records, datestamp, content }) in packed {
            insert.execute((
                format.0,
                seqs.start(),
                seqs.end(),
                records as i64,
                datestamp.0,
                content.length,
                content.crc,
                content.deflated,
            ))?;
        }
        if next.is_empty() {
            break;
        }
        batch = next;
    }
    Ok(())
}
