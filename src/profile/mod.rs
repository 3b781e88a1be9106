//! Element sets. Each is defined once, in `profiles/`, and everything else is read from there.

mod carrier;
mod names;
mod schema;
mod validate;

use std::sync::LazyLock;

use foldhash::HashMap;
use include_dir::{Dir, include_dir};
use serde::Deserialize;

use crate::{
    message::{Message, msg},
    record::{Field, IsoDate, Name, Record, Text, Value, printable},
};

pub use names::{hint, unknown_name};
pub use schema::schemas;
use validate::{Condition, Range};

pub static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/profiles");

#[expect(clippy::expect_used, reason = "the files are part of the program, and tests load them")]
static PROFILES: LazyLock<Vec<Profile>> = LazyLock::new(|| {
    let read = |file: &include_dir::File<'_>| {
        toml::from_slice::<Profile>(file.contents()).expect("a built-in profile is valid").linked()
    };
    let mut profiles: Vec<_> = FILES.files().map(read).collect();
    profiles.sort_by_key(|profile| profile.name != Profile::DEFAULT);
    profiles
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    pub name: Name,
    pub standard: String,
    pub namespace: String,
    /// The language to assume for a record that states none, when reading dates and titles.
    pub language: Option<String>,
    /// The years within which its records fall, which settles an era name that was used twice.
    pub period: Option<[i32; 2]>,
    identifying: Vec<String>,
    dating: Vec<String>,
    /// The path that tells one copy from all others in its library.
    call_number: String,
    #[serde(default)]
    anonymous: Vec<String>,
    #[serde(default, rename = "section")]
    pub sections: Vec<Section>,
    #[serde(rename = "element")]
    pub elements: Vec<Term>,
    #[serde(default, rename = "condition")]
    conditions: Vec<Condition>,
    #[serde(default, rename = "range")]
    ranges: Vec<Range>,
    /// For each path, and each refinement's name that is unique: the places of its element and of it.
    #[serde(skip)]
    places: HashMap<Name, (usize, Option<usize>)>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Section {
    pub name: Name,
    pub label: [String; 2],
}

/// An element or a refinement.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Term {
    pub name: Name,
    pub section: Option<Name>,
    /// Absent for an extension.
    pub clause: Option<String>,
    /// English, then Chinese.
    pub label: [String; 2],
    pub help: [String; 2],
    #[serde(default)]
    pub obligation: Obligation,
    #[serde(default)]
    pub repeatable: bool,
    #[serde(default)]
    pub extension: bool,
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub schemes: Vec<String>,
    /// The only values that the standard allows, if it lists them.
    #[serde(default)]
    pub values: Vec<String>,
    /// Other ways in which the standard writes those values.
    #[serde(default)]
    other_spellings: Vec<String>,
    pub default: Option<Text>,
    /// Where a second value goes when a table has several for this term.
    pub overflow: Option<String>,
    /// For an element that the frozen schema lacks, the one in which it travels there.
    pub carrier: Option<Name>,
    /// Where earlier releases put these values, so that withholding that still withholds them.
    pub formerly: Option<Name>,
    #[serde(default, rename = "refinement")]
    pub refinements: Vec<Term>,
    /// `element` or `element.refinement`.
    #[serde(skip)]
    pub path: Name,
    /// The name of this element, or of the element that this refines.
    #[serde(skip)]
    pub element: Name,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Obligation {
    #[serde(rename = "M")]
    Mandatory,
    #[serde(rename = "C")]
    Conditional,
    #[default]
    #[serde(rename = "O")]
    Optional,
}

/// What a term's text is, which decides how it is split, read and shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    #[default]
    Text,
    /// Sentences, in which a semicolon separates nothing.
    Prose,
    /// A single word or phrase, so that commas separate too.
    Term,
    Title,
    /// A reading in pinyin or another romanisation.
    Phonetic,
    Kana,
    Agent,
    Dynasty,
    /// An agent's country, dates or standing.
    Origin,
    Responsibility,
    /// The responsibility statement as written.
    Statement,
    Date,
    /// A date that must be written in ISO 8601.
    IsoDate,
    /// A time that may be put in words which name no year.
    Period,
    Edition,
    Publisher,
    /// Where it was published.
    Place,
    Language,
    Identifier,
    Relation,
    Affiliation,
    DigitalCopy,
    /// Of a digital copy.
    Label,
    Thumbnail,
    Manifest,
}

impl Kind {
    /// Whether it is a web address that leads to a scan.
    pub fn is_address(self) -> bool {
        matches!(self, Self::DigitalCopy | Self::Thumbnail | Self::Manifest)
    }
}

impl Profile {
    pub const DEFAULT: &str = "tcm";

