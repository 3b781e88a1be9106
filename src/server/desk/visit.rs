//! What a request names: a screen, a thing on it, and the fields of its form or query.

use std::{fmt::Display, str::FromStr};

use actix_web::http::Uri;
use url::form_urlencoded;

use crate::{
    limits,
    message::{Message, msg},
    record::Text,
    server::pages::query,
};

/// `/desk/SCREEN/THING`
#[derive(Clone, Default)]
pub struct Visit {
    pub screen: String,
    /// Escaped as it was sent.
    pub thing: String,
    pub form: Form,
}

impl Visit {
    pub fn to(address: &Uri) -> Self {
        let mut steps = address.path().splitn(4, '/').skip(2).map(String::from);
        Self {
            screen: steps.next().unwrap_or_default(),
            thing: steps.next().unwrap_or_default(),
            form: Form::read(address.query().unwrap_or_default().as_bytes()).unwrap_or_default(),
        }
    }

    pub fn of(screen: &str, thing: impl Display) -> Self {
        Self { screen: screen.into(), thing: thing.to_string(), form: Form::default() }
    }

    /// Below `/desk/`, without the query.
    pub fn route(&self) -> String {
        if self.thing.is_empty() {
            self.screen.clone()
        } else {
            format!("{}/{}", self.screen, self.thing)
        }
    }

    /// With the query, less what is for one showing only.
    pub fn address(&self) -> String {
        self.route()
            + &query(self.form.pairs().filter(|(name, _)| !["lang", "done", "key"].contains(name)))
    }
}

/// The way from a page up to the site's root. Links are relative, so they hold under any prefix
/// and on the server's own port alike.
pub fn root(address: &Uri) -> &'static str {
    // A proxy may have unescaped the slashes of a record's id, which the browser sees as one step.
    match address.path().matches('/').count() {
        ..=1 => "./",
        2 => "../",
        _ => "../../",
    }
}

/// The fields in the order of the form.
#[derive(Clone, Default)]
pub struct Form(Vec<(String, String)>);

impl Form {
    /// `None` if it has too many fields.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let pairs = form_urlencoded::parse(bytes).take(limits::FORM_FIELDS + 1);
        let pairs: Vec<_> =
            pairs.map(|(name, value)| (name.into(), value.replace("\r\n", "\n"))).collect();
        (pairs.len() <= limits::FORM_FIELDS).then_some(Self(pairs))
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.pairs().filter(move |(own, _)| *own == name).map(|(_, value)| value)
    }

    /// Empty if there is no such field.
    pub fn get(&self, name: &str) -> &str {
        self.0.iter().find(|(own, _)| own == name).map_or("", |(_, value)| value)
    }

    pub fn has(&self, name: &str) -> bool {
        self.all(name).next().is_some()
    }

    pub fn text(&self, name: &str) -> Option<Text> {
        Text::new(self.get(name))
    }

    pub fn required(&self, name: &str) -> Result<Text, Message> {
        self.text(name).ok_or_else(|| msg!("desk-value-needed"))
    }

    /// The error names the field by its label.
    pub fn parsed<T: FromStr<Err = Message>>(
        &self,
        name: &str,
        label: Message,
    ) -> Result<T, Message> {
        self.get(name).parse().map_err(|text: Message| msg!("labelled", label, text))
    }
}
