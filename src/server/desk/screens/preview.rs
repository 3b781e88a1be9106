//! The second step with a file: its plan, row by row, and the button that applies it.

use std::sync::{Arc, MutexGuard};

use anyhow::{Context, Result};
use maud::{Markup, html};

use super::{
    columns,
    layers::reading,
    selections::finding_title,
    widgets::{Pager, action, differences, findings, hidden, record_count},
};
use crate::{
    catalogue::import::{
        Effect, Summary,
        preview::{Filter, Preview, ShownRow},
    },
    message::{Message, msg},
    profile::Profile,
    publish::Withheld,
    server::{
        desk::{
            page::Page,
            reply::Reply,
            uploads::{State, Upload},
            visit::Visit,
        },
        pages::text::{grouped, in_its_language},
    },
};

const ROWS_SHOWN: usize = 20;

fn filters() -> [(&'static str, Filter, Message); 7] {
    [
        ("", Filter::All, msg!("desk-all-rows")),
        ("added", Filter::Effect(Effect::Added), effect_label(Some(Effect::Added))),
        ("changed", Filter::Effect(Effect::Updated), effect_label(Some(Effect::Updated))),
        ("unchanged", Filter::Effect(Effect::Unchanged), effect_label(Some(Effect::Unchanged))),
        ("withdrawn", Filter::Effect(Effect::Withdrawn), effect_label(Some(Effect::Withdrawn))),
        ("refused", Filter::Refused, effect_label(None)),
        ("doubtful", Filter::Doubtful, msg!("desk-doubtful")),
    ]
}

fn effect_label(effect: Option<Effect>) -> Message {
    match effect {
        Some(Effect::Added) => msg!("desk-to-add"),
        Some(Effect::Restored) => msg!("desk-to-restore"),
        Some(Effect::Updated) => msg!("desk-to-change"),
        Some(Effect::Withdrawn) => msg!("desk-to-withdraw"),
        Some(Effect::Unchanged) => msg!("desk-unchanged"),
        None => msg!("desk-refused"),
    }
}

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let Some(upload) = page.desk.uploads.find(&page.visit.thing, page.desk.now()) else {
        return Ok(page.not_found());
    };
    let (publisher, mut state) = (page.repository()?.publisher(), upload.state());
    let profile = Profile::named(
        state.wishes.as_ref().map_or(Profile::DEFAULT, |wishes| &wishes.choices.profile),
    )?;
    let Some((version, preview)) = &mut state.preview else {
        drop(state);
        return columns::show(&Page::new(
            page.desk,
            page.visitor,
            &Visit::of("columns", upload.id),
            page.problem.clone(),
        ));
    };
    let Ok(plan) = &preview.plan else { return Ok(Reply::go(format!("columns/{}", upload.id))) };
    let (summary, route) = (plan.summary.clone(), page.visit.route());
    let (chosen, filter) = filters()
        .into_iter()
        .find(|(name, ..)| *name == page.form.get("rows"))
        .map_or(("", Filter::All), |(name, filter, _)| (name, filter));
    let pager = Pager::new(page, preview.count(filter), ROWS_SHOWN);
    let rows = preview.rows(filter, pager.range.clone())?;
    let body = html! {
        p.steps { (msg!("desk-step-preview")) }
        ul.tally {
            @for (name, filter, label) in filters() {
                @let count = preview.count(filter);
                li.alarming[count > 0 && ["withdrawn", "refused", "doubtful"].contains(&name)] {
                    a href=[(count > 0).then(|| page.href(&format!("{route}?rows={name}")))] aria-current=[(name == chosen).then_some("true")] {
                        b { (grouped(count as u64)) } " " span { (label) }
                    }
                }
            }
        }
        (remarks(profile, preview, &summary))
        div.onward {
            @if summary.taken() + summary.deleted > 0 {
                form method="post" action=(page.href(&route)) { (hidden([("plan", version.to_string())])) button { (msg!("desk-publish")) } }
            }
            a href=(page.href(&format!("columns/{}", upload.id))) { (msg!("desk-back-to-columns")) }
            (action(page, &route, &[("do", "discard")], msg!("desk-discard")))
        }
        p.quiet { (msg!("desk-publish-help")) }
        h2 { (msg!("desk-row-by-row")) }
        @for row in &rows { (row_beside_reading(profile, &publisher.publication.withheld, row)) }
        (pager.links(page, &[("rows", chosen.into())]))
    };
    Ok(page.screen(Message::verbatim(&upload.name), body))
}

