//! What an import is asked to do, and what it has been found to come to.

use std::{collections::BTreeMap, path::Path};

use anyhow::{Result, bail};

use super::{intake::file_label, revise::Claim, spool::SpoolReader, summary::Summary};
use crate::{catalogue::step::Step, ingest::ColumnMemory, message::msg, store::Action};

#[derive(Default)]
pub struct Options {
    /// The name under which the records are kept. By default, that of each one's file.
    pub source: Option<String>,
    pub sync: bool,
    pub force: bool,
    pub dry_run: bool,
    pub strict: bool,
}

pub struct Plan {
    /// The last change to records, and the fingerprint of the settings, that it was made for.
    pub(super) basis: (i64, String),
    pub(super) action: Action,
    pub(super) subject: String,
    pub(super) steps: SpoolReader<Step>,
    pub(super) memories: BTreeMap<String, ColumnMemory>,
    pub summary: Summary,
}

impl Options {
    pub(super) fn source_of(&self, path: &Path) -> String {
        self.source
            .clone()
            .unwrap_or_else(|| file_label(Path::new(path.file_name().unwrap_or_default())))
    }

    pub(super) fn claim(&self) -> Claim {
        if self.force { Claim::ForcedId } else { Claim::Id }
    }
}

/// A source that has lost this much is more likely to be the wrong one.
pub(super) fn check_share(gone: usize, held: usize, source: &str) -> Result<()> {
    if gone * 5 > held {
        bail!(msg!("sync-too-many", gone, held, source));
    }
    Ok(())
}
