//! `tcm-oai.toml`, checked as it is read.

mod owned;
mod sets;
mod values;

use std::{
    ffi::OsString,
    num::{NonZeroU16, NonZeroUsize},
};

use anyhow::{Result, anyhow, bail};
use serde::{Deserialize, Serialize};

use crate::{
    identity::work::Work,
    mapping::{List, TomlFile, reworded},
    message::{Message, msg},
    profile::{Profile, unknown_name},
    record::{SetSpec, Text},
};

pub use owned::Owned;
pub use sets::{SetRule, ValueSet};
pub use values::{BaseUrl, ElementPath, Email, PageSize, RepositoryId, WebAddress};

#[derive(Clone, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Settings {
    pub name: Text,
    pub base_url: BaseUrl,
    pub admin_email: List<Email>,
    pub repository_id: RepositoryId,
    pub description: Option<Text>,
    #[serde(default = "default_formats")]
    pub formats: List<String>,
    #[serde(default)]
    pub page_size: PageSize,
    #[serde(default)]
    pub withhold: List<ElementPath>,
    /// The part of `withhold` that is not from the file.
    #[serde(skip)]
    pub withheld_by_variable: Option<Vec<ElementPath>>,
    #[serde(default)]
    pub friends: List<WebAddress>,
    pub metadata_rights: Option<WebAddress>,
    #[serde(default = "ValueSet::defaults")]
    pub value_sets: Vec<ValueSet>,
    #[serde(default)]
    pub set_rules: Vec<SetRule>,
    #[serde(default = "on")]
    pub works: bool,
    #[serde(default = "on")]
    pub classes: bool,
    #[serde(default)]
    pub listed_works: Vec<Work>,
    #[serde(default)]
    pub physicians: Vec<Vec<Text>>,
    #[serde(default = "default_listen")]
    pub listen: String,
    pub workers: Option<NonZeroUsize>,
    #[serde(default = "number::<256>")]
    pub max_connections: NonZeroU16,
    /// In seconds.
    #[serde(default = "number::<120>")]
    pub timeout: NonZeroU16,
    #[serde(default = "on")]
    pub access_log: bool,
    #[serde(default = "on")]
    pub metrics: bool,
    #[serde(default = "on")]
    pub quality: bool,
    #[serde(default = "on")]
    pub thumbnails: bool,
}

fn number<const N: u16>() -> NonZeroU16 {
    NonZeroU16::new(N).unwrap_or(NonZeroU16::MIN)
}

fn on() -> bool {
    true
}

pub fn default_formats() -> List<String> {
    List(
        ["oai_dc"]
            .into_iter()
            .chain(Profile::all().iter().map(|profile| profile.name.as_str()))
            .map(String::from)
            .collect(),
    )
}

pub fn default_listen() -> String {
    "127.0.0.1:8080".into()
}

/// How a setting's value is written in an environment variable.
#[derive(Clone, Copy)]
enum Spelling {
    Text,
    /// Separated by commas.
    List,
    Toml,
}

/// These begin like the variables of settings, and are none.
pub const LANGUAGE_VARIABLE: &str = "TCM_OAI_LANG";
pub const CLOCK_VARIABLE: &str = "TCM_OAI_TEST_CLOCK";
const VARIABLE_PREFIX: &str = "TCM_OAI_";
const VARIABLES: [(&str, Spelling); 24] = [
    ("name", Spelling::Text),
    ("base_url", Spelling::Text),
    ("admin_email", Spelling::List),
    ("repository_id", Spelling::Text),
    ("description", Spelling::Text),
    ("formats", Spelling::List),
    ("page_size", Spelling::Toml),
    ("withhold", Spelling::List),
    ("friends", Spelling::List),
    ("metadata_rights", Spelling::Text),
    ("value_sets", Spelling::Toml),
    ("set_rules", Spelling::Toml),
    ("works", Spelling::Toml),
    ("classes", Spelling::Toml),
    ("listed_works", Spelling::Toml),
    ("physicians", Spelling::Toml),
    ("listen", Spelling::Text),
    ("workers", Spelling::Toml),
    ("max_connections", Spelling::Toml),
    ("timeout", Spelling::Toml),
    ("access_log", Spelling::Toml),
    ("metrics", Spelling::Toml),
    ("quality", Spelling::Toml),
    ("thumbnails", Spelling::Toml),
];

impl Settings {
    /// Reads the file, then lays `TCM_OAI_*` variables over it.
    pub fn read(
        file: &TomlFile,
        environment: impl Iterator<Item = (OsString, OsString)>,
    ) -> Result<Self> {
        let mut settings: Self = file.parse()?;
        let mut table: toml::Table = file.parse()?;
        let mut has_withhold = false;
        for (variable, text) in environment {
            let variable = variable.to_string_lossy();
            has_withhold |= variable.strip_prefix(VARIABLE_PREFIX) == Some("WITHHOLD");
            if variable.starts_with(VARIABLE_PREFIX)
                && ![LANGUAGE_VARIABLE, CLOCK_VARIABLE].contains(&&*variable)
            {
                let mut apply = || {
                    let (key, value) = from_variable(
                        &variable,
                        text.to_str().ok_or_else(|| msg!("variable-not-utf8"))?,
                    )?;
                    table.insert(key.into(), value);
                    table.clone().try_into().map_err(|error| reworded(error.message()))
                };
                settings = apply().map_err(|problem: Message| {
                    anyhow!(msg!("variable-wrong", variable, problem))
                })?;
            }
        }
        if has_withhold {
            settings.withheld_by_variable = Some(settings.withhold.to_vec());
        }
        settings.check().map_err(|problem| problem.context(file.name.clone()))?;
        Ok(settings)
    }

