//! Pages for people, rendered on the server. maud escapes all text; nothing here runs a script.

mod citing;
mod crawlers;
mod explore;
mod finding;
mod home;
mod layout;
mod linked_data;
mod overview;
mod pool;
mod public;
mod quality;
mod record;
mod results;
mod scans;
mod search;
pub mod text;
mod visit;
mod work;
mod works;

use std::{io, sync::Arc, time::Instant};

use actix_web::{HttpRequest, HttpResponse, http::StatusCode, web};
use anyhow::Result;

use super::{Worker, resource::readable};
use crate::{limits, message::msg, publish::Reader, store};
use layout::{Content, Page};
use pool::{Pool, Tools};
use visit::{OverviewCache, Visit};

pub use layout::query;

type Render = fn(&Page<'_>) -> Result<Content>;

/// Slow pages have a queue of their own, so that a record's page does not stand behind them.
#[derive(Clone, Copy)]
enum Queue {
    Searches,
    Others,
}

/// What all the workers share to have pages made.
pub struct Pages {
    searches: Pool,
    others: Pool,
    overview: Arc<OverviewCache>,
}

impl Pages {
    pub fn new(workers: usize, reader: impl Fn() -> Reader) -> io::Result<Self> {
        let pool = || Pool::new(workers.div_ceil(2), &reader);
        Ok(Self { searches: pool()?, others: pool()?, overview: Arc::default() })
    }
}

pub fn add(app: &mut web::ServiceConfig) {
    use Queue::{Others, Searches};
    let pages: [(&str, Render, Queue); 10] = [
        ("", home::render, Others),
        ("/", home::render, Others),
        ("/records/{id:.+}", record::render, Others),
        ("/search", search::render, Searches),
        ("/works", works::render, Searches),
        ("/works/{id}", work::render, Others),
        ("/explore", explore::render, Others),
        ("/quality", quality::render, Searches),
        ("/robots.txt", crawlers::robots, Others),
        ("/sitemap.xml", crawlers::sitemap, Others),
    ];
    for (path, render, queue) in pages {
        app.service(readable(path, move |worker, request| show(worker, request, render, queue)));
    }
    app.service(readable("/site.css", style));
}

pub async fn not_found(worker: web::Data<Worker>, request: HttpRequest) -> HttpResponse {
    show(worker, request, |page| Ok(page.not_found()), Queue::Others).await
}

async fn show(
    worker: web::Data<Worker>,
    request: HttpRequest,
    render: Render,
    queue: Queue,
) -> HttpResponse {
    let Pages { searches, others, overview } = &*worker.pages;
    let visit = Visit::new(&request, worker.settings.get(), overview.clone());
    let make = move |Tools { reader, compressor }: &mut Tools| {
        let mut make = |render: Render| {
            reader.read_until(Some(Instant::now() + limits::PAGE_TIME), |view, publication| {
                let page = Page::new(&visit, view, publication);
                Ok(page.reply(render(&page)?, compressor))
            })
        };
        make(render).or_else(|error| {
            if store::is_out_of_time(&error) { make(too_slow) } else { Err(error) }
        })
    };
    let pool = match queue {
        Queue::Searches => searches,
        Queue::Others => others,
    };
    match pool.run(make).await {
        Some(Ok(reply)) => reply.into_response(),
        Some(Err(error)) => worker.fail(&error),
        None => worker.unavailable("The server has too many readers just now.\n"),
    }
}

fn too_slow(page: &Page<'_>) -> Result<Content> {
    let (title, explanation) = (page.t(msg!("page-too-slow")), page.t(msg!("page-too-slow-help")));
    Ok(page.notice(StatusCode::SERVICE_UNAVAILABLE, title, explanation))
}

async fn style() -> HttpResponse {
    let mut response = HttpResponse::build(StatusCode::OK);
    response
        .content_type("text/css; charset=utf-8")
        .insert_header(("Cache-Control", "max-age=3600"))
        .body(include_str!("site.css"))
}
