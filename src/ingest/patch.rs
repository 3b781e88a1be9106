//! Values for some of a record's elements, as `edit` and an update give them.

use super::split;
use crate::{
    mapping::{Target, TermTarget, target},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Layers, Text, Value, printable},
    statement::private::hides,
};

#[derive(Default)]
pub struct Patch {
    pub assignments: Vec<Assignment>,
    /// Each replaces what the record has of the terms that it holds.
    pub fields: Vec<Field>,
    pub sets: Option<Vec<Text>>,
    /// A name with no text removes the field.
    pub local: Vec<(Text, Option<Text>)>,
    pub hidden: Option<bool>,
    /// A cell marks the record as closed. That yields to what a person has said or says.
    pub is_restricted: bool,
    /// A file may be given again, with the same cells.
    pub is_from_file: bool,
    /// The fields that an import would make of the row.
    pub as_imported: Vec<Field>,
    /// The cells before they were taken apart, each with its term and its column.
    pub written: Vec<(&'static Term, Text, Text)>,
    /// What those had of other terms, such as the author in a cell of titles.
    pub by_the_way: Vec<(&'static Term, Text, Value)>,
}

pub struct Assignment {
    pub term: &'static Term,
    pub reach: Reach,
    /// The values are texts for this attribute.
    pub attribute: Option<&'static str>,
    /// None removes what is there.
    pub values: Vec<Value>,
}

/// Which of a term's values are replaced. Both numbers count from 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    All,
    /// Those of one field.
    Field(usize),
    /// One value of one field, which is taken exactly as written.
    Value(usize, usize),
    /// One value, counted through all the fields.
    Position(usize),
}

impl Patch {
    /// From pairs of a path and its text, as a person types them.
    pub fn of(profile: &'static Profile, pairs: &[(String, String)]) -> Result<Self, Message> {
        let mut patch = Self::default();
        for (path, raw) in pairs {
            let text = Text::new(raw);
            match target(path, profile)? {
                Target::Term(target) => {
                    let parts = match target.is_exact() {
                        true => vec![raw.as_str()],
                        false => split::values(raw, target.term, None, None),
                    };
                    patch.assign(
                        &target,
                        parts.into_iter().filter_map(Text::new).map(Value::new).collect(),
                    );
                }
                Target::Set => patch
                    .sets
                    .get_or_insert_default()
                    .extend(split::set_labels(raw).filter_map(Text::new)),
                Target::Local(Some(name)) => patch.local.push((name, text)),
                Target::Hidden(is_inverse) => {
                    patch.hidden = Some(text.is_some_and(|text| hides(&text, is_inverse)))
                }
                _ => return Err(msg!("not-editable", path = printable(path))),
            }
        }
        Ok(patch)
    }

    pub(super) fn assign(&mut self, target: &TermTarget, values: Vec<Value>) {
        let reach = target
            .numbers
            .map_or(target.position.map_or(Reach::All, Reach::Position), |(field, value)| {
                Reach::Value(field, value)
            });
        self.add(Assignment { term: target.term, reach, attribute: target.attribute, values });
    }

    pub(super) fn assign_to_field(
        &mut self,
        term: &'static Term,
        field: usize,
        mut values: Vec<Value>,
    ) {
        // Two columns may say the same. Two authors may have one dynasty.
        let is_whole = matches!(term.kind, Kind::Date | Kind::Edition | Kind::Term);
        let earlier = self.assignments.iter().filter(|own| own.term.path == term.path && is_whole);
        values.retain(|new| {
            earlier.clone().flat_map(|own| &own.values).all(|old| old.text != new.text)
        });
        self.add(Assignment { term, reach: Reach::Field(field), attribute: None, values });
    }

    /// Drops what only repeats the source: the cells of an element that an import would read as it
    /// stands, and that nobody has corrected.
    pub fn drop_unchanged(&mut self, profile: &Profile, layers: &Layers) {
        // An import learns the habits of a column of names from all its rows.
        let is_same =
            |(new, old): (&Field, &Field)| (&new.value, &new.parts) == (&old.value, &old.parts);
        let is_unchanged = |term: &Term| {
            let [new, old] =
                [&self.as_imported, &layers.supplied.fields].map(|fields| term.fields(fields));
            term.fields(&self.as_imported).count() == term.fields(&layers.supplied.fields).count()
                && new.zip(old).all(is_same)
                && layers.corrections.values.iter().all(|own| own.element() != term.element)
        };
        self.assignments.retain(|Assignment { term, reach, attribute, .. }| {
            let overflow = term.overflow.as_deref().and_then(|path| profile.term(path));
            // An import may move a scan or a journal to another element.
            let may_move = profile.element(&term.element).is_some_and(|own| own.carrier.is_some());
            let is_plain =
                matches!(reach, Reach::All | Reach::Field(_)) && attribute.is_none() && !may_move;
            let is_given = term.fields(&self.as_imported).next().is_some();
            !(is_plain && is_given && is_unchanged(term) && overflow.is_none_or(is_unchanged))
        });
    }

    /// A path that is given twice has both values.
    pub fn add(&mut self, new: Assignment) {
        let place = |own: &Assignment| (&own.term.path, own.reach, own.attribute);
        match self.assignments.iter_mut().find(|own| place(own) == place(&new)) {
            Some(own) => own.values.extend(new.values),
            None => self.assignments.push(new),
        }
    }
}
