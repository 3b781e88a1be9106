//! A catalogue with no ids lives through years of changes, and each book stays itself.

use std::collections::BTreeSet;

use serde_json::Value as Json;

use crate::support::{Repo, project_file};

#[derive(Clone, Default)]
struct Book {
    cells: Vec<String>,
    id: Option<String>,
    /// What its description was corrected to.
    correction: Option<String>,
    is_hidden: bool,
}

struct Library {
    repo: Repo,
    random: fastrand::Rng,
    header: Vec<String>,
    books: Vec<Book>,
    /// Every id that a book has had.
    given: BTreeSet<String>,
}

impl Library {
    fn new(seed: u64, dropped: &[&str]) -> Self {
        let mut file = csv::Reader::from_path(project_file("sample-data/catalogue.csv")).unwrap();
        let header = file.headers().unwrap().clone();
        let kept = |row: &csv::StringRecord| -> Vec<String> {
            let cells = header.iter().zip(row).filter(|(name, _)| !dropped.contains(name));
            cells.map(|(_, cell)| cell.into()).collect()
        };
        let books = file
            .records()
            .map(|row| Book { cells: kept(&row.unwrap()), ..Book::default() })
            .collect();
        Self {
            repo: Repo::new(),
            random: fastrand::Rng::with_seed(seed),
            header: kept(&header),
            books,
            given: BTreeSet::new(),
        }
    }

    fn han(&mut self, count: usize) -> String {
        (0..count).map(|_| self.random.char('丂'..='龠')).collect()
    }

    /// One character of one cell is replaced, dropped or added.
    fn mistype(&mut self, book: usize) {
        let columns = ["书名", "书名", "责任者", "年代", "版本", "内容提要", "索书号"];
        let wanted = self.random.choice(columns).unwrap();
        let Some(column) = self.header.iter().position(|name| name == wanted) else { return };
        let mut cell: Vec<_> = self.books[book].cells[column].chars().collect();
        let (at, stray) = (self.random.usize(..cell.len().max(1)), self.han(1));
        match self.random.u8(..3) {
            0 if cell.len() > 2 => _ = cell.remove(at),
            1 if cell.len() > 1 => _ = cell.splice(at..=at, stray.chars()),
            _ => _ = cell.splice(at..at, stray.chars()),
        }
        self.books[book].cells[column] = cell.into_iter().collect();
    }

    fn change_file(&mut self) {
        self.random.shuffle(&mut self.books);
        self.books.truncate(self.books.len() - self.random.usize(..3));
        (0..5).for_each(|book| self.mistype(book));
        for _ in 0..self.random.usize(..3) {
            let mut cells = self.books[self.random.usize(..self.books.len())].cells.clone();
            for (cell, name) in cells.iter_mut().zip(self.header.clone()) {
                if ["书名", "内容提要", "索书号"].contains(&name.as_str()) {
                    *cell = self.han(4);
                }
            }
            self.books.push(Book { cells, ..Book::default() });
        }
        self.random.shuffle(&mut self.books);
    }

    fn correct(&mut self) {
        let (text, [edited, hidden]) =
            (self.han(6), [(); 2].map(|()| self.random.usize(..self.books.len())));
        self.repo
            .run(&format!("edit {} description={text}", self.books[edited].id.as_ref().unwrap()))
            .exits(0);
        self.books[edited].correction = Some(text);
        let book = &mut self.books[hidden];
        book.is_hidden = !book.is_hidden;
        self.repo
            .run(&format!(
                "{} {}",
                if book.is_hidden { "hide" } else { "unhide" },
                book.id.as_ref().unwrap()
            ))
            .exits(0);
    }

    /// The test finds each book again by its title as it now stands.
    fn import_and_check(&mut self, context: &str) {
        let mut file = csv::Writer::from_writer(Vec::new());
        file.write_record(&self.header).unwrap();
        self.books.iter().for_each(|book| file.write_record(&book.cells).unwrap());
        self.repo.write("in.csv", file.into_inner().unwrap());
        let report = self.repo.run("import in.csv --sync --force --json").exits(0).json();
        let records = self.repo.records();
        assert_eq!(records.len(), self.books.len(), "{context}");
        for book in &mut self.books {
            let title = Json::from(book.cells[0].as_str()).to_string();
            let record =
                records.iter().find(|record| record["title"].to_string().contains(&title)).unwrap();
            let id = record["id"].as_str().unwrap();
            match &book.id {
                Some(own) => assert_eq!(own, id, "{context}: {title}\n{report}"),
                None => assert!(self.given.insert(id.into()), "{context}: {title} took over {id}"),
            }
            book.id = Some(id.into());
            assert_eq!(record["hidden"] == true, book.is_hidden, "{context}: {title}");
            if book.correction.take_if(|text| !record.to_string().contains(text.as_str())).is_some()
            {
                let mut findings = report["findings"].as_array().unwrap().iter();
                assert!(
                    findings
                        .any(|found| found["id"] == id && found["kind"] == "correction-overruled"),
                    "{context}: {title}"
                );
            }
        }
    }
}

fn lives(dropped: &[&str], seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let mut library = Library::new(seed, dropped);
        library.import_and_check("at first");
        for round in 0..5 {
            library.correct();
            library.change_file();
            library.import_and_check(&format!("seed {seed}, round {round}"));
        }
        library.repo.run("verify").exits(0);
    }
}

#[test]
fn with_call_numbers_no_book_changes_its_id_or_loses_a_correction_unreported() {
    lives(&["唯一编号"], 0..4);
}

#[test]
fn nor_without_them() {
    lives(&["唯一编号", "索书号"], 4..8);
}
