//! Backups and the integrity check.

use std::{
    fs::{self, File},
    io,
    path::Path,
};

use anyhow::{Context, Result, bail};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{
    DATABASE_FILE, Progress, Repository, SETTINGS_FILE, is_own_name, setup::crosswalk_paths,
};
use crate::{
    files::{self, Draft},
    message::{Message, msg},
    store::{self, Store},
};

const FAULTS_REPORTED: usize = 50;

impl Repository {
    /// An earlier backup is replaced, and only by a sound one that has all it had.
    pub fn backup(&self, path: &Path) -> Result<()> {
        self.check_may_replace(path)?;
        let write = || {
            let draft = Draft::of(path)?;
            let copy = self.store.copy_to(draft.temporary_path())?;
            if let Some(fault) = self.faults_of(&copy)?.0.first() {
                bail!(msg!("backup-unsound", fault));
            }
            drop(copy);
            Ok(draft.replace()?)
        };
        write().with_context(|| msg!("cannot-write", path = path.display()))
    }

    /// A zip that unpacks to a folder with this repository in it, without its accounts.
    pub fn archive(&self, out: &File, progress: Progress<'_>) -> Result<()> {
        let work = tempfile::Builder::new().prefix(".tcm-oai-").tempdir_in(&self.folder)?;
        let copy = work.path().join(DATABASE_FILE);
        self.backup(&copy)?;
        progress(0.7)?;
        let mut parts = vec![
            (DATABASE_FILE.into(), copy),
            (SETTINGS_FILE.into(), self.folder.join(SETTINGS_FILE)),
        ];
        for path in crosswalk_paths(&self.folder)? {
            parts.push((
                format!("crosswalks/{}", path.file_name().unwrap_or_default().display()),
                path,
            ));
        }
        let mut zip = ZipWriter::new(io::BufWriter::new(out));
        for (name, path) in parts {
            let is_large = fs::metadata(&path)?.len() >= u32::MAX.into();
            zip.start_file::<String, _>(
                name,
                SimpleFileOptions::default().compression_level(Some(1)).large_file(is_large),
            )?;
            io::copy(&mut File::open(path)?, &mut zip)?;
        }
        Ok(io::Write::flush(&mut zip.finish()?)?)
    }

    fn check_may_replace(&self, path: &Path) -> Result<()> {
        let (head, name) = (files::head(path), path.display());
        let head = head.with_context(|| msg!("cannot-read", path = name))?;
        // A backup may have the database's own name, as long as no repository lives there.
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        let restores = real.ends_with(DATABASE_FILE) && head.is_empty();
        let is_in_use =
            (is_own_name(&real) && !restores && real.with_file_name(SETTINGS_FILE).exists())
                || files::has_content(&files::with_suffix(path, "-wal"));
        let is_special = path.exists() && !path.is_file();
        if is_in_use || is_special || !(head.is_empty() || store::is_ours(&head)) {
            bail!(msg!("not-a-backup", name));
        } else if head.is_empty() {
            return Ok(());
        }
        match self.store.descends_from(path) {
            Ok(true) => Ok(()),
            Ok(false) => bail!(msg!("backup-of-another", name)),
            Err(error) if store::is_damage(&error) => bail!(msg!("backup-unreadable", name)),
            Err(error) => Err(error.context(msg!("cannot-read", path = name))),
        }
    }

    /// Returns the first of what is wrong, and how many records were checked.
    pub fn verify(&self) -> Result<(Vec<Message>, u64)> {
        self.faults_of(&self.store)
    }

    fn faults_of(&self, store: &Store) -> Result<(Vec<Message>, u64)> {
        let (publisher, view) = (self.publisher(), store.snapshot()?);
        let (mut faults, mut checked) = (Vec::new(), 0);
        let mut check = || {
            faults = view.file_faults()?;
            let (mut audit, is_current) =
                (view.audit()?, view.fingerprint()? == publisher.fingerprint);
            view.each_record(|stored| {
                checked += 1;
                let id = stored
                    .layers()
                    .with_context(|| msg!("record-number", key = stored.key))?
                    .supplied
                    .id;
                let expected = || {
                    publisher.in_its_sets(
                        &view,
                        publisher.entry_of(&stored.state)?,
                        Some(stored.key),
                    )
                };
                let expected = is_current.then(expected).transpose()?;
                let found = audit
                    .record(&stored, expected.as_ref())?
                    .into_iter()
                    .map(|fault| msg!("fault-of-record", id, fault));
                faults.extend(found.take(FAULTS_REPORTED.saturating_sub(faults.len())));
                Ok(())
            })?;
            faults.extend(audit.finish()?);
            anyhow::Ok(())
        };
        if let Err(error) = check() {
            faults.push(msg!("verify-stopped", error));
        }
        Ok((faults, checked))
    }
}
