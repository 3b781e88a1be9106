//! What the public gets of a record, under a repository's settings and crosswalks.

use std::{borrow::Cow, collections::BTreeMap, sync::Arc};

use anyhow::{Context, Result, anyhow};
use serde::{Deserialize, Serialize};

use super::{
    addresses::without_private_addresses,
    roles::with_contributors,
    search::search_text,
    sets::Membership,
    unknowns::without_unknowns,
    withholding::Withheld,
    works::{self, Works},
};
use crate::{
    enrich::derive,
    identity::work::Heading,
    mapping::{Crosswalks, Down, Need, Subject},
    message::{Message, msg},
    profile::Profile,
    record::{
        Datestamp, Field, Finding, FindingKind, Layers, Name, Record, RecordId, Rights, Ruling,
        xml::WriteXml,
    },
    settings::{BaseUrl, ElementPath, RepositoryId, Settings},
    store::{Entry, FormatId, PublicCopy, Shape, Snapshot},
};

/// The settings under which the stored XML was rendered. They are stored with it, so that a running
/// server describes the records truly when another process has rendered them again.
#[derive(Deserialize, Serialize)]
pub struct Publication {
    pub base_url: BaseUrl,
    pub repository_id: RepositoryId,
    pub withheld: Withheld,
    #[serde(default)]
    pub withheld_by_variable: Vec<ElementPath>,
    pub formats: Vec<Format>,
    pub schemas: BTreeMap<String, String>,
    /// For each profile and path, the elements of oai_dc that it goes to.
    pub dublin_core: BTreeMap<Name, BTreeMap<Name, Vec<String>>>,
    #[serde(default)]
    pub works: Works,
    #[serde(skip)]
    pub generation: i64,
}

#[derive(Deserialize, Serialize)]
pub struct Format {
    pub prefix: String,
    pub namespace: String,
    pub schema: String,
    /// Those of all its crosswalks.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<Need>,
    #[serde(skip)]
    pub id: Option<FormatId>,
}

impl Publication {
    /// `None` before the first write.
    pub fn load(view: &Snapshot<'_>) -> Result<Option<Self>> {
        let body = view.publication()?;
        if body.is_empty() {
            return Ok(None);
        }
        let mut publication: Self =
            serde_json::from_str(&body).with_context(|| msg!("stored-settings-unreadable"))?;
        publication.generation = view.generation()?;
        for (id, prefix) in view.formats()? {
            publication
                .formats
                .iter_mut()
                .filter(|format| format.prefix == prefix)
                .for_each(|format| format.id = Some(id));
        }
        Ok(Some(publication))
    }

    pub fn format_id(&self, prefix: &str) -> Option<FormatId> {
        self.formats.iter().find(|format| format.prefix == prefix)?.id
    }

    pub fn public_fields<'a>(&self, profile: &Profile, fields: &'a [Field]) -> Cow<'a, [Field]> {
        let fields =
            without_private_addresses(profile, self.withheld.public_fields(profile, fields));
        with_contributors(profile, without_unknowns(profile, fields))
    }

    /// The public fields with the class of the record's work, and its heading.
    pub fn classed_fields<'a>(
        &self,
        profile: &Profile,
        record: &'a Record,
        ruling: Option<&Ruling>,
    ) -> (Cow<'a, [Field]>, Option<Heading>) {
        let mut fields = self.public_fields(profile, &record.fields);

        let heading = self.works.place((&record.id, ruling), profile, &mut fields, &self.withheld);
        (fields, heading)
    }

    pub fn record_url(&self, id: &RecordId) -> String {
        self.base_url.record_url(id)
    }
}

/// Renders records in every enabled format.
pub struct Publisher {
    pub settings: Settings,
    pub crosswalks: Crosswalks,
    pub publication: Publication,
    /// Differs from the stored one when the records must be rendered again.
    pub fingerprint: String,
    /// Each crosswalk that is served: its place among all, its prefix, and the attributes of its
    /// root element.
    outputs: Vec<(usize, Arc<str>, String)>,
}

