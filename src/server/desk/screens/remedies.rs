//! The forms that correct many records at once, and what they do.

use anyhow::{Result, bail, ensure};
use maud::{Markup, html};

use super::{
    record_form::text_box,
    selections,
    widgets::{hidden, record_count, record_route, term_options, worded},
};
use crate::{
    catalogue::{
        Selection,
        mending::{Case, is_about_one_book},
    },
    enrich::remedy::{Change, Named, Remedy},
    message::msg,
    profile::{Kind, Profile, Term},
    record::{FindingKind, Text},
    server::desk::{page::Page, reply::Reply, visit::Form},
};

/// `shown` is what the page lists, and where the person comes back to.
fn form(page: &Page<'_>, shown: &Selection, fields: &[(&str, &str)], body: Markup) -> Markup {
    let screen = if page.visit.screen == "mend" { "mend" } else { "records" };
    html! {
        form.remedy method="post" action=(page.href(screen)) {
            (hidden([selections::parameter(shown)])) (hidden(fields.iter().copied())) (body)
        }
    }
}

pub fn for_case(
    page: &Page<'_>,
    shown: &Selection,
    profile: &Profile,
    kind: FindingKind,
    path: &str,
    case: &Case,
) -> Markup {
    if !case.agents.is_empty() {
        return for_statement(page, shown, path, case);
    }
    let mut fields = vec![("path", path), ("old", case.text.as_str())];
    fields.extend(
        case.records
            .first()
            .filter(|_| is_about_one_book(kind))
            .map(|(id, _)| ("only", id.as_str())),
    );
    let is_date =
        profile.term(path).is_some_and(|term| matches!(term.kind, Kind::Date | Kind::Period));
    let has_come_back = page.form.get("old") == case.text.as_str();
    let typed = |name, first| if has_come_back { page.typed(name, first) } else { first };
    html! {
        @if case.choices.iter().any(|choice| choice.span.is_some()) {
            (form(page, shown, &fields, html! {
                @for (words, (start, end)) in case.choices.iter().filter_map(|choice| Some((&choice.words, choice.span?))) {
                    button name="span" value={ (start) "/" (end) } { (words) }
                }
            }))
        }
        (form(page, shown, &fields, html! {
            (text_box("new", typed("new", &case.text), false, &msg!("desk-right-text").to_string(), true))
            button.plain { @if is_about_one_book(kind) { (msg!("desk-retype")) } @else { (msg!("desk-retype-all")) } }
        }))
        @if is_date {
            (form(page, shown, &fields, html! {
                input.year name="start" value=(typed("start", "")) placeholder=(msg!("desk-first-year")) aria-label=(msg!("desk-first-year")) required;
                input.year name="end" value=(typed("end", "")) placeholder=(msg!("desk-last-year")) aria-label=(msg!("desk-last-year"));
                button.plain { (msg!("desk-give-years")) }
            }))
        }
    }
}

pub fn for_statement(page: &Page<'_>, shown: &Selection, path: &str, case: &Case) -> Markup {
    let has_come_back = page.problem.is_some() && page.form.get("statement") == case.text.as_str();
    let agents = if has_come_back { agents(page.form) } else { case.agents.clone() };
    let row = |agent: &Named| {
        html! {
            div.agent {
                @for (name, text, label) in [("dynasty", &agent.dynasty, msg!("desk-dynasty")), ("name", &agent.name, msg!("desk-agent-name")), ("role", &agent.role, msg!("desk-role"))] {
                    label { small { (label) } input name=(name) value=[text]; }
                }
            }
        }
    };
    form(
        page,
        shown,
        &[("path", path), ("statement", &case.text)],
        html! {
            div.agents {
                @for agent in &agents { (row(agent)) }
                @if agents.is_empty() { (row(&Named::default())) }
                p { button.link type="button" data-repeat hidden { (msg!("desk-add-a-name")) } }
                noscript { (row(&Named::default())) }
            }
            button { (msg!("desk-names-are-right")) }
        },
    )
}

/// Gives a missing value to all that lack it.
pub fn for_gap(page: &Page<'_>, shown: &Selection, term: &Term, count: usize) -> Markup {
    form(
        page,
        shown,
        &[("path", &term.path), ("count", &count.to_string()), ("how", "fill")],
        html! {
            input name="value" value=(page.typed("value", "")) list="allowed" aria-label=(worded(&term.label)) required;
            datalist #allowed { @for value in &term.values { option value=(value) {} } }
            button { (msg!("desk-give-to", records = record_count(count))) }
        },
    )
}

