//! Takes apart an imprint, with the punctuation of ISBD or without.

use super::measures::is_numeral;
use crate::statement::{
    agent, date, fold, is_cjk, is_han,
    isbd::{self, Imprint},
    words::WORDS,
};

const GAPS: [char; 10] = [' ', '\u{3000}', ',', '，', '.', '．', '/', '-', ':', '：'];

pub fn read(text: &str) -> Option<Imprint<'_>> {
    isbd::imprint(text).or_else(|| around_date(text))
}

/// `某出版社 2005.08`, `London, Some Press [1925]`, `寛政九年 京都 林某兵衛 刊`.
fn around_date(text: &str) -> Option<Imprint<'_>> {
    const SHORTEST: usize = 11;
    const LONGEST: usize = 200;
    // Most cells are a date alone, and this is quicker than to read it.
    let may_have_names = !text.ends_with('年') || text.contains(GAPS);
    (may_have_names && (SHORTEST..=LONGEST).contains(&text.len())).then_some(())?;
    let words = date::bare(text).filter(|words| words.len() + 6 <= text.len())?;
    let (before, after) = text.split_once(words)?;
    let (names, date) = if before.is_empty() {
        let mut endings = ["刊行", "印行", "出版", "刊", "版", "印", ""].iter();
        (endings.find_map(|ending| after.strip_suffix(ending))?, words)
    } else {
        let names = before.trim_end_matches(['[', 'c', '©']);
        (names.ends_with(GAPS) && !after.contains(char::is_alphanumeric)).then_some(())?;
        (names, &text[names.len()..])
    };
    let (place, publisher) = place_and_publisher(names)?;
    Some(Imprint { place: place.into(), publisher: publisher.into(), date })
}

/// Either may be empty. `None` unless each is known for what it is.
pub fn place_and_publisher(names: &str) -> Option<(&str, &str)> {
    let names = names.trim_matches(|c| c != '.' && GAPS.contains(&c));
    let names = isbd::without_full_stop(names);
    (!names.contains(|c: char| c.is_ascii_digit() || "年;；([（".contains(c))).then_some(())?;
    if !names.contains(is_cjk) {
        return in_latin_letters(names);
    }
    match names.split_once(GAPS) {
        Some((place, rest)) => {
            let publisher = rest.trim_matches(GAPS);
            let is_whole = !publisher.contains(GAPS) && is_publisher(publisher);
            (is_town(place) && is_whole).then_some((place, publisher))
        }
        None if is_town(names) => Some((names, "")),
        None => is_publisher(names).then_some(("", names)),
    }
}

/// The house in `清光緒十年掃葉山房刻本` or `上海某某書局影印，1934`. Its town is left with it, since
/// that is as often part of its name.
pub fn publisher_in_edition(edition: &str) -> Option<&str> {
    // Other words after the verb may tell of a later printing or a copy.
    house_before(edition, |after| {
        !after.trim_start_matches(['本', '行']).starts_with(|c: char| c.is_alphanumeric())
    })
}

/// The same, or the house that cut the blocks for a later printing.
pub fn house_in_edition(edition: &str) -> Option<&str> {
    house_before(edition, |_| true)
}

/// `is_end` judges what follows the verb.
fn house_before(edition: &str, is_end: impl Fn(&str) -> bool) -> Option<&str> {
    const FARTHEST: usize = 40;
    let ends_name = |&(at, _): &(usize, char)| {
        let rest = fold(&edition[at..]);
        // 據某本影印 has the model before the verb, and 影印宋刊本 after it.
        let after_model = rest.strip_prefix('据').and_then(|rest| rest.split_once('本'));
        let rest = after_model.map_or(&*rest, |(_, rest)| rest);
        let mut afters =
            WORDS.publishing.iter().filter_map(|verb| rest.strip_prefix(verb.as_str()));
        rest.starts_with("影印") || afters.any(&is_end) || (rest.starts_with('藏') && is_end(rest))
    };
    let follows_firm = |&(at, _): &(usize, char)| isbd::is_firm(&edition[..at]);
    let (end, _) = edition.char_indices().take(FARTHEST).filter(follows_firm).find(ends_name)?;
    let words = date::bare(edition).filter(|words| edition[..end].starts_with(words));
    let name = edition[words.map_or(0, str::len)..end].trim_start_matches(GAPS);
    let name = name.strip_prefix(['时', '時']).filter(|_| words.is_some()).unwrap_or(name);
    is_plain_house(name).then_some(name)
}

/// Whether the text is the name of a house, with at most its town before it.
pub fn is_plain_house(text: &str) -> bool {
    let folded = fold(text);
    let is_short = |name: &str| {
        let Some(own) = WORDS.house_endings.iter().find_map(|end| name.strip_suffix(end.as_str()))
        else {
            return false;
        };
        let longest = if name.ends_with("出版社") { 8 } else { 2 };
        (2..=longest).contains(&own.chars().count())
            && own.chars().all(|c| is_han(c) && !WORDS.not_in_houses.contains(c))
            && !own.chars().all(is_numeral)
    };
    let town = folded.ceil_char_boundary(6);
    is_short(&folded) || (is_town(&folded[..town]) && is_short(&folded[town..]))
}

