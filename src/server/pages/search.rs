use anyhow::Result;
use maud::{Markup, html};

use super::{
    finding::{find, number},
    layout::{Content, Page},
    results,
    text::{grouped, in_its_language},
    visit::Overview,
};
use crate::{message::msg, store::SetInfo};

const FILTERS_SHOWN: usize = 15;

pub fn render(page: &Page<'_>) -> Result<Content> {
    let overview = Overview::of(page)?;
    let chosen: Vec<_> = page
        .parameters
        .iter()
        .filter(|(name, _)| name == "set")
        .map(|(_, spec)| spec.as_str())
        .collect();
    let found = find(page, &overview, &chosen)?;
    // Of a part, the counts would mislead, and a set that only later records are in would be missing.
    let centuries = if found.has_more { &overview.centuries } else { &found.centuries };
    let in_set = |set: &SetInfo| {
        if found.has_more { set.records } else { found.sets.get(&set.id).copied().unwrap_or(0) }
    };
    let is_everything = page.parameters.iter().all(|(name, _)| name == "page");
    let shown_count = |count: i64| (!found.has_more || is_everything).then_some(count);
    let total = match found.has_more {
        false => page.record_count(found.keys.len()),
        true if is_everything => page.record_count(overview.records),
        true => page.t(msg!("page-more-than", records = page.record_count(found.keys.len()))),
    };
    let body = html! {
        h1.hidden { (page.t(msg!("page-search"))) }
        (page.search_form(hidden(page, &["set", "century", "from", "to"])))
        p.summary { strong { (total) } (chosen_filters(page, &overview)) a.narrow href="#filters" { (page.t(msg!("page-filters"))) } }
        div.columns {
            div {
                @if found.keys.is_empty() { p { (page.t(msg!("page-nothing-matches-try-fewer"))) } }
                @if found.has_more { p.quiet { (page.t(msg!("page-narrow-it", number = grouped(found.keys.len() as u64)))) } }
                (results::list_by_work(page, &found.keys)?)
            }
            aside #filters aria-label=(page.t(msg!("page-filters-label"))) {
                @for group in overview.groups(&chosen, in_set) {
                    @let shown = if group.root.is_some_and(|root| chosen.contains(&root.spec.as_str())) { 500 } else { FILTERS_SHOWN };
                    h2 { (in_its_language(&group.heading(page))) }
                    ul {
                        @for (set, count) in group.sets.iter().take(shown) { (filter(page, "set", &set.spec, &set.name, shown_count(*count))) }
                        @if let Some(root) = group.root.filter(|_| group.sets.len() > shown) {
                            (filter(page, "set", &root.spec, &page.t(msg!("page-more")), shown_count(in_set(root))))
                        }
                    }
                }
                h2 { (page.t(msg!("page-years"))) }
                ul { @for (century, count) in centuries { (filter(page, "century", &century.to_string(), &page.century(*century), shown_count(*count))) } }
                form.range action=(page.href("search", [])) {
                    (hidden(page, &["q", "set"]))
                    input type="number" name="from" value=[page.parameter("from")] placeholder="1368" aria-label=(page.t(msg!("page-from-year")));
                    "–"
                    input type="number" name="to" value=[page.parameter("to")] placeholder="1644" aria-label=(page.t(msg!("page-to-year")));
                    button { (page.t(msg!("page-go"))) }
                }
            }
        }
    };
    let head = html! { meta name="robots" content="noindex"; };
    Ok(Content {
        head,
        ..Content::new(page.parameter("q").unwrap_or(&page.t(msg!("page-search"))), body)
    })
}

/// Carries parameters through a form.
fn hidden(page: &Page<'_>, names: &[&str]) -> Markup {
    html! { @for (name, value) in page.parameters.iter().filter(|(name, _)| names.contains(&name.as_str())) { input type="hidden" name=(name) value=(value); } }
}

fn filter(page: &Page<'_>, name: &str, value: &str, label: &str, count: Option<i64>) -> Markup {
    let is_chosen =
        page.parameters.iter().any(|(own, chosen)| own == name && chosen.as_str() == value);
    html! {
        li {
            @if is_chosen { strong { (in_its_language(label)) } } @else { a href=(page.changed(|name, _| name != "page", &[(name, value)])) { (in_its_language(label)) } }
            @if let Some(count) = count { span.count { (grouped(count as u64)) } }
        }
    }
}

/// A link for each filter in force, which takes it off.
fn chosen_filters(page: &Page<'_>, overview: &Overview) -> Markup {
    let label = |name: &str, value: &str| match name {
        "set" => Some(overview.set(value).map_or(value, |set| &set.name).to_owned()),
        "century" => Some(page.century(value.parse::<i8>().ok()?.into())),
        "from" => Some(format!("≥ {}", number(value)?)),
        "to" => Some(format!("≤ {}", number(value)?)),
        _ => None,
    };
    html! {
        @for (name, value) in &page.parameters {
            @if let Some(label) = label(name, value) {
                a.chip href=(page.changed(|own, text| own != "page" && (own, text) != (name, value), &[])) title=(page.t(msg!("page-take-filter-off"))) { (in_its_language(&label)) " ×" }
            }
        }
    }
}
