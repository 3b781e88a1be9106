//! Tables for a spreadsheet program, in which every cell stays text.

use std::io::Write;

use anyhow::{Context, Result};
use rust_xlsxwriter::{Format, Workbook};

use super::delimited::needs_protection;

pub enum TableWriter<'a> {
    Delimited(Box<csv::Writer<&'a mut (dyn Write + Send)>>),
    Workbook { book: Box<Workbook>, rows: u32, out: &'a mut (dyn Write + Send) },
}

pub(super) fn text_format() -> Format {
    Format::new().set_num_format("@")
}

impl<'a> TableWriter<'a> {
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
        sheet.set_row_format(0, &text_format().set_bold())?;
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
                        .context("this does not fit in a workbook; export as csv or jsonl")?;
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
