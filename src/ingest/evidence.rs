//! Holds what the names of a table's columns say against what the columns hold.

use foldhash::HashSet;

use super::{columns::is_withheld, survey::Survey};
use crate::{
    mapping::{Aliases, Match, Target, TermTarget},
    profile::{Kind, Profile, Term},
    record::Text,
    statement::{
        content::{Content, Look},
        key,
        words::WORDS,
    },
};

/// What a column's content had to say.
#[derive(Clone, Default)]
pub struct Verdict {
    /// It decided where the column goes.
    pub is_by_content: bool,
    /// The column does not go there, and perhaps should.
    pub looks_like: Option<Target>,
}

pub struct Evidence<'a> {
    pub profile: &'static Profile,
    pub aliases: &'a Aliases,
    pub survey: &'a Survey,
    pub names: &'a [Text],
    /// For each column, whether a person or an earlier import has settled it.
    pub is_settled: &'a [bool],
    /// Where a person has written a map, what it leaves out is not published.
    pub may_publish: bool,
    pub withheld: &'a [&'a Term],
}

/// A column that nobody has settled.
struct Open<'a> {
    index: usize,
    content: &'a Content,
    look: Option<Look>,
    /// What its name means without a prefix that the file gives to many, as in `lib_edition`.
    hint: Option<Target>,
    is_private: bool,
    /// Its name says nothing, or speaks of editions and their dates.
    may_be_of_edition: bool,
}

fn term_of(found: &Option<Match>) -> Option<&'static Term> {
    found.as_ref()?.target.term()
}

fn titles(matches: &[Option<Match>]) -> usize {
    matches.iter().filter_map(term_of).filter(|term| term.is_main_title()).count()
}

