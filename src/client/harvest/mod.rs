//! Pulls another provider's records into a repository. Each page is a write of its own, which also
//! stores how far the list has come, so that a harvest can stop anywhere.

mod fetch;
mod list;
mod record;
mod source;

use anyhow::{Result, bail};

use super::Endpoint;
use crate::{
    record::{SetSpec, Text, uri},
    repository::{
        Repository,
        import::{Event, Observer, Summary},
    },
};

pub struct Options {
    pub prefix: Option<String>,
    pub set: Option<SetSpec>,
    pub source: Option<Text>,
    /// Forget how far earlier harvests came.
    pub full: bool,
    pub retries: u32,
}

pub struct Harvester<'a> {
    pub repository: &'a Repository,
    pub endpoint: &'a Endpoint,
    pub options: &'a Options,
    pub observe: Observer<'a>,
    pub summary: Summary,
}

impl Harvester<'_> {
    /// After an error, the summary tells what went in before it.
    pub fn run(&mut self) -> Result<()> {
        if uri::provider(self.endpoint.url.as_str())
            == uri::provider(&self.repository.publisher().settings.base_url)
        {
            bail!("that is this repository's own base URL");
        }
        let (mut source, mut run) = (self.source()?, None);

        for format in self.formats()? {
            self.list(&mut source, &format, &mut run)?;
        }
        Ok(())
    }

    fn notice(&mut self, text: String) -> Result<()> {
        (self.observe)(0, Event::Notice(text))
    }
}
