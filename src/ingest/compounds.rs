//! Dublin Core, MODS and RIS often have several things in one value, as a table's cells do.

use super::{cards, cells::without_label, draft::Draft};
use crate::{
    mapping::{ANY_SLOT, Aliases, Receiver},
    message::Message,
    profile::Kind,
    record::{Text, Value},
    statement::{
        card::{self, Card, Part},
        is_han,
    },
};

/// After the crosswalk of this format has run.
pub fn take_apart(
    draft: &mut Draft,
    format: &str,
    aliases: Option<&Aliases>,
) -> Result<(), Message> {
    match format {
        "ris" => cut(draft, Kind::Title, "ris TI", in_title_of_book(draft)),
        // With no id, a record is known by these values, which then stay as they are.
        _ if draft.source.id.is_none() => Ok(()),
        "mods" => {
            cut(draft, Kind::Title, "mods titleInfo", in_title)?;
            cut(draft, Kind::Publisher, "mods publisher", card::in_publisher)
        }
        "oai_dc" => {
            drop_labels(draft, aliases);
            cut(draft, Kind::Title, "oai_dc title", in_title)?;
            cut(draft, Kind::Publisher, "oai_dc publisher", card::in_publisher)
        }
        _ => Ok(()),
    }
}

/// The number of a volume may follow the statement, and the title would then lose it.
fn in_title(whole: &str) -> Option<Card> {
    let has_number = |(part, text): &(Part, String)| {
        *part == Part::Statement
            && text.contains(|c: char| c.is_ascii_digit() || "卷冊册".contains(c))
    };
    card::in_title(whole).filter(|card| !card.iter().any(has_number))
}

/// A reference manager takes `本草綱目 / 李時珍撰` from a library's catalogue as it stands. The title
/// of an article may have a slash of its own.
fn in_title_of_book(draft: &Draft) -> impl Fn(&str) -> Option<Card> + use<> {
    let mut kinds = draft.profile.values("type", &draft.source.fields);
    let is_book = kinds.any(|kind| ["Book", "Manuscript"].contains(&kind.text.as_str()));
    move |whole| {
        let whole = &whole.replace("\u{A0}/\u{A0}", " / ");
        let (title, statement) =
            (is_book && whole.contains(" / ")).then(|| card::title_and_statement(whole))??;
        Some(vec![(Part::Title, title.into()), (Part::Statement, statement.into())])
    }
}

/// Repositories in Taiwan write `題名:本草綱目`.
fn drop_labels(draft: &mut Draft, aliases: Option<&Aliases>) {
    for field in &mut draft.source.fields {
        // The label of an agent is his role.
        let term = draft.profile.element(&field.element).filter(|term| term.kind != Kind::Agent);
        let Some((term, value)) = term.zip(field.value.as_mut()) else { continue };
        // In Latin letters, a word before a colon is seldom a label.
        let text = Some(&value.text).filter(|text| text.starts_with(is_han));
        let text = text.map(|text| text.replacen(':', "：", 1)).unwrap_or_default();
        if let Some(bare) = without_label(&text, term, aliases) {
            value.text = bare;
        }
    }
}

/// Leaves the first part alone in the element's first value, and keeps the whole as a local field.
fn cut(
    draft: &mut Draft,
    kind: Kind,
    origin: &str,
    read: impl Fn(&str) -> Option<Card>,
) -> Result<(), Message> {
    let element = draft.profile.element_of_kind(kind);
    let Some((element, origin)) = element.zip(Text::new(origin)) else { return Ok(()) };
    let field = draft.source.fields.iter_mut().find(|field| field.element == element.name);
    let value = field.and_then(|field| field.value.as_mut());
    let parts = value.and_then(|value| cards::keep_first(read(&value.text)?, &mut value.text));
    let Some((whole, mut card)) = parts else { return Ok(()) };
    draft.source.local.push((origin.clone(), whole));
    let has_authors = draft.profile.values("creator", &draft.source.fields).next().is_some();
    if let Some(term) = draft.profile.term("creator.statement").filter(|_| has_authors) {
        let statements = card.extract_if(.., |(part, _)| *part == Part::Statement);
        let statements = statements.filter_map(|(_, text)| Text::new(&text)).map(Value::new);
        draft.add(term, (ANY_SLOT, 0), statements.collect(), &origin)?;
    }
    cards::place(draft, card, &origin, Some(element))
}
