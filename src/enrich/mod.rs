//! What can be worked out from a record. It is added beside the cataloguer's text, never in its place.

mod agents;
mod compound_cells;
pub mod corrections;
mod dates;
pub mod editing;
mod parts;
mod patching;
mod recover;
mod remains;
pub mod remedy;
mod removals;
mod restate;
mod roles;
mod scans;
mod setting;
mod updating;
mod wording;

use crate::{
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, IsoDate, Layers, Record, Text, Value, printable},
    statement::{
        card,
        identifier::Identifier,
        is_han,
        isbd::{self, Imprint},
        key, language, pinyin,
    },
};

pub use compound_cells::settle_compound_cells;
pub use dates::date_choices;
pub use parts::{Difference, differences};
pub use patching::correct;
pub use recover::recover_supplied;
pub use removals::may_keep_private;
pub use restate::restate;
pub use roles::contributors_among;
pub use setting::is_japanese;

/// The record as it is published and exported, and what a cataloguer should know about it.
pub fn derive(layers: &Layers) -> Result<(Record, Vec<Finding>), Message> {
    let (mut record, mut findings) = (corrections::corrected(layers)?, Vec::new());
    let profile = record.profile()?;
    agents::read_agents(profile, &mut record, &mut findings);
    if !layers.corrections.values.is_empty() {
        let supplied = with_agents_read(layers.supplied.clone())?.fields;
        remains::drop_old_readings(profile, &supplied, &mut record.fields);
        remains::drop_years_of_old_edition(profile, &supplied, &mut record.fields);
        remains::mark_old_copies(profile, &supplied, &mut record.fields);
        remains::mark_old_contributors(profile, &supplied, &mut record.fields);
    }
    findings.extend(examine(profile, &mut record.fields));
    Ok((record, findings))
}

/// As much of [`derive`] as it takes to know the record's first id.
pub fn with_agents_read(mut record: Record) -> Result<Record, Message> {
    agents::read_agents(record.profile()?, &mut record, &mut Vec::new());
    Ok(record)
}

/// Completes and orders the fields, and returns what a cataloguer should know about them.
/// To examine the result again changes nothing and finds the same.
fn examine(profile: &Profile, fields: &mut Vec<Field>) -> Vec<Finding> {
    let mut findings = Vec::new();
    profile.arrange(fields);
    add_defaults(profile, fields);
    add_language_codes(profile, fields, &mut findings);
    let calendars = dates::add_years(profile, fields, &mut findings);
    let is_chinese = setting::has_chinese_title(profile, fields, calendars);
    add_evident_language(profile, fields, calendars, is_chinese);
    add_imprint(profile, fields);
    add_edition(profile, fields);
    if is_chinese {
        add_pinyin(profile, fields);
    }
    agents::check_dynasties(profile, fields, &mut findings);
    check_codes(profile, fields, &mut findings);
    wording::check(profile, fields, &mut findings);
    scans::check_addresses(profile, fields, &mut findings);
    scans::add_thumbnail(profile, fields);
    profile.arrange(fields);
    profile.validate(fields, &mut findings);
    findings
}

/// The fields without what [`examine`] would add again.
pub fn without_derived(profile: &Profile, fields: &[Field]) -> Vec<Field> {
    let strip = |strips_years: bool| {
        let mut bare = fields.to_vec();
        bare.iter_mut().for_each(Field::drop_derived);
        for (term, value) in entries_mut(profile, &mut bare) {
            if term.kind == Kind::Identifier
                && Identifier::read(&value.text, None).scheme() == value.scheme.as_deref()
            {
                value.scheme = None;
            } else if strips_years {
                (value.start, value.end) = (None, None);
            }
        }
        bare.retain(|field| !field.is_empty());
        bare
    };
    let comes_back = |bare: &Vec<Field>| {
        let mut again = bare.clone();
        examine(profile, &mut again);
        again == fields
    };
    [true, false].into_iter().map(strip).find(comes_back).unwrap_or_else(|| fields.to_vec())
}

fn entries_mut<'a>(
    profile: &'a Profile,
    fields: &'a mut [Field],
) -> impl Iterator<Item = (&'a Term, &'a mut Value)> {
    fields.iter_mut().flat_map(|field| {
        let element = profile.element(&field.element);
        field.entries_mut().filter_map(move |(name, value)| Some((element?.child(name)?, value)))
    })
}

fn finding(kind: FindingKind, term: &Term, value: &Value, problem: Message) -> Finding {
    Finding::new(
        kind,
        &term.path,
        msg!("about-value", path = term.path, text = printable(&value.text), problem),
    )
}

/// Puts a derived value in the term's first field, in place of any that an earlier text gave.
fn put_derived(term: &Term, fields: &mut Vec<Field>, value: Value) {
    if term.fields(fields).next().is_none() {
        fields.push(Field::new(&term.element, None));
    }
    let Some(field) = fields.iter_mut().find(|field| field.element == term.element) else { return };
    match term.refinement() {
        None => field.value = Some(value),
        Some(name) => {
            field.parts.retain(|(known, value)| !(known == name && value.derived));
            field.parts.push((name.into(), value));
        }
    }
}

