//! The records that a search finds, with no more work than a reader can use.

use std::{collections::BTreeMap, ops::ControlFlow};

use anyhow::Result;
use foldhash::HashMap;

use super::{layout::Page, overview::century_of, visit::Overview};
use crate::{
    limits,
    publish::{Publication, search},
    statement::{fold, key},
    store::{Listed, Terms},
};

#[derive(Default)]
pub struct Found {
    /// The best first.
    pub keys: Vec<i64>,
    /// If so, the counts below are of a part only.
    pub has_more: bool,
    pub sets: HashMap<i64, i64>,
    pub centuries: BTreeMap<i32, i64>,
}

pub fn number(text: &str) -> Option<i32> {
    fold(text).parse().ok()
}

/// The listed works that have a word as a title or an author, and the author's other names.
fn synonyms(page: &Page<'_>, word: &str) -> Vec<String> {
    const MOST_WORKS: usize = 64;
    let Publication { works, withheld, .. } = page.publication;
    if !works.are_grouped {
        return Vec::new();
    }
    let authority = works.authority();
    let by_author = authority.works_by(word).filter(|_| !withheld.hides_anywhere("creator"));
    let ids = by_author
        .chain(authority.works_titled(word).filter(|_| !authority.knows(&key(word))))
        .take(MOST_WORKS)
        .map(|id| id.to_string());
    ids.chain(authority.names_of(word).into_iter().map(String::from)).collect()
}

pub fn find(page: &Page<'_>, overview: &Overview, chosen_sets: &[&str]) -> Result<Found> {
    let sets = chosen_sets.iter().map(|spec| Some(overview.set(spec)?.id)).collect();
    let Some(sets) = sets else { return Ok(Found::default()) };
    let years = ["century", "from", "to"].map(|name| number(page.parameter(name)?));
    let mut sieve = Sieve { sets, years, ..Sieve::default() };
    match page.parameter("q").map(|query| search::terms_with(query, |word| synonyms(page, word))) {
        None => page.view.each_listed(None, |listed| sieve.take(&listed, false))?,
        Some(None) => {}
        Some(Some(terms)) => find_words(page, &terms, &mut sieve)?,
    }
    Ok(sieve.finish())
}

/// Goes through the matches a batch at a time, until enough have passed the filters.
fn find_words(page: &Page<'_>, terms: &Terms, sieve: &mut Sieve) -> Result<()> {
    // A word that many records have is still looked for in the titles of this many.
    const TITLES_SEARCHED: i64 = 150_000;
    let (mut start, mut size) = (0, limits::SEARCH_RESULTS as u32 + 1);
    let mut end = 0;
    while !sieve.is_full() && end < i64::MAX {
        let keys = page.view.matches_within(terms, false, start..=i64::MAX, Some(size))?;
        end = keys.get(size as usize - 1).copied().unwrap_or(i64::MAX);
        let in_title = page.view.matches_within(terms, true, start..=end, None)?;
        page.view.each_listed(Some(&keys), |listed| {
            sieve.take(&listed, in_title.binary_search(&listed.key).is_ok())
        })?;
        (start, size) = (end.saturating_add(1), (size * 2).min(200_000));
    }
    if sieve.is_full() && sieve.last < TITLES_SEARCHED {
        let later = sieve.last + 1..=TITLES_SEARCHED;
        let in_title =
            page.view.matches_within(terms, true, later, Some(limits::SEARCH_RESULTS as u32))?;
        page.view.each_listed(Some(&in_title), |listed| {
            _ = sieve.take(&listed, true);
            ControlFlow::Continue(())
        })?;
    }
    Ok(())
}

/// Keeps and counts the records that the filters let through.
#[derive(Default)]
struct Sieve {
    sets: Vec<i64>,
    /// The century, the first year and the last.
    years: [Option<i32>; 3],
    /// Many records have the same sets. `None` marks a combination that the filters leave out.
    combinations: HashMap<String, Option<i64>>,
    centuries: BTreeMap<i32, i64>,
    ranked: Vec<(i64, i64)>,
    /// The key that it saw last.
    last: i64,
}

impl Sieve {
    fn is_full(&self) -> bool {
        self.ranked.len() > limits::SEARCH_RESULTS
    }

    fn take(&mut self, listed: &Listed<'_>, is_in_title: bool) -> ControlFlow<()> {
        let ([century, from, to], years) = (self.years, listed.years);
        self.last = listed.key;
        let is_in_time = century.is_none_or(|century| years.and_then(century_of) == Some(century))
            && from.is_none_or(|from| years.is_some_and(|(_, last)| last >= from))
            && to.is_none_or(|to| years.is_some_and(|(first, _)| first <= to));
        if !is_in_time {
            return ControlFlow::Continue(());
        }
        let count = match self.combinations.get_mut(listed.sets) {
            Some(count) => count,
            None => {
                let ids = Listed::set_ids(listed.sets);
                let is_wanted = self.sets.iter().all(|id| ids.contains(id));
                self.combinations.entry(listed.sets.into()).or_insert(is_wanted.then_some(0))
            }
        };
        if let Some(count) = count {
            *count += 1;
            years
                .and_then(century_of)
                .into_iter()
                .for_each(|century| *self.centuries.entry(century).or_default() += 1);
            // The shorter a title that matches, the more of it does.
            self.ranked
                .push((if is_in_title { listed.title_length } else { i64::MAX }, listed.key));
        }
        if self.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn finish(mut self) -> Found {
        let (has_more, mut sets) = (self.is_full(), HashMap::default());
        for (ids, count) in
            self.combinations.iter().filter_map(|(ids, count)| Some((ids, (*count)?)))
        {
            Listed::set_ids(ids).into_iter().for_each(|id| *sets.entry(id).or_default() += count);
        }
        self.ranked.sort_unstable();
        let keys =
            self.ranked.into_iter().take(limits::SEARCH_RESULTS).map(|(_, key)| key).collect();
        Found { keys, has_more, sets, centuries: self.centuries }
    }
}
