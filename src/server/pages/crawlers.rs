//! robots.txt and the sitemap.

use actix_web::{HttpRequest, HttpResponse, web};

use crate::{
    record::xml::{DECLARATION, WriteXml},
    server::{
        Worker,
        resource::{PLAIN, XML},
    },
};

/// Half of what the sitemap protocol allows, so that long ids cannot take a file past its 50 MB.
const KEYS_PER_FILE: i64 = 25_000;

pub async fn robots(worker: web::Data<Worker>) -> HttpResponse {
    worker.answer(|_, publication| {
        let (path, site) = (publication.base_url.site_path(), publication.base_url.site());
        let endless = ["search", "explore", "quality"]
            .map(|route| format!("Disallow: {path}{route}\n"))
            .concat();
        Ok(HttpResponse::Ok()
            .content_type(PLAIN)
            .body(format!("User-agent: *\n{endless}\nSitemap: {site}sitemap.xml\n")))
    })
}

/// The records themselves while they fit in one file, and beyond that an index of `?part=N`.
pub async fn sitemap(worker: web::Data<Worker>, request: HttpRequest) -> HttpResponse {
    worker.answer(|view, publication| {
        let (site, parts) = (publication.base_url.site(), view.record_count()? / KEYS_PER_FILE + 1);
        let part =
            request.query_string().strip_prefix("part=").map(|number| number.parse().unwrap_or(-1));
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
            Some(_) => return Ok(HttpResponse::NotFound().finish()),
        };
        let mut xml = Vec::new();
        xml.raw(DECLARATION)
            .raw("<")
            .raw(root)
            .attribute("xmlns", "http://www.sitemaps.org/schemas/sitemap/0.9")
            .raw(">\n");
        addresses
            .iter()
            .for_each(|address| _ = xml.open(entry).leaf("loc", address).close(entry).raw("\n"));
        xml.close(root);
        Ok(worker.compressor.borrow_mut().respond(
            &request,
            HttpResponse::Ok().content_type(XML),
            xml,
        ))
    })
}
