//! gzip and deflate, for a whole response at once.

use std::io;

use actix_web::{
    HttpRequest, HttpResponse, HttpResponseBuilder,
    http::header::{self, AcceptEncoding, ContentEncoding, Encoding, Header, HeaderValue},
    web::Bytes,
};
use libdeflater::CompressionLvl;

use crate::{deflate::Deflater, oai};

pub struct Compressor {
    whole: libdeflater::Compressor,
    /// Slower, but it can stop where a stored segment goes on.
    pieces: Deflater,
}

impl Default for Compressor {
    fn default() -> Self {
        let whole = libdeflater::Compressor::new(CompressionLvl::new(1).unwrap_or_default());
        Self { whole, pieces: Deflater::default() }
    }
}

pub struct Encoded(Vec<u8>, ContentEncoding);

impl Compressor {
    pub fn encode(&mut self, body: Vec<u8>, encoding: ContentEncoding) -> Encoded {
        let compress = match encoding {
            ContentEncoding::Gzip => libdeflater::Compressor::gzip_compress,
            ContentEncoding::Deflate => libdeflater::Compressor::zlib_compress,
            _ => return Encoded(body, ContentEncoding::Identity),
        };
        let mut packed = vec![0; self.whole.gzip_compress_bound(body.len())];
        let Ok(length) = compress(&mut self.whole, &body, &mut packed) else {
            return Encoded(body, ContentEncoding::Identity);
        };
        packed.truncate(length);
        packed.shrink_to_fit();
        Encoded(packed, encoding)
    }

    pub fn encode_answer(
        &mut self,
        body: oai::Body,
        encoding: ContentEncoding,
    ) -> io::Result<Encoded> {
        if body.has_pieces() {
            Ok(Encoded(body.into_gzip(&mut self.pieces)?, ContentEncoding::Gzip))
        } else {
            Ok(self.encode(body.plain, encoding))
        }
    }
}

impl Encoded {
    pub fn finish(self, response: &mut HttpResponseBuilder) -> HttpResponse {
        response.append_header((header::VARY, HeaderValue::from_static("Accept-Encoding")));
        if self.1 != ContentEncoding::Identity {
            response.insert_header(self.1);
        }
        // actix would copy a vector that has room to spare.
        response.body(Bytes::from_owner(self.0))
    }
}

pub fn preferred(request: &HttpRequest) -> ContentEncoding {
    let offered = [Encoding::gzip(), Encoding::deflate(), Encoding::identity()];
    let accepted = request
        .headers()
        .get(header::ACCEPT_ENCODING)
        .and_then(|_| AcceptEncoding::parse(request).ok());
    match accepted.and_then(|accepted| accepted.negotiate(offered.iter())) {
        Some(Encoding::Known(encoding)) => encoding,
        _ => ContentEncoding::Identity,
    }
}