impl<'a> Evidence<'a> {
    pub fn weigh(&self, matches: &mut [Option<Match>]) -> Vec<Verdict> {
        let mut verdicts = vec![Verdict::default(); matches.len()];
        let columns = self.open_columns(matches);
        let mut decide =
            |column: &Open<'_>, target: Option<Target>, matches: &mut [Option<Match>]| {
                matches[column.index] = target.map(Match::sure);
                verdicts[column.index].is_by_content = true;
            };
        for column in &columns {
            if self.has_better_rival(column, &columns, matches)
                || is_day_of_posting(column, &columns, matches)
                || is_no_date_of_book(&self.names[column.index], column, matches)
                || is_of_rooms(column, matches)
                || self.is_id_of_other_object(column, matches)
                || is_place_in_series(&self.names[column.index], column, matches)
            {
                decide(column, None, matches);
            }
        }
        // 来源 is as often where the library got the book as what the text is from.
        for column in columns.iter().filter(|column| column.look == Some(Look::Acquisition)) {
            if term_of(&matches[column.index]).is_some_and(|term| term.kind == Kind::Relation) {
                decide(column, None, matches);
            }
        }
        for column in &columns {
            if let Some(term) = self.dynasty_of_neighbour(column, matches) {
                decide(column, Some(Target::Term(TermTarget::new(term))), matches);
            }
        }
        self.drop_keys_of_other_objects(&columns, matches);
        for kind in [Kind::Title, Kind::Agent, Kind::Edition, Kind::Date] {
            for (column, target) in self.supplying(kind, &columns, matches) {
                decide(column, Some(target), matches);
            }
        }
        for column in &columns {
            let is_false_title = |term: &Term| term.is_main_title() && is_belied(column, term);
            if titles(matches) > 1 {
                matches[column.index]
                    .take_if(|found| found.target.term().is_some_and(is_false_title));
            }
        }
        for column in columns.iter().filter(|column| !column.is_private) {
            verdicts[column.index].looks_like = match &matches[column.index] {
                None => column
                    .hint
                    .clone()
                    .filter(|hint| hint.term().is_some())
                    .or_else(|| self.lacking_by_name(column, matches))
                    .or_else(|| self.suggestion(column, matches)),
                found if is_of_writing(column, term_of(found)) => self
                    .profile
                    .term("creationDate")
                    .map(|term| Target::Term(TermTarget::new(term))),
                found => {
                    self.suggestion(column, matches).filter(|_| disagrees(column, term_of(found)))
                }
            };
        }
        verdicts
    }

    fn open_columns(&self, matches: &mut [Option<Match>]) -> Vec<Open<'a>> {
        fn prefixed(name: &str) -> Option<(&str, &str)> {
            name.rsplit('.').next()?.split_once('_')
        }
        let mut prefixes = foldhash::HashMap::<&str, usize>::default();
        self.names
            .iter()
            .filter_map(|name| prefixed(name))
            .for_each(|(prefix, _)| *prefixes.entry(prefix).or_default() += 1);
        let commonest = prefixes
            .into_iter()
            .filter(|(_, count)| *count > 2)
            .max_by_key(|&(prefix, count)| (count, prefix));
        let commonest = commonest.map(|(prefix, _)| prefix);
        let open = |(index, content): (usize, &'a Content)| {
            let name =
                self.names.get(index).filter(|_| !self.is_settled[index] && content.filled > 0)?;
            let term = term_of(&matches[index]);
            // A code is a call number only if each book has its own.
            if term
                .zip(self.profile.call_number())
                .is_some_and(|(term, number)| term.path == number.path)
            {
                matches[index].take_if(|found| found.is_vague && !content.is_varied());
            }
            let hint = prefixed(name).filter(|(prefix, _)| Some(*prefix) == commonest);
            Some(Open {
                index,
                content,
                look: content.look(),
                may_be_of_edition: term.is_some() || may_be_of_edition(name),
                hint: hint.and_then(|(_, rest)| self.aliases.find(rest)).map(|found| found.target),
                // The keys of a list's objects describe those objects: volumes, files, owners.
                is_private: self.aliases.is_internal(name)
                    || name.contains("[]")
                    || term.is_some_and(|term| is_withheld(&term.path, self.withheld)),
            })
        };
        self.survey.contents.iter().enumerate().filter_map(open).collect()
    }

    /// Next to the authors, a column 時代 of dynasties is theirs, and not the time that a book is about.
    fn dynasty_of_neighbour(
        &self,
        column: &Open<'_>,
        matches: &[Option<Match>],
    ) -> Option<&'static Term> {
        term_of(&matches[column.index]).filter(|term| term.kind == Kind::Period)?;
        (column.look == Some(Look::Dynasty) && !column.is_private).then_some(())?;
        let neighbours = matches.iter().take(column.index + 2).skip(column.index.saturating_sub(1));
        let agent = neighbours.filter_map(term_of).find(|term| term.kind == Kind::Agent)?;
        let is_given = |dynasty: &&Term| {
            matches.iter().filter_map(term_of).any(|term| term.path == dynasty.path)
        };
        agent.child_of_kind(Kind::Dynasty).filter(|dynasty| !is_given(dynasty))
    }

    /// `cover.url` is no address of the book, and `loan.date` no date of it. An object is the
    /// book's if one of its keys could be nothing else.
    fn drop_keys_of_other_objects(&self, columns: &[Open<'_>], matches: &mut [Option<Match>]) {
        let parts = |index: usize| self.names[index].rsplit_once('.');
        let is_generic = |name: &str| WORDS.generic_keys.contains(&key(name));
        let known = (0..matches.len())
            .filter(|&index| term_of(&matches[index]).is_some())
            .filter_map(parts);
        let books: HashSet<_> =
            known.filter(|(_, name)| !is_generic(name)).map(|(object, _)| object).collect();
        for column in columns {
            let is_of_other = parts(column.index).is_some_and(|(object, name)| {
                let is_known =
                    |step: &str| step.starts_with("dc") || self.aliases.find(step).is_some();
                is_generic(name) && !books.contains(object) && !object.split('.').any(is_known)
            });
            let is_only_title = term_of(&matches[column.index]).is_some_and(Term::is_main_title)
                && titles(matches) == 1;
            let has_rival = || {
                column.look == Some(Look::Name)
                    || columns
                        .iter()
                        .any(|other| other.index != column.index && other.content.has_titles())
            };
            matches[column.index].take_if(|_| is_of_other && (!is_only_title || has_rival()));
        }
    }

    /// Many books share `shelf.id`, and their titles stand outside that object.
    fn is_id_of_other_object(&self, column: &Open<'_>, matches: &[Option<Match>]) -> bool {
        let is_id = matches!(matches[column.index], Some(Match { target: Target::Id, .. }));
        let object = self.names[column.index].rsplit_once('.').filter(|(_, key)| !key.is_empty());
        let Some((object, _)) = object.filter(|_| is_id) else { return false };
        let mut titles = self.names.iter().zip(matches).zip(&self.survey.contents);
        titles.any(|((name, found), titles)| {
            term_of(found).is_some_and(Term::is_main_title)
                && !name.starts_with(object)
                && column.content.has_far_fewer_values_than(titles)
        })
    }

    /// The name or the id of a collection, where another column has those of its books.
    fn has_better_rival(
        &self,
        column: &Open<'_>,
        columns: &[Open<'_>],
        matches: &[Option<Match>],
    ) -> bool {
        let is_id = |column: &Open<'_>| {
            matches!(matches[column.index], Some(Match { target: Target::Id, .. }))
        };
        let is_title =
            |column: &Open<'_>| term_of(&matches[column.index]).is_some_and(Term::is_main_title);
        let mut rivals =
            columns.iter().filter(|rival| rival.content.is_varied() && rival.content.filled > 1);
        column.content.is_repetitive()
            && ((is_id(column) && rivals.any(is_id))
                || (is_title(column)
                    && rivals.any(|rival| {
                        is_title(rival) || self.offer(Kind::Title, rival, matches).is_some()
                    })))
    }

    /// The columns that give what no column's name does.
    fn supplying<'c>(
        &self,
        kind: Kind,
        columns: &'c [Open<'a>],
        matches: &[Option<Match>],
    ) -> Vec<(&'c Open<'a>, Target)> {
        let is_given = |(index, found): (usize, &Option<Match>)| {
            let is_believed = |term| {
                columns.iter().all(|column| column.index != index || !is_belied(column, term))
            };
            let is_of_kind = |term: &&Term| match kind {
                Kind::Title => term.is_main_title(),
                Kind::Agent => {
                    self.profile.element_of_kind(kind).is_some_and(|first| first.path == term.path)
                }
                _ => term.kind == kind,
            };
            term_of(found).filter(is_of_kind).is_some_and(is_believed)
                || (kind == Kind::Title
                    && self.is_settled[index]
                    && matches!(found, Some(Match { target: Target::Card, .. })))
        };
        if matches.iter().enumerate().any(is_given) {
            return Vec::new();
        }
        let mut offers: Vec<_> = columns
            .iter()
            .filter_map(|column| Some((column, self.offer(kind, column, matches)?)))
            .collect();
        offers.sort_by_key(|(column, _)| {
            std::cmp::Reverse((
                column.hint.is_some(),
                column.content.share(&[Look::Title]),
                column.content.filled,
            ))
        });
        // Some files have a column for each kind of book, and the name of each confirms it.
        let is_confirmed = |column: &Open<'_>| column.hint.is_some() || kind == Kind::Edition;
        let count = offers
            .iter()
            .skip(1)
            .take_while(|(column, _)| kind != Kind::Title && is_confirmed(column))
            .count();
        offers.truncate(1 + count);
        offers
    }

    /// Where the column goes if there is strong evidence that it holds this kind of value.
    fn offer(&self, kind: Kind, column: &Open<'_>, matches: &[Option<Match>]) -> Option<Target> {
        let is_free = match &matches[column.index] {
            None => self.may_publish || kind == Kind::Title,
            // With no title, every row would be refused.
            found => term_of(found).is_some_and(|term| {
                is_belied(column, term) && (!term.is_main_title() || titles(matches) > 1)
            }),
        };
        let Open { content, look, hint, .. } =
            Some(column).filter(|column| is_free && !column.is_private)?;
        let hinted = hint.clone().filter(|hint| {
            hint.term().is_some_and(|term| {
                term.kind == kind && (kind != Kind::Title || term.is_main_title())
            })
        });
        let is_dated = || {
            // Those of `post_date` are of the web page.
            !content.has_only_recent_days
                && content.share(&[
                    Look::ReignDate,
                    Look::WesternDate,
                    Look::Dynasty,
                    Look::Edition,
                ]) >= 60
        };
        let is_full = content.filled * 10 >= self.survey.rows * 9;
        let of_kind = || {
            Some(Target::Term(TermTarget::new(
                self.profile.terms().find(|term| term.kind == kind)?,
            )))
        };
        match (kind, look) {
            (Kind::Title, Some(Look::Card)) => {
                (is_full && content.has_titles()).then_some(Target::Card)
            }
            (Kind::Title, Some(Look::Title)) if is_full => of_kind(),
            (Kind::Title, _) => hinted.filter(|_| is_full && content.is_varied()),
            (Kind::Agent | Kind::Edition, Some(Look::Card)) => Some(Target::Card),
            (Kind::Agent, Some(Look::Statement)) => hinted.or_else(of_kind),
            (Kind::Edition, Some(Look::Edition)) | (Kind::Date, Some(Look::ReignDate)) => {
                hinted.or_else(|| of_kind().filter(|_| column.may_be_of_edition))
            }
            (Kind::Agent, Some(Look::Name)) => hinted,
            (Kind::Edition | Kind::Date, _) => hinted.filter(|_| is_dated()),
            _ => None,
        }
    }

    /// A main element that no column gives, where the name of this one ends in that of the element.
    fn lacking_by_name(&self, column: &Open<'_>, matches: &[Option<Match>]) -> Option<Target> {
        let term = self.aliases.by_ending(&self.names[column.index])?;
        let is_call_number = self.profile.call_number().is_some_and(|own| own.path == term.path);
        let is_main = is_call_number
            || matches!(term.kind, Kind::Agent | Kind::Edition | Kind::Publisher | Kind::Place)
            || (term.kind == Kind::Date && !column.content.has_days);
        let is_given = |other: &Term| {
            if is_call_number { other.path == term.path } else { other.kind == term.kind }
        };
        (is_main && !matches.iter().filter_map(term_of).any(is_given))
            .then(|| Target::Term(TermTarget::new(term)))
    }

    fn suggestion(&self, column: &Open<'_>, matches: &[Option<Match>]) -> Option<Target> {
        let is_taken =
            |path: &str| matches.iter().filter_map(term_of).any(|term| term.path == path);
        let is_title = term_of(&matches[column.index]).is_some_and(Term::is_main_title);
        let path = match column.look {
            _ if is_title && is_collection(column) => "series",
            None => return None,
            Some(Look::Card) => return Some(Target::Card),
            Some(Look::Name) if is_taken("creator") || column.content.is_repetitive() => {
                return None;
            }
            Some(Look::Statement) if is_taken("creator") => "contributor",
            Some(Look::Statement | Look::Name) => "creator",
            Some(Look::Title) => "otherTitle",
            Some(Look::Edition) => "edition",
            Some(Look::ReignDate | Look::WesternDate) => "date",
            Some(Look::Dynasty) => "creator.dynasty",
            Some(Look::Role) => "creator.responsibility",
            Some(Look::Extent) => "quantity",
            Some(Look::Size) => "size",
            Some(Look::Layout) => "paragraphStyle",
            Some(Look::Isbn | Look::Address) => "identifier",
            Some(Look::Language) => "language",
            Some(Look::Acquisition) => matches[column.index].as_ref().and(Some("obtainWay"))?,
        };
        Some(Target::Term(TermTarget::new(self.profile.term(path)?)))
    }
}

