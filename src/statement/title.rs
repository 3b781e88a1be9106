//! A title without what belongs to one edition or copy: `新刊本草綱目五十二卷附圖` is 本草綱目.

use std::sync::LazyLock;

use foldhash::HashMap;
use serde::{Deserialize, Deserializer};

use super::{fold::Remembered, fold_char, is_han, pinyin::transcribe};

#[rustfmt::skip]
const NUMERALS: [char; 29] = [
    '一', '二', '三', '四', '五', '六', '七', '八', '九', '十', '百', '千', '廿', '卅', '〇', '零', '两',
    '0', '1', '2', '3', '4', '5', '6', '7', '8', '9', '□', '?',
];
const OPENING: [char; 6] = ['(', '（', '[', '［', '〔', '【'];
const CLOSING: [char; 6] = [')', '）', ']', '］', '〕', '】'];

/// `data/title-words.toml` explains each.
#[derive(Deserialize)]
pub struct TitleWords {
    prefixes: List,
    revisions: List,
    suffixes: List,
    pub wholes: List,
    pub collections: List,
    not_appended: List,
    derivative: List,
    sequels: List,
    reworking: List,
    generic: List,
    notes: List,
    pub classical_authors: List,
    pub unknown: List,
    pub editing: String,
    pub writing: String,
    pub annotating: String,
    pub collating: String,
    pub suggestions: Vec<(String, List)>,
}

/// Words, each as a key. They are in order, so that those with one first character are soon found.
pub struct List {
    words: Vec<String>,
    initials: Vec<Option<char>>,
}

impl<'de> Deserialize<'de> for List {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut words: Vec<_> = String::deserialize(input)?.split_whitespace().map(key).collect();
        words.sort();
        Ok(Self { initials: words.iter().map(|word| word.chars().next()).collect(), words })
    }
}

impl List {
    /// What is left of the text after each word that it starts with.
    fn rests<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let initial = text.chars().next();
        let start = self.initials.partition_point(|own| *own < initial);
        let places = (start..self.words.len()).take_while(move |&at| self.initials[at] == initial);
        places.filter_map(|at| text.strip_prefix(self.words[at].as_str()))
    }

    pub fn has(&self, word: &str) -> bool {
        self.rests(word).any(str::is_empty)
    }

    fn tells_apart(&self, one: &str, other: &str) -> bool {
        let mut words = self.words.iter().map(String::as_str);
        words.any(|word| one.matches(word).count() != other.matches(word).count())
    }

    pub fn is_in(&self, text: &str) -> bool {
        text.char_indices().any(|(at, _)| self.rests(&text[at..]).next().is_some())
    }
}

#[expect(clippy::expect_used, reason = "the file is part of the program, and tests load it")]
fn words<T: serde::de::DeserializeOwned>() -> T {
    toml::from_str(include_str!("../../data/title-words.toml")).expect("the lists are valid")
}

pub static TITLE_WORDS: LazyLock<TitleWords> = LazyLock::new(words);

/// From characters to those that stand for them.
#[derive(Deserialize)]
struct Equivalents {
    variants: Groups,
    alike: Groups,
}

#[derive(Deserialize)]
#[serde(from = "String")]
struct Groups(HashMap<char, char>);

impl From<String> for Groups {
    fn from(groups: String) -> Self {
        let pairs = |group: &str| {
            let first = group.chars().next().map(fold_char);
            group.chars().filter_map(|c| Some((fold_char(c), first?))).collect::<Vec<_>>()
        };
        Self(groups.split_whitespace().flat_map(pairs).collect())
    }
}

impl Groups {
    fn first(&self, c: char) -> char {
        *self.0.get(&c).unwrap_or(&c)
    }
}

static EQUIVALENTS: LazyLock<Equivalents> = LazyLock::new(words);

/// Folded, with the rarer variants too. The specs of sets are made without those, and must not change.
pub fn usual_form(c: char) -> char {
    static USUAL: Remembered = Remembered::new();
    USUAL.get(c, |c| EQUIVALENTS.variants.first(fold_char(c)))
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(usual_form).filter(|c| is_han(*c) || c.is_alphanumeric())
}

/// Titles with equal keys are the same words.
pub fn key(text: &str) -> String {
    letters(text).map(|c| EQUIVALENTS.alike.first(c)).collect()
}

/// The same for an author's name, in which 玄 is not 元.
pub fn name_key(name: &str) -> String {
    letters(name).collect()
}

pub struct Title {
    /// As it was written, up to its count of 卷.
    pub shown: String,
    /// The key of that, and then with each prefix and suffix taken off in turn. Never empty.
    pub forms: Vec<String>,
    /// What it gives after 一名 or 又名, or in brackets as another form of itself.
    pub also_called: Option<String>,
}

