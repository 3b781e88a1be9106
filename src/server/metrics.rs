//! Prometheus metrics. Every label comes from a fixed list, never from a request's text.

use std::time::Duration;

use prometheus_client::{
    encoding::{EncodeLabelSet, text::encode},
    metrics::{
        counter::Counter,
        family::Family,
        histogram::{Histogram, exponential_buckets},
    },
    registry::Registry,
};

use crate::{oai::Served, publish::Publication};

#[derive(Clone, Debug, Hash, PartialEq, Eq, EncodeLabelSet)]
struct RequestLabels {
    verb: &'static str,
    format: String,
    error: &'static str,
}

pub struct Metrics {
    registry: Registry,
    requests: Family<RequestLabels, Counter>,
    latency: Family<[(&'static str, &'static str); 1], Histogram>,
    records: Family<[(&'static str, String); 1], Counter>,
    /// Answers of 503.
    pub unavailable: Counter,
}

impl Metrics {
    pub fn new() -> Self {
        let latency: Family<_, _> =
            Family::new_with_constructor(|| Histogram::new(exponential_buckets(0.0001, 4.0, 9)));
        let (requests, records, unavailable) =
            (Family::default(), Family::default(), Counter::default());
        let mut registry = Registry::with_prefix("tcm_oai");
        registry.register("requests", "OAI-PMH requests", requests.clone());
        registry.register(
            "request_duration_seconds",
            "Time to make and compress an OAI-PMH response",
            latency.clone(),
        );
        registry.register("records_served", "Records and headers sent", records.clone());
        registry.register("unavailable", "Requests answered with 503", unavailable.clone());
        Self { registry, requests, latency, records, unavailable }
    }

    pub fn count(&self, served: Served, publication: &Publication, took: Duration) {
        let verb = served.verb.map_or("none", |verb| verb.as_str());
        let format = publication
            .formats
            .iter()
            .find(|format| format.id == served.format)
            .map_or("none", |format| &format.prefix);
        let error = served.error.map_or("none", |code| code.as_str());
        self.requests.get_or_create(&RequestLabels { verb, format: format.into(), error }).inc();
        self.latency.get_or_create(&[("verb", verb)]).observe(took.as_secs_f64());
        if served.records > 0 {
            self.records.get_or_create(&[("format", format.into())]).inc_by(served.records as u64);
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        _ = encode(&mut text, &self.registry);
        text
    }
}
