//! A form for OAI-PMH requests, with the response shown readably and as it is.

use anyhow::Result;
use maud::{Markup, html};

use super::{
    layout::{Content, Page, query},
    text::in_its_language,
    visit::Overview,
};
use crate::{
    formats::xml::Node,
    message::msg,
    oai::{self, Verb},
    record::RecordId,
};

const RAW_BYTES_SHOWN: usize = 200_000;

pub fn render(page: &Page<'_>) -> Result<Content> {
    let verb = page.parameter("verb").and_then(Verb::named);
    let title = page.t(msg!("page-oai-pmh-explorer"));
    let body = html! {
        h1 { (title) }
        p.quiet { (page.t(msg!("page-see-what-harvester-sees"))) }
        (form(page, verb)?)
        @if let Some(verb) = verb { (exchange(page, verb)?) }
    };
    Ok(Content {
        head: html! { meta name="robots" content="noindex"; },
        ..Content::new(title, body)
    })
}

fn form(page: &Page<'_>, chosen: Option<Verb>) -> Result<Markup> {
    const SETS_OFFERED: usize = 300;
    let overview = Overview::of(page)?;
    let sample =
        page.view.first_live_id()?.map(|id| id.oai_identifier(&page.publication.repository_id));
    let input = |name: &str, example: &str, list: Option<&str>| {
        // A token that was followed is not offered again, or it would overrule the next request.
        let value = page.parameter(name).filter(|_| name != "resumptionToken");
        html! { label { span lang="en" { (name) } input name=(name) value=[value] placeholder=(example) list=[list] autocomplete="off" spellcheck="false"; } }
    };
    Ok(html! {
        form.request action=(page.href("explore", [])) {
            label { span lang="en" { "verb" } select name="verb" { @for verb in Verb::ALL { option selected[chosen == Some(verb)] { (verb.as_str()) } } } }
            label { span lang="en" { "metadataPrefix" } select name="metadataPrefix" {
                @for format in &page.publication.formats { option selected[page.parameter("metadataPrefix") == Some(&format.prefix)] { (format.prefix) } }
            } }
            (input("identifier", sample.as_deref().unwrap_or_default(), None))
            (input("set", "", Some("sets")))
            (input("from", "YYYY-MM-DD", None))
            (input("until", "YYYY-MM-DD", None))
            (input("resumptionToken", "", None))
            datalist #sets { @for set in overview.sets.iter().take(SETS_OFFERED) { option value=(set.spec) { (set.name) } } }
            button { (page.t(msg!("page-send"))) }
        }
    })
}

fn exchange(page: &Page<'_>, verb: Verb) -> Result<Markup> {
    let mut arguments: Vec<_> =
        verb.arguments().iter().filter_map(|name| Some((*name, page.parameter(name)?))).collect();
    if let Some(token) = arguments.iter().copied().find(|(name, _)| *name == "resumptionToken") {
        arguments = vec![token];
    }
    arguments.insert(0, ("verb", verb.as_str()));
    let (query, mut raw) = (query(arguments.iter().copied()), oai::Body::new(false));
    oai::respond(
        &page.settings,
        page.publication,
        page.view,
        &oai::Arguments::decode(query.trim_start_matches('?').as_bytes()),
        &mut raw,
    )?;
    let raw = String::from_utf8(raw.plain)?;
    let (response, shown) = (Node::parse(&raw)?, raw.floor_char_boundary(RAW_BYTES_SHOWN));
    Ok(html! {
        section {
            h2 { (page.t(msg!("page-request"))) }
            p { a href=(page.href("oai", arguments)) { code.address { (page.publication.base_url) (query) } } }
        }
        section {
            h2 { (page.t(msg!("page-response"))) }
            @for error in response.named("error") { p.error { code { (error.attribute("code").unwrap_or_default()) } " " span lang="en" { (error.text) } } }
            details.raw {
                summary { (page.t(msg!("page-xml-is-sent"))) }
                pre tabindex="0" { (raw[..shown]) @if shown < raw.len() { "\n" (page.t(msg!("page-request-s-link-gives"))) } }
            }
            @if let Some(answer) = response.child(verb.as_str()) { (readable(page, verb, answer)) }
        }
    })
}

