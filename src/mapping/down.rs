//! A crosswalk from a profile to a format that is served.

use std::{cell::Cell, collections::BTreeMap};

use foldhash::HashSet;
use indexmap::IndexMap;
use serde::Deserialize;
use toml::Spanned;
use xxhash_rust::xxh3::xxh3_128;

use super::{
    engine::{Input, Path, RuleFile, Scope, Selection, Tables, Vocabulary},
    file::{ExpressionsFile, Located, Mistake, TablesFile, with_tables},
    markup::Element,
    need::{Need, NeedFile, Needs},
};
use crate::{
    formats::xml::{Node, line_and_cause, write_native},
    message::{Message, msg},
    profile::{Profile, Term},
    record::{Datestamp, Field, RecordId, SetSpec, Text, printable, xml::WriteXml},
    statement::identifier::web_address,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct DownFile {
    #[serde(rename = "from")]
    _from: String,
    to: Spanned<String>,
    /// Writes the profile's own XML in place of any rules.
    #[serde(default)]
    copy: bool,
    #[serde(default)]
    dropped: Vec<Spanned<String>>,
    format: Option<Spanned<FormatFile>>,
    #[serde(default)]
    table: TablesFile,
    #[serde(default)]
    expression: ExpressionsFile,
    #[serde(default)]
    need: Vec<NeedFile>,
    #[serde(default)]
    rule: Vec<Spanned<RuleFile>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct FormatFile {
    root: String,
    /// The element that holds several records in a file.
    collection: Option<String>,
    /// The attribute by which the elements of a record are put in order.
    sort: Option<String>,
    schema: Spanned<Text>,
    /// Those of the root element, namespace declarations included.
    attributes: IndexMap<String, Text>,
}

pub struct Down {
    pub profile: &'static Profile,
    pub prefix: String,
    pub namespace: String,
    /// An address, or the file name of a schema that the repository serves.
    pub schema: String,
    /// What the file says that it leaves out. A test holds the built-in files to it.
    #[cfg_attr(not(test), expect(dead_code))]
    pub(super) dropped: Vec<&'static Term>,
    pub(super) names_repository: bool,
    root_attributes: String,
    needs: Needs,
    /// `None` for the profile's own XML.
    rules: Option<Rules>,
}

/// What is known of a record that is to be written.
pub struct Subject<'a> {
    pub id: &'a RecordId,
    pub fields: &'a [Field],
    /// The address of its page, where it has one.
    pub url: Option<&'a str>,
    /// The name of its repository, where it has one.
    pub repository: Option<&'a str>,
    pub entered: Datestamp,
}

struct Rules {
    root: String,
    collection: Option<String>,
    /// ` name="`
    sort: Option<String>,
    rules: Vec<(Selection, Vec<Element>)>,
}

/// What becomes of an element or refinement in a format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Fate {
    /// It has a place of its own.
    Kept,
    /// It shares every place that it goes to with other terms.
    Merged,
    Dropped,
    /// The repository's settings keep it out of every format.
    Withheld,
}

impl Fate {
    pub fn name(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Merged => "merged",
            Self::Dropped => "dropped",
            Self::Withheld => "withheld",
        }
    }
}

impl Vocabulary for Profile {
    fn path(&self, name: &str) -> Result<Path, Message> {
        let term = self.require(name)?;
        Ok(Path { element: term.element.clone(), refinement: term.refinement().map(Into::into) })
    }
}

impl Down {
    pub(super) fn compile(
        file: &DownFile,
        profile: &'static Profile,
        shared: &Tables,
        has_schema: &dyn Fn(&str) -> bool,
    ) -> Result<Self, Mistake> {
        let prefix = file.to.compile(|prefix| {
            match SetSpec::is_segment(prefix) && prefix != "all" && prefix.len() <= 64 {
                true => Ok(prefix.clone()),
                false => Err(msg!("not-a-prefix", prefix = printable(prefix))),
            }
        })?;
        let dropped = file
            .dropped
            .iter()
            .map(|path| path.compile(|path| profile.require(path)))
            .collect::<Result<_, _>>()?;
        let (namespace, schema) = (profile.namespace.clone(), format!("{}.xsd", profile.name));
        let tables = with_tables(shared, &file.table, &file.expression);
        let names_repository = &Cell::new(false);
        let scope =
            Scope { vocabulary: profile, tables: &tables, current: Vec::new(), names_repository };
        let mut down = Self {
            needs: Needs::compile(&file.need, &scope)?,
            names_repository: names_repository.get(),
            profile,
            prefix,
            namespace,
            schema,
            dropped,
            root_attributes: String::new(),
            rules: None,
        };
        let format = match &file.format {
            Some(format) if !file.copy => format,
            None if file.copy && file.rule.is_empty() => {
                down.root_attributes.attribute("xmlns", &profile.namespace);
                return Ok(down);
            }
            _ => {
                return Err(Mistake::at(&file.to, msg!("crosswalk-without-format")));
            }
        };

        let FormatFile { root, collection, sort, schema, attributes } = format.get_ref();
        attributes.iter().for_each(|(name, value)| _ = down.root_attributes.attribute(name, value));
        down.namespace = format.compile(|_| down.root_namespace(root))?;
        format
            .compile(|_| collection.as_ref().map(|name| down.root_namespace(name)).transpose())?;
        down.schema =
            schema.compile(|schema| match web_address(schema).is_some() || has_schema(schema) {
                true => Ok(schema.to_string()),
                false => Err(msg!("schema-not-found", schema = printable(schema))),
            })?;

        let rules = file
            .rule
            .iter()
            .map(|rule| down.compile_rule(rule, root, &scope))
            .collect::<Result<_, _>>()?;
        down.names_repository = names_repository.get();
        down.rules = Some(Rules {
            root: root.clone(),
            collection: collection.clone(),
            sort: sort.as_ref().map(|name| format!(" {name}=\"")),
            rules,
        });
        Ok(down)
    }

