//! What a person has chosen for a source at the desk. It holds for the source's later files too.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::record::{Name, Text};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// The one whose elements the rest names.
    pub profile: Name,
    /// Only those that go elsewhere than they would by themselves.
    pub columns: IndexMap<String, String>,
    /// By path.
    pub constants: IndexMap<String, Text>,
}

impl Choices {
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty() && self.constants.is_empty()
    }
}
