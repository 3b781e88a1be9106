//! Reads a statement of responsibility: `(漢)張機撰 (晉)王叔和編`.

mod ahead;
mod bilingual;
mod degrees;
mod doubt;
mod famous;
mod lists;
mod reader;
mod split;
#[cfg(test)]
mod tests;
mod tokens;
mod weigh;
mod western;
mod words;

use std::borrow::Cow;

use super::{date::dynasty_of, is_cjk, is_han, is_kana, letters::Letters, words::WORDS};

pub use bilingual::{is_kana_reading, name_and_reading};
pub use famous::{has_known_dynasty, other_dynasty};
pub use words::{is_assistance, is_attribution, is_body, is_contribution};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Agent {
    pub name: String,
    pub dynasty: Option<String>,
    /// Country, other names, dates, "attributed".
    pub descriptions: Vec<String>,
    pub role: Option<String>,
    /// The name in Latin letters or kana.
    pub reading: Option<String>,
    /// The name may begin or end elsewhere.
    pub is_doubtful: bool,
}

impl Agent {
    fn is_blank(&self) -> bool {
        self.name.is_empty() && self.dynasty.is_none() && self.descriptions.is_empty()
    }
}

/// What the record and the column say of a statement.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// A space or a slash stands inside a name.
    pub is_japanese: bool,
    /// The other cells of its column are names alone.
    pub has_no_roles: bool,
    /// They begin with a dynasty that has no bracket: 宋衛湜撰.
    pub has_bare_dynasties: bool,
}

impl Habits {
    pub fn of_record(is_japanese: bool) -> Self {
        Self { is_japanese, ..Self::default() }
    }
}

/// `None` for what cannot be split safely.
pub fn read(statement: &str, habits: Habits) -> Option<Vec<Agent>> {
    const LONGEST_STATEMENT: usize = 4000;
    let statement = statement.trim_end_matches(['。', ' ']);
    if statement.len() > LONGEST_STATEMENT {
        return None;
    }
    let statement = &*replaced(
        statement,
        &[
            ("|~|", "|"),
            (") // ", ");"),
            ("<br />", ";"),
            ("<br/>", ";"),
            ("<br>", ";"),
            ("∥", " "),
            ("‖", " "),
            ("◎", " "),
            ("＼", "、"),
            ("ㆍ", "·"),
            ("//〔", "〔"),
            ("//[", "["),
            ("・(", " ("),
            ("・（", " （"),
        ],
    );
    let statement = &*bilingual::with_kana_in_brackets(statement);
    let statement = &*lists::without_stops_before_semicolons(statement);
    let in_latin: &[_] = if statement.contains(is_cjk) {
        &[]
    } else {
        &[("、", "; "), ("， ", ", "), ("，", ", ")]
    };
    let statement = &*replaced(statement, in_latin);
    let statement = &*lists::with_semicolons(statement);
    let parts = || {
        let parts = statement.split([';', '；', '|', '\n']).flat_map(|part| part.split("@@@"));
        parts.map(str::trim).filter(|part| !part.is_empty())
    };
    if parts().any(|part| western::without_french_role(part).is_some()) {
        return of_all(parts().map(|part| with_french_roles(part, habits)));
    } else if !statement.contains(is_cjk) {
        let agents: Vec<_> = parts().flat_map(lists::headings).flat_map(western::read).collect();
        return Some(agents).filter(|agents| !agents.is_empty());
    } else if parts().any(|part| lists::subordinate_body(part).is_some()) {
        let agents_of = |part| {
            lists::subordinate_body(part).map(|body| vec![body]).or_else(|| read(part, habits))
        };
        return of_all(parts().map(agents_of));
    } else if statement.bytes().any(|byte| byte.is_ascii_alphabetic())
        && parts().any(|part| bilingual::read(part).is_some())
    {
        let agents_of =
            |part| bilingual::read(part).map(|agent| vec![agent]).or_else(|| read(part, habits));
        return of_all(parts().map(agents_of));
    } else if let Some((own, parallel)) = statement.split_once(" = ")
        && !parallel.contains(|c: char| is_cjk(c) || c.is_ascii_digit() || ";|".contains(c))
    {
        return read(own, habits);
    } else if statement.contains(" and ")
        && statement.split(" and ").all(|name| name.starts_with(is_cjk))
    {
        // As CiNii and BibTeX list names.
        return read(&statement.replace(" and ", "; "), habits);
    } else if statement.contains(" / ") && statement.split(" / ").any(is_dated_heading) {
        return read(&statement.replace(" / ", "; "), habits);
    } else if parts().nth(1).is_some()
        && (parts().all(|part| Heading::of(part) != Heading::No) || parts().any(is_western_phrase))
    {
        // 杉田, 玄白; 前野, 良沢
        return of_all(parts().map(|part| read(part, habits)));
    }
    let statement = &*replaced(
        statement,
        &[("[et al.]", "等"), ("et al.", "等"), ("...", " "), ("\u{2026}", " ")],
    );
    // 某某 作[他]
    let follows_role =
        |rest: &&str| rest.ends_with(['著', '編', '撰', '訳']) || rest.ends_with(" 作");
    let statement = statement.strip_suffix("[他]").filter(follows_role).unwrap_or(statement);
    // The full stop that ends an area is not that of an initial.
    let ends_area = |rest: &&str| rest.trim_end().ends_with(|c: char| !c.is_ascii_alphabetic());
    let statement = statement.strip_suffix(['.', '．']).filter(ends_area).unwrap_or(statement);
    let letters = Letters::new(statement);
    let is_japanese = habits.is_japanese || is_written_in_japan(statement, &letters.folded);
    let habits = Habits { is_japanese, ..habits };
    let agents = reader::read(&tokens::tokens(&letters)?, habits, Heading::of(statement))?;
    agents.iter().all(|agent| is_name(agent, agents.len())).then_some(agents)
}

