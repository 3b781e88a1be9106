//! Puts the cells of a row where the plan says.

use std::collections::BTreeMap;

use super::{
    cards,
    draft::{Draft, is_for_staff},
    hiding, joins,
    plan::{Column, Plan},
    roles, split, units,
};
use crate::{
    formats::{Cell, Retyped},
    mapping::{Aliases, Receiver, Slot, Target, TermTarget},
    message::{Message, msg},
    profile::{Kind, Term},
    record::{Field, Finding, FindingKind, IsoDate, Text, Value, printable},
    statement::{
        card, date, html, is_cjk, is_hangul, is_kana, isbd,
        private::{is_account, is_deposit_log, may_be_private, without_staff_remark},
    },
};

/// A cell that holds something for an element.
struct Filled<'a> {
    index: usize,
    column: &'a Column,
    target: &'a TermTarget,
    slot: Slot,
    text: Text,
}

pub fn place(
    draft: &mut Draft,
    mut cells: Vec<Cell>,
    plan: &mut Plan,
    aliases: Option<&Aliases>,
) -> Result<(), Message> {
    let is_placeholder = |text: &str| aliases.is_some_and(|aliases| aliases.is_placeholder(text));
    for cell in &cells {
        plan.columns.get_mut(cell.column).into_iter().for_each(|column| column.note(&cell.text));
    }
    joins::join_cells(&mut cells, |column| plan.columns.get(column)?.join, is_placeholder);
    if plan.columns.iter().any(|column| matches!(column.target, Target::Hidden(_)))
        && draft.patch.is_none()
    {
        draft.source.hidden.get_or_insert(false);
    }
    let (mut filled, mut whole_cards) = (Vec::with_capacity(cells.len()), Vec::new());
    for cell in cells {
        let Some(column) =
            plan.columns.get(cell.column).filter(|column| !matches!(column.target, Target::Ignore))
        else {
            continue;
        };
        check_retyping(draft, column, &cell)?;
        let Some(text) = draft.source.text(&column.name, &cell.text)? else { continue };
        hiding::heed_restriction(draft, column, &text);
        match &column.target {
            Target::Id if draft.source.id.is_none() => {
                draft.source.id = Some(text.to_string()).filter(|id| !is_placeholder(id))
            }
            Target::Set => {
                draft.source.sets.extend(Some(text).filter(|label| !is_placeholder(label)))
            }
            Target::Provenance => draft.source.provenance = Some(text.parse()?),
            Target::Rights => draft.source.rights = Some(text.parse()?),
            Target::Hidden(is_inverse) => {
                hiding::answer(draft, column, &text, *is_inverse, is_placeholder)
            }
            Target::Term(target) => filled.push(Filled {
                index: cell.column,
                column,
                target,
                slot: (column.slot, cell.group),
                text,
            }),
            Target::Card if draft.patch.is_none() => {
                whole_cards.push((card::read(&text), cell.column));
                draft.source.local.push((column.name.clone(), text));
            }
            Target::Local(Some(name)) => draft.source.local.push((name.clone(), text)),
            _ => draft.source.local.push((column.name.clone(), text)),
        }
    }

    let (numbered, mut loose): (Vec<_>, Vec<_>) =
        filled.into_iter().partition(|cell| cell.target.numbers.is_some() && draft.patch.is_none());
    place_numbered(draft, numbered)?;
    let mut imprints = Vec::new();
    // Values before what refines them, and texts before their attributes.
    loose.sort_by_key(|Filled { target, .. }| {
        (target.attribute.is_some(), target.term.refinement().is_some())
    });
    for Filled { index, column, target, slot, text } in loose {
        let is_exact = draft.patch.is_some() && target.is_exact();
        if is_exact && target.attribute.is_none() && is_private(draft, column, target.term, &text) {
            draft.keep_aside(&column.name, text, msg!("is-staff-note"));
            continue;
        } else if let Some(patch) = draft.patch.as_mut().filter(|_| is_exact) {
            patch.assign(target, vec![Value::new(text)]);
            continue;
        } else if let Some(attribute) = target.attribute {
            draft.annotate(target.term, &column.name, attribute, text)?;
            continue;
        }
        let Some(mut text) = without_html(draft, target.term, &column.name, text)? else {
            continue;
        };
        if is_private(draft, column, target.term, &text) {
            draft.keep_aside(&column.name, text, msg!("is-staff-note"));
            continue;
        }
        if let Some(value) = without_remark(draft, column, target.term, &text) {
            draft.keep_aside(
                &column.name,
                std::mem::replace(&mut text, value),
                msg!("is-staff-note"),
            );
        }
        if draft.source.profile.is_none() {
            text = without_label(&text, target.term, aliases).unwrap_or(text);
            text = units::with_unit(&column.name, target.term, &text).unwrap_or(text);
        }
        if let Some(patch) = &mut draft.patch {
            patch.written.push((target.term, column.name.clone(), text.clone()));
        }
        if may_take_apart(draft, target) {
            if let Some(shown) = split::shown_by_primo(&text).and_then(Text::new) {
                draft.source.local.push((column.name.clone(), std::mem::replace(&mut text, shown)));
            }
            text = isbd::without_field_link(&text).and_then(Text::new).unwrap_or(text);
            text = without_closing_mark(&text, target.term).unwrap_or(text);
        }
        if is_bare_code(draft, column, target.term, &text) {
            draft.keep_aside(&column.name, text, msg!("is-bare-code"));
            continue;
        }
        if target.term.kind == Kind::Agent && is_loose(draft, column) && is_account(&text) {
            draft.keep_aside(&column.name, text, msg!("is-account"));
            continue;
        }
        whole_cards
            .extend(card_in_title(draft, column, target, &mut text).map(|card| (card, index)));
        imprints.extend(
            imprint_in_publisher(draft, column, target, &mut text)
                .map(|card| (card, index, target.term)),
        );
        if let Some(card) = imprint_in_date(draft, target, &text) {
            imprints.push((card, index, target.term));
            draft.source.local.push((column.name.clone(), text));
            continue;
        }
        let is_call_number =
            draft.profile.call_number().is_some_and(|term| term.path == target.term.path);
        let parts = match target.split.as_deref() {
            None if is_call_number && split::is_one_call_number(&text) => vec![text.as_str()],
            separators => split::values(&text, target.term, separators, plan.separator.as_deref()),
        };
        // A database writes 0 for a date that it does not have.
        let is_no_date =
            |text: &str| target.term.kind == Kind::Date && text.trim_matches(['0', '-']).is_empty();
        let texts = parts
            .into_iter()
            .filter_map(Text::new)
            .filter(|text| !is_placeholder(text) && !is_no_date(text));
        let values = texts.map(|text| {
            let (start, end) = year_in_era_of(column, target.term, &text).unzip();
            Value {
                scheme: target.scheme.clone(),
                lang: target.lang.clone().filter(|_| !belies_header(column, &text)),
                start,
                end,
                ..Value::new(text)
            }
        });
        let values: Vec<_> = values.collect();
        let role = (draft.patch.is_none() && may_take_apart(draft, target))
            .then(|| roles::for_names(plan, column, target.term, &values))
            .flatten();
        match &mut draft.patch {
            Some(_) if values.is_empty() => {}
            // Of 作者 and 作者2, the one that is filled says nothing of the other.
            Some(patch) if plan.has_twin(column) => {
                patch.assign_to_field(target.term, slot.0, values)
            }
            Some(patch) => patch.assign(target, values),
            None => match column.habit.as_ref().filter(|_| target.term.kind == Kind::Agent) {
                Some(habit) => draft.add_statements(target.term, slot, values, habit),
                None => draft.add(target.term, slot, values, &column.name)?,
            },
        }
        role.map_or(Ok(()), |(term, role)| draft.add(term, slot, vec![role], &column.name))?;
    }
    for (mut card, index, term) in imprints {
        card.retain(|(_, text)| !is_placeholder(text));
        cards::place(draft, card, &plan.columns[index].name, Some(term))?;
    }
    for (mut card, index) in whole_cards {
        let column = &mut plan.columns[index];
        column.has_cards |= card.iter().any(|(_, text)| !text.is_empty());
        card.retain(|(_, text)| !is_placeholder(text));
        cards::place(draft, card, &column.name, None)?;
    }
    Ok(())
}

