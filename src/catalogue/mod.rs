//! A repository's folder: its settings, its crosswalks, and the writes to its database.

mod changes;
mod configuring;
pub mod convert;
pub mod doubts;
mod entering;
pub mod export;
mod folder;
pub mod import;
mod lookup;
pub mod mending;
mod packed;
mod pipeline;
pub mod report;
mod samples;
mod selection;
mod setup;
pub mod status;
mod step;
mod upkeep;
mod viewing;
mod works;
mod writing;

use std::{cell::RefCell, path::PathBuf, sync::Arc};

use anyhow::Result;

use crate::{
    message::Message,
    publish::Publisher,
    record::Datestamp,
    settings::CLOCK_VARIABLE,
    store::{Clock, Snapshot, Store},
};
use setup::Setup;

pub use setup::{load_crosswalks, read_toml};

pub use changes::{Edit, Edited};
pub use folder::{IfMissing, is_own_name, system_user};
pub use selection::Selection;
pub use viewing::Viewer;

pub const SETTINGS_FILE: &str = "tcm-oai.toml";
pub const ACCOUNTS_FILE: &str = "tcm-oai-users.toml";
pub const DATABASE_FILE: &str = "tcm-oai.sqlite";

pub struct Repository {
    pub folder: PathBuf,
    /// With the digest of the setup that it was made from.
    publisher: RefCell<(u128, Arc<Publisher>)>,
    pub clock: Clock,
    pub store: Store,
    /// Takes what the user should be told while a command runs.
    pub tell: Box<dyn Fn(Message)>,
    /// Who the log says made the writes.
    pub actor: String,
    /// Whether opening it made the database.
    is_new: bool,
}

/// Told the share of the work that is done. An error stops the work, and nothing is written.
pub type Progress<'a> = &'a mut dyn FnMut(f64) -> Result<()>;

/// How an operation went. The numbers are the exit statuses.
#[derive(Clone, Copy, PartialEq)]
pub enum Done {
    Wholly = 0,
    InPart = 1,
    Nothing = 2,
}

impl Done {
    pub fn from_counts(succeeded: u64, failed: u64) -> Self {
        match (succeeded, failed) {
            (_, 0) => Self::Wholly,
            (0, _) => Self::Nothing,
            _ => Self::InPart,
        }
    }
}

/// A test of the whole program can put it forward, by the seconds in a file that a variable names.
pub fn system_clock() -> Clock {
    let Some(path) = std::env::var_os(CLOCK_VARIABLE) else { return Arc::new(Datestamp::now) };
    Arc::new(move || {
        let ahead = std::fs::read_to_string(&path).ok().and_then(|text| text.parse::<i32>().ok());
        Datestamp(Datestamp::now().0 + i64::from(ahead.unwrap_or(0)))
    })
}

impl Repository {
    /// That of the settings as they were last read. A write reads them again.
    pub fn publisher(&self) -> Arc<Publisher> {
        self.publisher.borrow().1.clone()
    }

    /// That of the settings as they are now.
    fn latest_publisher(&self, view: &Snapshot<'_>) -> Result<Arc<Publisher>> {
        let setup = Setup::read(&self.folder)?.inheriting(view);
        if setup.digest() != self.publisher.borrow().0 {
            self.publisher.replace((setup.digest(), Arc::new(setup.publisher()?)));
        }
        Ok(self.publisher())
    }
}
