//! Takes apart a cell that has more than the title in it.

use super::{
    Card, LONGEST_CARD, Part, SLASHES, is_card, is_extent, is_statement, measures::is_numeral,
    read, tail::without_tail,
};
use crate::statement::{
    agent::{self, Habits},
    date, fold, is_cjk, is_han, is_hangul, is_kana, key, pinyin,
    words::WORDS,
};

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
    let alone = || {
        (text.contains(['=', '＝', '册', '冊']) || text.ends_with('卷'))
            .then(|| vec![(Part::Title, text.into())])
    };
    let card = (with_reading().or_else(|| with_dashes(text)))
        .or_else(|| after_title(text))
        .or_else(|| with_hangul(text))
        .or_else(|| with_pinyin(text))
        .or_else(|| after_shelf_mark(text));
    match card {
        Some(card) => Some(with_title_alone(card)),
        None => alone().map(with_title_alone).filter(|card| card.len() > 1),
    }
}

/// Makes parts of their own of what else the title has in it.
pub fn with_title_alone(card: Card) -> Card {
    with_series(with_extent(with_parallel(card)))
}

/// Takes the series off `某某叢書 某集四卷`. In `某某全書 卷三` or `某某叢書 續編四卷`, it is the title.
fn with_series(mut card: Card) -> Card {
    let Some((Part::Title, whole)) = card.first_mut() else { return card };
    let halves = whole.split_once([' ', '\u{3000}']).filter(|(series, _)| {
        let series = fold(series);
        series.chars().count() > 3 && WORDS.series_endings.iter().any(|end| series.ends_with(end))
    });
    let run_on = || {
        WORDS
            .series
            .iter()
            .find(|name| whole.starts_with(*name))
            .map(|name| whole.split_at(name.len()))
    };
    let halves = halves.or_else(run_on);
    let Some((series, title)) = halves.map(|(series, title)| (series, title.trim_start())) else {
        return card;
    };
    let name = title
        .split(|c| is_numeral(c) || c == '卷')
        .find(|part| !part.is_empty())
        .map(fold)
        .unwrap_or_default();
    let is_own =
        !name.starts_with(['附', '存', '第', '不', '首', '续', '初', '目', '总', '提', '补']);
    if is_own && name.chars().count() > 1 && title.ends_with('卷') && title.starts_with(is_han) {
        let series = (Part::Series, series.into());
        *whole = title.into();
        card.push(series);
    }
    card
}

/// Takes the 四册 off `某集十五卷四册`. `第一卷四册` is a number of a serial.
fn with_extent(mut card: Card) -> Card {
    let Some((Part::Title, title)) = card.first_mut() else { return card };
    let Some(end) = title.rfind('卷').map(|at| at + '卷'.len_utf8()) else { return card };
    let (counted, extent) = (&title[..end - '卷'.len_utf8()], title[end..].trim_start());
    let is_counted = counted.ends_with(|c| is_numeral(c) || c == '分') && !title.contains('第');
    if is_counted && extent.ends_with(['册', '冊']) && !extent.contains(' ') && is_extent(extent)
    {
        let extent = title.split_off(end).trim_start().into();
        card.push((Part::Extent, extent));
    }
    card
}

/// `某字0468某某文集二卷`. The title of an old book has no such number.
fn after_shelf_mark(text: &str) -> Option<Card> {
    let number = text.trim_start_matches(is_han);
    let title = number.strip_prefix('0')?.trim_start_matches(|c: char| c.is_ascii_digit());
    let mark = &text[..text.len() - title.len()];
    let is_mark =
        number.len() - title.len() >= 4 && text[..text.len() - number.len()].chars().count() <= 4;
    let title = title.trim_start();
    let after = title.rsplit_once('卷').map(|(_, after)| after);
    let is_title = title.starts_with(is_han)
        && after.is_some_and(|after| after.is_empty() || is_extent(after));
    (is_mark && is_title)
        .then(|| vec![(Part::Title, title.into()), (Part::CallNumber, mark.into())])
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
    let other = (other_script(title, other), other.into());
    *whole = title.into();
    card.push(other);
    card
}

fn other_script(title: &str, other: &str) -> Part {
    if pinyin::is_romanised(title, other) { Part::Reading } else { Part::Parallel }
}