/// `Baltimore, Williams & Wilkins`, `Berkeley, Calif.`
fn in_latin_letters(names: &str) -> Option<(&str, &str)> {
    let mut parts = names.split(", ");
    let Some(town) = parts.next().filter(|town| is_town(town)) else {
        return WORDS.western_publishers.contains(&fold(names)).then_some(("", names));
    };
    let is_region = |part: &&str| part.ends_with('.') && part.len() <= 6 || part.len() == 2;
    let end = town.len() + parts.next().filter(is_region).map_or(0, |region| region.len() + 2);
    let publisher = names[end..].trim_start_matches([',', ' ']);
    // A single word may as well be a country or a second town.
    let is_name = isbd::is_firm(publisher)
        || publisher.contains(" & ")
        || WORDS.western_publishers.contains(&fold(publisher));
    (publisher.is_empty() || is_name).then_some((&names[..end], publisher))
}

pub fn is_town(name: &str) -> bool {
    let town = fold(name.trim_matches(['[', ']']));
    WORDS.towns.contains(&town)
        || agent::is_native_place(&town)
        || (town.ends_with('市') && town.len() < 13)
}

fn is_publisher(name: &str) -> bool {
    let words = fold(name).replace("出版", "");
    // 春某書局 and 序於某齋 have more than a name.
    let is_of_making = words
        .contains(['刻', '抄', '据', '影', '赠', '购', '藏', '于', '自', '版', '月'])
        || words.starts_with(['春', '夏', '秋', '冬', '孟', '仲', '季', '重', '初', '间']);
    (isbd::is_firm(name) || is_bookseller(name) || name.ends_with("出版")) && !is_of_making
}

/// As those of Edo were named.
pub fn is_bookseller(name: &str) -> bool {
    name.chars().count() > 3 && fold(name).ends_with(['卫', '门', '郎'])
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_edition_names_its_house_only_where_that_is_plain() {
        for (edition, house) in [
            ("清光緒十年掃葉山房刻本", Some("掃葉山房")),
            ("上海某某印书馆影印，1934", Some("上海某某印书馆")),
            ("清光绪时某某书局刊本", Some("某某书局")),
            ("清光绪二年某某书局据武英殿刊本重刊本", Some("某某书局")),
            ("民国间据某某书局刻本影印", None),
            ("清某某堂抄本", None),
            ("文淵閣影印本", None),
            ("庚申某某山房石印本", None),
            ("不詳書局石印本", None),
            ("明崇禎某某閣刻1956年某某出版社影印本", None),
            ("某某山房刻本傳抄本", None),
            ("复印某某出版社铅印本", None),
            ("清光緒十年序某某堂刻本", None),
            ("一九三一某县志局排印本", None),
            ("清某某堂据宋刊本抄", None),
            ("明刻清某某堂印本", None),
            ("清覆某某堂刻本", None),
            ("清光绪十年刻本", None),
        ] {
            assert_eq!(super::publisher_in_edition(edition), house, "{edition}");
        }
    }

    #[test]
    fn an_imprint_needs_no_punctuation_where_its_names_are_plain() {
        let parts =
            |text| super::read(text).map(|it| format!("{}|{}|{}", it.place, it.publisher, it.date));
        for (text, expected) in [
            ("某某出版社 2005.08", "|某某出版社|2005.08"),
            ("成都：某某出版社 1979.6", "成都|某某出版社|1979.6"),
            ("北京:某某出版社.1982", "北京|某某出版社|1982"),
            ("北京-某某出版社-1995", "北京|某某出版社|1995"),
            ("某某出版社/1990", "|某某出版社|1990"),
            ("清光绪十年（1884）上海某某山房", "|上海某某山房|清光绪十年（1884）"),
            ("广州，1974", "广州||1974"),
            ("某某出版, 1979.9", "|某某出版|1979.9"),
            ("寛政九年 京都 林某兵衛 刊", "京都|林某兵衛|寛政九年"),
            ("Baltimore, Roe & Lee, 1949.", "Baltimore|Roe & Lee|1949."),
            ("London, Roe, Lee & Co., 1925", "London|Roe, Lee & Co.|1925"),
            ("London : Roe, Lee & Co., 1925", "London|Roe, Lee & Co.|1925"),
            ("Macmillan, 1920.", "|Macmillan|1920."),
            ("Williams & Wilkins, 1949.", "|Williams & Wilkins|1949."),
            ("New York, Dover [1973]", "New York|Dover|[1973]"),
            ("Berkeley, Calif., 1966.", "Berkeley, Calif.||1966."),
            ("東京 : 某書店 , 東京 : 某社 (発売), 2001.5", "東京|某書店; 某社 (発売)|2001.5"),
        ] {
            assert_eq!(parts(text).as_deref(), Some(expected), "{text}");
        }
        for text in [
            "Late spring, 1949",
            "London, England, 1925",
            "Revised & enlarged, 1925",
            "Berlin, Heidelberg, 1985",
            "民国十年春某某书局",
            "清光绪十年序于某某斋",
            "清光绪十年某某堂刻本",
            "1956年购于某某书店",
            "民国三年据某某书局",
            "1930年某某书局 1935年某某书店",
        ] {
            assert_eq!(parts(text), None, "{text}");
        }
    }
}
