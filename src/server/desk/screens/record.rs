//! One record: its layers, its findings, its form, and what goes out.

use anyhow::{Context, Result, bail, ensure};
use maud::{Markup, html};

use super::{
    draft::Draft,
    layers, record_form, remedies,
    widgets::{action, differences, field, findings, hidden, label, record_route},
};
use crate::{
    catalogue::{Done, Edit, Selection, mending::Case},
    enrich::{
        self,
        editing::{editable, merge},
    },
    formats::xml::Node,
    message::{Message, msg},
    profile::Profile,
    record::{Finding, Layers, Record, RecordId},
    server::{
        desk::{page::Page, reply::Reply},
        pages::text::in_its_language,
    },
    store::Stored,
};

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let (repository, id) = (page.repository()?, RecordId::from_path_segment(&page.visit.thing));
    let stored = id.map(|id| repository.store.snapshot()?.record(&id)).transpose()?.flatten();
    let Some(stored) = stored else { return Ok(page.not_found()) };
    if let Some(id) = stored.state.moved_to.as_ref().filter(|_| page.problem.is_none()) {
        return Ok(Reply::go(record_route(id)));
    }
    let (layers, publisher) = (stored.layers()?, repository.publisher());
    let (record, mut found) = publisher.examine(&layers)?;
    found.extend(
        layers.remarks.iter().filter(|remark| !found.contains(remark)).cloned().collect::<Vec<_>>(),
    );
    let (profile, is_live) = (record.profile()?, !stored.state.is_deleted);
    let was_being_edited = page.problem.is_some() && page.form.has("base");
    let editor = editor(page, &layers, was_being_edited)?;
    let body = html! {
        (standing(page, &stored, &layers))
        @if was_being_edited { (editor) }
        @if is_live && !found.is_empty() { h2 { (msg!("page-findings")) } (doubts(page, profile, &record, &found)) }
        h2 { (msg!("desk-layers")) }
        p.quiet { (msg!("desk-layers-help")) }
        (layers::apart(&layers, &record, &publisher.publication.withheld)?)
        @if is_live {
            @for (path, case) in Case::statements(&record) {
                details {
                    summary { (msg!("desk-fix-statement", text = case.text)) }
                    (remedies::for_statement(page, &Selection::One(record.id.clone()), &path, &case))
                }
            }
            (super::works::of_record(page, &record.id, stored.key)?)
            h2 { (msg!("desk-goes-out")) }
            @if stored.is_hidden { p.quiet { (msg!("desk-goes-out-hidden")) } }
            (dublin_core(page, &record, &stored)?)
            @if !was_being_edited { (editor) }
        }
    };
    Ok(page.screen(
        Message::verbatim(profile.title(&record.fields).map_or("", |title| &title.text)),
        body,
    ))
}

fn standing(page: &Page<'_>, stored: &Stored, layers: &Layers) -> Markup {
    let (id, route) = (&layers.supplied.id, page.visit.route());
    let button = |what, label| action(page, &route, &[("do", what)], label);
    html! {
        p.summary {
            code { (id) } span.quiet { (msg!("desk-from-source", source = stored.state.source)) }
            @if stored.state.is_deleted { span.tag { (msg!("page-withdrawn")) } }
            @else if stored.is_hidden { span.tag { (msg!("desk-hidden")) } }
            @else { a href=(page.public_href(&record_route(id))) { (msg!("desk-public-page")) } }
        }
        div.onward {
            @if stored.state.is_deleted { (button("restore", msg!("desk-restore"))) } @else {
                a.button href="#edit" { (msg!("desk-edit")) }
                @if stored.is_hidden { (button("unhide", msg!("desk-unhide"))) } @else { (button("hide", msg!("desk-hide"))) }
                @if !layers.corrections.values.is_empty() || layers.corrections.ruling.is_some() { (button("revert", msg!("desk-revert"))) }
                details {
                    summary { (msg!("desk-withdraw-more")) }
                    p.quiet { (msg!("desk-withdraw-help")) }
                    (button("withdraw", msg!("desk-withdraw-this")))
                }
            }
        }
    }
}

fn doubts(page: &Page<'_>, profile: &Profile, record: &Record, found: &[Finding]) -> Markup {
    let (gaps, doubts): (Vec<_>, Vec<_>) =
        found.iter().partition(|finding| finding.kind.is_a_gap());
    let here = Selection::One(record.id.clone());
    html! {
        @for finding in doubts {
            (findings(profile, &[finding]))
            @match Case::of(record, finding) {
                Some(case) => (remedies::for_case(page, &here, profile, finding.kind, &finding.path, &case)),
                None => p.quiet { (finding.kind.remedy()) },
            }
        }
        @if !gaps.is_empty() {
            p { (msg!("desk-missing", names = gaps.iter().map(|gap| label(profile, &gap.path)).collect::<indexmap::IndexSet<_>>().into_iter().collect::<Vec<_>>())) }
        }
    }
}

