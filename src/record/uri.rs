//! What XML Schema takes as a URI, which is less than a browser does.

use std::fmt::Write;

/// The text with everything percent-encoded that a strict validator would refuse.
pub fn escaped(text: &str) -> String {
    let is_scheme = |scheme: &str| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    };
    let scheme_end = text
        .split_once(':')
        .filter(|(scheme, _)| is_scheme(scheme))
        .map_or(0, |(scheme, _)| scheme.len() + 1);
    let authority =
        text[scheme_end..].strip_prefix("//").and_then(|rest| rest.split(['/', '?', '#']).next());
    let kept = scheme_end
        + authority
            .filter(|authority| is_authority(authority))
            .map_or(0, |authority| authority.len() + 2);
    let (mut out, mut in_fragment) = (text[..kept].to_owned(), false);
    for (index, byte) in text.bytes().enumerate().skip(kept) {
        let is_allowed = match byte {
            b'#' => !std::mem::replace(&mut in_fragment, true),
            b'%' => text
                .as_bytes()
                .get(index + 1..index + 3)
                .is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit)),
            b':' => scheme_end > 0,
            // What is no authority must not be read as one.
            b'/' => index != kept || authority.is_none() || kept > scheme_end,
            _ => byte.is_ascii_alphanumeric() || b"-_.!~*'();?@&=+$,".contains(&byte),
        };
        if is_allowed {
            out.push(byte.into());
        } else {
            _ = write!(out, "%{byte:02X}");
        }
    }
    out
}

/// A host name or an IP address, with an optional port.
fn is_authority(text: &str) -> bool {
    let is_port = |port: &str| {
        (1..=5).contains(&port.len()) && port.bytes().all(|byte| byte.is_ascii_digit())
    };
    let host =
        text.rsplit_once(':').filter(|(_, port)| is_port(port)).map_or(text, |(host, _)| host);
    match host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
        None => host.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte)),
    }
}

/// What tells one provider from another: its address without scheme and final slash.
pub fn provider(base_url: &str) -> &str {
    base_url.split_once("://").map_or(base_url, |(_, rest)| rest).trim_end_matches('/')
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_a_validator_refuses_is_escaped() {
        for (text, expected) in [
            ("oai:x.org:a/b%20c", "oai:x.org:a/b%20c"),
            ("http://[::1]:80/a?b=c#d", "http://[::1]:80/a?b=c#d"),
            ("http://x.org/[a] 50%#b#c", "http://x.org/%5Ba%5D%2050%25#b%23c"),
            ("a://b:c", "a:%2F/b:c"),
            ("1:本", "1%3A%E6%9C%AC"),
        ] {
            assert_eq!(super::escaped(text), expected);
            assert_eq!(super::escaped(expected), expected);
        }
    }
}
