//! A crosswalk from Dublin Core or MARC to a profile.

use std::collections::BTreeSet;

use serde::Deserialize;
use toml::Spanned;

use super::{
    engine::{Context, Input, Path, RuleFile, Scope, Selection, Tables, TextTemplate, Vocabulary},
    file::{Located, Mistake, TablesFile, with_tables},
};
use crate::{
    formats::SourceRecord,
    message::{Message, msg},
    profile::{Kind, Profile, Term, unknown_name},
    record::{Field, Text, Value, printable},
};

pub const SOURCES: [&str; 3] = ["oai_dc", "marc21", "cnmarc"];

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

pub struct Up(Vec<Rule>);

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
        let vocabulary: &dyn Vocabulary =
            if file.from == "oai_dc" { &DublinCore } else { &MarcTags };
        let tables = with_tables(shared, &file.table);
        let scope = Scope { vocabulary, tables: &tables, current: Vec::new() };
        file.rule
            .iter()
            .map(|rule| Rule::compile(rule, profile, &scope))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// Whatever no rule takes is kept as local fields.
    pub fn apply(
        &self,
        format: &str,
        fields: &[Field],
        draft: &mut impl Receiver,
    ) -> Result<(), Message> {
        let input = Input::new(fields, "", None, None);
        let (mut taken, mut runs, mut outcome) = (BTreeSet::new(), 0, Ok(()));
        for rule in &self.0 {
            rule.selection.for_each(&input, |context| {
                runs += 1;
                match rule.run(context, runs, draft) {
                    Ok(true) => taken.extend(context.field.iter().flat_map(|field| {
                        rule.reads(field).map(|name| (std::ptr::from_ref(*field), name))
                    })),
                    Ok(false) => {}
                    Err(problem) => outcome = Err(problem),
                }
            });
        }
        for field in fields.iter().filter(|field| field.element != "001") {
            let is_left = |name: Option<&str>| !taken.contains(&(std::ptr::from_ref(field), name));
            draft.source().keep_local(format, field, is_left);
        }
        outcome
    }

    /// Each source path with the term that it goes to.
    #[cfg(test)]
    pub fn mapping(&self) -> impl Iterator<Item = (&Path, &'static Term)> {
        self.0.iter().flat_map(|rule| {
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

    /// Returns whether there was anything to add.
    fn run<'a>(
        &'a self,
        context: &Context<'a>,
        run: usize,
        draft: &mut impl Receiver,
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
