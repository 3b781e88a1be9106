//! HTTP. Each worker thread has its own connection to the database and answers harvesters from it
//! directly. Pages are made on other threads.

mod compress;
mod connections;
mod desk;
mod language;
mod live;
mod log;
mod metrics;
mod pages;
mod prefix;
mod resource;
mod routes;

use std::{
    cell::RefCell,
    net::{SocketAddr, TcpListener},
    path::Path,
    sync::Arc,
    time::{Duration, Instant},
};

use actix_web::{
    App, HttpResponse, HttpServer,
    body::{BodySize, BoxBody, MessageBody},
    dev::{ServiceRequest, ServiceResponse},
    http::header,
    middleware::{Next, from_fn},
    web,
};
use anyhow::{Context, Result};

use crate::{
    catalogue::{DATABASE_FILE, Repository, Viewer},
    limits,
    message::{Message, msg},
    publish::{Publication, Reader},
    settings::Settings,
    store::{Cache, Clock, Snapshot, Store},
};
use compress::Compressor;
use connections::Connections;
use desk::Desk;
use live::LiveSettings;
use log::Log;
use metrics::Metrics;

pub use desk::Links;

/// What one thread needs to answer a request.
struct Worker {
    settings: Arc<LiveSettings>,
    desk: Arc<Desk>,
    log: Arc<Log>,
    metrics: Arc<Metrics>,
    reader: RefCell<Reader>,
    list_reader: RefCell<Reader>,
    compressor: RefCell<Compressor>,
    pages: Arc<pages::Pages>,
}

impl Worker {
    /// Answers from the repository, or with 503 if it cannot be read, so that harvesters try again.
    fn answer(
        &self,
        respond: impl FnOnce(&Snapshot<'_>, &Publication) -> Result<HttpResponse>,
    ) -> HttpResponse {
        self.reader.borrow_mut().read(respond).unwrap_or_else(|error| self.fail(&error))
    }

    fn fail(&self, error: &anyhow::Error) -> HttpResponse {
        self.log.error(error);
        self.unavailable("The repository cannot be read just now.\n")
    }

    fn unavailable(&self, reason: &'static str) -> HttpResponse {
        self.metrics.unavailable.inc();
        HttpResponse::ServiceUnavailable()
            .insert_header((header::RETRY_AFTER, "10"))
            .force_close()
            .content_type(resource::PLAIN)
            .body(reason)
    }
}

/// Turns away what is too much, and logs every request.
async fn gate(
    worker: web::Data<Worker>,
    mut request: ServiceRequest,
    next: Next<BoxBody>,
) -> actix_web::Result<ServiceResponse> {
    let (started, address) = (Instant::now(), request.uri().clone());
    let response = if !connections::admits(request.request(), started) {
        request.into_response(worker.unavailable("The server has too many connections just now.\n"))
    } else if request.path().len() + request.query_string().len() > limits::REQUEST_BYTES {
        let reason = format!("An address may have {} bytes.\n", limits::REQUEST_BYTES);
        request.into_response(HttpResponse::UriTooLong().content_type(resource::PLAIN).body(reason))
    } else {
        prefix::take_off(&mut request, &worker.settings.first, &mut worker.reader.borrow_mut());
        next.call(request).await?
    };
    if worker.settings.first.access_log {
        let bytes =
            if let BodySize::Sized(bytes) = response.response().body().size() { bytes } else { 0 };
        worker.log.access(
            response.request(),
            &address,
            response.status().as_u16(),
            bytes,
            started.elapsed(),
        );
    }
    Ok(response)
}

pub fn listen(address: &str) -> Result<TcpListener> {
    TcpListener::bind(address).with_context(|| msg!("cannot-listen", address))
}

/// One that is about to serve.
pub struct Server {
    pub settings: Settings,
    listener: TcpListener,
    viewer: Viewer,
    links: Links,
    tell: Box<dyn Fn(Message)>,
    /// It stays open, so that the write-ahead log outlives the commands that write to it.
    store: Option<Store>,
}

impl Server {
    pub fn new(repository: Repository, listener: TcpListener) -> Result<Self> {
        repository.bring_up_to_date()?;
        let (settings, links) =
            (repository.publisher().settings.clone(), Links::new(listener.local_addr()?));
        let Repository { folder, clock, store, tell, .. } = repository;
        Ok(Self {
            settings,
            listener,
            viewer: Viewer::new(folder, clock),
            links,
            tell,
            store: Some(store),
        })
    }

