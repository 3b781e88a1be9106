//! Lays people's corrections over what a source supplied, and carries them through an import.

use super::{agents::Reading, parts::Part, setting::is_japanese};
use crate::{
    message::{Message, msg},
    record::{
        Correction, Corrections, Field, Finding, FindingKind, Layers, Record, Text, printable,
    },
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
            fields.iter().flat_map(Field::entries).map(|(_, value)| value.text.clone()).collect()
        };
        let of = |record| texts(part.as_ref().map(|part| part.get(record)).unwrap_or_default());
        let (now, corrected) = (of(new), texts(correction.fields.clone()));
        if now == corrected && !is_export && !says_more(correction, part.as_ref(), new)? {
            continue;
        } else if part.is_some()
            && (now == corrected
                || now == of(&old.supplied)
                || now == texts(correction.over.clone()))
        {
            kept.values.push(correction.clone());
        } else if let Some(removal) =
            part.and_then(|part| removal_anew(old, correction, &part, new))
        {
            kept.values.push(removal);
        } else {
            broken.extend(Some(element_of(correction)).filter(|name| has_moved_fields(old, name)));
            findings.push(overruled(correction, new, [corrected, now]));
        }
    }
    // What is left would pair one holding's library with another's call number.
    for correction in kept.values.extract_if(.., |own| broken.contains(&element_of(own))) {
        findings.push(overruled_by(&correction, new)?);
    }
    // Only a person brings out what a person has hidden.
    kept.hidden =
        old.corrections.hidden.filter(|&hidden| hidden || new.hidden == old.supplied.hidden);
    kept.ruling = old.corrections.ruling.clone();
    Ok((kept, findings))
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

fn texts_of(fields: &[Field]) -> impl Iterator<Item = &Text> {
    fields.iter().flat_map(Field::entries).map(|(_, value)| &value.text)
}

fn element_of(correction: &Correction) -> &str {
    correction.path.split('.').next().unwrap_or_default()
}

/// Whether several corrections of the element count its fields, and otherwise than the source does.
fn has_moved_fields(layers: &Layers, element: &str) -> bool {
    let mut own = layers.corrections.values.iter().filter(|own| element_of(own) == element);
    let place = |fields: &[Field], text: &Text| {
        fields.iter().position(|field| field.entries().any(|(_, value)| value.text == *text))
    };
    own.clone().count() > 1
        && own.any(|Correction { fields, over, .. }| {
            texts_of(fields)
                .any(|text| place(over, text).is_some_and(|was| Some(was) != place(fields, text)))
        })
}

/// People remove a note because it is private, so it stays removed when the source changes another.
fn removal_anew(
    old: &Layers,
    correction: &Correction,
    part: &Part<'_>,
    new: &Record,
) -> Option<Correction> {
    let Correction { path, fields, over } = correction;
    let is_in = |fields: &[Field], text: &Text| texts_of(fields).any(|own| own == text);
    let is_removal =
        matches!(part, Part::Term(_)) && texts_of(fields).all(|text| is_in(over, text));
    (is_removal && !has_moved_fields(old, element_of(correction))).then_some(())?;
    let is_removed = |text: &Text| is_in(over, text) && !is_in(fields, text);
    let now = part.get(new);
    texts_of(&now).any(is_removed).then_some(())?;
    let mut rest = now.clone();
    for field in &mut rest {
        field.value.take_if(|value| is_removed(&value.text));
        field.parts.retain(|(_, value)| !is_removed(&value.text));
    }
    Some(Correction { path: path.clone(), fields: rest, over: now })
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
