//! Runs a crosswalk on a file, with no repository.

use std::io::Write;

use anyhow::{Result, bail};

use super::{
    Done,
    import::{Effect, Event, Given, Input, Intake, Observer, Row, Taken},
};
use crate::{
    mapping::{Crosswalks, Subject},
    message::msg,
    publish::{with_contributors, without_private_addresses, without_unknowns},
    record::{Datestamp, xml::DECLARATION},
    settings::BaseUrl,
};

/// What to convert to.
pub struct Conversion<'a> {
    pub prefix: &'a str,
    /// What a repository would know, and some formats need.
    pub name: Option<&'a str>,
    pub base_url: Option<&'a BaseUrl>,
    /// It fails if every record is refused.
    pub needs_one: bool,
}

/// Leaves out what is deleted or hidden, and refuses what lacks something that the format needs.
pub fn convert(
    input: &Input,
    crosswalks: &Crosswalks,
    &Conversion { prefix: to, name, base_url, needs_one }: &Conversion<'_>,
    out: &mut (dyn Write + Send),
    observe: Observer<'_>,
) -> Result<Done> {
    let (downs, mut refused) = (crosswalks.to_prefix(to)?, 0);
    let mut document =
        Document { out, first: None, count: 0, collection: downs[0].collection_tags() };
    Intake::default().read(input, crosswalks, &mut |file, _, event| {
        let mut xml = None;
        let event = event.try_map(|given| {
            let Given::Row(assembled) = given else { return Err(msg!("no-title")) };
            let row = Row::new(assembled)?;
            let record = row.record;
            if !row.is_deleted && record.hidden.is_none() {
                let down = downs.iter().find(|down| down.profile.name == record.profile);
                let down =
                    down.ok_or_else(|| msg!("no-crosswalk", profile = record.profile, to))?;
                let fields =
                    without_private_addresses(down.profile, record.fields.as_slice().into());
                let fields =
                    &with_contributors(down.profile, without_unknowns(down.profile, fields));
                let url = base_url.map(|base_url| base_url.record_url(&record.id));
                let subject = Subject {
                    id: &record.id,
                    fields,
                    url: url.as_deref(),
                    repository: name,
                    entered: Datestamp::now(),
                };
                if let Some(need) = down.lacks(&subject).first() {
                    return Err(msg!("held-back-for", format = to, need = need.wording()));
                }
                down.render(&subject, &down.root_attributes(None), xml.insert(String::new()));
            }
            Ok(Taken {
                record,
                effect: Effect::Added,
                findings: [row.layers.remarks, row.findings].concat(),
            })
        });
        refused += u64::from(matches!(event, Event::Refused(..)));
        xml.map_or(Ok(()), |xml| document.add(xml))?;
        observe(file, event)
    })?;
    if needs_one && document.count == 0 && refused > 0 {
        bail!(msg!("all-refused"));
    }
    Ok(Done::from_counts(document.finish()?, refused))
}

/// Whether a file that starts so was written by a conversion.
pub fn is_conversion(head: &[u8], crosswalks: &Crosswalks) -> bool {
    let text = String::from_utf8_lossy(head);
    text.strip_prefix(DECLARATION).is_some_and(|xml| {
        crosswalks.downs().any(|down| {
            let (start, end) = down.collection_tags();
            xml.contains(&down.root_attributes(None)) || xml.trim() == start + &end
        })
    })
}

/// One record is a document of its own. Any other number stands in a collection.
struct Document<'a> {
    out: &'a mut (dyn Write + Send),
    collection: (String, String),
    first: Option<String>,
    count: u64,
}

impl Document<'_> {
    fn add(&mut self, xml: String) -> Result<()> {
        self.count += 1;
        match self.first.take() {
            None if self.count == 1 => self.first = Some(xml),
            Some(first) => {
                writeln!(self.out, "{DECLARATION}{}\n{first}\n{xml}", self.collection.0)?
            }
            None => writeln!(self.out, "{xml}")?,
        }
        Ok(())
    }

    fn finish(self) -> Result<u64> {
        let (start, end) = self.collection;
        match self.first {
            Some(only) => writeln!(self.out, "{DECLARATION}{only}")?,
            None if self.count == 0 => writeln!(self.out, "{DECLARATION}{start}{end}")?,
            None => writeln!(self.out, "{end}")?,
        }
        Ok(self.count)
    }
}
