//! The punctuation that ISBD puts between the parts of a description.

use crate::statement::{fold, fold_char, is_han, key, words::WORDS};
/// Takes it off the ends of a part, with any bracket that opens or closes in another part.
pub fn trim(text: &str) -> String {
    let text = text.trim_matches(|c: char| {
        c.is_whitespace() || ":;/=,+：；，／،؛\u{200E}\u{200F}".contains(c)
    });
    let text = without_full_stop(text);
    let unpaired = |(open, close): (char, char)| match (
        text.matches(open).count(),
        text.matches(close).count(),
    ) {
        (1, 0) => Some(open),
        (0, 1) => Some(close),
        _ => None,
    };
    // UNIMARC spreads one pair of round brackets over subfields too. The `1)` of a list has none.
    let round = unpaired(('(', ')')).filter(|&c| text.starts_with(c) || text.ends_with(c));
    let marks = [unpaired(('[', ']')), round];
    text.chars().filter(|&c| !marks.contains(&Some(c))).collect()
}

/// That of an initial or an abbreviation stays.
pub fn without_full_stop(text: &str) -> &str {
    text.strip_suffix('.').filter(|rest| !ends_in_abbreviation(rest)).map_or(text, str::trim_end)
}

/// The names in `甲社; 乙書店(發行; 北京)`. A semicolon in brackets, or that of `&amp;`, parts none.
pub fn listed(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut previous) = (0_usize, 0);
    let mut cuts = Vec::new();
    for (at, c) in text.char_indices() {
        let is_spaced = || text[at + 1..].starts_with(' ') && !text[..at].ends_with("&amp");
        match c {
            '(' | '（' => depth += 1,
            ')' | '）' => depth = depth.saturating_sub(1),
            _ if depth == 0 && (c == '；' || (c == ';' && is_spaced())) => {
                cuts.push(&text[previous..at]);
                previous = at + c.len_utf8();
            }
            _ => {}
        }
    }
    cuts.into_iter().chain([&text[previous..]]).map(str::trim).filter(|name| !name.is_empty())
}

/// Sierra's lists begin a field with its link to the same in another script: `880-02 Jing yue`.
pub fn without_field_link(text: &str) -> Option<&str> {
    let (number, rest) = text.strip_prefix("880-")?.split_once(' ')?;
    (number.len() == 2 && number.bytes().all(|byte| byte.is_ascii_digit())).then_some(rest)
}

pub struct Imprint<'a> {
    pub place: String,
    pub publisher: String,
    pub date: &'a str,
}

