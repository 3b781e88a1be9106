//! The fields of MARC, MODS, RIS or Dublin Core that no rule took, for the report.

use std::collections::BTreeSet;

use crate::{
    message::{Message, msg},
    record::{Text, printable},
};

const MOST_NAMED: usize = 200;

#[derive(Default)]
pub struct Leftovers(BTreeSet<String>);

impl Leftovers {
    /// Takes the local fields of a record that came in this format.
    pub fn note(&mut self, format: &str, local: &[(Text, Text)]) {
        for name in
            local.iter().filter_map(|(name, _)| name.strip_prefix(format)?.strip_prefix(' '))
        {
            if self.0.len() <= MOST_NAMED && !self.0.contains(name) {
                self.0.insert(name.into());
            }
        }
    }

    /// Names each field once, with its parts: `952 $a $o`.
    pub fn notice(&self) -> Option<Message> {
        let parted = self
            .0
            .iter()
            .take(MOST_NAMED)
            .map(|name| name.split_at(name.find('$').unwrap_or(name.len())));
        let parted: Vec<_> = parted.collect();
        let field = |parts: &[(&str, &str)]| {
            let words = [parts[0].0].into_iter().chain(parts.iter().map(|(_, part)| *part));
            printable(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "))
        };
        let mut names: Vec<_> = parted.chunk_by(|one, other| one.0 == other.0).map(field).collect();
        names.extend((self.0.len() > MOST_NAMED).then(|| "...".into()));
        (!names.is_empty()).then(|| msg!("fields-local", names))
    }
}
