//! From a mention to its years, with the context as the only tie-breaker.

use std::fmt;

use super::{
    Choice, Context, Doubt,
    calendar::{Dynasty, Era, Region, cycle_of},
    reign::Reign,
    year::Mention,
};
use crate::{
    message::{Message, msg},
    record::IsoDate,
};

/// Books were dated by an era for a while after it ended. Further on, the number is a slip.
const LONGEST_OVERRUN: i32 = 10;
const START_OF_MING: i32 = 1368;

/// One thing that a mention can mean.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub dynasty: &'static Dynasty,
    era: Option<&'static Era>,
    pub first: i32,
    pub last: i32,
    /// Years past the end of the era.
    overrun: i32,
}

impl Candidate {
    pub fn span(&self) -> Option<(IsoDate, IsoDate)> {
        IsoDate::new(self.first, None, None).zip(IsoDate::new(self.last, None, None))
    }

    pub fn choice(&self) -> Choice {
        Choice { words: Message::verbatim(self), span: self.span() }
    }
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.first)?;
        if self.last != self.first {
            write!(f, "-{}", self.last)?;
        }
        let era = self.era.map(Era::name).filter(|name| *name != self.dynasty.name());
        write!(f, " ({}{})", self.dynasty.name(), era.unwrap_or_default())
    }
}

/// Periods whose names another country uses for a period of its own.
const NAMESAKES: [(&str, &str, (i32, i32)); 5] = [
    ("north-and-south", "japan", (1336, 1392)),
    ("warring-states", "japan", (1467, 1590)),
    ("three-kingdoms", "korea", (-56, 668)),
    ("north-and-south:south:chen", "vietnam", (1225, 1400)),
    ("korea:joseon", "vietnam", (1009, 1225)),
];

impl Mention {
    pub fn has_shared_name(&self) -> bool {
        let is_shared = |own: &Dynasty| NAMESAKES.iter().any(|(spec, ..)| *spec == own.spec);
        self.eras.len() > 1 || (self.eras.is_empty() && self.dynasty.is_some_and(is_shared))
    }

    fn part_of(&self, (first, last): (i32, i32)) -> (i32, i32) {
        match self.third {
            Some((from, to)) => {
                (first + (last - first) * from / 3, first + (last - first) * (to + 1) / 3)
            }
            None => (first, last),
        }
    }

    /// For a record of that country, or for a print: none is of China's 南北朝.
    fn namesake(&self, context: &Context) -> Option<Candidate> {
        let named = self.dynasty.filter(|_| self.eras.is_empty())?;
        let (_, country, years) = NAMESAKES.iter().find(|(spec, ..)| *spec == named.spec)?;
        let (dynasty, (start, end)) = (Dynasty::with_spec(country)?, named.years?);
        let is_authors = (context.dynasty.and_then(|own| own.years))
            .is_some_and(|(first, last)| first <= end && last >= start);
        let is_too_old = named.spec == NAMESAKES[0].0
            && context.years.is_some_and(|(first, _)| first > end && first <= years.0);
        let (first, last) = self.part_of(*years);
        (is_too_old || (context.region == Some(dynasty.region) && !is_authors))
            .then_some(Candidate { dynasty, era: None, first, last, overrun: 0 })
    }

    fn candidates(&self) -> Vec<Candidate> {
        if self.eras.is_empty() {
            let whole =
                self.dynasty.and_then(|dynasty| Some((dynasty, self.part_of(dynasty.years?))));
            return whole
                .map(|(dynasty, (first, last))| Candidate {
                    dynasty,
                    era: None,
                    first,
                    last,
                    overrun: 0,
                })
                .into_iter()
                .collect();
        }
        let mut candidates = Vec::new();
        for &era in &self.eras {
            let mut add = |(first, last): (i32, i32)| {
                let overrun = if era.is_open { 0 } else { (last - era.last_year).max(0) };
                candidates.push(Candidate {
                    dynasty: era.dynasty,
                    era: Some(era),
                    first,
                    last,
                    overrun,
                });
            };
            match (self.year, self.cycle) {
                (Some(year), _) if year > 0 || era.is_open => {
                    let first = era.year_one + year - 1;
                    let end = if era.is_open { i32::MAX } else { era.last_year.max(first) };
                    add((first, end.min(first + self.further_years)))
                }
                (Some(_), _) => {}
                (None, Some(cycle)) => {
                    let first = era.year_one + (cycle - cycle_of(era.year_one)).rem_euclid(60);
                    (first..=first.max(era.last_year))
                        .step_by(60)
                        .for_each(|year| add((year, year)));
                }
                (None, None) => add(self.part_of((era.year_one, era.last_year))),
            }
        }
        candidates
    }

