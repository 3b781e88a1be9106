//! Reads the statements of responsibility that a source supplied into agents.

mod dynasties;
mod headings;
mod repeats;

use foldhash::{HashMap, HashSet};

use super::setting::is_japanese;
use crate::{
    message::msg,
    profile::{Kind, Profile, Term},
    record::{Field, Finding, FindingKind, Name, Record, Text, Unread, Value, printable},
    statement::{
        agent::{self, Agent, Habits},
        date::dynasty_of,
        is_hangul, is_kana, key,
    },
};

pub use dynasties::check_dynasties;

/// Leaves no field unread. A value that no agent has room for becomes a local field.
pub fn read_agents(profile: &Profile, record: &mut Record, findings: &mut Vec<Finding>) {
    if record.fields.iter().all(|field| field.unread.is_none()) {
        return;
    }
    let is_japanese = is_japanese(profile, &record.fields);
    let has_headings = record
        .fields
        .iter()
        .any(|field| field.value.is_some() && field.unread.as_deref() == Some(&Unread::Heading));
    for element in profile.elements.iter().filter(|element| element.kind == Kind::Agent) {
        let supplied =
            record.fields.extract_if(.., |field| field.element == element.name).collect();
        let reading = Reading::of(element, supplied, is_japanese);
        record.fields.extend(reading.agents);
        findings.extend(reading.findings);
        if !reading.aside.is_empty() {
            record.local.extend(reading.aside);
            record.local.sort_by(|one, other| one.0.cmp(&other.0));
        }
    }
    if has_headings {
        headings::complete(profile, &mut record.fields, is_japanese, findings);
    }
    repeats::merge_contributing_authors(profile, &mut record.fields, has_headings);
    profile.arrange(&mut record.fields);
}

/// The agents of one element.
pub struct Reading<'a> {
    element: &'a Term,
    pub agents: Vec<Field>,
    findings: Vec<Finding>,
    aside: Vec<(Text, Text)>,
    /// For each supplied field, the agents that it brought.
    brought: Vec<Vec<usize>>,
    /// By key, since 杉田, 玄白 in one column is 杉田玄白 in another.
    by_name: HashMap<String, usize>,
    statements: HashSet<String>,
    /// How many of the agents are in those two.
    indexed: usize,
    /// The agents that were all given the one dynasty of their row.
    of_one_dynasty: Vec<usize>,
}

impl<'a> Reading<'a> {
    pub fn of(element: &'a Term, supplied: Vec<Field>, is_japanese: bool) -> Self {
        let (agents, findings, aside, brought, by_name, statements) = Default::default();
        let (indexed, of_one_dynasty) = Default::default();
        let mut reading = Self {
            element,
            agents,
            findings,
            aside,
            brought,
            by_name,
            statements,
            indexed,
            of_one_dynasty,
        };
        let mut is_read = Vec::new();
        for mut field in unheaded_statements(element, &supplied).unwrap_or(supplied) {
            let (before, unread) = (reading.agents.len(), field.unread.take());
            match (unread.as_deref(), &field.value) {
                (Some(kind), Some(statement)) if kind.is_statement() => {
                    let habits = Habits {
                        is_japanese,
                        has_no_roles: *kind == Unread::Names,
                        has_bare_dynasties: *kind == Unread::Dynastic,
                    };
                    reading.add_statement(statement, habits)
                }
                (Some(Unread::Refines { fields, column, is_default }), _) => {
                    reading.refine(fields, field.parts, column, *is_default)
                }
                _ => reading.agents.push(field),
            }
            is_read.resize(reading.agents.len(), unread.is_some());
            reading.brought.push((before..reading.agents.len()).collect());
        }
        let are_all_read = is_read.iter().all(|is_read| *is_read);
        reading.findings.extend(reading.dynasty_of_several());
        reading.merge(is_read);
        if are_all_read {
            let doubts = [
                reading.doubled_in_latin(),
                reading.heading_by_other_name().or_else(|| reading.name_around_other()),
                reading.heading_in_direct_order(),
            ];
            reading.findings.extend(doubts.into_iter().flatten());
        }
        reading
    }

    pub fn is_in_doubt(&self) -> bool {
        !self.findings.is_empty()
    }

