//! What every page shares: its language, its links, its frame and its headers.

use std::{cell::RefCell, collections::BTreeSet, sync::Arc};

use actix_web::http::{StatusCode, header};
use maud::{DOCTYPE, Markup, html};
use url::form_urlencoded;

use super::{
    text::in_its_language,
    visit::{Reply, Visit},
};
use crate::{
    message::{Language, Message, msg},
    publish::Publication,
    record::{IsoDate, Text},
    server::{compress::Compressor, language},
    settings::Settings,
    store::Snapshot,
};

pub struct Page<'a> {
    pub visit: &'a Visit,
    pub settings: Arc<Settings>,
    pub view: &'a Snapshot<'a>,
    pub publication: &'a Publication,
    /// Those that have a value, without `lang`.
    pub parameters: Vec<(String, Text)>,
    language: Language,
    chose_language: bool,
    /// Where the pictures on it are from, which is all that its content policy allows.
    picture_origins: RefCell<BTreeSet<String>>,
}

pub struct Content {
    pub status: StatusCode,
    /// Where a redirect leads.
    pub location: Option<String>,
    pub title: String,
    pub head: Markup,
    pub body: Markup,
    /// It is sent in place of a page.
    pub download: Option<Download>,
}

pub struct Download {
    /// Under which it is saved: in ASCII, with no quotation mark.
    pub name: Option<String>,
    pub media_type: &'static str,
    pub text: String,
}

impl Content {
    pub fn of_download(download: Download) -> Self {
        Self { download: Some(download), ..Self::new("", Markup::default()) }
    }
    pub fn new(title: impl Into<String>, body: Markup) -> Self {
        Self {
            status: StatusCode::OK,
            location: None,
            title: title.into(),
            head: Markup::default(),
            download: None,
            body,
        }
    }
}

impl<'a> Page<'a> {
    pub fn new(visit: &'a Visit, view: &'a Snapshot<'a>, publication: &'a Publication) -> Self {
        const MOST_PARAMETERS: usize = 24;
        let pairs = form_urlencoded::parse(visit.address.query().unwrap_or_default().as_bytes())
            .take(MOST_PARAMETERS);
        let mut parameters: Vec<_> = pairs
            .filter_map(|(name, value)| Some((name.into_owned(), Text::new(&value)?)))
            .collect();
        let chosen = parameters
            .extract_if(.., |(name, _)| name == "lang")
            .filter_map(|(_, tag)| Language::from_tag(&tag))
            .last();
        let language = chosen.unwrap_or(visit.usual_language);
        Self {
            visit,
            settings: visit.settings.clone(),
            view,
            publication,
            parameters,
            language,
            chose_language: chosen.is_some(),
            picture_origins: RefCell::default(),
        }
    }

    pub fn t(&self, message: Message) -> String {
        message.in_language(self.language)
    }