    /// For a folder in which the desk is yet to make a repository.
    pub fn before_setup(
        folder: &Path,
        clock: Clock,
        tell: Box<dyn Fn(Message)>,
        listener: TcpListener,
    ) -> Result<Self> {
        let links = Links::new(listener.local_addr()?);
        let settings = Settings::provisional(&links.own_endpoint())?;
        Ok(Self {
            settings,
            listener,
            viewer: Viewer::new(folder.into(), clock),
            links,
            tell,
            store: None,
        })
    }

    pub fn address(&self) -> SocketAddr {
        self.links.address
    }

    /// Once a link has been made, the desk is there without any account.
    pub fn links(&self) -> Links {
        self.links.clone()
    }

    /// Serves until SIGINT or SIGTERM. `ready` is called once those would stop it cleanly.
    pub fn run(self, ready: impl FnOnce()) -> Result<()> {
        let Self { settings, listener, viewer, links, tell, store: _store } = self;
        let workers = settings
            .workers
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, |count| count.get().min(256));
        let wanted = settings.max_connections.get().into();
        let (most, accepted) = connections::make_room(wanted, workers);
        if most < wanted {
            tell(msg!("too-few-files", wanted, most));
        }
        let timeout = Duration::from_secs(settings.timeout.get().into());
        let connections = Connections::new(most, timeout);
        let (settings, log, metrics) =
            (Arc::new(LiveSettings::new(settings)), Log::start(), Arc::new(Metrics::new()));
        let (database, clock) = (viewer.folder.join(DATABASE_FILE), viewer.clock.clone());
        let desk = Arc::new(Desk::new(viewer, settings.clone(), links));

        let reader = move |cache| Reader::new(database.clone(), clock.clone(), cache);
        let (pages, worker_log) =
            (Arc::new(pages::Pages::new(workers, || reader(Cache::Pages))?), log.clone());
        let app = move || {
            let worker = Worker {
                settings: settings.clone(),
                desk: desk.clone(),
                log: worker_log.clone(),
                metrics: metrics.clone(),
                reader: reader(Cache::Records).into(),
                list_reader: reader(Cache::Lists).into(),
                compressor: RefCell::default(),
                pages: pages.clone(),
            };
            App::new()
                .app_data(web::Data::new(worker))
                .wrap(from_fn(gate))
                .default_service(web::to(pages::not_found))
                .configure(routes::add)
        };
        let outcome = actix_web::rt::System::new().block_on(async {
            let server = HttpServer::new(app)
                .workers(workers)
                .on_connect(move |stream, data| connections.accept(stream, data))
                .max_connections(accepted.div_ceil(workers))
                .client_request_timeout(timeout.min(Duration::from_secs(10)))
                .keep_alive(timeout.min(Duration::from_secs(15)))
                .tcp_nodelay(true)
                .shutdown_timeout(3)
                .listen(listener)?
                .run();
            // This runs when the server first waits, by which time it listens for signals.
            let mut ready = Some(ready);
            let mut server = std::pin::pin!(server);
            std::future::poll_fn(|context| {
                let state = server.as_mut().poll(context);
                ready.take().filter(|_| state.is_pending()).into_iter().for_each(|ready| ready());
                state
            })
            .await
        });
        log.flush();
        Ok(outcome?)
    }
}
