//! A crosswalk from Dublin Core, MARC, MODS or RIS to a profile.

use std::{cell::Cell, collections::BTreeSet};

use serde::Deserialize;
use toml::Spanned;

use super::{
    engine::{Context, Input, Path, RuleFile, Scope, Selection, Tables, TextTemplate, Vocabulary},
    file::{ExpressionsFile, Located, Mistake, TablesFile, with_tables},
    written::Written,
};
use crate::{
    formats::SourceRecord,
    message::{Message, msg},
    profile::{Kind, Profile, Term, unknown_name},
    record::{Field, Text, Value, printable},
};

pub const SOURCES: [&str; 5] = ["oai_dc", "marc21", "cnmarc", "mods", "ris"];

/// The properties of DCMI Metadata Terms, which include the fifteen elements.
const DC_TERMS: &str = "abstract accessRights accrualMethod accrualPeriodicity accrualPolicy alternative audience available \
    bibliographicCitation conformsTo contributor coverage created creator date dateAccepted dateCopyrighted dateSubmitted \
    description educationLevel extent format hasFormat hasPart hasVersion identifier instructionalMethod isFormatOf isPartOf \
    isReferencedBy isReplacedBy isRequiredBy issued isVersionOf language license mediator medium modified provenance publisher \
    references relation replaces requires rights rightsHolder source spatial subject tableOfContents temporal title type valid";

struct DublinCore;

impl Vocabulary for DublinCore {
    fn path(&self, name: &str) -> Result<Path, Message> {
        match DC_TERMS.split(' ').any(|term| term == name) {
            true => Ok(Path { element: name.into(), refinement: None }),
            false => Err(unknown_name(msg!("kind-dublin-core"), name, DC_TERMS.split(' '))),
        }
    }
}

const MODS_ELEMENTS: &str = "abstract accessCondition classification extension genre identifier language location name note \
    originInfo part physicalDescription recordInfo relatedItem subject tableOfContents targetAudience titleInfo typeOfResource url";

struct Mods;

impl Vocabulary for Mods {
    fn path(&self, name: &str) -> Result<Path, Message> {
        let (element, part) =
            name.split_once('.').map_or((name, None), |(element, part)| (element, Some(part)));
        match MODS_ELEMENTS.split(' ').any(|known| known == element) {
            true => Ok(Path { element: element.into(), refinement: part.map(Into::into) }),
            false => Err(unknown_name(msg!("kind-element"), element, MODS_ELEMENTS.split(' '))),
        }
    }
}

struct RisTags;

impl Vocabulary for RisTags {
    fn path(&self, name: &str) -> Result<Path, Message> {
        match name.as_bytes() {
            [b'A'..=b'Z', b'A'..=b'Z' | b'0'..=b'9'] => {
                Ok(Path { element: name.into(), refinement: None })
            }
            _ => Err(msg!("not-a-ris-tag", name = printable(name))),
        }
    }
}

struct MarcTags;

