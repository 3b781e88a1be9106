//! Several values in one cell.

use crate::{
    profile::{Kind, Term},
    statement::{
        agent::{self, name_and_reading},
        date, key, language,
    },
};

/// Databases join values with these, and nobody writes them in a sentence.
pub const JOINERS: [&str; 3] = ["@@@", "|~|", "||"];

pub fn set_labels(cell: &str) -> impl Iterator<Item = &str> {
    cell.split([';', '；', '|', ',', '，', '\n']).map(str::trim)
}

/// `separators` are those of the column map, which replace the usual ones and the file's own.
pub fn values<'a>(
    cell: &'a str,
    term: &Term,
    separators: Option<&[String]>,
    own: Option<&str>,
) -> Vec<&'a str> {
    if let Some(separators) = separators {
        return at_each(cell, separators.iter().map(String::as_str));
    } else if term.kind == Kind::Language
        && let Some(codes) = language::run_of_codes(cell)
    {
        return codes;
    } else if term.kind == Kind::Agent && has_readings(cell) {
        return vec![cell];
    }
    let own = own.filter(|_| !cell.contains("://"));
    let joined = at_each(
        cell,
        own.into_iter().chain(JOINERS).chain((term.kind == Kind::Language).then_some(" and ")),
    );
    let is_list =
        term.repeatable || matches!(term.kind, Kind::Dynasty | Kind::Identifier | Kind::Label);
    // In a statement, the usual separators tell who shares a role.
    if !is_list || matches!(term.kind, Kind::Prose | Kind::Agent) {
        return joined.into_iter().map(without_authority).collect();
    }
    let parts: Vec<_> = joined.iter().flat_map(|part| outside_brackets(part, term.kind)).collect();
    // 清光緒十年刻本 5冊；1函 is one date.
    let is_no_date = |text: &&str| {
        !text.trim().is_empty()
            && date::read(text, &date::Context::default()) == date::Reading::default()
    };
    // So is 1981年初版；1986年三版, of which only the last is that of the copy.
    let span = |text: &str| date::read(text, &date::Context::default()).span;
    let is_of_stages = || match parts[..] {
        [first, .., last] => span(cell) != span(first) && span(cell) == span(last),
        _ => false,
    };
    let is_one_date = || parts.iter().skip(1).any(is_no_date) || is_of_stages();
    if term.kind == Kind::Date && is_one_date() { joined } else { parts }
}

/// In `浅田, 宗伯||アサダ, ソウハク`, the bars join a name and its reading.
fn has_readings(cell: &str) -> bool {
    cell.as_bytes().contains(&b'|')
        && cell.split([';', '\n']).any(|part| name_and_reading(part).is_some())
}

/// DSpace puts the key of an authority record and its confidence after a name: `林某::rp00123::600`.
fn without_authority(value: &str) -> &str {
    let mut parts = value.rsplitn(3, "::");
    let is_confidence = value.ends_with("00") && parts.next().is_some_and(|last| last.len() == 3);
    is_confidence.then(|| parts.nth(1)).flatten().unwrap_or(value)
}

/// Primo repeats a name after `$$Q`, as a key for searching. In `Wang Li$$Qian Yi`, the signs separate.
pub fn shown_by_primo(cell: &str) -> Option<&str> {
    let (shown, searched) = cell.as_bytes().contains(&b'$').then(|| cell.split_once("$$Q"))??;
    let searched = key(searched);
    (searched.chars().count() > 1 && key(shown).starts_with(&searched)).then_some(shown)
}

/// Japanese libraries write the lines of a label so: `490.9||C53`.
pub fn is_one_call_number(cell: &str) -> bool {
    let mut lines = cell.split(['|', '｜']).map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default();
    let is_class = first.contains('.') && first.parse::<f32>().is_ok();
    let is_mark =
        |line: &str| line.chars().count() <= 4 && line.chars().next() != first.chars().next();
    !cell.contains(['~', ';', '；', '\n']) && lines.any(|line| is_class || is_mark(line))
}

fn at_each<'a, 's>(cell: &'a str, separators: impl Iterator<Item = &'s str>) -> Vec<&'a str> {
    let mut parts = vec![cell];
    // To look for a byte is much quicker than to look for a word.
    let may_occur = |separator: &&str| {
        separator.bytes().next().is_none_or(|byte| cell.as_bytes().contains(&byte))
    };
    for separator in separators.filter(may_occur).filter(|separator| cell.contains(separator)) {
        parts = parts.into_iter().flat_map(|part| part.split(separator)).collect();
    }
    parts
}

