//! A `record` of an OAI-PMH response, and Dublin Core.

use super::Node;
use crate::{
    formats::{Foreign, SourceRecord},
    message::{Message, msg},
    record::{Field, Origin, PROVENANCE, Provenance, RIGHTS, Rights, Text, printable},
};

const DUBLIN_CORE: [&str; 2] = ["http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/"];

pub fn is_dublin_core_container(node: &Node) -> bool {
    node.is(super::OAI_DC, "dc") || node.is(super::QDC, "qdc")
}

/// Whatever the container is called.
pub fn has_dublin_core(node: &Node) -> bool {
    node.children.iter().any(|child| DUBLIN_CORE.contains(&child.namespace.as_str()))
}

pub fn read_dublin_core(container: &Node, record: &mut SourceRecord) -> Result<(), Message> {
    let mut fields = Vec::new();
    for node in &container.children {
        let name =
            if DUBLIN_CORE.contains(&node.namespace.as_str()) { node.name() } else { &node.tag };
        let lang = node
            .attribute("xml:lang")
            .or(container.attribute("xml:lang"))
            .map(|lang| ("lang", lang));
        let value = record.value(name, &node.all_text(), lang.into_iter())?;
        fields.extend(value.map(|value| Field::new(name, Some(value))));
    }
    record.foreign = Some(Foreign { format: "oai_dc", fields });
    Ok(())
}

/// The header's identifier is the id, since a later deletion will have no other.
pub fn read_oai_record(node: &Node, record: &mut SourceRecord) -> Result<(), Message> {
    let header = node.child("header").ok_or_else(|| msg!("oai-no-header"))?;
    record.is_deleted = header.attribute("status") == Some("deleted");
    if !record.is_deleted {
        let payload = node.child("metadata").and_then(|metadata| metadata.children.first());
        let payload = payload.ok_or_else(|| msg!("oai-no-metadata"))?;
        if !super::read_payload(payload, record)? {
            return Err(msg!("oai-unknown-format", namespace = printable(&payload.namespace)));
        }
    }
    record.id = Some(header.text_of("identifier").ok_or_else(|| msg!("oai-no-identifier"))?.into());
    for spec in header.named("setSpec") {
        let spec = record.text("setSpec", &spec.text)?;
        record.header_sets.extend(spec);
    }
    let about = || node.named("about").flat_map(|about| &about.children);
    record.rights = about().find(|child| child.is(RIGHTS, "rights")).map(rights).transpose()?;
    for container in about().filter(|child| has_dublin_core(child)) {
        for child in &container.children {
            let name = Text::new(&format!("about.{}", child.name()));
            let text = record.text("about", &child.all_text())?;
            record.local.extend(name.zip(text));
        }
    }
    let containers = about().filter(|child| child.is(PROVENANCE, "provenance"));
    let first = containers.filter_map(|container| container.child("originDescription")).next();
    let chain = std::iter::successors(first, |origin| origin.child("originDescription"));
    record.provenance = Provenance::new(chain.map_while(origin).collect());
    Ok(())
}

/// A record whose licence cannot be passed on is refused, or it would go out under ours.
fn rights(node: &Node) -> Result<Rights, Message> {
    let reference = node.child("rightsReference").and_then(|reference| reference.attribute("ref"));
    let definition = || node.child("rightsDefinition")?.first_child_as_xml();
    let text = reference.map(String::from).or_else(definition);
    text.ok_or_else(|| msg!("oai-empty-rights"))?.parse()
}

fn origin(node: &Node) -> Option<Origin> {
    let [base_url, identifier, datestamp, namespace] =
        ["baseURL", "identifier", "datestamp", "metadataNamespace"].map(|name| node.text_of(name));
    let altered = matches!(node.attribute("altered"), Some("true" | "1"));
    Origin::new(
        [base_url?, identifier?, datestamp?, namespace?, node.attribute("harvestDate")?],
        altered,
    )
    .ok()
}
