//! Lists of records, hidden and withdrawn ones too.

use anyhow::Result;
use maud::{Markup, html};

use super::{
    record, remedies, selections,
    widgets::{Pager, record_count, record_route, telling_texts},
};
use crate::{
    catalogue::Selection,
    message::{Message, msg},
    profile::Profile,
    publish::Lacking,
    record::FindingKind,
    server::{
        desk::{page::Page, reply::Reply, visit::Visit},
        pages::text::in_its_language,
    },
    store::Stored,
};

const RECORDS_SHOWN: usize = 50;
const MOST_SETS_OFFERED: usize = 300;

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let Ok(selection) = selections::read(page.form) else { return Ok(page.not_found()) };
    if let Selection::One(id) = &selection {
        let visit = Visit { thing: id.path_segment().to_string(), ..page.visit.clone() };
        return record::show(&Page::new(page.desk, page.visitor, &visit, page.problem.clone()));
    }
    let view = page.repository()?.store.snapshot()?;
    let keys = selection.keys(&view)?;
    let mut lists = vec![
        (Selection::All, msg!("desk-all-records")),
        (Selection::Hidden, msg!("desk-hidden")),
        (Selection::Withdrawn, msg!("page-withdrawn")),
    ];
    lists.extend(
        view.source_sizes()?.into_iter().map(|(source, _)| {
            (Selection::Source(source.clone()), msg!("desk-from-source", source))
        }),
    );
    let sets = view.sets("", MOST_SETS_OFFERED)?.into_iter().filter(|set| set.records > 0);
    lists.extend(sets.map(|set| (Selection::Set(set.spec), msg!("desk-in-set", name = set.name))));
    for held in page.repository()?.publisher().publication.held_back(&view.shapes()?) {
        lists.extend(held.lacking.iter().map(|Lacking { need, .. }| {
            let format = held.format.as_str();
            (
                Selection::HeldBack { format: format.into(), need: need.name.clone() },
                msg!("held-back-for", format, need = need.wording()),
            )
        }));
    }
    let first = keys.first().map(|&key| view.known_record(key)?.layers()).transpose()?;
    drop(view);
    let title = match &selection {
        Selection::Finding { profile, kind, path } => {
            selections::finding_title(Profile::named(profile)?, *kind, path)
        }
        _ => msg!("desk-records"),
    };
    let body = html! {
        div.finders {
            form.search role="search" action=(page.href("records")) {
                input type="search" name="q" value=(page.form.get("q")) aria-label=(msg!("page-search")) placeholder=(msg!("page-title-author-or-pinyin"));
                button { (msg!("page-search")) }
            }
            form.search action=(page.href("records")) {
                select name="show" aria-label=(msg!("desk-which-records")) {
                    @for (list, label) in &lists { option value=(selections::parameter(list).1) selected[*list == selection] { (label) } }
                }
                button.plain { (msg!("desk-show")) }
            }
        }
        p.summary { (record_count(keys.len())) " " a href=(page.href("add")) { (msg!("desk-add-record")) } }
        @if let Some(first) = first.filter(|_| selection != Selection::Withdrawn) {
            details open[page.problem.is_some()] {
                summary { (msg!("desk-set-for-all", records = record_count(keys.len()))) }
                (remedies::for_any_element(page, &selection, first.supplied.profile()?, keys.len()))
            }
        }
        (list(page, &selection, &keys)?)
    };
    Ok(page.screen(title, body))
}

pub fn list(page: &Page<'_>, selection: &Selection, keys: &[i64]) -> Result<Markup> {
    let (view, pager) =
        (page.repository()?.store.snapshot()?, Pager::new(page, keys.len(), RECORDS_SHOWN));
    Ok(html! {
        ol.results.records start=(pager.range.start + 1) {
            @for &key in &keys[pager.range.clone()] { (item(page, selection, &view.known_record(key)?)?) }
        }
        (pager.links(page, &[selections::parameter(selection)]))
    })
}

fn item(page: &Page<'_>, selection: &Selection, stored: &Stored) -> Result<Markup> {
    let layers = stored.layers()?;
    let (record, findings) = page.repository()?.publisher().examine(&layers)?;
    let profile = record.profile()?;
    let facts = indexmap::IndexSet::<_>::from_iter(telling_texts(
        &record,
        profile,
        &[profile.call_number()],
    ));
    let remark: Option<&Message> = match selection {
        Selection::Finding { kind, path, .. } if *kind != FindingKind::MissingMandatory => findings
            .iter()
            .chain(&layers.remarks)
            .find(|finding| finding.kind == *kind && finding.path == *path)
            .map(|finding| &finding.message),
        _ => None,
    };
    Ok(html! {
        li {
            a href=(page.href(&record_route(&record.id))) { (in_its_language(profile.title(&record.fields).map_or("", |title| &title.text))) }
            @if stored.is_hidden { " " span.tag { (msg!("desk-hidden")) } }
            @if !layers.corrections.values.is_empty() { " " span.tag { (msg!("desk-corrected")) } }
            p.byline { (in_its_language(&facts.into_iter().collect::<Vec<_>>().join(" · "))) }
            @if let Some(remark) = remark { p.doubt { (remark) } }
        }
    })
}
