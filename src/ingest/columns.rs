//! What a report says of columns, and what a source remembers of them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::choices::Choices;
use crate::{
    mapping::{Target, target},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Text, printable},
    statement::fold,
};

/// Where a column went.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ColumnReport {
    pub column: String,
    pub to: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scheme: Option<Text>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lang: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub split: Option<Vec<String>>,
    /// What it holds decided where it went.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub by_content: bool,
    /// The file's own, between the values of a cell.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub separator: Option<String>,
    /// Some of its titles had a statement or more after them.
    #[serde(skip)]
    pub has_cards: bool,
    /// Where what it holds would send it instead.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub looks_like: Option<String>,
    #[serde(skip)]
    pub has_values: bool,
    /// The first few different values.
    #[serde(skip)]
    pub samples: Vec<String>,
    /// It would be published, had its source not kept it back before.
    #[serde(skip)]
    pub is_held_back: bool,
    /// For a column that a person has mapped: whether its name would publish it in another place.
    #[serde(skip)]
    pub is_redirected: Option<bool>,
}

impl ColumnReport {
    pub fn new(column: &str, target: &Target) -> Self {
        let details = match target {
            Target::Term(target) => Some(target),
            _ => None,
        };
        Self {
            column: column.into(),
            to: target.to_string(),
            scheme: details.and_then(|target| target.scheme.clone()),
            lang: details.and_then(|target| Some(target.lang.as_ref()?.to_string())),
            split: details.and_then(|target| target.split.clone()),
            by_content: false,
            separator: None,
            has_cards: false,
            looks_like: None,
            has_values: false,
            samples: Vec::new(),
            is_held_back: false,
            is_redirected: None,
        }
    }

    /// What the librarian should know of its content.
    pub fn notice(&self) -> Option<Message> {
        let (name, to, is_local) = (printable(&self.column), &self.to, self.to == "local");
        Some(match &self.looks_like {
            _ if self.by_content && is_local => msg!("column-kept-back", name),
            _ if self.by_content && to == "card" => msg!("column-of-cards", name),
            _ if self.by_content => msg!("column-by-content", name, to),
            Some(other) if is_local => msg!("column-suggested", name, other),
            Some(other) => msg!("column-disagrees", name, to, other),
            None if self.has_cards => msg!("column-titles-split", name),
            None => return None,
        })
    }
}

/// Forgives script, case, width and spacing.
pub fn spelling(name: &str) -> String {
    fold(name).split_whitespace().collect()
}

/// Whether every release has known a column of this name, and so never kept one local.
pub fn is_standard_name(name: &str, profile: &'static Profile) -> bool {
    Target::parse(name, profile)
        .is_some_and(|target| target.term().is_none_or(|term| profile.carrier_of(term).is_none()))
}

fn is_private(target: &str) -> bool {
    target == "ignore" || target.starts_with("local")
}

pub(super) fn is_withheld(to: &str, withheld: &[&Term]) -> bool {
    withheld.iter().any(|term| term.path == to || to.split('.').next() == Some(&term.path))
}

/// How a source was last imported.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnMemory {
    #[serde(default)]
    pub columns: Vec<ColumnReport>,
    /// Storage version 1 kept no plan, only the names of its local fields.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub local_names: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub id_prefix: Option<Text>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub choices: Option<Choices>,
    /// Where a person has sent columns that their names would publish, by the spelling of the name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub redirected: BTreeMap<String, String>,
    /// The columns of other sources, and those of `redirected` that this one has not had.
    #[serde(skip)]
    pub others: Vec<Self>,
}

impl ColumnMemory {
    /// Whether the target would publish a column that was not published before.
    pub(super) fn holds_back(
        &self,
        name: &str,
        target: &Target,
        profile: &'static Profile,
    ) -> bool {
        let (publishes, may_have_spilled) = match target {
            // With no title there is nothing to import.
            Target::Term(own) => (
                own.term.kind != Kind::Title || own.term.refinement().is_some(),
                own.attribute.is_some() || profile.refines_agent(own.term),
            ),
            other => (matches!(other, Target::Id | Target::Set | Target::Card), false),
        };
        if !publishes || (self.columns.is_empty() && self.local_names.is_empty()) {
            return false;
        }
        let wanted = spelling(name);
        let mut earlier =
            self.columns.iter().filter(|column| spelling(&column.column) == wanted).peekable();
        match earlier.peek() {
            Some(_) => earlier.all(|column| is_private(&column.to)),
            None => {
                !may_have_spilled
                    && !is_standard_name(name, profile)
                    && self.local_names.iter().any(|local| spelling(local) == wanted)
            }
        }
    }

