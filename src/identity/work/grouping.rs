//! Divides headings that share titles into works.

use std::collections::BTreeMap;

use super::{authority::Authority, heading::Heading, names::are_alike};
use crate::{
    record::WorkId,
    statement::title::{is_derived_from, is_generic},
};

/// More headings than this make a title crowded. It then joins only those of the same first author.
pub const CROWD: usize = 128;

/// Disjoint sets, of which none has two anchors.
struct Groups {
    parents: Vec<usize>,
    anchors: Vec<Option<WorkId>>,
}

impl Groups {
    fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        match (self.anchors[one], self.anchors[other]) {
            (Some(first), Some(second)) if first != second => {}
            (first, second) => {
                self.parents[other] = one;
                self.anchors[one] = first.or(second);
            }
        }
    }

    fn join_all(&mut self, members: &[usize]) {
        members.windows(2).for_each(|pair| self.join(pair[0], pair[1]));
    }
}

fn share_an_author(one: &Heading, other: &Heading) -> bool {
    one.names.iter().any(|name| other.names.iter().any(|own| are_alike(name, own)))
}

/// The places of the headings of each work, and its anchor. The result depends on the order of the
/// headings, so that must depend on nothing but what they say.
pub fn group(
    headings: &[&Heading],
    is_crowded: impl Fn(&str) -> bool,
) -> Vec<(Option<WorkId>, Vec<usize>)> {
    let anchors: Vec<_> = headings.iter().map(|heading| heading.anchor).collect();
    if let [anchor] = anchors[..] {
        return vec![(anchor, vec![0])];
    }
    let mut groups = Groups { parents: (0..headings.len()).collect(), anchors };
    let (mut shelves, mut anchored) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, heading) in headings.iter().enumerate() {
        heading
            .anchor
            .into_iter()
            .for_each(|anchor| anchored.entry(anchor).or_default().push(index));
        for key in &heading.keys {
            let author = is_crowded(key).then(|| heading.author_hash());
            shelves.entry((key.as_str(), author)).or_default().push(index);
        }
    }
    anchored.values().for_each(|members| groups.join_all(members));
    // Main titles go first, since of two anchors that a heading could follow it gets the first.
    for is_main_only in [true, false] {
        for (&(key, author), members) in &shelves {
            let counts = |index: &usize| !is_main_only || headings[*index].keys[0] == key;
            let members: Vec<_> = members.iter().copied().filter(counts).collect();
            if author.is_some() {
                groups.join_all(if author == Some(0) && is_generic(key) { &[] } else { &members });
                continue;
            }
            for (place, &one) in members.iter().enumerate() {
                for &other in &members[..place] {
                    if groups.root(one) != groups.root(other)
                        && share_an_author(headings[one], headings[other])
                    {
                        groups.join(one, other);
                    }
                }
            }
        }
    }
    // A heading that names nobody follows the others with its title only if they are one work.
    let mut followers = Vec::new();
    for (&(key, _), members) in
        shelves.iter().filter(|((key, author), _)| author.is_none() && !is_generic(key))
    {
        let (mut nameless, named): (Vec<usize>, Vec<usize>) = members.iter().partition(|&&index| {
            headings[index].names.is_empty() && headings[index].anchor.is_none()
        });
        // With no author to confirm it, an other title counts only against a main one.
        let is_main = |index: &usize| headings[*index].keys[0] == key;
        if !members.iter().any(is_main) {
            continue;
        }

        if named.iter().all(|&index| groups.root(index) == groups.root(named[0])) {
            nameless.extend(named.iter().find(|index| is_main(index)));
        }
        followers.push(nameless);
    }
    followers.iter().for_each(|members| groups.join_all(members));
    let mut works = BTreeMap::<_, Vec<_>>::new();
    (0..headings.len()).for_each(|index| works.entry(groups.root(index)).or_default().push(index));
    works.into_iter().map(|(root, members)| (groups.anchors[root], members)).collect()
}

/// Whether a person should look at two headings that are of different works.
pub fn is_doubtful(authority: &Authority, one: &Heading, other: &Heading) -> bool {
    let are_near = |a: &str, b: &str| {
        let (shorter, longer) = if a.len() < b.len() { (a, b) } else { (b, a) };
        shorter.chars().count() >= 3
            && (longer.contains(shorter)
                || (shorter.chars().count() >= 4 && strsim::levenshtein(a, b) == 1))
            && !is_derived_from(a, b)
    };
    let is_known =
        |heading: &&Heading| heading.names.first().is_some_and(|name| authority.knows(name));
    match one.keys.first().zip(other.keys.first()) {
        _ if [one, other].iter().all(|heading| heading.anchor.is_some_and(WorkId::is_listed)) => {
            false
        }
        Some((a, b)) if a == b => !is_generic(a) && ![one, other].iter().all(is_known),
        Some((a, b)) => share_an_author(one, other) && are_near(a, b),
        None => false,
    }
}
