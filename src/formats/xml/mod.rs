//! XML files: records alone, in any wrapper, or in a saved OAI-PMH response.

mod mets;
mod mods;
mod native;
mod oai;
mod tree;

use anyhow::{Result, bail};

use super::{
    Item, Place, Sink, SourceRecord, Unit,
    decode::Decoded,
    marc::{self, Marc},
};
use crate::{
    message::{Message, msg},
    profile::Profile,
    record::{Record, Text, printable, xml::WriteXml},
    statement::private::hides,
};

pub use mods::MODS;
pub use native::write_native;
pub use tree::{Node, TreeReader, line_and_cause};

pub const OAI: &str = "http://www.openarchives.org/OAI/2.0/";
pub const OAI_DC: &str = "http://www.openarchives.org/OAI/2.0/oai_dc/";
pub const QDC: &str = "urn:tcm-oai:qdc:1";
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
    let mut file = Progress::default();
    while let Some(node) = reader.next_tree(is_wanted)? {
        meter.reset();
        file.take(&node, sink)?;
    }
    match reader.root {
        Some(root) if !file.has_records && root.namespace != EXPORT => {
            let namespaces: Vec<_> =
                Profile::all().iter().map(|profile| profile.namespace.as_str()).collect();
            bail!(msg!(
                "xml-without-records",
                tag = printable(&root.tag),
                namespaces = namespaces.join(" or ")
            ))
        }
        _ => Ok(()),
    }
}

fn is_wanted(node: &Node) -> bool {
    is_record(node)
        || node.is("", "bib")
        || node.is(EXPORT, "item")
        || node.is(OAI, "error")
        || node.is(OAI, "resumptionToken")
        || node.is(mets::METS, "mets")
        || node.name() == "recordData"
        || is_beside_records(node)
}

/// What has been met in a file so far.
#[derive(Default)]
struct Progress {
    has_records: bool,
    /// The elements about which there has been a notice.
    noticed: foldhash::HashSet<String>,
}

impl Progress {
    fn take(&mut self, node: &Node, sink: Sink<'_>) -> Result<()> {
        let (records, notice) = match node.name() {
            "recordData" => return self.take_from_sru(node, sink),
            "mets" => (mets::descriptions(node, is_record), Some(msg!("xml-mets"))),
            _ if is_beside_records(node) => {
                let records = topmost_in(node, is_record);
                let notice = msg!("xml-passed-over", tag = printable(&node.tag));
                let notice = records.is_empty().then_some(notice);
                (records, notice)
            }
            _ => (vec![node], None),
        };
        if let Some(notice) = notice.filter(|_| self.noticed.insert(node.name().to_owned())) {
            sink(Item::Notice(notice))?;
        }
        self.has_records |= !records.is_empty();
        match (node.name(), node.attribute("code").unwrap_or_default()) {
            ("error", "noRecordsMatch") => Ok(()),
            ("error", code) => bail!(msg!(
                "file-is-oai-error",
                code = printable(code),
                text = printable(&node.text)
            )),
            ("resumptionToken", _) if node.text.trim().is_empty() => Ok(()),
            ("resumptionToken", _) => sink(Item::Notice(msg!("file-is-one-page"))),
            _ => records
                .iter()
                .try_for_each(|node| sink(item(node, Place::new(Unit::Line, node.line)))),
        }
    }

    /// SRU packs a record as XML or as a string. Whatever it is, it is read or refused.
    fn take_from_sru(&mut self, data: &Node, sink: Sink<'_>) -> Result<()> {
        let mut unpacked = Node::default();
        if data.children.is_empty() {
            unpacked.children.extend(Node::parse(data.text.trim()).ok());
            unpacked.place_at(data.line);
        }
        let holder = if unpacked.children.is_empty() { data } else { &unpacked };
        // Strings within strings are not unpacked, since they could go on for ever.
        let known = topmost_in(holder, |node| is_wanted(node) && node.name() != "recordData");
        if known.is_empty() {
            self.has_records = true;
            let payload = holder.children.first().unwrap_or(data);
            return sink(item(payload, Place::new(Unit::Line, data.line)));
        }
        known.into_iter().try_for_each(|node| self.take(node, sink))
    }
}

