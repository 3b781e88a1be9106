//! Requests to one address and to where it redirects. No proxy is used, and no link is followed.

use std::{
    io::Read,
    str::FromStr,
    time::{Duration, SystemTime},
};

use anyhow::{Context, Result, bail, ensure};
use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use ureq::{
    Agent, Body,
    http::{HeaderMap, HeaderName, HeaderValue, Response},
    tls::{RootCerts, TlsConfig},
};
use url::Url;

use crate::{
    limits,
    message::{Message, msg},
    oai::Verb,
    record::printable,
    statement::identifier::web_address,
};

#[derive(Clone)]
pub struct Endpoint {
    pub url: Url,
    /// The base URL that it should give as its own. It is never contacted.
    pub known_as: Url,
    /// Arguments of the protocol that stood in the address as it was given.
    pub pasted: Vec<(String, String)>,
    /// Sent to this host alone, since they may hold a password.
    pub headers: Vec<Header>,
    agent: Agent,
}

#[derive(Clone)]
pub struct Header(pub HeaderName, pub HeaderValue);

impl FromStr for Header {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        let read = |(name, value): (&str, &str)| {
            Some(Self(name.trim().parse().ok()?, value.trim().parse().ok()?))
        };
        raw.split_once(':').and_then(read).ok_or_else(|| msg!("not-a-header"))
    }
}

const MOST_REDIRECTS: u32 = 5;

pub struct Reply {
    pub status: u16,
    headers: HeaderMap,
    /// Decompressed.
    pub body: Vec<u8>,
}

/// A response that asking again will not make smaller.
#[derive(Debug)]
pub struct TooLarge;

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", msg!("response-too-large", limit = limits::RESPONSE_BYTES / limits::MIB))
    }
}

impl std::error::Error for TooLarge {}

impl FromStr for Endpoint {
    type Err = Message;

    /// Also takes an address copied from a browser, with `?verb=Identify` on it.
    fn from_str(raw: &str) -> Result<Self, Message> {
        let url = web_address(raw.trim())
            .filter(|url| url.username().is_empty() && url.password().is_none());
        let mut url = url.ok_or(msg!("not-an-endpoint"))?;
        url.set_fragment(None);
        let is_its_own = |pair: &&str| {
            let name = pair.split('=').next().unwrap_or_default();
            !["", "verb"].contains(&name)
                && !Verb::ALL.iter().any(|verb| verb.arguments().contains(&name))
        };
        let pasted = url.query_pairs().filter(|(name, _)| name != "verb" && !is_its_own(&&**name));
        let pasted = pasted
            .filter(|(_, value)| !value.is_empty())
            .map(|(name, value)| (name.into(), value.into()))
            .collect();
        let own: Vec<_> = url.query().unwrap_or_default().split('&').filter(is_its_own).collect();
        let query = own.join("&");
        url.set_query(Some(query.as_str()).filter(|query| !query.is_empty()));
        let config = Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .max_redirects(MOST_REDIRECTS)
            .timeout_connect(Some(Duration::from_secs(20)))
            .timeout_recv_response(Some(Duration::from_secs(120)))
            .timeout_global(Some(Duration::from_secs(600)))
            .user_agent(concat!("tcm-oai/", env!("CARGO_PKG_VERSION")))
            .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build());
        Ok(Self {
            known_as: url.clone(),
            url,
            pasted,
            headers: Vec::new(),
            agent: config.build().into(),
        })
    }
}

impl Endpoint {
    pub fn address(&self, arguments: &[(&str, &str)]) -> Url {
        let mut url = self.url.clone();
        url.query_pairs_mut().extend_pairs(arguments);
        url
    }

    pub fn get(&self, url: &Url, encoding: &str) -> Result<Reply> {
        // ureq would pass the headers on to whichever host a redirect names.
        let mut url = url.clone();
        for _ in 0..=MOST_REDIRECTS {
            let mut request = self.agent.get(url.as_str()).header("Accept-Encoding", encoding);
            let is_upgrade =
                url.host() == self.url.host() && url.scheme() == "https" && url.port().is_none();
            if url.origin() == self.url.origin() || is_upgrade {
                for Header(name, value) in &self.headers {
                    request = request.header(name, value);
                }
            }
            let reply = Reply::read(request.config().max_redirects(0).build().call()?)?;
            let location =
                reply.headers.get("location").filter(|_| (300..400).contains(&reply.status));
            match location {
                Some(location) => url = url.join(&String::from_utf8_lossy(location.as_bytes()))?,
                None => return Ok(reply),
            }
        }
        bail!(msg!("too-many-redirects", count = MOST_REDIRECTS))
    }

    pub fn post(&self, arguments: &[(&str, &str)]) -> Result<Reply> {
        Reply::read(self.agent.post(self.url.as_str()).send_form(arguments.iter().copied())?)
    }
}

impl Reply {
    fn read(response: Response<Body>) -> Result<Self> {
        let (parts, body) = response.into_parts();
        let mut reply =
            Self { status: parts.status.as_u16(), headers: parts.headers, body: Vec::new() };
        let sent = within_limit(body.into_reader())?;
        let unpacked = match reply.header("content-encoding").to_ascii_lowercase().as_str() {
            "" | "identity" => Ok(sent),
            "gzip" | "x-gzip" => within_limit(MultiGzDecoder::new(sent.as_slice())),
            // Some servers leave out the zlib wrapper.
            "deflate" if sent.first().is_some_and(|byte| byte & 0x0F == 8) => {
                within_limit(ZlibDecoder::new(sent.as_slice()))
            }
            "deflate" => within_limit(DeflateDecoder::new(sent.as_slice())),
            other => bail!(msg!("encoding-not-asked", encoding = printable(other))),
        };
        reply.body = unpacked.with_context(|| msg!("cannot-decompress"))?;
        Ok(reply)
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default().trim()
    }

    /// How long a 503 or a 429 asks to be left alone.
    pub fn retry_after(&self) -> Option<Duration> {
        let text = Some(self.header("retry-after")).filter(|_| matches!(self.status, 429 | 503))?;
        let time = |text| {
            let with_offset =
                || chrono::DateTime::parse_from_rfc2822(text).ok().map(SystemTime::from);
            httpdate::parse_http_date(text).ok().or_else(with_offset)
        };
        // The provider's clock need not agree with ours.
        let now = time(self.header("date")).unwrap_or_else(SystemTime::now);
        let until = || {
            Some(time(text)?.duration_since(now).unwrap_or_default().as_secs_f64().ceil() as u64)
        };
        text.parse().ok().or_else(until).map(Duration::from_secs)
    }
}

fn within_limit(input: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limits::RESPONSE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= limits::RESPONSE_BYTES, TooLarge);
    Ok(bytes)
}
