//! One file for each screen, and a few for what several show.

pub mod columns;
mod draft;
pub mod entrance;
pub mod findings;
pub mod history;
pub mod home;
mod layers;
pub mod preview;
pub mod progress;
pub mod public;
pub mod record;
mod record_form;
pub mod records;
pub mod remedies;
mod selections;
pub mod setup;
mod widgets;
pub mod works;
