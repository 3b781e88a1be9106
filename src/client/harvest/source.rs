//! What a provider is called, which of its formats to take, and the names of its sets.

use anyhow::{Context, Result, ensure};
use foldhash::HashMap;

use super::Harvester;
use crate::{
    client::{SECONDS, next_token},
    formats::{
        marc,
        xml::{self, Node},
    },
    message::{Message, msg},
    profile::{Profile, hint},
    publish::set_segment,
    record::{Text, printable, uri},
    statement::identifier::web_address,
};

#[derive(Default)]
pub struct Source {
    /// Begins the id of each of its records, and ends the spec of their set.
    pub key: String,
    pub name: String,
    pub has_seconds: bool,
    /// By spec. Fetched when the first record in a set comes.
    pub set_names: Option<HashMap<String, String>>,
}

#[derive(Clone)]
pub struct Format {
    pub prefix: String,
    pub namespace: String,
    /// It only supplies the records that the richer lists before it lack.
    pub fills_gaps: bool,
}

/// The name under which a source's records are kept.
pub fn source_key(name_or_address: &str) -> String {
    if web_address(name_or_address).is_none() {
        return set_segment(name_or_address);
    }
    // A segment ignores case, and the path of an address does not.
    let marked = uri::provider(name_or_address)
        .chars()
        .flat_map(|c| c.is_ascii_uppercase().then_some('^').into_iter().chain([c]));
    set_segment(&marked.collect::<String>())
}

impl Harvester<'_> {
    pub(super) fn source(&mut self) -> Result<Source> {
        let identify = self.answer(&[("verb", "Identify")], self.options.retries)?;
        let address = self.endpoint.url.as_str();
        let name = identify.child("repositoryName").and_then(|name| Text::new(&name.all_text()));
        Ok(Source {
            key: self.options.source.as_deref().map_or_else(|| source_key(address), set_segment),
            name: name.as_deref().unwrap_or(uri::provider(address)).into(),
            has_seconds: identify.text_of("granularity") == Some(SECONDS),
            set_names: None,
        })
    }

    /// The richest first. Only oai_dc is sure to have every record, unless all the profiles are there.
    pub(super) fn formats(&mut self) -> Result<Vec<Format>> {
        let read = |node: &Node| {
            Some(Format {
                prefix: node.text_of("metadataPrefix")?.into(),
                namespace: node.text_of("metadataNamespace")?.into(),
                fills_gaps: false,
            })
        };
        let answer = self.answer(&[("verb", "ListMetadataFormats")], self.options.retries)?;
        let offered: Vec<_> = answer.named("metadataFormat").filter_map(read).collect();
        let with_namespace =
            |namespace: &str| offered.iter().find(|format| format.namespace == namespace).cloned();
        let with_prefix =
            |prefix: &str| offered.iter().find(|format| format.prefix == prefix).cloned();
        let missing = |wanted: Message| {
            let names: Vec<_> = offered.iter().map(|format| printable(&format.prefix)).collect();
            msg!("format-not-offered", wanted, names = names)
        };
        if let Some(prefix) = &self.options.prefix {
            let format = with_prefix(prefix)
                .with_context(|| missing(Message::verbatim(printable(prefix))))?;

            return Ok(vec![format]);
        }
        let mut formats: Vec<_> = Profile::all()
            .iter()
            .filter_map(|profile| with_namespace(&profile.namespace))
            .collect();
        if formats.len() < Profile::all().len() {
            let rich =
                marc::NAMESPACES.into_iter().chain([xml::MODS, xml::QDC]).find_map(with_namespace);
            let plain = with_namespace(xml::OAI_DC).or_else(|| with_prefix("oai_dc"));
            for format in [rich, plain].into_iter().flatten() {
                formats.push(Format { fills_gaps: !formats.is_empty(), ..format });
            }
        }
        ensure!(!formats.is_empty(), missing(msg!("any-readable-format")));
        Ok(formats)
    }

    /// A harvest can do without the names, so a fault only ends the list.
    pub(super) fn fetch_set_names(&mut self) -> Result<()> {
        const MOST_PAGES: usize = 1000;
        if self.source.set_names.is_some() {
            return Ok(());
        }
        let (mut names, mut token) = (HashMap::default(), None::<String>);
        for _ in 0..MOST_PAGES {
            let mut arguments = vec![("verb", "ListSets")];
            arguments.extend(token.as_deref().map(|token| ("resumptionToken", token)));
            let list = match self.answer(&arguments, self.options.retries) {
                Ok(list) => list,
                Err(error) => {
                    self.notice(msg!("set-names-missing", error))?;
                    break;
                }
            };
            let known = names.len();
            let read = |set: &Node| {
                let name = set.child("setName").map(Node::all_text).unwrap_or_default();
                Some((set.text_of("setSpec")?.into(), name.trim().into()))
            };
            names.extend(list.named("set").filter_map(read));
            token = next_token(&list).map(String::from);
            if token.is_none() || names.len() == known {
                break;
            }
        }
        self.source.set_names = Some(names);
        Ok(())
    }

    /// A provider answers for a set that it does not have as for one that is empty.
    pub(super) fn check_set_exists(&mut self) -> Result<()> {
        let Some(set) = &self.options.set else { return Ok(()) };
        self.fetch_set_names()?;
        let mut specs: Vec<_> =
            self.source.set_names.iter().flat_map(|names| names.keys()).collect();
        specs.sort();
        if specs.contains(&set) {
            return Ok(());
        }
        let hint = hint(set, specs.into_iter().map(String::as_str));
        self.notice(msg!("set-not-listed", set = printable(set), hint))
    }
}
