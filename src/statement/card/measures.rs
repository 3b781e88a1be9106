//! Tells counts and sizes from other words.

use crate::statement::{fold, words::WORDS};

pub fn is_numeral(c: char) -> bool {
    c.is_ascii_digit() || "一二两三四五六七八九十百千廿卅".contains(c)
}

/// `一函四册`, `存2册`, `320页`, `52 juan in 24 v.`
pub fn is_extent(text: &str) -> bool {
    let text = fold(text);
    is_count(&text) || (text.contains('(') && is_count(&without_remarks(&text)))
}

fn is_count(text: &str) -> bool {
    let mut words = WORDS.bindings.iter().chain(&WORDS.before_counts);
    let counted = words.find_map(|word| text.strip_prefix(word.as_str())).unwrap_or(text);
    // xxiv, 500 p.
    let counted = counted.trim_start_matches(['x', 'v', 'i', 'l', ',', ' ', '[']);
    let rest = counted.trim_start_matches(is_numeral);
    let is_mark = |c: char| is_numeral(c) || " (),.[]".contains(c);
    let mut units = rest.split(is_mark).filter(|unit| !unit.is_empty());
    let is_unit = |unit: &str| {
        unit.chars().all(|c| WORDS.units.contains(c) || c == '开')
            || WORDS.before_counts.iter().any(|known| known == unit)
            || WORDS.western_units.iter().any(|known| known == unit)
    };
    // A count of 卷 alone belongs to the title.
    rest.len() < counted.len()
        && units.clone().all(is_unit)
        && units.any(|unit| !["卷", "juan", "in", "开"].contains(&unit))
}

/// `1册(不分页)` and `24 v. (double leaves) in 4 cases` are counts whatever their brackets say.
fn without_remarks(text: &str) -> String {
    let mut parts = text.split('(');
    let first = parts.next().unwrap_or_default();
    let is_counted = first.contains(|c: char| c.is_alphabetic()) && first.contains(is_numeral);
    let later = parts.map(|part| part.split_once(')').map_or(part, |(_, rest)| rest));
    if is_counted { [first].into_iter().chain(later).collect() } else { text.into() }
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
        is_juan_count(first.trim_start_matches(['附', '图', '卷', '首', '末', '目', '录']));
    let is_appended = |part: &str| {
        ["附", "卷首", "卷末", "首", "末", "目录", "补遗"].iter().any(|word| part.starts_with(word))
    };
    let has_only_parts =
        is_first_count && text.split([',', '、', ';']).skip(1).all(|part| is_appended(part.trim()));
    is_juan_count(&text)
        || has_only_parts
        || ((is_first_count || counts_works) && text.ends_with(['卷', '种']))
        || (is_romanised && text.ends_with(" juan"))
}

pub fn is_size(text: &str) -> bool {
    let text = fold(text);
    // 21cm + 1光盘
    let text = text.split(" + ").next().unwrap_or_default();
    let number = ["cm", "厘米", "公分", "开"]
        .iter()
        .find_map(|unit| text.trim_end_matches('.').strip_suffix(unit));
    number.is_some_and(|number| number.chars().all(|c| c.is_ascii_digit() || " .x×*".contains(c)))
}
