//! The column names that need no map: the profile's names and labels, and the aliases of a crosswalk file.

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use toml::Spanned;

use super::target::{Destination, Target, TermTarget};
use crate::{
    mapping::{Located, Mistake},
    profile::{Kind, Profile, Term},
    record::Lang,
    statement::{
        fold, key, language,
        words::{WORDS, without_solr_suffix},
    },
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AliasesFile {
    #[serde(rename = "from")]
    _from: String,
    #[serde(rename = "to")]
    _to: String,
    #[serde(default)]
    placeholders: Vec<String>,
    #[serde(default)]
    vague: Vec<String>,
    #[serde(default)]
    internal: Vec<String>,
    #[serde(default)]
    readings: Vec<String>,
    #[serde(default)]
    translations: Vec<String>,
    #[serde(default)]
    column: Vec<Spanned<Destination>>,
    #[serde(default)]
    beside: Vec<BesideFile>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BesideFile {
    others: Vec<String>,
    column: Vec<Spanned<Destination>>,
}

pub struct Aliases {
    profile: &'static Profile,
    /// By key, with the place of the name in the file.
    names: HashMap<String, (usize, Target)>,
    /// By key: its meanings, each with the other columns of which a file needs one for it to hold.
    beside: HashMap<String, Vec<(Target, Vec<String>)>>,
    vague: HashSet<String>,
    internal: Vec<String>,
    /// Words in a column's name that make it hold another form of a title or a name.
    qualifiers: Vec<(String, Kind)>,
    placeholders: HashSet<String>,
}

pub struct Match {
    pub target: Target,
    /// Of two columns that could be the id, the one with the lower rank is.
    pub rank: usize,
    /// The name could mean something else, so it yields to a column with a clearer one.
    pub is_vague: bool,
}

impl Match {
    pub fn sure(target: Target) -> Self {
        Self { target, rank: usize::MAX, is_vague: false }
    }
}

impl Aliases {
    pub fn compile(file: &AliasesFile, profile: &'static Profile) -> Result<Self, Mistake> {
        let mut names = HashMap::default();
        for column in &file.column {
            let target = column.compile(|column| column.target(profile))?;
            for name in &column.get_ref().names {
                let rank = names.len();
                names.entry(key(name)).or_insert((rank, target.clone()));
            }
        }
        let elements_first = profile.elements.iter().chain(profile.terms());
        for term in elements_first {
            for name in [term.path.as_str(), &term.name, &term.label[0], &term.label[1]] {
                names.entry(key(name)).or_insert((usize::MAX, Target::Term(TermTarget::new(term))));
            }
        }
        let mut beside = HashMap::<_, Vec<_>>::default();
        for BesideFile { others, column } in &file.beside {
            let others: Vec<_> = others.iter().map(|name| key(name)).collect();
            for column in column {
                let meaning = (column.compile(|column| column.target(profile))?, others.clone());
                for name in &column.get_ref().names {
                    beside.entry(key(name)).or_default().push(meaning.clone());
                }
            }
        }
        let vague = file.vague.iter().map(|name| key(name)).collect();
        Ok(Self {
            profile,
            names,
            beside,
            vague,
            internal: file.internal.iter().map(|word| key(word)).collect(),
            qualifiers: file
                .readings
                .iter()
                .map(|word| (key(word), Kind::Phonetic))
                .chain(file.translations.iter().map(|word| (key(word), Kind::Title)))
                .collect(),
            placeholders: file.placeholders.iter().map(|text| fold(text)).collect(),
        })
    }

    pub fn find(&self, column: &str) -> Option<Match> {
        // The template has a label on the first line, and the path on the second.
        let own_name = |name: &str| Target::parse(name.trim(), self.profile);
        if let Some(target) = own_name(column).or_else(|| own_name(column.split_once('\n')?.1)) {
            return Some(Match { target, rank: 0, is_vague: false });
        }
        // What is dropped of a name may mark it as internal.
        let is_public =
            |found: &Match| matches!(found.target, Target::Id) || !self.is_internal(column);
        let in_part = || self.by_name(&without_brackets(column)).or_else(|| self.dotted(column));
        self.by_name(column)
            .or_else(|| in_part().filter(is_public))
            .or_else(|| self.in_two_languages(column))
    }

    /// What the name means among these columns, where they change that.
    pub fn find_beside<'a>(
        &self,
        column: &str,
        all: impl Iterator<Item = &'a str> + Clone,
    ) -> Option<Target> {
        let mut meanings = self.beside.get(&key(column))?.iter();
        let holds = |others: &[String]| {
            all.clone().any(|name| name != column && others.contains(&key(name)))
        };
        meanings.find(|(_, others)| holds(others)).map(|(target, _)| target.clone())
    }

    /// What the last words of a name mean, as `shelfmark` does in `BL shelfmark`. It is only a guess.
    pub fn by_ending(&self, column: &str) -> Option<&'static Term> {
        let name = without_brackets(column);
        // Japan Search adds `-s` for a string.
        let name = name.strip_suffix("-s").unwrap_or(&name);
        let begins_word = |&((_, before), (_, c)): &((usize, char), (usize, char))| {
            !before.is_ascii_alphabetic() || (c.is_uppercase() && before.is_lowercase())
        };
        let starts = name.char_indices().zip(name.char_indices().skip(1)).filter(begins_word);
        let endings = starts.map(|(_, (at, _))| &name[at..]).filter(|ending| ending.len() > 3);
        let mut found = endings.filter_map(|ending| self.by_name(ending));
        found.find(|found| !found.is_vague)?.target.term()
    }

    /// What the bracket that ends a name means, if that is not the term that the rest of it means.
    pub fn in_bracket(&self, column: &str, outer: &'static Term) -> Option<Target> {
        let (name, content) = column.strip_suffix([')', '）'])?.rsplit_once(['(', '（'])?;
        // 版本(类型) is known as a whole.
        self.by_name(column).is_none().then_some(())?;
        if WORDS.side_columns.contains(&key(content)) {
            return Some(Target::Local(None));
        }
        let found = self.by_name(content).filter(|found| !found.is_vague && !name.is_empty())?;
        let term = found.target.term().filter(|term| term.path != outer.path)?;
        let is_main = matches!(term.kind, Kind::Publisher | Kind::Place) || term.name == "series";
        let of_agent = (outer.kind == Kind::Agent && self.profile.refines_agent(term))
            .then(|| outer.child(term.refinement()));
        of_agent.unwrap_or(is_main.then_some(term)).map(|term| Target::Term(TermTarget::new(term)))
    }

    /// Whether the name says that the column is not about the book, or not for readers.
    pub fn is_internal(&self, column: &str) -> bool {
        let name = key(column);
        self.internal.iter().any(|word| name.contains(word))
    }

    /// Also takes `作者1`, `作者2`.
    fn by_name(&self, name: &str) -> Option<Match> {
        let name = ["dc_", "dcterms_", "DC_"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
            .unwrap_or(name);
        let whole = key(without_solr_suffix(name));
        // Solr has copies of a field for sorting and for facets.
        let is_copy = without_solr_suffix(name) != name && !name.ends_with("_tesim");
        let unnumbered =
            whole.trim_end_matches(|c: char| c.is_ascii_digit() || "一二三四五".contains(c));
        let (name, (rank, target)) =
            self.names.get_key_value(&whole).or_else(|| self.names.get_key_value(unnumbered))?;
        Some(Match {
            target: target.clone(),
            rank: rank + usize::from(*rank < usize::MAX),
            is_vague: is_copy || self.vague.contains(name),
        })
    }

    /// `dc.title`, `misc.责任者`, `authors[].name`.
    fn dotted(&self, column: &str) -> Option<Match> {
        let (prefix, last) = column.rsplit_once(['.', ':', '：'])?;
        let parent =
            self.by_name(&without_brackets(prefix.rsplit(['.', ':']).next().unwrap_or(prefix)));
        // `placeTerm.@type` is an attribute that JSON has kept from XML.
        (last != "@type").then_some(())?;
        let last = without_brackets(last);
        // Elasticsearch has the record under `_source`.
        let parent = parent.filter(|parent| !parent.is_vague && prefix != "_source");
        let parent_term = parent.as_ref().and_then(|parent| parent.target.term());
        if parent_term.is_some() && WORDS.column_fillers.contains(&key(&last)) {
            return parent;
        }
        // The other keys of a journal or a picture are not about the book.
        if let Some(term) = parent_term.filter(|term| term.carrier.is_some()) {
            let own: &[&str] = if term.kind.is_address() {
                &["url", "uri", "src", "href", "id"]
            } else {
                &["title"]
            };
            return if own.contains(&key(&last).as_str()) {
                parent
            } else {
                self.by_name(&format!("{}{last}", term.name))
            };
        }
        // {"title": {"zh": ..., "en": ...}}
        let lang = last
            .parse::<Lang>()
            .ok()
            .filter(|_| last.split(['-', '_']).all(|part| part.len() <= 4))
            .filter(|_| {
                last.split(['-', '_']).next().is_some_and(|code| {
                    code.len() == 2
                        && !code.eq_ignore_ascii_case("id")
                        && language::code(code).is_some()
                })
            });
        if let Some((term, lang)) = parent_term.zip(lang) {
            return parent.map(|parent| Match {
                target: Target::Term(TermTarget { lang: Some(lang), ..TermTarget::new(term) }),
                ..parent
            });
        }
        // `dc.language.iso`
        let own_step = prefix.rsplit(['.', ':']).next().unwrap_or(prefix);
        let Some(mut found) = self.by_name(&last) else {
            return self
                .by_name(&format!("{own_step} {last}"))
                .filter(|_| prefix.starts_with("dc."));
        };
        let is_part = |step: &str| {
            let term = self.by_name(step).filter(|found| !found.is_vague);
            term.and_then(|found| found.target.term()).is_some_and(|term| {
                matches!(term.kind, Kind::Dynasty | Kind::Publisher | Kind::Place | Kind::Term)
            })
        };
        match (parent_term, &mut found.target) {
            // `dynasty.from.id` is that of the dynasty.
            (None, Target::Id) if prefix.split('.').any(is_part) => {
                return None;
            }
            (Some(parent), Target::Term(target)) => {
                // `editor.dynasty` is the editor's, whichever agent the name alone would mean.
                let element = self.profile.element(&parent.element)?;
                let sibling = target.term.refinement().and_then(|name| element.child(Some(name)));
                match sibling {
                    Some(sibling) => target.term = sibling,
                    None if prefix.contains("[]") && target.term.element != parent.element => {
                        return None;
                    }
                    // `edition.period` is not what the book is about.
                    None if target.term.kind == Kind::Period
                        && target.term.element != parent.element =>
                    {
                        return None;
                    }
                    None => {
                        found.is_vague |=
                            target.term.element != parent.element && target.term.kind != Kind::Agent
                    }
                }
            }
            // The keys of a list's objects describe those objects: volumes, files, owners.
            _ if prefix.contains("[]") || parent_term.is_some() => return None,
            _ => {}
        }
        found.rank = found.rank.saturating_add(self.names.len());
        Some(found)
    }

    /// `书名 Title`, `題名/タイトル`, `Title (书名)`: all the parts that are known must agree.
    fn in_two_languages(&self, column: &str) -> Option<Match> {
        let folded = fold(column);
        let latin: String = folded.chars().filter(char::is_ascii).collect();
        let others = folded.split(|c: char| c.is_ascii()).filter(|part| !part.is_empty());
        let latin = Some(latin).filter(|latin| !key(latin).is_empty());
        let mut parts =
            others.map(|part| self.by_name(part)).chain(latin.map(|latin| self.by_name(&latin)));
        let first = parts.next()??;
        let element = |found: &Match| found.target.term().map(|term| term.element.clone());
        parts
            .all(|part| part.is_some_and(|part| element(&part) == element(&first)))
            .then_some(first)
    }

    /// Where `Title (Pinyin)` or `Title (English)` goes if another column has the title itself.
    pub fn qualified(&self, column: &str, element: &'static Term) -> Option<&'static Term> {
        let name = key(column);
        element.child_of_kind(self.qualifiers.iter().find(|(word, _)| name.contains(word))?.1)
    }

    /// Whether the text only says that the value is not known.
    pub fn is_placeholder(&self, text: &str) -> bool {
        const LONGEST: usize = 40;
        text.len() <= LONGEST && {
            let folded = fold(text);
            let bare =
                folded.trim_matches(['[', ']', '(', ')', '〔', '〕', '【', '】', '。', '.', ' ']);
            self.placeholders.contains(&folded)
                || (bare.len() < folded.len() && self.placeholders.contains(bare))
        }
    }
}

/// Drops units and remarks: `开本（单位：cm)`, `dc.title[zh]`.
fn without_brackets(name: &str) -> String {
    let mut depth = 0_usize;
    let outside = |&c: &char| {
        let was_outside = depth == 0;
        match c {
            '(' | '（' | '[' | '［' | '【' | '〔' => depth += 1,
            ')' | '）' | ']' | '］' | '】' | '〕' => depth = depth.saturating_sub(1),
            _ => {}
        }
        was_outside && depth == 0
    };
    name.chars().filter(outside).collect()
}
