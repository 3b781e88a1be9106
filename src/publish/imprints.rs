//! Takes what is withheld of an imprint out of its other parts, where cataloguers also write it.

use crate::{
    profile::{Kind, Term},
    record::{Text, Value},
    statement::{card, date, fold, fold_char, is_han, isbd},
};

pub fn is_of_imprint(term: &Term) -> bool {
    matches!(term.kind, Kind::Place | Kind::Publisher | Kind::Date | Kind::Edition)
}

pub struct Hidden<'a> {
    pub place: bool,
    pub publisher: bool,
    pub date: bool,
    /// The record's withheld values of the other parts.
    pub texts: Vec<&'a str>,
}

impl<'a> Hidden<'a> {
    pub fn cut_from(self, term: &Term, value: &'a Value) -> Option<Value> {
        if term.kind == Kind::Date && (self.place || self.publisher) {
            let years = || Some(value.start?.to_string());
            let text = date::bare(&value.text).map(String::from).or_else(years)?;
            return Some(Value { text: Text::new(&text)?, ..value.clone() });
        }
        let mut secrets = self.texts;
        let imprints = value.text.split([';', '；']).filter(|_| term.kind != Kind::Date);
        for (place, publisher) in imprints.filter_map(|imprint| imprint.split_once([':', '：'])) {
            // In `某大學：某博物館`, both are publishers.
            let is_school = ["大学", "学院"].iter().any(|end| fold(place.trim()).ends_with(end));
            let is_place = self.place && !is_school;
            secrets.extend(is_place.then_some(place));
            secrets.extend(publisher.split([',', '，']).next().filter(|_| self.publisher));
        }
        if self.publisher && term.kind == Kind::Edition {
            secrets.extend(card::house_in_edition(&value.text));
        }
        // Without its town, 上海古籍出版社 would be another house.
        let is_part_of_name = |place: &&str| {
            let mut rests = value.text.split(place).skip(1);
            card::is_town(place) && rests.any(|rest| rest.starts_with(is_han))
        };
        if term.kind == Kind::Publisher && secrets.iter().any(is_part_of_name) {
            return None;
        }
        let mut public = value.clone();
        // In a name, a reign or a dynasty is part of the name.
        let is_counted = |(at, _): (usize, &str)| {
            value.text[..at].ends_with(|c| "元一二三四五六七八九十".contains(c))
        };
        let has_year =
            value.text.contains(char::is_numeric) || value.text.match_indices('年').any(is_counted);
        if self.date && term.kind != Kind::Date && (term.kind == Kind::Edition || has_year) {
            secrets.push(date::read(&value.text, &date::Context::default()).words);
            secrets.extend(date::mentions(&value.text));
            (public.start, public.end) = (None, None);
        }
        if let Some(rest) = without(&value.text, &secrets) {
            public.text = Text::new(&isbd::trim(&without_gaps(rest)))?;
        }
        Some(public)
    }
}

/// Drops the punctuation that stood around what was taken out.
fn without_gaps(text: String) -> String {
    let gaps =
        [("()", ""), ("（）", ""), ("，，", "，"), (", ,", ","), ("；：", "；"), (";  :", ";")];
    gaps.iter().fold(text, |text, (gap, rest)| text.replace(gap, rest))
}

/// The text without each secret, in whichever script it stands there. `None` if it holds none.
fn without(text: &str, secrets: &[&str]) -> Option<String> {
    let folded = |text: &str| text.chars().map(fold_char).collect::<String>();
    let (whole, mut is_secret) = (folded(text), vec![false; text.len()]);
    let starts: Vec<_> = whole.char_indices().map(|(start, _)| start).collect();
    for secret in
        secrets.iter().map(|secret| folded(secret.trim())).filter(|secret| !secret.is_empty())
    {
        for (start, _) in whole.match_indices(&secret) {
            let place = |byte| starts.partition_point(|&start| start < byte);
            is_secret[place(start)..place(start + secret.len())].fill(true);
        }
    }
    let kept = text.chars().zip(&is_secret).filter(|(_, is_secret)| !**is_secret);
    is_secret.contains(&true).then(|| kept.map(|(c, _)| c).collect())
}
