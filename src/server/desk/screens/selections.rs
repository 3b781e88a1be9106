//! How an address or a form names some of the records.

use super::widgets::label;
use crate::{
    catalogue::Selection,
    message::{Message, msg},
    profile::Profile,
    record::FindingKind,
    server::{desk::visit::Form, pages::query},
};

/// What is named wrongly is an error, and never all the records.
pub fn read(form: &Form) -> Result<Selection, Message> {
    let finding = || {
        let [profile, path, kind] =
            form.get("finding").splitn(3, '/').collect::<Vec<_>>().try_into().ok()?;
        Some(Selection::Finding {
            profile: Profile::named(profile).ok()?.name.clone(),
            kind: FindingKind::named(kind)?,
            path: path.into(),
        })
    };
    let (show, unknown) = (form.get("show"), || msg!("desk-not-here"));
    Ok(if form.has("record") {
        Selection::One(form.get("record").parse()?)
    } else if form.has("finding") {
        finding().ok_or_else(unknown)?
    } else if let Some(words) = form.text("q") {
        Selection::Search(words.to_string())
    } else {
        match show.split_once(':').unwrap_or((show, "")) {
            ("", _) => Selection::All,
            ("hidden", _) => Selection::Hidden,
            ("withdrawn", _) => Selection::Withdrawn,
            ("source", name) => Selection::Source(name.into()),
            ("set", spec) => Selection::Set(spec.into()),
            ("held", rest) => {
                let (format, need) = rest.split_once(':').ok_or_else(unknown)?;
                Selection::HeldBack { format: format.into(), need: need.into() }
            }
            _ => return Err(unknown()),
        }
    })
}

pub fn parameter(selection: &Selection) -> (&'static str, String) {
    match selection {
        Selection::One(id) => ("record", id.to_string()),
        Selection::Finding { profile, kind, path } => {
            ("finding", format!("{profile}/{path}/{}", kind.name()))
        }
        Selection::Search(words) => ("q", words.clone()),
        Selection::All => ("show", String::new()),
        Selection::Hidden => ("show", "hidden".into()),
        Selection::Withdrawn => ("show", "withdrawn".into()),
        Selection::Source(name) => ("show", format!("source:{name}")),
        Selection::Set(spec) => ("show", format!("set:{spec}")),
        Selection::HeldBack { format, need } => ("show", format!("held:{format}:{need}")),
    }
}

pub fn route(screen: &str, selection: &Selection) -> String {
    let (name, value) = parameter(selection);
    format!("{screen}{}", query([(name, value.as_str())]))
}

pub fn finding_title(profile: &Profile, kind: FindingKind, path: &str) -> Message {
    msg!("labelled", label = label(profile, path), text = kind.label())
}
