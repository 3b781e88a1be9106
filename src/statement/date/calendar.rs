//! The tables of dynasties and eras.

use std::sync::LazyLock;

use crate::statement::{is_han, letters::Lexicon, pinyin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    China,
    Japan,
    Korea,
    Vietnam,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Dynasty {
    /// Its place among the sets: `song:northern`.
    pub spec: &'static str,
    pub region: Region,
    /// `None` for a country.
    pub years: Option<(i32, i32)>,
    names: &'static str,
}

#[derive(Debug, PartialEq)]
pub struct Era {
    pub dynasty: &'static Dynasty,
    pub year_one: i32,
    pub last_year: i32,
    /// The count goes on past `last_year`, as that of the Republic does in Taiwan.
    pub is_open: bool,
    /// Counted by a Korean king, whose temple name Chinese emperors have too.
    pub is_regnal: bool,
    names: &'static str,
}

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().filter(|line| !line.starts_with('#')).map(|line| line.split('\t').collect())
}

const DYNASTY_TABLE: &str = include_str!("../../../data/dynasties.tsv");
const ERA_TABLE: &str = include_str!("../../../data/eras.tsv");

static DYNASTIES: LazyLock<Vec<Dynasty>> = LazyLock::new(|| {
    let read = |row: Vec<&'static str>| {
        let [spec, region, first, last, names] = row[..] else { return None };
        let regions = [
            ("china", Region::China),
            ("japan", Region::Japan),
            ("korea", Region::Korea),
            ("vietnam", Region::Vietnam),
        ];
        let (_, region) = regions.into_iter().find(|(name, _)| *name == region)?;
        Some(Dynasty { spec, region, years: first.parse().ok().zip(last.parse().ok()), names })
    };
    rows(DYNASTY_TABLE).filter_map(read).collect()
});

pub static ERAS: LazyLock<Vec<Era>> = LazyLock::new(|| {
    let read = |row: Vec<&'static str>| {
        let [dynasty, year_one, last_year, names, ref kind @ ..] = row[..] else { return None };
        Some(Era {
            dynasty: Dynasty::with_spec(dynasty)?,
            year_one: year_one.parse().ok()?,
            last_year: last_year.trim_end_matches('+').parse().ok()?,
            is_open: last_year.ends_with('+'),
            is_regnal: kind == ["king"],
            names,
        })
    };
    rows(ERA_TABLE).filter_map(read).collect()
});

pub static DYNASTY_NAMES: LazyLock<Lexicon<&Dynasty>> = LazyLock::new(|| {
    Lexicon::new(
        DYNASTIES
            .iter()
            .flat_map(|dynasty| dynasty.names.split('|').map(move |name| (name, dynasty))),
    )
});

pub static ERA_NAMES: LazyLock<Lexicon<&Era>> = LazyLock::new(|| {
    Lexicon::new(ERAS.iter().flat_map(|era| {
        let romanised =
            (era.dynasty.region == Region::China).then(|| pinyin::transcribe(era.name()));
        era.names.split('|').map(String::from).chain(romanised).map(move |name| (name, era))
    }))
});

/// Eras that cataloguers shorten to one character before a number: 明31, 民26, S12.
pub static SHORT_ERA_NAMES: LazyLock<Lexicon<&Era>> = LazyLock::new(|| {
    let short = [
        ("慶", "慶応"),
        ("明M", "明治"),
        ("大T", "大正"),
        ("昭S", "昭和"),
        ("平H", "平成"),
        ("令R", "令和"),
        ("民", "民國"),
    ];
    Lexicon::new(short.into_iter().flat_map(|(letters, name)| {
        let eras = ERAS.iter().filter(move |era| era.name() == name);
        eras.flat_map(|era| letters.chars().map(move |letter| (letter.to_string(), era)))
    }))
});

