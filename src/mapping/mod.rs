//! The mapping engine. What the files in `crosswalks/` say is what runs.

mod aliases;
mod down;
mod engine;
mod file;
#[cfg(test)]
mod manual;
mod markup;
mod need;
mod target;
mod up;
mod written;

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail};
use include_dir::{Dir, include_dir};
use serde::Deserialize;
use toml::Spanned;

use crate::{
    message::msg,
    profile::{self, Profile, unknown_name},
};
use engine::Tables;
use file::{ExpressionsFile, TablesFile, with_tables};
use up::Up;

pub use aliases::{Aliases, Match};
pub use down::{Down, Fate, Subject};
pub use file::{List, Located, Mistake, TomlFile, reworded};
pub use need::Need;
pub use target::{Destination, Target, TermTarget, target};
pub use up::{ANY_SLOT, Receiver, Slot};

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/crosswalks");

/// Lookup tables and expressions that all crosswalks share.
const TABLES_FILE: &str = "tables.toml";

/// A repository may have had files of its own for these before they were built in. Such a file is still
/// served with no setting, and need not agree with a built-in one.
const LATER_PREFIXES: [&str; 2] = ["edm", "jpcoar_2.0"];

pub struct Crosswalk {
    pub from: String,
    pub to: String,
    pub file: TomlFile,
    pub is_built_in: bool,
    pub mapping: Mapping,
}

pub enum Mapping {
    Columns(Aliases),
    Up(Up),
    Down(Down),
}

impl Crosswalk {
    pub fn name(&self) -> String {
        format!("{}-to-{}", self.from, self.to)
    }
}

/// The built-in crosswalks, with a repository's own laid over them.
pub struct Crosswalks {
    pub all: Vec<Crosswalk>,
    /// The schemas to serve, by file name.
    pub schemas: BTreeMap<String, String>,
    /// Changes whenever any file does.
    pub fingerprint: u128,
}

#[derive(Deserialize)]
struct Ends {
    from: Spanned<String>,
    to: Spanned<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SharedTables {
    #[serde(default)]
    table: TablesFile,
    #[serde(default)]
    expression: ExpressionsFile,
}

impl Crosswalks {
    /// `own` holds the `.toml` and `.xsd` files of a repository's `crosswalks/` folder.
    pub fn load(own: Vec<TomlFile>) -> Result<Self> {
        let built_in = BUILT_IN
            .files()
            .map(|file| TomlFile::new(file.path().display().to_string(), file.contents()));
        let files: Vec<_> = built_in
            .map(|file| Ok((file?, true)))
            .chain(own.into_iter().map(|file| Ok((file, false))))
            .collect::<Result<_>>()?;
        let mut hasher = xxhash_rust::xxh3::Xxh3::new();
        files.iter().for_each(|(file, _)| hasher.update(file.text.as_bytes()));
        profile::FILES.files().for_each(|file| hasher.update(file.contents()));

        let mut loaded = Self {
            all: Vec::new(),
            schemas: profile::schemas().collect(),
            fingerprint: hasher.digest128(),
        };
        let (mut tables, mut crosswalks) = (Tables::default(), Vec::new());
        for (file, is_built_in) in files {
            match file.name.rsplit(['/', '\\']).next().unwrap_or_default() {
                TABLES_FILE => {
                    let SharedTables { table, expression } = file.parse()?;
                    tables = with_tables(&tables, &table, &expression);
                }
                name if name.ends_with(".xsd") => _ = loaded.schemas.insert(name.into(), file.text),
                _ => crosswalks.push((file, is_built_in)),
            }
        }
        for (file, is_built_in) in crosswalks {
            let crosswalk = loaded.compile(file, is_built_in, &tables)?;
            loaded.add(crosswalk)?;
        }
        loaded.check_formats_agree()?;
        Ok(loaded)
    }

