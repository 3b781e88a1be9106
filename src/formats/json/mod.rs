//! JSON and JSON Lines: records in the structure of a profile, or objects of any other shape.

mod forms;
mod marks;
mod object;
mod repeated;
mod scalars;
mod search;
mod shape;
mod write;

use std::{fmt, io::BufRead};

use anyhow::{Result, anyhow, bail};
use indexmap::IndexSet;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value as Json};

use super::{
    Item, Place, ReadOptions, Sink, Unit,
    decode::{RecordMeter, Source},
};
use crate::{
    message::{Message, msg},
    record::{printable, trim},
};
use object::Objects;
use repeated::Whole;
use search::{Found, closing_key};
use shape::{Shapes, is_wrapper};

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
        passed_over: IndexSet::new(),
        sink,
        failure: None,
    };
    if is_json_lines(head) {
        return stream.lines(text).and_then(|()| stream.finish());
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
    match (stream.failure.take(), outcome) {
        (Some(failure), _) => Err(failure),
        (None, Err(error)) if error.is_io() => Err(std::io::Error::from(error).into()),
        (None, Err(error)) => bail!(msg!("json-unreadable", problem = explain(&error))),
        (None, Ok(())) => stream.finish(),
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
    passed_over: IndexSet<String>,
    sink: Sink<'a>,
    /// The sink's own error, which serde has no way to carry.
    failure: Option<anyhow::Error>,
}

impl<'a> Stream<'a> {
    fn shapes(&self) -> Shapes<'a> {
        Shapes(self.objects.recognise)
    }

    fn lines(&mut self, text: impl BufRead) -> Result<()> {
        for (line, number) in text.lines().zip(1..) {
            let (line, place) = (line?, Place::new(Unit::Line, number));
            self.meter.reset();
            match serde_json::from_str(trim(&line)) {
                Ok(Whole(json)) => self.hand_on(self.shapes().in_item(json), Some(place))?,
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

    fn hand_on(&mut self, found: Found, line: Option<Place>) -> Result<()> {
        self.meter.reset();
        self.pass_over(found.passed_over);
        for (json, hidden_by) in found.records {
            self.count += 1;
            let place = line.clone().unwrap_or(Place::new(Unit::Record, self.count));
            match json.as_object().is_some_and(|object| self.shapes().is_person(object)) {
                true => (self.sink)(Item::Refused(place, msg!("json-person")))?,
                false => self.objects.emit(json, place, hidden_by, self.sink)?,
            }
        }
        Ok(())
    }

    fn emit<E: de::Error>(&mut self, found: Found) -> Result<(), E> {
        self.hand_on(found, None).map_err(|failure| self.stop(failure))
    }

    /// Records that are handed on as they come cannot be hidden by what stands beside them.
    fn refuse_if_closed<E: de::Error>(&mut self, beside: &Map<String, Json>) -> Result<(), E> {
        let key = closing_key(beside).map(printable);
        key.map_or(Ok(()), |key| Err(self.stop(anyhow!(msg!("json-all-private", key)))))
    }

    fn stop<E: de::Error>(&mut self, failure: anyhow::Error) -> E {
        self.failure = Some(failure);
        E::custom("stopped")
    }

    fn pass_over(&mut self, keys: Vec<String>) {
        const MOST_NAMED: usize = 20;
        let room = MOST_NAMED.saturating_sub(self.passed_over.len());
        self.passed_over.extend(keys.into_iter().take(room));
    }

    fn finish(&mut self) -> Result<()> {
        let quoted = |key: &String| format!("\"{}\"", printable(key));
        let names: Vec<_> = self.passed_over.iter().map(quoted).collect();
        match names.is_empty() {
            true => Ok(()),
            false => (self.sink)(Item::Notice(msg!("json-passed-over", names))),
        }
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
        while let Some(Whole(json)) = list.next_element()? {
            self.0.emit(self.0.shapes().in_item(json))?;
        }
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        /// Of records under keys of their own, so many are held to see that they are such.
        const HELD: usize = 8;
        let shapes = self.0.shapes();
        let (mut object, mut has_list) = (Map::new(), false);
        while let Some(key) = entries.next_key::<String>()? {
            if is_wrapper(&key) && !shapes.has_title(&object) {
                let plain = entries.next_value_seed(Top(self.0))?;
                has_list |= plain.is_none();
                object.extend(plain.map(|plain| (key, plain)));
            } else {
                repeated::insert(&mut object, key, entries.next_value::<Whole>()?.0);
            }
            if object.len() == HELD && !has_list && shapes.is_keyed(&object) {
                self.0.refuse_if_closed(&object)?;
                self.0.emit(shapes.in_document(std::mem::take(&mut object)))?;
                while let Some((key, Whole(json))) = entries.next_entry::<String, _>()? {
                    match json {
                        Json::Object(_) => self.0.emit(shapes.under_key(&key, json))?,
                        _ => _ = object.insert(key, json),
                    }
                }
                has_list = true;
                break;
            }
        }
        if !has_list {
            return self.0.emit(shapes.in_document(object)).map(|()| None);
        }
        self.0.refuse_if_closed(&object)?;
        object.retain(|key, json| shapes.is_worth_a_word(key, json));
        self.0.pass_over(object.into_iter().map(|(key, _)| key).collect());
        Ok(None)
    }
}
