//! Gives a harvested record its id here, its source's sets and its provenance.

use anyhow::Result;

use super::{
    Harvester,
    list::List,
    progress::{identifier, is_deleted},
    source::{Format, Source},
};
use crate::{
    catalogue::import::{Arrival, Harvested},
    client::salvage::UNREADABLE,
    formats::{
        Item, Place, Unit,
        xml::{self, Node},
    },
    message::Message,
    profile::Profile,
    publish::{HARVESTED, set_segment},
    record::{Datestamp, Field, Origin, Provenance, SetSpec, Text, printable},
};

impl Source {
    pub fn id_of(&self, identifier: &str) -> String {
        format!("{}/{identifier}", self.key)
    }

    /// Whether a label that [`Self::label`] made is of this set of the provider, or of one below.
    pub fn is_within(&self, label: &str, spec: &str) -> bool {
        fn specs(label: &str) -> impl Iterator<Item = Option<&str>> {
            label.split(':').skip(2).map(|level| level.split('=').next())
        }
        let mut own = specs(label);
        self.label(spec).is_some_and(|wanted| specs(&wanted).all(|spec| own.next() == Some(spec)))
    }
    /// The label of the source's set, or of one of its own sets below that.
    fn label(&self, spec: &str) -> Option<Text> {
        let level = |spec: &str, name: &str| {
            format!("{spec}={}", name.replace([':', '：', ';', '；', ',', '，', '|', '\n'], " "))
        };
        let (mut label, mut end) = (format!("{HARVESTED}:{}", level(&self.key, &self.name)), 0);
        for segment in spec.split_terminator(':') {
            end += segment.len() + 1;
            let name = self.set_names.as_ref().and_then(|names| names.get(&spec[..end - 1]));
            label += ":";
            label += &match name.filter(|name| !name.is_empty()) {
                Some(name) if SetSpec::is_segment(segment) => level(segment, name),
                Some(name) => level(&set_segment(&level(segment, name)), name),
                None => segment.into(),
            };
        }
        Text::new(&label)
    }
}

impl Harvester<'_> {
    /// Stores records with the list's checkpoint. `date` is that of their response.
    pub(super) fn store(
        &mut self,
        list: &List<'_>,
        records: &[&Node],
        date: Option<Datestamp>,
    ) -> Result<()> {
        if records.iter().any(|record| {
            record.child("header").is_some_and(|header| header.child("setSpec").is_some())
        }) {
            self.fetch_set_names()?;
        }
        let (format, mut arrivals) = (list.format, Vec::new());
        let first = self.summary.taken() + self.summary.deleted + self.summary.refused + 1;
        for (node, number) in records.iter().zip(first..) {
            let (identifier, place) = (identifier(node), Place::new(Unit::Record, number));
            if is_deleted(node)
                && list.from.is_some()
                && self.namespaces.last() != Some(&format.namespace)
            {
                self.lost_a_format.push(identifier.into());
            }
            let item = match node.attribute(UNREADABLE) {
                Some(cause) => Some(Item::Refused(
                    place,
                    serde_json::from_str(cause)
                        .unwrap_or_else(|_| Message::verbatim(printable(cause))),
                )),
                None => self.item(node, place, &self.source, format, date),
            };
            // A whole list that lacks a record shows that it no longer has that format.
            let fills_gap = format.fills_gaps
                && (self.came.has(identifier)
                    || !(self.is_whole || self.has_lost_its_format(node, format)?));
            arrivals.extend(item.map(|item| Arrival {
                id: self.source.id_of(identifier),
                item,
                fills_gap,
            }));
        }
        let page = Harvested {
            source: &self.source.key,
            list: &list.name,
            checkpoint: serde_json::to_string(&list.checkpoint)?,
            namespace: &format.namespace,
            namespaces: &self.namespaces,
            arrivals,
            twins: &mut self.twins,
        };
        self.repository.store_harvested(page, &mut self.run, &mut self.summary, self.observe)
    }

    /// `None` for one of this repository's own records that has come round again.
    fn item(
        &self,
        node: &Node,
        place: Place,
        source: &Source,
        format: &Format,
        date: Option<Datestamp>,
    ) -> Option<Item> {
        const LONGEST_SPEC: usize = 400;
        let mut record = match xml::item(node, place) {
            Item::Record(record) => record,
            other => return Some(other),
        };
        let publisher = self.repository.publisher();
        let (settings, earlier) = (&publisher.settings, record.provenance.take());
        if earlier.as_ref().is_some_and(|chain| chain.passes_through(&settings.base_url)) {
            return None;
        }
        let identifier = record.id.take().unwrap_or_default();
        record.id = Some(source.id_of(&identifier));
        // A relation names the other record by its id at the source.
        let domain = identifier.strip_prefix("oai:").and_then(|rest| Some(rest.split_once(':')?.0));
        for (_, value) in record.fields.iter_mut().flat_map(Field::entries_mut) {
            value.target = value
                .target
                .take()
                .zip(domain)
                .and_then(|(id, domain)| source.id_of(&id.oai_identifier(domain)).parse().ok());
        }
        let profile = Profile::with_namespace(&format.namespace);
        record.profile = record.profile.or(profile);

        // Value sets are worked out anew from a whole record.
        let has_own_value_sets = profile.is_some();
        let specs = std::mem::take(&mut record.header_sets);
        let specs = specs.iter().map(Text::as_str).filter(|spec| {
            spec.len() <= LONGEST_SPEC && !(has_own_value_sets && settings.is_value_set(spec))
        });
        record.sets.extend([""].into_iter().chain(specs).filter_map(|spec| source.label(spec)));

        let date = date.unwrap_or_else(Datestamp::now).to_string();
        let stated = node.child("header").and_then(|header| header.text_of("datestamp"));
        let datestamp = stated.and_then(Origin::datestamp).unwrap_or(date.clone());
        // Altered, since every record goes through a crosswalk here.
        let parts = [self.endpoint.url.as_str(), &identifier, &datestamp, &format.namespace, &date];
        Some(match Origin::new(parts, true) {
            Ok(origin) => {
                let earlier = earlier.iter().flat_map(|chain| chain.origins().to_vec());
                record.provenance = Provenance::new([origin].into_iter().chain(earlier).collect());
                Item::Record(record)
            }
            Err(problem) => Item::Refused(record.place, problem),
        })
    }
}
