use xxhash_rust::xxh3::Xxh3;

use crate::{
    profile::{Kind, Profile, Term},
    record::{Field, Record},
};

/// Of the identifying values as the cataloguer wrote them, so that it stays the same when a later
/// version reads statements better.
pub fn identity(profile: &Profile, fields: &[Field]) -> u64 {
    hash_of(profile.identifying(), fields)
}

pub fn hash_of<'a>(terms: impl Iterator<Item = &'a Term>, fields: &[Field]) -> u64 {
    let mut hasher = Xxh3::new();
    for term in terms {
        let statement = term
            .child_of_kind(Kind::Statement)
            .into_iter()
            .flat_map(|statement| statement.values(fields));
        if let Some(value) = statement.chain(term.values(fields)).find(|value| !value.derived) {
            for part in [term.path.as_str(), "\0", &value.text, "\0"] {
                hasher.update(part.as_bytes());
            }
        }
    }
    hasher.digest()
}

/// What a record with no id is called when it first comes. After that, its row is matched to it.
pub fn derived_id(profile: &Profile, fields: &[Field]) -> String {
    format!("{:016x}", identity(profile, fields))
}

/// Storage version 1 did not say which ids it had made.
pub fn is_derived_id(record: &Record) -> bool {
    let id = record.id.as_str();
    let (hash, number) = id.split_once('-').unwrap_or((id, "2"));
    let is_hash =
        hash.len() == 16 && hash.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'));
    let is_own =
        || record.profile().is_ok_and(|profile| derived_id(profile, &record.fields) == hash);
    // Sixteen digits are more likely a barcode.
    is_hash && number.parse::<u32>().is_ok() && (hash.contains(char::is_alphabetic) || is_own())
}
