//! A record's work, and the class that it gains from that.

use std::{
    borrow::Cow,
    sync::{Arc, OnceLock},
};

use serde::{Deserialize, Serialize};

use super::withholding::Withheld;
use crate::{
    identity::work::{Additions, Authority, Class, Heading},
    profile::{Kind, Profile, Term},
    record::{Field, RecordId, Ruling, Value, WorkId},
    settings::Settings,
    statement::{fold, key},
    store::Filed,
};

#[derive(Default, Deserialize, Serialize)]
pub struct Works {
    pub are_grouped: bool,
    has_classes: bool,
    additions: Additions,
    #[serde(skip)]
    authority: OnceLock<Arc<Authority>>,
}

/// A work, as its public records and the list describe it.
pub struct Summary {
    pub id: WorkId,
    pub title: String,
    /// Only where a record names one, since authors may be withheld.
    pub author: Option<String>,
    pub dynasty: Option<String>,
    pub class: Option<Class>,
    pub copies: i64,
}

impl Works {
    pub fn new(settings: &Settings) -> Self {
        let additions = Additions {
            works: settings.listed_works.clone(),
            physicians: settings.physicians.clone(),
        };
        Self {
            are_grouped: settings.works,
            has_classes: settings.classes,
            additions,
            authority: OnceLock::new(),
        }
    }

    pub fn authority(&self) -> &Authority {
        self.authority.get_or_init(|| Authority::with(&self.additions))
    }

    /// Adds the class of a listed work to the published fields, unless a cataloguer has given one.
    /// Returns the record's heading, or `None` if nothing is done with works here.
    pub(super) fn place(
        &self,
        (id, ruling): (&RecordId, Option<&Ruling>),
        profile: &Profile,
        fields: &mut Cow<'_, [Field]>,
        withheld: &Withheld,
    ) -> Option<Heading> {
        let hides =
            |term: Option<&Term>| term.is_some_and(|term| withheld.hides(profile, &term.path));
        let (is_class_withheld, hides_authors) =
            (hides(Class::term(profile)), hides(profile.element_of_kind(Kind::Agent)));
        let heading = (self.are_grouped || self.has_classes)
            .then(|| Heading::of(self.authority(), id, profile, fields, ruling, hides_authors));
        let listed =
            heading.as_ref().and_then(|heading| self.authority().work(heading.anchor?)?.class);
        let listed = listed.filter(|_| self.has_classes && !is_class_withheld);
        let is_derived_class = |value: &Value| value.derived && Class::is_scheme_of(value);
        let has_derived =
            Class::term(profile).is_some_and(|term| term.values(fields).any(is_derived_class));
        // What another repository derived stands only where this one has nothing to say.
        if has_derived && (listed.is_some() || !self.has_classes || ruling.is_some()) {
            let fields = fields.to_mut();
            fields
                .iter_mut()
                .for_each(|field| field.parts.retain(|(_, value)| !is_derived_class(value)));
            fields.retain(|field| !field.is_empty());
        }
        let given = Class::given_in(profile, fields);
        let derived = listed.filter(|_| given.is_none() && Class::term(profile).is_some());
        // Dublin Core that was harvested has it as a plain subject.
        let is_said = |class: &Class| {
            let (subject, text) = (profile.element("subject"), class.to_string());
            subject.is_some_and(|term| term.values(fields).any(|value| value.text.as_str() == text))
        };
        if let Some(class) = derived.filter(|class| !is_said(class)) {
            class.add_to(profile, fields.to_mut(), true);
        }
        heading.map(|heading| Heading { class: given.or(derived), ..heading })
    }

    /// `headings` are all of one work, the commonest first.
    pub fn summary(&self, headings: &[Filed]) -> Option<Summary> {
        let first = headings.first()?;
        let listed = self.authority().work(first.work);
        let named =
            headings.iter().map(|filed| &filed.heading.author).find(|name| !name.is_empty());
        Some(Summary {
            id: first.work,
            title: listed.map_or(first.heading.title.clone(), |work| work.title.to_string()),
            author: named.and_then(|name| match listed {
                Some(work) => work.authors.first().map(ToString::to_string),
                None => Some(name.clone()),
            }),
            dynasty: listed.and_then(|work| Some(work.dynasty.as_ref()?.to_string())),
            class: headings.iter().find_map(|filed| filed.heading.class),
            copies: headings.iter().map(|filed| filed.copies).sum(),
        })
    }
}

/// Where a copy stands. `None` if it has no call number.
pub(super) fn shelf(profile: &Profile, fields: &[Field]) -> Option<String> {
    let number = profile.call_number()?.values(fields).next()?;
    let holder = profile.holder().and_then(|term| term.values(fields).next());
    let number: String = fold(&number.text).split_whitespace().collect();
    Some(format!("{} {number}", holder.map(|holder| key(&holder.text)).unwrap_or_default()))
}