impl Vocabulary for MarcTags {
    fn path(&self, name: &str) -> Result<Path, Message> {
        let (tag, part) =
            name.split_once('.').map_or((name, None), |(tag, part)| (tag, Some(part)));
        let is_part = |part: &str| {
            let code = ["roman-", "kana-", "other-"]
                .iter()
                .find_map(|script| part.strip_prefix(script))
                .unwrap_or(part);
            code.len() == 1 || part == "ind1" || part == "ind2"
        };
        match (tag == "leader" || tag.len() == 3) && part.is_none_or(is_part) {
            true => Ok(Path { element: tag.into(), refinement: part.map(Into::into) }),
            false => Err(msg!("not-a-marc-path", name = printable(name))),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct UpFile {
    from: String,
    #[serde(rename = "to")]
    _to: String,
    #[serde(default)]
    table: TablesFile,
    #[serde(default)]
    expression: ExpressionsFile,
    #[serde(default)]
    rule: Vec<Spanned<RuleFile>>,
}

/// Values of one element with the same slot belong together.
pub type Slot = (usize, usize);

/// The slot of a refinement that may join any field of its element, as a lone 朝代 column does.
pub const ANY_SLOT: usize = usize::MAX;

/// The record that a crosswalk's values go into.
pub trait Receiver {
    fn source(&mut self) -> &mut SourceRecord;

    /// `origin` names where the values are from, should one have to be kept aside.
    fn add(
        &mut self,
        term: &'static Term,
        slot: Slot,
        values: Vec<Value>,
        origin: &Text,
    ) -> Result<(), Message>;

    /// Adds an agent whose name needs no reading.
    fn add_name(&mut self, element: &Term, slot: Slot, name: Value);
}

pub struct Up {
    rules: Vec<Rule>,
    /// Whether a value of this name counts as taken only if its text comes out. One name often has
    /// several values, of which a rule wants one. MARC's codes never would come out.
    compares_text: fn(Option<&str>) -> bool,
}

struct Rule {
    selection: Selection,
    term: &'static Term,
    value: TextTemplate,
    attributes: Vec<(String, TextTemplate)>,
    /// What goes into the same field as the value.
    siblings: Vec<(&'static Term, TextTemplate)>,
}

impl Up {
    pub(super) fn compile(
        file: &UpFile,
        profile: &'static Profile,
        shared: &Tables,
    ) -> Result<Self, Mistake> {
        let vocabulary: &dyn Vocabulary = match file.from.as_str() {
            "oai_dc" => &DublinCore,
            "mods" => &Mods,
            "ris" => &RisTags,
            _ => &MarcTags,
        };
        let compares_text: fn(Option<&str>) -> bool = match file.from.as_str() {
            "oai_dc" => |_| false,
            "mods" | "ris" => |_| true,
            _ => |name| name.is_some_and(|code| code.ends_with(char::is_lowercase)),
        };
        let tables = with_tables(shared, &file.table, &file.expression);
        let names_repository = &Cell::new(false);
        let scope = Scope { vocabulary, tables: &tables, current: Vec::new(), names_repository };
        file.rule
            .iter()
            .map(|rule| Rule::compile(rule, profile, &scope))
            .collect::<Result<_, _>>()
            .map(|rules| Self { rules, compares_text })
    }

    /// Whatever no rule takes is kept as local fields.
    pub fn apply(
        &self,
        format: &str,
        fields: &[Field],
        draft: &mut impl Receiver,
    ) -> Result<(), Message> {
        let input = Input { fields, ..Input::default() };
        let (mut taken, mut runs, mut outcome) = (BTreeSet::new(), 0, Ok(()));
        for rule in &self.rules {
            rule.selection.for_each(&input, |context| {
                runs += 1;
                let mut written = Written::default();
                match rule.run(context, runs, draft, &mut written) {
                    Ok(true) => {}
                    Ok(false) => return,
                    Err(problem) => return outcome = Err(problem),
                }
                let all = if (self.compares_text)(None) { fields } else { &[] };
                let selected = context.field.map_or(all, std::slice::from_ref);
                let read = |is_compared: bool| {
                    selected.iter().flat_map(move |field| {
                        let is_wanted = move |name: &_| (self.compares_text)(*name) == is_compared;
                        rule.reads(field).filter(is_wanted).flat_map(|name| field.values(name))
                    })
                };
                taken.extend(read(false).chain(written.found(read(true))).map(std::ptr::from_ref));
            });
        }
        for field in fields.iter().filter(|field| field.element != "001") {
            draft
                .source()
                .keep_local(format, field, |value| !taken.contains(&std::ptr::from_ref(value)));
        }
        outcome
    }

    /// Each source path with the term that it goes to.
    #[cfg(test)]
    pub fn mapping(&self) -> impl Iterator<Item = (&Path, &'static Term)> {
        self.rules.iter().flat_map(|rule| {
            rule.outputs()
                .flat_map(|(term, template)| template.reads().map(move |path| (path, term)))
        })
    }
}

impl Rule {
    fn compile(
        rule: &Spanned<RuleFile>,
        profile: &'static Profile,
        outer: &Scope<'_>,
    ) -> Result<Self, Mistake> {
        let RuleFile { to: Some(to), xml: None, value, with, .. } = rule.get_ref() else {
            return Err(Mistake::at(rule, msg!("rule-in-wrong")));
        };
        let (selection, scope) = Selection::compile(rule.get_ref(), outer)?;
        let template =
            |source: &Spanned<String>| source.compile(|text| TextTemplate::parse(text, &scope));
        let term = to.compile(|path| profile.require(path))?;
        let value = value
            .as_ref()
            .map_or_else(|| to.compile(|_| TextTemplate::parse("{.}", &scope)), template)?;
        let (mut attributes, mut siblings) = (Vec::new(), Vec::new());
        for (name, source) in with {
            if Value::ATTRIBUTES.contains(&name.as_str()) {
                attributes.push((name.clone(), template(source)?));
            } else {
                siblings.push((
                    source.compile(|_| profile.require(&format!("{}.{name}", term.element)))?,
                    template(source)?,
                ));
            }
        }
        Ok(Self { selection, term, value, attributes, siblings })
    }

    fn outputs(&self) -> impl Iterator<Item = (&'static Term, &TextTemplate)> {
        [(self.term, &self.value)]
            .into_iter()
            .chain(self.siblings.iter().map(|(term, template)| (*term, template)))
    }

    /// The names within a field that the rule carries over.
    fn reads<'a>(&'a self, field: &'a Field) -> impl Iterator<Item = Option<&'a str>> {
        let templates = self
            .outputs()
            .map(|(_, template)| template)
            .chain(self.attributes.iter().map(|(_, template)| template));
        templates
            .flat_map(TextTemplate::reads)
            .filter(|path| path.element == field.element)
            .map(|path| path.refinement.as_deref())
    }

    /// Returns whether there was anything to add. Its texts go to `written` too.
    fn run<'a>(
        &'a self,
        context: &Context<'a>,
        run: usize,
        draft: &mut impl Receiver,
        written: &mut Written,
    ) -> Result<bool, Message> {
        let values = |template: &'a TextTemplate| -> Vec<Value> {
            let items = template.evaluate(context).into_iter();
            items
                .filter_map(|item| {
                    Some(Value {
                        lang: item.value.and_then(|value| value.lang.clone()),
                        ..Value::new(Text::new(&item.text)?)
                    })
                })
                .collect()
        };
        let mut own = values(&self.value);
        for (name, template) in &self.attributes {
            for (value, given) in own.iter_mut().zip(values(template).first().into_iter().cycle()) {
                draft.source().annotate(&self.term.path, value, name, &given.text)?;
            }
        }
        let is_agent = self.term.kind == Kind::Agent;
        let origin = Text::new(&self.term.path).ok_or_else(|| msg!("term-without-name"))?;
        let siblings: Vec<_> =
            self.siblings.iter().map(|(term, template)| (*term, values(template))).collect();
        if own.is_empty() && (is_agent || siblings.iter().all(|(_, values)| values.is_empty())) {
            return Ok(false);
        }
        let all = own.iter().chain(siblings.iter().flat_map(|(_, values)| values));
        all.for_each(|value| written.add(&value.text));
        let slot = match siblings.is_empty() {
            true if self.term.refinement().is_some() => (ANY_SLOT, 0),
            true => (0, 0),
            false => (run, 0),
        };
        // A name that comes with its refinements is a heading, not a statement to take apart.
        if is_agent && !siblings.is_empty() {
            own.into_iter().for_each(|name| draft.add_name(self.term, slot, name));
        } else {
            draft.add(self.term, slot, own, &origin)?;
        }
        siblings
            .into_iter()
            .try_for_each(|(term, values)| draft.add(term, slot, values, &origin))
            .map(|()| true)
    }
}
