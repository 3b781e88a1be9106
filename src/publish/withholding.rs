//! What is kept from the public. Privacy belongs to a value, and follows it into other elements.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
};

use serde::{Deserialize, Serialize};

use super::{
    addresses::without_private_addresses,
    echoes::echoes,
    imprints::{self, is_of_imprint},
    roles::with_marked_contributors,
};
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Name, Record, Value, printable},
    settings::ElementPath,
    statement::{agent, date, fold, identifier, is_han},
};

/// The paths that each profile keeps from the public.
#[derive(Deserialize, Serialize)]
pub struct Withheld(BTreeMap<Name, Vec<Name>>);

impl Withheld {
    pub fn new(paths: &[ElementPath]) -> Self {
        let of_profile = |profile: &'static Profile| {
            let named: Vec<&Term> =
                paths.iter().filter_map(|path| path.in_profile(profile)).collect();
            let is_withheld = |term: &&Term| {
                named.iter().any(|named| {
                    // A statement as written repeats what was read from it.
                    let is_repeated = term.kind == Kind::Statement && term.element == named.element;
                    let was_there = profile
                        .element(&term.element)
                        .is_some_and(|element| element.formerly.as_ref() == Some(&named.path));
                    named.path == term.path
                        || named.path == term.element
                        || is_repeated
                        || was_there
                })
            };
            (
                profile.name.clone(),
                profile.terms().filter(is_withheld).map(|term| term.path.clone()).collect(),
            )
        };
        Self(Profile::all().iter().map(of_profile).collect())
    }

    /// As the setting would name them.
    pub fn paths(&self) -> Vec<String> {
        let is_implied = |path: &Name| {
            path.split_once('.').is_some_and(|(element, _)| self.hides_anywhere(element))
        };
        let named = self.0.values().flatten().filter(|path| !is_implied(path));
        named.map(Name::to_string).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn hides_anywhere(&self, path: &str) -> bool {
        self.0.values().flatten().any(|hidden| hidden == path)
    }

    pub fn hides(&self, profile: &Profile, path: &str) -> bool {
        self.0.get(&profile.name).is_some_and(|paths| paths.iter().any(|hidden| hidden == path))
    }

    pub fn hides_any_of(&self, profile: &Profile) -> bool {
        self.0.get(&profile.name).is_some_and(|paths| !paths.is_empty())
    }

    /// Reports get passed on, so a finding does not quote what is withheld.
    pub fn conceal(&self, record: &Record, findings: &mut [Finding]) {
        let Some(profile) = record.profile().ok().filter(|profile| self.hides_any_of(profile))
        else {
            return;
        };
        let fields = with_marked_contributors(profile, &record.fields);
        let screen = Screen::new(self, profile, &fields);
        let is_cut = |(term, value): &(&Term, &Value)| {
            screen.shown(term, value).is_none_or(|shown| shown.text != value.text)
        };
        let (paths, secrets): (Vec<_>, Vec<_>) = profile
            .entries(&fields)
            .filter(is_cut)
            .map(|(term, value)| (&term.path, printable(&value.text)))
            .unzip();
        let is_secret = |text: &str| {
            secrets.iter().any(|secret| {
                text == secret || (secret.len() > 3 && text.contains(secret.as_str()))
            })
        };
        for Finding { kind, path, message } in findings {
            let has_value = !matches!(
                kind,
                FindingKind::MissingMandatory
                    | FindingKind::MissingConditional
                    | FindingKind::TooMany
                    | FindingKind::Emptied
                    | FindingKind::RepeatsWithheld
            );
            let is_about_secret = self.hides(profile, path) || paths.contains(&&*path);
            if has_value && (is_about_secret || message.quotes(&is_secret)) {
                *message = msg!("concealed", path, label = kind.label());
            }
        }
    }

    /// Tells where a withheld value is public all the same, as a part of another.
    pub fn echoes(&self, record: &Record) -> Vec<Finding> {
        let is_half_public =
            |profile: &&Profile| self.hides_any_of(profile) && record.hidden != Some(true);
        let Some(profile) = record.profile().ok().filter(is_half_public) else {
            return Vec::new();
        };
        let fields = with_marked_contributors(profile, &record.fields);
        let screen = Screen::new(self, profile, &fields);
        let public = without_private_addresses(profile, screen.public(&fields).into());
        echoes(profile, &record.id, &screen.secrets, &public)
    }

    /// Drops the marks that only suspect a value of being private, unless it is withheld for them.
    pub fn drop_idle_suspicions(&self, profile: &Profile, fields: &mut [Field]) {
        for (_, value) in
            fields.iter_mut().flat_map(Field::entries_mut).filter(|(_, value)| value.is_suspected())
        {
            value
                .given_for
                .take_if(|paths| paths.split(' ').all(|path| !self.hides(profile, path)));
        }
    }

    pub fn public_fields<'a>(&self, profile: &Profile, fields: &'a [Field]) -> Cow<'a, [Field]> {
        if !self.hides_any_of(profile) {
            return Cow::Borrowed(fields);
        }
        let fields = with_marked_contributors(profile, fields);
        Cow::Owned(Screen::new(self, profile, &fields).public(&fields))
    }
}

