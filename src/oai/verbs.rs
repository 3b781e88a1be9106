//! The content of each verb's element.

use super::{
    body::Body,
    error::{Code, Failure, ProtocolError},
    listing::{Filled, Listing},
    request::{List, Verb},
    token::{Progress, RecordsToken, SetsToken},
};
use crate::{
    publish::Publication,
    record::{RecordId, xml::WriteXml},
    settings::Settings,
    store::{FormatId, ListQuery, Snapshot},
};

pub const COMPRESSIONS: [&str; 2] = ["gzip", "deflate"];

pub struct Responder<'a> {
    pub settings: &'a Settings,
    pub publication: &'a Publication,
    pub view: &'a Snapshot<'a>,
    pub body: &'a mut Body,
    /// The format that was asked for, if the repository has it.
    pub format: Option<FormatId>,
    pub records: usize,
}

impl Responder<'_> {
    pub fn identify(&mut self) -> Result<(), Failure> {
        let Self { settings, publication, view, .. } = *self;
        let out = &mut self.body.plain;
        out.leaf("repositoryName", &settings.name)
            .leaf("baseURL", &publication.base_url)
            .leaf("protocolVersion", "2.0");
        settings.admin_email.iter().for_each(|address| _ = out.leaf("adminEmail", address));
        out.leaf("earliestDatestamp", &view.earliest_datestamp()?.to_string());
        out.leaf("deletedRecord", "persistent").leaf("granularity", "YYYY-MM-DDThh:mm:ssZ");
        COMPRESSIONS.iter().for_each(|name| _ = out.leaf("compression", name));

        let sample = view.first_live_id()?.map(|id| id.oai_identifier(&publication.repository_id));
        let sample = sample.unwrap_or_else(|| format!("oai:{}:1", publication.repository_id));
        describe(out, "oai-identifier", "oai-identifier", |out| {
            out.raw(">")
                .leaf("scheme", "oai")
                .leaf("repositoryIdentifier", &publication.repository_id);
            out.leaf("delimiter", ":").leaf("sampleIdentifier", &sample);
        });
        if !settings.friends.is_empty() {
            describe(out, "friends", "friends/", |out| {
                out.raw(">");
                settings.friends.iter().for_each(|friend| _ = out.leaf("baseURL", friend));
            });
        }
        if let Some(rights) = &settings.metadata_rights {
            describe(out, "rightsManifest", "rights/", |out| {
                out.attribute("appliesTo", "http://www.openarchives.org/OAI/2.0/entity#metadata");
                out.raw("><rights><rightsReference").attribute("ref", rights).raw("/></rights>");
            });
        }
        Ok(())
    }

    pub fn list_metadata_formats(&mut self, identifier: Option<&str>) -> Result<(), Failure> {
        let id = identifier.map(|identifier| self.known_id(identifier)).transpose()?;
        let before = self.body.plain.len();
        for format in &self.publication.formats {
            if let Some((id, table)) = id.as_ref().zip(format.id)
                && self.view.served(table, id, |record| record.payload.is_empty())?.unwrap_or(true)
            {
                continue;
            }
            self.body
                .plain
                .open("metadataFormat")
                .leaf("metadataPrefix", &format.prefix)
                .leaf("schema", &format.schema);
            self.body.plain.leaf("metadataNamespace", &format.namespace).close("metadataFormat");
        }
        if self.body.plain.len() == before {
            return Err(Code::NoMetadataFormats.because("The record has been deleted.").into());
        }
        Ok(())
    }

    pub fn list_sets(&mut self, token: Option<&str>) -> Result<(), Failure> {
        let SetsToken { after, progress } = match token {
            Some(token) => SetsToken::decode(token)?,
            None => SetsToken {
                after: String::new(),
                progress: Progress { cursor: 0, size: self.view.set_count()? },
            },
        };
        let page_size = self.settings.page_size.get();
        let mut sets = self.view.sets(&after, page_size + 1)?;
        let has_more = sets.len() > page_size;
        sets.truncate(page_size);
        let Some(last) = sets.last() else {
            return Err(match token {
                Some(_) => Code::BadResumptionToken
                    .because("The remaining sets are gone; start the list again.")
                    .into(),
                None => no_sets().into(),
            });
        };
        for set in &sets {
            self.body
                .plain
                .open("set")
                .leaf("setSpec", &set.spec)
                .leaf("setName", &set.name)
                .close("set");
        }
        let next = |progress| SetsToken { after: last.spec.clone(), progress }.encode();
        progress.write_token(
            sets.len(),
            has_more.then_some(next),
            self.view.now,
            &mut self.body.plain,
        );
        Ok(())
    }

    pub fn get_record(&mut self, identifier: &str, prefix: &str) -> Result<(), Failure> {
        self.format = self.publication.format_id(prefix);
        if let Some((format, id)) = self.format.zip(self.id(identifier))
            && self
                .view
                .served(format, &id, |record| record.write_record(&mut self.body.plain))?
                .is_some()
        {
            self.records = 1;
            return Ok(());
        }
        match self.known_id(identifier) {
            Ok(_) if self.format.is_some() => Err(Code::CannotDisseminateFormat
                .because(format!("This record does not have the format {prefix}."))
                .into()),
            Ok(_) => Err(self.no_such_format().into()),
            Err(Failure::Protocol(mut errors)) if self.format.is_none() => {
                errors.push(self.no_such_format());
                Err(Failure::Protocol(errors))
            }
            Err(failure) => Err(failure),
        }
    }

    pub fn list(&mut self, verb: Verb, list: List<'_>) -> Result<(), Failure> {
        let mut token = match list {
            List::Resume(token) => RecordsToken::decode(token, verb)?,
            List::Start { prefix, set, from, until } => {
                let progress = Progress { cursor: 0, size: 0 };
                RecordsToken {
                    prefix: prefix.into(),
                    set,
                    until,
                    after: self.view.position_of(from)?,
                    progress,
                }
            }
        };
        let is_first = token.progress.cursor == 0;
        self.format = self.publication.format_id(&token.prefix);
        let query = match self.format {
            Some(format) => ListQuery { format, set: token.set.as_ref(), until: token.until },
            None if is_first => return Err(self.no_such_format().into()),
            None => {
                return Err(Code::BadResumptionToken
                    .because("The format of this list is no longer served.")
                    .into());
            }
        };

        let listing = Listing {
            view: self.view,
            query: &query,
            verb,
            page_size: self.settings.page_size.get(),
        };
        let Filled { records, last, has_more, .. } = listing.write(token.after, self.body)?;
        self.records = records;
        if self.records == 0 && is_first && query.set.is_some() && self.view.sets("", 1)?.is_empty()
        {
            return Err(no_sets().into());
        } else if self.records == 0 {
            return Err(Code::NoRecordsMatch
                .because("No record has this format, set and range of dates.")
                .into());
        } else if is_first && has_more {
            token.progress.size = self.view.list_size(&query, token.after)?;
        }
        let progress = token.progress;
        let next = |progress| RecordsToken { after: last, progress, ..token }.encode(verb);
        progress.write_token(
            self.records,
            has_more.then_some(next),
            self.view.now,
            &mut self.body.plain,
        );
        Ok(())
    }

    fn id(&self, identifier: &str) -> Option<RecordId> {
        RecordId::from_oai_identifier(identifier, &self.publication.repository_id)
    }

    fn known_id(&self, identifier: &str) -> Result<RecordId, Failure> {
        match self.id(identifier) {
            Some(id) if self.view.was_published(&id)? => Ok(id),
            _ => Err(Code::IdDoesNotExist
                .because("This repository has no record with that identifier.")
                .into()),
        }
    }

    fn no_such_format(&self) -> ProtocolError {
        let prefixes: Vec<_> =
            self.publication.formats.iter().map(|format| format.prefix.as_str()).collect();
        Code::CannotDisseminateFormat
            .because(format!("The formats of this repository are {}.", prefixes.join(", ")))
    }
}

fn no_sets() -> ProtocolError {
    Code::NoSetHierarchy.because("This repository has no sets.")
}

/// One of the containers of the implementation guidelines. `content` begins inside its start tag.
fn describe(out: &mut Vec<u8>, name: &str, namespace: &str, content: impl FnOnce(&mut Vec<u8>)) {
    let (namespace, schema) =
        (format!("{}{namespace}", super::OAI), format!("{}{name}.xsd", super::OAI));
    content(
        out.open("description")
            .raw("<")
            .raw(name)
            .attribute("xmlns", &namespace)
            .schema_location(&namespace, &schema),
    );
    out.close(name).close("description");
}
