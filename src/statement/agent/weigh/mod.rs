//! How unlikely it is that some characters are a name, a role or a dynasty. Costs add up, and a
//! difference of [`CLEAR_LEAD`] makes one reading several times as likely as another.

mod name;
mod prefix;
mod role;

pub use name::name;
pub use prefix::{dynasty, epithet, is_country};
pub use role::{known_role, role};

pub type Cost = i32;

pub const CLEAR_LEAD: Cost = 10;
/// Up to here, a role is one that ends no name.
pub const PLAIN_ROLE: Cost = 2;
/// From here on, a name or a role is a guess.
pub const ODD_NAME: Cost = 55;
pub const ODD_ROLE: Cost = 30;
/// From here on, what stands before a name is not on a list, or is an emperor's or a prince's title.
pub const ODD_EPITHET: Cost = 12;
pub const LONGEST_ROLE: usize = 9;
/// What may stand between a dynasty and a name.
pub const DOTS: [char; 8] = ['·', '・', '‧', '•', '.', ':', '-', '—'];

/// What the rest of the statement and of the record says of a word.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub role: Expectation,
    pub is_japanese: bool,
    /// A country is given for it.
    pub is_foreign: bool,
    pub has_dynasty: bool,
    /// The name before it waits for a role, so 同 and 合 are likely to begin one.
    pub shares_role: bool,
    /// Other agents of the statement or of the column have one with no bracket.
    pub has_bare_dynasties: bool,
    /// A bracketed dynasty follows, so the word may end in the title of that agent's part.
    pub precedes_agent: bool,
}

/// Whether the word is likely to end in a role.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum Expectation {
    /// Its role stands apart.
    Apart,
    /// No name in its column has one.
    None,
    /// Another name follows, which may have the role of both.
    Shared,
    #[default]
    Open,
    /// It has a dynasty.
    Likely,
    /// Other agents of the statement have one.
    Sure,
}

impl Expectation {
    pub fn of_no_role(self) -> Cost {
        match self {
            Self::Apart | Self::None | Self::Shared => 0,
            Self::Open => 8,
            Self::Likely => 22,
            Self::Sure => 32,
        }
    }

    pub fn of_role(self) -> Cost {
        match self {
            Self::Apart => 28,
            Self::None => 16,
            Self::Shared => 3,
            Self::Open | Self::Likely | Self::Sure => 0,
        }
    }
}
