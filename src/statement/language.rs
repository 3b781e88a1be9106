//! Language names and tags as ISO 639 codes.

use std::sync::LazyLock;

use foldhash::HashMap;
use isolang::Language;

use super::{fold_char, is_han, is_hangul, is_kana, key, words::WORDS};

struct Tables {
    /// Folded names and bibliographic codes.
    codes: HashMap<String, &'static str>,
    bibliographic: HashMap<&'static str, &'static str>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| {
    let mut tables = Tables { codes: HashMap::default(), bibliographic: HashMap::default() };
    for line in
        include_str!("../../data/languages.txt").lines().filter(|line| !line.starts_with('#'))
    {
        let (codes, names) = line.split_once(' ').unwrap_or((line, ""));
        let (code, bibliographic) = codes.split_once('/').unwrap_or((codes, codes));
        tables.bibliographic.insert(code, bibliographic);
        for name in names.split_whitespace().chain([bibliographic]).filter(|&name| name != "und") {
            tables.codes.entry(key(name)).or_insert(code);
        }
    }
    for language in isolang::languages() {
        // Short names such as "En" and "Ari" would hide codes.
        if language.to_name().len() > 3 {
            tables.codes.entry(key(language.to_name())).or_insert(language.to_639_3());
        }
    }
    tables
});

/// The ISO 639-3 code for a name (`中文`, `Chinese`), a code (`chi`, `zh`) or a tag (`zh_CN`).
pub fn code(text: &str) -> Option<&'static str> {
    let look_up = |text: &str| {
        let name = key(text);
        let written = text.trim().to_ascii_lowercase();
        let from_code =
            || Language::from_639_1(&written).or_else(|| Language::from_639_3(&written));
        TABLES.codes.get(&name).copied().or_else(|| from_code().map(|language| language.to_639_3()))
    };
    let primary =
        text.split(['-', '_', '(', '（']).next().filter(|primary| primary.len() < text.len());
    primary.and_then(look_up).or_else(|| look_up(text))
}

/// Of one language, or of a list such as `Chinese and English` if all of it is known.
pub fn codes(text: &str) -> Option<Vec<&'static str>> {
    let parts = text.split([';', ',', '&', '/', '、', '；']).flat_map(|part| part.split(" and "));
    let listed = || {
        parts.map(str::trim).filter(|part| !part.is_empty()).map(code).collect::<Option<Vec<_>>>()
    };
    code(text).map(|code| vec![code]).or_else(listed).filter(|codes| !codes.is_empty())
}

/// `jpneng`, as union catalogues write two languages.
pub fn run_of_codes(text: &str) -> Option<Vec<&str>> {
    let is_run =
        (6..=18).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_lowercase());
    let starts = (is_run && code(text).is_none()).then(|| (0..text.len()).step_by(3))?;
    starts.map(|start| text.get(start..start + 3).filter(|part| code(part).is_some())).collect()
}

/// The code that MARC uses for an ISO 639-3 code.
pub fn bibliographic(code: &str) -> &str {
    TABLES.bibliographic.get(code).copied().unwrap_or(code)
}

/// As [`bibliographic`], for a language that ISO 639-2 has a code for.
pub fn iso639_2b(code: &str) -> Option<&str> {
    let has_two_letters =
        || Language::from_639_3(code).is_some_and(|language| language.to_639_1().is_some());
    let is_listed = || WORDS.iso639_2.split_whitespace().any(|listed| listed == code);
    let own = TABLES.bibliographic.get(code).copied();
    own.or_else(|| (has_two_letters() || is_listed()).then_some(code))
}

pub fn is_chinese(code: &str) -> bool {
    bibliographic(code) == "chi"
}

/// The tag that the script of a text leaves no doubt about. Ideographs need the code of their
/// record's language.
pub fn evident_tag(text: &str, code: Option<&str>) -> Option<&'static str> {
    // A simplified text may have an old form in a name.
    let is_traditional = || {
        let count = |is_so: fn(char) -> bool| text.chars().filter(|&c| is_so(c)).count();
        count(|c| is_han(c) && fold_char(c) != c) > count(|c| WORDS.chinese_forms.contains(c))
    };
    match code {
        _ if text.contains(is_kana) => Some("ja"),
        _ if text.contains(is_hangul) => Some("ko"),
        _ if !text.contains(is_han) => None,
        Some("jpn") => Some("ja"),
        Some("kor") => Some("ko"),
        Some(code) if is_chinese(code) => Some(if is_traditional() { "zh-Hant" } else { "zh" }),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_codes_and_tags_give_the_three_letter_code() {
        for (text, expected) in [
            ("中文", Some("zho")),
            ("漢語", Some("zho")),
            ("chi", Some("zho")),
            ("zh_CN", Some("zho")),
            ("zh-Hant", Some("zho")),
            ("Chinese (simplified)", Some("zho")),
            ("文言文", Some("lzh")),
            ("日本語", Some("jpn")),
            ("EN", Some("eng")),
            ("ger", Some("deu")),
            ("Korean", Some("kor")),
            ("N/A", None),
            ("天書", None),
        ] {
            assert_eq!(code(text), expected, "{text}");
        }
    }

    #[test]
    fn one_old_form_does_not_make_a_text_traditional() {
        let tags = ["张介賔著", "張介賓著"].map(|text| evident_tag(text, Some("zho")));
        assert_eq!(tags, [Some("zh"), Some("zh-Hant")]);
    }

    #[test]
    fn a_list_gives_the_code_of_each_or_none() {
        assert_eq!(codes("Japanese; Chinese and English;"), Some(vec!["jpn", "zho", "eng"]));
        assert_eq!(["Chinese and more of it", "N/A", ";"].map(codes), [None, None, None]);
    }
}
