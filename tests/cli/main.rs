//! Tests through the binary and through HTTP, with a module for each topic.
#![expect(clippy::unwrap_used, clippy::panic, reason = "helpers fail the test that calls them")]

mod cataloguing;
mod crosswalks;
mod export;
mod field_faults;
mod files;
mod import;
mod marc;
mod protocol;
mod samples;
mod sets;
mod settings;
mod support;