/// Nobody chose to publish the column.
fn is_loose(draft: &Draft, column: &Column) -> bool {
    !column.is_mapped && draft.source.profile.is_none()
}

fn without_remark(draft: &Draft, column: &Column, term: &Term, text: &str) -> Option<Text> {
    let applies = term.kind != Kind::Prose && is_loose(draft, column);
    Text::new(applies.then(|| without_staff_remark(text))??)
}

/// Whether a cell is about a loan, a price or a person.
fn is_private(draft: &Draft, column: &Column, term: &Term, text: &str) -> bool {
    let has_remark = || {
        text.split_once(['，', ',', '；'])
            .is_some_and(|(_, rest)| !card::is_edition(rest) && !rest.contains(char::is_numeric))
    };
    // In a plain import, the draft looks out for this itself.
    let is_log = draft.patch.is_some() && term.kind == Kind::Prose && is_deposit_log(text);
    is_loose(draft, column)
        && match column.verdict.is_by_content && term.kind != Kind::Title {
            true => may_be_private(text) || (term.kind == Kind::Edition && has_remark()),
            false => is_log || is_for_staff(term, text),
        }
}

/// A cell that was copied from a web page may still have its label: `朝代：明`.
pub fn without_label(text: &str, term: &Term, aliases: Option<&Aliases>) -> Option<Text> {
    const LONGEST_LABEL: usize = 12;
    let (label, value) = text.split_once('：').filter(|(label, _)| label.len() <= LONGEST_LABEL)?;
    let found = aliases?.find(label).filter(|found| !found.is_vague && term.kind != Kind::Prose)?;
    (found.target.term()?.path == term.path).then(|| Text::new(value))?
}

