//! gzip and deflate, for a whole response at once.

use actix_web::{
    HttpRequest, HttpResponse, HttpResponseBuilder,
    http::header::{self, AcceptEncoding, Encoding, Header},
};
use libdeflater::CompressionLvl;

pub struct Compressor(libdeflater::Compressor);

impl Default for Compressor {
    fn default() -> Self {
        Self(libdeflater::Compressor::new(CompressionLvl::new(1).unwrap_or_default()))
    }
}

impl Compressor {
    /// Finishes the response with the body in the encoding that the request prefers.
    pub fn respond(
        &mut self,
        request: &HttpRequest,
        response: &mut HttpResponseBuilder,
        body: Vec<u8>,
    ) -> HttpResponse {
        response.append_header((header::VARY, header::HeaderValue::from_static("Accept-Encoding")));
        let Some(encoding) = preferred(request) else { return response.body(body) };
        let mut packed = vec![0; self.0.gzip_compress_bound(body.len())];
        let length = if encoding == Encoding::gzip() {
            self.0.gzip_compress(&body, &mut packed)
        } else {
            self.0.zlib_compress(&body, &mut packed)
        };
        let Ok(length) = length else { return response.body(body) };
        packed.truncate(length);
        response.insert_header((header::CONTENT_ENCODING, encoding.to_string())).body(packed)
    }
}

fn preferred(request: &HttpRequest) -> Option<Encoding> {
    request.headers().get(header::ACCEPT_ENCODING)?;
    let offered = [Encoding::gzip(), Encoding::deflate(), Encoding::identity()];
    AcceptEncoding::parse(request)
        .ok()?
        .negotiate(offered.iter())
        .filter(|encoding| *encoding != Encoding::identity())
}
