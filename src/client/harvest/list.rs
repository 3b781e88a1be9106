//! Follows one list of records to its end, from wherever the last harvest left it.

use anyhow::{Result, bail};
use serde::{Deserialize, Serialize};

use super::{Harvester, fetch::Stumbled, progress::Progress, source::Format};
use crate::{
    client::{complete_size, day_of, errors, next_token},
    message::{Message, msg},
    record::{Datestamp, printable, uri},
};

const MOST_RESTARTS: u32 = 2;
/// In seconds. A provider may date a record some time before it shows it.
const OVERLAP: i64 = 600;

/// How far one list of one source has come.
#[derive(Default, Deserialize, Serialize)]
pub struct Checkpoint {
    address: String,
    /// The first `responseDate` of the last harvest that ended.
    from: Option<Datestamp>,
    /// Of a harvest under way: its first `responseDate`, and its next page.
    started: Option<Datestamp>,
    token: Option<String>,
    /// The identifiers of records that the provider lists and has failed to send.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub owed: Vec<String>,
}

pub struct List<'a> {
    pub format: &'a Format,
    /// Under which its checkpoint is stored.
    pub name: String,
    pub checkpoint: Checkpoint,
    pub progress: Progress,
    /// As it is sent.
    pub from: Option<String>,
    /// Its first pages came in an earlier run.
    pub is_resumed: bool,
}

impl List<'_> {
    /// Those after the verb.
    pub fn arguments<'a>(&'a self, set: Option<&'a str>) -> Vec<(&'a str, &'a str)> {
        let optional = [("set", set), ("from", self.from.as_deref())];
        let given = optional.into_iter().filter_map(|(name, value)| Some((name, value?)));
        [("metadataPrefix", self.format.prefix.as_str())].into_iter().chain(given).collect()
    }
}

impl Harvester<'_> {
    fn checkpoint(&mut self, list: &str) -> Result<Checkpoint> {
        let address = uri::provider(self.endpoint.url.as_str()).to_owned();
        let stored = self.repository.store.snapshot()?.checkpoint(&self.source.key, list)?;
        match stored.and_then(|json| serde_json::from_str::<Checkpoint>(&json).ok()) {
            Some(stored) if stored.address != address => {
                self.notice(msg!("source-moved", address = stored.address))?
            }
            Some(stored) if !self.options.full => return Ok(stored),
            _ => {}
        }
        Ok(Checkpoint { address, ..Checkpoint::default() })
    }

    pub(super) fn list(&mut self, format: &Format) -> Result<()> {
        let name = format!("{} {}", format.prefix, self.options.set.as_deref().unwrap_or_default());
        let checkpoint = self.checkpoint(&name)?;
        let from = checkpoint.from.map(|from| match self.source.has_seconds {
            true => Datestamp(from.0 - OVERLAP).to_string(),
            false => day_of(Datestamp(from.0 - Datestamp::DAY)),
        });
        let is_resumed = checkpoint.token.is_some();
        let scope = from.as_ref().map_or(msg!("scope-all"), |from| msg!("scope-since", from));
        let resumed = is_resumed.then(|| msg!("scope-resumed"));
        self.notice(msg!("scope", prefix = format.prefix, scope, resumed))?;
        self.is_whole &= from.is_none() && !is_resumed;

        let mut list =
            List { format, name, checkpoint, progress: Progress::default(), from, is_resumed };
        let obstacle = match self.follow(&mut list) {
            Ok(()) => None,
            // No later run will get further than one that has stopped twice, or at the first page.
            Err(error)
                if error.is::<Stumbled>()
                    && ((is_resumed && !list.is_resumed)
                        || (list.checkpoint.token.is_none() && self.options.retries > 0)) =>
            {
                Some(error)
            }
            Err(error) => return Err(error),
        };
        if format.prefix == "oai_dc" && list.from.is_some() {
            let mut unsure = std::mem::take(&mut self.lost_a_format);
            unsure.retain(|identifier| !list.progress.came.has(identifier));
            self.fetch_singly(&mut list, unsure)?;
        }
        if self.complete(&mut list, obstacle)? {
            list.checkpoint.from = list.checkpoint.started.take();
        }
        list.checkpoint.token = None;
        self.came.extend(&list.progress.came);
        self.store(&list, &[], None)
    }

    fn follow(&mut self, list: &mut List<'_>) -> Result<()> {
        let (mut token, mut restarts) = (list.checkpoint.token.clone(), 0);
        let mut has_old_token = list.is_resumed;
        loop {
            let mut arguments = vec![("verb", "ListRecords")];
            match &token {
                Some(token) => arguments.push(("resumptionToken", token)),
                None => arguments.extend(list.arguments(self.options.set.as_deref())),
            }
            let response = self.fetch(&arguments, self.options.retries);
            let code =
                response.as_ref().map(|response| errors(response).next().map(|(code, _)| code));
            // Providers have many ways to refuse a token that they have forgotten.
            let is_refused = match code {
                Ok(None) => false,
                Ok(Some("badResumptionToken")) => token.is_some(),
                Ok(Some("noRecordsMatch")) if list.progress.is_short() => true,
                _ => has_old_token,
            };
            has_old_token = false;
            if is_refused && restarts < MOST_RESTARTS {
                let cause = match code {
                    Ok(code) => Message::verbatim(printable(code.unwrap_or_default())),
                    Err(error) => Message::of(error),
                };
                self.notice(msg!("list-restarted", cause))?;
                (token, list.progress, list.is_resumed) = (None, Progress::default(), false);
                restarts += 1;
                continue;
            }
            let response = response?;
            if let Some((code, message)) =
                errors(&response).find(|(code, _)| *code != "noRecordsMatch")
            {
                bail!(msg!("provider-error", code = printable(code), message = printable(message)));
            } else if is_refused {
                bail!(msg!("list-broken-off"));
            }

            let page = response.child("ListRecords");
            if token.is_none() {
                list.note_start(&response);
                list.progress.announced = page.and_then(complete_size);
            }
            let records: Vec<_> = page.iter().flat_map(|page| page.named("record")).collect();
            token = page.and_then(next_token).map(String::from);
            let is_endless = list.progress.note(&records, token.as_deref());
            list.checkpoint.token =
                token.clone().filter(|_| !is_endless && !list.progress.repeats_tokens);
            self.store(
                list,
                &records,
                response.text_of("responseDate").and_then(Datestamp::read_loosely),
            )?;
            if is_endless {
                bail!(msg!("list-endless"));
            } else if token.is_none() {
                return Ok(());
            }
        }
    }
}

impl List<'_> {
    /// The next harvest asks for what changed since this response.
    pub fn note_start(&mut self, response: &crate::formats::xml::Node) {
        let text = response.text_of("responseDate").unwrap_or_default();
        // A time with no zone may be local, and so up to a day ahead.
        let margin = if text.ends_with('Z') { 0 } else { Datestamp::DAY };
        self.checkpoint.started =
            Datestamp::read_loosely(text).map(|date| Datestamp(date.0 - margin));
    }
}