pub fn for_any_element(
    page: &Page<'_>,
    shown: &Selection,
    profile: &Profile,
    count: usize,
) -> Markup {
    let ways = [
        ("fill", msg!("desk-fill")),
        ("replace", msg!("desk-replace")),
        ("remove", msg!("desk-remove")),
    ];
    form(
        page,
        shown,
        &[("count", &count.to_string())],
        html! {
            div.stack {
                div.pair {
                    select name="path" aria-label=(msg!("desk-element")) required {
                        option value="" { (msg!("desk-choose-element")) }
                        (term_options(profile, page.typed("path", ""), |_| true))
                    }
                    input name="value" value=(page.typed("value", "")) placeholder=(msg!("desk-value")) aria-label=(msg!("desk-value"));
                }
                @for (way, label) in ways {
                    label.choice { input type="radio" name="how" value=(way) checked[page.typed("how", "fill") == way]; span { (label) } }
                }
                p { button { (msg!("desk-apply-to", records = record_count(count))) } }
            }
        },
    )
}

/// For what an import remarked, which no value can mend.
pub fn for_remark(
    page: &Page<'_>,
    shown: &Selection,
    kind: FindingKind,
    path: &str,
    count: usize,
) -> Markup {
    let fields = [("path", path), ("count", &count.to_string()), ("dismiss", &kind.name())];
    form(
        page,
        shown,
        &fields,
        html! { button.plain { (msg!("desk-dismiss", records = record_count(count))) } },
    )
}

fn agents(form: &Form) -> Vec<Named> {
    let rows = form.all("dynasty").zip(form.all("name")).zip(form.all("role"));
    let rows = rows.map(|((dynasty, name), role)| Named {
        dynasty: Text::new(dynasty),
        name: Text::new(name),
        role: Text::new(role),
    });
    rows.filter(|agent| *agent != Named::default()).collect()
}

fn change(form: &Form) -> Result<Change> {
    Ok(if form.has("statement") {
        let agents = agents(form);
        ensure!(
            !agents.is_empty() && agents.iter().all(|agent| agent.name.is_some()),
            msg!("desk-name-needed")
        );
        Change::Agents { statement: form.required("statement")?, agents }
    } else if form.has("span") || form.has("start") {
        let (start, end) =
            form.get("span").split_once('/').unwrap_or((form.get("start"), form.get("end")));
        let Some(start) = super::draft::year(start)? else { bail!(msg!("desk-value-needed")) };
        let end = super::draft::year(end)?.unwrap_or(start);
        ensure!(start.year() <= end.year(), msg!("desk-years-backwards"));
        Change::Date { text: form.required("old")?, start, end }
    } else if form.has("new") {
        Change::Retype { old: form.required("old")?, new: form.required("new")? }
    } else if let Some(kind) = FindingKind::named(form.get("dismiss")) {
        Change::Dismiss(kind)
    } else {
        match form.get("how") {
            "fill" => Change::Fill(form.required("value")?),
            "replace" => Change::Set(Some(form.required("value")?)),
            "remove" => Change::Set(None),
            _ => bail!(msg!("desk-no-such-action")),
        }
    })
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    let (form, shown) = (page.form, selections::read(page.form)?);
    let remedy = Remedy { path: form.required("path")?.as_str().into(), change: change(form)? };
    let back = match &shown {
        Selection::One(id) => record_route(id),
        _ => selections::route(&page.visit.screen, &shown),
    };
    // A text is mended wherever it stands, unless what it means depends on the book.
    let (selection, count) = match remedy.sought() {
        Some(_) if form.has("only") => (Selection::One(form.get("only").parse()?), None),
        Some(_) => (Selection::All, None),
        None => (shown, Some(form.get("count").parse().map_err(|_| msg!("desk-form-damaged"))?)),
    };
    page.write(msg!("desk-correcting"), move |repository, job| {
        let count =
            repository.mend(&selection, count, &remedy, &mut |share| job.progress(share))?;
        job.note(if count == 0 {
            msg!("desk-nothing-changed")
        } else {
            msg!("desk-corrected-count", records = record_count(count))
        });
        Ok(back)
    })
}
