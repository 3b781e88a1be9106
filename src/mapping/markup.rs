//! The XML that a rule writes, with slots for values.
//!
//! An element with a slot in its text is written once for each value, so never empty. One that
//! holds such elements is written only if one of them is. `<_>` writes only the elements in it.

use super::engine::{Context, Expression, Guard, Path, Scope, TextTemplate};
use crate::{
    formats::xml::Node,
    message::{Message, msg},
    record::xml::WriteXml,
};

pub struct Element {
    tag: String,
    /// The start tag up to the first attribute that has a slot.
    start: String,
    /// How the mapping tables name the element.
    label: String,
    attributes: Vec<(String, TextTemplate)>,
    each: Option<Expression>,
    guard: Guard,
    content: Content,
}

const GROUP: &str = "_";

enum Content {
    Text(TextTemplate),
    Children(Vec<Element>),
}

/// A mistake, and its line within the markup.
pub type MarkupError = (u64, Message);

impl Element {
    pub fn compile(node: &Node, outer: &Scope<'_>) -> Result<Self, MarkupError> {
        let here = |message| (node.line, message);
        let expression = |name, scope| {
            node.attribute(name)
                .map(|text| Expression::parse(text, scope))
                .transpose()
                .map_err(here)
        };
        let each = expression("each", outer)?;
        let scope = &Scope {
            current: each.as_ref().map_or(&outer.current, |each| &each.reads).clone(),
            ..*outer
        };
        let tests = |name| expression(name, scope).map(Vec::from_iter);
        let guard = Guard { needs: tests("if")?, forbids: tests("unless")? };

        let (mut start, mut marks, mut attributes) =
            (format!("<{}", node.tag), Vec::new(), Vec::new());
        for (name, text) in node
            .attributes
            .iter()
            .filter(|(name, _)| !["each", "if", "unless"].contains(&name.as_str()))
        {
            let template = TextTemplate::parse(text, scope).map_err(here)?;
            if template.constant().is_some() && !text.trim().is_empty() && !name.starts_with("ind")
            {
                marks.push(text.as_str());
            }
            match template.constant() {
                Some(text) if attributes.is_empty() => _ = start.attribute(name, text),
                _ => attributes.push((name.to_string(), template)),
            }
        }
        let content = if node.children.is_empty() {
            Content::Text(TextTemplate::parse(&node.text, scope).map_err(here)?)
        } else if node.text.trim().is_empty() {
            Content::Children(
                node.children
                    .iter()
                    .map(|child| Self::compile(child, scope))
                    .collect::<Result<_, _>>()?,
            )
        } else {
            return Err(here(msg!("text-and-elements", tag = node.tag)));
        };
        let label =
            marks.first().map_or(node.tag.to_string(), |mark| format!("{}[{mark}]", node.tag));
        Ok(Self { tag: node.tag.to_string(), start, label, attributes, each, guard, content })
    }

    fn takes_values(&self) -> bool {
        self.each.is_some()
            || match &self.content {
                Content::Text(text) => text.constant().is_none(),
                Content::Children(children) => children.iter().any(Self::takes_values),
            }
    }

    /// Adds each path that this element carries, with the place that it goes to.
    pub fn targets(&self, parent: &str, targets: &mut Vec<(Path, String)>) {
        let place = format!("{parent}{}", self.label);
        for (name, template) in &self.attributes {
            targets.extend(template.reads().map(|path| (path.clone(), format!("{place}/@{name}"))));
        }
        match &self.content {
            Content::Text(text) => {
                targets.extend(text.reads().map(|path| (path.clone(), place.clone())))
            }
            Content::Children(children) if self.tag == GROUP => {
                children.iter().for_each(|child| child.targets(parent, targets))
            }
            Content::Children(children) => {
                children.iter().for_each(|child| child.targets(&format!("{place}/"), targets))
            }
        }
    }

    /// Calls `written` with the start of each element as it ends. Returns whether a value went out.
    pub fn write<'a>(
        &'a self,
        context: &Context<'a>,
        out: &mut String,
        written: &mut dyn FnMut(&mut String, usize),
    ) -> bool {
        let Some(each) = &self.each else { return self.write_once(context, out, written) };
        let before = out.len();
        for item in each.evaluate(context) {
            self.write_once(&context.at(item), out, written);
        }
        out.len() > before
    }

    fn write_once<'a>(
        &'a self,
        context: &Context<'a>,
        out: &mut String,
        written: &mut dyn FnMut(&mut String, usize),
    ) -> bool {
        if !self.guard.allows(context) {
            return false;
        }
        match &self.content {
            Content::Text(template) => {
                let items = template.evaluate(context);
                for item in &items {
                    let start = self.open(context, out);
                    out.text(&item.text).close(&self.tag);
                    written(out, start);
                }
                !items.is_empty() && template.constant().is_none()
            }
            Content::Children(children) if self.tag == GROUP => children
                .iter()
                .fold(false, |filled, child| child.write(context, out, written) | filled),
            Content::Children(children) => {
                let start = self.open(context, out);
                let filled = children.iter().fold(false, |filled, child| {
                    child.write(context, out, &mut |_, _| {}) | filled
                });
                if filled || !children.iter().any(Self::takes_values) {
                    written(out.close(&self.tag), start);
                } else {
                    out.truncate(start);
                }
                filled
            }
        }
    }

    fn open<'a>(&'a self, context: &Context<'a>, out: &mut String) -> usize {
        let start = out.len();
        out.raw(&self.start);
        for (name, template) in &self.attributes {
            if let Some(item) = template.evaluate(context).first() {
                out.attribute(name, &item.text);
            }
        }
        out.raw(">");
        start
    }
}
