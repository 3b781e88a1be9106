//! The check that all the tables tell the same story.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Entry, FormatId, PublicCopy, Snapshot, State, Stored};
use crate::message::{Message, msg};

/// Counts what the records imply, to hold it against the counts that writes keep.
pub struct Audit<'a> {
    view: &'a Snapshot<'a>,
    formats: Vec<(FormatId, String)>,
    tallies: BTreeMap<(i64, i64, i64), i64>,
    live_members: BTreeMap<i64, i64>,
    members: i64,
}

impl<'a> Snapshot<'a> {
    /// What SQLite's own check finds wrong.
    pub fn file_faults(&self) -> Result<Vec<Message>> {
        let mut faults =
            self.all("PRAGMA integrity_check(20)", [], |row| row.get::<_, String>(0))?;
        faults.retain(|fault| fault != "ok");
        Ok(faults.into_iter().map(Message::verbatim).collect())
    }

    pub fn audit(&'a self) -> Result<Audit<'a>> {
        Ok(Audit {
            view: self,
            formats: self.formats()?,
            tallies: BTreeMap::new(),
            live_members: BTreeMap::new(),
            members: 0,
        })
    }
}

impl Audit<'_> {
    /// Returns what is wrong with a record. `expected` is absent if the settings have changed since it was rendered.
    pub fn record(&mut self, stored: &Stored, expected: Option<&Entry>) -> Result<Vec<Message>> {
        let (view, mut faults) = (self.view, Vec::new());
        let sets: Vec<i64> = serde_json::from_str(
            &view.value::<String>("SELECT sets FROM records WHERE key = ?", [stored.key])?,
        )?;
        let mut seqs = Vec::new();
        for (FormatId(format), prefix) in &self.formats {
            let sql = format!("SELECT seq, xml FROM served_{format} WHERE record = ?");
            let served = view.one(&sql, [stored.key], |row| {
                Ok((row.get::<_, i64>(0)?, row.get::<_, Vec<u8>>(1)?))
            })?;
            let is_right = |entry: &Entry| match (&served, entry.payload(prefix)) {
                (Some((_, xml)), payload) => {
                    *xml == [&entry.header.0, &entry.header.1, payload.unwrap_or_default()]
                        .concat()
                        .as_bytes()
                }
                (None, payload) => payload.is_none(),
            };
            if !expected.is_none_or(is_right) {
                faults.push(msg!("fault-served", prefix));
            }
            if let Some((seq, _)) = served {
                let write = view.dated(seq)?.write;
                sets.iter()
                    .chain(&[0])
                    .for_each(|&set| *self.tallies.entry((*format, set, write)).or_default() += 1);
                seqs.extend((!seqs.contains(&seq)).then_some(seq));
            }
        }
        for &set in &sets {
            *self.live_members.entry(set).or_default() += i64::from(stored.is_public());
            for seq in &seqs {
                self.members += 1;
                if view.value::<i64>(
                    "SELECT count(*) FROM members WHERE set_id = ? AND seq = ?",
                    (set, seq),
                )? == 0
                {
                    faults.push(msg!("fault-not-member"));
                }
            }
        }
        if expected.is_some_and(|entry| {
            entry.search.as_ref().map(|text| text.digest(&sets))
                != view.search_digest(stored.key).unwrap_or_default()
        }) {
            faults.push(msg!("fault-index"));
        }
        let filing = view.filing(stored.key)?;
        if expected.is_some_and(|entry| entry.copy.as_ref().map(PublicCopy::filing) != filing) {
            faults.push(msg!("fault-work"));
        }
        Ok(faults)
    }

    /// Returns what is wrong with the whole, once every record has been seen.
    pub fn finish(mut self) -> Result<Vec<Message>> {
        let view = self.view;
        let tallies = view.all("SELECT * FROM tallies", [], |row| {
            Ok(((row.get(0)?, row.get(1)?, row.get(2)?), row.get(3)?))
        })?;
        let sets = view.all("SELECT id, records FROM sets WHERE records != 0", [], |row| {
            Ok((row.get(0)?, row.get(1)?))
        })?;
        self.live_members.retain(|_, records| *records > 0);
        let mut strays = 0;
        for (FormatId(format), _) in &self.formats {
            strays += view.value::<i64>(&format!("SELECT count(*) FROM served_{format} WHERE record NOT IN (SELECT key FROM records)"), [])?;
        }
        let mut earlier = view
            .connection
            .prepare(&format!("SELECT {} FROM history WHERE supplied NOT NULL", State::COLUMNS))?;
        let mut can_undo = true;
        for state in earlier.query_map([], State::read)? {
            can_undo &= state?.body.decode().is_ok();
        }
        let none = |sql| view.value::<i64>(sql, []).map(|count| count == 0);
        let checks = [
            (self.tallies == tallies.into_iter().collect(), msg!("fault-list-sizes")),
            (self.live_members == sets.into_iter().collect(), msg!("fault-set-sizes")),
            (
                view.value::<i64>("SELECT count(*) FROM members", [])? == self.members,
                msg!("fault-stray-member"),
            ),
            (can_undo, msg!("fault-history")),
            (
                none(
                    "SELECT count(*) FROM headings FULL JOIN (SELECT heading, count(*) AS found FROM copies JOIN heading_copies USING (heading, key) GROUP BY heading)
                      ON id = heading WHERE copies IS NOT found",
                )?,
                msg!("fault-copies"),
            ),
            (view.are_segments_true()?, msg!("fault-segments")),
            (
                none("SELECT count(*) FROM spans FULL JOIN (SELECT first_year, last_year, count(*) AS found FROM listing WHERE first_year NOT NULL GROUP BY 1, 2)
                      USING (first_year, last_year) WHERE records IS NOT coalesce(found, 0)")?,
                msg!("fault-spans"),
            ),
            (strays == 0, msg!("fault-stray-xml")),
            (
                none(
                    "SELECT count(*) FROM shapes WHERE records != (SELECT count(*) FROM records WHERE shape = shapes.id)",
                )?,
                msg!("fault-findings"),
            ),
            (
                none(
                    "SELECT count(*) FROM writes JOIN writes AS next ON next.id = writes.id + 1
                      WHERE next.datestamp < writes.datestamp OR next.last_seq < writes.last_seq",
                )?,
                msg!("fault-datestamps"),
            ),
        ];
        Ok(checks.into_iter().filter(|(holds, _)| !holds).map(|(_, fault)| fault).collect())
    }
}
