//! Takes apart a description that is written as on a catalogue card:
//! `題名 / 責任者. -- 版本. -- 出版地 : 出版者, 出版年. -- 形態`.

mod edition;
mod imprint;
mod loose_imprint;
mod measures;
mod physical;
mod publisher;
mod tail;
mod title;

use super::{
    agent::{self, Habits},
    date, fold, is_cjk,
    isbd::{self, Imprint},
    private,
    words::WORDS,
};
use measures::is_juan_count;
use tail::{donor_in, without_extent, without_tail, without_words_after};
pub use title::title_and_statement;
use title::{starts_with_dynasty, with_title_alone};

pub use edition::edition_in_title;
pub use imprint::{house_in_edition, is_town, publisher_in_edition};
pub use loose_imprint::imprint;
pub use measures::{counts_parts, is_extent, is_size};
pub use publisher::{in_date, in_publisher};
pub use title::in_title;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Title,
    /// Of the title, in kana, Hangul or pinyin.
    Reading,
    /// The title in another language.
    Parallel,
    /// That of a further work in the book.
    OtherTitle,
    Statement,
    Edition,
    Place,
    Publisher,
    Date,
    Binding,
    Extent,
    Size,
    CallNumber,
    Series,
    /// Which of its 卷 the copy has.
    Holding,
    /// Who wrote in it.
    Inscription,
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
    for index in 0..card.len() {
        let (part, text) = &mut card[index];
        if !matches!(part, Part::Title | Part::Note)
            && let Some(donor) = donor_in(text)
        {
            // More authors may follow it. After an edition, the rest is about the copy too.
            let end = if *part == Part::Statement { donor.end } else { text.len() };
            let note = text.drain(donor.start..end).collect();
            card.push((Part::Note, note));
        }
    }
    card.retain(|(_, text)| !text.is_empty());
    with_title_alone(card)
}

