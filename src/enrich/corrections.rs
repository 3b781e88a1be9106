//! Lays people's corrections over what a source supplied, and carries them through an import.

use super::{
    agents::Reading,
    parts::Part,
    removals::{self, stays_removed, texts_of},
    setting::is_japanese,
};
use crate::{
    message::{Message, msg},
    record::{
        Correction, Corrections, Field, Finding, FindingKind, Layers, Record, Text, printable,
    },
    statement::card,
};

/// The record with its corrections, and with nothing read or worked out.
pub fn corrected(layers: &Layers) -> Result<Record, Message> {
    let mut record = layers.supplied.clone();
    let profile = record.profile()?;
    record.hidden = layers.is_hidden().then_some(true);
    if !layers.corrections.values.is_empty() {
        // What another repository derived may rest on a value that is corrected here.
        record.fields.iter_mut().for_each(Field::drop_derived);
        for correction in &layers.corrections.values {
            if let Some(part) = Part::named(profile, &correction.path) {
                part.set(&mut record, &correction.fields);
            }
        }
        profile.arrange(&mut record.fields);
    }
    Ok(record)
}

/// The corrections that outlive a new version from the source, and a finding for each that it
/// overrules. `is_export` says that the version may have been made from the corrected record.
pub fn carry_over(
    old: &Layers,
    new: &Record,
    is_export: bool,
) -> Result<(Corrections, Vec<Finding>), Message> {
    let (profile, mut kept, mut findings) = (new.profile()?, Corrections::default(), Vec::new());
    let mut broken = Vec::new();
    for correction in &old.corrections.values {
        let part = Part::named(profile, &correction.path);
        // One statement may come as written in one file, and taken apart in another.
        let texts = |fields: Vec<Field>| -> Vec<Text> {
            let mut fields = match part {
                Some(Part::Agents(element)) => {
                    Reading::of(element, fields, is_japanese(profile, &new.fields)).agents
                }
                _ => fields,
            };
            profile.arrange(&mut fields);
            texts_of(&fields).cloned().collect()
        };
        let of = |record| texts(part.as_ref().map(|part| part.get(record)).unwrap_or_default());
        let (now, corrected) = (of(new), texts(correction.fields.clone()));
        let removal = part.as_ref().and_then(|part| removals::renewed(old, correction, part, new));
        if let Some(removal) = removal {
            kept.values.push(removal);
        } else if now == corrected && !is_export && !says_more(correction, part.as_ref(), new)? {
            continue;
        } else if part.is_some()
            && (now == corrected
                || now == of(&old.supplied)
                || now == texts(correction.over.clone())
                || is_cut_anew(&old.supplied, new, [&of(&old.supplied), &now]))
        {
            kept.values.push(correction.clone());
        } else {
            broken.extend(
                Some(correction.element()).filter(|name| removals::has_moved_holdings(old, name)),
            );
            findings.push(overruled(correction, new, [corrected, now]));
        }
    }
    // What is left would pair one holding's library with another's call number.
    for correction in kept.values.extract_if(.., |own| broken.contains(&own.element())) {
        findings.push(overruled_by(&correction, new)?);
    }
    for removal in removals::elsewhere(old, new)? {
        findings.push(stays_removed(&removal.path, &new.id));
        kept.values.push(removal);
    }
    // Only a person brings out what a person has hidden.
    kept.hidden =
        old.corrections.hidden.filter(|&hidden| hidden || new.hidden == old.supplied.hidden);
    kept.ruling = old.corrections.ruling.clone();
    Ok((kept, findings))
}

/// Whether both readings are of one cell, which has not changed, and is only cut in other places.
fn is_cut_anew(old: &Record, new: &Record, [before, now]: [&[Text]; 2]) -> bool {
    let was_there = |cell: &Text| {
        old.local.iter().map(|(_, text)| text).chain(texts_of(&old.fields)).any(|own| own == cell)
    };
    now.first().is_some_and(|first| {
        new.cells_around(first).any(|cell| {
            was_there(cell)
                && before.iter().chain(now).all(|text| cell.contains(text.as_str()))
                && card::in_publisher(cell).or_else(|| card::in_title(cell)).is_some()
        })
    })
}

/// Whether a correction with the source's own texts still settles their years, or how they are read.
fn says_more(
    correction: &Correction,
    part: Option<&Part<'_>>,
    new: &Record,
) -> Result<bool, Message> {
    let (profile, fields) = (new.profile()?, part.map(|part| part.get(new)).unwrap_or_default());
    if let Some(Part::Agents(element)) = part {
        return Ok(Reading::of(element, fields, is_japanese(profile, &new.fields)).is_in_doubt());
    }
    let supplied = fields.iter().flat_map(Field::entries);
    let mut pairs = correction.fields.iter().flat_map(Field::entries).zip(supplied);
    Ok(pairs.any(|((_, ours), (_, theirs))| {
        ours.attributes().any(|(name, _)| theirs.attributes().all(|(own, _)| own != name))
    }))
}

/// Where another book takes a record's place, no corrected value holds of it.
pub fn overrule_all(old: &Layers, new: &Record) -> Result<(Corrections, Vec<Finding>), Message> {
    let kept = Corrections {
        hidden: old.corrections.hidden.filter(|&hidden| hidden),
        ..Corrections::default()
    };
    let findings = old.corrections.values.iter().map(|correction| overruled_by(correction, new));
    Ok((kept, findings.collect::<Result<_, _>>()?))
}

fn overruled_by(correction: &Correction, new: &Record) -> Result<Finding, Message> {
    let part = Part::named(new.profile()?, &correction.path);
    let now = part.map(|part| part.get(new)).unwrap_or_default();
    let texts = [&correction.fields, &now].map(|fields| texts_of(fields).cloned().collect());
    Ok(overruled(correction, new, texts))
}

fn overruled(
    Correction { path, .. }: &Correction,
    record: &Record,
    texts: [Vec<Text>; 2],
) -> Finding {
    let [corrected, now] =
        texts.map(|texts| texts.iter().map(|text| printable(text)).collect::<Vec<_>>());
    Finding::new(
        FindingKind::CorrectionOverruled,
        path,
        msg!("correction-overruled", path, id = record.id, corrected, now),
    )
}