impl Publisher {
    pub fn new(settings: Settings, all: Crosswalks) -> Result<Self> {
        let site = Some(settings.base_url.site());
        let mut formats = Vec::<Format>::new();
        for prefix in settings.formats.iter().map(String::as_str).chain(all.added_prefixes()) {
            if formats.iter().all(|format| format.prefix != prefix) {
                let downs = all
                    .to_prefix(prefix)
                    .map_err(|error| anyhow!(msg!("setting-formats", error)))?;
                let needs: indexmap::IndexMap<_, _> = downs
                    .iter()
                    .rev()
                    .flat_map(|down| down.needs())
                    .map(|need| (&need.name, need))
                    .collect();
                let format = |down: &&Down| Format {
                    needs: needs.into_values().cloned().collect(),
                    prefix: prefix.into(),
                    namespace: down.namespace.clone(),
                    schema: down.schema_url(site),
                    id: None,
                };
                formats.extend(downs.first().map(format));
            }
        }
        let outputs = all
            .downs()
            .enumerate()
            .filter(|(_, down)| formats.iter().any(|format| format.prefix == down.prefix))
            .map(|(index, down)| (index, down.prefix.as_str().into(), down.root_attributes(site)))
            .collect();
        let publication = Publication {
            withheld_by_variable: settings.withheld_by_variable.clone().unwrap_or_default(),
            base_url: settings.base_url.clone(),
            repository_id: settings.repository_id.clone(),
            withheld: Withheld::new(&settings.withhold),
            formats,
            schemas: all.schemas.clone(),
            dublin_core: all
                .to_prefix("oai_dc")?
                .into_iter()
                .map(|down| {
                    (
                        down.profile.name.clone(),
                        down.mapping()
                            .into_iter()
                            .map(|(term, _, places)| (term.path.clone(), places))
                            .collect(),
                    )
                })
                .collect(),
            works: Works::new(&settings),
            generation: 0,
        };
        let is_named =
            publication.formats.iter().any(|format| all.name_the_repository(&format.prefix));
        let inputs = (
            is_named.then_some(&settings.name),
            (env!("CARGO_PKG_VERSION"), env!("READERS_DIGEST")),
            all.fingerprint.to_string(),
            (
                &publication.base_url,
                &publication.repository_id,
                &publication.withheld,
                &publication.formats,
            ),
            &settings.value_sets,
            &settings.set_rules,
            &publication.withheld_by_variable,
            &settings.metadata_rights,
            &publication.works,
        );
        let fingerprint =
            format!("{:032x}", xxhash_rust::xxh3::xxh3_128(&serde_json::to_vec(&inputs)?));
        Ok(Self { settings, crosswalks: all, publication, fingerprint, outputs })
    }

    /// A record's public fields in a format, whether or not that is served.
    pub fn render(
        &self,
        down: &Down,
        id: &RecordId,
        fields: &[Field],
        entered: Datestamp,
    ) -> String {
        let (url, mut xml) = (self.publication.record_url(id), String::new());
        down.render(
            &Subject {
                id,
                fields,
                url: Some(&url),
                repository: Some(&self.settings.name),
                entered,
            },
            &down.root_attributes(Some(self.settings.base_url.site())),
            &mut xml,
        );
        xml
    }

    /// The derived record, with its own findings and those that the settings give it.
    pub fn examine(&self, layers: &Layers) -> Result<(Record, Vec<Finding>), Message> {
        let (record, mut findings) = derive(layers)?;
        findings.extend(self.publication.withheld.echoes(&record));
        Ok((record, findings))
    }

    /// The error is the reason to refuse the record.
    pub fn check_sets(&self, record: &Record) -> Result<(), Message> {
        if Membership::surely_fits(&self.settings, &record.fields, &record.sets)? {
            return Ok(());
        }
        let profile = record.profile()?;
        let fields = self.publication.public_fields(profile, &record.fields);
        Membership::of(&self.settings, profile, &fields, &record.sets).map(drop)
    }

    /// Its sets, with those of its class.
    pub fn all_sets(&self, layers: &Layers) -> Result<Membership, Message> {
        let (record, _) = derive(layers)?;
        let ruling = layers.corrections.ruling.as_ref();
        let (fields, heading) = self.publication.classed_fields(record.profile()?, &record, ruling);
        self.sets_of_classed(&record, &fields, heading.as_ref())
    }

    fn sets_of_classed(
        &self,
        record: &Record,
        fields: &[Field],
        heading: Option<&Heading>,
    ) -> Result<Membership, Message> {
        let mut sets = Membership::of(&self.settings, record.profile()?, fields, &record.sets)?;
        if let Some(class) = heading.and_then(|heading| heading.class) {
            sets.add_class(class, &self.settings)?;
        }
        Ok(sets)
    }

    /// Of a record that is not served, or only as a deletion in these sets.
    pub fn hidden_entry(&self, id: &RecordId, sets: Membership) -> Entry {
        let mut header = (String::with_capacity(128), String::with_capacity(256));
        header
            .0
            .leaf("identifier", &id.oai_identifier(&self.settings.repository_id))
            .open("datestamp");
        header.1.close("datestamp");
        sets.leaves().for_each(|spec| _ = header.1.leaf("setSpec", spec.as_str()));
        Entry {
            id: id.clone(),
            is_hidden: true,
            shape: None,
            sets: sets.into_list(),
            header,
            payloads: Vec::new(),
            search: None,
            copy: None,
        }
    }