fn outside_brackets(text: &str, kind: Kind) -> Vec<&str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (index, c) in text.char_indices() {
        let (before, after) = (&text[start..index], &text[index + c.len_utf8()..]);
        match c {
            '(' | '（' | '[' | '［' | '〔' | '【' | '《' | '〈' => depth += 1,
            ')' | '）' | ']' | '］' | '〕' | '】' | '》' | '〉' => {
                depth = depth.saturating_sub(1)
            }
            _ if (depth == 0 || c == '\n') && separates(c, before, after, kind) => {
                parts.push(before);
                start = index + c.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

fn separates(c: char, before: &str, after: &str, kind: Kind) -> bool {
    let is_word_list = matches!(kind, Kind::Term | Kind::Language);
    // 撰、注 beside two names.
    let is_of_each_name = matches!(kind, Kind::Dynasty | Kind::Responsibility);
    let ends_in_cjk = || before.chars().next_back().is_some_and(|c| c >= '\u{2E80}');
    let is_inside_address = || {
        let is_address = before.trim_start().starts_with("10.") || before.contains("://");
        let has_label = kind.is_address()
            && after.contains("://")
            && !after.starts_with(|c: char| c.is_ascii());
        is_address && !after.starts_with(' ') && !after.starts_with("http") && !has_label
    };
    let is_between_addresses = || {
        before.contains("://")
            && ["http://", "https://"].iter().any(|start| after.trim_start().starts_with(start))
    };
    // 吉益, 東洞, 1702-1773
    let is_inside_heading = || {
        const LONGEST: usize = 40;
        let rest = after[..after.floor_char_boundary(LONGEST)].split([';', '；', '|', '\n']).next();
        let rest = rest.unwrap_or_default().split("--").next().unwrap_or_default();
        before.len() < LONGEST
            && agent::name_before_dates(format!("{before},{rest}").trim()).is_some()
    };
    match c {
        ' ' | ',' | '，' | '、' | '\u{3000}' if kind.is_address() => is_between_addresses(),
        '\n' | '；' | '｜' => true,
        '|' => !is_inside_address(),
        // In ISBD, " ; " stands before the number within a series; in English, ";" before a subtitle.
        ';' if matches!(kind, Kind::Relation | Kind::Title) => ends_in_cjk(),
        ';' => !is_inside_address(),
        '、' | '，' | '\u{3000}' => is_word_list || (c == '、' && is_of_each_name),
        // "Medicine, Chinese Traditional" is one heading.
        ',' => kind == Kind::Language || (is_word_list && ends_in_cjk() && !is_inside_heading()),
        '/' => kind == Kind::Language || (is_of_each_name && ends_in_cjk()),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::profile::Profile;

    #[test]
    fn only_a_repeated_name_is_a_key_of_primo() {
        let cells = ["Roe, Ann, 1816-1873.$$QRoe, Ann", "Wang Li$$Qian Yi", "The $$Q$$-marker"];
        assert_eq!(cells.map(shown_by_primo), [Some("Roe, Ann, 1816-1873."), None, None]);
    }

    #[test]
    fn what_separates_depends_on_the_term() {
        let tcm = Profile::named("tcm").unwrap();
        for (path, cell, expected) in [
            (
                "keyword",
                "本草、藥物;食療,明（嘉靖;萬曆）",
                &["本草", "藥物", "食療", "明（嘉靖;萬曆）"][..],
            ),
            ("subjectHeading", "Medicine, Chinese|Herbs", &["Medicine, Chinese", "Herbs"]),
            ("categorizingWord", "子部/醫家類；R281", &["子部/醫家類", "R281"]),
            ("annotation", "有缺葉；有抄配", &["有缺葉；有抄配"]),
            ("edition", "刻本 1冊；1函", &["刻本 1冊；1函"]),
            ("series", "醫學叢書 ; 第3卷", &["醫學叢書 ; 第3卷"]),
            ("title", "本草蒙筌@@@歷代名醫考", &["本草蒙筌", "歷代名醫考"]),
            (
                "identifier",
                "http://a.org/x;y=1;http://b.org",
                &["http://a.org/x;y=1", "http://b.org"],
            ),
            (
                "digitalCopy",
                "http://a.org/1,2.pdf, http://a.org/3 http://a.org/4",
                &["http://a.org/1,2.pdf", " http://a.org/3", "http://a.org/4"],
            ),
            (
                "digitalCopy",
                "上冊 http://a.org/1;下冊 http://a.org/2",
                &["上冊 http://a.org/1", "下冊 http://a.org/2"],
            ),
            ("creator", "林某::rp00123::600||陳某", &["林某", "陳某"]),
            ("creator", "浅田, 宗伯||アサダ, ソウハク", &["浅田, 宗伯||アサダ, ソウハク"]),
            ("creator", "浅田宗伯||シーボルト", &["浅田宗伯", "シーボルト"]),
            ("date", "民70初版；民75三版", &["民70初版；民75三版"]),
            ("date", "1596；1603", &["1596", "1603"]),
            ("date", "清光緒十年刻本 5冊；1函", &["清光緒十年刻本 5冊；1函"]),
            ("language", "zho,eng", &["zho", "eng"]),
            ("language", "jpneng", &["jpn", "eng"]),
            ("language", "german", &["german"]),
        ] {
            assert_eq!(values(cell, tcm.require(path).unwrap(), None, None), expected, "{path}");
        }
    }
}
