//! From the fields of a file to the record that its source supplied: columns, cells and assembly.

mod cells;
mod columns;
mod draft;
mod map;
mod mapper;
mod patch;
mod plan;
mod split;

pub use columns::{ColumnMemory, ColumnReport};
pub use map::{ColumnMap, write_map};
pub use mapper::{Amendment, Assembled, Mapper, check_size};
pub use patch::{Assignment, Patch, Reach};
