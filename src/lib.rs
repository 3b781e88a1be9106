//! An OAI-PMH 2.0 provider for catalogues of Traditional Chinese Medicine literature.
//!
//! This crate is a program. Its interface is the command line and the routes that the README
//! describes; the library exports nothing but the entry point.

// A module uses only those above it.
mod limits;

mod files;

mod deflate;

mod recent;

mod message;

mod record;

mod profile;

mod statement;

mod formats;

mod mapping;

mod ingest;

mod enrich;

mod identity;

mod store;

mod settings;

mod publish;

mod catalogue;

mod accounts;

mod oai;

mod client;

mod server;

mod cli;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;

pub use cli::run;
