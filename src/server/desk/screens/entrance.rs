//! Signing in and out, and choosing a language.

use std::sync::atomic::Ordering::Relaxed;

use actix_web::http::StatusCode;
use anyhow::Result;
use maud::html;

use super::widgets::{field, hidden};
use crate::{
    accounts::{Holder, UserName, Users},
    message::{Message, msg},
    server::desk::{
        locked,
        page::Page,
        reply::{Cookie, Reply},
    },
};

pub fn show(page: &Page<'_>) -> Result<Reply> {
    if page.visitor.session.is_some() && page.problem.is_none() {
        return Ok(Reply::go(page.form.get("next")));
    }
    let body = html! {
        @if page.visitor.has_accounts {
            form.stack method="post" action=(page.href("sign-in")) {
                (hidden([("next", page.form.get("next"))]))
                (field(msg!("desk-user-name"), None, html! {
                    input name="name" value=(page.typed("name", "")) autocomplete="username" autocapitalize="none" required autofocus;
                }))
                (field(msg!("ask-password"), None, html! { input type="password" name="password" autocomplete="current-password" required; }))
                p { button { (msg!("desk-sign-in")) } }
            }
        }
        @if page.desk.links.are_in_use() { p { (msg!("desk-get-a-link")) } }
    };
    Ok(page.screen(msg!("desk-sign-in"), body))
}

fn refuse(page: &Page<'_>, status: StatusCode, problem: Message) -> Result<Reply> {
    Ok(show(&Page::new(page.desk, page.visitor, page.visit, Some(problem)))?.with_status(status))
}

fn admit(page: &Page<'_>, holder: Holder) -> Result<Reply> {
    let mut sessions = page.desk.links.sessions();
    page.visitor.session.iter().for_each(|earlier| sessions.end(&earlier.token));
    let token = sessions.begin(holder, page.desk.now())?;
    Ok(Reply::Go(page.form.get("next").into(), Some(Cookie::Session(Some(token)))))
}

pub fn enter(page: &Page<'_>) -> Result<Reply> {
    let holder = page.desk.links.sessions().use_link(page.form.get("key"));
    match holder {
        Some(holder) => admit(page, holder),
        None if page.visitor.session.is_some() => Ok(Reply::go("")),
        None => refuse(page, StatusCode::FORBIDDEN, msg!("desk-link-used")),
    }
}

pub fn sign_in(page: &Page<'_>) -> Result<Reply> {
    // Each check takes a core and 19 MiB for a moment, which harvesters must not come to miss.
    const MOST_AT_ONCE: usize = 2;
    let wrong = || refuse(page, StatusCode::FORBIDDEN, msg!("desk-wrong-password"));
    let wait =
        |seconds: i64| refuse(page, StatusCode::TOO_MANY_REQUESTS, msg!("desk-wait", seconds));
    let (desk, users) = (page.desk, Users::read(&page.desk.viewer.folder)?);
    let Ok(name) = page.form.get("name").parse::<UserName>() else { return wrong() };
    let allowed = locked(&desk.attempts).begin(&name.to_string(), desk.now());
    if let Err(seconds) = allowed {
        return wait(seconds);
    }
    let has_room = desk.verifying.fetch_add(1, Relaxed) < MOST_AT_ONCE;
    let is_right = has_room && users.verify(&name, page.form.get("password"));
    desk.verifying.fetch_sub(1, Relaxed);
    match users.hash_of(&name).filter(|_| is_right) {
        Some(hash) => {
            locked(&desk.attempts).succeed(&name.to_string());
            admit(page, Holder::User(name, hash.into()))
        }
        None if has_room => wrong(),
        None => wait(5),
    }
}

pub fn sign_out(page: &Page<'_>) -> Result<Reply> {
    page.visitor.session.iter().for_each(|session| page.desk.links.sessions().end(&session.token));
    Ok(Reply::Go("sign-in".into(), Some(Cookie::Session(None))))
}

pub fn choose_language(page: &Page<'_>) -> Result<Reply> {
    Ok(Reply::Go(page.form.get("next").into(), Some(Cookie::Language(page.visitor.language))))
}