/// Reads a record of any kind that has been parsed.
pub fn item(node: &Node, place: Place) -> Item {
    let mut record = SourceRecord::at(place.clone());
    let outcome = if node.is(OAI, "record") {
        oai::read_oai_record(node, &mut record)
    } else if node.is(EXPORT, "item") {
        read_item(node, &mut record)
    } else {
        let unknown = msg!("xml-unknown-record");
        read_payload(node, &mut record).and_then(|is_known| is_known.then_some(()).ok_or(unknown))
    };
    outcome
        .map_or_else(|problem| Item::Refused(place, problem), |()| Item::Record(Box::new(record)))
}

fn profile_of(node: &Node) -> Option<&'static Profile> {
    Profile::with_namespace(&node.namespace).filter(|_| node.name() == "record")
}

/// SRU has these beside a record, or in its place.
fn is_beside_records(node: &Node) -> bool {
    ["holding", "diagnostic"].contains(&node.name())
}

fn topmost_in(node: &Node, is_it: fn(&Node) -> bool) -> Vec<&Node> {
    let of_child = |child| if is_it(child) { vec![child] } else { topmost_in(child, is_it) };
    node.children.iter().flat_map(of_child).collect()
}

fn is_mods(node: &Node) -> bool {
    node.is(MODS, "mods") || node.is("", "mods")
}

fn is_record(node: &Node) -> bool {
    // Some systems write MARCXML with no namespace.
    let is_marc =
        ["", OAI].iter().chain(&marc::NAMESPACES).any(|namespace| node.is(namespace, "record"));
    is_marc || is_mods(node) || profile_of(node).is_some() || oai::is_dublin_core_container(node)
}

/// Returns whether the element is metadata of a known kind.
fn read_payload(node: &Node, record: &mut SourceRecord) -> Result<bool, Message> {
    if let Some(profile) = profile_of(node) {
        native::read_native(node, profile, record)?;
    } else if is_mods(node) {
        mods::read_mods(node, record)?;
    } else if let Some(only) =
        node.child("mods").filter(|_| node.name() == "modsCollection" && node.children.len() == 1)
    {
        mods::read_mods(only, record)?;
    } else if let Some(marc) =
        Marc::from_xml(node).or_else(|| Marc::from_xml(node.child("record")?))
    {
        // Alma says so beside the record.
        record.hidden = Some(node.text_of("suppress_from_publishing") == Some("true"));
        marc.fill(record)?;
    } else if oai::has_dublin_core(node) || oai::is_dublin_core_container(node) {
        oai::read_dublin_core(node, record)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}

fn read_item(node: &Node, record: &mut SourceRecord) -> Result<(), Message> {
    for child in &node.children {
        if child.is(EXPORT, "set") {
            let set = record.text("set", &child.all_text())?;
            record.sets.extend(set);
        } else if child.is(EXPORT, "local") {
            let name = Text::new(child.attribute("name").unwrap_or_default())
                .ok_or_else(|| msg!("xml-local-unnamed"))?;
            let text = record.text(&name, &child.all_text())?;
            record.local.extend(text.map(|text| (name, text)));
        } else if child.is(EXPORT, "provenance") {
            record.provenance = Some(child.text.trim().parse()?);
        } else if child.is(EXPORT, "hidden") {
            record.hidden = Some(hides(&child.text, false));
        } else if child.is(EXPORT, "rights") {
            record.rights = Some(child.text.parse()?);
        } else if !read_payload(child, record)? {
            return Err(msg!("xml-item-stranger", line = child.line, tag = printable(&child.tag)));
        }
    }
    Ok(())
}

/// One record of an XML export, with its sets and local fields.
pub fn write_item(out: &mut String, record: &Record, profile: &Profile) {
    let mut namespace = String::new();
    namespace.attribute("xmlns", &profile.namespace);
    write_native(out.open("item"), profile, &record.id, &record.fields, &namespace, true);
    for set in &record.sets {
        out.leaf("set", set);
    }
    for (name, text) in &record.local {
        out.raw("<local").attribute("name", name).raw(">").text(text).close("local");
    }
    if let Some(provenance) = &record.provenance {
        out.leaf("provenance", &provenance.to_string());
    }
    if let Some(rights) = &record.rights {
        out.leaf("rights", &rights.to_string());
    }
    if record.hidden == Some(true) {
        out.leaf("hidden", "true");
    }
    out.close("item");
}
