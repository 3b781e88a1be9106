//! Brings an older file up to today's tables, in one transaction.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use foldhash::HashSet;
use rusqlite::{Connection, OptionalExtension, TransactionBehavior};

use super::{
    Body,
    schema::{APPLICATION_ID, MIGRATIONS, is_outdated},
};
use crate::{
    enrich::recover_supplied,
    identity::is_derived_id,
    ingest::ColumnMemory,
    message::{Message, msg},
    record::Record,
};

pub fn migrate(connection: &mut Connection, tell: &dyn Fn(Message)) -> Result<()> {
    // Most records then fit in a page, so a list is read without following overflow chains.
    connection.pragma_update(None, "page_size", 16_384)?;
    connection.pragma_update(None, "journal_mode", "WAL")?;
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // Another process may have been first.
    if is_outdated(&transaction)? {
        let version: u32 =
            transaction.pragma_query_value(None, "user_version", |row| row.get(0))?;
        if version > 0 {
            tell(msg!("migrating", version = MIGRATIONS.len()));
        }
        for (from, step) in MIGRATIONS.iter().enumerate().skip(version as usize) {
            transaction.execute_batch(step)?;
            if from == 1 {
                separate_layers(&transaction, tell)?;
            }
        }
        transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
        transaction.pragma_update(None, "user_version", MIGRATIONS.len() as u32)?;
    }
    Ok(transaction.commit()?)
}

/// Version 1 kept only the finished record, from which this recovers what was supplied.
fn separate_layers(connection: &Connection, tell: &dyn Fn(Message)) -> Result<()> {
    let sql = "SELECT (SELECT count(*) FROM records) + (SELECT count(supplied) FROM history)";
    let total: i64 = connection.query_row(sql, [], |row| row.get(0))?;
    let (mut done, mut local_names) = (0, BTreeMap::<String, BTreeSet<String>>::new());
    let mut changed = connection.prepare("SELECT record FROM history WHERE supplied NOT NULL")?;
    let changed: HashSet<i64> =
        changed.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
    for table in ["records", "history"] {
        let mut next = connection.prepare(&format!(
            "SELECT rowid, source, deleted, supplied FROM {table} WHERE rowid > ? AND supplied NOT NULL ORDER BY rowid LIMIT 1"
        ))?;
        let mut update = connection.prepare(&format!(
            "UPDATE {table} SET supplied = ?, remarks = ?, minted = ? WHERE rowid = ?"
        ))?;
        let read = |row: &rusqlite::Row<'_>| row.try_into();
        let mut after = 0;
        while let Some(row) = next.query_row([after], read).optional()? {
            let (rowid, source, is_deleted, body): (i64, String, bool, Vec<u8>) = row;
            after = rowid;
            // A damaged record stays as it is, for `verify` to report.
            if let Ok(record) = serde_json::from_slice::<Record>(&body) {
                // A person takes a statement apart in a structured file, or by editing an export.
                let is_structured = [".json", ".jsonl", ".ndjson", ".xml"]
                    .iter()
                    .any(|ending| source.to_lowercase().ends_with(ending));
                let was_read_here =
                    table == "records" && !is_structured && !changed.contains(&rowid);
                if table == "records" && !is_deleted && !record.local.is_empty() {
                    let names = record.local.iter().map(|(name, _)| name.to_string());
                    local_names.entry(source).or_default().extend(names);
                }
                let is_minted = is_derived_id(&record);
                let body = Body::encode(&recover_supplied(record, was_read_here))?;
                update.execute((body.supplied.as_bytes(), &body.remarks, is_minted, rowid))?;
            }
            done += 1;
            if done * 10 / total > (done - 1) * 10 / total && (total >= 1000 || done == total) {
                tell(msg!("migration-progress", percent = done * 100 / total));
            }
        }
    }
    for (source, names) in local_names {
        let memory =
            ColumnMemory { local_names: names.into_iter().collect(), ..ColumnMemory::default() };
        connection.execute(
            "INSERT INTO sources VALUES (?, 0, ?)",
            (source, serde_json::to_string(&memory)?),
        )?;
    }
    Ok(())
}