impl Title {
    pub fn read(text: &str) -> Self {
        const LONGEST: usize = 200;
        let mut written: Vec<char> = text.chars().take(LONGEST).collect();
        let mut folded: Vec<char> = written.iter().copied().map(fold_char).collect();
        let alias =
            (2..folded.len()).find(|&at| matches!(folded[at..], ['一' | '又', '名', _, _, ..]));
        let mut also_called = alias.map(|at| written[at + 2..].iter().collect());
        written.truncate(alias.unwrap_or(LONGEST));
        folded.truncate(written.len());
        let end =
            (2..folded.len()).find(|&at| ends_the_title(&folded[at..])).unwrap_or(folded.len());
        let whole: String = written[..end].iter().collect();
        let is_loose =
            |c: char| c.is_whitespace() || OPENING.contains(&c) || ",，、:：;；/.。".contains(c);
        let shown = Some(whole.trim_end_matches(is_loose)).filter(|rest| !rest.is_empty());
        let shown = shown.unwrap_or(&whole);
        // The cut may have taken the bracket that closed the title.
        let shown = if shown.contains(CLOSING) { shown } else { shown.trim_start_matches(OPENING) }
            .to_owned();
        let mut forms = vec![key(&shown)];
        if let Some((before, note)) = shown.split_once(OPENING) {
            let (before, added) = (key(before), key(note));
            let is_repeated = added.chars().filter(|&c| before.contains(c)).count() >= 2;
            let is_last = !note.trim_end_matches(CLOSING).contains(CLOSING);
            // 證治準繩(幼科) is a part, and stays whole.
            if is_last && !is_generic(&before) && (is_repeated || !is_derived_from(&added, "")) {
                also_called = also_called.or(is_repeated.then_some(added));
                forms.push(before);
            }
        }
        while let Some(shorter) = forms.last().and_then(|form| without_an_affix(form)) {
            forms.push(shorter.into());
        }
        Self { shown, forms, also_called }
    }

    /// The same as [`Self::core`], but 增補 and 重訂 stay.
    pub fn with_revision(&self) -> &str {
        let is_revised = |form: &&String| TITLE_WORDS.revisions.rests(form).next().is_some();
        self.forms.iter().rfind(is_revised).map_or(self.core(), String::as_str)
    }

    /// What is left when every prefix is gone.
    pub fn core(&self) -> &str {
        self.forms.last().map_or("", String::as_str)
    }
}

/// Whether a count, an appended work or a note on the copy begins here.
fn ends_the_title(rest: &[char]) -> bool {
    let is_numeral = |c: &char| NUMERALS.contains(c);
    let is_count = |rest: &[char]| {
        let digits = rest.iter().take_while(|c| is_numeral(c)).count();
        digits > 0 && matches!(rest[digits..], ['卷' | '册', ..] | [' ', '卷' | '册', ..])
    };
    match rest {
        ['不', '分', '卷', ..] | ['上', '下', '卷', ..] | ['上', '中', '下', '卷', ..] => {
            true
        }
        ['上' | '中' | '下', '卷'] | ['并' | '合', '附', ..] => true,
        ['卷', next, ..] => is_numeral(next) || "之第首末上中下".contains(*next),
        ['存' | '残' | '第' | '首', more @ ..] => is_count(more) || more.first() == Some(&'卷'),
        // 附錄 with nothing before or after it to count is the title of the appendix itself.
        ['附', '录' | '方'] => false,
        ['附', next, ..] => !TITLE_WORDS.not_appended.has(next.encode_utf8(&mut [0; 4])),
        [open, note @ ..] if OPENING.contains(open) => {
            let note = note.split(|c| CLOSING.contains(c)).next().unwrap_or_default();
            matches!(note, [.., '本' | '版' | '卷' | '册' | '年'] | ['上' | '中' | '下'])
                && !TITLE_WORDS.reworking.is_in(&String::from_iter(note))
        }
        _ => is_count(rest),
    }
}

fn without_an_affix(form: &str) -> Option<&str> {
    const LONGEST_SUFFIX: usize = 3;
    let starts = form.char_indices().rev().take(LONGEST_SUFFIX).map(|(at, _)| at);
    let without_suffix =
        starts.filter(|&at| TITLE_WORDS.suffixes.has(&form[at..])).map(|at| &form[..at]);
    TITLE_WORDS.prefixes.rests(form).chain(without_suffix).find(|rest| !is_generic(rest))
}

/// 沈氏尊生書 for 沈氏尊生書五種. Two collections may differ in nothing else, so this is no key.
pub fn without_count_of_parts(key: &str) -> &str {
    fn without(text: &str, unit: char) -> Option<&str> {
        let counted = text.strip_suffix(unit).filter(|rest| rest.ends_with(NUMERALS))?;
        Some(counted.trim_end_matches(NUMERALS))
    }
    // 三集 alone is a sequel, and 三集三十二種 counts the whole.
    without(key, '种').map_or(key, |rest| without(rest, '集').unwrap_or(rest))
}

