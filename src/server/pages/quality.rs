//! How the collection measures up to its standard and to aggregators. All of it comes from shapes.

use std::collections::BTreeSet;

use anyhow::Result;
use maud::{Markup, html};

use super::{
    layout::{Content, Page},
    results,
    text::{bar, grouped},
};
use crate::{
    mapping::Need,
    message::msg,
    oai::{AGGREGATORS, Wish},
    profile::{Obligation, Profile, Term},
    record::FindingKind,
    store::Shape,
};

/// The records of one profile, without what is withheld.
struct Collection<'a> {
    page: &'a Page<'a>,
    profile: &'static Profile,
    shapes: Vec<(i64, Shape, i64)>,
}

/// Some of the records, which a link can name.
#[derive(Clone, Copy)]
enum Selection<'a> {
    Finding(FindingKind, &'a Term),
    /// Those whose oai_dc lacks this element.
    Lacking(&'static str),
    /// From a format, for want of this.
    HeldBack(&'a str, &'a Need),
}

pub fn render(page: &Page<'_>) -> Result<Content> {
    if !page.settings.quality {
        return Ok(page.not_found());
    }
    let mut shapes = page.view.shapes()?;
    let collect = |profile: &'static Profile| {
        let mut shapes: Vec<_> =
            shapes.extract_if(.., |(_, shape, _)| shape.profile == profile.name).collect();
        for (_, shape, _) in &mut shapes {
            shape.paths.retain(|path| !page.publication.withheld.hides(profile, path));
            shape.findings.retain(|(kind, path)| {
                *kind != FindingKind::RepeatsWithheld
                    && !page.publication.withheld.hides(profile, path)
            });
        }
        Some(Collection { page, profile, shapes })
            .filter(|collection| !collection.shapes.is_empty())
    };
    let collections: Vec<_> = Profile::all().iter().filter_map(collect).collect();
    if let Some(wanted) = page.parameter("records") {
        let mut selections = collections.iter().flat_map(|collection| {
            collection.selections().map(move |selection| (collection, selection))
        });
        let found =
            selections.find(|(collection, selection)| collection.name(*selection) == wanted);
        return found
            .map_or(Ok(page.not_found()), |(collection, selection)| collection.list(selection));
    }
    let title = page.t(msg!("page-quality-catalogue"));
    Ok(Content::new(
        &title,
        html! {
            h1 { (title) }
            @if collections.is_empty() { p { (page.t(msg!("page-there-are-no-records"))) } }
            @for collection in &collections {
                section {
                    h2 { (collection.profile.standard) " · " (page.record_count(collection.count(|_| true))) }
                    (collection.findings()) (collection.held_back()) (collection.aggregators()) (collection.completeness()) (collection.dropped())
                }
            }
        },
    ))
}

