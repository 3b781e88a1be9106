use std::fmt::Write;

use super::{Citation, on_one_line};
use crate::statement::{genre::Genre, locator::page_ends};

impl Citation<'_> {
    pub fn ris(&self) -> String {
        let kind = match self.genre {
            Some(Genre::Book) => "BOOK",
            Some(Genre::Manuscript) => "MANSCPT",
            Some(Genre::Serial) => "JFULL",
            Some(Genre::Article) => "JOUR",
            Some(Genre::ConferencePaper) => "CPAPER",
            Some(Genre::NewspaperArticle) => "NEWS",
            Some(Genre::Chapter) => "CHAP",
            Some(Genre::Thesis(_)) => "THES",
            None => "GEN",
        };
        let mut out = String::new();
        let mut add = |tag: &str, texts: &mut dyn Iterator<Item = &str>| {
            texts.for_each(|text| _ = write!(out, "{tag}  - {}\r\n", on_one_line(text)));
        };

        let (pages, year, isbn) =
            (self.first("pageRange"), self.year().map(|year| format!("{year:04}")), self.isbn());
        let ends = pages
            .and_then(page_ends)
            .and_then(|(first, last)| Some([first, last?].map(|page| page.to_string())));
        let day = self
            .span()
            .filter(|(start, end)| start == end)
            .map(|(day, _)| day.to_string().replace('-', "/"));
        add("TY", &mut [kind].into_iter());
        add("TI", &mut self.all("title").take(1));
        add("TT", &mut self.all("translatedTitle").take(1));
        // A book's A2 would be the editor of its series.
        let editor = if self.first("journal").is_some() { "A2" } else { "A3" };
        for (tag, agents) in [
            ("AU", self.agents("creator")),
            (editor, self.helpers(false)),
            ("A4", self.helpers(true)),
        ] {
            add(tag, &mut agents.iter().map(|agent| agent.name));
        }
        add("A3", &mut self.all("thesisSupervisor"));
        add("AD", &mut self.all("affiliation"));
        for (tag, text) in [
            ("T2", self.first("journal").or(self.series())),
            ("VL", self.first("journalVolume")),
            ("IS", self.first("journalIssue")),
            ("SP", ends.as_ref().map(|[first, _]| first.as_str()).or(pages)),
            ("EP", ends.as_ref().map(|[_, last]| last.as_str())),
            ("PY", year.as_deref()),
            ("DA", day.as_deref().filter(|day| day.contains('/'))),
            ("N1", self.date_in_words()),
            ("ET", self.first("edition")),
            ("CY", self.place()),
            ("PB", self.publisher()),
            ("M3", self.first("academicDegree")),
            ("SN", isbn.as_deref().or(self.first("journalIssn"))),
            ("DO", self.doi()),
            ("LA", self.language()),
            ("AB", self.first("abstract")),
            ("AV", self.first("institution").or(self.first("location"))),
            ("CN", self.first("collectionNumber")),
            ("UR", Some(self.url)),
        ] {
            add(tag, &mut text.into_iter());
        }
        add("KW", &mut self.all("keyword").chain(self.all("subjectHeading")));
        add("L1", &mut self.all("digitalCopy"));
        out + "ER  - \r\n"
    }
}
