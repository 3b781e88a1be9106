//! Reading the works, their headings and their copies.

use anyhow::Result;
use rusqlite::{Params, types::Type};
use xxhash_rust::xxh3::xxh3_64;

use super::Snapshot;
use crate::{
    identity::work::{CROWD, Class, Heading},
    record::{RecordId, WorkId},
};

/// A public record, as the grouping takes it.
pub struct PublicCopy {
    heading_id: i64,
    pub(super) body: String,
    shelf: Option<i64>,
}

impl PublicCopy {
    /// Records of one work that have the same `shelf` are likely to describe one copy.
    pub fn new(heading: &Heading, shelf: Option<&str>) -> Result<Self> {
        let (body, hash) =
            (serde_json::to_string(heading)?, |text: &str| xxh3_64(text.as_bytes()) as i64);
        Ok(Self { heading_id: heading.beside_its_title(hash(&body)), body, shelf: shelf.map(hash) })
    }

    pub(super) fn filing(&self) -> (i64, Option<i64>) {
        (self.heading_id, self.shelf)
    }
}

/// A heading, with its work and the number of records that have it.
pub struct Filed {
    pub id: i64,
    pub work: WorkId,
    pub copies: i64,
    pub heading: Heading,
}

/// What may connect headings of different works.
#[derive(Clone, Copy)]
pub enum Shared {
    Title,
    Author,
}

const FILED: &str = "SELECT id, work, copies, body FROM headings";

fn read_filed(row: &rusqlite::Row<'_>) -> rusqlite::Result<Filed> {
    let heading = serde_json::from_str(row.get_ref(3)?.as_str()?)
        .map_err(|error| rusqlite::Error::FromSqlConversionFailure(3, Type::Text, error.into()))?;
    Ok(Filed { id: row.get(0)?, work: WorkId(row.get(1)?), copies: row.get(2)?, heading })
}

fn limit(most: usize) -> i64 {
    most.try_into().unwrap_or(-1)
}

impl Snapshot<'_> {
    fn numbers(&self, sql: &str, parameters: impl Params) -> Result<Vec<i64>> {
        self.all(sql, parameters, |row| row.get(0))
    }

    /// Each row is a JSON list of numbers.
    fn lists(&self, sql: &str, parameters: impl Params) -> Result<Vec<Vec<i64>>> {
        let lists = self.all(sql, parameters, |row| row.get::<_, String>(0))?;
        lists.iter().map(|list| Ok(serde_json::from_str(list)?)).collect()
    }

    pub(super) fn filing(&self, key: i64) -> Result<Option<(i64, Option<i64>)>> {
        self.one("SELECT heading, shelf FROM copies WHERE key = ?", [key], |row| row.try_into())
    }

    pub fn filed(&self, id: i64) -> Result<Option<Filed>> {
        self.one("SELECT id, work, copies, body FROM headings WHERE id = ?", [id], read_filed)
    }

    /// The ids of the headings that have a link.
    pub fn linked(&self, link: i64, author: Option<i64>, most: usize) -> Result<Vec<i64>> {
        let sql = "SELECT heading FROM heading_links WHERE link = ? AND author BETWEEN ? AND ?";
        let mut statement = self.connection.prepare_cached(sql)?;
        let authors = (link, author.unwrap_or(i64::MIN), author.unwrap_or(i64::MAX));
        Ok(statement.query_map(authors, |row| row.get(0))?.take(most).collect::<Result<_, _>>()?)
    }

    /// Of a public record.
    pub fn work_of(&self, key: i64) -> Result<Option<WorkId>> {
        let sql = "SELECT work FROM copies JOIN headings ON id = heading WHERE key = ?";
        self.one(sql, [key], |row| row.get(0).map(WorkId))
    }

    /// The commonest first. Empty if there is no such work.
    pub fn headings_of(&self, work: WorkId) -> Result<Vec<Filed>> {
        self.all(&format!("{FILED} WHERE work = ? ORDER BY copies DESC, id"), [work.0], read_filed)
    }

    /// Empty for a record that is in no work.
    pub fn headings_of_its_work(&self, key: i64) -> Result<Vec<Filed>> {
        self.work_of(key)?.map_or(Ok(Vec::new()), |work| self.headings_of(work))
    }

    /// The keys of a work's records in the order of time, the undated ones last.
    pub fn copies_of(&self, work: WorkId) -> Result<Vec<i64>> {
        let sql =
            "SELECT key FROM headings JOIN heading_copies ON heading = id JOIN listing USING (key)
                   WHERE work = ? ORDER BY first_year + last_year NULLS LAST, first_year, key";
        self.numbers(sql, [work.0])
    }

    pub fn ids_of_copies(&self, work: WorkId) -> Result<Vec<RecordId>> {
        let sql = "SELECT records.id FROM headings JOIN heading_copies ON heading = headings.id JOIN records USING (key)
                   WHERE work = ? ORDER BY records.id";
        let ids = self.all(sql, [work.0], |row| row.get::<_, String>(0))?;
        Ok(ids.iter().filter_map(|id| id.parse().ok()).collect())
    }

    pub fn keys_with_heading(&self, heading: i64) -> Result<Vec<i64>> {
        self.numbers("SELECT key FROM heading_copies WHERE heading = ? ORDER BY key", [heading])
    }

    /// In the order of their ids.
    pub fn works(&self) -> Result<Vec<WorkId>> {
        self.all("SELECT DISTINCT work FROM headings ORDER BY work", [], |row| {
            row.get(0).map(WorkId)
        })
    }

    /// Each class with a work of which a record has it.
    pub fn classed_works(&self) -> Result<Vec<(Class, WorkId)>> {
        let sql = "SELECT DISTINCT class, work FROM headings WHERE class NOT NULL";
        let rows: Vec<(String, i64)> = self.all(sql, [], |row| row.try_into())?;
        Ok(rows
            .iter()
            .filter_map(|(code, work)| Some((Class::with_code(code)?, WorkId(*work))))
            .collect())
    }

    pub fn unclassed_works(&self, most: usize) -> Result<Vec<WorkId>> {
        let sql = "SELECT work FROM headings GROUP BY work HAVING count(class) = 0 LIMIT ?";
        self.all(sql, [limit(most)], |row| row.get(0).map(WorkId))
    }

    pub fn each_unclassed_heading(&self, mut visit: impl FnMut(Filed) -> Result<()>) -> Result<()> {
        let mut statement = self.connection.prepare(&format!("{FILED} WHERE class IS NULL"))?;
        statement.query_map([], read_filed)?.try_for_each(|filed| visit(filed?))
    }

    /// Lists of the ids of headings that have something in common, where they are not a crowd.
    pub fn headings_sharing(&self, shared: Shared, most: usize) -> Result<Vec<Vec<i64>>> {
        let column = match shared {
            Shared::Title => "link",
            Shared::Author => "author",
        };
        let sql = format!(
            "SELECT json_group_array(DISTINCT heading) FROM heading_links WHERE {column} != 0
             GROUP BY {column} HAVING count(DISTINCT heading) BETWEEN 2 AND {CROWD} LIMIT ?"
        );
        self.lists(&sql, [limit(most)])
    }

    /// Lists of the keys of records that have one work, one holder and one call number.
    pub fn shelved_together(&self, most: usize) -> Result<Vec<Vec<i64>>> {
        let sql =
            "SELECT json_group_array(key ORDER BY key) FROM copies JOIN headings ON id = heading
                   WHERE shelf NOT NULL GROUP BY work, shelf HAVING count(*) > 1 LIMIT ?";
        self.lists(sql, [limit(most)])
    }
}
