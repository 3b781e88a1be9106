use anyhow::Result;

use super::{layout::Page, text::Script};
use crate::{
    profile::Profile,
    record::{Field, RecordId},
    store::Stored,
};

/// What a page may show of a record. Pages reach records through this alone.
pub struct Public {
    pub id: RecordId,
    pub profile: &'static Profile,
    pub fields: Vec<Field>,
    pub script: Script,
}

impl Public {
    pub fn new(page: &Page<'_>, stored: &Stored) -> Result<Self> {
        let layers = stored.layers()?;
        let (record, _) = crate::enrich::derive(&layers)?;
        let (profile, ruling) = (record.profile()?, layers.corrections.ruling.as_ref());
        let fields = page.publication.classed_fields(profile, &record, ruling).0.into_owned();
        Ok(Self { id: record.id, profile, script: Script::of(profile, &fields), fields })
    }
}

impl Page<'_> {
    pub fn record_href(&self, id: &RecordId) -> String {
        self.href(&format!("records/{}", id.path_segment()), [])
    }
}