/// `Ben cao bei yao 本草備要`, in either order.
fn with_pinyin(text: &str) -> Option<Card> {
    let is_latin_first = !text.starts_with(is_han);
    let (first, last) = text.split_at(text.find(|c| is_han(c) == is_latin_first)?);
    let (title, reading) = if is_latin_first { (last, first) } else { (first, last) };
    let is_set_off = first.ends_with(' ') || last.starts_with(' ');
    let reading = reading.trim();
    (is_set_off
        && reading.starts_with(char::is_alphabetic)
        && title.chars().all(is_han)
        && !reading.contains(is_cjk)
        && key(&pinyin::transcribe(title)) == key(reading))
    .then(|| vec![(Part::Title, title.into()), (Part::Reading, reading.into())])
}

/// `東醫寶鑑(동의보감)`, with a syllable for each ideograph.
fn with_hangul(text: &str) -> Option<Card> {
    let (title, reading) = text.strip_suffix(')')?.split_once('(')?;
    let count = |text: &str, wanted: fn(char) -> bool| {
        text.chars().filter(|c| *c != ' ').try_fold(0, |count, c| wanted(c).then_some(count + 1))
    };
    // 本草學(개정판) is a revised edition.
    let is_spelled = |&(syllable, own): &(char, &str)| {
        !reading.ends_with(syllable) || title.trim_end().ends_with(|c| own.contains(c))
    };
    [('판', "版板判"), ('본', "本"), ('권', "卷巻券權"), ('하', "下河夏荷")]
        .iter()
        .all(is_spelled)
        .then_some(())?;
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
    let (text, mut tail) = without_tail(text);
    // 本草綱目 / 李時珍撰 = Ben cao gang mu / Li Shizhen zhuan
    let halves = text.split_once(" = ").filter(|(own, _)| own.contains(" / "));
    // Primo has the two scripts so, in either order.
    let halves = halves.or_else(|| {
        let (one, other) = text.split_once(".; ")?;
        let halves = if one.contains(is_cjk) { (one, other) } else { (other, one) };
        let (title, _) = halves.0.split_once(" / ")?;
        (halves.1.contains(" / ") || pinyin::is_romanised(title, halves.1)).then_some(halves)
    });
    let (text, parallel) = halves
        .filter(|(own, other)| own.contains(is_cjk) != other.contains(is_cjk))
        .unwrap_or((text, ""));
    if let Some((other, statement)) = parallel.split_once(" / ") {
        let part = other_script(text.split(" / ").next().unwrap_or(text), other);
        tail.extend([(part, other.into()), (Part::Note, statement.into())]);
    } else {
        let title = text.split(" / ").next().unwrap_or(text);
        let is_reading = !parallel.is_empty() && pinyin::is_romanised(title, parallel);
        tail.push((if is_reading { Part::Reading } else { Part::Note }, parallel.into()));
    }
    tail.retain(|(_, text)| !text.is_empty());
    // What a library system leaves of the statement that it has in another column.
    let bare = text
        .strip_suffix(" /")
        .or(text.strip_suffix(SLASHES).filter(|title| title.ends_with(is_han)));
    let is_alone = !tail.is_empty() && text.ends_with('卷') && !text.contains([' ', '\u{3000}']);
    let bare = bare.or(is_alone.then_some(text));
    let (title, statement) = bare.map(|title| (title, "")).or_else(|| title_and_statement(text))?;
    let card = [(Part::Title, title.into()), (Part::Statement, statement.into())];
    let others = further_works(statement).map(|title| (Part::OtherTitle, title.into()));
    Some(card.into_iter().chain(others).chain(tail).collect())
}

/// The 某書三卷 of `(清)甲撰 某書三卷 (清)乙輯`. 附錄一卷 is only a part of the first work.
fn further_works(statement: &str) -> impl Iterator<Item = &str> {
    let words = statement.split_whitespace();
    let is_work = |word: &str| {
        let folded = fold(word);
        let name = folded.trim_end_matches(|c| "卷一二三四五六七八九十百不分".contains(c));
        folded.ends_with('卷')
            && name.chars().count() > 2
            && name.chars().all(is_han)
            && !name.starts_with(['附', '首', '末', '卷', '存'])
    };
    let pairs = words.clone().zip(words.skip(1)).skip(1);
    pairs
        .filter(move |(word, next)| is_work(word) && starts_with_dynasty(next))
        .map(|(word, _)| word)
}

