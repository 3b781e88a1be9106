//! The sample records that the program carries.

use std::io::Write;

use anyhow::{Result, ensure};
use include_dir::{Dir, include_dir};

use super::{
    Repository,
    import::{Input, Options},
};
use crate::{message::msg, profile::Profile};

static SAMPLES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/sample-data");

impl Repository {
    /// Returns how many there are.
    pub fn import_samples(&self) -> Result<u64> {
        let is_data = |file: &&include_dir::File<'_>| {
            file.path().extension().is_some_and(|ending| ending != "md")
        };
        let mut files = Vec::new();
        for sample in SAMPLES.files().filter(is_data) {
            let mut file = tempfile::tempfile_in(&self.folder)?;
            file.write_all(sample.contents())?;
            // A library's own file may well be called catalogue.csv, and is another source.
            files.insert(0, (format!("sample-{}", sample.path().display()), file));
        }
        let input = Input::of_open_files(files, Profile::named(Profile::DEFAULT)?);
        let summary =
            self.import(&input, &Options::default(), &mut |_| Ok(()), &mut |_, _| Ok(()))?;
        ensure!(summary.refused == 0, msg!("samples-refused"));
        Ok(summary.taken())
    }
}
