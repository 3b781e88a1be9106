//! A first look at an xls workbook (MS-XLS), for the styles and hidden columns that calamine leaves out.

use std::io::{Read, Seek};

use foldhash::HashMap;

use super::{Extras, shown::built_in, xls_runs::fonts_of_strings};

const FORMULA: u16 = 0x0006;
const END_OF_SHEET: u16 = 0x000A;
const COMMENT: u16 = 0x001C;
const FONT: u16 = 0x0031;
const CONTINUED: u16 = 0x003C;
const COLUMNS: u16 = 0x007D;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const SHARED_TEXTS: u16 = 0x00FC;
const SHARED_TEXT: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The kind and the content of each record, up to the end of the sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0).filter(|&kind| kind != END_OF_SHEET)?;
        let (content, rest) = stream.get(4..)?.split_at_checked(word(stream, 2)?.into())?;
        stream = rest;
        Some((kind, content))
    })
}

/// A flag for the width of the characters, and then the characters.
fn text(bytes: &[u8]) -> Option<String> {
    let (is_wide, characters) = bytes.split_first()?;
    Some(match is_wide & 1 {
        0 => characters.iter().copied().map(char::from).collect(),
        _ => encoding_rs::UTF_16LE.decode_without_bom_handling(characters).0.into(),
    })
}

/// For each sheet. `None` for a file from before Excel 97.
pub fn extras(file: impl Read + Seek) -> Option<Vec<Extras>> {
    let mut stream = Vec::new();
    cfb::CompoundFile::open(file)
        .ok()?
        .open_stream("Workbook")
        .ok()?
        .read_to_end(&mut stream)
        .ok()?;
    let of_kind = |wanted| {
        records(&stream).filter(move |(kind, _)| *kind == wanted).map(|(_, content)| content)
    };
    let font = of_kind(FONT).find_map(|font| text(font.get(15..)?)).unwrap_or_default();
    let own: HashMap<_, _> = of_kind(FORMAT)
        .filter_map(|format| Some((word(format, 0)?, text(format.get(4..)?)?)))
        .collect();
    let code = |style| {
        let id = word(style, 2).filter(|&id| id > 0)?;
        own.get(&id).map(String::as_str).or_else(|| built_in(id.into(), &font)).map(Into::into)
    };
    let styles: Vec<Option<std::sync::Arc<str>>> = of_kind(STYLE).map(code).collect();
    let struck_fonts: Vec<_> =
        of_kind(FONT).map(|font| word(font, 2).is_some_and(|flags| flags & 8 == 8)).collect();
    // No font has the number 4.
    let is_struck =
        |font: u16| struck_fonts.get(usize::from(font) - usize::from(font > 4)) == Some(&true);
    let struck_styles: Vec<_> =
        of_kind(STYLE).map(|style| word(style, 0).is_some_and(is_struck)).collect();
    let table = records(&stream)
        .skip_while(|(kind, _)| *kind != SHARED_TEXTS)
        .take_while(|(kind, _)| matches!(*kind, SHARED_TEXTS | CONTINUED));
    let struck_texts: Vec<_> = fonts_of_strings(table.map(|(_, content)| content))
        .map(|fonts| fonts.into_iter().any(is_struck))
        .collect();
    let has_struck_text = |cell: &[u8]| {
        let index = cell.get(6..).and_then(<[u8]>::first_chunk).copied().map(u32::from_le_bytes);
        index.and_then(|index| struck_texts.get(index as usize)) == Some(&true)
    };
    // Each sheet ends where the next begins, whatever a damaged file says.
    let starts: Vec<_> = of_kind(SHEET)
        .filter_map(|sheet| Some(u32::from_le_bytes(*sheet.first_chunk()?) as usize))
        .collect();
    let sheet = |(index, &start): (usize, &usize)| {
        let end = starts.get(index + 1).copied().unwrap_or(stream.len());
        let mut extras = Extras::default();
        for (kind, content) in records(stream.get(start..end).unwrap_or_default()) {
            if kind == COLUMNS && word(content, 8).is_some_and(|flags| flags & 1 == 1) {
                let range = word(content, 0).zip(word(content, 2));
                extras
                    .hidden_columns
                    .extend(range.map(|(first, last)| first.into()..u32::from(last) + 1));
            }
            if let Some((row, column)) =
                word(content, 0).zip(word(content, 2)).filter(|_| kind == COMMENT)
            {
                extras.note_comment(row.into(), column.into());
            }
            let count = match kind {
                NUMBER | SHORT_NUMBER | FORMULA | TEXT | SHARED_TEXT => 1,
                SEVERAL_NUMBERS => content.len().saturating_sub(6) / 6,
                _ => 0,
            };
            let cells = (0..count).filter_map(|cell| {
                let position =
                    (word(content, 0)?.into(), u32::from(word(content, 2)?) + cell as u32);
                Some((position, usize::from(word(content, 4 + 6 * cell)?)))
            });
            for (position, style) in cells {
                let code = styles.get(style).filter(|_| !matches!(kind, TEXT | SHARED_TEXT));
                extras.formats.extend(code.cloned().flatten().map(|code| (position, code)));
                let is_struck = struck_styles.get(style) == Some(&true)
                    || (kind == SHARED_TEXT && has_struck_text(content));
                extras.struck_cells.extend(is_struck.then_some(position));
            }
        }
        extras
    };
    Some(starts.iter().enumerate().map(sheet).collect())
}
