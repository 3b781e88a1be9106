//! Gets the sound records out of a response in which others are not well-formed.

use crate::formats::xml::{Node, line_and_cause};

/// The attribute of a `record` that could not be read. It holds the cause, a message in JSON.
pub const UNREADABLE: &str = "tcm-oai:unreadable";

/// The response, with a bare header in place of each record that is broken. `None` if the fault
/// lies elsewhere, or the response is cut short.
pub fn salvaged(text: &str, verb: &str) -> Option<Node> {
    let starts: Vec<_> =
        tags(text, "header").filter_map(|header| record_before(text, header)).collect();
    let (first, last) = (*starts.first()?, *starts.last()?);
    let closing = last + tags(&text[last..], &format!("/{verb}")).last()?;
    let end = tags(&text[last..closing], "resumptionToken").last().map_or(closing, |at| last + at);
    let around = |content: &str, tail: usize| {
        Node::parse(&[&text[..first], content, &text[tail..]].concat())
    };
    let mut response = around("", end).ok()?;
    let list = response.children.iter_mut().find(|child| child.name() == verb)?;
    for (start, end) in starts.iter().zip(starts.iter().skip(1).chain([&end])) {
        let piece = text.get(*start..*end)?;
        match around(piece, closing) {
            Ok(alone) => list.children.extend(alone.child(verb)?.named("record").cloned()),
            Err(error) => list.children.push(unreadable(piece, &error)),
        }
    }
    Some(response)
}

/// Where the tags of this name begin, whatever their prefix. `/name` finds end tags.
fn tags<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = usize> + 'a {
    text.match_indices('<').map(|(at, _)| at).filter(move |&at| is_tag(&text[at..], name))
}

fn is_tag(text: &str, name: &str) -> bool {
    let tag =
        text[1..].split(|c: char| c.is_whitespace() || "<>".contains(c)).next().unwrap_or_default();
    tag.starts_with('/') == name.starts_with('/')
        && tag.trim_matches('/').rsplit(':').next() == Some(name.trim_start_matches('/'))
}

/// MARCXML has records too, but only those of the protocol begin with a header.
fn record_before(text: &str, header: usize) -> Option<usize> {
    text[..header].rfind('<').filter(|&at| is_tag(&text[at..], "record"))
}

fn unreadable(piece: &str, cause: &anyhow::Error) -> Node {
    let identifier = || {
        let (_, rest) = piece[tags(piece, "identifier").next()?..].split_once('>')?;
        Some(html_escape::decode_html_entities(rest.split('<').next()?).into_owned())
    };
    let node = |tag: &str, children| Node { tag: tag.into(), children, ..Node::default() };
    let identifier =
        Node { text: identifier().unwrap_or_default(), ..node("identifier", Vec::new()) };
    // The line is that of a document which nobody has seen.
    let cause = serde_json::json!(line_and_cause(cause).1).to_string();
    Node {
        attributes: vec![(UNREADABLE.into(), cause)],
        ..node("record", vec![node("header", vec![identifier])])
    }
}
