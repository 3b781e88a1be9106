//! The path of the base URL, which a proxy may pass on or take off.

use actix_web::{dev::ServiceRequest, http::Uri};
use percent_encoding::percent_decode_str;

use crate::{publish::Reader, settings::Settings};

/// Leads a request under the prefix to its route. Another command may have changed the base URL
/// since the server started, and the links in the records with it.
pub fn take_off(request: &mut ServiceRequest, settings: &Settings, reader: &mut Reader) {
    let path = request.path();
    if path == "/oai" || request.resource_map().has_resource(path) {
        return;
    }
    let rest = reader
        .known_publication()
        .and_then(|publication| below(path, publication.base_url.site_path()))
        .or_else(|| {
            reader.read(|_, publication| Ok(below(path, publication.base_url.site_path()))).ok()?
        })
        .or_else(|| below(path, settings.base_url.site_path()));
    let address = rest.map(|rest| format!("/{rest}?{}", request.query_string()).parse::<Uri>());
    if let Some(Ok(address)) = address {
        request.match_info_mut().get_mut().update(&address);
        request.head_mut().uri = address;
    }
}

/// What follows the prefix, however either is escaped.
fn below<'a>(path: &'a str, prefix: &str) -> Option<&'a str> {
    let mut rest = path.strip_prefix('/').filter(|_| prefix != "/")?;
    for step in prefix.trim_matches('/').split('/') {
        let (own, later) = rest.split_once('/').unwrap_or((rest, ""));
        if !percent_decode_str(own).eq(percent_decode_str(step)) {
            return None;
        }
        rest = later;
    }
    Some(rest)
}
