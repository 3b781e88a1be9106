//! Where a file is brought, with what is waiting and what has come before.

use std::time::Duration;

use anyhow::Result;
use maud::{Markup, html};

use super::{
    selections,
    widgets::{action, record_count},
};
use crate::{
    catalogue::Selection,
    limits,
    message::msg,
    server::{
        desk::{page::Page, reply::Reply},
        pages::text::in_its_language,
    },
};

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let view = page.repository()?.store.snapshot()?;
    let (sources, shapes) = (view.source_sizes()?, view.shapes()?);
    let public: i64 = shapes.iter().map(|(.., records)| records).sum();
    let with_findings: i64 = shapes
        .iter()
        .filter(|(_, shape, _)| !shape.findings.is_empty())
        .map(|(.., records)| records)
        .sum();
    let body = html! {
        @if !sources.is_empty() {
            p {
                (msg!("desk-published", records = record_count(public)))
                @if with_findings > 0 { " " a href=(page.href("findings")) { (msg!("desk-with-findings", records = record_count(with_findings))) } }
            }
        }
        (drop_zone(page))
        (waiting(page))
        @if !sources.is_empty() {
            h2 { (msg!("desk-sources")) }
            table.rows {
                @for (source, count) in &sources {
                    tr {
                        th scope="row" { (in_its_language(source)) }
                        td.number { a href=(page.href(&selections::route("records", &Selection::Source(source.clone())))) { (record_count(*count)) } }
                        td.last {
                            details {
                                summary { (msg!("desk-withdraw-more")) }
                                p.quiet { (msg!("desk-withdraw-help")) }
                                (action(page, "sources", &[("source", source)], msg!("desk-withdraw-these", records = record_count(*count))))
                            }
                        }
                    }
                }
            }
        }
    };
    Ok(page.screen(msg!("desk-bring-a-file"), body))
}

fn drop_zone(page: &Page<'_>) -> Markup {
    let limit = limits::UPLOAD_BYTES / limits::MIB;
    html! {
            form.drop method="post" action=(page.href("upload")) enctype="multipart/form-data" data-limit=(limits::UPLOAD_BYTES)
                data-too-large=(msg!("desk-file-too-large", limit)) data-broken=(msg!("desk-transfer-broken")) data-several=(msg!("desk-one-file")) {
                p.lead { (msg!("desk-drop-here")) }
    label { input type="file" name="file" required; span.button hidden { (msg!("desk-choose-file")) } }
                noscript { p { button { (msg!("desk-read-file")) } } }
                progress hidden aria-label=(msg!("desk-read-file")) {}
                p.problem role="alert" hidden {}
                p.quiet { (msg!("desk-kinds-of-file", limit)) }
            }
        }
}

/// So that a closed tab loses nothing.
fn waiting(page: &Page<'_>) -> Markup {
    let uploads = page.desk.uploads.all(page.desk.now());
    let mut jobs = page.desk.jobs.unseen();
    let is_of_upload = |id: u64| {
        uploads.iter().any(|upload| upload.state().job.as_ref().is_some_and(|job| job.id == id))
    };
    jobs.retain(|job| job.id.to_string() != page.form.get("done") && !is_of_upload(job.id));
    html! {
        @if !uploads.is_empty() || !jobs.is_empty() {
            h2 { (msg!("desk-in-hand")) }
            table.rows {
                @for upload in &uploads {
                    @let running = upload.state().running_job().map(|job| job.id);
                    tr {
                        th scope="row" { a href=(page.href(&format!("columns/{}", upload.id))) { (in_its_language(&upload.name)) } }
                        td { @if running.is_some() { (msg!("desk-running")) } @else { (msg!("desk-not-yet-published")) } }
                        td.last { @if running.is_none() { (action(page, &format!("preview/{}", upload.id), &[("do", "discard")], msg!("desk-discard"))) } }
                    }
                }
                @for job in jobs {
                    tr {
                        th scope="row" { a href=(page.href(&format!("jobs/{}", job.id))) { (job.title) } }
                        td { @match job.wait(Duration::ZERO) {
                            None => (msg!("desk-running")),
                            Some(Ok(_)) => (msg!("desk-finished")),
                            Some(Err(_)) => span.error { (msg!("desk-not-done")) },
                        } }
                        td.last { (job.actor) }
                    }
                }
            }
        }
    }
}

pub fn withdraw_source(page: &Page<'_>) -> Result<Reply> {
    let source = page.form.get("source").to_owned();
    page.write(msg!("desk-withdrawing", source), move |repository, job| {
        let counts = repository.delete_source(&[&source], &mut |share| job.progress(share))?;
        job.note(msg!("desk-withdrawn-count", records = record_count(counts.deleted)));
        Ok(String::new())
    })
}
