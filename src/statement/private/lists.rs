//! Sheets and lists that are no catalogue, or none for the public.

use super::{PRIVATE, answer};
use crate::statement::fold;

pub fn is_loan_sheet(name: &str) -> bool {
    let name = fold(name);
    PRIVATE.logs.0.contains(&answer(&name))
        || PRIVATE.loan_sheets.iter().any(|word| name.contains(&fold(word)))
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
    let mut stems =
        ["", "书目", "图书", "清单", "books"].into_iter().filter_map(|end| name.strip_suffix(end));
    // 内部图书 were issued for a few readers, and may be listed for all.
    PRIVATE.restricted.0.contains(&name)
        || stems
            .any(|stem| PRIVATE.closed_lists.0.contains(stem) && (stem == name || stem != "内部"))
}

/// Whether a name and a telephone or the like are among the columns.
pub fn names_people<'a>(mut columns: impl Iterator<Item = &'a str> + Clone) -> bool {
    columns.clone().any(is_any_name)
        && columns.any(|name| PRIVATE.contact_columns.0.contains(&answer(name)))
}

/// A header that is the title in a list of books, and a person or a firm in another.
pub fn is_any_name(header: &str) -> bool {
    ["name", "名称", "名稱"].iter().any(|name| header.trim().eq_ignore_ascii_case(name))
}

pub fn is_loan_column(name: &str) -> bool {
    PRIVATE.loan_columns.are_in(&fold(name))
}
