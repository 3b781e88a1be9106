//! Records in a list, a page at a time.

use anyhow::Result;
use maud::{Markup, html};

use super::{layout::Page, text::Script};
use crate::{
    message::msg,
    profile::{Kind, Profile},
    record::{Field, RecordId},
    store::Stored,
};

const PER_PAGE: usize = 20;

/// What a page may show of a record. Pages reach records through this alone.
pub struct Public {
    pub id: RecordId,
    pub profile: &'static Profile,
    pub fields: Vec<Field>,
    pub script: Script,
}

impl Public {
    pub fn new(page: &Page<'_>, stored: &Stored) -> Result<Self> {
        let (record, _) = crate::enrich::derive(&stored.layers()?)?;
        let profile = record.profile()?;
        let fields = page.publication.public_fields(profile, &record.fields).into_owned();
        Ok(Self { id: record.id, profile, script: Script::of(profile, &fields), fields })
    }
}

impl Page<'_> {
    pub fn record_href(&self, id: &RecordId) -> String {
        self.href(&format!("records/{}", id.path_segment()), [])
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

/// The page of `keys` that the parameter `page` asks for.
pub fn list(page: &Page<'_>, keys: &[i64]) -> Result<Markup> {
    let last = keys.len().div_ceil(PER_PAGE).max(1);
    let number = page
        .parameter("page")
        .and_then(|number| number.parse().ok())
        .unwrap_or(1_usize)
        .clamp(1, last);
    let mut records = Vec::new();
    for &key in keys.iter().skip((number - 1) * PER_PAGE).take(PER_PAGE) {
        records.extend(
            page.view.record_at(key)?.map(|stored| Public::new(page, &stored)).transpose()?,
        );
    }
    let to =
        |number: usize| page.changed(|name, _| name != "page", &[("page", &number.to_string())]);
    Ok(html! {
        ol.results start=((number - 1) * PER_PAGE + 1) {
            @for record in &records {
                li {
                    a href=(page.record_href(&record.id)) { @if let Some(title) = record.profile.title(&record.fields) { (record.script.show(title)) } }
                    p.byline { (byline(page, record)) }
                }
            }
        }
        @if last > 1 {
            nav.pages aria-label=(page.t(msg!("page-pages"))) {
                @if number > 1 { a rel="prev" href=(to(number - 1)) { (page.t(msg!("page-previous"))) } }
                span { (number) " / " (last) }
                @if number < last { a rel="next" href=(to(number + 1)) { (page.t(msg!("page-next"))) } }
            }
        }
    })
}
