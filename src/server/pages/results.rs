//! Records in a list, a page at a time.

use std::ops::Range;

use anyhow::Result;
use foldhash::HashMap;
use maud::{Markup, html};

use super::{layout::Page, public::Public, scans, text::in_its_language};
use crate::{message::msg, profile::Kind, publish::works::Summary};

pub const PER_PAGE: usize = 20;

impl Page<'_> {
    pub fn work_link(&self, work: &Summary) -> Markup {
        html! { a href=(self.href(&format!("works/{}", work.id), [])) { (in_its_language(&work.title)) } }
    }
}

/// `〔明〕李时珍 · 3 copies`
pub fn work_byline(page: &Page<'_>, work: &Summary) -> Markup {
    let shows_dynasty = !page.publication.withheld.hides_anywhere("creator.dynasty");
    html! {
        @if let Some(author) = &work.author {
            @if let Some(dynasty) = work.dynasty.as_ref().filter(|_| shows_dynasty) { "〔" (in_its_language(dynasty)) "〕" }
            (in_its_language(author)) " · "
        }
        (page.t(msg!("work-copies", count = work.copies)))
    }
}

/// `〔明〕李時珍 撰 · 1596 · 金陵胡承龍刻本`
pub fn byline(page: &Page<'_>, record: &Public) -> Markup {
    const AGENTS_SHOWN: usize = 3;
    let Public { profile, fields, script, .. } = record;
    let agents = profile.element_of_kind(Kind::Agent).into_iter().flat_map(|element| {
        element.fields(fields).filter(|field| field.value.is_some()).take(AGENTS_SHOWN).map(
            move |field| {
                let part = |kind| field.values(Some(&element.child_of_kind(kind)?.name)).next();
                html! {
                    @if let Some(dynasty) = part(Kind::Dynasty) { "〔" (script.show(dynasty)) "〕" }
                    @if let Some(name) = &field.value { (script.show(name)) }
                    @if let Some(role) = part(Kind::Responsibility) { " " (script.show(role)) }
                }
            },
        )
    });
    let years =
        profile.years(fields).map(|(start, end)| html! { span.span { (page.years(start, end)) } });
    let edition = profile
        .entries(fields)
        .find(|(term, _)| term.kind == Kind::Edition)
        .map(|(_, edition)| script.show(edition));
    html! { @for (index, part) in agents.chain(years).chain(edition).enumerate() { @if index > 0 { " · " } (part) } }
}

/// The part of a list that the parameter `page` asks for.
pub struct Paging {
    number: usize,
    last: usize,
    pub range: Range<usize>,
}

impl Paging {
    pub fn new(page: &Page<'_>, count: usize, size: usize) -> Self {
        let last = count.div_ceil(size).max(1);
        let number = Self::asked(page).min(last);
        Self { number, last, range: (number - 1) * size..count.min(number * size) }
    }

    fn asked(page: &Page<'_>) -> usize {
        page.parameter("page").and_then(|number| number.parse().ok()).unwrap_or(1).max(1)
    }

    /// `is_whole` is false where the list goes on past what was counted.
    pub fn links(&self, page: &Page<'_>, is_whole: bool) -> Markup {
        let Self { number, last, .. } = *self;
        let to = |number: usize| {
            page.changed(|name, _| name != "page", &[("page", &number.to_string())])
        };
        html! {
            @if last > 1 {
                nav.pages aria-label=(page.t(msg!("page-pages"))) {
                    @if number > 1 { a rel="prev" href=(to(number - 1)) { (page.t(msg!("page-previous"))) } }
                    span { (number) @if is_whole { " / " (last) } }
                    @if number < last { a rel="next" href=(to(number + 1)) { (page.t(msg!("page-next"))) } }
                }
            }
        }
    }
}

fn record_link(page: &Page<'_>, record: &Public) -> Markup {
    let title = record.profile.title(&record.fields);
    html! { a href=(page.record_href(&record.id)) { @if let Some(title) = title { (record.script.show(title)) } } }
}

pub fn list(page: &Page<'_>, keys: &[i64]) -> Result<Markup> {
    listed(page, keys, true, |key| Ok((public(page, key)?, None)))
}

fn public(page: &Page<'_>, key: i64) -> Result<Public> {
    Public::new(page, &page.view.known_record(key)?)
}

/// The first that has a scan, or else the first.
fn best_copy(page: &Page<'_>, first: i64, others: &[i64]) -> Result<Public> {
    const MOST_TRIED: usize = 8;
    let first = public(page, first)?;
    for &key in others.iter().take(if scans::has_any(&first) { 0 } else { MOST_TRIED }) {
        let other = public(page, key)?;
        if scans::has_any(&other) {
            return Ok(other);
        }
    }
    Ok(first)
}

/// Each work once, with one of its records.
pub fn list_by_work(page: &Page<'_>, keys: &[i64]) -> Result<Markup> {
    // Of a long list, no more is grouped than the page needs.
    const ALWAYS_GROUPED: usize = 2000;
    let needed = Paging::asked(page).saturating_mul(PER_PAGE).max(ALWAYS_GROUPED);
    let (mut firsts, mut rest) = (Vec::new(), keys.iter());
    let (mut first_of_work, mut others) = (HashMap::default(), HashMap::<i64, Vec<i64>>::default());
    while firsts.len() <= needed
        && let Some(&key) = rest.next()
    {
        match page.view.work_of(key)?.map(|work| *first_of_work.entry(work).or_insert(key)) {
            Some(first) if first != key => others.entry(first).or_default().push(key),
            _ => firsts.push(key),
        }
    }
    listed(page, &firsts, rest.len() == 0, |key| {
        let work = page.publication.works.summary(&page.view.headings_of_its_work(key)?);
        let copy = best_copy(page, key, others.get(&key).map_or(&[], Vec::as_slice))?;
        Ok((copy, work.filter(|work| work.copies > 1)))
    })
}

fn listed(
    page: &Page<'_>,
    keys: &[i64],
    is_whole: bool,
    entry_of: impl Fn(i64) -> Result<(Public, Option<Summary>)>,
) -> Result<Markup> {
    let paging = Paging::new(page, keys.len(), PER_PAGE);
    Ok(html! {
        ol.results start=(paging.range.start + 1) {
            @for &key in &keys[paging.range.clone()] {
                @let (record, work) = entry_of(key)?;
                li {
                    (scans::thumbnail(page, &record))
                    @if let Some(work) = work {
                        (page.work_link(&work)) " " span.tag { (page.t(msg!("work-copies", count = work.copies))) }
                        p.byline { (record_link(page, &record)) " " (byline(page, &record)) }
                    } @else {
                        (record_link(page, &record))
                        p.byline { (byline(page, &record)) }
                    }
                    (scans::links(page, &record, 1))
                }
            }
        }
        (paging.links(page, is_whole))
    })
}
