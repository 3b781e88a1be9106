//! The three ways into a set: by assignment, by a rule, and by the value of an element.

use std::{collections::BTreeMap, rc::Rc};

use foldhash::HashSet;
use xxhash_rust::xxh3::xxh3_64;

use crate::{
    identity::work::Class,
    limits,
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    recent::Recent,
    record::{Field, Name, SetSpec, Text, Value, printable},
    settings::{SetRule, Settings, ValueSet},
    statement::{date::dynasty_of, fold, is_han, pinyin},
};

/// How the labels of harvested records begin.
pub const HARVESTED: &str = "source=来源 Source";

/// Sets with their names, each with all its ancestors.
#[derive(Default)]
pub struct Membership(BTreeMap<SetSpec, Name>);

impl FromIterator<(SetSpec, Name)> for Membership {
    fn from_iter<I: IntoIterator<Item = (SetSpec, Name)>>(sets: I) -> Self {
        Self(sets.into_iter().collect())
    }
}

impl Membership {
    pub fn has(&self, spec: &SetSpec) -> bool {
        self.0.contains_key(spec)
    }
    /// The sets that rules define, which are listed even while empty.
    pub fn configured(settings: &Settings) -> Self {
        let mut sets = Self::default();
        settings
            .set_rules
            .iter()
            .for_each(|rule| sets.add(rule.spec.clone(), &rule.name, settings));
        sets
    }

    /// `fields` are the published ones. The error is the reason to refuse the record.
    pub fn of(
        settings: &Settings,
        profile: &'static Profile,
        fields: &[Field],
        labels: &[Text],
    ) -> Result<Self, Message> {
        let mut sets = Self::assigned(settings, labels)?;
        for rule in settings.set_rules.iter().filter(|rule| rule.admits(profile, fields)) {
            sets.add(rule.spec.clone(), &rule.name, settings);
        }
        for set in &settings.value_sets {
            for term in set.element.iter().filter_map(|path| path.in_profile(profile)) {
                for value in term.values(fields) {
                    sets.add_for_value(&set.spec, term, &value.text, settings)?;
                }
            }
        }
        if sets.0.len() > limits::RECORD_VALUES {
            return Err(msg!("too-many-sets", limit = limits::RECORD_VALUES));
        }
        Ok(sets)
    }

    /// A quick test that [`Self::of`] will refuse neither these fields nor any part of them.
    pub fn surely_fits(
        settings: &Settings,
        fields: &[Field],
        labels: &[Text],
    ) -> Result<bool, Message> {
        // A value makes at most three levels of a dynasty, with short specs.
        const SURELY_SHORT: usize = limits::SET_SPEC_BYTES / 2;
        let values: usize = fields.iter().map(|field| 1 + field.parts.len()).sum();
        let of_settings = settings
            .value_sets
            .iter()
            .map(|set| (&set.spec, 3 * values * set.element.iter().count()));
        let of_settings = of_settings.chain(settings.set_rules.iter().map(|rule| (&rule.spec, 0)));
        let (mut most, mut longest) = (Self::assigned(settings, labels)?.0.len(), 0);
        for (spec, below) in of_settings {
            most += spec.as_str().split(':').count() + below;
            longest = longest.max(spec.as_str().len());
        }
        Ok(most <= limits::RECORD_VALUES && longest <= SURELY_SHORT)
    }

    fn assigned(settings: &Settings, labels: &[Text]) -> Result<Self, Message> {
        let mut sets = Self::default();
        // A provider's own value sets may name what is withheld here.
        let is_telling = |label: &&Text| {
            let theirs = label.strip_prefix(HARVESTED).and_then(|rest| rest.split(':').nth(2));
            let root = theirs.and_then(|level| level.split('=').next());
            let is_of_values = |root| {
                settings.is_value_set(root) || ValueSet::is_default(root) || root == Class::SCHEME
            };
            !settings.withhold.is_empty() && root.is_some_and(is_of_values)
        };
        for label in labels.iter().filter(|label| !is_telling(label)) {
            sets.assign(label, settings)?;
        }
        Ok(sets)
    }

    pub fn add_class(&mut self, class: Class, settings: &Settings) -> Result<(), Message> {
        // A library's own sets under that spec were there first.
        if settings.is_value_set(Class::SCHEME) {
            return Ok(());
        }
        self.add(Class::SCHEME.parse()?, "中医古籍分类 Class", settings);
        for class in class.parent().into_iter().chain([class]) {
            let spec = format!("{}:{}", Class::SCHEME, class.code().replace('.', ":"));
            self.add(spec.parse()?, &class.name(), settings);
        }
        Ok(())
    }

    fn add_for_value(
        &mut self,
        root: &SetSpec,
        term: &Term,
        text: &str,
        settings: &Settings,
    ) -> Result<(), Message> {
        thread_local! {
            static OF_DYNASTIES: Recent<Levels> = Recent::default();
            static OF_OTHERS: Recent<Levels> = Recent::default();
        }
        let levels = match term.kind {
            Kind::Dynasty | Kind::Period => {
                OF_DYNASTIES.with(|recent| recent.answer(text, levels_of_dynasty))
            }
            _ => OF_OTHERS.with(|recent| recent.answer(text, one_level)),
        };
        for (below, name) in levels.iter() {
            self.add(root.child(below)?, name, settings);
        }
        Ok(())
    }

