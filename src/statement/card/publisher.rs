//! Takes apart a cell that has more than the publisher in it.

use super::{
    Card, LONGEST_CARD, Part,
    imprint::{is_bookseller, is_plain_house, is_town, place_and_publisher},
    loose_imprint,
};
use crate::statement::{agent, date, fold, is_cjk, isbd, words::WORDS};

/// The parts of a publisher's cell, if it has the place or the date too.
pub fn in_publisher(text: &str) -> Option<Card> {
    (slashed_publisher(text).or_else(|| dated_publisher(text)))
        .or_else(|| spaced_publisher(text))
        .or_else(|| loosely_dated_publisher(text))
        .or_else(|| bookshop_publisher(text))
        .or_else(|| placed_publisher(text))
        .or_else(|| after_western_town(text))
}

/// The same for a column such as Imprint, which is taken for the date. A cell that the reader of
/// dates can take as it is stays whole.
pub fn in_date(text: &str) -> Option<Card> {
    slashed_publisher(text).or_else(|| undated_imprint(text))
}

/// `江戸 : 某屋某兵衛`, `某屋某兵衛〈京〉`, `某某館`. In `江戸 後期写`, the town is a period.
fn undated_imprint(text: &str) -> Option<Card> {
    (!text.contains([',', '，'])).then_some(())?;
    if text.contains([':', '：']) && date::mentions(text).is_empty() {
        return placed_publisher(text);
    } else if text.contains(|c: char| c.is_ascii_digit() || c == '年') {
        return None;
    }
    let bracketed = || {
        let (publisher, town) = text.strip_suffix('〉')?.split_once('〈')?;
        (!town.contains('〈'))
            .then(|| vec![(Part::Publisher, publisher.into()), (Part::Place, town.into())])
    };
    let alone = || is_plain_house(text).then(|| vec![(Part::Publisher, text.into())]);
    let is_plain = |(part, text): &(Part, String)| match part {
        Part::Publisher => {
            (isbd::is_firm(text) || is_bookseller(text)) && date::mentions(text).is_empty()
        }
        _ => is_town(text) || date::mentions(text).is_empty(),
    };
    let card = placed_publisher(text).or_else(bracketed).or_else(alone)?;
    card.iter().all(is_plain).then_some(card)
}

/// `某某 / 某出版社 / 2006-6 / 39.80元`, as Douban lists a book. The price marks that form.
fn slashed_publisher(text: &str) -> Option<Card> {
    let (rest, price) = text.rsplit_once(" / ").filter(|_| text.len() <= LONGEST_CARD)?;
    let sum = price.trim_matches(|c: char| !c.is_ascii_digit());
    let has_cents =
        sum.split_once('.').is_some_and(|(units, cents)| units.len() < 4 && cents.len() == 2);
    (sum.parse::<f32>().is_ok() && (price.ends_with('元') || has_cents)).then_some(())?;
    let mut names: Vec<_> = rest.split(" / ").map(str::trim).collect();
    let date = names.pop_if(|last| last.contains(char::is_numeric) && date::bare(last).is_some());
    let publisher = names.pop().filter(|name| isbd::is_firm(name) || name.contains("出版"))?;
    let is_author =
        |name: &&str| !(name.contains(char::is_numeric) || is_town(name) || is_plain_house(name));
    let is_alone =
        !publisher.contains([':', '：']) && (publisher.is_ascii() || !publisher.contains(' '));
    (is_alone && names.iter().all(is_author)).then(|| {
        vec![
            (Part::Publisher, publisher.into()),
            (Part::Statement, names.join("; ")),
            (Part::Date, date.unwrap_or_default().into()),
            (Part::Note, price.into()),
        ]
    })
}

/// `New York, P. B. Hoeber`, but not `Chicago, University of` or `London, Edinburgh & Dublin`.
fn after_western_town(text: &str) -> Option<Card> {
    let (place, publisher) = place_and_publisher(text).filter(|_| !text.contains(is_cjk))?;
    let is_name = publisher.split([',', '&']).next().is_some_and(|first| !is_town(first.trim()));
    (is_name && !place.is_empty() && !publisher.is_empty() && !publisher.ends_with(" of"))
        .then(|| vec![(Part::Publisher, publisher.into()), (Part::Place, place.into())])
}

