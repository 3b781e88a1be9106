//! One work: its editions in the order of time, and who holds each copy.

use std::collections::BTreeSet;

use anyhow::Result;
use indexmap::IndexMap;
use maud::{Markup, html};

use super::{
    layout::{Content, Page},
    public::Public,
    results::{Paging, work_byline},
    text::in_its_language,
};
use crate::{
    identity::work::Link,
    message::msg,
    profile::{Kind, Term},
    record::{Value, WorkId},
    statement::{fold, key, title},
    store::Filed,
};

const COPIES_SHOWN: usize = 200;

pub fn render(page: &Page<'_>) -> Result<Content> {
    let id = page.visit.rest_of_path().parse().ok();
    let headings = id.map(|id| page.view.headings_of(id)).transpose()?.unwrap_or_default();
    let Some(work) = page.publication.works.summary(&headings) else { return Ok(page.not_found()) };
    let keys = page.view.copies_of(work.id)?;
    let (paging, mut editions) =
        (Paging::new(page, keys.len(), COPIES_SHOWN), IndexMap::<_, Vec<_>>::new());
    for &record in &keys[paging.range.clone()] {
        let copy = Public::new(page, &page.view.known_record(record)?)?;
        let years = copy.profile.years(&copy.fields).map(|(start, end)| page.years(start, end));
        editions
            .entry((years, edition(&copy).map(|edition| key(&edition.text))))
            .or_default()
            .push(copy);
    }
    let listed = page
        .publication
        .works
        .authority()
        .work(work.id)
        .into_iter()
        .flat_map(|work| &work.other_titles);
    let mut seen = BTreeSet::from([title::key(&work.title)]);
    let titles = headings
        .iter()
        .map(|filed| filed.heading.title.as_str())
        .chain(listed.map(|title| title.as_str()));
    let titles: Vec<_> = titles.filter(|other| seen.insert(title::key(other))).take(20).collect();
    let body = html! {
        div.heading {
            h1 { (in_its_language(&work.title)) }
            p.byline { (work_byline(page, &work)) }
            @if let Some(class) = work.class { p { a href=(page.href("works", [("class", class.code())])) { (in_its_language(&class.to_string().replace("--", " › "))) } } }
            @if !titles.is_empty() { p.quiet { (page.t(msg!("page-also-called"))) " " (in_its_language(&titles.join("、"))) } }
        }
        @for ((years, _), copies) in &editions {
            h2 {
                @let edition = copies.first().and_then(|copy| Some(copy.script.show(edition(copy)?)));
                (years.clone().unwrap_or_else(|| page.t(msg!("page-undated"))))
                @if let Some(edition) = edition { " · " (edition) }
            }
            ul.copies { @for copy in copies { (line(page, copy)) } }
        }
        (paging.links(page, true))
        (relatives(page, &headings)?)
    };
    let url = format!("{}works/{}", page.publication.base_url.site(), work.id);
    Ok(Content {
        head: html! { link rel="canonical" href=(url); },
        ..Content::new(work.title, body)
    })
}

fn edition(copy: &Public) -> Option<&Value> {
    let mut entries = copy.profile.entries(&copy.fields);
    entries.find(|(term, _)| term.kind == Kind::Edition).map(|(_, edition)| edition)
}

fn line(page: &Page<'_>, copy: &Public) -> Markup {
    let Public { profile, fields, script, .. } = copy;
    let values =
        |term: Option<&'static Term>| term.into_iter().flat_map(|term| term.values(fields));
    // A column of 存卷 goes to the notes, with or without that word.
    let is_of_extent = |note: &&Value| {
        fold(&note.text).contains(['卷', '存', '缺', '残', '册'])
            || !note.text.contains(char::is_alphabetic)
    };
    let extant = values(profile.term("description.annotation")).filter(is_of_extent);
    let extent: Vec<_> = values(profile.term("format.quantity")).chain(extant).collect();
    html! {
        li {
            span {
                a href=(page.record_href(&copy.id)) { @if let Some(title) = profile.title(fields) { (script.show(title)) } }
                @for value in extent { " · " span.quiet { (script.show(value)) } }
            }
            span { @for holder in values(profile.holder()) { (script.show(holder)) " " } }
            span { @for number in values(profile.call_number()) { code { (number.text) } " " } }
        }
    }
}

/// The collections that a work is in, and its parts, whichever of the two names the other.
pub fn relatives(page: &Page<'_>, headings: &[Filed]) -> Result<Markup> {
    const MOST: usize = 500;
    let related = |ways: [(Link, Link); 2]| {
        let links = ways.into_iter().flat_map(|(ours, theirs)| {
            headings
                .iter()
                .flat_map(move |filed| filed.heading.linked(ours))
                .map(move |key| theirs.hash(key))
        });
        let mut ids = BTreeSet::<WorkId>::new();
        for link in links.collect::<BTreeSet<_>>().into_iter().take(MOST) {
            for heading in page.view.linked(link, None, MOST - ids.len())? {
                ids.extend(page.view.filed(heading)?.map(|filed| filed.work));
            }
        }
        let mut works = Vec::new();
        for id in ids.into_iter().filter(|id| headings.iter().all(|filed| filed.work != *id)) {
            works.extend(page.publication.works.summary(&page.view.headings_of(id)?));
        }
        works.sort_by(|one, other| one.title.cmp(&other.title));
        anyhow::Ok(works)
    };
    let sections = [
        (
            msg!("page-in-collections"),
            related([(Link::Series, Link::Title), (Link::Title, Link::Part)])?,
        ),
        (msg!("page-contains"), related([(Link::Part, Link::Title), (Link::Title, Link::Series)])?),
    ];
    Ok(html! {
        @for (heading, works) in sections.into_iter().filter(|(_, works)| !works.is_empty()) {
            section { h2 { (page.t(heading)) } ul.sets { @for work in &works { li { (page.work_link(work)) } } } }
        }
    })
}
