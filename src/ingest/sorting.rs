//! Values whose place their column does not settle: only their text or their row does.

use crate::{
    profile::{Kind, Profile},
    record::{Field, Text, Value},
    statement::{fold, genre::Genre, identifier::web_address, link::Link, words::WORDS},
};

pub fn sort_values(profile: &Profile, fields: &mut Vec<Field>, local: &mut Vec<(Text, Text)>) {
    if let Some(copies) = profile.element_of_kind(Kind::DigitalCopy) {
        for field in
            fields.iter_mut().filter(|field| field.element == copies.name && field.parts.is_empty())
        {
            if let Some((term, label)) =
                copies.child_of_kind(Kind::Label).zip(field.value.as_mut().and_then(take_label))
            {
                field.put(term.refinement(), Value::new(label));
            } else if let Some(term) =
                profile.element_of_kind(Kind::Manifest).filter(|_| is_manifest(field))
            {
                field.element = term.name.clone();
            }
        }
    }
    sort_thesis(profile, fields);
    sort_classes(profile, fields);
    drop_host_of_book(profile, fields, local);
}

/// In a list of books and articles, a book's volume is not that of a journal.
fn drop_host_of_book(
    profile: &Profile,
    fields: &mut Vec<Field>,
    local: &mut Vec<(Text, Text)>,
) -> Option<()> {
    let at = fields.iter().position(|field| field.element == "journal" && field.value.is_none())?;
    profile.values("type", fields).find(|kind| Genre::named(&kind.text) == Some(Genre::Book))?;
    let parts = fields.remove(at).parts.into_iter();
    local.extend(parts.filter_map(|(name, value)| Some((Text::new(&name)?, value.text))));
    Some(())
}

/// NACSIS has `NDC8:369.31` among its subjects.
fn sort_classes(profile: &Profile, fields: &mut Vec<Field>) -> Option<()> {
    let term = profile.term("categorizingWord")?;
    let mut classes = Vec::new();
    for field in fields.iter_mut().filter(|field| field.element == term.element) {
        let class = field.value.as_ref().and_then(as_class);
        field.value.take_if(|_| class.is_some());
        classes.extend(class);
    }
    (!classes.is_empty()).then_some(())?;
    fields.retain(|field| field.element != term.element || !field.is_empty());
    classes.into_iter().for_each(|class| term.put(fields, class));
    Some(())
}

fn as_class(value: &Value) -> Option<Value> {
    let (prefix, number) = value.text.split_once(':')?;
    let scheme = match prefix.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "DC" => "DDC",
        scheme @ ("NDC" | "NDLC" | "NLM" | "LCC" | "DDC" | "CLC" | "UDC") => scheme,
        _ => return None,
    };
    Some(Value { text: Text::new(number)?, scheme: Text::new(scheme), ..value.clone() })
}

fn is_manifest(field: &Field) -> bool {
    field.value.as_ref().is_some_and(|value| {
        value.text.contains("://") && Link::shown_by(&value.text) == Some(Link::Manifest)
    })
}

/// Of `第一冊 https://…`, leaves the address.
fn take_label(value: &mut Value) -> Option<Text> {
    const LONGEST: usize = 60;
    let (before, address) = value.text.split_at(value.text.find("http")?);
    let label = Text::new(before.trim_end_matches([' ', ':', '：', '\u{3000}']))?;
    let names_part =
        label.len() <= LONGEST && WORDS.links.parts.iter().any(|word| fold(&label).contains(word));
    web_address(address).filter(|_| names_part)?;
    value.text = Text::new(address)?;
    Some(label)
}

/// CNKI has one column for an article's journal and for a thesis's university, and one for the
/// pages that an article is on and for how many a thesis has.
fn sort_thesis(profile: &Profile, fields: &mut Vec<Field>) -> Option<()> {
    let is_bare = |field: &Field| {
        field.element == "journal" && field.parts.iter().all(|(name, _)| name == "pageRange")
    };
    let at = fields.iter().position(is_bare)?;
    let kinds = profile.values("type", fields).chain(profile.values("academicDegree", fields));
    kinds
        .filter_map(|kind| Genre::named(&kind.text))
        .find(|genre| matches!(genre, Genre::Thesis(_)))?;
    let Field { value: university, parts, .. } =
        std::mem::replace(&mut fields[at], Field::new("journal", None));
    let pages = parts.into_iter().map(|(_, pages)| ("capacity", pages));
    for (path, value) in university.map(|name| ("degreeGrantor", name)).into_iter().chain(pages) {
        let term = profile.term(path)?;
        if term.values(fields).all(|known| known.text != value.text) {
            term.put(fields, value);
        }
    }
    Some(())
}
