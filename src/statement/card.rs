//! Takes apart a description that is written as on a catalogue card:
//! `題名 / 責任者. -- 版本. -- 出版地 : 出版者, 出版年. -- 形態`.

use super::{
    agent::{self, Habits},
    date, fold, is_cjk, is_han, is_hangul, is_kana,
    isbd::{self, Imprint},
    pinyin, private,
    words::WORDS,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Title,
    /// Of the title, in kana, Hangul or pinyin.
    Reading,
    /// The title in another language.
    Parallel,
    Statement,
    Edition,
    Place,
    Publisher,
    Date,
    Binding,
    Extent,
    Size,
    Note,
}

pub type Card = Vec<(Part, String)>;

const LONGEST_CARD: usize = 4000;
const SLASHES: [char; 2] = ['/', '／'];

/// Whatever the text is, it comes back in parts. What is not understood is a note.
pub fn read(text: &str) -> Card {
    if text.len() > LONGEST_CARD {
        return vec![(Part::Note, text.into())];
    }
    let mut card = Card::new();
    for (index, line) in unwrapped(text).iter().enumerate() {
        let mut areas = areas(line).into_iter();
        if let Some(first) = areas.next() {
            if index == 0 { read_head(first, &mut card) } else { read_area(first, &mut card) }
        }
        areas.for_each(|area| read_area(area, &mut card));
    }
    card.retain(|(_, text)| !text.is_empty());
    with_parallel(card)
}

/// Takes the `= Compendium of materia medica` off a title in another script.
fn with_parallel(mut card: Card) -> Card {
    let Some((Part::Title, whole)) = card.first_mut() else { return card };
    let parts = whole.split_once(['=', '＝']).map(|(one, other)| (one.trim(), other.trim()));
    let is_latin = |text: &str| {
        !text.contains(is_cjk) && text.chars().filter(char::is_ascii_lowercase).count() > 3
    };
    let Some((title, other)) = parts.filter(|(title, other)| {
        (title.contains(is_cjk) && is_latin(other)) || (is_latin(title) && other.contains(is_cjk))
    }) else {
        return card;
    };
    let part = if pinyin::is_romanised(title, other) { Part::Reading } else { Part::Parallel };
    let other = other.into();
    *whole = title.into();
    card.push((part, other));
    card
}

/// The parts of a title cell, if it holds more than the title.
pub fn in_title(text: &str) -> Option<Card> {
    // As NACSIS writes it: `素問識 / 多紀元簡著||ソモンシキ`.
    let is_reading = |text: &str| text.contains(is_kana) && !text.contains(is_han);
    let with_reading = || {
        let (text, reading) = text.split_once("||").filter(|(_, last)| is_reading(last))?;
        let mut card = after_title(text)?;
        card.push((Part::Reading, reading.trim().into()));
        Some(card)
    };
    let alone = || text.contains(['=', '＝']).then(|| vec![(Part::Title, text.into())]);
    let card = (with_reading().or_else(|| with_dashes(text)))
        .or_else(|| after_title(text))
        .or_else(|| with_hangul(text));
    match card {
        Some(card) => Some(with_parallel(card)),
        None => alone().map(with_parallel).filter(|card| card.len() > 1),
    }
}

/// `東醫寶鑑(동의보감)`, with a syllable for each ideograph.
fn with_hangul(text: &str) -> Option<Card> {
    let (title, reading) = text.strip_suffix(')')?.split_once('(')?;
    let count = |text: &str, wanted: fn(char) -> bool| {
        text.chars().filter(|c| *c != ' ').try_fold(0, |count, c| wanted(c).then_some(count + 1))
    };
    (count(title, is_han).filter(|&count| count > 0)? == count(reading, is_hangul)?)
        .then(|| vec![(Part::Title, title.trim().into()), (Part::Reading, reading.into())])
}