impl Collection<'_> {
    fn count(&self, wanted: impl Fn(&Shape) -> bool) -> i64 {
        self.shapes.iter().filter(|(_, shape, _)| wanted(shape)).map(|(.., records)| records).sum()
    }

    fn public_terms(&self) -> impl Iterator<Item = &'static Term> {
        self.profile
            .terms()
            .filter(|term| !self.page.publication.withheld.hides(self.profile, &term.path))
    }

    fn dublin_core(&self, path: &str) -> &[String] {
        self.page
            .publication
            .dublin_core
            .get(&self.profile.name)
            .and_then(|places| places.get(path))
            .map_or(&[], Vec::as_slice)
    }

    fn found(&self) -> impl Iterator<Item = Selection<'_>> {
        let found: BTreeSet<_> =
            self.shapes.iter().flat_map(|(_, shape, _)| &shape.findings).collect();
        found
            .into_iter()
            .filter_map(|(kind, path)| Some(Selection::Finding(*kind, self.profile.term(path)?)))
    }

    fn selections(&self) -> impl Iterator<Item = Selection<'_>> {
        let formats = self.page.publication.formats.iter();
        let needs = formats.flat_map(|format| {
            format.needs.iter().map(|need| Selection::HeldBack(&format.prefix, need))
        });
        let wishes = AGGREGATORS.wanted.iter().map(|wish| Selection::Lacking(&wish.element));
        self.found().chain(wishes).chain(needs)
    }

    fn holds(&self, selection: Selection<'_>, shape: &Shape) -> bool {
        match selection {
            Selection::Finding(kind, term) => {
                shape.findings.iter().any(|found| found.0 == kind && found.1 == term.path)
            }
            Selection::HeldBack(format, need) => shape.is_held_back(format, Some(&need.name)),
            Selection::Lacking("dc:date") if !shape.has_years => true,
            Selection::Lacking(element) => !shape
                .paths
                .iter()
                .any(|path| self.dublin_core(path).iter().any(|place| place == element)),
        }
    }

    fn name(&self, selection: Selection<'_>) -> String {
        match selection {
            Selection::Finding(kind, term) => {
                format!("{}/{}/{}", self.profile.name, term.path, kind.name())
            }
            Selection::HeldBack(format, need) => {
                format!("{}/{format}/{}", self.profile.name, need.name)
            }
            Selection::Lacking(element) => format!("{}/{element}", self.profile.name),
        }
    }

    fn describe(&self, selection: Selection<'_>) -> String {
        let page = self.page;
        match selection {
            Selection::Finding(kind, term) => {
                format!(
                    "{}{}{}",
                    self.label(term),
                    page.t(msg!("page-colon")),
                    page.t(kind.label())
                )
            }
            Selection::HeldBack(format, need) => {
                page.t(msg!("held-back-for", format, need = need.wording()))
            }
            Selection::Lacking(element) => page.t(msg!("page-lacking", element)),
        }
    }

    fn label(&self, term: &Term) -> String {
        let parent = self.profile.element(&term.element).filter(|_| term.refinement().is_some());
        parent
            .into_iter()
            .chain([term])
            .map(|term| self.page.label(&term.label))
            .collect::<Vec<_>>()
            .join(" › ")
    }

    fn link(&self, selection: Selection<'_>) -> Markup {
        match self.count(|shape| self.holds(selection, shape)) {
            0 => html! { (self.page.t(msg!("page-none"))) },
            count => {
                html! { a href=(self.page.href("quality", [("records", self.name(selection).as_str())])) { (self.page.record_count(count)) } }
            }
        }
    }

    fn list(&self, selection: Selection<'_>) -> Result<Content> {
        let shapes: Vec<_> = self
            .shapes
            .iter()
            .filter(|(_, shape, _)| self.holds(selection, shape))
            .map(|(id, ..)| *id)
            .collect();
        let (keys, title) = (self.page.view.keys_with_shapes(&shapes)?, self.describe(selection));
        Ok(Content::new(
            &title,
            html! { h1 { (title) } p.summary { (self.page.record_count(keys.len())) } (results::list(self.page, &keys)?) },
        ))
    }

    fn findings(&self) -> Markup {
        let page = self.page;
        html! {
            h3 { (page.t(msg!("page-findings"))) }
            @if self.found().next().is_none() { p { (page.t(msg!("page-none-label"))) } }
            table { @for selection in self.found() { tr {
                td.clause { @if let Selection::Finding(_, term) = selection { (term.clause.as_deref().unwrap_or_default()) } }
                th scope="row" { (self.describe(selection)) }
                td.number { (self.link(selection)) }
            } } }
        }
    }

    fn held_back(&self) -> Markup {
        let page = self.page;
        html! {
            @for held in page.publication.held_back(&self.shapes) {
                h3 { (page.t(msg!("held-back-from", format = held.format, records = page.record_count(held.records)))) }
                table { @for lacking in &held.lacking { tr {
                    td.clause { (held.format) }
                    th scope="row" { (page.t(msg!("held-back-lacking", need = lacking.need.wording()))) }
                    td.number { (self.link(Selection::HeldBack(&held.format, &lacking.need))) }
                } } }
            }
        }
    }

    fn aggregators(&self) -> Markup {
        let page = self.page;
        let (size, base_url) = (page.settings.page_size.get(), &page.publication.base_url);
        let sizes = &AGGREGATORS.page_size;
        let settings = [
            (
                &sizes.who,
                page.t(msg!("page-page-size", least = sizes.least, most = sizes.most)),
                (sizes.least..=sizes.most).contains(&size),
                size.to_string(),
            ),
            (
                &AGGREGATORS.web_address,
                page.t(msg!("page-public-web-address-for")),
                !base_url.is_local(),
                page.t(msg!("page-base-url-is-local")),
            ),
        ];
        html! {
            h3 { (page.t(msg!("page-what-aggregators-miss"))) }
            table {
                @for Wish { element, who } in &AGGREGATORS.wanted {
                    tr { td.clause { (who) } th scope="row" { (self.describe(Selection::Lacking(element))) } td.number { (self.link(Selection::Lacking(element))) } }
                }
                @for (who, what, is_met, actual) in settings {
                    tr { td.clause { (who) } th scope="row" { (what) } td.number { @if is_met { (page.t(msg!("page-met"))) } @else { span.error { (page.t(msg!("page-not-met"))) (actual) } } } }
                }
            }
        }
    }

    fn completeness(&self) -> Markup {
        let (page, total) = (self.page, self.count(|_| true));
        // Any refinement counts for its element.
        let has = |term: &Term, shape: &Shape| {
            shape
                .paths
                .iter()
                .any(|path| *path == term.path || path.split('.').next() == Some(&term.path))
        };
        html! {
            h3 { (page.t(msg!("page-completeness-element-by-element"))) }
            table.completeness { @for term in self.public_terms() {
                @let count = self.count(|shape| has(term, shape));
                @if term.refinement().is_none() || term.obligation != Obligation::Optional || count > 0 {
                    tr.refinement[term.refinement().is_some()].mandatory[term.is_mandatory()] {
                        td.clause { (term.clause.as_deref().unwrap_or_default()) }
                        th scope="row" { (page.label(&term.label)) @if term.is_mandatory() { " " span.tag { (page.t(msg!("page-mandatory"))) } } }
                        td.share { (bar(count, total)) }
                        td.number title=(page.record_count(count)) { @if count > 0 && count * 100 < total { "<1" } @else { (count * 100 / total.max(1)) } "%" }
                    }
                }
            } }
        }
    }

    fn dropped(&self) -> Markup {
        let page = self.page;
        let dropped = self.public_terms().filter(|term| self.dublin_core(&term.path).is_empty());
        let dropped: Vec<_> = dropped
            .map(|term| (term, self.count(|shape| shape.paths.contains(&term.path))))
            .filter(|(_, count)| *count > 0)
            .collect();
        html! {
            h3 { (page.t(msg!("page-what-oai-dc-drops"))) }
            @if dropped.is_empty() { p { (page.t(msg!("page-nothing-these-records-have"))) } }
            table { @for (term, count) in dropped {
                tr { td.clause { (term.clause.as_deref().unwrap_or_default()) } th scope="row" { (self.label(term)) } td.number { (grouped(count as u64)) } }
            } }
        }
    }
}