    /// `near` is what the rest of the statement says: a western year, or the other end of a span.
    fn narrowed(&self, context: &Context, near: Option<(i32, i32)>) -> Vec<Candidate> {
        let mut candidates = self.candidates();
        let namesake = self.namesake(context);
        candidates.extend(namesake);
        let is_of_abroad = context.dynasty.is_none_or(|own| own.region == Region::China);
        if namesake.is_some() && context.is_of_text && is_of_abroad && near.is_none() {
            return candidates;
        }
        let mut prefer = |wanted: &dyn Fn(&Candidate) -> bool| {
            if candidates.iter().any(wanted) {
                candidates.retain(wanted);
            }
        };
        if let Some(dynasty) = self.dynasty {
            prefer(&|candidate| candidate.era.is_some_and(|era| era.may_belong_to(dynasty)));
        }
        prefer(&|candidate| {
            near.is_some_and(|(first, last)| candidate.first <= last && candidate.last >= first)
        });
        prefer(&|candidate| self.year.is_some() && self.cycle == Some(cycle_of(candidate.first)));
        // In a Japanese record, a Japanese era just past its end is likelier than a Chinese one.
        let is_japanese = |candidate: &Candidate| {
            candidate.dynasty.region == Region::Japan || candidate.dynasty.spec == "manchukuo"
        };
        prefer(&|candidate| {
            context.region == Some(Region::Japan)
                && is_japanese(candidate)
                && candidate.overrun <= 2
        });
        prefer(&|candidate| candidate.overrun == 0);
        prefer(&|candidate| candidate.overrun <= LONGEST_OVERRUN);
        if let Some(dynasty) = self.dynasty {
            prefer(&|candidate| candidate.era.is_some_and(|era| era.belongs_to(dynasty)));
        }
        prefer(&|candidate| {
            context.region == Some(candidate.dynasty.region)
                && context.region != Some(Region::Japan)
        });
        prefer(&|candidate| {
            context
                .years
                .is_some_and(|(first, last)| candidate.last >= first && candidate.first <= last)
        });
        if let Some(dynasty) = context.dynasty {
            prefer(&|candidate| candidate.era.is_some_and(|era| era.belongs_to(dynasty)));
            // No book is older than its author.
            prefer(&|candidate| dynasty.years.is_some_and(|(first, _)| candidate.last >= first));
        }
        // States that used another's era count the same years. The one that kept it longest stays.
        candidates.sort_by_key(|candidate| (candidate.first, std::cmp::Reverse(candidate.last)));
        candidates.dedup_by_key(|candidate| candidate.first);
        candidates
    }

    /// The one meaning, if there is one, and what is wrong or open.
    fn resolve(
        &self,
        context: &Context,
        near: Option<(i32, i32)>,
    ) -> (Option<Candidate>, Option<Doubt>) {
        if self.has_unknown_era {
            return (None, Some(Doubt::UnknownEra));
        }
        let candidates = self.narrowed(context, near);
        let [only] = candidates[..] else {
            return (
                None,
                (!candidates.is_empty())
                    .then(|| Doubt::Ambiguous(candidates.iter().map(Candidate::choice).collect())),
            );
        };
        let is_korean =
            self.dynasty.map(|dynasty| dynasty.region).or(context.region) == Some(Region::Korea);
        let is_shared_name = |era: &Era| {
            era.is_regnal && (era.name().ends_with('宗') || ["太祖", "世祖"].contains(&era.name()))
        };
        let is_confirmed = near.is_some_and(|(first, last)| {
            // A king's years are counted from the one after he came to the throne.
            let slack = i32::from(only.first < only.last);
            (only.first - slack..=only.first).contains(&first) && last == only.last
        });
        // The table has only some of Vietnam's eras. Others are named 大和, 永壽 and 大正.
        let may_be_of_vietnam = context.region == Some(Region::Vietnam)
            && self.dynasty.is_none_or(|named| named.region == Region::Vietnam)
            && match only.dynasty.region {
                Region::China => only.last < START_OF_MING,
                region => region == Region::Japan,
            };
        let rival = only.era.filter(|_| !is_confirmed).and_then(|era| {
            let of_emperor = (!is_korean && is_shared_name(era)).then(|| msg!("date-of-emperor"));
            of_emperor.or_else(|| may_be_of_vietnam.then(|| msg!("date-of-vietnam")))
        });
        if let Some(words) = rival {
            return (
                None,
                Some(Doubt::Ambiguous(vec![only.choice(), Choice { words, span: None }])),
            );
        }
        let is_misnamed = |era: &Era| {
            self.dynasty.filter(|dynasty| !era.may_belong_to(dynasty)).is_some_and(|dynasty| {
                dynasty.years.is_some_and(|(first, last)| only.last < first || only.first > last)
            })
        };
        let doubt = match (only.era, self.year.and(self.cycle)) {
            (Some(era), _) if only.overrun > 0 => {
                Some(Doubt::PastEra { era: era.name(), last_year: era.last_year, year: only.last })
            }
            (_, Some(cycle)) if cycle != cycle_of(only.first) => {
                Some(Doubt::WrongCycle { year: only.first })
            }
            (Some(era), _) if near.is_none() && is_misnamed(era) => {
                Some(Doubt::WrongDynasty(era.dynasty.name()))
            }
            _ => None,
        };
        (Some(only).filter(|only| only.overrun <= LONGEST_OVERRUN), doubt)
    }
}

impl Reign {
    pub fn resolve(
        &self,
        context: &Context,
        western: Option<(i32, i32)>,
    ) -> (Option<Candidate>, Option<Doubt>) {
        const LONGEST_SPAN: i32 = 300;
        let Some(last) = &self.last else { return self.first.resolve(context, western) };
        let before_end =
            last.resolve(context, None).0.map(|end| (end.first - LONGEST_SPAN, end.last));
        let (start, doubt) = self.first.resolve(context, western.or(before_end));
        let Some(start) = start else { return (None, doubt) };
        let context = &Context { region: Some(start.dynasty.region), ..*context };
        match last.resolve(context, Some((start.first, start.last + LONGEST_SPAN))) {
            (Some(end), end_doubt) if end.last >= start.last => {
                (Some(Candidate { last: end.last, ..start }), doubt.or(end_doubt))
            }
            // 明 萬曆 with something between them: the second narrows the first.
            (Some(end), _) if end.first >= start.first => (Some(end), doubt),
            (_, end_doubt) => (None, doubt.or(end_doubt)),
        }
    }
}
