//! A record as a reader would cite it.

mod bibtex;
mod gbt7714;
mod ris;

use crate::{
    profile::{Kind, Profile},
    record::{Field, IsoDate, Value},
    statement::{
        agent::{is_body, is_nobody},
        genre::Genre,
        identifier::Identifier,
    },
};

pub struct Citation<'a> {
    /// `None` for what is no text.
    pub genre: Option<Genre>,
    pub url: &'a str,
    profile: &'a Profile,
    fields: &'a [Field],
}

pub struct Agent<'a> {
    pub name: &'a str,
    role: Option<&'a str>,
    is_body: bool,
}

impl<'a> Citation<'a> {
    /// `fields` are the public ones.
    pub fn new(profile: &'a Profile, fields: &'a [Field], url: &'a str, is_text: bool) -> Self {
        Self { genre: is_text.then(|| Genre::of(profile, fields)), url, profile, fields }
    }

    pub fn all(&self, path: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        self.profile.values(path, self.fields).map(|value| value.text.as_str())
    }

    pub fn first(&self, path: &str) -> Option<&'a str> {
        self.all(path).next()
    }

    fn place(&self) -> Option<&'a str> {
        self.first("placeOfPublication").or(self.first("publicationPlace"))
    }

    fn series(&self) -> Option<&'a str> {
        self.first("series").or(self.first("isPartOf"))
    }

    /// Of a thesis, the university.
    pub fn publisher(&self) -> Option<&'a str> {
        self.first("degreeGrantor").or(self.first("publisher"))
    }

    pub fn agents(&self, element: &str) -> Vec<Agent<'a>> {
        let Some(element) = self.profile.element(element) else { return Vec::new() };
        let agent = |field: &'a Field| {
            let name = field.value.as_ref().filter(|name| !is_nobody(&name.text))?;
            let role = element
                .child_of_kind(Kind::Responsibility)
                .and_then(|term| field.values(term.refinement()).next());
            Some(Agent {
                name: &name.text,
                role: role.map(|role| role.text.as_str()),
                is_body: name.scheme.as_deref() == Some("corporate") || is_body(&name.text),
            })
        };
        element.fields(self.fields).filter_map(agent).collect()
    }

    /// The contributors to a book that it names with a role: its translators, or else the others.
    fn helpers(&self, are_translators: bool) -> Vec<Agent<'a>> {
        let mut agents = self.agents("contributor");
        let is_translator =
            |role: &str| role.contains(['译', '譯', '訳']) || role.starts_with("translat");
        agents.retain(|agent| {
            !matches!(self.genre, Some(Genre::Thesis(_)))
                && agent.role.is_some_and(|role| is_translator(role) == are_translators)
        });
        agents
    }

    /// Of this edition or issue, and never of the work's composition.
    fn date(&self) -> Option<&'a Value> {
        // CNKI has the year beside the day on which the article went online.
        let paths = match self.genre {
            Some(Genre::Article) => ["date", "publicationDate", "printingDate"],
            _ => ["publicationDate", "printingDate", "date"],
        };
        let dates = || paths.into_iter().flat_map(|path| self.profile.values(path, self.fields));
        dates().find(|date| date.start.is_some()).or(dates().next())
    }

    fn span(&self) -> Option<(IsoDate, IsoDate)> {
        let date = self.date()?;
        date.start.zip(date.end).filter(|(start, _)| start.year() > 0)
    }

    /// `None` where only a span of years is known.
    pub fn year(&self) -> Option<i32> {
        self.span().filter(|(start, end)| start.year() == end.year()).map(|(start, _)| start.year())
    }

    /// The cataloguer's words, where the year does not say it all.
    fn date_in_words(&self) -> Option<&'a str> {
        let text = self.date()?.text.as_str();
        (self.year().is_none() || !text.starts_with(|c: char| c.is_ascii_digit())).then_some(text)
    }

    fn identifiers(&self) -> impl Iterator<Item = Identifier<'a>> + use<'a, '_> {
        let values = ["identifier", "otherIdentifier"]
            .into_iter()
            .flat_map(|path| self.profile.values(path, self.fields));
        values.map(|value| Identifier::read(&value.text, value.scheme.as_deref()))
    }

    pub fn doi(&self) -> Option<&'a str> {
        self.identifiers()
            .find_map(|found| if let Identifier::Doi(doi) = found { Some(doi) } else { None })
    }

    pub fn isbn(&self) -> Option<String> {
        self.identifiers().find_map(|found| {
            if let Identifier::Isbn(digits) = found { Some(digits) } else { None }
        })
    }

    pub fn language(&self) -> Option<&'static str> {
        self.all("language").find_map(crate::statement::language::code)
    }
}

/// A line break would begin another field.
fn on_one_line(text: &str) -> String {
    text.split(['\n', '\r', '\t', '\u{85}', '\u{2028}', '\u{2029}'])
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}
