//! What the grouping leaves to a person, and a record's place in its work.

use anyhow::{Context, Result, bail, ensure};
use maud::{Markup, html};

use super::widgets::{Pager, action, hidden, record_count, record_route, telling_texts};
use crate::{
    catalogue::doubts::{doubtful_pairs, suggested_classes},
    enrich::derive,
    identity::work::Class,
    message::{Message, msg},
    publish::Publication,
    record::{RecordId, WorkId},
    server::{
        desk::{page::Page, reply::Reply},
        pages::text::in_its_language,
    },
    store::{Filed, Snapshot},
};

/// The next come up as these are settled.
const MOST_LISTED: usize = 500;
const CASES_SHOWN: usize = 20;
const COPIES_SHOWN: usize = 5;

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let repository = page.repository()?;
    let (view, publisher) = (repository.store.snapshot()?, repository.publisher());
    let publication = &publisher.publication;
    let list = match page.visit.thing.as_str() {
        _ if !publication.works.are_grouped => return Ok(page.not_found()),
        "" => pairs(page, &view, publication)?,
        "copies" => duplicates(page, &view)?,
        "classes" => classes(page, &view, publication)?,
        _ => return Ok(page.not_found()),
    };
    let parts = [
        ("works", msg!("desk-works-pairs")),
        ("works/copies", msg!("desk-works-duplicates")),
        ("works/classes", msg!("desk-works-classes")),
    ];
    let body = html! {
        p.onward {
            @for (route, label) in parts {
                @if route == page.visit.route() { b aria-current="page" { (label) } } @else { a href=(page.href(route)) { (label) } }
            }
        }
        @if list.0.is_empty() { p { (msg!("desk-works-nothing")) } } @else { (list) }
    };
    Ok(page.screen(msg!("page-works"), body))
}

/// A record's id, and a line with enough of it to tell it from others.
fn copy(page: &Page<'_>, view: &Snapshot<'_>, key: i64) -> Result<(RecordId, Markup)> {
    let stored = view.known_record(key)?;
    let (record, _) = derive(&stored.layers()?)?;
    let (profile, fields) = (record.profile()?, &record.fields);
    let details = telling_texts(&record, profile, &[profile.holder(), profile.call_number()]);
    let line = html! {
        a href=(page.href(&record_route(&record.id))) { (in_its_language(profile.title(fields).map_or("", |title| &title.text))) }
        span.quiet { @for text in details { " · " (in_its_language(text)) } " " span.tag { (stored.state.source) } }
    };
    Ok((record.id, line))
}

fn pairs(page: &Page<'_>, view: &Snapshot<'_>, publication: &Publication) -> Result<Markup> {
    let pairs = doubtful_pairs(view, publication, MOST_LISTED)?;
    let pager = Pager::new(page, pairs.len(), CASES_SHOWN);
    Ok(html! {
        @if !pairs.is_empty() { p.quiet { (msg!("desk-works-pairs-help")) } }
        @for pair in &pairs[pager.range.clone()] {
            article.row {
                div.beside {
                    @for &work in pair {
                        @let keys = view.copies_of(work)?;
                        div {
                            @for &key in keys.iter().take(COPIES_SHOWN) { p { (copy(page, view, key)?.1) } }
                            @if keys.len() > COPIES_SHOWN { p.quiet { "… " (msg!("work-copies", count = keys.len())) } }
                        }
                    }
                }
                form.remedy method="post" action=(page.href("works")) {
                    (hidden(pair.map(|work| ("id", work.to_string()))))
                    button.plain name="do" value="join" { (msg!("desk-works-join")) }
                    button.plain name="do" value="apart" { (msg!("desk-works-keep-apart")) }
                }
            }
        }
        (pager.links(page, &[]))
    })
}

fn duplicates(page: &Page<'_>, view: &Snapshot<'_>) -> Result<Markup> {
    const MOST_OF_ONE: usize = 100;
    let cases = view.shelved_together(MOST_LISTED)?;
    let pager = Pager::new(page, cases.len(), CASES_SHOWN);
    Ok(html! {
        @if !cases.is_empty() { p.quiet { (msg!("desk-works-duplicates-help")) } }
        @for keys in &cases[pager.range.clone()] {
            form.row method="post" action=(page.href("works/copies")) {
                @for &key in keys.iter().take(MOST_OF_ONE) {
                    @let (id, line) = copy(page, view, key)?;
                    (hidden([("id", id.as_str())]))
                    p { (line) " " button.link name="keep" value=(id) { (msg!("desk-works-keep-this")) } }
                }
                button.plain name="do" value="different" { (msg!("desk-works-different-copies")) }
            }
        }
        (pager.links(page, &[]))
    })
}

