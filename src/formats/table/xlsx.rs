//! A first look at an xlsx workbook, for the hidden columns, comments and struck-out words that calamine leaves out.

use std::{
    io::{BufReader, Read, Seek},
    sync::Arc,
};

use foldhash::HashSet;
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

fn is_true(value: &str) -> bool {
    matches!(value, "1" | "true")
}

/// The strings that have a run of struck-out text, be they shared or written in their cells.
fn struck_texts(archive: &mut ZipArchive<impl Read + Seek>, part: &str) -> Option<HashSet<String>> {
    let file = archive.by_name(part).ok()?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(file));
    let (mut buffer, mut found, mut escaped) = (Vec::new(), HashSet::default(), String::new());
    let (mut is_struck, mut is_text, mut is_reading) = (false, false, false);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().as_ref() == "strike" => {
                is_struck |= attribute(&tag, "val").is_none_or(|value| is_true(&value));
            }
            Event::Start(tag) => {
                // The reading of Japanese text follows it, and is no part of the cell.
                is_reading |= tag.local_name().as_ref() == "rPh";
                is_text = tag.local_name().as_ref() == "t" && !is_reading;
            }
            Event::Text(text) if is_text => escaped.push_str(&text),
            Event::GeneralRef(name) if is_text => escaped.extend(["&", &name, ";"]),
            Event::End(tag) if matches!(tag.local_name().as_ref(), "si" | "is") => {
                if is_struck {
                    found.insert(visible(&quick_xml::escape::unescape(&escaped).ok()?));
                }
                escaped.clear();
                (is_struck, is_reading) = (false, false);
            }
            Event::End(_) => is_text = false,
            Event::Eof => return Some(found),
            _ => {}
        }
    }
}

/// The cells of a sheet that have a comment.
fn commented(archive: &mut ZipArchive<impl Read + Seek>, sheet: &str) -> Vec<String> {
    let (folder, name) = sheet.rsplit_once('/').unwrap_or_default();
    let target = |tag: &BytesStart<'_>| {
        attribute(tag, "Target")
            .filter(|_| attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/comments")))
    };
    let part =
        elements(archive, &format!("{folder}/_rels/{name}.rels"), "Relationship", target).pop();
    part.map_or_else(Vec::new, |part| {
        let part = format!("xl/{}", part.trim_start_matches("../").trim_start_matches("/xl/"));
        elements(archive, &part, "comment", |tag| attribute(tag, "ref"))
    })
}

/// A text without its white space, which a file may write in several ways.
pub fn visible(text: &str) -> String {
    text.replace("_x000D_", "").split_whitespace().collect()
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
        attribute(tag, "hidden").filter(|value| is_true(value))?;
        Some(number("min")?.checked_sub(1)?..number("max")?)
    };
    let ids = elements(archive, "xl/workbook.xml", "sheet", |tag| Some(attribute(tag, "id")));
    let part = |id: Option<String>| {
        let part = id.and_then(|id| parts.get(&id));
        format!("xl/{}", part.map_or("", |part| part.trim_start_matches("/xl/")))
    };
    let sheets: Vec<_> = ids.into_iter().map(part).collect();
    // A damaged file may name one part for many sheets.
    let with_strings: HashSet<_> =
        sheets.iter().map(String::as_str).chain(["xl/sharedStrings.xml"]).collect();
    let struck_texts: Arc<HashSet<_>> = Arc::new(
        with_strings.into_iter().filter_map(|part| struck_texts(archive, part)).flatten().collect(),
    );
    let sheet = |part: &String| Extras {
        hidden_columns: elements(archive, part, "col", hidden_range),
        commented: commented(archive, part),
        struck_texts: Arc::clone(&struck_texts),
        ..Extras::default()
    };
    sheets.iter().map(sheet).collect()
}
