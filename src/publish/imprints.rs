//! Takes what is withheld of an imprint out of its other parts, where cataloguers also write it.

use crate::{
    profile::{Kind, Term},
    record::{Text, Value},
    statement::{date, fold_char, isbd},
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
        if let Some((place, publisher)) =
            value.text.split_once([':', '：']).filter(|_| term.kind != Kind::Date)
        {
            secrets.extend(self.place.then_some(place));
            secrets.extend(publisher.split([',', '，']).next().filter(|_| self.publisher));
        }
        let hides_date = term.kind != Kind::Date && self.date;
        let mut public = value.clone();
        // In a name, a reign or a dynasty is part of the name.
        if hides_date && (term.kind == Kind::Edition || value.text.contains(char::is_numeric)) {
            secrets.push(date::read(&value.text, &date::Context::default()).words);
            secrets.extend(date::mentions(&value.text));
            (public.start, public.end) = (None, None);
        }
        if let Some(rest) = without(&value.text, &secrets) {
            public.text = Text::new(&isbd::trim(&rest))?;
        }
        Some(public)
    }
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
