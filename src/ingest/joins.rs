//! One value that a table spreads over neighbouring columns: 朝代, 年号, 年, or 姓, 名.

use crate::{
    formats::Cell,
    mapping::{Match, Target, TermTarget},
    profile::{Kind, Profile, Term},
    record::Text,
    statement::{
        agent::is_nobody,
        is_cjk, key,
        words::{Piece, WORDS},
    },
};

/// How a column goes on from the one before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Join {
    EraAfterDynasty,
    YearAfterEra,
    EndAfterStart,
    StartAfterEnd,
    GivenAfterFamily,
    FamilyAfterGiven,
}

fn is_piece(name: &str, piece: Piece) -> bool {
    let name = key(name);
    WORDS.pieces.get(&piece).is_some_and(|words| words.iter().any(|word| name.ends_with(word)))
}

impl Join {
    /// For two columns that both go to the term.
    pub fn of(before: &str, name: &str, term: &Term) -> Option<Self> {
        use Piece::*;
        let joins = [
            (Kind::Date, Dynasty, Era, Self::EraAfterDynasty),
            (Kind::Date, Era, Year, Self::YearAfterEra),
            (Kind::Date, Start, End, Self::EndAfterStart),
            (Kind::Date, End, Start, Self::StartAfterEnd),
            (Kind::Agent, Family, Given, Self::GivenAfterFamily),
            (Kind::Agent, Given, Family, Self::FamilyAfterGiven),
        ];
        let found = joins.into_iter().find(|(kind, first, second, join)| {
            (term.kind == *kind
                || (term.name == "pageRange"
                    && matches!(join, Self::EndAfterStart | Self::StartAfterEnd)))
                && is_piece(before, *first)
                && is_piece(name, *second)
        });
        found.map(|(.., join)| join)
    }

    /// Whether the next column may go on from this one. In 姓, 名, 姓, 名, the third begins anew.
    pub fn may_go_on(self) -> bool {
        self == Self::EraAfterDynasty
    }

    /// Two lists are joined item by item, if they are equally long.
    fn joined_lists(self, first: &str, second: &str) -> Option<String> {
        let [first, second] = [first, second].map(|list| {
            list.split([';', '；', '|', '\n', '、']).map(str::trim).collect::<Vec<_>>()
        });
        let is_even = first.len() == second.len() && !first.contains(&"") && !second.contains(&"");
        let items = first.iter().zip(&second).map(|(first, second)| self.joined(first, second));
        is_even.then(|| items.collect::<Vec<_>>().join("; "))
    }

    fn joined(self, first: &str, second: &str) -> String {
        let is_count = match second.parse::<u32>() {
            Ok(number) => number < 100,
            Err(_) => {
                second.chars().count() <= 3 && !second.contains(['年', '间', '間', '初', '末'])
            }
        };
        let is_year_of_era = is_count && !first.contains('年');
        match self {
            Self::EraAfterDynasty if second.starts_with(first) => second.into(),
            Self::EraAfterDynasty => format!("{first}{second}"),
            Self::YearAfterEra if is_year_of_era => format!("{first}{second}年"),
            Self::YearAfterEra if second.is_ascii() || first.contains('年') => {
                format!("{first}({second})")
            }
            Self::YearAfterEra => format!("{first}{second}"),
            Self::EndAfterStart if first == second => first.into(),
            Self::EndAfterStart => format!("{first}-{second}"),
            Self::StartAfterEnd => Self::EndAfterStart.joined(second, first),
            Self::GivenAfterFamily if is_nobody(first) => first.into(),
            Self::GivenAfterFamily if first.contains(is_cjk) => format!("{first}{second}"),
            Self::GivenAfterFamily => format!("{first}, {second}"),
            Self::FamilyAfterGiven => Self::GivenAfterFamily.joined(second, first),
        }
    }
}

/// Sends 年号 to the date, with the 朝代 before it and the 年 after it. A 朝代 after an agent
/// stays the agent's if its name says so, or if it `is_of_other_times` than the eras.
pub fn redirect_eras(
    profile: &'static Profile,
    names: &[Text],
    matches: &mut [Option<Match>],
    is_open: impl Fn(&str) -> bool,
    is_of_other_times: impl Fn(usize) -> bool,
) {
    let is = |index: usize, piece| {
        names.get(index).is_some_and(|name| is_piece(name, piece) && is_open(name))
    };
    let is_bare = |index: usize| key(&names[index]).chars().count() <= 2;
    for era in (0..names.len()).filter(|&index| is(index, Piece::Era)) {
        let term_of = |index: usize| matches[index].as_ref()?.target.term();
        let is_date = |term: &&Term| term.kind == Kind::Date;
        let dynasty = era.checked_sub(1).filter(|&index| is(index, Piece::Dynasty));
        let is_of_agent = |index: usize| {
            let follows_agent = (0..index).filter_map(term_of).any(|term| term.kind == Kind::Agent);
            term_of(index).is_some_and(|term| profile.refines_agent(term))
                && (!is_bare(index) || (follows_agent && is_of_other_times(index)))
        };
        let year = Some(era + 1).filter(|&index| {
            is(index, Piece::Year) && term_of(index).is_some_and(|term| is_date(&term))
        });
        let term = term_of(era).or(year.and_then(term_of));
        let term = term.or(dynasty.and(profile.element_of_kind(Kind::Date))).filter(is_date);
        let is_plain = |index: &usize| term_of(*index).is_some() || is_bare(*index);
        let Some(term) = term.filter(|_| is_plain(&era)) else { continue };
        let dynasty = dynasty.filter(|&index| !is_of_agent(index));
        for index in dynasty.into_iter().chain([era]).chain(year) {
            matches[index] = Some(Match::sure(Target::Term(TermTarget::new(term))));
        }
    }
}

/// Makes one cell of those that belong together. `join_of` tells of a column.
pub fn join_cells(
    cells: &mut Vec<Cell>,
    join_of: impl Fn(usize) -> Option<Join>,
    is_placeholder: impl Fn(&str) -> bool,
) {
    if !cells.iter().any(|cell| join_of(cell.column).is_some()) {
        return;
    }
    let has_value = |cell: &Cell| !is_placeholder(cell.text.trim());
    let mut joined: Vec<Cell> = Vec::with_capacity(cells.len());
    // Where each cell went, by its column and group.
    let mut places = foldhash::HashMap::default();
    for cell in cells.drain(..) {
        let own = (cell.column, cell.group);
        let before = || places.get(&(cell.column.checked_sub(1)?, cell.group)).copied();
        let onto = join_of(cell.column).filter(|_| has_value(&cell)).and_then(|join| {
            let at = before().filter(|&at: &usize| has_value(&joined[at]))?;
            Some((at, join.joined_lists(&joined[at].text, &cell.text)?))
        });
        match onto {
            Some((at, text)) => {
                joined[at].text = text;
                places.insert(own, at);
            }
            None => {
                places.insert(own, joined.len());
                joined.push(cell);
            }
        }
    }
    *cells = joined;
}
