//! Writing all the records out.

mod spread;

pub use spread::Layout;