/// `None` if any part cannot be split.
fn of_all(parts: impl Iterator<Item = Option<Vec<Agent>>>) -> Option<Vec<Agent>> {
    parts.collect::<Option<Vec<_>>>().map(|agents| agents.concat())
}

fn with_french_roles(mut name: &str, habits: Habits) -> Option<Vec<Agent>> {
    let mut roles = Vec::new();
    while let Some((rest, role)) = western::without_french_role(name) {
        roles.insert(0, role);
        name = rest;
    }
    let mut agents = read(name, habits)?;
    for agent in agents.iter_mut().filter(|_| !roles.is_empty()) {
        agent.role.get_or_insert_with(|| roles.join(". "));
    }
    Some(agents)
}

/// `by Ann Roe`, among statements in ideographs.
fn is_western_phrase(part: &str) -> bool {
    part.starts_with(|c: char| c.is_ascii_lowercase())
        && part.contains(char::is_uppercase)
        && !part.contains(is_cjk)
}

/// Whether a statement shows it by itself, as many a record in ideographs alone does not: by kana,
/// by a form such as 訳, or by the slash of `石坂/宗哲`.
fn is_written_in_japan(statement: &str, folded: &[char]) -> bool {
    let is_japanese_form = |c| (is_kana(c) && c != '・') || WORDS.japanese_forms.contains(c);
    let has_slash_in_name = folded.iter().position(|&c| c == '/').is_some_and(|slash| {
        let (family, given) = (&folded[..slash], &folded[slash + 1..]);
        let has_reading =
            || given.windows(2).any(|pair| pair[0] == '(' && pair[1].is_ascii_alphabetic());
        words::VOCABULARY.japanese_surnames.has(family)
            || ((1..=3).contains(&slash)
                && !words::starts_with_common_surname(given)
                && has_reading())
    });
    // A Chinese book in a Japanese catalogue.
    let start = words::VOCABULARY.attributions.start_of(folded).unwrap_or(0);
    let has_dynasty = folded.get(start).is_some_and(|c| "汉晋隋唐宋元明清".contains(*c));
    has_slash_in_name || (!has_dynasty && statement.chars().any(is_japanese_form))
}

fn replaced<'a>(text: &'a str, pairs: &[(&str, &str)]) -> Cow<'a, str> {
    pairs.iter().fold(text.into(), |text, (from, to)| {
        let may_occur = from.bytes().next().is_some_and(|first| text.as_bytes().contains(&first));
        if may_occur { text.replace(from, to).into() } else { text }
    })
}

/// Whether the text has the shape of a Chinese person's name.
pub fn is_chinese_name(text: &str) -> bool {
    let name = words::folded(text);
    words::is_chinese_name(&name) || (name.len() <= 4 && words::has_double_surname(&name))
}

