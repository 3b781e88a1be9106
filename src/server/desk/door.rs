//! Whether a request may come in, and as whom. The peer's address is no evidence: a proxy has ours.

use std::net::IpAddr;

use actix_web::{
    HttpRequest,
    http::{Method, header},
};
use url::{Host, Origin, Url};

use super::state::Desk;
use crate::{
    accounts::{Holder, SESSION_SECONDS, Users},
    message::{Message, msg},
    server::language::cookies,
};

pub struct Session {
    pub holder: Holder,
    pub token: String,
}

pub struct Door<'a> {
    desk: &'a Desk,
    request: &'a HttpRequest,
    /// The base URL as it is, and as it was at the start.
    published: Vec<Url>,
    /// The Host header, as an address with `http`.
    asked: Option<Url>,
}

impl<'a> Door<'a> {
    pub fn new(desk: &'a Desk, request: &'a HttpRequest) -> Self {
        let published = [&desk.settings.get(), &desk.settings.first]
            .map(|settings| Url::parse(&settings.base_url).ok());
        let host = request.headers().get(header::HOST).and_then(|host| host.to_str().ok());
        let asked = host.and_then(|host| Url::parse(&format!("http://{host}")).ok());
        Self { desk, request, published: published.into_iter().flatten().collect(), asked }
    }

    /// Why the request is turned away, whoever sent it.
    pub fn fault(&self) -> Option<Message> {
        if !self.is_direct() && self.as_published().next().is_none() {
            return Some(msg!("desk-wrong-host"));
        }
        let own = self.published.iter().chain(self.asked.iter().filter(|_| self.is_direct()));
        let is_ours =
            self.sender().is_some_and(|sender| own.map(Url::origin).any(|own| own == sender));
        (self.request.method() == Method::POST && !is_ours).then(|| msg!("desk-wrong-origin"))
    }

    /// Whether the host is the server's own address. Anyone can point a name of theirs at that.
    fn is_direct(&self) -> bool {
        let listening = self.desk.links.address.ip();
        let is_own = |address: IpAddr| {
            address.is_loopback() || address == listening || listening.is_unspecified()
        };
        match self.asked.as_ref().and_then(Url::host) {
            Some(Host::Domain(name)) => name == "localhost",
            Some(Host::Ipv4(address)) => is_own(address.into()),
            Some(Host::Ipv6(address)) => is_own(address.into()),
            None => false,
        }
    }

    fn as_published(&self) -> impl Iterator<Item = &Url> {
        self.published
            .iter()
            .filter(|url| self.asked.as_ref().is_some_and(|asked| asked.host() == url.host()))
    }

    /// The origin of the page that sent a form.
    fn sender(&self) -> Option<Origin> {
        let headers = self.request.headers();
        let address = headers.get(header::ORIGIN).or(headers.get(header::REFERER))?;
        Some(Url::parse(address.to_str().ok()?).ok()?.origin())
    }

    /// A browser sends a host's cookies to all its ports, where another desk may be.
    fn cookie_name(&self) -> String {
        format!("desk-{}", self.desk.links.address.port())
    }

    pub fn session(&self, users: &Users) -> Option<Session> {
        cookies(self.request, &self.cookie_name()).find_map(|token| {
            let holder = self.desk.links.sessions().resume(token, users, self.desk.now())?;
            Some(Session { holder, token: token.into() })
        })
    }

    /// `None` takes the cookie away. With no path, it holds for the desk under whatever prefix the
    /// browser sees, and for nothing else on the host.
    pub fn cookie(&self, token: Option<&str>) -> String {
        let is_secure = match self.sender().filter(|_| self.request.method() == Method::POST) {
            Some(origin) => origin.ascii_serialization().starts_with("https:"),
            None => !self.is_direct() && self.as_published().any(|url| url.scheme() == "https"),
        };
        format!(
            "{}={}; Max-Age={}; HttpOnly; SameSite=Lax{}",
            self.cookie_name(),
            token.unwrap_or_default(),
            token.map_or(0, |_| SESSION_SECONDS),
            if is_secure { "; Secure" } else { "" }
        )
    }
}
