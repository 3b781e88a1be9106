//! What the transforms for MARC, MODS and RIS work out.

/// The years of 008 or of UNIMARC's 100: one, or two with nothing between. A digit that is not
/// known is `u` or blank, and 9999 means that it goes on.
pub fn coded_years(codes: &str) -> Option<String> {
    let year = |code: &str, unknown: &str| {
        let known = code.trim_end_matches(['u', '#', ' ', '-', '?']);
        let is_year =
            code.len() == 4 && known.len() > 1 && known.bytes().all(|byte| byte.is_ascii_digit());
        (is_year && !["0000", "9999"].contains(&known))
            .then(|| known.to_owned() + &unknown.repeat(4 - known.len()))
    };
    let (first, second) = codes.split_at_checked(4)?;
    let start = year(first, "0")?;
    Some(match year(second, "9").or_else(|| year(first, "9")) {
        _ if second == "9999" => format!("{start}-"),
        Some(end) if end > start => format!("{start}/{end}"),
        _ => start,
    })
}

/// `2020/01/15/` of RIS, or `20200115`, `185u` and `1995/9999` of MODS, as the reader of dates knows them.
pub fn plain_date(text: &str) -> Option<String> {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<_> = text.split('/').collect();
    match parts[..] {
        [day] if day.len() == 8 && is_number(day) => {
            Some(format!("{}-{}-{}", &day[..4], &day[4..6], &day[6..]))
        }
        [year] if year.len() == 4 => coded_years(year),
        // In EDTF it means "about", and elsewhere "from then on".
        [year] if year.len() == 5 && year.ends_with(['~', '%']) => {
            Some(format!("ca. {}", &year[..4]))
        }
        [first, last] if first.len() == 4 && last.len() == 4 => {
            coded_years(&format!("{first}{last}"))
        }
        [year, ref rest @ ..]
            if year.len() == 4
                && is_number(year)
                && rest.first().is_some_and(|month| month.len() <= 2) =>
        {
            let rest = rest.iter().take(2).take_while(|part| is_number(part));
            Some(rest.fold(year.to_owned(), |date, part| format!("{date}-{part:0>2}")))
        }
        _ => None,
    }
}

/// How many characters of a title do not count in filing. `An mo` and `Die da` are pinyin.
pub fn nonfiling(title: &str) -> usize {
    let Some((article, rest)) = title.split_once(' ') else { return 0 };
    let is_no_pinyin = |word: &str| {
        ["of", "to", "the", "for", "and"].contains(&word)
            || word
                .trim_end_matches(|c: char| !c.is_alphabetic())
                .ends_with(|c: char| c.is_ascii_lowercase() && !"aeiouvngr".contains(c))
            || word.len() > 8
    };
    let is_article = match article {
        "The" | "Les" | "Der" | "Das" => true,
        "A" | "An" | "Le" | "La" | "Die" => rest.split(' ').any(is_no_pinyin),
        _ => false,
    };
    if is_article { article.len() + 1 } else { 0 }
}

/// `is_said` tells that the cataloguer called it one.
pub fn issn(text: &str, is_said: bool) -> Option<&str> {
    let number =
        text.get(..4).filter(|start| start.eq_ignore_ascii_case("issn")).map(|_| &text[4..]);
    let number = number.or(is_said.then_some(text))?.trim_matches([' ', ':', '：']);
    let is_digit = |(at, byte): (usize, u8)| {
        byte.is_ascii_digit() || matches!((at, byte), (4, b'-') | (8, b'X' | b'x'))
    };
    (number.len() == 9 && number.bytes().enumerate().all(is_digit)).then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coded_years_become_spans() {
        for (codes, years) in [
            ("1743", Some("1743")),
            ("185u", Some("1850/1859")),
            ("18uu19uu", Some("1800/1999")),
            ("19959999", Some("1995-")),
            ("1981uuuu", Some("1981")),
            ("uuuu", None),
            ("1uuu", None),
        ] {
            assert_eq!(coded_years(codes).as_deref(), years, "{codes}");
        }
    }

    #[test]
    fn the_dates_of_ris_and_mods_become_plain() {
        for (text, plain) in [
            ("2020/1/15/", Some("2020-01-15")),
            ("2020///Spring", Some("2020")),
            ("19940315", Some("1994-03-15")),
            ("185u", Some("1850/1859")),
            ("1918~", Some("ca. 1918")),
            ("1995/9999", Some("1995-")),
            ("1995-01/1996-02", None),
            ("清光緒", None),
        ] {
            assert_eq!(plain_date(text).as_deref(), plain, "{text}");
        }
    }

    #[test]
    fn an_article_is_skipped_and_a_syllable_is_not() {
        let titles = ["The pulse", "A guide to herbs", "An mo liao fa", "Theory", "本草"];
        assert_eq!(titles.map(nonfiling), [4, 2, 0, 0, 0]);
    }
}
