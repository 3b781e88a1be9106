//! The XML of a profile (`tcm`, `cadal`), which holds all that a record publishes.

use super::Node;
use crate::{
    formats::SourceRecord,
    message::{Message, msg},
    profile::{Profile, Term, unknown_name},
    record::{Field, RecordId, Value, printable, xml::WriteXml},
};

/// `root_attributes` declare the namespace, and the schema if there is one to name.
pub fn write_native(
    out: &mut String,
    profile: &Profile,
    id: &RecordId,
    fields: &[Field],
    root_attributes: &str,
    is_export: bool,
) {
    out.raw("<record").raw(root_attributes).attribute("id", id.as_str()).raw(">");
    let mut open_section = None;
    for field in profile.packed(fields).iter() {
        let section =
            profile.element(&field.element).and_then(|element| element.section.as_deref());
        if section != open_section {
            open_section.into_iter().for_each(|name| _ = out.close(name));
            section.into_iter().for_each(|name| _ = out.open(name));
            open_section = section;
        }
        out.open(&field.element);
        for (refinement, value) in field.entries() {
            let name = refinement.unwrap_or("value");
            out.raw("<").raw(name);
            for (attribute, text) in
                value.attributes().filter(|(name, _)| is_export || *name != Value::GIVEN_FOR)
            {
                out.attribute(if attribute == "lang" { "xml:lang" } else { attribute }, &text);
            }
            out.raw(">").text(&value.text).close(name);
        }
        out.close(&field.element);
    }
    open_section.into_iter().for_each(|name| _ = out.close(name));
    out.raw("</record>");
}

pub(super) fn read_native(
    node: &Node,
    profile: &'static Profile,
    record: &mut SourceRecord,
) -> Result<(), Message> {
    record.profile = Some(profile);
    if let Some(id) = node.attribute("id") {
        record.id = Some(id.into());
    }
    read_elements(node, profile, record)
}

fn read_elements(
    parent: &Node,
    profile: &Profile,
    record: &mut SourceRecord,
) -> Result<(), Message> {
    if !parent.text.trim().is_empty() {
        return Err(msg!(
            "xml-loose-text",
            name = parent.name(),
            text = printable(parent.text.trim())
        ));
    }
    for node in &parent.children {
        // `relation` is both a section and its only element.
        let is_section = parent.name() == "record"
            && profile.sections.iter().any(|section| section.name == node.name())
            && (profile.element(node.name()).is_none()
                || node.children.iter().any(|child| profile.element(child.name()).is_some()));
        match profile.element(node.name()) {
            _ if is_section => read_elements(node, profile, record)?,
            Some(element) => {
                profile.add_unpacked(read_field(node, element, record)?, &mut record.fields)
            }
            None => {
                let names = profile.elements.iter().map(|element| element.name.as_str());
                return Err(msg!(
                    "at-line",
                    line = node.line,
                    problem = unknown_name(msg!("kind-element"), node.name(), names)
                ));
            }
        }
    }
    Ok(())
}

fn read_field(node: &Node, element: &Term, record: &mut SourceRecord) -> Result<Field, Message> {
    // Text directly in the element is taken as its <value>.
    let mut field = Field::new(&element.name, read_value(node, element, record)?);
    for child in &node.children {
        let refinement = Some(child.name()).filter(|&name| name != "value");
        let Some(term) = element.child(refinement) else {
            let names = element.refinements.iter().map(|term| term.name.as_str()).chain(["value"]);
            let what = msg!("kind-refinement", name = element.name);
            return Err(msg!(
                "at-line",
                line = child.line,
                problem = unknown_name(what, child.name(), names)
            ));
        };
        if let Some(inner) = child.children.first() {
            return Err(msg!(
                "xml-text-only",
                line = inner.line,
                path = term.path,
                tag = printable(&inner.tag)
            ));
        }
        match (read_value(child, term, record)?, refinement) {
            (None, _) => {}
            (Some(value), Some(name)) => field.parts.push((name.into(), value)),
            (Some(value), None) if field.value.is_none() => field.value = Some(value),
            (Some(_), None) => {
                return Err(msg!("xml-second-value", line = child.line, path = term.path));
            }
        }
    }
    Ok(field)
}

fn read_value(
    node: &Node,
    term: &Term,
    record: &mut SourceRecord,
) -> Result<Option<Value>, Message> {
    let attributes = node.attributes.iter().filter(|(name, _)| !name.starts_with("xmlns"));
    record.value(
        &term.path,
        &node.text,
        attributes.map(|(name, value)| (name.trim_start_matches("xml:"), value)),
    )
}