    /// A profile has its labels in each language.
    pub fn label<'l>(&self, labels: &'l [String; 2]) -> &'l str {
        &labels[self.language as usize]
    }

    pub fn record_count(&self, count: impl TryInto<u64>) -> String {
        let count: u64 = count.try_into().unwrap_or(0);
        self.t(msg!("page-record-count", count, number = super::text::grouped(count)))
    }

    pub fn parameter(&self, name: &str) -> Option<&str> {
        self.parameters.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    /// A link within the site. It has the base URL's path, so it works behind a proxy.
    pub fn href<'p>(
        &self,
        route: &str,
        parameters: impl IntoIterator<Item = (&'p str, &'p str)>,
    ) -> String {
        format!("{}{route}{}", self.publication.base_url.site_path(), query(parameters))
    }

    /// This page's parameters, with some left out and some added.
    pub fn changed<'p>(
        &'p self,
        keeps: impl Fn(&str, &str) -> bool,
        added: &[(&'p str, &'p str)],
    ) -> String {
        let kept = self
            .parameters
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
            .filter(|(name, value)| keeps(name, value));
        Some(query(kept.chain(added.iter().copied())))
            .filter(|query| !query.is_empty())
            .unwrap_or("?".into())
    }

    pub fn search_form(&self, kept: Markup) -> Markup {
        html! {
            form.search role="search" action=(self.href("search", [])) {
                input type="search" name="q" value=[self.parameter("q")] aria-label=(self.t(msg!("page-search-catalogue")))
                    placeholder=(self.t(msg!("page-title-author-or-pinyin")));
                (kept)
                button { (self.t(msg!("page-search"))) }
            }
        }
    }

    pub fn notice(&self, status: StatusCode, title: String, explanation: String) -> Content {
        Content {
            status,
            ..Content::new(
                &title,
                html! { h1 { (title) } p { (explanation) } (self.search_form(Markup::default())) },
            )
        }
    }

    pub fn not_found(&self) -> Content {
        self.notice(
            StatusCode::NOT_FOUND,
            self.t(msg!("page-not-found")),
            self.t(msg!("page-there-is-nothing-at")),
        )
    }

    /// Returns whether the page may show it.
    pub fn admit_picture(&self, address: &url::Url) -> bool {
        // A policy has no way to quote a host's name.
        let is_plain = |host: &str| {
            host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-".contains(&byte))
        };
        let may = self.settings.thumbnails && address.host_str().is_some_and(is_plain);
        self.picture_origins
            .borrow_mut()
            .extend(may.then(|| address.origin().ascii_serialization()));
        may
    }

    fn policy(&self) -> String {
        let origins: String =
            self.picture_origins.borrow().iter().flat_map(|origin| [" ", origin]).collect();
        format!(
            "default-src 'none'; style-src 'self'; img-src data:{origins}; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
        )
    }

    pub fn reply(&self, mut content: Content, compressor: &mut Compressor) -> Reply {
        let mut headers = vec![(header::X_CONTENT_TYPE_OPTIONS, "nosniff".into())];
        let text = match content.download.take() {
            Some(Download { name, media_type, text }) => {
                headers.push((header::CONTENT_TYPE, media_type.into()));
                headers.extend(name.map(|name| {
                    (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\""))
                }));
                text
            }
            None => {
                headers.extend(self.headers(&content));
                self.frame(&content).into_string()
            }
        };
        Reply {
            status: content.status,
            headers,
            body: compressor.encode(text.into_bytes(), self.visit.encoding),
        }
    }

    fn headers(&self, content: &Content) -> Vec<(header::HeaderName, String)> {
        let mut headers = vec![
            (header::CONTENT_TYPE, "text/html; charset=utf-8".into()),
            (header::CONTENT_SECURITY_POLICY, self.policy()),
            (header::VARY, "Accept-Language, Cookie".into()),
            (header::CONTENT_LANGUAGE, self.language.tag().into()),
        ];
        if let Some(location) = &content.location {
            // An undo can take the move back, so a browser must not remember it for good.
            headers.extend([
                (header::LOCATION, location.clone()),
                (header::CACHE_CONTROL, "no-cache".into()),
            ]);
        }
        if self.chose_language {
            let path = self.publication.base_url.site_path().split(';').next().unwrap_or("/");
            headers.push((
                header::SET_COOKIE,
                format!("{}; Path={path}", language::remembering(self.language)),
            ));
        }
        headers
    }

    fn frame(&self, content: &Content) -> Markup {
        let settings = &self.settings;
        let sections = [
            ("search", msg!("page-search")),
            ("works", msg!("page-works")),
            ("explore", Message::verbatim("OAI-PMH")),
            ("quality", msg!("page-quality")),
        ];
        let is_on = |route: &str| match route {
            "quality" => settings.quality,
            "works" => self.publication.works.are_grouped,
            _ => true,
        };
        let (other_tag, other_name) = language::other(self.language);
        html! {
            (DOCTYPE)
            html lang=(self.language.tag()) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { @if content.title != settings.name.as_str() { (content.title) " – " } (settings.name) }
                    link rel="icon" href="data:,";
                    link rel="stylesheet" href=(self.href("site.css", []));
                    (content.head)
                }
                body {
                    a.skip href="#main" { (self.t(msg!("page-skip-to-content"))) }
                    header {
                        a.name href=(self.href("", [])) { (in_its_language(&settings.name)) }
                        nav aria-label=(self.t(msg!("page-site"))) {
                            @for (route, label) in sections.into_iter().filter(|(route, _)| is_on(route)) {
                                a href=(self.href(route, [])) aria-current=[self.visit.pattern.ends_with(route).then_some("page")] { (self.t(label)) }
                            }
                            a href=(self.changed(|_, _| true, &[("lang", other_tag)])) lang=(other_tag) hreflang=(other_tag) { (other_name) }
                        }
                    }
                    main #main { (content.body) }
                    footer {
                        @for address in settings.admin_email.iter() { span { (address) } }
                        span { "tcm-oai " (env!("CARGO_PKG_VERSION")) }
                    }
                }
            }
        }
    }
}

/// With its `?`, or empty.
pub fn query<'p>(parameters: impl IntoIterator<Item = (&'p str, &'p str)>) -> String {
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(parameters).finish();
    if query.is_empty() { query } else { format!("?{query}") }
}

impl Page<'_> {
    pub fn years(&self, start: IsoDate, end: IsoDate) -> String {
        self.t(super::text::years(start, end))
    }

    /// Centuries count from 0, which is the years 0 to 99. All before that are -1.
    pub fn century(&self, century: i32) -> String {
        match century {
            ..0 => self.t(msg!("page-bce")),
            _ => format!("{}–{}", (century * 100).max(1), century * 100 + 99),
        }
    }
}
