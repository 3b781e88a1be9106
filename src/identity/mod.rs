//! Which record a row is, and which work a record is a copy of.

mod comparison;
mod first_id;
pub mod likeness;
mod matching;
mod sketch;
pub mod work;

pub use first_id::{derived_id, is_derived_id};
pub use matching::{Candidate, Shelves, Verdict, match_rows};
pub use sketch::Brief;