    /// What a server runs with until its repository has been made.
    pub fn provisional(base_url: &str) -> Result<Self> {
        let essentials = Essentials {
            name: "tcm-oai".parse()?,
            base_url: base_url.parse()?,
            admin_email: "oai@example.org".parse()?,
            repository_id: "example.org".parse()?,
            formats: default_formats().0,
            page_size: PageSize::default(),
        };
        Self::read(
            &TomlFile { name: "tcm-oai".into(), text: essentials.to_toml(&[]) },
            std::env::vars_os(),
        )
    }

    /// Whether a spec lies among the sets that are worked out from a record's values.
    pub fn is_value_set(&self, spec: &str) -> bool {
        spec.parse::<SetSpec>()
            .is_ok_and(|spec| self.value_sets.iter().any(|set| spec.is_within(&set.spec)))
    }

    fn check(&self) -> Result<()> {
        if self.admin_email.is_empty() {
            bail!(msg!("no-admin-email"));
        } else if !self.formats.iter().any(|prefix| prefix == "oai_dc") {
            bail!(msg!("oai-dc-required"));
        } else if let Some(path) = self.withhold.iter().find(|path| path.is_main_title()) {
            bail!(msg!("title-withheld", path));
        }
        sets::check(&self.value_sets, &self.set_rules)
    }
}

/// The variable that overrules a key of the file, if it is set.
pub fn overruling_variable(key: &str) -> Option<String> {
    Some(format!("{VARIABLE_PREFIX}{}", key.to_uppercase()))
        .filter(|name| std::env::var_os(name).is_some())
}

fn from_variable(variable: &str, text: &str) -> Result<(&'static str, toml::Value), Message> {
    let names = VARIABLES.map(|(key, _)| format!("{VARIABLE_PREFIX}{}", key.to_uppercase()));
    let Some((&(key, spelling), _)) =
        VARIABLES.iter().zip(&names).find(|(_, name)| *name == variable)
    else {
        return Err(unknown_name(msg!("kind-setting"), variable, names.iter().map(String::as_str)));
    };
    let value = match spelling {
        Spelling::Text => text.into(),
        Spelling::List => text
            .split(',')
            .map(str::trim)
            .filter(|item| !item.is_empty())
            .collect::<Vec<_>>()
            .into(),
        Spelling::Toml => text.trim().parse().unwrap_or_else(|_| text.into()),
    };
    Ok((key, value))
}

/// The answers that `init` needs.
pub struct Essentials {
    pub name: Text,
    pub base_url: BaseUrl,
    pub admin_email: Email,
    pub repository_id: RepositoryId,
    pub formats: Vec<String>,
    pub page_size: PageSize,
}

impl Essentials {
    /// The commented settings file.
    pub fn to_toml(&self, withheld: &[String]) -> String {
        let withhold = match withheld {
            [] => r#"#withhold = ["obtainWay", "storageLocation.collectionNumber"]"#.into(),
            paths => format!("withhold = {}", toml::Value::from(paths.to_vec())),
        };
        let text = |value: &dyn ToString| toml::Value::from(value.to_string()).to_string();
        format!(
            include_str!("template.toml"),
            name = text(&self.name),
            base_url = text(&self.base_url),
            admin_email = text(&self.admin_email),
            repository_id = text(&self.repository_id),
            formats = toml::Value::from(self.formats.clone()),
            page_size = self.page_size.get(),
            withhold = withhold,
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file() -> TomlFile {
        let essentials = Essentials {
            name: "\"醫\" {x}".parse().unwrap(),
            base_url: "https://x.org/oai".parse().unwrap(),
            admin_email: "a@x.org".parse().unwrap(),
            repository_id: "x.org".parse().unwrap(),
            formats: default_formats().0,
            page_size: PageSize::default(),
        };
        TomlFile { name: "settings".into(), text: essentials.to_toml(&[]) }
    }

    #[test]
    fn the_examples_in_the_template_are_valid() {
        let plain = Settings::read(&file(), std::iter::empty()).unwrap();
        assert_eq!(plain.name.as_str(), "\"醫\" {x}");
        // Comments have a space after the #, examples do not.
        let text = file()
            .text
            .lines()
            .map(|line| {
                line.strip_prefix('#')
                    .filter(|rest| !rest.starts_with(' ') || rest.starts_with("  "))
                    .unwrap_or(line)
            })
            .collect::<Vec<_>>()
            .join("\n");
        let full = Settings::read(&TomlFile { text, ..file() }, std::iter::empty()).unwrap();
        assert_eq!(full.set_rules.len(), 2);
        assert_eq!(serde_json::json!(full.value_sets), serde_json::json!(plain.value_sets));
    }

    #[test]
    fn every_setting_has_a_variable_and_a_line_in_the_template() {
        let settings = serde_json::json!(Settings::read(&file(), std::iter::empty()).unwrap());
        let keys: Vec<_> = settings.as_object().unwrap().keys().collect();
        assert_eq!(keys, VARIABLES.map(|(key, _)| key));
        keys.iter().for_each(|key| assert!(file().text.contains(&format!("{key} = ")), "{key}"));
    }
}