/// A `date` of 2020-05-12 beside a `year` of 1564 is that of a web page or a log. So is one with a time.
fn is_day_of_posting(column: &Open<'_>, columns: &[Open<'_>], matches: &[Option<Match>]) -> bool {
    let date =
        |column: &Open<'_>| term_of(&matches[column.index]).filter(|term| term.kind == Kind::Date);
    let is_of_writing = |term: &Term| term.name == "creationDate";
    let dates_old_copies = |other: &Open<'_>| {
        other.content.has_old_dates
            && other.content.share(&[Look::Dynasty]) < 50
            && term_of(&matches[other.index]).is_some_and(|term| {
                (term.kind == Kind::Date && !is_of_writing(term))
                    || (term.kind == Kind::Edition && date(column).is_some_and(is_of_writing))
            })
    };
    date(column).is_some_and(|term| term.refinement().is_none() || is_of_writing(term))
        && (column.content.has_only_timestamps
            || (column.content.has_only_recent_days && columns.iter().any(dates_old_copies)))
}

/// `published` may hold a yes or a no. Beside Alma's id, `Creation Date` may be that of the record,
/// and a day under the others that of a web page or a loan.
fn is_no_date_of_book(name: &str, column: &Open<'_>, matches: &[Option<Match>]) -> bool {
    term_of(&matches[column.index]).is_some_and(|term| match key(name).as_str() {
        "published" => column.content.has_only_answers,
        "creationdate" => term.name == "date" && column.content.has_days,
        "publishtime" | "issueddate" => column.content.has_days && !column.content.has_old_dates,
        _ => false,
    })
}

