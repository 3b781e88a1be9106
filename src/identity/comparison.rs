//! How well a row fits a record.

use super::{
    likeness::are_related,
    sketch::{Role, Sketch},
};
use crate::{
    record::Name,
    statement::{is_han, pinyin::transcribe, words::WORDS},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Like it, but not enough to take its id.
    Doubtful,
    /// The same book if the record has gone from its file, and otherwise another copy or edition.
    OtherCopy,
    /// The same book if the record has gone from its file.
    Likely,
    /// A key of its own decides, against other evidence.
    ByKey,
    Sure,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Change {
    None,
    /// A character that sounds the same.
    Sound,
    /// A character or so, or words added.
    Slip,
    /// A number, or a mark such as 續 or 下: what tells books of one family apart.
    Sibling,
    Related,
    Unrelated,
}

fn change(one: &str, other: &str) -> Change {
    if one == other {
        return Change::None;
    }
    let [one, other] = [one, other].map(|text| text.chars().collect::<Vec<_>>());
    let front = one.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let back = one[front..]
        .iter()
        .rev()
        .zip(other[front..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let [ours, theirs] =
        [&one, &other].map(|text| text[front..text.len() - back].iter().collect::<String>());
    let is_marked =
        |text: &str| text.contains(|c: char| c.is_numeric() || WORDS.sibling_marks.contains(c));
    let (longest, distance) =
        (one.len().max(other.len()), strsim::damerau_levenshtein(&ours, &theirs));
    let is_near = distance <= 1 + longest / 8 && longest > 1;
    let is_sibling = match (ours.as_str(), theirs.as_str()) {
        ("", added) | (added, "") => {
            let is_extent = added.ends_with(['卷', '册', '年']);
            added.contains(|c| WORDS.sequel_marks.contains(c)) || (is_marked(added) && !is_extent)
        }
        _ => is_marked(&ours) && is_marked(&theirs),
    };
    if !is_near && !are_related(&one, &other) {
        Change::Unrelated
    } else if is_sibling {
        Change::Sibling
    } else if is_near && ours.contains(is_han) && transcribe(&ours) == transcribe(&theirs) {
        Change::Sound
    } else if is_near || ((ours.is_empty() || theirs.is_empty()) && distance <= 3) {
        Change::Slip
    } else {
        Change::Related
    }
}

pub struct Comparison {
    pub fit: Option<Fit>,
    /// Of two records that fit alike, the one with the higher score fits better.
    pub score: i32,
    pub differing: Vec<Name>,
}

/// A path that only one of them has counts for nothing. `shares_key` says that they have a call
/// number or identifier which no other row or record has.
pub fn compare(row: &Sketch, record: &Sketch, shares_key: bool) -> Comparison {
    let (mut title, mut differing, mut score) = (Change::Unrelated, Vec::new(), 0);
    // Of authors, dates, editions and the like; and of notes, sizes and local fields.
    let (mut agreeing, mut slips, mut renumbered, mut conflicts) = (0, 0, 0, 0);
    let (mut others_agreeing, mut other_conflicts) = (0, 0);
    let is_read_anew = row.shares_title_cell(record);
    let is_of_agent = |path: &str| path.starts_with("creator") || path.starts_with("contributor");
    for (path, role, ours) in
        row.texts.iter().filter(|(path, ..)| !(is_read_anew && is_of_agent(path)))
    {
        let Some((.., theirs)) = record.texts.iter().find(|(own, ..)| own == path) else {
            continue;
        };
        let is_same = match role {
            Role::Title => is_read_anew && ours.contains(is_han) != theirs.contains(is_han),
            Role::Key => ours.strip_prefix(theirs).is_some_and(|end| record.kept_apart(end, row)),
            _ => false,
        };
        let change = if is_same { Change::None } else { change(ours, theirs) };
        differing.extend((change != Change::None).then(|| path.clone()));
        score += match change {
            Change::None => 4,
            Change::Sound | Change::Slip => 1,
            _ => -2,
        } * if *role == Role::Other { 1 } else { 3 };
        match (role, change) {
            (Role::Title, _) => title = change,
            (Role::Other | Role::Holder, Change::None) => others_agreeing += 1,
            (Role::Other, _) => other_conflicts += 1,
            (_, Change::None) => agreeing += 1,
            (Role::Key, _) | (_, Change::Sibling) => renumbered += 1,
            (_, Change::Sound) => agreeing += 1,
            (_, Change::Slip | Change::Related) => slips += 1,
            (_, Change::Unrelated) => conflicts += 1,
        }
    }
    // Many books share a binding or a type, so any number of those weigh as one author.
    let support = 2 * agreeing + i32::min(others_agreeing, 2);
    let is_plain =
        conflicts + renumbered == 0 && slips <= 1 && other_conflicts <= others_agreeing + 2;
    let has_one_change = conflicts + renumbered + slips == 1 && other_conflicts <= 1;
    let fit = match title {
        _ if shares_key => match (title, conflicts) {
            (Change::None | Change::Sound | Change::Slip, ..=1) => Some(Fit::Sure),
            (Change::None | Change::Sound, _) => Some(Fit::ByKey),
            (_, 0) if renumbered == 0 => Some(Fit::ByKey),
            _ => Some(Fit::Doubtful),
        },
        Change::None | Change::Sound if is_plain && slips == 0 => Some(Fit::Sure),
        Change::None | Change::Sound if is_plain => Some(Fit::Likely),
        Change::None | Change::Sound if has_one_change && (support >= 4 || renumbered == 1) => {
            Some(Fit::OtherCopy)
        }
        Change::Slip if is_plain && (support >= 2 || other_conflicts + slips == 0) => {
            Some(Fit::Likely)
        }
        Change::Related if is_plain && slips == 0 && support >= 4 => Some(Fit::Likely),
        Change::None | Change::Sound | Change::Slip if conflicts <= 1 => Some(Fit::Doubtful),
        Change::Sibling | Change::Related if conflicts == 0 && support >= 2 => Some(Fit::Doubtful),
        Change::Unrelated if differing.len() == 1 && support >= 4 => Some(Fit::Doubtful),
        _ => None,
    };
    Comparison { fit, score, differing }
}
