//! What has come of a list since it was started, by which one that never ends or ends early is known.

use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_64;

use crate::formats::xml::Node;

/// A set of identifiers, kept as hashes so that a million of them are small.
#[derive(Default)]
pub struct Identifiers(HashSet<u64>);

impl Identifiers {
    pub fn insert(&mut self, identifier: &str) -> bool {
        self.0.insert(xxh3_64(identifier.as_bytes()))
    }

    pub fn has(&self, identifier: &str) -> bool {
        self.0.contains(&xxh3_64(identifier.as_bytes()))
    }

    pub fn count(&self) -> u64 {
        self.0.len() as u64
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }
}

/// Of a record or of a header.
pub fn identifier(node: &Node) -> &str {
    node.child("header").unwrap_or(node).text_of("identifier").unwrap_or_default()
}

/// Of a record or of a header.
pub fn is_deleted(node: &Node) -> bool {
    node.child("header").unwrap_or(node).attribute("status") == Some("deleted")
}

#[derive(Default)]
pub struct Progress {
    pub came: Identifiers,
    /// Known only if the list was read from its first page.
    pub announced: Option<u64>,
    /// The provider keeps its place elsewhere, as in a cookie, so a token leads nowhere by itself.
    pub repeats_tokens: bool,
    tokens: Identifiers,
    /// Pages in a row with no record that is new.
    empty_pages: u32,
    repeated_pages: u32,
}

impl Progress {
    /// Returns whether the list has shown that it will never end.
    pub fn note(&mut self, items: &[&Node], token: Option<&str>) -> bool {
        // A provider that filters after paging has many empty pages.
        const MOST_EMPTY_PAGES: u32 = 1000;
        const MOST_REPEATED_PAGES: u32 = 10;
        let known = self.came.count();
        for item in items {
            self.came.insert(identifier(item));
        }
        match (self.came.count() > known, items.is_empty()) {
            (true, _) => (self.empty_pages, self.repeated_pages) = (0, 0),
            (false, true) => self.empty_pages += 1,
            (false, false) => self.repeated_pages += 1,
        }
        let Some(token) = token else { return false };
        let is_repeated = !self.tokens.insert(token);
        self.repeats_tokens |= is_repeated;
        (is_repeated && (self.repeated_pages > 0 || self.empty_pages > MOST_REPEATED_PAGES))
            || self.empty_pages > MOST_EMPTY_PAGES
            || self.repeated_pages > MOST_REPEATED_PAGES
    }

    pub fn is_short(&self) -> bool {
        self.announced > Some(self.came.count())
    }
}
