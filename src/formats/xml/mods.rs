//! MODS.
//!
//! A crosswalk sees each element of a record as a field, and each `url` as one of its own. Its
//! refinements are its attributes, as `@type`, and the texts inside it, each under its element's name.
//! That name takes on the nearest type on the way there: `namePart-date`, `number-volume`.

use super::Node;
use crate::{
    formats::{Foreign, SourceRecord},
    message::Message,
    record::{Field, Name, Text, Value},
    statement::is_cjk,
};

pub const MODS: &str = "http://www.loc.gov/mods/v3";

pub fn read_mods(mods: &Node, record: &mut SourceRecord) -> Result<(), Message> {
    let id = mods.named("recordInfo").find_map(|info| Text::new(info.text_of("recordIdentifier")?));
    record.id = record.id.take().or(id.map(|id| id.to_string()));
    let mut fields = Vec::new();
    for node in &mods.children {
        let urls = node.named("url").filter(|_| node.name() == "location");
        for node in std::iter::once(node).chain(urls) {
            let field = read_field(node, record)?;
            if node.attribute("shareable") == Some("no") {
                record.keep_local("mods", &field, |_| true);
            } else if field
                .entries()
                .any(|(name, _)| !name.is_some_and(|name| name.starts_with('@')))
            {
                add(field, &mut fields);
            }
        }
    }
    record.foreign = Some(Foreign { format: "mods", fields });
    Ok(())
}

fn read_field(node: &Node, record: &mut SourceRecord) -> Result<Field, Message> {
    // These have text alone, in which some systems leave markup.
    let is_text = node.children.is_empty()
        || ["abstract", "note", "tableOfContents", "accessCondition"].contains(&node.name());
    let mut field = Field::new(node.name(), None);
    if is_text {
        field.value = value(node, node.attribute("xml:lang"), record)?;
    } else {
        for child in
            node.children.iter().filter(|child| node.name() != "location" || child.name() != "url")
        {
            read_parts(child, None, node.attribute("xml:lang"), &mut field, record)?;
        }
    }
    if node.name() == "name" && node.attribute("type") != Some("corporate") {
        mark_romanised_parts(&mut field);
    }
    for (name, text) in node.attributes.iter().filter(|(name, _)| !name.starts_with("xml")) {
        let name = format!("@{}", name.rsplit(':').next().unwrap_or_default());
        field.parts.extend(Text::new(text).map(|text| (name.into(), Value::new(text))));
    }
    Ok(field)
}

/// Some records have a person's name in both scripts in one element.
fn mark_romanised_parts(name: &mut Field) {
    for kind in ["namePart", "namePart-family", "namePart-given"] {
        let scripts: Vec<_> =
            name.values(Some(kind)).map(|part| part.text.contains(is_cjk)).collect();
        let is_latin = |(own, part): &&mut (Name, Value)| {
            own == kind && !part.text.contains(|c: char| is_cjk(c) || c.is_ascii_digit())
        };
        if let [true, false] | [false, true] = scripts[..]
            && let Some((own, _)) = name.parts.iter_mut().find(is_latin)
        {
            *own = format!("roman-{kind}").into();
        }
    }
}

fn value(
    node: &Node,
    lang: Option<&str>,
    record: &mut SourceRecord,
) -> Result<Option<Value>, Message> {
    record.value(node.name(), &node.all_text(), lang.map(|lang| ("lang", lang)).into_iter())
}

fn read_parts(
    node: &Node,
    outer: Option<&str>,
    lang: Option<&str>,
    field: &mut Field,
    record: &mut SourceRecord,
) -> Result<(), Message> {
    let own = ["point", "type", "unit", "altType"]
        .iter()
        .find_map(|name| node.attribute(name))
        .filter(|kind| *kind != "text");
    let kind = match node.name() {
        // What is said of these is not said of the element that holds them.
        _ if matches!(outer, Some("relatedItem" | "agent")) => outer,
        name @ ("relatedItem" | "agent") => Some(name),
        "alternativeName" => own.or(Some("alternative")),
        _ => own.or(node.attribute("encoding").map(|_| "coded")).or(outer),
    };
    let lang = node.attribute("xml:lang").or(lang);
    if !node.children.is_empty() {
        let kind = kind.filter(|_| node.name() != "part");
        return node
            .children
            .iter()
            .try_for_each(|child| read_parts(child, kind, lang, field, record));
    }
    let name = match kind {
        Some(kind) => {
            format!("{}-{}", node.name(), kind.replace(|c: char| !c.is_alphanumeric(), "-"))
        }
        None => node.name().into(),
    };
    field.parts.extend(value(node, lang, record)?.map(|value| (name.into(), value)));
    Ok(())
}

/// Of two fields in one `altRepGroup`, the one in Latin letters becomes the other's `roman-` parts.
fn add(field: Field, fields: &mut Vec<Field>) {
    const MOST_COMPARED: usize = 300;
    let group =
        |field: &Field| field.values(Some("@altRepGroup")).next().map(|group| group.text.clone());
    let is_latin = |field: &Field| field.entries().all(|(_, value)| !value.text.contains(is_cjk));
    // MARC gives 00 to a field that has no partner.
    let Some(own) = group(&field).filter(|group| group.as_str() != "00") else {
        return fields.push(field);
    };
    let is_partner = |other: &&mut Field| {
        other.element == field.element
            && group(other).as_ref() == Some(&own)
            && is_latin(other) != is_latin(&field)
    };
    let Some(kept) = fields.iter_mut().take(MOST_COMPARED).find(is_partner) else {
        return fields.push(field);
    };
    let roman = if is_latin(&field) { field } else { std::mem::replace(kept, field) };
    let written = kept.clone();
    kept.parts.extend(roman.value.map(|value| ("roman".into(), value)));
    for (name, value) in roman.parts {
        let has_partner = written.has(&name);
        kept.parts.extend(match name.starts_with('@') {
            true if has_partner => None,
            false if has_partner => Some((format!("roman-{name}").into(), value)),
            _ => Some((name, value)),
        });
    }
}
