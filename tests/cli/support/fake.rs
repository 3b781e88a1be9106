//! A provider on loopback that answers as a test tells it to.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
};

use super::Server;

#[derive(Clone, Default)]
pub struct Request {
    pub method: String,
    /// The path with its query.
    pub target: String,
    pub encoding: String,
    /// Its lines, in lower case.
    pub head: String,
    pub body: String,
}

pub struct Reply {
    pub status: u16,
    pub headers: Vec<(&'static str, String)>,
    pub body: Vec<u8>,
}

pub struct Fake {
    /// Its base URL.
    pub url: String,
    targets: Arc<Mutex<Vec<String>>>,
}

impl Fake {
    /// It answers until the tests end.
    pub fn start(mut answer: impl FnMut(&Request) -> Reply + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/oai", listener.local_addr().unwrap());
        let targets = Arc::new(Mutex::new(Vec::new()));
        let seen = targets.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming().map(Result::unwrap) {
                let request = Request::read(&stream);
                seen.lock().unwrap().push(request.target.clone());
                // The client may have hung up on an answer that is too long.
                _ = answer(&request).write(&stream);
            }
        });
        Self { url, targets }
    }

    /// What was asked for since the last call.
    pub fn requests(&self) -> Vec<String> {
        std::mem::take(&mut self.targets.lock().unwrap())
    }
}

impl Request {
    fn read(stream: &TcpStream) -> Self {
        let mut input = BufReader::new(stream);
        let head: Vec<_> = input
            .by_ref()
            .lines()
            .map(Result::unwrap)
            .take_while(|line| !line.is_empty())
            .collect();
        let header = |wanted: &str| {
            let mut fields = head.iter().filter_map(|line| line.split_once(": "));
            fields
                .find(|(name, _)| name.eq_ignore_ascii_case(wanted))
                .map_or("", |(_, value)| value)
        };
        let (start, mut body): (Vec<_>, _) = (head[0].split(' ').collect(), String::new());
        input
            .take(header("content-length").parse().unwrap_or(0))
            .read_to_string(&mut body)
            .unwrap();
        let encoding = header("accept-encoding").into();
        Self {
            method: start[0].into(),
            target: start[1].into(),
            encoding,
            head: head.join("\n").to_lowercase(),
            body,
        }
    }

    pub fn has(&self, text: &str) -> bool {
        self.target.contains(text)
    }

    pub fn sent_to(&self, server: &Server) -> Reply {
        let accept = [("accept-encoding", self.encoding.as_str())];
        let response = server.request(&self.method, &self.target, &accept, &self.body);
        let headers = ["content-type", "content-encoding"]
            .map(|name| (name, response.header(name).to_owned()));
        let headers = headers.into_iter().filter(|(_, value)| !value.is_empty()).collect();
        Reply { status: response.status, headers, body: response.bytes }
    }
}

impl Reply {
    pub fn new(status: u16, body: impl Into<Vec<u8>>) -> Self {
        Self { status, headers: Vec::new(), body: body.into() }
    }

    pub fn with(mut self, name: &'static str, value: &str) -> Self {
        self.headers.retain(|(own, _)| *own != name);
        self.headers.push((name, value.into()));
        self
    }

    /// A compressed body stays as it is.
    pub fn replace(mut self, old: &str, new: &str) -> Self {
        if let Ok(text) = str::from_utf8(&self.body) {
            self.body = text.replace(old, new).into();
        }
        self
    }

    fn write(&self, mut stream: &TcpStream) -> std::io::Result<()> {
        let headers = self.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n"));
        let head = format!(
            "HTTP/1.1 {} X\r\n{}Content-Length: {}\r\nConnection: close\r\n\r\n",
            self.status,
            headers.collect::<String>(),
            self.body.len()
        );
        stream.write_all(&[head.as_bytes(), &self.body].concat())
    }
}