fn copies_of(suggested: &[(Class, Filed)]) -> i64 {
    suggested.iter().map(|(_, filed)| filed.copies).sum()
}

fn classes(page: &Page<'_>, view: &Snapshot<'_>, publication: &Publication) -> Result<Markup> {
    let suggested = suggested_classes(view, publication)?;
    let (pager, count) = (Pager::new(page, suggested.len(), CASES_SHOWN), copies_of(&suggested));
    Ok(html! {
        @if !suggested.is_empty() {
            p.quiet { (msg!("desk-works-classes-help")) }
            (action(page, "works/classes", &[("do", "classes"), ("count", &count.to_string())], msg!("desk-works-accept-all", records = record_count(count))))
        }
        @for (suggested, Filed { id, heading, copies, .. }) in &suggested[pager.range.clone()] {
            form.row.remedy method="post" action=(page.href("works/classes")) {
                (hidden([("do", "class"), ("heading", &id.to_string())]))
                span.suggested { (in_its_language(&heading.title)) " " span.quiet { (in_its_language(&heading.author)) " " (msg!("work-copies", count = copies)) } }
                select name="class" aria-label=(heading.title) {
                    @for class in Class::all() { option value=(class.code()) selected[class == *suggested] { (class) } }
                }
                button.plain { (msg!("desk-works-accept")) }
            }
        }
        (pager.links(page, &[]))
    })
}

/// For the screen of a record. Empty if that is in no work.
pub fn of_record(page: &Page<'_>, id: &RecordId, key: i64) -> Result<Markup> {
    let repository = page.repository()?;
    let view = repository.store.snapshot()?;
    let headings = view.headings_of_its_work(key)?;
    let Some(work) = repository.publisher().publication.works.summary(&headings) else {
        return Ok(Markup::default());
    };
    let own = [("id", id.as_str()), ("record", id.as_str())];
    Ok(html! {
        h2 { (msg!("desk-work")) }
        p { a href=(page.public_href(&format!("works/{}", work.id))) { (in_its_language(&work.title)) } " · " (msg!("work-copies", count = work.copies)) }
        @if work.copies > 1 || work.id.is_listed() { (action(page, "works", &[own[0], own[1], ("do", "split")], msg!("desk-works-split"))) }
        form.remedy method="post" action=(page.href("works")) {
            (hidden(own)) (hidden([("do", "join")]))
            label { (msg!("desk-works-join-with")) " " input name="id" required; }
            button.plain { (msg!("desk-works-join")) }
        }
    })
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    let form = page.form.clone();
    let route = form.get("record").parse().map_or(page.visit.route(), |id| record_route(&id));
    page.write(msg!("page-works"), move |repository, job| {
        let mut ids: Vec<_> = form.all("id").map(|id| id.trim().to_owned()).collect();
        let give = |classes: &[(i64, Class)]| -> Result<Message> {
            let count = repository.give_classes(classes, &mut |share| job.progress(share))?;
            Ok(msg!("desk-works-classed", records = record_count(count)))
        };
        let mut note = msg!("desk-works-settled");
        match (form.get("do"), &ids[..]) {
            ("join", _) => _ = repository.join_works(&ids)?,
            ("split", [id]) => _ = repository.split_work(id)?,
            ("apart", [one, other]) => {
                repository.keep_apart([one.parse::<WorkId>()?, other.parse()?])?
            }
            ("different", _) => repository.confirm_copies(&ids)?,
            ("class", _) => {
                let heading =
                    form.get("heading").parse().with_context(|| msg!("desk-form-damaged"))?;
                note = give(&[(heading, form.get("class").parse()?)])?;
            }
            ("classes", _) => {
                let suggested = suggested_classes(
                    &repository.store.snapshot()?,
                    &repository.publisher().publication,
                )?;
                let count = copies_of(&suggested);
                ensure!(form.get("count").parse() == Ok(count), msg!("selection-overtaken", count));
                note = give(
                    &suggested.iter().map(|(class, filed)| (filed.id, *class)).collect::<Vec<_>>(),
                )?;
            }
            _ if ids.iter().any(|id| id == form.get("keep")) => {
                ids.retain(|id| id != form.get("keep"));
                repository.set_hidden(&ids, true)?;
            }
            _ => bail!(msg!("desk-no-such-action")),
        }
        job.note(note);
        Ok(route)
    })
}
