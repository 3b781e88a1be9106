use actix_web::http::StatusCode;
use anyhow::Result;
use maud::{Markup, html};

use super::{
    citing,
    layout::{Content, Page},
    linked_data::{dublin_core, json_ld},
    public::Public,
    results::byline,
    scans,
    work::relatives,
};
use crate::{
    message::msg,
    profile::{Kind, Term},
    publish::{Citation, search},
    record::{Field, RecordId, Value},
    statement::{
        identifier::{Identifier, web_address},
        key,
    },
};

pub fn render(page: &Page<'_>) -> Result<Content> {
    let id = RecordId::from_path_segment(page.visit.rest_of_path());
    let Some(id) = id else { return Ok(page.not_found()) };
    let (record, headings) = match page.view.record(&id)? {
        Some(stored) if stored.is_public() => {
            (Public::new(page, &stored)?, page.view.headings_of_its_work(stored.key)?)
        }
        Some(stored) if page.view.was_published(&id)? => {
            return withdrawn(page, stored.state.moved_to);
        }
        _ => return Ok(page.not_found()),
    };
    let (url, dc) = (page.publication.record_url(&record.id), dublin_core(page, &record.id)?);
    let citation = Citation::new(
        record.profile,
        &record.fields,
        &url,
        dc.text_of("type").is_none_or(|kind| kind == "Text"),
    );
    if let Some(kind) = page.parameter("cite") {
        let download = citing::download(&citation, &record.id, kind);
        return Ok(download.map_or_else(|| page.not_found(), Content::of_download));
    }
    let (profile, links) = (record.profile, related_records(page, &record)?);
    let title = profile.title(&record.fields);
    let reading = profile
        .element_of_kind(Kind::Title)
        .and_then(|title| title.child_of_kind(Kind::Phonetic).or(title.child_of_kind(Kind::Kana)));
    let sections =
        profile.sections.iter().map(|section| (Some(&section.name), page.label(&section.label)));
    let sections = sections.chain([(None, profile.standard.as_str())]);
    let details = Details { page, record: &record, links };
    let body = html! {
        article.record {
            div.heading {
                (scans::thumbnail(page, &record))
                h1 { @if let Some(title) = title { (record.script.show(title)) } }
                @if let Some(reading) = reading.and_then(|term| term.values(&record.fields).next()) { p.reading { (record.script.show(reading)) } }
                p.byline { (byline(page, &record)) }
                @if let Some(work) = page.publication.works.summary(&headings) {
                    p.quiet { (page.t(msg!("page-copy-of"))) " " (page.work_link(&work)) " · " (page.t(msg!("work-copies", count = work.copies))) }
                }
                (scans::links(page, &record, usize::MAX))
            }
            @for (section, label) in sections {
                @let elements: Vec<_> = profile.elements.iter().filter(|element| element.section.as_ref() == section && element.occurs(&record.fields)).collect();
                @if !elements.is_empty() {
                    section { h2 { (label) } dl.fields { @for element in elements { (details.element(element)) } } }
                }
            }
            (relatives(page, &headings)?)
            (citing::section(page, &citation, &record.id))
            section {
                h2 { (page.t(msg!("page-record"))) }
                dl.fields {
                    dt { (page.t(msg!("page-oai-identifier"))) } dd { code { (record.id.oai_identifier(&page.publication.repository_id)) } }
                    dt { (page.t(msg!("page-formats"))) } dd.formats { (format_links(page, &record.id)?) }
                }
            }
        }
    };
    let head = html! { link rel="canonical" href=(url); (citing::tags(&citation)) (json_ld(&dc, &url, citation.genre)) };
    Ok(Content { head, ..Content::new(title.map_or("", |title| &title.text), body) })
}

fn withdrawn(page: &Page<'_>, moved_to: Option<RecordId>) -> Result<Content> {
    if let Some(id) = moved_to
        && page.view.record(&id)?.is_some_and(|stored| stored.is_public())
    {
        let href = page.record_href(&id);
        let content = Content::new(id.as_str(), html! { p { a href=(href) { (id.as_str()) } } });
        return Ok(Content {
            status: StatusCode::MOVED_PERMANENTLY,
            location: Some(href),
            ..content
        });
    }
    let explanation = page.t(msg!("page-library-has-withdrawn-record"));
    Ok(page.notice(StatusCode::GONE, page.t(msg!("page-withdrawn")), explanation))
}

