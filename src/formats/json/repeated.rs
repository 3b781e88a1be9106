//! JSON in which a key that stands twice keeps both its values.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value as Json};

pub struct Whole(pub Json);

pub fn insert(object: &mut Map<String, Json>, key: String, json: Json) {
    let listed = |json| if let Json::Array(list) = json { list } else { vec![json] };
    // A record has one id, and a flag one state.
    let is_single = json.is_boolean() || key.eq_ignore_ascii_case("id");
    match object.get_mut(&key).filter(|_| !is_single) {
        None => _ = object.insert(key, json),
        Some(earlier) if *earlier == json => {}
        Some(earlier) => {
            let mut all = listed(earlier.take());
            all.extend(listed(json));
            *earlier = Json::Array(all);
        }
    }
}

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Any).map(Self)
    }
}

struct Any;

impl<'de> Visitor<'de> for Any {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(flag.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(number.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| list.next_element().transpose())
            .map(|item| item.map(|Whole(json)| json))
            .collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        let mut object = Map::new();
        while let Some((key, Whole(json))) = entries.next_entry()? {
            insert(&mut object, key, json);
        }
        // serde_json hands over any other number as its text, under a key that only it knows.
        if object.len() == 1 && object.keys().all(|key| key.starts_with("$serde_json")) {
            return serde_json::from_value(object.into()).map_err(de::Error::custom);
        }
        Ok(object.into())
    }
}