    /// Every profile, the default one first.
    pub fn all() -> &'static [Self] {
        &PROFILES
    }

    pub fn with_namespace(namespace: &str) -> Option<&'static Self> {
        PROFILES.iter().find(|profile| profile.namespace == namespace)
    }

    pub fn named(name: &str) -> Result<&'static Self, Message> {
        Self::all().iter().find(|profile| profile.name == name).ok_or_else(|| {
            unknown_name(
                msg!("kind-profile"),
                name,
                Self::all().iter().map(|profile| profile.name.as_str()),
            )
        })
    }

    fn linked(mut self) -> Self {
        for element in &mut self.elements {
            (element.path, element.element) = (element.name.clone(), element.name.clone());
            for refinement in &mut element.refinements {
                refinement.path = format!("{}.{}", element.name, refinement.name).into();
                refinement.element = element.name.clone();
            }
        }
        let mut places = HashMap::default();
        for (index, element) in self.elements.iter().enumerate() {
            places.insert(element.path.clone(), (index, None));
            for (part, term) in element.refinements.iter().enumerate() {
                places.insert(term.path.clone(), (index, Some(part)));
                if self.terms().filter(|other| other.name == term.name).count() == 1 {
                    places.insert(term.name.clone(), (index, Some(part)));
                }
            }
        }
        Self { places, ..self }
    }

    /// Every element, each followed by its refinements.
    pub fn terms(&self) -> impl Iterator<Item = &Term> + Clone {
        self.elements
            .iter()
            .flat_map(|element| std::iter::once(element).chain(&element.refinements))
    }

    pub fn element(&self, name: &str) -> Option<&Term> {
        self.term(name).filter(|term| term.refinement().is_none())
    }

    pub fn element_of_kind(&self, kind: Kind) -> Option<&Term> {
        self.elements.iter().find(|element| element.kind == kind)
    }

    pub fn creator_and_contributor(&self) -> Option<(&Term, &Term)> {
        let mut agents = self.elements.iter().filter(|element| element.kind == Kind::Agent);
        agents.next().zip(agents.next())
    }

    /// Finds `element`, `element.refinement`, or a refinement alone if its name is unique.
    pub fn term(&self, path: &str) -> Option<&Term> {
        let &(element, refinement) = self.places.get(path)?;
        let element = self.elements.get(element)?;
        refinement.map_or(Some(element), |index| element.refinements.get(index))
    }

    /// None where the profile has no such term.
    pub fn values<'a>(
        &'a self,
        path: &str,
        fields: &'a [Field],
    ) -> impl Iterator<Item = &'a Value> + use<'a> {
        self.term(path).into_iter().flat_map(|term| term.values(fields))
    }

    /// Like [`Self::term`], with the nearest valid name as the error.
    pub fn require(&self, path: &str) -> Result<&Term, Message> {
        self.term(path).ok_or_else(|| {
            let namesakes = self.terms().filter(|term| term.name == path);
            let namesakes: Vec<_> = namesakes.map(|term| term.path.as_str()).collect();
            if !namesakes.is_empty() {
                return msg!(
                    "path-ambiguous",
                    path = printable(path),
                    namesakes = Message::any_of(namesakes.iter().map(Message::verbatim))
                );
            }
            let names = self.terms().flat_map(|term| [term.path.as_str(), term.name.as_str()]);
            unknown_name(msg!("kind-profile-element", name = self.name), path, names)
        })
    }

    pub fn identifying(&self) -> impl Iterator<Item = &Term> {
        self.identifying.iter().filter_map(|path| self.term(path))
    }

    pub fn call_number(&self) -> Option<&Term> {
        self.term(&self.call_number)
    }

    /// The terms that date a record, the preferred one first.
    pub fn dating(&self) -> impl Iterator<Item = &Term> {
        self.dating.iter().filter_map(|path| self.term(path))
    }

    /// The library that has the copy.
    pub fn holder(&self) -> Option<&Term> {
        self.term("storageLocation.institution").or(self.term("rights.location"))
    }

    /// The date of publication, and the date that does not say what it is of.
    pub fn dates_of_issue(&self) -> impl Iterator<Item = &Term> {
        let dating = self.dating().enumerate();
        dating
            .filter(|(rank, term)| *rank == 0 || term.refinement().is_none())
            .map(|(_, term)| term)
    }

    /// The first and last date of the record's preferred date.
    pub fn years(&self, fields: &[Field]) -> Option<(IsoDate, IsoDate)> {
        let mut dates = self.dating().flat_map(|term| term.values(fields));
        dates.find_map(|date| Some((date.start.or(date.end)?, date.end.or(date.start)?)))
    }

    /// The main title, which every stored record has.
    pub fn title<'a>(&'a self, fields: &'a [Field]) -> Option<&'a Value> {
        self.element_of_kind(Kind::Title)?.values(fields).next()
    }

    pub fn refines_agent(&self, term: &Term) -> bool {
        term.refinement().is_some()
            && self.element(&term.element).is_some_and(|element| element.kind == Kind::Agent)
    }

    pub fn is_anonymous(&self, name: &str) -> bool {
        self.anonymous.iter().any(|word| word.eq_ignore_ascii_case(name))
    }

    /// Drops empty fields and puts the rest, and their refinements, in the profile's order.
    pub fn arrange(&self, fields: &mut Vec<Field>) {
        let place = |terms: &[Term], name: &str| terms.iter().position(|term| term.name == name);
        fields.retain(|field| !field.is_empty());
        fields.sort_by_cached_key(|field| self.places.get(&field.element).copied());
        for field in fields.iter_mut().filter(|field| field.parts.len() > 1) {
            if let Some(element) = self.element(&field.element) {
                let place = |(name, _): &(Name, Value)| place(&element.refinements, name);
                if !field.parts.is_sorted_by_key(place) {
                    field.parts.sort_by_cached_key(place);
                }
            }
        }
    }

    /// Every value of the fields with its term, in order.
    pub fn entries<'a>(
        &'a self,
        fields: &'a [Field],
    ) -> impl Iterator<Item = (&'a Term, &'a Value)> {
        fields.iter().flat_map(|field| {
            let element = self.element(&field.element);
            field.entries().filter_map(move |(name, value)| Some((element?.child(name)?, value)))
        })
    }

    /// How findings and schemas cite a term.
    pub fn cite(&self, term: &Term) -> Message {
        match &term.clause {
            Some(clause) => msg!("cite-clause", standard = self.standard, clause),
            None => msg!("cite-extension", standard = self.standard),
        }
    }
}

