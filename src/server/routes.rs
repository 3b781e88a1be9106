use std::time::Instant;

use actix_web::{HttpRequest, HttpResponse, http::header::ContentEncoding, web};

use super::{
    Worker, compress, desk, pages,
    resource::{PLAIN, XML, readable},
};
use crate::{
    limits,
    oai::{self, Verb},
};

pub fn add(app: &mut web::ServiceConfig) {
    for path in ["/oai", "/oai/"] {
        app.service(readable(path, oai_get).route(web::post().to(oai_post)));
    }
    app.service(readable("/schemas/{name}", schema))
        .configure(pages::add)
        .configure(desk::add)
        .service(readable("/healthz", health))
        .service(readable("/metrics", metrics));
}

async fn oai_get(worker: web::Data<Worker>, request: HttpRequest) -> HttpResponse {
    oai(&worker, &request, request.query_string().as_bytes())
}

async fn oai_post(
    worker: web::Data<Worker>,
    request: HttpRequest,
    body: web::Payload,
) -> HttpResponse {
    let body = match body.to_bytes_limited(limits::REQUEST_BYTES).await {
        Ok(Ok(body)) => body,
        Ok(Err(error)) => return error.error_response(),
        Err(_) => {
            let reason = format!("A request may have {} bytes.\n", limits::REQUEST_BYTES);
            return HttpResponse::PayloadTooLarge().content_type(PLAIN).body(reason);
        }
    };
    let body = body.trim_ascii();
    oai(&worker, &request, if body.is_empty() { request.query_string().as_bytes() } else { body })
}

fn oai(worker: &Worker, request: &HttpRequest, arguments: &[u8]) -> HttpResponse {
    let arguments = oai::Arguments::decode(arguments);
    let is_list = matches!(arguments.verb(), Ok(Verb::ListRecords | Verb::ListIdentifiers));
    let reader = if is_list { &worker.list_reader } else { &worker.reader };
    let response = reader.borrow_mut().read(|view, publication| {
        let (started, encoding) = (Instant::now(), compress::preferred(request));
        let mut body = oai::Body::new(encoding == ContentEncoding::Gzip);
        let settings = worker.settings.get();
        let served = oai::respond(&settings, publication, view, &arguments, &mut body)?;
        let body = worker.compressor.borrow_mut().encode_answer(body, encoding)?;
        let response = body.finish(HttpResponse::Ok().content_type(XML));
        if settings.metrics {
            worker.metrics.count(served, publication, started.elapsed());
        }
        Ok(response)
    });
    response.unwrap_or_else(|error| worker.fail(&error))
}

async fn schema(worker: web::Data<Worker>, name: web::Path<String>) -> HttpResponse {
    worker.answer(|_, publication| {
        Ok(match publication.schemas.get(name.as_str()) {
            Some(schema) => HttpResponse::Ok().content_type(XML).body(schema.clone()),
            None => HttpResponse::NotFound().finish(),
        })
    })
}

async fn health(worker: web::Data<Worker>) -> HttpResponse {
    worker.answer(|view, _| {
        view.record_count().map(|_| HttpResponse::Ok().content_type(PLAIN).body("ok\n"))
    })
}

async fn metrics(worker: web::Data<Worker>) -> HttpResponse {
    if !worker.settings.get().metrics {
        return HttpResponse::NotFound().finish();
    }
    HttpResponse::Ok()
        .content_type("application/openmetrics-text; version=1.0.0; charset=utf-8")
        .body(worker.metrics.text())
}