/// Under 地點, a library has its rooms more often than the places that its books are about.
fn is_of_rooms(column: &Open<'_>, matches: &[Option<Match>]) -> bool {
    column.content.has_rooms
        && term_of(&matches[column.index]).is_some_and(|term| term.name == "spatial")
}

/// In a list of the 四庫全書, 733 under 冊數 is the volume that has the book.
fn is_place_in_series(name: &str, column: &Open<'_>, matches: &[Option<Match>]) -> bool {
    column.content.has_only_high_numbers
        && key(name).contains('册')
        && term_of(&matches[column.index]).is_some_and(|term| term.name == "quantity")
}

/// A column 年代 or 年份 with books of the Han in it dates the works, and not their editions.
fn is_of_writing(column: &Open<'_>, term: Option<&Term>) -> bool {
    column.content.has_ancient_dates
        && term.is_some_and(|term| ["date", "publicationDate"].contains(&term.name.as_str()))
}

/// `F3` and `版刻年` may be; `校本` and `作者生年` are about something else.
fn may_be_of_edition(name: &str) -> bool {
    let name = key(name.rsplit('.').next().unwrap_or(name));
    let word = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let has_any = |words: &[String]| words.iter().any(|known| word.contains(known));
    (word.is_ascii() && word.len() <= 4)
        || WORDS.blank_headers.iter().any(|blank| blank == word)
        || (has_any(&WORDS.edition_words) && !has_any(&WORDS.composing_words))
}