/// `本草綱目 / 李時珍撰` or `本草綱目五十二卷 (明)李時珍撰`. A title may have a slash or a name of its own.
pub fn title_and_statement(text: &str) -> Option<(&str, &str)> {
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
        let is_set_off = mark.starts_with(SLASHES)
            && (text[..at].ends_with(' ') || text[at..].starts_with("/ "));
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
                || (is_set_off && agent.descriptions.iter().any(|text| agent::is_country(text)))
                || (is_set_off && agent::is_japanese_name(&agent.name))
                || (is_set_off && statement.contains(&format!("{} ", agent.name)));
            (!role.is_empty() && is_marked && !agent.is_doubtful)
                || ((is_set_off || !agent.is_doubtful)
                    && ["撰", "著", "主编", "编集", "监修"].iter().any(|word| role.ends_with(word)))
        };
        let is_by = is_set_off && (statement.starts_with("by ") || statement.contains("ed by "));
        // `Medicine in China / Paul U. Unschuld.`
        let is_person = |agent: &agent::Agent| {
            let words = agent.name.split(' ');
            (2..=4).contains(&words.clone().count())
                && words.clone().all(|word| word.starts_with(char::is_uppercase))
                && (agent::is_body(&agent.name) || !words.clone().any(is_of_a_title))
        };
        let is_marked = statement.ends_with('.')
            || ["par ", "hrsg. "].iter().any(|word| statement.starts_with(word));
        let is_by = is_by || (is_set_off && is_marked && agents.iter().all(is_person));
        (!title.is_empty() && (is_by || agents.iter().any(is_author)) && !is_first_author(title))
            .then_some((title, statement))
    })
}

/// The `Medicine` of `Herbs / Western Medicine.`, which is nobody's name.
fn is_of_a_title(word: &str) -> bool {
    let word = word.trim_end_matches(['.', 's']).to_lowercase();
    WORDS.english_title_endings.iter().any(|ending| word.ends_with(ending))
}

/// `(明)李時珍撰 (清)張紹棠校` has no title. 金匱論注 only looks like a name and a role.
fn is_first_author(text: &str) -> bool {
    (starts_with_dynasty(text) || text.ends_with('撰')) && is_statement(text)
}

