//! A `--map` file: what one library's columns mean, and the values that all its records share.

use anyhow::Result;
use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;

use super::{
    choices::Choices,
    columns::{ColumnReport, spelling},
};
use crate::{
    mapping::{Destination, List, Located, Mistake, Target, TomlFile, reworded, target},
    message::{Message, msg},
    profile::Profile,
    record::Text,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MapFile {
    #[serde(default)]
    columns: IndexMap<String, Spanned<toml::Value>>,
    #[serde(default)]
    constants: IndexMap<String, Spanned<List<String>>>,
}

#[derive(Default)]
pub struct ColumnMap {
    /// By the folded name, with the name as written.
    columns: IndexMap<String, (String, Target)>,
    /// Supplied to each record that has no value of its own there.
    pub(super) constants: Vec<(Target, Vec<Text>)>,
    /// The profile whose elements the map names.
    pub(super) profile: Option<&'static Profile>,
    /// It was made by someone who saw where the other columns go.
    is_partial: bool,
}

impl ColumnMap {
    pub fn compile(file: &TomlFile, profile: &'static Profile) -> Result<Self> {
        let MapFile { columns, constants } = file.parse()?;
        let column = |(name, entry): (&String, &Spanned<toml::Value>)| {
            let target = entry.compile(|entry| match entry {
                toml::Value::String(to) => target(to, profile),
                toml::Value::Table(_) => entry
                    .clone()
                    .try_into::<Destination>()
                    .map_err(|error| reworded(error.message()))
                    .and_then(|to| to.target(profile))
                    .map_err(|error| msg!("map-needs-quotes", error)),
                _ => Err(msg!("map-entry-wrong")),
            })?;
            Ok((spelling(name), (name.clone(), target)))
        };
        let constant = |(path, texts): (&String, &Spanned<List<String>>)| {
            let target = texts.compile(|_| constant_target(path, profile))?;
            Ok((target, texts.get_ref().iter().filter_map(|text| Text::new(text)).collect()))
        };
        let compiled = || -> Result<Self, Mistake> {
            let columns = columns.iter().map(column).collect::<Result<_, Mistake>>()?;
            let constants = constants.iter().map(constant).collect::<Result<_, Mistake>>()?;
            Ok(Self { columns, constants, profile: Some(profile), is_partial: false })
        };
        compiled().map_err(|mistake| file.report(mistake))
    }

    pub fn of_choices(choices: &Choices) -> Result<Self, Message> {
        let profile = Profile::named(&choices.profile)?;
        let column = |(name, to): (&String, &String)| {
            Ok((spelling(name), (name.clone(), target(to, profile)?)))
        };
        let constant = |(path, text): (&String, &Text)| {
            Ok((constant_target(path, profile)?, vec![text.clone()]))
        };
        Ok(Self {
            columns: choices.columns.iter().map(column).collect::<Result<_, Message>>()?,
            constants: choices.constants.iter().map(constant).collect::<Result<_, Message>>()?,
            profile: Some(profile),
            is_partial: true,
        })
    }

    /// False for the map of an import that has none.
    pub fn is_given(&self) -> bool {
        self.profile.is_some()
    }

    pub(super) fn target(&self, column: &str) -> Option<&Target> {
        self.columns.get(&spelling(column)).map(|(_, target)| target)
    }

    pub(super) fn names_all_that_is_public(&self) -> bool {
        !self.columns.is_empty() && !self.is_partial
    }

    /// The names in the map that none of these columns has: likely slips.
    pub fn unused<'a>(&self, columns: impl Iterator<Item = &'a str>) -> Vec<&str> {
        let present: Vec<_> = columns.map(spelling).collect();
        self.columns
            .iter()
            .filter(|(key, _)| !present.contains(key))
            .map(|(_, (name, _))| name.as_str())
            .collect()
    }
}

fn constant_target(path: &str, profile: &'static Profile) -> Result<Target, Message> {
    match target(path, profile)? {
        Target::Id
        | Target::Provenance
        | Target::Rights
        | Target::Card
        | Target::Ignore
        | Target::Local(None) => Err(msg!("map-not-constant", path)),
        target => Ok(target),
    }
}

const MAP_HEAD: &str = r#"# What the columns mean. Edit this file, and give it to `tcm-oai import` with --map.
#
#   "书名" = "title"                             an element, as `tcm-oai template` lists them
#   "编号" = "id"                                also "set", "local" (kept, not published), "ignore"
#   "著录" = "card"                              a whole description: title / author. -- edition
#   "主题" = { to = "keyword", split = "/" }     several values in a cell; split = [] for never
#   "类号" = { to = "categorizingWord", scheme = "CLC" }      also lang = "zh-Hant"

[columns]
"#;

const CONSTANTS_HEAD: &str =
    "\n# Supplied to each record that has no value of its own.\n[constants]\n";
const CONSTANTS_EXAMPLE: &str =
    "# type = \"古籍\"\n# rights = \"馆内阅览\"\n# institution = \"某某图书馆\"\n";

/// A map file that sends the columns where they went, with the constants of the map in use.
pub fn write_map<'a>(
    columns: impl Iterator<Item = &'a ColumnReport>,
    in_use: &ColumnMap,
) -> Result<String> {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let line = |report: &ColumnReport| {
        let mut table = toml::Table::try_from(report)?;
        table.retain(|key, _| !["column", "by_content", "looks_like", "separator"].contains(&key));
        let to = if table.len() == 1 {
            quoted(&report.to)
        } else {
            toml::Value::from(table).to_string()
        };
        let advice =
            report.looks_like.as_ref().map(|other| format!("  # looks like {}", quoted(other)));
        anyhow::Ok(format!("{} = {to}{}\n", quoted(&report.column), advice.unwrap_or_default()))
    };
    let mut lines = IndexMap::new();
    for report in columns {
        lines.entry(spelling(&report.column)).or_insert(line(report)?);
    }
    // The map may serve other files too, and keep a column of theirs private.
    for (key, (name, target)) in &in_use.columns {
        if !lines.contains_key(key) {
            lines.insert(key.clone(), line(&ColumnReport::new(name, target))?);
        }
    }
    let constants = in_use.constants.iter().map(|(target, texts)| {
        format!(
            "{} = {}\n",
            quoted(&target.to_string()),
            toml::Value::from(texts.iter().map(Text::as_str).collect::<Vec<_>>())
        )
    });
    let constants = if in_use.constants.is_empty() {
        CONSTANTS_EXAMPLE.into()
    } else {
        constants.collect::<String>()
    };
    Ok(format!("{MAP_HEAD}{}{CONSTANTS_HEAD}{constants}", lines.into_values().collect::<String>()))
}