/// `黃帝內經素問-唐-王冰` and `顱顖經-宋-`, as Kanripo names its texts.
fn with_dashes(text: &str) -> Option<Card> {
    let (title, statement) = text.split_once('-').filter(|(title, _)| title.ends_with(is_han))?;
    let (dynasty, name) = statement.split_once('-')?;
    let is_name = (2..=6).contains(&name.chars().count()) && name.chars().all(is_han);
    let author = match name {
        _ if !date::is_dynasty_name(dynasty) && statement != "-" => return None,
        "" => "",
        _ if is_name && !date::is_dynasty_name(name) => statement,
        _ => return None,
    };
    Some(vec![
        (Part::Title, title.into()),
        (Part::Statement, author.into()),
        (Part::Note, dynasty.into()),
    ])
}

fn after_title(text: &str) -> Option<Card> {
    let may_hold_more = text.contains(['/', '／', '(', '（', '[', '〔', ' ', '\u{3000}', '—', '-']);
    if !may_hold_more || text.len() > LONGEST_CARD {
        return None;
    } else if is_card(text) {
        return Some(read(text)).filter(|card| matches!(card.first(), Some((Part::Title, _))));
    }
    // What a library system leaves of the statement that it has in another column.
    let (title, statement) =
        text.strip_suffix(" /").map(|title| (title, "")).or_else(|| title_and_statement(text))?;
    Some(vec![(Part::Title, title.into()), (Part::Statement, statement.into())])
}

/// The parts of a publisher's cell, if it has the place or the date too.
pub fn in_publisher(text: &str) -> Option<Card> {
    dated_publisher(text).or_else(|| placed_publisher(text))
}

/// `北京：某社`, `京都 某堂某`, `Berkeley : Some Press`. In `文部省 : 某社` and `發行：某社`, the first is no place.
fn placed_publisher(text: &str) -> Option<Card> {
    let after_town = || {
        let parts = text.split_once([' ', '\u{3000}']);
        parts.filter(|(first, rest)| WORDS.towns.contains(&fold(first)) && rest.chars().count() > 2)
    };
    let (place, publisher) = text.split_once([':', '：']).or_else(after_town)?;
    let (place, publisher) = (isbd::trim(place), publisher.trim());
    let town = fold(place.trim_matches(['[', ']']));
    let is_town = match town.contains(is_cjk) {
        true => {
            WORDS.towns.contains(&town)
                || agent::is_native_place(&town)
                || (town.ends_with('市') && town.len() < 13)
        }
        false => text.contains(" : ") && town.split(' ').count() <= 3 && !agent::is_body(&place),
    };
    let is_one = !publisher.is_empty() && !publisher.contains([':', '：', ';', '；']);
    (is_town && is_one).then(|| vec![(Part::Publisher, publisher.into()), (Part::Place, place)])
}

/// `北京：某社，1982`, `某書店, 1989.10`.
fn dated_publisher(text: &str) -> Option<Card> {
    let (rest, date) = text.rsplit_once([',', '，']).filter(|_| text.len() <= LONGEST_CARD)?;
    let date = date.trim();
    let is_date = date::bare(date).is_some_and(|words| words.len() + 4 >= date.len())
        && date.contains(|c: char| c.is_ascii_digit() || c == '年');
    is_date.then_some(())?;
    let (place, publisher) = match isbd::imprint(text) {
        // A cell with more in it than these three stays whole.
        Some(found) if found.date != date || rest.contains([';', '；']) => return None,
        // 文部省 : 某社 are two publishers.
        Some(found) if !is_publisher(&found.place) => (found.place, found.publisher),
        _ => (String::new(), rest.trim().into()),
    };
    Some(vec![(Part::Publisher, publisher), (Part::Place, place), (Part::Date, date.into())])
}

/// An office, or a bookseller of Edo.
fn is_publisher(name: &str) -> bool {
    agent::is_body(name) || (name.chars().count() > 3 && fold(name).ends_with(['卫', '门', '郎']))
}

