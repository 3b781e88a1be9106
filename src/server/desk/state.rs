//! What the desk keeps between requests. All of it ends with the server.

use std::sync::{Arc, Mutex, OnceLock, atomic::AtomicUsize};

use super::{jobs::Jobs, links::Links, uploads::Uploads, writer::Writer};
use crate::{
    accounts::Attempts,
    catalogue::{SETTINGS_FILE, Viewer},
    client::check::Report,
    files::has_content,
    record::Datestamp,
    server::live::LiveSettings,
};

pub struct Desk {
    pub viewer: Viewer,
    pub settings: Arc<LiveSettings>,
    pub links: Links,
    pub(super) attempts: Mutex<Attempts>,
    /// How many passwords are being checked.
    pub(super) verifying: AtomicUsize,
    pub(super) jobs: Jobs,
    pub(super) uploads: Uploads,
    pub(super) last_check: Mutex<Option<(Datestamp, Report)>>,
    writer: OnceLock<Writer>,
}

impl Desk {
    pub fn new(viewer: Viewer, settings: Arc<LiveSettings>, links: Links) -> Self {
        let (attempts, verifying, jobs, uploads, last_check, writer) = Default::default();
        Self { viewer, settings, links, attempts, verifying, jobs, uploads, last_check, writer }
    }

    pub(super) fn now(&self) -> Datestamp {
        (self.viewer.clock)()
    }

    pub(super) fn is_set_up(&self) -> bool {
        has_content(&self.viewer.folder.join(SETTINGS_FILE))
    }

    pub(super) fn writer(&self) -> &Writer {
        self.writer.get_or_init(|| {
            Writer::start(
                self.viewer.folder.clone(),
                self.viewer.clock.clone(),
                self.settings.clone(),
            )
        })
    }
}
