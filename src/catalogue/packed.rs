//! A derived record in a form that is quick to write and to read, for as long as a plan lasts.
//!
//! The stored form leaves out what is absent, which postcard cannot read back.

use anyhow::Result;
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::{
    publish::Derived,
    record::{Field, FindingKind, Name, Record, Text, Value},
};

#[derive(Serialize, Deserialize)]
pub struct Packed(#[serde(with = "serde_bytes")] Vec<u8>);

impl Packed {
    pub fn new(record: &Record, findings: &[(FindingKind, Name)]) -> Result<Self> {
        let Record { id, profile, fields, sets, local, provenance, rights, hidden } = record;
        let mut packed = Self(Vec::with_capacity(1024));
        packed.put(&(id, profile, sets, local, provenance, rights, hidden, fields.len()))?;
        // A derived record has nothing unread.
        for Field { element, value, parts, unread: _ } in fields {
            packed.put(&(element, value.is_some(), parts.len()))?;
            value.iter().try_for_each(|value| packed.put_value(value))?;
            for (name, value) in parts {
                packed.put(name)?;
                packed.put_value(value)?;
            }
        }
        packed.put(findings)?;
        Ok(packed)
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn unpack(&self) -> Result<Derived> {
        let mut rest = Rest(&self.0);
        let (id, profile, sets, local, provenance, rights, hidden, count) = rest.take()?;
        let mut fields = Vec::with_capacity(count);
        for _ in 0..count {
            let (element, has_value, count): (Name, bool, usize) = rest.take()?;
            let value = has_value.then(|| rest.take_value()).transpose()?;
            let mut parts = Vec::with_capacity(count);
            for _ in 0..count {
                parts.push((rest.take()?, rest.take_value()?));
            }
            fields.push(Field { element, value, parts, unread: None });
        }
        let record = Record { id, profile, fields, sets, local, provenance, rights, hidden };
        Ok((record, rest.take()?))
    }

    fn put(&mut self, item: &(impl Serialize + ?Sized)) -> postcard::Result<()> {
        postcard::to_io(item, &mut self.0).map(drop)
    }

    fn put_value(&mut self, value: &Value) -> postcard::Result<()> {
        let Value { text, lang, scheme, start, end, target, derived, given_for } = value;
        let has_rare =
            lang.is_some() || scheme.is_some() || target.is_some() || given_for.is_some();
        self.put(&(Bytes::new(text.as_bytes()), start, end, derived, has_rare))?;
        if has_rare { self.put(&(lang, scheme, target, given_for)) } else { Ok(()) }
    }
}

/// The bytes that are still to be read.
struct Rest<'a>(&'a [u8]);

impl<'a> Rest<'a> {
    fn take<T: Deserialize<'a>>(&mut self) -> postcard::Result<T> {
        let item;
        (item, self.0) = postcard::take_from_bytes(self.0)?;
        Ok(item)
    }

    fn take_value(&mut self) -> postcard::Result<Value> {
        let (text, start, end, derived, has_rare): (&[u8], _, _, _, bool) = self.take()?;
        // The standard library is slow to check Chinese.
        let text = simdutf8::basic::from_utf8(text).ok().and_then(Text::new);
        let text = text.ok_or(postcard::Error::DeserializeBadUtf8)?;
        let mut value = Value { start, end, derived, ..Value::new(text) };
        if has_rare {
            (value.lang, value.scheme, value.target, value.given_for) = self.take()?;
        }
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_record_comes_back_with_all_that_is_known_of_its_values() {
        let record: Record = serde_json::from_value(serde_json::json!({
            "id": "b1", "profile": "tcm", "sets": ["善本"], "local": [["价格", "12"]], "hidden": false,
            "fields": [
                {"e": "title", "v": {"t": "本草", "lang": "zh"}, "r": [["phoneticTitle", {"t": "ben cao", "derived": true}]]},
                {"e": "date", "r": [["publicationDate", {"t": "清", "start": "1644", "end": "1911-02"}]]},
                {"e": "relation", "v": {"t": "綱目", "ref": "b2", "scheme": "x", "for": "source"}}
            ]
        }))
        .unwrap();
        let findings = vec![(FindingKind::DoubtfulName, Name::from("creator"))];
        let unpacked = Packed::new(&record, &findings).unwrap().unpack().unwrap();
        assert_eq!(unpacked, (record, findings));
    }
}