/// Whether it has areas, and one of the later ones is understood.
pub fn is_card(text: &str) -> bool {
    text.len() <= LONGEST_CARD
        && text.contains(['—', '-', '－', '―'])
        && unwrapped(text).first().is_some_and(|line| areas(line).len() > 1)
        && read(text).iter().any(|(part, _)| !matches!(part, Part::Title | Part::Note))
}

/// `本草綱目 / 李時珍撰` or `本草綱目五十二卷 (明)李時珍撰`. A title may have a slash or a name of its own.
fn title_and_statement(text: &str) -> Option<(&str, &str)> {
    const MOST_TRIED: usize = 4;
    let starts = text.match_indices(['/', '／', '(', '（', '[', '〔', ' ', '\u{3000}']).filter(
        |(at, mark)| {
            let before = text[..*at].trim_end();
            match *mark {
                "/" | "／" => true,
                " " | "\u{3000}" => {
                    before.ends_with(['卷', '巻', '種', '种'])
                        && !text[*at..].trim_start().starts_with(SLASHES)
                }
                _ => starts_with_dynasty(&text[*at..]),
            }
        },
    );
    starts.take(MOST_TRIED).find_map(|(at, mark)| {
        let (title, statement) = (text[..at].trim(), text[at..].trim_start_matches(SLASHES).trim());
        let is_set_off = mark.starts_with(SLASHES) && text[..at].ends_with(' ');
        if mark.starts_with(SLASHES) && agent::is_nobody(statement.trim_matches(['[', ']'])) {
            return (!title.is_empty()).then_some((title, statement));
        }
        let agents = agent::read(statement, Habits::default())?;
        // 傷寒論 / 太陽病編 names a part, and 醫宗金鑑 / 方劑彙編 too.
        let is_author = |agent: &agent::Agent| {
            let role = fold(agent.role.as_deref().unwrap_or_default());
            let is_marked = agent.dynasty.is_some()
                || agent::is_known(&agent.name)
                || agent::is_body(&agent.name)
                || (is_set_off && agent::is_japanese_name(&agent.name))
                || (is_set_off && statement.contains(&format!("{} ", agent.name)));
            (!role.is_empty() && is_marked && !agent.is_doubtful)
                || ((is_set_off || !agent.is_doubtful)
                    && ["撰", "著", "主编", "编集", "监修"].iter().any(|word| role.ends_with(word)))
        };
        let is_by = is_set_off && (statement.starts_with("by ") || statement.contains("ed by "));
        (!title.is_empty() && (is_by || agents.iter().any(is_author)) && !is_first_author(title))
            .then_some((title, statement))
    })
}

/// `(明)李時珍撰 (清)張紹棠校` has no title. 金匱論注 only looks like a name and a role.
fn is_first_author(text: &str) -> bool {
    (starts_with_dynasty(text) || text.ends_with('撰')) && is_statement(text)
}

fn starts_with_dynasty(text: &str) -> bool {
    text.strip_prefix(['(', '（', '[', '〔'])
        .and_then(|rest| rest.split([')', '）', ']', '〕']).next())
        .is_some_and(date::is_dynasty_name)
}

/// Whether it names an author beyond doubt. 本草集注 has the shape of a name and a role too.
pub fn is_statement(text: &str) -> bool {
    let is_author = |agent: &agent::Agent| {
        let role = fold(agent.role.as_deref().unwrap_or_default());
        let is_named = agent.dynasty.is_some()
            || !agent.descriptions.is_empty()
            || agent::is_chinese_name(&agent.name)
            || agent::is_body(&agent.name)
            || role.ends_with(['撰', '著']);
        is_named && role.contains(|c| WORDS.authoring.contains(c))
    };
    agent::read(text, Habits::default()).is_some_and(|agents| {
        agents.first().is_some_and(|first| !first.is_doubtful) && agents.iter().any(is_author)
    })
}

