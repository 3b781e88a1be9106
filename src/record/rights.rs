//! The licence of a record's metadata, as the rights guidelines of OAI-PMH describe it.

use std::{fmt, str::FromStr};

use super::{Text, printable, serde_as_string, uri, xml::WriteXml};
use crate::message::{Message, msg};

pub const RIGHTS: &str = "http://www.openarchives.org/OAI/2.0/rights/";

#[derive(Clone, Debug, PartialEq)]
pub enum Rights {
    Reference(String),
    /// One well-formed element that declares its namespaces.
    Definition(Text),
}

impl Rights {
    pub fn write_about(&self, out: &mut String) {
        let schema = "http://www.openarchives.org/OAI/2.0/rights.xsd";
        out.open("about").raw("<rights").attribute("xmlns", RIGHTS).schema_location(RIGHTS, schema);
        match self {
            Self::Reference(address) => {
                out.raw("><rightsReference").attribute("ref", address).raw("/>")
            }
            Self::Definition(xml) => {
                out.raw("><rightsDefinition>").raw(xml).close("rightsDefinition")
            }
        };
        out.close("rights").close("about");
    }
}

impl FromStr for Rights {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let text: Text = raw.parse()?;
        if !text.starts_with('<') {
            return Ok(Self::Reference(uri::escaped(&text)));
        }
        let is_one_element = roxmltree::Document::parse(&text).is_ok_and(|document| {
            let root = document.root_element();
            root.range() == (0..text.len())
                && root.tag_name().namespace().is_some_and(|own| own != RIGHTS)
        });
        is_one_element
            .then_some(Self::Definition(text))
            .ok_or_else(|| msg!("rights-wrong", raw = printable(raw)))
    }
}

impl fmt::Display for Rights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Reference(address) => address,
            Self::Definition(xml) => xml,
        })
    }
}

serde_as_string!(Rights);
