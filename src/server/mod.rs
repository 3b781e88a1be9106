//! HTTP. Each worker thread has its own connection to the database and answers from it directly.

mod compress;
mod pages;
mod routes;

use std::{cell::RefCell, net::TcpListener, sync::Arc};

use actix_web::{App, HttpResponse, HttpServer, http::header, web};
use anyhow::{Context, Result};

use crate::{
    limits,
    repository::{DATABASE_FILE, Publication, Reader, Repository, settings::Settings},
    store::Snapshot,
};
use compress::Compressor;

/// What one thread needs to answer a request.
struct Worker {
    settings: Arc<Settings>,
    reader: RefCell<Reader>,
    compressor: RefCell<Compressor>,
}

impl Worker {
    /// Answers from the repository, or with 503 if it cannot be read, so that harvesters try again.
    fn answer(
        &self,
        respond: impl FnOnce(&Snapshot<'_>, &Publication) -> Result<HttpResponse>,
    ) -> HttpResponse {
        self.reader.borrow_mut().read(respond).unwrap_or_else(|error| {
            crate::server::log(&format!("error: {error:#}"));
            HttpResponse::ServiceUnavailable()
                .insert_header((header::RETRY_AFTER, "30"))
                .content_type("text/plain; charset=utf-8")
                .body("The repository cannot be read just now.\n")
        })
    }
}

fn log(line: &str) {
    use std::io::Write;
    _ = writeln!(std::io::stderr(), "{line}");
}

pub fn listen(address: &str) -> Result<TcpListener> {
    TcpListener::bind(address).with_context(|| {
        format!("cannot listen on {address}; choose another address and port with --listen")
    })
}

/// Serves until SIGINT or SIGTERM.
pub fn serve(repository: Repository, listener: TcpListener) -> Result<()> {
    // The store stays open, so that the write-ahead log outlives the commands that write to it.
    let Repository { folder, settings, clock, store: _store, .. } = repository;
    let workers = settings
        .workers
        .or_else(|| std::thread::available_parallelism().ok())
        .map_or(1, usize::from);
    let settings = Arc::new(settings);
    let app = move || {
        let reader = Reader::new(folder.join(DATABASE_FILE), clock.clone()).into();
        let worker = Worker { settings: settings.clone(), reader, compressor: RefCell::default() };
        // A proxy may pass the path prefix on or take it off.
        let prefix = Some(settings.base_url.site_path().trim_end_matches('/'))
            .filter(|prefix| !prefix.is_empty());
        App::new()
            .app_data(web::Data::new(worker))
            .app_data(web::PayloadConfig::new(limits::REQUEST_BYTES))
            .configure(routes::add)
            .configure(|app| {
                prefix
                    .into_iter()
                    .for_each(|prefix| _ = app.service(web::scope(prefix).configure(routes::add)))
            })
    };
    actix_web::rt::System::new()
        .block_on(async { HttpServer::new(app).workers(workers).listen(listener)?.run().await })?;
    Ok(())
}
