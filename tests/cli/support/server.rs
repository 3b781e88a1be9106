use std::{
    collections::BTreeMap,
    io::{BufRead, BufReader, Read},
    process::{Child, Command, Stdio},
};

use ureq::http::HeaderMap;

pub struct Server {
    pub process: Child,
    /// `127.0.0.1:PORT`
    pub address: String,
}

pub struct Response {
    pub status: u16,
    pub headers: HeaderMap,
    pub bytes: Vec<u8>,
    pub body: String,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Server {
    pub fn start(command: &mut Command) -> Self {
        Self::start_at(command.stderr(Stdio::null()), "127.0.0.1:0")
    }

    pub fn start_at(command: &mut Command, address: &str) -> Self {
        let process = command.args(["--listen", address]).stdout(Stdio::piped()).spawn().unwrap();
        let (mut server, mut line) = (Self { process, address: String::new() }, String::new());
        BufReader::new(server.process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        server.address =
            line.split('/').nth(2).unwrap_or_else(|| panic!("the server did not start")).into();
        server
    }

    pub fn url(&self) -> String {
        format!("http://{}/oai", self.address)
    }

    pub fn request(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &str,
    ) -> Response {
        let config =
            ureq::Agent::config_builder().http_status_as_error(false).max_redirects(0).proxy(None);
        let agent = config.accept_encoding("").build().new_agent();
        let request = ureq::http::Request::builder()
            .method(method)
            .uri(format!("http://{}{path}", self.address));
        let request =
            headers.iter().fold(request, |request, (name, value)| request.header(*name, *value));
        let response = if method == "POST" {
            agent.run(request.body(body).unwrap())
        } else {
            agent.run(request.body(()).unwrap())
        };
        let (parts, body) = response.unwrap().into_parts();
        let mut bytes = Vec::new();
        body.into_reader().read_to_end(&mut bytes).unwrap();
        Response {
            status: parts.status.as_u16(),
            headers: parts.headers,
            body: String::from_utf8_lossy(&bytes).into(),
            bytes,
        }
    }

    pub fn get(&self, path: &str) -> Response {
        self.request("GET", path, &[], "")
    }

    /// Every answer of the protocol is well-formed XML under HTTP 200.
    #[track_caller]
    pub fn oai(&self, query: &str) -> Response {
        let response = self.get(&format!("/oai?{query}"));
        assert_eq!(
            (response.status, response.header("content-type")),
            (200, "text/xml; charset=utf-8")
        );
        roxmltree::Document::parse(&response.body).unwrap();
        response
    }

    pub fn record(&self, id: &str, prefix: &str) -> Response {
        self.oai(&format!("verb=GetRecord&metadataPrefix={prefix}&identifier=oai:x.org:{id}"))
    }

    /// Follows the tokens to the end.
    pub fn pages(&self, verb: &str, arguments: &str) -> Vec<Response> {
        let next = |page: &Response| {
            Some(self.oai(&format!("verb={verb}&resumptionToken={}", page.token()?)))
        };
        std::iter::successors(Some(self.oai(&format!("verb={verb}&{arguments}"))), next).collect()
    }

    /// The ids in a list of oai_dc headers.
    pub fn ids(&self, arguments: &str) -> Vec<String> {
        self.pages("ListIdentifiers", &format!("metadataPrefix=oai_dc&{arguments}"))
            .iter()
            .flat_map(Response::ids)
            .collect()
    }

    pub fn datestamps(&self, prefix: &str) -> BTreeMap<String, String> {
        let pages = self.pages("ListIdentifiers", &format!("metadataPrefix={prefix}"));
        pages.iter().flat_map(|page| page.ids().into_iter().zip(page.texts("datestamp"))).collect()
    }

    /// The ids whose datestamps differ from these.
    pub fn moved_since(&self, before: &BTreeMap<String, String>, prefix: &str) -> Vec<String> {
        self.datestamps(prefix)
            .into_iter()
            .filter(|(id, now)| before.get(id) != Some(now))
            .map(|(id, _)| id)
            .collect()
    }
}

impl Response {
    pub fn saved(bytes: Vec<u8>) -> Self {
        let body = String::from_utf8_lossy(&bytes).into();
        Self { status: 200, headers: HeaderMap::new(), bytes, body }
    }
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    fn select(
        &self,
        name: &str,
        read: impl Fn(roxmltree::Node<'_, '_>) -> Option<String>,
    ) -> Vec<String> {
        // `dc:identifier` is the one in the metadata; `identifier` is the header's.
        let (name, wants_dc) = name.strip_prefix("dc:").map_or((name, false), |name| (name, true));
        let document = roxmltree::Document::parse(&self.body).unwrap();
        let is_dc = |node: &roxmltree::Node<'_, '_>| {
            node.tag_name().namespace() == Some("http://purl.org/dc/elements/1.1/")
        };
        document
            .descendants()
            .filter(|node| node.tag_name().name() == name && is_dc(node) == wants_dc)
            .filter_map(read)
            .collect()
    }

    pub fn texts(&self, name: &str) -> Vec<String> {
        self.select(name, |node| Some(node.text().unwrap_or_default().into()))
    }

    pub fn attributes(&self, name: &str, attribute: &str) -> Vec<String> {
        self.select(name, |node| {
            Some(node.attributes().find(|found| found.name() == attribute)?.value().into())
        })
    }

    pub fn ids(&self) -> Vec<String> {
        self.select("header", |header| {
            Some(header.first_element_child()?.text()?.splitn(3, ':').last()?.into())
        })
    }

    /// The id and first title of each record. A deleted one has no title.
    pub fn titles(&self) -> Vec<(String, Option<String>)> {
        let document = roxmltree::Document::parse(&self.body).unwrap();
        let title = |record: roxmltree::Node<'_, '_>| {
            Some(record.descendants().find(|node| node.has_tag_name("title"))?.text()?.into())
        };
        let headers = document.descendants().filter(|node| node.has_tag_name("header"));
        self.ids().into_iter().zip(headers.map(|header| title(header.parent()?))).collect()
    }

    pub fn errors(&self) -> Vec<String> {
        self.attributes("error", "code")
    }

    pub fn token(&self) -> Option<String> {
        self.texts("resumptionToken").pop().filter(|token| !token.is_empty())
    }

    /// The body with every time in it replaced.
    pub fn timeless(&self) -> String {
        let mut body = self.body.clone();
        let times =
            [self.texts("responseDate"), self.texts("datestamp"), self.texts("earliestDatestamp")];
        for time in
            times.concat().into_iter().chain(self.attributes("resumptionToken", "expirationDate"))
        {
            body = body.replace(&time, "TIME");
        }
        body
    }

    /// For snapshots: a line for each element.
    pub fn outline(&self) -> String {
        self.timeless().replace("><", ">\n<")
    }
}