fn add_defaults(profile: &Profile, fields: &mut Vec<Field>) {
    for element in &profile.elements {
        if let Some(text) = element.default.as_ref().filter(|_| !element.occurs(fields)) {
            put_derived(element, fields, Value::derived(text.clone()));
        }
    }
}

fn add_language_codes(profile: &Profile, fields: &mut Vec<Field>, findings: &mut Vec<Finding>) {
    let Some(term) = profile.element_of_kind(Kind::Language) else { return };
    let mut codes = Vec::new();
    for value in term.values(fields).filter(|value| !value.derived) {
        match language::codes(&value.text) {
            Some(own) if term.schemes.iter().any(|scheme| scheme == "ISO639-2") => {
                codes.extend(own.into_iter().map(language::bibliographic))
            }
            Some(own) => codes.extend(own),
            None => findings.push(finding(
                FindingKind::UnknownLanguage,
                term,
                value,
                msg!("language-unknown"),
            )),
        }
    }
    if !codes.is_empty() {
        fields.retain(|field| {
            field.element != term.element || field.value.as_ref().is_none_or(|value| !value.derived)
        });
    }
    for code in codes {
        if term.values(fields).all(|value| value.text.as_str() != code) {
            fields.push(Field::new(&term.element, Text::new(code).map(Value::derived)));
        }
    }
}

fn add_evident_language(
    profile: &Profile,
    fields: &mut Vec<Field>,
    calendars: setting::Calendars,
    is_chinese: bool,
) {
    let term = profile.element_of_kind(Kind::Language).filter(|term| !term.occurs(fields));
    let code = term.and_then(|_| {
        Text::new(setting::evident_language(profile, fields, calendars, is_chinese)?)
    });
    fields.extend(
        term.zip(code).map(|(term, code)| Field::new(&term.element, Some(Value::derived(code)))),
    );
}

/// A column such as 出版发行项 has the place and the publisher in front of the date.
fn add_imprint(profile: &Profile, fields: &mut Vec<Field>) {
    let Some(Imprint { place, publisher, .. }) =
        profile.dating().next().and_then(|term| card::imprint(&term.values(fields).next()?.text))
    else {
        return;
    };
    let parts = [(Kind::Place, place), (Kind::Publisher, publisher)];
    for (kind, text) in parts.into_iter().filter(|(_, text)| !isbd::is_unknown(text)) {
        let term = profile
            .terms()
            .find(|term| term.kind == kind)
            .filter(|term| term.values(fields).all(|value| value.derived));
        term.zip(Text::new(&text))
            .into_iter()
            .for_each(|(term, text)| put_derived(term, fields, Value::derived(text)));
    }
}

/// The title keeps its 第2版, which may be all that tells it from the book beside it.
fn add_edition(profile: &Profile, fields: &mut Vec<Field>) -> Option<()> {
    let edition = Text::new(card::edition_in_title(&profile.title(fields)?.text)?)?;
    let term = profile.terms().find(|term| term.kind == Kind::Edition)?;
    let is_wanting = term.values(fields).all(|value| value.derived);
    is_wanting.then(|| put_derived(term, fields, Value::derived(edition)))
}

fn add_pinyin(profile: &Profile, fields: &mut Vec<Field>) {
    const LONGEST_TITLE: usize = 2000;
    let Some(term) =
        profile.element_of_kind(Kind::Title).and_then(|title| title.child_of_kind(Kind::Phonetic))
    else {
        return;
    };
    let Some(title) = profile
        .title(fields)
        .filter(|title| title.text.len() <= LONGEST_TITLE && title.text.contains(is_han))
    else {
        return;
    };
    if term.values(fields).all(|value| value.derived) {
        // `Ben cao gang mu 本草綱目` has it once already.
        let (latin, own) = title.text.split_at(title.text.find(is_han).unwrap_or(0));
        let is_doubled = !latin.is_empty() && key(&pinyin::transcribe(own)) == key(latin);
        let pinyin = Text::new(&pinyin::transcribe(if is_doubled { own } else { &title.text }));
        pinyin.into_iter().for_each(|text| put_derived(term, fields, Value::derived(text)));
    }
}

fn check_codes(profile: &Profile, fields: &mut [Field], findings: &mut Vec<Finding>) {
    for (term, value) in entries_mut(profile, fields) {
        match term.kind {
            Kind::Identifier => match Identifier::read(&value.text, value.scheme.as_deref()) {
                Identifier::Invalid(reason) => findings.push(finding(
                    FindingKind::InvalidIdentifier,
                    term,
                    value,
                    msg!("identifier-invalid", reason),
                )),
                identifier if value.scheme.is_none() => {
                    value.scheme = identifier.scheme().and_then(Text::new)
                }
                _ => {}
            },
            Kind::IsoDate if value.text.parse::<IsoDate>().is_err() => {
                findings.push(finding(FindingKind::UnreadDate, term, value, msg!("date-not-iso")));
            }
            _ => {}
        }
    }
}