fn readable(page: &Page<'_>, verb: Verb, answer: &Node) -> Markup {
    let (token, items): (Vec<_>, Vec<_>) =
        answer.children.iter().partition(|child| child.name() == "resumptionToken");
    let number = |name| token.first()?.attribute(name)?.parse::<usize>().ok();
    let first = number("cursor").unwrap_or(0) + 1;
    let prefix = page.parameter("metadataPrefix").unwrap_or("oai_dc");
    let explore = |arguments: &[(&str, &str)]| {
        page.href("explore", arguments.iter().copied().chain([("metadataPrefix", prefix)]))
    };
    html! {
        @if let Some(token) = token.first() {
            nav.pages aria-label=(page.t(msg!("page-pages"))) {
                span { (first) "–" (first + items.len() - 1) " / " (number("completeListSize").unwrap_or(0)) }
                @if !token.text.is_empty() {
                    a rel="next" href=(explore(&[("verb", verb.as_str()), ("resumptionToken", &token.text)])) { (page.t(msg!("page-follow-token"))) }
                }
            }
        }
        @match verb {
            Verb::Identify => (leaves(answer)),
            Verb::ListMetadataFormats => @for format in &items { (leaves(format)) },
            Verb::ListSets => ol.results start=(first) { @for set in &items {
                @let spec = set.text_of("setSpec").unwrap_or_default();
                li { a href=(explore(&[("verb", "ListRecords"), ("set", spec)])) { (in_its_language(set.text_of("setName").unwrap_or_default())) } p.byline { code { (spec) } } }
            } },
            _ => ol.results.records start=(first) { @for item in &items {
                @let header = item.child("header").unwrap_or(item);
                @let identifier = header.text_of("identifier").unwrap_or_default();
                li {
                    a href=(explore(&[("verb", "GetRecord"), ("identifier", identifier)])) { code { (identifier) } }
                    p.byline {
                        (header.text_of("datestamp").unwrap_or_default())
                        @if header.attribute("status").is_some() {
                            " " span.tag { (page.t(msg!("page-deleted"))) }
                        } @else if let Some(id) = RecordId::from_oai_identifier(identifier, &page.publication.repository_id) {
                            " · " a href=(page.record_href(&id)) { (page.t(msg!("page-record-page"))) }
                        }
                        @for set in header.named("setSpec") { " · " (set.text) }
                    }
                    @if let Some(metadata) = item.child("metadata") {
                        details open[verb == Verb::GetRecord] { summary { (in_its_language(&gist(metadata))) } (leaves(metadata)) }
                    }
                }
            } },
        }
    }
}

/// Each element that holds text, with a name that tells it from its siblings.
fn collect_leaves<'a>(node: &'a Node, parent: &str, leaves: &mut Vec<(String, &'a str)>) {
    let name = match node.attribute("tag").or(node.attribute("code")) {
        Some(code) if node.name() == "subfield" => format!("{parent} ${code}"),
        Some(tag) => tag.into(),
        None if node.name() == "value" => parent.into(),
        None => node.name().into(),
    };
    node.children.iter().for_each(|child| collect_leaves(child, &name, leaves));
    leaves.extend(node.children.is_empty().then_some((name, node.text.as_str())));
}

fn leaves(node: &Node) -> Markup {
    let mut leaves = Vec::new();
    collect_leaves(node, "", &mut leaves);
    html! { dl.parts { @for (name, text) in leaves.iter().filter(|(_, text)| !text.is_empty()) { dt lang="en" { (name) } dd { (in_its_language(text)) } } } }
}

fn gist(metadata: &Node) -> String {
    let mut leaves = Vec::new();
    collect_leaves(metadata, "", &mut leaves);
    let title =
        leaves.iter().find(|(name, _)| name == "title" || name == "245 $a").or(leaves.first());
    title.map_or("", |(_, text)| text).chars().take(80).collect()
}
