//! A record being put together from loose values.

use std::hash::BuildHasher;

use foldhash::{HashMap, HashSet, fast::FixedState};

use super::patch::Patch;
use crate::{
    formats::SourceRecord,
    limits,
    mapping::{ANY_SLOT, Receiver, Slot, Target},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Text, Unread, Value, printable},
    statement::private::{
        has_contact, hides, is_bare_restriction, is_deposit_log, is_private_location,
        is_staff_note, names_helper, terms_before_contact,
    },
};

pub struct Draft {
    pub profile: &'static Profile,
    pub source: SourceRecord,
    /// For an update: takes the cells, in place of the record.
    pub patch: Option<Patch>,
    /// For each field: its slot, and whether it was put together here.
    origins: Vec<(Slot, bool)>,
    values_added: usize,
    /// A hash of each value with its term. Only a value that is here is searched for.
    texts: HashSet<u64>,
    /// For a term and a slot: no field before this one has room.
    full_up_to: HashMap<(&'static str, Option<Slot>), usize>,
    /// The value being added is a constant of the map.
    is_supplying: bool,
    /// Its values come through a crosswalk, so nobody here has chosen to publish them.
    pub screens_notes: bool,
    /// They come from a library's own system, where a contact in the rights may be a donor's.
    pub screens_rights: bool,
}

pub fn too_many_values() -> Message {
    msg!("too-many-values", limit = limits::RECORD_VALUES)
}

/// Whether the staff have written it for each other, in a term that leaves room for that.
pub fn is_for_staff(term: &Term, text: &str) -> bool {
    match term.name.as_str() {
        "storageLocation" => is_private_location(text),
        _ if matches!(term.kind, Kind::Agent | Kind::Publisher) => names_helper(text),
        _ => is_note(term) && is_staff_note(text),
    }
}

fn is_note(term: &Term) -> bool {
    let is_free_text = term.element == "description"
        || ["collectionHistory", "collectionShift"].contains(&term.name.as_str());
    (term.kind == Kind::Prose && is_free_text) || term.kind == Kind::Relation
}

fn hash(element: &str, refinement: Option<&str>, text: &str) -> u64 {
    FixedState::default().hash_one((element, refinement, text))
}

fn hashes(field: &Field) -> impl Iterator<Item = u64> {
    field.entries().map(|(name, value)| hash(&field.element, name, &value.text))
}

impl Draft {
    pub fn new(profile: &'static Profile, mut source: SourceRecord) -> Self {
        const USUAL_VALUES: usize = 24;
        let mut texts = HashSet::with_capacity_and_hasher(USUAL_VALUES, Default::default());
        texts.extend(source.fields.iter().flat_map(hashes));
        source.fields.reserve(USUAL_VALUES / 2);
        Self {
            profile,
            origins: vec![((0, 0), false); source.fields.len()],
            texts,
            full_up_to: HashMap::with_capacity_and_hasher(USUAL_VALUES / 2, Default::default()),
            source,
            values_added: 0,
            is_supplying: false,
            screens_notes: false,
            screens_rights: false,
            patch: None,
        }
    }

    /// Adds a field that came with its structure.
    pub fn add_whole(&mut self, field: Field, slot: Slot) {
        self.texts.extend(hashes(&field));
        self.source.fields.push(field);
        self.origins.push((slot, false));
    }

    /// Adds statements from a column that has a habit of its own.
    pub fn add_statements(
        &mut self,
        element: &Term,
        slot: Slot,
        statements: Vec<Value>,
        habit: &Unread,
    ) {
        for statement in statements {
            let field = Field::new(&element.name, Some(statement));
            self.push(Field { unread: Some(habit.clone().into()), ..field }, slot);
        }
    }

    fn push(&mut self, field: Field, slot: Slot) -> usize {
        self.texts.extend(hashes(&field));
        self.source.fields.push(field);
        self.origins.push((slot, true));
        self.origins.len() - 1
    }
}

impl Receiver for Draft {
    fn source(&mut self) -> &mut SourceRecord {
        &mut self.source
    }

    fn add_name(&mut self, element: &Term, slot: Slot, name: Value) {
        self.push(
            Field { unread: Some(Unread::Heading.into()), ..Field::new(&element.name, Some(name)) },
            slot,
        );
    }

