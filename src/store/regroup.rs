//! Groups a batch of changed headings again, with all that their titles connect them to.

use std::{cmp::Reverse, collections::hash_map::Entry};

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::{Snapshot, damaged};
use crate::{
    identity::work::{CROWD, Heading, Link, group},
    message::msg,
    record::WorkId,
};

pub(super) struct Change<'a> {
    pub heading: i64,
    pub copies: i64,
    /// Of a heading that may be new.
    pub body: Option<&'a str>,
    pub former_work: Option<WorkId>,
}

struct Member {
    heading: Heading,
    copies: i64,
    /// As the table has them. `None` for a new heading.
    stored: Option<(WorkId, i64)>,
    /// Only for a new heading.
    body: String,
    /// The work that one of its records was in under another heading.
    former_work: Option<WorkId>,
}

/// The headings that a batch has touched, and then their neighbours.
pub(super) struct Regrouping {
    members: HashMap<i64, Member>,
    /// Every heading is to be grouped again, since the rules may have changed.
    is_thorough: bool,
}

/// Where to look for neighbours: under a title, and if that is crowded, under an author too.
type Shelf = (i64, Option<i64>);

impl Regrouping {
    pub fn new(is_thorough: bool) -> Self {
        Self { members: HashMap::default(), is_thorough }
    }

    /// Counts a record under a heading, or takes it off.
    pub fn take(&mut self, view: &Snapshot<'_>, change: Change<'_>) -> Result<()> {
        let member = match (self.members.entry(change.heading), change.body) {
            (Entry::Occupied(known), _) => known.into_mut(),
            (Entry::Vacant(free), body) => free.insert(match (load(view, change.heading)?, body) {
                (Some(stored), _) => stored,
                (None, Some(body)) => Member {
                    heading: serde_json::from_str(body)?,
                    copies: 0,
                    stored: None,
                    body: body.into(),
                    former_work: None,
                },
                (None, None) => return Err(damaged(msg!("damage-row"))),
            }),
        };
        member.copies += change.copies;
        member.former_work = member.former_work.or(change.former_work);
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.members.len()
    }

