//! The first step with a file: where its columns go, and what all its records share.

use std::{
    collections::BTreeSet,
    sync::{Arc, MutexGuard},
};

use anyhow::{Context, Result};
use encoding_rs::Encoding;
use indexmap::IndexMap;
use maud::{Markup, html};

use super::widgets::{checkbox, field, hidden, label, term_options, worded};
use crate::{
    catalogue::import::preview::Preview,
    ingest::{ColumnMap, ColumnReport},
    mapping::{Target, target},
    message::{Message, msg},
    profile::{Profile, Term},
    publish::Withheld,
    record::Text,
    server::{
        desk::{
            page::{Page, follow},
            reply::Reply,
            uploads::{State, Upload, Wishes},
            visit::Form,
        },
        pages::text::in_its_language,
    },
};

/// Those that a library most often has one value of.
const USUAL_CONSTANTS: [&str; 3] = ["type", "rights", "institution"];
const ENCODINGS: [&str; 7] =
    ["UTF-8", "gb18030", "Big5", "Shift_JIS", "EUC-KR", "UTF-16LE", "windows-1252"];

/// Hands over the upload that the address names, unless a job is at work on it.
pub fn with_idle_upload(
    page: &Page<'_>,
    answer: impl FnOnce(&Page<'_>, &Arc<Upload>, MutexGuard<'_, State>) -> Result<Reply>,
) -> Result<Reply> {
    let Some(upload) = page.desk.uploads.find(&page.visit.thing, page.desk.now()) else {
        return Ok(page.not_found());
    };
    let state = upload.state();
    if let Some(job) = state.running_job() {
        return Ok(Reply::go(format!("jobs/{}", job.id)));
    }
    answer(page, &upload, state)
}

/// The job needs the state, so it is let go before the wait.
pub fn follow_its_job(page: &Page<'_>, state: MutexGuard<'_, State>) -> Reply {
    let job = state.job.clone();
    drop(state);
    job.map_or_else(|| page.not_found(), |job| follow(&job))
}

pub fn show(page: &Page<'_>) -> Result<Reply> {
    with_idle_upload(page, form)
}

fn form(page: &Page<'_>, upload: &Arc<Upload>, state: MutexGuard<'_, State>) -> Result<Reply> {
    let repository = page.repository()?;
    let wishes =
        state.wishes.clone().map_or_else(|| Wishes::remembered(repository, &upload.name), Ok)?;
    let (profile, publisher) = (Profile::named(&wishes.choices.profile)?, repository.publisher());
    let (preview, withheld) =
        (state.preview.as_ref().map(|(_, preview)| preview), &publisher.publication.withheld);
    let mut columns: Vec<_> = preview.iter().flat_map(|preview| &preview.columns).collect();
    // No row is read until some column is known to be the title.
    if preview.is_some_and(has_rows) {
        columns.retain(|column| column.has_values);
    }
    let view = repository.store.snapshot()?;
    let sources: BTreeSet<_> =
        view.sources()?.into_iter().chain(view.remembered_sources()?).collect();
    let fault = preview.and_then(|preview| preview.plan.as_ref().err());
    let body = html! {
        p.steps { (msg!("desk-step-columns")) }
        @if let Some(fault) = fault { p.problem role="alert" { (fault) } }
        @if let Some(preview) = preview { (notices(preview)) }
        form method="post" action=(page.href(&page.visit.route())) {
            @if !columns.is_empty() {
                h2 { (msg!("desk-columns")) }
                p.quiet { (msg!("desk-columns-help")) }
                div.mapping { @for column in &columns { (column_row(profile, withheld, column)) } }
            }
            h2 { (msg!("desk-constants")) }
            p.quiet { (msg!("desk-constants-help")) }
            (constants(profile, &wishes))
            h2 { (msg!("desk-source")) }
            (options(upload, &wishes, &sources, columns.is_empty() && fault.is_some()))
            p.onward { button { (msg!("desk-to-preview")) } span.quiet { (msg!("desk-nothing-written")) } }
        }
    };
    Ok(page.screen(Message::verbatim(&upload.name), body))
}

fn has_rows(preview: &Preview) -> bool {
    preview.columns.is_empty() || preview.columns.iter().any(|column| column.has_values)
}

/// Without those that stand beside their column.
fn notices(preview: &Preview) -> Markup {
    let beside: Vec<_> = preview.columns.iter().filter_map(ColumnReport::notice).collect();
    html! { @for notice in preview.notices.iter().filter(|notice| !beside.contains(notice)) { p.notice { (msg!("sentence", text = notice)) } } }
}

