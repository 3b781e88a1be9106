//! The settings of a running server, which the desk can replace.

use std::sync::{Arc, PoisonError, RwLock};

use crate::settings::Settings;

pub struct LiveSettings {
    /// A proxy goes on using the base URL of these.
    pub first: Arc<Settings>,
    latest: RwLock<Arc<Settings>>,
}

impl LiveSettings {
    pub fn new(settings: Settings) -> Self {
        let first = Arc::new(settings);
        Self { latest: first.clone().into(), first }
    }

    pub fn get(&self) -> Arc<Settings> {
        self.latest.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn set(&self, settings: Settings) {
        *self.latest.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(settings);
    }
}
