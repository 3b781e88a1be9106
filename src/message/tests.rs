//! Holds the files in `messages/` against each other and against the source.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use super::{Language, Message, language::FILES, msg};

/// Each code with its words, as written.
fn catalogue(language: Language) -> BTreeMap<String, String> {
    let mut entries = Vec::<(String, String)>::new();
    for file in FILES.get_dir(language.folder()).unwrap().files() {
        let text = file.contents_utf8().unwrap();
        fluent_bundle::FluentResource::try_new(text.into()).unwrap();
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.split_once(" =").filter(|_| !line.starts_with(' ')) {
                Some((code, words)) => entries.push((code.into(), words.into())),
                None => entries.last_mut().unwrap().1 += line,
            }
        }
    }
    let catalogue: BTreeMap<_, _> = entries.iter().cloned().collect();
    assert_eq!(catalogue.len(), entries.len(), "a code has two messages");
    catalogue
}

/// Those that are shown, not those that only choose a plural.
fn variables(words: &str) -> BTreeSet<&str> {
    let names = words.split("{ $").skip(1).filter_map(|rest| rest.split_once(' '));
    names.filter(|(_, rest)| rest.starts_with('}')).map(|(name, _)| name).collect()
}

fn source(folder: &Path) -> String {
    let read =
        |path: &Path| if path.is_dir() { source(path) } else { fs::read_to_string(path).unwrap() };
    fs::read_dir(folder).unwrap().map(|entry| read(&entry.unwrap().path())).collect()
}

#[test]
fn every_message_is_in_both_languages_with_the_same_arguments() {
    let [english, chinese] = Language::ALL.map(catalogue);
    let lacking: Vec<_> = english.keys().filter(|code| !chinese.contains_key(*code)).collect();
    assert!(lacking.is_empty() && english.len() == chinese.len(), "{lacking:?}");
    for (code, words) in &english {
        // That one is given its words in each language.
        assert_eq!(
            variables(words) == variables(&chinese[code]),
            code != "in-both-languages",
            "{code}"
        );
        let has_words =
            words.split(['{', '}']).step_by(2).any(|text| text.contains(char::is_alphabetic));
        assert!(!has_words || !chinese[code].is_ascii(), "{code} is not in Chinese");
    }
}

#[test]
fn the_source_gives_each_message_its_arguments_and_uses_every_one() {
    let source = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let (catalogue, mut used) = (catalogue(Language::English), BTreeSet::new());
    for call in source.split(concat!("msg", "!(")).skip(1) {
        let Some((code, rest)) =
            call.trim_start().strip_prefix('"').and_then(|rest| rest.split_once('"'))
        else {
            continue;
        };
        let words = catalogue.get(code).unwrap_or_else(|| panic!("{code} has no words"));
        // Past a message within this one, the arguments are checked when it is worded.
        if rest.matches(')').count() > rest.matches('(').count() {
            let given: Vec<_> = rest
                .split(',')
                .filter_map(|part| part.trim_start().split([' ', ')', '\n']).next())
                .collect();
            assert!(variables(words).iter().all(|name| given.contains(name)), "{code}");
        }
        used.insert(code);
    }
    // The codes of these are put together, and the tests of their lists word each one.
    let families = ["action-", "at-desk-", "fate-", "finding-", "help-", "needs-", "rule-"];
    let unused = catalogue.keys().filter(|code| !used.contains(code.as_str()));
    let unused: Vec<_> =
        unused.filter(|code| !families.iter().any(|start| code.starts_with(start))).collect();
    assert!(unused.is_empty(), "{unused:?}");
}

#[test]
fn arguments_stay_text_and_causes_are_worded_in_the_language_asked_for() {
    let error =
        anyhow::Error::from(msg!("file-empty")).context(msg!("cannot-read", path = "{ $x }"));
    assert_eq!(Message::of(&error).english(), "cannot read { $x }: the file is empty");
    assert_eq!(Message::of(&error).in_language(Language::Chinese), "无法读取 { $x }：文件是空的");
    assert_eq!(
        [1, 2000].map(|count| msg!("count-record", count).english()),
        ["1 record", "2000 records"]
    );
}

#[test]
fn the_desk_rewords_messages_that_exist_and_names_no_flag() {
    let catalogue = catalogue(Language::English);
    for (code, words) in &catalogue {
        if let Some(usual) = code.strip_prefix("at-desk-") {
            assert!(variables(words).is_subset(&variables(&catalogue[usual])), "{code}");
        }
        let shown = catalogue.get(&format!("at-desk-{code}")).unwrap_or(words);
        if code.starts_with("finding-") || code.starts_with("at-desk-") {
            assert!(["--", "`", " a map"].iter().all(|mark| !shown.contains(mark)), "{code}");
        }
    }
    let nested = msg!("sentence", text = msg!("sync-held-back"));
    assert!(nested.english().contains("--sync") && !nested.at_desk().english().contains("--sync"));
}
