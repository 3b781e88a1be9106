//! Who may use the desk, and who is signed in.

mod attempts;
mod sessions;
mod users;

pub use attempts::Attempts;
pub use sessions::{Holder, SESSION_SECONDS, Sessions};
pub use users::{UserName, Users};