fn column_row(profile: &'static Profile, withheld: &Withheld, column: &ColumnReport) -> Markup {
    let is_public = |term: &Term| !withheld.hides(profile, &term.path);
    let is_private = |to: &str| match target(to, profile) {
        Ok(Target::Term(own)) => !is_public(own.term),
        other => matches!(other, Ok(Target::Local(_) | Target::Ignore | Target::Hidden(_))),
    };
    let mut others = vec!["local", "ignore", "id", "set", "card", "public", "hidden"];
    others.extend(
        Some(column.to.as_str()).filter(|to| !others.contains(to) && profile.term(to).is_none()),
    );
    html! {
        div.column.private[is_private(&column.to)] {
            div { b { (in_its_language(&column.column)) } ul.samples { @for sample in &column.samples { li { (in_its_language(sample)) } } } }
            div {
                (hidden([("column", &column.column), ("was", &column.to)]))
                select name="to" aria-label=(msg!("desk-goes-to", name = column.column)) {
                    @for to in others { option value=(to) selected[to == column.to] data-private[is_private(to)] { (label(profile, to)) } }
                    (term_options(profile, &column.to, is_public))
                }
                @if let Some(other) = &column.looks_like { p.doubt { (msg!("desk-looks-like", other = label(profile, other))) } }
                @else if column.is_held_back { p.doubt { (msg!("desk-held-back")) } }
                @else if column.by_content { p.doubt { (msg!("desk-by-content")) } }
                @else if column.has_cards { p.doubt { (msg!("desk-titles-split")) } }
            }
            div { span.tag.is-public { (msg!("desk-public")) } span.tag.is-private { (msg!("desk-not-public")) } }
        }
    }
}

fn constants(profile: &Profile, wishes: &Wishes) -> Markup {
    let given = &wishes.choices.constants;
    let usual = USUAL_CONSTANTS
        .iter()
        .filter_map(|path| profile.term(path))
        .filter(|term| !given.contains_key(term.path.as_str()));
    html! {
        div.stack {
            @for term in given.keys().filter_map(|path| profile.term(path)).chain(usual) {
                (hidden([("constant", &term.path)]))
                (field(Message::verbatim(label(profile, &term.path)), Some(Message::verbatim(worded(&term.help))), html! {
                    input name="value" value=[given.get(term.path.as_str())];
                }))
            }
            div.pair {
                select name="constant" aria-label=(msg!("desk-another-element")) {
                    option value="" { (msg!("desk-another-element")) }
                    (term_options(profile, "", |_| true))
                }
                input name="value" aria-label=(msg!("desk-value"));
            }
            p { button.link type="button" data-repeat hidden { (msg!("desk-add-another")) } }
        }
    }
}

fn options(upload: &Upload, wishes: &Wishes, sources: &BTreeSet<String>, is_open: bool) -> Markup {
    let option = |name, is_checked, label: Message, help: Message| {
        checkbox(name, "yes", is_checked, html! { (label) small { (help) } })
    };
    let is_unusual =
        wishes.force || wishes.is_update || wishes.id_prefix.is_some() || wishes.encoding.is_some();
    html! {
        div.stack {
            (field(msg!("desk-this-file-is"), Some(msg!("desk-source-help")), html! {
                select name="source" {
                    @if !sources.contains(&upload.name) { option value=(upload.name) { (msg!("desk-new-source")) } }
                    @for name in sources { option value=(name) selected[*name == wishes.source] { (msg!("desk-new-version", name)) } }
                }
            }))
            @if !sources.is_empty() { (option("sync", wishes.sync, msg!("desk-sync"), msg!("desk-sync-help"))) }
            details open[is_open || is_unusual] {
                summary { (msg!("desk-more-options")) }
                (option("update", wishes.is_update, msg!("desk-update"), msg!("desk-update-help")))
                (option("force", wishes.force, msg!("desk-force"), msg!("desk-force-help")))
                (field(msg!("desk-id-prefix"), Some(msg!("desk-id-prefix-help")), html! { input name="id_prefix" value=[&wishes.id_prefix]; }))
                (field(msg!("desk-encoding"), Some(msg!("desk-encoding-help")), html! {
                    select name="encoding" {
                        option value="" { (msg!("desk-detected")) }
                        @for name in ENCODINGS { option selected[wishes.encoding.is_some_and(|own| own.name() == name)] { (name) } }
                    }
                }))
                (field(msg!("desk-standard"), None, html! {
                    select name="profile" {
                        @for profile in Profile::all() { option value=(profile.name) selected[profile.name == wishes.choices.profile] { (profile.standard) } }
                    }
                }))
            }
        }
    }
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    with_idle_upload(page, take_choices)
}