/// The persons and bodies that a value outside the agents names, folded.
fn parties(term: &Term, value: &Value) -> impl Iterator<Item = String> {
    let is_naming = term.names_party();
    let listed = value.text.split([';', '；']).filter(move |_| is_naming).map(str::trim);
    // A former owner comes with his years and his role.
    let names = listed.flat_map(|party| {
        let is_spaced = !party.starts_with(is_han);
        let name = party.split(|c| ",，(（".contains(c) || (c == ' ' && !is_spaced)).next();
        [party].into_iter().chain(name)
    });
    names.filter(|name| name.chars().count() > 1 && !agent::is_country(name)).map(fold)
}

/// In Latin letters, Li is no part of William.
fn has_name(statement: &str, name: &str) -> bool {
    let statement = fold(statement);
    let is_letter = |c: char| c.is_ascii_alphabetic();
    statement.match_indices(name).any(|(at, _)| {
        !statement[..at].ends_with(is_letter)
            && !statement[at + name.len()..].starts_with(is_letter)
    })
}

/// `Ye, Gui. Wen re lun`, also after a label such as `Container of:`. In 葉桂醫案, the name is the title's.
fn starts_with_name(citation: &str, name: &str) -> bool {
    let after_label = citation.split_once(": ").map(|(_, rest)| rest);
    let mut rests =
        [citation].into_iter().chain(after_label).filter_map(|text| text.strip_prefix(name));
    rests.any(|rest| rest.starts_with(['.', '．', ',', ':']) || rest.starts_with(" ("))
}

/// Withholding, for one record.
struct Screen<'a> {
    withheld: &'a Withheld,
    profile: &'a Profile,
    secrets: Vec<(&'a Term, &'a Value)>,
}

impl<'a> Screen<'a> {
    fn new(withheld: &'a Withheld, profile: &'a Profile, fields: &'a [Field]) -> Self {
        let mut screen = Self { withheld, profile, secrets: Vec::new() };
        screen.secrets =
            profile.entries(fields).filter(|(term, value)| screen.hides(term, value)).collect();
        screen
    }

    fn public(&self, fields: &[Field]) -> Vec<Field> {
        let public = |field: &Field| {
            let element = self.profile.element(&field.element)?;
            let mut public = Field::new(&field.element, None);
            for (name, value) in field.entries() {
                match (name, element.child(name).and_then(|term| self.shown(term, value))) {
                    (Some(name), Some(value)) => public.parts.push((name.into(), value)),
                    (None, value) => public.value = value,
                    (Some(_), None) => {}
                }
            }
            let is_unnamed = element.kind == Kind::Agent
                && field.value.as_ref().is_some_and(|name| self.is_secret_party(element, name));
            Some(public).filter(|field| !field.is_empty() && !is_unnamed)
        };
        fields.iter().filter_map(public).collect()
    }

    fn hides(&self, term: &Term, value: &Value) -> bool {
        let mut paths = value.given_for.iter().flat_map(|paths| paths.split(' '));
        self.withheld.hides(self.profile, &term.path)
            || paths.any(|path| self.withheld.hides(self.profile, path))
    }

