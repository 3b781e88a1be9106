//! Follows one list of records to its end, from wherever the last harvest left it.

use anyhow::{Result, bail};
use foldhash::HashSet;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::{
    Harvester,
    source::{Format, Source},
};
use crate::{
    client::{complete_size, day_of, errors, next_token},
    formats::xml::Node,
    record::{Datestamp, SetSpec, printable, uri},
    repository::import::Harvested,
};

const MOST_RESTARTS: u32 = 2;

/// How far one list of one source has come.
#[derive(Default, Deserialize, Serialize)]
struct Checkpoint {
    address: String,
    /// The first `responseDate` of the last harvest that ended.
    from: Option<Datestamp>,
    /// Of a harvest under way: its first `responseDate`, and its next page.
    started: Option<Datestamp>,
    token: Option<String>,
}

/// What has come since the list was last started, by which one that never ends or ends early is known.
#[derive(Default)]
struct Progress {
    tokens: HashSet<String>,
    headers: HashSet<u64>,
    /// Pages in a row with no record that is new.
    empty_pages: u32,
    repeated_pages: u32,
    /// Known only if the list was read from its first page.
    announced: Option<u64>,
}

impl Progress {
    /// Returns whether the list has shown that it will never end.
    fn note(&mut self, records: &[&Node], token: Option<&str>) -> bool {
        // A provider that filters after paging has many empty pages.
        const MOST_EMPTY_PAGES: u32 = 1000;
        const MOST_REPEATED_PAGES: u32 = 10;
        let (known, headers) =
            (self.headers.len(), records.iter().filter_map(|record| record.child("header")));
        self.headers.extend(headers.map(|header| xxh3_64(header.all_text().as_bytes())));
        match (self.headers.len() > known, records.is_empty()) {
            (true, _) => (self.empty_pages, self.repeated_pages) = (0, 0),
            (false, true) => self.empty_pages += 1,
            (false, false) => self.repeated_pages += 1,
        }
        let is_stuck =
            self.empty_pages > MOST_EMPTY_PAGES || self.repeated_pages > MOST_REPEATED_PAGES;
        token.is_some_and(|token| !self.tokens.insert(token.into()) || is_stuck)
    }
}

impl Harvester<'_> {
    fn checkpoint(&mut self, source: &Source, list: &str) -> Result<Checkpoint> {
        let address = uri::provider(self.endpoint.url.as_str());
        let stored = self.repository.store.snapshot()?.checkpoint(&source.key, list)?;
        match stored.and_then(|json| serde_json::from_str::<Checkpoint>(&json).ok()) {
            Some(stored) if stored.address != address => {
                self.notice(format!("this source was last harvested from {}", stored.address))?
            }
            Some(stored) if !self.options.full => return Ok(stored),
            _ => {}
        }
        Ok(Checkpoint { address: address.into(), ..Checkpoint::default() })
    }

    /// `run` ties the pages of all lists together, for `log` and `undo`.
    pub(super) fn list(
        &mut self,

        source: &mut Source,
        format: &Format,
        run: &mut Option<i64>,
    ) -> Result<()> {
        let set = self.options.set.as_ref().map(SetSpec::as_str);
        let list = format!("{} {}", format.prefix, set.unwrap_or_default());
        let mut checkpoint = self.checkpoint(source, &list)?;
        let from = checkpoint
            .from
            .map(|from| if source.has_seconds { from.to_string() } else { day_of(from) });
        let mut first_page = vec![("verb", "ListRecords"), ("metadataPrefix", &format.prefix)];
        first_page.extend(set.map(|set| ("set", set)));
        first_page.extend(from.as_deref().map(|from| ("from", from)));
        let mut has_old_token = checkpoint.token.is_some();
        let scope =
            from.as_ref().map_or("all records".into(), |from| format!("changes since {from}"));
        let resumed = if has_old_token { ", from where the last harvest stopped" } else { "" };
        self.notice(format!("{}: {scope}{resumed}", format.prefix))?;

        let (mut progress, mut restarts) = (Progress::default(), 0);
        loop {
            let next_page = checkpoint
                .token
                .as_deref()
                .map(|token| [first_page[0], ("resumptionToken", token)]);
            let response = self
                .fetch(next_page.as_ref().map_or(&first_page, |page| page), self.options.retries);
            let code =
                response.as_ref().map(|response| errors(response).next().map(|(code, _)| code));
            // Providers have many ways to refuse a token that they have forgotten.
            let has_expired = match code {
                Ok(None) => false,
                Ok(Some("badResumptionToken")) => checkpoint.token.is_some(),
                Ok(Some("noRecordsMatch"))
                    if progress.announced > Some(progress.headers.len() as u64) =>
                {
                    true
                }
                _ => has_old_token,
            };
            has_old_token = false;
            if has_expired && restarts < MOST_RESTARTS {
                self.notice("the token has expired; starting the list again".into())?;
                (checkpoint.token, progress, restarts) = (None, Progress::default(), restarts + 1);
                continue;
            }
            let response = response?;
            if let Some((code, message)) =
                errors(&response).find(|(code, _)| *code != "noRecordsMatch")
            {
                bail!("the provider answers {}: {}", printable(code), printable(message));
            } else if has_expired {
                bail!("the provider's list breaks off before the size that it announces");
            }

            let date = response.text_of("responseDate").and_then(Datestamp::read_loosely);
            let page = response.child("ListRecords");
            if checkpoint.token.is_none() {
                // A time with no zone may be local, and so up to a day ahead.
                let is_utc =
                    response.text_of("responseDate").is_some_and(|text| text.ends_with('Z'));
                checkpoint.started =
                    date.map(|date| Datestamp(date.0 - i64::from(!is_utc) * Datestamp::DAY));
                progress.announced = page.and_then(complete_size);
            }
            let records: Vec<_> = page.iter().flat_map(|page| page.named("record")).collect();
            let token = page.and_then(next_token);
            let is_endless = progress.note(&records, token);
            checkpoint.token = token.filter(|_| !is_endless).map(String::from);
            if token.is_none() {
                checkpoint.from = checkpoint.started.take();
            }
            let harvested = Harvested {
                items: self.items(&records, source, format, date),
                source: &source.key,
                list: &list,
                fills_gaps: format.fills_gaps,
                checkpoint: serde_json::to_string(&checkpoint)?,
            };
            self.repository.store_harvested(harvested, run, &mut self.summary, self.observe)?;
            if is_endless {
                bail!(
                    "the provider's list never ends: its tokens repeat, or lead to no new record"
                );
            } else if token.is_none() {
                break;
            }
        }
        // The protocol lets the size be an estimate, so this is no error.
        match (progress.announced, progress.headers.len() as u64) {
            (Some(announced), came) if came < announced => self.notice(format!(
                "the provider announced {announced} records and sent {came}; --full fetches the list again"
            )),
            _ => Ok(()),
        }
    }
}