/// Whether it has a Japanese surname, and cannot be a Chinese name as 田中和 can.
pub fn is_japanese_name(text: &str) -> bool {
    let mut name = words::folded(text);
    name.retain(|c| !", ".contains(*c));
    words::is_japanese_name(&name) && !words::is_chinese_name(&name) && !words::is_body_name(&name)
}

/// Whether it is one of the authors of the field that the data files list.
pub fn is_known(name: &str) -> bool {
    words::is_known(&words::folded(name))
}

/// `1518-1593`, `active 168-196`, `17th cent.`, `1617-約1699`.
pub fn is_life_dates(text: &str) -> bool {
    const LONGEST: usize = 40;
    let has_year =
        text.split(|c: char| !c.is_ascii_digit()).any(|run| (3..=4).contains(&run.len()));
    let is_marked = text.contains(['-', '–', '－', '—', '~', '～'])
        || ["active", "fl.", "b.", "d.", "jin shi", "ju ren"]
            .iter()
            .any(|word| text.starts_with(word));
    let is_century =
        ["st cent", "nd cent", "rd cent", "th cent"].iter().any(|end| text.contains(end))
            && text.contains(|c: char| c.is_ascii_digit());
    ((has_year && is_marked) || is_century)
        && text.len() <= LONGEST
        && text.chars().filter(|&c| is_han(c)).count() < 3
}

/// `吉益 東洞, 1702-1773` is a form that a catalogue gave the name, and no words of the book.
pub fn is_dated_heading(statement: &str) -> bool {
    statement.split(", ").skip(1).any(|part| is_life_dates(part) && !part.contains(['(', ')']))
}

/// The `Ye, Gui` of the subject `Ye, Gui, 1667-1746`. A war has years too.
pub fn name_before_dates(heading: &str) -> Option<&str> {
    let (name, dates) = heading.rsplit_once(", ").filter(|(_, last)| is_life_dates(last))?;
    // The title of his work may follow the years, but so may `cent. A.D.`
    let is_title =
        |words: &str| words.starts_with(char::is_uppercase) && words.contains(char::is_lowercase);
    (!dates.split(". ").skip(1).any(is_title)).then_some(())?;
    let is_part = |part: &str| {
        let is_word = |word: &str| word.starts_with(char::is_uppercase) && !word.starts_with("War");
        part.split(' ').count() < 3 && part.split(' ').all(is_word)
    };
    // 中醫, 歷史, 1840-1949 are topics.
    let is_surname = |family: &str| words::VOCABULARY.japanese_surnames.has(&words::folded(family));
    let is_inverted = name.split_once(", ").is_some_and(|(family, given)| {
        (is_part(family) && is_part(given))
            || (is_surname(family) && given.chars().all(is_han) && given.chars().count() < 4)
    });
    (is_inverted || is_chinese_name(name) || is_japanese_name(name)).then_some(name)
}

/// The two parts of the subject `Zhang, Ji, active 168-196. Shang han lun`. Any other is whole.
pub fn heading_and_work(subject: &str) -> (&str, Option<&str>) {
    let halves = |(at, mark): (usize, &str)| {
        let (heading, work) = (&subject[..at], &subject[at + mark.len()..]);
        let is_title = work.starts_with(is_han)
            || (work.starts_with(char::is_uppercase) && work.contains(char::is_lowercase));
        (is_title && name_before_dates(heading).is_some()).then_some((heading, Some(work)))
    };
    subject.match_indices(". ").take(4).find_map(halves).unwrap_or((subject, None))
}

/// `Paul Unschuld`, but not `Unschuld, Paul` or `Unschuld PU`. A word that may be pinyin or romaji may be a surname.
pub fn begins_with_given_name(name: &str) -> bool {
    // オーエン・ラティモア
    if name.contains('・') && name.chars().all(|c| ('ァ'..='ー').contains(&c)) {
        return true;
    }
    let first = name.split_once(' ').map(|(first, _)| first);
    name.is_ascii()
        && !name.contains(',')
        && name.rsplit(' ').next().is_some_and(|last| last.contains(char::is_lowercase))
        && first.is_some_and(|first| {
            first.ends_with('.')
                || (first.len() > 3 && first.ends_with(|c| "bcdflstxyz".contains(c)))
        })
}

/// 佚名 and the like.
pub fn is_nobody(text: &str) -> bool {
    words::is_nobody(&words::folded(&text.replace(' ', "")))
}

