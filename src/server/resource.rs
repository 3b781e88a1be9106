//! What the routes share.

use actix_web::{HttpResponse, http::Method, web};

pub const PLAIN: &str = "text/plain; charset=utf-8";
pub const XML: &str = "text/xml; charset=utf-8";

pub fn readable<F, A>(path: &str, handler: F) -> actix_web::Resource
where
    F: actix_web::Handler<A, Output = HttpResponse>,
    A: actix_web::FromRequest + 'static,
{
    web::resource(path)
        .route(web::get().to(handler.clone()))
        .route(web::method(Method::HEAD).to(handler))
}