pub fn starts_with_dynasty(text: &str) -> bool {
    text.strip_prefix(['(', '（', '[', '〔'])
        .and_then(|rest| rest.split([')', '）', ']', '〕']).next())
        .is_some_and(date::is_dynasty_name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statement::card::tests::shown;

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
            ("某集十五卷附录一卷四册", "Title 某集十五卷附录一卷|Extent 四册"),
            ("某集不分卷 一函二冊/", "Title 某集不分卷|Statement |Extent 一函二冊"),
            ("某字0468某集十卷四册", "Title 某集十卷|CallNumber 某字0468|Extent 四册"),
            ("某字0468某某文集二卷", "Title 某某文集二卷|CallNumber 某字0468"),
            ("某某论文·——某某书局刊行", "Title 某某论文|Edition 某某书局刊行"),
            (
                "Herbs / Some Medical Association.",
                "Title Herbs|Statement Some Medical Association.",
            ),
            ("祖传秘方/佚名", "Title 祖传秘方|Statement 佚名"),
            ("Herbs / Ann B. Lee.", "Title Herbs|Statement Ann B. Lee."),
            (
                "某方十卷 (清)王某撰 某某全書三卷 (清)李某輯",
                "Title 某方十卷|Statement (清)王某撰 某某全書三卷 (清)李某輯|OtherTitle 某某全書三卷",
            ),
            (
                "某方十卷 (清)王某撰 附錄一卷 (清)李某輯",
                "Title 某方十卷|Statement (清)王某撰 附錄一卷 (清)李某輯",
            ),
            ("La médecine / par Anne Roe", "Title La médecine|Statement par Anne Roe"),
            ("醫貫 / 趙獻可著.; Yi guan", "Title 醫貫|Statement 趙獻可著|Reading Yi guan"),
            (
                "Yi guan / Zhao Xianke zhu.; 醫貫 / 趙獻可著.",
                "Title 醫貫|Statement 趙獻可著.|Reading Yi guan|Note Zhao Xianke zhu",
            ),
            ("馬經諺解 / 李曙(朝鮮) 編", "Title 馬經諺解|Statement 李曙(朝鮮) 編"),
            (
                "某某心典/(清)尤怡纂注.-影印本",
                "Title 某某心典|Statement (清)尤怡纂注|Edition 影印本",
            ),
            (
                "醫說十卷 (宋)張杲撰 宋刻本(卷二配明抄本) 丁丙跋 存九卷(一至九)",
                "Title 醫說十卷|Statement (宋)張杲撰|Edition 宋刻本(卷二配明抄本)|Inscription 丁丙跋|Holding 存九卷(一至九)",
            ),
            (
                "某方二卷 (宋)陳自明撰 元某書堂刻明修本",
                "Title 某方二卷|Statement (宋)陳自明撰|Edition 元某書堂刻明修本",
            ),
            (
                "某書十卷 (宋)張杲撰 明刻本 尚未核校 缺序跋",
                "Title 某書十卷|Statement (宋)張杲撰|Edition 明刻本|Note 尚未核校|Note 缺序跋",
            ),
            ("Herbs / by Ann Lee", "Title Herbs|Statement by Ann Lee"),
            (
                "針灸学 = Acupuncture / 張某主編",
                "Title 針灸学|Statement 張某主編|Parallel Acupuncture",
            ),
            ("Ben cao bei yao 本草備要", "Title 本草備要|Reading Ben cao bei yao"),
            ("本草備要 Bencao beiyao", "Title 本草備要|Reading Bencao beiyao"),
            ("某院史/ 村山正榮編", "Title 某院史|Statement 村山正榮編"),
            (
                "醫貫 / 趙獻可撰 = Yi guan / Zhao Xianke zhuan",
                "Title 醫貫|Statement 趙獻可撰|Reading Yi guan|Note Zhao Xianke zhuan",
            ),
            (
                "某書四卷 (明)陳某撰 (清)徐某評 1956年某出版社影印本 1冊",
                "Title 某書四卷|Statement (明)陳某撰 (清)徐某評|Edition 1956年某出版社影印本|Extent 1冊",
            ),
            (
                "某書二卷 元 滑壽 撰 江戸 刊本",
                "Title 某書二卷|Statement 元 滑壽 撰|Edition 江戸 刊本",
            ),
            (
                "某書二卷 明張介賓撰 明刻本 二十冊 有民國二年題記",
                "Title 某書二卷|Statement 明張介賓撰|Edition 明刻本|Extent 二十冊|Note 有民國二年題記",
            ),
            (
                "某書二卷 (唐)王冰注 (宋)林億等校正 明刻本",
                "Title 某書二卷|Statement (唐)王冰注 (宋)林億等校正|Edition 明刻本",
            ),
            ("某書二卷 明刻本 (漢)張機撰", "Title 某書二卷|Statement 明刻本 (漢)張機撰"),
            ("四库全书珍本 十三经某疑十二卷", "Title 十三经某疑十二卷|Series 四库全书珍本"),
            ("四库全书珍本某某录二卷", "Title 某某录二卷|Series 四库全书珍本"),
            ("某書二卷 清刻本", "Title 某書二卷|Statement |Edition 清刻本"),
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
            "제중신편(木活字本)",
            "本草學(개정판)",
            "難經(상하)",
            "某某叢書 續編四卷",
            "某某叢書 二十卷",
            "針灸 Acupuncture",
            "Yin / Yang",
            "Heilen mit Kräutern / von der Antike bis heute",
            "Factor VIII / von Willebrand factor",
            "某某丛刊第一卷四册",
            "某某试卷手册",
            "复方0412对小鼠的影响",
            "某方 存卷十二 1冊",
            "某方卷一至卷三 二冊",
            "某某年鉴2006统计资料",
            "Herbs / Western Medicine.",
            "Pulse Diagnosis / Clinical Applications.",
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
}