/// Whether it has areas, and one of the later ones is understood.
pub fn is_card(text: &str) -> bool {
    text.len() <= LONGEST_CARD
        && text.contains(['—', '-', '－', '―'])
        && unwrapped(text).first().is_some_and(|line| areas(line).len() > 1)
        && read(text).iter().any(|(part, _)| !matches!(part, Part::Title | Part::Note))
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

/// Whether it ends in a role, though what stands before that may be no name.
pub fn may_be_statement(text: &str) -> bool {
    let is_role = |role: &String| fold(role).ends_with(['撰', '著', '编', '译', '辑']);
    let agents = agent::read(text, Habits::default()).unwrap_or_default();
    agents.last().is_some_and(|agent| agent.role.as_ref().is_some_and(is_role))
}

pub fn is_edition(text: &str) -> bool {
    let text = fold(text);
    WORDS.editions.iter().any(|kind| text.contains(kind))
        || ["版", "판", " ed", " edition", " aufl"]
            .iter()
            .any(|ending| text.trim_end_matches('.').ends_with(ending))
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
            || ["馆藏", "每套", "館藏"].iter().any(|word| piece.starts_with(word))
            || first.split_once(['赠', '贈']).is_some_and(|(_, gift)| is_extent(gift));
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
            || (line[at..].starts_with(". - ")
                && !(ends_in_day(&line[..at])
                    && rest.split_once('.').is_some_and(|(day, _)| ends_in_day(day))))
            || (line[at..].starts_with(".-")
                && rest.starts_with(is_cjk)
                && line[..at].contains(SLASHES));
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

/// `14 Mar. - 10 Apr.` is a span of days.
fn ends_in_day(text: &str) -> bool {
    const MONTHS: &str = "Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec";
    let mut words = text.rsplit(' ');
    words.next().is_some_and(|last| MONTHS.split(' ').any(|month| month == last))
        && words.next().is_some_and(|day| day.parse().is_ok_and(|day: u8| day <= 31))
}

/// `(某某叢書 ; 3)`. Other brackets may be about the copy.
fn series_in(area: &str) -> Option<&str> {
    let inner = area.trim_end_matches('.').strip_prefix(['(', '（'])?.strip_suffix([')', '）'])?;
    let (name, number) = inner.split_once([';', '；']).unwrap_or((inner, ""));
    let is_series = WORDS.series_endings.iter().any(|end| fold(name.trim()).ends_with(end));
    let is_number = number.trim().chars().all(|c| c.is_ascii_digit() || measures::is_numeral(c));
    let is_of_copy =
        fold(name).contains(['赠', '捐', '购', '借']) || private::may_be_private(inner);
    (is_series && is_number && !is_of_copy).then_some(inner)
}

fn read_head(area: &str, card: &mut Card) {
    let (area, tail) = without_tail(area);
    let parts = area.split_once(" / ").or_else(|| area.split_once(SLASHES));
    match parts.or_else(|| title_and_statement(area)) {
        Some((title, rest)) => {
            let (count, statement) = without_juan_count(rest.trim_start_matches(SLASHES).trim());
            card.extend([
                (Part::Title, title.trim().into()),
                (Part::Extent, count.into()),
                (Part::Statement, statement.into()),
            ])
        }
        None if is_extent(&area[binding(area).len()..]) => read_area(area, card),
        None => card.push((Part::Title, area.into())),
    }
    card.extend(tail);
}

/// Some cards have the count of 卷 after the slash, alone or before the author.
fn without_juan_count(text: &str) -> (&str, &str) {
    let ends = text.match_indices(['卷', '巻']).map(|(at, mark)| at + mark.len()).take(8);
    let end = ends.filter(|&end| is_juan_count(&text[..end])).last().unwrap_or(0);
    (&text[..end], text[end..].trim_start())
}

fn read_area(area: &str, card: &mut Card) {
    if let Some(parts) = physical::read(area) {
        return card.extend(parts);
    } else if let Some(series) = series_in(area) {
        return card.push((Part::Series, series.into()));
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
    let is_of_edition = |(part, text): &(Part, String)| {
        matches!(part, Part::Edition | Part::Binding) && !text.is_empty()
    };
    let is_first = !card.iter().any(is_later)
        || (area.ends_with('本') && is_edition(area) && !card.iter().any(is_of_edition));
    let folded = fold(area);
    let is_decree = ["官修", "敕撰", "敕编", "敕修"].iter().any(|end| folded.ends_with(end));
    let ends_in_role = is_first
        && starts_with_dynasty(area)
        && !area.contains('年')
        && folded.ends_with(|c| WORDS.authoring.contains(c));
    match isbd::imprint(area).filter(|Imprint { place, date, .. }| {
        place.chars().count() <= 20 && !is_edition(place) && is_dated(date)
    }) {
        Some(Imprint { place, publisher, date }) => {
            let (date, of_copy) = without_words_on_copy(date.trim_end_matches(['.', '；']));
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
        None if (is_statement(area) || ends_in_role) && !is_edition(area) => {
            card.push((Part::Statement, area.into()))
        }
        None if is_decree => card.push((Part::Note, area.into())),
        None if let Some((place, publisher)) = undated_imprint(area) => {
            card.extend([(Part::Place, place.into()), (Part::Publisher, publisher.into())])
        }
        None if is_first
            && (is_edition(area)
                || (is_dated(area) && area.contains(is_cjk) && !area.contains([':', '：']))
                || area.trim_end_matches('行').ends_with(['本', '印', '刊'])) =>
        {
            let (area, extent) = without_extent(area).unwrap_or((area, ""));
            let (edition, of_copy) = without_words_after(area);
            card.extend([
                (Part::Edition, edition.into()),
                (Part::Extent, extent.into()),
                (Part::Note, of_copy.into()),
            ])
        }
        None => card.push((Part::Note, area.into())),
    }
    card.push((Part::Note, note.into()));
}

fn undated_imprint(area: &str) -> Option<(&str, &str)> {
    area.contains([':', '：']).then(|| imprint::place_and_publisher(area))?
}

/// A card may run on from the date to who gave the book, and in how many volumes.
fn without_words_on_copy(text: &str) -> (&str, &str) {
    let words = date::read(text, &date::Context::default()).words;
    let (date, rest) = text.split_at(text.find(words).map_or(0, |at| at + words.len()));
    if fold(rest).contains(['赠', '捐', '函', '册']) { (date, rest) } else { (text, "") }
}

/// Sets apart the brackets at the end, unless they hold a date.
fn without_note(area: &str) -> (&str, &str) {
    let is_date = |bracket: &str| {
        let spare = if bracket.contains("再版") { 12 } else { 9 };
        date::bare(bracket).is_some_and(|words| words.len() + spare >= bracket.len())
    };
    let mut end = area.len();
    while area[..end].ends_with([')', '）'])
        && let Some(open) = area[..end].rfind(['(', '（']).filter(|&open| open > 0)
        && !is_date(&area[open..end])
    {
        end = area[..open].trim_end().len();
    }
    (&area[..end], area[end..].trim())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    pub(super) fn shown(card: Card) -> String {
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
            (
                "/·——上海：某局，1870（同治九年初版），1902（光绪二十八年再版）",
                "Place 上海|Publisher 某局|Date 1870（同治九年初版），1902（光绪二十八年再版）",
            ),
            ("某集／／（清）某某撰", "Title 某集|Statement （清）某某撰"),
            ("\n六册\n", "Extent 六册"),
            (
                "Herbs / by Wu Jun. - Beijing : Leaf, 1999",
                "Title Herbs|Statement by Wu Jun|Place Beijing|Publisher Leaf|Date 1999",
            ),
            ("某書. -- 12冊. -- (某某叢書 ; 3)", "Title 某書|Extent 12冊|Series 某某叢書 ; 3"),
            ("Herbs, 14 Mar. - 10 Apr. 2009", "Title Herbs, 14 Mar. - 10 Apr. 2009"),
            (
                "某書 / 張某編著. -- 臺中市 : 某學院, 民73. -- [12], 586面 : 圖 ; 27公分",
                "Title 某書|Statement 張某編著|Place 臺中市|Publisher 某學院|Date 民73|Extent [12], 586面|Note 圖|Size 27公分",
            ),
            (
                "某書. -- 2冊([32], 1600面) ; 21公分",
                "Title 某書|Extent 2冊([32], 1600面)|Size 21公分",
            ),
            (
                "某书六卷 （清）吴某撰 清嘉庆十八年 某堂刻本 线装四册",
                "Title 某书六卷|Statement （清）吴某撰|Edition 清嘉庆十八年 某堂刻本|Binding 线装|Extent 四册",
            ),
            (
                "/·——上海：某某局\n  馆藏一套一函四册",
                "Place 上海|Publisher 某某局|Extent 馆藏一套一函四册",
            ),
            ("Herbs. -- 2 v. (gift of B. Wu)", "Title Herbs|Extent 2 v.|Note (gift of B. Wu)"),
            ("某书. -- 10卷(4册). -- 清刻本", "Title 某书|Extent 10卷(4册)|Edition 清刻本"),
            ("/张某著(杨赠);成某注", "Statement 张某著;成某注|Note (杨赠)"),
            ("/·——刻本 清光绪十年 王某旧藏", "Edition 刻本 清光绪十年 王某旧藏"),
            ("/·——清某堂刊本何某旧藏", "Edition 清某堂刊本|Note 何某旧藏"),
            ("/·——某馆影印，1934 十五册", "Edition 某馆影印，1934|Extent 十五册"),
            (
                "/（清）纪某撰·——（清）乾隆四十七年官修·——清同治七年某局刊本",
                "Statement （清）纪某撰|Note （清）乾隆四十七年官修|Edition 清同治七年某局刊本",
            ),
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
    fn no_donor_is_in_a_part_that_is_published() {
        for text in [
            "/（唐）周某撰·——某馆影印宋刊本（某丛刊 杨赠） 与某集合一册",
            "/（宋）沈某撰（某丛刊 杨赠）",
            "/某某局编\n   杨赠一套一函一册",
            "/·——清刻本\n   线装四册（杨赠）",
            "某书. -- 12册. -- (杨某赠医学丛书)",
            "某书. -- 320页 ; 21cm + 光盘1张, 杨某借走",
            "某书 / 张某著. -- 上海 : 某局, 1902 (杨某赠 民国四年再版)",
        ] {
            let card = read(text);
            assert!(card.iter().any(|(part, _)| *part != Part::Note), "{text}");
            assert!(
                card.iter().all(|(part, text)| *part == Part::Note || !text.contains('杨')),
                "{text}"
            );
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