impl Term {
    /// The name within its element: `None` for an element's own value.
    pub fn refinement(&self) -> Option<&str> {
        (self.path.len() != self.name.len()).then_some(self.name.as_str())
    }

    pub fn is_main_title(&self) -> bool {
        self.kind == Kind::Title && self.refinement().is_none()
    }

    /// A refinement of this element, or the element itself for `None`.
    pub fn child(&self, refinement: Option<&str>) -> Option<&Self> {
        refinement.map_or(Some(self), |name| self.refinements.iter().find(|term| term.name == name))
    }

    /// Whether it names a person or a body, though it is no agent.
    pub fn names_party(&self) -> bool {
        const OTHERS: [&str; 4] =
            ["degreeGrantor", "thesisSupervisor", "collectionHistory", "collectionShift"];
        self.kind == Kind::Publisher || OTHERS.contains(&self.name.as_str())
    }

    pub fn child_of_kind(&self, kind: Kind) -> Option<&Self> {
        self.refinements.iter().find(|term| term.kind == kind)
    }

    /// Puts a value into the first field of the element, which is added if there is none.
    pub fn put(&self, fields: &mut Vec<Field>, value: Value) {
        let at =
            fields.iter().position(|field| field.element == self.element).unwrap_or_else(|| {
                fields.push(Field::new(&self.element, None));
                fields.len() - 1
            });
        fields[at].put(self.refinement(), value);
    }

    pub fn is_mandatory(&self) -> bool {
        self.obligation == Obligation::Mandatory
    }

    /// The occurrences of this term's element.
    pub fn fields<'a>(&'a self, fields: &'a [Field]) -> impl Iterator<Item = &'a Field> {
        fields.iter().filter(|field| field.element == self.element)
    }

    pub fn values<'a>(&'a self, fields: &'a [Field]) -> impl Iterator<Item = &'a Value> {
        self.fields(fields).flat_map(|field| field.values(self.refinement()))
    }

    /// Whether the field has this refinement or, for an element, anything at all.
    fn occurs_in(&self, field: &Field) -> bool {
        field.element == self.element && self.refinement().is_none_or(|name| field.has(name))
    }

    pub fn occurs(&self, fields: &[Field]) -> bool {
        fields.iter().any(|field| self.occurs_in(field))
    }
}

impl Record {
    pub fn profile(&self) -> Result<&'static Profile, Message> {
        Profile::named(&self.profile)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counts(name: &str) -> (usize, usize, usize) {
        let profile = Profile::named(name).unwrap();
        let standard = profile.terms().filter(|term| !term.extension);
        let (refinements, elements): (Vec<_>, Vec<_>) =
            standard.partition(|term| term.refinement().is_some());
        (profile.sections.len(), elements.len(), refinements.len())
    }

    #[test]
    fn profiles_have_the_size_of_their_standards() {
        assert_eq!(counts("tcm"), (7, 24, 54));
        assert_eq!(counts("cadal"), (0, 15, 18));
    }

    #[test]
    fn profiles_name_only_their_own_terms() {
        for profile in Profile::all() {
            let overflows = profile.terms().filter_map(|term| term.overflow.as_ref());
            for path in profile.identifying.iter().chain(&profile.dating).chain(overflows) {
                profile.require(path).unwrap();
            }
            for path in profile.checked_paths() {
                profile.require(path).unwrap();
            }
            for term in profile.terms() {
                assert_eq!(term.clause.is_none(), term.extension, "{}", term.path);
            }
        }
    }

    #[test]
    fn a_refinement_stands_alone_only_if_unique() {
        let tcm = Profile::named("tcm").unwrap();
        assert_eq!(tcm.require("abstract").unwrap().path, "description.abstract");
        assert_eq!(tcm.require("description").unwrap().path, "description");
        let error = tcm.require("dynasty").unwrap_err().english();
        assert!(error.ends_with("creator.dynasty or contributor.dynasty"), "{error}");
        assert!(
            tcm.require("abstrct").unwrap_err().english().ends_with("did you mean \"abstract\"?")
        );
    }
}
