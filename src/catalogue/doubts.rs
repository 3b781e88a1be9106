//! What the grouping leaves to a person: works that may be one, and classes that may be right.

use std::collections::BTreeMap;

use anyhow::Result;

use crate::{
    identity::work::{Class, is_doubtful},
    profile::Profile,
    publish::Publication,
    record::WorkId,
    statement::title::Title,
    store::{Filed, Shared, Snapshot},
};

/// The first `most`. The next come up as these are settled.
pub fn doubtful_pairs(
    view: &Snapshot<'_>,
    publication: &Publication,
    most: usize,
) -> Result<Vec<[WorkId; 2]>> {
    const MOST_READ: usize = 50_000;
    let (authority, mut pairs) = (publication.works.authority(), Vec::new());
    let has_ruled = |work, other| {
        anyhow::Ok(
            view.headings_of(work)?.iter().any(|filed| filed.heading.unlike.contains(&other)),
        )
    };
    for shared in [Shared::Title, Shared::Author] {
        for ids in view.headings_sharing(shared, MOST_READ)? {
            let filed = ids.into_iter().filter_map(|id| view.filed(id).transpose());
            let filed = filed.collect::<Result<Vec<_>>>()?;
            for (place, one) in filed.iter().enumerate() {
                for other in filed[..place].iter().filter(|other| other.work != one.work) {
                    let pair = [one.work.min(other.work), one.work.max(other.work)];
                    if is_doubtful(authority, &one.heading, &other.heading)
                        && !pairs.contains(&pair)
                        && !has_ruled(pair[0], pair[1])?
                        && !has_ruled(pair[1], pair[0])?
                    {
                        pairs.push(pair);
                    }
                    if pairs.len() >= most {
                        return Ok(pairs);
                    }
                }
            }
        }
    }
    Ok(pairs)
}

/// For each class, the headings that have none and whose work or title suggests it.
pub fn suggested_classes(
    view: &Snapshot<'_>,
    publication: &Publication,
) -> Result<Vec<(Class, Filed)>> {
    let is_classable = |profile: &Profile| {
        Class::term(profile).is_some_and(|term| !publication.withheld.hides(profile, &term.path))
    };
    let (of_works, mut suggested) = (view.classed_works()?, Vec::new());
    let of_works: BTreeMap<_, _> =
        of_works.into_iter().map(|(class, work)| (work, class)).collect();
    view.each_unclassed_heading(|filed| {
        let of_title = || Class::suggested(Title::read(&filed.heading.title).core());
        if let Some(class) = of_works.get(&filed.work).copied().or_else(of_title)
            && let Some(&key) = view.keys_with_heading(filed.id)?.first()
            && is_classable(view.known_record(key)?.layers()?.supplied.profile()?)
        {
            suggested.push((class, filed));
        }
        Ok(())
    })?;
    suggested
        .sort_by(|(a, one), (b, other)| (a, &one.heading.title).cmp(&(b, &other.heading.title)));
    Ok(suggested)
}
