use std::fmt::Write;

use super::{Agent, Citation, on_one_line};
use crate::{
    record::uri,
    statement::{
        genre::{Degree, Genre},
        is_cjk,
    },
};

impl Citation<'_> {
    pub fn bibtex(&self, key: &str) -> String {
        let (kind, host, issuer) = match self.genre {
            Some(Genre::Book | Genre::Manuscript) => ("book", "booktitle", "publisher"),
            Some(Genre::Article | Genre::NewspaperArticle) => ("article", "journal", "publisher"),
            Some(Genre::ConferencePaper) => ("inproceedings", "booktitle", "publisher"),
            Some(Genre::Chapter) => ("incollection", "booktitle", "publisher"),
            Some(Genre::Thesis(Some(Degree::Doctor))) => ("phdthesis", "booktitle", "school"),
            Some(Genre::Thesis(_)) => ("mastersthesis", "booktitle", "school"),
            Some(Genre::Serial) | None => ("misc", "booktitle", "publisher"),
        };
        // The entry's kind would otherwise make it a master's.
        let degree = self.first("academicDegree").or(match self.genre {
            Some(Genre::Thesis(None | Some(Degree::Bachelor))) => Some("Thesis"),
            _ => None,
        });
        let names = |agents: Vec<Agent<'_>>| {
            let names: Vec<_> = agents.iter().map(name).collect();
            (!names.is_empty()).then(|| names.join(" and "))
        };
        let span = self.span().filter(|_| self.year().is_none());
        let text = |path| self.first(path).map(escaped);
        let fields = [
            ("author", names(self.agents("creator"))),
            ("editor", names(self.helpers(false))),
            ("translator", names(self.helpers(true))),
            ("title", text("title")),
            (host, text("journal")),
            ("series", self.series().map(escaped)),
            ("volume", text("journalVolume")),
            ("number", text("journalIssue")),
            ("pages", text("pageRange").map(|pages| pages.replace("--", "-").replace('-', "--"))),
            ("edition", text("edition")),
            ("address", self.place().map(escaped)),
            (issuer, self.publisher().map(escaped)),
            ("type", degree.map(escaped)),
            ("year", self.year().map(|year| year.to_string())),
            ("date", span.map(|(start, end)| format!("{start}/{end}"))),
            ("note", self.date_in_words().map(escaped)),
            ("isbn", self.isbn()),
            ("issn", text("journalIssn")),
            (
                "doi",
                self.doi()
                    .map(|doi| doi.replace('{', "%7B").replace('}', "%7D").replace('\\', "%5C")),
            ),
            ("url", Some(uri::escaped(self.url))),
        ];
        let mut out = format!("@{kind}{{{key},\n");
        for (name, text) in fields {
            text.into_iter().for_each(|text| _ = writeln!(out, "  {name} = {{{text}}},"));
        }
        out + "}\n"
    }
}

/// Braces keep BibTeX from taking a name apart.
fn name(agent: &Agent<'_>) -> String {
    let (name, is_cut) = (
        escaped(agent.name),
        agent.name.to_lowercase().contains(" and ") || agent.name.matches(',').count() > 1,
    );
    let are_initials =
        |word: &str| word.len() <= 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
    // PubMed writes `Chen J`.
    if let Some((surname, initials)) = name.rsplit_once(' ').filter(|(surname, last)| {
        are_initials(last) && !surname.contains(',') && !agent.is_body && !is_cut
    }) {
        format!("{surname}, {initials}")
    } else if agent.is_body || is_cut || agent.name.contains(is_cjk) {
        format!("{{{name}}}")
    } else {
        name
    }
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in on_one_line(text).chars() {
        match c {
            '%' | '&' | '$' | '#' | '_' => out.extend(['\\', c]),
            // BibTeX counts even a brace that has a backslash.
            '{' => out += r"\textbraceleft{}",
            '}' => out += r"\textbraceright{}",
            '\\' => out += r"\textbackslash{}",
            '~' => out += r"\textasciitilde{}",
            '^' => out += r"\textasciicircum{}",
            _ => out.push(c),
        }
    }
    out
}
