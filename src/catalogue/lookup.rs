//! Finds the record that a person means.

use anyhow::Result;

use crate::{
    enrich::corrections::corrected,
    message::{Message, msg},
    profile::Kind,
    publish::Publisher,
    record::{Record, RecordId, printable},
    statement::key,
    store::{Snapshot, Stored},
};

/// The record that has taken this one's place, or else itself.
pub(super) fn successor(view: &Snapshot<'_>, stored: Stored) -> Result<Stored> {
    let moved = stored.state.moved_to.as_ref().map(|id| view.record(id)).transpose()?;
    Ok(moved.flatten().unwrap_or(stored))
}

/// By its id or its OAI identifier, past or present.
pub(super) fn named(
    view: &Snapshot<'_>,
    publisher: &Publisher,
    name: &str,
    tell: &dyn Fn(Message),
) -> Result<Option<Stored>> {
    let ids = name
        .parse()
        .into_iter()
        .chain(RecordId::from_oai_identifier(name, &publisher.settings.repository_id));
    let Some(stored) = ids.map(|id| view.record(&id)).find_map(Result::transpose).transpose()?
    else {
        return Ok(None);
    };
    if let Some(id) = &stored.state.moved_to {
        tell(msg!("record-moved", name = printable(name), id));
    }
    successor(view, stored).map(Some)
}

pub(super) fn title(record: &Record) -> String {
    let title = record.profile().ok().and_then(|profile| profile.title(&record.fields));
    printable(title.map_or("", |title| &title.text))
}

/// Says of each name that no record has it as its id, and lists those that have it in a title or
/// as their call number.
pub(super) fn explain_unknown(view: &Snapshot<'_>, names: &[&str]) -> Result<Vec<Message>> {
    const MOST_OFFERED: usize = 20;
    const MOST_SOUGHT: usize = 50;
    let mut sought: Vec<_> =
        names.iter().take(MOST_SOUGHT).map(|name| (key(name), Vec::new())).collect();
    if sought.is_empty() {
        return Ok(Vec::new());
    }
    view.each_record(|stored| {
        if stored.state.is_deleted {
            return Ok(());
        }
        let record = corrected(&stored.layers()?)?;
        let profile = record.profile()?;
        let titles = profile.entries(&record.fields).filter(|(term, _)| term.kind == Kind::Title);
        let titles: Vec<_> = titles.map(|(_, title)| key(&title.text)).collect();
        let numbers: Vec<_> = profile
            .call_number()
            .into_iter()
            .flat_map(|term| term.values(&record.fields))
            .collect();
        for (wanted, offers) in sought.iter_mut().filter(|(wanted, _)| !wanted.is_empty()) {
            let is_exact = titles.contains(wanted)
                || numbers.iter().any(|number| key(&number.text) == *wanted);
            if is_exact || titles.iter().any(|title| title.contains(wanted.as_str())) {
                let number =
                    numbers.first().map(|number| printable(&number.text)).unwrap_or_default();
                let line = format!("  {}  {}  {number}", record.id, title(&record));
                offers.insert(
                    offers.partition_point(|(was_exact, _)| *was_exact >= is_exact),
                    (is_exact, line),
                );
                offers.truncate(MOST_OFFERED);
            }
        }
        Ok(())
    })?;
    let (mut lines, mut offers) = (Vec::new(), sought.into_iter().map(|(_, offers)| offers));
    for name in names {
        let offers = offers.next().unwrap_or_default();
        lines.push(msg!("no-such-id", id = printable(name)));
        lines.extend((!offers.is_empty()).then(|| msg!("offered-ids")));
        lines.extend(offers.iter().map(|(_, line)| Message::verbatim(line.trim_end())));
    }
    Ok(lines)
}