pub fn is_native_place(text: &str) -> bool {
    words::VOCABULARY.places.has(&words::folded(text))
}

pub fn is_country(text: &str) -> bool {
    weigh::is_country(&words::folded(text))
}

/// Whether the text is a role and nothing else: 撰, 編著.
pub fn is_role(text: &str) -> bool {
    weigh::known_role(&words::folded(text)).is_some()
}

/// Whether a statement has the form in which catalogues write one Japanese name.
#[derive(Clone, Copy, Default, PartialEq)]
enum Heading {
    #[default]
    No,
    /// `多紀, 元簡`, but `張機, 王冰` are two.
    Perhaps,
    /// `多紀, 元簡, 1755-1810`, `タキ, モトヤス`
    Sure,
}

impl Heading {
    fn of(statement: &str) -> Self {
        let is_name = |part: &str| part.chars().all(is_han);
        let is_dates =
            |part: &str| part.contains(|c: char| c.is_ascii_digit()) && part.contains('-');
        // 吉益, 東洞(1702-1773)(ヨシマス, トウドウ)
        if let Some((name, brackets)) =
            statement.split_once('(').filter(|_| statement.ends_with(')'))
            && brackets
                .trim_end_matches(')')
                .split(")(")
                .all(|text| is_life_dates(text) || bilingual::is_kana_reading(text))
            && let Some((family, given)) = name.trim_end().split_once(", ")
            && is_name(family)
            && is_name(given)
        {
            let is_whole = |part: &str| part.chars().count() > 3;
            let may_be_two = (is_chinese_name(given) || is_whole(family) || is_whole(given))
                && !brackets.contains(is_kana);
            return if may_be_two { Self::Perhaps } else { Self::Sure };
        }
        match statement.splitn(4, ", ").collect::<Vec<_>>()[..] {
            [_, _] if bilingual::is_kana_reading(statement) => Self::Sure,
            [family, given] if is_name(family) && is_name(given) => Self::Perhaps,
            [family, given, last] if is_name(family) && is_name(given) && !is_name(last) => {
                let are_two = [family, given]
                    .iter()
                    .all(|name| name.chars().count() == 3 && is_chinese_name(name));
                if is_dates(last) && !are_two { Self::Sure } else { Self::Perhaps }
            }
            _ => Self::No,
        }
    }
}

/// 乾隆四十九年奉敕撰 and 康熙時官修 name nobody.
fn is_decree(agent: &Agent) -> bool {
    agent.role.as_ref().is_some_and(|role| role.contains(['敕', '勅', '官']))
        && agent.name.trim_end_matches('奉').ends_with(['年', '中', '時', '时', '間', '间'])
        && dynasty_of(&agent.name).is_some()
}

/// 官修, 等撰. 學正 is made of roles too, but of such as names have.
fn is_only_a_role(name: &str) -> bool {
    let name = words::folded(name);
    let role = &name[words::others_length(&name)..];
    role.last().is_some_and(|c| words::VOCABULARY.plain_roles.has(c) || role[0] == '官')
        && weigh::known_role(role).is_some_and(|cost| cost < weigh::CLEAR_LEAD)
}

/// 某某編一九二九年創刊
fn tells_of_an_edition(name: &str) -> bool {
    name.contains('年') && name.ends_with(['刊', '本', '印']) && name.chars().count() > 5
}

/// Tells names from the sentences that stand in an author column now and then.
fn is_name(agent: &Agent, agents: usize) -> bool {
    const LONGEST_PERSON: usize = 7;
    let is_body = || is_body(&agent.name);
    let is_long = agent.name.chars().filter(|&c| is_han(c)).count() > LONGEST_PERSON
        && !agent.name.contains(['·', '・']);
    let is_prose = agent.name.contains(['。', '：', '？', '！'])
        || agent.name.ends_with(':')
        || (agent.name.contains('《') && !is_body())
        || (agent.name.ends_with('卷') && !is_chinese_name(&agent.name))
        || is_decree(agent)
        || agent.name == "前人"
        || (agent.role.is_none() && is_only_a_role(&agent.name))
        || tells_of_an_edition(&agent.name)
        || words::is_sentence(&agent.name)
        || (is_long && agents > 1 && agent.role.is_none() && !is_body());
    !is_prose
}
