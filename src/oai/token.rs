//! Resumption tokens. Each holds all its state, so the server keeps none and they never go stale.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    error::{Code, ProtocolError},
    request::Verb,
};
use crate::record::{Datestamp, SetSpec, xml::WriteXml};

/// How far a list has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub cursor: i64,
    /// The length of the list when it was last known.
    pub size: i64,
}

#[derive(Debug, PartialEq)]
pub struct RecordsToken {
    pub prefix: String,
    pub set: Option<SetSpec>,
    pub until: Option<Datestamp>,
    /// The last sequence number sent. It stands for `from` too, since datestamps never go back.
    pub after: i64,
    pub progress: Progress,
}

#[derive(Debug, PartialEq)]
pub struct SetsToken {
    pub after: String,
    pub progress: Progress,
}

impl RecordsToken {
    pub fn encode(&self, verb: Verb) -> String {
        let set = self.set.as_ref().map_or("", SetSpec::as_str);
        let until = self.until.map(|until| until.0.to_string()).unwrap_or_default();
        seal(verb, self.progress, &format!("{} {set} {until} {}", self.prefix, self.after))
    }

    pub fn decode(token: &str, verb: Verb) -> Result<Self, ProtocolError> {
        unseal(token, verb, |progress, parts| {
            let [prefix, set, until, after] = parts else { return None };
            let set = if set.is_empty() { None } else { Some(set.parse().ok()?) };
            let until = if until.is_empty() { None } else { Some(Datestamp(until.parse().ok()?)) };
            Some(Self { prefix: (*prefix).into(), set, until, after: count(after)?, progress })
        })
    }
}

impl SetsToken {
    pub fn encode(&self) -> String {
        seal(Verb::ListSets, self.progress, &self.after)
    }

    pub fn decode(token: &str) -> Result<Self, ProtocolError> {
        unseal(token, Verb::ListSets, |progress, parts| match parts {
            [after] => Some(Self { after: (*after).into(), progress }),
            _ => None,
        })
    }
}

/// Bounded, so that sums of what a token says cannot overflow.
fn count(text: &str) -> Option<i64> {
    text.parse().ok().filter(|count| (0..1 << 53).contains(count))
}

/// Catches a token that was cut short, mistyped or sent with another verb. It is no secret: a forged
/// token gets nothing that a plain request would not.
fn checksum(verb: Verb, state: &[u8]) -> [u8; 4] {
    (xxh3_64(&[verb.as_str().as_bytes(), state].concat()) as u32).to_be_bytes()
}

fn seal(verb: Verb, progress: Progress, position: &str) -> String {
    with_checksum(verb, format!("1 {} {} {position}", progress.cursor, progress.size).as_bytes())
}

pub fn with_checksum(verb: Verb, state: &[u8]) -> String {
    URL_SAFE_NO_PAD.encode([state, &checksum(verb, state)].concat())
}

fn unseal<T>(
    token: &str,
    verb: Verb,
    read: impl FnOnce(Progress, &[&str]) -> Option<T>,
) -> Result<T, ProtocolError> {
    let open = || {
        let bytes = URL_SAFE_NO_PAD.decode(token).ok()?;
        let (state, _) =
            bytes.split_last_chunk().filter(|(state, sum)| **sum == checksum(verb, state))?;
        let parts: Vec<_> = str::from_utf8(state).ok()?.split(' ').collect();
        let ["1", cursor, size, position @ ..] = &parts[..] else { return None };
        read(Progress { cursor: count(cursor)?, size: count(size)? }, position)
    };
    open().ok_or_else(|| {
        Code::BadResumptionToken
            .because(format!("This repository gave out no such token for {}.", verb.as_str()))
    })
}

impl Progress {
    /// Ends a page of `sent` items. `next` makes the token, and is `None` on the last page.
    pub fn write_token(
        self,
        sent: usize,
        next: Option<impl FnOnce(Self) -> String>,
        now: Datestamp,
        out: &mut Vec<u8>,
    ) {
        let cursor = self.cursor + sent as i64;
        if next.is_none() && self.cursor == 0 {
            return;
        }
        // Writes during a harvest change the length. Some harvesters stop once they have that many.
        let size = if next.is_some() { self.size.max(cursor + 1) } else { cursor };
        out.raw("<resumptionToken");
        if next.is_some() {
            // A whole day, so that a token sent twice gets the same page.
            let expiry = Datestamp((now.0.div_euclid(Datestamp::DAY) + 3) * Datestamp::DAY);
            out.attribute("expirationDate", &expiry.to_string());
        }
        out.attribute("completeListSize", &size.to_string())
            .attribute("cursor", &self.cursor.to_string())
            .raw(">");
        out.raw(&next.map(|next| next(Self { cursor, size })).unwrap_or_default())
            .close("resumptionToken");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_token_opens_only_whole_and_with_its_verb() {
        let progress = Progress { cursor: 500, size: 9000 };
        let set = Some("a:b".parse().unwrap());
        let token = RecordsToken {
            prefix: "oai_dc".into(),
            set,
            until: Some(Datestamp(-5)),
            after: 77,
            progress,
        };
        let text = token.encode(Verb::ListRecords);
        assert_eq!(RecordsToken::decode(&text, Verb::ListRecords), Ok(token));
        assert!(RecordsToken::decode(&text, Verb::ListIdentifiers).is_err());
        assert!(SetsToken::decode(&text).is_err());
        for length in 0..text.len() {
            assert!(RecordsToken::decode(&text[..length], Verb::ListRecords).is_err());
        }
    }
}