fn is_collection(column: &Open<'_>) -> bool {
    const FEWEST_ROWS: usize = 10;
    column.content.is_repetitive() && column.content.filled >= FEWEST_ROWS
}

/// Whether the column holds something else than its name says, beyond doubt.
fn is_belied(column: &Open<'_>, term: &Term) -> bool {
    match (column.look, term.kind) {
        (Some(Look::Statement), Kind::Agent | Kind::Statement) => false,
        // A note may well name who wrote a preface.
        (Some(Look::Statement), Kind::Prose | Kind::Origin | Kind::Relation) => {
            column.content.share(&[Look::Statement]) >= 90
        }
        (Some(Look::Statement), _) => true,
        (Some(Look::Title | Look::Edition | Look::ReignDate), Kind::Agent) => true,
        (Some(Look::Edition | Look::ReignDate), Kind::Title) => term.refinement().is_none(),
        _ => false,
    }
}

/// Whether the librarian should be told that name and content do not fit.
fn disagrees(column: &Open<'_>, term: Option<&Term>) -> bool {
    use Look::*;
    term.is_some_and(|term| {
        is_belied(column, term)
            || (term.is_main_title() && is_collection(column))
            || match (term.kind, column.look) {
                (Kind::Agent, Some(look)) => !matches!(look, Statement | Name),
                (Kind::Publisher | Kind::Place, Some(look)) => matches!(
                    look,
                    Card | Edition | ReignDate | WesternDate | Extent | Isbn | Address
                ),
                (Kind::Date | Kind::Edition | Kind::Language, Some(look)) => {
                    matches!(look, Card | Extent | Size | Layout | Isbn | Address | Role)
                }
                (Kind::Prose, Some(look)) => {
                    look == Card || (look == Acquisition && term.element == "description")
                }
                _ => false,
            }
    })
}

/// Whether a column that its content once sent here now plainly holds something else.
pub fn has_moved(target: &Target, content: &Content) -> bool {
    const FEWEST_NAMES: usize = 5;
    let kind = target.term().map(|term| term.kind);
    match content.look() {
        Some(Look::Statement) => kind.is_some_and(|kind| kind != Kind::Agent),
        Some(Look::Title) => kind.is_some_and(|kind| kind != Kind::Title),
        Some(Look::Edition | Look::ReignDate | Look::WesternDate) => {
            matches!(kind, Some(Kind::Agent | Kind::Title))
        }
        Some(Look::Name) => {
            content.filled >= FEWEST_NAMES || matches!(kind, Some(Kind::Edition | Kind::Date))
        }
        _ => false,
    }
}
