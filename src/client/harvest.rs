//! Pulls another provider's records into a repository. Each page is a write of its own, which also
//! stores how far the list has come, so that a harvest can stop anywhere.

use std::{thread::sleep, time::Duration};

use anyhow::{Context, Result, anyhow, bail};
use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use super::{
    Endpoint, OAI_DC, SECONDS, day_of, errors, http::TooLarge, next_token, read_time,
    repair::repaired,
};
use crate::{
    formats::{
        Item, Place, Unit, marc,
        xml::{self, Node},
    },
    profile::Profile,
    record::{Datestamp, Field, Origin, Provenance, SetSpec, Text, printable},
    repository::{
        Repository,
        import::{Event, Harvested, Observer, Summary},
        set_segment,
    },
};

const LONGEST_WAIT: Duration = Duration::from_secs(3600);
const MOST_RESTARTS: u32 = 2;
const MOST_EMPTY_PAGES: u32 = 1000;

pub struct Options {
    pub prefix: Option<String>,
    pub set: Option<SetSpec>,
    pub source: Option<Text>,
    /// Forget how far earlier harvests came.
    pub full: bool,
    pub retries: u32,
}

/// How far one list of one source has come.
#[derive(Default, Deserialize, Serialize)]
struct Checkpoint {
    /// The first `responseDate` of the last harvest that ended.
    from: Option<Datestamp>,
    /// Of a harvest under way: its first `responseDate`, and its next page.
    started: Option<Datestamp>,
    token: Option<String>,
}

#[derive(Clone)]
struct Format {
    prefix: String,
    namespace: String,
}

pub struct Harvester<'a> {
    pub repository: &'a Repository,
    pub endpoint: &'a Endpoint,
    pub options: &'a Options,
    pub observe: Observer<'a>,
    pub summary: Summary,
}

/// What Identify and the address say of a source.
struct Source {
    /// Begins the id of each of its records, and ends the spec of their set.
    key: String,
    name: String,
    has_seconds: bool,
}