    fn stored_member(&mut self, view: &Snapshot<'_>, id: i64) -> Result<&mut Member> {
        Ok(match self.members.entry(id) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(free) => {
                free.insert(load(view, id)?.ok_or_else(|| damaged(msg!("damage-row")))?)
            }
        })
    }

    pub fn flush(&mut self, view: &Snapshot<'_>) -> Result<()> {
        let mut neighbourhood = Neighbourhood::default();
        let seeds = self.update_links(view, &mut neighbourhood)?;
        let mut works = Vec::new();
        for seed in seeds {
            let family = self.family_of(view, seed, &mut neighbourhood)?;
            let headings: Vec<_> = family.iter().map(|id| &self.members[id].heading).collect();
            let is_crowded =
                |key: &str| matches!(neighbourhood.titles.get(&Link::Title.hash(key)), Some(None));
            for (anchor, places) in group(&headings, is_crowded) {
                works.push((anchor, places.into_iter().map(|place| family[place]).collect()));
            }
        }
        let named = self.named(view, works)?;
        self.store(view, &named)
    }

    /// Enters the links of the headings that have come, and removes those of the ones that have
    /// gone. Returns the headings whose works may have changed.
    fn update_links(
        &self,
        view: &Snapshot<'_>,
        neighbourhood: &mut Neighbourhood,
    ) -> Result<Vec<i64>> {
        let (mut seeds, mut links) = (Vec::new(), Vec::new());
        for (&id, member) in &self.members {
            let (is_new, is_gone) = (member.stored.is_none(), member.copies == 0);
            seeds.extend((!is_gone && (is_new || self.is_thorough)).then_some(id));
            for link in
                [Link::Title, Link::Series, Link::Part].into_iter().filter(|_| is_new != is_gone)
            {
                let (keys, author) = (member.heading.linked(link), member.heading.author_hash());
                links.extend(
                    keys.iter().map(|key| {
                        (link.hash(key), author, id, is_new, matches!(link, Link::Title))
                    }),
                );
            }
        }
        links.sort_unstable();
        let mut insert = view
            .connection
            .prepare_cached("INSERT OR IGNORE INTO heading_links VALUES (?, ?, ?)")?;
        let mut delete = view.connection.prepare_cached(
            "DELETE FROM heading_links WHERE (link, author, heading) = (?, ?, ?)",
        )?;
        for changes in links.chunk_by(|one, other| one.0 == other.0) {
            let (link, .., is_title) = changes[0];
            let before = if is_title { view.linked(link, None, CROWD + 1)? } else { Vec::new() };
            for &(link, author, heading, is_new, _) in changes {
                if is_new { &mut insert } else { &mut delete }.execute((link, author, heading))?;
            }
            if !is_title {
                continue;
            } else if before.is_empty() && changes.len() <= CROWD {
                neighbourhood
                    .titles
                    .insert(link, Some(changes.iter().map(|change| change.2).collect()));
            } else if let Some(now) = neighbourhood.under_title(view, link)? {
                seeds.extend(now);
            } else if before.len() <= CROWD {
                // It has become crowded, which may take its works apart.
                seeds.extend(view.linked(link, None, usize::MAX)?);
            } else {
                for &(_, author, ..) in changes.iter().filter(|change| !change.3) {
                    seeds.extend(view.linked(link, Some(author), 1)?);
                }
            }
        }
        seeds.sort_unstable();
        seeds.dedup();
        Ok(seeds)
    }

    /// All the headings that titles connect with this one, in the order of their ids. Empty if it
    /// has been in an earlier family.
    fn family_of(
        &mut self,
        view: &Snapshot<'_>,
        seed: i64,
        neighbourhood: &mut Neighbourhood,
    ) -> Result<Vec<i64>> {
        let (mut family, mut open) = (Vec::new(), vec![seed]);
        while let Some(id) = open.pop() {
            if !neighbourhood.seen.insert(id) {
                continue;
            }
            family.push(id);
            let heading = &self.stored_member(view, id)?.heading;
            for key in &heading.keys {
                open.extend(neighbourhood.unvisited(
                    view,
                    Link::Title.hash(key),
                    heading.author_hash(),
                )?);
            }
        }
        family.sort_unstable();
        Ok(family)
    }

    /// Gives each heading its work's id: an anchor, else one that the work had, else a new one.
    fn named(
        &self,
        view: &Snapshot<'_>,
        works: Vec<(Option<WorkId>, Vec<i64>)>,
    ) -> Result<HashMap<i64, WorkId>> {
        let mut ids: Vec<_> = works.iter().map(|(anchor, _)| *anchor).collect();
        let mut taken: HashSet<_> = ids.iter().flatten().copied().collect();
        let mut claims = Vec::new();
        for (index, (_, headings)) in
            works.iter().enumerate().filter(|(_, (anchor, _))| anchor.is_none())
        {
            for member in headings.iter().map(|id| &self.members[id]) {
                let had = member.stored.map(|(work, _)| work).or(member.former_work);
                claims.extend(had.filter(|work| !work.is_listed()).map(|work| {
                    let is_founder = member.heading.natural_work(0) == work;
                    (Reverse((is_founder, member.stored.is_some(), member.copies)), work, index)
                }));
            }
        }
        claims.sort_unstable();
        for (_, work, index) in claims {
            if ids[index].is_none() && !self.is_held(view, work, true)? && taken.insert(work) {
                ids[index] = Some(work);
            }
        }
        let mut named = HashMap::default();
        for ((_, headings), mut id) in works.into_iter().zip(ids) {
            let founder =
                headings.iter().map(|id| &self.members[id]).max_by_key(|member| member.copies);
            for attempt in 0.. {
                let Some(member) = founder.filter(|_| id.is_none()) else { break };
                let work = member.heading.natural_work(attempt);
                id = (!self.is_held(view, work, false)? && taken.insert(work)).then_some(work);
            }
            named.extend(headings.into_iter().filter_map(|heading| Some((heading, id?))));
        }
        Ok(named)
    }

    /// Whether a heading that still has records has this work.
    fn is_held(&self, view: &Snapshot<'_>, work: WorkId, as_anchor: bool) -> Result<bool> {
        let sql = "SELECT id FROM headings WHERE work = ? AND anchored >= ?";
        let holders = view.all(sql, (work.0, as_anchor), |row| row.get::<_, i64>(0))?;
        Ok(holders.iter().any(|id| self.members.get(id).is_none_or(|member| member.copies > 0)))
    }

    fn store(&mut self, view: &Snapshot<'_>, named: &HashMap<i64, WorkId>) -> Result<()> {
        let mut members: Vec<_> = self.members.drain().collect();
        members.sort_unstable_by_key(|(id, _)| *id);
        let statement = |sql| view.connection.prepare_cached(sql);
        let mut insert = statement("INSERT INTO headings VALUES (?, ?, ?, ?, ?, ?)")?;
        let mut update = statement("UPDATE headings SET work = ?2, copies = ?3 WHERE id = ?1")?;
        for (id, Member { heading, copies, stored, body, .. }) in members {
            let Some(work) = named.get(&id).copied().or(stored.map(|(work, _)| work)) else {
                continue;
            };
            if copies == 0 {
                statement("DELETE FROM headings WHERE id = ?")?.execute([id])?;
            } else if stored.is_none() {
                let class = heading.class.map(|class| class.code());
                insert.execute((id, work.0, copies, heading.anchor.is_some(), class, body))?;
            } else if stored != Some((work, copies)) {
                update.execute((id, work.0, copies))?;
            }
        }
        Ok(())
    }
}

fn load(view: &Snapshot<'_>, id: i64) -> Result<Option<Member>> {
    Ok(view.filed(id)?.map(|filed| Member {
        heading: filed.heading,
        copies: filed.copies,
        stored: Some((filed.work, filed.copies)),
        body: String::new(),
        former_work: None,
    }))
}

/// What one regrouping has read of the links, so that it reads none twice.
#[derive(Default)]
struct Neighbourhood {
    /// The headings under each title. `None` for one that is crowded.
    titles: HashMap<i64, Option<Vec<i64>>>,
    visited: HashSet<Shelf>,
    seen: HashSet<i64>,
}

impl Neighbourhood {
    fn under_title(&mut self, view: &Snapshot<'_>, title: i64) -> Result<Option<Vec<i64>>> {
        Ok(match self.titles.entry(title) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(free) => {
                let headings = view.linked(title, None, CROWD + 1)?;
                free.insert(Some(headings).filter(|headings| headings.len() <= CROWD)).clone()
            }
        })
    }

    fn unvisited(&mut self, view: &Snapshot<'_>, title: i64, author: i64) -> Result<Vec<i64>> {
        if self.visited.contains(&(title, None)) {
            return Ok(Vec::new());
        }
        let all = self.under_title(view, title)?;
        match (self.visited.insert((title, all.is_none().then_some(author))), all) {
            (false, _) => Ok(Vec::new()),
            (true, Some(headings)) => Ok(headings),
            (true, None) => view.linked(title, Some(author), usize::MAX),
        }
    }
}
