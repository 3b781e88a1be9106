//! From the fields of a file to the record that its source supplied: columns, cells and assembly.

mod cards;
mod cells;
mod choices;
mod columns;
mod compounds;
mod dittos;
mod draft;
mod evidence;
mod hiding;
mod joins;
mod leftovers;
mod map;
mod mapper;
mod past;
mod patch;
mod plan;
mod roles;
mod sorting;
mod split;
mod survey;
mod units;

pub use choices::Choices;
pub use columns::{ColumnMemory, ColumnReport};
pub use map::{ColumnMap, write_map};
pub use mapper::{Amendment, Assembled, Mapper, check_size};
pub use patch::{Assignment, Patch, Reach};
pub use survey::Lookahead;
