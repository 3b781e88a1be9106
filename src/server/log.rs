//! The server's log, on standard error. A thread of its own writes it, so that a slow or stopped
//! reader of the log costs lines, never answers.

use std::{
    fmt::{self, Write as _},
    io::Write,
    sync::{Arc, Mutex, PoisonError},
    thread,
    time::Duration,
};

use actix_web::{
    HttpRequest,
    http::{Uri, header},
};

use percent_encoding::percent_decode_str;

use crate::{limits, record::Datestamp};

#[derive(Default)]
pub struct Log(Mutex<String>);

impl Log {
    pub fn start() -> Arc<Self> {
        let log = Arc::new(Self::default());
        let weak = Arc::downgrade(&log);
        thread::spawn(move || {
            while weak.upgrade().map(|log| log.flush()).is_some() {
                thread::sleep(Duration::from_millis(100));
            }
        });
        log
    }

    pub fn flush(&self) {
        let lines = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        _ = std::io::stderr().write_all(lines.as_bytes());
    }

    fn line(&self, line: fmt::Arguments<'_>) {
        let mut lines = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if lines.len() < 4 * limits::MIB {
            _ = writeln!(lines, "{} {line}", Datestamp::now());
        }
    }

    pub fn error(&self, error: &anyhow::Error) {
        self.line(format_args!("error: {}", format!("{error:#}").replace(char::is_control, " ")));
    }

    pub fn access(
        &self,
        request: &HttpRequest,
        address: &Uri,
        status: u16,
        bytes: u64,
        took: Duration,
    ) {
        // The query may hold the key of a link that signs in, or words from a hidden record.
        let target = match percent_decode_str(address.path()).decode_utf8_lossy().contains("/desk")
        {
            true => address.path(),
            false => address.path_and_query().map_or("", |target| target.as_str()),
        };
        let agent =
            request.headers().get(header::USER_AGENT).map_or(&b"-"[..], |agent| agent.as_bytes());
        let peer =
            request.peer_addr().map_or(std::net::Ipv4Addr::UNSPECIFIED.into(), |peer| peer.ip());
        let (method, target, agent) = (
            Escaped(request.method().as_str().as_bytes()),
            Escaped(target.as_bytes()),
            Escaped(agent),
        );
        self.line(format_args!(
            "{peer} \"{method} {target}\" {status} {bytes} {}us \"{agent}\"",
            took.as_micros()
        ));
    }
}

/// A client's bytes as printable ASCII with no quotation mark, so that they cannot forge a line or a field.
struct Escaped<'a>(&'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 1000;
        let bytes = &self.0[..self.0.len().min(LONGEST)];
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\');
        match str::from_utf8(bytes) {
            Ok(text) if bytes.iter().all(is_plain) => f.write_str(text),
            _ => bytes.iter().try_for_each(|byte| {
                if is_plain(byte) {
                    f.write_char((*byte).into())
                } else {
                    write!(f, "\\x{byte:02X}")
                }
            }),
        }
    }
}
