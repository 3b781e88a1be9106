//! Serving: range scans over rendered XML.

use std::ops::ControlFlow;

use anyhow::Result;
use rusqlite::Row;

use super::{FormatId, Snapshot, damaged, datestamps::Dated};
use crate::{
    message::msg,
    record::{Datestamp, RecordId, SetSpec},
};

pub struct ListQuery<'a> {
    pub format: FormatId,
    pub set: Option<&'a SetSpec>,
    pub until: Option<Datestamp>,
}

/// A record in one format, borrowed from the database's page.
pub struct Served<'a> {
    pub seq: i64,
    pub(super) dated: Dated,
    datestamp: &'a str,
    before_stamp: &'a [u8],
    after_stamp: &'a [u8],
    /// What follows the header. Empty if the record is deleted.
    pub payload: &'a [u8],
}

impl<'a> Served<'a> {
    fn read(row: &'a Row<'_>, seq: i64, (dated, datestamp): &'a (Dated, String)) -> Result<Self> {
        let (stamp_at, header_end) =
            (row.get::<_, u32>(1)? as usize, row.get::<_, u32>(2)? as usize);
        let xml = row.get_ref(3)?.as_blob()?;
        let parts = xml
            .split_at_checked(header_end)
            .and_then(|(header, payload)| Some((header.split_at_checked(stamp_at)?, payload)));
        let ((before_stamp, after_stamp), payload) =
            parts.ok_or_else(|| damaged(msg!("damage-header")))?;
        Ok(Self { seq, dated: *dated, datestamp, before_stamp, after_stamp, payload })
    }

    pub fn write_record(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(b"<record>");
        self.write_header(out);
        out.extend_from_slice(self.payload);
        out.extend_from_slice(b"</record>");
    }

    pub fn write_header(&self, out: &mut Vec<u8>) {
        let start: &[u8] =
            if self.payload.is_empty() { b"<header status=\"deleted\">" } else { b"<header>" };
        for part in
            [start, self.before_stamp, self.datestamp.as_bytes(), self.after_stamp, b"</header>"]
        {
            out.extend_from_slice(part);
        }
    }
}

impl Snapshot<'_> {
    /// The sequence number after which everything is dated `from` or later.
    pub fn position_of(&self, from: Option<Datestamp>) -> Result<i64> {
        from.map_or(Ok(0), |from| Ok(self.last_write_until(Datestamp(from.0 - 1))?.1))
    }

    /// The set's id, and the last write and sequence number within the query. `None` for an unknown set.
    pub(super) fn bounds(&self, query: &ListQuery<'_>) -> Result<Option<(i64, (i64, i64))>> {
        let Some(set) = query.set.map_or(Ok(Some(0)), |spec| self.set_id(spec))? else {
            return Ok(None);
        };
        Ok(Some((
            set,
            query.until.map_or(Ok((i64::MAX, i64::MAX)), |until| self.last_write_until(until))?,
        )))
    }

    /// The length of the list that starts after a position from [`Self::position_of`].
    pub fn list_size(&self, query: &ListQuery<'_>, after: i64) -> Result<i64> {
        let Some((set, (last_write, _))) = self.bounds(query)? else { return Ok(0) };
        self.value(
            "SELECT coalesce(sum(records), 0) FROM tallies WHERE format = ? AND set_id = ? AND write BETWEEN ? AND ?",
            (query.format.0, set, self.dated(after + 1)?.write, last_write),
        )
    }

    /// Visits the list in order, from the first record after a sequence number and up to another.
    pub fn scan(
        &self,
        query: &ListQuery<'_>,
        after: i64,
        up_to: i64,
        mut visit: impl FnMut(&Served<'_>) -> ControlFlow<()>,
    ) -> Result<()> {
        let Some((set, (_, last))) = self.bounds(query)? else { return Ok(()) };
        let table = query.format.0;
        let mut statement = self.connection.prepare_cached(&match set {
            0 => format!("SELECT seq, stamp_at, header_end, xml FROM served_{table} WHERE seq > ?1 AND seq <= ?2 AND ?3 = 0 ORDER BY seq"),
            _ => format!(
                "SELECT seq, stamp_at, header_end, xml FROM members CROSS JOIN served_{table} USING (seq)
                 WHERE set_id = ?3 AND members.seq > ?1 AND members.seq <= ?2 ORDER BY members.seq"
            ),
        })?;
        let mut rows = statement.query((after, last.min(up_to), set))?;
        let mut write = None::<(Dated, String)>;
        while let Some(row) = rows.next()? {
            let seq = row.get(0)?;
            let write = match &mut write {
                Some(known) if seq <= known.0.last_seq => known,
                other => other.insert(self.dated_in_words(seq)?),
            };
            if visit(&Served::read(row, seq, write)?).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// `None` if the record does not exist or never had the format.
    pub fn served<T>(
        &self,
        format: FormatId,
        id: &RecordId,
        take: impl FnOnce(&Served<'_>) -> T,
    ) -> Result<Option<T>> {
        let mut statement = self.connection.prepare_cached(&format!(
            "SELECT seq, stamp_at, header_end, xml FROM served_{} WHERE record = (SELECT key FROM records WHERE id = ?)",
            format.0
        ))?;
        let mut rows = statement.query([id.as_str()])?;
        let Some(row) = rows.next()? else { return Ok(None) };
        let seq = row.get(0)?;
        Ok(Some(take(&Served::read(row, seq, &self.dated_in_words(seq)?)?)))
    }

    fn dated_in_words(&self, seq: i64) -> Result<(Dated, String)> {
        self.dated(seq).map(|dated| (dated, dated.datestamp.to_string()))
    }
}