pub fn is_edition(text: &str) -> bool {
    let text = fold(text);
    WORDS.editions.iter().any(|kind| text.contains(kind))
        || ["版", "판", " ed", " edition", " aufl"]
            .iter()
            .any(|ending| text.trim_end_matches('.').ends_with(ending))
}

fn is_numeral(c: char) -> bool {
    c.is_ascii_digit() || "一二两三四五六七八九十百千廿卅".contains(c)
}

/// `一函四册`, `存2册`, `320页`, `52 juan in 24 v.`
pub fn is_extent(text: &str) -> bool {
    let text = fold(text);
    // xxiv, 500 p.
    let counted = text.trim_start_matches(['存', '共', '全', 'x', 'v', 'i', 'l', ',', ' ']);
    let rest = counted.trim_start_matches(is_numeral);
    let is_mark = |c: char| is_numeral(c) || " (),.[]".contains(c);
    let mut units = rest.split(is_mark).filter(|unit| !unit.is_empty());
    let is_unit = |unit: &str| {
        unit.chars().all(|c| WORDS.units.contains(c))
            || WORDS.western_units.iter().any(|known| known == unit)
    };
    // A count of 卷 alone belongs to the title.
    rest.len() < counted.len()
        && units.clone().all(is_unit)
        && units.any(|unit| !["卷", "juan", "in"].contains(&unit))
}

/// `六卷`, `不分卷`, `三十卷, 首一卷`.
pub fn is_juan_count(text: &str) -> bool {
    let text = fold(text);
    let is_part = |c: char| is_numeral(c) || "卷首末附录目不分存, ;、".contains(c);
    text.ends_with('卷')
        && text.starts_with(|c| is_numeral(c) || "不存".contains(c))
        && text.chars().all(is_part)
}

/// Like [`is_juan_count`], and with the parts named: `52卷, 附圖2卷`, `[52 juan]`, `附圖二卷`, `二十一種`.
pub fn counts_parts(text: &str) -> bool {
    let text = fold(text.trim_matches(['[', ']']));
    let first = text.split([',', '、', ';']).next().unwrap_or_default().trim();
    let is_romanised =
        first.strip_suffix(" juan").is_some_and(|count| count.parse::<u16>().is_ok());
    let counts_works = first
        .strip_suffix('种')
        .is_some_and(|count| !count.is_empty() && count.chars().all(is_numeral));
    let is_first_count =
        is_juan_count(first.trim_start_matches(['附', '图', '首', '末', '目', '录']));
    is_juan_count(&text)
        || ((is_first_count || counts_works) && text.ends_with(['卷', '种']))
        || (is_romanised && text.ends_with(" juan"))
}

pub fn is_size(text: &str) -> bool {
    let text = fold(text);
    let number = ["cm", "厘米", "公分"]
        .iter()
        .find_map(|unit| text.trim_end_matches('.').strip_suffix(unit));
    number.is_some_and(|number| number.chars().all(|c| c.is_ascii_digit() || " .x×*".contains(c)))
}

/// The binding that the text starts with.
fn binding(text: &str) -> &str {
    let found = WORDS.bindings.iter().find(|binding| fold(text).starts_with(*binding));
    let length = found.map_or(0, |binding| binding.chars().count());
    &text[..text.char_indices().nth(length).map_or(text.len(), |(at, _)| at)]
}

/// Lines are broken anywhere to fit the card. Only the description of the copy starts one of its own.
fn unwrapped(text: &str) -> Vec<String> {
    let pieces = text
        .lines()
        .flat_map(|line| line.split("  "))
        .map(str::trim)
        .filter(|piece| !piece.is_empty());
    let mut lines = Vec::<String>::new();
    for piece in pieces {
        let first = piece.split([' ', '，', ',', '：', '（', ';', '；']).next().unwrap_or(piece);
        let is_of_copy = !binding(piece).is_empty()
            || is_extent(first)
            || ["馆藏", "每套", "館藏"].iter().any(|word| piece.starts_with(word));
        match lines.last_mut() {
            Some(last) if !is_of_copy && !is_extent(&last[binding(last).len()..]) => {
                if !last.ends_with(is_cjk)
                    && last.ends_with(|c: char| c.is_ascii())
                    && piece.starts_with(|c: char| c.is_ascii())
                {
                    last.push(' ');
                }
                last.push_str(piece);
            }
            _ => lines.push(piece.into()),
        }
    }
    lines
}

