//! What is public of a record: withholding, sets, the search text and the XML of each format.

mod addresses;
mod citation;
mod echoes;
mod held_back;
mod imprints;
mod publication;
mod reader;
mod roles;
pub mod search;
mod sets;
mod unknowns;
mod withholding;
pub mod works;

pub use addresses::without_private_addresses;
pub use citation::Citation;
pub use held_back::{HeldBack, Lacking};
pub use publication::{Derived, Publication, Publisher, lasting};
pub use reader::Reader;
pub use roles::with_contributors;
pub use sets::{HARVESTED, Membership, segment as set_segment};
pub use unknowns::without_unknowns;
pub use withholding::Withheld;
