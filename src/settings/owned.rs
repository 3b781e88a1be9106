//! The settings that a librarian owns, and writing them into the file without losing its comments.

use anyhow::{Result, bail};
use serde::Serialize;
use toml_edit::{DocumentMut, Item};

use super::{
    Settings, overruling_variable,
    values::{BaseUrl, ElementPath, Email, WebAddress},
};
use crate::{message::msg, record::Text};

#[derive(Clone, Serialize)]
pub struct Owned {
    pub name: Text,
    pub description: Option<Text>,
    pub base_url: BaseUrl,
    pub admin_email: Vec<Email>,
    pub formats: Vec<String>,
    pub withhold: Vec<ElementPath>,
    pub metadata_rights: Option<WebAddress>,
}

impl Owned {
    pub const KEYS: [&str; 7] = [
        "name",
        "description",
        "base_url",
        "admin_email",
        "formats",
        "withhold",
        "metadata_rights",
    ];

    pub fn of(settings: &Settings) -> Self {
        Self {
            name: settings.name.clone(),
            description: settings.description.clone(),
            base_url: settings.base_url.clone(),
            admin_email: settings.admin_email.to_vec(),
            formats: settings.formats.to_vec(),
            withhold: settings.withhold.to_vec(),
            metadata_rights: settings.metadata_rights.clone(),
        }
    }

    pub fn digest(&self) -> String {
        format!("{:x}", xxhash_rust::xxh3::xxh3_64(&serde_json::to_vec(self).unwrap_or_default()))
    }

    /// The settings file, with those keys changed in which this differs from `current`.
    pub fn written_over(&self, current: &Self, text: &str) -> Result<String> {
        let (mut document, new, old) = (
            text.parse::<DocumentMut>()?,
            toml::Table::try_from(self)?,
            toml::Table::try_from(current)?,
        );
        for key in Self::KEYS.into_iter().filter(|key| new.get(*key) != old.get(*key)) {
            if let Some(variable) = overruling_variable(key) {
                bail!(msg!("setting-overruled", variable));
            }
            match new.get(key) {
                Some(value) => document[key] = Item::Value(value.to_string().parse()?),
                None => _ = document.remove(key),
            }
        }
        Ok(document.to_string())
    }
}
