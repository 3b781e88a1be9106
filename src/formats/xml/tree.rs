//! Reads XML as a stream, and the parts that the caller asks for as small trees.
//!
//! A DTD is passed over and never opened, so the only entities are the five that XML predefines.

use std::{borrow::Cow, io::BufRead};

use anyhow::{Result, anyhow, bail};
use compact_str::CompactString;
use quick_xml::{
    NsReader, XmlVersion,
    escape::resolve_predefined_entity,
    events::{BytesStart, Event},
    name::{PrefixDeclaration, ResolveResult},
};

use crate::{
    limits,
    message::{Argument, Message, msg},
    record::{printable, xml::WriteXml},
};

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// With its prefix, as written.
    pub tag: CompactString,
    pub namespace: CompactString,
    pub attributes: Vec<(CompactString, String)>,
    /// The text directly inside the element.
    pub text: String,
    pub children: Vec<Node>,
    pub line: u64,
    /// How much of its parent's text stands before it, in bytes.
    pub offset: usize,
}

impl Node {
    /// Reads a whole document.
    pub fn parse(document: &str) -> Result<Self> {
        let mut reader = TreeReader::new(document.as_bytes());
        let root = reader.next_tree(|_| true)?.ok_or_else(|| anyhow!(msg!("xml-empty")))?;
        match reader.next_tree(|_| true)? {
            Some(second) => bail!(msg!("xml-second-root", line = second.line)),
            None => Ok(root),
        }
    }

    /// For a document that stood as a string in one line of another.
    pub fn place_at(&mut self, line: u64) {
        self.line = line;
        self.children.iter_mut().for_each(|child| child.place_at(line));
    }

    pub fn name(&self) -> &str {
        self.tag.rsplit(':').next().unwrap_or_default()
    }

    pub fn is(&self, namespace: &str, name: &str) -> bool {
        self.namespace == namespace && self.name() == name
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name() == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name() == name)
    }

    /// The element's own text in pieces, each with the child that follows it.
    fn content(&self) -> impl Iterator<Item = (&str, Option<&Self>)> {
        let mut start = 0;
        self.children.iter().map(Some).chain([None]).map(move |child| {
            let end = child.map_or(self.text.len(), |child| child.offset);
            (self.text.get(std::mem::replace(&mut start, end)..end).unwrap_or_default(), child)
        })
    }

    /// Its text and that of the elements inside it, in the order of the document.
    pub fn all_text(&self) -> Cow<'_, str> {
        const INLINE: [&str; 14] = [
            "a", "b", "em", "font", "i", "italic", "bold", "sc", "small", "span", "strong", "sub",
            "sup", "u",
        ];
        const LINES: [&str; 4] = ["br", "div", "li", "p"];
        if self.children.is_empty() {
            return self.text.as_str().into();
        }
        let (mut text, is_running_text) = (String::new(), !self.text.trim().is_empty());
        for (before, child) in self.content() {
            text += before;
            let Some(child) = child else { break };
            let gap = match child.name() {
                name if LINES.contains(&name) => "\n",
                name if is_running_text || INLINE.contains(&name) => "",
                _ => " ",
            };
            for part in [gap, &child.all_text(), gap] {
                if !(part == gap && text.ends_with(gap)) {
                    text += part;
                }
            }
        }
        text.into()
    }

    /// Of a `rightsDefinition`: what it holds, as XML that stands alone.
    pub fn first_child_as_xml(&self) -> Option<String> {
        let (mut child, mut xml) = (self.children.first()?.clone(), String::new());
        for (name, namespace) in
            self.attributes.iter().filter(|(name, _)| name.starts_with("xmlns"))
        {
            if child.attribute(name).is_none() {
                child.attributes.push((name.clone(), namespace.clone()));
            }
        }
        child.write(&mut xml);
        Some(xml)
    }

    fn write(&self, out: &mut String) {
        out.raw("<").raw(&self.tag);
        for (name, value) in &self.attributes {
            out.attribute(name, value);
        }
        out.raw(">");
        for (text, child) in self.content() {
            out.text(text);
            if let Some(child) = child {
                child.write(out);
            }
        }
        out.close(&self.tag);
    }

    /// The trimmed text of a child.
    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.child(name).map(|child| child.text.trim())
    }
}

pub struct TreeReader<R> {
    reader: NsReader<R>,
    buffer: Vec<u8>,
    line: u64,
    depth: usize,
    /// The first element, without its content.
    pub root: Option<Node>,
}

