//! What a column holds, as far as the readers of statements can tell from its cells.

use foldhash::HashSet;

use super::{
    agent::{self, Habits},
    card, date, fold,
    identifier::{Identifier, web_address},
    is_han, language, private,
    words::WORDS,
};

use crate::record::Unread;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    /// A whole description.
    Card,
    /// An author with a role.
    Statement,
    /// A person or an institution, who may be anyone.
    Name,
    Title,
    Edition,
    /// A date by reign, which in a catalogue is that of a book.
    ReignDate,
    /// It may be the day on which the book was bought.
    WesternDate,
    Dynasty,
    Role,
    Extent,
    Size,
    Layout,
    Isbn,
    Address,
    Language,
    /// How the library got the book.
    Acquisition,
}

/// So many of a column's cells are read, spread evenly.
const CELLS_READ: usize = 120;

#[derive(Default)]
pub struct Content {
    /// How many cells hold something, and how many different things.
    pub filled: usize,
    distinct: usize,
    looks: Vec<Option<Look>>,
    with_roles: usize,
    with_bare_dynasties: usize,
    cards_with_titles: usize,
    /// Every cell is a day of the age of databases.
    pub has_only_recent_days: bool,
    /// And they have times of day.
    pub has_only_timestamps: bool,
    /// Some cell is a day, in any of the ways in which programs write one.
    pub has_days: bool,
    /// Every cell is a yes or a no.
    pub has_only_answers: bool,
    /// Most cells name a room or a shelf.
    pub has_rooms: bool,
    /// Most cells are dates from before that age.
    pub has_old_dates: bool,
    /// Many are from before books were printed.
    pub has_ancient_dates: bool,
    /// All are numbers too high to count the volumes of a book.
    pub has_only_high_numbers: bool,
}

impl Content {
    pub fn of(cells: &[&str]) -> Self {
        let read =
            cells.iter().step_by(cells.len().div_ceil(CELLS_READ).max(1)).map(|cell| cell.trim());
        let (mut with_roles, mut with_bare_dynasties) = (0, 0);
        for cell in read.clone() {
            let agents = agent::read(cell, Habits::default()).unwrap_or_default();
            let has_role = |agent: &agent::Agent| agent.role.is_some() && !agent.is_doubtful;
            with_roles += usize::from(agents.iter().any(has_role));
            let first = agents.first().and_then(|agent| agent.dynasty.as_deref());
            let rest =
                first.into_iter().chain(["國朝", "国朝"]).find_map(|word| cell.strip_prefix(word));
            with_bare_dynasties += usize::from(rest.is_some_and(|rest| rest.starts_with(is_han)));
        }
        let has_title = |cell: &&str| card::is_card(cell) && card::in_title(cell).is_some();
        let last_year = |cell: &str| {
            let span = (cell.len() < 40).then(|| date::read(cell, &date::Context::default()).span);
            Some(span??.1.year())
        };
        let years: Vec<_> = read.clone().filter_map(last_year).collect();
        let before = |year| years.iter().filter(|own| **own < year).count();
        let is_high = |cell: &str| {
            cell.split('-').all(|part| part.parse().is_ok_and(|number: u32| number > 300))
        };
        let has_only_recent_days = read.clone().all(is_recent_day);
        Self {
            has_old_dates: before(1950) * 2 > read.len(),
            has_ancient_dates: before(910) > 1 && before(910) * 20 > read.len(),
            has_only_high_numbers: read.len() > 4 && read.clone().all(is_high),
            has_only_recent_days,
            has_days: read.clone().any(is_day),
            has_only_answers: read.clone().all(|cell| private::says_hidden(cell, true).is_some()),
            has_only_timestamps: has_only_recent_days && read.clone().any(has_minutes),
            has_rooms: read.clone().filter(|cell| is_room(cell)).count() * 2 > read.len(),
            filled: cells.len(),
            distinct: cells.iter().collect::<HashSet<_>>().len(),
            with_roles,
            with_bare_dynasties,
            cards_with_titles: read.clone().filter(has_title).count(),
            looks: read.map(look_of).collect(),
        }
    }

    /// In percent of the cells that were read.
    pub fn share(&self, looks: &[Look]) -> usize {
        let count = self.looks.iter().flatten().filter(|look| looks.contains(look)).count();
        count * 100 / self.looks.len().max(1)
    }

    /// What nearly all of it is.
    pub fn look(&self) -> Option<Look> {
        use Look::*;
        let is_mostly = |look: &Look| self.share(&[*look]) >= 70;
        match self.filled {
            0 | 1 => None,
            _ if self.share(&[Acquisition]) >= 50 => Some(Acquisition),
            // Modern books often have no role, and old ones no date.
            _ if self.share(&[Statement]) >= 25 && self.share(&[Statement, Name]) >= 70 => {
                Some(Statement)
            }
            _ if self.share(&[ReignDate]) >= 40
                && self.share(&[ReignDate, WesternDate, Dynasty]) >= 80 =>
            {
                Some(ReignDate)
            }
            _ if self.share(&[Edition]) >= 50
                && self.share(&[Edition, ReignDate, WesternDate]) >= 70 =>
            {
                Some(Edition)
            }
            3.. if self.share(&[Title]) >= 50 && self.is_varied() => Some(Title),
            _ => [
                Card,
                Name,
                WesternDate,
                Dynasty,
                Role,
                Extent,
                Size,
                Layout,
                Isbn,
                Address,
                Language,
            ]
            .into_iter()
            .find(is_mostly),
        }
    }