/// `北京 : 人民衛生出版社, 1982`, `北京 人民衛生出版社 1982` or `須原屋市兵衛〈江戸〉，安永3`.
pub fn imprint(text: &str) -> Option<Imprint<'_>> {
    let as_isbd = || {
        let (place, rest) = text.split_once([':', '：'])?;
        // `Roe, Lee & Co., 1925` and `甲社 , 東京 : 乙社, 2001` have commas before that of the date.
        let ends_names = |&(at, comma): &(usize, &str)| {
            let later = &rest[at + comma.len()..];
            let mut names =
                later.split(char::is_numeric).take(1).flat_map(|text| text.rsplit(',').skip(1));
            !names.any(|name| {
                name.contains(" : ")
                    || name.contains('&')
                    || name.trim() == "Inc."
                    || (!name.contains(is_han) && is_firm(name))
            })
        };
        let (at, comma) = rest.match_indices([',', '，']).find(ends_names)?;
        Some((place, &rest[..at], &rest[at + comma.len()..]))
    };
    let with_commas = || {
        let (names, date) = text.rsplit_once([',', '，'])?;
        let (place, publisher) = names.split_once([',', '，']).unwrap_or(("", names));
        let is_dated = date.contains(|c: char| c.is_ascii_digit() || c == '年');
        let is_plain =
            !names.contains(['年', '本', '〈', ':', '：']) && !publisher.contains([',', '，']);
        (is_dated && is_plain && is_firm(publisher) && !is_firm(place))
            .then_some((place, publisher, date))
    };
    let with_spaces = || {
        let (place, rest) = text.split_once([' ', '\u{3000}'])?;
        let (publisher, date) = rest.split_once([' ', '\u{3000}'])?;
        let is_town = (2..=3).contains(&place.chars().count()) && place.chars().all(is_han);
        let is_dated = date.contains(|c: char| c.is_ascii_digit() || c == '年');
        (is_town && is_firm(publisher) && is_dated).then_some((place, publisher, date))
    };
    let without_place = || {
        let (publisher, date) = text.split_once([' ', '\u{3000}'])?;
        let is_name =
            publisher.chars().all(is_han) && !publisher.contains(['年', '本', '間', '间']);
        // In `清光緒某堂 1880`, the first word has a part of the date.
        let is_dated = date.starts_with(is_han) && date.contains('年');
        (is_name && is_firm(publisher) && is_dated).then_some(("", publisher, date))
    };
    let place_last = || {
        let (publisher, rest) = text.split_once('〈')?;
        let (place, rest) = rest.split_once('〉')?;
        let date = rest.strip_prefix([',', '，']).filter(|date| !date.contains('〈'))?;
        (place.chars().count() > 1 && !publisher.contains('年')).then_some((place, publisher, date))
    };
    let (place, publisher, date) = as_isbd()
        .or_else(place_last)
        .or_else(with_spaces)
        .or_else(with_commas)
        .or_else(without_place)?;
    let (place, publisher) = pairs(place, publisher);
    let has_digits = |part: &str| part.contains(|c: char| c.is_ascii_digit());
    let has_place = !place.is_empty() || !text.contains([':', '：', '〈']);
    (has_place && !publisher.is_empty() && !has_digits(&place) && !has_digits(&publisher)).then(
        || Imprint {
            place,
            publisher,
            date: match date.trim() {
                date if date.contains('[') => date,
                date => date.trim_end_matches(']'),
            },
        },
    )
}

/// All the places and all the publishers of `上海:甲社;香港:乙店`, which is cut at its first colon.
fn pairs(first_place: &str, rest: &str) -> (String, String) {
    let (mut places, mut publishers) = (vec![trim(first_place)], Vec::new());
    for part in rest.split([';', '；']).flat_map(|part| part.split(" , ")) {
        let pair = part.split_once([':', '：']).filter(|_| !publishers.is_empty());
        places.extend(pair.map(|(place, _)| trim(place)).filter(|place| !places.contains(place)));
        publishers.push(trim(pair.map_or(part, |(_, publisher)| publisher)));
    }
    publishers.retain(|publisher| !publisher.is_empty());
    (places.join("; "), publishers.join("; "))
}

/// `Sao ye shan fang`. `Tai yuan` is a town.
pub fn ends_like_romanised_firm(name: &str) -> bool {
    let mut starts =
        WORDS.romanised_publisher_endings.iter().filter_map(|ending| name.strip_suffix(ending));
    starts.any(|start| start.contains(' ') || name[start.len()..].contains(char::is_uppercase))
}

/// `P. B. Hoeber`, but not `N. Y.`
fn has_initials(name: &str) -> bool {
    name.rsplit_once(". ").is_some_and(|(initials, surname)| {
        surname.len() > 3 && initials.split(['.', ' ']).all(|initial| initial.len() <= 1)
    })
}

pub fn is_firm(name: &str) -> bool {
    let name = name.trim();
    let ends_so = name.ends_with(|c| WORDS.publisher_endings.contains(fold_char(c)));
    (name.chars().count() > 2 && ends_so)
        || ends_like_romanised_firm(name)
        || has_initials(name)
        || name.split(' ').any(|word| WORDS.body_words.iter().any(|known| known == word))
}

