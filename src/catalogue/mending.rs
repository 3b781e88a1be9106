//! Working through findings: the values that they are about, and one remedy for many records.

use anyhow::{Context, Result, ensure};
use indexmap::IndexMap;

use super::{Progress, Repository, changes::with_layers, lookup::title, selection::Selection};
use crate::{
    enrich::{
        date_choices, derive,
        remedy::{Named, Remedy, agents_from, statement_of},
    },
    message::{Message, msg},
    profile::{Kind, Term},
    record::{Finding, FindingKind, Name, Record, RecordId, Text, printable},
    statement::date::Choice,
    store::{Action, Outcome},
};

/// One value that a finding is about, in all the records that have it.
pub struct Case {
    pub text: Text,
    pub message: Message,
    /// The first few, with their titles.
    pub records: Vec<(RecordId, String)>,
    pub count: usize,
    /// How a statement was read.
    pub agents: Vec<Named>,
    /// What a date may mean.
    pub choices: Vec<Choice>,
}

impl Case {
    /// `None` where the finding is about no value of the record.
    pub fn of(record: &Record, finding: &Finding) -> Option<Self> {
        let profile = record.profile().ok()?;
        let term = profile.term(&finding.path)?;
        let text = quoted_value(term, record, &finding.message)?.clone();
        let choices = match is_about_one_book(finding.kind) {
            true => date_choices(profile, &record.fields, &text),
            false => Vec::new(),
        };
        Some(Self { message: finding.message.clone(), choices, ..Self::about(record, term, text) })
    }

    /// Each statement that was taken apart, in doubt or not, with the path of its element.
    pub fn statements(record: &Record) -> Vec<(Name, Self)> {
        let elements = record.profile().into_iter().flat_map(|profile| &profile.elements);
        let statements = elements.flat_map(|element| {
            element
                .fields(&record.fields)
                .filter_map(move |agent| Some((element, statement_of(element, agent)?)))
        });
        statements
            .map(|(element, statement)| {
                (element.path.clone(), Self::about(record, element, statement.text.clone()))
            })
            .collect()
    }

    fn about(record: &Record, term: &Term, text: Text) -> Self {
        let agents = agents_from(term, &record.fields, &text).filter(|_| term.kind == Kind::Agent);
        let agents = agents.map_or(&[][..], |range| &record.fields[range]);
        Self {
            message: Message::verbatim(""),
            records: vec![(record.id.clone(), title(record))],
            count: 1,
            agents: agents.iter().map(|agent| Named::of(term, agent)).collect(),
            choices: Vec::new(),
            text,
        }
    }
}

/// 正德五年 may be of the Ming in one book, and Japanese in the next.
pub fn is_about_one_book(kind: FindingKind) -> bool {
    matches!(kind, FindingKind::AmbiguousDate | FindingKind::ContradictoryDate)
}

fn quoted_value<'a>(term: &'a Term, record: &'a Record, message: &Message) -> Option<&'a Text> {
    let statements = term.fields(&record.fields).filter_map(|field| statement_of(term, field));
    let mut values = statements.chain(term.values(&record.fields)).filter(|value| !value.derived);
    values
        .find(|value| message.quotes(&|text| text == printable(&value.text)))
        .map(|value| &value.text)
}

impl Repository {
    /// The commonest first, among the records with these keys.
    pub fn cases(&self, keys: &[i64], kind: FindingKind, path: &str) -> Result<Vec<Case>> {
        const RECORDS_NAMED: usize = 3;
        let (view, mut cases) = (self.store.snapshot()?, IndexMap::<_, Case>::new());
        for &key in keys {
            let (record, findings) = derive(&view.known_record(key)?.layers()?)?;
            let wanted =
                findings.iter().filter(|finding| finding.kind == kind && finding.path == path);
            for case in wanted.filter_map(|finding| Case::of(&record, finding)) {
                match cases.entry((case.text.clone(), is_about_one_book(kind).then_some(key))) {
                    indexmap::map::Entry::Vacant(free) => _ = free.insert(case),
                    indexmap::map::Entry::Occupied(known) => {
                        let known = known.into_mut();
                        known.count += 1;
                        known.records.extend(
                            case.records.into_iter().filter(|_| known.count <= RECORDS_NAMED),
                        );
                    }
                }
            }
        }
        let mut cases: Vec<_> = cases.into_values().collect();
        cases.sort_by_key(|case| std::cmp::Reverse(case.count));
        Ok(cases)
    }

    /// Corrects the selected records in one write, and returns how many changed. Refuses if they
    /// are not as many as the person has `seen`.
    pub fn mend(
        &self,
        selection: &Selection,
        seen: Option<usize>,
        remedy: &Remedy,
        progress: Progress<'_>,
    ) -> Result<u64> {
        let (mut writer, publisher) = self.begin()?;
        let (keys, mut changed) = (selection.keys(&writer.view)?, 0);
        ensure!(
            seen.is_none_or(|count| count == keys.len()),
            msg!("selection-overtaken", count = keys.len())
        );
        for (done, &key) in keys.iter().enumerate() {
            progress(done as f64 / keys.len() as f64)?;
            let old = writer.view.known_record(key)?;
            if old.state.is_deleted
                || remedy.sought().is_some_and(|text| !old.state.body.may_have(text))
            {
                continue;
            }
            let mut layers = old.layers()?;
            remedy
                .apply(&mut layers)
                .with_context(|| msg!("the-record", id = layers.supplied.id))?;
            let step = with_layers(&old, &layers)?;
            if step.state != old.state {
                changed += u64::from(publisher.take(&mut writer, &step)? != Outcome::Unchanged);
            }
        }
        let subject = match selection {
            Selection::One(id) => id.to_string(),
            _ => printable(&remedy.path),
        };
        self.commit(writer, Action::Edit, &subject)?;
        Ok(changed)
    }
}
