//! The named transforms that an expression can pipe values through.

use std::borrow::Cow;

use super::{
    Input, Item, Items, LookupTable, Tables,
    dates::{
        four_digits, is_iso_date, is_long_ago, is_period, is_recent_day, is_run,
        is_run_of_reign_years, is_timestamp, iso_span, years,
    },
    marc,
};
use crate::{
    message::{Message, msg},
    profile::unknown_name,
    record::{IsoDate, uri},
    statement::{
        agent, card, date, fold,
        genre::{is_manuscript, thesis_note},
        identifier::{Identifier, web_address},
        is_cjk, is_han, is_kana, isbd, key, language, licence,
        link::{self, Link},
        locator::{Locator, page_ends},
    },
};

type Map = for<'a> fn(&Item<'a>) -> Option<Cow<'a, str>>;
type Filter = fn(&Item<'_>) -> bool;

/// Each gives something known about a value, in place of its text.
const ATTRIBUTES: [(&str, Map); 8] = [
    ("degree", |item| Some(thesis_note(&item.text)?.0.to_owned().into())),
    ("grantor", |item| Some(thesis_note(&item.text)?.1.to_owned().into())),
    ("volume", |item| Locator::read(&item.text).volume.map(Cow::Owned)),
    ("issue", |item| Locator::read(&item.text).issue.map(Cow::Owned)),
    ("pages", |item| Locator::read(&item.text).pages.map(Cow::Owned)),
    ("lang", |item| Some(item.value?.lang.as_ref()?.as_str().into())),
    ("scheme", |item| Some(item.value?.scheme.as_deref()?.into())),
    ("ref", |item| Some(item.value?.target.as_ref()?.as_str().into())),
];

/// Each gives another form of a value, or drops a value that has none.
const MAPS: [(&str, Map); 32] = [
    ("house", |item| Some(card::publisher_in_edition(&item.text)?.to_owned().into())),
    ("before-work", |item| Some(agent::heading_and_work(&item.text).0.to_owned().into())),
    ("work", |item| Some(agent::heading_and_work(&item.text).1?.to_owned().into())),
    ("dated-name", |item| agent::name_before_dates(&item.text).map(|name| name.to_owned().into())),
    ("without-mark", |item| {
        Some(item.text.trim_end_matches([' ', ':', '=', ';']).to_owned().into())
    }),
    ("unbracketed", |item| {
        let inner =
            item.text.strip_prefix(['(', '（']).and_then(|rest| rest.strip_suffix([')', '）']));
        Some(
            inner
                .filter(|inner| !inner.contains(['(', '（']))
                .unwrap_or(&item.text)
                .to_owned()
                .into(),
        )
    }),
    ("last-verb", |item| {
        Some(item.text.chars().next_back().filter(|&c| is_han(c))?.to_string().into())
    }),
    ("bare-issn", |item| {
        // Scopus leaves out the hyphen.
        let halves = item.text.split_at_checked(4).filter(|_| item.text.len() == 8);
        let text = halves.map_or(item.text.to_string(), |(first, last)| format!("{first}-{last}"));
        marc::issn(&text, true).map(|number| number.to_owned().into())
    }),
    ("plain-date", |item| Some(marc::plain_date(&item.text).map_or(item.text.clone(), Cow::Owned))),
    ("first-page", |item| Some(page_ends(&item.text)?.0.to_string().into())),
    ("last-page", |item| Some(page_ends(&item.text)?.1?.to_string().into())),
    ("licence", |item| licence::address(&item.text).map(Cow::Owned)),
    ("iiif-service", |item| link::image_service(&item.text).map(|base| base.to_owned().into())),
    ("iiif-image", |item| link::served_picture(&item.text, None).map(Cow::Owned)),
    ("escaped", |item| Some(uri::escaped(&item.text).into())),
    ("w3c-date", |item| {
        let is_of_our_era = |date: &IsoDate| date.year() > 0;
        let value = item
            .value
            .filter(|value| [value.start, value.end].iter().flatten().all(is_of_our_era))?;
        Some(iso_span(value)?.replace("..", "").into())
    }),
    ("without-imprint", |item| {
        let date = card::imprint(&item.text).map(|imprint| imprint.date.to_owned().into());
        date.or_else(|| Some(item.text.clone()))
    }),
    ("coded-years", |item| marc::coded_years(&item.text).map(Cow::Owned)),
    ("nonfiling", |item| Some(marc::nonfiling(&item.text).to_string().into())),
    ("issn", |item| {
        let is_said = scheme(item).is_some_and(|scheme| scheme.eq_ignore_ascii_case("ISSN"));
        marc::issn(&item.text, is_said).map(|number| number.to_owned().into())
    }),
    ("dynasty", |item| dynasty(item).map(|name| name.to_owned().into())),
    ("isbd", |item| Some(isbd::trim(&item.text)).filter(|text| !text.is_empty()).map(Cow::Owned)),
    ("year", |item| four_digits(item.value?.start?)),
    ("end-year", |item| four_digits(item.value?.end?)),
    ("start", |item| Some(item.value?.start?.to_string().into())),
    ("end", |item| Some(item.value?.end?.to_string().into())),
    ("iso-date", |item| {
        // Databases write a year so.
        let is_year = item.text.contains("-01-01T00:00:00");
        let as_written = is_iso_date(&item.text).then(|| item.text.clone());
        let as_read = || iso_span(item.value?);
        if is_year { as_read().or(as_written) } else { as_written.or_else(as_read) }
    }),
    ("uri", |item| {
        web_address(&item.text)
            .map(|_| item.text.clone())
            .or_else(|| identifier(item).uri().map(Cow::Owned))
    }),
    ("web-address", |item| web_address(&item.text).map(|url| uri::escaped(url.as_str()).into())),
    ("bare", |item| match identifier(item) {
        Identifier::Isbn(digits) => Some(digits.into()),
        Identifier::Doi(doi) => Some(doi.to_owned().into()),
        _ => None,
    }),
    ("iso639-3", |item| language::code(&item.text).map(Cow::Borrowed)),
    ("iso639-2b", |item| {
        language::code(&item.text).and_then(language::iso639_2b).map(Cow::Borrowed)
    }),
];

const FILTERS: [(&str, Filter); 29] = [
    ("leading", |item| !agent::is_nobody(&item.text) && !only_assists(item)),
    ("assisting", |item| !agent::is_nobody(&item.text) && only_assists(item)),
    ("direct-order", |item| agent::begins_with_given_name(&item.text)),
    ("timestamp", |item| is_timestamp(&item.text)),
    ("recent-day", |item| is_recent_day(&item.text)),
    ("long-ago", |item| is_long_ago(&item.text)),
    ("not-size", |item| !card::is_size(&item.text)),
    ("period", |item| is_period(&item.text)),
    ("handwritten", |item| is_manuscript(&item.text)),
    ("extent", |item| card::is_extent(&item.text)),
    ("size", |item| card::is_size(&item.text)),
    ("not-measure", |item| !card::is_extent(&item.text) && !card::is_size(&item.text)),
    ("life-dates", |item| agent::is_life_dates(&item.text)),
    ("not-heading", |item| !agent::is_dated_heading(&item.text)),
    ("public", |item| link::public_address(&item.text).is_some()),
    ("not-latin", |item| !is_latin(item)),
    ("juan", |item| card::counts_parts(&item.text)),
    ("not-juan", |item| !card::counts_parts(&item.text)),
    ("nobody", |item| agent::is_nobody(&item.text)),
    ("named", |item| !agent::is_nobody(&item.text)),
    ("attribution", |item| agent::is_attribution(&item.text)),
    ("run", |item| is_run(item) || is_run_of_reign_years(item)),
    ("latin", is_latin),
    ("not-dynasty", |item| dynasty(item).is_none()),
    ("corporate", |item| scheme(item) == Some("corporate") || agent::is_body(&item.text)),
    ("dated", |item| date::read(&item.text, &date::Context::default()).span.is_some()),
    ("written", |item| item.value.is_none_or(|value| !value.derived)),
    ("not-iso-date", |item| !is_iso_date(&item.text)),
    ("span", |item| {
        item.value
            .is_some_and(|value| value.start.map(IsoDate::year) != value.end.map(IsoDate::year))
    }),
];

/// Those that take arguments or look at all the values, as they are written.
const OTHERS: [&str; 24] = [
    "listed",
    "none",
    "name",
    "only",
    "distinct",
    "distinct-years",
    "link",
    "language-tag",
    "split(text)",
    "lacks(text, ...)",
    "as(text)",
    "first",
    "rest",
    "join(text)",
    "or(text)",
    "prefix(text)",
    "suffix(text)",
    "slice(from, to)",
    "lookup(table)",
    "is(text, ...)",
    "is-not(text, ...)",
    "contains(text, ...)",
    "in-scheme(name, ...)",
    "not-in-scheme(name, ...)",
];

pub enum Transform {
    Attribute(Map),
    Map(Map),
    Filter(Filter),
    First,
    Rest,
    Only,
    None,
    Name,
    Distinct,
    DistinctYears,
    Link,
    LanguageTag,
    Join(String),
    Or(String),
    As(String),
    Wrap(String, String),
    Slice(usize, usize),
    Lookup(LookupTable),
    /// Keeps the values whose folded text is, or is not, among these.
    Is(bool, Vec<String>),
    Contains(bool, Vec<String>),
    Split(String),
    Listed,
    InScheme(bool, Vec<String>),
}

impl Transform {
    pub fn named(name: &str, arguments: &[&str], tables: &Tables) -> Result<Self, Message> {
        fn find<T: Copy>(list: &[(&str, T)], name: &str) -> Option<T> {
            list.iter().find(|(known, _)| *known == name).map(|(_, transform)| *transform)
        }
        let folded = || arguments.iter().map(|text| fold(text)).collect();
        let position = |text: &str| text.parse().map_err(|_| msg!("slice-arguments", text));
        let transform = match (name, arguments) {
            ("first", []) => Some(Self::First),
            ("rest", []) => Some(Self::Rest),
            ("none", []) => Some(Self::None),
            ("name", []) => Some(Self::Name),
            ("only", []) => Some(Self::Only),
            ("distinct", []) => Some(Self::Distinct),
            ("distinct-years", []) => Some(Self::DistinctYears),
            ("listed", []) => Some(Self::Listed),
            ("link", []) => Some(Self::Link),
            ("language-tag", []) => Some(Self::LanguageTag),
            (_, []) => (find(&ATTRIBUTES, name).map(Self::Attribute))
                .or(find(&MAPS, name).map(Self::Map))
                .or(find(&FILTERS, name).map(Self::Filter)),
            ("join", [text]) => Some(Self::Join((*text).into())),
            ("as", [text]) => Some(Self::As((*text).into())),
            ("or", [text]) => Some(Self::Or((*text).into())),
            ("prefix", [text]) => Some(Self::Wrap((*text).into(), String::new())),
            ("suffix", [text]) => Some(Self::Wrap(String::new(), (*text).into())),
            ("slice", [from, to]) => Some(Self::Slice(position(from)?, position(to)?)),
            ("lookup", [table]) => {
                let unknown = || {
                    unknown_name(
                        msg!("kind-table"),
                        table,
                        tables.lookups.keys().map(String::as_str),
                    )
                };
                Some(Self::Lookup(tables.lookups.get(*table).ok_or_else(unknown)?.clone()))
            }
            ("is" | "is-not", _) => Some(Self::Is(name == "is", folded())),
            ("contains" | "lacks", _) => Some(Self::Contains(name == "contains", folded())),
            ("split", [text]) if !text.is_empty() => Some(Self::Split((*text).into())),
            ("in-scheme" | "not-in-scheme", _) => {
                Some(Self::InScheme(name == "in-scheme", folded()))
            }
            _ => None,
        };
        transform.ok_or_else(|| match Self::usages().find(|usage| bare_name(usage) == name) {
            Some(usage) => msg!("transform-usage", usage),
            None => unknown_name(msg!("kind-transform"), name, Self::usages().map(bare_name)),
        })
    }

    pub fn usages() -> impl Iterator<Item = &'static str> {
        let maps = ATTRIBUTES.iter().chain(&MAPS).map(|(name, _)| *name);
        maps.chain(FILTERS.iter().map(|(name, _)| *name)).chain(OTHERS)
    }

    pub fn discards_text(&self) -> bool {
        matches!(
            self,
            Self::Attribute(_) | Self::As(_) | Self::Link | Self::LanguageTag | Self::None
        )
    }

    pub fn apply<'a>(&'a self, items: &mut Items<'a>, input: &Input<'_>) {
        let mut map = |change: &dyn Fn(&Item<'a>) -> Option<Cow<'a, str>>| {
            items.retain(|item| change(item).map(|text| item.text = text).is_some());
        };
        match self {
            Self::Attribute(change) | Self::Map(change) => map(change),
            Self::As(text) => map(&|_| Some(text.into())),
            Self::Wrap(before, after) => {
                map(&|item| Some(format!("{before}{}{after}", item.text).into()))
            }
            Self::Slice(from, to) => map(&|item| {
                let part: String = item.text.chars().take(*to).skip(*from).collect();
                // MARC fills the positions that it does not use with these.
                (!part.trim_matches([' ', '#', '|']).is_empty()).then_some(part.into())
            }),
            Self::Lookup(table) => {
                map(&|item| table.get(&key(&item.text)).map(|text| text.as_str().into()))
            }
            Self::LanguageTag => map(&|item| {
                let given =
                    item.value.and_then(|value| value.lang.as_ref()).map(|lang| lang.as_str());
                given.or_else(|| input.language_tag(&item.text)).map(Cow::Borrowed)
            }),
            Self::Link => {
                let shown = items.drain(..).filter_map(|item| Link::shown_by(&item.text)).min();
                items.extend(shown.map(|link| Item::plain(link.name())));
            }
            Self::Only => {
                let is_one = items.windows(2).all(|pair| pair[0].text == pair[1].text);
                items.truncate(is_one.into());
            }
            Self::Distinct => {
                let mut seen = foldhash::HashSet::default();
                items.retain(|item| seen.insert(item.text.clone()));
            }
            Self::DistinctYears => {
                let (mut seen, mut ends) = (foldhash::HashSet::default(), Vec::new());
                items.retain(|item| {
                    let Some((first, last)) = years(item) else { return true };
                    // Beside 昭和3-7, a column of coded years has one of its ends.
                    let is_end = first == last && ends.contains(&first) && is_iso_date(&item.text);
                    if is_run(item) || is_run_of_reign_years(item) {
                        ends.extend([first, last]);
                    }
                    seen.insert((first, last)) && !is_end
                });
            }
            Self::Filter(keeps) => items.retain(|item| keeps(item)),
            Self::Is(wanted, texts) => {
                items.retain(|item| texts.contains(&fold(&item.text)) == *wanted)
            }
            Self::Contains(wanted, words) => items.retain(|item| {
                let text = fold(&item.text);
                words.iter().any(|word| text.contains(word)) == *wanted
            }),
            Self::Split(separator) => split(items, |text| {
                // From the end, so that `1949---Interviews` keeps its open date.
                let mut parts: Vec<_> = text.rsplit(separator).map(str::trim).collect();
                parts.reverse();
                parts
            }),
            Self::Listed => split(items, |text| isbd::listed(text).collect()),
            Self::InScheme(wanted, schemes) => items.retain(|item| {
                scheme(item).is_some_and(|scheme| schemes.contains(&fold(scheme))) == *wanted
            }),
            Self::First => items.truncate(1),
            Self::Rest => drop(items.drain(..items.len().min(1))),
            Self::Join(separator) => join(items, separator),
            Self::Name => join(
                items,
                if items.iter().any(|item| !item.text.contains(is_cjk)) { ", " } else { "" },
            ),
            Self::None => {
                let was_empty = items.drain(..).len() == 0;
                items.extend(was_empty.then(|| Item::plain("none")));
            }
            Self::Or(text) if items.is_empty() => items.push(Item::plain(text)),
            Self::Or(_) => {}
        }
    }
}

