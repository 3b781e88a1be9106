//! The records that a search finds, with no more work than a reader can use.

use std::{collections::BTreeMap, ops::ControlFlow};

use anyhow::Result;
use foldhash::{HashMap, HashSet};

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
        None => page.view.each_listed(None, |listed| sieve.take(&listed))?,
        Some(None) => {}
        Some(Some(terms)) => find_words(page, &terms, &mut sieve)?,
    }
    Ok(sieve.finish())
}

/// Goes through the matches a batch at a time, until enough have passed the filters.
fn find_words(page: &Page<'_>, terms: &Terms, sieve: &mut Sieve) -> Result<()> {
    // A word that many records have is still looked for in the titles of this many.
    const TITLES_SEARCHED: i64 = 150_000;
    let (view, most) = (page.view, limits::SEARCH_RESULTS as u32);
    let (mut start, mut size) = (Some(0), most + 1);
    while let Some(first) = start.filter(|_| !sieve.is_full()) {
        let keys = view.matches_from(terms, first, size)?;
        view.each_listed(Some(&keys), |listed| sieve.take(&listed))?;
        (start, size) = (keys.get(size as usize - 1).map(|key| key + 1), (size * 2).min(200_000));
    }
    let mut in_title = Vec::new();
    let seen = sieve.last;
    if sieve.is_full() && seen < TITLES_SEARCHED {
        in_title = view.title_matches_backwards(terms, seen + 1..=TITLES_SEARCHED, Some(most))?;
        in_title.reverse();
        view.each_listed(Some(&in_title), |listed| {
            _ = sieve.take(&listed);
            ControlFlow::Continue(())
        })?;
    }
    in_title.extend(view.title_matches_backwards(terms, 0..=seen, None)?);
    sieve.in_title = in_title.into_iter().collect();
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
    /// The length of each one's title, and its key.
    ranked: Vec<(i64, i64)>,
    in_title: HashSet<i64>,
    /// The key that it saw last.
    last: i64,
}

impl Sieve {
    fn is_full(&self) -> bool {
        self.ranked.len() > limits::SEARCH_RESULTS
    }

    fn take(&mut self, listed: &Listed<'_>) -> ControlFlow<()> {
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
            self.ranked.push((listed.title_length, listed.key));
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
        // The shorter a title that matches, the more of it does.
        self.ranked.sort_by_cached_key(|&(length, key)| {
            (if self.in_title.contains(&key) { length } else { i64::MAX }, key)
        });
        let keys =
            self.ranked.into_iter().take(limits::SEARCH_RESULTS).map(|(_, key)| key).collect();
        Found { keys, has_more, sets, centuries: self.centuries }
    }
}