/// Whether it says only that a place, a publisher or a date is not known: `[書寫地不明]`, `[s.n.]`.
pub fn is_unknown(text: &str) -> bool {
    let folded = fold(text);
    let folded = folded.trim_matches(|c| "[]()〔〕【】。. ".contains(c));
    let is_thing = |thing: &str| {
        thing.chars().all(|c| WORDS.unknown_things.contains(c))
            || ["place of publication ", "publisher ", "verlag ", "erscheinungsort "]
                .contains(&thing)
    };
    WORDS.unknown_words.iter().filter_map(|word| folded.strip_suffix(word.as_str())).any(is_thing)
        || (folded.contains('.') && WORDS.unknown_marks.contains(&key(folded)))
}

fn ends_in_abbreviation(text: &str) -> bool {
    let word = text.rsplit([' ', '.', '-', '[']).next().unwrap_or_default();
    let is_initial = word.chars().count() == 1
        && word.starts_with(|c: char| c.is_uppercase() || "pvn".contains(c));
    text.ends_with('.') || is_initial || WORDS.abbreviations.iter().any(|known| known == word)
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_imprint_is_taken_apart_in_each_of_its_forms() {
        let parts = |text| {
            super::imprint(text)
                .map(|found| format!("{}|{}|{}", found.place, found.publisher, found.date))
        };
        for text in [
            "上海 : 某書局, 1930",
            "上海 某書局 1930",
            "某書局〈上海〉，1930",
            "上海, 某書局, 1930",
            "[上海 : 某書局, 1930]",
        ] {
            assert_eq!(parts(text).as_deref(), Some("上海|某書局|1930"), "{text}");
        }
        for (text, expected) in [
            ("上海:某書局;香港:某店,1930", "上海; 香港|某書局; 某店|1930"),
            ("Sao ye shan fang, Qianlong 7 [1742]", "|Sao ye shan fang|Qianlong 7 [1742]"),
            ("某某出版社 , 1948", "|某某出版社|1948"),
            ("某某堂 明嘉靖22年[1543]", "|某某堂|明嘉靖22年[1543]"),
            ("某山房,民国三年", "|某山房|民国三年"),
            ("Some University Press, 1980", "|Some University Press|1980"),
        ] {
            assert_eq!(parts(text).as_deref(), Some(expected));
        }
        for text in [
            "Peiping, 1936",
            "甲書局, 乙書局, 1930",
            "清 光緒 十年",
            "民国 某書局 鉛印本",
            "安永三年〈序〉，寛政元年刊",
            "甲屋〈京都〉，乙屋〈江戸〉，安永3",
            "1930 : 某書局, 上海",
        ] {
            assert_eq!(parts(text), None, "{text}");
        }
    }

    #[test]
    fn what_is_not_known_is_no_name() {
        for text in [
            "[書写地不明]",
            "[刊者未詳]",
            "[筆寫者未詳]",
            "[製作者不明]",
            "[出版社不明]",
            "[S.l.",
            "s.n.]",
            "o.O.",
            "[publisher not identified]",
        ] {
            assert!(super::is_unknown(text), "{text}");
        }
        for text in ["開明書店", "原因不明", "SN", "S. Low"] {
            assert!(!super::is_unknown(text), "{text}");
        }
    }
    #[test]
    fn punctuation_goes_and_abbreviations_stay() {
        for (text, expected) in [
            ("本草綱目 :", "本草綱目"),
            ("李時珍.", "李時珍"),
            ("[China :", "China"),
            ("s.n.],", "s.n."),
            ("[1743].", "[1743]"),
            ("(釋,", "釋"),
            ("1816-1873)", "1816-1873"),
            ("Unschuld, Paul U.,", "Unschuld, Paul U."),
            ("2nd ed.", "2nd ed."),
            ("Why? /", "Why?"),
            ("نشر،", "نشر"),
        ] {
            assert_eq!(super::trim(text), expected);
        }
    }
}
