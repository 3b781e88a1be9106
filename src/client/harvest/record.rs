//! Gives a harvested record its id here, its source's sets and its provenance.

use super::{
    Harvester,
    source::{Format, Source},
};
use crate::{
    formats::{
        Item, Place, Unit,
        xml::{self, Node},
    },
    profile::Profile,
    record::{Datestamp, Field, Origin, Provenance, Text},
};

impl Source {
    /// The label of the source's set, or of one of its own sets below that.
    fn label(&self, spec: &str) -> Option<Text> {
        let level = |spec: &str, name: &str| {
            format!("{spec}={}", name.replace([':', '：', ';', '；', ',', '，', '|', '\n'], " "))
        };
        let (mut label, mut end) =
            (format!("source=来源 Source:{}", level(&self.key, &self.name)), 0);
        for segment in spec.split_terminator(':') {
            end += segment.len() + 1;
            let name = self.set_names.as_ref().and_then(|names| names.get(&spec[..end - 1]));
            label += ":";
            label += &name
                .filter(|name| !name.is_empty())
                .map_or(segment.into(), |name| level(segment, name));
        }
        Text::new(&label)
    }
}

impl Harvester<'_> {
    /// `date` is that of the response.
    pub(super) fn items(
        &mut self,
        records: &[&Node],
        source: &mut Source,
        format: &Format,
        date: Option<Datestamp>,
    ) -> Vec<(String, Item)> {
        let headers = || records.iter().map(|record| record.child("header"));
        if source.set_names.is_none()
            && headers().flatten().any(|header| header.child("setSpec").is_some())
        {
            source.set_names = Some(self.set_names());
        }
        let first = self.summary.taken() + self.summary.deleted + self.summary.refused + 1;
        let item = |((node, header), number): ((&&Node, Option<&Node>), u64)| {
            let identifier =
                header.and_then(|header| header.text_of("identifier")).unwrap_or_default();
            let item = self.item(node, Place::new(Unit::Record, number), source, format, date)?;
            Some((format!("{}/{identifier}", source.key), item))
        };
        records.iter().zip(headers()).zip(first..).filter_map(item).collect()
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
        record.id = Some(format!("{}/{identifier}", source.key));
        // A relation names the other record by its id at the source.
        let domain = identifier.strip_prefix("oai:").and_then(|rest| Some(rest.split_once(':')?.0));
        for (_, value) in record.fields.iter_mut().flat_map(Field::entries_mut) {
            value.target = value.target.take().zip(domain).and_then(|(id, domain)| {
                format!("{}/{}", source.key, id.oai_identifier(domain)).parse().ok()
            });
        }
        let profile = Profile::with_namespace(&format.namespace);
        record.profile = record.profile.or(profile);

        // Value sets are worked out anew from a whole record, and may name what is withheld here.
        let has_own_value_sets = profile.is_some() || !settings.withhold.is_empty();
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
