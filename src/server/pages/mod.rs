//! Pages for people, rendered on the server. maud escapes all text; nothing here runs a script.

mod citing;
mod crawlers;
mod explore;
mod home;
mod layout;
mod linked_data;
mod overview;
mod public;
mod quality;
mod record;
mod results;
mod scans;
mod search;
pub mod text;
mod work;
mod works;

use actix_web::{HttpRequest, HttpResponse, http::StatusCode, web};
use anyhow::Result;

use super::{Worker, resource::readable};
use layout::{Content, Page};

pub use layout::query;
pub use overview::OverviewCache;

pub fn add(app: &mut web::ServiceConfig) {
    type Render = fn(&Page<'_>) -> Result<Content>;
    let pages: [(&str, Render); 8] = [
        ("", home::render),
        ("/", home::render),
        ("/records/{id:.+}", record::render),
        ("/search", search::render),
        ("/works", works::render),
        ("/works/{id}", work::render),
        ("/explore", explore::render),
        ("/quality", quality::render),
    ];
    for (path, render) in pages {
        app.service(readable(path, move |worker, request| show(worker, request, render)));
    }
    app.service(readable("/site.css", style))
        .service(readable("/robots.txt", crawlers::robots))
        .service(readable("/sitemap.xml", crawlers::sitemap));
}

pub async fn not_found(worker: web::Data<Worker>, request: HttpRequest) -> HttpResponse {
    show(worker, request, |page| Ok(page.not_found())).await
}

async fn show(
    worker: web::Data<Worker>,
    request: HttpRequest,
    render: fn(&Page<'_>) -> Result<Content>,
) -> HttpResponse {
    worker.answer(|view, publication| {
        let page = Page::new(&worker, &request, view, publication);
        Ok(page.respond(render(&page)?))
    })
}

async fn style() -> HttpResponse {
    let mut response = HttpResponse::build(StatusCode::OK);
    response
        .content_type("text/css; charset=utf-8")
        .insert_header(("Cache-Control", "max-age=3600"))
        .body(include_str!("site.css"))
}