    /// The private columns that are not among these. One may be there under a new name.
    pub(super) fn missing_private<'a>(
        &'a self,
        names: &'a [Text],
    ) -> impl Iterator<Item = &'a str> {
        let private = self.columns.iter().filter(|column| is_private(&column.to));
        let is_missing = |own: &&str| names.iter().all(|name| spelling(name) != spelling(own));
        private.map(|column| column.column.as_str()).filter(is_missing)
    }

    /// The column that stood where this new one stands, and is not among the names any more.
    pub(super) fn displaced_by(&self, name: &str, names: &[Text]) -> Option<&ColumnReport> {
        let before = names.windows(2).find(|pair| *pair[1] == *name && !self.knows(name))?;
        let place =
            self.columns.iter().rposition(|own| spelling(&own.column) == spelling(&before[0]))?;
        self.columns
            .get(place + 1)
            .filter(|old| names.iter().all(|name| spelling(name) != spelling(&old.column)))
    }

    /// The columns that a person made private at the desk.
    pub(super) fn chosen_private(&self) -> impl Iterator<Item = &str> {
        let chosen = self.choices.iter().flat_map(|choices| &choices.columns);
        chosen.filter(|(_, to)| is_private(to)).map(|(name, _)| name.as_str())
    }

    /// A file may come back as another source, and must not publish what a person kept private.
    pub fn beware_of(&mut self, mut other: Self) {
        for name in other.chosen_private() {
            if !self.knows(name) {
                self.columns.push(ColumnReport::new(name, &Target::Local(None)));
            }
        }
        other.redirected.retain(|name, _| !self.knows(name));
        let other =
            Self { columns: other.columns, redirected: other.redirected, ..Self::default() };
        if !self.others.contains(&other) {
            self.others.push(other);
        }
    }

    /// Whether a person has sent a column of this name where the public does not see it, here or in
    /// another source that `counts`.
    pub(super) fn was_made_private(
        &self,
        name: &str,
        withheld: &[&Term],
        counts: impl Fn(&Self) -> bool,
    ) -> bool {
        let name = spelling(name);
        let hides = |memory: &Self| {
            memory
                .redirected
                .get(&name)
                .is_some_and(|to| is_private(to) || is_withheld(to, withheld))
        };
        hides(self) || self.others.iter().any(|other| hides(other) && counts(other))
    }

    /// Whether its name was unknown when a table of the same columns came under another name.
    pub(super) fn was_local_elsewhere(&self, name: &str, names: &[Text]) -> bool {
        let was_local = |own: &ColumnReport| {
            own.to == "local" && !own.by_content && spelling(&own.column) == spelling(name)
        };
        !self.knows(name)
            && (self.others.iter())
                .any(|other| other.columns.iter().any(was_local) && other.has_layout(names))
    }

    /// Whether a table of these columns is likely to be this source under another name.
    pub(super) fn has_layout(&self, names: &[Text]) -> bool {
        let shared = names.iter().filter(|name| self.knows(name)).count();
        shared > 2 && shared * 3 >= names.len().min(self.columns.len()) * 2
    }

    /// Where its content sent a column before. A few new rows may show too little to do so again.
    pub(super) fn decided(&self, name: &str, profile: &'static Profile) -> Option<Target> {
        let mut decided = self.columns.iter().filter(|column| column.by_content);
        target(&decided.find(|column| spelling(&column.column) == spelling(name))?.to, profile).ok()
    }

    pub(super) fn knows(&self, name: &str) -> bool {
        self.columns.iter().any(|column| spelling(&column.column) == spelling(name))
    }

    pub(super) fn separator(&self) -> Option<String> {
        self.columns.iter().find_map(|column| column.separator.clone())
    }

    /// Without what content decided, so that those columns are judged anew.
    pub(super) fn by_name_only(&self) -> Self {
        let columns = self.columns.iter().filter(|column| !column.by_content).cloned().collect();
        Self { columns, ..self.clone() }
    }

    /// A column that this file lacks is still remembered.
    pub fn remember(&mut self, columns: &[ColumnReport]) {
        let present: foldhash::HashSet<_> =
            columns.iter().map(|column| spelling(&column.column)).collect();
        self.columns.retain(|column| !present.contains(&spelling(&column.column)));
        self.columns.extend_from_slice(columns);
        for ColumnReport { column, to, is_redirected, .. } in columns {
            match is_redirected {
                Some(true) => self.redirected.insert(spelling(column), to.clone()),
                Some(false) => self.redirected.remove(&spelling(column)),
                None => None,
            };
        }
    }
}
