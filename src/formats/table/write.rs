//! Tables for a spreadsheet program, in which every cell stays text.

use std::{
    fs::File,
    io::{Read, Write},
    panic,
    path::Path,
};

use anyhow::{Context, Result, anyhow};
use rust_xlsxwriter::{Format, Workbook};

use super::delimited::needs_protection;
use crate::message::msg;

pub enum TableWriter<'a> {
    Delimited(Box<csv::Writer<&'a mut (dyn Write + Send)>>),
    Workbook { book: Box<Workbook>, rows: u32, out: &'a mut (dyn Write + Send) },
}

pub(super) fn text_format() -> Format {
    Format::new().set_num_format("@")
}

/// Whether the workbook is an export that no spreadsheet program has saved since.
pub fn is_exported_workbook(path: &Path) -> bool {
    // A program that saves a workbook states its own version here. The writer's is Excel 2007's.
    const MARKS: [&str; 3] = ["<AppVersion>12.0000<", "size=\"1\" baseType=\"lpstr\"", ">Records<"];
    let properties = || {
        let (mut archive, mut text) = (zip::ZipArchive::new(File::open(path)?)?, String::new());
        archive.by_name("docProps/app.xml")?.take(4096).read_to_string(&mut text)?;
        anyhow::Ok(text)
    };
    properties().is_ok_and(|text| MARKS.iter().all(|mark| text.contains(mark)))
}

impl<'a> TableWriter<'a> {
    /// Runs the writing of a workbook. The crate keeps its rows in a temporary file, and panics
    /// if that cannot be written.
    pub fn guarded<T>(write: impl FnOnce() -> Result<T>) -> Result<T> {
        let (hook, thread) = (std::sync::Arc::new(panic::take_hook()), std::thread::current().id());
        let of_others = hook.clone();
        panic::set_hook(Box::new(move |info| {
            if std::thread::current().id() != thread {
                of_others(info);
            }
        }));
        let outcome = panic::catch_unwind(panic::AssertUnwindSafe(write));
        panic::set_hook(Box::new(move |info| hook(info)));
        outcome.unwrap_or_else(|cause| {
            Err(anyhow!(msg!(
                "temporary-folder-full",
                folder = std::env::temp_dir().display(),
                cause = cause.downcast_ref::<String>().map_or("", String::as_str)
            )))
        })
    }
    pub fn delimited(out: &'a mut (dyn Write + Send), separator: u8) -> Result<Self> {
        // Without the mark, Excel reads UTF-8 in the system's code page.
        out.write_all("\u{FEFF}".as_bytes())?;
        let writer = csv::WriterBuilder::new()
            .delimiter(separator)
            .terminator(csv::Terminator::CRLF)
            .from_writer(out);
        Ok(Self::Delimited(Box::new(writer)))
    }

    pub fn workbook(out: &'a mut (dyn Write + Send), columns: usize) -> Result<Self> {
        let (mut book, last) = (Workbook::new(), u16::try_from(columns.saturating_sub(1))?);
        let sheet = book
            .add_worksheet_with_constant_memory()?
            .set_name("Records")?
            .set_freeze_panes(1, 0)?;
        sheet
            .set_column_range_format(0, last, &text_format())?
            .set_column_range_width(0, last, 24)?;
        sheet
            .set_row_format(0, &text_format().set_bold().set_text_wrap())?
            .set_row_height(0, 34)?;
        Ok(Self::Workbook { book: Box::new(book), rows: 0, out })
    }

    /// The first row is the header.
    pub fn row(&mut self, cells: &[&str]) -> Result<()> {
        match self {
            Self::Delimited(writer) => {
                for cell in cells {
                    writer.write_field(if needs_protection(cell) {
                        format!("'{cell}")
                    } else {
                        (*cell).into()
                    })?;
                }
                writer.write_record(None::<&[u8]>)?;
            }
            Self::Workbook { book, rows, .. } => {
                let sheet = book.worksheet_from_index(0)?;
                for (column, cell) in (0..=u16::MAX).zip(cells).filter(|(_, cell)| !cell.is_empty())
                {
                    sheet
                        .write_string(*rows, column, *cell)
                        .with_context(|| msg!("workbook-overflow"))?;
                }
                *rows += 1;
            }
        }
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        match self {
            Self::Delimited(mut writer) => Ok(writer.flush()?),
            Self::Workbook { mut book, out, .. } => Ok(book.save_to_writer(out)?),
        }
    }
}
