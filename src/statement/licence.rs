//! A statement of rights as the address that Europeana accepts.
//!
//! Every word must be understood, so that "not in the public domain" is not read as its opposite.

use std::{collections::BTreeMap, sync::LazyLock};

use serde::Deserialize;

use super::{fold, identifier::web_address, key};

/// `data/licences.toml` explains each.
#[derive(Deserialize)]
struct Licences {
    whole: BTreeMap<String, Vec<String>>,
    terms: BTreeMap<String, Vec<String>>,
    fillers: Vec<String>,
    ports: BTreeMap<String, String>,
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
static LICENCES: LazyLock<Licences> = LazyLock::new(|| {
    toml::from_str(include_str!("../../data/licences.toml")).expect("the built-in list is valid")
});

const CREATIVE_COMMONS: &str = "http://creativecommons.org/licenses/";

/// Words and an address must agree where there are both.
pub fn address(statement: &str) -> Option<String> {
    const LONGEST: usize = 400;
    let text = Some(statement).filter(|text| text.len() <= LONGEST).map(fold)?;
    let Some(start) = text.find("http") else { return of_words(&text) };
    let written =
        text[start..].split(|c: char| !c.is_ascii_graphic() || ")]>\",".contains(c)).next()?;
    let (address, words) =
        (of_address(written.trim_end_matches('.'))?, text.replacen(written, " ", 1));
    let agrees = terms_in(&words).is_some_and(|terms| terms.is_empty())
        || of_words(&words).as_ref() == Some(&address);
    agrees.then_some(address)
}

fn of_address(text: &str) -> Option<String> {
    let url = web_address(text)?;
    let is_page =
        |step: &&str| step.is_empty() || step.starts_with("deed") || step.starts_with("legalcode");
    let steps: Vec<_> = url.path_segments()?.filter(|step| !is_page(step)).collect();
    let listed = |address: String| {
        LICENCES.whole.keys().find(|known| known.eq_ignore_ascii_case(&address)).cloned()
    };
    match (url.host_str()?.trim_start_matches("www."), &steps[..]) {
        ("creativecommons.org", ["licenses", terms, version]) => licence(terms, version, None),
        ("creativecommons.org", ["licenses", terms, version, port]) => {
            licence(terms, version, Some(port))
        }
        ("creativecommons.org", ["publicdomain", tool, version]) => {
            listed(format!("http://creativecommons.org/publicdomain/{tool}/{version}/"))
        }
        ("rightsstatements.org", ["vocab" | "page", name, version]) => {
            listed(format!("http://rightsstatements.org/vocab/{name}/{version}/"))
        }
        _ => None,
    }
}

fn of_words(text: &str) -> Option<String> {
    let wanted = key(text);
    let whole =
        LICENCES.whole.iter().find(|(_, names)| names.iter().any(|name| key(name) == wanted));
    if let Some((address, _)) = whole {
        return Some(address.clone());
    }
    let (version, _) = LICENCES.ports.iter().find(|(version, _)| text.contains(*version))?;
    let (before, after) = text.split_once(version)?;
    let mut terms = terms_in(before)?;
    let port = match terms_in(after) {
        Some(more) if more.iter().all(|term| term.starts_with('/')) => {
            more.first().map(|term| term[1..].to_owned())
        }
        Some(more) => {
            terms.extend(more);
            None
        }
        None => Some(key(after)),
    };
    // BY comes first, and NC before ND or SA.
    terms.sort_unstable();
    terms.dedup();
    licence(&terms.join("-"), version, port.as_deref())
}

/// `None` if the text has any other word.
fn terms_in(text: &str) -> Option<Vec<&'static str>> {
    let (text, mut terms) = (key(text), Vec::new());
    let mut rest = text.as_str();
    while !rest.is_empty() {
        let meant = LICENCES
            .terms
            .iter()
            .flat_map(|(term, words)| words.iter().map(move |word| (word, Some(term.as_str()))));
        let words = meant.chain(LICENCES.fillers.iter().map(|word| (word, None)));
        let (word, term) =
            words.filter(|(word, _)| rest.starts_with(*word)).max_by_key(|(word, _)| word.len())?;
        terms.extend(term);
        rest = &rest[word.len()..];
    }
    Some(terms)
}

fn licence(terms: &str, version: &str, port: Option<&str>) -> Option<String> {
    let ports = LICENCES.ports.get(version)?;
    let is_issued = ["by", "by-sa", "by-nd", "by-nc", "by-nc-sa", "by-nc-nd"].contains(&terms)
        && ports.split(' ').any(|known| known == port.unwrap_or("-"));
    let port = port.map(|port| format!("{port}/")).unwrap_or_default();
    is_issued.then(|| format!("{CREATIVE_COMMONS}{terms}/{version}/{port}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_usual_ways_of_writing_give_one_address() {
        for (text, expected) in [
            ("CC BY 4.0", "licenses/by/4.0/"),
            ("cc-by-nc-sa-3.0 CN", "licenses/by-nc-sa/3.0/cn/"),
            ("知識共享 署名-非商業性使用-禁止演繹 4.0 國際", "licenses/by-nc-nd/4.0/"),
            ("署名-相同方式共享 2.5 中国大陆", "licenses/by-sa/2.5/cn/"),
            ("クリエイティブ・コモンズ 表示 - 継承 4.0 国際", "licenses/by-sa/4.0/"),
            (
                "This work is licensed under a Creative Commons Attribution 4.0 International License.",
                "licenses/by/4.0/",
            ),
            ("https://creativecommons.org/licenses/by-nd/4.0/deed.zh", "licenses/by-nd/4.0/"),
            ("CC BY 4.0 (https://creativecommons.org/licenses/by/4.0)", "licenses/by/4.0/"),
            ("公有領域", "publicdomain/mark/1.0/"),
            ("CC0", "publicdomain/zero/1.0/"),
            ("https://creativecommons.org/publicdomain/zero/1.0", "publicdomain/zero/1.0/"),
        ] {
            assert_eq!(
                super::address(text),
                Some(format!("http://creativecommons.org/{expected}")),
                "{text}"
            );
        }
        let in_copyright = Some("http://rightsstatements.org/vocab/InC/1.0/".into());
        assert_eq!(
            super::address("https://rightsstatements.org/page/InC/1.0/?language=en"),
            in_copyright
        );
    }

    #[test]
    fn what_is_not_sure_gives_none() {
        for text in [
            "CC BY",
            "非公有领域",
            "Not in the public domain",
            "CC BY 4.0, except for the images",
            "CC BY-SA-ND 4.0",
            "CC BY 4.0 CN",
            "CC BY-NC 4.0 https://creativecommons.org/licenses/by/4.0/",
            "https://example.org/licenses/by/4.0/",
            "http://rightsstatements.org/vocab/NoC-US/1.0/",
            "館內閱覽",
        ] {
            assert_eq!(super::address(text), None, "{text}");
        }
    }
}
