//! The one client that all three servers get: as little HTTP as will do, on loopback.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{Ipv4Addr, TcpStream},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

pub struct Client {
    port: u16,
    gzip: bool,
    stream: Option<BufReader<TcpStream>>,
    received: Vec<u8>,
    unpacked: Vec<u8>,
}

impl Client {
    pub fn new(port: u16, gzip: bool) -> Self {
        Self {
            port,
            gzip,
            stream: None,
            received: Vec::new(),
            unpacked: vec![0; if gzip { 16 << 20 } else { 0 }],
        }
    }

    /// The body as it was sent.
    pub fn fetch(&mut self, path: &str) -> Result<&[u8]> {
        let mut stream = match self.stream.take() {
            Some(stream) => stream,
            None => BufReader::new(TcpStream::connect((Ipv4Addr::LOCALHOST, self.port))?),
        };
        let accept = if self.gzip { "Accept-Encoding: gzip\r\n" } else { "" };
        stream.get_mut().write_all(
            format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n{accept}\r\n").as_bytes(),
        )?;
        let mut head = String::with_capacity(512);
        while stream.read_line(&mut head)? > 2 {}
        head.make_ascii_lowercase();
        ensure!(head.starts_with("http/1.1 200"), "{path}: {head}");
        let length: usize =
            between(&head, "content-length: ", "\r").context("no Content-Length")?.parse()?;
        self.received.resize(self.received.len().max(length), 0);
        stream.read_exact(&mut self.received[..length])?;
        self.stream = Some(stream).filter(|_| !head.contains("connection: close"));
        Ok(&self.received[..length])
    }

    pub fn get(&mut self, path: &str) -> Result<&[u8]> {
        let length = self.fetch(path)?.len();
        if !self.gzip {
            return Ok(&self.received[..length]);
        }
        let length = libdeflater::Decompressor::new()
            .gzip_decompress(&self.received[..length], &mut self.unpacked)?;
        Ok(&self.unpacked[..length])
    }

    /// Follows the tokens from `first`. `visit` gets each page with the token that led to it.
    pub fn harvest(
        &mut self,
        first: &str,
        next: impl Fn(&str) -> String,
        mut visit: impl FnMut(&str, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut token = String::new();
        loop {
            let page = self.get(&if token.is_empty() { first.into() } else { next(&token) })?;
            visit(&token, page)?;
            let tail = String::from_utf8_lossy(&page[page.len().saturating_sub(500)..]);
            let found =
                between(&tail, "<resumptionToken", "<").and_then(|rest| rest.split_once('>'));
            token =
                found.map_or("", |(_, token)| token).replace("&amp;", "%26").replace('=', "%3D");
            if token.is_empty() {
                return Ok(());
            }
        }
    }
}

pub fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

/// Requests a second from eight connections that ask for these paths in turn.
pub fn request_rate(port: u16, paths: &[String]) -> Result<f64> {
    const CONNECTIONS: usize = 8;
    const TIME: Duration = Duration::from_secs(1);
    let start = Instant::now();
    let ask = |connection: usize| {
        let (mut client, mut count) = (Client::new(port, false), 0);
        for path in paths
            .iter()
            .cycle()
            .skip(connection * paths.len() / CONNECTIONS)
            .take_while(|_| start.elapsed() < TIME)
        {
            ensure!(client.get(path)?.len() > 1000, "{path} gave no record");
            count += 1;
        }
        Ok(f64::from(count))
    };
    let total = std::thread::scope(|scope| {
        let threads: Vec<_> =
            (0..CONNECTIONS).map(|connection| scope.spawn(move || ask(connection))).collect();
        threads
            .into_iter()
            .map(|thread| thread.join().ok().context("a client thread failed")?)
            .sum::<Result<f64>>()
    })?;
    Ok(total / start.elapsed().as_secs_f64())
}
