//! The language in which a browser is answered.

use actix_web::{
    HttpRequest,
    http::header::{self, AcceptLanguage, Header},
};

use crate::message::Language;

/// The values of the cookies with this name.
pub fn cookies<'a>(request: &'a HttpRequest, name: &'a str) -> impl Iterator<Item = &'a str> {
    let pairs = request
        .headers()
        .get_all(header::COOKIE)
        .flat_map(|line| line.as_bytes().split(|&byte| byte == b';'));
    pairs.filter_map(move |pair| {
        str::from_utf8(pair).ok()?.trim().strip_prefix(name)?.strip_prefix('=')
    })
}

/// The one that was chosen before, or else the browser's.
pub fn usual(request: &HttpRequest) -> Language {
    let accepted = || {
        let tags = AcceptLanguage::parse(request).ok()?.ranked();
        tags.iter().find_map(|tag| Language::from_tag(tag.item()?.as_str()))
    };
    cookies(request, "lang").find_map(Language::from_tag).or_else(accepted).unwrap_or_default()
}

/// The cookie that remembers a choice, without its path.
pub fn remembering(language: Language) -> String {
    format!("lang={}; Max-Age=31536000; SameSite=Lax; HttpOnly", language.tag())
}

/// The tag of the language to offer instead, and its own name for itself.
pub fn other(language: Language) -> (&'static str, &'static str) {
    match language {
        Language::English => (Language::Chinese.tag(), "中文"),
        Language::Chinese => (Language::English.tag(), "English"),
    }
}
