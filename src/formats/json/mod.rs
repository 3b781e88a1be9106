//! JSON and JSON Lines: records in the structure of a profile, or objects of any other shape.

mod object;
mod shape;
mod write;

use std::{fmt, io::BufRead};

use anyhow::{Result, anyhow, bail};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value as Json};

use super::{
    Item, Place, ReadOptions, Sink, Unit,
    decode::{RecordMeter, Source},
};
use crate::{
    message::{Message, msg},
    record::trim,
    statement::words::WORDS,
};
use object::Objects;
use shape::{Shapes, with_key};

pub use write::to_json;

pub(super) fn looks_like(start: &str) -> bool {
    let inside = |bracket| start.strip_prefix(bracket).map(str::trim_start);
    inside('{').is_some_and(|rest| rest.starts_with(['"', '}']))
        || inside('[').is_some_and(|rest| rest.starts_with(['{', ']']))
}

pub(super) fn read(
    source: &Source<'_>,
    head: &str,
    options: &ReadOptions<'_>,
    sink: Sink<'_>,
) -> Result<()> {
    let text = source.reader()?;
    let mut stream = Stream {
        objects: Objects::new(options),
        meter: text.meter(),
        count: 0,
        sink,
        failure: None,
    };
    if is_json_lines(head) {
        return stream.lines(text);
    }
    let mut input = serde_json::Deserializer::from_reader(text);
    let mut document = |input: &mut _| match Top(&mut stream).deserialize(input)? {
        None => Ok(()),
        Some(_) => Err(de::Error::custom(msg!("json-records-expected"))),
    };
    let mut outcome: serde_json::Result<()> = document(&mut input);
    while outcome.is_ok() && input.end().is_err() {
        outcome = document(&mut input);
    }
    match (stream.failure, outcome) {
        (Some(failure), _) => Err(failure),
        (None, Err(error)) if error.is_io() => Err(std::io::Error::from(error).into()),
        (None, outcome) => {
            outcome.map_err(|error| anyhow!(msg!("json-unreadable", problem = explain(&error))))
        }
    }
}

/// serde_json has a limit on depth of its own.
fn explain(error: &serde_json::Error) -> Message {
    let words = error.to_string();
    match words.strip_prefix("recursion limit exceeded") {
        Some(_) => msg!("json-too-deep"),
        None => Message::verbatim(words.replace("at line 1 column", "at column")),
    }
}

/// In JSON Lines the first two lines both begin an object at the margin, and the first opens no list.
fn is_json_lines(head: &str) -> bool {
    head.lines()
        .filter(|line| !trim(line).is_empty())
        .take(2)
        .enumerate()
        .filter(|(index, line)| line.starts_with('{') && (*index > 0 || !trim(line).ends_with('[')))
        .count()
        == 2
}

struct Stream<'a> {
    objects: Objects<'a>,
    meter: RecordMeter,
    count: u64,
    sink: Sink<'a>,
    /// The sink's own error, which serde has no way to carry.
    failure: Option<anyhow::Error>,
}

impl Stream<'_> {
    fn lines(&mut self, text: impl BufRead) -> Result<()> {
        for (line, number) in text.lines().zip(1..) {
            let (line, place) = (line?, Place::new(Unit::Line, number));
            self.meter.reset();
            match serde_json::from_str(trim(&line)) {
                Ok(json) => self.objects.emit(json, place, self.sink)?,
                Err(_) if trim(&line).is_empty() => {}
                Err(error) => {
                    let problem = explain(&error);
                    if error.is_eof() {
                        bail!(msg!("json-broken-off", place, problem));
                    }
                    (self.sink)(Item::Refused(place, msg!("json-unreadable", problem)))?;
                }
            }
        }
        Ok(())
    }

    fn emit<E: de::Error>(&mut self, json: Json) -> Result<(), E> {
        self.count += 1;
        self.meter.reset();
        self.objects.emit(json, Place::new(Unit::Record, self.count), self.sink).map_err(
            |failure| {
                self.failure = Some(failure);
                E::custom("stopped")
            },
        )
    }
}

/// A list of records, one record, or an object that holds them, as `{"records": [...]}` does.
/// It gives back a plain value, such as that of `"results": 25`.
struct Top<'s, 'a>(&'s mut Stream<'a>);

impl<'de> DeserializeSeed<'de> for Top<'_, '_> {
    type Value = Option<Json>;

    fn deserialize<D: de::Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        input.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Top<'_, '_> {
    type Value = Option<Json>;

    fn visit_u64<E>(self, number: u64) -> Result<Self::Value, E> {
        Ok(Some(number.into()))
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Some(Json::Null))
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Self::Value, E> {
        Ok(Some(flag.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Self::Value, E> {
        Ok(Some(text.into()))
    }

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", msg!("json-records-expected"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        while let Some(json) = list.next_element()? {
            self.0.emit(json)?;
        }
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        /// Of records under keys of their own, so many are held to see that they are such.
        const HELD: usize = 8;
        let shapes = Shapes(self.0.objects.recognise);
        let (mut object, mut is_wrapper) = (Map::new(), false);
        while let Some(key) = entries.next_key::<String>()? {
            if WORDS.json_wrappers.contains(&key.to_lowercase()) && !shapes.has_title(&object) {
                let plain = entries.next_value_seed(Top(self.0))?;
                is_wrapper |= plain.is_none();
                object.extend(plain.map(|plain| (key, plain)));
            } else {
                object.insert(key, entries.next_value()?);
            }
            if object.len() == HELD && !is_wrapper && shapes.is_keyed(&object) {
                object.into_iter().try_for_each(|(key, json)| self.0.emit(with_key(key, json)))?;
                while let Some((key, json)) = entries.next_entry()? {
                    self.0.emit(with_key(key, json))?;
                }
                return Ok(None);
            }
        }
        if !is_wrapper {
            shapes.records(object).into_iter().try_for_each(|json| self.0.emit(json))?;
        }
        Ok(None)
    }
}