    /// A label such as `善本:宋刻` gives a set for each level. `rare=善本` gives a spec and its name.
    fn assign(&mut self, label: &Text, settings: &Settings) -> Result<(), Message> {
        let mut path = String::new();
        for level in label.split([':', '：']).map(str::trim).filter(|level| !level.is_empty()) {
            let (own, level) = level
                .split_once('=')
                .filter(|(own, name)| SetSpec::is_segment(own) && !name.is_empty())
                .unwrap_or((level, level));
            path += &if SetSpec::is_segment(own) { own.into() } else { segment(own) };
            let spec: SetSpec = path.parse()?;
            if settings.is_value_set(spec.as_str()) {
                return Err(msg!("set-under-value-set", label = printable(label), spec));
            }
            self.add(spec, level, settings);
            path.push(':');
        }
        Ok(())
    }

    /// A name in the settings goes before the one given.
    fn add(&mut self, spec: SetSpec, name: &str, settings: &Settings) {
        const LONGEST_NAME: usize = 200;
        if self.0.contains_key(&spec) {
            return;
        }
        if let Some(parent) = spec.parent() {
            let name = Name::from(parent.last_segment());
            self.add(parent, &name, settings);
        }
        let named = settings.set_rules.iter().map(|rule| (&rule.spec, &rule.name));
        let mut named = named.chain(settings.value_sets.iter().map(|set| (&set.spec, &set.name)));
        let name = named.find(|(known, _)| **known == spec).map_or(name, |(_, name)| name);
        let end = match name.len() {
            ..=LONGEST_NAME => name.len(),
            length => name.char_indices().nth(LONGEST_NAME).map_or(length, |(at, _)| at),
        };
        self.0.insert(spec, name[..end].into());
    }

    /// What a header lists: the sets that no other implies.
    pub fn leaves(&self) -> impl Iterator<Item = &SetSpec> {
        let parents: HashSet<_> =
            self.0.keys().filter_map(|spec| Some(spec.as_str().rsplit_once(':')?.0)).collect();
        self.0.keys().filter(move |spec| !parents.contains(spec.as_str()))
    }

    /// In the order of their specs.
    pub fn into_list(self) -> Vec<(SetSpec, Name)> {
        self.0.into_iter().collect()
    }
}

impl SetRule {
    fn admits(&self, profile: &'static Profile, fields: &[Field]) -> bool {
        let matches = |value: &Value| {
            let text = fold(&value.text);
            (self.equals.is_empty() || self.equals.iter().any(|wanted| fold(wanted) == text))
                && (self.contains.is_empty()
                    || self.contains.iter().any(|wanted| text.contains(&fold(wanted))))
        };
        // An element stands for its refinements too.
        let has_match = |term: &Term| {
            term.values(fields)
                .chain(term.refinements.iter().flat_map(|part| part.values(fields)))
                .any(matches)
        };
        let overlaps = |[first, last]: [i32; 2]| {
            profile
                .years(fields)
                .is_some_and(|(start, end)| start.year() <= last && end.year() >= first)
        };
        (!self.element.is_empty() || self.years.is_some())
            && (self.element.is_empty()
                || self.element.iter().filter_map(|path| path.in_profile(profile)).any(has_match))
            && self.years.is_none_or(overlaps)
    }
}

/// The sets of a value, from the top down: each one's spec below their root, and its name.
type Levels = Rc<[(String, String)]>;

fn one_level(text: &str) -> Levels {
    [(segment(text), text.into())].into()
}

fn levels_of_dynasty(text: &str) -> Levels {
    let lineage = std::iter::successors(dynasty_of(text), |dynasty| dynasty.parent());
    let mut levels: Vec<_> =
        lineage.map(|dynasty| (dynasty.spec.into(), dynasty.label())).collect();
    levels.reverse();
    if levels.is_empty() { one_level(text) } else { levels.into() }
}

/// A readable segment that depends on the text alone, so it is the same in every repository.
///
/// Words in plain ASCII are their own segment. Anything else is transcribed, which loses
/// distinctions (晉 and 金 are both `jin`), so a hash of the text follows, after a `_` that plain
/// segments never have.
pub fn segment(text: &str) -> String {
    const LONGEST: usize = 48;
    let folded = fold(text);
    let words: Vec<_> = folded
        .split(|c: char| c.is_whitespace() || c == '-')
        .filter(|word| !word.is_empty())
        .collect();
    let spelled = words.join(if folded.chars().any(is_han) { "" } else { "-" });
    if (1..=LONGEST).contains(&spelled.len())
        && spelled.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
    {
        return spelled;
    }
    let mut readable = String::new();
    for word in deunicode::deunicode(&pinyin::transcribe(&folded))
        .split(|c: char| !c.is_ascii_alphanumeric())
    {
        if !word.is_empty() && readable.len() + word.len() < LONGEST {
            readable.extend([if readable.is_empty() { "" } else { "-" }, word]);
        }
    }
    format!("{}_{:010x}", readable.to_ascii_lowercase(), xxh3_64(spelled.as_bytes()) >> 24)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Harvesters keep these in their settings, so no release may change them.
    #[test]
    fn segments_are_stable() {
        assert_eq!(segment("Example  Library"), "example-library");
        assert_eq!(segment("傷寒派"), "shang-han-pai_cc3a1aacf1");
        assert_eq!(segment("伤寒 派"), segment("傷寒派"));
    }

    #[test]
    fn texts_that_sound_alike_get_different_segments() {
        let texts =
            ["晉", "金", "jin", "jin!", "C++", "C#", "!", "?", &"a".repeat(60), &"a".repeat(61)];
        let segments: std::collections::BTreeSet<_> =
            texts.iter().map(|text| segment(text)).collect();
        assert_eq!(segments.len(), texts.len());
        assert!(segments.iter().all(|segment| SetSpec::is_segment(segment)));
    }
}
