//! The cataloguer's desk. A request passes the door, and is then answered away from the threads
//! that harvesters use.

mod door;
mod frame;
mod jobs;
mod links;
mod page;
mod reply;
mod routes;
mod screens;
mod state;
mod transfer;
mod uploads;
mod visit;
mod writer;

use std::sync::{Mutex, MutexGuard, PoisonError};

use actix_web::{
    HttpRequest, HttpResponse,
    http::{Method, StatusCode},
    web,
};

use super::{Worker, language, pages, resource::readable};
use crate::{
    accounts::Users,
    limits,
    message::{Language, Message, msg},
};
use door::Door;
use page::Visitor;
use routes::Asking;
use visit::{Form, Visit};

pub use links::Links;
pub use state::Desk;

pub fn add(app: &mut web::ServiceConfig) {
    let assets = [
        ("/desk.css", "text/css; charset=utf-8", include_str!("desk.css")),
        ("/desk.js", "text/javascript; charset=utf-8", include_str!("desk.js")),
    ];
    for (path, kind, text) in assets {
        app.service(readable(path, move || async move {
            HttpResponse::Ok()
                .content_type(kind)
                .insert_header(("Cache-Control", "no-cache"))
                .body(text)
        }));
    }
    app.service(web::resource(["/desk", "/desk/{rest:.*}"]).to(answer));
}

/// A thread that panicked has left nothing half done that the next could not use.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

async fn answer(
    worker: web::Data<Worker>,
    request: HttpRequest,
    body: web::Payload,
) -> HttpResponse {
    let desk = worker.desk.clone();
    let users = Users::read(&desk.viewer.folder).unwrap_or_else(|error| {
        worker.log.error(&error);
        Users::default()
    });
    if users.is_empty() && !desk.links.are_in_use() {
        return pages::not_found(worker, request).await;
    }
    let (door, mut visit) = (Door::new(&worker.desk, &request), Visit::to(request.uri()));
    let fault = door.fault();
    let visitor = Visitor {
        language: Language::from_tag(visit.form.get("lang"))
            .unwrap_or_else(|| language::usual(&request)),
        root: visit::root(request.uri()),
        session: door.session(&users).filter(|_| fault.is_none()),
        has_accounts: !users.is_empty(),
    };
    let asking = match (request.method().clone(), fault) {
        (_, Some(fault)) => Asking::Refused(StatusCode::FORBIDDEN, fault),
        (Method::GET, _) => Asking::Show,
        // It must not use up a link.
        (Method::HEAD, _) if visit.screen != "enter" => Asking::Show,
        (Method::POST, _) => match read_body(&desk, &visitor, &request, body, &mut visit).await {
            Ok(()) => Asking::Act,
            Err((status, problem)) => Asking::Refused(status, problem),
        },
        _ => Asking::Refused(StatusCode::METHOD_NOT_ALLOWED, msg!("desk-no-such-action")),
    };
    let (root, language) = (visitor.root, visitor.language);
    match web::block(move || language.during(|| routes::answer(&desk, &visitor, visit, asking)))
        .await
    {
        Ok(reply) => reply.respond(&request, &door, root),
        Err(error) => {
            worker.log.error(&error.into());
            HttpResponse::InternalServerError().finish()
        }
    }
}

/// Nothing large is read from someone who is not signed in.
async fn read_body(
    desk: &Desk,
    visitor: &Visitor,
    request: &HttpRequest,
    body: web::Payload,
    visit: &mut Visit,
) -> Result<(), (StatusCode, Message)> {
    let limit = match (&visitor.session, visit.screen.as_str()) {
        (Some(_), "upload") if desk.is_set_up() => {
            let (name, file) = transfer::receive(request, body, &desk.viewer.folder).await?;
            *visit = Visit::of("columns", desk.uploads.add(name, file, desk.now()).id);
            return Ok(());
        }
        (Some(_), _) => limits::FORM_BYTES,
        (None, "sign-in") => limits::REQUEST_BYTES,
        (None, _) => return Ok(()),
    };
    let too_large = || (StatusCode::PAYLOAD_TOO_LARGE, msg!("desk-form-too-large"));
    let bytes = body.to_bytes_limited(limit).await.map_err(|_| too_large())?;
    let bytes = bytes.map_err(|_| (StatusCode::BAD_REQUEST, msg!("desk-transfer-broken")))?;
    visit.form = Form::read(&bytes).ok_or_else(too_large)?;
    Ok(())
}