/// Whether it is somebody's notes on a book or of its lectures, as many students made.
pub fn is_of_notes(key: &str) -> bool {
    TITLE_WORDS.notes.words.iter().any(|word| key.ends_with(word.as_str()))
}

/// Whether books that have nothing to do with each other may have this key: 醫案, 經驗良方.
pub fn is_generic(key: &str) -> bool {
    // Whether the words so far can end at each byte.
    let mut reached = vec![false; key.len() + 1];
    reached[0] = true;
    for (at, _) in key.char_indices() {
        if reached[at] {
            TITLE_WORDS
                .generic
                .rests(&key[at..])
                .for_each(|rest| reached[key.len() - rest.len()] = true);
        }
    }
    reached[key.len()] || key.chars().nth(1).is_none()
}

/// Whether two keys differ as by a slip of the pen: two characters that changed places, one with
/// the same sound, or one that could not be typed.
pub fn differ_by_a_slip(right: &str, written: &str) -> bool {
    if right.len().abs_diff(written.len()) > 4 || right.chars().count() < 4 {
        return false;
    }
    let (a, b): (Vec<_>, Vec<_>) = (right.chars().collect(), written.chars().collect());
    let start = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
    let sound = |c: &char| transcribe(c.encode_utf8(&mut [0; 4]));
    match (&a[start..], &b[start..]) {
        ([x, y, rest @ ..], [p, q, more @ ..]) if (x, y) == (q, p) && rest == more => true,
        ([x, rest @ ..], [y, more @ ..]) if rest == more => sound(x) == sound(y),
        ([_, rest @ ..], more) => rest == more && start > 0 && !rest.is_empty() && a.len() > 4,
        _ => false,
    }
}

/// Whether only one of the keys has a word that marks a commentary, an abridgement or a sequel.
pub fn is_derived_from(one: &str, other: &str) -> bool {
    TITLE_WORDS.derivative.tells_apart(one, other) || is_sequel_of(one, other)
}

/// Either may be the sequel.
pub fn is_sequel_of(one: &str, other: &str) -> bool {
    TITLE_WORDS.sequels.tells_apart(one, other)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn what_belongs_to_an_edition_is_cut() {
        for (written, core) in [
            ("本草綱目五十二卷圖三卷", "本草纲目"),
            ("新刊增補萬病囘春 8卷", "万病回春"),
            ("醫學三字經四卷", "医学三字经"),
            ("傷寒六書六卷", "伤寒六书"),
            ("醫宗金鑑存七十卷", "医宗金鉴"),
            ("溫病條辨卷之三", "温病条辨"),
            ("傷寒論(宋本)", "伤寒论"),
            ("傷寒論(節本)", "伤寒论节本"),
            ("證治準繩(幼科)", "证治准绳幼科"),
            ("瀕湖脈學附奇經八脈考", "濒湖脉学"),
            ("丹溪心法附餘二十四卷", "丹溪心法附余"),
            ("陳修園醫書十六種", "陈修园医书十六种"),
            ("理瀹駢文不分卷", "理瀹骈文"),
            ("長沙藥解（某氏校刊）", "长沙药解"),
            ("新編醫方", "新编医方"),
            ("新修本草", "新修本草"),
        ] {
            assert_eq!(Title::read(written).core(), key(core), "{written}");
        }
        assert_eq!(Title::read("[醫書殘卷]").shown, "醫書");
        let title = Title::read("洞天奧旨十六卷，一名外科秘錄");
        assert_eq!((&*title.shown, title.also_called.as_deref()), ("洞天奧旨", Some("外科秘錄")));
    }

    #[test]
    fn a_slip_is_told_from_another_title() {
        let is_slip = |(right, written)| differ_by_a_slip(right, written);
        assert!(
            [("滇南本草", "滇南草本"), ("本经逢原", "本经逢源"), ("医经溯洄集", "医经洄集")]
                .into_iter()
                .all(is_slip)
        );
        assert!(
            ![("傅青主女科", "傅青主男科"), ("类经图翼", "类经图"), ("医贯", "医关")]
                .into_iter()
                .any(is_slip)
        );
    }

    #[test]
    fn a_title_of_common_words_is_generic() {
        assert!(["醫案", "祖傳外科秘方", "經驗良方"].iter().all(|title| is_generic(&key(title))));
        assert!(!["外科正宗", "洄溪醫案", "本草綱目"].iter().any(|title| is_generic(&key(title))));
    }

    proptest! {
        #![proptest_config(crate::statement::seeded())]
        #[test]
        fn any_text_has_a_form(text in "[新刊一名又卷附錄存本草（）() ，上\u{E0100}]{0,12}") {
            let title = Title::read(&text);
            prop_assert!(text.contains(&title.shown) && title.forms[0].contains(title.core()));
        }
    }
}
