//! Backups and the integrity check.

use std::{fs, io::Read, path::Path};

use anyhow::{Context, Result, bail};

use super::{DATABASE_FILE, Repository, draft_beside};

const FAULTS_REPORTED: usize = 50;

impl Repository {
    /// An earlier backup is replaced, and only by a whole new one. Any other file is left alone.
    pub fn backup(&self, path: &Path) -> Result<()> {
        if path.exists() {
            let mut magic = Vec::new();
            fs::File::open(path)
                .and_then(|file| file.take(16).read_to_end(&mut magic))
                .with_context(|| format!("cannot read {}", path.display()))?;
            let is_in_use =
                path.canonicalize()?.file_name().is_some_and(|name| name == DATABASE_FILE);
            if is_in_use || !(magic.is_empty() || magic == b"SQLite format 3\0") {
                bail!(
                    "{} exists and is not an earlier backup; choose another name",
                    path.display()
                );
            }
        }
        let write = || {
            let draft = draft_beside(path)?;
            self.store.copy_to(draft.path())?;
            draft.as_file().sync_all()?;
            anyhow::Ok(draft.persist(path).map(drop)?)
        };
        write().with_context(|| format!("cannot write {}", path.display()))
    }

    /// Returns the first of what is wrong, and how many records were checked.
    pub fn verify(&self) -> Result<(Vec<String>, u64)> {
        let (publisher, view) = (self.publisher()?, self.store.snapshot()?);
        let (mut faults, mut checked) = (Vec::new(), 0);
        let mut check = || {
            faults = view.file_faults()?;
            let (mut audit, is_current) =
                (view.audit()?, view.fingerprint()? == publisher.fingerprint);
            view.each_record(|stored| {
                checked += 1;
                let record = stored
                    .body
                    .decode()
                    .with_context(|| format!("record number {}", stored.key))?;
                let id = record.id.clone();
                let expected = is_current
                    .then(|| publisher.entry_again(record, stored.is_deleted))
                    .transpose()?;
                let found = audit
                    .record(&stored, expected.as_ref())?
                    .into_iter()
                    .map(|fault| format!("the record {id}: {fault}"));
                faults.extend(found.take(FAULTS_REPORTED.saturating_sub(faults.len())));
                Ok(())
            })?;
            faults.extend(audit.finish()?);
            anyhow::Ok(())
        };
        if let Err(error) = check() {
            faults.push(format!("the check could not go on: {error}"));
        }
        Ok((faults, checked))
    }
}
