//! Keeps a column from the public if it, or the one that it stands for, was private before.

use super::columns::{ColumnMemory, is_standard_name, is_withheld};
use crate::{
    mapping::{Aliases, Target},
    profile::{Kind, Profile, Term},
    record::Text,
};

pub struct Past<'a> {
    profile: &'static Profile,
    aliases: Option<&'a Aliases>,
    memory: &'a ColumnMemory,
    withheld: &'a [&'a Term],
    /// All the columns of the table.
    names: &'a [Text],
    /// The private ones that it has lost.
    missing: Vec<&'a str>,
}

/// With no title there is nothing to import.
pub fn is_publishing(target: &Target) -> bool {
    target.term().is_some_and(|term| !term.is_main_title())
}

impl<'a> Past<'a> {
    pub fn new(
        profile: &'static Profile,
        aliases: Option<&'a Aliases>,
        memory: &'a ColumnMemory,
        withheld: &'a [&'a Term],
        names: &'a [Text],
    ) -> Self {
        let missing = memory.missing_private(names).collect();
        Self { profile, aliases, memory, withheld, names, missing }
    }

    pub fn holds_back(&self, name: &str, target: &Target) -> bool {
        let was_private = |name: &str| self.memory.holds_back(name, target, self.profile);
        was_private(name)
            || self
                .missing
                .iter()
                .any(|old| self.may_be_renamed(old, name, target) && was_private(old))
            || self.was_made_private(name, target)
            || self.has_private_place(name, target)
            || (is_publishing(target)
                && !is_standard_name(name, self.profile)
                && self.memory.was_local_elsewhere(name, self.names))
            || (!self.memory.knows(name) && self.labelled(name, target).is_some_and(was_private))
    }

    /// For a call number that is read under the label of its form, the column that it repeats.
    pub fn labelled<'n>(&self, name: &'n str, target: &Target) -> Option<&'n str> {
        let (term, number) = target.term().zip(self.profile.call_number())?;
        Some(name.rsplit_once('.')?.0).filter(|_| term.path == number.path)
    }

    /// Whether a column that is new to the source may be the private one that it has lost.
    fn may_be_renamed(&self, old: &str, name: &str, target: &Target) -> bool {
        let had_same_target = || {
            let former = self.aliases.and_then(|aliases| aliases.find(old));
            former.is_some_and(|former| former.target.to_string() == target.to_string())
        };
        target.term().is_some()
            && !self.memory.knows(name)
            && !is_standard_name(name, self.profile)
            && (self.memory.chosen_private().any(|chosen| chosen == old) || had_same_target())
    }

    fn was_made_private(&self, name: &str, target: &Target) -> bool {
        // Only free text spreads to every source. Without its author, a row would be another book.
        let is_free_text =
            target.term().is_some_and(|term| term.kind == Kind::Prose || term.name == "source");
        let counts = |other: &ColumnMemory| is_free_text || other.has_layout(self.names);
        is_publishing(target) && self.memory.was_made_private(name, self.withheld, counts)
    }

    /// Whether a new column of notes stands just where an internal or a withheld one stood.
    fn has_private_place(&self, name: &str, target: &Target) -> bool {
        let is_public_note = |term: &Term| {
            ["description", "abstract", "annotation", "source"].contains(&term.name.as_str())
                && !is_withheld(&term.path, self.withheld)
        };
        target.term().is_some_and(is_public_note)
            && self.memory.displaced_by(name, self.names).is_some_and(|old| {
                let is_internal =
                    self.aliases.is_some_and(|aliases| aliases.is_internal(&old.column));
                (is_internal && old.to == "local") || is_withheld(&old.to, self.withheld)
            })
    }
}
