//! GB/T 7714-2015, for a numbered list of references.

use super::{Agent, Citation, on_one_line};
use crate::statement::{genre::Genre, is_cjk};

impl Citation<'_> {
    pub fn gbt7714(&self) -> String {
        let title = self.first("title").unwrap_or_default();
        let mark = match self.genre {
            Some(Genre::Book | Genre::Manuscript | Genre::Chapter) => "M",
            Some(Genre::Serial | Genre::Article) => "J",
            Some(Genre::ConferencePaper) => "C",
            Some(Genre::NewspaperArticle) => "N",
            Some(Genre::Thesis(_)) => "D",
            None => "Z",
        };
        let (journal, pages) = (self.first("journal"), self.first("pageRange"));
        let host =
            journal.filter(|_| matches!(self.genre, Some(Genre::ConferencePaper | Genre::Chapter)));
        let title =
            format!("{title}[{mark}]{}", host.map(|host| format!("//{host}")).unwrap_or_default());
        let mut parts = vec![names(&self.agents("creator")), title, self.other_agents()];
        match self.genre {
            Some(Genre::Article) => {
                parts.push(joined([Some(&self.place_in_journal()[..]), pages], ": "))
            }
            Some(Genre::NewspaperArticle) => {
                let day = self.span().map(|(day, _)| day.to_string());
                parts.push(joined([journal, day.as_deref()], ", ") + &in_brackets(pages));
            }
            _ => parts.extend([
                self.first("edition").map(edition).unwrap_or_default(),
                joined([Some(&self.imprint()[..]), pages], ": "),
            ]),
        }
        parts.extend(self.doi().map(|doi| format!("DOI:{doi}")));
        let parts = parts.iter().filter(|part| !part.is_empty());
        on_one_line(
            &parts
                .map(|part| format!("{}.", part.trim_end_matches(['.', '。'])))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }

    /// Each role once, after those who had it: `王冰, 註. 林億, 校正`.
    fn other_agents(&self) -> String {
        let mut agents = self.helpers(false);
        agents.extend(self.helpers(true));
        let groups = agents.chunk_by(|one, other| one.role == other.role);
        groups
            .map(|group| joined([Some(&names(group)[..]), group[0].role], ", "))
            .collect::<Vec<_>>()
            .join(". ")
    }

    fn place_in_journal(&self) -> String {
        let year = self.year().map(|year| year.to_string());
        joined([self.first("journal"), year.as_deref(), self.first("journalVolume")], ", ")
            + &in_brackets(self.first("journalIssue"))
    }

    fn imprint(&self) -> String {
        let is_chinese = self.first("title").is_some_and(|title| title.contains(is_cjk));
        let [no_place, no_publisher, no_date] = if is_chinese {
            ["[出版地不详]", "[出版者不详]", "[出版年不详]"]
        } else {
            ["[S.l.]", "[s.n.]", "[n.d.]"]
        };
        let years = match (self.year(), self.span()) {
            (Some(year), _) => Some(year.to_string()),
            (None, span) => span.map(|(start, end)| format!("[{}-{}]", start.year(), end.year())),
        };
        let date = match years {
            Some(years) => {
                years + &in_brackets(self.date_in_words().filter(|words| words.contains(is_cjk)))
            }
            None => self.date_in_words().unwrap_or(no_date).into(),
        };
        format!(
            "{}: {}, {date}",
            self.place().unwrap_or(no_place),
            self.publisher().unwrap_or(no_publisher)
        )
    }
}

fn joined<const N: usize>(parts: [Option<&str>; N], separator: &str) -> String {
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
}

/// The first edition is not named.
fn edition(text: &str) -> String {
    let Ok(number) = text.parse::<u8>() else { return text.into() };
    match (number, number % 10) {
        (1, _) => String::new(),
        (11..=13, _) | (_, 0 | 4..) => format!("{number}th ed"),
        (_, last) => format!("{number}{} ed", ["st", "nd", "rd"][usize::from(last) - 1]),
    }
}

fn in_brackets(text: Option<&str>) -> String {
    text.map(|text| format!("({text})")).unwrap_or_default()
}

fn names(agents: &[Agent<'_>]) -> String {
    const MOST: usize = 3;
    let mut names: Vec<_> = agents.iter().take(MOST).map(name).collect();
    if agents.len() > MOST {
        names.push(if agents[0].name.contains(is_cjk) { "等" } else { "et al" }.into());
    }
    names.join(", ")
}

/// `Unschuld, Paul U.` is `UNSCHULD P U`. With no comma, nothing tells which word is the surname.
fn name(agent: &Agent<'_>) -> String {
    match agent.name.split_once(',').filter(|_| !agent.is_body) {
        Some((surname, given)) if agent.name.contains(is_cjk) => {
            format!("{surname}{}", given.trim())
        }
        Some((surname, given)) => {
            let initials = given
                .split(',')
                .take(1)
                .flat_map(|given| given.split([' ', '.', '-']))
                .filter_map(|word| word.chars().next())
                .filter(|c| c.is_alphabetic());
            initials
                .fold(surname.to_owned(), |name, initial| format!("{name} {initial}"))
                .to_uppercase()
        }
        None => agent.name.into(),
    }
}
