//! Tests through the binary and through HTTP, with a module for each topic.
#![expect(clippy::unwrap_used, clippy::panic, reason = "helpers fail the test that calls them")]

mod articles;
mod cataloguing;
mod check;
mod columns;
mod completeness;
mod corrections;
#[cfg(unix)]
mod crashes;
mod crosswalks;
mod desk;
mod dittos;
mod dublin_core;
mod export;
#[cfg(unix)]
mod faults;
mod field_faults;
mod files;
mod formats_out;
mod harvest;
mod held_back;
mod identity;
mod import;
mod joined_columns;
mod json_shapes;
mod language;
mod layout;
#[cfg(unix)]
mod limits;
mod living;
mod manual;
mod marc;
mod mods;
#[cfg(unix)]
mod overwriting;
mod pages;
mod privacy;
mod protocol;
mod releases;
mod rows;
#[cfg(unix)]
mod running;
mod samples;
mod scans;
mod sets;
mod settings;
mod support;
mod upkeep;
mod works;
