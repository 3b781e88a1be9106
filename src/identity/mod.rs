//! Which record a row is.

pub mod likeness;
