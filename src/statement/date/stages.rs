//! A second date that no rule of Chinese usage explains: `preface 1783, printed 1842`.

use super::{Context, Doubt, Reading, printing::choice, read_first};
use crate::statement::{
    letters::Letters,
    words::{Stage, WORDS},
};

/// `rest` follows the first date. `None` if that date stands.
pub fn with_second_date<'a>(
    statement: &'a str,
    first: &Reading<'a>,
    rest: &'a str,
    context: &Context,
) -> Option<Reading<'a>> {
    let (second, after) = read_first(rest, context);
    let ((start, end), (later_start, later_end)) = (first.span?, second.span?);
    (later_start.year() > end.year()).then_some(())?;
    let before = statement.split(first.words).next()?;
    let between = rest.split(second.words).next()?;
    let (own, other) = between.split_once([',', ';', '-', '(', '[']).unwrap_or(("", between));
    let last_words = after.split([',', ';']).next()?;
    match (stage([before, own]), stage([other, last_words])) {
        (Some(Stage::Part), Some(Stage::Part)) => {
            let last = with_second_date(rest, &second, after, context).and_then(|last| last.span);
            let end = last.map_or(later_end, |(_, end)| end);
            Some(Reading { span: Some((start, end)), words: statement, ..first.clone() })
        }
        (_, Some(Stage::Earlier)) => None,
        (Some(Stage::Earlier), Some(Stage::Made)) => Some(second),
        (_, Some(Stage::Later)) => None,
        _ => {
            let doubt = Doubt::Ambiguous(vec![choice(first), choice(&second)]);
            Some(Reading { doubt: first.doubt.clone().or(Some(doubt)), ..first.clone() })
        }
    }
}

/// What the words before and after a date say of it.
fn stage(label: [&str; 2]) -> Option<Stage> {
    let folded: String = Letters::new(&label.join(" ")).folded.into_iter().collect();
    let words = || folded.split(|c: char| !c.is_ascii_alphanumeric());
    let has = |known: &String| match known.chars().all(|c| c.is_ascii_alphanumeric()) {
        true => words().any(|word| word == known),
        false => folded.contains(known.as_str()),
    };
    WORDS.stages.iter().find(|(_, known)| known.iter().any(has)).map(|(stage, _)| *stage)
}
