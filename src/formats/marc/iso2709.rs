//! The exchange format: a leader, a directory, and fields.

use std::{
    borrow::Cow,
    io::{BufRead, Read, Seek},
};

use anyhow::Result;
use encoding_rs::Encoding;

use super::{Marc, MarcField, encoding, marc8};
use crate::{
    formats::{Item, Place, Sink, SourceRecord, Unit},
    message::{Message, msg},
    record::{Finding, FindingKind, printable},
};

const RECORD_END: u8 = 0x1D;
const FIELD_END: u8 = 0x1E;
const SUBFIELD: u8 = 0x1F;
const LEADER: usize = 24;
const ENTRY: usize = 12;
const LONGEST_RECORD: usize = 99_999;
const LONGEST_FIELD: usize = 9999;

/// By the separators, since the first record's leader may be the damaged part.
pub fn looks_like(head: &[u8]) -> bool {
    let directory = head
        .split(|&byte| byte == FIELD_END)
        .next()
        .and_then(|start| start.get(LEADER..))
        .unwrap_or_default();
    let is_directory = directory.len() >= ENTRY
        && directory.iter().filter(|byte| byte.is_ascii_digit()).count() * 10
            >= directory.len() * 8;
    is_directory && head.contains(&FIELD_END)
}

/// Records are found by their terminators, so a damaged one does not take the rest with it.
pub fn read(
    mut input: impl BufRead + Seek,
    encoding: Option<&'static Encoding>,
    progress: &dyn Fn(usize),
    sink: Sink<'_>,
) -> Result<()> {
    let coding = Coding { stated: encoding, usual: usual_encoding(&mut input)? };
    let (mut bytes, mut offset, mut number) = (Vec::new(), 0, 0);
    loop {
        bytes.clear();
        let mut length =
            input.by_ref().take(2 * LONGEST_RECORD as u64).read_until(RECORD_END, &mut bytes)?;
        if length == 0 {
            return Ok(());
        } else if bytes.last() != Some(&RECORD_END) {
            length += input.skip_until(RECORD_END)?;
        }

        let padding = padding(&bytes);
        if padding < bytes.len() {
            number += 1;
            let place = Place::new(Unit::Record, number);
            let mut record = SourceRecord::at(place.clone());
            sink(
                match parse(&bytes[padding..], coding, &mut record.findings)
                    .and_then(|marc| marc.fill(&mut record))
                {
                    Ok(()) => Item::Record(Box::new(record)),
                    Err(problem) => Item::Refused(
                        place,
                        msg!("marc-damaged", offset = offset + padding, problem),
                    ),
                },
            )?;
        }
        offset += length;
        progress(offset);
    }
}

fn number(digits: &[u8]) -> Option<usize> {
    digits.iter().all(u8::is_ascii_digit).then(|| str::from_utf8(digits).ok()?.parse().ok())?
}

/// Chinese systems end each record with a line break.
fn padding(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|byte| b"\r\n \0\x1A\xEF\xBB\xBF".contains(byte)).count()
}

#[derive(Clone, Copy)]
struct Coding {
    /// By the user.
    stated: Option<&'static Encoding>,
    /// GB 18030 or Big5, if the file's first records show it.
    usual: Option<&'static Encoding>,
}

/// A short record has too little text to tell its own.
fn usual_encoding(input: &mut (impl Read + Seek)) -> Result<Option<&'static Encoding>> {
    const SAMPLE_BYTES: u64 = 512 * 1024;
    let mut sample = Vec::new();
    input.take(SAMPLE_BYTES).read_to_end(&mut sample)?;
    input.rewind()?;
    let records = sample
        .split_inclusive(|&byte| byte == RECORD_END)
        .filter(|bytes| str::from_utf8(bytes).is_err());
    let records = records.filter_map(|bytes| Layout::of(&bytes[padding(bytes)..]).ok());
    Ok(encoding::usual(records.map(|layout| layout.data)))
}

struct Layout<'a> {
    leader: &'a [u8],
    directory: &'a [u8],
    data: &'a [u8],
}

type RawField<'a> = (Cow<'a, str>, &'a [u8]);

impl<'a> Layout<'a> {
    fn of(bytes: &'a [u8]) -> Result<Self, Message> {
        let bytes = bytes.strip_suffix(&[RECORD_END]).ok_or_else(|| msg!("marc-broken-off"))?;
        let (leader, rest) =
            bytes.split_at_checked(LEADER).ok_or_else(|| msg!("marc-too-short"))?;
        let end = rest.iter().position(|&byte| byte == FIELD_END).filter(|end| end % ENTRY == 0);
        let end = end.ok_or_else(|| msg!("marc-directory-partial"))?;
        Ok(Self { leader, directory: &rest[..end], data: &rest[end + 1..] })
    }

