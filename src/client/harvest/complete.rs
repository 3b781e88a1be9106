//! Holds what arrived against what the provider lists, and fetches what is missing record by record.

use anyhow::{Result, bail};

use super::{
    Harvester,
    list::List,
    progress::{Progress, identifier, is_deleted},
    source::Format,
};
use crate::{
    client::{complete_size, errors, next_token},
    formats::xml::Node,
    message::msg,
    record::{Datestamp, printable},
    store::Stored,
};

/// Records that are asked for again at each harvest. Past this many, the whole list is.
const MOST_OWED: usize = 1000;

pub fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 20;
    let more = if names.len() > SHOWN { ", ..." } else { "" };
    names.take(SHOWN).map(printable).collect::<Vec<_>>().join(", ") + more
}

impl Harvester<'_> {
    /// `obstacle` is the fault at which the list stopped. Returns whether the next harvest may
    /// start from this one.
    pub(super) fn complete(
        &mut self,
        list: &mut List<'_>,
        obstacle: Option<anyhow::Error>,
    ) -> Result<bool> {
        let mut missing = std::mem::take(&mut list.checkpoint.owed);
        missing.retain(|identifier| !list.progress.came.has(identifier));
        let mut is_confirmed = false;
        if list.from.is_none() || list.progress.is_short() || obstacle.is_some() {
            match (self.listed_but_absent(list, &mut missing), obstacle) {
                (Ok(is_whole), None) => is_confirmed = is_whole,
                (Ok(true), Some(obstacle)) => {
                    is_confirmed = true;
                    self.notice(msg!("fetching-singly", obstacle))?;
                }
                (_, Some(obstacle)) => return Err(obstacle),
                (Err(error), None) => self.notice(msg!("not-compared", error))?,
            }
        }
        missing.sort();
        missing.dedup();
        let owed = self.fetch_singly(list, missing)?;
        let came = list.progress.came.count();
        if !owed.is_empty() {
            self.is_incomplete = true;
            self.notice(msg!(
                "records-owed",
                count = owed.len(),
                prefix = list.format.prefix,
                names = some_of(owed.iter().map(String::as_str))
            ))?;
        } else if let Some(announced) = list.progress.announced.filter(|size| *size > came) {
            // The protocol lets the size be an estimate.
            self.is_incomplete |= !is_confirmed;
            let rest =
                if is_confirmed { msg!("short-confirmed") } else { msg!("short-unconfirmed") };
            self.notice(msg!("list-short", announced, came, rest))?;
        }
        let may_go_on = owed.len() <= MOST_OWED;
        list.checkpoint.owed = if may_go_on { owed } else { Vec::new() };
        Ok(may_go_on)
    }

    /// Adds what ListIdentifiers has beyond the records that came. Returns whether that list is as
    /// long as it says.
    fn listed_but_absent(
        &mut self,
        list: &mut List<'_>,
        missing: &mut Vec<String>,
    ) -> Result<bool> {
        let (mut progress, mut token) = (Progress::default(), None::<String>);
        loop {
            let mut arguments = vec![("verb", "ListIdentifiers")];
            match &token {
                Some(token) => arguments.push(("resumptionToken", token)),
                None => arguments.extend(list.arguments(self.options.set.as_deref())),
            }
            let response = self.fetch(&arguments, self.options.retries.min(1))?;
            if let Some((code, message)) =
                errors(&response).find(|(code, _)| *code != "noRecordsMatch")
            {
                bail!(msg!("provider-error", code = printable(code), message = printable(message)));
            }
            let page = response.child("ListIdentifiers");
            if token.is_none() {
                progress.announced = page.and_then(complete_size);
                if list.progress.came.count() == 0 && !list.is_resumed {
                    list.note_start(&response);
                }
            }
            let headers: Vec<_> = page.iter().flat_map(|page| page.named("header")).collect();
            for header in
                headers.iter().filter(|header| !list.progress.came.has(identifier(header)))
            {
                let is_live_here = self.is_live_here(identifier(header))?;
                let is_wanted = if is_deleted(header) {
                    is_live_here
                } else {
                    !(list.is_resumed && is_live_here)
                };
                if is_wanted {
                    missing.push(identifier(header).into());
                }
            }
            token = page.and_then(next_token).map(String::from);
            if progress.note(&headers, token.as_deref()) {
                bail!(msg!("list-endless"));
            } else if token.is_none() {
                return Ok(!progress.is_short() && progress.came.count() > 0);
            }
        }
    }

    fn stored(&self, identifier: &str) -> Result<Option<Stored>> {
        let Ok(id) = self.source.id_of(identifier).parse() else { return Ok(None) };
        self.repository.store.snapshot()?.record(&id)
    }

    fn is_live_here(&self, identifier: &str) -> Result<bool> {
        Ok(self.stored(identifier)?.is_some_and(|stored| !stored.state.is_deleted))
    }

    /// A record that has changed, and is in none of the richer lists, may have lost the format in
    /// which it came. A provider need not tell of that unless it is asked.
    pub(super) fn has_lost_its_format(&mut self, record: &Node, format: &Format) -> Result<bool> {
        let identifier = identifier(record);
        let stored = if is_deleted(record) { None } else { self.stored(identifier)? };
        let Some(stored) = stored else { return Ok(false) };
        let provenance = stored.layers()?.supplied.provenance;
        let own = provenance.as_ref().and_then(|chain| chain.namespace());
        let mut richer = (self.namespaces.iter().zip(&self.prefixes))
            .take_while(|(namespace, _)| **namespace != format.namespace);
        let found = richer.find(|(namespace, _)| Some(namespace.as_str()) == own);
        let Some(prefix) = found.map(|(_, prefix)| prefix.clone()) else { return Ok(false) };
        let arguments =
            [("verb", "GetRecord"), ("metadataPrefix", &prefix), ("identifier", identifier)];
        let Ok(response) = self.fetch(&arguments, 0) else {
            // A provider that cannot answer is not asked about each record in turn.
            self.prefixes.clear();
            return Ok(false);
        };
        Ok(errors(&response).any(|(code, _)| code == "cannotDisseminateFormat"))
    }

    /// Returns the identifiers of those that did not come.
    pub(super) fn fetch_singly(
        &mut self,
        list: &mut List<'_>,
        wanted: Vec<String>,
    ) -> Result<Vec<String>> {
        const MOST_FAILURES_IN_A_ROW: usize = 20;
        let (mut owed, mut failures) = (Vec::new(), 0);
        for wanted in wanted {
            let arguments = [
                ("verb", "GetRecord"),
                ("metadataPrefix", &list.format.prefix),
                ("identifier", &wanted),
            ];
            let response = (failures < MOST_FAILURES_IN_A_ROW)
                .then(|| self.fetch(&arguments, 0).ok())
                .flatten();
            let record =
                response.as_ref().and_then(|response| response.child("GetRecord")?.child("record"));
            match record.filter(|record| identifier(record) == wanted) {
                Some(record) => {
                    let date =
                        response.as_ref().and_then(|response| response.text_of("responseDate"));
                    self.store(list, &[record], date.and_then(Datestamp::read_loosely))?;
                    list.progress.came.insert(&wanted);
                    failures = 0;
                }
                None => {
                    failures += 1;
                    owed.push(wanted);
                }
            }
        }
        Ok(owed)
    }

    /// After a harvest of everything: names, or withdraws, what the provider no longer has.
    pub(super) fn review_dropped(&mut self) -> Result<()> {
        let dropped = self.dropped()?;
        let names = some_of(dropped.ids.iter().map(|id| id.as_str()));
        if dropped.ids.is_empty() {
            Ok(())
        } else if !self.options.sync {
            self.notice(msg!("records-dropped", count = dropped.ids.len(), names))
        } else if self.is_incomplete || self.came.has("") {
            self.is_incomplete = true;
            self.notice(msg!("harvest-sync-held-back", names))
        } else {
            self.repository.withdraw_dropped(
                &self.source.key,
                &dropped,
                self.options.force,
                &mut self.run,
                &mut self.summary,
            )?;
            self.notice(msg!("dropped-withdrawn", names))
        }
    }

    fn dropped(&self) -> Result<crate::catalogue::import::Dropped> {
        let (source, set) = (&self.source, self.options.set.as_deref());
        let lists = self.repository.store.snapshot()?.harvested_lists(&source.key)?;
        let other_sets: Vec<_> = lists
            .iter()
            .filter_map(|list| Some(list.split_once(' ')?.1))
            .filter(|other| Some(*other) != set)
            .collect();
        let is_in_scope = |record: &crate::record::Record| {
            let is_in = |spec: &str| record.sets.iter().any(|label| source.is_within(label, spec));
            let namespace = record.provenance.as_ref().and_then(|chain| chain.namespace());
            // A record that has left this set may be here for another.
            set.is_none_or(|set| is_in(set) && !other_sets.iter().any(|other| is_in(other)))
                && namespace.is_some_and(|own| {
                    self.options.prefix.is_none()
                        || self.namespaces.iter().any(|asked| asked == own)
                })
        };
        let has_come = |id: &str| self.came.has(id.strip_prefix(&source.id_of("")).unwrap_or(id));
        self.repository.dropped(&source.key, has_come, is_in_scope)
    }
}