fn bare_name(usage: &str) -> &str {
    usage.split('(').next().unwrap_or(usage)
}

pub(super) fn joined(items: &[Item<'_>], separator: &str) -> String {
    items.iter().map(|item| item.text.as_ref()).collect::<Vec<_>>().join(separator)
}

/// Of an agent's name.
fn only_assists(item: &Item<'_>) -> bool {
    let mut roles =
        item.field.iter().flat_map(|field| field.values(Some("responsibility"))).peekable();
    roles.peek().is_some() && roles.all(|role| agent::is_assistance(&role.text))
}

fn is_latin(item: &Item<'_>) -> bool {
    !item.text.contains(|c| is_han(c) || is_kana(c))
}

fn split(items: &mut Items<'_>, parts: impl Fn(&str) -> Vec<&str>) {
    for item in std::mem::take(items) {
        let parts = parts(&item.text).into_iter().filter(|part| !part.is_empty());
        items.extend(parts.map(|part| Item { text: part.to_owned().into(), ..item.clone() }));
    }
}

fn join(items: &mut Items<'_>, separator: &str) {
    if items.len() > 1 {
        items[0].text = joined(items, separator).into();
        items.truncate(1);
    }
}

fn scheme<'a>(item: &Item<'a>) -> Option<&'a str> {
    item.value?.scheme.as_deref()
}

fn identifier<'a>(item: &'a Item<'_>) -> Identifier<'a> {
    Identifier::read(&item.text, scheme(item))
}

/// A dynasty's name, without the brackets that MARC puts around it.
fn dynasty<'a>(item: &'a Item<'_>) -> Option<&'a str> {
    let name = item.text.trim_matches(['(', ')', '（', '）', ',', ' ']);
    date::dynasty_named(&fold(name).chars().collect::<Vec<_>>())
        .filter(|dynasty| !dynasty.is_country())
        .map(|_| name)
}
