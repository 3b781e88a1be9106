//! robots.txt and the sitemap.

use anyhow::Result;

use super::layout::{Content, Download, Page};
use crate::{
    record::xml::{DECLARATION, WriteXml},
    server::resource::{PLAIN, XML},
};

/// Half of what the sitemap protocol allows, so that long ids cannot take a file past its 50 MB.
const KEYS_PER_FILE: i64 = 25_000;

pub fn robots(page: &Page<'_>) -> Result<Content> {
    let (path, site) = (page.publication.base_url.site_path(), page.publication.base_url.site());
    let endless =
        ["search", "explore", "quality"].map(|route| format!("Disallow: {path}{route}\n")).concat();
    let text = format!("User-agent: *\n{endless}\nSitemap: {site}sitemap.xml\n");
    Ok(Content::of_download(Download { name: None, media_type: PLAIN, text }))
}

/// The records themselves while they fit in one file, and beyond that an index of `?part=N`.
pub fn sitemap(page: &Page<'_>) -> Result<Content> {
    let Page { view, publication, .. } = page;
    let (site, parts) = (publication.base_url.site(), view.record_count()? / KEYS_PER_FILE + 1);
    let part = page.parameter("part").map(|number| number.parse().unwrap_or(-1));
    let (root, entry, addresses): (_, _, Vec<_>) = match part.or((parts == 1).then_some(0)) {
        None => (
            "sitemapindex",
            "sitemap",
            (0..parts).map(|part| format!("{site}sitemap.xml?part={part}")).collect(),
        ),
        Some(part) if (0..parts).contains(&part) => {
            let ids = view.live_ids(part * KEYS_PER_FILE..(part + 1) * KEYS_PER_FILE)?;
            (
                "urlset",
                "url",
                [site.into()]
                    .into_iter()
                    .chain(ids.iter().map(|id| publication.record_url(id)))
                    .collect(),
            )
        }
        Some(_) => return Ok(page.not_found()),
    };
    let mut text = String::new();
    text.raw(DECLARATION)
        .raw("<")
        .raw(root)
        .attribute("xmlns", "http://www.sitemaps.org/schemas/sitemap/0.9")
        .raw(">\n");
    addresses
        .iter()
        .for_each(|address| _ = text.open(entry).leaf("loc", address).close(entry).raw("\n"));
    text.close(root);
    Ok(Content::of_download(Download { name: None, media_type: XML, text }))
}