/// A library system's report keeps the punctuation that led on to the next part of the record.
fn without_closing_mark(text: &str, term: &Term) -> Option<Text> {
    let bare = match term.kind {
        Kind::Place | Kind::Publisher => text.strip_suffix([':', ',', ';'])?,
        Kind::Title => text.strip_suffix(" :")?,
        // After dates or a role, the reader of names drops it.
        Kind::Agent if text.ends_with('.') && text.matches(", ").count() == 1 => {
            Some(isbd::without_full_stop(text)).filter(|name| !name.contains(is_cjk))?
        }
        _ => return None,
    };
    Text::new(bare)
}

/// The 2 that a platform's own table of types would explain.
fn is_bare_code(draft: &Draft, column: &Column, term: &Term, text: &str) -> bool {
    term.path == "type" && is_loose(draft, column) && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the cell is a cataloguer's, and may hold more than its column's name says.
fn may_take_apart(draft: &Draft, target: &TermTarget) -> bool {
    draft.source.profile.is_none() && target.split.is_none()
}

/// Leaves the first part of the card alone in the text, and returns the rest.
fn keep_first(
    draft: &mut Draft,
    column: &Column,
    card: card::Card,
    text: &mut Text,
) -> Option<card::Card> {
    let (whole, card) = cards::keep_first(card, text)?;
    // Any other part yields to a column that has it too.
    if card.iter().any(|(part, _)| *part != card::Part::Statement) {
        draft.source.local.push((column.name.clone(), whole));
    }
    Some(card)
}

fn card_in_title(
    draft: &mut Draft,
    column: &Column,
    target: &TermTarget,
    text: &mut Text,
) -> Option<card::Card> {
    let is_title = target.term.is_main_title();
    let card = (is_title && may_take_apart(draft, target)).then(|| card::in_title(text))??;
    keep_first(draft, column, card, text)
}

fn imprint_in_publisher(
    draft: &mut Draft,
    column: &Column,
    target: &TermTarget,
    text: &mut Text,
) -> Option<card::Card> {
    let is_publisher = target.term.kind == Kind::Publisher && may_take_apart(draft, target);
    keep_first(draft, column, is_publisher.then(|| card::in_publisher(text))??, text)
}

fn imprint_in_date(draft: &Draft, target: &TermTarget, text: &str) -> Option<card::Card> {
    let is_of_edition = draft.profile.dates_of_issue().any(|term| term.path == target.term.path);
    (is_of_edition && may_take_apart(draft, target)).then(|| card::in_date(text))?
}

/// Under 出版年(民國), 75 is 1986.
fn year_in_era_of(column: &Column, term: &Term, text: &str) -> Option<(IsoDate, IsoDate)> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    (term.kind == Kind::Date && (1..=3).contains(&digits)).then_some(())?;
    let era =
        column.name.split(['(', '（', ')', '）']).nth(1)?.trim_end_matches(['年', '紀', '纪']);
    let statement = format!("{era}{text}");
    let reading = date::read(&statement, &date::Context::default());
    let is_one_year = |(start, end): &(IsoDate, IsoDate)| start == end && !text.contains("--");
    reading
        .span
        .filter(|span| is_one_year(span) && reading.region.is_some() && reading.doubt.is_none())
}

fn without_html(
    draft: &mut Draft,
    term: &Term,
    column: &str,
    text: Text,
) -> Result<Option<Text>, Message> {
    let Some(plain) = (term.kind == Kind::Prose).then(|| html::plain_text(&text)).flatten() else {
        return Ok(Some(text));
    };
    let message = msg!("html-removed", column = printable(column));
    draft.source.findings.push(Finding::new(FindingKind::RemovedHtml, &term.path, message));
    draft.source.text(column, &plain)
}

