//! The columns of one table, each with its target.

use super::{
    columns::{ColumnMemory, ColumnReport, is_withheld},
    evidence::{Evidence, Verdict, has_moved},
    joins::{self, Join},
    map::ColumnMap,
    past::{Past, is_publishing},
    survey::Survey,
};
use crate::{
    formats::Recognition,
    mapping::{ANY_SLOT, Aliases, Match, Target},
    profile::{Kind, Profile, Term},
    record::Text,
    statement::private::Restricting,
};

pub struct Column {
    pub name: Text,
    pub target: Target,
    /// Columns of one element with the same slot fill the same field.
    pub slot: usize,
    pub has_values: bool,
    samples: Vec<String>,
    /// Its cells are names, and end in no role.
    pub habit: Option<crate::record::Unread>,
    /// Some of its titles had a statement or more after them.
    pub has_cards: bool,
    /// A person named its target.
    pub is_mapped: bool,
    /// A cell of it may say that its record is not for the public.
    pub restricts: Option<Restricting>,
    /// It has the rest of the value in the column before.
    pub join: Option<Join>,
    pub verdict: Verdict,
    is_held_back: bool,
    is_redirected: Option<bool>,
}

impl Column {
    pub fn note(&mut self, cell: &str) {
        const SAMPLES: usize = 3;
        const LONGEST_SAMPLE: usize = 180;
        let cell = cell.trim();
        self.has_values |= !cell.is_empty();
        let sample = &cell[..cell.floor_char_boundary(LONGEST_SAMPLE)];
        if self.samples.len() < SAMPLES
            && !sample.is_empty()
            && self.samples.iter().all(|known| known != sample)
        {
            self.samples.push(sample.into());
        }
    }
}

pub struct Plan {
    pub profile: &'static Profile,
    pub columns: Vec<Column>,
    /// The file's own, between the values of a cell.
    pub separator: Option<String>,
}

/// What is known of column names for one profile.
#[derive(Clone, Copy)]
pub struct Planner<'a> {
    pub profile: &'static Profile,
    pub aliases: Option<&'a Aliases>,
    pub map: &'a ColumnMap,
    pub memory: &'a ColumnMemory,
    pub withheld: &'a [&'a Term],
}

