//! A record's thumbnail, and the links to its scans. The reader's browser fetches them, never the server.

use maud::{Markup, html};

use super::{layout::Page, public::Public};
use crate::{
    message::msg,
    profile::Kind,
    record::Field,
    statement::{identifier::web_address, link::served_picture},
};

fn addressed(record: &Public, kind: Kind) -> impl Iterator<Item = (&Field, url::Url)> {
    let fields = record
        .profile
        .element_of_kind(kind)
        .into_iter()
        .flat_map(|term| term.fields(&record.fields));
    fields.filter_map(|field| Some((field, web_address(&field.value.as_ref()?.text)?)))
}

pub fn has_any(record: &Public) -> bool {
    [Kind::DigitalCopy, Kind::Thumbnail, Kind::Manifest]
        .into_iter()
        .any(|kind| addressed(record, kind).next().is_some())
}

/// It leads to the scan, or else to the record's page.
pub fn thumbnail(page: &Page<'_>, record: &Public) -> Markup {
    const SIDE: u32 = 400;
    let address = addressed(record, Kind::Thumbnail).next().map(|(_, address)| address);
    let Some(address) = address.filter(|address| page.admit_picture(address)) else {
        return Markup::default();
    };
    let source = served_picture(address.as_str(), Some(SIDE)).unwrap_or(address.into());
    let href = addressed(record, Kind::DigitalCopy)
        .next()
        .map_or_else(|| page.record_href(&record.id), |(_, copy)| copy.into());
    html! { a.thumbnail href=(href) { img src=(source) alt=(page.t(msg!("page-thumbnail"))) loading="lazy" referrerpolicy="no-referrer"; } }
}

/// The first `most` of each kind.
pub fn links(page: &Page<'_>, record: &Public, most: usize) -> Markup {
    let links = html! {
        @for (field, address) in addressed(record, Kind::DigitalCopy).take(most) {
            a href=(address) {
                @match field.values(Some("copyLabel")).next().filter(|_| most > 1) {
                    Some(label) => (record.script.show(label)),
                    None => (page.t(msg!("page-read-online"))),
                }
            } " "
        }
        @for (_, address) in addressed(record, Kind::Manifest).take(most) { a href=(address) { "IIIF" } " " }
    };
    html! { @if !links.0.is_empty() { p.scans { (links) } } }
}