    /// Parses markup as it will stand in a response, which checks its names and prefixes.
    fn parse_within(&self, root: &str, markup: &str) -> anyhow::Result<Node> {
        let mut document = String::new();
        document
            .raw("<")
            .raw(root)
            .raw(&self.root_attributes)
            .schema_location("-", "-")
            .raw(">")
            .raw(markup)
            .close(root);
        let node = Node::parse(&document)?;
        check_markup(&node)?;
        Ok(node)
    }

    fn root_namespace(&self, root: &str) -> Result<String, Message> {
        match self.parse_within(root, "").map_err(|error| Message::of(&error))?.namespace.as_str() {
            "" | crate::formats::xml::OAI => Err(msg!("root-without-namespace", root)),
            namespace => Ok(namespace.into()),
        }
    }

    fn compile_rule(
        &self,
        rule: &Spanned<RuleFile>,
        root: &str,
        outer: &Scope<'_>,
    ) -> Result<(Selection, Vec<Element>), Mistake> {
        let (selection, scope) = Selection::compile(rule.get_ref(), outer)?;
        let (source, markup) = match rule.get_ref() {
            RuleFile { xml: Some(xml), to: None, value: None, with, .. } if with.is_empty() => {
                (xml, xml.get_ref().clone())
            }
            RuleFile { to: Some(to), xml: None, value, with, .. } if with.is_empty() => {
                let mut markup = format!("<{}", to.get_ref());
                match value {
                    Some(value) => markup.raw(">").text(value.get_ref()),
                    None => markup.raw(" xml:lang=\"{.|lang}\">{.}"),
                };
                markup.close(to.get_ref());
                (value.as_ref().unwrap_or(to), markup)
            }
            _ => {
                return Err(Mistake::at(rule, msg!("rule-out-wrong")));
            }
        };
        let node = self.parse_within(root, &markup).map_err(|error| {
            let (line, cause) = line_and_cause(&error);
            Mistake::at(source, cause).lines_in(line.map_or(0, |line| line.saturating_sub(1)))
        })?;
        if !node.text.trim().is_empty() {
            return Err(Mistake::at(source, msg!("rule-loose-text")));
        }
        let elements = node
            .children
            .iter()
            .map(|child| Element::compile(child, &scope))
            .collect::<Result<_, _>>();
        let elements = elements
            .map_err(|(line, message)| Mistake::at(source, message).lines_in(line as usize - 1))?;
        Ok((selection, elements))
    }

    pub(super) fn has_schema_of(&self, other: &Self) -> bool {
        self.namespace == other.namespace && self.schema == other.schema
    }

    /// The address of the schema, for a site that serves its own under `site`.
    pub fn schema_url(&self, site: Option<&str>) -> String {
        match site {
            Some(site) if web_address(&self.schema).is_none() => {
                format!("{site}schemas/{}", self.schema)
            }
            _ => self.schema.clone(),
        }
    }

    /// The attributes of the root element. They declare all that the record uses, so it stands alone.
    pub fn root_attributes(&self, site: Option<&str>) -> String {
        let mut attributes = self.root_attributes.clone();
        attributes.schema_location(&self.namespace, &self.schema_url(site));
        attributes
    }

    /// The start and end tags for a file of several records.
    pub fn collection_tags(&self) -> (String, String) {
        match self.rules.as_ref().and_then(|rules| rules.collection.as_ref()) {
            Some(name) => {
                let mut start = format!("<{name}");
                start
                    .attribute(
                        &name
                            .split_once(':')
                            .map_or("xmlns".into(), |(prefix, _)| format!("xmlns:{prefix}")),
                        &self.namespace,
                    )
                    .raw(">");
                (start, format!("</{name}>"))
            }
            None => ("<records>".into(), "</records>".into()),
        }
    }