    fn fields_by_directory(&self) -> Result<Vec<RawField<'a>>, Message> {
        let Self { directory, data, .. } = *self;
        let mut fields = Vec::new();
        for entry in directory.chunks_exact(ENTRY) {
            let tag = String::from_utf8_lossy(&entry[..3]);
            let place = number(&entry[7..]).zip(number(&entry[3..7]));
            let content = place.and_then(|(start, length)| {
                let starts_field = start == 0 || data.get(start - 1) == Some(&FIELD_END);
                data.get(start..start + length)?
                    .strip_suffix(&[FIELD_END])
                    .filter(|content| starts_field && !content.contains(&FIELD_END))
            });
            let content =
                content.ok_or_else(|| msg!("marc-directory-wrong", tag = printable(&tag)))?;
            fields.push((tag, content));
        }
        if data.iter().filter(|&&byte| byte == FIELD_END).count() > fields.len() {
            return Err(msg!("marc-run-together"));
        }
        Ok(fields)
    }

    /// Where lengths count characters, or the text was edited, there is still a field for each entry.
    fn fields_by_terminators(&self) -> Option<Vec<RawField<'a>>> {
        let contents = self.data.strip_suffix(&[FIELD_END])?.split(|&byte| byte == FIELD_END);
        let entries = self.directory.chunks_exact(ENTRY);
        let starts: Vec<_> =
            entries.clone().map(|entry| number(&entry[7..])).collect::<Option<_>>()?;
        let fields = entries
            .zip(contents.clone())
            .map(|(entry, content)| (String::from_utf8_lossy(&entry[..3]), content));
        (starts.is_sorted() && starts.len() == contents.count()).then(|| fields.collect())
    }
}

fn parse(bytes: &[u8], coding: Coding, findings: &mut Vec<Finding>) -> Result<Marc, Message> {
    let layout = Layout::of(bytes)?;
    let fields = layout.fields_by_directory().or_else(|problem| {
        let fields = layout.fields_by_terminators().ok_or_else(|| problem.clone())?;
        findings.push(Finding::new(
            FindingKind::WrongDirectory,
            "leader",
            msg!("marc-read-by-terminators", problem),
        ));
        Ok::<_, Message>(fields)
    })?;
    let is_unimarc = super::is_unimarc(|tag| fields.iter().any(|(own, _)| own == tag));
    let (encoding, is_sure) = match coding.stated {
        Some(stated) => (Some(stated), true),
        None => encoding::detect(layout.data, layout.leader[9] == b'a', is_unimarc, coding.usual),
    };
    if let Some(name) = encoding.filter(|_| !is_sure).map(Encoding::name) {
        findings.push(Finding::new(
            FindingKind::DoubtfulEncoding,
            "leader",
            msg!("marc-encoding-guessed", name),
        ));
    }
    let fields = fields.into_iter().map(|(tag, content)| decode_field(&tag, content, encoding));
    Ok(Marc {
        leader: String::from_utf8_lossy(layout.leader).into(),
        fields: fields.collect::<Result<_, _>>()?,
    })
}

fn decode_field(
    tag: &str,
    content: &[u8],
    encoding: Option<&'static Encoding>,
) -> Result<MarcField, Message> {
    let mut marc8 = marc8::Decoder::default();
    let mut decode = |bytes: &[u8]| match encoding {
        Some(encoding) => (encoding
            .decode_without_bom_handling_and_without_replacement(bytes)
            .map(String::from))
        .ok_or_else(|| msg!("marc-field-encoding", tag = printable(tag), name = encoding.name())),
        None => Ok(marc8.decode(bytes)),
    };
    let mut field = MarcField { tag: tag.into(), ..MarcField::default() };
    if tag.starts_with("00") || !content.contains(&SUBFIELD) {
        field.data = decode(content)?;
        return Ok(field);
    }
    // A delimiter with no code after it is a stray byte in the text.
    let starts = (0..content.len()).filter(|&at| {
        content[at] == SUBFIELD && content.get(at + 1).is_some_and(u8::is_ascii_graphic)
    });
    let starts: Vec<_> = starts.chain([content.len()]).collect();
    let (indicators, stray_text) = content[..starts[0]].split_at(starts[0].min(2));
    field.indicators = [0, 1].map(|index| {
        indicators
            .get(index)
            .filter(|byte| byte.is_ascii_alphanumeric())
            .map_or(' ', |&byte| byte.into())
    });
    field.data = decode(stray_text)?;
    for range in starts.windows(2) {
        field
            .subfields
            .push((content[range[0] + 1].into(), decode(&content[range[0] + 2..range[1]])?));
    }
    Ok(field)
}

/// In UTF-8. The error says what is too long.
pub fn write(marc: &Marc) -> Result<Vec<u8>, Message> {
    let (mut directory, mut data) = (Vec::new(), Vec::new());
    for field in &marc.fields {
        let start = data.len();
        let one_line = |text: &str| text.replace(['\n', '\t'], " ").into_bytes();
        if field.subfields.is_empty() {
            data.extend(one_line(&field.data));
        } else {
            data.extend(field.indicators.map(|indicator| u8::try_from(indicator).unwrap_or(b' ')));
        }
        for (code, text) in &field.subfields {
            data.push(SUBFIELD);
            data.extend(one_line(&format!("{code}{text}")));
        }
        data.push(FIELD_END);
        let (tag, length) = (&field.tag, data.len() - start);
        if length > LONGEST_FIELD {
            return Err(msg!("marc-field-too-long", tag, length, limit = LONGEST_FIELD));
        } else if tag.len() != 3 {
            return Err(msg!("marc-tag-wrong", tag = printable(tag)));
        }
        directory.extend(format!("{tag}{length:04}{start:05}").bytes());
    }
    let base = LEADER + directory.len() + 1;
    let length = base + data.len() + 1;
    if length > LONGEST_RECORD {
        return Err(msg!("marc-record-too-long", length, limit = LONGEST_RECORD));
    }
    let (status, form) =
        marc.leader.get(5..9).zip(marc.leader.get(17..20)).ok_or_else(|| msg!("marc-no-leader"))?;
    let leader = format!("{length:05}{status}a22{base:05}{form}4500");
    Ok([leader.as_bytes(), &directory, &[FIELD_END], &data, &[RECORD_END]].concat())
}
