//! Which screen answers, and who may see it.

use std::sync::Arc;

use actix_web::http::StatusCode;
use anyhow::Result;

use super::{
    page::{Page, Visitor},
    reply::Reply,
    screens::{
        columns, entrance, findings, history, home, preview, progress, public, record, records,
        remedies, setup, works,
    },
    state::Desk,
    visit::Visit,
};
use crate::{
    message::{Message, msg},
    server::pages::query,
};

pub enum Asking {
    Show,
    Act,
    Refused(StatusCode, Message),
}

type Handler = fn(&Page<'_>) -> Result<Reply>;

/// What shows a screen, and what takes its forms.
type Screen = (Handler, Option<Handler>);

/// The only ones for someone who is not signed in.
fn outside(visit: &Visit) -> Option<Screen> {
    Some(match visit.route().as_str() {
        "enter" => (entrance::enter, None),
        "sign-in" => (entrance::show, Some(entrance::sign_in)),
        "language" => (entrance::choose_language, None),
        _ => return None,
    })
}

fn inside(desk: &Desk, visit: &Visit) -> Option<Screen> {
    Some(match (visit.screen.as_str(), visit.thing.as_str()) {
        ("sign-out", "") => (|_| Ok(Reply::go("")), Some(entrance::sign_out)),
        ("jobs", _) => (progress::show, Some(progress::cancel)),
        _ if !desk.is_set_up() => (setup::show, Some(setup::act)),
        ("" | "upload" | "setup", "") => (home::show, None),
        ("sources", "") => (home::show, Some(home::withdraw_source)),
        ("columns", _) => (columns::show, Some(columns::act)),
        ("preview", _) => (preview::show, Some(preview::act)),
        ("findings", "") => (findings::overview, None),
        ("mend", "") => (findings::show, Some(remedies::act)),
        ("records", "") => (records::show, Some(remedies::act)),
        ("records", _) => (record::show, Some(record::act)),
        ("add", "") => (record::show_blank, Some(record::add)),
        ("works", _) => (works::show, Some(works::act)),
        ("history", "") => (history::show, Some(history::act)),
        ("downloads", _) => (progress::download, None),
        ("public", "") => (public::show, Some(public::act)),
        _ => return None,
    })
}

fn screen(page: &Page<'_>) -> Option<Screen> {
    outside(page.visit)
        .or_else(|| page.visitor.session.as_ref().and_then(|_| inside(page.desk, page.visit)))
}

pub fn answer(desk: &Arc<Desk>, visitor: &Visitor, visit: Visit, asking: Asking) -> Reply {
    let page = Page::new(desk, visitor, &visit, None);
    let refuse = |status, reason| page.dead_end(status, msg!("desk-not-done"), reason);
    let reply = match (asking, screen(&page)) {
        (Asking::Refused(status, reason), _) => refuse(status, reason),
        (Asking::Show, None) if visitor.session.is_none() => {
            Reply::go(format!("sign-in{}", query([("next", visit.address().as_str())])))
        }
        (Asking::Act, None) if visitor.session.is_none() => {
            refuse(StatusCode::FORBIDDEN, msg!("desk-signed-out"))
        }
        (_, None) => page.not_found(),
        (Asking::Show, Some((show, _))) => shown(&page, show),
        (Asking::Act, Some((_, None))) => {
            refuse(StatusCode::METHOD_NOT_ALLOWED, msg!("desk-no-such-action"))
        }
        (Asking::Act, Some((_, Some(act)))) => {
            act(&page).unwrap_or_else(|error| Reply::Again(visit.clone(), Message::of(&error)))
        }
    };
    let Reply::Again(visit, problem) = reply else { return reply };
    let page = Page::new(desk, visitor, &visit, Some(problem));
    screen(&page).map_or_else(|| page.not_found(), |(show, _)| shown(&page, show))
}

fn shown(page: &Page<'_>, show: Handler) -> Reply {
    show(page).unwrap_or_else(|error| {
        page.dead_end(
            StatusCode::INTERNAL_SERVER_ERROR,
            msg!("desk-not-shown"),
            Message::of(&error),
        )
    })
}