fn format_links(page: &Page<'_>, id: &RecordId) -> Result<Markup> {
    let (identifier, mut links) = (id.oai_identifier(&page.publication.repository_id), Vec::new());
    for format in &page.publication.formats {
        if format
            .id
            .map(|table| page.view.served(table, id, |served| !served.payload.is_empty()))
            .transpose()?
            .flatten()
            == Some(true)
        {
            let href = page.href(
                "oai",
                [
                    ("verb", "GetRecord"),
                    ("metadataPrefix", &format.prefix),
                    ("identifier", &identifier),
                ],
            );
            links.push(html! { a href=(href) { (format.prefix) } " " });
        }
    }
    Ok(html! { @for link in links { (link) } })
}

/// For each relation whose other work is here: by its `ref`, or else by its title.
fn related_records<'a>(page: &Page<'_>, record: &'a Public) -> Result<Vec<(&'a Value, RecordId)>> {
    const MOST_RELATIONS: usize = 100;
    const MOST_CANDIDATES: u32 = 20;
    let mut links = Vec::new();
    for (_, value) in record
        .profile
        .entries(&record.fields)
        .filter(|(term, _)| term.kind == Kind::Relation)
        .take(MOST_RELATIONS)
    {
        if let Some(id) = &value.target {
            links.extend(
                page.view
                    .record(id)?
                    .filter(|stored| stored.is_public())
                    .map(|_| (value, id.clone())),
            );
            continue;
        }
        for found in
            page.view.matches(&search::whole_title(&value.text), true, Some(MOST_CANDIDATES))?
        {
            let Some(other) =
                page.view.record_at(found)?.map(|stored| Public::new(page, &stored)).transpose()?
            else {
                continue;
            };
            if other.id != record.id
                && other
                    .profile
                    .title(&other.fields)
                    .is_some_and(|title| key(&title.text) == key(&value.text))
            {
                links.push((value, other.id));
                break;
            }
        }
    }
    Ok(links)
}

struct Details<'a> {
    page: &'a Page<'a>,
    record: &'a Public,
    links: Vec<(&'a Value, RecordId)>,
}

impl Details<'_> {
    fn element(&self, element: &Term) -> Markup {
        html! {
            dt { (self.page.label(&element.label)) }
            @for field in element.fields(&self.record.fields) {
                dd { @if let Some(value) = &field.value { p { (self.value(element, value)) } } (self.refinements(element, field)) }
            }
        }
    }

    fn refinements(&self, element: &Term, field: &Field) -> Markup {
        html! {
            @if !field.parts.is_empty() {
                dl.parts {
                    @for term in element.refinements.iter().filter(|term| field.has(&term.name)) {
                        dt { (self.page.label(&term.label)) }
                        @for value in field.values(term.refinement()) { dd { (self.value(term, value)) } }
                    }
                }
            }
        }
    }

    fn value(&self, term: &Term, value: &Value) -> Markup {
        let page = self.page;
        let related = self
            .links
            .iter()
            .find(|(known, _)| std::ptr::eq(*known, value))
            .map(|(_, id)| page.record_href(id));
        let address = || match term.kind {
            Kind::Identifier => {
                web_address(&Identifier::read(&value.text, value.scheme.as_deref()).uri()?)
            }
            _ => web_address(&value.text),
        };
        let years = value
            .start
            .or(value.end)
            .zip(value.end.or(value.start))
            .map(|(start, end)| page.years(start, end));
        html! {
            @match related.or_else(|| address().map(String::from)) {
                Some(href) => a href=(href) { (self.record.script.show(value)) },
                None => (self.record.script.show(value)),
            }
            @if let Some(years) = years.filter(|years| !value.text.contains(years.as_str())) { " " span.years { (years) } }
            @if let Some(scheme) = &value.scheme { " " span.tag { (scheme) } }
            @if value.derived {
                " " span.tag.derived title=(page.t(msg!("page-worked-out-by-program"))) { (page.t(msg!("page-derived"))) }
            }
        }
    }
}
