use actix_web::{HttpRequest, HttpResponse, web};
use maud::{DOCTYPE, html};

use super::Worker;
use crate::record::RecordId;

pub async fn record(worker: web::Data<Worker>, request: HttpRequest) -> HttpResponse {
    worker.answer(|view, publication| {
        let id = request.uri().path().split_once("/records/").and_then(|(_, id)| RecordId::from_path_segment(id));
        let record = match id.map(|id| view.record(&id)).transpose()?.flatten() {
            Some(stored) if stored.is_deleted => return Ok(HttpResponse::Gone().finish()),
            Some(stored) => stored.body.decode()?,
            None => return Ok(HttpResponse::NotFound().finish()),
        };
        let profile = record.profile().map_err(anyhow::Error::msg)?;
        let fields = publication.withheld.public_fields(profile, &record.fields);
        let page = html! {
            (DOCTYPE)
            meta charset="utf-8";
            title { (profile.title(&fields).map_or("", |title| &title.text)) }
            dl { @for (term, value) in profile.entries(&fields) { dt { (term.label[0]) } dd { (value.text) } } }
        };
        Ok(HttpResponse::Ok().content_type("text/html; charset=utf-8").body(page.into_string()))
    })
}
