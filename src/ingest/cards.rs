//! Puts the parts of a catalogue card into a record.

use super::draft::Draft;
use crate::{
    mapping::{Receiver, Slot},
    message::Message,
    profile::{Kind, Profile, Term},
    record::{Text, Value},
    statement::card::{Card, Part},
};

/// Apart from the slots of columns, so that a card's author takes no column's dynasty by its number.
const SLOT: Slot = (usize::MAX - 1, 0);

fn term_for(part: Part, profile: &'static Profile) -> Option<&'static Term> {
    let of_kind = |kind| profile.terms().find(|term| term.kind == kind);
    match part {
        Part::Title => of_kind(Kind::Title),
        Part::Reading => of_kind(Kind::Title)?.child_of_kind(Kind::Phonetic),
        Part::Parallel => of_kind(Kind::Title)?.child_of_kind(Kind::Title),
        Part::OtherTitle => profile.term(of_kind(Kind::Title)?.overflow.as_deref()?),
        Part::Statement => of_kind(Kind::Agent),
        Part::Edition => of_kind(Kind::Edition),
        Part::Place => of_kind(Kind::Place),
        Part::Publisher => of_kind(Kind::Publisher),
        Part::Date => profile.dating().next(),
        Part::Binding => profile.term("binding"),
        Part::Extent => profile.term("quantity"),
        Part::Size => profile.term("size"),
        Part::CallNumber => profile.call_number(),
        Part::Series => profile.term("series"),
        Part::Holding => profile.term("annotation"),
        Part::Inscription => profile.term("inscriptionsAndSeals"),
        Part::Note => None,
    }
}

/// Leaves the card's first part alone in the text. Returns the text as it was, and the other parts.
pub fn keep_first(card: Card, text: &mut Text) -> Option<(Text, Card)> {
    let mut parts = card.into_iter();
    let whole = std::mem::replace(text, Text::new(&parts.next()?.1)?);
    Some((whole, parts.collect()))
}

/// A note may be about a donor or a price, so it is never published. What another column has given
/// is not given again. The parts are withheld with the term that the whole was given for.
pub fn place(
    draft: &mut Draft,
    card: Card,
    column: &Text,
    given_for: Option<&Term>,
) -> Result<(), Message> {
    // A title cannot be withheld.
    let given_for = given_for.filter(|term| term.kind != Kind::Title);
    let given_for = given_for.and_then(|term| Text::new(&term.path));
    let profile = draft.profile;
    for (part, text) in card {
        let term = term_for(part, profile);
        let is_rival = |term: &&Term| {
            !matches!(part, Part::Statement | Part::OtherTitle | Part::Holding | Part::Inscription)
                && term.values(&draft.source.fields).next().is_some()
        };
        if let Some((term, text)) = term.filter(|term| !is_rival(term)).zip(Text::new(&text)) {
            let slot = if part == Part::Statement { SLOT } else { (0, 0) };
            // A bare date gives nothing of a publisher away.
            let given_for = given_for.clone().filter(|_| part != Part::Date);
            let value = Value { given_for, ..Value::new(text) };
            match &mut draft.patch {
                Some(patch) => patch.by_the_way.push((term, column.clone(), value)),
                None => draft.add(term, slot, vec![value], column)?,
            }
        }
    }
    Ok(())
}