    /// A hidden record gets no sets here, since even their names would tell of it.
    pub fn entry(
        &self,
        layers: &Layers,
        entered: Datestamp,
        is_deleted: bool,
    ) -> Result<Entry, Message> {
        if layers.is_hidden() {
            return Ok(self.hidden_entry(&layers.supplied.id, Membership::default()));
        }
        let (record, findings) = self.examine(layers)?;
        self.entry_of_derived(
            &(record, lasting(findings.iter().chain(&layers.remarks))),
            layers.corrections.ruling.as_ref(),
            entered,
            is_deleted,
        )
    }

    /// Of a record that is not hidden.
    pub fn entry_of_derived(
        &self,
        (record, findings): &Derived,
        ruling: Option<&Ruling>,
        entered: Datestamp,
        is_deleted: bool,
    ) -> Result<Entry, Message> {
        let findings = (!is_deleted).then_some(findings.as_slice());
        let profile = record.profile()?;
        let (fields, heading) = self.publication.classed_fields(profile, record, ruling);
        let sets = self.sets_of_classed(record, &fields, heading.as_ref())?;

        let url = self.publication.record_url(&record.id);
        let ours = || Some(Rights::Reference(self.settings.metadata_rights.as_ref()?.to_string()));
        let mut about = String::new();
        if let Some(provenance) = &record.provenance {
            provenance.write_about(&mut about);
        }
        if let Some(rights) = record.rights.clone().or_else(ours) {
            rights.write_about(&mut about);
        }
        let subject = Subject {
            id: &record.id,
            fields: &fields,
            url: Some(&url),
            repository: Some(&self.settings.name),
            entered,
        };
        let (payloads, unmet_needs) = self.payloads(profile, findings.map(|_| &subject), &about);
        let shape = findings
            .map(|findings| {
                Shape { unmet_needs, ..shape(profile, &record.fields, &fields, findings) }.key()
            })
            .transpose()
            .map_err(|error| Message::of(&error))?;
        let heading = heading.filter(|_| findings.is_some() && self.publication.works.are_grouped);
        let work = heading.as_ref().and_then(|heading| heading.anchor);
        let shelf = works::shelf(profile, &record.fields)
            .filter(|_| ruling.is_none_or(|ruling| !ruling.is_own_copy));
        let copy = heading.map(|heading| PublicCopy::new(&heading, shelf.as_deref())).transpose();
        Ok(Entry {
            copy: copy.map_err(|error| Message::of(&error))?,
            is_hidden: false,
            shape,
            payloads,
            search: findings.map(|_| search_text(profile, &fields, work)),
            ..self.hidden_entry(&record.id, sets)
        })
    }

    /// What follows the header in each format, and what keeps the record out of the others.
    /// A deleted record has no `subject`.
    fn payloads(
        &self,
        profile: &Profile,
        subject: Option<&Subject<'_>>,
        about: &str,
    ) -> (Payloads, Vec<(Name, Name)>) {
        let (mut payloads, mut unmet_needs) = (Vec::new(), Vec::new());
        let downs: Vec<_> = self.crosswalks.downs().collect();
        for (index, prefix, root_attributes) in &self.outputs {
            let down = downs[*index];
            if down.profile.name != profile.name {
                continue;
            }
            let Some(subject) = subject else {
                // Where it may never have been offered, there may be no deletion to tell of.
                payloads
                    .extend(down.needs().next().is_none().then(|| (prefix.clone(), String::new())));
                continue;
            };
            let lacks = down.lacks(subject);
            unmet_needs.extend(lacks.iter().map(|need| (Name::from(&**prefix), need.name.clone())));
            if lacks.is_empty() {
                let mut xml = String::with_capacity(2048);
                down.render(subject, root_attributes, xml.open("metadata"));
                xml.close("metadata").raw(about);
                payloads.push((prefix.clone(), xml));
            }
        }
        (payloads, unmet_needs)
    }
}

type Payloads = Vec<(Arc<str>, String)>;

/// A record as it was derived, with its [`lasting`] findings.
pub type Derived = (Record, Vec<(FindingKind, Name)>);

/// The kind and the path of each finding that is about the record, and not about one import.
pub fn lasting<'a>(findings: impl IntoIterator<Item = &'a Finding>) -> Vec<(FindingKind, Name)> {
    let lasting = findings.into_iter().filter(|finding| !finding.kind.is_news());
    lasting.map(|finding| (finding.kind, finding.path.clone())).collect()
}

fn shape(
    profile: &Profile,
    fields: &[Field],
    public: &[Field],
    findings: &[(FindingKind, Name)],
) -> Shape {
    fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<_> = items.collect();
        items.sort_unstable();
        items.dedup();
        items
    }
    Shape {
        profile: profile.name.clone(),
        paths: distinct(profile.entries(fields).map(|(term, _)| term.path.clone())),
        has_years: profile.years(public).is_some(),
        findings: distinct(findings.iter().cloned()),
        unmet_needs: Vec::new(),
    }
}
