//! Files each record under its heading, and at the end of a write has the works brought up to date.
//!
//! The ids of headings, links and works all begin with a hash of their title. The changes wait in a
//! temporary table and are taken in that order, so a large write goes through each index once.

use anyhow::Result;

use super::{
    Snapshot,
    regroup::{Change, Regrouping},
    works::PublicCopy,
};
use crate::record::WorkId;

/// In headings. It bounds the memory of a large write.
const BATCH: usize = 2000;

#[derive(Default)]
pub(super) struct Filing {
    has_changes: bool,
    /// Every heading is to be grouped again, since the rules may have changed.
    pub is_thorough: bool,
}

impl Filing {
    pub fn put(
        &mut self,
        view: &Snapshot<'_>,
        key: i64,
        copy: Option<&PublicCopy>,
        is_new: bool,
    ) -> Result<()> {
        let (old, new) =
            (if is_new { None } else { view.filing(key)? }, copy.map(PublicCopy::filing));
        let statement = |sql| view.connection.prepare_cached(sql);
        if old == new && !self.is_thorough {
            return Ok(());
        } else if !std::mem::replace(&mut self.has_changes, true) {
            let sql =
                "CREATE TEMP TABLE IF NOT EXISTS changes (heading, key, copies, former_work, body)";
            view.connection.execute_batch(sql)?;
        }
        let mut wait = statement("INSERT INTO temp.changes VALUES (?, ?, ?, ?, ?)")?;
        let mut former_work = None;
        if let Some((heading, _)) = old {
            former_work = view.work_of(key)?.map(|work| work.0);
            wait.execute((heading, key, -1, None::<i64>, None::<&str>))?;
            statement("DELETE FROM copies WHERE key = ?")?.execute([key])?;
        }
        if let Some((copy, (heading, shelf))) = copy.zip(new) {
            wait.execute((heading, key, 1, former_work, &copy.body))?;
            statement("INSERT INTO copies VALUES (?, ?, ?)")?.execute((key, heading, shelf))?;
        }
        Ok(())
    }

    pub fn flush(&mut self, view: &Snapshot<'_>) -> Result<()> {
        if !std::mem::take(&mut self.has_changes) {
            return Ok(());
        }
        let statement = |sql| view.connection.prepare_cached(sql);
        let mut enter = statement("INSERT INTO heading_copies VALUES (?, ?)")?;
        let mut remove = statement("DELETE FROM heading_copies WHERE (heading, key) = (?, ?)")?;
        let mut changes = statement("SELECT * FROM temp.changes ORDER BY heading, rowid")?;
        let (mut rows, mut batch, mut last) =
            (changes.query([])?, Regrouping::new(self.is_thorough), 0);
        while let Some(row) = rows.next()? {
            let (heading, key, copies): (i64, i64, i64) = (row.get(0)?, row.get(1)?, row.get(2)?);
            if std::mem::replace(&mut last, heading) != heading && batch.size() >= BATCH {
                batch.flush(view)?;
            }
            if copies > 0 { &mut enter } else { &mut remove }.execute((heading, key))?;
            let (former_work, body) =
                (row.get::<_, Option<i64>>(3)?.map(WorkId), row.get_ref(4)?.as_str_or_null()?);
            batch.take(view, Change { heading, copies, body, former_work })?;
        }
        drop(rows);
        batch.flush(view)?;
        Ok(view.connection.execute_batch("DELETE FROM temp.changes")?)
    }
}