    fn add(
        &mut self,
        term: &'static Term,
        slot: Slot,
        values: Vec<Value>,
        origin: &Text,
    ) -> Result<(), Message> {
        self.values_added += values.len();
        if self.values_added > limits::RECORD_VALUES {
            return Err(too_many_values());
        }
        if self.profile.refines_agent(term) {
            self.refine_agents(term, slot, values, origin);
            return Ok(());
        }
        for value in values {
            self.heed_wish_to_withhold(term, &value.text, origin);
            if self.screens_rights
                && term.element == "rights"
                && let Some(terms) = terms_before_contact(&value.text)
            {
                let terms = Text::new(terms).map(Value::new);
                self.keep_aside(origin, value.text, msg!("has-contact"));
                terms.into_iter().for_each(|terms| self.place(term, slot, terms));
                continue;
            }
            match term.kind {
                Kind::Prose if is_deposit_log(&value.text) => {
                    self.keep_aside(origin, value.text, msg!("is-deposit-log"))
                }
                _ if self.screens_notes && is_for_staff(term, &value.text) => {
                    self.keep_aside(origin, value.text, msg!("is-staff-field"))
                }
                Kind::Affiliation if has_contact(&value.text) => {
                    self.keep_aside(origin, value.text, msg!("has-contact"))
                }
                Kind::Agent => _ = self.push(Field::statement(&term.name, value), slot),
                _ => self.place(term, slot, value),
            }
        }
        Ok(())
    }
}

impl Draft {
    /// From the field at `start` on.
    fn fields_from(
        &self,
        start: usize,
        term: &Term,
        slot: Option<Slot>,
    ) -> impl Iterator<Item = usize> {
        (start..self.origins.len()).filter(move |&index| {
            let own = self.origins[index].0;
            self.source.fields[index].element == term.element
                && slot.is_none_or(|slot| slot == own || slot == (ANY_SLOT, own.1))
        })
    }

    fn holds(&self, term: &Term, slot: Option<Slot>, text: &Text) -> bool {
        self.texts.contains(&hash(&term.element, term.refinement(), text))
            && self.fields_from(0, term, slot).any(|index| {
                self.source.fields[index].values(term.refinement()).any(|known| known.text == *text)
            })
    }

    /// The first field that has room for a value of the term.
    fn free_field(&mut self, term: &'static Term, slot: Option<Slot>) -> Option<usize> {
        let start = self.full_up_to.get(&(term.path.as_str(), slot)).copied().unwrap_or(0);
        let free = self.fields_from(start, term, slot).find(|&index| {
            (term.repeatable && term.refinement().is_some())
                || self.source.fields[index].values(term.refinement()).next().is_none()
        });
        self.full_up_to.insert((&term.path, slot), free.unwrap_or(self.origins.len()));
        free
    }

    fn put(&mut self, index: usize, term: &Term, value: Value) {
        self.texts.insert(hash(&term.element, term.refinement(), &value.text));
        self.source.fields[index].put(term.refinement(), value);
    }

    /// Puts a value for which `full` has no room into its overflow.
    fn spill(&mut self, full: &Term, overflow: &'static Term, slot: Slot, mut value: Value) {
        // A title cannot be withheld.
        if full.kind != Kind::Title {
            value.given_for = value.given_for.or_else(|| Text::new(&full.path));
        }
        self.place(overflow, slot, value);
    }

    fn place(&mut self, term: &'static Term, slot: Slot, value: Value) {
        let Some(element) = self.profile.element(&term.element) else { return };
        let (is_own, among) =
            (term.refinement().is_none(), Some(slot).filter(|_| element.repeatable));
        // An other title that is the title says nothing. A cover title that is the title does.
        let repeats_element = element.overflow.as_deref() == Some(&term.path)
            && self.holds(element, None, &value.text);
        if repeats_element || self.holds(term, among.filter(|_| !is_own), &value.text) {
            return;
        }
        if let Some(index) = self.free_field(term, among) {
            return self.put(index, term, value);
        }
        let overflow = term.overflow.as_deref().and_then(|path| self.profile.term(path));
        let may_share = !is_own && !element.repeatable;
        let full = (overflow.is_some() || may_share)
            .then(|| self.fields_from(0, term, among).next())
            .flatten();
        let index = match (full, overflow) {
            (Some(_), Some(overflow)) => return self.spill(term, overflow, slot, value),
            (Some(index), None) => index,
            (None, _) => self.push(Field::new(&element.name, None), slot),
        };
        self.put(index, term, value);
    }

    /// Which agent a value belongs to is known only once the statements have been read.
    fn refine_agents(
        &mut self,
        term: &'static Term,
        slot: Slot,
        values: Vec<Value>,
        origin: &Text,
    ) {
        let is_name = |index: &usize| {
            !matches!(self.source.fields[*index].unread.as_deref(), Some(Unread::Refines { .. }))
        };
        let names: Vec<_> = self.fields_from(0, term, Some(slot)).filter(is_name).collect();
        let parts: Vec<_> = values.into_iter().map(|value| (term.name.clone(), value)).collect();
        if parts.is_empty() {
            return;
        }
        if let [only] = names[..]
            && let field = &mut self.source.fields[only]
            && !field.unread.as_deref().is_some_and(Unread::is_statement)
            && parts.len() == 1
            && !field.has(&term.name)
            && !self.is_supplying
        {
            return field.parts.extend(parts);
        }
        let places: Vec<_> = self.fields_from(0, term, None).collect();
        let mut fields: Vec<_> =
            names.iter().filter_map(|name| places.binary_search(name).ok()).collect();
        if fields.is_empty() {
            fields.push(places.len());
            self.push(
                Field { unread: Some(Unread::Heading.into()), ..Field::new(&term.element, None) },
                slot,
            );
        }
        let unread =
            Unread::Refines { fields, column: origin.clone(), is_default: self.is_supplying };
        self.push(
            Field { parts, unread: Some(unread.into()), ..Field::new(&term.element, None) },
            slot,
        );
    }

