//! What a screen answers, and the response that it becomes.

use std::sync::Arc;

use actix_web::{
    HttpRequest, HttpResponse,
    http::{StatusCode, header},
};

use super::{door::Door, jobs::Download, transfer, visit::Visit};
use crate::{
    message::{Language, Message},
    server::{language, resource::PLAIN},
};

const HEADERS: [(&str, &str); 4] = [
    (
        "Content-Security-Policy",
        "default-src 'none'; style-src 'self'; script-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-store"),
    ("Referrer-Policy", "same-origin"),
];

pub enum Reply {
    Html(StatusCode, String),
    Plain(String),
    /// To a route below `/desk/`.
    Go(String, Option<Cookie>),
    File(Arc<Download>),
    /// The screen that sent a form is to be shown again, with what went wrong.
    Again(Visit, Message),
}

pub enum Cookie {
    Session(Option<String>),
    Language(Language),
}

/// The address of a route, from a page that is `root` away from the site's root.
pub fn href(root: &str, route: &str) -> String {
    let slash = if route.is_empty() || route.starts_with('?') { "" } else { "/" };
    format!("{root}desk{slash}{route}")
}

impl Reply {
    pub fn go(route: impl Into<String>) -> Self {
        Self::Go(route.into(), None)
    }

    pub fn with_status(self, status: StatusCode) -> Self {
        match self {
            Self::Html(_, text) => Self::Html(status, text),
            other => other,
        }
    }

    pub fn respond(self, request: &HttpRequest, door: &Door<'_>, root: &str) -> HttpResponse {
        let mut response = HttpResponse::Ok();
        for header in HEADERS {
            response.insert_header(header);
        }
        match self {
            Self::Html(status, text) => {
                response.status(status).content_type("text/html; charset=utf-8").body(text)
            }
            Self::Plain(text) => response.content_type(PLAIN).body(text),
            Self::Again(_, problem) => {
                response.status(StatusCode::CONFLICT).content_type(PLAIN).body(problem.english())
            }
            Self::File(download) => transfer::send(request, &mut response, download),
            Self::Go(route, cookie) => {
                if let Some(cookie) = cookie {
                    let cookie = match cookie {
                        Cookie::Session(token) => door.cookie(token.as_deref()),
                        Cookie::Language(language) => language::remembering(language),
                    };
                    response.insert_header((header::SET_COOKIE, cookie));
                }
                // A form names the route to go back to, and may name anything.
                let is_sound = route.bytes().all(|byte| byte.is_ascii_graphic());
                let location = href(root, if is_sound { &route } else { "" });
                response
                    .status(StatusCode::SEE_OTHER)
                    .insert_header((header::LOCATION, location))
                    .finish()
            }
        }
    }
}
