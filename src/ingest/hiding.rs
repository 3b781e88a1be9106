//! The cells that keep a row's record from the public.

use super::{draft::Draft, plan::Column};
use crate::{
    message::{Message, msg},
    record::{Finding, FindingKind, printable},
    statement::private::says_hidden,
};

/// For a `hidden` or a `public` column. In the second, 待定 hides too, and the librarian is told.
pub fn answer(
    draft: &mut Draft,
    column: &Column,
    text: &str,
    is_public_column: bool,
    is_placeholder: impl Fn(&str) -> bool,
) {
    let is_hidden = says_hidden(text, is_public_column).unwrap_or_else(|| {
        if is_public_column {
            let message =
                msg!("hiding-unclear", text = printable(text), name = printable(&column.name));
            tell(draft, column, message);
        }
        is_public_column || !is_placeholder(text)
    });
    settle(draft, is_hidden);
}

/// For any other column: 不公开 under 密级 or 备注 may be about the book alone, or about its record too.
pub fn heed_restriction(draft: &mut Draft, column: &Column, text: &str) {
    // An export says for itself what is hidden.
    let is_loose = draft.source.profile.is_none();
    let says = column.restricts.filter(|_| is_loose).and_then(|heading| heading.says_hidden(text));
    match says {
        Some(true) => draft.restrict(&column.name, text),
        Some(false) if draft.patch.is_none() => settle(draft, false),
        _ => {}
    }
}

/// Of several cells, one that hides wins.
fn settle(draft: &mut Draft, is_hidden: bool) {
    draft.source.hidden = Some(is_hidden || draft.source.hidden == Some(true));
}

fn tell(draft: &mut Draft, column: &Column, message: Message) {
    let name = printable(&column.name);
    draft.source.findings.push(Finding::new(FindingKind::UnclearAnswer, &name, message));
}
