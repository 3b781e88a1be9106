//! A first look at an xlsx workbook, for the hidden columns that calamine leaves out.

use std::io::{BufReader, Read, Seek};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::Extras;

/// What `read` makes of each element of this name, up to the cells of a sheet.
fn elements<T>(
    archive: &mut ZipArchive<impl Read + Seek>,
    part: &str,
    name: &str,
    read: impl Fn(&BytesStart<'_>) -> Option<T>,
) -> Vec<T> {
    let Ok(file) = archive.by_name(part) else { return Vec::new() };
    let (mut reader, mut buffer, mut found) =
        (quick_xml::Reader::from_reader(BufReader::new(file)), Vec::new(), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => match tag.local_name().as_ref() {
                "sheetData" => return found,
                own if own == name => found.extend(read(&tag)),
                _ => {}
            },
            Ok(Event::Eof) | Err(_) => return found,
            Ok(_) => {}
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found =
        tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.value.into())
}

/// For each sheet.
pub fn extras(archive: &mut ZipArchive<impl Read + Seek>) -> Vec<Extras> {
    let target = |tag: &BytesStart<'_>| attribute(tag, "Id").zip(attribute(tag, "Target"));
    let parts: foldhash::HashMap<_, _> =
        elements(archive, "xl/_rels/workbook.xml.rels", "Relationship", target)
            .into_iter()
            .collect();
    let hidden_range = |tag: &BytesStart<'_>| {
        let number = |name| attribute(tag, name)?.parse::<u32>().ok();
        attribute(tag, "hidden").filter(|hidden| hidden == "1" || hidden == "true")?;
        Some(number("min")?.checked_sub(1)?..number("max")?)
    };
    let ids = elements(archive, "xl/workbook.xml", "sheet", |tag| Some(attribute(tag, "id")));
    let sheet = |id: Option<String>| {
        let part =
            id.and_then(|id| parts.get(&id)).map_or("", |part| part.trim_start_matches("/xl/"));
        Extras {
            hidden_columns: elements(archive, &format!("xl/{part}"), "col", hidden_range),
            ..Extras::default()
        }
    };
    ids.into_iter().map(sheet).collect()
}