    fn hides_kind(&self, kind: Kind) -> bool {
        let mut terms = self.profile.terms().filter(|term| term.kind == kind);
        terms.any(|term| self.withheld.hides(self.profile, &term.path))
    }

    fn has_secret(&self, wanted: impl Fn(&Term, &Value) -> bool) -> bool {
        self.secrets.iter().any(|(term, value)| wanted(term, value))
    }

    /// MARC and MODS list a publisher or a university among the names too.
    fn is_secret_party(&self, element: &Term, name: &Value) -> bool {
        let elements = self.profile.creator_and_contributor();
        elements.is_some_and(|(_, contributor)| contributor.path == element.path)
            && self.has_secret(|term, secret| {
                parties(term, secret).any(|party| party == fold(&name.text))
            })
    }

    fn shown(&self, term: &Term, value: &Value) -> Option<Value> {
        let is_copy = || match term.kind {
            // What is derived quotes the statement that it was found in.
            Kind::Date if value.derived => self.hides_kind(Kind::Edition),
            Kind::Place | Kind::Publisher if value.derived => self.hides_date(),
            // MARC has one statement for the authors and for everyone else.
            Kind::Statement => self.has_secret(|other, secret| {
                let is_of_agent = other.kind == Kind::Agent || self.profile.refines_agent(other);
                (other.element != term.element && is_of_agent)
                    || parties(other, secret).any(|name| has_name(&value.text, &name))
            }),
            Kind::Agent if self.is_secret_party(term, value) => true,
            // A statement that could not be split still has its dynasties and roles in it.
            Kind::Agent => {
                let is_part = |part: &Term| {
                    matches!(part.kind, Kind::Dynasty | Kind::Origin | Kind::Responsibility)
                        && self.withheld.hides(self.profile, &part.path)
                };
                term.refinements.iter().any(is_part)
                    && agent::read(&value.text, agent::Habits::default()).is_none()
            }
            Kind::Identifier | Kind::DigitalCopy | Kind::Thumbnail | Kind::Manifest => {
                self.has_secret(|_, secret| identifier::repeats(&value.text, &secret.text))
            }
            // MARC cites a series or a related work by its author and its title.
            Kind::Relation => self.has_secret(|other, secret| {
                other.kind == Kind::Agent
                    && secret.text.chars().count() > 1
                    && starts_with_name(&value.text, &secret.text)
            }),
            _ => false,
        };
        if self.hides(term, value) || is_copy() {
            None
        } else if is_of_imprint(term) {
            let public = self.hidden_beside(term).cut_from(term, value)?;
            Some(self.without_years_of_edition(term, public))
        } else {
            Some(value.clone())
        }
    }

    /// A period has the years of the edition beside it, and gets its own back if that is withheld.
    fn without_years_of_edition(&self, term: &Term, mut value: Value) -> Value {
        let is_narrowed = term.kind == Kind::Date
            && self.has_secret(|other, edition| {
                other.kind == Kind::Edition
                    && (edition.start, edition.end) == (value.start, value.end)
            });
        if let Some((start, end)) = is_narrowed.then(|| date::period_named(&value.text)).flatten() {
            (value.start, value.end) = (Some(start), Some(end));
        }
        value
    }

    /// What is withheld of the other parts of the imprint.
    fn hidden_beside(&self, term: &Term) -> imprints::Hidden<'a> {
        let is_other = |other: &Term| {
            (is_of_imprint(other) && other.kind != term.kind)
                || (other.name == "placeOfPrinting" && term.kind == Kind::Edition)
        };
        let others = self.secrets.iter().filter(|(other, _)| is_other(other));
        imprints::Hidden {
            place: self.hides_kind(Kind::Place),
            publisher: self.hides_kind(Kind::Publisher),
            date: self.hides_date(),
            texts: others.map(|(_, secret)| secret.text.as_str()).collect(),
        }
    }

    fn hides_date(&self) -> bool {
        let date = self.profile.dating().next();
        date.is_some_and(|date| self.withheld.hides(self.profile, &date.path))
    }
}