impl<R: BufRead> TreeReader<R> {
    pub fn new(input: R) -> Self {
        let mut reader = NsReader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), line: 1, depth: 0, root: None }
    }

    /// The next element whose start tag is `wanted`, with all that it holds.
    pub fn next_tree(&mut self, wanted: impl Fn(&Node) -> bool) -> Result<Option<Node>> {
        self.read_tree(wanted).map_err(|error| match error.downcast::<quick_xml::Error>() {
            Ok(quick_xml::Error::Io(error)) => {
                match error.get_ref().and_then(|inner| inner.downcast_ref::<Message>()) {
                    Some(message) => anyhow!(message.clone()),
                    None => anyhow!(error),
                }
            }
            Ok(error) => {
                let problem = msg!("xml-malformed", error = printable(&error.to_string()));
                anyhow!(msg!("at-line", line = self.line, problem))
            }
            Err(error) => anyhow!(msg!("at-line", line = self.line, problem = error)),
        })
    }

    fn read_tree(&mut self, wanted: impl Fn(&Node) -> bool) -> Result<Option<Node>> {
        let mut open: Vec<Node> = Vec::new();
        let mut elements = 0;
        loop {
            self.line += self.buffer.drain(..).filter(|&byte| byte == b'\n').count() as u64;
            let (namespace, event) = self.reader.read_resolved_event_into(&mut self.buffer)?;
            let mut add_text =
                |text: &str| open.last_mut().into_iter().for_each(|node| node.text.push_str(text));
            match event {
                Event::Start(start) => {
                    self.depth += 1;
                    elements += usize::from(!open.is_empty());
                    if self.depth > limits::DEPTH {
                        bail!(msg!("xml-too-deep", limit = limits::DEPTH));
                    } else if elements > limits::XML_ELEMENTS {
                        bail!(msg!("xml-too-many-elements", limit = limits::XML_ELEMENTS));
                    }
                    let mut node = start_node(&start, namespace, self.line)?;
                    node.offset = open.last().map_or(0, |parent| parent.text.len());
                    // What it holds is passed on, and may use prefixes from further out.
                    if node.name() == "rightsDefinition" {
                        let declaration =
                            |(prefix, namespace): (_, quick_xml::name::Namespace<'_>)| match prefix
                            {
                                PrefixDeclaration::Default => ("xmlns".into(), namespace.0.into()),
                                PrefixDeclaration::Named(prefix) => {
                                    (format!("xmlns:{prefix}").into(), namespace.0.into())
                                }
                            };
                        node.attributes =
                            self.reader.resolver().bindings().map(declaration).collect();
                    }
                    self.root.get_or_insert_with(|| node.clone());
                    if !open.is_empty() || wanted(&node) {
                        open.push(node);
                    }
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    match (open.pop(), open.last_mut()) {
                        (Some(node), Some(parent)) => parent.children.push(node),
                        (Some(node), None) => return Ok(Some(node)),
                        (None, _) => {}
                    }
                }
                Event::Text(text) => add_text(&text.xml10_content()),
                Event::CData(text) => add_text(&text.xml10_content()),
                Event::GeneralRef(entity) => {
                    match (entity.resolve_char_ref()?, resolve_predefined_entity(&entity)) {
                        (Some(c), _) => add_text(c.encode_utf8(&mut [0; 4])),
                        (None, Some(text)) => add_text(text),
                        (None, None) => {
                            bail!(msg!("xml-entity", entity = printable(&entity)))
                        }
                    }
                }
                Event::Eof if self.depth > 0 => {
                    bail!(msg!("xml-broken-off"))
                }
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }
}

/// An error of the reader, taken apart.
pub fn line_and_cause(error: &anyhow::Error) -> (Option<usize>, Message) {
    let message = Message::of(error);
    match (message.argument("line"), message.argument("problem")) {
        (Some(Argument::Number(line)), Some(Argument::Message(cause))) => {
            (usize::try_from(*line).ok(), cause.clone())
        }
        _ => (None, message),
    }
}

fn start_node(start: &BytesStart<'_>, namespace: ResolveResult<'_>, line: u64) -> Result<Node> {
    let namespace = match namespace {
        ResolveResult::Bound(namespace) => namespace.0.into(),
        ResolveResult::Unbound => CompactString::default(),
        ResolveResult::Unknown(prefix) => {
            bail!(msg!("xml-prefix-undeclared", prefix = printable(&prefix)))
        }
    };
    let mut attributes = Vec::new();
    for attribute in start.attributes() {
        let attribute = attribute.map_err(quick_xml::Error::from)?;
        if attributes.len() == limits::XML_ATTRIBUTES {
            bail!(msg!("xml-too-many-attributes", limit = limits::XML_ATTRIBUTES));
        }
        attributes.push((
            attribute.key.0.into(),
            attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned(),
        ));
    }
    Ok(Node { tag: start.name().0.into(), namespace, attributes, line, ..Node::default() })
}
