//! Where an article stands in its journal: `Vol. 24, no. 3, p. 235-48`, `第38卷第1期`, `38(1): 1-5`.

use super::fold;

#[derive(Debug, Default, PartialEq)]
pub struct Locator {
    pub volume: Option<String>,
    pub issue: Option<String>,
    pub pages: Option<String>,
}

const DASHES: [char; 5] = ['-', '–', '—', '~', '〜'];

impl Locator {
    pub fn read(statement: &str) -> Self {
        let (text, mut locator) = (fold(statement), Self::default());
        for (before, number, after) in numbers(&text) {
            let (before, after) = (before.trim_end(), after.trim_start());
            let word = before
                .trim_end_matches(['.', ':', ' '])
                .rsplit(|c: char| !c.is_ascii_alphabetic())
                .next();
            let is_year =
                number.len() == 4 && (number.starts_with("19") || number.starts_with("20"));
            let part = match word.unwrap_or_default() {
                "v" | "vol" | "volume" | "bd" => &mut locator.volume,
                "n" | "no" | "nr" | "issue" | "heft" => &mut locator.issue,
                "p" | "pp" | "page" | "pages" | "s" => &mut locator.pages,
                _ if after.starts_with(['卷', '巻']) => &mut locator.volume,
                _ if after.starts_with(['期', '号']) && !before.ends_with("总第") => {
                    &mut locator.issue
                }
                _ if after.starts_with(['页', '頁'])
                    || before.ends_with('页')
                    || before.ends_with("):") =>
                {
                    &mut locator.pages
                }
                _ if is_year => continue,
                _ if before.ends_with('(') && after.starts_with(')') => &mut locator.issue,
                _ if after.starts_with('(') => &mut locator.volume,
                _ => continue,
            };
            part.get_or_insert_with(|| number.into());
        }
        locator
    }
}

/// Each number or range, with all the text before and after it.
fn numbers(text: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| c.is_ascii_digit())?;
        let run = text[start..]
            .split(|c: char| !c.is_ascii_digit() && !DASHES.contains(&c) && !"+/".contains(c))
            .next()?;
        end = start + run.trim_end_matches(|c: char| !c.is_ascii_digit()).len();
        Some((&text[..start], &text[start..end], &text[end..]))
    })
}

/// The first page, and the last if the pages are one plain run. `235-48` ends on 248.
pub fn page_ends(range: &str) -> Option<(u32, Option<u32>)> {
    let text = fold(range);
    let (before, run, after) = numbers(&text).next()?;
    let is_label =
        |text: &str| ["", "p", "pp", "页", "第"].contains(&text.trim_matches(['.', ' ']));
    let first_text = run.split(|c: char| !c.is_ascii_digit()).next()?;
    let first = first_text.parse().ok().filter(|&first| first > 0 && is_label(before))?;
    let last = || {
        let Some((_, last)) = run.split_once(DASHES) else { return run.parse().ok() };
        let last = last.trim_start_matches('-');
        let shared = first_text.get(..first_text.len().saturating_sub(last.len()))?;
        format!("{shared}{last}").parse().ok().filter(|&last| last >= first)
    };
    Some((first, last().filter(|_| is_label(after))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn volume_issue_and_pages_are_told_from_dates() {
        for (text, expected) in [
            ("Vol. 24, no. 3 (Sept. 1993), p. 235-48", ["24", "3", "235-48"]),
            ("2020年第38卷第1期，1-5頁", ["38", "1", "1-5"]),
            ("2020, 38(01): 1-5+12", ["38", "01", "1-5+12"]),
            ("2020(6):7", ["", "6", "7"]),
            ("总第200期 第4期", ["", "4", ""]),
            ("Spring 1993", ["", "", ""]),
        ] {
            let Locator { volume, issue, pages } = Locator::read(text);
            assert_eq!([volume, issue, pages].map(Option::unwrap_or_default), expected, "{text}");
        }
    }

    #[test]
    fn only_a_plain_run_has_a_last_page() {
        for (text, expected) in [
            ("1-5", Some((1, Some(5)))),
            ("pp. 235–48", Some((235, Some(248)))),
            ("98--102", Some((98, Some(102)))),
            ("7", Some((7, Some(7)))),
            ("1-5+12", Some((1, None))),
            ("1-5,12", Some((1, None))),
            ("9-3", Some((9, None))),
            ("e1234", None),
            ("0", None),
        ] {
            assert_eq!(page_ends(text), expected, "{text}");
        }
    }
}
