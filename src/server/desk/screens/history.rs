//! Who did what, the undo of the latest, and copies to take away.

use std::io::{BufWriter, Write};

use anyhow::{Context, Result};
use maud::{Markup, html};

use super::widgets::{Pager, action, hidden, label, record_count, record_route, time};
use crate::{
    catalogue::export::Format,
    enrich::corrections::corrected,
    message::{Message, msg},
    profile::Profile,
    server::{
        desk::{jobs::Download, page::Page, reply::Reply},
        pages::text::in_its_language,
    },
    store::{Action, Counts, Run, Snapshot},
};

const RUNS_SHOWN: usize = 30;

fn formats() -> [(&'static str, Format, Message); 5] {
    [
        ("xlsx", Format::Xlsx, msg!("desk-workbook")),
        ("csv", Format::Csv, Message::verbatim("CSV")),
        ("mrc", Format::Marc, msg!("desk-marc")),
        ("xml", Format::Xml, Message::verbatim("XML")),
        ("jsonl", Format::Jsonl, Message::verbatim("JSON Lines")),
    ]
}

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let view = page.repository()?.store.snapshot()?;
    let runs = view.runs()?;
    let (latest, pager) = (
        runs.iter().find(|run| run.can_be_undone()).map(|run| run.number),
        Pager::new(page, runs.len(), RUNS_SHOWN),
    );
    let body = html! {
        p.quiet { (msg!("desk-history-help")) }
        table.rows.history {
            @for run in &runs[pager.range.clone()] {
                tr.undone[run.undone] {
                    td { (time(run.datestamp)) }
                    td { (run.actor.as_deref().unwrap_or_default()) }
                    th scope="row" { b { (run.action_label()) } " " (subject(page, &view, &runs, run)?) br; span.quiet { (counts(&run.counts)) } }
                    td.last {
                        @if run.undone { span.tag { (msg!("desk-undone")) } }
                        @if latest == Some(run.number) { (action(page, "history", &[("undo", &run.number.to_string())], msg!("desk-undo"))) }
                    }
                }
            }
        }
        (pager.links(page, &[]))
        h2 { (msg!("desk-export")) }
        p.quiet { (msg!("desk-export-help")) }
        form.remedy method="post" action=(page.href("history")) {
            select name="export" aria-label=(msg!("desk-export")) { @for (ending, _, label) in formats() { option value=(ending) { (label) } } }
            button.plain { (msg!("desk-make-export")) }
        }
        h2 { (msg!("desk-backup")) }
        p.quiet { (msg!("desk-backup-help")) }
        form method="post" action=(page.href("history")) { (hidden([("backup", "yes")])) button.plain { (msg!("desk-make-backup")) } }
    };
    Ok(page.screen(msg!("desk-history"), body))
}

/// The log has a record's id, a path, a source, or the number of the run that was undone.
fn subject(page: &Page<'_>, view: &Snapshot<'_>, runs: &[Run], run: &Run) -> Result<Markup> {
    let is = |action: Action| run.action == action.name();
    let undone = runs
        .iter()
        .filter(|_| is(Action::Undo))
        .find(|other| run.source.starts_with(&format!("{} (", other.number)));
    if let Some(other) = undone.filter(|other| other.action != Action::Undo.name()) {
        return Ok(html! { (other.action_label()) " " (subject(page, view, runs, other)?) });
    } else if is(Action::Render) {
        return Ok(Markup::default());
    }
    let is_of_records =
        [Action::Add, Action::Edit, Action::Hide, Action::Unhide, Action::Delete, Action::Split]
            .into_iter()
            .any(is);
    let id = run.source.parse().ok().filter(|_| is_of_records);
    if let Some(stored) = id.map(|id| view.record(&id)).transpose()?.flatten() {
        let record = corrected(&stored.layers()?)?;
        let title = record.profile()?.title(&record.fields).map_or("", |title| &title.text);
        return Ok(
            html! { a href=(page.href(&record_route(&record.id))) { (in_its_language(title)) } },
        );
    }
    let profile = Profile::all()
        .iter()
        .find(|profile| is(Action::Edit) && profile.term(&run.source).is_some());
    Ok(in_its_language(&profile.map_or(run.source.clone(), |profile| label(profile, &run.source))))
}

fn counts(&Counts { added, updated, deleted }: &Counts) -> Message {
    let parts = [
        (added, msg!("desk-added-count", records = record_count(added))),
        (updated, msg!("desk-changed-count", records = record_count(updated))),
        (deleted, msg!("desk-gone-count", records = record_count(deleted))),
    ];
    msg!(
        "verbatim",
        text = parts
            .into_iter()
            .filter(|(count, _)| *count > 0)
            .map(|(_, words)| words)
            .collect::<Vec<_>>()
    )
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    if let Ok(number) = page.form.get("undo").parse() {
        return page.write(msg!("desk-undo"), move |repository, job| {
            let (_, changed) = repository.undo(Some(number), &mut |share| job.progress(share))?;
            job.note(msg!("desk-taken-back", counts = counts(&changed)));
            Ok("history".into())
        });
    }
    let chosen = formats().into_iter().find(|(ending, ..)| *ending == page.form.get("export"));
    let (ending, format) = match page.form.has("backup") {
        true => ("zip", None),
        false => chosen
            .map(|(ending, format, _)| (ending, Some(format)))
            .with_context(|| msg!("desk-no-such-action"))?,
    };
    let (day, stem) =
        (page.desk.now().to_string(), if format.is_some() { "export" } else { "backup" });
    let name = format!("tcm-oai-{stem}-{}.{ending}", day.split('T').next().unwrap_or_default());
    page.desk.jobs.drop_old_downloads();
    page.read(msg!("desk-making", name), move |repository, job| {
        let file = tempfile::tempfile_in(&repository.folder)?;
        match format {
            None => repository.archive(&file, &mut |share| job.progress(share))?,
            Some(format) => {
                let mut out = BufWriter::new(&file);
                let (count, _) =
                    repository.export(format, &mut out, &mut |share| job.progress(share))?;
                out.flush()?;
                job.note(msg!("desk-exported", records = record_count(count)));
            }
        }
        job.state().download = Some(Download::new(name, file)?.into());
        Ok("history".into())
    })
}
