//! XML files: records alone, in any wrapper, or in a saved OAI-PMH response.

mod native;
mod tree;

use anyhow::{Result, bail};

use super::{Item, Place, Sink, SourceRecord, Unit, decode::Decoded};
use crate::{
    profile::Profile,
    record::{Record, Text, printable, xml::WriteXml},
};

pub use native::write_native;
pub use tree::{Node, TreeReader};

pub const OAI: &str = "http://www.openarchives.org/OAI/2.0/";
/// The wrapper in which an export carries what a record does not publish.
pub const EXPORT: &str = "urn:tcm-oai:export:1";

pub(super) fn looks_like(start: &str) -> bool {
    let mut characters = start.chars();
    characters.next() == Some('<')
        && characters.next().is_some_and(|c| c.is_alphabetic() || "?!".contains(c))
}

pub(super) fn read(text: Decoded<'_>, sink: Sink<'_>) -> Result<()> {
    let meter = text.meter();
    let mut reader = TreeReader::new(text);
    let mut found = false;
    while let Some(node) = reader.next_tree(|node| is_payload(node) || node.is(EXPORT, "item"))? {
        meter.reset();
        found = true;
        let place = Place::new(Unit::Line, node.line);
        let mut record = SourceRecord::at(place.clone());
        sink(match read_record(&node, &mut record) {
            Ok(()) => Item::Record(Box::new(record)),
            Err(problem) => Item::Refused(place, problem),
        })?;
    }
    match reader.root {
        Some(root) if !found && root.namespace != EXPORT => {
            let namespaces: Vec<_> =
                Profile::all().iter().map(|profile| profile.namespace.as_str()).collect();
            bail!(
                "the XML (<{}>) holds no record that tcm-oai knows: a <record> in the namespace {}",
                printable(&root.tag),
                namespaces.join(" or ")
            )
        }
        _ => Ok(()),
    }
}

fn profile_of(node: &Node) -> Option<&'static Profile> {
    Profile::all().iter().find(|profile| node.is(&profile.namespace, "record"))
}

fn is_payload(node: &Node) -> bool {
    profile_of(node).is_some()
}

fn read_record(node: &Node, record: &mut SourceRecord) -> Result<(), String> {
    if let Some(profile) = profile_of(node) {
        return native::read_native(node, profile, record);
    }
    for child in &node.children {
        if child.is(EXPORT, "set") {
            let set = record.text("set", &child.text)?;
            record.sets.extend(set);
        } else if child.is(EXPORT, "local") {
            let name = Text::new(child.attribute("name").unwrap_or_default())
                .ok_or("<local> has no name")?;
            let text = record.text(&name, &child.text)?;
            record.local.extend(text.map(|text| (name, text)));
        } else if is_payload(child) {
            read_record(child, record)?;
        } else {
            return Err(format!(
                "line {}: an <item> cannot hold <{}>",
                child.line,
                printable(&child.tag)
            ));
        }
    }
    Ok(())
}

/// One record of an XML export, with its sets and local fields.
pub fn write_item(out: &mut String, record: &Record, profile: &Profile) {
    let mut namespace = String::new();
    namespace.attribute("xmlns", &profile.namespace);
    write_native(out.open("item"), profile, &record.id, &record.fields, &namespace);
    for set in &record.sets {
        out.leaf("set", set);
    }
    for (name, text) in &record.local {
        out.raw("<local").attribute("name", name).raw(">").text(text).close("local");
    }
    out.close("item");
}
