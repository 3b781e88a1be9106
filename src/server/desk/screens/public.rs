//! Going public: the address to hand over, the check, and the settings that a librarian owns.

use std::{collections::BTreeSet, str::FromStr};

use anyhow::Result;
use maud::{Markup, html};

use super::widgets::{action, checkbox, field, hidden, label, time};
use crate::{
    client::{
        Endpoint,
        check::{Outcome, Report, check},
    },
    message::{Message, msg},
    profile::{Kind, Profile},
    publish::Publisher,
    server::desk::{locked, page::Page, reply::Reply, visit::Form},
    settings::{Owned, overruling_variable},
};

const LICENCES: [(&str, &str); 3] = [
    ("CC0 1.0", "https://creativecommons.org/publicdomain/zero/1.0/"),
    ("CC BY 4.0", "https://creativecommons.org/licenses/by/4.0/"),
    ("CC BY-NC 4.0", "https://creativecommons.org/licenses/by-nc/4.0/"),
];

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let publisher = page.repository()?.publisher();
    let base_url = &publisher.settings.base_url;
    let body = html! {
        h2 { (msg!("desk-address-to-hand-over")) }
        p { code.address { (base_url) } }
        @if base_url.is_local() { p.notice { (msg!("desk-address-is-local")) } } @else { p { (msg!("page-give-aggregator-or-union")) } }
        h2 { (msg!("desk-check")) }
        p.quiet { (msg!("desk-check-help", base_url)) }
        @if let Some((when, report)) = &*locked(&page.desk.last_check) { p.quiet { (time(*when)) } (verdict(report)) }
        (action(page, "public", &[("check", "yes")], msg!("desk-run-check")))
        h2 #settings { (msg!("desk-settings")) }
        (settings(page, &publisher)?)
    };
    Ok(page.screen(msg!("desk-go-public"), body))
}

fn verdict(report: &Report) -> Markup {
    let passed = report.checks.iter().filter(|check| check.outcome == Outcome::Passed).count();
    html! {
        @if report.ready { p.news #verdict { (msg!("desk-ready", passed)) } } @else { p.problem #verdict { (msg!("desk-not-ready")) } }
        @if let Some(reason) = &report.unfinished { p { (msg!("check-unfinished", reason)) } }
        @for (heading, checks) in [(msg!("check-failed"), &report.checks), (msg!("check-advice"), &report.advice)] {
            @for check in checks.iter().filter(|check| check.outcome == Outcome::Failed) {
                div.notice { p { b { (heading) } " " (check.rule) } p.quiet { (check.remedy) } }
            }
        }
    }
}

fn settings(page: &Page<'_>, publisher: &Publisher) -> Result<Markup> {
    let owned = Owned::of(&publisher.settings);
    // Ticks that were made before another person's change would take that change back unseen.
    let has_come_back = page.problem.is_some() && page.form.get("seen") == owned.digest();
    let input = |key: &str, first: &str| {
        html! {
            input name=(key) value=(page.typed(key, first)) list={ "values-" (key) } readonly[overruling_variable(key).is_some()];
            @if let Some(variable) = overruling_variable(key) { small.error { (msg!("desk-overruled", variable)) } }
        }
    };
    let ticked = |key: &str, first: Vec<String>| {
        if has_come_back { page.form.all(key).map(String::from).collect() } else { first }
    };
    let (formats, withheld) = (
        ticked("formats", owned.formats.clone()),
        ticked("withhold", owned.withhold.iter().map(ToString::to_string).collect()),
    );
    let offered: BTreeSet<_> = publisher
        .crosswalks
        .downs()
        .map(|down| down.prefix.as_str())
        .filter(|prefix| *prefix != "oai_dc")
        .collect();
    Ok(html! {
        form.stack method="post" action=(page.href("public")) {

            (hidden([("seen", owned.digest())]))
            (field(msg!("ask-name"), Some(msg!("desk-name-help")), input("name", &owned.name)))
            (field(msg!("desk-description"), None, html! {
                textarea name="description" rows="2" readonly[overruling_variable("description").is_some()] { (page.typed("description", owned.description.as_deref().unwrap_or_default())) }
            }))
            (field(msg!("desk-base-url"), Some(msg!("desk-base-url-help")), input("base_url", &owned.base_url)))
            (field(msg!("ask-email"), Some(msg!("desk-emails-help")), input("admin_email", &owned.admin_email.iter().map(|address| &**address).collect::<Vec<_>>().join(", "))))
            (field(msg!("desk-licence"), Some(msg!("desk-licence-help")), input("metadata_rights", owned.metadata_rights.as_deref().unwrap_or_default())))
            datalist #values-metadata_rights { @for (name, address) in LICENCES { option value=(address) { (name) } } }
            fieldset {
                legend { (msg!("page-formats")) }
                small { (msg!("desk-formats-help")) }
                div.ticks { @for prefix in offered { (checkbox("formats", prefix, formats.iter().any(|own| own == prefix), html! { (prefix) })) } }
            }
            fieldset {
                legend { (msg!("desk-withhold")) }
                small { (msg!("desk-withhold-help")) }
                (withholding(page, &withheld)?)
            }
            p { button { (msg!("desk-save-settings")) } }
        }
    })
}

/// What is withheld or in use is in sight. A path that is withheld stays ticked however it is spelled.
fn withholding(page: &Page<'_>, withheld: &[String]) -> Result<Markup> {
    let shapes = page.repository()?.store.snapshot()?.shapes()?;
    let mut paths = indexmap::IndexMap::new();
    for profile in Profile::all() {
        for term in profile.terms().filter(|term| {
            profile.element_of_kind(Kind::Title).is_none_or(|title| title.path != term.path)
        }) {
            let spelled = withheld
                .iter()
                .find(|path| profile.term(path).is_some_and(|own| own.path == term.path));
            let is_used = shapes.iter().any(|(_, shape, _)| {
                shape.profile == profile.name && shape.paths.contains(&term.path)
            });
            let entry = paths
                .entry(spelled.map_or(term.path.as_str(), String::as_str))
                .or_insert((label(profile, &term.path), false));
            entry.1 |= is_used || spelled.is_some();
        }
    }
    for path in withheld {
        paths.entry(path).or_insert((path.clone(), true));
    }
    let ticks = |wanted: bool| {
        html! {
            div.ticks { @for (path, (label, _)) in paths.iter().filter(|(_, (_, is_in_sight))| *is_in_sight == wanted) {
                (checkbox("withhold", path, withheld.iter().any(|own| own == path), html! { (label) }))
            } }
        }
    };
    Ok(
        html! { (ticks(true)) details { summary { (msg!("desk-unused-elements")) } (ticks(false)) } },
    )
}

fn each<'a, T: FromStr<Err = Message>>(
    texts: impl Iterator<Item = &'a str>,
    label: Message,
) -> Result<Vec<T>, Message> {
    let texts = texts.filter(|text| !text.trim().is_empty());
    texts.map(|text| text.parse().map_err(|text: Message| msg!("labelled", label, text))).collect()
}

