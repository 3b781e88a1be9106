//! The parts that screens are put together from.

use std::ops::Range;

use maud::{Markup, html};

use crate::{
    enrich::Difference,
    message::{Language, Message, msg},
    profile::{Kind, Profile, Term},
    record::{Datestamp, Finding, Record, RecordId},
    server::{
        desk::page::Page,
        pages::{
            query,
            text::{grouped, in_its_language},
        },
    },
};

/// A profile has its labels and help in each language.
pub fn worded(texts: &[String; 2]) -> &str {
    &texts[Language::current() as usize]
}

/// `Creator › Dynasty`, for a path or anything else that a column can go to.
pub fn label(profile: &Profile, path: &str) -> String {
    let Some(term) = profile.term(path) else {
        return match path {
            "id" => msg!("desk-to-id").to_string(),
            "set" => msg!("desk-to-set").to_string(),
            "card" => msg!("desk-to-card").to_string(),
            "public" => msg!("desk-to-public").to_string(),
            "hidden" => msg!("desk-to-hidden").to_string(),
            "local" => msg!("desk-to-local").to_string(),
            "ignore" => msg!("desk-to-ignore").to_string(),
            _ => path
                .strip_prefix("local.")
                .map_or(path.into(), |name| msg!("desk-local-field", name).to_string()),
        };
    };
    match profile.element(&term.element).filter(|_| term.refinement().is_some()) {
        Some(element) => format!("{} › {}", worded(&element.label), worded(&term.label)),
        None => worded(&term.label).into(),
    }
}

pub fn record_route(id: &RecordId) -> String {
    format!("records/{}", id.path_segment())
}

pub fn record_count(count: impl TryInto<u64>) -> Message {
    let count: u64 = count.try_into().unwrap_or(0);
    msg!("page-record-count", count, number = grouped(count))
}

/// What the cataloguer gave of a record's agents, dates and edition, and in the terms of `places`.
pub fn telling_texts<'a>(
    record: &'a Record,
    profile: &'a Profile,
    places: &[Option<&Term>],
) -> Vec<&'a str> {
    const MOST: usize = 8;
    let is_telling = |term: &Term| {
        matches!(term.kind, Kind::Agent | Kind::Date | Kind::Edition)
            || places.iter().flatten().any(|place| place.path == term.path)
    };
    let given =
        profile.entries(&record.fields).filter(|(term, value)| !value.derived && is_telling(term));
    given.map(|(_, value)| value.text.as_str()).take(MOST).collect()
}

/// The script puts it in the reader's own time.
pub fn time(datestamp: Datestamp) -> Markup {
    html! { time datetime=(datestamp) { (datestamp.to_string().replace('T', " ").replace('Z', " UTC")) } }
}

pub fn hidden<N: AsRef<str>, V: AsRef<str>>(fields: impl IntoIterator<Item = (N, V)>) -> Markup {
    html! { @for (name, value) in fields { input type="hidden" name=(name.as_ref()) value=(value.as_ref()); } }
}

pub fn field(label: Message, help: Option<Message>, control: Markup) -> Markup {
    html! { label.field { span { (label) } (control) @if let Some(help) = help { small { (help) } } } }
}

pub fn checkbox(name: &str, value: &str, is_checked: bool, label: Markup) -> Markup {
    html! { label.choice { input type="checkbox" name=(name) value=(value) checked[is_checked]; span { (label) } } }
}

/// A form that is one button.
pub fn action(page: &Page<'_>, route: &str, fields: &[(&str, &str)], label: Message) -> Markup {
    html! { form method="post" action=(page.href(route)) { (hidden(fields.iter().copied())) button.plain { (label) } } }
}

/// `Creator › Dynasty` and all the others, by section.
pub fn term_options(profile: &Profile, chosen: &str, is_public: impl Fn(&Term) -> bool) -> Markup {
    let sections =
        profile.sections.iter().map(|section| (Some(&section.name), worded(&section.label)));
    html! {
        @for (section, heading) in sections.chain([(None, profile.standard.as_str())]) {
            @let elements: Vec<_> = profile.elements.iter().filter(|element| element.section.as_ref() == section).collect();
            @if !elements.is_empty() {
                optgroup label=(heading) {
                    @for term in elements.into_iter().flat_map(|element| [element].into_iter().chain(&element.refinements)) {
                        option value=(term.path) selected[term.path == chosen] data-private[!is_public(term)] { (label(profile, &term.path)) }
                    }
                }
            }
        }
    }
}

pub fn findings(profile: &Profile, findings: &[&Finding]) -> Markup {
    html! {
        @if !findings.is_empty() {
            ul.doubts { @for finding in findings { li { b { (label(profile, &finding.path)) } " " (finding.message) } } }
        }
    }
}

pub fn differences(profile: &Profile, differences: &[Difference]) -> Markup {
    let side = |texts: &[String]| {
        html! {
            @for text in texts { p { (in_its_language(text)) } }
            @if texts.is_empty() { span.quiet { (msg!("change-nothing")) } }
        }
    };
    html! {
        table.differences {
            thead { tr { th { (msg!("desk-element")) } th { (msg!("desk-before")) } th { (msg!("desk-after")) } } }
            @for Difference { path, old, new } in differences {
                tr { th scope="row" { (label(profile, path)) } td.old { (side(old)) } td.new { (side(new)) } }
            }
        }
    }
}

/// One page of a long list.
pub struct Pager {
    number: usize,
    last: usize,
    pub range: Range<usize>,
}

impl Pager {
    pub fn new(page: &Page<'_>, count: usize, size: usize) -> Self {
        let last = count.div_ceil(size).max(1);
        let number = page.form.get("page").parse().unwrap_or(1).clamp(1, last);
        Self { number, last, range: (number - 1) * size..count.min(number * size) }
    }

    pub fn links(&self, page: &Page<'_>, kept: &[(&str, String)]) -> Markup {
        let href = |number: usize| {
            let (kept, number) =
                (kept.iter().map(|(name, value)| (*name, value.as_str())), number.to_string());
            page.href(&(page.visit.route() + &query(kept.chain([("page", number.as_str())]))))
        };
        html! {
            @if self.last > 1 {
                p.pages {
                    @if self.number > 1 { a rel="prev" href=(href(self.number - 1)) { (msg!("page-previous")) } }
                    span.quiet { (self.number) " / " (self.last) }
                    @if self.number < self.last { a rel="next" href=(href(self.number + 1)) { (msg!("page-next")) } }
                }
            }
        }
    }
}
