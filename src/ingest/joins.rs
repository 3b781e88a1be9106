//! One value that a table spreads over neighbouring columns: 朝代, 年号, 年, or 姓, 名.

use crate::{
    formats::Cell,
    mapping::{Match, Target, TermTarget},
    profile::{Kind, Profile, Term},
    record::Text,
    statement::{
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
            (Kind::Agent, Family, Given, Self::GivenAfterFamily),
            (Kind::Agent, Given, Family, Self::FamilyAfterGiven),
        ];
        let found = joins.into_iter().find(|(kind, first, second, _)| {
            term.kind == *kind && is_piece(before, *first) && is_piece(name, *second)
        });
        found.map(|(.., join)| join)
    }

    /// Whether the next column may go on from this one. In 姓, 名, 姓, 名, the third begins anew.
    pub fn may_go_on(self) -> bool {
        self == Self::EraAfterDynasty
    }

    fn joined(self, first: &str, second: &str) -> String {
        let is_year_of_era =
            second.chars().count() <= 3 && !second.contains('年') && !first.contains('年');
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
            Self::GivenAfterFamily if first.contains(is_cjk) => format!("{first}{second}"),
            Self::GivenAfterFamily => format!("{first}, {second}"),
            Self::FamilyAfterGiven => Self::GivenAfterFamily.joined(second, first),
        }
    }
}

/// Sends 年号 to the date, with the 朝代 before it and the 年 after it. That 朝代 is no author's.
pub fn redirect_eras(
    profile: &'static Profile,
    names: &[Text],
    matches: &mut [Option<Match>],
    is_open: impl Fn(&str) -> bool,
) {
    let is = |index: usize, piece| {
        names.get(index).is_some_and(|name| is_piece(name, piece) && is_open(name))
    };
    for era in (0..names.len()).filter(|&index| is(index, Piece::Era)) {
        let term_of = |index: usize| matches[index].as_ref()?.target.term();
        let is_date = |term: &&Term| term.kind == Kind::Date;
        let dynasty = era.checked_sub(1).filter(|&index| is(index, Piece::Dynasty));
        let year = Some(era + 1).filter(|&index| {
            is(index, Piece::Year) && term_of(index).is_some_and(|term| is_date(&term))
        });
        let term = term_of(era).or(year.and_then(term_of));
        let term = term.or(dynasty.and(profile.element_of_kind(Kind::Date))).filter(is_date);
        let is_plain = |index: &usize| term_of(*index).is_some() || key(&names[*index]).len() <= 6;
        let Some(term) = term.filter(|_| is_plain(&era)) else { continue };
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
    let is_whole = |cell: &Cell| {
        let text = cell.text.trim();
        !text.is_empty() && !is_placeholder(text) && !text.contains([';', '；', '|', '\n'])
    };
    let mut joined: Vec<Cell> = Vec::with_capacity(cells.len());
    // Where each cell went, by its column and group.
    let mut places = foldhash::HashMap::default();
    for cell in cells.drain(..) {
        let own = (cell.column, cell.group);
        let before = || places.get(&(cell.column.checked_sub(1)?, cell.group)).copied();
        let onto = join_of(cell.column).and_then(|join| Some((join, before()?)));
        match onto.filter(|&(_, at): &(_, usize)| is_whole(&cell) && is_whole(&joined[at])) {
            Some((join, at)) => {
                joined[at].text = join.joined(joined[at].text.trim(), cell.text.trim());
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