/// A full stop and a dash stand between areas: `. -- `, `.—`, `·——`.
fn areas(line: &str) -> Vec<&str> {
    let (mut areas, mut start) = (Vec::new(), 0);
    let mut stops: Vec<_> =
        line.match_indices(['.', '．', '·', '。']).chain(line.match_indices("——")).collect();
    stops.sort_unstable();
    for (at, stop) in stops {
        let dashes = line[at + stop.len()..].trim_start();
        let rest = dashes.trim_start_matches(['—', '-', '－', '―', ' ']);
        let is_long = dashes[..dashes.len() - rest.len()].trim_end().len() > 1
            || line[at..].starts_with(". - ");
        // With no full stop, it may be a dash in the title.
        let is_past_title = stop != "——" || line[..at].contains(SLASHES);
        if (is_long || stop == "——") && is_past_title && at >= start {
            areas.push(line[start..at].trim());
            start = line.len() - rest.len();
        }
    }
    areas.push(line[start..].trim());
    areas
}

fn read_head(area: &str, card: &mut Card) {
    let parts = area.split_once(" / ").or_else(|| area.split_once(SLASHES));
    match parts.or_else(|| title_and_statement(area)) {
        Some((title, rest)) => {
            let (count, statement) = without_juan_count(rest.trim());
            card.extend([
                (Part::Title, title.trim().into()),
                (Part::Extent, count.into()),
                (Part::Statement, statement.into()),
            ])
        }
        None if is_extent(&area[binding(area).len()..]) => read_area(area, card),
        None => card.push((Part::Title, area.into())),
    }
}

/// Some cards have the count of 卷 after the slash, alone or before the author.
fn without_juan_count(text: &str) -> (&str, &str) {
    let ends = text.match_indices(['卷', '巻']).map(|(at, mark)| at + mark.len()).take(8);
    let end = ends.filter(|&end| is_juan_count(&text[..end])).last().unwrap_or(0);
    (&text[..end], text[end..].trim_start())
}

fn read_area(area: &str, card: &mut Card) {
    let binding = binding(area);
    let physical: Vec<_> =
        area[binding.len()..].split([';', '；', ':', '：', '，']).map(str::trim).collect();
    if !binding.is_empty() || physical.first().is_some_and(|first| is_extent(first)) {
        card.push((Part::Binding, binding.into()));
        let part_of = |text| match text {
            _ if is_extent(text) && !text.starts_with('共') => Part::Extent,
            _ if is_size(text) => Part::Size,
            _ => Part::Note,
        };
        return card.extend(physical.into_iter().map(|text| (part_of(text), text.into())));
    }
    let (area, note) = without_note(area);
    if private::may_be_private(area) {
        return card.extend([area, note].map(|text| (Part::Note, text.into())));
    }
    let is_dated = |text: &str| date::read(text, &date::Context::default()).span.is_some();
    // A count of 卷 belongs to the title, and so comes before the edition.
    let is_later = |(part, text): &(Part, String)| match part {
        Part::Extent => !text.is_empty() && !is_juan_count(text),
        _ => matches!(part, Part::Edition | Part::Binding),
    };
    let is_first = !card.iter().any(is_later);
    match isbd::imprint(area).filter(|Imprint { place, date, .. }| {
        place.chars().count() <= 20 && !is_edition(place) && is_dated(date)
    }) {
        Some(Imprint { place, publisher, date }) => {
            let (date, of_copy) = without_words_on_copy(date.trim_end_matches('.'));
            card.extend([
                (Part::Place, place),
                (Part::Publisher, publisher),
                (Part::Date, date.into()),
                (Part::Note, of_copy.into()),
            ])
        }
        None if date::bare(area).is_some_and(|words| words.len() + 3 >= area.len())
            && is_dated(area) =>
        {
            card.push((Part::Date, area.into()))
        }
        None if is_statement(area) && !is_edition(area) => {
            card.push((Part::Statement, area.into()))
        }
        None if is_first
            && (is_edition(area)
                || (is_dated(area) && area.contains(is_cjk) && !area.contains([':', '：']))
                || area.ends_with(['本', '印', '刊'])) =>
        {
            card.push((Part::Edition, area.into()))
        }
        None => card.push((Part::Note, area.into())),
    }
    card.push((Part::Note, note.into()));
}

