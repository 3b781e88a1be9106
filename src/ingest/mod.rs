//! From the fields of a file to the record that its source supplied: columns, cells and assembly.

mod agents;
mod cells;
mod columns;
mod draft;
mod map;
mod mapper;
mod plan;
mod split;

pub use columns::ColumnReport;
pub use map::{ColumnMap, write_map};
pub use mapper::{Assembled, Mapper};