fn take_choices(
    page: &Page<'_>,
    upload: &Arc<Upload>,
    mut state: MutexGuard<'_, State>,
) -> Result<Reply> {
    let wishes = page.form.has("source").then(|| wishes(page, upload, &state)).transpose()?;
    let has_plan = state.preview.as_ref().is_some_and(|(_, preview)| preview.plan.is_ok());
    if has_plan && wishes == state.wishes {
        return Ok(Reply::go(format!("preview/{}", upload.id)));
    }
    // Where the file is read in another way, its columns may go elsewhere than the person has seen.
    let reading =
        |wishes: &Wishes| (wishes.source.clone(), wishes.choices.profile.clone(), wishes.encoding);
    let has_seen_columns = state.preview.as_ref().is_some_and(|(_, preview)| has_rows(preview))
        && wishes.is_some()
        && wishes.as_ref().map(reading) == state.wishes.as_ref().map(reading);
    let note = (has_plan && !has_seen_columns).then(|| msg!("desk-columns-again"));
    plan(page, upload, &mut state, wishes, has_seen_columns, note)?;
    Ok(follow_its_job(page, state))
}

/// Starts the job that reads the file.
pub fn plan(
    page: &Page<'_>,
    upload: &Arc<Upload>,
    state: &mut State,
    wishes: Option<Wishes>,
    goes_on: bool,
    note: Option<Message>,
) -> Result<()> {
    let (job, upload) = (page.new_job(msg!("desk-reading", name = upload.name))?, upload.clone());
    note.into_iter().for_each(|note| job.note(note));
    (state.job, state.preview) = (Some(job.clone()), None);
    page.start_reading(&job, move |repository, job| {
        upload.plan(repository, wishes, job)?;
        let has_plan =
            upload.state().preview.as_ref().is_some_and(|(_, preview)| preview.plan.is_ok());
        Ok(format!("{}/{}", if goes_on && has_plan { "preview" } else { "columns" }, upload.id))
    });
    Ok(())
}

fn wishes(page: &Page<'_>, upload: &Upload, state: &State) -> Result<Wishes> {
    let (form, repository) = (page.form, page.repository()?);
    let shown =
        state.wishes.clone().map_or_else(|| Wishes::remembered(repository, &upload.name), Ok)?;
    let source = Some(form.get("source")).filter(|name| !name.is_empty()).unwrap_or(&upload.name);
    let mut wishes = if source == shown.source {
        shown.clone()
    } else {
        Wishes::remembered(repository, source)?
    };
    if form.get("profile") != shown.choices.profile {
        wishes.choices.profile = Profile::named(form.get("profile"))?.name.clone();
        // The rest names elements of the other standard.
        wishes.choices.columns.retain(|_, to| {
            ["local", "ignore", "id", "set", "public", "hidden"].contains(&to.as_str())
        });
        wishes.choices.constants.clear();
    }
    let is_same_profile = wishes.choices.profile == shown.choices.profile;
    for ((column, was), to) in form.all("column").zip(form.all("was")).zip(form.all("to")) {
        if to != was && (is_same_profile || ["local", "ignore"].contains(&to)) {
            wishes.choices.columns.insert(column.into(), to.into());
        }
    }
    let constants = typed_constants(form)?;
    if is_same_profile && constants != shown.choices.constants {
        wishes.choices.constants = constants;
    }
    ColumnMap::of_choices(&wishes.choices)?;
    if form.text("id_prefix") != shown.id_prefix {
        wishes.id_prefix = form.text("id_prefix");
    }
    let encoding = |name: &str| {
        Encoding::for_label_no_replacement(name.as_bytes())
            .with_context(|| msg!("unknown-encoding-name"))
    };
    Ok(Wishes {
        encoding: form.text("encoding").as_deref().map(encoding).transpose()?,
        sync: form.has("sync") && !form.has("update"),
        force: form.has("force"),
        is_update: form.has("update"),
        ..wishes
    })
}

fn typed_constants(form: &Form) -> Result<IndexMap<String, Text>, Message> {
    let pairs = form.all("constant").zip(form.all("value"));
    let given = pairs.filter_map(|(path, value)| Some((path.to_owned(), Text::new(value)?)));
    given
        .map(
            |(path, text)| {
                if path.is_empty() {
                    Err(msg!("desk-which-element", text))
                } else {
                    Ok((path, text))
                }
            },
        )
        .collect()
}
