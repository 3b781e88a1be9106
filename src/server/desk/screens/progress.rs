//! Waiting for a job, and fetching what it made.

use std::time::Duration;

use anyhow::Result;
use maud::html;

use super::widgets::action;
use crate::{
    message::msg,
    server::desk::{
        page::{Page, follow, outcome},
        reply::Reply,
    },
};

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let Some(job) = page.desk.jobs.find(&page.visit.thing) else { return Ok(page.not_found()) };
    let (share, notes) = {
        let state = job.state();
        (state.share.map(|share| format!("{share:.3}")), state.notes.clone())
    };
    if page.form.has("share") {
        return Ok(Reply::Plain(if job.is_running() {
            share.unwrap_or_default()
        } else {
            "done".into()
        }));
    } else if let Some(reply) = outcome(&job, Duration::ZERO) {
        return Ok(reply);
    }
    let route = page.visit.route();
    let body = html! {
        p { progress value=[share] data-asks=(page.href(&format!("{route}?share"))) aria-label=(job.title) {} }
        @for note in notes { p { (note) } }
        p.quiet { (msg!("desk-may-close")) }
        (action(page, &route, &[], msg!("desk-cancel")))
    };
    Ok(page.screen_with_head(
        job.title.clone(),
        html! { noscript { meta http-equiv="refresh" content="2"; } },
        body,
    ))
}

pub fn cancel(page: &Page<'_>) -> Result<Reply> {
    let Some(job) = page.desk.jobs.find(&page.visit.thing) else { return Ok(page.not_found()) };
    job.state().is_cancelled = true;
    Ok(follow(&job))
}

pub fn download(page: &Page<'_>) -> Result<Reply> {
    let file = page.desk.jobs.find(&page.visit.thing).and_then(|job| job.state().download.clone());
    Ok(file.map_or_else(|| page.not_found(), Reply::File))
}