fn remarks(profile: &Profile, preview: &Preview, summary: &Summary) -> Markup {
    html! {
        @if let Some(text) = &summary.held_back { p.problem { (msg!("sentence", text)) } }
        @for line in summary.remarks() { p.notice { (line) } }
        @if !preview.findings.is_empty() {
            details {
                summary { (msg!("desk-findings-to-come")) }
                table { @for ((kind, path), count) in &preview.findings {
                    tr { th scope="row" { (finding_title(profile, *kind, path)) } td.number { (record_count(*count)) } }
                } }
            }
        }
    }
}

fn row_beside_reading(profile: &'static Profile, withheld: &Withheld, row: &ShownRow) -> Markup {
    let profile = row.record.as_ref().and_then(|record| record.profile().ok()).unwrap_or(profile);
    let title = row
        .record
        .as_ref()
        .and_then(|record| profile.title(&record.fields))
        .map_or(row.title.as_str(), |title| &title.text);
    let doubts: Vec<_> = row.findings.iter().filter(|finding| !finding.kind.is_a_gap()).collect();
    html! {
        article.row {
            h3 {
                @if let Some(place) = &row.place { span.quiet { (place) } " " }
                (in_its_language(title)) " " span.tag { (effect_label(row.effect)) }
                @if row.record.as_ref().is_some_and(|record| record.hidden.is_some()) { " " span.tag { (msg!("desk-hidden")) } }
            }
            @if let Some(text) = &row.refusal { ul.doubts { li { (msg!("sentence", text)) } } }
            (findings(profile, &doubts))
            @if !row.differences.is_empty() { (differences(profile, &row.differences)) }
            div.beside {
                @if !row.cells.is_empty() {
                    div {
                        h4 { (msg!("desk-as-written")) }
                        dl.parts { @for (name, text) in &row.cells { dt { (in_its_language(name)) } dd { (in_its_language(text)) } } }
                    }
                }
                @if let Some(record) = &row.record { div { h4 { (msg!("desk-as-read")) } (reading(profile, withheld, record)) } }
            }
        }
    }
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    columns::with_idle_upload(page, publish_or_discard)
}

fn publish_or_discard(
    page: &Page<'_>,
    upload: &Arc<Upload>,
    mut state: MutexGuard<'_, State>,
) -> Result<Reply> {
    if page.form.get("do") == "discard" {
        page.desk.uploads.remove(upload.id);
        return Ok(Reply::go(""));
    }
    // Another tab may have made another plan of the same file.
    let seen =
        state.preview.as_ref().filter(|(version, _)| page.form.get("plan").parse() == Ok(*version));
    let plan = seen
        .and_then(|(_, preview)| preview.plan.as_ref().ok())
        .with_context(|| msg!("desk-other-plan"))?;
    if page.repository()?.is_fresh(plan)? {
        let job = page.new_job(msg!("desk-publishing", name = upload.name))?;
        state.job = Some(job.clone());
        let (desk, upload) = (page.desk.clone(), upload.clone());
        page.start_writing(&job, None, move |repository, job| {
            let (version, mut preview) =
                upload.state().preview.take().with_context(|| msg!("desk-other-plan"))?;
            let applied = preview.plan.as_mut().map_err(|fault| fault.clone().into());
            let applied = applied
                .and_then(|plan| repository.apply_plan(plan, &mut |share| job.progress(share)));
            let summary =
                applied.inspect_err(|_| upload.state().preview = Some((version, preview)))?;
            desk.uploads.remove(upload.id);
            job.note(msg!("desk-file-published", name = upload.name, counts = summary.counts()));
            Ok(if summary.with_findings > 0 { "findings".into() } else { String::new() })
        });
    } else {
        let wishes = state.wishes.clone();
        columns::plan(page, upload, &mut state, wishes, true, Some(msg!("desk-planned-again")))?;
    }
    Ok(columns::follow_its_job(page, state))
}
