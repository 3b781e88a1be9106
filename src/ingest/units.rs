//! Gives a bare number the unit that only its column's name has.

use crate::{
    profile::{Kind, Term},
    record::Text,
    statement::{fold_char, key, words::WORDS},
};

/// `4` under 册数 is `4册`, and `1/3` under 函/册 is `1函3册`. Without that, nobody could tell 卷 from 册.
pub fn with_unit(column: &str, term: &Term, cell: &str) -> Option<Text> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if term.element != "format" || cell == "0" || !cell.split('/').all(is_number) {
        return None;
    }
    let name = column.rsplit('.').next().unwrap_or(column);
    if term.kind == Kind::Edition {
        return (key(name) == "版次" && is_number(cell) && cell.len() < 3)
            .then(|| Text::new(&format!("第{cell}版")))?;
    }
    let is_unit = |c: &char| !c.is_ascii() && WORDS.units.contains(fold_char(*c));
    let mut units: Vec<String> = name.chars().filter(is_unit).map(String::from).collect();
    units.extend(WORDS.column_units.get(&key(name)).cloned());
    let numbers = cell.split('/');
    (units.len() == numbers.clone().count()).then_some(())?;
    Text::new(&numbers.zip(&units).flat_map(|(number, unit)| [number, unit]).collect::<String>())
}
