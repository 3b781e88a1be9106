//! The questions of `init`, for a folder that has no repository yet.

use anyhow::Result;
use maud::html;

use super::widgets::{checkbox, field};
use crate::{
    message::msg,
    server::desk::{
        page::{Page, follow},
        reply::Reply,
    },
    settings::{Essentials, PageSize, default_formats},
};

pub fn show(page: &Page<'_>) -> Result<Reply> {
    let folder = std::path::absolute(&page.desk.viewer.folder)?;
    let body = html! {
        p { (msg!("desk-setup-lead", folder = folder.display())) }
        form.stack method="post" action=(page.href("setup")) {
            (field(msg!("ask-name"), Some(msg!("desk-name-help")), html! { input name="name" value=(page.typed("name", "")) required autofocus; }))
            (field(msg!("ask-email"), Some(msg!("desk-email-help")), html! {
                input name="admin_email" value=(page.typed("admin_email", "")) inputmode="email" required;
            }))
            (field(msg!("desk-domain"), Some(msg!("desk-domain-help")), html! {
                input name="repository_id" value=(page.typed("repository_id", "")) autocapitalize="none" required;
            }))
            (field(msg!("desk-base-url"), Some(msg!("desk-base-url-later")), html! {
                input name="base_url" value=(page.typed("base_url", &page.desk.links.own_endpoint())) inputmode="url" required;
            }))
            (checkbox("samples", "yes", page.form.has("samples"), html! { (msg!("desk-load-samples")) small { (msg!("desk-samples-help")) } }))
            p { button { (msg!("desk-begin")) } }
        }
    };
    Ok(page.screen(msg!("desk-setup"), body))
}

pub fn act(page: &Page<'_>) -> Result<Reply> {
    let form = page.form;
    let essentials = Essentials {
        name: form.parsed("name", msg!("ask-name"))?,
        admin_email: form.parsed("admin_email", msg!("ask-email"))?,
        repository_id: form.parsed("repository_id", msg!("desk-domain"))?,
        base_url: form.parsed("base_url", msg!("desk-base-url"))?,
        formats: default_formats().0,
        page_size: PageSize::default(),
    };
    let (job, wants_samples) = (page.new_job(msg!("desk-setup"))?, form.has("samples"));
    page.start_writing(&job, Some(essentials), move |repository, job| {
        job.note(msg!("desk-set-up"));
        if wants_samples {
            job.note(msg!(
                "desk-samples-loaded",
                records = msg!("count-sample", count = repository.import_samples()?)
            ));
        }
        Ok(String::new())
    });
    Ok(follow(&job))
}
