//! Where a harvested record came from, as the guidelines for aggregators describe it.

use std::{fmt, str::FromStr};

use super::{Datestamp, Text, printable, serde_as_string, uri::provider, xml::WriteXml};
use crate::message::{Message, msg};

pub const PROVENANCE: &str = "http://www.openarchives.org/OAI/2.0/provenance";

/// The harvests that a record went through, the latest first. Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Provenance(Vec<Origin>);

#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    base_url: String,
    identifier: String,
    datestamp: String,
    namespace: String,
    harvest_date: String,
    altered: bool,
}

impl Origin {
    /// In one of the two forms that the schema allows.
    pub fn datestamp(text: &str) -> Option<String> {
        let time = Datestamp::read_loosely(text)?.to_string();
        let is_day = Datestamp::from_day(text).is_some();
        time.parse::<Datestamp>().is_ok().then(|| if is_day { text.into() } else { time })
    }

    /// In the order of the text form. The error names what the provenance schema would refuse.
    pub fn new(
        [base_url, identifier, datestamp, namespace, harvest_date]: [&str; 5],
        altered: bool,
    ) -> Result<Self, Message> {
        let date = |text: &str| {
            Self::datestamp(text).ok_or_else(|| msg!("not-a-datestamp", text = printable(text)))
        };
        let uri = |text: &str| {
            Text::new(text)
                .map(|text| super::uri::escaped(&text))
                .ok_or_else(|| msg!("provenance-part-empty"))
        };
        Ok(Self {
            base_url: uri(base_url)?,
            identifier: uri(identifier)?,
            datestamp: date(datestamp)?,
            namespace: uri(namespace)?,
            harvest_date: date(harvest_date)?,
            altered,
        })
    }
}

impl Provenance {
    /// Deeper chains come from providers that harvest each other in a ring.
    const LONGEST: usize = 32;

    pub fn new(mut origins: Vec<Origin>) -> Option<Self> {
        origins.truncate(Self::LONGEST);
        (!origins.is_empty()).then_some(Self(origins))
    }

    pub fn origins(&self) -> &[Origin] {
        &self.0
    }

    pub fn passes_through(&self, base_url: &str) -> bool {
        self.0.iter().any(|origin| provider(&origin.base_url) == provider(base_url))
    }

    /// Whether this is the same version of the record, only harvested at another time.
    pub fn repeats(&self, other: &Self) -> bool {
        let (Some((one, earlier)), Some((two, others))) =
            (self.0.split_first(), other.0.split_first())
        else {
            return false;
        };
        // The time of the harvest stands in for a datestamp that cannot be read.
        let are_undated = [one, two].iter().all(|origin| origin.datestamp == origin.harvest_date);
        let Origin { datestamp, harvest_date, .. } = one.clone();
        let datestamp = if are_undated { datestamp } else { two.datestamp.clone() };
        earlier == others && *one == Origin { datestamp, harvest_date, ..two.clone() }
    }

    /// That of the format in which the record came here.
    pub fn namespace(&self) -> Option<&str> {
        Some(&self.0.first()?.namespace)
    }

    pub fn write_about(&self, out: &mut String) {
        out.open("about")
            .raw("<provenance")
            .attribute("xmlns", PROVENANCE)
            .schema_location(PROVENANCE, &format!("{PROVENANCE}.xsd"))
            .raw(">");
        for origin in &self.0 {
            out.raw("<originDescription")
                .attribute("harvestDate", &origin.harvest_date)
                .attribute("altered", &origin.altered.to_string())
                .raw(">");
            out.leaf("baseURL", &origin.base_url).leaf("identifier", &origin.identifier);
            out.leaf("datestamp", &origin.datestamp).leaf("metadataNamespace", &origin.namespace);
        }
        out.raw(&"</originDescription>".repeat(self.0.len())).close("provenance").close("about");
    }
}

/// A line for each origin, which is how exports carry it.
impl fmt::Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |Origin {
                        base_url,
                        identifier,
                        datestamp,
                        namespace,
                        harvest_date,
                        altered,
                    }: &Origin| {
            format!(
                "{base_url} {identifier} {datestamp} {namespace} {harvest_date} {}",
                if *altered { "altered" } else { "unaltered" }
            )
        };
        f.write_str(&self.0.iter().map(line).collect::<Vec<_>>().join("\n"))
    }
}

impl FromStr for Provenance {
    type Err = Message;

    fn from_str(text: &str) -> Result<Self, Message> {
        let origin =
            |line: &str| match line.split_whitespace().collect::<Vec<_>>().split_first_chunk() {
                Some((parts, [state @ ("altered" | "unaltered")])) => {
                    Origin::new(*parts, *state == "altered")
                }
                _ => Err(msg!("provenance-wrong", line = printable(line))),
            };
        Self::new(text.lines().map(origin).collect::<Result<_, _>>()?)
            .ok_or_else(|| msg!("provenance-empty"))
    }
}

serde_as_string!(Provenance);
