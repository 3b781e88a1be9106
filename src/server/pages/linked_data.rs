//! schema.org JSON-LD, made from the record's oai_dc so that it follows that crosswalk.

use anyhow::Result;
use maud::{Markup, PreEscaped, html};
use serde_json::{Value as Json, json};

use super::layout::Page;
use crate::{
    formats::xml::Node,
    record::RecordId,
    statement::{agent::is_body, genre::Genre},
};

pub fn dublin_core(page: &Page<'_>, id: &RecordId) -> Result<Node> {
    let payload = page.publication.format_id("oai_dc").map(|format| {
        page.view.served(format, id, |served| String::from_utf8_lossy(served.payload).into_owned())
    });
    let record = Node::parse(&format!(
        "<record>{}</record>",
        payload.transpose()?.flatten().unwrap_or_default()
    ))?;
    Ok(record
        .child("metadata")
        .and_then(|metadata| metadata.children.first())
        .cloned()
        .unwrap_or_default())
}

pub fn json_ld(dc: &Node, url: &str, genre: Option<Genre>) -> Markup {
    let texts = |name| dc.named(name).map(|element| element.text.as_str());
    let agents = |element| {
        texts(element).map(|name| json!({"@type": if is_body(name) || (element == "publisher" && name.is_ascii()) { "Organization" } else { "Person" }, "name": name})).collect::<Json>()
    };
    let date = texts("date").next();
    let mut work = json!({
        "@context": "https://schema.org",
        "@type": match genre {
            Some(Genre::Article | Genre::ConferencePaper) => "ScholarlyArticle",
            Some(Genre::NewspaperArticle) => "NewsArticle",
            Some(Genre::Thesis(_)) => "Thesis",
            Some(_) => "Book",
            None => "CreativeWork",
        },
        "@id": url,
        "url": url,
        "name": texts("title").next(),
        "alternateName": texts("title").skip(1).collect::<Json>(),
        "author": agents("creator"),
        "contributor": agents("contributor"),
        "publisher": agents("publisher"),
        // schema.org has no span for a date of publication.
        "datePublished": date.filter(|date| !date.contains('/')),
        "temporal": date.filter(|date| date.contains('/')),
        "description": texts("description").next(),
        "keywords": texts("subject").collect::<Json>(),
        "inLanguage": texts("language").collect::<Json>(),
        "identifier": texts("identifier").filter(|identifier| *identifier != url).collect::<Json>(),
    });
    if let Some(properties) = work.as_object_mut() {
        properties.retain(|_, value| !value.is_null() && *value != json!([]));
    }
    // Inside a script element HTML has no escapes, so JSON's must keep out `</script>` and `<!--`.
    let text =
        work.to_string().replace('<', "\\u003c").replace('>', "\\u003e").replace('&', "\\u0026");
    html! { script type="application/ld+json" { (PreEscaped(text)) } }
}