impl Planner<'_> {
    pub fn map_applies(&self) -> bool {
        self.map.profile.is_some_and(|profile| profile.name == self.profile.name)
    }

    pub fn is_mapped(&self, name: &str) -> bool {
        self.map_applies() && self.map.target(name).is_some()
    }

    fn find(&self, name: &str) -> Option<Match> {
        let mapped = self.map.target(name).filter(|_| self.map_applies()).cloned();
        let own_name = || Target::parse(name, self.profile);
        let exact = |target| Match { target, rank: 0, is_vague: false };
        let alias = || {
            self.aliases.and_then(|aliases| aliases.find(name)).or_else(|| own_name().map(exact))
        };
        // A mapped column outranks even one that is called `id`.
        mapped
            .or_else(|| self.memory.decided(name, self.profile))
            .map(exact)
            .or_else(|| alias().map(|found| Match { rank: found.rank.saturating_add(1), ..found }))
    }

    /// For an update, the id takes the title's part.
    pub fn recognise(&self, name: &str, is_update: bool) -> Recognition {
        const LONGEST_NAME: usize = 300;
        let Some(name) = Some(name.trim()).filter(|name| name.len() <= LONGEST_NAME) else {
            return Recognition::Unknown;
        };
        let is_title = |target: &Target| target.term().is_some_and(Term::is_main_title);
        match self.find(name) {
            Some(Match { target: Target::Id, .. }) if is_update => Recognition::Title,
            Some(Match { target: Target::Id, .. }) => Recognition::Id,
            Some(Match { target: Target::Card, .. }) if !is_update => Recognition::Title,
            Some(found) if !is_update && is_title(&found.target) => Recognition::Title,
            Some(found) => match found.target.term() {
                Some(term) if term.kind == Kind::Agent => Recognition::Agent,
                Some(term) if self.profile.refines_agent(term) => Recognition::PartOfAgent,
                _ => Recognition::Known,
            },
            None => Recognition::Unknown,
        }
    }

    pub fn title_among(&self, names: &[String]) -> Option<usize> {
        let (aliases, all) = (self.aliases?, names.iter().map(String::as_str));
        let target = |name| aliases.find_beside(name, all.clone())?.term();
        all.clone().position(|name| target(name).is_some_and(Term::is_main_title))
    }

    /// Among the element names of ISO 17948, `Location` is the place that a work is about.
    fn redirect_by_company(&self, names: &[Text], matches: &mut [Option<Match>]) {
        for (name, found) in names.iter().zip(matches).filter(|(name, _)| !self.is_mapped(name)) {
            let all = names.iter().map(Text::as_str);
            if let Some(target) = self.aliases.and_then(|aliases| aliases.find_beside(name, all)) {
                *found = Some(Match::sure(target));
            }
        }
    }

    /// Readings first, so that of a pinyin and an English title alone, the English one is the title.
    fn redirect_other_forms(&self, names: &[Text], matches: &mut [Option<Match>]) {
        let own_term = |found: &Option<Match>| {
            found
                .as_ref()?
                .target
                .term()
                .filter(|term| matches!(term.kind, Kind::Title | Kind::Agent))
        };
        for kind in [Kind::Phonetic, Kind::Title] {
            for (index, name) in
                names.iter().enumerate().filter(|(_, name)| self.map.target(name).is_none())
            {
                let Some(element) = own_term(&matches[index]) else { continue };
                let form = self
                    .aliases
                    .and_then(|aliases| aliases.qualified(name, element))
                    .filter(|form| form.kind == kind);
                let has_rival = || {
                    matches
                        .iter()
                        .filter_map(own_term)
                        .filter(|term| term.path == element.path)
                        .count()
                        > 1
                };
                if let Some((form, Some(Match { target: Target::Term(target), .. }))) =
                    form.filter(|_| has_rival()).map(|form| (form, &mut matches[index]))
                {
                    target.term = form;
                }
            }
        }
    }

    /// Beside 作者, the bracket of 作者(籍贯) says what the column is. Alone, it says what else it holds.
    fn redirect_by_brackets(&self, names: &[Text], matches: &mut [Option<Match>]) {
        let Some(aliases) = self.aliases else { return };
        let terms: Vec<_> = matches.iter().map(|found| found.as_ref()?.target.term()).collect();
        for (index, name) in names.iter().enumerate().filter(|(_, name)| !self.is_mapped(name)) {
            let Some(term) = terms[index].filter(|term| !is_withheld(&term.path, self.withheld))
            else {
                continue;
            };
            let is_rival = |(other, own): (&Text, &Option<&Term>)| {
                other != name && own.is_some_and(|own| own.path == term.path)
            };
            if let Some(target) =
                aliases.in_bracket(name, term).filter(|_| names.iter().zip(&terms).any(is_rival))
            {
                matches[index] = Some(Match::sure(target));
            }
        }
    }

    /// In 著者, 朝代, 其他责任者, 朝代, the second 朝代 is the contributor's.
    fn redirect_repeated_refinements(&self, names: &[Text], matches: &mut [Option<Match>]) {
        let term_of = |found: &Option<Match>| found.as_ref()?.target.term();
        for index in (0..matches.len()).filter(|&index| self.map.target(&names[index]).is_none()) {
            let Some(term) =
                term_of(&matches[index]).filter(|term| self.profile.refines_agent(term))
            else {
                continue;
            };
            let is_name = |term: &&Term| term.kind == Kind::Agent;
            let Some(first) = names[..index].iter().position(|name| *name == names[index]) else {
                continue;
            };
            // The first of these columns shows whether they stand before their names or after.
            let owner = match matches[..first].iter().filter_map(term_of).find(is_name) {
                Some(_) => matches[..index].iter().filter_map(term_of).rfind(is_name),
                None => matches[index..].iter().filter_map(term_of).find(is_name),
            };
            if let (Some(own), Some(Match { target: Target::Term(target), .. })) =
                (owner.and_then(|owner| owner.child(term.refinement())), &mut matches[index])
            {
                target.term = own;
            }
        }
    }

    fn weigh_content(
        &self,
        names: &[Text],
        matches: &mut [Option<Match>],
        survey: &Survey,
    ) -> Vec<Verdict> {
        let was_decided = |name: &Text| {
            !self.is_mapped(name) && self.memory.decided(name, self.profile).is_some()
        };
        let is_settled = |(name, found): (&Text, &Option<Match>)| {
            let is_exact =
                |found: &Match| matches!(&found.target, Target::Term(target) if target.is_exact());
            self.is_mapped(name) || was_decided(name) || found.as_ref().is_some_and(is_exact)
        };
        let is_settled: Vec<_> = names.iter().zip(&*matches).map(is_settled).collect();
        let mut verdicts = self.aliases.map_or_else(
            || vec![Verdict::default(); names.len()],
            |aliases| {
                let (profile, withheld, is_settled) = (self.profile, self.withheld, &is_settled);
                let may_publish = !(self.map_applies() && self.map.names_all_that_is_public());
                Evidence { profile, aliases, survey, names, is_settled, may_publish, withheld }
                    .weigh(matches)
            },
        );
        verdicts
            .iter_mut()
            .zip(names)
            .for_each(|(verdict, name)| verdict.is_by_content |= was_decided(name));
        verdicts
    }

    /// Whether what content decided before still holds. A name such as `F2` may have passed to
    /// another column since.
    pub fn may_trust_memory(&self, names: &[Text], survey: &Survey) -> bool {
        let decided = names.iter().zip(&survey.contents).filter_map(|(name, content)| {
            Some((self.memory.decided(name, self.profile)?, content))
        });
        let mut decided = decided.peekable();
        decided.peek().is_none()
            || (decided.all(|(target, content)| !has_moved(&target, content))
                && (names.iter().all(|name| self.memory.knows(name))
                    || names
                        .iter()
                        .all(|name| !name.ends_with(|c: char| c.is_ascii_digit() || c == ')'))))
    }

    fn is_redirected(&self, name: &str, target: &Target) -> bool {
        let own = self.aliases.and_then(|aliases| aliases.find(name)).filter(|own| !own.is_vague);
        own.is_some_and(|own| {
            is_publishing(&own.target) && own.target.to_string() != target.to_string()
        })
    }

    /// A 否 under 是否公开 still hides its row if the column was chosen for the opposite, or at the
    /// desk only to be kept.
    fn restriction(
        &self,
        name: &str,
        target: &Target,
        by_name: Option<Restricting>,
    ) -> Option<Restricting> {
        let question = match self.aliases.and_then(|aliases| aliases.find(name)) {
            Some(Match { target: Target::Hidden(true), .. }) => Some(Restricting::Public),
            Some(Match { target: Target::Hidden(false), .. }) => Some(Restricting::Hidden),
            _ => by_name,
        };
        match (target, question) {
            (Target::Hidden(false), Some(Restricting::Public))
            | (Target::Hidden(true), Some(Restricting::Hidden)) => question,
            (Target::Hidden(_), _) => None,
            (Target::Local(_), _) if !self.map.names_all_that_is_public() => question,
            _ => by_name,
        }
    }

    /// Plans the columns that the plan does not have yet, of which `survey` tells.
    pub fn extend(&self, plan: &mut Plan, names: &[Text], survey: &Survey) {
        let past = Past::new(self.profile, self.aliases, self.memory, self.withheld, names);
        let names = names.get(plan.columns.len()..).unwrap_or_default();
        let mut matches: Vec<_> = names.iter().map(|name| self.find(name)).collect();
        self.redirect_by_company(names, &mut matches);
        self.redirect_other_forms(names, &mut matches);
        self.redirect_by_brackets(names, &mut matches);
        self.redirect_repeated_refinements(names, &mut matches);
        let is_open = |name: &str| {
            !self.is_mapped(name) && self.aliases.is_some_and(|aliases| !aliases.is_internal(name))
        };
        if !(self.map_applies() && self.map.names_all_that_is_public()) {
            let is_other = |index| survey.other_dynasties.contains(&(plan.columns.len() + index));
            joins::redirect_eras(self.profile, names, &mut matches, is_open, is_other);
        }
        let verdicts = self.weigh_content(names, &mut matches, survey);
        let hold_back = |(name, found): (&Text, &mut Option<Match>)| {
            found.take_if(|found| {
                let is_spoken_for =
                    past.labelled(name, &found.target).is_some_and(|own| self.is_mapped(own));
                !self.is_mapped(name) && (is_spoken_for || past.holds_back(name, &found.target))
            })
        };
        let held_back: Vec<_> = names.iter().zip(&mut matches).map(hold_back).collect();
        let taken = plan.columns.iter().map(|column| &column.target);
        let clear: Vec<String> = taken
            .chain(
                matches.iter().flatten().filter(|found| !found.is_vague).map(|found| &found.target),
            )
            .map(Target::to_string)
            .collect();
        let has_id = plan.columns.iter().any(|column| matches!(column.target, Target::Id));
        let ids =
            matches.iter().enumerate().filter_map(|(index, found)| Some((found.as_ref()?, index)));
        let id = ids
            .filter(|(found, _)| matches!(found.target, Target::Id))
            .min_by_key(|(found, _)| found.rank)
            .map(|(_, index)| index);
        let mut vague_taken = Vec::new();
        for (index, (name, found)) in names.iter().zip(matches).enumerate() {
            let target = match found {
                Some(Match { target: Target::Id, .. }) if has_id || id != Some(index) => None,
                Some(Match { target: Target::Id, .. }) => Some(Target::Id),
                Some(Match { target, is_vague: true, .. }) => {
                    let spelled = target.to_string();
                    let is_free = !clear.contains(&spelled) && !vague_taken.contains(&spelled);
                    vague_taken.push(spelled);
                    is_free.then_some(target)
                }
                found => found.map(|found| found.target),
            };
            // One that would have yielded to another column anyway needs no word.
            let is_held_back = held_back[index].as_ref().is_some_and(|found| match found.target {
                Target::Id => !has_id && id.is_none(),
                _ => !found.is_vague,
            });
            let target = target.unwrap_or(Target::Local(None));
            let verdict = if held_back[index].is_some() {
                Verdict::default()
            } else {
                verdicts[index].clone()
            };
            plan.columns.push(Column {
                restricts: match (target.term(), Restricting::of(name)) {
                    (Some(term), _) if term.kind == Kind::Title => Some(Restricting::Title),
                    // CADAL's 密级 is a marking of the book's own day.
                    (Some(_), Some(Restricting::Secrecy)) => Some(Restricting::Access),
                    // Its 0 is a no, and not a date that is wanting.
                    (_, Some(Restricting::Switch))
                        if survey.contents.get(index).is_some_and(|own| own.has_only_answers) =>
                    {
                        Some(Restricting::Public)
                    }
                    (_, by_name) => self.restriction(name, &target, by_name),
                },
                is_redirected: self.is_mapped(name).then(|| self.is_redirected(name, &target)),
                join: plan.join_for(name, &target),
                slot: plan.slot_by_number(name, &target).unwrap_or_else(|| plan.slot_for(&target)),
                name: name.clone(),
                target,
                has_values: false,
                samples: Vec::new(),
                habit: survey.contents.get(index).and_then(|content| content.habit()),
                has_cards: false,
                is_mapped: self.is_mapped(name),
                is_held_back,
                verdict,
            });
        }
        plan.free_lone_refinements();
    }
}

