//! Pulls another provider's records into a repository. Each page is a write of its own, which also
//! stores how far the list has come, so that a harvest can stop anywhere.

mod complete;
mod fetch;
mod list;
mod progress;
mod record;
mod source;

use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::{Endpoint, Header};
use crate::{
    catalogue::{
        Repository,
        import::{Event, Observer, Summary, Twins},
    },
    message::{Message, msg},
    record::{Text, printable, uri},
};
use progress::Identifiers;
use source::Source;

pub use source::source_key;

pub struct Options {
    pub prefix: Option<String>,
    /// Passed on as it is: providers have sets that the protocol does not allow.
    pub set: Option<String>,
    pub source: Option<Text>,
    /// Forget how far earlier harvests came.
    pub full: bool,
    /// Withdraw what the provider no longer lists. It needs `full`.
    pub sync: bool,
    pub force: bool,
    pub retries: u32,
    /// Between an answer and the next request.
    pub delay: Duration,
}

pub struct Harvester<'a> {
    repository: &'a Repository,
    endpoint: Endpoint,
    options: &'a Options,
    observe: Observer<'a>,
    pub summary: Summary,
    /// The provider has records that did not arrive.
    pub is_incomplete: bool,
    source: Source,
    /// Those of the lists, the richest first.
    namespaces: Vec<String>,
    /// In the same order.
    prefixes: Vec<String>,
    /// In the lists that have ended.
    came: Identifiers,
    /// Whether each list so far was of all records, and read from its start.
    is_whole: bool,
    /// Deleted in a richer format, which says nothing of the others.
    lost_a_format: Vec<String>,
    /// Ties the pages of all lists together, for `log` and `undo`.
    run: Option<i64>,
    twins: Twins,
    last_answer: Option<Instant>,
}

impl<'a> Harvester<'a> {
    pub fn new(
        repository: &'a Repository,
        mut endpoint: Endpoint,
        options: &'a Options,
        observe: Observer<'a>,
    ) -> Self {
        // The guidelines for harvesters ask them to say whom to write to.
        let from = repository
            .publisher()
            .settings
            .admin_email
            .first()
            .map(|address| format!("From: {address}"));
        if endpoint.headers.iter().all(|Header(name, _)| name != "from") {
            endpoint.headers.extend(from.and_then(|header| header.parse().ok()));
        }
        Self {
            repository,
            endpoint,
            options,
            observe,
            summary: Summary::default(),
            is_incomplete: false,
            source: Source::default(),
            namespaces: Vec::new(),
            prefixes: Vec::new(),
            came: Identifiers::default(),
            is_whole: true,
            lost_a_format: Vec::new(),
            run: None,
            twins: Twins::default(),
            last_answer: None,
        }
    }

    /// After an error, the summary tells what went in before it.
    pub fn run(&mut self) -> Result<()> {
        if uri::provider(self.endpoint.url.as_str())
            == uri::provider(&self.repository.publisher().settings.base_url)
        {
            bail!(msg!("own-base-url"));
        }
        for (name, value) in self.endpoint.pasted.clone() {
            let is_used = name == "set" && self.options.set.as_ref() == Some(&value);
            let fate = if is_used { msg!("pasted-used") } else { msg!("pasted-ignored") };
            self.notice(msg!("pasted-argument", name, value = printable(&value), fate))?;
        }
        self.source = self.source()?;
        let formats = self.formats()?;
        self.namespaces = formats.iter().map(|format| format.namespace.clone()).collect();
        self.prefixes = formats.iter().map(|format| format.prefix.clone()).collect();
        for format in &formats {
            self.list(format)?;
        }
        if self.came.count() == 0 {
            self.check_set_exists()?;
        }
        if self.is_whole { self.review_dropped() } else { Ok(()) }
    }

    fn notice(&mut self, text: Message) -> Result<()> {
        (self.observe)(0, Event::Notice(text))
    }
}
