//! The findings by kind, and each kind with its remedy.

use anyhow::Result;
use maud::{Markup, html};

use super::{
    records, remedies, selections,
    widgets::{Pager, record_count, record_route, worded},
};
use crate::{
    catalogue::{Selection, status::FindingCount},
    message::msg,
    profile::{Kind, Profile},
    publish::Lacking,
    record::FindingKind,
    server::{
        desk::{page::Page, reply::Reply},
        pages::text::in_its_language,
    },
};

/// Each is read anew for the page. The next come up as these are mended.
const MOST_RECORDS_READ: usize = 5000;
const CASES_SHOWN: usize = 20;

pub fn overview(page: &Page<'_>) -> Result<Reply> {
    let status = page.repository()?.status()?;
    let (gaps, doubts): (Vec<_>, Vec<_>) =
        status.findings.iter().partition(|found| found.kind.is_a_gap());
    let row = |found: &FindingCount| {
        let (profile, FindingCount { kind, path, records, .. }) =
            (Profile::named(&found.profile)?, found);
        let selection =
            Selection::Finding { profile: profile.name.clone(), kind: *kind, path: path.clone() };
        anyhow::Ok(html! {
            tr {
                th scope="row" {
                    a href=(page.href(&selections::route("mend", &selection))) { (selections::finding_title(profile, *kind, path)) }
                    @if status.profiles.len() > 1 { " " span.tag { (profile.standard) } }
                }
                td.number { (record_count(*records)) }
            }
        })
    };
    let body = html! {
    p { @if status.findings.is_empty() { (msg!("desk-no-findings")) } @else { (msg!("desk-findings-lead")) } }
    @for (heading, group) in [(msg!("desk-doubts"), doubts), (msg!("desk-gaps"), gaps)] {
        @if !group.is_empty() { h2 { (heading) } table.rows { @for found in group { (row(found)?) } } }
    }
    @for held in &status.held_back {
        h2 { (msg!("held-back-from", format = held.format, records = record_count(held.records))) }
        table.rows { @for Lacking { need, records } in &held.lacking {
            @let selection = Selection::HeldBack { format: held.format.as_str().into(), need: need.name.clone() };
            tr {
                th scope="row" { a href=(page.href(&selections::route("records", &selection))) { (msg!("held-back-lacking", need = need.wording())) } }
                td.number { (record_count(*records)) }
            }
        } }
    }
    };
    Ok(page.screen(msg!("page-findings"), body))
}

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let Ok(selection @ Selection::Finding { profile, kind, path }) = &selections::read(page.form)
    else {
        return Ok(page.not_found());
    };
    let (profile, repository) = (Profile::named(profile)?, page.repository()?);
    let keys = selection.keys(&repository.store.snapshot()?)?;
    let cases = if kind.is_a_gap() || kind.is_a_remark() {
        Markup::default()
    } else {
        cases(page, selection, profile, (*kind, path), &keys)?
    };
    let body = html! {
        @if keys.is_empty() { p { (msg!("desk-none-left")) } } @else {
            p { (kind.remedy()) }
            @if let Some(term) = profile.term(path).filter(|_| kind.is_a_gap()) {
                p.quiet { (worded(&term.help)) @if profile.refines_agent(term) || term.kind == Kind::Agent { " " (msg!("desk-only-if-true")) } }
                (remedies::for_gap(page, selection, term, keys.len()))
            }
            @if kind.is_a_remark() { (remedies::for_remark(page, selection, *kind, path, keys.len())) }
            @if cases.0.is_empty() { (records::list(page, selection, &keys)?) } @else {
                (cases)
                p { a href=(page.href(&selections::route("records", selection))) { (msg!("desk-list-them", records = record_count(keys.len()))) } }
            }
        }
        p { a href=(page.href("findings")) { (msg!("desk-all-findings")) } }
    };
    Ok(page.screen(selections::finding_title(profile, *kind, path), body))
}

fn cases(
    page: &Page<'_>,
    shown: &Selection,
    profile: &Profile,
    (kind, path): (FindingKind, &str),
    keys: &[i64],
) -> Result<Markup> {
    let cases = page.repository()?.cases(&keys[..keys.len().min(MOST_RECORDS_READ)], kind, path)?;
    let pager = Pager::new(page, cases.len(), CASES_SHOWN);
    Ok(html! {
        @if keys.len() > MOST_RECORDS_READ && !cases.is_empty() { p.notice { (msg!("desk-first-records", records = record_count(MOST_RECORDS_READ))) } }
        @for case in &cases[pager.range.clone()] {
            article.row {
                h2 { (in_its_language(&case.text)) " " span.tag { (record_count(case.count)) } }
                p.quiet {
                    @for (id, title) in &case.records { a href=(page.href(&record_route(id))) { (in_its_language(title)) } " " }
                    @if case.count > case.records.len() { "…" }
                }
                p.doubt { (case.message) }
                (remedies::for_case(page, shown, profile, kind, path, case))
            }
        }
        (pager.links(page, &[selections::parameter(shown)]))
    })
}