    fn add_statement(&mut self, statement: &Value, habits: Habits) {
        let (element, of_statement) = (self.element, self.element.child_of_kind(Kind::Statement));
        for (index, agent) in self.agents.iter().enumerate().skip(self.indexed) {
            if let Some(name) = &agent.value {
                self.by_name.entry(key(&name.text)).or_insert(index);
            }
            let statements =
                of_statement.into_iter().flat_map(|term| agent.values(term.refinement()));
            self.statements.extend(statements.map(|statement| key(&statement.text)));
        }
        self.indexed = self.agents.len();
        let read = agent::read(&statement.text, habits);
        let doubtful = read.iter().flatten().filter(|agent| agent.is_doubtful);
        let names: Vec<_> = doubtful.map(|agent| agent.name.as_str()).collect();
        if !names.is_empty() {
            let message = msg!(
                "name-doubtful",
                path = element.path,
                text = printable(&statement.text),
                name = printable(&names.join("; "))
            );
            self.findings.push(Finding::new(FindingKind::DoubtfulName, &element.path, message));
        }
        let agents =
            read.and_then(|agents| fields_of(element, statement, agents)).unwrap_or_else(|| {
                let message =
                    msg!("name-unsplit", path = element.path, text = printable(&statement.text));
                self.findings.push(Finding::new(FindingKind::UnsplitName, &element.path, message));
                vec![Field::new(&element.name, Some(statement.clone()))]
            });
        // Two columns often hold one statement, or a name and the statement that it is from.
        if !self.statements.is_empty() && self.statements.contains(&key(&statement.text)) {
            return;
        }
        for agent in agents {
            let known =
                agent.value.as_ref().and_then(|name| self.by_name.get(&key(&name.text)).copied());
            // Another script or language is worth keeping, and other punctuation is not.
            let is_same = |one: &Value, other: &Value| {
                let letters = |value: &'_ Value| {
                    value.text.replace([',', '.', ' ', '/', '／'], "").to_lowercase()
                };
                letters(one) == letters(other)
                    && Value { text: other.text.clone(), ..one.clone() } == *other
            };
            match known
                .filter(|&index| {
                    self.agents[index]
                        .value
                        .as_ref()
                        .zip(agent.value.as_ref())
                        .is_some_and(|(one, other)| is_same(one, other))
                })
                .zip(Text::new(&element.path))
            {
                Some((index, column)) => {
                    for (name, value) in agent.parts {
                        self.refine_one(index, &name, value, &column);
                    }
                }
                None => self.agents.push(agent),
            }
        }
    }

    /// As many values as names pair up in order. One role is that of all the names, and one dynasty
    /// of those who share the first one's role, if none has its own. Otherwise they are the first's.
    fn refine(
        &mut self,
        fields: &[usize],
        parts: Vec<(Name, Value)>,
        column: &Text,
        is_default: bool,
    ) {
        if is_default
            && parts.iter().any(|(name, _)| self.agents.iter().any(|agent| agent.has(name)))
        {
            return;
        }
        let mut agents: Vec<_> =
            fields.iter().filter_map(|&field| self.brought.get(field)).flatten().copied().collect();
        if agents.is_empty() {
            agents.push(self.agents.len());
            self.agents.push(Field::new(&self.element.name, None));
            if let Some(first) = fields.first().and_then(|&field| self.brought.get_mut(field)) {
                first.extend(&agents);
            }
        }
        let parts = self.as_readings(&parts, agents.len()).unwrap_or(parts);
        if let [(name, value)] = &parts[..]
            && self
                .element
                .child(Some(name))
                .is_some_and(|term| matches!(term.kind, Kind::Dynasty | Kind::Responsibility))
            && agents.iter().all(|&index| !self.agents[index].has(name))
        {
            // Beside 張機著 成無己注, 漢 is not the commentator's.
            let roles = self.element.child_of_kind(Kind::Responsibility);
            let role = |index: usize| self.agents[index].values(roles?.refinement()).next();
            let first = role(agents[0]);
            agents.retain(|&index| role(index).is_none() || role(index) == first);
            if self.element.child(Some(name)).is_some_and(|term| term.kind == Kind::Dynasty) {
                self.of_one_dynasty.clone_from(&agents);
            }
            return agents
                .iter()
                .for_each(|&index| self.agents[index].put(Some(name), value.clone()));
        }
        let are_paired = agents.len() == parts.len();
        if let Some(groups) = self.groups(&agents).filter(|groups| groups.len() == parts.len()) {
            for (group, (name, value)) in groups.into_iter().zip(parts) {
                group
                    .iter()
                    .for_each(|&index| self.refine_one(index, &name, value.clone(), column));
            }
            return;
        }
        for (position, (name, value)) in parts.into_iter().enumerate() {
            self.refine_one(agents[if are_paired { position } else { 0 }], &name, value, column);
        }
    }

    /// The agents of `吴普；孙星衍、孙冯翼`, as its semicolons part them.
    fn groups(&self, agents: &[usize]) -> Option<Vec<Vec<usize>>> {
        let term = self.element.child_of_kind(Kind::Statement)?;
        let statement = self.agents[*agents.first()?].values(term.refinement()).next()?;
        let mut rest = agents.iter().copied().peekable();
        let group = |piece: &str| {
            let is_named = |&index: &usize| {
                self.agents[index].value.as_ref().is_some_and(|name| piece.contains(&*name.text))
            };
            Some(std::iter::from_fn(|| rest.next_if(is_named)).collect::<Vec<_>>())
                .filter(|group| !group.is_empty())
        };
        let groups = statement.text.split([';', '；']).map(group).collect::<Option<Vec<_>>>()?;
        (groups.len() > 1 && rest.next().is_none()).then_some(groups)
    }

    /// `황도연; 황필수`, where one cell has the readings of so many names.
    fn as_readings(&self, parts: &[(Name, Value)], count: usize) -> Option<Vec<(Name, Value)>> {
        let [(name, value)] = parts else { return None };
        matches!(self.element.child(Some(name))?.kind, Kind::Phonetic | Kind::Kana).then_some(())?;
        // `タキ, モトヤス` is one reading. A Korean one has no comma in it.
        let separates = |c| ";；、".contains(c) || (c == ',' && value.text.starts_with(is_hangul));
        let texts = value.text.split(separates).filter_map(Text::new);
        let readings: Vec<_> =
            texts.map(|text| (name.clone(), Value { text, ..value.clone() })).collect();
        (count > 1 && readings.len() == count).then_some(readings)
    }

    fn refine_one(&mut self, index: usize, name: &str, value: Value, column: &Text) {
        const LONGEST_DYNASTY_NAME: usize = 12;
        let (Some(term), agent) = (self.element.child(Some(name)), &mut self.agents[index]) else {
            return;
        };
        let is_same_dynasty = |known: &Value| {
            term.kind == Kind::Dynasty
                && value.text.len() <= LONGEST_DYNASTY_NAME
                && dynasty_of(&known.text)
                    .is_some_and(|dynasty| dynasty_of(&value.text) == Some(dynasty))
        };
        if agent.values(Some(name)).any(|known| known.text == value.text || is_same_dynasty(known))
        {
            return;
        } else if term.repeatable || !agent.has(name) {
            return agent.put(Some(name), value);
        } else if term.kind == Kind::Statement {
            // All that the shorter says is published. The longer may name others too.
            let known = agent.parts.iter_mut().find(|(own, _)| own == name).map(|(_, known)| known);
            let shorter = match known.filter(|known| is_fuller(&value.text, &known.text)) {
                Some(known) => std::mem::replace(known, value),
                None => value,
            };
            return self.aside.push((column.clone(), shorter.text));
        }
        let (reason, shown) =
            (msg!("agent-has-part", element = term.element, name), printable(column));
        let message = msg!("kept-as-local", text = printable(&value.text), name = shown, reason);
        self.findings.push(Finding::new(FindingKind::KeptAsLocal, &shown, message));
        self.aside.push((column.clone(), value.text));
    }
}

