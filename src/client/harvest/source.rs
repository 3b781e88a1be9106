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
    profile::Profile,
    record::{printable, uri},
    repository::set_segment,
};

const MODS: &str = "http://www.loc.gov/mods/v3";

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

impl Harvester<'_> {
    pub(super) fn source(&mut self) -> Result<Source> {
        let (identify, address) =
            (self.answer("Identify")?, uri::provider(self.endpoint.url.as_str()));
        // A segment ignores case, and the path of an address does not.
        let marked = address
            .chars()
            .flat_map(|c| c.is_ascii_uppercase().then_some('^').into_iter().chain([c]));
        let name = identify.text_of("repositoryName").filter(|name| !name.is_empty());
        Ok(Source {
            key: set_segment(self.options.source.as_deref().unwrap_or(&marked.collect::<String>())),
            name: name.unwrap_or(address).into(),
            has_seconds: identify.text_of("granularity") == Some(SECONDS),
            set_names: None,
        })
    }

    /// Each profile's own format, since no one of them has every record, and for the rest the richest other.
    pub(super) fn formats(&mut self) -> Result<Vec<Format>> {
        let read = |node: &Node| {
            Some(Format {
                prefix: node.text_of("metadataPrefix")?.into(),
                namespace: node.text_of("metadataNamespace")?.into(),
                fills_gaps: false,
            })
        };
        let offered: Vec<_> =
            self.answer("ListMetadataFormats")?.named("metadataFormat").filter_map(read).collect();
        let with_namespace =
            |namespace: &str| offered.iter().find(|format| format.namespace == namespace).cloned();
        let with_prefix =
            |prefix: &str| offered.iter().find(|format| format.prefix == prefix).cloned();
        let missing = |wanted: &str| {
            let names: Vec<_> = offered.iter().map(|format| printable(&format.prefix)).collect();
            format!("the provider has no format {wanted}; it has {}", names.join(", "))
        };
        if let Some(prefix) = &self.options.prefix {
            let format = with_prefix(prefix).with_context(|| missing(prefix))?;
            ensure!(
                format.namespace != MODS,
                "MODS can be served but not read; leave out --prefix"
            );
            return Ok(vec![format]);
        }
        let common =
            marc::NAMESPACES.into_iter().chain([xml::QDC, xml::OAI_DC]).find_map(with_namespace);
        let common = common.or_else(|| with_prefix("oai_dc"));
        let mut own: Vec<_> = Profile::all()
            .iter()
            .filter_map(|profile| with_namespace(&profile.namespace))
            .collect();
        if own.is_empty() {
            return Ok(vec![common.with_context(|| missing("that tcm-oai can read"))?]);
        } else if let Some(common) = common.filter(|_| own.len() < Profile::all().len()) {
            own.push(Format { fills_gaps: true, ..common });
        }
        Ok(own)
    }

    /// A harvest can do without them, so a fault only ends the list.
    pub(super) fn set_names(&mut self) -> HashMap<String, String> {
        const MOST_PAGES: usize = 100;
        let (mut names, mut token) = (HashMap::default(), None::<String>);
        for _ in 0..MOST_PAGES {
            let mut arguments = vec![("verb", "ListSets")];
            arguments.extend(token.as_deref().map(|token| ("resumptionToken", token)));
            let response = self.fetch(&arguments, 0).unwrap_or_default();
            let Some(list) = response.child("ListSets") else { break };
            let read =
                |set: &Node| Some((set.text_of("setSpec")?.into(), set.text_of("setName")?.into()));
            names.extend(list.named("set").filter_map(read));
            token = next_token(list).map(String::from);
            if token.is_none() {
                break;
            }
        }
        names
    }
}
