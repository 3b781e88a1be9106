//! A record as a row of numbered columns, from which an import makes the same record again.

use std::collections::BTreeMap;

use compact_str::CompactString;

use crate::{
    enrich::without_derived,
    mapping::{Target, TermTarget},
    profile::Profile,
    record::{Record, Text, Value},
};

/// Columns sort as a record's values do: by element, field, refinement, value and attribute.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Id,
    Profile,
    Term([usize; 6]),
    Sets,
    Hidden,
    Provenance,
    Rights,
    Local(Text, usize),
}

/// The columns that some records need.
#[derive(Default)]
pub struct Layout {
    /// A name that two profiles share is one column, at the first place that needed it.
    places: BTreeMap<(String, usize), Place>,
}

/// A column's name, which of its namesakes it is, its place, and the cell.
type Cells = Vec<((String, usize), Place, CompactString)>;

impl Layout {
    pub fn include(&mut self, record: &Record, profile: &'static Profile) {
        for (column, place, _) in cells(record, profile) {
            self.places.entry(column).or_insert(place);
        }
    }

    pub fn finish(self) -> Columns {
        let mut columns: Vec<_> = self.places.into_iter().collect();
        columns.sort_by(|one, other| one.1.cmp(&other.1));
        let mut columns: indexmap::IndexSet<_> =
            columns.into_iter().map(|(column, _)| column).collect();
        if columns.is_empty() {
            columns.extend(["id", "title"].map(|name| (name.into(), 0)));
        }
        Columns(columns)
    }
}

pub struct Columns(indexmap::IndexSet<(String, usize)>);

impl Columns {
    pub fn names(&self) -> Vec<String> {
        self.0.iter().map(|(name, _)| name.clone()).collect()
    }

    /// As the template has them: the Chinese label, and below it the name.
    pub fn bilingual_names(&self) -> Vec<String> {
        let label = |name: &str| match Profile::all()
            .iter()
            .find_map(|profile| Target::parse(name, profile))?
        {
            Target::Id => Some("唯一编号".into()),
            Target::Set => Some("集合".into()),
            Target::Hidden(_) => Some("隐藏".into()),
            Target::Term(TermTarget { term, .. }) => {
                Some(format!("{}{}", term.label[1], if term.is_mandatory() { " *" } else { "" }))
            }
            _ => None,
        };
        let names = self.0.iter().map(|(name, _)| name.as_str());
        names
            .map(|name| label(name).map_or(name.into(), |label: String| format!("{label}\n{name}")))
            .collect()
    }

    pub fn row(&self, record: &Record, profile: &'static Profile) -> Vec<CompactString> {
        let mut row = vec![CompactString::default(); self.0.len()];
        for (column, _, text) in cells(record, profile) {
            self.0.get_index_of(&column).into_iter().for_each(|index| row[index] = text.clone());
        }
        row
    }
}

fn cells(record: &Record, profile: &'static Profile) -> Cells {
    let column = |name: &str| (name.to_owned(), 0);
    let mut cells = vec![
        (column("id"), Place::Id, record.id.as_str().into()),
        (column("profile"), Place::Profile, record.profile.clone()),
    ];
    // What the import works out is left out, so that it cannot go stale when a cell is edited.
    let fields = without_derived(profile, &record.fields);
    let profile_number =
        Profile::all().iter().position(|known| known.name == profile.name).unwrap_or(0);
    for (element_number, element) in profile.elements.iter().enumerate() {
        for (field_number, field) in element.fields(&fields).enumerate() {
            for (term_number, term) in
                std::iter::once(element).chain(&element.refinements).enumerate()
            {
                for (value_number, value) in field.values(term.refinement()).enumerate() {
                    let attributes = value.attributes().map(|(name, text)| (Some(name), text));
                    for (attribute, text) in
                        [(None, value.text.as_str().into())].into_iter().chain(attributes)
                    {
                        let target = TermTarget {
                            attribute,
                            numbers: Some((field_number, value_number)),
                            ..TermTarget::new(term)
                        };
                        let attribute_number = Value::ATTRIBUTES
                            .iter()
                            .position(|name| Some(*name) == attribute)
                            .map_or(0, |index| index + 1);
                        let place = [
                            profile_number,
                            element_number,
                            field_number,
                            term_number,
                            value_number,
                            attribute_number,
                        ];
                        cells.push((
                            column(&Target::Term(target).to_string()),
                            Place::Term(place),
                            text,
                        ));
                    }
                }
            }
        }
    }
    if !record.sets.is_empty() {
        cells.push((
            column("sets"),
            Place::Sets,
            record.sets.iter().map(Text::as_str).collect::<Vec<_>>().join("; ").into(),
        ));
    }
    cells.extend(record.hidden.map(|_| (column("hidden"), Place::Hidden, "yes".into())));
    cells.extend(record.provenance.iter().map(|provenance| {
        (column("oai_provenance"), Place::Provenance, provenance.to_string().into())
    }));
    cells.extend(
        record
            .rights
            .iter()
            .map(|rights| (column("oai_rights"), Place::Rights, rights.to_string().into())),
    );
    for (number, (name, text)) in record
        .local
        .chunk_by(|one, next| one.0 == next.0)
        .flat_map(|namesakes| namesakes.iter().enumerate())
    {
        cells.push((
            (format!("local.{name}"), number),
            Place::Local(name.clone(), number),
            text.as_str().into(),
        ));
    }
    cells
}
