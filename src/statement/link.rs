//! Web addresses of scans: whether the public can follow one, and what it leads to.

use url::{Host, Url};

use super::{fold, identifier::web_address, is_cjk, words::WORDS};
use crate::profile::Kind;

/// Of several signs, the first of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// A table of contents, a review, a catalogue record.
    Related,
    Manifest,
    Thumbnail,
    Copy,
}

impl Link {
    pub fn name(self) -> &'static str {
        match self {
            Self::Related => "related",
            Self::Manifest => "manifest",
            Self::Thumbnail => "thumbnail",
            Self::Copy => "copy",
        }
    }

    /// What an address, or a note on one, shows it to be.
    pub fn shown_by(text: &str) -> Option<Self> {
        let Some(address) = web_address(text) else { return Self::named_in(&fold(text)) };
        let path = address.path().to_ascii_lowercase();
        let steps: Vec<_> = path.split_terminator('/').collect();
        let is_small = |step: &&str| {
            step.starts_with("thumb") || step.contains("_thumb") || step.ends_with("thumbnails")
        };
        match (*steps.last()?, ending(&address).as_str()) {
            (name, _) if name == "manifest" || name.ends_with("manifest.json") => {
                Some(Self::Manifest)
            }
            (_, "pdf" | "djvu" | "tif" | "tiff" | "jp2" | "epub") => Some(Self::Copy),
            _ => steps.iter().any(is_small).then_some(Self::Thumbnail),
        }
    }

    fn named_in(note: &str) -> Option<Self> {
        let words = &WORDS.links;
        let kinds = [
            (Self::Manifest, &words.manifest),
            (Self::Thumbnail, &words.thumbnail),
            (Self::Copy, &words.copy),
            (Self::Related, &words.related),
        ];
        let named =
            kinds.into_iter().find(|(_, words)| words.iter().any(|word| note.contains(word)));
        named.map(|(kind, _)| kind)
    }
}

fn ending(address: &Url) -> String {
    let name = address.path().rsplit('/').next().unwrap_or_default();
    name.rsplit_once('.').map_or(String::new(), |(_, ending)| ending.to_ascii_lowercase())
}

/// Whether its name is that of a picture which browsers show.
pub fn is_picture(address: &Url) -> bool {
    matches!(ending(address).as_str(), "jpg" | "jpeg" | "png" | "gif" | "webp")
}

/// Whether only those inside some network can reach it.
pub fn is_local(address: &Url) -> bool {
    const INNER_DOMAINS: [&str; 9] = [
        "local",
        "localhost",
        "localdomain",
        "lan",
        "internal",
        "intranet",
        "corp",
        "home",
        "arpa",
    ];
    let is_local_v4 = |address: std::net::Ipv4Addr| {
        // 100.64/10 is shared by the customers of one carrier.
        address.is_loopback()
            || address.is_private()
            || address.is_link_local()
            || matches!(address.octets(), [0 | 224.., ..] | [100, 64..128, ..])
    };
    match address.host() {
        Some(Host::Domain(name)) => name
            .trim_end_matches('.')
            .rsplit_once('.')
            .is_none_or(|(_, last)| INNER_DOMAINS.contains(&last)),
        Some(Host::Ipv4(address)) => is_local_v4(address),
        Some(Host::Ipv6(address)) => address
            .to_ipv4()
            .map_or(address.is_unique_local() || address.is_unicast_link_local(), is_local_v4),
        None => true,
    }
}

pub fn has_password(address: &Url) -> bool {
    let is_password =
        |name: &str| ["password", "passwd"].iter().any(|word| name.eq_ignore_ascii_case(word));
    !address.username().is_empty()
        || address.password().is_some()
        || address.query_pairs().any(|(name, _)| is_password(&name))
}

/// `None` too where a remark follows the address, as in `…/1.jpg（仅限校内）`.
pub fn lone_address(text: &str) -> Option<Url> {
    web_address(text).filter(|_| {
        !text.ends_with(['）', '】', '〕', '。'])
            && !text.strip_suffix(')').is_some_and(|rest| rest.ends_with(is_cjk))
    })
}

/// The text as an address that anyone may follow.
pub fn public_address(text: &str) -> Option<Url> {
    lone_address(text).filter(|address| !is_local(address) && !has_password(address))
}

/// An identifier may be on a private network, since a whole union catalogue may.
pub fn may_be_published(kind: Kind, text: &str) -> bool {
    match kind {
        Kind::Identifier => {
            !text.contains(['@', '?'])
                || !web_address(text).is_some_and(|address| has_password(&address))
        }
        _ => !kind.is_address() || public_address(text).is_some(),
    }
}

/// The base of a IIIF image service, which some catalogues give in place of a picture.
pub fn image_service(text: &str) -> Option<&str> {
    let base = text.strip_suffix("/info.json");
    let is_base = || {
        let after = ["/iiif/2/", "/iiif/3/"].iter().find_map(|mark| text.split_once(mark));
        after.is_some_and(|(_, name)| !name.is_empty() && !name.contains(['/', '?', '#']))
    };
    base.or_else(|| is_base().then_some(text))
}

/// The whole picture of such a service, at its full size or fitted into a square.
pub fn served_picture(text: &str, side: Option<u32>) -> Option<String> {
    let base = image_service(text)?;
    let full = if base.contains("/iiif/3/") { "max" } else { "full" };
    let size = side.map_or(full.into(), |side| format!("!{side},{side}"));
    Some(format!("{base}/full/{size}/0/default.jpg"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_anyone_can_reach_is_public() {
        for address in
            ["https://example.org/a", "http://202.112.0.1:8080/", "http://[2001:da8::1]/"]
        {
            assert!(public_address(address).is_some(), "{address}");
        }
        let hosts = "10.0.0.5 172.16.0.1 192.168.1.2:81 127.1 0x7f000001 0.0.0.0 100.64.0.1 169.254.1.1 [::1] [fe80::1] \
            [fd00::1] [::ffff:10.0.0.1] nas NAS.local. scans.lan user:secret@example.org";
        for host in hosts.split(' ') {
            assert_eq!(public_address(&format!("http://{host}/a.jpg")), None, "{host}");
        }
        for other in [
            "ftp://example.org/a",
            "javascript:alert(1)",
            r"D:\scans\1.pdf",
            "有",
            "https://example.org/1.jpg（仅限校内）",
            "https://example.org/?Password=x",
        ] {
            assert_eq!(public_address(other), None, "{other}");
        }
    }

    #[test]
    fn an_address_or_a_note_shows_what_it_leads_to() {
        for (text, expected) in [
            ("https://example.org/1/manifest.json", Some(Link::Manifest)),
            ("https://example.org/iiif/1/manifest/", Some(Link::Manifest)),
            ("https://example.org/thumbs/1.jpg", Some(Link::Thumbnail)),
            ("https://example.org/thumb-pain.PDF?x=1", Some(Link::Copy)),
            ("https://example.org/books/1", None),
            ("Cover image", Some(Link::Thumbnail)),
            ("Table of contents", Some(Link::Related)),
            ("全文影像", Some(Link::Copy)),
            ("第一冊", None),
        ] {
            assert_eq!(Link::shown_by(text), expected, "{text}");
        }
    }
}
