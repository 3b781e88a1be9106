//! The works, by class.

use std::{cmp::Reverse, collections::BTreeSet};

use anyhow::Result;
use maud::{Markup, html};

use super::{
    layout::{Content, Page},
    results::{PER_PAGE, Paging, work_byline},
    text::{grouped, in_its_language},
};
use crate::{identity::work::Class, message::msg, record::WorkId};

/// Each is read to put them in order.
const MOST_LISTED: usize = 5000;

pub fn render(page: &Page<'_>) -> Result<Content> {
    if !page.publication.works.are_grouped {
        return Ok(page.not_found());
    }
    let classed = page.view.classed_works()?;
    let within = |wanted: Class| -> BTreeSet<WorkId> {
        let classes: Vec<_> = Class::all().filter(|class| class.is_within(wanted)).collect();
        classed.iter().filter(|(class, _)| classes.contains(class)).map(|(_, work)| *work).collect()
    };
    let href = |code: &str| page.href("works", [("class", code)]);
    let link = |class: Class| {
        let count = within(class).len() as u64;
        (count > 0).then(|| html! { a href=(href(class.code())) { (in_its_language(&class.name())) } " " span.count { (grouped(count)) } })
    };
    let subclasses = |parent: Class| {
        let links = Class::all().filter(|class| class.parent() == Some(parent)).filter_map(link);
        html! { ul.sets { @for link in links { li { (link) } } } }
    };
    let all = html! { a href=(page.href("works", [])) { (page.t(msg!("page-works"))) } };
    let (title, body) = match page.parameter("class").map(|code| (code, Class::with_code(code))) {
        Some((_, Some(class))) => (
            class.name(),
            html! {
                p.quiet { (all) @if let Some(parent) = class.parent() { " › " a href=(href(parent.code())) { (in_its_language(&parent.name())) } } }
                (subclasses(class))
                (list(page, within(class))?)
            },
        ),
        Some(("none", _)) => (
            page.t(msg!("page-unclassed")),
            html! {
                p.quiet { (all) }
                (list(page, page.view.unclassed_works(MOST_LISTED + 1)?)?)
            },
        ),
        Some(_) => return Ok(page.not_found()),
        None if classed.is_empty() => {
            (page.t(msg!("page-works")), list(page, page.view.unclassed_works(MOST_LISTED + 1)?)?)
        }
        None => (
            page.t(msg!("page-works")),
            html! {
                p { (page.t(msg!("page-works-lead"))) }
                @for class in Class::all().filter(|class| class.parent().is_none()) {
                    @if let Some(link) = link(class) { h2 { (link) } (subclasses(class)) }
                }
                @if !page.view.unclassed_works(1)?.is_empty() { h2 { a href=(href("none")) { (page.t(msg!("page-unclassed"))) } } }
            },
        ),
    };
    Ok(Content::new(&title, html! { h1 { (in_its_language(&title)) } (body) }))
}

/// Those with the most copies first.
fn list(page: &Page<'_>, ids: impl IntoIterator<Item = WorkId>) -> Result<Markup> {
    let (mut ids, mut works) = (ids.into_iter(), Vec::new());
    for id in ids.by_ref().take(MOST_LISTED) {
        works.extend(page.publication.works.summary(&page.view.headings_of(id)?));
    }
    works.sort_by_cached_key(|work| (Reverse(work.copies), work.title.clone()));
    let paging = Paging::new(page, works.len(), PER_PAGE * 2);
    Ok(html! {
        @if ids.next().is_some() { p.quiet { (page.t(msg!("page-first-works", number = grouped(MOST_LISTED as u64)))) } }
        ol.results start=(paging.range.start + 1) {
            @for work in &works[paging.range.clone()] {
                li { (page.work_link(work)) p.byline { (work_byline(page, work)) } }
            }
        }
        (paging.links(page, true))
    })
}