/// A card may run on from the date to who gave the book, and in how many volumes.
fn without_words_on_copy(text: &str) -> (&str, &str) {
    let words = date::read(text, &date::Context::default()).words;
    let (date, rest) = text.split_at(text.find(words).map_or(0, |at| at + words.len()));
    if fold(rest).contains(['赠', '捐', '函', '册']) { (date, rest) } else { (text, "") }
}

/// Sets apart the brackets at the end, unless they hold a date.
fn without_note(area: &str) -> (&str, &str) {
    let mut end = area.len();
    while area[..end].ends_with([')', '）'])
        && let Some(open) = area[..end].rfind(['(', '（']).filter(|&open| open > 0)
        && date::bare(&area[open..end]).is_none_or(|words| words.len() + 9 < end - open)
    {
        end = area[..open].trim_end().len();
    }
    (&area[..end], area[end..].trim())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn shown(card: Card) -> String {
        card.iter().map(|(part, text)| format!("{part:?} {text}")).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn a_card_is_taken_apart() {
        for (text, expected) in [
            (
                "醫宗必讀 / (明)李中梓撰. -- 第2版. -- 上海 : 某書局, 1957. -- 320頁 ; 21cm",
                "Title 醫宗必讀|Statement (明)李中梓撰|Edition 第2版|Place 上海|Publisher 某書局|Date 1957|Extent 320頁|Size 21cm",
            ),
            (
                " /（清）汪昂撰·——清光绪\r\n    五年某堂刻本（某某赠）\r\n   线装四册\r\n",
                "Statement （清）汪昂撰|Edition 清光绪五年某堂刻本|Note （某某赠）|Binding 线装|Extent 四册",
            ),
            (
                "/·——上海：某局，1890（光绪十六年）",
                "Place 上海|Publisher 某局|Date 1890（光绪十六年）",
            ),
            (
                "/·——上海：某局，1876（光绪二年）某某赠一函",
                "Place 上海|Publisher 某局|Date 1876（光绪二年）|Note 某某赠一函",
            ),
            ("\n六册\n", "Extent 六册"),
            ("/十二卷·——清刻本", "Extent 十二卷|Edition 清刻本"),
            ("醫貫/六卷（明）趙獻可撰", "Title 醫貫|Extent 六卷|Statement （明）趙獻可撰"),
            (
                "Herbs / Ann Lee. -- 2nd ed. -- Troy, N.Y. : Leaf, c2000. -- xi, 50 p. ; 23 cm. -- Gift of B. Wu, 2005",
                "Title Herbs|Statement Ann Lee|Edition 2nd ed|Place Troy, N.Y.|Publisher Leaf|Date c2000|Extent xi, 50 p.|Size 23 cm|Note Gift of B. Wu, 2005",
            ),
        ] {
            assert_eq!(shown(read(text)), expected);
        }
    }

    #[test]
    fn a_title_loses_only_what_is_a_statement_for_sure() {
        for (text, expected) in [
            ("養生訓 / 貝原益軒著", "Title 養生訓|Statement 貝原益軒著"),
            ("醫貫六卷　（明）趙獻可撰", "Title 醫貫六卷|Statement （明）趙獻可撰"),
            ("(校正)金匱論注 (清)徐彬撰", "Title (校正)金匱論注|Statement (清)徐彬撰"),
            ("某本草. 巻之1-4 / 某原某信 編録", "Title 某本草. 巻之1-4|Statement 某原某信 編録"),
            ("Yi guan / Zhao Xianke zhuan.", "Title Yi guan|Statement Zhao Xianke zhuan."),
            ("醫貫 : 六卷 / 趙獻可撰", "Title 醫貫 : 六卷|Statement 趙獻可撰"),
            (
                "素問識 / 多紀元簡著||ソモンシキ",
                "Title 素問識|Statement 多紀元簡著|Reading ソモンシキ",
            ),
            ("銀海精微二卷 （□）□□撰", "Title 銀海精微二卷|Statement （□）□□撰"),
            ("某經-唐-王冰", "Title 某經|Statement 唐-王冰|Note 唐"),
            ("某方 / 太醫院編.", "Title 某方|Statement 太醫院編."),
            ("藥性歌 / [著者未詳]", "Title 藥性歌|Statement [著者未詳]"),
            ("東醫寶鑑(동의보감)", "Title 東醫寶鑑|Reading 동의보감"),
            ("祖传秘方/佚名", "Title 祖传秘方|Statement 佚名"),
            ("Herbs / by Ann Lee", "Title Herbs|Statement by Ann Lee"),
            (
                "針灸学 = Acupuncture / 張某主編",
                "Title 針灸学|Statement 張某主編|Parallel Acupuncture",
            ),
            ("本草纲目＝Ben cao gang mu", "Title 本草纲目|Reading Ben cao gang mu"),
        ] {
            assert_eq!(in_title(text).map(shown).as_deref(), Some(expected));
        }
        for title in [
            "素問/靈樞集注",
            "傷寒論 / 太陽病編",
            "醫宗金鑑 / 方劑彙編",
            "TCP/IP",
            "東醫寶鑑(상권)",
            "能量=mc2",
            "醫史-唐-宋",
            "解体新書||ターヘル・アナトミア",
            "Yin / Yang",
            "笛卡儿——方法论",
            "本草(明)版本考",
            "傷寒論十卷 傷寒明理論",
            "1901.-1905",
            "(明)李時珍撰 (清)張紹棠校",
            "（漢）張機撰（晉）王叔和編（金）成無己注",
            "李時珍撰 (清)張紹棠校",
        ] {
            assert_eq!(in_title(title), None, "{title}");
        }
    }

    #[test]
    fn a_publisher_loses_only_what_is_a_place() {
        for (text, expected) in [
            ("上海：商务印书馆", Some("Publisher 商务印书馆|Place 上海")),
            ("京都 某堂庄左衞門", Some("Publisher 某堂庄左衞門|Place 京都")),
            ("New York : Leaf", Some("Publisher Leaf|Place New York")),
            ("文部省 : 某社", None),
            ("小林新兵衛 : 嵩山房", None),
            ("小林新兵衛 : 嵩山房, 1800", Some("Publisher 小林新兵衛 : 嵩山房|Place |Date 1800")),
            ("某某堂：某某藏板", None),
            ("發行：某社", None),
            ("上海：甲社；香港：乙店", None),
            ("Some Press : Leaf", None),
        ] {
            assert_eq!(in_publisher(text).map(shown).as_deref(), expected, "{text}");
        }
    }

    proptest! {
        #![proptest_config(crate::statement::seeded())]

        #[test]
        fn no_letter_is_lost(text in "(線裝|三冊|刻本|王冰撰|1957|cm|·——|\\. -- |[/:,;（）\\n ]|\\PC){0,14}") {
            let kept: String = read(&text).into_iter().map(|(_, text)| text).collect();
            let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).count();
            prop_assert_eq!(letters(&kept), letters(&text));
        }
    }
}
