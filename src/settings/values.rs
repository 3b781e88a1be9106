//! The types of settings. Each refuses what would make a response invalid.

use std::{fmt, ops::Deref, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{
    limits,
    message::{Message, msg},
    profile::{Profile, Term},
    record::{printable, serde_as_string, uri},
    statement::identifier::web_address,
};

macro_rules! checked_text {
    ($(#[$doc:meta])* $name:ident, $check:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name(String);

        impl FromStr for $name {
            type Err = Message;

            fn from_str(raw: &str) -> Result<Self, Message> {
                let check: fn(&str) -> Result<String, Message> = $check;
                check(raw.trim()).map(Self)
            }
        }

        impl Deref for $name {
            type Target = str;

            fn deref(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        serde_as_string!($name);
    };
}

fn is_not(raw: &str, what: Message) -> Message {
    msg!("setting-is-not", raw = printable(raw), what)
}

checked_text!(WebAddress, |raw| {
    web_address(raw)
        .map(|url| uri::escaped(url.as_str()))
        .ok_or_else(|| is_not(raw, msg!("a-web-address")))
});

checked_text!(BaseUrl, |raw| {
    let is_plain = |url: &url::Url| {
        url.query().is_none()
            && url.fragment().is_none()
            && url.username().is_empty()
            && url.password().is_none()
    };
    let url = web_address(raw).filter(is_plain).map(|url| uri::escaped(url.as_str()));
    url.ok_or_else(|| is_not(raw, msg!("a-base-url")))
});

checked_text!(Email, |raw| {
    let is_domain =
        |domain: &str| domain.contains('.') && domain.split('.').all(|label| !label.is_empty());
    let is_visible =
        !raw.contains(|c: char| c.is_whitespace() || c.is_control() || c >= '\u{FFFE}');
    match raw.split_once('@') {
        Some((user, domain)) if is_visible && !user.is_empty() && is_domain(domain) => {
            Ok(raw.into())
        }
        _ => Err(is_not(raw, msg!("an-email-address"))),
    }
});

checked_text!(
    /// The `namespace-identifier` of the oai-identifier guidelines.
    RepositoryId,
    |raw| {
        let is_label = |label: &str| {
            label.starts_with(|c: char| c.is_ascii_alphabetic()) && label.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
        };
        if raw.contains('.') && raw.split('.').all(is_label) {
            return Ok(raw.into());
        }
        Err(is_not(raw, msg!("a-domain-name")))
    }
);

checked_text!(
    /// An element or refinement of at least one profile.
    ElementPath,
    |raw| match Profile::all().iter().any(|profile| profile.term(raw).is_some()) {
        true => Ok(raw.into()),
        false => Profile::named(Profile::DEFAULT)?.require(raw).map(|_| raw.into()),
    }
);

impl ElementPath {
    pub fn in_profile(&self, profile: &'static Profile) -> Option<&'static Term> {
        profile.term(self)
    }

    pub fn is_main_title(&self) -> bool {
        let mut terms = Profile::all().iter().filter_map(|profile| self.in_profile(profile));
        terms.any(|term| term.is_main_title())
    }
}

impl BaseUrl {
    /// The address of the home page: the folder that holds `oai`.
    pub fn site(&self) -> &str {
        let origin = self.origin().len();
        let folder = self.0[origin..].trim_end_matches('/').rfind('/').unwrap_or(0);
        &self.0[..=origin + folder]
    }

    /// The path of the home page, from `/` to `/`.
    pub fn site_path(&self) -> &str {
        &self.site()[self.origin().len()..]
    }

    /// The scheme, the host and any port.
    pub fn origin(&self) -> &str {
        &self.0[..self.0.match_indices('/').nth(2).map_or(0, |(index, _)| index)]
    }

    /// Whether the host is one that nobody outside can reach.
    pub fn is_local(&self) -> bool {
        web_address(self).is_none_or(|address| crate::statement::link::is_local(&address))
    }

    pub fn record_url(&self, id: &crate::record::RecordId) -> String {
        format!("{}records/{}", self.site(), id.path_segment())
    }

    pub fn ends_in_oai(&self) -> bool {
        self.0[self.origin().len()..].trim_end_matches('/').ends_with("/oai")
    }
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "i64")]
pub struct PageSize(usize);

impl PageSize {
    pub fn get(self) -> usize {
        self.0
    }
}

impl Default for PageSize {
    fn default() -> Self {
        Self(500)
    }
}

impl TryFrom<i64> for PageSize {
    type Error = Message;

    fn try_from(size: i64) -> Result<Self, Message> {
        let size =
            usize::try_from(size).ok().filter(|size| (1..=limits::PAGE_RECORDS).contains(size));
        size.map(Self).ok_or_else(|| msg!("page-size-wrong", limit = limits::PAGE_RECORDS))
    }
}

impl FromStr for PageSize {
    type Err = Message;

    fn from_str(raw: &str) -> Result<Self, Message> {
        raw.trim().parse().unwrap_or(0_i64).try_into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_site_is_the_folder_of_the_base_url() {
        for (base, site, path) in [
            ("http://x.org/oai", "http://x.org/", "/"),
            ("https://x.org:8443/lib/tcm/oai/", "https://x.org:8443/lib/tcm/", "/lib/tcm/"),
            ("http://oai", "http://oai/", "/"),
        ] {
            let base: BaseUrl = base.parse().unwrap();
            assert_eq!((base.site(), base.site_path()), (site, path));
        }
    }
}
