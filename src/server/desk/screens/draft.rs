//! A record as it stands in a form: plain texts, which are kept however wrong they are.

use unicode_normalization::UnicodeNormalization;

use super::widgets::label;
use crate::{
    enrich::editing::inherit_attributes,
    message::{Message, msg},
    profile::{Profile, Term},
    record::{Field, IsoDate, Record, Text, Value},
    server::desk::visit::Form,
    statement::date,
};

#[derive(Default)]
pub struct Draft {
    pub groups: Vec<Group>,
    /// One on each line.
    pub sets: String,
    pub local: Vec<(String, String)>,
}

/// One occurrence of an element.
pub struct Group {
    pub element: &'static Term,
    pub values: Vec<Typed>,
}

pub struct Typed {
    pub term: &'static Term,
    pub text: String,
    pub start: String,
    pub end: String,
}

/// `None` for a box that is empty. Nobody writes the year 752 with a nought before it.
pub fn year(typed: &str) -> Result<Option<IsoDate>, Message> {
    let typed: String = typed.trim().nfkc().collect();
    let is_short = typed.len() < 4 && typed.bytes().all(|byte| byte.is_ascii_digit());
    let whole = if is_short { format!("{typed:0>4}") } else { typed.clone() };
    (!typed.is_empty()).then(|| whole.parse()).transpose()
}

impl Typed {
    pub fn new(term: &'static Term, text: &str) -> Self {
        Self { term, text: text.into(), start: String::new(), end: String::new() }
    }

    /// A first year alone is the only year, unless the date was open at its end before.
    fn value(&self, old: &[Field]) -> Result<Option<Value>, Message> {
        let Some(text) = Text::new(&self.text) else { return Ok(None) };

        let (start, end) = (year(&self.start)?, year(&self.end)?);
        // The years of the date that stood here before do not outlive it, where the new one has its own.
        let had_them = self
            .term
            .values(old)
            .any(|old| old.start.is_some() && (old.start, old.end) == (start, end));
        let is_new = self.term.values(old).all(|old| old.text != text);
        let has_own_years = || {
            let reading = date::read(&text, &date::Context::default());
            reading.span.is_some() || matches!(reading.doubt, Some(date::Doubt::Ambiguous(_)))
        };
        if had_them && is_new && has_own_years() {
            return Ok(Some(Value::new(text)));
        }
        let was_open = self.term.values(old).any(|old| old.start.is_some() && old.end.is_none());
        Ok(Some(Value { start, end: end.or(start.filter(|_| !was_open)), ..Value::new(text) }))
    }
}

impl Draft {
    pub fn of(profile: &'static Profile, record: &Record) -> Self {
        let group = |field: &Field| {
            let (element, year) = (profile.element(&field.element)?, |date: Option<IsoDate>| {
                date.map(|date| date.to_string()).unwrap_or_default()
            });
            let typed = |(name, value): (Option<&str>, &Value)| {
                Some(Typed {
                    start: year(value.start),
                    end: year(value.end),
                    ..Typed::new(element.child(name)?, &value.text)
                })
            };
            Some(Group { element, values: field.entries().filter_map(typed).collect() })
        };
        Self {
            groups: record.fields.iter().filter_map(group).collect(),
            sets: record.sets.iter().map(Text::as_str).collect::<Vec<_>>().join("\n"),
            local: record
                .local
                .iter()
                .map(|(name, text)| (name.to_string(), text.to_string()))
                .collect(),
        }
    }

    /// `group` begins an occurrence, `value:PATH` gives it a value, and `start` and `end` are of the last value.
    pub fn read(profile: &'static Profile, form: &Form) -> Self {
        let mut groups = Vec::<Group>::new();
        for (name, text) in form.pairs() {
            let term = name.strip_prefix("value:").and_then(|path| profile.term(path));
            match (name, groups.last_mut()) {
                ("group", _) => groups.extend(
                    profile.element(text).map(|element| Group { element, values: Vec::new() }),
                ),
                ("start", Some(group)) => {
                    group.values.last_mut().into_iter().for_each(|last| last.start = text.into())
                }
                ("end", Some(group)) => {
                    group.values.last_mut().into_iter().for_each(|last| last.end = text.into())
                }
                (_, Some(group)) => group.values.extend(
                    term.filter(|term| term.element == group.element.name)
                        .map(|term| Typed::new(term, text)),
                ),
                (_, None) => {}
            }
        }
        for group in &mut groups {
            group.values.retain(|typed| {
                !typed.text.trim().is_empty() || !typed.start.is_empty() || !typed.end.is_empty()
            });
        }
        groups.retain(|group| !group.values.is_empty());
        let local = form
            .all("local-name")
            .zip(form.all("local-value"))
            .filter(|(_, text)| !text.trim().is_empty());
        Self {
            groups,
            sets: form.get("sets").into(),
            local: local.map(|(name, text)| (name.into(), text.into())).collect(),
        }
    }

    /// What a form has no place for is as in the record that it was made from.
    pub fn record(&self, base: &Record) -> Result<Record, Message> {
        let (profile, mut fields) = (base.profile()?, Vec::new());
        for group in &self.groups {
            let mut field = Field::new(&group.element.name, None);
            for typed in &group.values {
                let value = typed
                    .value(&base.fields)
                    .and_then(|value| value.ok_or_else(|| msg!("desk-years-without-date")));
                field.put(
                    typed.term.refinement(),
                    value.map_err(|text| {
                        msg!("labelled", label = label(profile, &typed.term.path), text)
                    })?,
                );
            }
            fields.push(field);
        }
        profile.arrange(&mut fields);
        inherit_attributes(profile, &base.fields, &mut fields);
        let local = self.local.iter().filter_map(|(name, text)| Some((name, Text::new(text)?)));
        let local = local.map(|(name, text)| {
            Ok((Text::new(name).ok_or_else(|| msg!("desk-local-without-name", text))?, text))
        });
        let is_same_sets = self.sets == Self::of(profile, base).sets;
        let sets = if is_same_sets {
            base.sets.clone()
        } else {
            self.sets.lines().filter_map(Text::new).collect()
        };
        Ok(Record { fields, sets, local: local.collect::<Result<_, Message>>()?, ..base.clone() })
    }
}