/// Of `朝代2`, `author2_role` or `第二作者`. A name with no number is the first.
fn number_in(name: &str) -> usize {
    let value = |c: char| "一二三四五".chars().position(|own| own == c).map(|at| at + 1);
    name.chars().find_map(|c| c.to_digit(10).map(|digit| digit as usize).or(value(c))).unwrap_or(1)
}

impl Plan {
    fn free_lone_refinements(&mut self) {
        for term in
            self.profile.terms().filter(|term| self.profile.refines_agent(term)).collect::<Vec<_>>()
        {
            let mut columns = self
                .columns
                .iter_mut()
                .filter(|column| column.target.term().is_some_and(|own| own.path == term.path));
            // 朝代2 is that of the second name, though there is no 朝代1.
            if let (Some(only), None) = (columns.next(), columns.next())
                && !only.name.ends_with(|c: char| c.is_numeric() || "二三四五".contains(c))
            {
                only.slot = ANY_SLOT;
            }
        }
    }

    /// Whether another column fills the same term in another field.
    pub fn has_twin(&self, column: &Column) -> bool {
        let path = |column: &Column| column.target.term().map(|term| &term.path);
        let may_repeat = column
            .target
            .term()
            .and_then(|term| self.profile.element(&term.element))
            .is_some_and(|element| element.repeatable);
        may_repeat
            && self
                .columns
                .iter()
                .any(|other| path(other) == path(column) && other.slot != column.slot)
    }

