use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::Result;

use super::{
    Done,
    import::Reading,
    output::{check_is_earlier_output, tell, write_to},
};
use crate::{
    catalogue::{
        import::{Event, Intake, Taken},
        load_crosswalks,
        report::Report,
    },
    ingest::Assembled,
    mapping::{Crosswalks, Down},
    message::msg,
    record::xml::DECLARATION,
};

/// Run a crosswalk on a file, with no repository
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tcm-oai convert catalogue.mrc --to mods -o catalogue.xml")]
pub struct Arguments {
    /// Any file that import reads
    file: PathBuf,
    /// The format to write; `tcm-oai crosswalk list` shows them
    #[arg(long, value_name = "PREFIX")]
    to: String,
    #[command(flatten)]
    reading: Reading,
    /// [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Overwrite the file even if convert did not write it
    #[arg(long, requires = "output")]
    force: bool,
}

impl Arguments {
    pub fn run(self, folder: &Path) -> Result<Done> {
        let crosswalks = load_crosswalks(folder)?;
        let downs = crosswalks.to_prefix(&self.to)?;
        let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        if real(&self.file).is_some_and(|file| Some(file) == self.output.as_deref().and_then(real))
        {
            anyhow::bail!(msg!("converts-onto-itself", file = self.file.display()));
        }
        if let Some(path) = self.output.as_ref().filter(|_| !self.force) {
            check_is_earlier_output(path, |head| is_conversion(head, &crosswalks))?;
        }
        let input = self.reading.input(vec![self.file], Vec::new())?;
        let mut report = Report::new(&input.files, false)?;
        let (written, refused) = write_to(self.output.as_deref(), |out| {
            let (mut document, mut refused) = (
                Document { out, first: None, count: 0, collection: downs[0].collection_tags() },
                0,
            );
            Intake::default().read(&input, &crosswalks, &|_| {}, &mut |file, event| {
                let mut xml = None;
                let event = event.try_map(
                    |(
                        Assembled { record, remarks, findings, is_deleted, is_suppressed, .. },
                        _,
                    )| {
                        if !is_deleted && !is_suppressed {
                            let down =
                                downs.iter().find(|down| down.profile.name == record.profile);
                            let down: &Down = down.ok_or_else(|| {
                                msg!("no-crosswalk", profile = record.profile, to = self.to)
                            })?;
                            down.render(
                                &record.id,
                                &record.fields,
                                None,
                                &down.root_attributes(None),
                                xml.insert(String::new()),
                            );
                        }
                        Ok(Taken { id: record.id, findings: [remarks, findings].concat() })
                    },
                );
                refused += u64::from(matches!(event, Event::Refused(..)));
                xml.map_or(Ok(()), |xml| document.add(xml))?;
                report.note(file, event)?;
                report.take_lines().into_iter().for_each(tell);
                Ok(())
            })?;
            if self.output.is_some() && document.count == 0 && refused > 0 {
                anyhow::bail!(msg!("all-refused"));
            }
            Ok((document.finish()?, refused))
        })?;
        report.findings().into_iter().for_each(tell);
        Ok(Done::from_counts(written, refused))
    }
}

fn is_conversion(head: &[u8], crosswalks: &Crosswalks) -> bool {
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
