//! Which work a record is a copy of. docs/works.md gives the rules.

mod authority;
mod class;
mod clues;
mod grouping;
mod heading;
mod names;

pub use authority::{Additions, Authority, Work};
pub use class::Class;
pub use grouping::{CROWD, group, is_doubtful};
pub use heading::{Heading, Link};

/// The rows of a table in `data/`, without its comments and its header.
fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().filter(|line| !line.starts_with('#')).skip(1).map(|line| {
        let mut cells = line.split('\t');
        std::array::from_fn(|_| cells.next().unwrap_or_default())
    })
}