    fn input<'a>(&self, subject: &Subject<'a>) -> Input<'a> {
        let Subject { id, fields, url, repository, entered } = *subject;
        Input {
            fields,
            profile: Some(self.profile),
            id: id.as_str(),
            url,
            repository,
            entered: Some(entered),
            ..Input::default()
        }
    }

    pub fn needs(&self) -> impl Iterator<Item = &Need> {
        self.needs.all()
    }

    /// A record that lacks anything is not offered in this format.
    pub fn lacks(&self, subject: &Subject<'_>) -> Vec<&Need> {
        self.needs.unmet(&self.input(subject))
    }

    pub fn render(&self, subject: &Subject<'_>, root_attributes: &str, out: &mut String) {
        let Some(Rules { root, rules, sort, .. }) = &self.rules else {
            return write_native(
                out,
                self.profile,
                subject.id,
                subject.fields,
                root_attributes,
                false,
            );
        };
        out.raw("<").raw(root).raw(root_attributes).raw(">");
        let input = self.input(subject);
        // Two terms often hold the same words, which a format with one place for both needs once.
        let mut seen = HashSet::with_capacity_and_hasher(32, Default::default());
        let (content_start, mut spans) = (out.len(), Vec::new());
        let mut once = |out: &mut String, start: usize| {
            if !seen.insert(identity(&out[start..])) {
                out.truncate(start);
            } else if sort.is_some() {
                spans.push(start..out.len());
            }
        };
        for (selection, elements) in rules {
            selection.for_each(&input, |context| {
                elements.iter().for_each(|element| _ = element.write(context, out, &mut once));
            });
        }
        if let Some(attribute) = sort {
            let mut elements: Vec<_> = spans.into_iter().map(|span| &out[span]).collect();
            elements.sort_by_key(|element| {
                element.split('>').next()?.split_once(attribute)?.1.split('"').next()
            });
            let sorted = elements.concat();
            out.replace_range(content_start.., &sorted);
        }
        out.close(root);
    }

    /// Each term of the profile with its fate and the places that it goes to.
    pub fn mapping(&self) -> Vec<(&'static Term, Fate, Vec<String>)> {
        let Some(Rules { rules, .. }) = &self.rules else {
            let place = |term: &Term| match self.profile.carrier_of(term) {
                Some(carrier) => format!("{carrier}[{}]", term.path),
                None => term.path.replace('.', "/"),
            };
            return self
                .profile
                .terms()
                .map(|term| (term, Fate::Kept, vec![place(term)]))
                .collect();
        };
        let mut targets = Vec::new();
        rules
            .iter()
            .flat_map(|(_, elements)| elements)
            .for_each(|element| element.targets("", &mut targets));
        let mut sources = BTreeMap::<&str, HashSet<String>>::new();
        for (path, place) in &targets {
            sources.entry(place).or_default().insert(path.to_string());
        }
        let fate = |term: &'static Term| {
            let places = sources.iter().filter(|(_, paths)| paths.contains(term.path.as_str()));
            let fate = match places.clone().map(|(_, paths)| paths.len()).min() {
                None => Fate::Dropped,
                Some(1) => Fate::Kept,
                Some(_) => Fate::Merged,
            };
            (term, fate, places.map(|(place, _)| (*place).into()).collect())
        };
        self.profile.terms().map(fate).collect()
    }
}

/// A hash of an element, which ignores an `xml:lang` that is its only attribute.
fn identity(element: &str) -> u128 {
    let tag_end = element.bytes().position(|byte| byte == b'>');
    let (start_tag, content) =
        tag_end.map(|end| (&element.as_bytes()[..end], &element[end + 1..])).unwrap_or_default();
    let mut attributes = start_tag.split(|&byte| byte == b' ').skip(1);
    let is_plain = attributes
        .next()
        .is_none_or(|first| first.starts_with(b"xml:lang=") && attributes.next().is_none());
    // The content ends with the end tag, so it has the name.
    xxh3_128(if is_plain { content } else { element }.as_bytes())
}

/// The XML reader is lenient about names and characters, which a harvester's parser is not.
fn check_markup(node: &Node) -> Result<(), Message> {
    fn walk<'a>(node: &'a Node, mut prefixes: Vec<&'a str>) -> Result<(), Message> {
        prefixes.extend(node.attributes.iter().filter_map(|(name, _)| name.strip_prefix("xmlns:")));
        let is_part = |part: &str| {
            part.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && part.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
        };
        for name in node.attributes.iter().map(|(name, _)| name).chain([&node.tag]) {
            let (prefix, local) = name.split_once(':').unwrap_or(("xml", name));
            if !is_part(local) || !prefixes.contains(&prefix) {
                return Err(msg!("not-an-xml-name", name = printable(name)));
            }
        }
        let mut removed = Vec::new();
        node.attributes
            .iter()
            .map(|(_, text)| text)
            .chain([&node.text])
            .for_each(|text| _ = Text::cleaned(text, &mut removed));
        if let Some(&c) = removed.first() {
            return Err(msg!("not-an-xml-character", code = format!("{:04X}", u32::from(c))));
        }
        node.children.iter().try_for_each(|child| walk(child, prefixes.clone()))
    }
    walk(node, vec!["xml", "xmlns"])?;
    // Without a default namespace of its own, the element would fall into that of the response.
    let unqualified = |node: &Node| node.namespace.is_empty();
    match node
        .children
        .iter()
        .find(|child| unqualified(child) || child.children.iter().any(unqualified))
    {
        Some(child) => Err(msg!("element-without-namespace", tag = child.tag)),
        None => Ok(()),
    }
}
