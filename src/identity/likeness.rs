//! Whether two records describe one book.

use crate::{
    profile::{Kind, Profile, Term},
    record::Record,
    statement::{agent, card, key},
};

/// What shows that two records with one id are different books, if their titles are unrelated.
pub fn disagreement(one: &Record, other: &Record) -> Option<&'static Term> {
    let profiles = [one.profile().ok()?, other.profile().ok()?];
    let sides = [(profiles[0], one), (profiles[1], other)];
    let differs = |find: Find| find(profiles[0]).filter(|_| agree(one, other, find) == Some(false));
    let of_years = || match sides.map(|(profile, record)| profile.years(&record.fields)) {
        [Some(ours), Some(theirs)] => {
            let are_apart = ours.1.year() < theirs.0.year() || theirs.1.year() < ours.0.year();
            profiles[0].dating().next().filter(|_| are_apart)
        }
        _ => differs(date),
    };
    differs(author).or_else(of_years).or_else(|| differs(Profile::call_number))
}

/// Whether they may be of one book on one shelf: nothing tells them apart.
pub fn may_be_one_copy(one: &Record, other: &Record) -> bool {
    let details = [edition, publisher, holder];
    have_related_titles(one, other)
        && disagreement(one, other).is_none()
        && details.into_iter().all(|find| agree(one, other, find) != Some(false))
}

/// For records of one title: they have one call number, or nothing tells them apart. If one has a call
/// number and the other none, they must share an author and something of their printing.
pub fn are_one_copy(one: &Record, other: &Record) -> bool {
    match agree(one, other, Profile::call_number) {
        Some(is_same) => {
            is_same
                && [author, holder].into_iter().all(|find| agree(one, other, find) != Some(false))
                && editions_fit(one, other)
        }
        None => {
            let is_alike = |find| keys(one, find).is_empty() == keys(other, find).is_empty();
            let is_shared = |find| agree(one, other, find) == Some(true);
            may_be_one_copy(one, other)
                && (has_author(one) == has_author(other) || is_cut_from_title(other, one))
                && (is_alike(Profile::call_number)
                    || (is_shared(author)
                        && is_alike(holder)
                        && PRINTING.into_iter().all(is_alike)
                        && PRINTING.into_iter().any(is_shared)))
        }
    }
}

/// 清刻本 may have become 清光緒刻本, but not 影印清刻本. Nor does 第2版 become 第12版.
fn editions_fit(one: &Record, other: &Record) -> bool {
    let mut texts = [one, other].map(|record| keys(record, edition).concat());
    texts.sort_by_key(String::len);
    let [short, long] = texts.each_ref().map(|text| text.chars().collect::<Vec<_>>());
    let is_more_exact = short.first() == long.first() && !texts[0].contains('版');
    agree(one, other, edition) != Some(false) || (is_more_exact && is_within(&short, &long))
}

/// What shows that they may be two libraries' copies of one book.
pub fn other_place(one: &Record, other: &Record) -> Option<&'static Term> {
    let finds: [Find; 2] = [holder, |profile| profile.term("storageLocation")];
    finds.into_iter().find(|find| agree(one, other, *find) == Some(false))?(one.profile().ok()?)
}

pub fn have_one_source(one: &Record, other: &Record) -> bool {
    agree(one, other, |profile| profile.term("source")) != Some(false)
}

/// Of its dates, editions and publishers.
pub fn printing_keys(record: &Record) -> impl Iterator<Item = String> {
    PRINTING.into_iter().flat_map(|find| keys(record, find))
}

const PRINTING: [Find; 3] = [edition, date, publisher];

type Find = fn(&'static Profile) -> Option<&'static Term>;

fn author(profile: &'static Profile) -> Option<&'static Term> {
    profile.element_of_kind(Kind::Agent)
}

fn date(profile: &'static Profile) -> Option<&'static Term> {
    profile.dating().next()
}

fn edition(profile: &'static Profile) -> Option<&'static Term> {
    profile.terms().find(|term| term.kind == Kind::Edition)
}

fn publisher(profile: &'static Profile) -> Option<&'static Term> {
    profile.element_of_kind(Kind::Publisher)
}

fn holder(profile: &'static Profile) -> Option<&'static Term> {
    profile.holder()
}

fn keys(record: &Record, find: Find) -> Vec<String> {
    let Some(term) = record.profile().ok().and_then(find) else { return Vec::new() };
    // An edition that the title gives says nothing that the title does not.
    let values =
        term.values(&record.fields).filter(|value| term.kind != Kind::Edition || !value.derived);
    values
        .take(MOST_COMPARED)
        .map(|value| key(&value.text))
        .chain(read_anew(record, term))
        .collect()
}

/// A record may have been stored with more of its cell in the publisher than a row has now.
fn read_anew(record: &Record, term: &Term) -> Option<String> {
    let stored = &term.values(&record.fields).next().filter(|_| term.kind == Kind::Publisher)?.text;
    let card =
        record.cells_around(stored).chain([stored]).find_map(|cell| card::in_publisher(cell))?;
    Some(key(&card.first()?.1)).filter(|own| *own != key(stored))
}

/// Whether the row has kept a cell that is the whole title of the record.
fn is_cut_from_title(row: &Record, record: &Record) -> bool {
    let title = record.profile().ok().and_then(|profile| profile.title(&record.fields));
    title.is_some_and(|title| row.local.iter().any(|(_, cell)| *cell == title.text))
}

fn has_author(record: &Record) -> bool {
    let mut names = record
        .profile()
        .ok()
        .and_then(author)
        .into_iter()
        .flat_map(|term| term.values(&record.fields));
    names.any(|name| !agent::is_nobody(&name.text))
}

/// Whether they share a value of the term. `None` if either has none.
fn agree(one: &Record, other: &Record, find: Find) -> Option<bool> {
    let (ours, theirs) = (keys(one, find), keys(other, find));
    (!ours.is_empty() && !theirs.is_empty()).then(|| ours.iter().any(|text| theirs.contains(text)))
}

const MOST_COMPARED: usize = 20;

/// Whether a title of one is like a title of the other.
pub fn have_related_titles(one: &Record, other: &Record) -> bool {
    let titles = |record: &Record| -> Vec<Vec<char>> {
        let entries =
            record.profile().into_iter().flat_map(|profile| profile.entries(&record.fields));
        let titles = entries.filter(|(term, _)| term.kind == Kind::Title).take(MOST_COMPARED);
        titles.map(|(_, title)| key(&title.text).chars().take(200).collect()).collect()
    };
    let (ours, theirs) = (titles(one), titles(other));
    ours.iter().any(|ours| theirs.iter().any(|theirs| are_related(ours, theirs)))
}

/// 傷寒論 and 傷寒雜病論 are. 本草綱目 and 本草備要 are not.
pub(super) fn are_related(one: &[char], other: &[char]) -> bool {
    let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
    is_within(short, long) || strsim::generic_damerau_levenshtein(short, long) * 3 <= long.len()
}

/// Whether the long text has the characters of the short one, in their order.
fn is_within(short: &[char], long: &[char]) -> bool {
    let mut rest = long.iter();
    short.len() > 1 && short.iter().all(|c| rest.any(|own| own == c))
}