fn dublin_core(page: &Page<'_>, record: &Record, stored: &Stored) -> Result<Markup> {
    let publisher = page.repository()?.publisher();
    let downs = publisher.crosswalks.to_prefix("oai_dc")?;
    let Some(down) = downs.iter().find(|down| down.profile.name == record.profile) else {
        return Ok(Markup::default());
    };
    let ruling = stored.layers()?.corrections.ruling;
    let (fields, _) = publisher.publication.classed_fields(down.profile, record, ruling.as_ref());
    let root = Node::parse(&publisher.render(down, &record.id, &fields, stored.state.entered))?;
    Ok(
        html! { dl.parts #oai-dc { @for node in &root.children { dt { "dc:" (node.name()) } dd { (in_its_language(&node.text)) } } } },
    )
}

/// The record as the form was made from it.
fn base(page: &Page<'_>) -> Result<Record> {
    serde_json::from_str(page.form.get("base")).with_context(|| msg!("desk-form-damaged"))
}

/// A form that was refused as stale comes back with what was typed, laid over the record as it now is.
fn editor(page: &Page<'_>, layers: &Layers, has_come_back: bool) -> Result<Markup> {
    let mut current = editable(layers)?;
    let profile = current.profile()?;
    let (mut draft, mut meanwhile) = (Draft::of(profile, &current), Vec::new());
    if let Some(base) =
        base(page).ok().filter(|base| has_come_back && base.profile == current.profile)
    {
        draft = Draft::read(profile, page.form);
        match draft.record(&base) {
            Ok(typed) if base != current => {
                meanwhile = enrich::differences(&base, &current);
                draft = Draft::of(profile, &merge(&base, &typed, &current)?);
            }
            // What cannot be laid over it yet is compared when it is sent again.
            _ => current = base,
        }
    }
    Ok(html! {
        @if !meanwhile.is_empty() { h2 { (msg!("desk-meanwhile")) } (differences(profile, &meanwhile)) }
        h2 #edit { (msg!("desk-edit")) }
        p.quiet { (msg!("desk-edit-help")) }
        form.editor method="post" action=(page.href(&page.visit.route())) {
            (hidden([("base", serde_json::to_string(&current)?)]))
            (record_form::fields(profile, &draft))
            p.onward.sticky { button { (msg!("desk-save")) } }
        }
    })
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    let Some(id) = RecordId::from_path_segment(&page.visit.thing) else {
        return Ok(page.not_found());
    };
    let (title, route, what) =
        (msg!("the-record", id), record_route(&id), page.form.get("do").to_owned());
    if page.form.has("base") {
        let base = base(page)?;
        ensure!(base.id == id, msg!("desk-form-damaged"));
        let wanted = Draft::read(base.profile()?, page.form).record(&base)?;
        return page.write(title, move |repository, job| {
            let is_same = repository.rewrite(&base, wanted)?.is_empty();
            job.note(if is_same { msg!("desk-nothing-changed") } else { msg!("desk-saved") });
            Ok(route)
        });
    }
    page.write(title, move |repository, job| {
        let names = [id.to_string()];
        let (done, note) = match what.as_str() {
            "hide" => (repository.set_hidden(&names, true)?.1, msg!("desk-now-hidden")),
            "unhide" => (repository.set_hidden(&names, false)?.1, msg!("desk-now-public")),
            "withdraw" => (repository.delete(&names)?.1, msg!("desk-now-withdrawn")),
            "restore" => (repository.restore(&names)?.1, msg!("desk-now-restored")),
            "revert" => (
                repository.edit(&names[0], &Edit::Revert)?.map_or(Done::Nothing, |_| Done::Wholly),
                msg!("desk-now-reverted"),
            ),
            _ => bail!(msg!("desk-no-such-action")),
        };
        job.note(if done == Done::Wholly { note } else { msg!("desk-nothing-changed") });
        Ok(route)
    })
}

fn chosen_profile(page: &Page<'_>) -> Result<&'static Profile, Message> {
    Profile::named(page.form.text("profile").as_deref().unwrap_or(Profile::DEFAULT))
}

pub fn show_blank(page: &Page<'_>) -> Result<Reply> {
    let Ok(profile) = chosen_profile(page) else { return Ok(page.not_found()) };
    let body = html! {
        p.quiet {
            (msg!("desk-add-help", standard = profile.standard))
            @for other in Profile::all().iter().filter(|other| other.name != profile.name) {
                " " a href=(page.href(&format!("add?profile={}", other.name))) { (msg!("desk-use-standard", standard = other.standard)) }
            }
        }
        form.editor method="post" action=(page.href("add")) {
            (hidden([("profile", &profile.name)]))
            (record_form::fields(profile, &Draft::read(profile, page.form)))
            (field(msg!("desk-to-id"), Some(msg!("desk-id-help")), html! { input name="id" value=(page.typed("id", "")); }))
            p.onward.sticky { button { (msg!("desk-add-and-publish")) } }
        }
    };
    Ok(page.screen(msg!("desk-add-record"), body))
}

pub fn add(page: &Page<'_>) -> Result<Reply> {
    let (profile, id) = (chosen_profile(page)?, page.form.text("id"));
    let blank = Record::new(id.as_deref().unwrap_or("new").parse()?, &profile.name);
    let record = Draft::read(profile, page.form).record(&blank)?;
    page.write(msg!("desk-add-record"), move |repository, job| {
        let id = repository.add(record, id.is_some())?;
        job.note(msg!("desk-saved"));
        Ok(record_route(&id))
    })
}
