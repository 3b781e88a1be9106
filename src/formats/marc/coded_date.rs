//! Checks the years that an imprint is read as against those that its cataloguer coded.

use crate::{
    formats::Foreign,
    message::msg,
    record::{Field, Finding, FindingKind},
    statement::date::{self, Context},
};

/// Where a format has the two.
struct Places {
    coded: (&'static str, Option<&'static str>),
    /// Of the type of date, which the two years follow.
    position: usize,
    /// The types whose second year ends a span.
    spans: &'static str,
    imprints: &'static [&'static str],
    subfield: &'static str,
}

const MARC21: Places = Places {
    coded: ("008", None),
    position: 6,
    spans: "cdikmqu",
    imprints: &["260", "264"],
    subfield: "c",
};
const UNIMARC: Places = Places {
    coded: ("100", Some("a")),
    position: 8,
    spans: "abcfgl",
    imprints: &["210"],
    subfield: "d",
};

pub fn disagreement(Foreign { format, fields }: &Foreign) -> Option<Finding> {
    let places = if *format == "cnmarc" { UNIMARC } else { MARC21 };
    let (tag, subfield) = places.coded;
    let coded = fields.iter().find(|field| field.element == tag)?.values(subfield).next()?;
    let (kind, codes) =
        coded.text.get(places.position..places.position + 9)?.split_at_checked(1)?;
    let (one, other) = codes.split_at_checked(4)?;
    let (first, last) = years(&one.replace('#', "u"))?;
    let last = match places.spans.contains(kind) {
        true => years(&other.replace('#', "u")).map_or(i32::MAX, |(_, end)| end.max(last)),
        false => last,
    };
    let is_imprint = |field: &&Field| places.imprints.contains(&field.element.as_str());
    let dates =
        fields.iter().filter(is_imprint).flat_map(|field| field.values(Some(places.subfield)));
    let mut read = dates.filter_map(|date| years(&date.text)).peekable();
    let (year, _) = *read.peek()?;
    // The last month of a lunar year falls in the next western one.
    read.all(|(start, end)| start - 1 > last || end + 1 < first).then(|| {
        let message = msg!("marc-coded-date", tag, coded = one, year);
        Finding::new(FindingKind::CodedDate, "date.publicationDate", message)
    })
}

fn years(text: &str) -> Option<(i32, i32)> {
    date::read(text, &Context::default()).span.map(|(start, end)| (start.year(), end.year()))
}