    /// A bare 不公开 in a note or the rights of MARC or the like hides its record, as it does in a table.
    /// What a provider serves is public already.
    fn heed_wish_to_withhold(&mut self, term: &Term, text: &str, origin: &str) {
        let may_say = self.screens_notes
            && self.source.provenance.is_none()
            && (term.element == "rights" || (term.element == "description" && is_note(term)));
        if may_say && is_bare_restriction(text) {
            self.restrict(origin, text);
        }
    }

    /// Hides the record for what a value says, and tells so. In an update, a person's word goes first.
    pub fn restrict(&mut self, origin: &str, text: &str) {
        let name = printable(origin);
        let message = msg!("hiding-restricted", text = printable(text), name);
        self.source.findings.push(Finding::new(FindingKind::UnclearAnswer, &name, message));
        match &mut self.patch {
            Some(patch) => patch.is_restricted = true,
            None => self.source.hidden = Some(true),
        }
    }

    pub fn keep_aside(&mut self, origin: &Text, text: Text, reason: Message) {
        let (name, shown) = (printable(origin), printable(&text));
        let message = msg!("kept-as-local", text = shown, name, reason);
        self.source.findings.push(Finding::new(FindingKind::KeptAsLocal, &name, message));
        self.source.local.push((origin.clone(), text));
    }

    /// Sets an attribute on every value of a term.
    pub fn annotate(
        &mut self,
        term: &Term,
        origin: &Text,
        attribute: &str,
        text: Text,
    ) -> Result<(), Message> {
        if term.values(&self.source.fields).next().is_none() {
            self.keep_aside(origin, text, msg!("nothing-to-describe", path = term.path));
            return Ok(());
        }
        let mut fields = std::mem::take(&mut self.source.fields);
        let values = fields
            .iter_mut()
            .filter(|field| field.element == term.element)
            .flat_map(Field::entries_mut);
        for (_, value) in values.filter(|(name, _)| *name == term.refinement()) {
            self.source.annotate(&term.path, value, attribute, &text)?;
        }
        self.source.fields = fields;
        Ok(())
    }

    /// Adds a constant of the column map, unless the record has a value of its own there.
    pub fn supply(&mut self, target: &Target, texts: &[Text]) {
        self.is_supplying = true;
        match target {
            Target::Set => self.source.sets.extend_from_slice(texts),
            Target::Local(Some(name)) => {
                self.source.local.extend(texts.iter().map(|text| (name.clone(), text.clone())))
            }
            Target::Term(target) => {
                for text in texts {
                    let is_missing = target
                        .term
                        .values(&self.source.fields)
                        .all(|value| texts.contains(&value.text));
                    // A constant is short and comes from a file that was checked, so neither can fail.
                    _ = match target.attribute {
                        Some(attribute) if target.term.occurs(&self.source.fields) => {
                            self.annotate(target.term, text, attribute, text.clone())
                        }
                        None if is_missing => {
                            self.add(target.term, (0, 0), vec![Value::new(text.clone())], text)
                        }
                        _ => Ok(()),
                    };
                }
            }
            Target::Hidden(is_inverse) => {
                let hidden = texts.first().map(|text| hides(text, *is_inverse));
                self.source.hidden = self.source.hidden.or(hidden);
            }
            Target::Id
            | Target::Provenance
            | Target::Rights
            | Target::Card
            | Target::Ignore
            | Target::Local(None) => {}
        }
    }

    /// Whether any field came with its structure, as those of an export do.
    pub fn has_structure(&self) -> bool {
        self.origins.iter().any(|(_, is_loose)| !is_loose)
    }

    /// Drops the fields that only repeat an earlier one, as two columns with one value make.
    pub fn finish(mut self) -> SourceRecord {
        let mut seen = HashSet::with_capacity_and_hasher(self.texts.len(), Default::default());
        let (fields, mut kept) = (&mut self.source.fields, 0);
        for (index, (_, is_loose)) in self.origins.into_iter().enumerate() {
            let field = &fields[index];
            let is_all_known = hashes(field).filter(|hash| seen.insert(*hash)).count() == 0;
            let is_repeated = is_loose
                && field.unread.is_none()
                && is_all_known
                && fields[..kept].iter().any(|earlier| earlier.covers(field));
            if !is_repeated {
                fields.swap(kept, index);
                kept += 1;
            }
        }
        fields.truncate(kept);
        self.source
    }
}