impl Harvester<'_> {
    /// After an error, the summary tells what went in before it.
    pub fn run(&mut self) -> Result<()> {
        let url = &self.endpoint.url;
        if url.as_str().trim_end_matches('/')
            == self.repository.settings.base_url.trim_end_matches('/')
        {
            bail!("that is this repository's own base URL");
        }
        let identify = self.answer("Identify")?;
        // The same provider under http and https, with a slash or without, is one source.
        let address = url[url::Position::BeforeHost..].trim_end_matches('/');
        let source = Source {
            key: set_segment(self.options.source.as_deref().unwrap_or(address)),
            name: identify
                .text_of("repositoryName")
                .filter(|name| !name.is_empty())
                .unwrap_or(address)
                .into(),
            has_seconds: identify.text_of("granularity") == Some(SECONDS),
        };
        let mut run = None;
        for format in self.formats()? {
            self.list(&source, &format, &mut run)?;
        }
        Ok(())
    }

    /// Each profile's own format if there are any, since no one of them has every record. Otherwise the richest.
    fn formats(&mut self) -> Result<Vec<Format>> {
        let answer = self.answer("ListMetadataFormats")?;
        let read = |node: &Node| {
            Some(Format {
                prefix: node.text_of("metadataPrefix")?.into(),
                namespace: node.text_of("metadataNamespace")?.into(),
            })
        };
        let offered: Vec<_> = answer.named("metadataFormat").filter_map(read).collect();
        let with_namespace =
            |namespace: &str| offered.iter().find(|format| format.namespace == namespace).cloned();
        let with_prefix =
            |prefix: &str| offered.iter().find(|format| format.prefix == prefix).cloned();
        let own: Vec<_> = Profile::all()
            .iter()
            .filter_map(|profile| with_namespace(&profile.namespace))
            .collect();
        let chosen = match &self.options.prefix {
            Some(prefix) => with_prefix(prefix),
            None if !own.is_empty() => return Ok(own),
            None => marc::NAMESPACES
                .into_iter()
                .chain([xml::QDC, OAI_DC])
                .find_map(with_namespace)
                .or_else(|| with_prefix("oai_dc")),
        };
        let names: Vec<_> = offered.iter().map(|format| printable(&format.prefix)).collect();
        let wanted = self.options.prefix.as_deref().unwrap_or("that tcm-oai can read");
        Ok(vec![chosen.with_context(|| {
            format!("the provider has no format {wanted}; it has {}", names.join(", "))
        })?])
    }

    fn list(&mut self, source: &Source, format: &Format, run: &mut Option<i64>) -> Result<()> {
        let set = self.options.set.as_ref().map(SetSpec::as_str);
        let list = format!("{} {}", format.prefix, set.unwrap_or_default());
        let stored = self
            .repository
            .store
            .snapshot()?
            .checkpoint(&source.key, &list)?
            .filter(|_| !self.options.full);
        let mut checkpoint: Checkpoint =
            stored.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
        let from = checkpoint
            .from
            .map(|from| if source.has_seconds { from.to_string() } else { day_of(from) });
        let scope =
            from.as_ref().map_or("all records".into(), |from| format!("changes since {from}"));
        self.notice(format!(
            "{}: {scope}{}",
            format.prefix,
            if checkpoint.token.is_some() { ", from where the last harvest stopped" } else { "" }
        ))?;

        let (mut seen, mut restarts, mut empty_pages) =
            (checkpoint.token.iter().cloned().collect::<HashSet<_>>(), 0, 0);
        loop {
            let arguments = match checkpoint.token.as_deref() {
                Some(token) => [Some(("resumptionToken", token)), None, None],
                None => [
                    Some(("metadataPrefix", format.prefix.as_str())),
                    set.map(|set| ("set", set)),
                    from.as_deref().map(|from| ("from", from)),
                ],
            };
            let response = self.fetch(
                &[("verb", "ListRecords")]
                    .into_iter()
                    .chain(arguments.into_iter().flatten())
                    .collect::<Vec<_>>(),
            )?;
            let date = response.text_of("responseDate").and_then(read_time);
            match errors(&response).next() {
                Some(("badResumptionToken", _))
                    if checkpoint.token.is_some() && restarts < MOST_RESTARTS =>
                {
                    self.notice("the token has expired; starting the list again".into())?;
                    (checkpoint.token, restarts) = (None, restarts + 1);
                    seen.clear();
                    continue;
                }
                None | Some(("noRecordsMatch", _)) => {}
                Some((code, message)) => {
                    bail!("the provider answers {}: {}", printable(code), printable(message))
                }
            }
            if checkpoint.token.is_none() {
                checkpoint.started = date;
            }
            let page = response.child("ListRecords");
            let records: Vec<_> = page.iter().flat_map(|page| page.named("record")).collect();
            let token = page.and_then(next_token);
            empty_pages = if records.is_empty() { empty_pages + 1 } else { 0 };
            let is_endless = token
                .is_some_and(|token| !seen.insert(token.into()) || empty_pages > MOST_EMPTY_PAGES);
            checkpoint.token = token.filter(|_| !is_endless).map(String::from);
            if token.is_none() {
                checkpoint.from = checkpoint.started.take();
            }

            let first = self.summary.taken() + self.summary.deleted + self.summary.refused + 1;
            let items = records
                .into_iter()
                .zip(first..)
                .filter_map(|(node, number)| self.item(node, number, source, format, date));
            let harvested = Harvested {
                source: &source.key,
                list: &list,
                checkpoint: serde_json::to_string(&checkpoint)?,
                items: items.collect(),
            };
            self.repository.store_harvested(harvested, run, &mut self.summary, self.observe)?;
            if is_endless {
                bail!(
                    "the provider's list never ends: a resumptionToken repeats, or leads to nothing but empty pages"
                );
            } else if token.is_none() {
                return Ok(());
            }
        }
    }

    /// The record under its source's id and set, with this harvest added to its provenance.
    /// `None` for one of this repository's own that has come round again.
    fn item(
        &self,
        node: &Node,
        number: u64,
        source: &Source,
        format: &Format,
        date: Option<Datestamp>,
    ) -> Option<Item> {
        const LONGEST_SPEC: usize = 400;
        let mut record = match xml::item(node, Place::new(Unit::Record, number)) {
            Item::Record(record) => record,
            other => return Some(other),
        };
        let (settings, earlier) = (&self.repository.settings, record.provenance.take());
        if earlier.as_ref().is_some_and(|chain| chain.passes_through(&settings.base_url)) {
            return None;
        }
        let identifier = record.id.take().unwrap_or_default();
        record.id = Some(format!("{}/{identifier}", source.key));
        // A relation names the other record by its id at the source.
        let domain = identifier.strip_prefix("oai:").and_then(|rest| Some(rest.split_once(':')?.0));
        for (_, value) in record.fields.iter_mut().flat_map(Field::entries_mut) {
            value.target = value.target.take().zip(domain).and_then(|(id, domain)| {
                format!("{}/{}", source.key, id.oai_identifier(domain)).parse().ok()
            });
        }
        // A deletion in one profile's list says nothing of a record that now has another.
        record.profile = record
            .profile
            .or(Profile::all().iter().find(|profile| profile.namespace == format.namespace));

        let name = source.name.replace([':', '：', ';', '；', ',', '，', '|', '\n'], " ");
        let below = std::mem::take(&mut record.header_sets)
            .into_iter()
            .filter(|spec| spec.len() <= LONGEST_SPEC && !settings.is_value_set(spec));
        let levels = [String::new()].into_iter().chain(below.map(|spec| format!(":{spec}")));
        record.sets.extend(levels.filter_map(|below| {
            Text::new(&format!("source=来源 Source:{}={name}{below}", source.key))
        }));

        let date = date.unwrap_or_else(Datestamp::now).to_string();
        let stated =
            node.child("header").and_then(|header| header.text_of("datestamp")).unwrap_or_default();
        let datestamp = if Datestamp::from_day(stated).is_some() {
            stated.into()
        } else {
            read_time(stated).map_or(date.clone(), |time| time.to_string())
        };
        // Altered, since every record goes through a crosswalk here.
        let origin = Origin::new(
            [self.endpoint.url.as_str(), &identifier, &datestamp, &format.namespace, &date],
            true,
        );
        Some(match origin {
            Ok(origin) => {
                record.provenance = Provenance::new(
                    [origin]
                        .into_iter()
                        .chain(earlier.iter().flat_map(|chain| chain.origins().to_vec()))
                        .collect(),
                );
                Item::Record(record)
            }
            Err(problem) => Item::Refused(record.place, problem),
        })
    }

    fn notice(&mut self, text: String) -> Result<()> {
        (self.observe)(0, Event::Notice(text))
    }

    fn answer(&mut self, verb: &str) -> Result<Node> {
        let response = self.fetch(&[("verb", verb)])?;
        let error = errors(&response)
            .next()
            .map(|(code, message)| format!("{}: {}", printable(code), printable(message)));
        response.child(verb).cloned().ok_or_else(|| {
            anyhow!("the provider answers {verb} with {}", error.unwrap_or_default())
        })
    }

    /// An answer of the protocol, under whatever status. Faults that may pass are tried again.
    fn fetch(&mut self, arguments: &[(&str, &str)]) -> Result<Node> {
        let url = self.endpoint.address(arguments);
        let verb = arguments.first().map_or("", |(_, verb)| verb);
        let mut attempt = 0;
        loop {
            let (fault, asked_wait) = match self.endpoint.get(&url, "gzip, deflate, identity") {
                Err(error) if error.is::<TooLarge>() => return Err(error),
                Err(error) => (format!("{error:#}"), None),
                Ok(reply) if reply.status >= 500 || reply.status == 429 => {
                    (format!("HTTP {}", reply.status), reply.retry_after())
                }
                Ok(reply) => match Node::parse(&repaired(&reply.body)) {
                    Ok(root)
                        if root.name() == "OAI-PMH"
                            && (root.child(verb).is_some() || root.child("error").is_some()) =>
                    {
                        return Ok(root);
                    }
                    _ if reply.status >= 300 => {
                        bail!("{url} answers HTTP {}; is that the base URL?", reply.status)
                    }
                    Err(error) if reply.body.windows(8).any(|bytes| bytes == b"<OAI-PMH") => {
                        (error.to_string(), None)
                    }
                    _ => bail!("{url} does not answer in OAI-PMH; is that the base URL?"),
                },
            };
            let wait = asked_wait.unwrap_or(Duration::from_secs(1 << attempt.min(6)));
            if attempt == self.options.retries {
                bail!("{url}: {fault} (tried {} times)", attempt + 1);
            } else if wait > LONGEST_WAIT {
                bail!(
                    "{url}: {fault}, and the provider asks for a wait of {} seconds",
                    wait.as_secs()
                );
            }
            self.notice(format!("{fault}; trying again in {} s", wait.as_secs()))?;
            sleep(wait);
            attempt += 1;
        }
    }
}