/// `北京：某社`, `京都 某堂某`, `Berkeley : Some Press`. In `文部省 : 某社` and `發行：某社`, the first is no place.
fn placed_publisher(text: &str) -> Option<Card> {
    let after_town = || {
        let parts = text.split_once([' ', '\u{3000}']);
        parts.filter(|(first, rest)| {
            first.starts_with(is_cjk)
                && WORDS.towns.contains(&fold(first))
                && rest.chars().count() > 2
        })
    };
    let before_town = || {
        let (publisher, town) = text.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
        // In 商務印書館(香港), the town is part of the name.
        (WORDS.towns.contains(&fold(town)) && is_bookseller(publisher.trim()))
            .then_some((town, publisher))
    };
    let (place, publisher) =
        text.split_once([':', '：']).or_else(after_town).or_else(before_town)?;
    let (place, publisher) = (isbd::trim(place), publisher.trim());
    let town = fold(place.trim_matches(['[', ']']));
    // `NHK : 某社` and `Elsevier : Mosby` name no place.
    let is_firm = agent::is_body(&place)
        || WORDS
            .western_publishers
            .iter()
            .any(|firm| town.split(' ').next() == Some(firm) || *firm == town)
        || (place.len() < 5 && place.chars().all(|c| c.is_ascii_uppercase()));
    let is_town = loose_imprint::is_place(&place)
        || (!town.contains(is_cjk)
            && text.contains(" : ")
            && (town.split(' ').count() <= 3 && !town.contains(';') || are_towns(&town))
            && !is_firm);
    let is_of_one_town = !publisher.is_empty()
        && !publisher.contains([';', '；'])
        && (!publisher.contains([':', '：']) || WORDS.towns.contains(&town))
        && publisher.split([':', '：']).all(|part| !WORDS.towns.contains(&fold(part.trim())));
    (is_town && is_of_one_town)
        .then(|| vec![(Part::Publisher, publisher.into()), (Part::Place, place)])
}

/// `北京：某社，1982`, `某書店, 1989.10`.
fn dated_publisher(text: &str) -> Option<Card> {
    let halves = text
        .rsplit_once([',', '，'])
        .or_else(|| text.rsplit_once(" ; "))
        .or_else(|| text.rsplit_once(" . "));
    let (rest, date) = halves.filter(|_| text.len() <= LONGEST_CARD)?;
    let date = date.trim();
    let is_date = date::bare(date).is_some_and(|words| words.len() + 4 >= date.len())
        && date.contains(|c: char| c.is_ascii_digit() || c == '年');
    // In `Leaf (March 5, 1990)`, the comma is inside the date.
    (is_date && rest.matches('(').count() == rest.matches(')').count()).then_some(())?;
    // `London ; New York : Routledge` has one publisher.
    let names = rest.split_once(" : ").filter(|(places, _)| are_towns(places));
    let names = names.map_or(rest, |(_, names)| names);
    let (place, publisher) = match isbd::imprint(text) {
        // A cell with more in it than these three stays whole.
        Some(found) if found.date != date || names.contains([';', '；']) => return None,
        // 文部省 : 某社 are two publishers.
        Some(found) if !is_publisher(&found.place) => (found.place, found.publisher),
        _ => {
            let (place, publisher) =
                loose_imprint::names_of(rest.trim()).unwrap_or(("", rest.trim()));
            (place.into(), publisher.into())
        }
    };
    Some(vec![(Part::Publisher, publisher), (Part::Place, place), (Part::Date, date.into())])
}

/// `北京 某社 1985`, `某書局 民國十二年`.
fn spaced_publisher(text: &str) -> Option<Card> {
    let (_, last) =
        text.rsplit_once([' ', '\u{3000}']).filter(|(names, _)| names.contains(is_cjk))?;
    let found = super::imprint(text).filter(|found| found.date == last)?;
    let is_date = date::bare(last) == Some(last) && !text.contains([',', '，', ';', '；']);
    (is_date && !found.publisher.is_empty()).then(|| {
        vec![
            (Part::Publisher, found.publisher),
            (Part::Place, found.place),
            (Part::Date, last.into()),
        ]
    })
}

/// `London: Leaf; 1977`. In this column, whatever has a year in brackets is a publisher.
fn loosely_dated_publisher(text: &str) -> Option<Card> {
    let (names, date) = loose_imprint::before_date(text)?;
    let is_alone = text.ends_with([')', '）']) && !names.contains([':', '：', ';', '；']);
    let (place, publisher) = loose_imprint::names_of(names).or(is_alone.then_some(("", names)))?;
    Some(vec![
        (Part::Publisher, publisher.into()),
        (Part::Place, place.into()),
        (Part::Date, date.into()),
    ])
}

/// `Leaf; 2nd edition (March 5, 1990)`, as Amazon lists a book.
fn bookshop_publisher(text: &str) -> Option<Card> {
    let (names, date) = text.strip_suffix(')')?.rsplit_once(" (")?;
    let (publisher, edition) = names.split_once("; ").unwrap_or((names, ""));
    let is_day = date.split([' ', ',']).any(date::is_month) && date.ends_with(char::is_numeric);
    (is_day && (edition.is_empty() || edition.ends_with(" edition"))).then(|| {
        vec![
            (Part::Publisher, publisher.into()),
            (Part::Edition, edition.into()),
            (Part::Date, date.into()),
        ]
    })
}

