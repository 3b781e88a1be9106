//! A request's arguments, checked once.

use std::borrow::Cow;

use super::error::{Code, ProtocolError};
use crate::record::{Datestamp, SetSpec, printable, uri, xml::WriteXml};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verb {
    Identify,
    ListMetadataFormats,
    ListSets,
    GetRecord,
    ListIdentifiers,
    ListRecords,
}

impl Verb {
    pub const ALL: [Self; 6] = [
        Self::Identify,
        Self::ListMetadataFormats,
        Self::ListSets,
        Self::GetRecord,
        Self::ListIdentifiers,
        Self::ListRecords,
    ];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Identify => "Identify",
            Self::ListMetadataFormats => "ListMetadataFormats",
            Self::ListSets => "ListSets",
            Self::GetRecord => "GetRecord",
            Self::ListIdentifiers => "ListIdentifiers",
            Self::ListRecords => "ListRecords",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|verb| verb.as_str() == name)
    }

    /// Every argument that the verb can take, besides `verb`.
    pub fn arguments(self) -> &'static [&'static str] {
        match self {
            Self::Identify => &[],
            Self::ListMetadataFormats => &["identifier"],
            Self::ListSets => &["resumptionToken"],
            Self::GetRecord => &["identifier", "metadataPrefix"],
            Self::ListIdentifiers | Self::ListRecords => {
                &["metadataPrefix", "from", "until", "set", "resumptionToken"]
            }
        }
    }

    fn required(self) -> &'static [&'static str] {
        match self {
            Self::GetRecord => &["identifier", "metadataPrefix"],
            Self::ListIdentifiers | Self::ListRecords => &["metadataPrefix"],
            _ => &[],
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Request<'a> {
    Identify,
    ListMetadataFormats {
        identifier: Option<&'a str>,
    },
    ListSets {
        token: Option<&'a str>,
    },
    GetRecord {
        identifier: &'a str,
        prefix: &'a str,
    },
    /// ListIdentifiers or ListRecords.
    List(List<'a>),
}

#[derive(Debug, PartialEq)]
pub enum List<'a> {
    Start {
        prefix: &'a str,
        set: Option<SetSpec>,
        from: Option<Datestamp>,
        until: Option<Datestamp>,
    },
    Resume(&'a str),
}

pub struct Arguments<'a>(Vec<(Cow<'a, str>, Cow<'a, str>)>);

impl<'a> Arguments<'a> {
    /// From a query string or the body of a POST.
    pub fn decode(encoded: &'a [u8]) -> Self {
        // Enough to show every mistake that a request can have.
        const MOST: usize = 32;
        Self(url::form_urlencoded::parse(encoded).take(MOST).collect())
    }

    fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(key, _)| key == name).map(|(_, value)| value.as_ref())
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    pub fn verb(&self) -> Result<Verb, ProtocolError> {
        let problem = match (self.get("verb"), self.all("verb").count()) {
            (None, _) => "The verb argument is missing.".into(),
            (Some(_), 2..) => "The verb argument is repeated.".into(),
            (Some(name), _) => match Verb::named(name) {
                Some(verb) => return Ok(verb),
                None => format!("\"{}\" is not a verb.", printable(name)),
            },
        };
        Err(Code::BadVerb
            .because(format!("{problem} Give one of {}.", Verb::ALL.map(Verb::as_str).join(", "))))
    }

    /// Every error is a badArgument.
    pub fn request(&self, verb: Verb) -> Result<Request<'_>, Vec<ProtocolError>> {
        let mut problems = self.misuses(verb);
        let request = problems
            .is_empty()
            .then(|| self.read(verb).map_err(|problem| problems.push(problem)).ok());
        request.flatten().ok_or_else(|| {
            problems.into_iter().map(|problem| Code::BadArgument.because(problem)).collect()
        })
    }

    fn misuses(&self, verb: Verb) -> Vec<String> {
        let mut problems = Vec::new();
        let has_token =
            verb.arguments().contains(&"resumptionToken") && self.get("resumptionToken").is_some();
        for (index, (name, value)) in
            self.0.iter().enumerate().filter(|(_, (name, _))| name != "verb")
        {
            let fault = if !verb.arguments().contains(&name.as_ref()) {
                "is not one that this verb takes"
            } else if self.0[..index].iter().any(|(earlier, _)| earlier == name) {
                "is repeated"
            } else if has_token && name != "resumptionToken" {
                "cannot stand beside resumptionToken"
            } else if value.is_empty() {
                "is empty"
            } else if value
                .contains(|c: char| c.is_control() || ('\u{FFFD}'..='\u{FFFF}').contains(&c))
            {
                "holds a control character, or is not UTF-8"
            } else {
                continue;
            };
            problems.push(format!("The argument \"{}\" {fault}.", printable(name)));
        }
        let missing = verb.required().iter().filter(|name| !has_token && self.get(name).is_none());
        problems.extend(missing.map(|name| format!("The argument \"{name}\" is missing.")));
        problems
    }

    fn read(&self, verb: Verb) -> Result<Request<'_>, String> {
        let (identifier, token) = (self.get("identifier"), self.get("resumptionToken"));
        let prefix = || {
            let prefix = self.get("metadataPrefix").filter(|prefix| SetSpec::is_segment(prefix));
            prefix.ok_or("The metadataPrefix holds a character that none may have.")
        };
        Ok(match (verb, token) {
            (Verb::Identify, _) => Request::Identify,
            (Verb::ListMetadataFormats, _) => Request::ListMetadataFormats { identifier },
            (Verb::ListSets, token) => Request::ListSets { token },
            (Verb::GetRecord, _) => {
                Request::GetRecord { identifier: identifier.unwrap_or_default(), prefix: prefix()? }
            }
            (_, Some(token)) => Request::List(List::Resume(token)),
            (_, None) => {
                let (from, until) =
                    (self.bound("from", 0)?, self.bound("until", Datestamp::DAY - 1)?);
                if self
                    .get("from")
                    .zip(self.get("until"))
                    .is_some_and(|(from, until)| from.len() != until.len())
                {
                    return Err("from and until must both be days, or both be seconds.".into());
                } else if from.zip(until).is_some_and(|(from, until)| from > until) {
                    return Err("from is later than until.".into());
                }
                Request::List(List::Start {
                    prefix: prefix()?,
                    set: self
                        .get("set")
                        .map(str::parse::<SetSpec>)
                        .transpose()
                        .map_err(|problem| problem.english())?,
                    from,
                    until,
                })
            }
        })
    }

    /// A day stands for the second that is `into_day` after its start.
    fn bound(&self, name: &str, into_day: i64) -> Result<Option<Datestamp>, String> {
        let read = |text: &str| {
            let day = Datestamp::from_day(text).map(|start| Datestamp(start.0 + into_day));
            day.or_else(|| text.parse().ok()).ok_or_else(|| {
                format!("{name} must be a date in UTC, as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ.")
            })
        };
        self.get(name).map(read).transpose()
    }

    /// The attributes of the `request` element, for arguments that [`Self::request`] accepted.
    pub fn echo(&self, out: &mut Vec<u8>) {
        // The schema wants a URI. An identifier that is none gets an error, which need not repeat it.
        for (name, value) in self
            .0
            .iter()
            .filter(|(name, value)| name != "identifier" || uri::escaped(value) == *value)
        {
            out.attribute(name, value);
        }
    }
}