    pub fn has_titles(&self) -> bool {
        match self.look() {
            Some(Look::Card) => self.cards_with_titles * 10 >= self.looks.len() * 7,
            look => look == Some(Look::Title),
        }
    }

    /// Most cells differ, as titles and call numbers do.
    pub fn is_varied(&self) -> bool {
        self.distinct * 2 > self.filled
    }

    pub fn has_far_fewer_values_than(&self, other: &Self) -> bool {
        self.filled >= other.distinct && self.distinct * 4 <= other.distinct * 3
    }

    /// A few values stand in all the cells, as the names of collections do.
    pub fn is_repetitive(&self) -> bool {
        self.filled > 1 && self.distinct <= (self.filled / 20).max(1)
    }

    /// How its statements of responsibility are to be read, if not in the usual way.
    pub fn habit(&self) -> Option<Unread> {
        match self.filled {
            ..=3 => None,
            _ if self.with_roles * 20 <= self.looks.len() => Some(Unread::Names),
            _ => (self.with_bare_dynasties * 5 >= self.looks.len() * 2).then_some(Unread::Dynastic),
        }
    }
}

/// `2019-03-02`, `3/2/19`, `2-Mar-19`, `2019年3月2日`, `20190302`, or Excel's `43526`.
fn is_day(cell: &str) -> bool {
    let numbers = cell.split(|c: char| !c.is_ascii_digit()).filter(|number| !number.is_empty());
    let has_month = cell.split(|c: char| !c.is_ascii_alphabetic()).any(date::is_month);
    (cell.is_ascii() || cell.contains(['日', '일']))
        && (numbers.clone().count() + usize::from(has_month) > 2
            || numbers.clone().any(|number| number.len() > 4))
}

pub fn look_of(cell: &str) -> Option<Look> {
    const LONGEST_VALUE: usize = 300;
    if card::is_card(cell) {
        return Some(Look::Card);
    } else if web_address(cell).is_some() {
        return Some(Look::Address);
    } else if cell.len() > LONGEST_VALUE {
        return None;
    }
    let (folded, date) = (fold(cell), date::read(cell, &date::Context::default()));
    let counts = |unit: char| {
        let mut before = folded.split(unit).rev().skip(1);
        before.any(|text| {
            text.ends_with(|c: char| c.is_ascii_digit() || "一二三四五六七八九十百分".contains(c))
        })
    };
    let length = folded.chars().count();
    Some(match () {
        () if matches!(Identifier::read(cell, None), Identifier::Isbn(_)) => Look::Isbn,
        () if private::is_acquisition(cell) && length <= 40 => Look::Acquisition,
        // 公開 only looks like a name.
        () if length > 1
            && cell.starts_with(is_han)
            && private::says_hidden(cell, true).is_some() =>
        {
            return None;
        }
        () if date::is_dynasty_name(cell) => Look::Dynasty,
        // Japanese catalogues tell prints from manuscripts so.
        () if ["刊", "写"].contains(&folded.as_str()) => return None,
        () if agent::is_role(cell) && !card::is_edition(cell) => Look::Role,
        () if card::is_extent(cell) => Look::Extent,
        () if card::is_size(cell) => Look::Size,
        () if counts('行') && counts('字') => Look::Layout,
        () if card::is_edition(cell) && !counts('卷') && length <= 50 && !folded.contains('。') => {
            Look::Edition
        }
        // 陳念祖 is no emperor of the Chen.
        () if folded.ends_with(['祖', '宗']) && is_name(cell) => Look::Name,
        // S12 is a year of Shōwa only where a date is expected.
        () if date.span.is_some() && date.words.len() * 10 >= cell.len() * 7 => match date.region {
            // The day on which a book came out is seldom known.
            Some(_) if !counts('日') => cell.contains(is_han).then_some(Look::ReignDate)?,
            _ => (length > 3).then_some(Look::WesternDate)?,
        },
        () if card::in_title(cell).is_some() => Look::Title,
        () if card::is_statement(cell) => Look::Statement,
        () if length > 1
            && (length > 3 || !cell.is_ascii() || folded == cell)
            && language::code(cell).is_some() =>
        {
            Look::Language
        }
        () if counts('卷') && !folded.starts_with(['存', '缺', '卷']) && length > 3 => {
            Look::Title
        }
        () if is_name(cell) => Look::Name,
        () if length > 2
            && folded.contains(is_han)
            && !folded.contains(['。', ','])
            && folded.ends_with(|c| WORDS.title_endings.contains(c)) =>
        {
            Look::Title
        }
        () => return None,
    })
}

/// With its month at least, however it is written.
fn is_recent_day(cell: &str) -> bool {
    let numbers = cell.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    numbers.take(3).any(|run| run.len() <= 2)
        && cell.len() < 40
        && date::read(cell, &date::Context::default())
            .span
            .is_some_and(|(start, _)| start.year() >= 2000)
}

/// A database gives any day a full hour: midnight, in some zone.
fn has_minutes(cell: &str) -> bool {
    cell.split(':').nth(1).is_some_and(|minutes| !minutes.starts_with("00"))
}

fn is_room(cell: &str) -> bool {
    let folded = fold(cell);
    let name =
        folded.trim_end_matches(|c: char| c.is_ascii() || "一二三四五六七八九十".contains(c));
    name.chars().count() > 2 && WORDS.room_endings.iter().any(|ending| name.ends_with(ending))
}

fn is_name(cell: &str) -> bool {
    let is_name = |agent: &agent::Agent| {
        (agent::is_chinese_name(&agent.name) && !agent.is_doubtful) || agent::is_body(&agent.name)
    };
    agent::read(cell, Habits::default()).is_some_and(|agents| agents.iter().all(is_name))
}
