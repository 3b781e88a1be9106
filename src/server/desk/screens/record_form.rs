//! The fields of a record's form, made from its profile.

use maud::{Markup, html};

use super::{
    draft::{Draft, Typed},
    widgets::{field, hidden, label, worded},
};
use crate::{
    message::{Message, msg},
    profile::{Kind, Obligation, Profile, Term},
};

/// What the record has or must have is in sight, and the rest is folded away.
pub fn fields(profile: &'static Profile, draft: &Draft) -> Markup {
    let is_in_sight = |element: &&Term| {
        element.obligation != Obligation::Optional
            || draft.groups.iter().any(|group| group.element.name == element.name)
    };
    let (shown, folded): (Vec<_>, Vec<_>) = profile.elements.iter().partition(is_in_sight);
    html! {
        @for element in shown { (occurrences(element, draft)) }
        details.more {
            summary { (msg!("desk-other-elements", names = folded.iter().take(4).map(|element| worded(&element.label)).collect::<Vec<_>>())) }
            @for element in folded { (occurrences(element, draft)) }
        }
        fieldset {
            legend { (msg!("desk-sets-and-local")) }
            (field(Message::verbatim(label(profile, "set")), Some(msg!("desk-sets-help")), html! { textarea name="sets" rows="1" { (draft.sets) } }))
            p { small { (msg!("desk-local-help")) } }
            @for (name, text) in draft.local.iter().chain([&Default::default()]) {
                div.pair {
                    (text_box("local-name", name, false, &msg!("desk-local-name").to_string(), true))
                    (text_box("local-value", text, false, &msg!("desk-value").to_string(), true))
                }
            }
            (repeat(&msg!("desk-add-another").to_string()))
        }
        @for term in profile.terms().filter(|term| !term.values.is_empty()) {
            datalist id={ "values-value:" (term.path) } { @for value in &term.values { option value=(value) {} } }
        }
    }
}

/// The script makes a blank copy of what stands before it.
fn repeat(label: &str) -> Markup {
    html! { p { button.link type="button" data-repeat hidden { (label) } } }
}

fn occurrences(element: &'static Term, draft: &Draft) -> Markup {
    let groups: Vec<_> =
        draft.groups.iter().filter(|group| group.element.name == element.name).collect();
    html! {
        fieldset id={ "element-" (element.name) } {
            legend { (worded(&element.label)) @if element.is_mandatory() { " " span.tag { (msg!("page-mandatory")) } } }
            small { (worded(&element.help)) }
            @for group in &groups { (occurrence(element, &group.values)) }
            @if groups.is_empty() { (occurrence(element, &[])) }
            @if element.repeatable {
                (repeat(&msg!("desk-add-another-of", name = worded(&element.label)).to_string()))
                @if !groups.is_empty() { noscript { (occurrence(element, &[])) } }
            }
        }
    }
}

fn occurrence(element: &'static Term, values: &[Typed]) -> Markup {
    let is_in_sight = |term: &&Term| {
        term.is_mandatory()
            || matches!(term.kind, Kind::Dynasty | Kind::Responsibility)
            || values.iter().any(|typed| typed.term.path == term.path)
    };
    let (shown, folded): (Vec<_>, Vec<_>) = element.refinements.iter().partition(is_in_sight);
    html! {
        div.group {
            (hidden([("group", &element.name)]))
            (inputs(element, values))
            div.refinements { @for term in shown { (inputs(term, values)) } }
            @if !folded.is_empty() {
                details {
                    summary { (folded.iter().map(|term| worded(&term.label)).collect::<Vec<_>>().join(" · ")) }
                    div.refinements { @for term in folded { (inputs(term, values)) } }
                }
            }
        }
    }
}

fn inputs(term: &'static Term, values: &[Typed]) -> Markup {
    let (blank, name, is_part) =
        (Typed::new(term, ""), worded(&term.label), term.refinement().is_some());
    let mut own: Vec<_> = values.iter().filter(|typed| typed.term.path == term.path).collect();
    own.extend(own.is_empty().then_some(&blank));
    html! {
        div.wide[matches!(term.kind, Kind::Prose | Kind::Date | Kind::Period | Kind::Statement)] {
            @if is_part { span.label { (name) } small { (worded(&term.help)) } }
            @for typed in own {
                div.value {
                    (text_box(&format!("value:{}", term.path), &typed.text, term.kind == Kind::Prose, name, false))
                    @if matches!(term.kind, Kind::Date | Kind::Period) || !typed.start.is_empty() || !typed.end.is_empty() {
                        @for (name, value, label) in [("start", &typed.start, msg!("desk-first-year")), ("end", &typed.end, msg!("desk-last-year"))] {
                            input.year name=(name) value=(value) placeholder=(label) aria-label=(label);
                        }
                    }
                }
            }
            @if is_part && term.repeatable { (repeat(&msg!("desk-add-another").to_string())) }
        }
    }
}

/// A box of one line would drop the line breaks of a text.
pub fn text_box(name: &str, text: &str, is_long: bool, label: &str, shows_label: bool) -> Markup {
    let placeholder = shows_label.then_some(label);
    html! {
        @if is_long || text.contains('\n') {
            textarea name=(name) rows="2" aria-label=(label) placeholder=[placeholder] { (text) }
        } @else {
            input name=(name) value=(text) list={ "values-" (name) } aria-label=(label) placeholder=[placeholder];
        }
    }
}
