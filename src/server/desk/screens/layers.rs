//! A record for the cataloguer's eye: how it was read, and which layer each value is from.

use anyhow::Result;
use maud::{Markup, html};

use super::widgets::{label, worded};
use crate::{
    enrich::{
        corrections::corrected,
        differences,
        editing::{as_supplied, editable},
    },
    message::msg,
    profile::{Kind, Profile, Term},
    publish::Withheld,
    record::{Field, Layers, Record, Value},
    server::pages::text::{in_its_language, years},
};

fn years_of(value: &Value) -> Markup {
    html! {
        @match (value.start, value.end) {
            (Some(start), Some(end)) => span.years { (years(start, end)) },
            (Some(start), None) => span.years { (years(start, start)) "–" },
            (None, Some(end)) => span.years { "–" (years(end, end)) },
            (None, None) => {}
        }
    }
}

/// With the label of its part, where it needs one.
fn part(term: &Term, value: &Value) -> Markup {
    html! {
        span.part {
            @if term.refinement().is_some() { small { (worded(&term.label)) } " " }
            (in_its_language(&value.text)) (years_of(value))
        }
        " "
    }
}

/// Without the readings in pinyin and the statements, which say nothing new beside the row.
pub fn reading(profile: &Profile, withheld: &Withheld, record: &Record) -> Markup {
    let is_telling = |(term, value): &(&Term, &Value)| {
        term.kind != Kind::Statement && !(value.derived && term.kind == Kind::Phonetic)
    };
    html! {
        dl.parts {
            dt { (label(profile, "id")) } dd { (record.id) }
            @for element in profile.elements.iter().filter(|element| element.occurs(&record.fields)) {
                dt { (worded(&element.label)) }
                @for field in element.fields(&record.fields) {
                    dd { @for (term, value) in profile.entries(std::slice::from_ref(field)).filter(is_telling) {
                        (part(term, value))
                        @if value.derived { span.tag.derived { (msg!("page-derived")) } " " }
                        @if withheld.hides(profile, &term.path) { span.tag { (msg!("desk-not-public")) } " " }
                    } }
                }
            }
            @for set in &record.sets { dt { (label(profile, "set")) } dd { (in_its_language(set)) } }
        }
    }
}

/// `finished` is the record that the layers come to.
pub fn apart(layers: &Layers, finished: &Record, withheld: &Withheld) -> Result<Markup> {
    let (profile, stated) = (finished.profile()?, corrected(layers)?);
    let corrections = differences(&as_supplied(layers)?, &editable(layers)?);
    let values = |fields: &[Field], element: &Term, wanted: &dyn Fn(&Value) -> bool| {
        html! {
            @for field in element.fields(fields) {
                @let parts: Vec<_> = profile.entries(std::slice::from_ref(field)).filter(|(_, value)| wanted(value)).collect();
                @if !parts.is_empty() { p { @for (term, value) in parts { (part(term, value)) } } }
            }
        }
    };
    let row = |path: &str, is_public: bool, supplied: Markup, derived: Markup| {
        let own = corrections.iter().filter(|change| {
            change.path == path
                || (profile.term(path).is_some() && change.path.split('.').next() == Some(path))
        });
        let corrected = html! { @for change in own { p {
            @if let Some(term) = profile.term(&change.path).filter(|term| term.refinement().is_some()) { small { (worded(&term.label)) } " " }
            @if change.new.is_empty() { i { (msg!("desk-removed")) } } @else { (in_its_language(&change.new.join("; ").replace(" @start=", " ").replace(" @end=", "–"))) }
        } } };
        html! {
            @if [&supplied, &corrected, &derived].iter().any(|cell| !cell.0.is_empty()) {
                tr {
                    th scope="row" { (label(profile, path)) @if !is_public && profile.term(path).is_some() { " " span.tag { (msg!("desk-not-public")) } } }
                    td data-layer=(msg!("desk-supplied")) { (supplied) }
                    td.new data-layer=(msg!("desk-corrected")) { (corrected) }
                    td.worked-out data-layer=(msg!("desk-derived")) { (derived) }
                }
            }
        }
    };
    let mut names: Vec<_> = layers.supplied.local.iter().map(|(name, _)| name).collect();
    names.extend(finished.local.iter().map(|(name, _)| name));
    let names: indexmap::IndexSet<_> = names.into_iter().collect();
    Ok(html! {
        table.layers {
            thead { tr { th { (msg!("desk-element")) } th { (msg!("desk-supplied")) } th { (msg!("desk-corrected")) } th { (msg!("desk-derived")) } } }
            @for element in &profile.elements {
                @let said: Vec<_> = element.fields(&stated.fields).flat_map(Field::entries).map(|(_, value)| value).collect();
                @let is_worked_out = |value: &Value| value.derived || said.iter().all(|own| (&own.text, own.start, own.end) != (&value.text, value.start, value.end));
                (row(&element.path, !withheld.hides(profile, &element.path), values(&layers.supplied.fields, element, &|value| !value.derived), values(&finished.fields, element, &is_worked_out)))
            }
            (row("set", true, html! { @for set in &layers.supplied.sets { p { (in_its_language(set)) } } }, Markup::default()))
            @for name in names {
                @let supplied = layers.supplied.local.iter().filter(|(own, _)| own == name);
                (row(&format!("local.{name}"), false, html! { @for (_, text) in supplied { p { (in_its_language(text)) } } }, Markup::default()))
            }
        }
    })
}