/// Each pair of the sexagenary cycle with its number, from 0 for 甲子.
pub static CYCLE: LazyLock<Lexicon<i32>> = LazyLock::new(|| {
    // The names that the Erya gives them, which prefaces and title pages like to use.
    const LEARNED_STEMS: &str = "閼逢 旃蒙 柔兆 強圉|彊圉 著雍|著雝 屠維 上章 重光 玄黓|元黓 昭陽";
    const LEARNED_BRANCHES: &str =
        "困敦 赤奮若 攝提格 單閼 執徐 大荒落 敦牂 協洽 涒灘 作噩 閹茂 大淵獻";
    let learned =
        LEARNED_STEMS.split(' ').cycle().zip(LEARNED_BRANCHES.split(' ').cycle()).zip(0..60);
    let learned = learned.flat_map(|((stems, branch), number)| {
        stems.split('|').map(move |stem| (format!("{stem}{branch}"), number))
    });
    let pairs = |stems: &'static str, branches: &'static str| {
        let pairs = stems.chars().cycle().zip(branches.chars().cycle());
        pairs.map(|(stem, branch)| format!("{stem}{branch}")).zip(0..60)
    };
    let in_hangul = pairs("갑을병정무기경신임계", "자축인묘진사오미신유술해");
    let pairs = pairs("甲乙丙丁戊己庚辛壬癸", "子丑寅卯辰巳午未申酉戌亥");
    Lexicon::new(learned.chain(in_hangul).chain(pairs.flat_map(|(pair, number)| {
        // Block cutters and typists confuse 己 已 巳, and 戊 戌.
        let slips = [
            pair.replace('己', "已"),
            pair.replace('己', "巳"),
            pair.replace('巳', "已"),
            pair.replace('戌', "戍"),
        ];
        [pinyin::transcribe(&pair), pair].into_iter().chain(slips).map(move |name| (name, number))
    })))
});

pub fn cycle_of(year: i32) -> i32 {
    (year - 4).rem_euclid(60)
}

impl Dynasty {
    pub fn with_spec(spec: &str) -> Option<&'static Self> {
        DYNASTIES.iter().find(|dynasty| dynasty.spec == spec)
    }

    pub fn name(&self) -> &'static str {
        self.names.split('|').next().unwrap_or_default()
    }

    /// Its name in ideographs, and in English if it has one.
    pub fn label(&self) -> String {
        let english = self.names.split('|').find(|name| name.is_ascii());
        english.map_or(self.name().into(), |english| format!("{} {english}", self.name()))
    }

    pub fn is_country(&self) -> bool {
        self.region != Region::China && !self.spec.contains(':')
    }

    pub fn parent(&self) -> Option<&'static Self> {
        Self::with_spec(self.spec.rsplit_once(':')?.0)
    }

    /// Whether `other` can be a shorter name for this one: 宋 for 劉宋, 周 for 武周.
    fn is_also_called(&self, other: &Self) -> bool {
        let mut short_names = other.names.split('|').filter(|name| name.starts_with(is_han));
        short_names.any(|short| self.names.split('|').any(|name| name.ends_with(short)))
    }
}

impl Era {
    pub fn name(&self) -> &'static str {
        self.names.split('|').next().unwrap_or_default()
    }

    pub fn belongs_to(&self, dynasty: &Dynasty) -> bool {
        let is_within = |inner: &Dynasty, outer: &Dynasty| {
            inner
                .spec
                .strip_prefix(outer.spec)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
        };
        // Japanese eras belong to the country, and to a period only by their years.
        let overlaps = |(first, last)| self.year_one <= last && self.last_year >= first;
        is_within(self.dynasty, dynasty)
            || (is_within(dynasty, self.dynasty) && dynasty.years.is_some_and(overlaps))
    }

    /// Whether a king's name can mean this reign. One of Goryeo needs that to be said.
    pub fn fits_king_of(&self, dynasty: Option<&Dynasty>) -> bool {
        match dynasty {
            Some(dynasty) if !dynasty.is_country() => self.belongs_to(dynasty),
            _ => {
                self.dynasty.spec != "korea:goryeo"
                    && dynasty.is_none_or(|country| country.region == Region::Korea)
            }
        }
    }

    pub fn may_belong_to(&self, dynasty: &Dynasty) -> bool {
        // These two renamed themselves, and their first eras go under either name: 清天命, 元中統.
        let is_forerunner =
            matches!((self.dynasty.spec, dynasty.spec), ("later-jin", "qing") | ("mongol", "yuan"));
        self.belongs_to(dynasty) || self.dynasty.is_also_called(dynasty) || is_forerunner
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_of_the_tables_is_read() {
        assert_eq!(DYNASTIES.len(), rows(DYNASTY_TABLE).count());
        assert_eq!(ERAS.len(), rows(ERA_TABLE).count());
        assert!(ERAS.iter().all(|era| era.year_one <= era.last_year));
        assert!(
            DYNASTIES
                .iter()
                .all(|dynasty| dynasty.parent().is_some() == dynasty.spec.contains(':'))
        );
    }
}
