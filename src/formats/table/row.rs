//! A row of cells, and what it may be other than a record.

use crate::{
    formats::{ReadOptions, Recognition, Retyped},
    message::msg,
    record::{Finding, FindingKind, printable, trim},
    statement::{fold, key, words::WORDS},
};

#[derive(Default)]
pub struct Row {
    pub number: u64,
    pub cells: Vec<String>,
    /// By column.
    pub retyped: Vec<(usize, Retyped)>,
    /// The columns whose text is struck out, in whole or in part.
    pub struck: Vec<usize>,
    /// The columns whose text is that of a merged cell which begins in a row above.
    pub merged: Vec<usize>,
    /// One cell merged across columns: a heading, not a record.
    pub is_banner: bool,
}

fn only<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    cells.next().filter(|_| cells.next().is_none())
}

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| trim(cell)).filter(|cell| !cell.is_empty())
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| trim(cell))
    }

    pub fn retyping_of(&self, column: usize) -> Option<Retyped> {
        self.retyped.iter().find(|(at, _)| *at == column).map(|(_, retyped)| *retyped)
    }

    /// Its one cell, if the others are empty.
    pub fn alone(&self) -> Option<&str> {
        only(self.filled())
    }

    /// Its one cell, besides a number.
    pub fn alone_or_numbered(&self) -> Option<&str> {
        only(self.filled().skip_while(|cell| cell.parse::<u32>().is_ok()))
    }

    pub fn is_total(&self) -> bool {
        self.filled().next().is_some_and(|first| {
            let signs = first
                .split_once([':', '：'])
                .is_some_and(|(word, _)| word.len() < 16 && WORDS.signatures.contains(&key(word)));
            // 合计：12册
            let sums = first.split_once([':', '：']).is_some_and(|(word, rest)| {
                let is_total =
                    word.len() < 16 && !word.is_ascii() && WORDS.totals.contains(&key(word));
                is_total
                    && self.alone().is_some()
                    && rest.trim_start().starts_with(|c: char| c.is_ascii_digit())
            });
            // A table that was copied from a web page may have the end of its code block.
            signs
                || sums
                || first == "```"
                || (first.len() < 16 && WORDS.totals.contains(&key(first)))
                || self.is_subtotal(first)
        })
    }

    /// `本页合计` or `以上伤寒类共1种`, with nothing but numbers beside it.
    fn is_subtotal(&self, first: &str) -> bool {
        let is_count = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit());
        !first.is_ascii() && self.filled().skip(1).all(is_count) && {
            let text = fold(first);
            let counts = |rest: &str| {
                let rest = rest.trim_start_matches(['计', ':', ' ']);
                let unit = rest.trim_start_matches(is_numeral);
                unit.len() < rest.len() && unit.starts_with(['种', '部', '册', '条'])
            };
            let sum = text.split_once('共').filter(|(before, _)| {
                before.is_empty() || before.starts_with("以上") || before.ends_with('类')
            });
            WORDS.totals.iter().any(|word| !word.is_ascii() && text.ends_with(word))
                || sum.is_some_and(|(_, rest)| counts(rest))
        }
    }

    /// `注：带*者为善本` or `以下空白`, alone in its row.
    pub fn is_remark(&self) -> bool {
        self.alone().is_some_and(|cell| {
            let label = cell.split_once([':', '：']).map_or(cell, |(label, _)| label);
            cell.starts_with('※') || WORDS.table_remarks.contains(&key(label))
        })
    }

    /// The rule of a Markdown table, a comment, or a row that tells how to fill the columns in.
    pub fn is_about_table(&self, title: usize) -> bool {
        let is_rule = |cell: &str| cell.contains("--") && cell.chars().all(|c| "-: ".contains(c));
        let is_type =
            |cell: &str| WORDS.column_types.iter().any(|known| known.eq_ignore_ascii_case(cell));
        self.filled().all(is_rule)
            || (self.filled().all(is_type) && self.filled().count() > 1)
            || self.cell(0).strip_prefix("# ").is_some_and(|rest| rest.contains(' '))
            || ["请填写", "請填寫", "请输入", "必填"]
                .iter()
                .any(|word| self.cell(title).starts_with(word))
    }

    /// A list that was pasted from one has more columns of its own.
    pub fn heads_pivot(&self) -> bool {
        let is_sum =
            |name: &&str| WORDS.pivot_headers.iter().any(|start| fold(name).starts_with(start));
        let sums = self.filled().filter(is_sum).count();
        sums > 0 && self.filled().count() - sums <= 2
    }

    /// `二、方书类`, alone in its row. In the title column it may be a title.
    pub fn is_numbered_heading(&self, title: usize) -> bool {
        let is_numbered = |cell: &str| {
            let rest = cell.trim_start_matches(|c| "一二三四五六七八九十".contains(c));
            rest.len() < cell.len() && rest.starts_with('、')
        };
        let has_title = self.cells.get(title).is_some_and(|cell| !trim(cell).is_empty());
        !has_title && self.filled().all(is_numbered) && self.filled().count() == 1
    }

    /// `子部`, `三、本草` or `【方书】(12种)`, alone in its row or beside its number.
    pub fn is_class_heading(&self) -> bool {
        let mut filled = self.filled();
        let text = match (filled.next(), filled.next(), filled.next()) {
            (Some(cell), None, _) => fold(cell),
            // Books are numbered in digits.
            (Some(number), Some(cell), None) if !number.is_ascii() => {
                fold(&format!("{number}、{cell}"))
            }
            _ => return false,
        };
        let text = text
            .strip_suffix("种)")
            .and_then(|text| text.rsplit_once('('))
            .map_or(text.as_str(), |(name, _)| name);
        let name = text.trim_start_matches(|c| is_numeral(c) || "第章节、.()[【 ".contains(c));
        // 本草 alone may be a title, and 1.本草 a part of the book above.
        let is_marked = text[..text.len() - name.len()].contains(|c: char| !c.is_ascii());
        let name = name.trim_end_matches([']', '】', ' ']);
        let is_class = |name: &str| WORDS.classes.iter().any(|class| class == name);
        (name.ends_with("之属") && !name.contains('、'))
            || name.strip_suffix(['类', '部']).is_some_and(is_class)
            || (is_marked && is_class(name))
    }

    /// Two stray quotes in a text file make one cell of all that stands between them.
    pub fn swallowed_rows(&self, width: usize) -> Option<Finding> {
        self.filled().filter(|cell| width > 1 && cell.contains('\n')).find_map(|cell| {
            let count = cell.matches('\n').count();
            let has_rows = |separator| cell.matches(separator).count() == count * (width - 1);
            let message = || {
                msg!(
                    "cell-holds-rows",
                    text = printable(cell.lines().next().unwrap_or_default()),
                    count
                )
            };
            [',', '\t', ';', '|']
                .into_iter()
                .any(has_rows)
                .then(|| Finding::new(FindingKind::StrayQuote, "row", message()))
        })
    }

    pub fn known_names(&self, options: &ReadOptions<'_>) -> usize {
        self.filled().filter(|cell| (options.recognise)(cell) != Recognition::Unknown).count()
    }

    pub fn title_column(&self, options: &ReadOptions<'_>) -> Option<usize> {
        self.cells.iter().position(|cell| (options.recognise)(cell) == Recognition::Title)
    }
}

fn is_numeral(c: char) -> bool {
    c.is_ascii_digit() || "一二三四五六七八九十百千".contains(c)
}