/// Lists keep their order, so that a form that changes nothing changes no record.
fn wanted(form: &Form, current: &Owned) -> Result<Owned, Message> {
    let mut formats: Vec<_> =
        ["oai_dc"].into_iter().chain(form.all("formats")).map(String::from).collect();
    formats.sort_by_key(|prefix| {
        current.formats.iter().position(|own| own == prefix).unwrap_or(usize::MAX)
    });
    let mut withhold = each(form.all("withhold"), msg!("desk-withhold"))?;
    withhold.sort_by_key(|path| {
        current.withhold.iter().position(|own| own == path).unwrap_or(usize::MAX)
    });
    Ok(Owned {
        name: form.parsed("name", msg!("ask-name"))?,
        description: form.text("description"),
        base_url: form.parsed("base_url", msg!("desk-base-url"))?,
        admin_email: each(
            form.get("admin_email").split([',', '，', ';', '；', ' ']),
            msg!("ask-email"),
        )?,
        metadata_rights: each([form.get("metadata_rights")].into_iter(), msg!("desk-licence"))?
            .pop(),
        formats,
        withhold,
    })
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    let desk = page.desk.clone();
    if page.form.has("check") {
        return page.read(msg!("desk-check"), move |_, _| {
            // The base URL is a form's word, so it is compared and never contacted.
            let mut endpoint: Endpoint = desk.links.own_endpoint().parse()?;
            endpoint.known_as = desk.settings.get().base_url.parse()?;
            let report = check(&endpoint)?;
            *locked(&desk.last_check) = Some((desk.now(), report));
            Ok("public".into())
        });
    }
    let current = Owned::of(&page.repository()?.publisher().settings);
    let (wanted, seen) = (wanted(page.form, &current)?, page.form.get("seen").to_owned());
    page.write(msg!("desk-applying-settings"), move |repository, job| {
        repository.configure(&seen, &wanted, &mut |share| job.progress(share))?;
        *locked(&desk.last_check) = None;
        job.note(msg!("desk-settings-saved"));
        if !wanted.base_url.ends_in_oai() {
            job.note(msg!("base-url-not-oai"));
        }
        Ok("public".into())
    })
}
