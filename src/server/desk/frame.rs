//! What stands around every screen, in the look of the public pages.

use actix_web::http::StatusCode;
use maud::{DOCTYPE, Markup, html};

use super::{page::Page, reply::Reply};
use crate::{
    message::{Message, msg},
    server::{
        language,
        pages::{query, text::in_its_language},
    },
};

impl Page<'_> {
    pub fn screen(&self, title: Message, body: Markup) -> Reply {
        self.screen_with_head(title, Markup::default(), body)
    }

    pub fn screen_with_head(&self, title: Message, head: Markup, body: Markup) -> Reply {
        let status = if self.problem.is_some() { StatusCode::CONFLICT } else { StatusCode::OK };
        let page = html! {
            (DOCTYPE)
            html lang=(self.visitor.language.tag()) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta name="robots" content="noindex";
                    title { (title) " – " (msg!("desk")) }
                    link rel="icon" href="data:,";
                    link rel="stylesheet" href=(self.public_href("site.css"));
                    link rel="stylesheet" href=(self.public_href("desk.css"));
                    script src=(self.public_href("desk.js")) defer {}
                    (head)
                }
                body.desk {
                    a.skip href="#main" { (msg!("page-skip-to-content")) }
                    (self.header())
                    main #main { h1 { (title) } (self.news()) (body) }
                    (self.footer())
                }
            }
        };
        Reply::Html(status, page.into_string())
    }

    /// A screen that only says why there is no other.
    pub fn dead_end(&self, status: StatusCode, title: Message, reason: Message) -> Reply {
        let body = html! {
            p.problem role="alert" { (reason) }
            p { a href=(self.href("")) { (msg!("desk-back-home")) } }
        };
        self.screen(title, body).with_status(status)
    }

    pub fn not_found(&self) -> Reply {
        self.dead_end(StatusCode::NOT_FOUND, msg!("page-not-found"), msg!("desk-not-here"))
    }

    fn is_inside(&self) -> bool {
        self.visitor.session.is_some() && self.desk.is_set_up()
    }

    fn header(&self) -> Markup {
        let sections = [
            (&["", "columns", "preview"][..], msg!("desk-files")),
            (&["findings", "mend"], msg!("page-findings")),
            (&["records", "add"], msg!("desk-records")),
            (&["works"], msg!("page-works")),
            (&["history"], msg!("desk-history")),
            (&["public"], msg!("desk-go-public")),
        ];
        let is_shown = |screen: &str| {
            self.is_inside() && (screen != "works" || self.desk.settings.get().works)
        };
        let (tag, name) = language::other(self.visitor.language);
        let here = if self.problem.is_some() { self.visit.route() } else { self.visit.address() };
        html! {
            header {
                a.name href=(self.href("")) {
                    @if self.is_inside() { (in_its_language(&self.desk.settings.get().name)) " · " }
                    (msg!("desk"))
                }
                nav aria-label=(msg!("desk")) {
                    @for (screens, label) in sections.iter().filter(|(screens, _)| is_shown(screens[0])) {
                        a href=(self.href(screens[0])) aria-current=[screens.contains(&self.visit.screen.as_str()).then_some("page")] { (label) }
                    }
                    a href=(self.href(&format!("language{}", query([("lang", tag), ("next", &here)])))) lang=(tag) hreflang=(tag) { (name) }
                }
            }
        }
    }

    /// What came of the last form.
    fn news(&self) -> Markup {
        let job =
            self.visitor.session.as_ref().and_then(|_| self.desk.jobs.find(self.form.get("done")));
        html! {
            @if let Some(problem) = &self.problem { p.problem role="alert" { (problem) } }
            @if let Some(job) = job.filter(|job| !job.is_running()) {
                @let (notes, download) = {
                    let mut state = job.state();
                    state.is_seen = true;
                    (state.notes.clone(), state.download.clone())
                };
                @if !notes.is_empty() || download.is_some() {
                    div.news role="status" {
                        @for note in notes { p { (note) } }
                        @if let Some(file) = download {
                            p { a.button href=(self.href(&format!("downloads/{}", job.id))) download { (msg!("desk-download", name = file.name)) } }
                        }
                    }
                }
            }
        }
    }

    fn footer(&self) -> Markup {
        html! {
            footer {
                @if self.is_inside() { a href=(self.public_href("")) { (msg!("desk-public-pages")) } }
                @if let Some(session) = &self.visitor.session {
                    form method="post" action=(self.href("sign-out")) {
                        (session.holder.name()) " " button.link { (msg!("desk-sign-out")) }
                    }
                }
                span { "tcm-oai " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
}