    fn compile(&self, file: TomlFile, is_built_in: bool, tables: &Tables) -> Result<Crosswalk> {
        let Ends { from, to } = file.parse()?;
        let target = || {
            Profile::named(to.get_ref()).map_err(|message| file.report(Mistake::at(&to, message)))
        };
        let mapping = if let Ok(profile) = Profile::named(from.get_ref()) {
            Down::compile(&file.parse()?, profile, tables, &|name| self.schemas.contains_key(name))
                .map(Mapping::Down)
        } else if from.get_ref() == "columns" {
            Aliases::compile(&file.parse()?, target()?).map(Mapping::Columns)
        } else if up::SOURCES.contains(&from.get_ref().as_str()) {
            Up::compile(&file.parse()?, target()?, tables).map(Mapping::Up)
        } else {
            let sources = Profile::all()
                .iter()
                .map(|profile| profile.name.as_str())
                .chain(["columns"])
                .chain(up::SOURCES);
            Err(Mistake::at(&from, unknown_name(msg!("kind-source"), from.get_ref(), sources)))
        };
        let mapping = mapping.map_err(|mistake| file.report(mistake))?;
        Ok(Crosswalk { from: from.into_inner(), to: to.into_inner(), file, is_built_in, mapping })
    }

    fn add(&mut self, crosswalk: Crosswalk) -> Result<()> {
        if let Mapping::Down(new) = &crosswalk.mapping
            && LATER_PREFIXES.contains(&new.prefix.as_str())
        {
            self.all.retain(|known| {
                !(known.is_built_in && matches!(&known.mapping, Mapping::Down(down) if down.prefix == new.prefix && !down.has_schema_of(new)))
            });
        }
        match self
            .all
            .iter_mut()
            .find(|known| known.from == crosswalk.from && known.to == crosswalk.to)
        {
            Some(known) if known.is_built_in => *known = crosswalk,
            Some(known) => {
                let (one, other) = (&known.file.name, &crosswalk.file.name);
                bail!(msg!("crosswalks-compete", one, other, from = known.from, to = known.to))
            }
            None => self.all.push(crosswalk),
        }
        Ok(())
    }

    /// A prefix names one schema, whichever profile a record has.
    fn check_formats_agree(&self) -> Result<()> {
        let mut first_of = BTreeMap::new();
        for crosswalk in &self.all {
            let Mapping::Down(down) = &crosswalk.mapping else { continue };
            let (file, first) =
                *first_of.entry(&down.prefix).or_insert((&crosswalk.file.name, down));
            if !first.has_schema_of(down) {
                bail!(msg!(
                    "crosswalks-disagree",
                    file,
                    name = crosswalk.file.name,
                    prefix = down.prefix
                ));
            }
        }
        Ok(())
    }

    pub fn downs(&self) -> impl Iterator<Item = &Down> {
        self.all.iter().filter_map(|crosswalk| match &crosswalk.mapping {
            Mapping::Down(down) => Some(down),
            _ => None,
        })
    }

    /// The crosswalks to a prefix, one for each profile that has it.
    pub fn to_prefix(&self, prefix: &str) -> Result<Vec<&Down>> {
        let found: Vec<_> = self.downs().filter(|down| down.prefix == prefix).collect();
        if found.is_empty() {
            return Err(anyhow!(unknown_name(
                msg!("kind-format"),
                prefix,
                self.downs().map(|down| down.prefix.as_str())
            )));
        }
        Ok(found)
    }

    /// The prefixes that only a repository's own files provide.
    pub fn added_prefixes(&self) -> impl Iterator<Item = &str> {
        let is_built_in = |prefix: &str| {
            BUILT_IN
                .files()
                .any(|file| file.path().to_string_lossy().ends_with(&format!("-to-{prefix}.toml")))
        };
        let own = self.all.iter().filter(|crosswalk| {
            !crosswalk.is_built_in && matches!(crosswalk.mapping, Mapping::Down(_))
        });
        own.map(|crosswalk| crosswalk.to.as_str())
            .filter(move |prefix| LATER_PREFIXES.contains(prefix) || !is_built_in(prefix))
    }

    /// Whether the records in a format depend on the repository's name.
    pub fn name_the_repository(&self, prefix: &str) -> bool {
        self.downs().any(|down| down.prefix == prefix && down.names_repository)
    }

    pub fn up(&self, format: &str, profile: &Profile) -> Option<&Up> {
        self.all.iter().find_map(|crosswalk| match &crosswalk.mapping {
            Mapping::Up(up) if crosswalk.from == format && crosswalk.to == profile.name => Some(up),
            _ => None,
        })
    }

    pub fn aliases(&self, profile: &Profile) -> Option<&Aliases> {
        self.all.iter().find_map(|crosswalk| match &crosswalk.mapping {
            Mapping::Columns(aliases) if crosswalk.to == profile.name => Some(aliases),
            _ => None,
        })
    }
}
