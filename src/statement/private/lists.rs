//! Sheets and lists that are no catalogue, or none for the public.

use super::{PRIVATE, answer};
use crate::statement::fold;

pub fn is_loan_sheet(name: &str) -> bool {
    let name = fold(name);
    PRIVATE.loan_sheets.iter().any(|word| name.contains(&fold(word)))
}

/// `Donors`, `读者名单`. 捐赠图书 lists books.
pub fn is_list_of_people(name: &str) -> bool {
    let name = answer(name);
    let mut stems =
        ["", "名单", "信息", "表", "list"].into_iter().filter_map(|end| name.strip_suffix(end));
    stems.any(|stem| PRIVATE.people_lists.0.contains(stem))
}

/// Whether its name says that a list beside the catalogue has no books of its own.
pub fn is_list_of_others(name: &str) -> bool {
    is_loan_sheet(name) || is_list_of_people(name)
}

/// Whether its name says that a sheet or a list is not for the public: 不公开, `drafts`.
pub fn is_closed_list(name: &str) -> bool {
    let name = answer(name);
    [&PRIVATE.closed_lists, &PRIVATE.restricted].iter().any(|words| words.0.contains(&name))
}

pub fn is_contact_column(name: &str) -> bool {
    PRIVATE.contact_columns.0.contains(&answer(name))
}

/// A header that is the title in a list of books, and a person or a firm in another.
pub fn is_any_name(header: &str) -> bool {
    ["name", "名称"].contains(&answer(header).as_str())
}

pub fn is_loan_column(name: &str) -> bool {
    PRIVATE.loan_columns.are_in(&fold(name))
}
