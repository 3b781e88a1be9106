use std::collections::BTreeMap;

use anyhow::Result;
use foldhash::HashMap;
use maud::{Markup, html};

use super::{
    layout::{Content, Page},
    overview::{Overview, century_of},
    results,
    text::{grouped, in_its_language},
};
use crate::{
    message::msg,
    publish::{Publication, search},
    statement::{fold, key},
    store::Listed,
};

const FILTERS_SHOWN: usize = 15;

#[derive(Default)]
struct Found {
    /// The best first.
    keys: Vec<i64>,
    sets: HashMap<i64, i64>,
    centuries: BTreeMap<i32, i64>,
}

fn number(text: &str) -> Option<i32> {
    fold(text).parse().ok()
}

/// The listed works that have a word as a title or an author, and the author's other names.
fn synonyms(page: &Page<'_>, word: &str) -> Vec<String> {
    const MOST_WORKS: usize = 64;
    let Publication { works, withheld, .. } = page.publication;
    if !works.are_grouped {
        return Vec::new();
    }
    let authority = works.authority();
    let by_author = authority.works_by(word).filter(|_| !withheld.hides_anywhere("creator"));
    let ids = by_author
        .chain(authority.works_titled(word).filter(|_| !authority.knows(&key(word))))
        .take(MOST_WORKS)
        .map(|id| id.to_string());
    ids.chain(authority.names_of(word).into_iter().map(String::from)).collect()
}

fn find(page: &Page<'_>, overview: &Overview, chosen_sets: &[&str]) -> Result<Found> {
    let [century, from, to] = ["century", "from", "to"].map(|name| number(page.parameter(name)?));
    let Some(wanted_sets) =
        chosen_sets.iter().map(|spec| Some(overview.set(spec)?.id)).collect::<Option<Vec<_>>>()
    else {
        return Ok(Found::default());
    };
    let (matches, in_title) = match page
        .parameter("q")
        .map(|query| search::terms_with(query, |word| synonyms(page, word)))
    {
        None => (None, Vec::new()),
        Some(None) => return Ok(Found::default()),
        Some(Some(terms)) => {
            (Some(page.view.matches(&terms, false, None)?), page.view.matches(&terms, true, None)?)
        }
    };
    let is_in_time = |years: Option<(i32, i32)>| {
        century.is_none_or(|century| years.and_then(century_of) == Some(century))
            && from.is_none_or(|from| years.is_some_and(|(_, last)| last >= from))
            && to.is_none_or(|to| years.is_some_and(|(first, _)| first <= to))
    };
    // Many records have the same sets. `None` marks a combination that the filters leave out.
    let mut combinations = HashMap::<String, Option<i64>>::default();
    let (mut found, mut ranked, mut in_title) =
        (Found::default(), Vec::new(), in_title.iter().peekable());
    page.view.each_listed(matches.as_deref(), |listed| {
        if !is_in_time(listed.years) {
            return;
        }
        let count = match combinations.get_mut(listed.sets) {
            Some(count) => count,
            None => {
                let ids = Listed::set_ids(listed.sets);
                combinations
                    .entry(listed.sets.into())
                    .or_insert(wanted_sets.iter().all(|id| ids.contains(id)).then_some(0))
            }
        };
        let Some(count) = count else { return };
        *count += 1;
        if let Some(century) = listed.years.and_then(century_of) {
            *found.centuries.entry(century).or_default() += 1;
        }
        while in_title.next_if(|key| **key < listed.key).is_some() {}
        // The shorter a title that matches, the more of it does.
        ranked.push((
            if in_title.peek() == Some(&&listed.key) { listed.title_length } else { i64::MAX },
            listed.key,
        ));
    })?;
    ranked.sort_unstable();
    found.keys = ranked.into_iter().map(|(_, key)| key).collect();
    for (sets, count) in combinations.iter().filter_map(|(sets, count)| Some((sets, (*count)?))) {
        Listed::set_ids(sets)
            .into_iter()
            .for_each(|id| *found.sets.entry(id).or_default() += count);
    }
    Ok(found)
}

pub fn render(page: &Page<'_>) -> Result<Content> {
    let overview = Overview::of(page)?;
    let chosen: Vec<_> = page
        .parameters
        .iter()
        .filter(|(name, _)| name == "set")
        .map(|(_, spec)| spec.as_str())
        .collect();
    let found = find(page, &overview, &chosen)?;
    let body = html! {
        h1.hidden { (page.t(msg!("page-search"))) }
        (page.search_form(hidden(page, &["set", "century", "from", "to"])))
        p.summary { strong { (page.record_count(found.keys.len())) } (chosen_filters(page, &overview)) a.narrow href="#filters" { (page.t(msg!("page-filters"))) } }
        div.columns {
            div {
                @if found.keys.is_empty() { p { (page.t(msg!("page-nothing-matches-try-fewer"))) } }
                (results::list_by_work(page, &found.keys)?)
            }
            aside #filters aria-label=(page.t(msg!("page-filters-label"))) {
                @for group in overview.groups(&chosen, |set| found.sets.get(&set.id).copied().unwrap_or(0)) {
                    @let shown = if group.root.is_some_and(|root| chosen.contains(&root.spec.as_str())) { 500 } else { FILTERS_SHOWN };
                    h2 { (in_its_language(&group.heading(page))) }
                    ul {
                        @for (set, count) in group.sets.iter().take(shown) { (filter(page, "set", &set.spec, &set.name, *count)) }
                        @if let Some(root) = group.root.filter(|_| group.sets.len() > shown) {
                            (filter(page, "set", &root.spec, &page.t(msg!("page-more")), found.sets.get(&root.id).copied().unwrap_or(0)))
                        }
                    }
                }
                h2 { (page.t(msg!("page-years"))) }
                ul { @for (century, count) in &found.centuries { (filter(page, "century", &century.to_string(), &page.century(*century), *count)) } }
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

fn filter(page: &Page<'_>, name: &str, value: &str, label: &str, count: i64) -> Markup {
    let is_chosen =
        page.parameters.iter().any(|(own, chosen)| own == name && chosen.as_str() == value);
    html! {
        li {
            @if is_chosen { strong { (in_its_language(label)) } } @else { a href=(page.changed(|name, _| name != "page", &[(name, value)])) { (in_its_language(label)) } }
            span.count { (grouped(count as u64)) }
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