/// Where a source has no heading for its statements after all, they are the only word on the agents.
fn unheaded_statements(element: &Term, supplied: &[Field]) -> Option<Vec<Field>> {
    let term = element.child_of_kind(Kind::Statement)?;
    let has_only_statements = |field: &Field| {
        field.unread.is_some() && field.entries().all(|(name, _)| name == term.refinement())
    };
    (!supplied.is_empty() && supplied.iter().all(has_only_statements)).then(|| {
        let statements = supplied.iter().flat_map(Field::entries);
        statements
            .map(|(_, statement)| Field::statement(&element.name, statement.clone()))
            .collect()
    })
}

/// Of two statements that name one person: the book's own words go before a catalogue's heading.
fn is_fuller(statement: &str, other: &str) -> bool {
    let count = |text| agent::read(text, Habits::default()).map_or(0, |agents| agents.len());
    !agent::is_dated_heading(statement)
        && (agent::is_dated_heading(other) || count(statement) > count(other))
}

/// A field for each agent, the first with the statement as written. `None` if it cannot be split.
pub fn fields(element: &Term, statement: &Value, is_japanese: bool) -> Option<Vec<Field>> {
    fields_of(element, statement, agent::read(&statement.text, Habits::of_record(is_japanese))?)
}

fn fields_of(element: &Term, statement: &Value, agents: Vec<Agent>) -> Option<Vec<Field>> {
    let mut fields: Vec<_> =
        agents.into_iter().map(|agent| field(element, statement, agent)).collect::<Option<_>>()?;
    let first = fields.first_mut()?;
    if first.value.as_ref().is_some_and(|name| name.text != statement.text) {
        first.parts.push((
            element.child_of_kind(Kind::Statement)?.name.clone(),
            Value::new(statement.text.clone()),
        ));
    }
    Some(fields)
}

/// What the profile has no refinement for is still in the statement.
fn field(element: &Term, statement: &Value, agent: Agent) -> Option<Field> {
    let mut field = Field::new(
        &element.name,
        Some(Value { text: Text::new(&agent.name)?, ..statement.clone() }),
    );
    let is_in_kana = agent.reading.as_ref().is_some_and(|reading| reading.contains(is_kana));
    let reading_kind = if is_in_kana && element.child_of_kind(Kind::Kana).is_some() {
        Kind::Kana
    } else {
        Kind::Phonetic
    };
    let parts = [
        (Kind::Dynasty, agent.dynasty),
        (Kind::Responsibility, agent.role),
        (reading_kind, agent.reading),
    ];
    for (kind, text) in parts
        .into_iter()
        .chain(agent.descriptions.into_iter().map(|text| (Kind::Origin, Some(text))))
    {
        let part = element.child_of_kind(kind).zip(text.as_deref().and_then(Text::new));
        field.parts.extend(part.map(|(term, text)| (term.name.clone(), Value::new(text))));
    }
    Some(field)
}
