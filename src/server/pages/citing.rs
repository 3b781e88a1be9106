//! What a record's page offers to those who cite it, and to their reference managers.

use maud::{Markup, html};

use super::{
    layout::{Download, Page},
    text::in_its_language,
};
use crate::{
    message::msg,
    publish::Citation,
    record::RecordId,
    statement::{genre::Genre, locator::page_ends},
};

/// The file that the parameter `cite` names.
pub fn download(citation: &Citation<'_>, id: &RecordId, kind: &str) -> Option<Download> {
    let key = id.as_str().replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let key = if id.as_str().is_ascii() {
        key
    } else {
        format!("{:016x}", xxhash_rust::xxh3::xxh3_64(id.as_str().as_bytes()))
    };
    let (ending, media_type, text) = match kind {
        "ris" => ("ris", "application/x-research-info-systems; charset=utf-8", citation.ris()),
        "bibtex" => ("bib", "application/x-bibtex; charset=utf-8", citation.bibtex(&key)),
        _ => return None,
    };
    Some(Download { name: Some(format!("{key}.{ending}")), media_type, text })
}

pub fn section(page: &Page<'_>, citation: &Citation<'_>, id: &RecordId) -> Markup {
    html! {
        section {
            h2 { (page.t(msg!("page-cite"))) }
            dl.fields {
                dt { "GB/T 7714" } dd.citation { (in_its_language(&citation.gbt7714())) }
                dt { (page.t(msg!("page-reference-managers"))) }
                dd.formats {
                    @for (kind, name) in [("ris", "RIS"), ("bibtex", "BibTeX")] {
                        a rel="nofollow" href={ (page.record_href(id)) "?cite=" (kind) } { (name) } " "
                    }
                }
            }
        }
    }
}

/// The Highwire Press tags, which Zotero and Google Scholar read.
pub fn tags(citation: &Citation<'_>) -> Markup {
    // Zotero takes whatever has only a title for an article, unless DC.type has one of its own types.
    let (kind, host, issuer) = match citation.genre {
        Some(Genre::Book | Genre::Serial) => ("book", "", "publisher"),
        Some(Genre::Manuscript) => ("manuscript", "", "publisher"),
        Some(Genre::Article | Genre::NewspaperArticle) => ("article", "journal_title", "publisher"),
        Some(Genre::ConferencePaper) => ("article", "conference_title", "publisher"),
        Some(Genre::Chapter) => ("article", "book_title", "publisher"),
        Some(Genre::Thesis(_)) => ("thesis", "", "dissertation_institution"),
        None => ("document", "", "publisher"),
    };
    let pages = citation.first("pageRange").and_then(page_ends);
    let text = |text: Option<&str>| text.map(String::from);
    let pdf =
        citation.all("digitalCopy").find(|address| address.to_ascii_lowercase().ends_with(".pdf"));
    let authors =
        citation.agents("creator").into_iter().map(|agent| ("author", text(Some(agent.name))));
    let others = [
        ("title", text(citation.first("title"))),
        ("publication_date", citation.year().map(|year| year.to_string())),
        (host, text(citation.first("journal").filter(|_| !host.is_empty()))),
        ("volume", text(citation.first("journalVolume"))),
        ("issue", text(citation.first("journalIssue"))),
        ("firstpage", pages.map(|(first, _)| first.to_string())),
        ("lastpage", pages.and_then(|(_, last)| Some(last?.to_string()))),
        (issuer, text(citation.publisher())),
        ("issn", text(citation.first("journalIssn"))),
        ("isbn", citation.isbn()),
        ("doi", text(citation.doi())),
        ("language", text(citation.language())),
        ("pdf_url", text(pdf)),
        ("public_url", text(Some(citation.url))),
    ];
    html! {
        meta name="DC.type" content=(kind);
        @for (name, content) in authors.chain(others) {
            @if let Some(content) = content { meta name={ "citation_" (name) } content=(content); }
        }
    }
}
