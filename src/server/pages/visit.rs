//! A request for a page and its reply, in forms that can pass between threads.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use actix_web::{
    HttpRequest, HttpResponse,
    http::{
        StatusCode, Uri,
        header::{ContentEncoding, HeaderName},
    },
};

use crate::{
    message::Language,
    server::{
        compress::{self, Encoded},
        language,
    },
    settings::Settings,
    store::SetInfo,
};

pub struct Visit {
    /// As it was sent, without the base URL's path.
    pub address: Uri,
    /// Of its route. Empty if it has none.
    pub pattern: String,
    pub usual_language: Language,
    pub encoding: ContentEncoding,
    pub settings: Arc<Settings>,
    pub overview: Arc<OverviewCache>,
}

/// The sets and the centuries of the whole collection, in one state of it.
pub struct Overview {
    pub version: (i64, i64),
    pub records: i64,
    pub centuries: BTreeMap<i32, i64>,
    /// In the order of their specs.
    pub sets: Vec<SetInfo>,
}

pub type OverviewCache = Mutex<Option<Arc<Overview>>>;

impl Visit {
    pub fn new(
        request: &HttpRequest,
        settings: Arc<Settings>,
        overview: Arc<OverviewCache>,
    ) -> Self {
        Self {
            address: request.uri().clone(),
            pattern: request.match_pattern().unwrap_or_default(),
            usual_language: language::usual(request),
            encoding: compress::preferred(request),
            settings,
            overview,
        }
    }

    /// What stands for the last part of the pattern, still escaped.
    pub fn rest_of_path(&self) -> &str {
        self.address
            .path()
            .splitn(self.pattern.matches('/').count() + 1, '/')
            .last()
            .unwrap_or_default()
    }
}

pub struct Reply {
    pub status: StatusCode,
    pub headers: Vec<(HeaderName, String)>,
    pub body: Encoded,
}

impl Reply {
    pub fn into_response(self) -> HttpResponse {
        let mut response = HttpResponse::build(self.status);
        self.headers.into_iter().for_each(|header| _ = response.insert_header(header));
        self.body.finish(&mut response)
    }
}