/// Reports what a spreadsheet program has done to a cell. The record is refused if that was its id.
fn check_retyping(draft: &mut Draft, column: &Column, cell: &Cell) -> Result<(), Message> {
    let kind = column.target.term().map(|term| term.kind);
    let is_id = matches!(column.target, Target::Id);
    // As Excel writes a long number to CSV: 9.78712E+12.
    let is_rounded = || {
        cell.text.contains("E+")
            && cell.text.contains('.')
            && cell.text.trim().parse::<f64>().is_ok()
    };
    // And 3-4, on a Chinese or Japanese system: 3月4日.
    let is_day = || {
        let parts = cell.text.trim().strip_suffix('日').and_then(|rest| rest.split_once('月'));
        parts.is_some_and(|(month, day)| [month, day].iter().all(|part| part.parse::<u8>().is_ok()))
    };
    let is_call_number = || {
        let terms = draft.profile.call_number().zip(column.target.term());
        terms.is_some_and(|(number, term)| number.path == term.path)
    };
    let in_text = || match () {
        () if (is_id || kind == Some(Kind::Identifier)) && is_rounded() => {
            Some(Retyped::LongNumber)
        }
        () => (is_day() && is_call_number()).then_some(Retyped::DateWithoutYear),
    };
    let problem = match cell.retyped.or_else(in_text) {
        None => return Ok(()),
        Some(Retyped::Formatted(number)) => {
            draft.source.plain_id =
                draft.source.plain_id.take().or(is_id.then(|| number.to_string()));
            return Ok(());
        }
        Some(Retyped::Date | Retyped::YearAsDate(_)) if kind.is_none() && !is_id => return Ok(()),
        Some(Retyped::Date) if matches!(kind, Some(Kind::Date | Kind::IsoDate | Kind::Period)) => {
            return Ok(());
        }
        Some(Retyped::JanuaryOrOctober) if kind != Some(Kind::Date) => return Ok(()),
        Some(Retyped::JanuaryOrOctober) => {
            msg!("retyped-october")
        }
        Some(Retyped::Date | Retyped::DateWithoutYear) => {
            msg!("retyped-date")
        }
        Some(Retyped::YearAsDate(year)) => {
            msg!("retyped-year", year)
        }
        Some(Retyped::LongNumber) => {
            msg!("retyped-long-number")
        }
        Some(Retyped::FormulaError) => msg!("retyped-formula"),
    };
    let (name, text) = (printable(&column.name), printable(&cell.text));
    let message = msg!("cell-retyped", text, name, problem);
    if is_id {
        return Err(message);
    }
    draft.source.findings.push(Finding::new(FindingKind::RetypedCell, &name, message));
    Ok(())
}

/// Numbered columns spell out the structure, so nothing is split, merged or dropped.
fn place_numbered(draft: &mut Draft, mut cells: Vec<Filled<'_>>) -> Result<(), Message> {
    cells.sort_by_key(|cell| cell.target.attribute.is_some());
    let mut values = BTreeMap::<_, (&Term, Value)>::new();
    for Filled { column, target, text, .. } in cells {
        let (field, index) = target.numbers.unwrap_or_default();
        let place = (&target.term.element, field, target.term.refinement(), index);
        match (values.get_mut(&place), target.attribute) {
            (None, None) => _ = values.insert(place, (target.term, Value::new(text))),
            (Some((term, value)), Some(attribute)) => {
                draft.source.annotate(&term.path, value, attribute, &text)?
            }
            // The attribute of a text that was cleared in the spreadsheet goes with it.
            (None, Some(_)) => {}
            (Some(_), None) => draft.source.local.push((column.name.clone(), text)),
        }
    }
    let mut fields = BTreeMap::new();
    for ((element, number, refinement, _), (_, value)) in values {
        let field = fields.entry((element, number)).or_insert_with(|| Field::new(element, None));
        field.put(refinement, value);
    }
    fields.into_iter().for_each(|((_, number), field)| draft.add_whole(field, (number, 0)));
    Ok(())
}

/// A Korean header stands for the language of its titles, but not of one in Latin letters or kana.
fn belies_header(column: &Column, text: &str) -> bool {
    !column.is_mapped
        && column.name.contains(is_hangul)
        && (text.contains(is_kana) || !text.contains(is_cjk))
}