/// `London ; New York`, but not `Kegan Paul ; New York`.
fn are_towns(text: &str) -> bool {
    text.split_once(" ; ").is_some_and(|(first, _)| loose_imprint::is_place(first))
}

fn is_publisher(name: &str) -> bool {
    agent::is_body(name) || is_bookseller(name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statement::card::tests::shown;

    #[test]
    fn a_cell_of_a_date_may_have_an_imprint_and_no_date() {
        for (text, expected) in [
            (
                "刘某 / 某某出版社 / 2006-6 / 39.80元",
                Some("Publisher 某某出版社|Statement 刘某|Date 2006-6|Note 39.80元"),
            ),
            ("某某书局 / 1200.00元", Some("Publisher 某某书局|Statement |Date |Note 1200.00元")),
            ("江戸 : 和泉屋某右衛門", Some("Publisher 和泉屋某右衛門|Place 江戸")),
            ("永田／某兵衛〈京〉", Some("Publisher 永田／某兵衛|Place 京")),
            ("済世館", Some("Publisher 済世館")),
            ("江戸", None),
            ("江戸 後期写", None),
            ("尚未出版", None),
            ("丙申〈序〉", None),
            ("丙申某某山房", None),
            ("某某书局 / 光緒22年", None),
            ("某某书局 / 1982.10", None),
            ("商务印书馆 / 中华书局 / 1955 / 2.00元", None),
            ("北京 某某出版社 / 1955 / 2.00元", None),
            ("清某某堂", None),
            ("明萬曆：某某堂", None),
        ] {
            assert_eq!(in_date(text).map(shown).as_deref(), expected, "{text}");
        }
    }

    #[test]
    fn a_publisher_loses_only_what_is_a_place() {
        for (text, expected) in [
            ("上海：商务印书馆", Some("Publisher 商务印书馆|Place 上海")),
            ("京都 某堂庄左衞門", Some("Publisher 某堂庄左衞門|Place 京都")),
            ("London ; New York : Leaf", Some("Publisher Leaf|Place London ; New York")),
            (
                "London ; New York : Leaf, 2001",
                Some("Publisher Leaf|Place London ; New York|Date 2001"),
            ),
            ("London : Leaf ; New York : Stem, 2001", None),
            ("New York : Leaf", Some("Publisher Leaf|Place New York")),
            ("京都 : 某寺和泉 : 某屋市兵衛", Some("Publisher 某寺和泉 : 某屋市兵衛|Place 京都")),
            ("某田調兵衛(京都)", Some("Publisher 某田調兵衛|Place 京都")),
            ("某某印書館(香港)", None),
            ("京都 : 大坂 : 某屋市兵衛", None),
            ("文部省 : 某社", None),
            ("小林新兵衛 : 嵩山房", None),
            ("小林新兵衛 : 嵩山房, 1800", Some("Publisher 小林新兵衛 : 嵩山房|Place |Date 1800")),
            ("某某堂：某某藏板", None),
            ("發行：某社", None),
            ("上海：甲社；香港：乙店", None),
            ("Some Press : Leaf", None),
            ("Elsevier : Leaf", None),
            ("Oxford University Press", None),
            ("Kelly & Walsh", None),
            ("Leaf (June 1997)", Some("Publisher Leaf|Edition |Date June 1997")),
            ("Leaf & Sons (est. 1850)", None),
            ("某某印书馆(1897-)", None),
            ("Kegan Roe ; New York : Leaf, 1920", None),
            ("Leaf (1985)", Some("Publisher Leaf|Place |Date 1985")),
            (
                "Leaf; 1st edition (March 5, 1990)",
                Some("Publisher Leaf|Edition 1st edition|Date March 5, 1990"),
            ),
            ("London, Routledge, 1984", Some("Publisher Routledge|Place London|Date 1984")),
            ("Roeville, Mass.: Leaf", Some("Publisher Leaf|Place Roeville, Mass.")),
            ("北京:某某社,1999(2003重印)", Some("Publisher 某某社|Place 北京|Date 1999(2003重印)")),
            ("北京 某某出版社 1985", Some("Publisher 某某出版社|Place 北京|Date 1985")),
            ("上海 某某书局 民国十二年", Some("Publisher 某某书局|Place 上海|Date 民国十二年")),
            ("Studio 1984", None),
            ("London, New York, Roe & Co.", None),
            ("Chicago, University of", None),
            ("New York, P. B. Roeber", Some("Publisher P. B. Roeber|Place New York")),
            ("甲出版社 / 乙出版社 / 1990", None),
            ("Osaka : 某社", Some("Publisher 某社|Place Osaka")),
            ("ABC : ABCプロモーション", None),
            ("某某社 . 1988.5", Some("Publisher 某某社|Place |Date 1988.5")),
            ("某某社 ; 1976.7", Some("Publisher 某某社|Place |Date 1976.7")),
        ] {
            assert_eq!(in_publisher(text).map(shown).as_deref(), expected, "{text}");
        }
    }
}