    fn join_for(&self, name: &str, target: &Target) -> Option<Join> {
        let before = self.columns.last().filter(|last| last.join.is_none_or(Join::may_go_on))?;
        let term = target.term()?;
        (before.target.term()?.path == term.path).then(|| Join::of(&before.name, name, term))?
    }

    /// In 著者1, 著者2, 朝代1, 朝代2, a refinement belongs to the name that has its number.
    fn slot_by_number(&self, name: &str, target: &Target) -> Option<usize> {
        let Target::Term(target) = target else { return None };
        (target.numbers.is_none() && target.attribute.is_none()).then_some(())?;
        let term = Some(target.term).filter(|term| self.profile.refines_agent(term))?;
        let going_to = |path| {
            let goes =
                move |column: &&Column| column.target.term().is_some_and(|own| own.path == path);
            self.columns.iter().filter(goes)
        };
        let mut owners =
            going_to(term.element.as_str()).filter(|own| number_in(&own.name) == number_in(name));
        let slot = owners.next().filter(|_| owners.next().is_none())?.slot;
        going_to(term.path.as_str()).all(|column| column.slot != slot).then_some(slot)
    }

    fn slot_for(&self, target: &Target) -> usize {
        let Target::Term(target) = target else { return 0 };
        let earlier = |path: &str| {
            self.columns
                .iter()
                .filter(|column| column.target.term().is_some_and(|term| term.path == path))
                .count()
        };
        match target.numbers {
            Some((field, _)) => field,
            None if target.attribute.is_some() => 0,
            // 作者, 朝代, 作者, 朝代: a refinement belongs to the name before it.
            None if self.profile.refines_agent(target.term) => {
                earlier(&target.term.element).saturating_sub(1).max(earlier(&target.term.path))
            }
            None if target.term.refinement().is_some() && target.term.repeatable => 0,
            None => earlier(&target.term.path),
        }
    }

    pub fn report(&self) -> impl Iterator<Item = ColumnReport> {
        self.columns.iter().map(|column| ColumnReport {
            has_values: column.has_values,
            samples: column.samples.clone(),
            is_held_back: column.is_held_back,
            is_redirected: column.is_redirected,
            by_content: column.verdict.is_by_content,
            has_cards: column.has_cards,
            separator: self.separator.clone().filter(|_| column.target.term().is_some()),
            looks_like: column.verdict.looks_like.as_ref().map(Target::to_string),
            ..ColumnReport::new(&column.name, &column.target)
        })
    }
}
