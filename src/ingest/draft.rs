//! A record being put together from loose values.

use foldhash::{HashMap, HashSet};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::agents;
use crate::{
    enrich::is_japanese,
    formats::SourceRecord,
    limits,
    mapping::{ANY_SLOT, Receiver, Slot, Target},
    message::{Message, msg},
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Text, Value, printable},
    statement::{date::dynasty_of, key, private::is_deposit_log},
};

pub struct Draft {
    pub profile: &'static Profile,
    pub source: SourceRecord,
    /// For each field: its slot, and whether it was put together here.
    origins: Vec<(Slot, bool)>,
    values_added: usize,
    /// A hash of each value with its term. Only a value that is here is searched for.
    texts: HashSet<u64>,
    /// For a term and a slot: no field before this one has room.
    full_up_to: HashMap<(&'static str, Option<Slot>), usize>,
    /// Known before the record's own values say so.
    pub is_japanese: bool,
}

pub fn too_many_values() -> Message {
    msg!("too-many-values", limit = limits::RECORD_VALUES)
}

fn hash(element: &str, refinement: Option<&str>, text: &str) -> u64 {
    let term = xxh3_64(element.as_bytes())
        ^ xxh3_64(refinement.unwrap_or_default().as_bytes()).rotate_left(1);
    xxh3_64_with_seed(text.as_bytes(), term)
}

fn hashes(field: &Field) -> impl Iterator<Item = u64> {
    field.entries().map(|(name, value)| hash(&field.element, name, &value.text))
}

impl Draft {
    pub fn new(profile: &'static Profile, source: SourceRecord) -> Self {
        Self {
            profile,
            origins: vec![((0, 0), false); source.fields.len()],
            texts: source.fields.iter().flat_map(hashes).collect(),
            full_up_to: HashMap::default(),
            source,
            values_added: 0,
            is_japanese: false,
        }
    }

    /// Adds a field that came with its structure.
    pub fn add_whole(&mut self, field: Field, slot: Slot) {
        self.texts.extend(hashes(&field));
        self.source.fields.push(field);
        self.origins.push((slot, false));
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
        self.push(Field::new(&element.name, Some(name)), slot);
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
        let Some(element) = self.profile.element(&term.element) else { return Ok(()) };
        let count = values.len();
        for (index, value) in values.into_iter().enumerate() {
            match term.refinement() {
                _ if term.kind == Kind::Prose && is_deposit_log(&value.text) => {
                    self.keep_aside(origin, value.text, msg!("is-deposit-log"))
                }
                None if element.kind == Kind::Agent => {
                    self.add_statement(element, slot, value, origin)
                }

                Some(_) if element.kind == Kind::Agent => {
                    self.refine_agent(term, slot, (index, count), value, origin)
                }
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

    fn fields_of(&self, term: &Term, slot: Option<Slot>) -> Vec<usize> {
        self.fields_from(0, term, slot).collect()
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
        let field = &mut self.source.fields[index];
        match term.refinement() {
            Some(name) => field.parts.push((name.into(), value)),
            None => field.value = Some(value),
        }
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

    fn add_statement(
        &mut self,
        element: &'static Term,
        slot: Slot,
        statement: Value,
        origin: &Text,
    ) {
        let is_japanese = self.is_japanese || is_japanese(self.profile, &self.source.fields);
        let Some(agents) = agents::fields(element, &statement, is_japanese) else {
            let message =
                msg!("name-unsplit", path = element.path, text = printable(&statement.text));
            self.source.findings.push(Finding::new(
                FindingKind::UnsplitName,
                &element.path,
                message,
            ));
            return self.place(element, slot, statement);
        };
        // Two columns often hold one statement, or a name and the statement that it is from.
        let known = self.fields_of(element, None);
        let statements = element.child_of_kind(Kind::Statement);
        if !known.is_empty()
            && statements.is_some_and(|term| {
                term.values(&self.source.fields)
                    .any(|known| key(&known.text) == key(&statement.text))
            })
        {
            return;
        }
        for agent in agents {
            let Some(&index) =
                known.iter().find(|&&index| self.source.fields[index].value == agent.value)
            else {
                self.push(agent, slot);
                continue;
            };
            for (name, value) in agent.parts {
                element
                    .child(Some(&name))
                    .into_iter()
                    .for_each(|term| self.refine_one_agent(index, term, value.clone(), origin));
            }
        }
    }

    /// As many values as names pair up in order. Otherwise they are the first name's.
    fn refine_agent(
        &mut self,
        term: &'static Term,
        slot: Slot,
        (position, count): (usize, usize),
        value: Value,
        origin: &Text,
    ) {
        let mut agents = self.fields_of(term, Some(slot));
        if agents.is_empty() {
            agents.push(self.push(Field::new(&term.element, None), slot));
        }
        self.refine_one_agent(
            agents[if agents.len() == count { position } else { 0 }],
            term,
            value,
            origin,
        );
    }

    fn refine_one_agent(&mut self, index: usize, term: &Term, value: Value, origin: &Text) {
        const LONGEST_DYNASTY_NAME: usize = 12;
        let agent = &mut self.source.fields[index];
        let is_same_dynasty = |known: &Value| {
            term.kind == Kind::Dynasty
                && value.text.len() <= LONGEST_DYNASTY_NAME
                && dynasty_of(&known.text)
                    .is_some_and(|dynasty| dynasty_of(&value.text) == Some(dynasty))
        };
        if agent
            .values(term.refinement())
            .any(|known| known.text == value.text || is_same_dynasty(known))
        {
            return;
        }
        if term.repeatable || !agent.has(&term.name) {
            agent.parts.push((term.name.clone(), value));
        } else {
            self.keep_aside(
                origin,
                value.text,
                msg!("agent-has-part", element = term.element, name = term.name),
            );
        }
    }

    fn keep_aside(&mut self, origin: &Text, text: Text, reason: Message) {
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
            Target::Id
            | Target::Provenance
            | Target::Rights
            | Target::Ignore
            | Target::Local(None) => {}
        }
    }

    /// Drops the fields that only repeat an earlier one, as two columns with one value make.
    pub fn finish(mut self) -> SourceRecord {
        const MOST_COMPARED: usize = 100;
        for index in (0..self.origins.len().min(MOST_COMPARED)).rev() {
            let field = &self.source.fields[index];
            if self.origins[index].1
                && field.value.as_ref().is_some_and(|name| name.text.is_ascii())
                && let Some(element) =
                    self.profile.element(&field.element).filter(|term| term.kind == Kind::Agent)
            {
                let field = field.clone();
                if agents::absorb_romanisation(element, &mut self.source.fields, &field) {
                    self.source.fields.remove(index);
                    self.origins.remove(index);
                }
            }
        }
        let mut seen = HashSet::with_capacity_and_hasher(self.texts.len(), Default::default());
        let mut kept: Vec<Field> = Vec::with_capacity(self.origins.len());
        for (field, (_, is_loose)) in
            std::mem::take(&mut self.source.fields).into_iter().zip(self.origins)
        {
            let covers = |earlier: &Field| {
                earlier.element == field.element
                    && field.entries().all(|(name, value)| {
                        earlier.values(name).any(|known| known.text == value.text)
                    })
            };
            let is_all_known = hashes(&field).filter(|hash| seen.insert(*hash)).count() == 0;
            if !(is_loose && is_all_known && kept.iter().any(covers)) {
                kept.push(field);
            }
        }
        self.source.fields = kept;
        self.source
    }
}
