//! Files on their way in and out. Neither is ever in memory whole, or has a name on disk.

use std::{
    fs::File,
    io::{self, Write},
    path::Path,
    sync::Arc,
    time::Instant,
};

use actix_multipart::{Field, Multipart};
use actix_web::{
    HttpRequest, HttpResponse, HttpResponseBuilder,
    body::SizedStream,
    http::{StatusCode, header},
    web,
};
use futures_util::{StreamExt, stream};

use super::jobs::Download;
use crate::{
    limits,
    message::{Message, msg},
    record::Text,
    server::connections,
};

const PIECE: usize = 256 * 1024;

type Refusal = (StatusCode, Message);

fn too_large() -> Refusal {
    (
        StatusCode::PAYLOAD_TOO_LARGE,
        msg!("desk-file-too-large", limit = limits::UPLOAD_BYTES / limits::MIB),
    )
}

fn broken<E>(_: E) -> Refusal {
    (StatusCode::BAD_REQUEST, msg!("desk-transfer-broken"))
}

fn unwritable(error: io::Error) -> Refusal {
    (
        StatusCode::INSUFFICIENT_STORAGE,
        msg!("desk-file-not-kept", error = anyhow::Error::from(error)),
    )
}

/// The file that a form sent, with what its sender calls it. The system removes it once it is closed.
pub async fn receive(
    request: &HttpRequest,
    body: web::Payload,
    folder: &Path,
) -> Result<(String, File), Refusal> {
    let announced = request
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
    if announced > Some((limits::UPLOAD_BYTES + limits::REQUEST_BYTES) as u64) {
        return Err(too_large());
    }
    let no_file = || (StatusCode::BAD_REQUEST, msg!("desk-no-file"));
    let mut parts = Multipart::new(request.headers(), body);
    let part = parts.next().await.ok_or_else(no_file)?.map_err(broken)?;
    let name = part
        .content_disposition()
        .and_then(|given| label(given.get_filename()?))
        .ok_or_else(no_file)?;
    let file = store(request, part, tempfile::tempfile_in(folder).map_err(unwritable)?).await?;
    match parts.next().await {
        None => Ok((name, file)),
        Some(Ok(_)) => Err((StatusCode::BAD_REQUEST, msg!("desk-one-file"))),
        Some(Err(error)) => Err(broken(error)),
    }
}

/// Its last step, of which the end is kept, since that says what kind of file it is.
fn label(given: &str) -> Option<String> {
    const LONGEST: usize = 200;
    let name = Text::new(given.rsplit(['/', '\\']).next()?)?.replace(char::is_control, " ");
    let name: String = name.chars().skip(name.chars().count().saturating_sub(LONGEST)).collect();
    name.contains(|c| c != '.').then_some(name)
}

async fn store(request: &HttpRequest, mut part: Field, mut file: File) -> Result<File, Refusal> {
    let (mut piece, mut size) = (Vec::new(), 0);
    loop {
        let bytes = part.next().await.transpose().map_err(broken)?;
        connections::admits(request, Instant::now());
        piece.extend_from_slice(bytes.as_deref().unwrap_or_default());
        if size + piece.len() > limits::UPLOAD_BYTES {
            return Err(too_large());
        } else if piece.len() >= PIECE || bytes.is_none() {
            size += piece.len();
            let full = std::mem::take(&mut piece);
            file = web::block(move || file.write_all(&full).map(|()| file))
                .await
                .map_err(broken)?
                .map_err(unwritable)?;
        }
        if bytes.is_none() {
            return Ok(file);
        }
    }
}

pub fn send(
    request: &HttpRequest,
    response: &mut HttpResponseBuilder,
    download: Arc<Download>,
) -> HttpResponse {
    response
        .content_type("application/octet-stream")
        .insert_header(header::ContentDisposition::attachment(&download.name));
    let (request, size) = (request.clone(), download.size);
    let pieces = stream::iter((0..size).step_by(PIECE)).then(move |start| {
        connections::admits(&request, Instant::now());
        let download = download.clone();
        async move {
            let piece =
                web::block(move || download.piece(start, PIECE)).await.map_err(io::Error::other)?;
            piece.map(web::Bytes::from)
        }
    });
    response.body(SizedStream::new(size, pieces))
}
