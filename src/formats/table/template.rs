//! An empty workbook for a profile, with a sheet of help.

use std::io::Write;

use anyhow::Result;
use rust_xlsxwriter::{
    DataValidation, DataValidationErrorStyle, Format, FormatAlign, Workbook, Worksheet,
};

use super::write::text_format;
use crate::profile::{Kind, Obligation, Profile, Term};

const LAST_ROW: u32 = 1_048_575;
const ID_HELP: &str =
    "Your own number for the record. Keep it unchanged, and the next import updates the record.";
const SET_HELP: &str =
    "Sets for harvesters to select by. Write a level below another as 善本:宋刻.";
const INTRODUCTION: &str = "One row for each record, on the first sheet. Only the title is needed; * marks what the standard makes \
    mandatory. Delete the columns that you do not use. Separate several values with ; or repeat the column.\n\
    每行一条记录，填在第一张表。只有题名不可缺；* 为标准规定的必备项。不用的列可以删除。多个值用 ; 分隔，或重复该列。";

pub fn write_template(profile: &Profile, out: &mut (dyn Write + Send)) -> Result<()> {
    // The import fills in the statement as written.
    let terms: Vec<_> =
        profile.terms().filter(|term| term.kind != Kind::Statement || !term.extension).collect();
    let mut book = Workbook::new();
    records_sheet(book.add_worksheet().set_name("Records 记录")?, &terms)?;
    help_sheet(book.add_worksheet().set_name("Help 说明")?, profile, &terms)?;
    Ok(book.save_to_writer(out)?)
}

fn records_sheet(sheet: &mut Worksheet, terms: &[&Term]) -> Result<()> {
    let heading = text_format()
        .set_bold()
        .set_text_wrap()
        .set_align(FormatAlign::Top)
        .set_background_color(0xEFEBE2);
    let mandatory = heading.clone().set_background_color(0x9C2F24).set_font_color(0xFFFFFF);
    let of_terms = terms.iter().map(|term| {
        (term.label[1].as_str(), term.path.as_str(), term.help[0].as_str(), Some(term))
    });
    let columns = [("唯一编号", "id", ID_HELP, None)]
        .into_iter()
        .chain(of_terms)
        .chain([("集合", "set", SET_HELP, None)]);
    for (column, (label, path, help, term)) in (0..).zip(columns) {
        let (mark, format) = if term.is_some_and(|term| term.is_mandatory()) {
            (" *", &mandatory)
        } else {
            ("", &heading)
        };
        sheet
            .set_column_format(column, &text_format())?
            .set_column_width(column, path.len().max(14) as u32 + 3)?;
        sheet.write_string_with_format(0, column, format!("{label}{mark}\n{path}"), format)?;
        let mut validation = DataValidation::new()
            .allow_any_value()
            .set_input_title(label)?
            .set_input_message(help)?;
        if let Some(term) = term.filter(|term| !term.values.is_empty()) {
            validation = validation
                .allow_list_strings(&term.values)?
                .set_error_style(DataValidationErrorStyle::Warning);
        }
        sheet.add_data_validation(1, column, LAST_ROW, column, &validation)?;
    }
    sheet.set_row_height(0, 34)?.set_freeze_panes(1, 2)?;
    Ok(())
}

fn help_sheet(sheet: &mut Worksheet, profile: &Profile, terms: &[&Term]) -> Result<()> {
    let wrapped = Format::new().set_text_wrap().set_align(FormatAlign::Top);
    sheet.merge_range(0, 0, 0, 3, INTRODUCTION, &wrapped)?.set_row_height(0, 52)?;
    let headings = [
        format!("{} 元素", profile.standard),
        "Obligation 必备性".into(),
        "Repeatable 可重复".into(),
        "What to write 填写说明".into(),
    ];
    sheet.write_row_with_format(1, 0, headings, &Format::new().set_bold())?;
    for (row, term) in (2..).zip(terms) {
        let name = format!(
            "{}  {} / {}",
            term.clause.as_deref().unwrap_or("(extension)"),
            term.label[1],
            term.label[0]
        );
        let obligation = match term.obligation {
            Obligation::Mandatory => "* mandatory 必备",
            Obligation::Conditional => "conditional 条件必备",
            Obligation::Optional => "optional 可选",
        };
        sheet.write_row_with_format(
            row,
            0,
            [
                name.as_str(),
                obligation,
                if term.repeatable { "yes 是" } else { "no 否" },
                &term.help.join("\n"),
            ],
            &wrapped,
        )?;
    }
    (0..)
        .zip([48, 22, 20, 90])
        .try_for_each(|(column, width)| sheet.set_column_width(column, width).map(drop))?;
    Ok(())
}
