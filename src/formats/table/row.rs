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
    /// One cell merged across columns: a heading, not a record.
    pub is_banner: bool,
}

impl Row {
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| trim(cell)).filter(|cell| !cell.is_empty())
    }

    pub fn is_total(&self) -> bool {
        self.filled().next().is_some_and(|first| {
            let signs = first
                .split_once([':', '：'])
                .is_some_and(|(word, _)| word.len() < 16 && WORDS.signatures.contains(&key(word)));
            // A table that was copied from a web page may have the end of its code block.
            signs || first == "```" || (first.len() < 16 && WORDS.totals.contains(&key(first)))
        })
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

    /// `子部` or `一、医经类`, alone in its row.
    pub fn is_class_heading(&self) -> bool {
        const LONGEST: usize = 45;
        let mut filled = self.filled();
        let (Some(cell), None) = (filled.next(), filled.next()) else { return false };
        let text = fold(cell);
        let name = text.trim_start_matches(|c: char| {
            "一二三四五六七八九十、(). ".contains(c) || c.is_ascii_digit()
        });
        let is_class = |name: &str| WORDS.classes.iter().any(|class| class == name);
        cell.len() <= LONGEST
            && (name.ends_with("之属") || name.strip_suffix(['类', '部']).is_some_and(is_class))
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
